//! `cargo xtask work`: counts of work, which no machine has a say in, against a baseline.

use std::fs;
use std::sync::atomic::{AtomicU64, Ordering};

use anyhow::{Context, Result, ensure};
use stopover::{By, Control, Engine, Request, Status};
use stopover_route::{
    Algorithm, Candidate, Candidates, Goal, Limit, Method, Point, Problem, Solver, Space, Travel,
};
use testbed::synthetic::{Case, Place, Spec};
use testbed::town;
use testbed::workload::{GOALS, LIMIT_FACTOR, Workload};

use super::baseline::{self, Changes, Counts, Guard};
use crate::country::{self, Indexed};
use crate::workspace::root;

const BASELINE: &str = "benches/work.json";

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    #[command(flatten)]
    changes: Changes,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let (path, counts) = (root().join(BASELINE), count()?);
    let mut lines =
        serde_json::from_slice(&fs::read(&path).context(BASELINE)?).context(BASELINE)?;
    if args.changes.are_asked() {
        args.changes.apply(&mut lines, &counts)?;
        fs::write(path, serde_json::to_string_pretty(&lines)? + "\n")?;
    }
    let lead = "`work` is the solver's steps, `distances` the costs that it asks for, and `settled` \
                the nodes of street searches. `git bisect run cargo xtask work` finds the commit.";
    baseline::check(&lines, &counts, &Guard { task: "work", tolerance: 10, lead })
}

fn count() -> Result<Counts> {
    let mut counts = town_trips()?;
    counts.extend(long_trips()?);
    for (data, spec) in
        [("uniform", Spec::uniform as fn(_, _) -> _), ("clustered", Spec::clustered)]
    {
        for (stops, goals) in [(7, &GOALS[..]), (10, &GOALS), (16, &GOALS[..1])] {
            let workload = Workload::new(&spec(20_000, stops), Method::Packed)?;
            for &goal in goals {
                let count = counts
                    .entry(format!("work: {goal}, exact, {stops} stops, {data}"))
                    .or_default();
                for case in Case::ALL {
                    for problem in workload.problems(case, goal, 10)? {
                        *count += Solver::new().time_limit(None).solve(&problem)?.work();
                    }
                }
            }
        }
        for goal in GOALS {
            for algorithm in algorithms().into_iter().filter(|algorithm| algorithm.serves(goal)) {
                let name = format!("distances: {goal}, {algorithm}, {data}");
                counts.insert(name, distances(&spec(2000, 7), goal, algorithm)?);
            }
        }
    }
    Ok(counts)
}

/// The nodes settled and the solver's steps in ten whole requests for each goal, on foot and by car.
fn streets(
    map: &str,
    engine: &Engine,
    request: impl Fn(By, stopover::Goal, u64) -> Result<Request>,
) -> Result<Counts> {
    let mut counts = Counts::new();
    for (by, goal) in [By::Foot, By::Car].into_iter().flat_map(|by| GOALS.map(|goal| (by, goal))) {
        for trip in 0..10 {
            let request = request(by, goal.to_string().parse()?, trip)?.time_limit("1h");
            let answer = engine.route_with(&request, &Control::new().parallel(false))?;
            ensure!(answer.status == Status::Optimal, "trip {trip} on the {map} was not proved");
            let work = answer.work();
            for (what, count) in [("settled", work.settled), ("work", work.solver)] {
                *counts.entry(format!("{what}: {goal}, {by}, {map}")).or_default() += count;
            }
        }
    }
    Ok(counts)
}

/// On the sample, read from its map file.
fn town_trips() -> Result<Counts> {
    let engine = Engine::sample()?;
    let bounds = engine.bounds().context("the map is empty")?;
    streets("sample", &engine, |by, goal, trip| {
        let request = town::request(town::ends(bounds, 1000.0, trip), by).goal(goal);
        let limit = format!("+{}%", 100.0 * (LIMIT_FACTOR - 1.0));
        Ok(if goal == stopover::Goal::Shortest { request } else { request.limit(limit) })
    })
}

/// On a country, read from its index.
fn long_trips() -> Result<Counts> {
    let indexed = Indexed::new(None, 7)?;
    streets("country", &indexed.engine, |by, goal, trip| {
        let metres = if by == By::Car { 100_000.0 } else { 1000.0 };
        let ends = indexed.ends(metres, trip).context("the country is too small")?;
        Ok(country::request(ends, by, 5, goal))
    })
}

fn algorithms() -> [Algorithm; 8] {
    use Algorithm::*;
    [
        Exact,
        GExt,
        GIns,
        Ifh,
        Asa(Default::default()),
        Rmhr(Default::default()),
        Orienteering,
        Knapsack,
    ]
}

/// Straight lines with no index, counting every distance.
struct Counting(AtomicU64);

impl Travel for Counting {
    type Site = Point;

    fn cost(&self, from: Point, to: Point) -> f64 {
        self.0.fetch_add(1, Ordering::Relaxed);
        Space::Plane.distance(from, to)
    }
}

fn distances(spec: &Spec, goal: Goal, algorithm: Algorithm) -> Result<u64> {
    let travel = Counting(AtomicU64::new(0));
    let set = |set: Vec<Place>| {
        Candidates::new(set.iter().map(|place| Candidate::new(place.id, place.point, place.score)))
    };
    let sets: Vec<_> = spec.generate()?.into_iter().map(set).collect::<Result<_, _>>()?;
    let (exact, mut count) = (Solver::new().time_limit(None), 0);
    for (case, query) in
        Case::ALL.into_iter().flat_map(|case| (0..10).map(move |query| (case, query)))
    {
        let [start, end] = case.ends(spec.side, query);
        let problem = Problem::new(&travel, start, end).stops(&sets);
        let limit = LIMIT_FACTOR * exact.solve(&problem)?.route().context("no route")?.cost();
        travel.0.store(0, Ordering::Relaxed);
        exact.clone().algorithm(algorithm).solve(&problem.goal(goal).limit(Limit::Cost(limit)))?;
        count += travel.0.load(Ordering::Relaxed);
    }
    Ok(count)
}
