//! Trips that leave their vehicle at one place, and walk from there to all stops and back.

use stopover_roads::{Anchor, Snap, StreetStops, Table, Weight};
use stopover_route::{
    self as route, Bases, Candidate, Drive, Fetched, Measure, Regions, Scope, Travel,
};

use super::direct::StreetOracle;
use super::going::{Going, Mode, spot, weight};
use super::legs::Way;
use super::measured::Measured;
use crate::data::loaded::Data;
use crate::plan::itinerary::Itinerary;
use crate::plan::oracle::{Oracle, Traced};
use crate::trip::{Hit, Park, Target};
use crate::{By, Error, Minimize};

/// The first region leaves room for a walk of this many times the way to a place or two.
const FIRST_WALK: f64 = 4.0;

/// Covers the rounding of a walk's costs, as a share and in their unit.
const MARGIN: [f64; 2] = [1.01, 64.0];

/// Its costs are in the walk's unit.
pub(crate) struct ParkOracle<'a> {
    data: &'a Data,
    park: &'a Park,
    drive: StreetOracle<'a>,
    on_foot: Mode<'a>,
    /// Made once there is a place to walk from.
    walk: Option<Going<'a>>,
    /// Whether the last region had nowhere to park.
    lacks_bases: bool,
}

/// The drives of a region.
struct Drives {
    /// Its sites after the ends are the bases.
    table: Measured,
    /// For each base, the least that both drives cost, with the handling.
    least: Vec<f64>,
    /// What its costs, durations and lengths are multiplied by for the walk's.
    factors: [f64; 3],
    /// The time that the vehicle takes at each end of the walk, and the cost of that.
    handling: [f64; 2],
}

impl Bases for Drives {
    fn least(&self, base: usize) -> f64 {
        self.least[base]
    }

    fn drives(&self, base: usize) -> [Drive; 2] {
        let (site, table) = (Table::END + 1 + base, &self.table);
        let [start, end] = if table.is_backwards {
            [Table::END, Table::START]
        } else {
            [Table::START, Table::END]
        };
        [[start, site], [site, end]].map(|[from, to]| Drive {
            cost: table.cost(from, to) * self.factors[0] + self.handling[1],
            duration: table.measure(Measure::Duration, from, to) * self.factors[1],
            length: table.measure(Measure::Length, from, to) * self.factors[2],
        })
    }

    fn handling(&self) -> f64 {
        self.handling[0]
    }
}

impl<'a> ParkOracle<'a> {
    pub(in crate::plan) fn new(
        data: &'a Data,
        drive: StreetOracle<'a>,
        park: &'a Park,
    ) -> Result<Self, Error> {
        let footways = data.network(By::Foot).map_err(|error| error.in_field("park"))?;
        let footways = footways.expect("walkers follow streets");
        let on_foot = Mode::new(footways, By::Foot, drive.trip, drive.closures);
        Ok(Self { data, park, drive, on_foot, walk: None, lacks_bases: false })
    }

    /// What turns the drive's unit of a measure into the walk's.
    fn factor(&self, measure: Minimize) -> f64 {
        self.scale(measure) / self.drive.scale(measure)
    }

    /// What parking and leaving cost.
    fn handling(&self) -> f64 {
        let minimize = self.drive.trip.minimize;
        if minimize == Minimize::Distance { 0.0 } else { self.park.time * self.scale(minimize) }
    }

    /// The most that the drives can cost, in their own unit, within a `horizon`.
    fn room(&self, horizon: f64) -> f64 {
        (horizon - self.handling()).max(0.0) / self.factor(self.drive.trip.minimize) + 1.0
    }

    /// The doors within `horizon` at which the vehicle can be left.
    fn bays(&mut self, horizon: f64) -> Vec<Candidate<Anchor>> {
        let room = self.room(horizon);
        let StreetOracle { going, hits, trip, .. } = &mut self.drive;
        let (ranges, mut bays) = (going.ranges(hits, room), Vec::new());
        let required = trip.clock.iter().flat_map(|clock| clock.stays.iter().zip(&trip.stops));
        let stays = required.filter(|(_, stop)| !stop.is_dispensable()).map(|(stay, _)| stay).sum();
        for hit in hits.of(self.park.wish, &ranges) {
            if hit
                .target
                .keeper()
                .is_none_or(|place| self.park.admits(hits.places.get(place), stays))
            {
                going.add(hits, hit, &mut bays);
            }
        }
        bays
    }

    /// Makes the walk's corridor, which has no horizon and whose ends only say which streets are
    /// walked: those that most walkers can reach.
    fn prepare_walk(&mut self, bays: &[Candidate<Anchor>]) {
        let (hits, network) = (&self.drive.hits, &self.on_foot.unnoted);
        let snap = |bay: &Candidate<_>| {
            network.snap_stop(spot(hits, Target::with_id(bay.id()), bay.door())?, None)
        };
        let Some(snap) = self.walk.is_none().then(|| bays.iter().find_map(snap)).flatten() else {
            return;
        };
        let ends = [(); 2].map(|()| vec![network.in_main_part(snap)]);
        let walk =
            self.walk.insert(Going::new(self.data, self.drive.trip, self.on_foot.clone(), ends));
        walk.corridor.set_horizon(f64::INFINITY);
    }

    /// The bays that can be driven to and walked from, as the walk's candidates, and their drives.
    fn bases(
        &self,
        walk: &Going<'_>,
        bays: &[Candidate<Anchor>],
    ) -> (Vec<Candidate<Anchor>>, Drives) {
        let (StreetOracle { going, hits, trip, .. }, mut doors) = (&self.drive, Vec::new());
        let on_foot = |bay: &Candidate<Anchor>| {
            doors.clear();
            walk.add(hits, Hit { target: Target::with_id(bay.id()), score: 1.0 }, &mut doors);
            Some((*doors.iter().find(|door| door.door() == bay.door())?, bay.site()))
        };
        let (bases, anchors): (Vec<_>, _) = bays.iter().filter_map(on_foot).unzip();
        let table = going.corridor.table_of(anchors);
        let factors = [trip.minimize, Minimize::Time, Minimize::Distance].map(|it| self.factor(it));
        let least = (Table::END + 1..table.site_count()).map(|site| {
            let both = table.bound(Table::START, site) + table.bound_into(site, Table::END);
            both * factors[0] + self.handling()
        });
        let handling =
            [self.park.time * self.scale(Minimize::Time), self.handling()].map(|both| both / 2.0);
        (bases, Drives { least: least.collect(), table: going.measured(table), factors, handling })
    }
}

impl Regions for ParkOracle<'_> {
    type Travel = Measured;

    fn direct(&self) -> Option<f64> {
        Some(self.drive.direct()? * self.factor(self.drive.trip.minimize) + self.handling())
    }

    fn first_slack(&self) -> f64 {
        let network = &self.on_foot.network;
        let aside = self.drive.hits.spacing().min(network.max_snap_distance());
        FIRST_WALK * (aside * network.pace(self.drive.going.weight)).max(1.0)
    }

    fn is_all_within(&mut self, horizon: f64) -> bool {
        let room = self.room(horizon);
        self.drive.is_all_within(room)
    }

    fn region(&mut self, scope: &Scope) -> Result<Fetched<Measured>, route::Error> {
        let (horizon, bays) = (scope.horizon(), self.bays(scope.horizon()));
        self.prepare_walk(&bays);
        let found = self.walk.as_ref().map(|walk| (walk, self.bases(walk, &bays)));
        let found = found
            .filter(|(_, (_, drives))| drives.least.iter().any(|&it| it <= horizon.min(f64::MAX)));
        self.lacks_bases = found.is_none();
        let Some((walk, (bases, drives))) = found else {
            return Ok(Fetched::Lacking(self.park.wish));
        };
        let (hits, pace) = (&self.drive.hits, walk.mode.network.pace(walk.weight));
        let near = bases.iter().zip(&drives.least).filter(|(_, least)| **least <= horizon).map(
            |(base, least)| {
                let there = ((horizon - least) * MARGIN[0] + MARGIN[1]) / 2.0 / pace;
                // A typed point's way to the street is not paid for.
                let free =
                    2.0 * hits.places.entrance_reach() + walk.mode.network.max_snap_distance();
                (hits.point(Target::with_id(base.id())), there + free)
            },
        );
        let ranges = match horizon.is_finite() {
            true => hits.places.ranges_near(&near.collect::<Vec<_>>()),
            false => Vec::from_iter(Some(0..hits.places.len() as u32)),
        };
        let sets = match hits.fetch(&ranges, scope, |hit, kept| walk.add(hits, hit, kept)) {
            Ok(sets) => sets.into_iter().chain([bases]),
            Err(lack) => return Ok(lack),
        };
        let stops = StreetStops::anchored(&walk.corridor, sets, &|| scope.is_too_late())?;
        let region = stops.into_region().map_sets(|query, set| hits.weigh(query, set));
        let bases = Some(Box::new(drives) as Box<_>);
        Ok(region.map_travel(|table| Measured { bases, ..walk.measured(table) }).into())
    }

    fn dearest(&self, measure: Measure, amount: f64) -> f64 {
        let pace = |weight: Weight| self.on_foot.network.pace(weight);
        let driven = self.drive.dearest(measure, amount / self.factor(Minimize::Time));
        (driven * self.factor(Minimize::Distance))
            .max(amount / pace(Weight::Time) * pace(Weight::Distance) * MARGIN[0])
    }
}

impl Oracle for ParkOracle<'_> {
    fn scale(&self, measure: Minimize) -> f64 {
        self.on_foot.network.scale(weight(measure))
    }

    fn trace(&mut self, itinerary: &Itinerary, is_answer: bool) -> Option<Traced> {
        let Some([parking, _]) = itinerary.parking() else {
            return self.drive.trace(itinerary, is_answer);
        };
        let (drive, walk) = (&self.drive, self.walk.as_ref()?);
        let driven = drive.way(&[drive.going.door(&drive.hits, parking)?])?;
        let doors = itinerary.calls.iter().map(|call| walk.door(&drive.hits, call));
        let doors = doors.collect::<Option<Vec<Snap>>>()?;
        let walked = Way::through(&walk.corridor, &doors.chunks(1).collect::<Vec<_>>())?;
        let [mut whole, mut walked] =
            [(&driven, &drive.going.mode), (&walked, &walk.mode)].map(|(way, mode)| {
                let mut traced = drive.traced(way, mode, is_answer);
                traced.legs.iter_mut().for_each(|leg| leg.by = Some(mode.by));
                traced
            });
        whole.passings.iter_mut().for_each(|(leg, _)| *leg *= 1 + walked.legs.len());
        whole.passings.extend(walked.passings.into_iter().map(|(leg, it)| (leg + 1, it)));
        whole.legs.splice(1..1, walked.legs);
        let stops = walked.snaps.drain(1..doors.len() - 1);
        whole.snaps.splice(2..2, stops.chain([driven.snaps[1]]));
        whole.duration = Some(whole.duration? + walked.duration?);
        whole.effort = Some(whole.effort? + walked.effort? + self.park.time);
        whole.notes.extend(walked.notes);
        Some(whole)
    }

    fn is_start_cut_off(&self) -> bool {
        self.drive.is_start_cut_off()
    }

    fn lacks_parking(&self) -> bool {
        self.lacks_bases
    }

    fn has_met_closure(&self) -> bool {
        self.drive.has_met_closure() || self.on_foot.network.has_met_closure()
    }

    fn ends_off_network(&self) -> [Option<f64>; 2] {
        self.drive.ends_off_network()
    }

    fn settled(&self) -> u64 {
        self.drive.settled() + self.walk.as_ref().map_or(0, Going::settled)
    }
}
