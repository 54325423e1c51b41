//! Trips in straight lines.

use stopover_geo::{Ellipse, PlaceId, Point, Space};
use stopover_route::{self as route, Straight};

use super::ground::{Ground, Hits, Region};
use crate::Leg;

pub(super) struct StraightGround<'a> {
    hits: Hits<'a>,
    space: Space,
    ends: [Point; 2],
}

impl<'a> StraightGround<'a> {
    pub(super) fn new(hits: Hits<'a>, ends: [Point; 2]) -> Self {
        Self { space: hits.places.space(), hits, ends }
    }

    /// Wider than the rounding that the solver forgives a route at its limit.
    fn ellipse(&self, horizon: f64) -> Ellipse {
        Ellipse::new(self.space, self.ends[0], self.ends[1], horizon * (1.0 + 1e-9))
    }
}

impl Ground for StraightGround<'_> {
    type Travel = Straight;

    fn scale(&self) -> f64 {
        1.0
    }

    fn direct(&self) -> Option<f64> {
        Some(self.space.distance(self.ends[0], self.ends[1]))
    }

    fn first_slack(&self) -> f64 {
        // Real places crowd together far more than their box suggests, so a guess on the Earth is
        // capped. An ellipse that reaches `h` to the side of a long way `l` has the slack 2h²/l.
        let cap = if self.space == Space::Sphere { 500.0 } else { f64::INFINITY };
        let (aside, direct) =
            ((2.0 * self.hits.spacing()).min(cap), self.space.distance(self.ends[0], self.ends[1]));
        (direct.hypot(2.0 * aside) - direct).max(1e-6 * direct).max(f64::MIN_POSITIVE)
    }

    fn is_all_within(&mut self, horizon: f64) -> bool {
        let places = self.hits.places;
        places.ranges(&self.ellipse(horizon)).iter().map(|range| range.len()).sum::<usize>()
            == places.len()
    }

    fn region(&mut self, horizon: f64) -> Result<Result<Region<Straight>, usize>, route::Error> {
        let (travel, ellipse) = (Straight::new(self.space), self.ellipse(horizon));
        let sets = self.hits.fetch(&ellipse, |hit, point| {
            (horizon.is_infinite() || ellipse.contains(point)).then_some((
                hit.place.get().into(),
                point,
                hit.score,
            ))
        });
        let sets = match sets {
            Ok(sets) => sets.into_iter().enumerate(),
            Err(query) => return Ok(Err(query)),
        };
        let sets = sets.map(|(query, set)| Ok(self.hits.weigh(query, travel.candidates(set)?)));
        let sets = sets.collect::<Result<_, route::Error>>()?;
        Ok(Ok(Region {
            travel,
            ends: [travel.site(self.ends[0])?, travel.site(self.ends[1])?],
            sets,
        }))
    }

    fn legs(&self, places: &[PlaceId]) -> Option<Vec<Leg>> {
        let stops = places.iter().map(|&place| self.hits.places.get(place).point());
        let points: Vec<Point> =
            [self.ends[0]].into_iter().chain(stops).chain([self.ends[1]]).collect();
        let leg = |ends: &[Point]| Leg {
            length: self.space.distance(ends[0], ends[1]),
            duration: None,
            geometry: ends.iter().map(|end| [end.x(), end.y()]).collect(),
        };
        Some(points.windows(2).map(leg).collect())
    }

    fn off_network(&self, _: PlaceId) -> Option<f64> {
        None
    }

    fn ends_off_network(&self) -> [Option<f64>; 2] {
        [None; 2]
    }
}
