//! Fetching only the region that can matter changes no answer.

use fastrand::Rng;
use stopover::{
    Algorithm, Answer, By, Control, Engine, Goal, Point, Request, Space, Status, Timing,
};
use stopover_geo::PlacesBuilder;

use crate::SAMPLE;

const RUNS: [(Goal, Algorithm); 10] = [
    (Goal::Shortest, Algorithm::Exact),
    (Goal::Shortest, Algorithm::GExt),
    (Goal::Shortest, Algorithm::GIns),
    (Goal::Shortest, Algorithm::Ifh),
    (Goal::Reliable, Algorithm::Exact),
    (Goal::Reliable, Algorithm::Asa),
    (Goal::Reliable, Algorithm::Rmhr),
    (Goal::Profitable, Algorithm::Exact),
    (Goal::Profitable, Algorithm::Orienteering),
    (Goal::Profitable, Algorithm::Knapsack),
];

/// Asks for every goal and algorithm under random rules, and returns how many routes there were.
fn compare(engine: &Engine, request: &Request, rng: &mut Rng) -> usize {
    let mut routes = 0;
    for (goal, algorithm) in RUNS {
        let mut request = request.clone().goal(goal).algorithm(algorithm).time_limit("1h");
        request = request.in_order(rng.u8(..5) == 0).distinct(rng.u8(..5) == 0);
        if goal != Goal::Shortest || rng.u8(..4) == 0 {
            request = request.limit(["+0%", "+15%", "+40%", "1500"][rng.usize(..4)]);
        }
        let [near, all] = [Control::new(), Control::new().fetch_everything()].map(|control| {
            let mut answer: Answer = engine.route_with(&request, &control).unwrap();
            answer.timing = Timing::default();
            answer
        });
        assert_eq!(near, all, "{request:?}");
        routes += usize::from(near.has_route());
    }
    routes
}

#[test]
fn straight_routes_equal_those_over_all_hits() {
    let mut routes = 0;
    for seed in 0..4 {
        let mut rng = Rng::with_seed(seed);
        let space = [Space::Plane, Space::Sphere][seed as usize % 2];
        // Odd pairs of seeds put places on a lattice, for ties. On the Earth it spans the antimeridian.
        let point = |u: f64, v: f64| {
            let [u, v] = [u, v].map(|c| if seed / 2 == 1 { (c * 60.0).round() / 60.0 } else { c });
            match space {
                Space::Plane => Point::new(u * 2e4, v * 2e4),
                Space::Sphere => Point::lat_lon(v / 5.0 - 17.0, (u / 5.0 + 359.9) % 360.0 - 180.0),
            }
        };
        let mut places = PlacesBuilder::new(space);
        for id in 0..4000 {
            let kind = ["bakery", "bakery", "bakery kiosk", "kiosk", "florist"][rng.usize(..5)];
            let rating = rng.u8(1..=5).to_string();
            places
                .push(
                    &id.to_string(),
                    point(rng.f64(), rng.f64()),
                    [("kind", kind), ("rating", &rating)],
                )
                .unwrap();
        }
        places.push("far", point(3.0, 2.0), [("kind", "zoo"), ("rating", "4")]).unwrap();
        let engine = Engine::new(places.finish(), None).unwrap();

        for trip in 0..9 {
            let (u, v) = (rng.f64(), rng.f64());
            let reach = [0.0, 0.05, 0.4][trip % 3];
            let request =
                Request::new(point(u, v)).to(point(u + reach * rng.f64(), v - reach * rng.f64()));
            let request =
                request.via("florist").via("bakery").via(["kiosk", "bakery", "zoo"][trip / 3]);
            routes += compare(
                &engine,
                &if trip % 2 == 0 { request.score_by("rating") } else { request },
                &mut rng,
            );
        }
    }
    assert!(routes > 250, "{routes}");
}

#[test]
fn street_routes_equal_those_over_all_hits() {
    let (mut rng, mut routes) = (Rng::with_seed(1), 0);
    for by in [By::Foot, By::Bike].repeat(4) {
        let mut point = || Point::lat_lon(60.166 + rng.f64() * 0.008, 24.938 + rng.f64() * 0.012);
        let request =
            Request::new(point()).to(point()).by(by).via("cafe").via("bank").via("cinema");
        routes += compare(&SAMPLE, &request, &mut rng);
    }
    assert!(routes > 50, "{routes}");
}

#[test]
fn a_work_budget_gives_one_unproved_answer() {
    let kinds = "cafe bank pub bar hotel restaurant pharmacy bench library florist bakery cinema museum kiosk \
                 optician clothes shoes jewelry hairdresser toilets atm books theatre supermarket";
    let request =
        kinds.split(' ').fold(Request::new("60.17,24.945").by(By::Straight), Request::via);
    let [first, second] = [true, false].map(|parallel| {
        SAMPLE.route_with(&request, &Control::new().work_budget(60_000).parallel(parallel)).unwrap()
    });
    assert_eq!((first.status, first.stops.len()), (Status::Feasible, 24));
    assert!(first.bound.unwrap() < first.length.unwrap());
    assert!(SAMPLE.render(&first, stopover::Format::Text).unwrap().contains("a gap of"));
    assert_eq!((first.stops, first.bound), (second.stops, second.bound));
}
