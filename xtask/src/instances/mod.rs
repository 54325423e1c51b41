//! `cargo xtask instances`: published instances, and how near the solver comes to their optima.

mod read;
mod solve;
#[cfg(test)]
mod tests;
mod words;

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::time::Duration;
use std::{fs, io};

use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};
use stopover_route::Status;
use testbed::timing::timed;

use self::read::Task;
use self::solve::Outcome;

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// Files of GTSPLIB, of set orienteering or of tours with time windows, or folders of them
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// A CSV table with the columns `file` and `optimum`
    #[arg(long, value_name = "FILE")]
    optima: Option<PathBuf>,
    /// The time for each instance
    #[arg(long, default_value_t = 1000, value_name = "MS")]
    milliseconds: u64,
}

#[derive(Deserialize)]
struct Known {
    file: String,
    optimum: f64,
}

#[derive(Serialize)]
struct Row {
    file: String,
    problem: &'static str,
    sites: usize,
    status: String,
    value: Option<f64>,
    bound: Option<f64>,
    /// Between the value and the bound, as a share of the greater.
    gap: Option<f64>,
    optimum: Option<f64>,
    /// By what share of the optimum the value is worse.
    error: Option<f64>,
    milliseconds: f64,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let mut table = csv::Writer::from_writer(io::stdout());
    let (mut rows, mut counts) = (0, [0; 4]);
    each_row(args, |row| {
        let is_best = row.error.is_some_and(|error| error.abs() < 1e-6);
        let facts = [row.value.is_some(), row.status == "optimal", row.optimum.is_some(), is_best];
        counts.iter_mut().zip(facts).for_each(|(count, holds)| *count += usize::from(holds));
        rows += 1;
        table.serialize(row)?;
        Ok(table.flush()?)
    })?;
    let [routes, proved, known, best] = counts;
    eprintln!(
        "Of {rows} instances, {routes} have a route and {proved} are proved; {best} meet the {known} known optima."
    );
    Ok(())
}

/// Reads every file before it solves any, so that a faulty one leaves no half of a table.
fn each_row(args: &Args, mut write: impl FnMut(Row) -> Result<()>) -> Result<()> {
    let optima =
        args.optima.as_deref().map(|path| optima(path).with_context(|| path.display().to_string()));
    let (optima, mut files) = (optima.transpose()?.unwrap_or_default(), Vec::new());
    args.paths.iter().try_for_each(|path| list(path, &mut files))?;
    files.retain(|file| {
        args.paths.contains(file) || file.extension().is_none_or(|it| it != "csv" && it != "md")
    });
    ensure!(!files.is_empty(), "there is no instance in those folders");
    let read = |path: &PathBuf| {
        let read = || read::read(&String::from_utf8_lossy(&fs::read(path)?));
        read().with_context(|| path.display().to_string())
    };
    files.iter().try_for_each(|path| read(path).map(drop))?;
    for path in &files {
        let (instance, file) =
            (read(path)?, path.file_name().unwrap_or_default().display().to_string());
        let (outcome, milliseconds) =
            timed(|| solve::solve(&instance, Duration::from_millis(args.milliseconds)));
        let Outcome { status, value, bound } =
            outcome.with_context(|| path.display().to_string())?;
        let (problem, worse) = match instance.task {
            Task::Windows(_) => ("windows", 1.0),
            Task::Sets(_) => ("sets", 1.0),
            Task::Prizes { .. } => ("prizes", -1.0),
        };
        let (optimum, share) = (optima.get(&file).copied(), |part: f64, of: f64| {
            (1e9 * part / of.max(1e-9)).round() / 1e9 + 0.0
        });
        write(Row {
            // A spreadsheet would take some first characters for those of a formula.
            file: if file.starts_with(['=', '+', '-', '@']) { format!("'{file}") } else { file },
            problem,
            sites: instance.costs.len(),
            status: name(status).to_owned(),
            value,
            bound,
            gap: value
                .zip(bound)
                .map(|(value, bound)| share((value - bound).abs(), value.max(bound))),
            optimum,
            error: value
                .zip(optimum)
                .map(|(value, optimum)| share(worse * (value - optimum), optimum)),
            milliseconds: (10.0 * milliseconds).round() / 10.0,
        })?;
    }
    Ok(())
}

fn name(status: Status) -> &'static str {
    stopover::Status::NAMES[stopover::Status::from(status) as usize]
}

fn optima(path: &Path) -> Result<HashMap<String, f64>> {
    let rows = csv::ReaderBuilder::new().trim(csv::Trim::All).from_path(path)?.into_deserialize();
    rows.map(|row| Ok(row.map(|Known { file, optimum }| (file, optimum))?)).collect()
}

fn list(path: &Path, files: &mut Vec<PathBuf>) -> Result<()> {
    if !path.is_dir() {
        files.push(path.to_owned());
        return Ok(());
    }
    let entries = fs::read_dir(path).with_context(|| path.display().to_string())?;
    let mut entries = entries.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    entries.retain(|entry| {
        entry.file_name().is_some_and(|name| !name.as_encoded_bytes().starts_with(b"."))
    });
    entries.sort();
    entries.iter().try_for_each(|entry| list(entry, files))
}
