//! The `stopover` command: flags to a request, and the answer to the terminal.

mod batch;
mod data;
mod files;
mod index;
mod info;
mod meter;
mod output;
mod route;
mod search;
mod serve;
mod shared;
mod stops;

use std::io;
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use crate::output::{Outcome, tell};

const EXAMPLES: &str = "\
Examples, on the built-in sample of central Helsinki:
  stopover route --from 60.1713,24.9415 --to 60.1651,24.9510 --via pharmacy --via 'coffee shop'
  stopover search 'hotel, stars >= 4'

Exit codes: 0 an answer; 1 no route or no match; 2 bad input.";

/// Finds the best route from here to there by way of the kinds of places that you name.
#[derive(Debug, Parser)]
#[command(name = "stopover", version, after_help = EXAMPLES, propagate_version = true)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Debug, Subcommand)]
enum Command {
    /// Find the best route through a place for each stop
    Route(route::Args),
    /// List the places that match a query
    Search(search::Args),
    /// Read maps and tables once, into a folder that opens at once
    Index(index::Args),
    /// Describe an index or a file: its counts, bounds, kinds and attributes
    Info(info::Args),
    /// Answer many route requests, one line of JSON each
    Batch(batch::Args),
    /// Answer requests over HTTP, and show a map page
    Serve(serve::Args),
    /// Print a shell's completion script
    Completions {
        /// The shell
        #[arg(ignore_case = true)]
        shell: clap_complete::Shell,
    },
}

fn main() -> ExitCode {
    stopover::hush_caught_panics();
    match run(Cli::parse().command) {
        Ok(Outcome::Answer) => ExitCode::SUCCESS,
        Ok(Outcome::Nothing) => ExitCode::from(1),
        Err(error) if is_closed_pipe(&error) => ExitCode::SUCCESS,
        Err(error) => {
            let field = error.downcast_ref::<stopover::Error>().and_then(stopover::Error::field);
            match field.filter(|&field| field != "query") {
                Some(field) => {
                    tell(format_args!("error: --{}: {error:#}", field.replace('_', "-")))
                }
                None => tell(format_args!("error: {error:#}")),
            }
            ExitCode::from(2)
        }
    }
}

fn run(command: Command) -> anyhow::Result<Outcome> {
    match command {
        Command::Route(args) => route::run(args),
        Command::Search(args) => search::run(args),
        Command::Index(args) => index::run(args),
        Command::Info(args) => info::run(args),
        Command::Batch(args) => batch::run(args),
        Command::Serve(args) => serve::run(args),
        Command::Completions { shell } => {
            // The generator panics on a closed pipe, so it writes to memory.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "stopover", &mut script);
            output::print(&script)?;
            Ok(Outcome::Answer)
        }
    }
}

fn is_closed_pipe(error: &anyhow::Error) -> bool {
    let mut causes = error.chain().filter_map(|cause| cause.downcast_ref::<io::Error>());
    causes.any(|cause| cause.kind() == io::ErrorKind::BrokenPipe)
}
