//! What the map page needs from the server. The page itself is driven by `.ci/web`.

use std::sync::Arc;

use serde_json::{Value, json};
use stopover::{Point, Space};
use stopover_server::{Config, Tiles, router};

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
        assert!(stops < 3 || answer["length"].as_f64().unwrap() < 2000.0, "{example}");
    }
}

fn column(rows: &Value, at: usize) -> Vec<&str> {
    rows.as_array().unwrap().iter().filter_map(|row| row[at].as_str()).collect()
}

const SIZE: &str = "width=800&height=800";

#[test]
fn the_map_has_the_ground_streets_and_names_of_an_area() {
    let server = Server::start(&SAMPLE, Config::new());
    let map = |area: &str| server.get(&format!("/page/map?{area}&{SIZE}")).json();
    let near = map("west=24.94&south=60.167&east=24.945&north=60.17");
    let streets = column(&near["streets"], 1);
    assert!(streets.contains(&"Mannerheimintie") && !streets.contains(&"Unioninkatu"));
    assert!(column(&near["places"], 1).contains(&"Stockmann"));
    assert!(["park", "building"].iter().all(|layer| column(&near["ground"], 0).contains(layer)));

    let far = map("west=24.8&south=60.1&east=25.1&north=60.25");
    assert_eq!((column(&far["towns"], 1)[0], &far["places"]), ("Helsinki", &json!([])));
    let layers = column(&far["ground"], 0);
    assert!(layers.contains(&"sea") && !layers.contains(&"building"), "{layers:?}");
}

#[test]
fn a_map_that_is_malformed_or_too_large_is_refused() {
    let server = Server::start(&SAMPLE, Config::new());
    for area in
        ["west=1&east=1", "west=NaN&east=2", "west=-inf&east=2", "west=1", "west=0&east=721"]
    {
        server
            .get(&format!("/page/map?south=0&north=1&{area}&{SIZE}"))
            .error(400, "invalid_request");
    }
    let wide = server.get("/page/map?west=0&south=0&east=1&north=1&width=8193&height=1");
    assert!(wide.error(400, "invalid_request")["message"].as_str().unwrap().contains("8192"));
    server.get(&format!("/page/map?west=-360&south=-90&east=360&north=90&{SIZE}")).json();
    server
        .get(&format!("/page/map?west=24.94&south=0&east=24.940000001&north=1e-300&{SIZE}"))
        .json();
    let plane =
        Server::start(&engine(Space::Plane, &[(Point::default(), "a", "b")]), Config::new());
    plane.get(&format!("/page/map?west=-1e300&south=-1e300&east=1e300&north=1e300&{SIZE}")).json();
}

#[test]
fn the_map_reaches_across_the_antimeridian() {
    let places = [(179.5, "West"), (-179.5, "East"), (0.0, "Far")];
    let places = places.map(|(lon, name)| (Point::lat_lon(0.0, lon), "name", name));
    let server = Server::start(&engine(Space::Sphere, &places), Config::new());
    let mut area =
        server.get(&format!("/page/map?west=179&south=-1&east=181&north=1&{SIZE}")).json();
    let found = area["places"].as_array_mut().unwrap();
    found.sort_by_key(|place| place[0][0].as_i64());
    let expected = json!([[[800, 1600], "West", null, "0"], [[2400, 1600], "East", null, "1"]]);
    assert_eq!(json!(found), expected);
}

#[test]
fn tiles_open_the_policy_to_their_origin_alone() {
    let tiles: Tiles = "https://{s}.tiles.test:8443/{z}/{x}/{-y}{r}.png?key=k".parse().unwrap();
    let reply = Server::start(&SAMPLE, Config::new().tiles(tiles)).get("/page/setup");
    let policy = &reply.headers["content-security-policy"];
    assert!(policy.contains("img-src 'self' https://a.tiles.test:8443; connect-src 'self';"));
    let template = "https://a.tiles.test:8443/{z}/{x}/{-y}.png?key=k";
    assert_eq!(
        reply.json()["tiles"],
        json!({"template": template, "credit": "Tiles: a.tiles.test"})
    );
    for wrong in [
        "https://tiles.test/{z}/{x}.png",
        "https://tiles.test/{z}/{x}/{y}?key={key}",
        "tiles.test/{z}/{x}/{y}",
        "ftp://tiles.test/{z}/{x}/{y}",
        "https://tiles.test;script-src/{z}/{x}/{y}",
        "https://me@tiles.test/{z}/{x}/{y}",
        "https://{z}.tiles.test/{z}/{x}/{y}",
    ] {
        assert!(wrong.parse::<Tiles>().is_err(), "{wrong}");
    }
}

#[test]
fn an_answer_is_written_out_only_if_it_could_be_a_real_one() {
    let server = Server::start(&SAMPLE, Config::new());
    let request = json!({"from": "Ateneum", "via": ["bar"], "steps": true});
    let answer = server.route(&request).json();
    let post = |path: &str, body: &Value| {
        server.send(&format!("POST {path}"), &[], &body.to_string()).reply()
    };
    for format in ["gpx", "svg", "csv", "geojson"] {
        let [kept, solved] = [("/page/render", &answer), ("/v1/route", &request)]
            .map(|(path, body)| post(&format!("{path}?format={format}"), body).body);
        assert_eq!(kept, solved);
    }
    let zigzag = json!([[0, 0], [179, 0]].repeat(100));
    for (pointer, value) in
        [("/legs/0/geometry", zigzag), ("/legs/0/geometry", json!([])), ("/from/lat", json!(1e300))]
    {
        let mut forged = answer.clone();
        *forged.pointer_mut(pointer).unwrap() = value;
        post("/page/render?format=svg", &forged).error(400, "invalid_request");
    }
}

#[test]
fn a_sheet_is_read_from_the_body_alone_and_within_a_limit() {
    let server = Server::start(&SAMPLE, Config::new().max_body_bytes(10));
    let post = |body: &str| server.send("POST /page/stops?name=Cargo.toml", &[], body).reply();
    assert_eq!(
        post("query,stay\nbank,5").json()["request"]["via"],
        json!([{"query": "bank", "stay": "5min"}])
    );
    for body in ["", "PK\u{3}\u{4}", "colour\nred"] {
        assert_eq!(post(body).error(400, "invalid_request")["field"], "stops");
    }
    post(&"query\n".repeat(7)).error(413, "too_large");
}

#[test]
fn data_that_maps_no_town_is_named_by_its_addresses() {
    let places = [0.0, 0.01, 0.02].map(|lon| (Point::lat_lon(0.0, lon), "city", "Ada"));
    let server = Server::start(&engine(Space::Sphere, &places), Config::new());
    let map = |area: &str| server.get(&format!("/page/map?{area}&south=-9&north=9&{SIZE}")).json();
    assert_eq!(column(&map("west=-9&east=9")["towns"], 1), ["Ada"]);
    assert_eq!(map("west=1&east=9")["near"], "Ada");
}
