//! The places that could serve a trip's stops.

use std::cell::{Cell, OnceCell};
use std::ops::Range;

use stopover_geo::{Places, Point};
use stopover_route::{Candidates, Fetched, Scope, Travel};

use crate::trip::{Hit, Supply, Target, Trip};
use crate::{Algorithm, Control};

/// Fewer candidates are fetched in so little time that it is never cut short.
const MANY: usize = 10_000;

/// Fetches the queries' hits, region by region.
pub(crate) struct Hits<'a> {
    pub(super) places: &'a Places,
    /// Each query's hits in the whole data, if the algorithm orders the stops by them.
    counts: Option<Vec<usize>>,
    everything: bool,
    trip: &'a Trip<'a>,
    /// All of a query's hits, if they are few.
    few: Vec<OnceCell<Option<Vec<Target>>>>,
    /// The query that last came up empty. It is tried first, so that widening in search of a rare
    /// stop does not fetch the common ones again and again.
    rarest: Cell<usize>,
}

impl<'a> Hits<'a> {
    pub(super) fn new(places: &'a Places, trip: &'a Trip<'a>, control: &Control) -> Self {
        let few = vec![OnceCell::new(); trip.wishes.len()];
        let counts = (trip.algorithm != Algorithm::Exact)
            .then(|| trip.wishes.iter().map(|wish| wish.source.count()).collect());
        Self { places, counts, everything: control.everything, trip, few, rarest: Cell::new(0) }
    }

    /// A query's hits among the places in `ranges`, and perhaps others.
    #[inline]
    pub(super) fn of(
        &self,
        query: usize,
        ranges: &[Range<u32>],
    ) -> impl Iterator<Item = Hit> + use<'a> {
        let (found, listed) = match &self.trip.wishes[query].source {
            Supply::Places(matcher) if self.everything => (matcher.all(), &[][..]),
            Supply::Places(matcher) => (matcher.fetch(ranges), &[][..]),
            Supply::Listed(list) => (Vec::new(), &list.items[..]),
        };
        let found =
            found.into_iter().map(|hit| Hit { target: Target::Place(hit.place), score: hit.score });
        found.chain(listed.iter().map(|item| item.hit))
    }

    /// What `keep` adds to a list for the hits of each stop's query among the places in `ranges`. It stops when
    /// `scope` says so, or at a query for which it keeps none, unless no stop needs that.
    pub(super) fn fetch<T, C: Travel>(
        &self,
        ranges: &[Range<u32>],
        scope: &Scope,
        mut keep: impl FnMut(Hit, &mut Vec<T>),
    ) -> Result<Vec<Vec<T>>, Fetched<C>> {
        let (mut fetched, wishes) =
            (0, self.trip.park.as_ref().map_or(self.trip.wishes.len(), |park| park.wish));
        let (mut sets, rarest) = (Vec::new(), self.rarest.get());
        for query in (rarest..wishes).chain(0..rarest) {
            let mut set = Vec::new();
            let hits = self.of(query, ranges);
            set.reserve(hits.size_hint().0);
            hits.for_each(|hit| keep(hit, &mut set));
            if set.is_empty() && self.trip.needs(query) {
                self.rarest.set(query);
                return Err(Fetched::Lacking(query));
            }
            fetched += set.len();
            if fetched > MANY && scope.is_too_late() {
                return Err(Fetched::Abandoned);
            }
            sets.push(set);
        }
        sets.rotate_right(rarest);
        Ok(sets)
    }

    /// All that a query has in the whole data, where a region has only so many `candidates` and
    /// the trip could run out of them. That spares it a search of the whole map for more.
    pub(super) fn all_if_few(&self, query: usize, candidates: usize) -> Option<&[Target]> {
        let Trip { choices, stops, wishes, .. } = self.trip;
        let few = choices.saturating_add(stops.len());
        let is_scarce = candidates == 0 || *choices > 0 && candidates <= few.saturating_mul(2);
        let source = &wishes[query].source;
        (is_scarce || source.is_certain() || matches!(source, Supply::Listed(_))).then_some(())?;
        let all = || match source {
            Supply::Places(matcher) => (matcher.count() <= few)
                .then(|| matcher.all().iter().map(|hit| Target::Place(hit.place)).collect()),
            Supply::Listed(list) => Some(list.items.iter().map(|item| item.hit.target).collect()),
        };
        self.few[query].get_or_init(all).as_deref()
    }

    pub(super) fn point(&self, target: Target) -> Point {
        match target {
            Target::Place(place) | Target::Address(place) => self.places.get(place).point(),
            Target::Point(point) => self.trip.typed_points[point as usize],
        }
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
        diagonal * (self.trip.wishes.len() as f64 / self.places.len().max(1) as f64).sqrt()
    }
}
