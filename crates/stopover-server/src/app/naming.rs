//! How a request names a place or a point.

use stopover::{Engine, Point, Space};
use stopover_geo::Place;

/// The place's id, or its coordinates if merged files gave that id to others too.
pub(crate) fn at(engine: &Engine, place: Place<'_>) -> String {
    match engine.search_index().with_id(place.id())[..] {
        [_] => place.id().to_owned(),
        _ => point(engine.space(), place.point()),
    }
}

pub(crate) fn point(space: Space, point: Point) -> String {
    match space {
        Space::Sphere => format!("{:.6},{:.6}", point.lat(), point.lon()),
        Space::Plane => format!("{},{}", point.x(), point.y()),
    }
}

/// The town of a place's address.
pub(crate) fn town(place: Place<'_>) -> Option<&str> {
    place.attribute("addr:city").or_else(|| place.attribute("city"))
}
