//! A new heuristic beside IFH and the optimum, on the paper's generated data.
//!
//! `cargo run --release -p xtask --example own_heuristic`

use anyhow::{Context, Result};
use stopover_route::{Algorithm, Draft, Heuristic, Method, Solution, Solver, Travel};
use testbed::synthetic::{Case, Spec};
use testbed::timing::{Sample, timed};
use testbed::workload::Workload;

/// Always inserts the stop whose cheapest place is dearest, and then lets each stop move once.
struct FarthestFirst;

impl Heuristic for FarthestFirst {
    fn build<T: Travel>(&self, draft: &mut Draft<'_, '_, T>) {
        loop {
            let cheapest = draft.unserved().filter_map(|stop| draft.cheapest(stop));
            match cheapest.max_by(|a, b| a.detour().total_cmp(&b.detour())) {
                Some(dearest) => draft.insert(dearest),
                None => break,
            };
        }
        for stop in draft.visits().map(|(stop, _)| stop).collect::<Vec<_>>() {
            draft.remove(stop);
            if let Some(insertion) = draft.cheapest(stop) {
                draft.insert(insertion);
            }
        }
    }
}

fn main() -> Result<()> {
    let names = ["farthest first", "IFH", "the optimum"];
    let (solver, mut runs) = (Solver::new(), names.map(|_| Vec::new()));
    for seed in 1..=30 {
        let data = Workload::new(&Spec { seed, ..Spec::paper() }, Method::Packed)?;
        for case in Case::ALL {
            let problem = data.shortest(case, seed)?;
            let results = [
                timed(|| solver.solve_with(&FarthestFirst, &problem)),
                timed(|| solver.solve_with(&Algorithm::Ifh, &problem)),
                timed(|| solver.solve(&problem)),
            ];
            let cost = |solution: &Solution| solution.route().map(|route| route.cost());
            let optimum = cost(&results[2].0.clone()?).context("there is no route")?;
            for ((solution, time), runs) in results.into_iter().zip(&mut runs) {
                let cost = cost(&solution?).context("no route was found")?;
                runs.push((100.0 * (cost / optimum - 1.0), time));
            }
        }
    }

    println!("| algorithm | above the optimum: mean | worst | median, ms |\n|---|---|---|---|");
    for (name, runs) in names.iter().zip(runs) {
        let gaps: Sample = runs.iter().map(|run| run.0).collect();
        let time = runs.iter().map(|run| run.1).collect::<Sample>().median();
        println!("| {name} | {:.2}% | {:.1}% | {time:.3} |", gaps.mean(), gaps.percentile(100));
    }
    Ok(())
}
