//! Stops that several places serve, and long lists along streets.

use std::collections::HashSet;

use serde_json::{Value, json};
use stopover::{
    Answer, Control, Engine, Error, Goal, Most, PlacesBuilder, Point, Request, SearchRequest,
    Space, Status, Via,
};

use crate::SAMPLE;

/// Three poor elms to the west of home, and a fine one far to the east.
fn avenue() -> Engine {
    let mut places = PlacesBuilder::new(Space::Plane);
    for (id, x, rating) in
        [("a", -10.0, "1"), ("b", -20.0, "1"), ("c", -30.0, "1.5"), ("d", 50.0, "9")]
    {
        places.push(id, Point::new(x, 0.0), [("kind", "elm"), ("rating", rating)]).unwrap();
    }
    Engine::new(places.finish(), None).unwrap()
}

fn ask(request: Value) -> Result<Answer, Error> {
    avenue().route(&Request::from_json(request.to_string())?)
}

fn ids(answer: &Answer) -> String {
    let mut ids: Vec<_> = answer.stops.iter().map(|stop| stop.place.id.as_str()).collect();
    ids.sort_unstable();
    ids.concat()
}

#[test]
fn a_count_takes_as_many_places_as_fit_or_those_with_most_score() {
    let walk = |count: Value, limit: u32, most: &str| {
        let via = json!([{"query": "elm", "count": count}]);
        let request = json!({"from": "0,0", "via": via, "limit": limit, "goal": "profitable", "score_by": "rating", "most": most});
        let answer = ask(request).unwrap();
        assert!(answer.stops.iter().all(|stop| stop.via == 1));
        (answer.status, ids(&answer), answer.skipped)
    };
    let best = |ids: &str, skipped: Option<Vec<usize>>| (Status::Optimal, ids.to_owned(), skipped);
    assert_eq!(walk("0-".into(), 100, "stops"), best("abc", Some(vec![])));
    assert_eq!(walk("0-".into(), 100, "score"), best("d", Some(vec![])));
    assert_eq!(walk("0-".into(), 5, "stops"), best("", Some(vec![1])));
    assert_eq!(walk("2-3".into(), 45, "score"), best("ab", None));
    assert_eq!(walk(2.into(), 160, "stops"), best("cd", None));
    assert_eq!(walk(5.into(), 999, "stops").0, Status::Infeasible);
}

#[test]
fn too_few_places_for_a_count_are_named_with_it() {
    let answer = ask(json!({"from": "0,0", "via": [{"query": "elm", "count": 5}]})).unwrap();
    assert!(answer.reason.unwrap().contains("stop 1 (elm) 5 of its own; lower its count"));
}

/// One-way streets make the first bounds loose, so that the search begins again with better ones.
#[test]
fn a_first_route_with_few_visits_is_no_limit_for_one_with_more() {
    let mut via = [json!({"query": "bar", "count": "0-"}), json!("pharmacy"), json!("hotel")];
    for _ in 0..3 {
        via.rotate_left(1);
        let request = json!({"from": "60.16744,24.93801", "by": "car", "limit": 1500, "via": via});
        let request = Request::from_json(request.to_string()).unwrap();
        let answer = SAMPLE.route_with(&request, &Control::new().work_budget(u64::MAX)).unwrap();
        assert_eq!((answer.status, answer.stops.len()), (Status::Optimal, 7));
    }
}

#[test]
fn a_typed_stop_is_the_same_request() {
    let typed = Request::new("0,0")
        .stop(Via::query("elm").count(2..).optional(true))
        .stop(Via::at("5,5").stay("1min"));
    let via =
        json!([{"query": "elm", "count": "2-", "optional": true}, {"at": "5,5", "stay": "1min"}]);
    let written = json!({"from": "0,0", "via": via, "goal": "profitable", "most": "score"});
    let typed = typed.goal(Goal::Profitable).most(Most::Score);
    assert_eq!(Request::from_json(written.to_string()).unwrap(), typed);
    assert_eq!(Request::from_json(serde_json::to_string(&typed).unwrap()).unwrap(), typed);
    assert_eq!(typed.stop_count(), 3);
}

#[test]
fn a_count_that_cannot_be_is_refused_with_its_key() {
    let counted = |count: Value| json!({"from": "0,0", "via": [{"query": "elm", "count": count}]});
    let with = |mut request: Value, key: &str, value: &str| {
        request[key] = value.into();
        request
    };
    for (request, field, words) in [
        (counted("some".into()), "count", "in stop 1, \"some\" is not a count"),
        (counted(2.5.into()), "count", "is not a count"),
        (counted((-3).into()), "count", "is not a count"),
        (counted("".into()), "count", "is not a count"),
        (counted("5-2".into()), "count", "ends before it begins"),
        (counted(0.into()), "count", "asks for no place"),
        (counted(65.into()), "count", "at most 64"),
        (json!({"from": "0,0", "via": [{"at": "1,1", "count": 2}]}), "count", "one certain place"),
        (with(counted("1-2".into()), "algorithm", "ifh"), "algorithm", "use the exact algorithm"),
        (with(counted("1-2".into()), "most", "score"), "most", "the goal profitable"),
    ] {
        let error = ask(request).unwrap_err();
        assert!(error.field() == Some(field) && error.to_string().contains(words), "{error:?}");
    }
    let stray = avenue().route(&Request::new("0,0").count("2").via("elm")).unwrap_err();
    assert_eq!(stray.field(), Some("count"));
}

#[test]
fn a_route_that_the_cap_cuts_short_says_so() {
    let request = Request::new("Ateneum")
        .stop(Via::query("restaurant").count(0..))
        .by(stopover::By::Straight)
        .choices(1);
    let answer = SAMPLE.route_with(&request, &Control::new().work_budget(1_000_000)).unwrap();
    let places: HashSet<_> = answer.stops.iter().map(|stop| &stop.place.id).collect();
    assert_eq!((answer.status, places.len()), (Status::Feasible, 64));
    for words in ["at most 64 visits", "gets no choices"] {
        assert!(answer.notes.iter().any(|note| note.contains(words)), "{:?}", answer.notes);
    }
}

/// No outside answer is at hand for so many stops, but the best route cannot depend on their listing.
#[test]
fn a_round_of_places_and_kinds_is_proved_in_any_listing() {
    let shops = SAMPLE.search(&SearchRequest::new("clothes").top(20)).unwrap().places;
    let mut stops: Vec<_> = shops.iter().map(|shop| Via::at(shop.place.position.point())).collect();
    stops.extend(["post office", "restaurant"].map(Via::query));
    let length = |stops: &[Via], in_order: bool| {
        let request = stops
            .iter()
            .cloned()
            .fold(Request::new("Ateneum").by(stopover::By::Bike), Request::stop);
        let answer = SAMPLE
            .route_with(&request.in_order(in_order), &Control::new().work_budget(50_000_000))
            .unwrap();
        assert_eq!((answer.status, answer.stops.len()), (Status::Optimal, 22));
        (
            answer.length.unwrap(),
            Vec::from_iter(answer.stops.iter().map(|stop| stops[stop.via - 1].clone())),
        )
    };
    let (best, mut order) = length(&stops, false);
    assert!((length(&order, true).0 - best).abs() < 1e-6);
    order.reverse();
    assert!((length(&order, false).0 - best).abs() < 1e-6 && length(&order, true).0 >= best - 1e-6);
}
