//! The content of a picture, before it is laid out.

use stopover_geo::Point;

use crate::output::caption;
use crate::{End, Place};

pub(super) const INK: &str = "#1c2430";
pub(super) const START: &str = "#15803d";
pub(super) const STOP: &str = "#d9480f";
pub(super) const ROUTE: &str = "#2563eb";
/// The way of a vehicle that is parked for a walk.
pub(super) const DRIVE: &str = "#7c3aed";

/// Ends each id, and is replaced by a hash of the picture: those in one web page share their ids.
/// Escaped text never has it.
pub(super) const OWN: char = '\0';

/// What a picture shows, whether of a route or of a search.
#[derive(Default)]
pub(super) struct Sheet {
    pub(super) title: String,
    pub(super) verdict: String,
    pub(super) marks: Vec<Mark>,
    pub(super) dots: Vec<Point>,
    pub(super) line: Vec<Point>,
    /// The drives, if the line is a walk between them.
    pub(super) drives: Vec<Point>,
    pub(super) credits: Vec<String>,
}

/// A badge on the map, and its row in the legend.
pub(super) struct Mark {
    pub(super) point: Point,
    pub(super) sign: String,
    pub(super) colour: &'static str,
    pub(super) name: String,
    pub(super) detail: String,
    /// The figures of the leg that leads here.
    pub(super) leg: Option<String>,
    /// Where the route touches it.
    pub(super) touch: Option<Point>,
    /// Whether an earlier one stands for it on the map.
    pub(super) is_again: bool,
}

impl Mark {
    pub(super) fn end(end: &End, sign: &str, colour: &'static str, role: &str) -> Self {
        let (point, sign) = (end.position.point(), sign.to_owned());
        let (name, detail) = match &end.name {
            Some(name) => (name.clone(), role.to_owned()),
            None => (role.to_owned(), caption::end(end)),
        };
        Self { point, sign, colour, name, detail, leg: None, touch: None, is_again: false }
    }

    pub(super) fn place(number: usize, place: &Place, about: Option<&str>) -> Self {
        let about = about.map(|about| format!("{about} · ")).unwrap_or_default();
        Self {
            point: place.position.point(),
            sign: number.to_string(),
            colour: STOP,
            name: place.label().to_owned(),
            detail: format!("{about}score {:.2}", place.score),
            leg: None,
            touch: None,
            is_again: false,
        }
    }
}
