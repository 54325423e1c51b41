//! What a trip needs to know of the ground that it covers, be that straight lines or streets.

use stopover_roads::{Passing, Snap};
use stopover_route::Regions;

use super::itinerary::Itinerary;
use crate::{Leg, Minimize, Notice};

/// A route on the ground.
pub(super) struct Traced {
    pub(super) legs: Vec<Leg>,
    /// Where the start, each call and any end join the streets, if the route follows them.
    pub(super) snaps: Vec<Snap>,
    /// Where it counts on a way that keeps hours, each with the number of its leg.
    pub(super) passings: Vec<(usize, Passing)>,
    pub(super) duration: Option<f64>,
    pub(super) effort: Option<f64>,
    /// What its traveller should know.
    pub(super) notes: Vec<Notice>,
}

/// A trip's candidates and costs, region by region, and the legs of the route that is chosen.
/// A candidate's id is that of its [`Target`](crate::trip::Target).
pub(super) trait Oracle: Regions {
    /// The cost of a metre, a unit of the data or a second.
    fn scale(&self, measure: Minimize) -> f64;

    /// An itinerary on the ground. Only the answer's own needs directions and notes.
    fn trace(&mut self, itinerary: &Itinerary, is_answer: bool) -> Option<Traced>;

    /// If the end cannot be reached, whether it is the start that is cut off.
    fn is_start_cut_off(&self) -> bool {
        false
    }

    /// What keeps the start from the nearest place for a `stop`, or else from the end.
    fn why_cut_off(&self, _stop: Option<usize>) -> Option<String> {
        None
    }

    /// Whether the last region had no place to park.
    fn lacks_parking(&self) -> bool {
        false
    }

    /// Whether its searches have found a way shut at the time of the trip.
    fn has_met_closure(&self) -> bool {
        false
    }

    /// How far the start and the end lie from the streets, before a route has chosen their doors.
    fn ends_off_network(&self) -> [Option<f64>; 2] {
        [None; 2]
    }

    /// How many nodes its searches along streets have settled.
    fn settled(&self) -> u64 {
        0
    }
}
