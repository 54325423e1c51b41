//! GeoJSON, GPX and SVG, read back by parsers that share no code with the writers.

use roxmltree::{Document, Node};
use serde_json::{Value, json};
use stopover::{Answer, Engine, Format, Geometry, Point, Request, SearchRequest, Space};
use stopover_geo::PlacesBuilder;
use stopover_roads::{Class, Street, StreetsBuilder};

use crate::SAMPLE;

const HOSTILE: &str = "<img src=x onerror=\"a()\"> & ]]>\u{1}\u{ffff}";

fn errands() -> Answer {
    let request = Request::new("60.1713,24.9415").to("60.1651,24.9510");
    SAMPLE.route(&request.via("pharmacy").via("coffee shop").via("department store")).unwrap()
}

/// Cafes at these points, and no streets.
fn cafes(space: Space, points: &[Point], name: &str) -> Engine {
    let mut places = PlacesBuilder::new(space);
    for (id, &point) in points.iter().enumerate() {
        places.push(&id.to_string(), point, [("amenity", "cafe"), ("name", name)]).unwrap();
    }
    Engine::new(places.finish(), None).unwrap()
}

fn rendered(engine: &Engine, request: &Request, format: Format) -> String {
    engine.render(&engine.route(request).unwrap(), format).unwrap()
}

fn all<'a>(document: &'a Document<'_>, tag: &str) -> Vec<Node<'a, 'a>> {
    document.descendants().filter(|node| node.tag_name().name() == tag).collect()
}

fn texts<'a>(document: &'a Document<'_>, tag: &str) -> Vec<&'a str> {
    all(document, tag).iter().filter_map(Node::text).collect()
}

fn gpx_point(node: &Node<'_, '_>) -> Point {
    let [lat, lon] = ["lat", "lon"].map(|key| node.attribute(key).unwrap().parse().unwrap());
    Point::lat_lon(lat, lon)
}

fn lines(geojson: &str) -> Vec<Vec<Point>> {
    let collection: Value = serde_json::from_str(geojson).unwrap();
    let parts = collection["features"].as_array().unwrap().iter().flat_map(|feature| {
        let coordinates = feature["geometry"]["coordinates"].clone();
        let parts = match feature["geometry"]["type"].as_str().unwrap() {
            "LineString" => json!([coordinates]),
            "MultiLineString" => coordinates,
            _ => json!([]),
        };
        serde_json::from_value::<Vec<Vec<[f64; 2]>>>(parts).unwrap()
    });
    parts.map(|part| part.into_iter().map(|[x, y]| Point::new(x, y)).collect()).collect()
}

fn length(line: &[Point]) -> f64 {
    line.windows(2).map(|pair| Space::Sphere.distance(pair[0], pair[1])).sum()
}

/// The middles of the badges on the map.
fn badges(svg: &Document<'_>) -> Vec<Point> {
    let map = svg.descendants().find(|node| node.attribute("class") == Some("map")).unwrap();
    let middle = |badge: Node<'_, '_>| {
        let numbers = badge.attribute("transform").unwrap().trim_start_matches("translate(");
        let (x, y) = numbers.trim_end_matches(')').split_once(' ').unwrap();
        Point::new(x.parse().unwrap(), y.parse().unwrap())
    };
    map.descendants().filter(|node| node.attribute("class") == Some("badge")).map(middle).collect()
}

#[test]
fn geojson_has_the_legs_the_stops_and_the_status() {
    let answer = errands();
    let text = SAMPLE.render(&answer, Format::GeoJson).unwrap();
    let collection: Value = serde_json::from_str(&text).unwrap();
    assert_eq!(collection["type"], "FeatureCollection");
    assert_eq!(collection["status"], "optimal");
    assert_eq!(collection["credits"], json!(answer.credits));

    let features = collection["features"].as_array().unwrap();
    assert!(features.iter().all(|feature| feature["type"] == "Feature"));
    let roles: Vec<_> = features.iter().map(|feature| &feature["properties"]["role"]).collect();
    assert_eq!(roles, ["leg", "leg", "leg", "leg", "from", "stop", "stop", "stop", "to"]);
    assert_eq!(features[4]["geometry"]["coordinates"], json!([24.9415, 60.1713]));
    assert_eq!(features[5]["properties"]["id"], answer.stops[0].place.id);
    for (line, leg) in lines(&text).iter().zip(&answer.legs) {
        assert!((length(line) - leg.length).abs() < 0.5, "{} for {}", length(line), leg.length);
    }
}

#[test]
fn gpx_has_named_waypoints_and_a_track_in_the_schemas_order() {
    let answer = errands();
    let text = SAMPLE.render(&answer, Format::Gpx).unwrap();
    let gpx = Document::parse(&text).unwrap();
    let children = |node: Node<'_, '_>| {
        let names = node.children().filter(Node::is_element).map(|child| child.tag_name().name());
        names.collect::<Vec<_>>().join(" ")
    };
    assert_eq!(
        gpx.root_element().tag_name().namespace(),
        Some("http://www.topografix.com/GPX/1/1")
    );
    assert_eq!(children(gpx.root_element()), "metadata wpt wpt wpt wpt wpt trk");
    assert_eq!(children(all(&gpx, "metadata")[0]), "name desc copyright");
    assert_eq!(children(all(&gpx, "wpt")[1]), "name desc type");
    assert_eq!(texts(&gpx, "name")[2], format!("1. {}", answer.stops[0].place.label()));
    let track: Vec<_> = all(&gpx, "trkpt").iter().map(gpx_point).collect();
    assert!((length(&track) - answer.length.unwrap()).abs() < 1.0);
}

#[test]
fn svg_shows_streets_stops_scale_and_credit() {
    let answer = errands();
    let text = SAMPLE.render(&answer, Format::Svg).unwrap();
    let svg = Document::parse(&text).unwrap();
    let ids: Vec<_> =
        svg.descendants().filter_map(|node| node.attribute("id")?.split('-').next()).collect();
    assert!(["local", "path", "route"].iter().all(|id| ids.contains(id)), "{ids:?}");
    let words = texts(&svg, "text");
    assert!(answer.stops.iter().all(|stop| words.contains(&stop.place.label())));
    assert!(
        words.contains(&"Helsinki")
            && words.contains(&"Unioninkatu")
            && words.contains(&answer.credits[0].as_str())
    );
    assert!(text.len() < 200_000, "{} bytes", text.len());

    // The end lies 690 m south and 525 m east of the start, by the scale bar too.
    let (badges, bar) = (badges(&svg), text.split_once("M0-5v5h").unwrap().1);
    let pixels: f64 = bar.split_once('v').unwrap().0.parse().unwrap();
    let label = bar.split_once(" m</text>").unwrap().0.rsplit_once('>').unwrap().1;
    let resolution = label.parse::<f64>().unwrap() / pixels;
    assert!(((badges[4].x() - badges[0].x()) * resolution - 525.5).abs() < 2.0);
    assert!(((badges[4].y() - badges[0].y()) * resolution - 689.4).abs() < 2.0);
}

#[test]
fn straight_legs_anywhere_follow_the_great_circle_and_are_cut_at_the_antimeridian() {
    let engine = cafes(Space::Sphere, &[Point::default()], "Cafe");
    for seed in 0..150 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut point = || {
            let lat = [90.0, 0.0, rng.f64() * 180.0 - 90.0][rng.usize(..8).min(2)];
            Point::lat_lon(lat, [180.0, -180.0, rng.f64() * 360.0 - 180.0][rng.usize(..6).min(2)])
        };
        let (from, to) = (point(), point());
        let (request, direct) = (Request::new(from).to(to), Space::Sphere.distance(from, to));

        let parts = lines(&rendered(&engine, &request, Format::GeoJson));
        let drawn: f64 = parts.iter().map(|part| length(part)).sum();
        let polar = parts.iter().flatten().any(|point| point.lat().abs() > 89.0);
        assert!((drawn - direct).abs() < if polar { 2e4 } else { 5.0 }, "seed {seed}");
        assert!(parts.iter().all(|part| part.len() > 1), "seed {seed}");
        for pair in parts.iter().flat_map(|part| part.windows(2)) {
            assert!((pair[0].lon() - pair[1].lon()).abs() <= 180.0, "seed {seed}");
            assert!(length(pair) < 20_001.0, "seed {seed}");
        }

        let text = rendered(&engine, &request, Format::Gpx);
        let gpx = Document::parse(&text).unwrap();
        let track: Vec<_> = all(&gpx, "trkpt").iter().map(gpx_point).collect();
        assert!((length(&track) - direct).abs() < 5.0, "seed {seed}");
        assert!(track.iter().all(|point| (-180.0..180.0).contains(&point.lon())), "seed {seed}");

        let text = rendered(&engine, &request, Format::Svg);
        let is_on_the_map =
            |at: &Point| (0.0..680.0).contains(&at.x()) && (0.0..620.0).contains(&at.y());
        assert!(badges(&Document::parse(&text).unwrap()).iter().all(is_on_the_map), "seed {seed}");
    }
}

#[test]
fn names_stay_text() {
    let engine = cafes(Space::Sphere, &[Point::lat_lon(1.0, 1.0)], HOSTILE);
    let request = Request::new("1.001,1").via("cafe");
    let found = engine.search(&SearchRequest::new("cafe")).unwrap();
    for format in [Format::Gpx, Format::Svg] {
        for text in
            [rendered(&engine, &request, format), engine.render_search(&found, format).unwrap()]
        {
            let document = Document::parse(&text).unwrap();
            assert!(all(&document, "img").is_empty());
            let mut words = document.descendants().filter_map(|node| node.text());
            assert!(words.any(|words| words.contains("<img src=x onerror=\"a()\"> & ]")));
        }
    }
    let places = engine.render_search(&found, Format::GeoJson).unwrap();
    let places: Value = serde_json::from_str(&places).unwrap();
    assert_eq!(places["features"][0]["properties"]["name"], HOSTILE);
}

#[test]
fn planar_data_is_drawn_with_coinciding_stops_apart_but_is_not_passed_off_as_degrees() {
    let engine = cafes(Space::Plane, &[Point::new(5.0, 5.0); 12], "Cafe");
    let request = (0..12).fold(Request::new("5,5"), |request, _| request.via("cafe"));
    let answer = engine.route(&request).unwrap();
    for format in [Format::GeoJson, Format::Gpx] {
        assert_eq!(engine.render(&answer, format).unwrap_err().field(), Some("format"));
    }
    let text = engine.render(&answer, Format::Svg).unwrap();
    let badges = badges(&Document::parse(&text).unwrap());
    assert_eq!(badges.len(), 14);
    for (at, &badge) in badges.iter().enumerate() {
        assert!(badges[..at].iter().all(|&other| Space::Plane.distance(badge, other) > 24.0));
    }
}

#[test]
fn no_route_and_no_match_are_valid_documents() {
    let answer = SAMPLE.route(&Request::new("60.1713,24.9415").via("hotel").limit("1m")).unwrap();
    let reason = answer.reason.clone().unwrap();
    let collection: Value =
        serde_json::from_str(&SAMPLE.render(&answer, Format::GeoJson).unwrap()).unwrap();
    assert_eq!(collection["features"], json!([]));
    assert_eq!([&collection["status"], &collection["reason"]], ["infeasible", &reason]);

    let nothing = SAMPLE.search(&SearchRequest::new("zzyzx")).unwrap();
    for format in [Format::Gpx, Format::Svg] {
        let text = SAMPLE.render(&answer, format).unwrap();
        assert_eq!(
            texts(&Document::parse(&text).unwrap(), "desc"),
            [format!("infeasible: {reason}")]
        );
        let text = SAMPLE.render_search(&nothing, format).unwrap();
        assert!(Document::parse(&text).is_ok() && text.contains("0 of 0 places"));
    }
}

#[test]
fn a_long_route_across_the_antimeridian_has_streets_on_both_sides_in_a_small_file() {
    let at = |lat: f64, lon: f64| Point::lat_lon(lat, if lon > 180.0 { lon - 360.0 } else { lon });
    let mut streets = StreetsBuilder::new(Space::Sphere);
    for (lon, class) in [(179.0, Class::Motorway), (180.5, Class::Primary)] {
        streets.add_street(&[at(0.0, lon), at(0.1, lon + 0.4)], &Street::two_way(class)).unwrap();
    }
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..50_000 {
        let (lat, lon) = (rng.f64() * 2.0 - 1.0, 178.7 + rng.f64() * 1.2);
        streets.add_line(&[at(lat, lon), at(lat + 0.01, lon + 0.01)]).unwrap();
    }
    let places = PlacesBuilder::new(Space::Sphere).finish();
    let engine = Engine::new(places, Some(streets.finish())).unwrap();
    let request = Request::new("0,178.6").to("0,-178.6").by(stopover::By::Straight);
    let text = rendered(&engine, &request, Format::Svg);
    assert!(text.contains("id=\"motorway-") && text.contains("id=\"primary-"));
    assert!(text.len() < 500_000, "{} bytes", text.len());
}

/// Google's algorithm, read the other way.
fn decoded(polyline: &str) -> Vec<[f64; 2]> {
    let number = |bytes: &[u8]| {
        let bits = bytes.iter().rev().fold(0, |sum, byte| sum << 5 | i64::from((byte - 63) & 31));
        if bits & 1 == 1 { !(bits >> 1) } else { bits >> 1 }
    };
    let steps =
        Vec::from_iter(polyline.as_bytes().split_inclusive(|byte| byte - 63 < 32).map(number));
    let (mut lat, mut lon) = (0, 0);
    let point = |step: &[i64]| {
        (lat, lon) = (lat + step[0], lon + step[1]);
        [lon, lat].map(|millionths| millionths as f64 / 1e6)
    };
    steps.chunks(2).map(point).collect()
}

#[test]
fn a_polyline_has_the_same_points_and_no_geometry_cannot_be_drawn() {
    let request = Request::new("Ateneum").to("Kiasma").via("bank");
    let [points, packed, bare] = [Geometry::Points, Geometry::Polyline6, Geometry::None]
        .map(|form| SAMPLE.route(&request.clone().geometry(form)).unwrap());
    for ((full, packed), bare) in points.legs.iter().zip(&packed.legs).zip(&bare.legs) {
        let rounded = full.geometry.iter().map(|point| point.map(|it| (it * 1e6).round() / 1e6));
        assert_eq!(decoded(packed.polyline.as_ref().unwrap()), Vec::from_iter(rounded));
        assert!(packed.geometry.is_empty() && bare.geometry.is_empty());
        assert_eq!((&full.polyline, &bare.polyline, bare.length), (&None, &None, full.length));
    }
    assert!(SAMPLE.render(&packed, Format::Gpx).unwrap().matches("<trkpt").count() > 10);
    assert_eq!(SAMPLE.render(&bare, Format::Text), SAMPLE.render(&points, Format::Text));
    assert_eq!(SAMPLE.render(&bare, Format::Svg).unwrap_err().field(), Some("geometry"));
    let plane = cafes(Space::Plane, &[Point::new(1.0, 2.0)], "Ada");
    let refused = plane.route(&Request::new("0,0").geometry(Geometry::Polyline6));
    assert_eq!(refused.unwrap_err().field(), Some("geometry"));
}

#[test]
fn the_places_of_an_answer_can_be_sent_back_as_they_are() {
    let ask = |request: Value| SAMPLE.route(&Request::from_json(request.to_string())?);
    let first = ask(json!({"from": "Ateneum", "to": "60.1651,24.951", "via": ["bank"]})).unwrap();
    let again =
        ask(json!({"from": first.from, "to": first.to, "via": [{"at": first.stops[0]}]})).unwrap();
    assert_eq!((&again.from, &again.to, &again.legs), (&first.from, &first.to, &first.legs));
    assert_eq!(SAMPLE.route(&Request::new(first.from.clone())).unwrap().from.id, first.from.id);
    assert_eq!(ask(json!({"from": {"id": first.from.id}})).unwrap().from.id, first.from.id);

    // An id from other data must not lead to a place elsewhere.
    let moved = ask(json!({"from": {"id": first.from.id, "lat": 60.1651, "lon": 24.951}})).unwrap();
    assert_eq!((moved.from.id, moved.from.position), (None, first.to.position));
    assert!(ask(json!({"from": {"lat": 60.17, "lon": 24.94, "stay": "5min"}})).is_err());
}

#[test]
fn two_pictures_share_no_id_and_each_refers_only_to_its_own() {
    let ids = |via: &str| {
        let text = rendered(&SAMPLE, &Request::new("Ateneum").via(via).label("a\0b"), Format::Svg);
        let svg = Document::parse(&text).unwrap();
        let all = |key| Vec::from_iter(svg.descendants().filter_map(|node| node.attribute(key)));
        let (ids, uses) = (all("id"), all("href"));
        assert!(
            uses.len() > 4
                && uses.iter().all(|href| ids.contains(&&href[1..]))
                && !text.contains(">a-")
        );
        Vec::from_iter(ids.into_iter().map(str::to_owned))
    };
    let (bank, bar) = (ids("bank"), ids("bar"));
    assert!(bank == ids("bank") && bank.iter().all(|id| !bar.contains(id)));
}
