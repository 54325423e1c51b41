//! The towns that a map names before anything else.

use std::cmp::Reverse;

use stopover_geo::Point;
use stopover_search::{Index, Options};

/// The values of `place`, each with the most metres to a pixel at which it is named.
const RANKS: [(&str, f64); 7] = [
    ("city", f64::INFINITY),
    ("town", f64::INFINITY),
    ("village", 200.0),
    ("suburb", 40.0),
    ("hamlet", 20.0),
    ("quarter", 12.0),
    ("neighbourhood", 6.0),
];

/// A settlement, or a part of one.
#[doc(hidden)]
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Town {
    /// Its name.
    pub name: String,
    /// Its middle.
    pub point: Point,
    /// 0 for a city, 1 for a town, 2 for a village, and more for lesser ones.
    pub rank: usize,
}

impl Town {
    /// The most metres to a pixel at which a map names it.
    pub fn reach(&self) -> f64 {
        RANKS[self.rank].1
    }
}

/// The greatest first.
pub(crate) fn all(index: &Index) -> Vec<Town> {
    let mut towns = Vec::new();
    for (rank, (value, _)) in RANKS.into_iter().enumerate() {
        // Data with no such attribute refuses the query, and has no towns.
        let query = format!("place = {value}").parse().ok();
        let matcher = query.and_then(|query| index.prepare(&query, &Options::new()).ok());
        let hits = matcher.map(|matcher| matcher.all()).unwrap_or_default();
        let mut places: Vec<_> = hits.iter().map(|hit| index.places().get(hit.place)).collect();
        places.sort_by_cached_key(|place| {
            Reverse(place.attribute("population").and_then(|count| count.parse::<u64>().ok()))
        });
        towns.extend(places.into_iter().filter_map(|place| {
            Some(Town { name: place.name()?.to_owned(), point: place.point(), rank })
        }));
    }
    towns
}
