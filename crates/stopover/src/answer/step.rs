//! One instruction of a leg's directions.

use serde::{Deserialize, Serialize};
use stopover_roads::{self as roads, Class};

use crate::{By, Mode, Turn};

/// One instruction, and the part of a leg that it covers.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Step {
    /// What to do at its beginning.
    pub turn: Turn,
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
    pub(crate) fn all(steps: Vec<roads::Step>, by: By) -> Vec<Self> {
        let (mut before, last) =
            (None, steps.iter().rposition(|step| step.mode != roads::Mode::Door));
        let step = |(at, step): (usize, roads::Step)| {
            let (turn, mode) = (turn(step.turn), mode(step.mode, by));
            let is_arriving = last.is_none_or(|last| at > last);
            Self {
                text: text(&step, [before.replace(mode), Some(mode)], by, is_arriving),
                turn,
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

/// A map lists the names of a street that has several as `A;B`.
fn readable(name: &str) -> String {
    let names = name.split(';').map(str::trim).filter(|name| !name.is_empty());
    names.collect::<Vec<_>>().join(" / ")
}

/// What to call the way that a step follows.
fn way(step: &roads::Step) -> Option<String> {
    let beside: Vec<_> = step.beside.iter().map(|name| readable(name)).collect();
    Some(match (&step.street, step.class) {
        (Some(name), _) => readable(name),
        _ if !beside.is_empty() => format!("the path beside {}", beside.join(", then ")),
        (_, Some(Class::Path)) => "the path".to_owned(),
        (_, Some(Class::Crossing)) => "the square".to_owned(),
        (_, Some(Class::Service)) => "the lane".to_owned(),
        _ => return None,
    })
}

/// `modes` are those of the step before, if there is one, and of this one.
fn text(step: &roads::Step, modes: [Option<Mode>; 2], by: By, is_arriving: bool) -> String {
    let way = way(step);
    let with = |word: &str| way.as_ref().map(|way| format!(" {word} {way}")).unwrap_or_default();
    let along = with(if step.class == Some(Class::Crossing) { "across" } else { "along" });
    let action = match (step.turn, step.exit) {
        (roads::Turn::Roundabout, Some(exit)) => {
            format!("at the roundabout, take exit {exit}{}", with("onto"))
        }
        (roads::Turn::Roundabout, None) => "enter the roundabout".to_owned(),
        (roads::Turn::Depart, _) => format!("set out{along}"),
        (roads::Turn::UTurn, _) => format!("turn round, and go back{along}"),
        (roads::Turn::SlightLeft, _) => format!("bear left{}", with("onto")),
        (roads::Turn::SlightRight, _) => format!("bear right{}", with("onto")),
        (roads::Turn::Left, _) => format!("turn left{}", with("onto")),
        (roads::Turn::Right, _) => format!("turn right{}", with("onto")),
        (roads::Turn::SharpLeft, _) => format!("turn sharp left{}", with("onto")),
        (roads::Turn::SharpRight, _) => format!("turn sharp right{}", with("onto")),
        _ => format!("go straight on{along}"),
    };
    let leave = if by == By::Foot { "" } else { "park, and " };
    let text = match modes {
        [_, Some(Mode::Ferry)] => format!(
            "take the ferry{}",
            step.street.as_ref().map(|name| format!(" {}", readable(name))).unwrap_or_default()
        ),
        [None, Some(Mode::Door)] if way.is_none() && !is_arriving => {
            "walk out to the street".to_owned()
        }
        [None | Some(Mode::Door), Some(Mode::Door)] if way.is_none() && is_arriving => {
            "walk to the door".to_owned()
        }
        [None, Some(Mode::Door)] => format!("walk{along}"),
        [Some(Mode::Door), Some(Mode::Door)] => format!("on foot, {action}"),
        [_, Some(Mode::Door)] if way.is_none() => format!("{leave}walk to the door"),
        [_, Some(Mode::Door)] => format!("{leave}walk{along}"),
        [Some(Mode::Pushing), Some(Mode::Cycling)] => format!("ride again: {action}"),
        [_, Some(Mode::Pushing)] => format!("push the bike: {action}"),
        _ => action,
    };
    let bridge = if step.crosses_bridge { ", and cross the bridge" } else { "" };
    text[..1].to_uppercase() + &text[1..] + bridge
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_list_of_names_is_readable() {
        assert_eq!(super::readable("High Street; Ring Road;"), "High Street / Ring Road");
    }
}
