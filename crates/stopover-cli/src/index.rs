//! `stopover index`

use std::path::PathBuf;
use std::time::Instant;

use indicatif::DecimalBytes;
use stopover::printable;

use crate::data::Reading;
use crate::meter::Meter;
use crate::output::{Outcome, print, tell};

const EXAMPLES: &str = "\
Examples:
  stopover index finland.osm.pbf shops.csv --out finland
  stopover route --data finland --from 61.498,23.761 --via pharmacy
  stopover index finland --out finland      refresh it after an upgrade";

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// Maps and tables, which merge; or one index folder, to refresh it
    #[arg(value_name = "PATH", required_unless_present = "streets")]
    paths: Vec<PathBuf>,
    /// The folder to write: a new one, an empty one, or an index to replace
    #[arg(long, short, visible_alias = "output", value_name = "FOLDER")]
    out: PathBuf,
    /// Leave out the water, parks, buildings and railways that maps are drawn with
    #[arg(long)]
    no_ground: bool,
    #[command(flatten, next_help_heading = "Reading")]
    reading: Reading,
}

pub(crate) fn run(args: Args) -> anyhow::Result<Outcome> {
    let began = Instant::now();
    let builder = args.reading.builder(&args.paths).ground(!args.no_ground);
    let engine = Meter::watch(builder, |builder| builder.write_index(&args.out))?;
    let info = engine.info()?;
    engine.report().files().iter().for_each(tell);
    let count = |count: usize, noun| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
    let skipped = engine.report().files().iter().flat_map(|file| file.skipped());
    let summary = format!(
        "Indexed {} and {} into {}; skipped {}.\n",
        count(info.places, "place"),
        count(info.streets, "street"),
        printable(&args.out.to_string_lossy()),
        skipped.map(|skipped| skipped.count()).sum::<u64>(),
    );
    let size = DecimalBytes(info.index.map_or(0, |index| index.bytes));
    tell(format_args!("wrote {size} in {:.1} s", began.elapsed().as_secs_f64()));
    print(summary.as_bytes())?;
    Ok(Outcome::Answer)
}
