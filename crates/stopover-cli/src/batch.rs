//! `stopover batch`

use std::fs::File;
use std::io::{self, BufReader, IsTerminal, Read};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use crate::data::Data;
use crate::output::{Outcome, tell};

const EXAMPLES: &str = r#"Examples:
  echo '{"from": "Ateneum", "via": ["pharmacy", "coffee shop"]}' | stopover batch
  stopover batch --data finland requests.jsonl > answers.jsonl

A request has the flags of `stopover route` as its keys, with underscores. Answers come in the same
order, one to a line. A bad line gets an error object and the rest go on; blank lines get nothing.

Exit codes: 0 every request was answered, with a route or without; 2 a line was bad."#;

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// A file with one JSON request on each line [default: standard input]
    requests: Option<PathBuf>,
    /// How many threads to use [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    #[command(flatten)]
    data: Data,
}

pub(crate) fn run(args: Args) -> Result<Outcome> {
    if let Some(threads) = args.threads {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.into());
        pool.build_global().context("--threads: cannot start so many")?;
    }
    let input = open(args.requests.as_deref().filter(|&path| path != "-"))?;
    let engine = args.data.open(false)?;
    let summary = engine
        .batch(BufReader::new(input), io::stdout())
        .context("cannot read the requests or write the answers")?;
    ensure!(
        summary.errors == 0,
        "{} of {} requests failed; an error object stands in place of each",
        summary.errors,
        summary.errors + summary.answers
    );
    Ok(Outcome::Answer)
}

fn open(path: Option<&Path>) -> Result<Box<dyn Read + Send>> {
    let Some(path) = path else {
        if io::stdin().is_terminal() {
            tell("note: reading requests from the terminal, one line of JSON each");
        }
        return Ok(Box::new(io::stdin()));
    };
    let name = path.display();
    ensure!(
        !path.is_dir(),
        "{name} is a folder, not a file of requests; an index goes after --data"
    );
    Ok(Box::new(File::open(path).with_context(|| format!("cannot read {name}"))?))
}
