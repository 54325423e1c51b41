//! Routes that only tie with the best are no reason to go on searching.

use std::sync::atomic::{AtomicUsize, Ordering};

use stopover_route::*;

/// Costs along a line, counted.
struct Line(AtomicUsize);

impl Travel for Line {
    type Site = f64;

    fn cost(&self, from: f64, to: f64) -> f64 {
        self.0.fetch_add(1, Ordering::Relaxed);
        (from - to).abs()
    }
}

#[test]
fn many_places_at_one_spot_take_a_few_scans() {
    const PLACES: usize = 30_000;
    let set = Candidates::new((0..PLACES as u64).map(|id| Candidate::new(id, 7.0, 1.0))).unwrap();
    for goal in [Goal::Shortest, Goal::Profitable] {
        let line = Line(AtomicUsize::new(0));
        let problem = (0..3).fold(Problem::new(&line, 0.0, 5.0), |it, _| it.independent_stop(&set));
        let problem = problem.goal(goal).limit(Limit::Factor(1.1));
        let solution = Solver::new().time_limit(None).solve(&problem).unwrap();
        assert_eq!((solution.status(), solution.route().unwrap().cost()), (Status::Optimal, 9.0));
        let scans = line.0.into_inner() / (2 * PLACES);
        assert!(scans < 500, "{goal}: {scans}");
    }
}
