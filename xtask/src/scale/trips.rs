//! The rows that time requests inside this process, from query text to answer.

use anyhow::{Context, Result, ensure};
use stopover::{Engine, Request, Status};
use stopover_route::{Algorithm, Method, Point, Problem, Solver, Space, Straight};
use stopover_search::Options;
use testbed::timing::{Sample, timed};

use super::finding::{Finding, grouped};
use super::lab::{KINDS, Lab, typed};

/// Each side runs this many trips in a row, so that it keeps its own data in the cache.
const TURN: usize = 10;

/// The milliseconds that the engine takes for a trip, and the route's length.
fn exact(engine: &Engine, [from, to]: [[f64; 2]; 2]) -> Result<(f64, f64)> {
    let request = KINDS.into_iter().fold(Request::new(typed(from)).to(typed(to)), Request::via);
    let (answer, time) = timed(|| engine.route(&request));
    let answer = answer?;
    ensure!(answer.status == Status::Optimal, "a town trip was not proved");
    Ok((time, answer.length.context("a proved route has a length")?))
}

fn warm(lab: &mut Lab, places: usize, trips: &[[[f64; 2]; 2]]) -> Result<Engine> {
    let engine = Engine::open(lab.built(places)?.index)?;
    trips.iter().try_for_each(|&trip| exact(&engine, trip).map(drop))?;
    Ok(engine)
}

pub(super) fn density(lab: &mut Lab) -> Result<Vec<Finding>> {
    let (sizes, trips) =
        ([100_000, 1_000_000].map(|size| lab.size(size)), lab.trips(lab.size(1000)));
    let engines = [warm(lab, sizes[0], &trips)?, warm(lab, sizes[1], &trips)?];
    let mut times = [Vec::new(), Vec::new()];
    for turn in trips.chunks(TURN) {
        for (engine, times) in engines.iter().zip(&mut times) {
            for &trip in turn {
                times.push(exact(engine, trip)?.0);
            }
        }
    }
    let [small, large] = times.map(|times| Sample::from_iter(times).median());
    let [few, many] = sizes.map(grouped);
    Ok(vec![Finding {
        work: format!("the same town trips, 7 stops, on {few} and {many} places at equal density"),
        measured: format!("medians {small:.3} and {large:.3} ms: {:.2} ×", large / small),
    }])
}

pub(super) fn scan(lab: &mut Lab) -> Result<Vec<Finding>> {
    let (places, trips) = (lab.size(1_000_000), lab.trips(lab.size(200)));
    let engine = warm(lab, places, &trips)?;
    let plane = Straight::new(Space::Plane).method(Method::Scan);
    let fetch = |kind: &str| {
        let hits = engine.search_index().prepare(&kind.parse()?, &Options::new())?.all();
        let point = |place| engine.places().get(place).point();
        let hits = hits.iter().map(|hit| (u64::from(hit.place.get()), point(hit.place), hit.score));
        anyhow::Ok(plane.candidates(hits)?)
    };
    let (mut ours, mut solving, mut whole) = (Vec::new(), Vec::new(), Vec::new());
    for turn in trips.chunks(TURN) {
        let answers = turn.iter().map(|&trip| exact(&engine, trip)).collect::<Result<Vec<_>>>()?;
        for (trip, (time, shortest)) in turn.iter().zip(answers) {
            let (sets, fetching) =
                timed(|| KINDS.into_iter().map(fetch).collect::<Result<Vec<_>>>());
            let (sets, [from, to]) = (sets?, trip.map(|[x, y]| plane.site(Point::new(x, y))));
            let problem = Problem::new(&plane, from?, to?).stops(&sets);
            let (solution, solve) =
                timed(|| Solver::new().algorithm(Algorithm::Ifh).solve(&problem));
            let length = solution?.route().context("IFH found no route")?.cost();
            ensure!(shortest <= length * (1.0 + 1e-9), "IFH beat a route that was proved best");
            ours.push(time);
            solving.push(solve);
            whole.push(fetching + solve);
        }
    }
    let ours = Sample::from_iter(ours).median();
    let finding = |(times, what): (Vec<f64>, &str)| {
        let theirs = Sample::from_iter(times).median();
        Finding {
            work: format!("town trips on {} places against scan IFH, {what}", grouped(places)),
            measured: format!("medians {ours:.3} and {theirs:.1} ms: {:.3} ×", ours / theirs),
        }
    };
    Ok([(whole, "which fetches all hits"), (solving, "which is handed all hits")]
        .map(finding)
        .into())
}
