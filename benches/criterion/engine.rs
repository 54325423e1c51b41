//! Import, search, streets and whole requests.

use std::fmt::Write;

use anyhow::{Context, Result};
use criterion::Criterion;
use stopover::{By, Engine, Goal};
use stopover_import::Importer;
use stopover_roads::{Network, Profile, Weight};
use stopover_search::{Index, Options};
use testbed::baseline::StateSearch;
use testbed::synthetic::Spec;
use testbed::town::{self, KINDS};

pub(crate) fn import(criterion: &mut Criterion) -> Result<()> {
    let map = include_bytes!("../../crates/stopover/data/helsinki.osm.pbf");
    let mut table = "id,x,y,kind,score\n".to_owned();
    for place in Spec::uniform(100_000, 1).generate()?.concat() {
        writeln!(
            table,
            "{},{},{},shop,{}",
            place.id,
            place.point.x(),
            place.point.y(),
            place.score
        )?;
    }
    for (name, bytes) in [("sample.osm.pbf", &map[..]), ("100000.csv", table.as_bytes())] {
        criterion.bench_function(&format!("import/{name}"), |b| {
            b.iter(|| {
                Importer::new()
                    .read_bytes(name, bytes)
                    .and_then(Importer::finish)
                    .expect("the file is sound")
            });
        });
    }
    Ok(())
}

pub(crate) fn search(criterion: &mut Criterion) -> Result<()> {
    let engine = Engine::sample()?;
    criterion.bench_function("search/index", |b| {
        b.iter(|| Index::build(engine.places()).expect("it was built before"))
    });
    for text in ["coffee shop", "italian restaurant", "Stockmann", "pharmcy", "hotel, stars >= 4"] {
        let (query, options) = (text.parse()?, Options::new());
        criterion.bench_function(&format!("search/{text}"), |b| {
            b.iter(|| {
                engine.search_index().prepare(&query, &options).expect("the query is sound").all()
            });
        });
    }
    Ok(())
}

pub(crate) fn streets(criterion: &mut Criterion) -> Result<()> {
    let engine = town::generate(200, 4000)?;
    let streets = engine.streets().context("a town has streets")?;
    let network = Network::new(streets, Profile::FOOT);
    let [from, to] = town::ends(engine.bounds().context("a town has bounds")?, 3000.0, 0);
    let (start, end) =
        network.snap(from).zip(network.snap(to)).context("the ends lie in the town")?;
    let baseline = StateSearch::new(&engine, Profile::FOOT, &KINDS, from)?;
    let trip = baseline.trip(from, to).context("the ends lie in the town")?;

    let mut group = criterion.benchmark_group("streets");
    group.bench_function("network", |b| b.iter(|| Network::new(streets, Profile::FOOT)));
    group.bench_function("snap", |b| b.iter(|| network.snap(from)));
    group.bench_function("path", |b| b.iter(|| network.path(&start, &end, Weight::Distance)));
    group.bench_function("state search", |b| b.iter(|| baseline.shortest(&trip)));
    let request = town::request([from, to], By::Foot);
    group.bench_function("exact", |b| {
        b.iter(|| engine.route(&request).expect("the request is sound"))
    });
    Ok(())
}

pub(crate) fn requests(criterion: &mut Criterion) -> Result<()> {
    let engine = Engine::sample()?;
    let ends = town::ends(engine.bounds().context("the sample has bounds")?, 800.0, 0);
    for by in [By::Straight, By::Foot, By::Bike, By::Car] {
        for goal in [Goal::Shortest, Goal::Reliable, Goal::Profitable] {
            let request = town::request(ends, by).goal(goal).limit("+25%");
            criterion.bench_function(&format!("request/{by}/{goal}"), |b| {
                b.iter(|| engine.route(&request).expect("the request is sound"));
            });
        }
    }
    Ok(())
}
