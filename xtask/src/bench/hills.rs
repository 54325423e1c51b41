//! The same trips on the sample's streets with heights and without.

use std::convert::Infallible;

use anyhow::Result;
use stopover::{By, Engine, Format, Minimize, Point, Request};
use testbed::timing::{Sample, timed};
use testbed::town;

use super::clock::KINDS;
use super::table::{Effort, heading};

/// Hills 40 m high and some 1,400 m apart, whose slopes reach 9%.
fn ground(point: &Point) -> f32 {
    (50.0 + 20.0 * (point.lon() * 250.0).sin() * (point.lat() * 500.0).sin()) as f32
}

pub(super) fn run(effort: Effort) -> Result<()> {
    let (sample, trips) = (Engine::sample()?, effort.of(400, 3));
    let bounds = sample.places().bounds().expect("the sample has places");
    let flat = sample.streets().expect("the sample has streets");
    let Ok(hilly) =
        flat.with_heights(|points| Ok::<_, Infallible>(points.iter().map(ground).collect()));
    let [flat, hilly] =
        [flat.clone(), hilly].map(|it| Engine::new(sample.places().clone(), Some(it)));
    let engines = [flat?, hilly?];
    heading("by | stops | flat, ms | with heights, ms | ratio | with the JSON written");
    for (by, stops) in [By::Foot, By::Bike, By::Car].into_iter().flat_map(|by| [(by, 0), (by, 5)]) {
        let mut times: [Vec<f64>; 4] = Default::default();
        for trip in 0..trips {
            let [start, end] = town::ends(bounds, 1000.0, trip);
            let request = Request::new(start).to(end).by(by).minimize(Minimize::Time);
            let request = KINDS[..stops].iter().fold(request, |request, kind| request.via(*kind));
            for side in [trip as usize % 2, 1 - trip as usize % 2] {
                let (answer, routing) = timed(|| engines[side].route(&request));
                let (json, writing) = timed(|| engines[side].render(&answer?, Format::Json));
                json?;
                times[side].push(routing);
                times[2 + side].push(routing + writing);
            }
        }
        let [flat, hilly, flat_json, hilly_json] = times.map(|it| Sample::from_iter(it).median());
        println!(
            "| {by} | {stops} | {flat:.3} | {hilly:.3} | {:.2} | {:.2} |",
            hilly / flat,
            hilly_json / flat_json
        );
    }
    Ok(())
}
