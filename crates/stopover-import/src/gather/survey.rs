//! Whether a file's coordinates are what they were taken for.

use stopover_geo::{Bounds, Point, Space};

use super::shape::{Shape, fits_degrees, swapped};
use super::sink::Sink;
use crate::Error;
use crate::input::source::SourceFile;

/// The end of every message about coordinates that can be read in two ways.
pub(crate) const DEGREES_OR_PLANAR: &str =
    "give --coordinates degrees (x is the longitude) or --coordinates planar";

/// Systems in degrees that lie within a few metres of WGS 84, by EPSG code or OGC name.
const GEOGRAPHIC: [&str; 19] = [
    "CRS84", "CRS84H", "CRS83", "84", "4326", "4979", "4258", "4269", "4283", "7844", "4167",
    "4171", "4490", "4612", "4617", "4619", "4674", "6318", "6668",
];

/// How many points beyond the range of degrees are kept, to tell whether they are strays.
const STRAYS_KEPT: usize = 64;

/// What a file says of its coordinates.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Claim {
    Degrees,
    /// Degrees by the custom of the format, from which some files depart.
    Customary,
    /// Planar, unless the values raise a doubt.
    Unstated,
    Planar,
    /// In a named system that is not known to be in degrees.
    Projected(String),
}

impl Claim {
    /// For a system's name, such as `EPSG:3067` or `urn:ogc:def:crs:OGC:1.3:CRS84`.
    pub(crate) fn of_system(name: &str) -> Self {
        if GEOGRAPHIC.iter().any(|known| known.eq_ignore_ascii_case(code(name))) {
            return Self::Customary;
        }
        Self::Projected(name[name.ceil_char_boundary(name.len().saturating_sub(200))..].to_owned())
    }

    /// `chosen` is what the user says.
    pub(crate) fn space(&self, chosen: Option<Space>) -> Space {
        match self {
            Self::Degrees => Space::Sphere,
            Self::Planar => Space::Plane,
            Self::Customary => chosen.unwrap_or(Space::Sphere),
            Self::Unstated | Self::Projected(_) => chosen.unwrap_or(Space::Plane),
        }
    }
}

fn code(system: &str) -> &str {
    system.trim().rsplit([':', '/', '=']).next().unwrap_or_default()
}

/// How many records are of some sort, and where the first is.
#[derive(Default)]
struct Count {
    all: u64,
    first_line: Option<u64>,
}

impl Count {
    fn add(&mut self, is_one: bool, line: Option<u64>) {
        self.all += u64::from(is_one);
        self.first_line = self.first_line.or(line.filter(|_| is_one));
    }

    /// As "3 locations (the first on line 7)".
    fn described(&self) -> String {
        match (self.all, self.first_line) {
            (1, None) => "1 location".to_owned(),
            (1, Some(line)) => format!("1 location (line {line})"),
            (all, None) => format!("{all} locations"),
            (all, Some(line)) => format!("{all} locations (the first on line {line})"),
        }
    }
}

/// Tallies the locations of one file.
pub(crate) struct Survey {
    claim: Claim,
    chosen: Option<Space>,
    /// Within the range of degrees, and not at 0,0.
    fitting: u64,
    /// Those of them with finer fractions than a plane typed by hand would have.
    fine: u64,
    bounds: Option<Bounds>,
    at_zero: Count,
    beyond: Count,
    /// Beyond the range of degrees, but within it if x and y change places.
    swappable: Count,
    fine_swappable: u64,
    /// The first few beyond it, each once, without placeholders such as -999,-999.
    strays: Vec<Point>,
}

impl Survey {
    pub(crate) fn new(claim: Claim, chosen: Option<Space>) -> Self {
        let (fitting, fine, bounds, at_zero, beyond, swappable, fine_swappable, strays) =
            Default::default();
        Self {
            claim,
            chosen,
            fitting,
            fine,
            bounds,
            at_zero,
            beyond,
            swappable,
            fine_swappable,
            strays,
        }
    }

    pub(crate) fn space(&self) -> Space {
        self.claim.space(self.chosen)
    }

    /// Whether a record with this claim lies in the same system as the first.
    pub(crate) fn admits(&self, claim: &Claim) -> bool {
        match (&self.claim, claim) {
            (Claim::Projected(own), Claim::Projected(other)) => code(own) == code(other),
            _ => claim.space(self.chosen) == self.space(),
        }
    }

    pub(crate) fn see(&mut self, shape: &Shape, line: Option<u64>) {
        let Some(point) = shape.vertices().next() else { return };
        let is_fine = u64::from([point.x(), point.y()].iter().any(|it| (2.0 * it).fract() != 0.0));
        if shape.vertices().all(|point| point.x() == 0.0 && point.y() == 0.0) {
            return self.at_zero.add(true, line);
        }
        let Some(stray) = shape.vertices().find(|&point| !fits_degrees(point)) else {
            self.fitting += 1;
            self.fine += is_fine;
            self.bounds = Some(self.bounds.unwrap_or(Bounds::new(point, point)).including(point));
            return;
        };
        let is_swappable = shape.vertices().map(swapped).all(fits_degrees);
        self.beyond.add(true, line);
        self.swappable.add(is_swappable, line);
        self.fine_swappable += is_fine * u64::from(is_swappable);
        if self.strays.len() < STRAYS_KEPT
            && !is_placeholder(stray)
            && !self.strays.contains(&stray)
        {
            self.strays.push(stray);
        }
    }

    /// Refuses a file that was probably misread, and notes what only may have been.
    pub(crate) fn conclude(&self, source: &SourceFile, sink: &mut Sink) -> Result<(), Error> {
        let doubt = match (self.space(), &self.claim, self.chosen) {
            (Space::Sphere, ..) => return self.conclude_degrees(source, sink),
            (_, Claim::Projected(name), None) if self.beyond.all > 0 => {
                sink.note(format!("the crs is {name:?}, so lengths are planar, in its unit"));
                None
            }
            (_, Claim::Projected(name), None) => {
                Some(format!("the crs {name:?} is not WGS 84, yet all positions fit degrees"))
            }
            (_, Claim::Unstated, None) => self.doubt_of_plane(),
            _ => None,
        };
        doubt.map_or(Ok(()), |doubt| Err(source.ambiguous(format!("{doubt}: {DEGREES_OR_PLANAR}"))))
    }

    fn conclude_degrees(&self, source: &SourceFile, sink: &mut Sink) -> Result<(), Error> {
        let may_be_planar = self.claim == Claim::Customary && self.chosen.is_none();
        let swap = format!(
            "{} out of range would fit if latitude and longitude were swapped",
            self.swappable.described()
        );
        // The rows that happen to fit are then swapped too, and would lie in the wrong place.
        if self.swappable.all > self.fitting && may_be_planar {
            let mend = "put the longitude first, or give --coordinates planar";
            return Err(source.ambiguous(format!("{swap}: {mend}")));
        } else if self.swappable.all > self.fitting {
            return Err(source.invalid(None, format!("{swap}: swap them, or their headings")));
        } else if may_be_planar && self.beyond.all > 0 && self.fitting + self.at_zero.all == 0 {
            let doubt = "no position fits longitude and latitude, in that order";
            return Err(source.ambiguous(format!("{doubt}: {DEGREES_OR_PLANAR}")));
        } else if self.swappable.all > 0 {
            sink.note(swap);
        }
        if self.at_zero.all > 0 {
            sink.note(format!("{} at 0,0 may stand for an unknown one", self.at_zero.described()));
        }
        Ok(())
    }

    fn doubt_of_plane(&self) -> Option<String> {
        if self.beyond.all == 0 {
            return Some(
                "the x and y values all fit longitude and latitude, but may be planar".into(),
            );
        }
        if self.swappable.all == self.beyond.all && self.fine_swappable > self.fitting {
            let doubt = "the x and y values would fit longitude and latitude if they were swapped";
            return Some(format!("{doubt} (if they are, swap their headings)"));
        }
        let bounds = self.bounds?;
        let size = Space::Plane.distance(bounds.min(), bounds.max());
        let is_far = |&stray: &Point| Space::Plane.distance(stray, bounds.centre()) > 10.0 * size;
        let are_few = self.beyond.all <= self.fitting || self.strays.len() == 1;
        let are_strays =
            50 * self.beyond.all <= self.fitting || are_few && self.strays.iter().all(is_far);
        (self.strays.is_empty() || are_strays && 2 * self.fine > self.fitting).then(|| {
            format!("the x and y values look like degrees, but for {}", self.beyond.described())
        })
    }
}

/// Whether it is such as -999,-999, which exporters write for an unknown location.
fn is_placeholder(point: Point) -> bool {
    point.x() == point.y()
        && (3..10).any(|digits| point.x().abs().trunc() + 1.0 == 10f64.powi(digits))
}
