//! GeoTIFF in degrees, with one band of heights.

use std::io::{Read, Seek, SeekFrom};

use stopover_geo::Bounds;
use tiff::decoder::{ChunkType, Decoder, DecodingResult};
use tiff::tags::Tag;
use tiff::{ColorType, TiffError};

use super::grid::{Frame, Grid};

/// The most cells of one file that may lie under the streets.
const MAX_CELLS: usize = 1 << 29;

/// GeoTIFF's keys, and those of their values that matter.
const MODEL: u16 = 1024;
const GEOGRAPHIC: u16 = 2;
const RASTER: u16 = 1025;
const PIXEL_IS_POINT: u16 = 2;
/// The keys for the vertical system and its unit, and their values that mean feet.
const VERTICAL: [u16; 2] = [4096, 4099];
const FEET: [u16; 5] = [5702, 6360, 8228, 9002, 9003];

/// The tag in which GDAL keeps a band's scale, offset and unit.
const GDAL_METADATA: Tag = Tag::Unknown(42112);

const CUT_SHORT: &str = "the file is cut short; download it again";
const WARP: &str = "convert it with `gdalwarp -t_srs EPSG:4326 -r bilinear FILE heights.tif`";

pub(super) fn has_mark(head: &[u8]) -> bool {
    matches!(head, [b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..])
}

fn damaged(error: TiffError) -> String {
    match error {
        TiffError::IoError(error) if error.kind() == std::io::ErrorKind::UnexpectedEof => {
            CUT_SHORT.into()
        }
        TiffError::UnsupportedError(_) | TiffError::LimitsExceeded => format!("{error}; {WARP}"),
        _ => format!("the TIFF is damaged ({error}); download it again"),
    }
}

pub(super) struct GeoTiff<R: Read + Seek> {
    decoder: Decoder<R>,
    pub(super) frame: Frame,
    /// What its numbers are multiplied by for metres, and what is then added.
    scale: [f32; 2],
}

impl<R: Read + Seek> GeoTiff<R> {
    /// Checks all that can be told without reading the heights.
    pub(super) fn open(mut file: R) -> Result<Self, String> {
        let bytes = file.seek(SeekFrom::End(0)).and_then(|end| file.rewind().map(|()| end));
        let bytes = bytes.map_err(|error| error.to_string())?;
        let mut decoder = Decoder::new(file).map_err(damaged)?;
        if !matches!(decoder.colortype(), Ok(ColorType::Gray(16 | 32 | 64))) {
            return Err("this TIFF is a picture, where heights are one band of 16 bits or more; \
                        give the elevation model itself"
                .into());
        }
        let tags = match decoder.get_chunk_type() {
            ChunkType::Strip => [Tag::StripOffsets, Tag::StripByteCounts],
            ChunkType::Tile => [Tag::TileOffsets, Tag::TileByteCounts],
        };
        let [starts, lengths] = tags.map(|tag| decoder.get_tag_u64_vec(tag).map_err(damaged));
        if starts?.iter().zip(lengths?).any(|(start, length)| start.saturating_add(length) > bytes)
        {
            return Err(CUT_SHORT.into());
        }

        let keys =
            decoder.find_tag_unsigned_vec::<u16>(Tag::GeoKeyDirectoryTag).map_err(damaged)?;
        let keys = keys.unwrap_or_default();
        let key = |id| {
            keys.as_chunks::<4>().0.iter().skip(1).find(|it| it[..2] == [id, 0]).map(|it| it[3])
        };
        let size = <[u32; 2]>::from(decoder.dimensions().map_err(damaged)?).map(|it| it as usize);
        let [tie, scale, matrix] =
            [Tag::ModelTiepointTag, Tag::ModelPixelScaleTag, Tag::ModelTransformationTag]
                .map(|tag| decoder.get_tag_f64_vec(tag).unwrap_or_default());
        let (corner, step) = match (&tie[..], &scale[..], &matrix[..]) {
            (&[column, row, _, x, y, ..], &[wide, high, ..], _) => {
                ([x - column * wide, y + row * high], [wide, high])
            }
            (.., &[wide, 0.0, _, x, 0.0, high, _, y, ..]) => ([x, y], [wide, -high]),
            _ => return Err("this TIFF does not say where on Earth it lies; give a GeoTIFF".into()),
        };
        let half = if key(RASTER) == Some(PIXEL_IS_POINT) { 0.0 } else { 0.5 };
        let frame =
            Frame { origin: [corner[0] + half * step[0], corner[1] - half * step[1]], step, size };
        let is_in_degrees = key(MODEL).is_none_or(|model| model == GEOGRAPHIC)
            && step.iter().all(|&step| step > 0.0 && step <= 1.0)
            && corner[0].abs() <= 181.0
            && corner[1].abs() <= 91.0;
        if !is_in_degrees || size.contains(&0) {
            return Err(format!("its heights are not in rows of latitude and longitude; {WARP}"));
        }
        let metadata = decoder.get_tag_ascii_string(GDAL_METADATA).unwrap_or_default();
        let item = |role| metadata.split_once(&format!("role=\"{role}\">"))?.1.split('<').next();
        let is_in_feet = VERTICAL.into_iter().filter_map(key).any(|code| FEET.contains(&code))
            || item("unittype")
                .is_some_and(|unit| ["ft", "foot", "feet"].iter().any(|it| unit.contains(it)));
        let scale = [("scale", 1.0), ("offset", 0.0)].map(|(role, usual)| {
            item(role).and_then(|it| it.parse().ok()).unwrap_or(usual)
                * if is_in_feet { 0.3048 } else { 1.0 }
        });
        Ok(Self { decoder, frame, scale })
    }

    /// The part under an `area`, or `None` if it holds no heights.
    pub(super) fn grid(mut self, area: Bounds) -> Result<Option<Grid>, String> {
        let [columns, rows] = self.frame.window(area);
        if columns.len().saturating_mul(rows.len()) > MAX_CELLS {
            return Err(format!(
                "over {MAX_CELLS} of its cells lie under the map; cut it into tiles with `gdal_retile`"
            ));
        }
        let mut cells = vec![f32::NAN; columns.len() * rows.len()];
        let [wide, high] =
            <[u32; 2]>::from(self.decoder.chunk_dimensions()).map(|it| it.max(1) as usize);
        for top in (rows.start / high * high..rows.end).step_by(high) {
            for left in (columns.start / wide * wide..columns.end).step_by(wide) {
                let chunk = top / high * self.frame.size[0].div_ceil(wide) + left / wide;
                let values = floats(self.decoder.read_chunk(chunk as u32).map_err(damaged)?);
                let own = values.chunks(wide.min(self.frame.size[0] - left));
                for (row, values) in (top..).zip(own).filter(|it| rows.contains(&it.0)) {
                    for (column, &value) in
                        (left..).zip(values).filter(|it| columns.contains(&it.0))
                    {
                        cells[(row - rows.start) * columns.len() + column - columns.start] = value;
                    }
                }
            }
        }
        let void = self.decoder.get_tag_ascii_string(Tag::GdalNodata).ok();
        let void =
            void.and_then(|it| it.trim_matches(['\0', ' ']).parse().ok()).unwrap_or(f32::NAN);
        Ok(Grid::new(self.frame, [columns, rows], cells, void, self.scale))
    }
}

fn floats(chunk: DecodingResult) -> Vec<f32> {
    match chunk {
        DecodingResult::F32(values) => values,
        DecodingResult::F64(values) => values.into_iter().map(|it| it as f32).collect(),
        DecodingResult::F16(values) => values.into_iter().map(f32::from).collect(),
        DecodingResult::I16(values) => values.into_iter().map(f32::from).collect(),
        DecodingResult::U16(values) => values.into_iter().map(f32::from).collect(),
        DecodingResult::I32(values) => values.into_iter().map(|it| it as f32).collect(),
        DecodingResult::U32(values) => values.into_iter().map(|it| it as f32).collect(),
        _ => Vec::new(),
    }
}
