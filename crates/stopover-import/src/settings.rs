//! The choices that settle what a file leaves open.

use std::str::FromStr;

use encoding_rs::Encoding;
use stopover_geo::Space;

use crate::{Error, Wanted};

/// What the numbers in `x,y` columns, WKT and GeoJSON mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Coordinates {
    /// Longitude (x) and latitude (y).
    Degrees,
    /// Positions on a plane, in any one unit.
    Planar,
}

impl Coordinates {
    pub(crate) fn space(self) -> Space {
        match self {
            Self::Degrees => Space::Sphere,
            Self::Planar => Space::Plane,
        }
    }
}

impl FromStr for Coordinates {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        match text.trim().to_lowercase().as_str() {
            "degrees" => Ok(Self::Degrees),
            "planar" => Ok(Self::Planar),
            _ => Err(invalid("--coordinates", text, "degrees or planar")),
        }
    }
}

/// The character between a number's whole part and its fraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DecimalMark {
    /// `1,234.5`
    Point,
    /// `1.234,5`
    Comma,
}

impl FromStr for DecimalMark {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        match text.trim().to_lowercase().as_str() {
            "point" | "." => Ok(Self::Point),
            "comma" | "," => Ok(Self::Comma),
            _ => Err(invalid("--decimal-mark", text, "point or comma")),
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Settings {
    pub(crate) space: Option<Space>,
    pub(crate) encoding: Option<&'static Encoding>,
    pub(crate) delimiter: Option<u8>,
    pub(crate) decimal_mark: Option<DecimalMark>,
    pub(crate) sheet: Option<String>,
    /// Set if a table is read as a list, and not as places.
    pub(crate) list: Option<Wanted>,
}

pub(crate) fn parse_encoding(label: &str) -> Result<&'static Encoding, Error> {
    // Windows' own names for these code pages are not among the standard labels.
    let standard = match label.to_lowercase().as_str() {
        "cp874" => "windows-874",
        "cp932" => "shift_jis",
        "cp936" => "gbk",
        "cp949" => "euc-kr",
        "cp950" => "big5",
        "latin-1" => "latin1",
        _ => label,
    };
    Encoding::for_label_no_replacement(standard.as_bytes())
        .ok_or_else(|| invalid("--encoding", label, "a name such as utf-8, windows-1252 or gbk"))
}

pub(crate) fn parse_delimiter(text: &str) -> Result<u8, Error> {
    match text.as_bytes() {
        b"tab" | b"\\t" => Ok(b'\t'),
        &[byte] if !b"\"\r\n".contains(&byte) => Ok(byte),
        _ => Err(invalid("--delimiter", text, "one ASCII character other than a quote, or tab")),
    }
}

fn invalid(flag: &'static str, value: &str, expected: &'static str) -> Error {
    Error::InvalidOption { flag, value: value.to_owned(), expected }
}
