//! Which places a stretch of street can serve, going by how high each lies.

use crate::streets::records::NO_LEVEL;
use crate::{Class, Feature, Streets};

// These are metres, and scale with a plane's unit.

/// Bare coordinates this near to a motorway, a ferry or a bridge are on it.
const COORDINATES_ON_IT: f64 = 15.0;
/// A place is on it only if it is about one of its points.
const PLACE_ON_IT: f64 = 0.5;
/// Coordinates with six decimals are no farther than this from what they were taken from.
const ROUNDED: f64 = 0.1;
/// A street on another floor serves only where one on the right floor is this much farther.
const STAIRS: f64 = 30.0;

const OPEN: u8 = 0;
/// A motorway or a ferry.
const NO_STOPPING: u8 = 1;
const BRIDGE: u8 = 2;
const TUNNEL: u8 = 3;
const PASSAGE: u8 = 4;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Floor {
    kind: u8,
    layer: i8,
    levels: [i8; 2],
}

impl Floor {
    /// No handicap is greater.
    pub(crate) const MAX_HANDICAP: f64 = STAIRS;

    pub(crate) fn of(streets: &Streets, line: u32) -> Self {
        let (class, detail) = (streets.lines[line as usize].class(), streets.detail(line));
        let (kind, usual) = match () {
            () if class == Class::Ferry || detail.has(Feature::Motorway) => (NO_STOPPING, 0),
            () if detail.has(Feature::Indoor) => (PASSAGE, 0),
            () if detail.has(Feature::Tunnel) => (TUNNEL, -1),
            () if detail.has(Feature::Bridge) => (BRIDGE, 1),
            // In the open, a layer only says what passes over what.
            () => return Self { kind: OPEN, layer: 0, levels: detail.levels },
        };
        Self {
            kind,
            layer: if detail.layer == 0 { usual } else { detail.layer },
            levels: detail.levels,
        }
    }

    /// Whether it is under, on or above the ground: -1, 0 or 1.
    fn height(self) -> i8 {
        match self.levels {
            [NO_LEVEL, _] => self.layer.signum(),
            [lowest, highest] => 0.max(lowest).min(highest).signum(),
        }
    }

    pub(crate) fn is_on_the_ground(self) -> bool {
        matches!(self.kind, OPEN | PASSAGE) && self.height() == 0
    }

    /// The metres by which it counts as farther than its `distance` from bare coordinates, or
    /// `None` if nobody would set out on it from there.
    #[inline]
    pub(crate) fn handicap_for_point(self, distance: f64) -> Option<f64> {
        match self.kind {
            OPEN => Some(0.0),
            PASSAGE if self.height() >= 0 => Some(STAIRS * f64::from(self.height())),
            // A point near a tunnel is more likely above it, unless it was taken from its very line.
            PASSAGE => (distance <= ROUNDED).then_some(STAIRS),
            TUNNEL => (distance <= ROUNDED).then_some(PLACE_ON_IT),
            _ if distance > COORDINATES_ON_IT => None,
            _ => Some(0.0),
        }
    }

    /// The same for the door of a place.
    #[inline]
    pub(crate) fn handicap_for_door(
        self,
        distance: f64,
        level: Option<i8>,
        layer: Option<i8>,
    ) -> Option<f64> {
        let [lowest, highest] = self.levels;
        let on_its_level =
            level.filter(|_| lowest != NO_LEVEL).map(|level| (lowest..=highest).contains(&level));
        match self.kind {
            OPEN | PASSAGE => {
                let height = level.or(layer).unwrap_or(0).signum();
                Some(if on_its_level.unwrap_or(height == self.height()) { 0.0 } else { STAIRS })
            }
            BRIDGE | TUNNEL if on_its_level.unwrap_or(layer == Some(self.layer)) => Some(0.0),
            NO_STOPPING if distance <= PLACE_ON_IT => Some(0.0),
            _ => None,
        }
    }
}
