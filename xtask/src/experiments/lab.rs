//! Runs algorithms on generated data.

use anyhow::Result;
use indicatif::ProgressBar;
use stopover::Engine;
use stopover_route::{Algorithm, Goal, Limit, Method, Solver, Status};
use testbed::synthetic::{Case, Spec};
use testbed::timing::timed;
use testbed::workload::Workload;

use super::runs::Run;

/// What every experiment needs.
pub(super) struct Lab {
    pub(super) quick: bool,
    pub(super) map: Engine,
    pub(super) progress: ProgressBar,
}

impl Lab {
    /// The seeds of an experiment that takes `full` of them.
    pub(super) fn seeds(&self, full: u64) -> std::ops::RangeInclusive<u64> {
        1..=if self.quick { 3 } else { full }
    }

    /// Runs `plan` on a new dataset for each seed.
    pub(super) fn generated(&self, data: &str, spec: &Spec, plan: Plan<'_>) -> Result<Vec<Run>> {
        let mut runs = Vec::new();
        for seed in self.seeds(plan.seeds) {
            let sets = Spec { seed, ..spec.clone() }.generate()?;
            let mut workloads =
                vec![(Method::Packed, Workload::index(&sets, spec.side, Method::Packed)?)];
            for &Contender(_, _, method) in plan.contenders {
                if workloads.iter().all(|(known, _)| *known != method) {
                    workloads.push((method, Workload::index(&sets, spec.side, method)?));
                }
            }
            for &case in plan.cases {
                let best =
                    Solver::new().time_limit(None).solve(&workloads[0].1.shortest(case, seed)?)?;
                let shortest = best.route().map_or(f64::NAN, |route| route.cost());
                for (&x, &Contender(name, algorithm, method)) in pairs(plan.xs, plan.contenders) {
                    let workload = workloads
                        .iter()
                        .find(|(known, _)| *known == method)
                        .unwrap_or(&workloads[0]);
                    let limit =
                        if plan.goal == Goal::Shortest { f64::INFINITY } else { x * shortest };
                    let problem =
                        workload.1.shortest(case, seed)?.goal(plan.goal).limit(Limit::Cost(limit));
                    let solver =
                        Solver::new().algorithm(algorithm).time_limit(None).parallel(false);
                    let (solution, first) = timed(|| solver.solve(&problem));
                    // A quick run mostly times the filling of caches, so it gets two more tries.
                    let again =
                        (0..2).filter(|_| first < 2.0).map(|_| timed(|| solver.solve(&problem)).1);
                    let (solution, ms) = (solution?, again.fold(first, f64::min));
                    anyhow::ensure!(
                        algorithm != Algorithm::Exact || solution.status() == Status::Optimal
                    );
                    let route = solution
                        .route()
                        .map(|r| [r.cost(), r.min_score().unwrap_or(1.0), r.total_score()]);
                    runs.push(Run {
                        data: data.into(),
                        case,
                        seed,
                        x,
                        algorithm: name.into(),
                        shortest,
                        route,
                        ms,
                    });
                    self.progress.inc(1);
                }
            }
        }
        Ok(runs)
    }
}

/// An algorithm on a lookup, and its name in the report.
#[derive(Clone, Copy, Debug)]
pub(super) struct Contender(pub(super) &'static str, pub(super) Algorithm, pub(super) Method);

pub(super) const EXACT: Contender = Contender("exact", Algorithm::Exact, Method::Packed);

/// What to run on each dataset.
#[derive(Clone, Copy, Debug)]
pub(super) struct Plan<'a> {
    pub(super) goal: Goal,
    pub(super) contenders: &'a [Contender],
    pub(super) cases: &'a [Case],
    /// The limits, as multiples of the shortest route. The shortest route itself ignores them.
    pub(super) xs: &'a [f64],
    pub(super) seeds: u64,
}

/// Each of `a` with each of `b`.
pub(super) fn pairs<'a, A, B>(a: &'a [A], b: &'a [B]) -> impl Iterator<Item = (&'a A, &'a B)> {
    a.iter().flat_map(move |a| b.iter().map(move |b| (a, b)))
}
