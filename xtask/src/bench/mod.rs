//! `cargo xtask bench`: the ratios that the docs quote, as Markdown tables.
//!
//! The two sides of a ratio are timed in one run, query by query in turn, so that a machine that
//! speeds up or slows down affects both alike.

mod solvers;
mod streets;

use anyhow::Result;
use clap::ValueEnum;

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// The tables to print [default: all]
    tables: Vec<Table>,
    /// Use little data and few queries, only to see that everything runs
    #[arg(long)]
    quick: bool,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Table {
    /// The exact solvers against scan IFH and RMHR, at 7 stops
    Exact,
    /// How many routes of 10 and 16 stops are proved within the default time limit
    Proved,
    /// Routes of 40 stops at the default time limit against 30 s; takes ten minutes
    Anytime,
    /// Whole requests along streets against a Dijkstra over (junction, stops served) states
    Streets,
}

/// Picks between a full run's size and a quick run's.
#[derive(Clone, Copy, Debug)]
struct Effort {
    quick: bool,
}

impl Effort {
    fn of<T>(self, full: T, quick: T) -> T {
        if self.quick { quick } else { full }
    }
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let effort = Effort { quick: args.quick };
    for table in if args.tables.is_empty() { Table::value_variants() } else { &args.tables } {
        match table {
            Table::Exact => solvers::exact(effort)?,
            Table::Proved => solvers::proved(effort)?,
            Table::Anytime => solvers::anytime(effort)?,
            Table::Streets => streets::run(effort)?,
        }
    }
    Ok(())
}

/// Begins a table whose headings are separated by ` | `.
fn heading(headings: &str) {
    println!("\n| {headings} |\n|{}", "---|".repeat(headings.split('|').count()));
}
