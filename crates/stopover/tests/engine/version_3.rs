//! `fixtures/index-v3` opens whole. What it must hold is read off `fixtures/hill.osm`.

use stopover::{Avoid, By, Engine, Request, Status};

use crate::folder::{checksum, copy, edit_manifest, fixture};
use crate::version_2::{EAST, NORTH, trip};

fn check_whole(engine: &Engine) {
    let route = |request: Request| engine.route(&request).unwrap();
    let (night, up) = ("2027-03-09 23:00", |by, east| trip(by, [east, 5.0], [east, 10.0]));
    for (rule, request, east) in [
        ("an open gate", up(By::Foot, 2.0), 0.0),
        ("a shut gate", up(By::Foot, 2.0).depart(night), 4.0),
        ("a way that is shut", up(By::Car, 4.0), 4.0),
        ("the same at night", up(By::Car, 4.0).depart(night), 0.0),
        (
            "a toll booth",
            trip(By::Car, [0.0, 10.0], [2.0, 10.0]).avoid(Avoid::Tolls),
            2.0 + 5.0 * NORTH / EAST,
        ),
        ("an incline", trip(By::Foot, [1.0, 5.0], [1.0, 10.0]).avoid(Avoid::Steep), 2.0),
    ] {
        let length = route(request).length.unwrap();
        assert!((length - east * EAST - 5.0 * NORTH).abs() < 0.2, "{rule}: {length}");
    }
    let climb = route(up(By::Foot, 0.0)).ascent.unwrap();
    assert!((48.0..56.0).contains(&climb), "{climb}");
    let slow = route(trip(By::Car, [2.0, 10.0], [4.0, 10.0]).depart(night)).duration.unwrap();
    assert!((slow - 2.0 * EAST * 3.6 / 24.0).abs() < 0.1, "{slow}");
    let exit =
        route(trip(By::Car, [0.0, 2.0], [4.0, 1.7]).steps(true)).legs[0].steps.clone().unwrap();
    assert_eq!(exit[1].text, "Take exit 7 on the right towards Harbour");
    assert_eq!(
        route(up(By::Foot, 0.0).via("kiosk")).status,
        Status::Infeasible,
        "across the river"
    );
}

#[test]
fn the_fixture_is_as_it_was_written() {
    assert_eq!(checksum("index-v3"), 0x1b65_2199, "fixtures/index-v3 must never be rewritten");
}

#[test]
fn it_opens_whole_as_it_is_and_with_its_derived_parts_rebuilt() {
    let folder = copy(&fixture("index-v3"));
    Engine::verify_index(&folder).unwrap();
    let engine = Engine::open(&folder).unwrap();
    check_whole(&engine);
    assert_eq!(engine.info().unwrap().index.unwrap().version, 3);

    let outdated = serde_json::json!({"search": "0", "networks": "0"});
    edit_manifest(folder.path(), |manifest| manifest["layouts"] = outdated);
    check_whole(&Engine::open(&folder).unwrap());
}
