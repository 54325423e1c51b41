//! Trips along streets.

use std::sync::OnceLock;

use stopover_geo::{Ellipse, PlaceId, Point};
use stopover_roads::{Corridor, Network, Snap, Table, Weight};
use stopover_route::{self as route, Candidate, Candidates, Travel};

use super::ground::{Ground, Hits, Region};
use crate::output::Units;
use crate::request::Checked;
use crate::{Engine, Error, ErrorCode, Leg, Minimize};

/// Places whose snaps are allocated together.
const PAGE: usize = 256;

type Page = Box<[OnceLock<Option<Snap>>]>;

/// A network, and where the places that were candidates so far join it.
#[derive(Debug)]
pub(crate) struct Joined {
    pub(crate) network: Network,
    snaps: Vec<OnceLock<Page>>,
}

impl Joined {
    pub(crate) fn new(network: Network, places: usize) -> Self {
        Self { network, snaps: vec![OnceLock::new(); places.div_ceil(PAGE)] }
    }

    fn snap(&self, place: PlaceId, point: Point, start: &Snap) -> Option<Snap> {
        let page =
            self.snaps[place.index() / PAGE].get_or_init(|| vec![OnceLock::new(); PAGE].into());
        let usual = (*page[place.index() % PAGE].get_or_init(|| self.network.snap(point)))?;
        if usual.shares_part(start) { Some(usual) } else { self.network.snap_for(point, start) }
    }
}

/// A corridor's table as the solver's costs.
pub(super) struct StreetCosts(Table);

impl Travel for StreetCosts {
    type Site = usize;

    #[inline]
    fn cost(&self, from: usize, to: usize) -> f64 {
        self.0.cost(from, to)
    }

    #[inline]
    fn bound(&self, from: usize, to: usize) -> f64 {
        self.0.bound(from, to)
    }

    #[inline]
    fn bound_into(&self, from: usize, to: usize) -> f64 {
        self.0.bound_into(from, to)
    }
}

pub(super) struct StreetGround<'a> {
    joined: &'a Joined,
    hits: Hits<'a>,
    weight: Weight,
    ends: [Snap; 2],
    corridor: Corridor,
}

impl<'a> StreetGround<'a> {
    pub(super) fn new(
        engine: &Engine,
        joined: &'a Joined,
        hits: Hits<'a>,
        points: [Point; 2],
        checked: &Checked<'_>,
    ) -> Result<Self, Error> {
        let network = &joined.network;
        let refuse = |field: &str, point: Point| {
            let (at, hint) = (engine.coordinates(point), engine.swap_hint(point));
            let hint =
                if hint.is_empty() { "; choose a nearer point, or go straight" } else { &hint };
            let far = Units::of(engine.space()).length(network.max_snap_distance());
            let message =
                format!("{at} is more than {far} from any street to go by {}{hint}", checked.by);
            Error::new(ErrorCode::OffNetwork, message).in_field(field)
        };
        // Two ends in one car park can route within it, but their stops need the streets outside.
        let (start, end) = match points.map(|point| network.snap(point)) {
            [Some(start), Some(end)] if !checked.stops.is_empty() && start.shares_part(&end) => {
                (Some(start), Some(end))
            }
            _ => network.snap_trip(points[0], points[1]),
        };
        let ends = [
            start.ok_or_else(|| refuse("from", points[0]))?,
            end.ok_or_else(|| refuse("to", points[1]))?,
        ];
        let weight =
            if checked.minimize == Minimize::Time { Weight::Time } else { Weight::Distance };
        Ok(Self {
            joined,
            hits,
            weight,
            ends,
            corridor: network.corridor(&ends[0], &ends[1], weight, 0.0),
        })
    }

    fn widen(&mut self, horizon: f64) {
        // Costs are whole numbers, and a limit may be a hair below the one that it stands for.
        self.corridor.widen(horizon + 1.0);
    }

    fn snap(&self, place: PlaceId) -> Option<Snap> {
        self.joined.snap(place, self.hits.places.get(place).point(), &self.ends[0])
    }
}

impl Ground for StreetGround<'_> {
    type Travel = StreetCosts;

    fn scale(&self) -> f64 {
        self.joined.network.scale(self.weight)
    }

    fn direct(&self) -> Option<f64> {
        self.corridor.direct()
    }

    fn is_start_cut_off(&self) -> bool {
        let [start, end] = self.ends.map(|end| self.joined.network.part_length(&end));
        start < end
    }

    fn first_slack(&self) -> f64 {
        let network = &self.joined.network;
        let cost_of_distance = 1e9 / network.reach(self.weight, 1e9);
        (self.hits.spacing().min(network.max_snap_distance()) * cost_of_distance).max(1.0)
    }

    fn is_all_within(&mut self, horizon: f64) -> bool {
        self.widen(horizon);
        self.corridor.is_complete()
    }

    fn region(&mut self, horizon: f64) -> Result<Result<Region<StreetCosts>, usize>, route::Error> {
        self.widen(horizon);
        let (joined, corridor, start) = (self.joined, &self.corridor, &self.ends[0]);
        let network = &joined.network;
        let length = network.reach(self.weight, horizon + 4.0) + 2.02 * network.max_snap_distance();
        let ellipse = Ellipse::new(network.space(), start.point(), self.ends[1].point(), length);
        let hits = self.hits.fetch(&ellipse, |hit, point| {
            let snap =
                joined.snap(hit.place, point, start).filter(|snap| corridor.contains(snap))?;
            Some((hit, snap))
        });
        let hits = match hits {
            Ok(hits) => hits,
            Err(query) => return Ok(Err(query)),
        };

        // The table's sites 0 and 1 are the ends.
        let mut sites = 2..;
        let sets = hits.iter().enumerate().map(|(query, set)| {
            let candidates = set
                .iter()
                .zip(&mut sites)
                .map(|((hit, _), site)| Candidate::new(hit.place.get().into(), site, hit.score));
            Ok(self.hits.weigh(query, Candidates::new(candidates)?))
        });
        let sets = sets.collect::<Result<_, route::Error>>()?;
        let snaps: Vec<Snap> = hits.iter().flatten().map(|&(_, snap)| snap).collect();
        Ok(Ok(Region { travel: StreetCosts(corridor.table(&snaps)), ends: [0, 1], sets }))
    }

    fn legs(&self, places: &[PlaceId]) -> Option<Vec<Leg>> {
        let stops = places.iter().map(|&place| self.snap(place));
        let snaps: Vec<Snap> = [Some(self.ends[0])]
            .into_iter()
            .chain(stops)
            .chain([Some(self.ends[1])])
            .collect::<Option<_>>()?;
        let leg = |ends: &[Snap]| {
            let path = self.joined.network.path(&ends[0], &ends[1], self.weight)?;
            let mut geometry: Vec<_> =
                path.points().iter().map(|point| [point.x(), point.y()]).collect();
            if let [only] = geometry[..] {
                geometry.push(only);
            }
            Some(Leg { length: path.length(), duration: Some(path.duration()), geometry })
        };
        snaps.windows(2).map(leg).collect()
    }

    fn off_network(&self, place: PlaceId) -> Option<f64> {
        self.snap(place).map(|snap| snap.offset())
    }

    fn ends_off_network(&self) -> [Option<f64>; 2] {
        self.ends.map(|end| Some(end.offset()))
    }
}
