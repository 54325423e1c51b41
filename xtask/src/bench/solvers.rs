//! The solvers on synthetic data, with their indexes built beforehand.

use std::time::Duration;

use anyhow::{Context, Result, ensure};
use stopover_route::{Algorithm, Goal, Method, Rmhr, Solver, Status};
use testbed::synthetic::{Case, Spec};
use testbed::timing::{Sample, timed};
use testbed::workload::{GOALS, Workload};

use super::table::{Effort, heading};

fn datasets(places: usize, stops: usize) -> [(&'static str, Spec); 2] {
    [("uniform", Spec::uniform(places, stops)), ("clustered", Spec::clustered(places, stops))]
}

/// The lookups that a heuristic is timed on: the paper's two, and our default.
const LOOKUPS: [Method; 3] = [Method::Scan, Method::Grid, Method::Packed];

pub(super) fn exact(effort: Effort) -> Result<()> {
    let (places, ifh) = (effort.of(100_000, 5000), (Goal::Shortest, Algorithm::Ifh));
    let mut rows = GOALS.map(|goal| (places, goal, ifh)).to_vec();
    rows.insert(1, (10 * places, Goal::Shortest, ifh));
    rows.push((places, Goal::Reliable, (Goal::Reliable, Algorithm::Rmhr(Rmhr::new()))));

    heading(
        "exact | against | places | data | median, ms | 95th percentile, ms | ratio to scan | to grid | to packed",
    );
    for (places, goal, (baseline_goal, baseline)) in rows {
        for (name, spec) in datasets(places, 7) {
            let sets = spec.generate()?;
            let index = |method| Workload::index(&sets, spec.side, method);
            let mut sides = vec![(index(Method::Packed)?, goal, Algorithm::Exact)];
            for method in LOOKUPS {
                sides.push((index(method)?, baseline_goal, baseline));
            }
            let mut columns: [Vec<String>; 5] = Default::default();
            for case in Case::ALL {
                let times = race(&sides, case, effort.of(100, 3))?;
                let ours = times[0].median();
                columns[0].push(format!("{ours:.2}"));
                columns[1].push(format!("{:.2}", times[0].percentile(95)));
                for (column, theirs) in columns[2..].iter_mut().zip(&times[1..]) {
                    let ratio = ours / theirs.median();
                    column.push(format!("{ratio:.0$}", if ratio < 1.0 { 3 } else { 1 }));
                }
            }
            println!(
                "| {goal} | {baseline} | {places} | {name} | {} |",
                columns.map(|column| column.join(", ")).join(" | ")
            );
        }
    }
    Ok(())
}

/// The times of each side on the same queries.
fn race(sides: &[(Workload, Goal, Algorithm)], case: Case, queries: u64) -> Result<Vec<Sample>> {
    let problems = sides.iter().map(|(workload, goal, _)| workload.problems(case, *goal, queries));
    let problems = problems.collect::<Result<Vec<_>>>()?;
    let mut times = vec![Vec::new(); sides.len()];
    // Turns of ten queries let each side keep its own data in the cache.
    for first in (0..queries as usize).step_by(10) {
        for ((&(_, _, algorithm), problems), times) in sides.iter().zip(&problems).zip(&mut times) {
            for problem in problems.iter().skip(first).take(10) {
                let (solution, time) = timed(|| Solver::new().algorithm(algorithm).solve(problem));
                ensure!(
                    solution?.status() == Status::Optimal || algorithm != Algorithm::Exact,
                    "a route of 7 stops was not proved"
                );
                times.push(time);
            }
        }
    }
    Ok(times.into_iter().map(Sample::from_iter).collect())
}

pub(super) fn proved(effort: Effort) -> Result<()> {
    let queries = effort.of(100, 2);
    heading(&format!(
        "stops | goal | data | proved of {queries}: A, B, C | median, ms: A, B, C | slowest, ms"
    ));
    for (stops, goal) in GOALS.map(|goal| (10, goal)).into_iter().chain([(16, Goal::Shortest)]) {
        for (name, spec) in datasets(effort.of(100_000, 5000), stops) {
            let workload = Workload::new(&spec, Method::Packed)?;
            let (mut counts, mut medians, mut slowest) = (Vec::new(), Vec::new(), 0.0_f64);
            for case in Case::ALL {
                let runs: Vec<_> = workload
                    .problems(case, goal, queries)?
                    .iter()
                    .map(|p| timed(|| Solver::new().solve(p)))
                    .collect();
                let proved = runs
                    .iter()
                    .flat_map(|run| &run.0)
                    .filter(|solution| solution.status() == Status::Optimal);
                let times: Sample = runs.iter().map(|run| run.1).collect();
                counts.push(proved.count().to_string());
                medians.push(format!("{:.1}", times.median()));
                slowest = slowest.max(times.percentile(100));
            }
            println!(
                "| {stops} | {goal} | {name} | {} | {} | {slowest:.0} |",
                counts.join(", "),
                medians.join(", ")
            );
        }
    }
    Ok(())
}

pub(super) fn anytime(effort: Effort) -> Result<()> {
    let limits = effort.of([1000, 30_000], [20, 60]).map(Duration::from_millis);
    heading(&format!(
        "data | queries | at {:?}, above the best of {:?}: mean | worst | proved | mean gap to the bound",
        limits[0], limits[1]
    ));
    for (name, spec) in datasets(1000, 40) {
        let workload = Workload::new(&spec, Method::Packed)?;
        let (mut excess, mut gaps, mut proved) = (Vec::new(), Vec::new(), 0);
        for (case, query) in Case::ALL
            .into_iter()
            .flat_map(|case| (0..effort.of(4, 1)).map(move |query| (case, query)))
        {
            let problem = workload.shortest(case, query)?;
            let [short, long] = limits.map(|limit| Solver::new().time_limit(limit).solve(&problem));
            let (short, long) = (short?, long?);
            let (cost, best) = short
                .route()
                .zip(long.route())
                .map(|(a, b)| (a.cost(), b.cost()))
                .context("no route")?;
            excess.push(100.0 * (cost / best.min(cost) - 1.0));
            gaps.push(100.0 * (1.0 - short.bound().context("no bound")? / cost));
            proved += usize::from(short.status() == Status::Optimal);
        }
        let (excess, gap) = (Sample::from_iter(excess), Sample::from_iter(gaps).mean());
        let (count, mean, worst) = (excess.values().len(), excess.mean(), excess.percentile(100));
        println!("| {name} | {count} | {mean:.2}% | {worst:.2}% | {proved} | {gap:.0}% |");
    }
    Ok(())
}
