//! `fixtures/index-v2` and `index-v2-released` open whole. What they must hold is read off `fixtures/town.osm`.

use stopover::{Avoid, By, Engine, Point, Request};
use stopover_roads::{Network, Profile, Weight};

use crate::folder::{checksum, copy, edit_manifest, files, fixture};

/// The metres of a thousandth of a degree.
pub(crate) const EAST: f64 = 91.085;
pub(crate) const NORTH: f64 = 111.195;

/// So many thousandths of a degree east and north of node 1.
pub(crate) fn at([east, north]: [f64; 2]) -> Point {
    Point::lat_lon(35.0 + north / 1e3, 25.0 + east / 1e3)
}

pub(crate) fn trip(by: By, from: [f64; 2], to: [f64; 2]) -> Request {
    Request::new(at(from)).to(at(to)).by(by)
}

fn check_whole(engine: &Engine) {
    let toll = trip(By::Foot, [2.0, 1.5], [4.0, 1.5]);
    for (rule, request, [east, north]) in [
        ("a ban through a way", trip(By::Car, [1.5, 0.0], [1.5, 2.0]), [3.0, 2.0]),
        ("the way back", trip(By::Car, [1.5, 2.0], [1.5, 0.0]), [1.0, 2.0]),
        ("access only", trip(By::Car, [3.5, 0.0], [3.5, 2.0]), [3.0, 2.0]),
        ("walking through", trip(By::Foot, [3.5, 0.0], [3.5, 2.0]), [1.0, 2.0]),
        ("a private gate", trip(By::Car, [3.0, 0.0], [6.0, 0.5]), [5.0, 3.5]),
        ("a toll", toll.clone(), [2.0, 1.0]),
        ("a toll avoided", toll.avoid(Avoid::Tolls), [2.0, 3.0]),
        ("an entrance", trip(By::Foot, [0.0; 2], [2.0, 0.0]).via("library"), [2.0, 0.6]),
    ] {
        let length = engine.route(&request).unwrap().length.unwrap();
        assert!((length - east * EAST - north * NORTH).abs() < 0.1, "{rule}: {length}");
    }
    // Signals take 5 s and a turn 4 s, at 25 km/h.
    let corner = engine.route(&trip(By::Car, [2.0, 2.0], [3.0, 0.0])).unwrap().duration.unwrap();
    assert!((corner - (EAST + 2.0 * NORTH) * 3.6 / 25.0 - 9.0).abs() < 0.1, "{corner}");

    let network = Network::new(engine.streets().unwrap(), Profile::CAR);
    let network = network.when(|times| times == "Mo-Fr 07:00-09:00");
    let [from, to] = [2.0, 0.0].map(|north| network.snap(at([1.5, north])).unwrap());
    let length = network.path(&from, &to, Weight::Distance).unwrap().length();
    assert!((length - 3.0 * EAST - 2.0 * NORTH).abs() < 0.1, "past the school: {length}");
}

#[test]
fn the_fixture_is_as_it_was_released() {
    assert_eq!(checksum("index-v2"), 0x5354_d2c8, "fixtures/index-v2 must never be rewritten");
    assert_eq!(checksum("index-v2-released"), 0x78f8_d632, "nor must fixtures/index-v2-released");
}

#[test]
fn it_opens_whole_as_it_is_and_with_its_derived_parts_rebuilt() {
    for name in ["index-v2", "index-v2-released"] {
        let folder = copy(&fixture(name));
        Engine::verify_index(&folder).unwrap();
        let engine = Engine::open(&folder).unwrap();
        check_whole(&engine);
        assert_eq!(engine.info().unwrap().index.unwrap().version, 2);
        assert!(files(folder.path()) == files(&fixture(name)));

        let outdated = serde_json::json!({"search": "0", "networks": "0"});
        edit_manifest(folder.path(), |manifest| manifest["layouts"] = outdated);
        check_whole(&Engine::open(&folder).unwrap());
    }
}

#[test]
fn its_map_gives_the_same() {
    check_whole(&Engine::open(fixture("town.osm")).unwrap());
}
