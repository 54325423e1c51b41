//! The places that could serve a trip's stops.

use stopover_geo::{Ellipse, PlaceId, Places, Point};
use stopover_route::Candidates;
use stopover_search::Matcher;

use crate::Control;

/// Somewhere that a route can stop. Equal targets are one place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Target(PlaceId);

impl Target {
    /// Its id as the solver's candidate.
    pub(super) fn id(self) -> u64 {
        self.0.get().into()
    }

    /// The target with this [`id`](Self::id).
    pub(super) fn with_id(id: u64) -> Option<Self> {
        Some(Self(PlaceId::new(id.try_into().ok()?)))
    }

    pub(super) fn place(self) -> PlaceId {
        self.0
    }
}

/// A target that suits a stop.
#[derive(Clone, Copy, Debug)]
pub(super) struct Hit {
    pub(super) target: Target,
    pub(super) point: Point,
    pub(super) score: f64,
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
        mut keep: impl FnMut(Hit) -> Option<T>,
    ) -> Result<Vec<Vec<T>>, usize> {
        let ranges = self.places.ranges(ellipse);
        let mut sets = Vec::new();
        for query in (self.rarest..self.matchers.len()).chain(0..self.rarest) {
            let matcher = &self.matchers[query];
            let hits = if self.everything { matcher.all() } else { matcher.fetch(&ranges) };
            let set: Vec<T> = hits
                .into_iter()
                .filter_map(|hit| {
                    let target = Target(hit.place);
                    keep(Hit { target, point: self.point(target), score: hit.score })
                })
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

    pub(super) fn point(&self, target: Target) -> Point {
        self.places.get(target.0).point()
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
