//! Trips that go all the way by one means.

use stopover_roads::{Snap, StreetStops, Streets, Weight};
use stopover_route::{self as route, Fetched, Measure, Regions, Scope};

use super::going::{Going, Mode, weight};
use super::legs::Way;
use super::measured::Measured;
use super::{advice, ends};
use crate::data::joined::Joined;
use crate::data::loaded::Data;
use crate::plan::closures::Closures;
use crate::plan::hits::Hits;
use crate::plan::itinerary::Itinerary;
use crate::plan::oracle::{Oracle, Traced};
use crate::trip::Trip;
use crate::{Error, Minimize};

/// A region holds whole tiles of streets, and the search of it is led by the best route so far. So a
/// first horizon this many times as far off as a place or two takes little more work.
const COARSE: f64 = 8.0;

pub(crate) struct StreetOracle<'a> {
    pub(super) trip: &'a Trip<'a>,
    pub(super) streets: Option<&'a Streets>,
    pub(super) hits: Hits<'a>,
    pub(super) going: Going<'a>,
    pub(super) closures: Option<&'a Closures>,
}

impl<'a> StreetOracle<'a> {
    pub(in crate::plan) fn new(
        data: &'a Data,
        joined: &'a Joined,
        hits: Hits<'a>,
        trip: &'a Trip<'a>,
        closures: Option<&'a Closures>,
    ) -> Result<Self, Error> {
        let mode = Mode::new(joined, trip.by, trip, closures);
        let ends = ends::snap(data, &mode.network, trip)?;
        let (going, streets) = (Going::new(data, trip, mode, ends), data.streets.as_ref());
        Ok(Self { trip, streets, hits, going, closures })
    }

    /// The way from the start through these doors to the end.
    pub(super) fn way(&self, stops: &[Snap]) -> Option<Way> {
        let [start, end] = self.going.ends.each_ref().map(Vec::as_slice);
        let sites = [start].into_iter().chain(stops.chunks(1));
        let sites: Vec<_> = sites.chain((!self.trip.open_end).then_some(end)).collect();
        Way::through(&self.going.corridor, &sites)
    }

    /// With directions and notices, if it `is_answer`.
    pub(super) fn traced(&self, way: &Way, mode: &Mode<'_>, is_answer: bool) -> Traced {
        let mut traced =
            way.traced(mode.by, self.streets.filter(|_| self.trip.lists_steps && is_answer));
        if is_answer {
            traced.notes = advice::notes(&mode.network, mode.by, self.trip.minimize, way);
        }
        traced
    }
}

impl Regions for StreetOracle<'_> {
    type Travel = Measured;

    fn direct(&self) -> Option<f64> {
        self.going.corridor.direct()
    }

    fn first_slack(&self) -> f64 {
        let network = &self.going.mode.network;
        let aside = self.hits.spacing().min(network.max_snap_distance());
        COARSE * (aside * network.pace(self.going.weight)).max(1.0)
    }

    fn is_all_within(&mut self, horizon: f64) -> bool {
        self.going.is_all_within(horizon)
    }

    fn region(&mut self, scope: &Scope) -> Result<Fetched<Measured>, route::Error> {
        let Self { going, hits, .. } = self;
        let ranges = going.ranges(hits, scope.horizon());
        let stops = match hits.fetch(&ranges, scope, |hit, kept| going.add(hits, hit, kept)) {
            Ok(sets) => StreetStops::anchored(&going.corridor, sets, &|| scope.is_too_late())?,
            Err(lack) => return Ok(lack),
        };
        let region = stops.into_region().map_sets(|query, set| hits.weigh(query, set));
        Ok(region.map_travel(|table| going.measured(table)).into())
    }

    fn is_whole(&self, set: usize, candidates: usize) -> bool {
        self.going.is_whole(&self.hits, set, candidates)
    }

    fn dearest(&self, measure: Measure, amount: f64) -> f64 {
        let [length, time] =
            [Weight::Distance, Weight::Time].map(|weight| self.going.mode.network.pace(weight));
        // The margins cover the rounding of each segment and snap.
        let bounds_it = measure == Measure::Duration && self.going.weight == Weight::Distance;
        if bounds_it { (amount + 1024.0) / time * length * 1.01 } else { f64::INFINITY }
    }
}

impl Oracle for StreetOracle<'_> {
    fn scale(&self, measure: Minimize) -> f64 {
        self.going.mode.network.scale(weight(measure))
    }

    fn is_start_cut_off(&self) -> bool {
        let [start, end] =
            self.going.ends.each_ref().map(|end| self.going.mode.network.part_length(&end[0]));
        start < end
    }

    fn why_cut_off(&self, stop: Option<usize>) -> Option<String> {
        self.what_parts(stop)
    }

    fn trace(&mut self, itinerary: &Itinerary, is_answer: bool) -> Option<Traced> {
        let doors = itinerary.calls.iter().map(|call| self.going.door(&self.hits, call));
        let way = self.way(&doors.collect::<Option<Vec<_>>>()?)?;
        Some(self.traced(&way, &self.going.mode, is_answer))
    }

    fn has_met_closure(&self) -> bool {
        self.going.mode.network.has_met_closure()
    }

    fn ends_off_network(&self) -> [Option<f64>; 2] {
        self.going.ends.each_ref().map(|end| Some(end[0].offset()))
    }

    fn settled(&self) -> u64 {
        self.going.settled()
    }
}
