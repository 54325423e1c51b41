//! Cycling, and pushing a bike where only walkers may go.

use stopover_roads::Profile;

use super::access::{Permission, Verdict, permission, vehicle_may_go};
use super::country::Custom;
use super::direction::Direction;
use super::foot::{self, STAIRS_SPEED, WALKING_SPEED};
use super::mode::{DANGEROUS, Going, Mode};
use super::road::{Road, ford};
use super::units;
use crate::osm::tags::Tags;

const KEYS: &[&str] = &["bicycle", "vehicle"];

pub(super) const MODE: Mode = Mode {
    profile: Profile::BIKE,
    keys: KEYS,
    going,
    may_go,
    boards: |_| true,
    passes,
    fits: |_| true,
};

const CYCLING_SPEED: f64 = 15.0;
/// Among people on foot, or on a rough surface.
const CAREFUL_SPEED: f64 = 10.0;
/// With the bike on one's shoulder.
const CARRYING_SPEED: f64 = 1.5;

fn going(road: &Road, permission: Permission, direction: Direction) -> Option<Going> {
    let must_dismount = road.tags.is("bicycle", &["dismount"]) || road.kind == "steps";
    riding(road, permission, direction)
        .filter(|_| !must_dismount)
        .or_else(|| pushing(road, permission, direction))
}

fn riding(road: &Road, permission: Permission, direction: Direction) -> Option<Going> {
    let tags = road.tags;
    let (usual, speed) = match road.kind {
        "corridor" | "platform" | "elevator" => (false, WALKING_SPEED),
        "footway" | "pedestrian" => (false, CAREFUL_SPEED),
        "bridleway" => (permission.is_open(), CAREFUL_SPEED),
        "path" if tags.has("sac_scale") && !tags.is("sac_scale", &["hiking", "strolling"]) => {
            (false, WALKING_SPEED)
        }
        kind => (kind != "busway", if road.is_rough() { CAREFUL_SPEED } else { CYCLING_SPEED }),
    };
    let speed = units::speed_limit(tags, direction).map_or(speed, |limit| limit.min(speed));
    let has_track = road.has_beside("cycleway", &["track", "opposite_track"]);
    let has_lane = has_track
        || road.has_beside("cycleway", &["lane", "opposite_lane", "share_busway", "shoulder"]);
    // A tag for all vehicles is not meant to put bikes on a motorway.
    let is_named = || self::permission(tags, &["bicycle"], Some(direction)).is_granted();
    let may = match (permission.verdict, road.custom) {
        (Verdict::Denied, _) => false,
        _ if road.is_motorway() => is_named(),
        (_, Some(Custom::MotorsOnly)) => has_lane || is_named(),
        (_, Some(Custom::Riding)) if !road.is_indoors() => true,
        (_, Some(Custom::Walking)) => permission.is_open(),
        _ => usual || permission.is_granted(),
    };

    let traffic = if has_track { 0.0 } else { road.traffic() };
    let is_exposed = !has_lane && road.is_main_road();
    let going = Going::at(speed, permission)
        .or_worse(is_exposed && traffic >= 40.0 || traffic >= 70.0, 1.25)
        .or_worse(is_exposed && traffic >= 60.0 || road.is_rough(), 1.5)
        .or_worse(road.is_long_tunnel() && !has_track || ford(tags).is_some(), 3.0)
        .or_worse(is_exposed && traffic >= 70.0, 2.5)
        .or_worse(is_exposed && traffic >= 80.0, DANGEROUS)
        .or_worse(road.is_long_tunnel() && !has_lane && traffic > 20.0, 4.0 * DANGEROUS)
        .or_worse(ford(tags) == Some(true), 8.0 * DANGEROUS);
    may.then_some(going)
}

/// A bike is pushed where people walk, but not through buildings, on escalators, or along a road
/// that it is kept off because of the traffic.
fn pushing(road: &Road, own: Permission, direction: Direction) -> Option<Going> {
    let tags = road.tags;
    let is_invited = own.is_granted() && !road.is_motorway() || tags.has("ramp:bicycle");
    let is_in_traffic =
        road.traffic() > 0.0 && tags.is("bicycle", &["no", "use_sidepath"]) || road.is_motorway();
    if !is_invited && (road.is_indoors() || tags.has("conveying") || is_in_traffic) {
        return None;
    }
    let on_foot = if is_invited { own } else { permission(tags, foot::MODE.keys, Some(direction)) };
    let walk =
        foot::going(road, on_foot, direction).filter(|_| (foot::MODE.may_go)(tags, direction))?;
    let is_carried = road.kind == "steps" && !is_invited;
    let speed = if is_carried {
        CARRYING_SPEED
    } else if road.kind == "steps" {
        STAIRS_SPEED
    } else {
        WALKING_SPEED
    };
    Some(Going { speed, is_pushed: true, ..walk }.or_worse(true, 1.5).or_worse(is_carried, 3.5))
}

fn may_go(tags: &Tags, direction: Direction) -> bool {
    let contraflow = || {
        ["cycleway", "cycleway:left", "cycleway:right", "cycleway:both"].into_iter().any(|key| {
            let against = if direction == Direction::Backward { "-1" } else { "yes" };
            tags.get(key).is_some_and(|lane| lane.starts_with("opposite"))
                || tags.has(key)
                    && !tags.is(key, &["separate"])
                    && tags.sub(key, "oneway").is_some_and(|way| way == "no" || way == against)
        })
    };
    vehicle_may_go(tags, KEYS, direction) || tags.get("oneway:bicycle").is_none() && contraflow()
}

fn passes(_: &Tags, barrier: &str) -> bool {
    !matches!(
        barrier,
        "stile" | "horse_stile" | "turnstile" | "full-height_turnstile" | "kissing_gate"
    )
}
