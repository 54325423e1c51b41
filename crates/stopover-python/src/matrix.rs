//! Routes over the caller's own table of costs.

use std::collections::HashMap;
use std::time::Duration;

use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use serde_json::{Value, json};
use stopover::stopover_route::{
    Candidate, Candidates, Clock, CostMatrix, Error, Limit, Openings, Problem, Route, Solution,
    Solver, Visit,
};
use stopover::{Algorithm, Cancel, Goal, Most, Status};

use crate::fault::Fault;
use crate::worker;

/// The costs among some of the caller's sites.
struct Table {
    costs: CostMatrix,
    rows: HashMap<u64, usize>,
}

/// `cells` holds a row of native doubles for each of `sites`.
#[pyfunction]
pub(crate) fn solve(
    py: Python<'_>,
    cells: PyBackedBytes,
    sites: Vec<u64>,
    question: Question,
) -> PyResult<String> {
    worker::run(py, move |cancel| {
        let solution = question.solve(&Table::new(&cells, sites)?, cancel)?;
        Ok(question.describe(&solution).to_string())
    })
}

impl Table {
    fn new(cells: &[u8], sites: Vec<u64>) -> Result<Self, Fault> {
        let cells = Vec::from_iter(cells.as_chunks().0.iter().copied().map(f64::from_ne_bytes));
        let costs = CostMatrix::new(cells.chunks(sites.len().max(1))).map_err(|mut error| {
            if let Error::Cost { from, to, .. } = &mut error {
                (*from, *to) = (sites[*from] as usize, sites[*to] as usize);
            }
            Fault::invalid("costs", error)
        })?;
        Ok(Self { costs, rows: sites.into_iter().zip(0..).collect() })
    }

    /// The solver refuses a row beyond the table.
    fn row(&self, site: u64) -> usize {
        self.rows.get(&site).copied().unwrap_or(usize::MAX)
    }
}

/// The arguments of `stopover.solve`, as a dict.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Question {
    start: u64,
    end: u64,
    /// For each stop, its sites and their scores.
    stops: Vec<Vec<(u64, f64)>>,
    goal: String,
    algorithm: String,
    /// A number, and whether it is a `cost`, a `factor` or an `extra`.
    limit: Option<(f64, String)>,
    time_limit: Option<f64>,
    in_order: bool,
    distinct: bool,
    open_end: bool,
    before: Vec<(usize, usize)>,
    first: Option<usize>,
    last: Option<usize>,
    optional: Vec<usize>,
    /// A stop, with the least and the most of its visits.
    counts: Vec<(usize, usize, usize)>,
    most: String,
    choices: usize,
    frontier: usize,
    depart: Option<f64>,
    stays: Vec<(usize, f64)>,
    windows: Vec<(usize, (f64, f64))>,
    hours: HashMap<u64, Vec<(f64, f64)>>,
}

impl Question {
    fn solve(&self, table: &Table, cancel: &Cancel) -> Result<Solution, Fault> {
        let candidate = |&(site, score): &(u64, f64)| Candidate::new(site, table.row(site), score);
        let stops = self.stops.iter().map(|sites| Candidates::new(sites.iter().map(candidate)));
        let stops: Result<Vec<_>, _> = stops.collect();
        let stops = stops.map_err(|error| Fault::invalid("stops", error))?;
        let mut hours = Openings::new();
        for (&site, spans) in &self.hours {
            hours.set(site, spans.iter().map(|&(opens, closes)| opens..closes));
        }

        let problem = Problem::new(&table.costs, table.row(self.start), table.row(self.end));
        let mut problem = self.ruled(problem.stops(&stops)).goal(self.goal.parse::<Goal>()?.into());
        problem = problem.most(self.most.parse::<Most>()?.into());
        if let Some(depart) = self.depart {
            problem = problem.clock(self.clock(depart)).hours(&hours);
        }
        let time = self.time_limit.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
        let solver = Solver::new().algorithm(self.algorithm.parse::<Algorithm>()?.into());
        let solution = solver.time_limit(time).cancel(cancel.clone()).solve(&problem);
        solution.map_err(|error| Fault::invalid(None, error))
    }

    fn ruled<'a>(&self, mut problem: Problem<'a, CostMatrix>) -> Problem<'a, CostMatrix> {
        let limit = self.limit.iter().map(|(amount, sort)| match sort.as_str() {
            "factor" => Limit::Factor(*amount),
            "extra" => Limit::Extra(*amount),
            _ => Limit::Cost(*amount),
        });
        problem = limit.fold(problem, Problem::limit);
        problem = self.before.iter().fold(problem, |problem, &(a, b)| problem.before(a, b));
        problem = self.first.into_iter().fold(problem, Problem::first);
        problem = self.last.into_iter().fold(problem, Problem::last);
        problem = self.optional.iter().copied().fold(problem, Problem::optional);
        problem = self.counts.iter().fold(problem, |problem, it| problem.count(it.0, it.1..=it.2));
        problem = problem.in_order(self.in_order).distinct(self.distinct).open_end(self.open_end);
        problem.choices(self.choices).frontier(self.frontier)
    }

    fn clock(&self, depart: f64) -> Clock {
        let clock = Clock::new(depart);
        let clock = self.stays.iter().fold(clock, |clock, &(stop, stay)| clock.stay(stop, stay));
        self.windows.iter().fold(clock, |clock, &(stop, (from, to))| clock.window(stop, from..=to))
    }

    fn describe(&self, solution: &Solution) -> Value {
        let all = |routes: &[Route]| Vec::from_iter(routes.iter().map(|route| self.route(route)));
        json!({
            "status": Status::from(solution.status()),
            "reason": solution.reason().map(|reason| reason.to_string()),
            "bound": solution.bound(),
            "limit": solution.limit(),
            "route": solution.route().map(|route| self.route(route)),
            "choices": Vec::from_iter((0..self.stops.len()).map(|stop| all(solution.choices(stop)))),
            "frontier": all(solution.frontier()),
            "others_proved": solution.are_others_proved(),
        })
    }

    fn route(&self, route: &Route) -> Value {
        let visit = |visit: &Visit| {
            json!({
                "stop": visit.stop().index(),
                "site": visit.id(),
                "score": visit.score(),
                "arrive": visit.times().map(|times| times.arrive),
                "begin": visit.times().map(|times| times.begin),
                "leave": visit.times().map(|times| times.leave),
            })
        };
        let mut sites = vec![self.start];
        sites.extend(route.visits().iter().map(Visit::id));
        sites.extend((!self.open_end).then_some(self.end));
        json!({
            "cost": route.cost(),
            "legs": route.legs()[..sites.len() - 1],
            "sites": sites,
            "visits": Vec::from_iter(route.visits().iter().map(visit)),
            "skipped": Vec::from_iter(route.skipped().iter().map(|stop| stop.index())),
            "min_score": route.min_score(),
            "total_score": route.total_score(),
        })
    }
}
