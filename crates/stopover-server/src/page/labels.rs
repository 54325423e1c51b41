//! The towns and the places that a map of an area may name.

use std::borrow::Cow;
use std::cmp::Reverse;

use stopover::{Engine, Point, Space};
use stopover_geo::{Ellipse, PlaceId};

use super::area::Area;
use crate::app::towns;

const MAX_TOWNS: usize = 200;
const FEW_TOWNS: usize = 12;
const MAX_PLACES_READ: usize = 10_000;
/// Beside streets, and without them, where dots are all that gives the map a shape.
const MAX_PLACES_SENT: [usize; 2] = [600, 2000];

/// The most metres to a pixel at which a map with streets names single places.
const PLACES_UP_TO: f64 = 5.0;

/// Longer names would cover the map, and unbound the answer's size.
const MAX_NAME_BYTES: usize = 200;

/// A cell, a name and a rank.
pub(super) type Town<'a> = ([i64; 2], &'a str, usize);

/// A cell, a name, a kind and an id.
pub(super) type Place<'a> = ([i64; 2], Option<&'a str>, Option<Cow<'a, str>>, &'a str);

/// The greatest first. Lesser ones are named beyond their reach where there are few others.
pub(super) fn towns(all: &[towns::Town], space: Space, area: Area) -> Vec<Town<'_>> {
    let named = all.iter().filter(|town| town.name.len() <= MAX_NAME_BYTES);
    let found = named.filter_map(|town| Some((area.find(space, town.point)?, town)));
    let shown = found
        .enumerate()
        .filter(|(at, (_, town))| *at < FEW_TOWNS || area.resolution(space) <= town.reach);
    shown.map(|(_, (cell, town))| (cell, &*town.name, town.rank)).take(MAX_TOWNS).collect()
}

/// The name of the town that is nearest to the middle of the area.
pub(super) fn nearest(all: &[towns::Town], space: Space, area: Area) -> Option<&str> {
    let named = all.iter().filter(|town| town.name.len() <= MAX_NAME_BYTES);
    let distances = named.map(|town| (space.distance(area.bounds().centre(), town.point), town));
    distances.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, town)| &*town.name)
}

/// The best described first.
pub(super) fn places(engine: &Engine, area: Area) -> Vec<Place<'_>> {
    let (places, space, is_bare) = (engine.places(), engine.space(), engine.streets().is_none());
    if !is_bare && area.resolution(space) > PLACES_UP_TO {
        return Vec::new();
    }
    let (low, centre, high) = (area.bounds().min(), area.bounds().centre(), area.bounds().max());
    let reach = |y| space.distance(centre, Point::new(high.x(), y));
    let is_vast = space == Space::Sphere && high.x() - low.x() > 180.0;
    let radius = if is_vast { f64::INFINITY } else { reach(low.y()).max(reach(high.y())) };
    let ranges = places.ranges(&Ellipse::new(space, centre, centre, 2.0 * radius));

    // Multiples of a power of two, so that the sample stays put while the map moves.
    let count: usize = ranges.iter().map(ExactSizeIterator::len).sum();
    let stride = count.div_ceil(MAX_PLACES_READ).next_power_of_two();
    let ids = ranges.iter().flat_map(|range| {
        ((range.start as usize).next_multiple_of(stride)..range.end as usize).step_by(stride)
    });
    // Beside streets, the unnamed would be clutter. Streets and towns are named already.
    let is_worth_naming = |place: stopover_geo::Place<'_>| {
        place.name().is_some()
            && ["highway", "place"].iter().all(|key| place.attribute(key).is_none())
    };
    let mut found: Vec<_> = (ids.map(|id| places.get(PlaceId::new(id as u32))))
        .filter_map(|place| Some((area.find(space, place.point())?, place)))
        .filter(|&(_, place)| is_bare || is_worth_naming(place))
        .collect();
    // Ties are shuffled, or else the places that are kept would all lie in one corner.
    found.sort_by_cached_key(|(_, place)| {
        (Reverse(place.attributes().count()), place.place_id().index().reverse_bits())
    });
    found.truncate(MAX_PLACES_SENT[usize::from(is_bare)]);
    let describe = |(cell, place): ([i64; 2], stopover_geo::Place<'_>)| {
        let (id, place) = (place.place_id(), places.get(place.place_id()));
        let name = place.name().filter(|name| name.len() <= MAX_NAME_BYTES);
        let kind = engine.search_index().kind(id).filter(|kind| kind.len() <= MAX_NAME_BYTES);
        (cell, name, kind, place.id())
    };
    found.into_iter().map(describe).collect()
}
