//! What each way of travelling has to say about the tags.

use stopover_roads::Profile;

use super::access::Access;
use super::direction::Direction;
use crate::osm::tags::Tags;

/// The rules of one way of travelling.
pub(crate) struct Mode {
    pub(crate) profile: Profile,
    /// The mode's access keys below `access`, the most specific first.
    pub(crate) keys: &'static [&'static str],
    /// The speed in km/h on a way of a `highway` type, or `None` if it is not for this mode.
    pub(super) speed: fn(&Tags, &str, Access, Direction) -> Option<f64>,
    /// Whether a one-way rule leaves this direction open.
    pub(super) may_go: fn(&Tags, Direction) -> bool,
    /// Whether a ferry with no access tag for this mode carries it.
    pub(super) boards: fn(&Tags) -> bool,
    /// Whether a barrier of this type with no access tag lets this mode through.
    pub(super) passes: fn(&Tags, &str) -> bool,
}
