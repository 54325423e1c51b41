//! Walking.

use stopover_roads::Profile;

use super::access::{Permission, Verdict, oneway_opens};
use super::country::Custom;
use super::direction::Direction;
use super::mode::{DANGEROUS, Going, Mode};
use super::road::{Road, ford};
use crate::osm::tags::Tags;

pub(super) const MODE: Mode = Mode {
    profile: Profile::FOOT,
    keys: &["foot"],
    going,
    may_go,
    boards: |_| true,
    passes: |_, _| true,
    fits: |_| true,
};

pub(super) const WALKING_SPEED: f64 = 5.0;
pub(super) const STAIRS_SPEED: f64 = 2.5;

pub(super) fn going(road: &Road, permission: Permission, _: Direction) -> Option<Going> {
    let (tags, has_pavement) = (road.tags, road.has_pavement());
    let usual = match road.kind {
        "motorway" | "motorway_link" => false,
        "bridleway" => has_pavement || permission.is_open() || road.custom.is_some(),
        "busway" => has_pavement,
        _ => has_pavement || !road.is_motorway() && road.custom != Some(Custom::MotorsOnly),
    };
    let is_alpine = tags.get("sac_scale").is_some_and(|scale| scale.contains("alpine"));
    let may =
        permission.is_granted() || usual && !is_alpine && permission.verdict != Verdict::Denied;

    // A pavement that is a way of its own is safer still, but then the road is not where one walks.
    let is_beside = road.has_beside("sidewalk", &["separate"]);
    let traffic = if has_pavement { 0.0 } else { road.traffic() };
    let is_exposed = traffic > 0.0 && !is_beside;
    let going =
        Going::at(if road.kind == "steps" { STAIRS_SPEED } else { WALKING_SPEED }, permission)
            .or_worse(road.is_rough() || road.kind == "steps" || is_beside, 1.25)
            .or_worse(road.kind == "cycleway" && !permission.is_granted(), 1.25)
            .or_worse(traffic >= 50.0 && road.is_main_road(), 1.25)
            .or_worse(traffic >= 50.0 && road.has_beside("sidewalk", &["no", "none"]), 2.0)
            .or_worse(tags.has("sac_scale") && !tags.is("sac_scale", &["hiking", "strolling"]), 2.0)
            .or_worse(road.is_long_tunnel() || ford(tags).is_some(), 2.0)
            .or_worse(is_exposed && traffic >= 70.0 && road.is_main_road() || is_alpine, DANGEROUS)
            .or_worse(is_exposed && road.is_long_tunnel() && traffic > 30.0, 3.0 * DANGEROUS)
            .or_worse(ford(tags) == Some(true), 8.0 * DANGEROUS);
    may.then_some(going)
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
