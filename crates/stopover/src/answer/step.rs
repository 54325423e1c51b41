//! One instruction of a leg's directions.

use serde::{Deserialize, Serialize};
use stopover_roads::{self as roads, Space};

use super::instruction::text;
use crate::{By, Maneuver, Mode, Side, Turn};

/// One instruction, and the part of a leg that it covers.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Step {
    /// What to do at its beginning.
    pub turn: Turn,
    /// What it is besides a turn.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub maneuver: Option<Maneuver>,
    /// Which way to take, where the turn alone would leave a doubt.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub side: Option<Side>,
    /// The whole degrees clockwise from north, or from the y axis, at which it sets out.
    #[serde(default)]
    pub bearing: u16,
    /// The number on the sign of the exit that it takes, such as `14a`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub exit_number: Option<String>,
    /// The places on its signpost.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub towards: Vec<String>,
    /// The numbers of the roads on its signpost.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub roads: Vec<String>,
    /// At a roundabout, the exit to take, counted from 1.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub exit: Option<u32>,
    /// The name of the street that it follows, if that has one.
    pub street: Option<String>,
    /// How it is covered.
    pub mode: Mode,
    /// Its length.
    pub length: f64,
    /// Its duration.
    pub duration: f64,
    /// The positions of its first and its last point in the leg's geometry, counted from 0.
    pub range: [usize; 2],
    /// The instruction in English, such as `Turn left onto Mill Lane`.
    pub text: String,
}

impl Step {
    /// The steps of one leg.
    pub(crate) fn all(steps: Vec<roads::Step>, by: By, space: Space) -> Vec<Self> {
        let (mut before, last) =
            (None, steps.iter().rposition(|step| step.mode != roads::Mode::Door));
        let mut street = None;
        let step = |(at, step): (usize, roads::Step)| {
            let (turn, mode) = (turn(step.turn), mode(step.mode, by));
            let is_arriving = last.is_none_or(|last| at > last);
            let stays = std::mem::replace(&mut street, step.street.clone()) == step.street
                && street.is_some();
            Self {
                text: text(
                    &step,
                    [before.replace(mode), Some(mode)],
                    by,
                    [stays, is_arriving],
                    space,
                ),
                turn,
                maneuver: step.maneuver.and_then(maneuver),
                side: step.side.map(side),
                bearing: step.bearing.round() as u16 % 360,
                exit_number: step.exit_number,
                towards: step.towards,
                roads: step.roads,
                exit: step.exit,
                street: step.street,
                mode,
                length: step.length,
                duration: step.duration,
                range: [*step.points.start(), *step.points.end()],
            }
        };
        steps.into_iter().enumerate().map(step).collect()
    }
}

fn turn(turn: roads::Turn) -> Turn {
    match turn {
        roads::Turn::Depart => Turn::Depart,
        roads::Turn::SlightLeft => Turn::SlightLeft,
        roads::Turn::Left => Turn::Left,
        roads::Turn::SharpLeft => Turn::SharpLeft,
        roads::Turn::SlightRight => Turn::SlightRight,
        roads::Turn::Right => Turn::Right,
        roads::Turn::SharpRight => Turn::SharpRight,
        roads::Turn::UTurn => Turn::UTurn,
        roads::Turn::Roundabout => Turn::Roundabout,
        _ => Turn::Straight,
    }
}

fn maneuver(maneuver: roads::Maneuver) -> Option<Maneuver> {
    Some(match maneuver {
        roads::Maneuver::Fork => Maneuver::Fork,
        roads::Maneuver::Exit => Maneuver::Exit,
        roads::Maneuver::Ramp => Maneuver::Ramp,
        roads::Maneuver::Merge => Maneuver::Merge,
        roads::Maneuver::Continue => Maneuver::Continue,
        _ => return None,
    })
}

fn side(side: roads::Side) -> Side {
    match side {
        roads::Side::Left => Side::Left,
        roads::Side::Right => Side::Right,
        _ => Side::Middle,
    }
}

fn mode(mode: roads::Mode, by: By) -> Mode {
    match (mode, by) {
        (roads::Mode::Pushing, _) => Mode::Pushing,
        (roads::Mode::Ferry, _) => Mode::Ferry,
        (roads::Mode::Door, _) => Mode::Door,
        (_, By::Bike) => Mode::Cycling,
        (_, By::Car) => Mode::Driving,
        _ => Mode::Walking,
    }
}
