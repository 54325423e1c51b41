//! Figures about people and distances that several parts go by.

/// How far from a usable street a point may be, in metres. For planar data, see
/// [`Network::max_snap_distance`](crate::Network::max_snap_distance).
pub const MAX_SNAP_DISTANCE: f64 = 500.0;

/// A part with fewer metres of street may be stranded, or be a mere appendage of a larger one.
pub(crate) const SMALL_PART: f64 = 5000.0;

/// The pace between a street and a door, in metres or planar units a second.
pub(crate) const WALKING_SPEED: f64 = 5.0 / 3.6;
