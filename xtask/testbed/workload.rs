//! Synthetic data, made ready for the solver.

use anyhow::{Context, Result};
use stopover_route::{Candidates, Goal, Limit, Location, Method, Problem, Solver, Space, Straight};

use crate::synthetic::{Case, Place, Spec};

/// The three goals.
pub const GOALS: [Goal; 3] = [Goal::Shortest, Goal::Reliable, Goal::Profitable];

/// The limit of the benchmarks' reliable and profitable routes, as a multiple of the shortest.
pub const LIMIT_FACTOR: f64 = 1.25;

/// A dataset with one stop for each of its sets, indexed by one method.
#[derive(Debug)]
pub struct Workload {
    plane: Straight,
    side: f64,
    sets: Vec<Candidates<Location>>,
}

impl Workload {
    /// Generates and indexes a dataset.
    ///
    /// # Errors
    /// As for [`Spec::generate`].
    pub fn new(spec: &Spec, method: Method) -> Result<Self> {
        Self::index(&spec.generate()?, spec.side, method)
    }

    /// Indexes a dataset that lies in a square of this side.
    ///
    /// # Errors
    /// When a point or a score is out of range.
    pub fn index(sets: &[Vec<Place>], side: f64, method: Method) -> Result<Self> {
        let plane = Straight::new(Space::Plane).method(method);
        let index = |set: &Vec<Place>| {
            plane.candidates(set.iter().map(|place| (place.id, place.point, place.score)))
        };
        Ok(Self { plane, side, sets: sets.iter().map(index).collect::<Result<_, _>>()? })
    }

    /// The shortest-route problem of query number `query`.
    ///
    /// # Errors
    /// When the square is out of range.
    pub fn shortest(&self, case: Case, query: u64) -> Result<Problem<'_, Straight>> {
        let [start, end] = case.ends(self.side, query).map(|end| self.plane.site(end));
        Ok(Problem::new(&self.plane, start?, end?).stops(&self.sets))
    }

    /// The first `count` problems for `goal`. Limits are worked out here, so that timing a
    /// problem does not time the shortest route too.
    ///
    /// # Errors
    /// When a problem has no route.
    pub fn problems(
        &self,
        case: Case,
        goal: Goal,
        count: u64,
    ) -> Result<Vec<Problem<'_, Straight>>> {
        let problem = |query| {
            let problem = self.shortest(case, query)?;
            if goal == Goal::Shortest {
                return Ok(problem);
            }
            let shortest = Solver::new().time_limit(None).solve(&problem)?;
            let limit = LIMIT_FACTOR * shortest.route().context("a set is empty")?.cost();
            Ok(problem.goal(goal).limit(Limit::Cost(limit)))
        };
        (0..count).map(problem).collect()
    }
}
