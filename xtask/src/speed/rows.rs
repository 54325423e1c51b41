//! The requests whose speed is tracked, and the maps that they are put to.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};
use serde_json::{Value, json};
use stopover::{Bounds, By, Goal, Point};
use tempfile::TempDir;
use testbed::town;

use crate::country::{self, Country, SAMPLE};
use crate::workspace::{output, root};

/// The row that has no requests: it is a whole process that opens the country and ends.
pub(super) const OPENING: &str = "opening an index";

/// The towns along each side of the country, and the metres of a drive across it.
const SIDE: u8 = 7;
const DRIVE: f64 = 100_000.0;

/// Houses and buildings of the sample. The buildings have several doors each.
const ADDRESSES: [&str; 5] = [
    "Aleksanterinkatu 11",
    "Mannerheimintie 5",
    "Yrjönkatu 12",
    "Fabianinkatu 33, Helsinki",
    "Mikonkatu 8",
];
const BUILDINGS: [&str; 3] = ["way/289767497", "way/122595241", "way/8033120"];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Map {
    Sample,
    Country,
}

/// Requests of one sort.
pub(super) struct Row {
    pub(super) name: &'static str,
    pub(super) map: Map,
    /// A line of JSON each.
    pub(super) requests: Vec<String>,
    /// What most of their answers must be. A request that fails is quick, and proves nothing.
    status: &'static str,
}

impl Row {
    /// Whether these lines of JSON answer all of its requests as they should.
    pub(super) fn is_answered<'a>(&self, answers: impl Iterator<Item = &'a str>) -> bool {
        let status = |line| serde_json::from_str(line).map(|it: Value| it["status"].clone());
        let statuses: Vec<_> = answers.map(|line| status(line).unwrap_or_default()).collect();
        statuses.len() == self.requests.len()
            && statuses.iter().all(|status| status == "optimal" || status == "infeasible")
            && 2 * statuses.iter().filter(|status| *status == self.status).count() > statuses.len()
    }
}

/// The rows, and a folder with their maps.
pub(super) struct Suite {
    pub(super) rows: Vec<Row>,
    folder: TempDir,
}

impl Suite {
    /// Each row has so many `trips`. The first ones are the same whatever their number.
    pub(super) fn new(trips: u64) -> Result<Self> {
        let (country, folder) = (Country::new(&root().join(SAMPLE), SIDE)?, tempfile::tempdir()?);
        country.write(&folder.path().join("country.osm.pbf"))?;
        let mut rows = town_rows(trips);
        for (name, stops, goal) in [
            ("long drive", 0, Goal::Shortest),
            ("long drive, 5 stops", 5, Goal::Shortest),
            ("long drive, profitable", 5, Goal::Profitable),
        ] {
            let request = |trip| {
                let ends = country.ends(DRIVE, trip).context("the country is too small")?;
                let request = country::request(ends, By::Car, stops, goal).time_limit("1h");
                Ok(serde_json::to_string(&request)?)
            };
            // With stops, each takes as long as several errands in town.
            let trips = if stops > 0 { trips.div_ceil(3) } else { trips };
            let requests = (0..trips).map(request).collect::<Result<_>>()?;
            rows.push(Row { name, map: Map::Country, requests, status: "optimal" });
        }
        Ok(Self { rows, folder })
    }

    /// Has a binary index the maps for itself.
    pub(super) fn subject(&self, binary: PathBuf) -> Result<Subject> {
        let subject = Subject { binary, indexes: tempfile::tempdir()? };
        let country = self.folder.path().join("country.osm.pbf");
        for (map, file) in [(Map::Sample, root().join(SAMPLE)), (Map::Country, country)] {
            let mut index = Command::new(&subject.binary);
            output(index.arg("index").arg(file).arg("--out").arg(subject.index(map)))?;
        }
        Ok(subject)
    }
}

/// A binary that is measured, with its own indexes.
pub(super) struct Subject {
    binary: PathBuf,
    indexes: TempDir,
}

impl Subject {
    fn index(&self, map: Map) -> PathBuf {
        self.indexes.path().join(format!("{map:?}"))
    }

    /// The command that answers the requests in a file, or with `-` those on its input.
    pub(super) fn batch(&self, map: Map, requests: &Path) -> Command {
        let mut batch = Command::new(&self.binary);
        batch.arg("batch").arg(requests).args(["--threads", "1", "--data"]).arg(self.index(map));
        batch
    }
}

/// Errands with five stops on the sample, between points a kilometre apart, but for what each row says.
fn town_rows(trips: u64) -> Vec<Row> {
    let centre = Bounds::new(Point::lat_lon(60.1642, 24.9352), Point::lat_lon(60.1791, 24.9534));
    let row = |name, keys: &dyn Fn(usize) -> Value| {
        let request = |trip| {
            let [from, to] =
                town::ends(centre, 1000.0, trip).map(|at| format!("{},{}", at.lat(), at.lon()));
            let mut request =
                json!({"from": from, "to": to, "via": town::KINDS, "time_limit": "1h"});
            for (key, value) in keys(trip as usize).as_object().into_iter().flatten() {
                request[key] = value.clone();
            }
            request.to_string()
        };
        Row {
            name,
            map: Map::Sample,
            requests: (0..trips).map(request).collect(),
            status: "optimal",
        }
    };
    let timed = |hour: usize| format!("2025-10-14 {hour:02}:30");
    let [address, building] =
        [&ADDRESSES[..], &BUILDINGS].map(|all| |at: usize| all[at % all.len()]);
    let too_late = row("no route, with advice", &|_| {
        let via = ["pharmacy", "post office"];
        json!({"via": via, "depart": timed(22), "stay": "10min", "known_hours": true, "limit": "2h"})
    });
    vec![
        row("foot", &|_| json!({"by": "foot"})),
        row("bike", &|_| json!({"by": "bike"})),
        row(
            "bike, own speed and avoid",
            &|_| json!({"by": "bike", "speed": "18km/h", "avoid": ["steps", "unpaved"]}),
        ),
        row("car", &|_| json!({"by": "car", "minimize": "time"})),
        row("straight", &|_| json!({"by": "straight"})),
        row("reliable", &|_| json!({"goal": "reliable", "limit": "+25%"})),
        row("profitable", &|_| json!({"goal": "profitable", "limit": "+25%"})),
        row("clock", &|trip| json!({"depart": timed(8 + trip % 10), "stay": "10min"})),
        row("open end", &|_| json!({"to": null, "open_end": true})),
        row("choices", &|_| json!({"choices": 2})),
        row("directions", &|_| json!({"via": [], "steps": true})),
        row(
            "addresses",
            &|trip| json!({"from": address(trip), "to": address(trip + 1), "via": address(trip + 2)}),
        ),
        row("ends with doors", &|trip| json!({"from": building(trip), "to": building(trip + 1)})),
        Row { status: "infeasible", ..too_late },
    ]
}
