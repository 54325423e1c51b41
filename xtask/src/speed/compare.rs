//! `cargo xtask compare REV`: the times of another commit and of the working tree, from one run.

use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, ChildStdout, Stdio};

use anyhow::{Context, Result};
use testbed::timing::{Sample, timed};

use super::rows::{Map, OPENING, Row, Subject, Suite};
use crate::binary;
use crate::workspace::{commit, output};

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// A commit, a branch or a tag
    #[arg(value_name = "REV")]
    revision: String,
    /// The requests for each row
    #[arg(long, default_value_t = 300, value_parser = clap::value_parser!(u64).range(4..))]
    trips: u64,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let binaries = [binary::of_commit(&commit(&args.revision)?)?, binary::current()?];
    let suite = Suite::new(args.trips)?;
    let [then, now] = binaries.map(|binary| suite.subject(binary));
    let subjects = [then?, now?];

    let revision = &args.revision;
    println!("| mean ms of a request | {revision} | working tree | times as fast |");
    println!("|---|--:|--:|--:|");
    let print = |name, means: [Option<f64>; 2]| {
        let [then, now] = means.map(|ms| ms.map_or("no proof".to_owned(), |ms| format!("{ms:.3}")));
        let ratio = means[0].zip(means[1]).map(|(then, now)| format!("{:.2}", then / now));
        println!("| {name} | {then} | {now} | {} |", ratio.unwrap_or_default());
    };
    for row in &suite.rows {
        print(row.name, means(row, &subjects)?);
    }
    let mut openings = [Vec::new(), Vec::new()];
    for side in (0..args.trips.min(60) as usize).map(|turn| turn % 2) {
        let (ended, ms) = timed(|| output(&mut subjects[side].batch(Map::Country, Path::new("-"))));
        openings[side].push(ended.map(|_| ms)?);
    }
    print(OPENING, openings.map(|times| Some(Sample::from_iter(times).mean())));
    Ok(())
}

/// The two sides take each request in turn, so that a change in the machine's load hits both. A
/// side has no mean if it cannot answer the row, as an old commit may not.
fn means(row: &Row, subjects: &[Subject; 2]) -> Result<[Option<f64>; 2]> {
    let mut sides = [Batch::start(&subjects[0], row.map)?, Batch::start(&subjects[1], row.map)?];
    for (turn, request) in row.requests.iter().enumerate() {
        for side in [turn % 2, 1 - turn % 2] {
            sides[side].ask(request)?;
        }
    }
    Ok(sides.each_ref().map(|side| {
        // The first request pays for what a process does only once.
        let times = Sample::from_iter(side.answers[1..].iter().map(|answer| answer.1));
        row.is_answered(side.answers.iter().map(|answer| &*answer.0)).then(|| times.mean())
    }))
}

/// A `stopover batch` that is running.
struct Batch {
    process: Child,
    output: BufReader<ChildStdout>,
    /// Each with its milliseconds.
    answers: Vec<(String, f64)>,
}

impl Batch {
    fn start(subject: &Subject, map: Map) -> Result<Self> {
        let mut batch = subject.batch(map, Path::new("-"));
        let mut process =
            batch.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn()?;
        let output = BufReader::with_capacity(1 << 16, process.stdout.take().context("no pipe")?);
        Ok(Self { process, output, answers: Vec::new() })
    }

    fn ask(&mut self, request: &str) -> Result<()> {
        let input = self.process.stdin.as_mut().context("no pipe")?;
        let (line, mut answer) = (format!("{request}\n"), String::new());
        let (read, ms) = timed(|| {
            input.write_all(line.as_bytes()).and_then(|()| self.output.read_line(&mut answer))
        });
        read.context("stopover batch has ended")?;
        self.answers.push((answer, ms));
        Ok(())
    }
}

impl Drop for Batch {
    fn drop(&mut self) {
        let _ = self.process.kill().and_then(|()| self.process.wait());
    }
}
