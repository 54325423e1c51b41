//! Driving.

use stopover_roads::Profile;

use super::access::{Access, vehicle_may_go};
use super::direction::Direction;
use super::mode::Mode;
use super::units;
use crate::osm::tags::Tags;

const KEYS: &[&str] = &["motorcar", "motor_vehicle", "vehicle"];

pub(super) const MODE: Mode = Mode {
    profile: Profile::CAR,
    keys: KEYS,
    speed,
    may_go: |tags, direction| vehicle_may_go(tags, KEYS, direction),
    // A ferry that names only those on foot or on bikes takes no cars.
    boards: |tags| !tags.has("foot") && !tags.has("bicycle"),
    passes,
};

const ROUGH_SPEED: f64 = 30.0;

fn speed(tags: &Tags, highway: &str, access: Access, direction: Direction) -> Option<f64> {
    let (usual, speed) = match highway {
        "motorway" => (true, 110.0),
        "trunk" => (true, 85.0),
        "primary" => (true, 65.0),
        "secondary" => (true, 55.0),
        "motorway_link" => (true, 50.0),
        "tertiary" | "trunk_link" => (true, 40.0),
        "unclassified" | "primary_link" | "secondary_link" | "tertiary_link" => (true, 30.0),
        "residential" | "road" => (true, 25.0),
        "service" => (!tags.is("service", &["emergency_access"]), 15.0),
        "living_street" => (true, 10.0),
        "track" => (tags.is("tracktype", &["grade1"]), 15.0),
        "busway" => (false, 30.0),
        "pedestrian" | "footway" | "path" | "cycleway" | "bridleway" | "platform" => (false, 10.0),
        _ => return None,
    };
    // The outline of a square or a yard is not a road.
    if !usual && access != Access::Granted
        || tags.has("area")
        || tags.is("smoothness", &["impassable"])
    {
        return None;
    }
    let speed = match units::speed_limit(tags, direction) {
        // Small ways often carry the limit of the whole town, which nobody reaches on them.
        Some(limit) if speed <= 15.0 => limit.min(2.0 * speed),
        limit => limit.unwrap_or(speed),
    };
    Some(if units::is_rough(tags) { speed.min(ROUGH_SPEED) } else { speed })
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
