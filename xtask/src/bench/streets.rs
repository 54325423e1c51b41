//! Whole requests for five stops on foot, from query text to traced route.

use anyhow::{Context, Result, ensure};
use stopover::{By, Engine, Goal, Request, Status};
use stopover_roads::{Network, Profile};
use testbed::baseline::StateSearch;
use testbed::timing::{Sample, peak_memory, timed};
use testbed::town::{self, KINDS};
use testbed::workload::LIMIT_FACTOR;

use super::table::{Effort, heading};

pub(super) fn run(effort: Effort) -> Result<()> {
    heading(
        "map | trip, km | shortest, ms | state search, ms | times faster | reliable, ms | profitable, ms | proved",
    );
    let (sample, opening) = timed(Engine::sample);
    // The sample is smaller than a trip of 3 km, and has no ratings.
    trips("sample", &sample?, &[(1000.0, effort.of(100, 2))], None)?;
    // A lattice point with two streets is no junction, so a million need a side above 1,000.
    let (side, places) = effort.of((1022, 100_000), (100, 1000));
    trips(
        "lattice, a tenth",
        &town::generate(side * 316 / 1000, places / 10)?,
        &[(effort.of(3000.0, 300.0), effort.of(100, 2))],
        Some("rating"),
    )?;

    let (town, generating) = timed(|| town::generate(side, places));
    let town = town?;
    let streets = town.streets().context("a town has streets")?;
    let (junctions, deriving) = timed(|| Network::new(streets, Profile::FOOT).junction_count());
    trips(
        "lattice",
        &town,
        &effort.of([(3000.0, 100), (30_000.0, 20)], [(300.0, 2), (3000.0, 2)]),
        Some("rating"),
    )?;

    println!("\nThe sample opens in {opening:.0} ms.");
    println!(
        "The generated lattice has {junctions} junctions and {} places. Generating and indexing it takes {:.1} s, and deriving a network {:.1} s.",
        town.places().len(),
        generating / 1e3,
        deriving / 1e3
    );
    if let Some(megabytes) = peak_memory() {
        println!("Peak memory, the state search included: {megabytes:.0} MB.");
    }
    Ok(())
}

/// A row for each length in metres, over so many trips.
fn trips(
    name: &str,
    engine: &Engine,
    lengths: &[(f64, u64)],
    score_by: Option<&str>,
) -> Result<()> {
    let bounds = engine.bounds().context("the map is empty")?;
    let baseline = StateSearch::new(engine, Profile::FOOT, &KINDS, bounds.centre())?;
    for &(metres, count) in lengths {
        let (mut times, mut proved): ([Vec<f64>; 4], _) = (Default::default(), 0);
        let trips: Vec<_> = (0..count).map(|trip| town::ends(bounds, metres, trip)).collect();
        let request =
            |ends| score_by.into_iter().fold(town::request(ends, By::Foot), Request::score_by);
        // Turns of ten trips let each side keep its own data in the cache.
        for trips in trips.chunks(10) {
            let mut ask = |column: usize, request: Request| {
                let (answer, time) = timed(|| engine.route(&request));
                let answer = answer?;
                times[column].push(time);
                proved += u64::from(answer.status == Status::Optimal);
                answer.length.context("no route")
            };
            let lengths: Vec<f64> =
                trips.iter().map(|&ends| ask(0, request(ends))).collect::<Result<_>>()?;
            for (column, goal) in [(2, Goal::Reliable), (3, Goal::Profitable)] {
                for (&ends, length) in trips.iter().zip(&lengths) {
                    ask(
                        column,
                        request(ends).goal(goal).limit((LIMIT_FACTOR * length).to_string()),
                    )?;
                }
            }
            for (&[from, to], length) in trips.iter().zip(lengths) {
                let links = baseline.trip(from, to).context("an end is off the streets")?;
                let (plain, time) = timed(|| baseline.shortest(&links));
                let agrees = plain.is_some_and(|plain| (plain - length).abs() < 1e-6);
                ensure!(agrees, "{length} m, but the state search says {plain:?}");
                times[1].push(time);
            }
        }
        let [ours, plain, reliable, profitable] =
            times.map(|times| Sample::from_iter(times).median());
        println!(
            "| {name} | {} | {ours:.2} | {plain:.1} | {:.1} | {reliable:.1} | {profitable:.1} | {proved} of {} |",
            metres / 1e3,
            plain / ours,
            3 * count
        );
    }
    Ok(())
}
