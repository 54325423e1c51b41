//! What the map page needs from the server. The page itself is driven by `.ci/web`.

use std::sync::Arc;

use serde_json::{Value, json};
use stopover::{Point, Space};
use stopover_server::{Config, router};

use crate::client::Server;
use crate::{SAMPLE, engine};

#[test]
fn every_file_of_the_page_is_served_under_a_strict_policy() {
    let server = Server::start(&SAMPLE, Config::new());
    for file in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/web")).unwrap() {
        let file = file.unwrap();
        let name = file.file_name().into_string().unwrap();
        let reply =
            server.get(&if name == "index.html" { "/".into() } else { format!("/page/{name}") });
        assert_eq!(reply.body, std::fs::read_to_string(file.path()).unwrap(), "{name}");
        let policy = &reply.headers["content-security-policy"];
        assert!(policy.starts_with("default-src 'none'") && !policy.contains("unsafe"));
    }
}

#[test]
fn the_router_works_under_a_prefix_beside_an_applications_own_routes() {
    let stopover = || router(Arc::clone(&SAMPLE), Config::new());
    let app = axum::Router::new().nest("/city/trips", stopover()).nest("/slashed/", stopover());
    let server = Server::mount(app.fallback(async || "the application's own"));
    assert!(server.get("/city/trips").body.contains("<base href=\"./trips/\">"));
    assert!(server.get("/slashed/").body.contains("<base href=\"./\">"));
    assert_eq!(server.get("/city/trips/v1/search?q=hotel").json()["places"][0]["kind"], "hotel");
    assert!(server.get("/city/trips/page/main.js").body.contains("import"));
    server.get("/city/trips/nothing").error(404, "not_found");
    assert_eq!(server.get("/elsewhere").body, "the application's own");
}

#[test]
fn the_example_has_a_route_on_any_data() {
    let (here, there) = (Point::new(-179.9, 1.0), Point::new(179.9, 2.0));
    for (engine, stops) in [
        (Arc::clone(&SAMPLE), 3),
        (engine(Space::Plane, &[(here, "type", "well"), (there, "type", "oak, old")]), 2),
        (engine(Space::Sphere, &[(here, "name", "Ada"), (there, "name", "1,2")]), 2),
        (engine(Space::Plane, &[(here, "name", "Only")]), 1),
        (engine(Space::Sphere, &[]), 0),
    ] {
        let server = Server::start(&engine, Config::new());
        let example = server.get("/page/setup").json()["example"]["request"].take();
        let answer = server.route(&example).json();
        assert_eq!(answer["status"], "optimal", "{example}");
        assert_eq!(answer["stops"].as_array().unwrap().len(), stops, "{example}");
    }
}

fn column(rows: &Value, at: usize) -> Vec<&str> {
    rows.as_array().unwrap().iter().filter_map(|row| row[at].as_str()).collect()
}

#[test]
fn the_map_has_the_streets_and_places_of_an_area() {
    let server = Server::start(&SAMPLE, Config::new());
    let area = server.get("/page/map?west=24.94&south=60.167&east=24.945&north=60.17").json();
    let streets = column(&area["streets"], 1);
    assert!(streets.contains(&"Mannerheimintie") && !streets.contains(&"Unioninkatu"));
    assert!(column(&area["places"], 1).contains(&"Stockmann"));
    for area in ["west=1&east=1", "west=NaN&east=2", "west=-inf&east=2", "west=1"] {
        server.get(&format!("/page/map?south=0&north=1&{area}")).error(400, "invalid_request");
    }
    server.get("/page/map?west=-1e300&south=-1e300&east=1e300&north=1e300").json();
}

#[test]
fn the_map_reaches_across_the_antimeridian() {
    let places = [(179.5, "West"), (-179.5, "East"), (0.0, "Far")];
    let places = places.map(|(lon, name)| (Point::lat_lon(0.0, lon), "name", name));
    let server = Server::start(&engine(Space::Sphere, &places), Config::new());
    let mut area = server.get("/page/map?west=179&south=-1&east=181&north=1").json();
    let found = area["places"].as_array_mut().unwrap();
    found.sort_by_key(|place| place[0][0].as_i64());
    assert_eq!(json!(found), json!([[[4096, 8192], "West", null], [[12288, 8192], "East", null]]));
}

#[test]
fn suggestions_are_kinds_for_a_stop_and_only_names_for_an_end() {
    let server = Server::start(&SAMPLE, Config::new());
    assert_eq!(server.get("/page/suggest?text=pharm").json()[0]["text"], "pharmacy");
    let names = server.get("/page/suggest?text=hotel&names=true").json();
    assert!(names[0]["at"].is_array() && names[0]["text"].as_str().unwrap().starts_with("Hotel"));
}
