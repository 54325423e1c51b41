//! The places that could serve a trip's stops.

use std::cell::{Cell, OnceCell};
use std::ops::Range;

use stopover_geo::{PlaceId, Places, Point};
use stopover_route::{Candidates, Fetched, Scope, Travel};

use crate::trip::{Supply, Trip};
use crate::{Algorithm, Control};

/// Fewer candidates are fetched in so little time that it is never cut short.
const MANY: usize = 10_000;

/// Somewhere that a route can stop. Equal targets are one place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Target {
    Place(PlaceId),
    /// The house that a place marks, which is not that place.
    Address(PlaceId),
    /// The typed point of the wish at this position.
    Point(u32),
}

impl Target {
    /// Its id as the solver's candidate.
    pub(super) fn id(self) -> u64 {
        let (sort, number) = match self {
            Self::Place(place) => (0, place.get()),
            Self::Address(place) => (1, place.get()),
            Self::Point(wish) => (2, wish),
        };
        sort << 32 | u64::from(number)
    }

    /// The target with this [`id`](Self::id).
    pub(super) fn with_id(id: u64) -> Self {
        match (id >> 32, id as u32) {
            (0, place) => Self::Place(PlaceId::new(place)),
            (1, place) => Self::Address(PlaceId::new(place)),
            (_, wish) => Self::Point(wish),
        }
    }

    /// The place that has its doors.
    pub(super) fn place(self) -> Option<PlaceId> {
        if let Self::Place(place) | Self::Address(place) = self { Some(place) } else { None }
    }

    /// The place whose opening hours it keeps.
    pub(super) fn keeper(self) -> Option<PlaceId> {
        if let Self::Place(place) = self { Some(place) } else { None }
    }
}

/// A target that suits a stop.
#[derive(Clone, Copy, Debug)]
pub(super) struct Hit {
    pub(super) target: Target,
    pub(super) score: f64,
}

/// Fetches the queries' hits, region by region.
pub(super) struct Hits<'a> {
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

    /// What `keep` adds to a list for each query's hits among the places in `ranges`. It stops when
    /// `scope` says so, or at a query for which it keeps none, unless no stop needs that.
    pub(super) fn fetch<T, C: Travel>(
        &self,
        ranges: &[Range<u32>],
        scope: &Scope,
        mut keep: impl FnMut(Hit, &mut Vec<T>),
    ) -> Result<Vec<Vec<T>>, Fetched<C>> {
        let (mut fetched, certain) = (0, |target| Hit { target, score: 1.0 });
        let (mut sets, rarest) = (Vec::new(), self.rarest.get());
        for query in (rarest..self.trip.wishes.len()).chain(0..rarest) {
            let mut set = Vec::new();
            match &self.trip.wishes[query].source {
                Supply::Places(matcher) => {
                    let hits = if self.everything { matcher.all() } else { matcher.fetch(ranges) };
                    set.reserve(hits.len());
                    for hit in hits {
                        keep(Hit { target: Target::Place(hit.place), score: hit.score }, &mut set);
                    }
                }
                Supply::Address(house) => keep(certain(Target::Address(*house)), &mut set),
                Supply::Point(_) => keep(certain(Target::Point(query as u32)), &mut set),
            }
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
        (is_scarce || wishes[query].source.is_certain()).then_some(())?;
        let all = || match &self.trip.wishes[query].source {
            Supply::Places(matcher) => (matcher.count() <= few)
                .then(|| matcher.all().iter().map(|hit| Target::Place(hit.place)).collect()),
            Supply::Address(house) => Some(vec![Target::Address(*house)]),
            Supply::Point(_) => Some(vec![Target::Point(query as u32)]),
        };
        self.few[query].get_or_init(all).as_deref()
    }

    pub(super) fn point(&self, target: Target) -> Point {
        match target {
            Target::Place(place) | Target::Address(place) => self.places.get(place).point(),
            Target::Point(wish) => self.typed_point(wish as usize).expect("it came from there"),
        }
    }

    fn typed_point(&self, wish: usize) -> Option<Point> {
        if let Supply::Point(at) = self.trip.wishes[wish].source { Some(at.point()) } else { None }
    }

    /// The stops' typed points, which may lie beyond all places.
    pub(super) fn typed_points(&self) -> impl Iterator<Item = Point> {
        (0..self.trip.wishes.len()).filter_map(|wish| self.typed_point(wish))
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
