//! Which elements someone might stop at or name.

use super::element::Kind;
use super::tags::Tags;

/// Prefixes for what is gone or yet to come. Such places are kept, for searches that ask for them.
const LIFECYCLES: [&str; 13] = [
    "disused",
    "abandoned",
    "closed",
    "was",
    "former",
    "demolished",
    "destroyed",
    "razed",
    "removed",
    "ruins",
    "construction",
    "proposed",
    "planned",
];

/// With these, a named way is an area or a structure, and not a stretch of something long.
const NAMED_WAYS: [&str; 8] =
    ["building", "landuse", "man_made", "military", "water", "indoor", "place", "sport"];

pub(super) fn is_place(tags: &Tags, kind: Kind) -> bool {
    let named = tags.has("name") || tags.has("addr:housename");
    let of_a_kind =
        || tags.0.iter().any(|&(key, value)| names_a_kind(without_lifecycle(key), value));
    let addressed = || tags.has("addr:housenumber") || tags.has("addr:housename");
    match kind {
        Kind::Node => named || addressed() || of_a_kind(),
        Kind::Way => {
            let landmark = NAMED_WAYS.iter().any(|key| tags.has(key))
                || tags.has("natural") && !tags.is("natural", &["coastline"]);
            named && landmark || addressed() || of_a_kind()
        }
        Kind::Relation => match tags.get("type") {
            Some("multipolygon" | "site") => {
                named && !tags.has("boundary") || addressed() || of_a_kind()
            }
            // A town has a node at its centre, which is a better place than its boundary's.
            Some("boundary") => !tags.has("place") && of_a_kind(),
            _ => false,
        },
    }
}

/// Whether a way is a line of houses. A building with a range of numbers has the tag too.
pub(super) fn is_interpolation(tags: &Tags) -> bool {
    tags.has("addr:interpolation") && !tags.has("addr:housenumber")
}

pub(super) fn is_street_relation(tags: &Tags) -> bool {
    tags.is("type", &["associatedStreet", "street"])
}

/// Whether a relation bounds a county, a neighbourhood, or anything between them.
pub(super) fn is_town(tags: &Tags) -> bool {
    let level = || tags.get("admin_level").and_then(|level| level.parse().ok());
    tags.is("boundary", &["administrative"])
        && tags.has("name")
        && level().is_some_and(|level| (6..=11_u8).contains(&level))
}

/// Whether it may be a sight, whose size is worth keeping as the attribute `way_area`.
pub(super) fn is_landmark(tags: &Tags) -> bool {
    let is_one = |&(key, value): &(&str, &str)| match key {
        "wikipedia" | "heritage" | "historic" => true,
        "tourism" => matches!(value, "attraction" | "museum" | "zoo" | "aquarium" | "theme_park"),
        _ => matches!((key, value), ("leisure", "park" | "garden") | ("place", "square")),
    };
    tags.0.iter().any(is_one) && tags.has("name") && !tags.has("way_area")
}

fn without_lifecycle(key: &str) -> &str {
    key.split_once(':')
        .filter(|(prefix, _)| LIFECYCLES.contains(prefix))
        .map_or(key, |(_, key)| key)
}

/// Whether a tag makes a place even of something with no name.
fn names_a_kind(key: &str, value: &str) -> bool {
    let among = |values: &str| values.split(' ').any(|listed| listed == value);
    match key {
        _ if value == "no" => false,
        "amenity" | "shop" | "tourism" | "leisure" | "office" | "craft" | "healthcare" | "club"
        | "historic" | "attraction" | "diplomatic" | "place" => true,
        // On a road or a gate, this key says whether emergency vehicles may pass.
        "emergency" => !among("yes designated official permissive private destination"),
        "public_transport" => among("station platform stop_position"),
        "highway" => {
            among("bus_stop platform rest_area services trailhead elevator emergency_access_point")
        }
        "railway" => {
            among("station halt stop tram_stop platform subway_entrance train_station_entrance")
        }
        "aeroway" => among("aerodrome terminal gate helipad heliport"),
        "aerialway" => value == "station",
        "natural" => {
            among("beach peak volcano saddle spring hot_spring geyser cave_entrance glacier")
        }
        "waterway" => among("waterfall fuel boatyard water_point sanitary_dump_station"),
        "man_made" => among(
            "lighthouse tower water_tower windmill watermill observatory water_tap water_well",
        ),
        "landuse" => among("cemetery forest allotments recreation_ground village_green"),
        "boundary" => among("national_park protected_area"),
        "building" => among("church chapel cathedral mosque synagogue temple train_station"),
        _ => false,
    }
}
