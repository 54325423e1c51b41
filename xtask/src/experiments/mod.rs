//! `cargo xtask experiments`: section 4 of the paper, and what it left out.
//!
//! An experiment makes [`runs::Run`]s, and from them a [`Section`]: tables, plots, and a verdict on
//! each of the paper's claims that it tests.

mod beyond;
mod lab;
mod plot;
mod reliable;
mod report;
mod runs;
mod shortest;
mod stand_ins;

use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context, Result};
use clap::ValueEnum;
use indicatif::ProgressBar;
use stopover::Engine;

use self::lab::Lab;
use self::report::Section;

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// The experiments to run [default: all]
    names: Vec<Name>,
    /// The folder for the CSV files, the plots and report.md
    #[arg(long, default_value = "target/experiments")]
    out: PathBuf,
    /// Use few seeds and at most 100,000 places
    #[arg(long)]
    quick: bool,
    /// A map to take the real kinds from [default: the built-in sample]
    #[arg(long)]
    data: Option<PathBuf>,
    /// Also renew docs/experiments.md and its plots
    #[arg(long, conflicts_with_all = ["names", "quick", "data"])]
    docs: bool,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Name {
    /// Table 1: the shortest-route heuristics on the stand-ins for Tel-Aviv
    Table1,
    /// Table 2: the same on 10,000 and 100,000 places
    Table2,
    /// Figures 7 to 9: ASA and RMHR as the limit grows
    #[value(aliases = ["figure7", "figure8", "figure9"])]
    Limits,
    /// Table 3: the running times of ASA and RMHR
    Table3,
    /// Figure 10: even and uneven sets
    Figure10,
    /// The effect of each of RMHR's optimisations
    Optimisations,
    /// The most profitable route
    Profitable,
    /// Scan against grid against R-tree
    Lookups,
    /// Growth with the places and with the stops
    Growth,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    std::fs::create_dir_all(&args.out)
        .with_context(|| format!("--out: cannot make {}", args.out.display()))?;
    let map = args.data.as_ref().map_or_else(Engine::sample, Engine::open)?;
    let lab = Lab { quick: args.quick, map, progress: ProgressBar::new_spinner() };
    lab.progress
        .set_style(indicatif::ProgressStyle::with_template("{spinner} {pos} runs, {elapsed}")?);
    lab.progress.enable_steady_tick(Duration::from_millis(250));

    let names = if args.names.is_empty() { Name::value_variants() } else { &args.names };
    let mut sections: Vec<(String, Section)> = Vec::new();
    for (name, number) in names.iter().zip(1..) {
        let key = format!("{name:?}").to_lowercase();
        lab.progress.suspend(|| eprintln!("{number} of {}: {key}", names.len()));
        let experiment = match name {
            Name::Table1 => shortest::table1,
            Name::Table2 => shortest::table2,
            Name::Limits => reliable::limits,
            Name::Table3 => reliable::table3,
            Name::Figure10 => reliable::figure10,
            Name::Optimisations => beyond::optimisations,
            Name::Profitable => beyond::profitable,
            Name::Lookups => beyond::lookups,
            Name::Growth => beyond::growth,
        };
        sections.push((key, experiment(&lab)?));
    }
    lab.progress.finish_and_clear();

    report::write(&sections, &args.out)?;
    if args.docs {
        report::write_docs(&sections, &crate::root().join("docs"))?;
    }
    println!("{}", args.out.join("report.md").display());
    Ok(())
}
