//! Trips along streets.

mod advice;
mod area;
mod ends;
mod legs;
mod measured;

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use stopover_roads::{
    Anchor, Corridor, Network, Path, Snap, Spot, StreetStops, Streets, Table, Tiles, Weight,
};
use stopover_route::{self as route, Candidate, Fetched, Measure, Regions, Scope, Visit};

use self::legs::Way;
use self::measured::{Gauge, Measured};
use super::hits::{Hit, Hits, Target};
use super::oracle::{Oracle, Traced};
use super::timetable::Timetable;
use crate::data::joined::{Joined, doors};
use crate::data::loaded::Data;
use crate::trip::Trip;
use crate::{Error, Minimize};

/// A region holds whole tiles of streets, and the search of it is led by the best route so far. So a
/// first horizon this many times as far off as a place or two takes little more work.
const COARSE: f64 = 8.0;

pub(super) struct StreetOracle<'a> {
    trip: &'a Trip<'a>,
    streets: Option<&'a Streets>,
    joined: &'a Joined,
    /// The joined network, with the trip's own preferences.
    network: Network,
    /// The same, but what it learns of closures is not `met`: most candidates are far from the route.
    unnoted: Network,
    hits: Hits<'a>,
    weight: Weight,
    /// The doors of the start and of the end.
    ends: [Vec<Snap>; 2],
    corridor: Corridor,
    /// A corridor for each other measure that counts.
    others: Vec<(Weight, Corridor)>,
    /// The horizon that was last asked about, and the corridor's tiles there.
    tiles: Option<(f64, Option<Tiles>)>,
    /// Whether a search has met a condition that does not hold, and one that does.
    met: Arc<[AtomicBool; 2]>,
}

fn weight(measure: Minimize) -> Weight {
    match measure {
        Minimize::Distance => Weight::Distance,
        Minimize::Time => Weight::Time,
        Minimize::Effort => Weight::Effort,
    }
}

impl<'a> StreetOracle<'a> {
    pub(super) fn new(
        data: &'a Data,
        joined: &'a Joined,
        hits: Hits<'a>,
        trip: &'a Trip<'a>,
        hours: Option<&Timetable<'_>>,
    ) -> Result<Self, Error> {
        joined.count_trip();
        let network = ends::network(&joined.network, trip);
        let conditions = || hours.map(|hours| hours.diary.conditions(trip.points()[0]));
        let unnoted = conditions().into_iter().fold(network.clone(), Network::when);
        let met = Arc::<[AtomicBool; 2]>::default();
        let network = conditions().into_iter().fold(network, |network, holds| {
            let met = Arc::clone(&met);
            network.when(move |condition| {
                let holds = holds(condition);
                met[usize::from(holds)].store(true, Ordering::Relaxed);
                holds
            })
        });
        let ends = ends::snap(data, &network, trip)?;
        let weight = weight(trip.minimize);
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
        let streets = data.streets.as_ref();
        Ok(Self {
            trip,
            streets,
            joined,
            network,
            unnoted,
            hits,
            weight,
            ends,
            corridor,
            others,
            tiles: None,
            met,
        })
    }

    /// Sets the horizon, and gives the tiles within it, unless those may as well be all.
    fn tiles(&mut self, horizon: f64) -> Option<Tiles> {
        self.corridor.set_horizon(horizon);
        let find = || (!self.trip.stops.is_empty()).then(|| self.corridor.tiles()).flatten();
        self.tiles.take().filter(|known| known.0 == horizon).map_or_else(find, |known| known.1)
    }

    /// Ranges that hold every place that a trip on `tiles` can visit at this `cost`.
    fn ranges(&self, tiles: &Tiles, cost: f64) -> Vec<Range<u32>> {
        // What a trip with an open end can reach, a round trip at twice its cost can.
        let (places, cost) = (self.hits.places, cost * if self.trip.open_end { 2.0 } else { 1.0 });
        let ends = self.ends.each_ref().map(Vec::as_slice);
        let ellipse = self.network.ellipse(ends, self.weight, cost, places.entrance_reach());
        area::overlap(
            &places.ranges(&ellipse),
            &self.joined.places_on(tiles, places, &self.network, &ends[0][0]),
        )
    }

    /// Visits each door at which the trip can stop for a hit, with its number.
    #[inline]
    fn anchors(&self, network: &Network, target: Target, mut visit: impl FnMut(u32, Anchor)) {
        let start = &self.ends[0][0];
        if let Some(place) = target.place() {
            self.joined.anchors(self.hits.places.get(place), network, start, visit);
        } else if let Some(snap) =
            network.snap_stop(Spot::pin(self.hits.point(target)), Some(start))
        {
            visit(0, snap.anchor());
        }
    }

    /// The door that the solver chose.
    fn door(&self, visit: &Visit) -> Option<Snap> {
        let (target, mut chosen) = (Target::with_id(visit.id()), None);
        self.anchors(&self.network, target, |door, anchor| {
            chosen = chosen.or((door == visit.door()).then_some(anchor))
        });
        let spot = match target.place() {
            Some(place) => doors(self.hits.places.get(place)).nth(visit.door() as usize)?,
            None => Spot::pin(self.hits.point(target)),
        };
        Some(self.network.snap_at(chosen?, spot))
    }

    fn measured(&self, table: Table) -> Measured {
        let gauge = |(weight, other): &(Weight, Corridor)| {
            let stops = (Table::END + 1..table.site_count()).map(|site| table.doors(site)[0]);
            Gauge::new(*weight, other.table_of(stops.collect()))
        };
        Measured { gauges: self.others.iter().map(gauge).collect(), table }
    }
}

impl Regions for StreetOracle<'_> {
    type Travel = Measured;

    fn direct(&self) -> Option<f64> {
        self.corridor.direct()
    }

    fn first_slack(&self) -> f64 {
        let aside = self.hits.spacing().min(self.network.max_snap_distance());
        COARSE * (aside * self.network.pace(self.weight)).max(1.0)
    }

    fn is_all_within(&mut self, horizon: f64) -> bool {
        let tiles = self.tiles(horizon);
        self.tiles.insert((horizon, tiles)).1.is_none()
    }

    fn region(&mut self, scope: &Scope) -> Result<Fetched<Measured>, route::Error> {
        let ranges = match self.tiles(scope.horizon()) {
            Some(tiles) => self.ranges(&tiles, scope.horizon()),
            None => Vec::from_iter(Some(0..self.hits.places.len() as u32)),
        };
        let hits = self.hits.fetch(&ranges, scope, |Hit { target, score }, kept| {
            self.anchors(&self.unnoted, target, |door, anchor| {
                kept.push(Candidate::new(target.id(), anchor, score).at_door(door))
            });
        });
        let stops = match hits {
            Ok(hits) => StreetStops::anchored(&self.corridor, hits, &|| scope.is_too_late())?,
            Err(lack) => return Ok(lack),
        };
        let region = stops.into_region().map_sets(|query, set| self.hits.weigh(query, set));
        Ok(region.map_travel(|table| self.measured(table)).into())
    }

    fn is_whole(&self, set: usize, candidates: usize) -> bool {
        self.hits.all_if_few(set, candidates).is_some_and(|all| {
            let mut doors = 0;
            all.iter().for_each(|&target| self.anchors(&self.unnoted, target, |_, _| doors += 1));
            doors == candidates
        })
    }

    fn dearest(&self, measure: Measure, amount: f64) -> f64 {
        let [length, time] =
            [Weight::Distance, Weight::Time].map(|weight| self.network.pace(weight));
        // The margins cover the rounding of each segment and snap.
        let bounds_it = measure == Measure::Duration && self.weight == Weight::Distance;
        if bounds_it { (amount + 1024.0) / time * length * 1.01 } else { f64::INFINITY }
    }
}

impl Oracle for StreetOracle<'_> {
    fn scale(&self, measure: Minimize) -> f64 {
        self.network.scale(weight(measure))
    }

    fn is_start_cut_off(&self) -> bool {
        let [start, end] = self.ends.each_ref().map(|end| self.network.part_length(&end[0]));
        start < end
    }

    fn trace(&mut self, visits: &[Visit], is_answer: bool) -> Option<Traced> {
        let stops: Vec<_> = visits.iter().map(|visit| self.door(visit)).collect::<Option<_>>()?;
        let [start, end] = self.ends.each_ref().map(Vec::as_slice);
        let sites = [start].into_iter().chain(stops.chunks(1));
        let sites: Vec<_> = sites.chain((!self.trip.open_end).then_some(end)).collect();
        let way = Way::through(&self.corridor, &sites)?;
        let streets = self.streets.filter(|_| self.trip.lists_steps && is_answer);
        let sum =
            |of: fn(&Path) -> f64| Some(way.paths.iter().fold(0.0, |sum, path| sum + of(path)));
        Some(Traced {
            legs: way.paths.iter().map(|path| legs::leg(path, self.trip.by, streets)).collect(),
            off_network: way.snaps.iter().map(Snap::offset).collect(),
            duration: sum(Path::duration),
            effort: sum(Path::effort),
            notes: if is_answer {
                let met = self.met.each_ref().map(|met| met.load(Ordering::Relaxed));
                [advice::notes(&self.network, self.trip, &way), advice::closures(met)].concat()
            } else {
                Vec::new()
            },
        })
    }

    fn ends_off_network(&self) -> [Option<f64>; 2] {
        self.ends.each_ref().map(|end| Some(end[0].offset()))
    }

    fn settled(&self) -> u64 {
        self.others
            .iter()
            .map(|other| &other.1)
            .chain([&self.corridor])
            .map(Corridor::settled)
            .sum()
    }
}
