//! What a node on a way does to those who pass it.

use std::time::Duration;

use stopover_roads::{Access, Profile, StreetsBuilder, Vertex};

use super::access::{Verdict, permission};
use super::mode::Mode;
use super::road::ford;
use super::timed;
use crate::osm::tags::Tags;
use crate::syntax::text;

/// The mean wait at traffic signals, over those who find them green too.
const SIGNALS: Duration = Duration::from_secs(5);

/// The detour that is worth keeping out of a deep ford.
const DEEP_FORD: Duration = Duration::from_secs(1800);
/// The same for one that is shallow, or of unknown depth.
const FORD: Duration = Duration::from_secs(60);

/// Barriers with no opening, which stop everyone unless their tags say otherwise.
const WALLS: [&str; 9] = [
    "wall",
    "fence",
    "hedge",
    "retaining_wall",
    "city_wall",
    "ditch",
    "guard_rail",
    "cable_barrier",
    "wire_fence",
];

pub(in crate::osm) fn is_wall(tags: &Tags) -> bool {
    tags.is("barrier", &WALLS)
}

/// Access tags on other nodes are about something else, such as a crossing or a car park.
fn may_block(tags: &Tags) -> bool {
    tags.has("barrier") || tags.has("entrance")
}

fn has_signals(tags: &Tags) -> bool {
    tags.is("highway", &["traffic_signals"])
}

fn takes_toll(tags: &Tags) -> bool {
    (tags.is("barrier", &["toll_booth"]) || tags.is("highway", &["toll_gantry"]))
        && !tags.is("toll", &["no"])
}

fn exit_number<'a>(tags: &Tags<'a>) -> Option<&'a str> {
    tags.get("ref").filter(|_| tags.is("highway", &["motorway_junction"]))
}

pub(in crate::osm) fn matters(tags: &Tags) -> bool {
    may_block(tags)
        || has_signals(tags)
        || ford(tags).is_some()
        || takes_toll(tags)
        || exit_number(tags).is_some()
}

/// Tells `streets` what the node at `vertex` does to each of `modes`.
pub(in crate::osm) fn mark(
    tags: &Tags,
    modes: &[&Mode],
    vertex: Vertex,
    streets: &mut StreetsBuilder,
) {
    for mode in modes {
        if may_block(tags) {
            mark_gate(tags, mode, vertex, streets);
        }
        let pays = |toll| toll != "no";
        let own = || mode.keys.iter().find_map(|key| tags.sub("toll", key));
        if takes_toll(tags) && own().map_or(mode.profile == Profile::CAR, pays) {
            streets.add_toll(mode.profile, vertex);
        }
        if let Some(is_deep) = ford(tags) {
            streets.add_hazard(mode.profile, vertex, if is_deep { DEEP_FORD } else { FORD });
        }
    }
    if has_signals(tags) {
        streets.add_delay(Profile::CAR, vertex, SIGNALS);
    }
    if let Some(number) = exit_number(tags) {
        streets.number_exit(vertex, &text::tidy(number));
    }
}

fn mark_gate(tags: &Tags, mode: &Mode, vertex: Vertex, streets: &mut StreetsBuilder) {
    let (usual, profile) = (admits(tags, mode), mode.profile);
    let is_open = |access: Option<Access>| access.is_some_and(|access| access < Access::Private);
    let cases = timed::cases(tags, mode).into_iter().filter(|case| case.directions == [true; 2]);
    let rules = cases.map(|case| (case.times, is_open(admits(&case.tags, mode))));
    let rules: Vec<_> = rules.skip_while(|rule| rule.1 == is_open(usual)).collect();
    match usual {
        None if rules.is_empty() => return streets.add_barrier(profile, vertex),
        Some(Access::Private) if rules.is_empty() => streets.add_private_gate(profile, vertex),
        _ if !is_open(usual) => streets.add_timed_gate(profile, vertex, "", false),
        _ => {}
    }
    for (times, is_open) in rules {
        streets.add_timed_gate(profile, vertex, times, is_open);
    }
    if let Some(after_hours) = timed::after_hours(tags) {
        streets.add_timed_gate(profile, vertex, &after_hours, false);
    }
}

/// Which of a mode's trips may pass a barrier or an entrance, if any.
fn admits(tags: &Tags, mode: &Mode) -> Option<Access> {
    let permission = permission(tags, mode.keys, None);
    let is_locked = tags.is("locked", &["yes"]) && permission.access != Access::Private;
    let passes = match (permission.verdict, tags.get("barrier")) {
        (Verdict::Denied, _) => false,
        (Verdict::Granted, _) | (_, None | Some("no")) => true,
        _ if is_locked => false,
        (Verdict::Open, _) => true,
        (_, Some(barrier)) => !is_wall(tags) && (mode.passes)(tags, barrier),
    };
    (passes && (mode.fits)(tags)).then_some(permission.access)
}
