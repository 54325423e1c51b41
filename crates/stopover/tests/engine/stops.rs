//! Stops at one certain place, places left out, and what an answer says it understood.

use serde_json::{Value, json};
use stopover::{
    Algorithm, Answer, By, Engine, Error, ErrorCode, Format, Point, ReasonCode, Request,
    SearchRequest, Space, Status,
};
use stopover_geo::PlacesBuilder;

use crate::SAMPLE;

fn ask(more: Value) -> Result<Answer, Error> {
    let mut request = json!({"from": "Stockmann"});
    request.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
    SAMPLE.route(&Request::from_json(request.to_string())?)
}

fn plane(rows: &[(&str, f64, &str)]) -> Engine {
    let mut places = PlacesBuilder::new(Space::Plane);
    for (id, x, kind) in rows {
        places.push(id, Point::new(*x, 0.0), [("kind", kind)]).unwrap();
    }
    Engine::new(places.finish(), None).unwrap()
}

#[test]
fn a_via_means_the_place_that_a_start_would() {
    for text in ["Kiasma", "Aleksanterinkatu 52, Helsinki", "Alexandersgatan 11", "way/8033120"] {
        let start = ask(json!({"from": text})).unwrap().from;
        for via in [json!(text), json!({"query": text}), json!({"at": text})] {
            let stop = &ask(json!({"via": [via]})).unwrap().stops[0];
            assert_eq!((Some(&stop.place.id), stop.place.score), (start.id.as_ref(), 1.0), "{via}");
            assert_eq!(stop.query, text);
        }
    }
}

#[test]
fn a_point_is_a_stop_in_every_form() {
    for via in [
        json!("60.17,24.95"),
        json!("geo:60.17,24.95;u=10"),
        json!("https://www.openstreetmap.org/#map=17/60.17/24.95"),
        json!("https://www.google.com/maps/search/?api=1&query=60.17%2C24.95"),
        json!({"at": "lng=24.95, lat=60.17"}),
        json!({"at": {"lat": 60.17, "lng": 24.95}}),
    ] {
        let answer = ask(json!({"via": ["cafe", via], "in_order": true})).unwrap();
        let stop = &answer.stops[1];
        assert_eq!(stop.place.position.point(), Point::lat_lon(60.17, 24.95), "{via}");
        assert_eq!((answer.status, &*stop.place.id), (Status::Optimal, "60.17,24.95"));
        assert!(stop.off_network.is_some() && answer.legs[2].length > 300.0);
    }
}

#[test]
fn a_fixed_stop_costs_what_two_trips_do() {
    for by in [By::Foot, By::Bike, By::Straight] {
        let length = |request: Request| SAMPLE.route(&request.by(by)).unwrap().length.unwrap();
        let point = "60.1702,24.9503";
        // A stop is walked to from the street, which an end given as coordinates is not.
        let (from, to) = ("60.1701,24.944", "60.172,24.937");
        let whole = SAMPLE.route(&Request::new(from).to(to).at(point).by(by)).unwrap();
        let whole = whole.length.unwrap() - 2.0 * whole.stops[0].off_network.unwrap_or(0.0);
        let parts = length(Request::new(from).to(point)) + length(Request::new(point).to(to));
        assert!((whole - parts).abs() < 0.1, "{by}: {whole} and {parts}");
    }
}

#[test]
fn a_point_may_lie_beyond_all_places_and_be_visited_twice() {
    let engine = plane(&[("a", 1.0, "bakery"), ("b", 2.0, "bank")]);
    let far = Point::new(1000.0, 0.0);
    for algorithm in [Algorithm::Exact, Algorithm::Ifh] {
        let request = Request::new("0,0").at(far).via("bakery").at(far).in_order(true);
        let answer = engine.route(&request.algorithm(algorithm)).unwrap();
        assert_eq!(answer.length, Some(1000.0 + 999.0 + 999.0 + 1000.0), "{algorithm}");
    }
    let error = engine.route(&Request::new("0,0").via("bank").at("geo:1,2")).unwrap_err();
    assert_eq!((error.field(), error.via()), (Some("via"), Some(2)));
}

#[test]
fn an_excluded_place_gives_way_to_the_next() {
    let engine = plane(&[("1", 1.0, "bakery"), ("2", 2.0, "bakery"), ("3", 3.0, "bakery")]);
    let without = |ids: Value| {
        let request = json!({"from": "0,0", "via": "bakery", "exclude": ids});
        engine.route(&Request::from_json(request.to_string()).unwrap())
    };
    assert_eq!(without(json!([1, "2"])).unwrap().stops[0].place.id, "3");
    let none = without(json!([1, 2, 3])).unwrap();
    assert_eq!(none.reason_code, Some(ReasonCode::NoMatch));
    assert!(none.reason.unwrap().ends_with(r#"every match of "bakery" is excluded"#));
    assert_eq!(without(json!("4")).unwrap_err().field(), Some("exclude"));
    for request in [Request::new("0,0").at("3"), Request::new("0,0").via("3")] {
        assert_eq!(engine.route(&request).unwrap().length, Some(6.0));
    }
}

#[test]
fn an_ambiguous_name_gives_choices_whose_ids_settle_it() {
    let error = ask(json!({"via": ["bank", {"at": "Alepa"}]})).unwrap_err();
    assert_eq!((error.code(), error.via()), (ErrorCode::AmbiguousPlace, Some(2)));
    let json: Value = serde_json::from_str(&error.to_json()).unwrap();
    let choices = json["error"]["choices"].as_array().unwrap();
    assert!(choices.len() > 1 && choices.len() == error.choices().len());
    for choice in choices {
        let stop = &ask(json!({"via": [{"at": choice["id"]}]})).unwrap().stops[0];
        assert_eq!(serde_json::to_value(stop).unwrap()["lat"], choice["lat"]);
    }
    assert_eq!(ask(json!({"via": "Alepa"})).unwrap().stops[0].reading, "any Alepa");
}

#[test]
fn every_format_carries_the_reading_and_the_address() {
    let answer =
        ask(json!({"via": ["hotel, wireless internet access", "Aleksanterinkatu 11"]})).unwrap();
    let house = answer.stops.iter().find(|stop| stop.via == 2).unwrap();
    assert_eq!((house.place.name.as_deref(), house.place.label()), (None, "Aleksanterinkatu 11"));
    for format in [Format::Text, Format::Json, Format::GeoJson, Format::Gpx, Format::Svg] {
        let output = SAMPLE.render(&answer, format).unwrap();
        assert!(
            output.contains("hotel with wifi") && output.contains("Aleksanterinkatu 11"),
            "{output}"
        );
    }
    let none = SAMPLE.search(&SearchRequest::new("hotel, stars > 5")).unwrap();
    assert!(none.reason.unwrap().ends_with("some have 3, 4 or 5"));
}

#[test]
fn values_are_taken_as_people_type_them() {
    let answer =
        ask(json!({"via": "cafe", "by": "cycling", "limit": "1h 15min", "open_at": "tue 6pm"}));
    assert_eq!(answer.map(|answer| (answer.by, answer.limit)), Ok((By::Bike, Some(4500.0))));
    for (time, is_noted) in [("8min", true), ("1h30", true), ("120s", false), ("0.1min", false)] {
        let notes = ask(json!({"time_limit": time})).unwrap().notes;
        assert_eq!(notes.iter().any(|note| note.contains("--limit")), is_noted, "{time}");
    }
}

#[test]
fn stops_keep_their_order_in_json_and_bad_ones_are_refused() {
    let request = Request::new("a").via("b").at("c").at(Point::new(1.0, 2.0)).exclude("d");
    assert_eq!(request.queries(), ["b", "c", "1,2"]);
    let json = serde_json::to_value(&request).unwrap();
    assert_eq!(json["via"], json!(["b", {"at": "c"}, {"at": {"x": 1.0, "y": 2.0}}]));
    assert_eq!(Request::from_json(json.to_string()), Ok(request));
    for (via, words) in [
        (json!({}), "one of `query` and `at`"),
        (json!({"query": "a", "at": "b"}), "one of `query` and `at`"),
        (json!({"place": "a"}), "unknown field `place`"),
        (json!("https://maps.app.goo.gl/abc"), "never fetched"),
    ] {
        let error = ask(json!({"via": [via]})).unwrap_err();
        assert!(error.field() == Some("via") && error.to_string().contains(words), "{error}");
    }
}
