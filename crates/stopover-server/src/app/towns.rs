//! The names by which one can tell where one is on a map.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use stopover::{Engine, Point};
use stopover_geo::PlaceId;

use super::naming;

/// The rank of a village, which is the least that stands for a whole area.
const VILLAGE: usize = 2;

const MAX_PLACES_READ: usize = 20_000;

/// A town that fewer than one in so many places name, against the commonest, may be a slip.
const RARE: usize = 20;

pub(crate) struct Town {
    pub(crate) name: String,
    pub(crate) point: Point,
    pub(crate) rank: usize,
    /// The most metres to a pixel at which it is named among greater ones.
    pub(crate) reach: f64,
}

/// The greatest first. If the data maps no whole town, those of its addresses stand in.
pub(crate) fn all(engine: &Engine) -> Vec<Town> {
    let mapped = engine.towns().iter().map(|town| Town {
        name: town.name.clone(),
        point: town.point,
        rank: town.rank,
        reach: town.reach(),
    });
    let has_whole = engine.towns().first().is_some_and(|town| town.rank <= VILLAGE);
    let stated = if has_whole { Vec::new() } else { stated(engine) };
    stated.into_iter().chain(mapped).collect()
}

fn stated(engine: &Engine) -> Vec<Town> {
    let (places, mut groups) = (engine.places(), BTreeMap::<_, Vec<_>>::new());
    for at in (0..places.len()).step_by(places.len() / MAX_PLACES_READ + 1) {
        let place = places.get(PlaceId::new(at as u32));
        if let Some(name) = naming::town(place) {
            groups.entry(name).or_default().push(place.point());
        }
    }
    let mut groups = Vec::from_iter(groups);
    groups.sort_by_key(|(_, points)| Reverse(points.len()));
    let least = groups.first().map_or(0, |(_, points)| points.len() / RARE);
    let common = groups.into_iter().filter(|(_, points)| points.len() > least);
    // Places lie in the order of a curve that fills the map, so the middle one is among the others.
    let town = |(name, points): (&str, Vec<Point>)| Town {
        name: name.to_owned(),
        point: points[points.len() / 2],
        rank: VILLAGE,
        reach: f64::INFINITY,
    };
    common.map(town).collect()
}
