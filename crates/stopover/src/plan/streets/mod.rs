//! Trips along streets.

mod advice;
mod area;
mod ends;
mod legs;
mod measured;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use stopover_geo::PlaceId;
use stopover_roads::{Corridor, Network, Path, Snap, Spot, Streets, Table, Weight};
use stopover_route::{self as route, Candidate, Candidates, Region, Regions, Visit, proof};

use self::legs::Paths;
use self::measured::{Gauge, Measured, Others};
use super::hits::{Hit, Hits, Target};
use super::oracle::{Oracle, Traced};
use super::timetable::Timetable;
use crate::data::Data;
use crate::joined::{Joined, doors};
use crate::trip::Trip;
use crate::{By, Error, Minimize};

/// Cells are so coarse that a first horizon this many times as far off takes little more work.
const COARSE: f64 = 8.0;

pub(super) struct StreetOracle<'a> {
    trip: &'a Trip<'a>,
    streets: Option<&'a Streets>,
    joined: &'a Joined,
    /// The joined network, with the trip's own preferences.
    network: Network,
    hits: Hits<'a>,
    weight: Weight,
    /// The doors of the start and of the end.
    ends: [Vec<Snap>; 2],
    corridor: Corridor,
    paths: Paths,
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

fn corridor(
    network: &Network,
    trip: &Trip<'_>,
    [start, end]: &[Vec<Snap>; 2],
    weight: Weight,
    horizon: f64,
) -> Corridor {
    network.corridor_between(start, (!trip.open_end).then_some(end), weight, horizon)
}

impl<'a> StreetOracle<'a> {
    pub(super) fn new(
        data: &'a Data,
        joined: &'a Joined,
        hits: Hits<'a>,
        trip: &'a Trip<'a>,
        hours: Option<&Timetable<'_>>,
    ) -> Result<Self, Error> {
        let network = ends::network(&joined.network, trip);
        let conditions = hours.map(|hours| hours.diary.conditions(trip.points()[0]));
        let met = Arc::<[AtomicBool; 2]>::default();
        let network = conditions.into_iter().fold(network, |network, holds| {
            let met = Arc::clone(&met);
            network.when(move |condition| {
                let holds = holds(condition);
                met[usize::from(holds)].store(true, Ordering::Relaxed);
                holds
            })
        });
        let ends = ends::snap(data, &network, trip)?;
        let weight = weight(trip.minimize);
        let corridor = corridor(&network, trip, &ends, weight, 0.0);
        let (streets, paths) = (data.streets.as_ref(), Paths::new(weight));
        Ok(Self { trip, streets, joined, network, hits, weight, ends, corridor, paths, met })
    }

    /// What a region of this `horizon` with these stops needs besides its costs, if anything.
    fn others(&self, stops: &[Snap], horizon: f64) -> Option<Others> {
        let Self { trip, network, .. } = self;
        let is_timed = trip.clock.is_some() || trip.limits.time.is_some();
        let timed =
            (is_timed && self.weight != Weight::Time).then_some((Weight::Time, trip.limits.time));
        let lengths = trip.limits.length.map(|most| (Weight::Distance, Some(most)));
        timed.or(lengths)?;
        let gauge = |(weight, limit): (Weight, Option<f64>)| {
            // Any horizon gives true bounds. This one holds most of the region's routes.
            let usual = ends::usual_speed(trip);
            let amount = horizon / network.scale(self.weight);
            let reach = match (self.weight, weight) {
                (Weight::Distance, _) => 1.5 * amount / usual,
                (_, Weight::Distance) => 1.5 * amount * usual,
                _ => amount,
            };
            let limit = limit.filter(|&limit| limit <= reach);
            let horizon = proof::reach(limit.unwrap_or(reach) * network.scale(weight));
            let table = corridor(network, trip, &self.ends, weight, horizon).table(stops);
            Gauge { weight, table, limit: limit.map(|_| horizon) }
        };
        let gauges = timed.into_iter().chain(lengths).map(gauge).collect();
        let (network, known) = (network.clone(), Default::default());
        let (ends, stops) = (self.ends.clone(), stops.to_vec());
        Some(Others { network, weight: self.weight, ends, stops, gauges, known })
    }

    /// Whether there is nothing to choose, and the one leg's cost is known whatever the horizon.
    fn is_direct(&self) -> bool {
        let Trip { stops, clock, limits, .. } = self.trip;
        let has_gauges = clock.is_some() || limits.time.or(limits.length).is_some();
        stops.is_empty() && !has_gauges && self.corridor.has_cells()
    }

    fn widen(&mut self, horizon: f64) {
        if !self.is_direct() {
            self.corridor.widen(horizon);
        }
    }

    /// Whether a place was joined to the streets before. With a clock, its snaps must also need no
    /// look at a closure, or the note on closures would depend on earlier requests.
    fn is_at_hand(&self, place: PlaceId) -> bool {
        let holds =
            |snap: &Snap| snap.shares_part(&self.ends[0][0]) && self.network.always_keeps(snap);
        let known = self.joined.known(place);
        known.is_some_and(|snaps| self.trip.clock.is_none() || snaps.iter().flatten().all(holds))
    }

    /// Visits each door at which the trip can stop for a hit, with its number.
    fn snaps(&self, target: Target, mut visit: impl FnMut(u32, Snap)) {
        let (network, start) = (&self.network, &self.ends[0][0]);
        if let Some(place) = target.place() {
            let doors = self.joined.snaps(self.hits.places.get(place), network, start);
            doors.for_each(|(door, snap)| visit(door, snap));
        } else if let Some(snap) =
            network.snap_stop(Spot::pin(self.hits.point(target)), Some(start))
        {
            visit(0, snap);
        }
    }

    /// The door that the solver chose.
    fn door(&self, visit: &Visit) -> Option<Snap> {
        let mut chosen = None;
        self.snaps(Target::with_id(visit.id()), |door, snap| {
            chosen = chosen.or((door == visit.door()).then_some(snap));
        });
        chosen
    }
}

impl Regions for StreetOracle<'_> {
    type Travel = Measured;

    fn direct(&self) -> Option<f64> {
        self.corridor.direct()
    }

    fn first_slack(&self) -> f64 {
        let aside = self.hits.spacing().min(self.network.max_snap_distance());
        (aside * self.network.pace(self.weight)).max(1.0)
            * if self.corridor.has_cells() { COARSE } else { 1.0 }
    }

    fn is_all_within(&mut self, horizon: f64) -> bool {
        self.widen(proof::reach(horizon));
        self.corridor.is_complete() || self.is_direct()
    }

    fn region(&mut self, horizon: f64) -> Result<Result<Region<Measured>, usize>, route::Error> {
        let horizon = proof::reach(horizon);
        self.widen(horizon);
        // What a trip with an open end can reach, a round trip at twice its cost can.
        let (places, cost) =
            (self.hits.places, horizon * if self.trip.open_end { 2.0 } else { 1.0 });
        let [around_doors, around_places] = [0.0, places.entrance_reach()].map(|margin| {
            self.network.ellipse(self.ends.each_ref().map(Vec::as_slice), self.weight, cost, margin)
        });
        let ranges = if self.trip.stops.is_empty() {
            Vec::new()
        } else {
            let circles = self.corridor.circles(self.trip.by != By::Foot, places.entrance_reach());
            area::ranges(places, &around_places, circles)
        };
        let hits = self.hits.fetch(&ranges, |Hit { target, score, .. }, kept| {
            // Joining a place to the streets is the dearest step, so a far one is spared it.
            let is_far =
                |place| !doors(places.get(place)).any(|door| around_doors.contains(door.point()));
            if !target.place().is_some_and(|place| !self.is_at_hand(place) && is_far(place)) {
                self.snaps(target, |door, snap| {
                    if self.corridor.contains(&snap) {
                        kept.push((target.id(), door, snap, score));
                    }
                });
            }
        });
        let hits = match hits {
            Ok(hits) => hits,
            Err(query) => return Ok(Err(query)),
        };
        let mut stops = Vec::with_capacity(hits.iter().map(Vec::len).sum());
        let sets = hits.into_iter().enumerate().map(|(query, hits)| {
            let set = Candidates::new(hits.into_iter().map(|(id, door, snap, score)| {
                stops.push(snap);
                Candidate::new(id, Table::END + stops.len(), score).at_door(door)
            }));
            Ok(self.hits.weigh(query, set?))
        });
        let sets = sets.collect::<Result<_, route::Error>>()?;
        let others = self.others(&stops, self.corridor.horizon());
        let travel = Measured { table: self.corridor.table(&stops), others };
        Ok(Ok(Region { travel, ends: [Table::START, Table::END], sets }))
    }

    fn is_whole(&self, set: usize, candidates: usize) -> bool {
        self.hits.all_if_few(set, candidates).is_some_and(|all| {
            let mut doors = 0;
            all.iter().for_each(|&target| self.snaps(target, |_, _| doors += 1));
            doors == candidates
        })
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
        let way = self.paths.through(&self.network, &sites)?;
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
        self.corridor.settled() + self.paths.settled
    }
}
