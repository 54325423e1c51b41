//! Whole requests for five stops on foot, from query text to traced route.

use anyhow::{Context, Result, ensure};
use stopover::{By, Engine, Goal, Request, Status};
use stopover_roads::Profile;
use testbed::baseline::StateSearch;
use testbed::timing::{Sample, timed};
use testbed::town::{self, KINDS};
use testbed::workload::LIMIT_FACTOR;

use super::table::{Effort, heading};

/// The sample is too small for a longer trip.
const METRES: f64 = 1000.0;

pub(super) fn run(effort: Effort) -> Result<()> {
    heading(
        "map | trip, km | shortest, ms | state search, ms | times faster | reliable, ms | profitable, ms | proved",
    );
    let (sample, opening) = timed(Engine::sample);
    row(&sample?, effort.of(100, 2))?;
    println!("\nThe sample opens in {opening:.0} ms.");
    Ok(())
}

/// The medians over so many trips.
fn row(engine: &Engine, count: u64) -> Result<()> {
    let bounds = engine.bounds().context("the map is empty")?;
    let baseline = StateSearch::new(engine, Profile::FOOT, &KINDS, bounds.centre())?;
    let (mut times, mut proved): ([Vec<f64>; 4], _) = (Default::default(), 0);
    let trips: Vec<_> = (0..count).map(|trip| town::ends(bounds, METRES, trip)).collect();
    let request = |ends| town::request(ends, By::Foot);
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
                ask(column, request(ends).goal(goal).limit((LIMIT_FACTOR * length).to_string()))?;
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
    let [ours, plain, reliable, profitable] = times.map(|times| Sample::from_iter(times).median());
    println!(
        "| sample | {} | {ours:.2} | {plain:.1} | {:.1} | {reliable:.1} | {profitable:.1} | {proved} of {} |",
        METRES / 1e3,
        plain / ours,
        3 * count
    );
    Ok(())
}
