//! Files of heights.

use std::io::Cursor;

use stopover_import::{Error, Imported, Importer};
use stopover_roads::{Network, Point, Profile, Weight};
use tiff::encoder::{Compression, TiffEncoder, colortype};
use tiff::tags::Tag;

use crate::listing::assert_mentions;
use crate::{gzip, zip};

/// A path across the middle of the tile S11W021.
const MAP: &str = r#"<osm><node id="1" lat="-10.55" lon="-20.55"/><node id="2" lat="-10.45" lon="-20.45"/>
    <way id="1"><nd ref="1"/><nd ref="2"/><tag k="highway" v="path"/></way></osm>"#;

/// A tile of 101 rows that rises by 10 m a cell eastwards and 1 m northwards, with a void in its middle.
fn cells(void: f32) -> Vec<f32> {
    let height = |[column, row]: [i16; 2]| match [column, row] {
        [48..=52, 49..=53] => void,
        _ => f32::from(10 * column + 100 - row),
    };
    (0..=100).flat_map(|row| (0..=100).map(move |column| height([column, row]))).collect()
}

fn hgt() -> Vec<u8> {
    cells(-32768.0).into_iter().flat_map(|height| (height as i16).to_be_bytes()).collect()
}

/// `keys` are the model's type and the raster's.
fn geotiff(corner: [f64; 2], keys: [u16; 2]) -> Vec<u8> {
    let mut bytes = Cursor::new(Vec::new());
    let mut encoder = TiffEncoder::new(&mut bytes).unwrap().with_compression(Compression::Lzw);
    let mut image = encoder.new_image::<colortype::Gray32Float>(101, 101).unwrap();
    image.rows_per_strip(7).unwrap();
    let tags = image.encoder();
    tags.write_tag(Tag::ModelPixelScaleTag, &[0.01, 0.01, 0.0][..]).unwrap();
    tags.write_tag(Tag::ModelTiepointTag, &[0.0, 0.0, 0.0, corner[0], corner[1], 0.0][..]).unwrap();
    tags.write_tag(
        Tag::GeoKeyDirectoryTag,
        &[1, 1, 0, 2, 1024, 0, 1, keys[0], 1025, 0, 1, keys[1]][..],
    )
    .unwrap();
    tags.write_tag(Tag::GdalNodata, "7777").unwrap();
    // Its numbers are tenths of a foot.
    let metadata = r#"<GDALMetadata><Item name="SCALE" sample="0" role="scale">0.1</Item>
        <Item name="UNITTYPE" sample="0" role="unittype">ft</Item></GDALMetadata>"#;
    tags.write_tag(Tag::Unknown(42112), metadata).unwrap();
    let cells =
        cells(f32::NAN).into_iter().map(|it| if it.is_nan() { 7777.0 } else { it / 0.03048 });
    image.write_data(&cells.collect::<Vec<_>>()).unwrap();
    bytes.into_inner()
}

/// Reads the map with the file `given`, of a folder that has these files.
fn import(files: &[(&str, &[u8])], given: &str) -> Result<Imported, Error> {
    let folder = tempfile::tempdir().unwrap();
    for (name, bytes) in files {
        std::fs::create_dir_all(folder.path().join(name).parent().unwrap()).unwrap();
        std::fs::write(folder.path().join(name), bytes).unwrap();
    }
    Importer::new()
        .read_elevation(folder.path().join(given))?
        .read_bytes("map.osm", MAP.as_bytes())?
        .finish()
}

#[test]
fn every_form_gives_the_same_heights_with_voids_filled() {
    let copernicus = "tile/Copernicus_DSM_COG_10_S11_00_W021_00_DEM.tif";
    for (name, bytes) in [
        ("S11W021.hgt", hgt()),
        ("s11w021.HGT.gz", gzip(&hgt())),
        ("S11W021.SRTMGL3.hgt.zip", zip(&[("S11W021.hgt", &hgt())])),
        (
            "several.zip",
            zip(&[("SC27/N00E000.hgt", &hgt()), ("SC27/S11W021.hgt", &hgt()), ("read.me", b"")]),
        ),
        ("areas.tiff", geotiff([-21.005, -9.995], [2, 1])),
        (copernicus, geotiff([-21.0, -10.0], [2, 2])),
    ] {
        for given in [name, ""] {
            let beside: [(_, &[u8]); 2] =
                [("tile/AUXFILES/Copernicus_DSM_HEM.tif", b"errors"), ("notes.txt", b"")];
            let imported = import(&[(name, &bytes), beside[0], beside[1]], given).unwrap();
            assert_eq!(imported.report.to_string(), "map.osm: 0 places, 1 street");
            assert_eq!(imported.credits.len(), 1 + usize::from(name == copernicus));
            let network = Network::new(&imported.streets.unwrap(), Profile::FOOT);
            let [from, to] =
                [0.54, 0.5].map(|it| network.snap(Point::lat_lon(-10.0 - it, -20.0 - it)).unwrap());
            let path = network.path(&from, &to, Weight::Time).unwrap();
            let ends = [path.heights()[0], *path.heights().last().unwrap()];
            assert_eq!(ends.map(|height| height.unwrap().round()), [506.0, 550.0], "{name}");
        }
    }
}

#[test]
fn what_is_no_heights_or_is_cut_short_is_refused() {
    let (tiff, zipped) = (geotiff([-21.0, -10.0], [2, 2]), zip(&[("S11W021.hgt", &hgt())]));
    let mut picture = Cursor::new(Vec::new());
    TiffEncoder::new(&mut picture).unwrap().write_image::<colortype::RGB8>(1, 1, &[0; 3]).unwrap();
    for (name, bytes, words) in [
        ("S11W021.hgt", &hgt()[..9000], "cut short"),
        ("S11W021.hgt", &[b'x'; 20_402][..], "no heights"),
        ("S11W021.hgt.zip", &zipped[..zipped.len() / 2], "is it whole"),
        ("hill.hgt", &hgt(), "N43E007.hgt"),
        ("map.osm", MAP.as_bytes(), "no file of heights"),
        ("empty.zip", &zip(&[("read.me", b"")]), "no heights in it"),
        ("half.tif", &tiff[..tiff.len() / 2], "cut short"),
        ("photo.tif", picture.get_ref(), "picture"),
        ("utm.tif", &geotiff([500_000.0, 4e6], [1, 1]), "gdalwarp"),
    ] {
        assert_mentions(&import(&[(name, bytes)], name).unwrap_err().to_string(), &[name, words]);
    }
    let elsewhere = import(&[("N00E000.hgt", &hgt())], "").unwrap();
    assert_mentions(&elsewhere.report.to_string(), &["100% of the streets"]);
}

#[test]
fn a_damaged_geotiff_is_read_or_refused() {
    let whole = geotiff([-21.0, -10.0], [2, 2]);
    for seed in 0..150 {
        let (mut rng, mut bytes) = (fastrand::Rng::with_seed(seed), whole.clone());
        // The tags stand at the end.
        bytes[rng.usize(whole.len() - 500..whole.len())] = rng.u8(..);
        if let Err(error) = import(&[("hill.tif", &bytes)], "") {
            assert_mentions(&error.to_string(), &["hill.tif"]);
        }
    }
}
