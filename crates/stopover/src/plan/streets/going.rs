//! One way of travelling along the streets, between two ends.

use std::ops::Range;

use stopover_roads::{Anchor, Corridor, Network, Snap, Spot, Table, Tiles, Weight};
use stopover_route::Candidate;

use super::area;
use super::measured::{Gauge, Measured};
use crate::data::joined::{Joined, doors};
use crate::data::loaded::Data;
use crate::plan::closures::Closures;
use crate::plan::hits::Hits;
use crate::plan::itinerary::Call;
use crate::trip::{Hit, Target, Trip};
use crate::{By, Minimize};

/// The metres a second that the streets' own times are for, on foot and by bike.
const USUAL_SPEEDS: [f64; 2] = [5.0 / 3.6, 15.0 / 3.6];

pub(super) fn weight(measure: Minimize) -> Weight {
    match measure {
        Minimize::Distance => Weight::Distance,
        Minimize::Time => Weight::Time,
        Minimize::Effort => Weight::Effort,
    }
}

/// The streets as one trip may use them.
#[derive(Clone)]
pub(super) struct Mode<'a> {
    pub(super) by: By,
    joined: &'a Joined,
    /// The joined network, with the trip's own preferences.
    pub(super) network: Network,
    /// The same, but the closures that it meets are not told of: most candidates are far from the route.
    pub(super) unnoted: Network,
}

impl<'a> Mode<'a> {
    pub(super) fn new(
        joined: &'a Joined,
        by: By,
        trip: &Trip<'_>,
        closures: Option<&Closures>,
    ) -> Self {
        joined.count_trip();
        let usual = joined.network.clone();
        let network =
            trip.avoid.iter().fold(usual, |network, &avoid| network.avoiding(avoid.into()));
        let speed = trip.speed.filter(|_| trip.park.is_none() || by == By::Foot);
        let factor = speed.map(|speed| speed / USUAL_SPEEDS[usize::from(by == By::Bike)]);
        let network = factor.into_iter().fold(network, Network::faster_by);
        let (unnoted, network) = match closures {
            Some(closures) => (closures.on(network.clone()), closures.on(network)),
            None => (network.clone(), network),
        };
        Self { by, joined, network, unnoted }
    }
}

pub(super) struct Going<'a> {
    trip: &'a Trip<'a>,
    pub(super) mode: Mode<'a>,
    pub(super) weight: Weight,
    /// The doors of the start and of the end.
    pub(super) ends: [Vec<Snap>; 2],
    pub(super) corridor: Corridor,
    /// A corridor for each other measure that counts.
    others: Vec<(Weight, Corridor)>,
    /// The horizon that was last asked about, and the corridor's tiles there.
    tiles: Option<(f64, Option<Tiles>)>,
}

impl<'a> Going<'a> {
    pub(super) fn new(
        data: &Data,
        trip: &'a Trip<'a>,
        mode: Mode<'a>,
        ends: [Vec<Snap>; 2],
    ) -> Self {
        let (network, weight) = (&mode.network, weight(trip.minimize));
        let corridor = |weight| {
            let make =
                || network.corridor_between(&ends[0], (!trip.open_end).then_some(&ends[1]), weight);
            if network.is_ready(weight) {
                make()
            } else {
                data.progress.during("contracting the streets", make)
            }
        };
        let timed = (trip.clock.is_some() || trip.limits.time.is_some()).then_some(Weight::Time);
        let others = timed
            .filter(|&time| time != weight)
            .into_iter()
            .chain(trip.limits.length.map(|_| Weight::Distance));
        let (others, corridor) =
            (others.map(|other| (other, corridor(other))).collect(), corridor(weight));
        Self { trip, mode, weight, ends, corridor, others, tiles: None }
    }

    /// Sets the horizon, and gives the tiles within it, unless those may as well be all.
    fn tiles(&mut self, horizon: f64) -> Option<Tiles> {
        self.corridor.set_horizon(horizon);
        let find = || (!self.trip.wishes.is_empty()).then(|| self.corridor.tiles()).flatten();
        self.tiles.take().filter(|known| known.0 == horizon).map_or_else(find, |known| known.1)
    }

    pub(super) fn is_all_within(&mut self, horizon: f64) -> bool {
        let tiles = self.tiles(horizon);
        self.tiles.insert((horizon, tiles)).1.is_none()
    }

    /// Sets the horizon, and gives ranges that hold every place that a trip within it can visit.
    pub(super) fn ranges(&mut self, hits: &Hits<'_>, horizon: f64) -> Vec<Range<u32>> {
        let places = hits.places;
        let Some(tiles) = self.tiles(horizon) else {
            return Vec::from_iter(Some(0..places.len() as u32));
        };
        // What a trip with an open end can reach, a round trip at twice its cost can.
        let cost = horizon * if self.trip.open_end { 2.0 } else { 1.0 };
        let (ends, Mode { joined, network, .. }) =
            (self.ends.each_ref().map(Vec::as_slice), &self.mode);
        let ellipse = network.ellipse(ends, self.weight, cost, places.entrance_reach());
        area::overlap(
            &places.ranges(&ellipse),
            &joined.places_on(&tiles, places, network, &ends[0][0]),
        )
    }

    /// Visits each door at which the trip can stop for a hit, with its number.
    #[inline]
    fn anchors(
        &self,
        hits: &Hits<'_>,
        network: &Network,
        target: Target,
        mut visit: impl FnMut(u32, Anchor),
    ) {
        let start = &self.ends[0][0];
        if let Some(place) = target.place() {
            self.mode.joined.anchors(hits.places.get(place), network, start, visit);
        } else if let Some(snap) = network.snap_stop(Spot::pin(hits.point(target)), Some(start)) {
            visit(0, snap.anchor());
        }
    }

    /// Adds a candidate for each of a hit's doors.
    #[inline]
    pub(super) fn add(
        &self,
        hits: &Hits<'_>,
        Hit { target, score }: Hit,
        kept: &mut Vec<Candidate<Anchor>>,
    ) {
        self.anchors(hits, &self.mode.unnoted, target, |door, anchor| {
            kept.push(Candidate::new(target.id(), anchor, score).at_door(door));
        });
    }

    /// Whether a set has no more than so many candidates in all the data.
    pub(super) fn is_whole(&self, hits: &Hits<'_>, set: usize, candidates: usize) -> bool {
        hits.all_if_few(set, candidates).is_some_and(|all| {
            let mut doors = 0;
            all.iter().for_each(|&target| {
                self.anchors(hits, &self.mode.unnoted, target, |_, _| doors += 1)
            });
            doors == candidates
        })
    }

    /// The door that the solver chose.
    pub(super) fn door(&self, hits: &Hits<'_>, call: &Call) -> Option<Snap> {
        let (target, mut chosen) = (call.hit.target, None);
        self.anchors(hits, &self.mode.network, target, |door, anchor| {
            chosen = chosen.or((door == call.door).then_some(anchor));
        });
        Some(self.mode.network.snap_at(chosen?, spot(hits, target, call.door)?))
    }

    pub(super) fn measured(&self, table: Table) -> Measured {
        let gauge = |(weight, other): &(Weight, Corridor)| {
            let stops = (Table::END + 1..table.site_count()).map(|site| table.doors(site)[0]);
            Gauge::new(*weight, other.table_of(stops.collect()))
        };
        let gauges = self.others.iter().map(gauge).collect();
        Measured { gauges, table, is_backwards: self.trip.is_backwards(), bases: None }
    }

    /// How many nodes its searches have settled.
    pub(super) fn settled(&self) -> u64 {
        self.others
            .iter()
            .map(|other| &other.1)
            .chain([&self.corridor])
            .map(Corridor::settled)
            .sum()
    }
}

/// The door with this number.
pub(super) fn spot(hits: &Hits<'_>, target: Target, door: u32) -> Option<Spot> {
    match target.place() {
        Some(place) => doors(hits.places.get(place)).nth(door as usize),
        None => Some(Spot::pin(hits.point(target))),
    }
}
