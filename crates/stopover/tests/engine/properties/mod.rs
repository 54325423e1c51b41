//! Whole requests that are related must have answers that agree.

mod day;
mod maps;
mod trips;

use fastrand::Rng;
use serde_json::{Value, json};
use stopover::{Answer, Engine, ReasonCode, SearchRequest, Stop};

use self::trips::{World, ask, cost, for_trips, pick, with, worlds};

/// Costs along streets are whole millimetres and milliseconds.
const ROUNDING: f64 = 0.01;

fn optimum(answer: &Answer) -> f64 {
    cost(answer.minimize, answer)
}

#[track_caller]
fn assert_same(a: f64, b: f64, trip: &Value) {
    assert!(a == b || (a - b).abs() < ROUNDING, "{a} against {b}: {trip}");
}

#[track_caller]
fn assert_no_less(a: f64, b: f64, trip: &Value) {
    assert!(a >= b - ROUNDING, "{a} is less than {b}: {trip}");
}

fn vias(trip: &Value) -> Vec<Value> {
    trip["via"].as_array().unwrap().clone()
}

/// The stop with this number, fixed to a place.
fn fixed(trip: &Value, via: usize, id: &str) -> Value {
    let mut stop = with(&trip["via"][via - 1], json!({"at": id}));
    stop.as_object_mut().unwrap().remove("query");
    stop
}

fn all_fixed(trip: &Value, stops: &[Stop]) -> Vec<Value> {
    stops.iter().map(|stop| fixed(trip, stop.via, &stop.place.id)).collect()
}

/// A fixed stop may be made while its hours are unknown, so under `known_hours` it can do better.
#[track_caller]
fn assert_gives(world: &World, fixed: &Value, promised: f64) {
    let answer = world.ask(fixed);
    let is_unsure = |stop: &Stop| stop.place.hours == Some(stopover::Hours::Unknown);
    if fixed["known_hours"] == true && answer.stops.iter().any(is_unsure) {
        assert_no_less(promised, optimum(&answer), fixed);
    } else {
        assert_same(promised, optimum(&answer), fixed);
    }
}

/// The same trip for a scored goal, with half as much again to spend as it needs.
fn scored(world: &World, trip: &Value, rng: &mut Rng) -> Value {
    let goal = pick(rng, &["reliable", "profitable"]);
    let score_by = (world.chain == maps::CHAIN).then_some("rating");
    with(trip, json!({"goal": goal, "limit": "+50%", "score_by": score_by}))
}

#[test]
fn the_order_in_which_stops_are_listed_does_not_matter() {
    for_trips(60, |world, mut trip, rng| {
        let mut via = vias(&trip);
        via[0]["optional"] = (rng.u8(..4) == 0).into();
        via.extend(rng.bool().then(|| via[0].clone()));
        // The same place as a fixed stop, and as a candidate for its kind.
        via.extend(world.ask(&trip).stops.first().map(|stop| json!({"at": stop.place.id})));
        trip["via"] = via.clone().into();
        let trip = if rng.u8(..3) == 0 { scored(world, &trip, rng) } else { trip };
        via.reverse();
        let [listed, reversed] = [&trip, &with(&trip, json!({"via": via}))].map(|it| world.ask(it));
        assert_same(optimum(&listed), optimum(&reversed), &trip);
        listed.has_route()
    });
}

#[test]
fn a_range_takes_the_highest_count_that_fits() {
    for_trips(30, |world, trip, rng| {
        let (best, mut trip) = (world.ask(&trip), trip);
        let stop = vias(&trip).iter().position(|via| via["query"].is_string()).unwrap();
        let Some(length) = best.length else { return false };
        trip["limit"] = format!("{}m", (length * (1.05 + rng.f64() / 2.0)).ceil()).into();
        let mut counted = |count: Value| {
            trip["via"][stop]["count"] = count;
            world.ask(&trip)
        };
        let range = counted("1-3".into());
        let visits = range.stops.iter().filter(|it| it.via == stop + 1).count().max(1);
        let [same, more] = [visits, visits + 1].map(|count| counted(count.into()));
        assert_same(optimum(&range), optimum(&same), &trip);
        assert!(visits == 3 || !more.has_route(), "{trip}");
        visits > 1
    });
}

#[test]
fn with_no_stop_to_leave_out_it_does_not_matter_what_comes_first() {
    for_trips(60, |world, trip, rng| {
        let limit = pick(rng, &["+20%", "300m", "2km"]);
        let trip = with(&scored(world, &trip, rng), json!({"goal": "profitable", "limit": limit}));
        let [stops, score] =
            ["stops", "score"].map(|most| world.ask(&with(&trip, json!({"most": most}))));
        assert_same(optimum(&stops), optimum(&score), &trip);
        assert_eq!(stops.reason_code, score.reason_code, "{trip}");
        stops.has_route() || stops.reason_code == Some(ReasonCode::OverLimit)
    });
}

#[test]
fn fixing_the_chosen_places_and_then_their_order_keeps_the_cost() {
    for_trips(70, |world, trip, rng| {
        let best =
            world.ask(&if rng.u8(..3) == 0 { scored(world, &trip, rng) } else { trip.clone() });
        if best.has_route() {
            let mut via = all_fixed(&trip, &best.stops);
            assert_gives(
                world,
                &with(&trip, json!({"via": via, "in_order": true})),
                optimum(&best),
            );
            rng.shuffle(&mut via);
            assert_gives(world, &with(&trip, json!({"via": via})), optimum(&best));
        }
        best.has_route()
    });
}

#[test]
fn a_further_rule_or_a_tighter_limit_never_improves_the_optimum() {
    for_trips(40, |world, trip, rng| {
        let (best, count) = (world.ask(&trip), vias(&trip).len());
        let mut rules = vec![
            json!({"in_order": true}),
            json!({"distinct": true}),
            json!({"first": count}),
            json!({"last": 1}),
            json!({"known_hours": true}),
            json!({"limit": "1500m"}),
            json!({"limit": "40min"}),
        ];
        rules.extend(best.stops.first().map(|stop| json!({"exclude": [stop.place.id]})));
        let harder = rng.choose_multiple(rules, 4).into_iter().filter(|rule| {
            let ruled = with(&trip, rule.clone());
            let answer = world.ask(&ruled);
            assert_no_less(optimum(&answer), optimum(&best), &ruled);
            optimum(&answer) > optimum(&best) + ROUNDING
        });
        let is_harder = harder.count() > 0;

        let wide = scored(world, &trip, rng);
        let [wider, tighter] = [&wide, &with(&wide, json!({"limit": "+10%"}))].map(|trip| {
            let answer = world.ask(trip);
            if trip["goal"] == "reliable" { answer.min_score } else { answer.total_score }
        });
        assert!(tighter <= wider.map(|score| score + 1e-9), "{wide}");
        is_harder
    });
}

#[test]
fn in_straight_lines_a_further_stop_never_shortens_the_route() {
    for_trips(50, |world, trip, rng| {
        let trip = with(&trip, json!({"by": "straight", "speed": "5km/h"}));
        let via = [vias(&trip), vec![json!(pick(rng, world.kinds))]].concat();
        let longer = with(&trip, json!({"via": via}));
        let [few, more] = [&trip, &longer].map(|trip| optimum(&world.ask(trip)));
        assert_no_less(more, few, &longer);
        more > few
    });
}

#[test]
fn to_end_or_start_at_a_place_costs_no_more_than_to_stop_there() {
    for_trips(60, |world, trip, rng| {
        let (place, mut via) = (world.some_id(rng), vias(&trip));
        via.truncate(rng.usize(..3));
        let ending = with(&trip, json!({"via": via, "to": place, "open_end": false}));
        via.push(json!({"at": place, "stay": "0min"}));
        let stopping =
            with(&trip, json!({"via": via, "to": null, "open_end": true, "last": via.len()}));
        let [ended, stopped] = [&ending, &stopping].map(|trip| world.ask(trip));
        assert_no_less(optimum(&stopped), optimum(&ended), &ending);

        // Whoever starts there could begin with a stop at the same door.
        let starting = with(&trip, json!({"from": place}));
        let via = [vec![json!({"at": place, "stay": "0min"})], vias(&trip)].concat();
        let pausing = with(&starting, json!({"via": via, "first": 1}));
        assert_no_less(optimum(&world.ask(&pausing)), optimum(&world.ask(&starting)), &pausing);
        stopped.has_route()
    });
}

#[test]
fn near_a_name_is_as_good_as_near_the_best_of_its_places() {
    for_trips(40, |world, trip, rng| {
        let (name, kind) = (world.chain, pick(rng, world.kinds));
        // With nothing near, the closest matches are taken instead, which is another question.
        let near = |anchor: &str| {
            let trip = with(&trip, json!({"via": [format!("{kind} near {anchor}")]}));
            let answer = world.ask(&trip);
            let is_near = !answer.notes.iter().any(|note| note.contains("closest"));
            if is_near { optimum(&answer) } else { f64::INFINITY }
        };
        let branches = world.engine.search(&SearchRequest::new(name).top(0)).unwrap().places;
        let best = branches.iter().map(|found| near(&found.place.id)).fold(f64::INFINITY, f64::min);
        assert_same(near(name), best, &with(&trip, json!({"via": [kind, name]})));
        best.is_finite()
    });
}

#[test]
fn an_index_gives_the_answers_of_its_map() {
    let folder = tempfile::tempdir().unwrap();
    let index = |(at, world): (usize, &World)| {
        let index =
            Engine::builder().data(&world.file).write_index(folder.path().join(at.to_string()));
        (world.file.clone(), index.unwrap())
    };
    let indexes: std::collections::HashMap<_, _> = worlds().iter().enumerate().map(index).collect();
    for_trips(70, |world, trip, _| {
        let trip = with(&trip, json!({"steps": true, "choices": 1}));
        let [map, mut index] = [&world.engine, &indexes[&world.file]].map(|it| ask(it, &trip));
        index.timing = map.timing;
        assert_eq!(map, index, "{trip}");
        map.has_route()
    });
}

#[test]
fn an_answer_does_not_depend_on_what_was_asked_before() {
    for_trips(60, |world, trip, _| {
        if world.chain != maps::CHAIN {
            return false;
        }
        let fresh = ask(&Engine::open(&world.file).unwrap(), &trip);
        // A trip with no limit on its reach has every place joined to the streets.
        world.ask(&with(&trip, json!({"goal": "profitable", "limit": "20h"})));
        let mut used = world.ask(&trip);
        used.timing = fresh.timing;
        assert_eq!(fresh, used, "{trip}");
        true
    });
}

#[test]
fn each_choice_can_be_asked_for() {
    for_trips(50, |world, trip, _| {
        let best = world.ask(&with(&trip, json!({"choices": 2})));
        let choices = best
            .stops
            .iter()
            .flat_map(|stop| stop.choices.iter().flatten().map(move |choice| (stop.via, choice)));
        let asked = choices.inspect(|&(via, choice)| {
            let mut trip = trip.clone();
            trip["via"][via - 1] = fixed(&trip, via, &choice.place.id);
            assert_gives(world, &trip, cost(best.minimize, &choice.figures));
        });
        asked.count() > 0
    });
}

#[test]
fn each_route_of_the_frontier_can_be_asked_for() {
    for_trips(25, |world, trip, rng| {
        let best = world.ask(&with(&scored(world, &trip, rng), json!({"frontier": 4})));
        for route in best.frontier.iter().flatten() {
            let fixed =
                with(&trip, json!({"via": all_fixed(&trip, &route.stops), "in_order": true}));
            assert_gives(world, &fixed, cost(best.minimize, &route.figures));
        }
        best.frontier.is_some_and(|routes| routes.len() > 1)
    });
}

/// The departure that a reason advises, as a request takes it.
fn advised(answer: &Answer) -> Option<String> {
    let reason = answer.reason.as_deref()?;
    let (_, time) = reason.split_once("leave by ").or_else(|| reason.split_once("leave at "))?;
    let (time, day) = time.split_once(" on ").unwrap_or((time, &answer.depart.as_ref()?[..10]));
    Some(format!("{day} {time}"))
}

#[test]
fn advice_works_and_a_stop_that_is_blamed_is_in_the_way() {
    for_trips(15, |world, _, rng| {
        let mut trip = world.trip(rng, true);
        trip["via"][0]["optional"] = (rng.u8(..5) == 0).into();
        let limit = pick(rng, &["30min", "45min", "1h", "2h", "3km"]);
        let trip = with(&trip, json!({"limit": limit, "known_hours": rng.u8(..4) > 0}));
        let answer = world.ask(&trip);
        if let Some(depart) = advised(&answer) {
            let moved = with(&trip, json!({"depart": depart}));
            assert!(world.ask(&moved).has_route(), "{:?}: {trip}", answer.reason);
        }
        if let Some(ReasonCode::Closed | ReasonCode::WindowMissed) = answer.reason_code {
            let reason = answer.reason.as_deref().unwrap();
            let is_named = |number: usize| reason.contains(&format!("stop {number} ("));
            let kept = (1..).zip(vias(&trip)).filter(|&(number, _)| !is_named(number));
            let via: Vec<_> = kept.map(|(_, stop)| stop).collect();
            let named = vias(&trip).len() - via.len();
            assert_eq!(answer.reason_via.is_some_and(is_named), named == 1, "{reason}: {trip}");
            let is_open = trip["open_end"] == true && !via.is_empty();
            let without = with(&trip, json!({"via": via, "open_end": is_open}));
            assert!(named == 0 || world.ask(&without).has_route(), "{reason}: {trip}");
        }
        advised(&answer).is_some()
    });
}
