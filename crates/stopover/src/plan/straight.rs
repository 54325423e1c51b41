//! Trips in straight lines.

use std::ops::Range;

use stopover_geo::{Ellipse, Point, Space};
use stopover_route::{self as route, Fetched, Measure, Region, Regions, Scope, Straight};

use super::hits::Hits;
use super::itinerary::Itinerary;
use super::oracle::{Oracle, Traced};
use crate::trip::Trip;
use crate::{Leg, Minimize};

/// Real places crowd together far more than their box suggests, so on the Earth a first region
/// reaches at most this many metres to the side.
const FIRST_REACH: f64 = 500.0;

pub(super) struct StraightOracle<'a> {
    hits: Hits<'a>,
    space: Space,
    ends: [Point; 2],
    trip: &'a Trip<'a>,
    /// The solver asks twice about each horizon, so the last is kept.
    last: Option<Area>,
}

/// What lies within a horizon.
struct Area {
    horizon: f64,
    ellipse: Ellipse,
    ranges: Vec<Range<u32>>,
}

impl<'a> StraightOracle<'a> {
    pub(super) fn new(hits: Hits<'a>, trip: &'a Trip<'a>) -> Self {
        Self { space: hits.places.space(), hits, ends: trip.points(), trip, last: None }
    }

    /// Takes the last area if it is that of this horizon.
    fn take_area(&mut self, horizon: f64) -> Area {
        self.last.take().filter(|last| last.horizon == horizon).unwrap_or_else(|| {
            // What a trip with an open end can reach, a round trip of twice its length can.
            let ways = if self.trip.open_end { 2.0 } else { 1.0 };
            let ellipse = Ellipse::new(self.space, self.ends[0], self.ends[1], ways * horizon);
            Area { horizon, ellipse, ranges: self.hits.places.ranges(&ellipse) }
        })
    }
}

impl Regions for StraightOracle<'_> {
    type Travel = Straight;

    fn direct(&self) -> Option<f64> {
        Some(self.space.distance(self.ends[0], self.ends[1]))
    }

    fn first_slack(&self) -> f64 {
        let cap = if self.space == Space::Sphere { FIRST_REACH } else { f64::INFINITY };
        let direct = self.space.distance(self.ends[0], self.ends[1]);
        Ellipse::slack_to_reach(direct, (2.0 * self.hits.spacing()).min(cap))
    }

    fn is_all_within(&mut self, horizon: f64) -> bool {
        let area = self.take_area(horizon);
        let Area { ellipse, ranges, .. } = self.last.insert(area);
        ranges.iter().map(|range| range.len()).sum::<usize>() == self.hits.places.len()
            && self.trip.typed_points.iter().all(|&point| ellipse.contains(point))
    }

    fn region(&mut self, scope: &Scope) -> Result<Fetched<Straight>, route::Error> {
        let horizon = scope.horizon();
        let (travel, area) = (Straight::new(self.space), self.take_area(horizon));
        let Area { ellipse, ranges, .. } = self.last.insert(area);
        let sets = self.hits.fetch(ranges, scope, |hit, kept| {
            let point = self.hits.point(hit.target);
            if horizon.is_infinite() || ellipse.contains(point) {
                kept.push((hit.target.id(), point, hit.score));
            }
        });
        let sets = match sets {
            Ok(sets) => sets.into_iter().enumerate(),
            Err(lack) => return Ok(lack),
        };
        let sets = sets.map(|(query, set)| Ok(self.hits.weigh(query, travel.candidates(set)?)));
        let sets = sets.collect::<Result<_, route::Error>>()?;
        let ends = [travel.site(self.ends[0])?, travel.site(self.ends[1])?];
        Ok(Region::new(travel, ends, sets).into())
    }

    fn is_whole(&self, set: usize, candidates: usize) -> bool {
        self.hits.all_if_few(set, candidates).is_some_and(|all| all.len() == candidates)
    }

    fn dearest(&self, _: Measure, amount: f64) -> f64 {
        amount
    }
}

impl Oracle for StraightOracle<'_> {
    /// Costs are lengths, and at one speed those are as good as times.
    fn scale(&self, measure: Minimize) -> f64 {
        self.trip.speed.filter(|_| measure != Minimize::Distance).unwrap_or(1.0)
    }

    fn trace(&mut self, itinerary: &Itinerary, _: bool) -> Option<Traced> {
        let stops = itinerary.calls.iter().map(|call| self.hits.point(call.hit.target));
        let points: Vec<Point> = [self.ends[0]]
            .into_iter()
            .chain(stops)
            .chain((!self.trip.open_end).then_some(self.ends[1]))
            .collect();
        let leg = |ends: &[Point]| {
            let length = self.space.distance(ends[0], ends[1]);
            let geometry = ends.iter().map(|&end| end.into()).collect();
            Leg {
                by: None,
                length,
                duration: self.trip.speed.map(|speed| length / speed),
                ascent: None,
                descent: None,
                geometry,
                polyline: None,
                heights: None,
                steps: None,
            }
        };
        let legs: Vec<_> = points.windows(2).map(leg).collect();
        let seconds = legs.iter().filter_map(|leg| leg.duration).fold(0.0, |sum, leg| sum + leg);
        let duration = self.trip.speed.map(|_| seconds);
        Some(Traced {
            legs,
            snaps: Vec::new(),
            passings: Vec::new(),
            duration,
            effort: duration,
            notes: Vec::new(),
        })
    }
}
