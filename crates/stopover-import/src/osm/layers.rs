//! Which elements are drawn under a route, and as what.

use stopover_geo::ground::Layer;

use super::tags::Tags;

/// [`Layer::Sea`] stands for a stretch of coast.
pub(super) fn of_way(tags: &Tags) -> Option<Layer> {
    // Of two that fit, the one that is painted later would hide the other.
    let layer = tags.0.iter().filter_map(|&(key, value)| of_tag(key, value)).max()?;
    let is_hidden = tags.has("tunnel")
        || tags.is("location", &["underground"])
        || layer == Layer::Building && tags.get("layer").is_some_and(|it| it.starts_with('-'));
    match layer {
        _ if tags.is("natural", &["coastline"]) => Some(Layer::Sea),
        _ if is_hidden => None,
        Layer::Railway if tags.has("service") => Some(Layer::Track),
        layer => Some(layer),
    }
}

pub(super) fn of_relation(tags: &Tags) -> Option<Layer> {
    let is_drawn = |layer: &Layer| layer.is_area() && *layer != Layer::Sea;
    of_way(tags).filter(is_drawn).filter(|_| tags.is("type", &["multipolygon"]))
}

fn of_tag(key: &str, value: &str) -> Option<Layer> {
    Some(match (key, value) {
        ("building", _) if value != "no" => Layer::Building,
        ("natural", "coastline") => Layer::Sea,
        ("natural", "water") | ("waterway", "riverbank" | "dock") => Layer::Water,
        ("landuse", "reservoir" | "basin") => Layer::Water,
        ("natural", "wood" | "scrub") | ("landuse", "forest") => Layer::Wood,
        ("leisure", "park" | "garden" | "common" | "pitch" | "golf_course" | "dog_park")
        | (
            "landuse",
            "grass" | "village_green" | "recreation_ground" | "cemetery" | "allotments",
        ) => Layer::Park,
        ("landuse", "residential" | "commercial" | "retail" | "industrial") => Layer::Town,
        ("waterway", "river" | "canal") => Layer::River,
        ("waterway", "stream") => Layer::Stream,
        ("railway", "rail" | "narrow_gauge" | "light_rail" | "subway" | "monorail") => {
            Layer::Railway
        }
        ("railway", "tram" | "funicular") => Layer::Track,
        _ => return None,
    })
}
