//! Running the solver over an oracle's regions.

use std::time::Duration;

use stopover_route::{
    self as route, Candidate, Fetched, Measure, Openings, Outline, Region, Regions, Scope,
    Solution, Solver,
};

use crate::trip::Trip;
use crate::{Control, Error};

/// The ids of one set's candidates.
pub(super) type Ids<'a> = dyn Iterator<Item = u64> + 'a;

/// Gives the opening hours of the candidates for a wish, if there is a clock.
type Hours<'a> = dyn FnMut(usize, &mut Ids<'_>) -> Option<Openings> + 'a;

pub(super) fn solver(trip: &Trip<'_>, control: &Control, time_limit: Duration) -> Solver {
    let solver = Solver::new().algorithm(trip.algorithm.into());
    let solver = solver.cancel(control.cancel.clone()).parallel(!control.serial);
    match control.work_budget {
        Some(work) => solver.work_budget(work).time_limit(None),
        None => solver.time_limit(time_limit),
    }
}

/// The solution, and the time that went into the solver.
pub(super) fn solve(
    solver: &Solver,
    regions: &mut impl Regions,
    hours: &mut Hours<'_>,
    (outline, is_backwards): (&Outline, bool),
    control: &Control,
) -> Result<(Solution, Duration), Error> {
    let mut regions = WithHours { regions, hours, everything: control.everything, is_backwards };
    // The trip was checked, so the solver can only object to what the data holds.
    route::solve_regions(solver, &mut regions, outline)
        .map_err(|error| Error::data(format!("the data is damaged: {error}")))
}

/// Regions whose candidates have opening hours.
struct WithHours<'a, R> {
    regions: &'a mut R,
    hours: &'a mut Hours<'a>,
    everything: bool,
    /// Whether the search goes from the end to the start.
    is_backwards: bool,
}

impl<R: Regions> Regions for WithHours<'_, R> {
    type Travel = R::Travel;

    fn direct(&self) -> Option<f64> {
        self.regions.direct()
    }

    fn first_slack(&self) -> f64 {
        if self.everything { f64::INFINITY } else { self.regions.first_slack() }
    }

    fn is_all_within(&mut self, horizon: f64) -> bool {
        self.regions.is_all_within(horizon)
    }

    fn region(&mut self, scope: &Scope) -> Result<Fetched<R::Travel>, route::Error> {
        Ok(match self.regions.region(scope)? {
            Fetched::Region(region) if self.is_backwards => region.reversed().into(),
            fetched => fetched,
        })
    }

    fn hours(&mut self, region: &Region<R::Travel>) -> Vec<Openings> {
        let sets = region.sets().iter().enumerate();
        sets.map_while(|(wish, set)| {
            (self.hours)(wish, &mut set.as_slice().iter().map(Candidate::id))
        })
        .collect()
    }

    fn is_whole(&self, set: usize, candidates: usize) -> bool {
        self.regions.is_whole(set, candidates)
    }

    fn dearest(&self, measure: Measure, amount: f64) -> f64 {
        self.regions.dearest(measure, amount)
    }
}
