//! `cargo xtask country`: trips of every length on a country that is made of a real town.

mod map;
mod osrm;

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use stopover::{By, Control, Engine, Goal, Minimize, Point, Request, SearchRequest, Space, Status};
use tempfile::TempDir;
use testbed::timing::{Sample, timed};

pub(crate) use self::map::Country;
use self::map::KINDS;
use self::osrm::Osrm;
use crate::workspace::root;

pub(crate) const SAMPLE: &str = "crates/stopover/data/helsinki.osm.pbf";
const MAP: &str = "country.osm.pbf";
const GOALS: [Goal; 3] = [Goal::Shortest, Goal::Reliable, Goal::Profitable];

/// How many candidates each stop has in the table that OSRM is asked for.
const NEAREST: usize = 20;

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// The town, as an OpenStreetMap file [default: the built-in sample]
    #[arg(long, value_name = "FILE")]
    map: Option<PathBuf>,
    /// The towns along each side of the country
    #[arg(long, default_value_t = 10, value_parser = clap::value_parser!(u8).range(2..=40))]
    side: u8,
    /// The trips for each row
    #[arg(long, default_value_t = 25, value_parser = clap::value_parser!(u64).range(1..))]
    trips: u64,
    /// Time OSRM too: a folder with its bin/osrm-* and share/profiles/car.lua
    #[arg(long, value_name = "FOLDER")]
    osrm: Option<PathBuf>,
}

/// A country, and an engine on its index.
pub(crate) struct Indexed {
    country: Country,
    pub(crate) engine: Engine,
    folder: TempDir,
    seconds: f64,
}

impl Indexed {
    pub(crate) fn new(town: Option<&Path>, side: u8) -> Result<Self> {
        let town = town.map_or_else(|| root().join(SAMPLE), Path::to_owned);
        let country = Country::new(&town, side).with_context(|| town.display().to_string())?;
        let folder = tempfile::tempdir()?;
        let [map, index] = [MAP, "index"].map(|name| folder.path().join(name));
        country.write(&map)?;
        let (engine, time) = timed(|| Engine::builder().data(map).write_index(index));
        Ok(Self { country, engine: engine?, folder, seconds: time / 1e3 })
    }

    /// The country as an OpenStreetMap file.
    pub(crate) fn map(&self) -> PathBuf {
        self.folder.path().join(MAP)
    }

    /// The ends of a trip of about so many metres, unless the country is too small for one.
    pub(crate) fn ends(&self, metres: f64, trip: u64) -> Option<[Point; 2]> {
        self.country.ends(metres, trip)
    }
}

/// The quickest route, or the best by its ratings of those that take at most 15% longer.
pub(crate) fn request([from, to]: [Point; 2], by: By, stops: usize, goal: Goal) -> Request {
    let request = Request::new(from).to(to).by(by).minimize(Minimize::Time).goal(goal);
    let request = KINDS[..stops]
        .iter()
        .fold(request, |it, (key, value, _)| it.via(format!("{key} = {value}")));
    if goal == Goal::Shortest { request } else { request.limit("+15%").score_by("rating") }
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let indexed = Indexed::new(args.map.as_deref(), args.side)?;
    let (info, map) = (indexed.engine.info()?, indexed.map());
    println!(
        "{} streets and {} places, indexed in {:.1} s.\n",
        info.streets, info.places, indexed.seconds
    );
    let osrm = args.osrm.as_ref().map(|home| Osrm::start(home, &map)).transpose()?;

    println!(
        "| by | km | no stops | 5 stops: shortest, reliable, profitable | 10 stops | proved | OSRM: no stops, through 5, table |"
    );
    println!("|---|---|---|---|---|---|---|");
    let town = (indexed.country.width / 1e3).floor().clamp(1.0, 5.0);
    let rows = [(By::Foot, town.min(3.0)), (By::Bike, town), (By::Bike, 40.0)];
    for (by, km) in rows.into_iter().chain([town, 40.0, 150.0].map(|km| (By::Car, km))) {
        let trips: Vec<_> =
            (0..args.trips).map_while(|trip| indexed.ends(1e3 * km, trip)).collect();
        if trips.is_empty() {
            println!("| {by} | {km} | the country is too small | | | | |");
            continue;
        }
        println!(
            "| {by} | {km} | {} |",
            row(&indexed.engine, by, &trips, osrm.as_ref().filter(|_| by == By::Car))?
        );
    }
    Ok(())
}

/// The medians in milliseconds, from a request to its answer as JSON, on one thread.
fn row(engine: &Engine, by: By, trips: &[[Point; 2]], osrm: Option<&Osrm>) -> Result<String> {
    let kinds = [(0, Goal::Shortest)]
        .into_iter()
        .chain([5, 10].into_iter().flat_map(|n| GOALS.map(|goal| (n, goal))));
    let (mut times, mut proved): ([Vec<f64>; 10], _) = (Default::default(), 0);
    let places = KINDS[..5].iter().map(|(key, value, _)| {
        let found = engine.search(&SearchRequest::new(format!("{key} = {value}")).top(0))?.places;
        Ok(found.iter().map(|found| found.place.position.point()).collect())
    });
    let mut places: Vec<Vec<Point>> = places.collect::<Result<_>>()?;
    for &ends @ [from, to] in trips {
        let mut through = vec![from];
        for (column, (stops, goal)) in kinds.clone().enumerate() {
            let (answer, time) = timed(|| {
                let answer = engine
                    .route_with(&request(ends, by, stops, goal), &Control::new().parallel(false))?;
                anyhow::Ok((serde_json::to_string(&answer)?, answer))
            });
            let (_, answer) = answer?;
            times[column].push(time);
            proved += usize::from(matches!(answer.status, Status::Optimal | Status::Infeasible));
            through.extend(
                answer.stops.iter().filter(|_| column == 1).map(|stop| stop.place.position.point()),
            );
        }
        let Some(osrm) = osrm else { continue };
        through.push(to);
        let detour =
            |&at: &Point| Space::Sphere.distance(from, at) + Space::Sphere.distance(at, to);
        places.iter_mut().for_each(|kind| kind.sort_by(|a, b| detour(a).total_cmp(&detour(b))));
        let near: Vec<_> = places
            .iter()
            .flat_map(|kind| kind.iter().take(NEAREST))
            .chain(&ends)
            .copied()
            .collect();
        for (column, time) in
            (7..).zip([osrm.route(&ends)?, osrm.route(&through)?, osrm.table(&near)?])
        {
            times[column].push(time);
        }
    }
    let medians = times.map(|times| Sample::from_iter(times).median());
    let list = |medians: &[f64]| {
        medians
            .iter()
            .filter(|ms| ms.is_finite())
            .map(|ms| format!("{ms:.1}"))
            .collect::<Vec<_>>()
            .join(", ")
    };
    let [none, five, ten, peer] = [0..1, 1..4, 4..7, 7..10].map(|columns| list(&medians[columns]));
    Ok(format!("{none} | {five} | {ten} | {proved} of {} | {peer}", 7 * trips.len()))
}
