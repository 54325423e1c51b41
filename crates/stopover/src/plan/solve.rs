//! Running the solver over an oracle's regions.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::time::Duration;

use stopover_route::{
    self as route, Candidate, Measure, Openings, Outline, Region, Regions, Solution, Solver,
};

use crate::trip::Trip;
use crate::{Control, Error, guard};

/// The ids of one set's candidates.
pub(super) type Ids<'a> = dyn Iterator<Item = u64> + 'a;

/// Gives the opening hours of the candidates for a wish, if there is a clock.
type Hours<'a> = dyn FnMut(usize, &mut Ids<'_>) -> Option<Openings> + 'a;

pub(super) fn solver(trip: &Trip<'_>, control: &Control) -> Solver {
    let solver = Solver::new().algorithm(trip.algorithm.into());
    let solver = solver.cancel(control.cancel.clone()).parallel(!control.serial);
    match control.work_budget {
        Some(work) => solver.work_budget(work).time_limit(None),
        None => solver.time_limit(trip.time_limit),
    }
}

/// The solution, and the time that went into the solver. A panic in the solver is a bug, whereas
/// one in fetching a region may come of damaged data, and is passed on.
pub(super) fn solve(
    solver: &Solver,
    regions: &mut impl Regions,
    hours: &mut Hours<'_>,
    outline: &Outline,
    control: &Control,
) -> Result<(Solution, Duration), Error> {
    let mut watched =
        Watched { regions, hours, is_reading: Cell::new(false), everything: control.everything };
    let run = || route::solve_regions(solver, &mut watched, outline);
    match panic::catch_unwind(AssertUnwindSafe(run)) {
        // The trip was checked, so the solver can only object to what the data holds.
        Ok(result) => result.map_err(|error| Error::data(format!("the data is damaged: {error}"))),
        Err(cause) if watched.is_reading.get() => panic::resume_unwind(cause),
        Err(cause) => Err(guard::bug("the solver", &*cause)),
    }
}

/// Regions that have opening hours, and know whether they are being read.
struct Watched<'a, R> {
    regions: &'a mut R,
    hours: &'a mut Hours<'a>,
    is_reading: Cell<bool>,
    everything: bool,
}

fn reading<T>(flag: &Cell<bool>, read: impl FnOnce() -> T) -> T {
    flag.set(true);
    let value = read();
    flag.set(false);
    value
}

impl<R: Regions> Regions for Watched<'_, R> {
    type Travel = R::Travel;

    fn direct(&self) -> Option<f64> {
        reading(&self.is_reading, || self.regions.direct())
    }

    fn first_slack(&self) -> f64 {
        let guess = || reading(&self.is_reading, || self.regions.first_slack());
        if self.everything { f64::INFINITY } else { guess() }
    }

    fn is_all_within(&mut self, horizon: f64) -> bool {
        reading(&self.is_reading, || self.regions.is_all_within(horizon))
    }

    fn region(&mut self, horizon: f64) -> Result<Result<Region<R::Travel>, usize>, route::Error> {
        reading(&self.is_reading, || self.regions.region(horizon))
    }

    fn hours(&mut self, region: &Region<R::Travel>) -> Vec<Openings> {
        let sets = region.sets.iter().enumerate();
        let hours = sets.map_while(|(wish, set)| {
            (self.hours)(wish, &mut set.as_slice().iter().map(Candidate::id))
        });
        reading(&self.is_reading, || hours.collect())
    }

    fn is_whole(&self, set: usize, candidates: usize) -> bool {
        reading(&self.is_reading, || self.regions.is_whole(set, candidates))
    }

    fn dearest(&self, measure: Measure, amount: f64) -> f64 {
        self.regions.dearest(measure, amount)
    }
}

#[cfg(test)]
mod tests {
    use stopover_route::Travel;

    use super::*;
    use crate::ErrorCode;

    /// Panics while a region is read, or else in the solver.
    struct Faulty {
        in_reading: bool,
    }

    impl Travel for Faulty {
        type Site = ();

        fn cost(&self, (): (), (): ()) -> f64 {
            panic!("on purpose")
        }
    }

    impl Regions for Faulty {
        type Travel = Self;

        fn direct(&self) -> Option<f64> {
            Some(0.0)
        }

        fn first_slack(&self) -> f64 {
            1.0
        }

        fn is_all_within(&mut self, _: f64) -> bool {
            true
        }

        fn region(&mut self, _: f64) -> Result<Result<Region<Self>, usize>, route::Error> {
            assert!(!self.in_reading);
            Ok(Ok(Region { travel: Self { in_reading: false }, ends: [(); 2], sets: Vec::new() }))
        }
    }

    #[test]
    fn only_a_panic_in_reading_is_blamed_on_the_index() {
        let [bug, damage] = [false, true].map(|in_reading| {
            let (solver, outline, control) = Default::default();
            let work =
                || solve(&solver, &mut Faulty { in_reading }, &mut |_, _| None, &outline, &control);
            guard::mapped("city".as_ref(), work).unwrap_err()
        });
        assert_eq!((bug.code(), damage.code()), (ErrorCode::Internal, ErrorCode::Data));
        assert!(bug.to_string().starts_with("the solver failed (on purpose)"), "{bug}");
        assert!(damage.to_string().contains("the index city seems to be damaged"), "{damage}");
    }
}
