//! `cargo xtask work`: the solvers' work counts, which no machine has a say in, against a baseline.

use std::collections::BTreeMap;
use std::fs;

use anyhow::{Context, Result, ensure};
use stopover_benches::synthetic::{Case, Spec};
use stopover_benches::workload::Workload;
use stopover_route::{Algorithm, Asa, Goal, Method, Rmhr, Solver};

const BASELINE: &str = "benches/work.json";
const TOLERANCE: f64 = 0.10;

type Counts = BTreeMap<String, u64>;

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// Make the present counts the baseline
    #[arg(long)]
    renew: bool,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let (path, counts) = (crate::root().join(BASELINE), count()?);
    if args.renew {
        return Ok(fs::write(path, serde_json::to_string_pretty(&counts)? + "\n")?);
    }
    let baseline = serde_json::from_slice(&fs::read(path).context(BASELINE)?).context(BASELINE)?;
    let grown = grown(&baseline, &counts);
    let mend = "if that is meant, run `cargo xtask work --renew`";
    ensure!(grown.is_empty(), "work has grown by more than 10%; {mend}\n{}", grown.join("\n"));
    println!("{} work counts are within 10% of {BASELINE}", counts.len());
    Ok(())
}

fn grown(baseline: &Counts, counts: &Counts) -> Vec<String> {
    let complaint = |(name, &count): (&String, &u64)| match baseline.get(name) {
        Some(&old) if count as f64 <= old as f64 * (1.0 + TOLERANCE) => None,
        Some(old) => Some(format!("{name}: from {old} to {count}")),
        None => Some(format!("{name}: not in the baseline")),
    };
    counts.iter().filter_map(complaint).collect()
}

fn count() -> Result<Counts> {
    let heuristics = [
        (Goal::Shortest, Algorithm::GExt),
        (Goal::Shortest, Algorithm::GIns),
        (Goal::Shortest, Algorithm::Ifh),
        (Goal::Reliable, Algorithm::Asa(Asa::new())),
        (Goal::Reliable, Algorithm::Rmhr(Rmhr::new())),
        (Goal::Profitable, Algorithm::Orienteering),
        (Goal::Profitable, Algorithm::Knapsack),
    ];
    let exact =
        [Goal::Shortest, Goal::Reliable, Goal::Profitable].map(|goal| (goal, Algorithm::Exact));
    let mut counts = Counts::new();
    for (stops, runs) in
        [(7, &[&exact[..], &heuristics].concat()[..]), (10, &exact), (16, &exact[..1])]
    {
        for (name, spec) in [
            ("uniform", Spec::uniform(20_000, stops)),
            ("clustered", Spec::clustered(20_000, stops)),
        ] {
            let workload = Workload::new(&spec, Method::Packed)?;
            for &(goal, algorithm) in runs {
                let solver = Solver::new().algorithm(algorithm).time_limit(None);
                let count = counts
                    .entry(format!("{goal}, {algorithm}, {stops} stops, {name}"))
                    .or_default();
                for case in Case::ALL {
                    for problem in workload.problems(case, goal, 10)? {
                        *count += solver.solve(&problem)?.work();
                    }
                }
            }
        }
    }
    Ok(counts)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_growth_beyond_a_tenth_fails() {
        let counts = |pairs: &[(&str, u64)]| {
            pairs.iter().map(|&(name, count)| (name.to_owned(), count)).collect()
        };
        let baseline = counts(&[("a", 100), ("b", 100), ("c", 100)]);
        let complaints = grown(&baseline, &counts(&[("a", 110), ("b", 111), ("c", 5), ("d", 1)]));
        assert_eq!(complaints, ["b: from 100 to 111", "d: not in the baseline"]);
    }
}
