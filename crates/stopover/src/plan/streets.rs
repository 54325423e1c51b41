//! Trips along streets.

use stopover_geo::Point;
use stopover_roads::{Corridor, Snap, StreetStops, Table, Weight};
use stopover_route::{self as route, Region, Regions, proof};

use super::hits::{Hits, Target};
use super::oracle::Oracle;
use crate::data::Data;
use crate::joined::Joined;
use crate::locate::{coordinates, swap_hint};
use crate::trip::Trip;
use crate::units::Units;
use crate::{Error, ErrorCode, Leg, Minimize};

pub(super) struct StreetOracle<'a> {
    joined: &'a Joined,
    hits: Hits<'a>,
    weight: Weight,
    ends: [Snap; 2],
    corridor: Corridor,
    /// The nodes settled in tracing legs.
    traced: u64,
}

impl<'a> StreetOracle<'a> {
    pub(super) fn new(
        data: &Data,
        joined: &'a Joined,
        hits: Hits<'a>,
        trip: &Trip,
    ) -> Result<Self, Error> {
        let (network, points) = (&joined.network, trip.points());
        let refuse = |field: &str, point: Point| {
            let (at, hint) = (coordinates(data, point), swap_hint(data, point));
            let hint =
                if hint.is_empty() { "; choose a nearer point, or go straight" } else { &hint };
            let far = Units::of(data.space()).length(network.max_snap_distance());
            let message =
                format!("{at} is more than {far} from any street to go by {}{hint}", trip.by);
            Error::new(ErrorCode::OffNetwork, message).in_field(field)
        };
        // Two ends in one car park can route within it, but their stops need the streets outside.
        let (start, end) = match points.map(|point| network.snap(point)) {
            [Some(start), Some(end)] if !trip.stops.is_empty() && start.shares_part(&end) => {
                (Some(start), Some(end))
            }
            _ => network.snap_trip(points[0], points[1]),
        };
        let ends = [
            start.ok_or_else(|| refuse("from", points[0]))?,
            end.ok_or_else(|| refuse("to", points[1]))?,
        ];
        let weight = if trip.minimize == Minimize::Time { Weight::Time } else { Weight::Distance };
        Ok(Self {
            joined,
            hits,
            weight,
            ends,
            corridor: network.corridor(&ends[0], &ends[1], weight, 0.0),
            traced: 0,
        })
    }

    fn widen(&mut self, horizon: f64) {
        self.corridor.widen(proof::reach(horizon));
    }

    fn snap(&self, stop: Target) -> Option<Snap> {
        self.joined.snap(stop.place(), self.hits.point(stop), &self.ends[0])
    }
}

impl Regions for StreetOracle<'_> {
    type Travel = Table;

    fn direct(&self) -> Option<f64> {
        self.corridor.direct()
    }

    fn first_slack(&self) -> f64 {
        let network = &self.joined.network;
        let cost_of_distance = network.pace(self.weight);
        (self.hits.spacing().min(network.max_snap_distance()) * cost_of_distance).max(1.0)
    }

    fn is_all_within(&mut self, horizon: f64) -> bool {
        self.widen(horizon);
        self.corridor.is_complete()
    }

    fn region(&mut self, horizon: f64) -> Result<Result<Region<Table>, usize>, route::Error> {
        self.widen(horizon);
        let (joined, corridor, start) = (self.joined, &self.corridor, &self.ends[0]);
        let network = &joined.network;
        let margin = 1.01 * network.max_snap_distance();
        let ellipse =
            network.ellipse(self.ends.each_ref(), self.weight, proof::reach(horizon), margin);
        let hits = self.hits.fetch(&ellipse, |hit| {
            let snap = joined
                .snap(hit.target.place(), hit.point, start)
                .filter(|snap| corridor.contains(snap))?;
            Some((hit.target.id(), snap, hit.score))
        });
        let hits = match hits {
            Ok(hits) => hits,
            Err(query) => return Ok(Err(query)),
        };

        let Region { travel, ends, sets } = StreetStops::new(corridor, hits)?.into_region();
        let sets = sets.into_iter().enumerate().map(|(query, set)| self.hits.weigh(query, set));
        Ok(Ok(Region { travel, ends, sets: sets.collect() }))
    }
}

impl Oracle for StreetOracle<'_> {
    fn scale(&self) -> f64 {
        self.joined.network.scale(self.weight)
    }

    fn is_start_cut_off(&self) -> bool {
        let [start, end] = self.ends.map(|end| self.joined.network.part_length(&end));
        start < end
    }

    fn legs(&mut self, stops: &[Target]) -> Option<Vec<Leg>> {
        let stops = stops.iter().map(|&stop| self.snap(stop));
        let snaps: Vec<Snap> = [Some(self.ends[0])]
            .into_iter()
            .chain(stops)
            .chain([Some(self.ends[1])])
            .collect::<Option<_>>()?;
        let leg = |ends: &[Snap]| {
            let path = self.joined.network.path(&ends[0], &ends[1], self.weight)?;
            self.traced += path.settled();
            let mut geometry: Vec<_> =
                path.points().iter().map(|point| [point.x(), point.y()]).collect();
            if let [only] = geometry[..] {
                geometry.push(only);
            }
            Some(Leg { length: path.length(), duration: Some(path.duration()), geometry })
        };
        snaps.windows(2).map(leg).collect()
    }

    fn off_network(&self, stop: Target) -> Option<f64> {
        self.snap(stop).map(|snap| snap.offset())
    }

    fn ends_off_network(&self) -> [Option<f64>; 2] {
        self.ends.map(|end| Some(end.offset()))
    }

    fn settled(&self) -> u64 {
        self.corridor.settled() + self.traced
    }
}
