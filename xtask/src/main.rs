//! Stopover's development tasks, run as `cargo xtask NAME`.

mod vocabulary;

use std::path::Path;

use clap::Parser;

/// Stopover's development tasks.
#[derive(Debug, Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Regenerate the search vocabulary from the iD tagging schema (needs npm and tar)
    Vocabulary(vocabulary::Args),
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Vocabulary(args) => vocabulary::run(&args),
    }
}

/// The workspace's top folder.
fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask lies inside the workspace")
}
