//! A published instance as a problem for the solver.

use std::time::{Duration, Instant};

use anyhow::Result;
use stopover_route::{
    Candidate, Candidates, Clock, CostMatrix, Goal, Limit, Most, Problem, Route, Solver, Status,
};

use super::read::{Instance, Task};

/// What came of an instance, in the file's own units.
#[derive(Debug, PartialEq)]
pub(super) struct Outcome {
    pub(super) status: Status,
    pub(super) value: Option<f64>,
    pub(super) bound: Option<f64>,
}

pub(super) fn solve(Instance { costs, task }: &Instance, time: Duration) -> Result<Outcome> {
    let (matrix, solver) = (CostMatrix::new(costs)?, Solver::new().time_limit(time));
    match task {
        Task::Windows(windows) => {
            let stops =
                (1..windows.len()).map(|site| set(&[site], 1.0)).collect::<Result<Vec<_>>>()?;
            let ([departure, closes], others) = (windows[0], windows[1..].iter().enumerate());
            let clock = Clock::new(departure).longest(closes - departure);
            let clock =
                others.fold(clock, |clock, (stop, &[from, to])| clock.window(stop, from..=to));
            let solution = solver.solve(&Problem::new(&matrix, 0, 0).stops(&stops).clock(clock))?;
            let value = solution.route().map(|route| departure + route.cost());
            Ok(Outcome {
                status: solution.status(),
                value,
                bound: solution.bound().map(|it| departure + it),
            })
        }
        Task::Prizes { sets, ends, limit } => {
            // Scores lie in 0 to 1, and a power of two keeps their sums exact.
            let top = sets.iter().map(|set| set.0).fold(1.0, f64::max).log2().ceil().exp2();
            let stops =
                sets.iter().map(|own| set(&own.1, own.0 / top)).collect::<Result<Vec<_>>>()?;
            let problem =
                Problem::new(&matrix, ends[0], ends[1]).stops(&stops).limit(Limit::Cost(*limit));
            let problem = (0..stops.len()).fold(problem, Problem::optional);
            let solution = solver.solve(&problem.goal(Goal::Profitable).most(Most::Score))?;
            let value = solution.route().map(|route| top * route.total_score());
            Ok(Outcome {
                status: solution.status(),
                value,
                bound: solution.bound().map(|it| top * it),
            })
        }
        Task::Sets(sets) => circle(&matrix, sets, time),
    }
}

/// A circle has no start, so this begins at each site of the smallest set, and shares the time out.
fn circle(matrix: &CostMatrix, sets: &[Vec<usize>], time: Duration) -> Result<Outcome> {
    let (mut sets, began) = (Vec::from_iter(sets), Instant::now());
    sets.sort_by_key(|set| set.len());
    let stops = sets[1..].iter().map(|own| set(own, 1.0)).collect::<Result<Vec<_>>>()?;
    let (mut best, mut bound, mut is_proved) = (f64::INFINITY, f64::INFINITY, true);
    for (done, &start) in sets[0].iter().enumerate() {
        let share = time.saturating_sub(began.elapsed()) / (sets[0].len() - done) as u32;
        let solution = Solver::new()
            .time_limit(share)
            .solve(&Problem::new(matrix, start, start).stops(&stops))?;
        best = solution.route().map_or(best, Route::cost).min(best);
        bound = bound.min(solution.bound().unwrap_or(0.0));
        is_proved &= solution.status() == Status::Optimal;
    }
    let status = if is_proved || bound >= best { Status::Optimal } else { Status::Feasible };
    Ok(Outcome { status, value: Some(best), bound: Some(bound) })
}

fn set(sites: &[usize], score: f64) -> Result<Candidates<usize>> {
    Ok(Candidates::new(sites.iter().map(|&site| Candidate::new(site as u64, site, score)))?)
}
