//! The pieces of a path from which its directions are made.

/// How a part of a path is covered.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
#[non_exhaustive]
pub enum Mode {
    /// In the way that the network is for.
    Usual,
    /// On foot, pushing the vehicle.
    Pushing,
    /// On a ferry.
    Ferry,
    /// On foot, between the street and a door.
    Door,
}

/// A part of a path along one line, with no junction inside.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Stretch {
    /// Its last point, by its position in the path. It begins where the stretch before it ends.
    pub(crate) last: usize,
    /// The streets' line, unless it leaves them.
    pub(crate) line: Option<u32>,
    pub(crate) mode: Mode,
    pub(crate) length: f64,
    pub(crate) duration: f64,
    pub(crate) is_roundabout: bool,
    pub(crate) is_dangerous: bool,
    pub(crate) other_way: Option<OtherWays>,
}

/// The ways on that are not taken where a stretch begins.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct OtherWays {
    /// The degrees by which the straightest one turns.
    pub(crate) least_turn: f32,
    /// The line of the most prominent one.
    pub(crate) main_line: u32,
}
