//! Driving.

use std::time::Duration;

use stopover_roads::{Access, Profile};

use super::access::{Permission, Verdict, vehicle_may_go};
use super::direction::Direction;
use super::mode::{DANGEROUS, Going, Mode};
use super::road::{Road, ford};
use super::units;
use crate::osm::tags::Tags;

const KEYS: &[&str] = &["motorcar", "motor_vehicle", "vehicle"];

pub(super) const MODE: Mode = Mode {
    profile: Profile::CAR,
    keys: KEYS,
    going,
    may_go: |tags, direction| vehicle_may_go(tags, KEYS, direction),
    // A ferry that names only those on foot or on bikes takes no cars.
    boards: |tags| !tags.has("foot") && !tags.has("bicycle"),
    passes,
    fits,
};

/// What braking for a right-angled turn, giving way and speeding up again take.
pub(in crate::osm) const TURN_TIME: Duration = Duration::from_secs(4);

/// The share of a limit that traffic keeps up in a town, and from [`OPEN_ROAD`] km/h on.
const FLOW: [f64; 2] = [0.8, 0.9];
const OPEN_ROAD: f64 = 80.0;

/// In km/h.
const ROUGH_SPEED: f64 = 30.0;
const CREEPING_SPEED: f64 = 10.0;
const FAST_ROAD: f64 = 60.0;

/// The metres of the narrowest and lowest gap that a small car gets through.
const WIDTH: f64 = 1.7;
const HEIGHT: f64 = 1.6;

fn going(road: &Road, permission: Permission, direction: Direction) -> Option<Going> {
    let tags = road.tags;
    let (usual, speed) = match road.kind {
        "pedestrian" | "footway" | "path" | "cycleway" | "bridleway" | "platform" => {
            (false, CREEPING_SPEED)
        }
        "service" => (!tags.is("service", &["emergency_access"]), road.usual_speed()?),
        "track" => (!tags.is("tracktype", &["grade4", "grade5"]), road.usual_speed()?),
        kind => (kind != "busway", road.usual_speed()?),
    };
    // The outline of a square or a yard is not a road.
    let is_no_road = tags.has("area") || tags.is("smoothness", &["impassable"]);
    if is_no_road || permission.verdict == Verdict::Denied || !usual && !permission.is_granted() {
        return None;
    }

    let limit = units::speed_limit(tags, direction);
    let flow = limit.map_or(speed, |limit| limit * FLOW[usize::from(limit >= OPEN_ROAD)]);
    let caps = [
        // Small ways often carry the limit of the whole town, which nobody reaches on them.
        (speed <= 15.0, 2.0 * speed),
        (road.is_rough(), ROUGH_SPEED),
        (ford(tags).is_some(), CREEPING_SPEED),
    ];
    let is_a_way_in = !usual
        || road.kind == "track"
        || tags.is("service", &["driveway", "parking_aisle", "drive-through"]);
    let is_wide = tags
        .get("lanes")
        .and_then(|lanes| lanes.parse::<u8>().ok())
        .is_some_and(|lanes| lanes >= 4);
    let going = Going {
        speed: caps.into_iter().filter(|cap| cap.0).fold(flow, |speed, cap| speed.min(cap.1)),
        access: permission.access.max(if is_a_way_in {
            Access::Destination
        } else {
            Access::Public
        }),
        may_turn_round: !is_wide && limit.map_or(speed, |limit| limit.min(2.0 * speed)) < FAST_ROAD,
        ..Going::at(flow, permission)
    };
    let going = going
        .or_worse(speed <= 15.0, 1.5)
        .or_worse(road.is_rough(), 2.0)
        .or_worse(ford(tags).is_some(), 3.0);
    Some(going.or_worse(ford(tags) == Some(true), 8.0 * DANGEROUS))
}

fn fits(tags: &Tags) -> bool {
    let is_below = |keys: &[&str], least: f64| {
        keys.iter().any(|key| tags.get(key).and_then(units::metres).is_some_and(|gap| gap < least))
    };
    // On a node, `width` is that of a bollard or a post as often as that of the gap.
    let width = ["maxwidth", "maxwidth:physical", "width"];
    !is_below(&width[..if tags.has("barrier") { 2 } else { 3 }], WIDTH)
        && !is_below(&["maxheight", "maxheight:physical"], HEIGHT)
}

fn passes(tags: &Tags, barrier: &str) -> bool {
    match barrier {
        "gate" | "lift_gate" | "swing_gate" | "sliding_gate" | "sliding_beam" | "bump_gate"
        | "hampshire_gate" | "toll_booth" | "border_control" | "checkpoint" | "cattle_grid"
        | "entrance" | "sally_port" | "arch" | "height_restrictor" | "spikes" => true,
        "kerb" => !tags.is("kerb", &["raised"]) || tags.is("highway", &["crossing"]),
        _ => false,
    }
}
