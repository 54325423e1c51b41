//! One instruction of a path's directions.

use std::ops::RangeInclusive;

use super::stretch::Mode;
use crate::Class;

/// What to do at the beginning of a [`Step`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Turn {
    /// Set out.
    Depart,
    Straight,
    SlightLeft,
    Left,
    SharpLeft,
    SlightRight,
    Right,
    SharpRight,
    UTurn,
    /// Enter a roundabout, and leave it at [`Step::exit`].
    Roundabout,
}

/// What a [`Step`] is besides a turn.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
#[non_exhaustive]
pub enum Maneuver {
    /// Keep to one [side](Step::side) where the way forks.
    Fork,
    /// Leave a motorway or a trunk road by its slip road.
    Exit,
    /// Take the slip road to one.
    Ramp,
    /// Join one from its slip road.
    Merge,
    /// Follow the way, which changes its name where there is no choice.
    Continue,
}

/// Which of several ways to take that lead in much the same direction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Side {
    Left,
    Middle,
    Right,
}

/// One instruction, and the part of a [`Path`](crate::Path) that it covers.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Step {
    /// What to do at its beginning.
    pub turn: Turn,
    /// What it is besides a turn.
    pub maneuver: Option<Maneuver>,
    /// Which way to take, where the turn alone would leave a doubt.
    pub side: Option<Side>,
    /// The degrees clockwise from north, or from the y axis, at which it sets out.
    #[cfg_attr(feature = "serde", serde(default))]
    pub bearing: f64,
    /// The number on the sign of the exit that it takes, such as `14a`.
    pub exit_number: Option<String>,
    /// The places on its [signpost](crate::Street::signpost).
    #[cfg_attr(feature = "serde", serde(default))]
    pub towards: Vec<String>,
    /// The numbers of the roads on it.
    #[cfg_attr(feature = "serde", serde(default))]
    pub roads: Vec<String>,
    /// At a roundabout, the exit to take, counted from 1. `None` if the path ends on it.
    pub exit: Option<u32>,
    /// The name of the street that it follows.
    pub street: Option<String>,
    /// If it follows a nameless path, the streets that the path runs beside, in order.
    #[cfg_attr(feature = "serde", serde(default))]
    pub beside: Vec<String>,
    /// Whether it leads over a bridge.
    #[cfg_attr(feature = "serde", serde(default))]
    pub crosses_bridge: bool,
    /// The class of that street, unless it leaves the streets.
    pub class: Option<Class>,
    /// How it is covered.
    pub mode: Mode,
    /// In metres or planar units.
    pub length: f64,
    /// In seconds.
    pub duration: f64,
    /// Its part of the path's points. The next step begins at the last of them.
    pub points: RangeInclusive<usize>,
}

impl Step {
    pub(super) fn absorb(&mut self, next: &Self) {
        self.length += next.length;
        self.duration += next.duration;
        self.points = *self.points.start()..=*next.points.end();
    }
}
