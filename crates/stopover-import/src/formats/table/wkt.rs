//! Shapes in well-known text.

use std::str::FromStr;

use wkt::Wkt;

use crate::MAX_NESTING;
use crate::gather::shape::Shape;
use crate::gather::survey::Claim;

/// What PostGIS's `SRID=3857;` before a shape says of it. 0 is for an unknown system.
pub(super) fn claim(cell: &str) -> Option<Claim> {
    let (prefix, _) = cell.split_once(';')?;
    let (word, code) = prefix.split_once('=')?;
    let code = code.trim().parse::<u32>().ok().filter(|&code| code > 0)?;
    word.trim().eq_ignore_ascii_case("srid").then(|| Claim::of_system(&format!("SRID={code}")))
}

/// Parses WKT, with or without PostGIS's `SRID=4326;` before it. The error is a reason to skip.
pub(super) fn parse(cell: &str) -> Result<Shape, &'static str> {
    let text = cell.split_once(';').map_or(cell, |(_, text)| text);
    // The parser recurses into collections.
    let mut depth = 0_usize;
    for byte in text.bytes() {
        depth = (depth + usize::from(byte == b'(')).saturating_sub(usize::from(byte == b')'));
        if depth > MAX_NESTING {
            return Err("WKT nested deeper than the limit of 64");
        }
    }
    // PostGIS writes heights and measures with no Z or M to announce them.
    let announced = |axes| Wkt::from_str(&text.replacen('(', axes, 1)).ok();
    let parsed =
        Wkt::from_str(text).ok().or_else(|| announced(" Z (")).or_else(|| announced(" ZM ("));
    parsed.map(|it: Wkt<f64>| Shape::of(&it)).ok_or("location is not valid WKT")
}
