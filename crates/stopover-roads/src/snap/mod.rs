//! Joining points and doors to a graph.

mod doors;
mod snapper;
mod spot;
mod walker;

pub(crate) use self::doors::Traveller;
pub(crate) use self::snapper::snap_ends;
pub use self::spot::{Snap, Spot};
pub(crate) use self::walker::LONGEST_WALK;
