//! Cycling. A bike is pushed only where a tag says to dismount.

use stopover_roads::Profile;

use super::access::{Access, vehicle_may_go};
use super::direction::Direction;
use super::foot::{STAIRS_SPEED, WALKING_SPEED};
use super::mode::Mode;
use super::units;
use crate::osm::tags::Tags;

const KEYS: &[&str] = &["bicycle", "vehicle"];

pub(super) const MODE: Mode =
    Mode { profile: Profile::BIKE, keys: KEYS, speed, may_go, boards: |_| true, passes };

const CYCLING_SPEED: f64 = 15.0;

/// Among people on foot, or on a rough surface.
const CAREFUL_SPEED: f64 = 10.0;

fn speed(tags: &Tags, highway: &str, access: Access, direction: Direction) -> Option<f64> {
    let (usual, speed) = match highway {
        "motorway" | "motorway_link" | "busway" => (false, CYCLING_SPEED),
        "steps" => (tags.has("ramp:bicycle"), STAIRS_SPEED),
        "corridor" | "platform" | "elevator" => (false, WALKING_SPEED),
        "footway" | "pedestrian" | "bridleway" => (false, CAREFUL_SPEED),
        "path" if tags.has("sac_scale") && !tags.is("sac_scale", &["hiking", "strolling"]) => {
            (false, WALKING_SPEED)
        }
        _ if units::is_rough(tags) => (true, CAREFUL_SPEED),
        _ => (!tags.has("motorroad"), CYCLING_SPEED),
    };
    let pushed = tags.is("bicycle", &["dismount"]).then_some(WALKING_SPEED);
    let limits = [pushed, units::speed_limit(tags, direction)];
    (usual || access == Access::Granted).then(|| limits.into_iter().flatten().fold(speed, f64::min))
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
