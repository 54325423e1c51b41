//! Trips that arrive by a time or park once, against the like trips that do not.

use anyhow::Result;
use fastrand::Rng;
use stopover::{By, Engine, Minimize, Request, Status};
use testbed::town;

use super::clock::{KINDS, compare};
use super::table::{Effort, heading};

pub(super) fn run(effort: Effort) -> Result<()> {
    let (engine, trips) = (Engine::sample()?, effort.of(200, 3));
    let bounds = engine.places().bounds().expect("the sample has places");
    let errand = |stay: Option<&str>, stops: usize, trip: u64| {
        let [start, end] = town::ends(bounds, 1000.0, trip);
        let request = Request::new(start).to(end).by(By::Foot).minimize(Minimize::Time);
        let request = stay.into_iter().fold(request, Request::stay);
        KINDS[..stops].iter().fold(request, |request, kind| request.via(*kind))
    };
    let row = |name: &str, stops: usize, pair: &dyn Fn(u64) -> [Request; 2]| -> Result<()> {
        let ([plain, own], answers) = compare(&engine, trips, pair)?;
        let proved =
            answers.iter().filter(|it| matches!(it.status, Status::Optimal | Status::Infeasible));
        println!(
            "| {name} | {stops} | {:.2} | {:.2} | {:.1} | {} of {trips} | {} |",
            plain.median(),
            own.median(),
            own.median() / plain.median(),
            proved.count(),
            answers.iter().filter(|answer| !answer.has_route()).count(),
        );
        Ok(())
    };
    heading("trip | stops | without, ms | with, ms | ratio | proved | no route");
    for stops in [3, 5, 7] {
        let timed = |trip| {
            let mut rng = Rng::with_seed(trip);
            let time =
                format!("2025-10-{} {}:{:02}", rng.u32(13..18), rng.u32(10..20), rng.u32(..60));
            let request = errand(Some("10min"), stops, trip);
            let backwards = request.clone().arrive_by(time);
            // The same trip is that which leaves at the time that was found.
            let depart = engine.route(&backwards).ok().and_then(|answer| answer.depart);
            [request.depart(depart.unwrap_or("2025-10-14 12:00".into())), backwards]
        };
        let pairs: Vec<_> = (0..trips).map(timed).collect();
        row("arrive by, against depart", stops, &|trip| pairs[trip as usize].clone())?;
    }
    for (name, by) in
        [("park a car, against on foot", By::Car), ("park a bike, against on foot", By::Bike)]
    {
        for stops in [3, 5, 7] {
            row(name, stops, &|trip| {
                [errand(None, stops, trip), errand(None, stops, trip).by(by).park("parking")]
            })?;
        }
    }
    Ok(())
}
