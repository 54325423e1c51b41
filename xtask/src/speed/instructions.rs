//! `cargo xtask instructions`: what whole requests cost in instructions, against a baseline.
//!
//! It counts the released program from outside, so that any commit can be measured with today's requests.

use std::collections::BTreeMap;
use std::fs;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::baseline::{self, Changes, Counts, Guard};
use super::callgrind::Profile;
use super::rows::{Map, OPENING, Row, Subject, Suite};
use crate::binary;
use crate::workspace::{commit, output, root};

const BASELINE: &str = "benches/instructions.json";

/// The requests of a row. The first is not counted, since it pays for what a process does only once.
const TRIPS: u64 = 19;

/// How many functions `--explain` lists.
const SHOWN: usize = 20;

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    #[command(flatten)]
    changes: Changes,
    /// List the functions that cost more in this row than at the baseline's commit
    #[arg(long, value_name = "ROW", conflicts_with_all = ["renew", "raise"])]
    explain: Option<String>,
}

/// The baseline as it is stored.
#[derive(Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Record {
    commit: String,
    machine: BTreeMap<String, String>,
    /// What each row may cost.
    baseline: Counts,
    /// What it did cost at `commit`, which may be a little more or less.
    at_commit: Counts,
}

impl Record {
    /// The baseline for another machine, on which the same commit has these `counts`.
    fn translated(&self, counts: &Counts) -> Counts {
        let translate = |row: &String, line: u64| {
            let ratio = *counts.get(row)? as f64 / *self.at_commit.get(row)? as f64;
            Some((line as f64 * ratio).round() as u64)
        };
        let lines = self.baseline.iter();
        lines.map(|(row, &line)| (row.clone(), translate(row, line).unwrap_or(line))).collect()
    }
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let (path, machine) = (root().join(BASELINE), machine()?);
    let record: Record =
        serde_json::from_slice(&fs::read(&path).context(BASELINE)?).context(BASELINE)?;
    if args.changes.are_asked() {
        let changed = binary::changes_since("HEAD")?;
        ensure!(
            changed.is_empty(),
            "a baseline names its commit, so commit these first:\n{changed}"
        );
    }
    let suite = Suite::new(TRIPS)?;
    let today = suite.subject(binary::current()?)?;
    let recorded = || suite.subject(binary::of_commit(&commit(&record.commit)?)?);
    if let Some(row) = &args.explain {
        return explain(&suite, row, [&recorded()?, &today]);
    }

    let counts = count(&suite, &today, |_| true)?;
    let mut lines = record.baseline.clone();
    if machine != record.machine && !lines.is_empty() {
        println!(
            "The baseline is from another toolchain or CPU, so {} is counted too.",
            record.commit
        );
        lines = record.translated(&count(&suite, &recorded()?, |row| lines.contains_key(row))?);
    }
    println!("| instructions of a request | baseline | now | |\n|---|--:|--:|--:|");
    for (row, &count) in &counts {
        let line = lines.get(row).copied().unwrap_or(count);
        println!("| {row} | {line} | {count} | {} |", baseline::change(line, count));
    }
    if args.changes.are_asked() {
        args.changes.apply(&mut lines, &counts)?;
        let (baseline, at_commit) = (lines.clone(), counts.clone());
        let record = Record { commit: commit("HEAD")?, machine, baseline, at_commit };
        fs::write(path, serde_json::to_string_pretty(&record)? + "\n")?;
    }
    let lead = "`cargo xtask instructions --explain ROW` lists the functions that got slower.";
    baseline::check(&lines, &counts, &Guard { task: "instructions", tolerance: 5, lead })
}

/// All that has a say in a count, besides the code. The C library picks its routines by the CPU.
fn machine() -> Result<BTreeMap<String, String>> {
    let said = |program, arg| output(Command::new(program).arg(arg).current_dir(root()));
    let cpus = fs::read_to_string("/proc/cpuinfo").context("counting instructions needs Linux")?;
    let facts =
        cpus.lines().take_while(|line| !line.is_empty()).filter_map(|it| it.split_once(':'));
    let names = ["model name", "cpu family", "model", "CPU implementer", "CPU part"];
    let cpu = facts.filter(|fact| names.contains(&fact.0.trim())).map(|fact| fact.1.trim());
    let machine = [
        ("rustc", said("rustc", "--version")?),
        ("rustflags", std::env::var("RUSTFLAGS").unwrap_or_default()),
        ("libc", said("getconf", "GNU_LIBC_VERSION").unwrap_or_default()),
        ("valgrind", said("valgrind", "--version")?),
        ("cpu", cpu.collect::<Vec<_>>().join(", ")),
        ("cores", std::thread::available_parallelism()?.to_string()),
    ];
    Ok(machine.into_iter().map(|(key, value)| (key.to_owned(), value)).collect())
}

fn names(suite: &Suite) -> Vec<&'static str> {
    suite.rows.iter().map(|row| row.name).chain([OPENING]).collect()
}

fn count(suite: &Suite, subject: &Subject, is_wanted: impl Fn(&str) -> bool) -> Result<Counts> {
    let names: Vec<_> = names(suite).into_iter().filter(|name| is_wanted(name)).collect();
    let count = |name: &str| Ok((name.to_owned(), profile(suite, subject, name)?.total()));
    names.into_par_iter().with_max_len(1).map(count).collect()
}

/// That of a row's average request.
fn profile(suite: &Suite, subject: &Subject, name: &str) -> Result<Profile> {
    let run = |map, requests: &[String]| {
        let file = tempfile::NamedTempFile::new()?;
        fs::write(&file, requests.join("\n"))?;
        Profile::of(&subject.batch(map, file.path())).with_context(|| format!("in {name:?}"))
    };
    let Some(row @ Row { map, requests, .. }) = suite.rows.iter().find(|row| row.name == name)
    else {
        return Ok(run(Map::Country, &[])?.0);
    };
    let (all, answers) = run(*map, requests)?;
    ensure!(row.is_answered(answers.lines()), "the requests of {name:?} did not get their proofs");
    let mut rest = all.less(&run(*map, &requests[..1])?.0);
    let counted = requests.len() as i64 - 1;
    rest.0.values_mut().for_each(|count| *count = (*count + counted / 2).div_euclid(counted));
    Ok(rest)
}

fn explain(suite: &Suite, row: &str, [then, now]: [&Subject; 2]) -> Result<()> {
    let names = names(suite);
    ensure!(names.contains(&row), "--explain: {row:?} is none of\n  {}", names.join("\n  "));
    let (then, now) = (profile(suite, then, row)?, profile(suite, now, row)?);
    let total = then.total();
    println!("{row}: from {total} to {}, {}", now.total(), baseline::change(total, now.total()));
    let mut gains = Vec::from_iter(now.less(&then).0);
    gains.sort_by_key(|(_, gain)| -gain.abs());
    gains.truncate(SHOWN);
    gains.sort_by_key(|(_, gain)| -gain);
    for (function, gain) in gains {
        println!("{gain:+10} {:+6.1}%  {function}", 100.0 * gain as f64 / total as f64);
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_row_that_had_crept_up_is_held_to_its_baseline_on_another_machine_too() {
        let row = |count| Counts::from([("foot".to_owned(), count)]);
        let record = Record { baseline: row(100), at_commit: row(104), ..Record::default() };
        assert_eq!(record.translated(&row(208)), row(200));
    }
}
