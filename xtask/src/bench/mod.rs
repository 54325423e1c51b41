//! `cargo xtask bench`: the ratios that the docs quote, as Markdown tables.
//!
//! The two sides of a ratio are timed in one run, query by query in turn, so that a machine that
//! speeds up or slows down affects both alike.

mod boxes;
mod clock;
mod day;
mod hills;
mod solvers;
mod streets;
mod table;

use anyhow::Result;
use clap::ValueEnum;

use self::table::Effort;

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
    /// The exact solvers against IFH and RMHR on each lookup, at 7 stops
    Exact,
    /// How many routes of 10 and 16 stops are proved within the default time limit
    Proved,
    /// Routes of 40 stops at the default time limit against 30 s; takes ten minutes
    Anytime,
    /// Whole requests along streets against a Dijkstra over (junction, stops served) states
    Streets,
    /// Whole requests with a clock, or with choices, against the same without
    Clock,
    /// Trips with `arrive_by` against `depart`, and with `park` against the errand on foot
    Day,
    /// Whole requests on streets with heights against the same on flat ones
    Hills,
    /// Snapping and the other lookups over boxes against rstar
    Boxes,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let effort = Effort { quick: args.quick };
    for table in if args.tables.is_empty() { Table::value_variants() } else { &args.tables } {
        match table {
            Table::Exact => solvers::exact(effort)?,
            Table::Proved => solvers::proved(effort)?,
            Table::Anytime => solvers::anytime(effort)?,
            Table::Streets => streets::run(effort)?,
            Table::Clock => clock::run(effort)?,
            Table::Day => day::run(effort)?,
            Table::Hills => hills::run(effort)?,
            Table::Boxes => boxes::run(effort)?,
        }
    }
    Ok(())
}
