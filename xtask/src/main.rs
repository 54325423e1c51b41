//! Stopover's development tasks, run as `cargo xtask NAME`.

mod bench;
mod binary;
mod country;
mod experiments;
mod generate;
mod ground;
mod instances;
mod load;
mod pbf;
mod peers;
mod scale;
mod server;
mod speed;
mod vocabulary;
mod workspace;

use clap::Parser;

use self::speed::{compare, instructions, work};
use self::workspace::root;

/// Stopover's development tasks.
#[derive(Debug, Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Write a synthetic dataset, as in the paper's section 4.2
    Generate(generate::Args),
    /// Rebuild the paper's tables and figures, with a verdict on each of its claims
    Experiments(experiments::Args),
    /// Solve published instances, and write a CSV table of their values, bounds, gaps and times
    Instances(instances::Args),
    /// Run OR-Tools, PyVRP and VROOM beside the exact search (needs python3)
    Peers(peers::Args),
    /// Measure the ratios that the docs quote
    Bench(bench::Args),
    /// Time walks, rides and drives on a country made of a real town, beside OSRM if it is given
    Country(country::Args),
    /// Measure indexes of millions of places: time, memory and cores
    Scale(scale::Args),
    /// Measure the HTTP service on loopback: throughput, latency, memory and overload
    Load(load::Args),
    /// Measure what the ground adds to an index, and how soon the map page gets it
    Ground(ground::Args),
    /// Fail if a solver's or a street search's work has grown by more than 10% over the baseline
    Work(work::Args),
    /// Fail if whole requests take over 5% more instructions than the baseline (needs valgrind)
    Instructions(instructions::Args),
    /// Build another commit, and time whole requests with it and with the working tree in turn
    Compare(compare::Args),
    /// Regenerate the search vocabulary from the iD tagging schema (needs npm and tar)
    Vocabulary(vocabulary::Args),
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Generate(args) => generate::run(&args),
        Task::Experiments(args) => experiments::run(&args),
        Task::Instances(args) => instances::run(&args),
        Task::Peers(args) => peers::run(&args),
        Task::Bench(args) => bench::run(&args),
        Task::Country(args) => country::run(&args),
        Task::Scale(args) => scale::run(&args),
        Task::Load(args) => load::run(&args),
        Task::Ground(args) => ground::run(&args),
        Task::Work(args) => work::run(&args),
        Task::Instructions(args) => instructions::run(&args),
        Task::Compare(args) => compare::run(&args),
        Task::Vocabulary(args) => vocabulary::run(&args),
    }
}
