//! `cargo xtask scale`: how time and memory grow with the map, as a Markdown table.
//!
//! Both sides of each ratio are measured in one run. Indexes are built by the `stopover` binary,
//! and are warm when they are queried.

mod city;
mod finding;
mod lab;
mod processes;
mod trips;

use std::path::PathBuf;

use anyhow::Result;
use clap::ValueEnum;

use self::finding::Finding;
use self::lab::Lab;

#[derive(Debug, clap::Args)]
#[command(after_help = "A full run needs some 5 GB of room in the temporary folder.")]
pub(crate) struct Args {
    /// The rows to measure [default: all]
    rows: Vec<Row>,
    /// Use a hundredth of the data, only to see that everything runs
    #[arg(long)]
    quick: bool,
    /// The stopover binary to measure [default: build it in release mode]
    #[arg(long, value_name = "PATH")]
    binary: Option<PathBuf>,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Row {
    /// The same town trips on 100,000 and on 1,000,000 places at equal density
    Density,
    /// Town trips on 1,000,000 places against scan IFH over all hits
    Scan,
    /// A whole `stopover route` process against building its index
    Process,
    /// Building 10,000,000 places against 1,000,000, and the peak of memory
    Build,
    /// The peak of memory in indexing a PBF of 20,000,000 nodes
    Pbf,
    /// `stopover batch` on two threads against one
    Batch,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let mut lab = Lab::new(args.binary.clone(), args.quick)?;
    println!("| work | measured |\n|---|---|");
    for row in if args.rows.is_empty() { Row::value_variants() } else { &args.rows } {
        let findings = match row {
            Row::Density => trips::density(&mut lab),
            Row::Scan => trips::scan(&mut lab),
            Row::Process => processes::route(&mut lab),
            Row::Build => processes::build(&lab),
            Row::Pbf => processes::pbf(&lab),
            Row::Batch => processes::batch(&mut lab),
        };
        for Finding { work, measured } in findings? {
            println!("| {work} | {measured} |");
        }
    }
    Ok(())
}
