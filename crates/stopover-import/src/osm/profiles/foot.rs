//! Walking.

use stopover_roads::Profile;

use super::access::{Access, oneway_opens};
use super::direction::Direction;
use super::mode::Mode;
use crate::osm::tags::Tags;

pub(super) const MODE: Mode = Mode {
    profile: Profile::FOOT,
    keys: &["foot"],
    speed,
    may_go,
    boards: |_| true,
    passes: |_, _| true,
};

pub(super) const WALKING_SPEED: f64 = 5.0;
pub(super) const STAIRS_SPEED: f64 = 2.5;

fn speed(tags: &Tags, highway: &str, access: Access, _: Direction) -> Option<f64> {
    let has_pavement = tags.is("sidewalk", &["both", "left", "right", "yes"]);
    let usual = match highway {
        "motorway" | "motorway_link" => false,
        "cycleway" => has_pavement || tags.get("segregated").is_some(),
        "bridleway" | "busway" => has_pavement,
        _ => has_pavement || !tags.has("motorroad"),
    };
    let alpine = tags.get("sac_scale").is_some_and(|scale| scale.contains("alpine"));
    let speed = if highway == "steps" { STAIRS_SPEED } else { WALKING_SPEED };
    (usual && !alpine || access == Access::Granted).then_some(speed)
}

/// A plain `oneway` is for vehicles, except on stairs and corridors, which have none.
fn may_go(tags: &Tags, direction: Direction) -> bool {
    let escalator = match tags.get("conveying") {
        Some("forward") => Some("yes"),
        Some("backward") => Some("-1"),
        _ => None,
    };
    let plain = tags.get("oneway").filter(|_| tags.is("highway", &["steps", "corridor"]));
    let oneway = tags.get("oneway:foot").or(escalator).or(plain);
    oneway.and_then(|value| oneway_opens(value, direction)).unwrap_or(true)
}
