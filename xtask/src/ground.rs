//! `cargo xtask ground`: what the map's ground adds to an index, and how soon the page gets it.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use stopover::Engine;
use testbed::timing::{Sample, timed};

use crate::country::{Indexed, SAMPLE};
use crate::server::Server;
use crate::workspace::root;

/// The pixels that the page asks for on a screen of 1920 by 1080.
const SIZE: [f64; 2] = [2074.0, 1836.0];

/// From a continent to a house, as tile servers count.
const ZOOMS: std::ops::RangeInclusive<i32> = 4..=19;

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// OpenStreetMap files [default: the built-in sample, and a country made of it]
    maps: Vec<PathBuf>,
    /// Do little, to check that the run works
    #[arg(long)]
    quick: bool,
    /// The stopover binary [default: build it in release mode]
    #[arg(long, value_name = "PATH")]
    binary: Option<PathBuf>,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let binary = args.binary.clone().map_or_else(crate::binary::current, Ok)?;
    let side = if args.quick { 2 } else { 10 };
    let country = args.maps.is_empty().then(|| Indexed::new(None, side)).transpose()?;
    let maps = country.as_ref().map(|country| vec![root().join(SAMPLE), country.map()]);
    println!(
        "| map | index, MB | with ground | indexing, s | with ground | background: median, slowest ms | largest, kB |"
    );
    println!("|---|---|---|---|---|---|---|");
    for map in maps.as_ref().unwrap_or(&args.maps) {
        let row = row(&binary, map, args.quick).with_context(|| map.display().to_string())?;
        println!("| {} | {row} |", map.file_name().unwrap_or_default().display());
    }
    Ok(())
}

fn row(binary: &Path, map: &Path, is_quick: bool) -> Result<String> {
    let folder = tempfile::tempdir()?;
    let (index, mut bytes, mut times) = (folder.path().join("index"), [0.0; 2], [vec![], vec![]]);
    // Small maps get more rounds, since their times are noisier.
    while times[1].is_empty()
        || !is_quick && (times[1].len() < 3 || times[1].iter().sum::<f64>() < 5e3)
    {
        for (at, ground) in [false, true].into_iter().enumerate() {
            let (engine, time) =
                timed(|| Engine::builder().data(map).ground(ground).write_index(&index));
            bytes[at] = engine?.info()?.index.context("it is no index")?.bytes as f64;
            times[at].push(time);
        }
    }
    let [bare, drawn] = times.map(|times| Sample::from_iter(times).median());
    let (requests, largest) = backgrounds(binary, &index, if is_quick { 2 } else { 20 })?;
    Ok(format!(
        "{:.1} | {:.2} × | {:.2} | {:.2} × | {:.1}, {:.0} | {}",
        bytes[0] / 1e6,
        bytes[1] / bytes[0],
        bare / 1e3,
        drawn / bare,
        requests.median(),
        requests.percentile(100),
        largest / 1000,
    ))
}

/// The times of a new server's backgrounds round random places at every zoom, and the most bytes.
fn backgrounds(binary: &Path, index: &Path, spots: usize) -> Result<(Sample, u64)> {
    let (engine, server) = (Engine::open(index)?, Server::start(binary, Some(index))?);
    let (mut connection, mut times, mut largest) = (server.connect()?, Vec::new(), 0);
    let points = engine.places().iter().map(|place| place.point());
    for point in fastrand::Rng::with_seed(1).choose_multiple(points, spots) {
        for zoom in ZOOMS {
            let ([width, height], degrees) = (SIZE, 360.0 / 256.0 / 2_f64.powi(zoom));
            let [east, north] =
                [width, height * point.lat().to_radians().cos()].map(|side| side * degrees / 2.0);
            let request = format!(
                "GET /page/map?west={}&east={}&south={}&north={}&width={width}&height={height}",
                point.lon() - east,
                point.lon() + east,
                (point.lat() - north).max(-90.0),
                (point.lat() + north).min(90.0),
            );
            let (reply, time) = timed(|| connection.send(&request, ""));
            let (status, bytes) = reply?;
            ensure!(status == 200, "{request} got a {status}");
            times.push(time);
            largest = largest.max(bytes);
        }
    }
    Ok((times.into_iter().collect(), largest))
}
