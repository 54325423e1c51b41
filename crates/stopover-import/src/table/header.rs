//! Finds a table's delimiter and header row, and what each column holds.

use std::collections::HashSet;

use super::rows::{Row, Rows};
use super::{number, wkt};
use crate::source::Source;
use crate::{Error, text};

const DELIMITERS: [u8; 4] = *b",;\t|";

/// How many rows of titles and remarks may stand above the header.
const MAX_TITLE_ROWS: usize = 100;

// Each list is in order of preference, in the form that `bare` gives.
const LATITUDE: &[&str] = &[
    "lat",
    "latitude",
    "latitud",
    "latitudine",
    "breitengrad",
    "leveysaste",
    "широта",
    "緯度",
    "纬度",
];
const LONGITUDE: &[&str] = &[
    "lon",
    "lng",
    "long",
    "longitude",
    "longitud",
    "longitudine",
    "längengrad",
    "pituusaste",
    "долгота",
    "経度",
    "经度",
];
const X: &[&str] = &["x", "xcoord", "xcoordinate", "coordx", "pointx", "posx"];
const Y: &[&str] = &["y", "ycoord", "ycoordinate", "coordy", "pointy", "posy"];
const WKT: &[&str] = &["wkt", "wktgeom", "geometry", "geom", "thegeom", "shape", "location"];
const LAT_LON: &[&str] = &[
    "latlon",
    "latlng",
    "latlong",
    "latitudelongitude",
    "coordinates",
    "coords",
    "gps",
    "location",
];

/// The columns that give a row's location.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Location {
    Degrees {
        lon: usize,
        lat: usize,
    },
    Planar {
        x: usize,
        y: usize,
    },
    /// Either of the above: the values must tell.
    Unstated {
        x: usize,
        y: usize,
    },
    Wkt(usize),
    /// Both degrees in one cell, the latitude first.
    LatLon(usize),
}

impl Location {
    pub(super) fn columns(self) -> [usize; 2] {
        match self {
            Self::Degrees { lon: x, lat: y } | Self::Planar { x, y } | Self::Unstated { x, y } => {
                [x, y]
            }
            Self::Wkt(column) | Self::LatLon(column) => [column; 2],
        }
    }

    fn find(header: &Row, below: &[Row]) -> Option<Self> {
        let names: Vec<_> = header.cells().map(bare).collect();
        let column = |spellings: &[&str]| {
            spellings.iter().find_map(|spelling| names.iter().position(|name| name == spelling))
        };
        let pair = |x, y| Some((column(x)?, column(y)?));
        let degrees = |(lon, lat)| Self::Degrees { lon, lat };
        let planar = |(x, y)| Self::Planar { x, y };
        // "Location" and "Shape" also head columns of plain words.
        let has_shapes = |&at: &usize| {
            names[at].starts_with("wkt") || below.iter().any(|row| wkt::parse(row.cell(at)).is_ok())
        };
        let has_pairs =
            |&at: &usize| below.iter().any(|row| number::lat_lon(row.cell(at)).is_some());
        (pair(LONGITUDE, LATITUDE).map(degrees))
            .or_else(|| qualified_degrees(&names).map(degrees))
            .or_else(|| pair(X, Y).map(|(x, y)| Self::Unstated { x, y }))
            .or_else(|| pair(&["easting"], &["northing"]).map(planar))
            .or_else(|| column(WKT).filter(has_shapes).map(Self::Wkt))
            .or_else(|| column(LAT_LON).filter(has_pairs).map(Self::LatLon))
            // These come last, since they also mean length and width.
            .or_else(|| pair(&["länge"], &["breite"]).map(degrees))
    }
}

/// Finds a pair such as `stop_lat` and `stop_lon`, whose names differ in that word alone.
fn qualified_degrees(names: &[String]) -> Option<(usize, usize)> {
    let words = [("latitude", "longitude"), ("lat", "lon"), ("lat", "lng"), ("lat", "long")];
    names.iter().enumerate().find_map(|(lat, name)| {
        let mut twins = (words.iter())
            .filter(|(word, _)| name.contains(word))
            .map(|(word, twin)| name.replacen(word, twin, 1));
        Some((twins.find_map(|twin| names.iter().position(|name| *name == twin))?, lat))
    })
}

/// A column's name without case, punctuation or a unit in brackets.
fn bare(name: &str) -> String {
    let name = text::tidy(name.split(['(', '[']).next().unwrap_or_default()).to_lowercase();
    name.chars().filter(|c| c.is_alphanumeric()).collect()
}

#[derive(Debug)]
pub(super) struct Header {
    pub(super) delimiter: u8,
    pub(super) line: u64,
    pub(super) location: Location,
    pub(super) id: Option<usize>,
    /// The attribute key of every column: lower case, not empty, and unlike the others.
    pub(super) keys: Vec<String>,
}

impl Header {
    /// The header is the first row that names location columns, under any delimiter.
    pub(super) fn find(source: &Source, head: &[u8], chosen: Option<u8>) -> Result<Self, Error> {
        let declared = head.strip_prefix(b"sep=").and_then(|rest| rest.first().copied());
        let given = chosen.or(declared.filter(u8::is_ascii));
        let delimiters = if given.is_some() { given.as_slice() } else { &DELIMITERS };
        let found = delimiters.iter().filter_map(|&delimiter| Self::find_with(head, delimiter));
        // A title such as "Location" may pass for a lone WKT column, so pairs come first.
        let rank = |header: &Self| (header.keys.len() == 1, header.line);
        found.min_by_key(rank).ok_or_else(|| {
            let first = String::from_utf8_lossy(&head[..head.len().min(80)]);
            let first = first.trim_start().lines().next().unwrap_or_default().to_owned();
            let problem = format!(
                "no header row names a location: it needs columns lat and lon, x and y, or wkt, \
                 since addresses are not looked up. The file begins {first:?}; if another \
                 character than , ; | or tab parts its cells, give --delimiter"
            );
            source.invalid(None, problem)
        })
    }

    fn find_with(head: &[u8], delimiter: u8) -> Option<Self> {
        let mut rows = Rows::new(head, delimiter);
        let mut top = Vec::new();
        let mut row = Row::default();
        while top.len() <= MAX_TITLE_ROWS && rows.read(&mut row).unwrap_or(false) {
            top.push(row.clone());
        }
        top.iter().enumerate().find_map(|(at, row)| {
            let location = Location::find(row, &top[at..])?;
            let keys = keys(row);
            let id = ["id", "@id"].iter().find_map(|id| keys.iter().position(|key| key == id));
            Some(Self { delimiter, line: row.line, location, id, keys })
        })
    }
}

fn keys(header: &Row) -> Vec<String> {
    let mut taken = HashSet::new();
    let mut keys = Vec::new();
    for (number, cell) in (1..).zip(header.cells()) {
        let words: Vec<_> = cell.split_whitespace().collect();
        let mut key = text::tidy(&words.join(" ")).to_lowercase();
        if key.is_empty() {
            key = format!("column_{number}");
        }
        while !taken.insert(key.clone()) {
            key = format!("{key}_{number}");
        }
        keys.push(key);
    }
    keys
}
