//! What requests mean, and how bad ones are refused.

use serde_json::{Value, json};
use stopover::{
    Answer, By, Engine, ErrorCode, Format, Minimize, Point, Request, SearchRequest, Space, Status,
};
use stopover_geo::PlacesBuilder;

use crate::SAMPLE;

fn ask(more: Value) -> Result<Answer, stopover::Error> {
    let mut request =
        json!({"from": "60.1713,24.9415", "to": "60.1651, 24.9510", "via": ["pharmacy", "cafe"]});
    request.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
    SAMPLE.route(&Request::from_json(request.to_string())?)
}

#[test]
fn bad_requests_name_the_field_and_the_mend() {
    for (more, field, words) in [
        (json!({"form": "x"}), "form", "unknown field `form`"),
        (json!({"goal": "fastest"}), "goal", "`shortest`"),
        (json!({"from": {"lat": 60.17}}), "from", "\"lon\""),
        (json!({"from": "95,24.94"}), "from", "latitude 95 is outside"),
        (json!({"to": "nan,24.94"}), "to", "not a finite number"),
        (
            json!({"from": "24.9415,60.1713"}),
            "from",
            "swap latitude and longitude, 60.1713,24.9415",
        ),
        (json!({"to": "61,25"}), "to", "more than 500 m from any street"),
        (json!({"to": "Xyzzyqq"}), "to", "no place has the name"),
        (json!({"via": ["cafe", "\"open"]}), "via", "quote"),
        (json!({"via": ["hotel, starz > 3"]}), "via", "\"stars\""),
        (json!({"via": vec!["cafe"; 65]}), "via", "at most 64"),
        (json!({"score_by": "starz"}), "score_by", "\"stars\""),
        (json!({"goal": "reliable"}), "limit", "needs a limit"),
        (json!({"limit": "3 furlongs"}), "limit", "3km"),
        (json!({"limit": "+3km", "minimize": "time"}), "limit", "+20%"),
        (json!({"limit": "45min", "by": "straight"}), "limit", "no travel time"),
        (json!({"algorithm": "asa"}), "algorithm", "exact, gext, gins, ifh"),
        (json!({"before": ["1:3"]}), "before", "stop 3"),
        (
            json!({"before": ["2:1"], "in_order": true}),
            "before",
            "stop 1 (pharmacy) before stop 2 (cafe) before stop 1",
        ),
        (json!({"time_limit": "soon"}), "time_limit", "200ms"),
        (json!({"open_at": "teatime"}), "open_at", "now"),
    ] {
        let error = ask(more.clone()).unwrap_err();
        assert!(
            error.field() == Some(field) && error.to_string().contains(words),
            "{more}: {error:?}"
        );
    }
    assert_eq!(ask(json!({"via": ["cafe", ""]})).unwrap_err().via(), Some(2));
    for json in ["", "[\"60,25\"]", "{\"from\": \"60,25\"} x", "{}"] {
        assert_eq!(Request::from_json(json).unwrap_err().code(), ErrorCode::InvalidJson, "{json}");
    }
}

#[test]
fn no_route_comes_with_its_reason() {
    let reason = |more| {
        let answer = ask(more).unwrap();
        assert_eq!(answer.status, Status::Infeasible);
        answer.reason.unwrap()
    };
    let unmatched = reason(json!({"via": ["cafe", "qqqqzzzz"]}));
    assert!(unmatched.starts_with(r#"no place matches stop 2 (qqqqzzzz): "qqqqzzzz" is no kind"#));
    assert!(reason(json!({"via": vec!["department store"; 3]})).starts_with("too few places"));
    let metres = ask(json!({"by": "straight"})).unwrap().length.unwrap();
    let expected =
        format!("the shortest route through these stops is {metres:.0} m; the limit is 500 m");
    for (goal, algorithm) in
        [("shortest", "exact"), ("reliable", "exact"), ("profitable", "exact"), ("reliable", "asa")]
    {
        assert_eq!(
            reason(json!({"by": "straight", "limit": 500, "goal": goal, "algorithm": algorithm})),
            expected
        );
    }
}

#[test]
fn a_reason_has_a_code_and_names_its_stop() {
    for (more, code, via) in [
        (json!({"via": ["cafe", "qqqqzzzz"]}), "no_match", Some(2)),
        (json!({"via": vec!["department store"; 3]}), "too_few_places", Some(3)),
        (json!({"limit": "100m"}), "over_limit", None),
    ] {
        let answer = ask(more).unwrap();
        assert_eq!((answer.reason_code, answer.reason_via), (code.parse().ok(), via));
        assert_eq!(serde_json::to_value(answer).unwrap()["reason_code"], code);
    }
    assert_eq!(ask(json!({})).unwrap().reason_code, None);
}

#[test]
fn typed_setters_mean_what_the_texts_do() {
    let trip = || Request::new("Ateneum").via("bank").via("florist");
    let minutes = |count: u64| std::time::Duration::from_secs(60 * count);
    let evening = "2025-06-14 21:30";
    for (typed, text) in [
        (trip().max_length(2500.0), trip().limit("2.5km")),
        (trip().max_duration(minutes(45)), trip().limit("45min")),
        (trip().extra_length(1000.0), trip().limit("+1km")),
        (trip().extra_duration(minutes(6)), trip().limit("+0.1h")),
        (trip().extra_percent(20.0), trip().limit("+20%")),
        (trip().visit_before(2, 1), trip().before("2:1")),
        (trip().visit_before(1, 2), trip().in_order(true)),
        (trip().open_at_time(evening.parse().unwrap()), trip().open_at(evening)),
    ] {
        let [typed, text] = [typed, text].map(|request| SAMPLE.route(&request).unwrap());
        assert_eq!(
            (typed.limit, typed.minimize, typed.stops),
            (text.limit, text.minimize, text.stops)
        );
    }
    assert_eq!(trip().max_search_time(minutes(2)).parsed_time_limit(), Ok(minutes(2)));
    for bad in [trip().max_length(-1.0), trip().extra_length(f64::NAN)] {
        assert_eq!(SAMPLE.route(&bad).unwrap_err().field(), Some("limit"));
    }
}

#[cfg(feature = "geo-types")]
#[test]
fn geo_types_go_in_and_come_out() {
    use stopover_geo::geo_types;

    let station = geo_types::Point::new(24.9415, 60.1713);
    let answer =
        SAMPLE.route(&Request::new(station).to("60.1651,24.951").by(By::Straight)).unwrap();
    let line = geo_types::LineString::from(&answer.legs[0]);
    assert_eq!(line, vec![(24.9415, 60.1713), (24.951, 60.1651)].into());
}

#[test]
fn defaults_follow_the_data_and_the_limit() {
    let walk = ask(json!({"limit": "45min", "via": ["cafe", "CAFE "]})).unwrap();
    assert_eq!((walk.by, walk.minimize, walk.limit), (By::Foot, Minimize::Time, Some(2700.0)));
    assert_eq!((walk.bound, walk.legs.len()), (walk.duration, 3));
    assert_ne!(walk.stops[0].place.id, walk.stops[1].place.id);
    assert_eq!(
        serde_json::from_str::<Answer>(&SAMPLE.render(&walk, Format::Json).unwrap()).unwrap(),
        walk
    );

    let round = SAMPLE.route(&Request::new("Ateneum").via("bank")).unwrap();
    assert_eq!((round.from.name.as_deref(), &round.from), (Some("Ateneum"), &round.to));
    let far = ask(json!({"from": "24.9415,60.1713", "by": "straight"})).unwrap();
    assert!(far.has_route() && far.notes[0].contains("swap"), "{:?}", far.notes);
    assert!(ask(json!({"time_limit": 0})).unwrap().has_route());
}

#[test]
fn search_lists_the_best_or_the_nearest() {
    let all = SAMPLE.search(&SearchRequest::new("cafe").top(0)).unwrap();
    assert!(
        all.places.len() == all.total
            && all.places.is_sorted_by(|a, b| a.place.score >= b.place.score)
    );
    assert_eq!(SAMPLE.search(&SearchRequest::new("cafe")).unwrap().places, all.places[..10]);
    let here = all.places[40].place.position;
    let near = SAMPLE.search(&SearchRequest::new("cafe").near(here).top(3)).unwrap();
    assert_eq!(
        (&near.places[0].place, near.places[0].distance),
        (&all.places[40].place, Some(0.0))
    );
}

#[test]
fn names_cannot_steer_a_terminal() {
    let mut places = PlacesBuilder::new(Space::Plane);
    places.push("1", Point::new(3.0, 4.0), [("kind", "cafe"), ("name", "\u{1b}[2J\nBad")]).unwrap();
    let engine = Engine::new(places.finish(), None).unwrap();
    let text = engine
        .render(&engine.route(&Request::new("0,0").via("cafe")).unwrap(), Format::Text)
        .unwrap();
    assert!(
        text.contains(r"\u{1b}[2J\nBad") && text.contains("Total 10 in straight lines"),
        "{text}"
    );
}

#[test]
fn a_limit_proves_that_no_route_fits_where_the_shortest_is_out_of_reach() {
    let (mut places, mut rng) = (PlacesBuilder::new(Space::Plane), fastrand::Rng::with_seed(3));
    for at in 0..320 {
        let point = Point::new(1000.0 * rng.f64(), 1000.0 * rng.f64());
        places.push(&at.to_string(), point, [("set", (at % 40).to_string())]).unwrap();
    }
    let engine = Engine::new(places.finish(), None).unwrap();
    let request =
        (0..40).map(|set| format!("set = {set}")).fold(Request::new("500,500"), Request::via);
    let control = stopover::Control::new().work_budget(0);

    let open = engine.route_with(&request, &control).unwrap();
    assert_eq!(open.status, Status::Feasible);
    let limit = 2.0 * open.bound.unwrap();
    let capped = engine.route_with(&request.limit(limit.to_string()), &control).unwrap();
    assert_eq!(capped.status, Status::Infeasible, "{limit} of {:?}", open.length);
}
