//! The rules of one way of travelling.

use stopover_roads::{Access, Profile};

use super::access::Permission;
use super::direction::Direction;
use super::road::Road;
use crate::osm::tags::Tags;

pub(in crate::osm) struct Mode {
    pub(in crate::osm) profile: Profile,
    /// The mode's access keys below `access`, the most specific first.
    pub(in crate::osm) keys: &'static [&'static str],
    /// How it goes along a way in one direction, or `None` if it may not.
    pub(super) going: fn(&Road, Permission, Direction) -> Option<Going>,
    /// Whether a one-way rule leaves this direction open.
    pub(super) may_go: fn(&Tags, Direction) -> bool,
    /// Whether a ferry with no access tag for this mode carries it.
    pub(super) boards: fn(&Tags) -> bool,
    /// Whether a barrier of this type with no access tag lets this mode through.
    pub(super) passes: fn(&Tags, &str) -> bool,
    /// Whether it fits a way or a node, whatever its access tags say.
    pub(super) fits: fn(&Tags) -> bool,
}

/// How a mode goes along a way.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Going {
    /// In km/h.
    pub(super) speed: f64,
    pub(super) access: Access,
    /// The effort of a second. From [`DANGEROUS`] on, the way is not only unpleasant.
    pub(super) discomfort: f64,
    pub(super) is_pushed: bool,
    pub(super) may_turn_round: bool,
}

pub(super) const DANGEROUS: f64 = 4.0;

impl Going {
    /// At ease. Ways for visitors only are no bar to walkers and riders passing through.
    pub(super) fn at(speed: f64, permission: Permission) -> Self {
        let access =
            if permission.access == Access::Private { Access::Private } else { Access::Public };
        Self { speed, access, discomfort: 1.0, is_pushed: false, may_turn_round: true }
    }

    /// With at least this discomfort, where `holds`.
    pub(super) fn or_worse(self, holds: bool, discomfort: f64) -> Self {
        Self { discomfort: self.discomfort.max(if holds { discomfort } else { 1.0 }), ..self }
    }
}
