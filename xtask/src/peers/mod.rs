//! `cargo xtask peers`: OR-Tools, PyVRP and VROOM beside the exact search, on the same instances.

mod errands;
mod rounds;

use std::io::{Seek, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use serde::Serialize;
use stopover_route::{Solution, Status};
use testbed::timing::Sample;

const SOLVERS: [&str; 4] = ["Stopover", "OR-Tools", "PyVRP", "VROOM"];

/// A route's cost, if one was found, and the milliseconds that it took.
type Run = (Option<f64>, f64);

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// The datasets of errands, each tried in cases A, B and C, and the rounds of each length
    #[arg(long, default_value_t = 10, value_parser = clap::value_parser!(u64).range(1..))]
    seeds: u64,
}

/// A problem as `peers.py` takes it. Sites 0 and 1 are the ends, and the stops' places follow in order.
#[derive(Serialize)]
struct Instance {
    /// One of these is empty.
    points: Vec<[f64; 2]>,
    matrix: Vec<Vec<f64>>,
    /// How many places each stop has.
    sizes: Vec<usize>,
    /// With a clock, the first and the last time at which each place's stay can begin, and its length.
    times: Vec<[f64; 3]>,
}

/// An instance with our solution of it, and the milliseconds that that took.
type Solved = (Instance, Solution, f64);

pub(crate) fn run(args: &Args) -> Result<()> {
    let python = install(&crate::root().join("xtask/peers"))?;
    println!(
        "| work | solver | median, ms | best | above the best: mean | worst | no route |\n|---|---|---|---|---|---|---|"
    );
    let name =
        |work: &str, has_clock: bool| format!("{work}{}", if has_clock { ", windows" } else { "" });
    for has_clock in [false, true] {
        compare(&python, &name("7 stops", has_clock), &errands::solved(args.seeds, has_clock)?)?;
    }
    let town = rounds::Town::new()?;
    for (stops, has_clock) in
        [20, 40, 60].into_iter().flat_map(|stops| [(stops, false), (stops, true)])
    {
        let solved = (1..=args.seeds).map(|seed| town.solved(stops, has_clock, seed));
        compare(
            &python,
            &name(&format!("a round of {stops}"), has_clock),
            &solved.collect::<Result<Vec<_>>>()?,
        )?;
    }
    Ok(())
}

fn compare(python: &Path, work: &str, solved: &[Solved]) -> Result<()> {
    let mut input = tempfile::tempfile()?;
    input.write_all(&serde_json::to_vec(&Vec::from_iter(solved.iter().map(|it| &it.0)))?)?;
    input.rewind()?;
    let mut peers = Command::new(python);
    let output = peers
        .arg(crate::root().join("xtask/peers/peers.py"))
        .stdin(input)
        .stderr(Stdio::inherit())
        .output()?;
    ensure!(output.status.success(), "peers.py failed");
    let rows = serde_json::Deserializer::from_slice(&output.stdout).into_iter();
    let mut rows: Vec<Vec<Run>> = rows.collect::<Result<_, _>>()?;

    let best = |row: &[Run]| row.iter().filter_map(|run| run.0).fold(f64::INFINITY, f64::min);
    for (row, (_, ours, time)) in rows.iter_mut().zip(solved) {
        ensure!(
            ours.bound().is_none_or(|bound| best(row) >= bound * (1.0 - 1e-8)),
            "a peer beat our bound on {work}"
        );
        row.insert(0, (ours.route().map(|route| route.cost()), *time));
    }
    let proved = solved.iter().filter(|it| it.1.status() == Status::Optimal).count();
    for (solver, name) in SOLVERS.iter().enumerate().take(rows[0].len()) {
        let excess: Sample = rows
            .iter()
            .filter_map(|row| Some(100.0 * (row[solver].0? / best(row) - 1.0)))
            .collect();
        // The peers' costs are rounded, so they cannot tell routes this close apart.
        let equal = excess.values().iter().filter(|&&excess| excess < 1e-3).count();
        let time = rows.iter().map(|row| row[solver].1).collect::<Sample>().median();
        let (count, lost) = (rows.len(), rows.len() - excess.values().len());
        let above = if lost < count {
            format!("{:.2}% | {:.1}%", excess.mean(), excess.percentile(100))
        } else {
            " | ".into()
        };
        let (work, proofs) =
            if solver == 0 { (work, format!(", {proved} proved")) } else { ("", String::new()) };
        println!("| {work} | {name} | {time:.1} | {equal} of {count}{proofs} | {above} | {lost} |");
    }
    Ok(())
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
