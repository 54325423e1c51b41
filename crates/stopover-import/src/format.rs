//! Tells a file's format from its first bytes, so that a wrong extension does no harm.

use crate::source::Source;
use crate::{Error, text};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    /// PBF or XML.
    Osm,
    GeoJson,
    Table,
}

/// Files that people will try, by their first bytes, with what to do about each.
const UNREAD: [(&[u8], &str); 7] = [
    (b"PK\x03\x04", "a zip archive or a workbook: unpack it, or save the sheet as CSV"),
    (b"\xd0\xcf\x11\xe0", "an Excel workbook: save the sheet as CSV"),
    (b"SQLite format 3", "a GeoPackage or another database: export it as GeoJSON"),
    (b"\0\0\x27\x0a", "a shapefile: export it as GeoJSON"),
    (b"PAR1", "a Parquet file: export it as CSV or GeoJSON"),
    (b"\xfd7zXZ", "compressed with xz: decompress it first"),
    (b"\x28\xb5\x2f\xfd", "compressed with zstd: decompress it first"),
];

pub(crate) fn detect(source: &Source) -> Result<Format, Error> {
    let head = source.head(4096)?;
    if let Some((_, what)) = UNREAD.iter().find(|(magic, _)| head.starts_with(magic)) {
        return Err(source.invalid(None, format!("this is {what}")));
    }
    if head.windows(9).take(32).any(|bytes| bytes == b"OSMHeader") {
        return Ok(Format::Osm);
    }
    let (text, ..) = text::marked_encoding(&head).unwrap_or(encoding_rs::UTF_8).decode(&head);
    let name = source.name().to_lowercase();
    let named = |extensions: &[&str]| {
        let name = name.trim_end_matches(".gz").trim_end_matches(".bz2");
        extensions.iter().any(|extension| name.ends_with(extension))
    };
    let mut marks = text.chars().filter(|&c| !c.is_whitespace() && c != '\x1e');
    Ok(match (marks.next(), marks.next()) {
        (None, _) if head.len() < 4096 => return Err(source.invalid(None, "the file is empty")),
        (Some('{'), Some('"' | '}')) | (Some('['), Some('{')) => Format::GeoJson,
        (Some('<'), _) if !named(&[".csv", ".tsv"]) || text.contains("<osm") => Format::Osm,
        _ if named(&[".pbf"]) => Format::Osm,
        _ if named(&["json", "jsonl", "jsons", "jsonseq"]) => Format::GeoJson,
        _ => Format::Table,
    })
}
