//! What the planner needs from straight lines and from streets alike.

use stopover_geo::{Ellipse, PlaceId, Places, Point};
use stopover_route::{self as route, Candidates, Travel};
use stopover_search::{Hit, Matcher};

use crate::{Control, Leg};

/// What a trip travels over.
pub(super) trait Ground {
    type Travel: Travel;

    /// The cost of a metre, a unit of the data or a second.
    fn scale(&self) -> f64;

    /// No route costs less. `None` if the end cannot be reached.
    fn direct(&self) -> Option<f64>;

    /// If the end cannot be reached, whether it is the start that is cut off.
    fn is_start_cut_off(&self) -> bool {
        false
    }

    /// A first guess at how much more than that a route through the stops costs. It is above 0.
    fn first_slack(&self) -> f64;

    /// Whether the candidates within `horizon` may as well be all that there are.
    fn is_all_within(&mut self, horizon: f64) -> bool;

    /// Every candidate that a route of at most `horizon` could visit, with costs that are exact for
    /// such routes. If some query has none, its position comes back instead.
    fn region(&mut self, horizon: f64)
    -> Result<Result<Region<Self::Travel>, usize>, route::Error>;

    /// The legs of the route through `places`.
    fn legs(&self, places: &[PlaceId]) -> Option<Vec<Leg>>;

    /// How far a place lies from the streets.
    fn off_network(&self, place: PlaceId) -> Option<f64>;

    /// How far the start and the end lie from the streets.
    fn ends_off_network(&self) -> [Option<f64>; 2];
}

/// A part of the data, in the solver's terms. A candidate's id is its [`PlaceId`].
pub(super) struct Region<T: Travel> {
    pub(super) travel: T,
    pub(super) ends: [T::Site; 2],
    /// The candidates for each different query.
    pub(super) sets: Vec<Candidates<T::Site>>,
}

/// Fetches the queries' hits, region by region.
pub(super) struct Hits<'a> {
    pub(super) places: &'a Places,
    matchers: &'a [Matcher<'a>],
    /// Each query's hits in the whole data, if the algorithm orders the stops by them.
    counts: Option<Vec<usize>>,
    everything: bool,
    /// The query that last came up empty. It is tried first, so that widening in search of a rare
    /// stop does not fetch the common ones again and again.
    rarest: usize,
}

impl<'a> Hits<'a> {
    pub(super) fn new(
        places: &'a Places,
        matchers: &'a [Matcher<'a>],
        count: bool,
        control: &Control,
    ) -> Self {
        let counts = count.then(|| matchers.iter().map(Matcher::count).collect());
        Self { places, matchers, counts, everything: control.everything, rarest: 0 }
    }

    /// What `keep` makes of each query's hits in and around `ellipse`, or the query for which it
    /// keeps none.
    pub(super) fn fetch<T>(
        &mut self,
        ellipse: &Ellipse,
        mut keep: impl FnMut(Hit, Point) -> Option<T>,
    ) -> Result<Vec<Vec<T>>, usize> {
        let ranges = self.places.ranges(ellipse);
        let mut sets = Vec::new();
        for query in (self.rarest..self.matchers.len()).chain(0..self.rarest) {
            let matcher = &self.matchers[query];
            let hits = if self.everything { matcher.all() } else { matcher.fetch(&ranges) };
            let set: Vec<T> = hits
                .into_iter()
                .filter_map(|hit| keep(hit, self.places.get(hit.place).point()))
                .collect();
            if set.is_empty() {
                self.rarest = query;
                return Err(query);
            }
            sets.push(set);
        }
        sets.rotate_right(self.rarest);
        Ok(sets)
    }

    /// Tells the solver how common `query` is in the whole data.
    pub(super) fn weigh<S: Copy>(&self, query: usize, set: Candidates<S>) -> Candidates<S> {
        match &self.counts {
            Some(counts) => set.with_frequency(counts[query]),
            None => set,
        }
    }

    /// The distance within which each query has a hit or two, were the places spread evenly.
    pub(super) fn spacing(&self) -> f64 {
        let diagonal = self
            .places
            .bounds()
            .map_or(0.0, |bounds| self.places.space().distance(bounds.min(), bounds.max()));
        diagonal * (self.matchers.len() as f64 / self.places.len().max(1) as f64).sqrt()
    }
}
