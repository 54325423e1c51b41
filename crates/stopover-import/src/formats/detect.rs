//! Tells a file's format from its first bytes, so that a wrong extension does no harm.

use crate::Error;
use crate::input::source::SourceFile;
use crate::syntax::json::stream::outer_keys;
use crate::syntax::{text, xml};

const HEAD_BYTES: usize = 64 << 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    /// PBF, XML or JSON.
    Osm,
    /// GeoJSON or records.
    Json,
    Table,
    Kml,
    Gpx,
    Parquet,
    Xls,
    /// A workbook, a KMZ or any other zip archive.
    Zip,
}

const OGR: &str = "convert it with `ogr2ogr -t_srs EPSG:4326 places.geojson FILE`";
const OGR_SHP: &str = "convert it with `ogr2ogr -t_srs EPSG:4326 places.geojson FILE.shp`";
const OSMIUM: &str = "convert it with `osmium cat FILE -o map.osm.pbf`";
const CHANGES: &str = "apply it to a map with `osmium apply-changes MAP FILE -o new.osm.pbf`";
const OFFICE: &str = "convert it with `soffice --convert-to xlsx FILE`";
const NO_DATA: &str = "give a map or a table";

/// Files that people will try: where their mark stands, the mark, their name and the mend.
const UNREAD: [(usize, &[u8], &str, &str); 19] = [
    (0, b"\xff\xe0\x04o5m2", "an o5m map", OSMIUM),
    (0, b"\xff\xe0\x04o5c2", "an o5c change file", CHANGES),
    (0, b"fgb\x03", "a FlatGeobuf file", OGR),
    (0, b"\0\0\x27\x0a", "a shapefile", OGR_SHP),
    (0, b"SQLite format 3", "a GeoPackage or another SQLite database", OGR),
    (0, b"PMTiles\x03", "a PMTiles archive", OGR),
    (0, b"ARROW1\0", "an Arrow or Feather file", OGR),
    (0, b"\xfd7zXZ", "compressed with xz", "unpack it with `xz -dk FILE`"),
    (0, b"\x28\xb5\x2f\xfd", "compressed with zstd", "unpack it with `zstd -d FILE`"),
    (0, b"\x04\x22\x4d\x18", "compressed with lz4", "unpack it with `lz4 -d FILE`"),
    (0, b"7z\xbc\xaf", "a 7z archive", "unpack it with `7z x FILE`"),
    (0, b"Rar!\x1a", "a RAR archive", "unpack it with `unrar x FILE`"),
    (257, b"ustar\0", "a tar archive", "unpack it with `tar xf FILE`"),
    (257, b"ustar  \0", "a tar archive", "unpack it with `tar xf FILE`"),
    (0, b"%PDF-", "a PDF document", NO_DATA),
    (0, b"\x89PNG", "an image", NO_DATA),
    (0, b"\xff\xd8\xff", "an image", NO_DATA),
    (0, b"II*\0", "a TIFF image", NO_DATA),
    (0, b"MM\0*", "a TIFF image", NO_DATA),
];

pub(crate) fn detect(source: &SourceFile) -> Result<Format, Error> {
    let head = source.head(HEAD_BYTES as u64)?;
    let unread = |what: &str, mend: &str| {
        Err(source.invalid(None, format!("this is {what}, which is not read: {mend}")))
    };
    let has = |at: usize, mark: &[u8]| head.get(at..).is_some_and(|rest| rest.starts_with(mark));
    if let Some((.., what, mend)) = UNREAD.iter().find(|(at, mark, ..)| has(*at, mark)) {
        return unread(what, mend);
    }
    match head[..] {
        [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] => return Ok(Format::Zip),
        [0xd0, 0xcf, 0x11, 0xe0, ..] => return Ok(Format::Xls),
        // A table's first heading may begin with these letters too.
        [b'P', b'A', b'R', b'1', 0..=8 | 14..=31, ..] => return Ok(Format::Parquet),
        [3, _, 1..=12, 1..=31, ..] => return unread("the table of a shapefile", OGR_SHP),
        _ if head.windows(9).take(32).any(|bytes| bytes == b"OSMHeader") => return Ok(Format::Osm),
        _ => {}
    }
    let (text, ..) = text::marked_encoding(&head).unwrap_or(encoding_rs::UTF_8).decode(&head);
    let name = source.name().to_lowercase();
    let named = |extensions: &[&str]| {
        let name = name.trim_end_matches(".gz").trim_end_matches(".bz2");
        extensions.iter().any(|extension| name.ends_with(extension))
    };
    let mut marks = text.chars().filter(|&c| !c.is_whitespace() && c != '\x1e');
    Ok(match (marks.next(), marks.next()) {
        (None, _) if head.len() < HEAD_BYTES => {
            return Err(source.invalid(None, "the file is empty"));
        }
        (Some('{'), Some('"' | '}')) | (Some('['), Some('{')) => {
            let keys = outer_keys(&text);
            let has = |wanted: &str| keys.iter().any(|key| key == wanted);
            if has("arcs") || has("objects") && text.contains("\"Topology\"") {
                return unread("TopoJSON", OGR);
            } else if has("geometryType") && has("spatialReference") {
                return unread("Esri JSON", OGR);
            }
            let is_osm = has("elements") && (has("osm3s") || has("version") || keys.len() <= 2);
            if is_osm { Format::Osm } else { Format::Json }
        }
        (Some('<'), _) => match xml::root(&text).as_deref() {
            Some("kml" | "Document" | "Folder" | "Placemark") => Format::Kml,
            Some("gpx") => Format::Gpx,
            Some("osm") => Format::Osm,
            Some("osmChange") => return unread("a change file", CHANGES),
            Some("FeatureCollection") => return unread("GML", OGR),
            Some("Workbook" | "document") => return unread("a workbook in plain XML", OFFICE),
            Some("html" | "HTML") => return unread("a web page", "did its download fail?"),
            _ if named(&[".csv", ".tsv"]) => Format::Table,
            _ => Format::Osm,
        },
        _ if named(&[".opl"]) => return unread("an OPL map", OSMIUM),
        _ if named(&[".pbf"]) => Format::Osm,
        _ if named(&["json", "jsonl", "jsons", "jsonseq"]) => Format::Json,
        _ => Format::Table,
    })
}
