//! Trips along streets.

mod advice;
mod ends;
mod legs;

use stopover_roads::{Corridor, Network, Snap, Spot, StreetStops, Streets, Table, Weight};
use stopover_route::{self as route, Region, Regions, proof};

use super::hits::{Hit, Hits, Target};
use super::oracle::{Oracle, Traced};
use crate::data::Data;
use crate::joined::{Joined, doors};
use crate::trip::Trip;
use crate::{Error, Minimize};

pub(super) struct StreetOracle<'a> {
    trip: &'a Trip,
    streets: Option<&'a Streets>,
    joined: &'a Joined,
    /// The joined network, with the trip's own preferences.
    network: Network,
    hits: Hits<'a>,
    weight: Weight,
    ends: [Snap; 2],
    corridor: Corridor,
    /// The nodes settled in tracing legs.
    traced: u64,
}

impl<'a> StreetOracle<'a> {
    pub(super) fn new(
        data: &'a Data,
        joined: &'a Joined,
        hits: Hits<'a>,
        trip: &'a Trip,
    ) -> Result<Self, Error> {
        let network = ends::network(&joined.network, trip);
        let ends = ends::snap(data, &network, trip)?;
        let weight = match trip.minimize {
            Minimize::Distance => Weight::Distance,
            Minimize::Time => Weight::Time,
            Minimize::Effort => Weight::Effort,
        };
        let corridor = network.corridor(&ends[0], &ends[1], weight, 0.0);
        let streets = data.streets.as_ref();
        Ok(Self { trip, streets, joined, network, hits, weight, ends, corridor, traced: 0 })
    }

    /// Visits each spot at which the trip can stop for a hit.
    fn snaps(&self, target: Target, mut visit: impl FnMut(Snap)) {
        let (network, start) = (&self.network, &self.ends[0]);
        match target.place() {
            Some(place) => {
                self.joined.snaps(self.hits.places.get(place), network, start).for_each(visit)
            }
            None => network
                .snap_stop(Spot::pin(self.hits.point(target)), Some(start))
                .into_iter()
                .for_each(&mut visit),
        }
    }
}

impl Regions for StreetOracle<'_> {
    type Travel = Table;

    fn direct(&self) -> Option<f64> {
        self.corridor.direct()
    }

    fn first_slack(&self) -> f64 {
        let aside = self.hits.spacing().min(self.network.max_snap_distance());
        (aside * self.network.pace(self.weight)).max(1.0)
    }

    fn is_all_within(&mut self, horizon: f64) -> bool {
        self.corridor.widen(proof::reach(horizon));
        self.corridor.is_complete()
    }

    fn region(&mut self, horizon: f64) -> Result<Result<Region<Table>, usize>, route::Error> {
        let horizon = proof::reach(horizon);
        self.corridor.widen(horizon);
        let places = self.hits.places;
        let [around_doors, around_places] = [0.0, places.entrance_reach()]
            .map(|margin| self.network.ellipse(self.ends.each_ref(), self.weight, horizon, margin));
        let hits = self.hits.fetch(&around_places, |Hit { target, score, .. }, kept| {
            // Joining a place to the streets is the dearest step, so a far one is spared it.
            let is_far =
                |place| !doors(places.get(place)).any(|door| around_doors.contains(door.point()));
            if !target.place().is_some_and(|place| !self.joined.knows(place) && is_far(place)) {
                self.snaps(target, |snap| {
                    kept.extend(self.corridor.contains(&snap).then_some((target.id(), snap, score)))
                });
            }
        });
        let hits = match hits {
            Ok(hits) => hits,
            Err(query) => return Ok(Err(query)),
        };
        let Region { travel, ends, sets } = StreetStops::new(&self.corridor, hits)?.into_region();
        let sets = sets.into_iter().enumerate().map(|(query, set)| self.hits.weigh(query, set));
        Ok(Ok(Region { travel, ends, sets: sets.collect() }))
    }
}

impl Oracle for StreetOracle<'_> {
    fn scale(&self) -> f64 {
        self.network.scale(self.weight)
    }

    fn is_start_cut_off(&self) -> bool {
        let [start, end] = self.ends.map(|end| self.network.part_length(&end));
        start < end
    }

    fn trace(&mut self, stops: &[Target]) -> Option<Traced> {
        let mut layers = vec![vec![self.ends[0]]];
        for &stop in stops {
            let mut layer = Vec::new();
            self.snaps(stop, |snap| layer.push(snap));
            layers.push(layer);
        }
        layers.push(vec![self.ends[1]]);
        let way = legs::through(&self.network, self.weight, &layers, &mut self.traced)?;
        let streets = self.streets.filter(|_| self.trip.lists_steps);
        Some(Traced {
            legs: way.paths.iter().map(|path| legs::leg(path, self.trip.by, streets)).collect(),
            off_network: way.snaps[1..=stops.len()].iter().map(Snap::offset).collect(),
            effort: Some(way.paths.iter().map(|path| path.effort()).sum()),
            notes: advice::notes(&self.network, self.trip, &way),
        })
    }

    fn ends_off_network(&self) -> [Option<f64>; 2] {
        self.ends.map(|end| Some(end.offset()))
    }

    fn settled(&self) -> u64 {
        self.corridor.settled() + self.traced
    }
}
