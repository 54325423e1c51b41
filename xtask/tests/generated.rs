//! The generator keeps its word, and the engine agrees with the baseline.

use stopover::{Answer, By, Control, Engine, Goal, Minimize, Status};
use stopover_geo::Space;
use stopover_roads::{Network, Profile, Spot, Weight};
use testbed::baseline::StateSearch;
use testbed::synthetic::{PAPER_SIZES, Spec};
use testbed::timing::Sample;
use testbed::town::{self, KINDS};

#[test]
fn sets_have_the_sizes_and_scores_asked_for() {
    let sizes = |spec: Spec| spec.generate().unwrap().iter().map(Vec::len).collect::<Vec<_>>();
    assert_eq!(sizes(Spec::paper()), PAPER_SIZES);
    assert_eq!(sizes(Spec::uniform(10, 3)), [3, 4, 3]);
    assert_eq!(sizes(Spec::clustered(3001, 2)), [1, 3000]);
    assert_eq!(sizes(Spec::clustered(4, 4)), [1, 1, 1, 1]);
    let scores: Sample =
        Spec::uniform(20_000, 1).generate().unwrap()[0].iter().map(|place| place.score).collect();
    assert!((scores.mean() - 0.697).abs() < 0.003 && (scores.deviation() - 0.0998).abs() < 0.003);
}

#[test]
fn a_seed_gives_the_same_data_everywhere() {
    let last = *Spec::clustered(50, 3).generate().unwrap().concat().last().unwrap();
    assert_eq!(
        (last.point.x(), last.point.y(), last.score),
        (4008.706712768188, 1263.0050934780595, 0.570476977500416)
    );
}

#[test]
fn spacing_is_kept_or_refused() {
    let places = Spec { spacing: 150.0, ..Spec::clustered(400, 2) }.generate().unwrap().concat();
    for (at, place) in places.iter().enumerate() {
        assert!(
            places[..at]
                .iter()
                .all(|other| Space::Plane.distance(place.point, other.point) >= 150.0)
        );
    }
    let error = Spec { spacing: 1000.0, ..Spec::uniform(1_000_000, 2) }.generate().unwrap_err();
    assert!(error.to_string().contains("--spacing"), "{error}");
}

#[test]
fn shortest_routes_along_streets_equal_the_state_search() {
    for (engine, metres) in
        [(town::generate(40, 120).unwrap(), 1500.0), (Engine::sample().unwrap(), 600.0)]
    {
        for (by, profile) in
            [(By::Foot, Profile::FOOT), (By::Bike, Profile::BIKE), (By::Car, Profile::CAR)]
        {
            let bounds = engine.bounds().unwrap();
            let baseline = StateSearch::new(&engine, profile, &KINDS, bounds.centre()).unwrap();
            // Cars meet the rare cases: turn restrictions, and ends in car parks.
            for trip in 0..if by == By::Car { 60 } else { 6 } {
                let [from, to] = town::ends(bounds, metres * (trip % 3) as f64 / 2.0, trip);
                let answer = engine.route(&town::request([from, to], by).time_limit("1h")).unwrap();
                let plain = baseline.shortest(&baseline.trip(from, to).unwrap()).unwrap();
                assert_eq!(answer.status, Status::Optimal, "{by}, trip {trip}");
                let gap = answer.length.unwrap() - plain;
                assert!(gap.abs() < 1e-6, "{by}, trip {trip}: {gap}");
            }
        }
    }
}

#[test]
fn an_index_answers_as_its_streets_do_when_all_places_are_fetched() {
    let (plain, folder) = (town::generate(160, 1500).unwrap(), tempfile::tempdir().unwrap());
    plain.write_index(folder.path()).unwrap();
    let indexed = Engine::open(folder.path()).unwrap();
    for trip in 0..18 {
        let by = [By::Foot, By::Bike, By::Car][trip as usize % 3];
        let minimize = [Minimize::Distance, Minimize::Time][trip as usize % 2];
        let goal = [Goal::Shortest, Goal::Reliable, Goal::Profitable][trip as usize / 6];
        let ends = town::ends(plain.bounds().unwrap(), 3000.0 * (trip % 5) as f64, trip);
        let request = town::request(ends, by).minimize(minimize).goal(goal).score_by("rating");
        let request = request.limit("+5%").time_limit("1h");
        let slow = plain.route_with(&request, &Control::new().fetch_everything()).unwrap();
        let fast = indexed.route(&request).unwrap();
        let figures = |answer: &Answer| {
            let cost = if minimize == Minimize::Time { answer.duration } else { answer.length };
            [cost, answer.bound].map(|figure| (figure.unwrap() * 1e3).round())
        };
        assert_eq!((fast.status, figures(&fast)), (Status::Optimal, figures(&slow)), "trip {trip}");
    }
}

#[test]
fn bounds_in_a_hierarchy_obey_the_triangle_inequality_at_real_corners() {
    let engine = Engine::sample().unwrap();
    let plain = Network::new(engine.streets().unwrap(), Profile::CAR);
    let prepared = plain.clone().prepared();
    let corners: Vec<_> = engine.streets().unwrap().lines().map(|line| line.points()[0]).collect();
    for seed in 0..12 {
        // Doors on the street itself, at corners and next to them, save the most by turning round.
        let mut rng = fastrand::Rng::with_seed(seed);
        let centre = *rng.choice(&corners).unwrap();
        let near = corners.iter().filter(|&&at| Space::Sphere.distance(at, centre) < 250.0);
        let on_a_road = |&at| plain.snap(at).map(|snap| Spot::door(snap.point()));
        let doors: Vec<_> = rng.choose_multiple(near.filter_map(on_a_road), 40);
        let snaps: Vec<_> =
            doors.iter().filter_map(|&door| prepared.snap_stop(door, None)).collect();
        let table =
            prepared.corridor(&snaps[0], &snaps[1], Weight::Time, f64::INFINITY).table(&snaps[2..]);
        let bounds: Vec<_> = (0..snaps.len()).map(|site| table.bounds_from(site)).collect();
        for (a, b) in (0..snaps.len()).flat_map(|a| (0..snaps.len()).map(move |b| (a, b))) {
            let through = (2..snaps.len()).map(|stop| bounds[a][stop] + bounds[stop][b]);
            assert!(
                through.fold(f64::INFINITY, f64::min) >= bounds[a][b],
                "seed {seed}, {a} to {b}"
            );
        }
    }
}
