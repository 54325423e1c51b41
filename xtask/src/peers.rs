//! `cargo xtask peers`: OR-Tools and PyVRP beside the exact search, on the same instances.

use std::io::{Seek, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use stopover_route::{Clock, Method, Openings, Solver, Status};
use testbed::synthetic::{Case, Place, Spec};
use testbed::timing::{Sample, timed};
use testbed::workload::Workload;

/// A route's cost, if one was found, and the milliseconds that it took.
type Run = (Option<f64>, f64);

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// The datasets, each of which is tried in cases A, B and C
    #[arg(long, default_value_t = 10, value_parser = clap::value_parser!(u64).range(1..))]
    seeds: u64,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let folder = crate::root().join("xtask/peers");
    let python = install(&folder)?;
    for has_clock in [false, true] {
        println!("\n{}\n", if has_clock { "With stays and time windows" } else { "With no clock" });
        compare(&python, &folder, args.seeds, has_clock)?;
    }
    Ok(())
}

/// Each stop's stay, and when each of its places opens and closes. A unit of length takes one of
/// time, and the trip leaves at 0.
struct Times {
    stays: Vec<f64>,
    spans: Vec<Vec<[f64; 2]>>,
}

impl Times {
    /// Half of the places are yet to open, and many close before a route could end.
    fn new(sets: &[Vec<Place>], side: f64, seed: u64) -> Self {
        let mut rng = fastrand::Rng::with_seed(seed);
        let stays = sets.iter().map(|_| (side * (0.02 + 0.08 * rng.f64())).round()).collect();
        let mut span = || {
            let opens = (side * (3.0 * rng.f64() - 1.5)).max(0.0).round();
            [opens, opens + (side * (0.2 + rng.f64())).round()]
        };
        Self { stays, spans: sets.iter().map(|set| set.iter().map(|_| span()).collect()).collect() }
    }
}

fn compare(python: &Path, folder: &Path, seeds: u64, has_clock: bool) -> Result<()> {
    let (mut instances, mut ours) = (Vec::new(), Vec::new());
    for (seed, case) in (1..=seeds).flat_map(|seed| Case::ALL.map(|case| (seed, case))) {
        let spec = Spec { seed, ..Spec::paper() };
        let sets = spec.generate()?;
        let times = has_clock.then(|| Times::new(&sets, spec.side, seed));
        ours.push(solve(&sets, times.as_ref(), spec.side, case, seed)?);
        let ends = case.ends(spec.side, seed).map(|end| vec![[end.x(), end.y()]]);
        let stops = sets
            .iter()
            .map(|set| set.iter().map(|place| [place.point.x(), place.point.y()]).collect());
        let (stays, spans) = times.map(|times| (times.stays, times.spans)).unzip();
        let sets: Vec<_> = ends.into_iter().chain(stops).collect();
        instances.push(serde_json::json!({"sets": sets, "stays": stays, "spans": spans}));
    }

    let mut input = tempfile::tempfile()?;
    input.write_all(&serde_json::to_vec(&instances)?)?;
    input.rewind()?;
    let output = Command::new(python)
        .arg(folder.join("peers.py"))
        .stdin(input)
        .stderr(Stdio::inherit())
        .output()?;
    ensure!(output.status.success(), "peers.py failed");
    let rows: Vec<[Run; 2]> = serde_json::Deserializer::from_slice(&output.stdout)
        .into_iter()
        .collect::<Result<_, _>>()?;

    println!(
        "| solver | median, ms | optimal | above the optimum: mean | worst | no route |\n|---|---|---|---|---|---|"
    );
    for (name, runs) in [
        ("Stopover, index building included", ours.clone()),
        ("OR-Tools, default search", rows.iter().map(|row| row[0]).collect()),
        ("PyVRP, stopped after 0.1 s", rows.iter().map(|row| row[1]).collect::<Vec<_>>()),
    ] {
        let above = |(run, best): (&Run, &Run)| Some(100.0 * (run.0? / best.0? - 1.0));
        let excess: Sample = runs.iter().zip(&ours).filter_map(above).collect();
        ensure!(
            excess.values().iter().all(|&excess| excess > -1e-9),
            "{name} beat a route that was proved best"
        );
        // The peers' distances are rounded, so they cannot tell routes this close apart.
        let optimal = excess.values().iter().filter(|&&excess| excess < 1e-3).count();
        let time = runs.iter().map(|run| run.1).collect::<Sample>().median();
        let (count, mean, worst) = (runs.len(), excess.mean(), excess.percentile(100));
        let lost = count - excess.values().len();
        println!(
            "| {name} | {time:.3} | {optimal} of {count} | {mean:.2}% | {worst:.1}% | {lost} |"
        );
    }
    Ok(())
}

fn solve(
    sets: &[Vec<Place>],
    times: Option<&Times>,
    side: f64,
    case: Case,
    query: u64,
) -> Result<Run> {
    let (solution, time) = timed(|| {
        let workload = Workload::index(sets, side, Method::Packed)?;
        let (mut hours, mut problem) = (Openings::new(), workload.shortest(case, query)?);
        if let Some(Times { stays, spans }) = times {
            for (place, span) in sets.iter().flatten().zip(spans.iter().flatten()) {
                hours.set(place.id, Some(span[0]..span[1]));
            }
            let stays = stays.iter().enumerate();
            let clock = stays.fold(Clock::new(0.0), |clock, (stop, &stay)| clock.stay(stop, stay));
            problem = problem.clock(clock).hours(&hours);
        }
        anyhow::Ok(Solver::new().solve(&problem)?)
    });
    let solution = solution?;
    ensure!(solution.status() == Status::Optimal, "a route of 7 stops was not proved");
    Ok((Some(solution.route().context("no route")?.cost()), time))
}

/// Installs the peers into a scratch environment, and returns its Python.
fn install(folder: &Path) -> Result<PathBuf> {
    let home = crate::root().join("target/peers");
    let python = home.join(if cfg!(windows) { "Scripts/python.exe" } else { "bin/python" });
    let made = Command::new("python3").args(["-m", "venv"]).arg(&home).status();
    ensure!(
        made.context("this needs python3")?.success(),
        "python3 could not make {}",
        home.display()
    );
    let mut pip = Command::new(&python);
    pip.args(["-m", "pip", "install", "--quiet", "--disable-pip-version-check", "-r"]);
    ensure!(
        pip.arg(folder.join("requirements.txt")).status()?.success(),
        "pip could not install the peers"
    );
    Ok(python)
}
