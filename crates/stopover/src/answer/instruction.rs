//! A step in English.

use stopover_roads::{Class, Maneuver, Side, Space, Step, Turn};

use crate::{By, Mode};

const COMPASS: [&str; 8] =
    ["north", "north-east", "east", "south-east", "south", "south-west", "west", "north-west"];

/// A map lists the names of a street that has several as `A;B`.
fn readable(name: &str) -> String {
    let names = name.split(';').map(str::trim).filter(|name| !name.is_empty());
    names.collect::<Vec<_>>().join(" / ")
}

/// What to call the way that a step follows.
fn way(step: &Step) -> Option<String> {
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

/// Where the way leads, as its signpost says.
fn signpost(step: &Step) -> String {
    let words: Vec<_> = step.roads.iter().chain(&step.towards).map(String::as_str).collect();
    if words.is_empty() { String::new() } else { format!(" towards {}", words.join(", ")) }
}

/// What to do, where `onto` and `along` lead up to the way's name.
fn action(step: &Step, [onto, along]: [&str; 2], space: Space) -> String {
    let keep = step.side.map(|side| match side {
        Side::Left => "keep left",
        Side::Right => "keep right",
        _ => "keep to the middle",
    });
    let turn = match step.turn {
        Turn::SlightLeft => "bear left",
        Turn::SlightRight => "bear right",
        Turn::Left => "turn left",
        Turn::Right => "turn right",
        Turn::SharpLeft => "turn sharp left",
        Turn::SharpRight => "turn sharp right",
        _ => "go straight on",
    };
    let and_keep = keep.map(|keep| format!(" and {keep}")).unwrap_or_default();
    let exit = step.exit_number.as_ref().map(|number| format!("exit {number}"));
    let action = match (step.turn, step.maneuver) {
        (Turn::Roundabout, _) => match step.exit {
            Some(exit) => format!("at the roundabout, take exit {exit}{onto}"),
            None => "enter the roundabout".to_owned(),
        },
        (Turn::Depart, _) if space == Space::Sphere => {
            format!("set out {}{along}", COMPASS[(step.bearing / 45.0).round() as usize % 8])
        }
        (Turn::Depart, _) => format!("set out{along}"),
        (Turn::UTurn, _) => format!("turn round, and go back{along}"),
        (_, Some(Maneuver::Exit)) => {
            let side = turn.rsplit(' ').next().filter(|_| step.turn != Turn::Straight);
            let side = side.map_or("straight ahead".to_owned(), |side| format!("on the {side}"));
            format!("take {} {side}{onto}", exit.as_deref().unwrap_or("the exit"))
        }
        (Turn::Straight | Turn::SlightLeft | Turn::SlightRight, Some(Maneuver::Ramp))
            if keep.is_some() =>
        {
            format!("{} onto the slip road", keep.unwrap_or(turn))
        }
        (_, Some(Maneuver::Ramp)) => format!("{turn}{and_keep} onto the slip road"),
        (_, Some(Maneuver::Merge)) => {
            format!("join {}{and_keep}", way(step).as_deref().unwrap_or("the main road"))
        }
        (_, Some(Maneuver::Fork)) => {
            let exit = exit.map(|exit| format!(" at {exit}")).unwrap_or_default();
            format!("{}{exit}{onto}", keep.unwrap_or(turn))
        }
        (Turn::Straight, _) => format!("{turn}{along}"),
        (_, Some(Maneuver::Continue)) => format!("follow the way round{onto}"),
        _ => format!("{turn}{and_keep}{onto}"),
    };
    action + &signpost(step)
}

/// `modes` are those of the step before, if there is one, and of this one. It `stays` on the street of that.
pub(super) fn text(
    step: &Step,
    modes: [Option<Mode>; 2],
    by: By,
    [stays, is_arriving]: [bool; 2],
    space: Space,
) -> String {
    let way = way(step);
    let with = |word: &str| way.as_ref().map(|way| format!(" {word} {way}")).unwrap_or_default();
    let along = with(if step.class == Some(Class::Crossing) { "across" } else { "along" });
    let action = action(step, [&with(if stays { "to stay on" } else { "onto" }), &along], space);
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
