//! `fixtures/index-v1` opens whole. What it must hold is read off `fixtures/village.osm`.

use std::collections::BTreeMap;

use stopover::{By, Engine, Point, Request, SearchRequest, Space, Status, Streets};
use stopover_roads::{Class, Network, Profile, Weight};

use crate::folder::{check_village, checksum, copy, edit_manifest, files, fixture};

/// The sides of the village's blocks, in metres.
const EAST: f64 = 182.17;
const NORTH: f64 = 222.39;

/// The map's street nodes, by their ids.
fn node(id: u32) -> Point {
    let (lat, lon) = match id {
        1 => (35.0, 25.0),
        2 => (35.0, 25.002),
        3 => (35.0, 25.004),
        4 => (35.002, 25.002),
        5 => (35.002, 25.004),
        6 => (35.0, 25.006),
        _ => (35.0, 25.005),
    };
    Point::lat_lon(lat, lon)
}

/// The point so far along the way from one node to another.
fn between(from: u32, to: u32, share: f64) -> Point {
    let (from, to) = (node(from), node(to));
    Point::new(from.x() + share * (to.x() - from.x()), from.y() + share * (to.y() - from.y()))
}

fn check_places(engine: &Engine) {
    let places: [(_, _, _, &[_]); 5] = [
        ("node/21", (35.0001, 25.001), "Φαρμακείο Ελιά", &[("amenity", "pharmacy")]),
        ("node/22", (35.0021, 25.003), "喫茶さくら", &[("amenity", "cafe")]),
        ("node/23", (35.001, 25.0041), "Гостиница Маяк", &[("tourism", "hotel"), ("stars", "4")]),
        ("node/24", (35.0001, 25.0058), "Harbour Inn", &[("tourism", "hotel"), ("stars", "2")]),
        ("way/10", (35.0, 25.001), "Οδός Λιμανιού", &[("highway", "primary")]),
    ];
    assert_eq!((engine.space(), engine.places().len()), (Space::Sphere, places.len()));
    for (id, (lat, lon), name, tags) in places {
        let place = engine.places().iter().find(|place| place.id() == id).expect(id);
        assert!(Space::Sphere.distance(place.point(), Point::lat_lon(lat, lon)) < 1e-3, "{id}");
        let tags: BTreeMap<_, _> = tags.iter().copied().chain([("name", name)]).collect();
        assert_eq!(place.attributes().collect::<BTreeMap<_, _>>(), tags);
        let found = engine.search(&SearchRequest::new(name).loose(true)).unwrap().places;
        assert!(found.iter().any(|found| found.place.id == id), "{name} is not found");
    }
}

fn check_lines(streets: &Streets) {
    let lines: [(&[u32], _, _); 5] = [
        (&[1, 2], Class::Primary, Some("Οδός Λιμανιού")),
        (&[2, 3], Class::Local, None),
        (&[2, 4], Class::Local, None),
        (&[3, 5, 4], Class::Local, None),
        (&[3, 7, 6], Class::Local, None),
    ];
    assert_eq!(streets.len(), lines.len());
    for (nodes, class, name) in lines {
        let points: Vec<_> = nodes.iter().map(|&id| node(id)).collect();
        let line = streets.lines().find(|line| line.points() == points);
        assert_eq!(line.map(|line| (line.class(), line.name())), Some((class, name)), "{nodes:?}");
    }
}

/// Each profile's speed on each stretch in each direction, and its barriers and turns.
fn check_rules(streets: &Streets) {
    for (profile, primary, local) in
        [(Profile::FOOT, 5.0, 5.0), (Profile::BIKE, 15.0, 15.0), (Profile::CAR, 65.0, 25.0)]
    {
        let network = Network::new(streets, profile);
        let path = |from, to| {
            let [from, to] = [from, to].map(|point| network.snap_nearest(point).unwrap());
            network.path(&from, &to, Weight::Distance)
        };
        // In km/h, unless the way is barred or has to be gone around.
        let speed = |from, to, metres: f64| {
            let direct = path(from, to).filter(|path| (path.length() - metres).abs() < 0.1);
            direct.map(|path| (36.0 * path.length() / path.duration()).round() / 10.0)
        };
        let on_foot = (profile == Profile::FOOT).then_some(local);
        for (a, b, along, against) in [
            (1, 2, primary, Some(primary)),
            (2, 3, local, Some(local)),
            (2, 4, local, Some(local)),
            (3, 5, local, on_foot),
            (5, 4, local, on_foot),
            (3, 7, local, Some(local)),
            (7, 6, local, Some(local)),
        ] {
            let [from, to] = [0.25, 0.75].map(|share| between(a, b, share));
            let metres = Space::Sphere.distance(from, to);
            let speeds = (speed(from, to, metres), speed(to, from, metres));
            assert_eq!(speeds, (Some(along), against), "by {profile} from {a} to {b}");
        }
        let passes = path(between(3, 7, 0.5), between(7, 6, 0.5)).is_some();
        assert_eq!(passes, profile != Profile::CAR, "by {profile} past the bollard");
        let turns = speed(between(1, 2, 0.5), between(2, 4, 0.5), (EAST + NORTH) / 2.0).is_some();
        assert_eq!(turns, profile == Profile::FOOT, "by {profile} to the left");
    }
}

/// The engine routes on the stored networks where it can, and not on those of `check_rules`.
fn check_routes(engine: &Engine) {
    let (around, left) = (3.0 * EAST + NORTH, EAST + NORTH);
    for (by, from, to, metres, millihours) in [
        (By::Foot, 1, 4, left, left / 5.0),
        (By::Bike, 1, 4, around, around / 15.0),
        (By::Car, 1, 4, around, EAST / 65.0 + (around - EAST) / 25.0),
        (By::Car, 4, 1, left, NORTH / 25.0 + EAST / 65.0),
        (By::Foot, 5, 3, NORTH, NORTH / 5.0),
        (By::Bike, 5, 3, left + EAST, (left + EAST) / 15.0),
        (By::Car, 5, 3, left + EAST, (left + EAST) / 25.0),
        (By::Bike, 1, 6, 3.0 * EAST, 3.0 * EAST / 15.0),
    ] {
        let answer = engine.route(&Request::new(node(from)).to(node(to)).by(by)).unwrap();
        let got = (answer.length.unwrap(), answer.duration.unwrap());
        let agrees = (got.0 - metres).abs() < 0.1 && (got.1 - 3.6 * millihours).abs() < 0.1;
        assert!(agrees && answer.status == Status::Optimal, "by {by} from {from} to {to}: {got:?}");
    }
}

fn check_whole(engine: &Engine) {
    check_places(engine);
    check_lines(engine.streets().unwrap());
    check_rules(engine.streets().unwrap());
    check_routes(engine);
    check_village(engine);
}

#[test]
fn the_fixture_is_as_it_was_released() {
    assert_eq!(checksum("index-v1"), 0xebfb_fc68, "fixtures/index-v1 must never be rewritten");
}

#[test]
fn it_opens_whole_and_is_left_alone() {
    let folder = copy(&fixture("index-v1"));
    Engine::verify_index(&folder).unwrap();
    let engine = Engine::open(&folder).unwrap();
    check_whole(&engine);
    let info = engine.info().unwrap();
    assert_eq!((info.places, info.streets, info.index.unwrap().version), (5, 5, 1));
    assert_eq!((&*info.kinds[0].name, info.kinds[0].places), ("hotel", 2));
    assert!(files(folder.path()) == files(&fixture("index-v1")));
}

#[test]
fn nothing_is_lost_when_its_derived_parts_are_rebuilt() {
    let folder = copy(&fixture("index-v1"));
    let outdated = serde_json::json!({"search": "0", "networks": "0"});
    edit_manifest(folder.path(), |manifest| manifest["layouts"] = outdated);
    check_whole(&Engine::open(&folder).unwrap());
    Engine::builder().data(&folder).write_index(&folder).unwrap();
    check_whole(&Engine::open(&folder).unwrap());
}
