//! `cargo xtask generate`: a synthetic dataset as CSV.

use std::io::{BufWriter, Write};
use std::path::PathBuf;

use anyhow::{Context, Result, bail};
use testbed::synthetic::{Locations, Place, Scores, Sizes, Spec};

#[derive(Debug, clap::Args)]
#[command(after_help = "The kinds are set1, set2 and so on. To route through them:\n  \
    stopover route --data places.csv --from 0,0 --via set1 --via set2 --score-by score")]
pub(crate) struct Args {
    /// The number of places [default: 100000, or the sum of given sizes]
    #[arg(long, visible_alias = "objects")]
    places: Option<usize>,
    /// The side of the square
    #[arg(long, default_value_t = 10_000.0)]
    side: f64,
    /// The least distance between two places
    #[arg(long, default_value_t = 0.0, visible_alias = "min-distance")]
    spacing: f64,
    /// uniform, clustered, or clustered:COUNT
    #[arg(long, default_value = "uniform", value_parser = locations)]
    locations: Locations,
    /// uniform, normal (the paper's), or normal:MEAN,DEVIATION
    #[arg(long, default_value = "normal", value_parser = scores)]
    scores: Scores,
    /// The number of sets, unless their sizes are given
    #[arg(long, default_value_t = 7)]
    sets: usize,
    /// even, skewed, skewed:RATIO of the largest set to the smallest, or given as in 20,29,31
    #[arg(long, default_value = "even")]
    sizes: String,
    /// The seed
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// The file to write [default: standard output]
    #[arg(long)]
    out: Option<PathBuf>,
}

fn locations(text: &str) -> Result<Locations> {
    Ok(match (text, text.strip_prefix("clustered:")) {
        ("uniform", _) => Locations::Uniform,
        ("clustered", _) => Locations::Clustered(20),
        (_, Some(count)) => Locations::Clustered(count.parse()?),
        _ => bail!("give uniform, clustered or clustered:COUNT"),
    })
}

fn scores(text: &str) -> Result<Scores> {
    Ok(match (text, text.strip_prefix("normal:").and_then(|rest| rest.split_once(','))) {
        ("uniform", _) => Scores::Uniform,
        ("normal", _) => Scores::PAPER,
        (_, Some((mean, deviation))) => Scores::Normal(mean.parse()?, deviation.parse()?),
        _ => bail!("give uniform, normal or normal:MEAN,DEVIATION"),
    })
}

fn sizes(text: &str, sets: usize) -> Result<Sizes> {
    Ok(match (text, text.strip_prefix("skewed:")) {
        ("even", _) => Sizes::Even(sets),
        ("skewed", _) => Sizes::Skewed(sets, 3000.0),
        (_, Some(ratio)) => Sizes::Skewed(sets, ratio.parse()?),
        _ => {
            Sizes::Given(text.split(',').map(|size| size.trim().parse()).collect::<Result<_, _>>()?)
        }
    })
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let sizes = sizes(&args.sizes, args.sets)
        .context("--sizes: give even, skewed, skewed:RATIO or a list such as 20,29,31")?;
    let places = args.places.unwrap_or(if let Sizes::Given(sizes) = &sizes {
        sizes.iter().sum()
    } else {
        100_000
    });
    let Args { side, spacing, locations, scores, seed, .. } = *args;
    let sets = Spec { places, side, spacing, locations, scores, sizes, seed }.generate()?;
    let Some(path) = &args.out else { return write(&sets, std::io::stdout().lock()) };
    let to_file = || {
        let folder = std::path::absolute(path)?.parent().context("it is no file")?.to_owned();
        let file =
            tempfile::Builder::new().make_in(folder, |path| std::fs::File::create_new(path))?;
        write(&sets, file.as_file())?;
        anyhow::Ok(file.persist(path).map(drop)?)
    };
    to_file().with_context(|| format!("--out: cannot write {}", path.display()))
}

/// Writes the sets as rows of `id,x,y,kind,score`.
pub(crate) fn write(sets: &[Vec<Place>], out: impl Write) -> Result<()> {
    let mut out = BufWriter::new(out);
    writeln!(out, "id,x,y,kind,score")?;
    for (set, number) in sets.iter().zip(1..) {
        for Place { id, point, score } in set {
            writeln!(out, "{id},{},{},set{number},{score}", point.x(), point.y())?;
        }
    }
    Ok(out.flush()?)
}
