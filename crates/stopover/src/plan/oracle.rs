//! What a trip needs to know of the ground that it covers, be that straight lines or streets.

use stopover_route::Regions;

use super::hits::Target;
use crate::Leg;

/// A trip's candidates and costs, region by region, and the legs of the route that is chosen.
/// A candidate's id is that of its [`Target`].
pub(super) trait Oracle: Regions {
    /// The cost of a metre, a unit of the data or a second.
    fn scale(&self) -> f64;

    /// The legs of the route through `stops`, with their lengths and durations.
    fn legs(&mut self, stops: &[Target]) -> Option<Vec<Leg>>;

    /// If the end cannot be reached, whether it is the start that is cut off.
    fn is_start_cut_off(&self) -> bool {
        false
    }

    /// How far a stop lies from the streets.
    fn off_network(&self, _stop: Target) -> Option<f64> {
        None
    }

    /// How far the start and the end lie from the streets.
    fn ends_off_network(&self) -> [Option<f64>; 2] {
        [None; 2]
    }

    /// How many nodes its searches along streets have settled.
    fn settled(&self) -> u64 {
        0
    }
}
