//! Who may use a way or pass a node, and how fast, after the OpenStreetMap wiki.
//!
//! What all modes share is here and in `access`. Each mode's own rules are in its file.

mod access;
mod bike;
mod car;
mod direction;
mod foot;
mod mode;
mod units;

use stopover_roads::{Class, Profile, Street};

use super::tags::Tags;
use access::Access;
use direction::Direction;
pub(super) use mode::Mode;

pub(super) const MODES: [&Mode; 3] = [&foot::MODE, &bike::MODE, &car::MODE];

/// In km/h, for a ferry with no `duration`.
const FERRY_SPEED: f64 = 10.0;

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

/// The `highway` type, which platforms, piers and ferries are given one of.
fn way_type<'a>(tags: &Tags<'a>) -> Option<&'a str> {
    if tags.is("route", &["ferry", "shuttle_train"]) {
        return Some("ferry");
    }
    let platform = tags.is("railway", &["platform"]) || tags.is("public_transport", &["platform"]);
    tags.get("highway").or((platform || tags.is("man_made", &["pier"])).then_some("platform"))
}

/// How a way is drawn, or `None` if it is no street.
pub(super) fn class(tags: &Tags) -> Option<Class> {
    Some(match way_type(tags)?.trim_end_matches("_link") {
        "motorway" | "trunk" => Class::Motorway,
        "primary" => Class::Primary,
        "secondary" | "tertiary" => Class::Secondary,
        "ferry" => Class::Ferry,
        "unclassified" | "residential" | "living_street" | "road" => Class::Local,
        "pedestrian" if !tags.has("area") => Class::Local,
        "service" | "track" | "busway" => Class::Service,
        "pedestrian" | "footway" | "path" | "cycleway" | "bridleway" | "steps" | "corridor"
        | "platform" | "elevator" => Class::Path,
        _ => return None,
    })
}

/// Each mode's speeds on a way. `length` gives its metres, if all of it is in the file.
pub(super) fn street(tags: &Tags, class: Class, length: impl FnOnce() -> Option<f64>) -> Street {
    let street = Street::closed(class);
    let gone = ["impassable", "disused", "abandoned"].iter().any(|key| tags.is(key, &["yes"]));
    let Some(way_type) = way_type(tags).filter(|_| !gone) else { return street };
    let ferry = (class == Class::Ferry).then(|| {
        let timed = || Some(3.6 * length()? / units::seconds(tags.get("duration")?)?);
        timed().map_or(FERRY_SPEED, |speed| speed.clamp(0.5, 100.0))
    });
    MODES.into_iter().fold(street, |street, mode| {
        let [forward, backward] = [Direction::Forward, Direction::Backward].map(|direction| {
            let speed = match access::access(tags, mode.keys, Some(direction)) {
                Access::Denied => None,
                _ if !(mode.may_go)(tags, direction) => None,
                access if ferry.is_some() => {
                    ferry.filter(|_| access == Access::Granted || (mode.boards)(tags))
                }
                access => (mode.speed)(tags, way_type, access, direction),
            };
            speed.unwrap_or(0.0) / 3.6
        });
        street.speed(mode.profile, forward, backward)
    })
}

/// Access tags on other nodes are about something else, such as a crossing or a car park.
pub(super) fn may_block(tags: &Tags) -> bool {
    tags.has("barrier") || tags.has("entrance")
}

/// The profiles that cannot pass through a node.
pub(super) fn blocked(tags: &Tags) -> impl Iterator<Item = Profile> {
    let blocks = |mode: &&Mode| {
        may_block(tags)
            && match (access::access(tags, mode.keys, None), tags.get("barrier")) {
                (Access::Denied, _) => true,
                (Access::Granted, _) | (_, None | Some("no")) => false,
                (_, Some(barrier)) => {
                    WALLS.contains(&barrier)
                        || tags.is("locked", &["yes"])
                        || !(mode.passes)(tags, barrier)
                }
            }
    };
    MODES.into_iter().filter(blocks).map(|mode| mode.profile)
}
