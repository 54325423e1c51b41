//! Whole requests with stays and opening hours, or with choices, against the same trips without.

use anyhow::Result;
use fastrand::Rng;
use stopover::{By, Engine, Minimize, PlacesBuilder, Point, Request, Space, Status};
use testbed::synthetic::{Case, Spec};
use testbed::timing::{Sample, timed};
use testbed::town;

use super::table::{Effort, heading};

pub(super) const KINDS: [&str; 10] = [
    "pharmacy",
    "cafe",
    "supermarket",
    "bank",
    "restaurant",
    "hairdresser",
    "clothes",
    "books",
    "florist",
    "optician",
];

/// The side of the generated places' square, in metres.
const SIDE: f64 = 20_000.0;

/// When the trips leave.
#[derive(Clone, Copy)]
struct Day {
    name: &'static str,
    hours: [u32; 2],
    known_hours: bool,
}

const DAYTIME: Day = Day { name: "08 to 18", hours: [8, 18], known_hours: false };

/// Places with unknown hours are always open, which makes a trip easy. These have none of them,
/// and meet the shops as they open and as they close.
const EDGES: [Day; 2] = [
    Day { name: "06 to 09, known hours", hours: [6, 9], known_hours: true },
    Day { name: "17 to 21, known hours", hours: [17, 21], known_hours: true },
];

struct Ground {
    name: &'static str,
    engine: Engine,
    is_sample: bool,
}

pub(super) fn run(effort: Effort) -> Result<()> {
    let sample = Engine::sample()?;
    let generated = generate(&sample, effort.of(100_000, 2000))?;
    let grounds = [
        Ground { name: "the sample's streets", engine: sample, is_sample: true },
        Ground { name: "generated places", engine: generated, is_sample: false },
    ];
    heading(
        "data | leaving | stops | no clock, ms | clock, ms | ratio | 99th percentile, ms | proved | with a wait | no route",
    );
    for ground in &grounds {
        for stops in [7, 10] {
            clock(ground, DAYTIME, stops, effort.of(200, 3))?;
            EDGES.into_iter().try_for_each(|day| clock(ground, day, stops, effort.of(50, 1)))?;
        }
    }
    heading("data | trip | plain, ms | 3 choices for each of 5 stops, ms | ratio");
    for ground in &grounds {
        for has_clock in [false, true] {
            choices(ground, has_clock, effort.of(200, 3))?;
        }
    }
    Ok(())
}

fn clock(ground: &Ground, day: Day, stops: usize, trips: u64) -> Result<()> {
    let pair = |trip| [None, Some(day)].map(|clock| ground.request(stops, trip, clock));
    let ([plain, clock], answers) = compare(&ground.engine, trips, pair)?;
    let count = |is: fn(&stopover::Answer) -> bool| answers.iter().filter(|one| is(one)).count();
    println!(
        "| {} | {} | {stops} | {:.2} | {:.2} | {:.1} | {:.0} | {} of {trips} | {} | {} |",
        ground.name,
        day.name,
        plain.median(),
        clock.median(),
        clock.median() / plain.median(),
        clock.percentile(99),
        count(|answer| matches!(answer.status, Status::Optimal | Status::Infeasible)),
        count(|answer| answer.stops.iter().any(|stop| stop.wait > Some(0.0))),
        count(|answer| !answer.has_route()),
    );
    Ok(())
}

fn choices(ground: &Ground, has_clock: bool, trips: u64) -> Result<()> {
    let pair = |trip| {
        [0, 3].map(|choices| ground.request(5, trip, has_clock.then_some(DAYTIME)).choices(choices))
    };
    let [plain, listed] = compare(&ground.engine, trips, pair)?.0.map(|times| times.median());
    let trip = if has_clock { "clock" } else { "no clock" };
    println!("| {} | {trip} | {plain:.2} | {listed:.2} | {:.1} |", ground.name, listed / plain);
    Ok(())
}

/// The times of each trip's two requests, and the answers to the second.
pub(super) fn compare(
    engine: &Engine,
    trips: u64,
    pair: impl Fn(u64) -> [Request; 2],
) -> Result<([Sample; 2], Vec<stopover::Answer>)> {
    let (mut times, mut answers) = ([Vec::new(), Vec::new()], Vec::new());
    for trip in 0..trips {
        for (side, request) in pair(trip).iter().enumerate() {
            let (answer, time) = timed(|| engine.route(request));
            times[side].push(time);
            answers.extend(Some(answer?).filter(|_| side == 1));
        }
    }
    Ok((times.map(Sample::from_iter), answers))
}

impl Ground {
    /// The quickest walk. With a clock it leaves on a weekday, and stays for 5 to 20 minutes at
    /// each stop.
    fn request(&self, stops: usize, trip: u64, clock: Option<Day>) -> Request {
        let bounds = self.engine.places().bounds().filter(|_| self.is_sample);
        let [start, end] = match bounds {
            Some(bounds) => town::ends(bounds, 1000.0, trip),
            None => Case::ALL[trip as usize % 3].ends(SIDE / 4.0, trip).map(centred),
        };
        let mut request = Request::new(start).to(end).minimize(Minimize::Time);
        request = if self.is_sample { request.by(By::Foot) } else { request.speed("5km/h") };
        let mut rng = Rng::with_seed(trip);
        for kind in &KINDS[..stops] {
            request = request.via(*kind);
            if clock.is_some() {
                request = request.stay(format!("{}min", rng.u32(5..=20)));
            }
        }
        let Some(Day { hours: [first, last], known_hours, .. }) = clock else { return request };
        let (day, hour, minute) = (rng.u32(13..18), rng.u32(first..last), rng.u32(0..60));
        request.depart(format!("2025-10-{day} {hour:02}:{minute:02}")).known_hours(known_hours)
    }
}

fn centred(point: Point) -> Point {
    Point::new(point.x() + SIDE * 3.0 / 8.0, point.y() + SIDE * 3.0 / 8.0)
}

/// Places on a plane, each with the opening hours of one of the sample's.
fn generate(sample: &Engine, places: usize) -> Result<Engine> {
    let real = sample.places().iter().filter_map(|place| place.attribute("opening_hours"));
    let (real, mut rng): (Vec<_>, _) = (real.collect(), Rng::with_seed(16));
    let spec = Spec { side: SIDE, ..Spec::uniform(places, KINDS.len()) };
    let mut builder = PlacesBuilder::new(Space::Plane);
    for (kind, set) in KINDS.iter().zip(spec.generate()?) {
        for place in set {
            let hours = real[rng.u32(..real.len() as u32) as usize];
            builder.push(
                &place.id.to_string(),
                place.point,
                [("kind", *kind), ("opening_hours", hours)],
            )?;
        }
    }
    Ok(Engine::new(builder.finish(), None)?)
}
