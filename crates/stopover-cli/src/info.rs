//! `stopover info`

use std::path::PathBuf;

use anyhow::bail;
use stopover::{Engine, Format};

use crate::data::Data;
use crate::output::{Outcome, print, tell};
use crate::shared::one_of;

const EXAMPLES: &str = "\
Examples:
  stopover info shops.csv
  stopover info finland --verify --format json";

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// An index folder, or maps and tables; the same as --data
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Read all of an index folder, and compare each file with its checksum
    #[arg(long)]
    verify: bool,
    /// The form of the description; json lists every kind and attribute
    #[arg(long, default_value_t, value_parser = one_of::<Format>(&["text", "json"]), ignore_case = true)]
    format: Format,
    #[command(flatten)]
    data: Data,
}

pub(crate) fn run(args: Args) -> anyhow::Result<Outcome> {
    let data = args.data.with(args.paths);
    if args.verify {
        let [folder] = data.paths() else { bail!("--verify: name one index folder to verify") };
        Engine::verify_index(folder)?;
        tell("verified: every file matches its checksum");
    }
    let info = data.open(false)?.info()?;
    let description = match args.format {
        Format::Json => serde_json::to_string(&info)? + "\n",
        _ => info.to_string(),
    };
    print(description.as_bytes())?;
    Ok(Outcome::Answer)
}
