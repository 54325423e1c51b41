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
    /// Whether it runs the way that its line is drawn.
    #[cfg_attr(feature = "serde", serde(default))]
    pub(crate) is_forward: bool,
    /// Whether it goes back along the stretch before it.
    #[cfg_attr(feature = "serde", serde(default))]
    pub(crate) turns_round: bool,
    /// What a path that an earlier release serialized has in place of [`Arm`]s.
    pub(crate) other_way: Option<OtherWays>,
}

/// A way on that is not taken.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Arm {
    /// Where it leaves the path, as the position of a point.
    pub(crate) at: usize,
    pub(crate) line: u32,
    /// Where it begins among the streets' points, unless that is beyond them.
    pub(crate) start: u32,
    pub(crate) is_forward: bool,
    /// Whether fewer may use it than the path's own ways there.
    pub(crate) is_stricter: bool,
}

/// The ways on that are not taken where a stretch begins.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct OtherWays {
    /// The line of the most prominent one.
    pub(crate) main_line: u32,
}
