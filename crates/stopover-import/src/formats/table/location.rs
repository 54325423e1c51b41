//! Which columns give a row's location, and how their cells are read.

use rustc_hash::FxHashMap;
use stopover_geo::{Point, Space};

use super::pair::{self, First};
use super::rows::Row;
use super::{number, wkt};
use crate::DecimalMark;
use crate::gather::shape::Shape;
use crate::gather::survey::Claim;
use crate::syntax::text;

// Each list is in order of preference, in the form that `bare` gives.
const LATITUDE: &str = "lat latitude latitud latitudine breitengrad breedtegraad leveysaste enlem \
    szerokośćgeograficzna zeměpisnášířka vĩđộ широта γεωγραφικόπλάτος 緯度 纬度 위도 קורוחב خطالعرض ละติจูด";
const LONGITUDE: &str = "lon lng long longitude longitud longitudine längengrad lengtegraad \
    pituusaste boylam długośćgeograficzna zeměpisnádélka kinhđộ долгота довгота γεωγραφικόμήκος \
    経度 经度 經度 경도 קואורך خطالطول ลองจิจูด";
const X: &str = "x xcoord xcoordinate coordx pointx posx";
const Y: &str = "y ycoord ycoordinate coordy pointy posy";
const WKT: &str = "wkt wktgeom geometry geom thegeom shape location";
const PAIR: &str = "latlon latlng latlong latitudelongitude coordinates coords gps location";

/// A heading with one of these in it may stand over shapes or pairs. Its cells must show which.
const HINTS: &str = "wkt geo coord koord gps point position location centroid sijainti координат";

/// How many such columns are tried.
const MAX_HINTED: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Location {
    /// `is_negative` tells of each whether its heading says west or south.
    Degrees {
        lon: usize,
        lat: usize,
        is_negative: [bool; 2],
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
    /// Both degrees in one cell, in the order that the heading may give.
    Pair {
        column: usize,
        first: Option<First>,
    },
}

/// One part of each of a row's headings, with the first column that has it.
struct Names {
    all: Vec<String>,
    columns: FxHashMap<String, usize>,
}

impl Names {
    fn of(header: &Row, part: impl Fn(&str) -> &str) -> Self {
        let all: Vec<_> = header.cells().map(|cell| bare(part(cell))).collect();
        Self {
            columns: all.iter().cloned().enumerate().map(|(at, it)| (it, at)).rev().collect(),
            all,
        }
    }

    fn each(&self, spellings: &'static str) -> impl Iterator<Item = usize> {
        spellings.split(' ').filter_map(|spelling| self.columns.get(spelling).copied())
    }

    fn pair(&self, x: &'static str, y: &'static str) -> Option<(usize, usize)> {
        Some((self.each(x).next()?, self.each(y).next()?))
    }

    /// Finds a pair such as `stop_lon` and `stop_lat`, whose names differ in that word alone.
    fn qualified_degrees(&self) -> Option<(usize, usize)> {
        let words = [("latitude", "longitude"), ("lat", "lon"), ("lat", "lng"), ("lat", "long")];
        self.all.iter().enumerate().find_map(|(lat, name)| {
            let mut twins = words.iter().flat_map(|(word, twin)| {
                // In `plate_lat`, the word is not the first "lat".
                let starts = [name.find(word), name.rfind(word)].into_iter().flatten();
                starts.map(move |at| [&name[..at], twin, &name[at + word.len()..]].concat())
            });
            Some((twins.find_map(|twin| self.columns.get(&twin).copied())?, lat))
        })
    }
}

/// Without case or punctuation.
fn bare(name: &str) -> String {
    text::tidy(name).to_lowercase().chars().filter(|c| c.is_alphanumeric()).collect()
}

/// A heading, and what follows it in brackets.
fn parts(heading: &str) -> (&str, &str) {
    heading.split_once(['(', '[']).unwrap_or((heading, ""))
}

/// The order that a heading such as `Position (lon, lat)` or `lnglat` gives.
fn order(heading: &str) -> Option<First> {
    let (name, unit) = (bare(heading), bare(parts(heading).1));
    let last = |words: [&str; 2]| {
        words.iter().flat_map(|it| it.split(' ')).filter_map(|it| name.rfind(it)).max()
    };
    match last([LATITUDE, "breite north"]).zip(last([LONGITUDE, "länge east"])) {
        Some((lat, lon)) => Some(if lat < lon { First::Latitude } else { First::Longitude }),
        None if name.ends_with("xy") || unit.starts_with("xy") || unit == "en" => {
            Some(First::Longitude)
        }
        None => (name.ends_with("yx") || unit == "ne").then_some(First::Latitude),
    }
}

impl Location {
    /// `below` are rows that may tell what a column holds.
    pub(crate) fn find(header: &Row, below: &[Row]) -> Option<Self> {
        let (names, units) =
            (Names::of(header, |it| parts(it).0), Names::of(header, |it| parts(it).1));
        let says = |column: usize, sides: &str| {
            let unit = units.all[column].trim_start_matches("degrees").trim_start_matches("deg");
            sides.split(' ').any(|side| side == unit)
        };
        let degrees = |(lon, lat)| Self::Degrees {
            lon,
            lat,
            is_negative: [says(lon, "w west"), says(lat, "s south")],
        };
        let unstated = |(x, y)| Self::Unstated { x, y };
        // "Location" and "Shape" also head columns of plain words.
        let cells =
            |at: usize| below.iter().map(move |row| row.cell(at)).filter(|it| !it.is_empty());
        let shapes = |at: usize| {
            let is_wkt = names.all[at].starts_with("wkt");
            (is_wkt || cells(at).any(|cell| wkt::parse(cell).is_ok())).then_some(Self::Wkt(at))
        };
        let pairs = |column: usize| {
            let is_pair = |cell| pair::parse(cell, Some(First::Latitude)).is_ok();
            cells(column)
                .any(is_pair)
                .then(|| Self::Pair { column, first: order(header.cell(column)) })
        };
        let hinted = (0..header.len()).filter(|&at| {
            let has_hint = HINTS.split(' ').any(|hint| names.all[at].contains(hint));
            // `POINT (1 2)` is no heading.
            (has_hint || order(header.cell(at)).is_some()) && wkt::parse(header.cell(at)).is_err()
        });
        (names.pair(LONGITUDE, LATITUDE).map(degrees))
            .or_else(|| names.qualified_degrees().map(degrees))
            .or_else(|| units.pair(LONGITUDE, LATITUDE).map(degrees))
            .or_else(|| names.pair(X, Y).map(unstated))
            .or_else(|| names.pair("easting", "northing").map(|(x, y)| Self::Planar { x, y }))
            .or_else(|| names.each(WKT).find_map(shapes))
            .or_else(|| names.each(PAIR).find_map(pairs))
            // These also mean length and width.
            .or_else(|| names.pair("länge", "breite").map(degrees))
            .or_else(|| {
                let is_hinted = |&(x, _): &(usize, usize)| hinted.clone().any(|at| at == x);
                units.pair(X, Y).filter(is_hinted).map(unstated)
            })
            .or_else(|| {
                hinted.clone().take(MAX_HINTED).find_map(|at| shapes(at).or_else(|| pairs(at)))
            })
    }

    pub(crate) fn columns(self) -> [usize; 2] {
        match self {
            Self::Degrees { lon: x, lat: y, .. }
            | Self::Planar { x, y }
            | Self::Unstated { x, y } => [x, y],
            Self::Wkt(column) | Self::Pair { column, .. } => [column; 2],
        }
    }

    /// What the headings say of the coordinates. Those of WKT say nothing.
    pub(crate) fn claim(self) -> Option<Claim> {
        match self {
            Self::Degrees { .. } | Self::Pair { .. } => Some(Claim::Degrees),
            Self::Planar { .. } => Some(Claim::Planar),
            Self::Unstated { .. } => Some(Claim::Unstated),
            Self::Wkt(_) => None,
        }
    }

    /// The shape in the cells of [`Location::columns`], or the reason to skip their row, and what
    /// the cells themselves say of their coordinates.
    pub(crate) fn read(
        self,
        [x, y]: [&str; 2],
        marks: [DecimalMark; 2],
        space: Space,
    ) -> (Result<Shape, &'static str>, Option<Claim>) {
        let angle = |cell: &str, sides: [char; 2], is_negative: bool| {
            let value = number::degrees(cell, sides)?;
            let is_bare = is_negative && !cell.to_uppercase().contains(sides);
            Some(if is_bare { -value.abs() } else { value })
        };
        let angles =
            |[west, south]: [bool; 2]| angle(x, ['E', 'W'], west).zip(angle(y, ['N', 'S'], south));
        let numbers = match (self, space) {
            _ if x.is_empty() || y.is_empty() => return (Err("no location"), None),
            (Self::Wkt(_), _) => return (wkt::parse(x), wkt::claim(x)),
            (Self::Pair { first, .. }, _) => return (pair::parse(x, first).map(Shape::from), None),
            (Self::Degrees { is_negative, .. }, _) => angles(is_negative),
            (_, Space::Sphere) => angles([false; 2]),
            _ => number::coordinate(x, marks[0]).zip(number::coordinate(y, marks[1])),
        };
        (numbers.map(|(x, y)| Point::new(x, y).into()).ok_or("location is not a number"), None)
    }
}
