//! Timed trips, second limits, open ends, optional stops, choices and the frontier.

use std::collections::HashMap;
use std::time::Duration;

use fastrand::Rng;
use serde_json::{Value, json};
use stopover::{
    Answer, By, Engine, Error, Format, Hours, LocalTime, Minimize, PlacesBuilder, Point,
    ReasonCode, Request, Space, Status, StreetsBuilder,
};
use stopover_roads::{Class, Profile, Street};

use crate::SAMPLE;

const KINDS: [&str; 3] = ["alder", "birch", "cedar"];

/// Opening hours, and the same in minutes after 11:40.
const HOURS: [(&str, &[[f64; 2]]); 4] = [
    ("", &[[f64::MIN, f64::MAX]]),
    ("08:00-12:00,12:20-18:00", &[[-220.0, 20.0], [40.0, 380.0], [1220.0, 1460.0]]),
    ("12:05-02:00", &[[25.0, 860.0]]),
    ("06:00-11:55", &[[-340.0, 15.0], [1100.0, 1455.0]]),
];

/// A grid whose streets differ much in speed, so that the shortest way is seldom the quickest.
/// Place 0 is home, and place `n` has the kind `n % 3` and the hours `n % 4`.
fn town(seed: u64) -> Engine {
    let mut rng = Rng::with_seed(seed);
    let corners: Vec<_> = (0..36_u8)
        .map(|at| [at % 6, at / 6].map(|line| 500.0 * f64::from(line) + 150.0 * rng.f64()))
        .collect();
    let mut streets = StreetsBuilder::new(Space::Plane);
    for (line, step) in (0..6).flat_map(|line| (1..6).map(move |step| (line, step))) {
        for (to, back) in [(6 * line + step, 1), (6 * step + line, 6)] {
            let speed = [2.0, 5.0, 20.0][rng.usize(..3)];
            let street = Street::two_way(Class::Local).speed(Profile::CAR, speed, speed);
            let ends = [corners[to - back], corners[to]].map(|[x, y]| Point::new(x, y));
            streets.add_street(&ends, &street).unwrap();
        }
    }
    let mut places = PlacesBuilder::new(Space::Plane);
    for id in 0..10 {
        let [x, y] = corners[rng.usize(..36)];
        let kind = if id == 0 { "home" } else { KINDS[id % 3] };
        let attributes = [("kind", kind), ("opening_hours", HOURS[id % 4].0)];
        places
            .push(&format!("p{id}"), Point::new(x + 20.0 + id as f64, y + 9.0), attributes)
            .unwrap();
    }
    Engine::new(places.finish(), Some(streets.finish())).unwrap()
}

/// The length and the elapsed time of every route from home, with a stay of five minutes at each
/// stop. Each leg is asked for by itself.
fn enumerate(town: &Engine, minimize: Minimize, open_end: bool) -> Vec<[f64; 2]> {
    let mut legs = HashMap::new();
    let mut leg = |from: usize, to: usize| {
        *legs.entry((from, to)).or_insert_with(|| {
            let request = Request::new(format!("p{from}")).to(format!("p{to}"));
            let answer = town.route(&request.by(By::Car).minimize(minimize)).unwrap();
            [answer.length.unwrap(), answer.duration.unwrap()]
        })
    };
    let all = (0..729).map(|code| [code % 9 + 1, code / 9 % 9 + 1, code / 81 + 1]);
    let follow = |places: [usize; 3]| {
        let (mut at, mut length, mut now) = (0, 0.0, 0.0);
        for place in places.into_iter().chain((!open_end).then_some(0)) {
            let [metres, seconds] = leg(at, place);
            (at, length, now) = (place, length + metres, now + seconds);
            if place > 0 {
                let leave = |span: &[f64; 2]| {
                    Some(now.max(60.0 * span[0]) + 300.0).filter(|&end| end <= 60.0 * span[1])
                };
                now = HOURS[place % 4].1.iter().find_map(leave)?;
            }
        }
        (now <= 86_400.0).then_some([length, now])
    };
    all.filter(|[a, b, c]| a % 3 != b % 3 && b % 3 != c % 3 && a % 3 != c % 3)
        .filter_map(follow)
        .collect()
}

#[test]
fn streets_equal_enumeration_in_both_measures() {
    let (mut bound, mut refused) = (0, 0);
    for seed in 0..12 {
        let (town, open_end) = (town(seed), seed % 2 == 1);
        let start = Request::new("p0").by(By::Car).depart("2025-10-14 11:40").stay("5min");
        let request = KINDS.into_iter().fold(start.open_end(open_end), Request::via);
        for (minimize, own) in [(Minimize::Distance, 0), (Minimize::Time, 1)] {
            let routes = enumerate(&town, minimize, open_end);
            let best = |most: f64| {
                let fitting = routes.iter().filter(|route| route[1 - own] <= most);
                fitting.min_by(|a, b| a[own].total_cmp(&b[own])).copied()
            };
            let free = best(f64::INFINITY).unwrap();
            for most in [None, Some(0.95), Some(0.6)].map(|share| share.map(|s| s * free[1 - own]))
            {
                let request = match (most, request.clone().minimize(minimize)) {
                    (Some(most), request) if own == 1 => request.max_length(most),
                    (Some(most), request) => request.max_duration(Duration::from_secs_f64(most)),
                    (None, request) => request,
                };
                let answer = town.route(&request).unwrap();
                let Some(best) = best(most.unwrap_or(f64::INFINITY)) else {
                    assert_eq!(answer.status, Status::Infeasible, "seed {seed}");
                    assert_ne!(answer.reason_code, Some(ReasonCode::GaveUp), "seed {seed}");
                    refused += 1;
                    continue;
                };
                let got = [answer.length, answer.elapsed].map(Option::unwrap);
                assert_eq!(answer.status, Status::Optimal, "seed {seed}");
                assert!((got[own] - best[own]).abs() < 0.05, "seed {seed}: {got:?}, not {best:?}");
                assert!(most.is_none_or(|most| got[1 - own] <= most + 1e-6), "seed {seed}");
                assert_eq!(answer.legs.len(), if open_end { 3 } else { 4 });
                bound += usize::from(most.is_some());
            }
        }
    }
    assert!(bound > 5 && refused > 5, "{bound}, {refused}");
}

fn ask(more: Value) -> Result<Answer, Error> {
    let mut request = json!({"from": "Ateneum", "depart": "2025-10-14 17:30"});
    request.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
    SAMPLE.route(&Request::from_json(request.to_string())?)
}

#[test]
fn a_timetable_adds_up_and_survives_every_format() {
    for by in ["foot", "bike", "car"] {
        let answer = ask(json!({
            "by": by, "stay": "10min", "last": 1, "open_end": true, "choices": 2,
            "via": [
                "supermarket", "pharmacy", "museum", {"query": "unicorn", "optional": true},
                {"at": "60.1713,24.9415", "window": "18:30-18:40", "stay": "0min"},
            ],
        }))
        .unwrap();
        assert_eq!((answer.status, answer.minimize), (Status::Optimal, Minimize::Time));
        assert_eq!((answer.stops[3].via, answer.skipped.as_deref()), (1, Some(&[4][..])));
        assert_eq!(
            (&answer.to.id, &answer.finish),
            (&Some(answer.stops[3].place.id.clone()), &answer.stops[3].leave)
        );
        let waits: f64 = answer.stops.iter().map(|stop| stop.wait.unwrap()).sum();
        assert!((answer.elapsed.unwrap() - answer.duration.unwrap() - 1800.0 - waits).abs() < 1e-6);
        let meeting = answer.stops.iter().find(|stop| stop.via == 5).unwrap();
        assert_eq!(meeting.leave.as_deref(), Some("2025-10-14T18:30:00"));
        assert_eq!(meeting.choices.as_deref(), Some(&[][..]));
        assert_eq!(answer.stops[3].choices.as_ref().unwrap().len(), 2);
        for format in [Format::Text, Format::GeoJson, Format::Gpx, Format::Svg] {
            assert!(
                SAMPLE.render(&answer, format).unwrap().contains(answer.stops[3].place.label())
            );
        }
        let json = SAMPLE.render(&answer, Format::Json).unwrap();
        assert_eq!(serde_json::from_str::<Answer>(&json).unwrap(), answer);
    }
}

#[test]
fn a_choice_costs_what_it_says_when_it_is_taken() {
    let answer = ask(json!({"via": ["pharmacy", "cafe"], "stay": "5min", "choices": 3})).unwrap();
    let pharmacy = answer.stops.iter().find(|stop| stop.via == 1).unwrap();
    let choices = pharmacy.choices.as_ref().unwrap();
    assert_eq!(choices.len(), 3);
    for choice in choices {
        let taken = ask(json!({"via": [{"at": choice.place.id}, "cafe"], "stay": "5min"})).unwrap();
        assert_eq!(taken.elapsed, choice.figures.elapsed);
    }
    let without =
        json!({"via": ["pharmacy", "cafe"], "stay": "5min", "exclude": pharmacy.place.id});
    assert_eq!(ask(without).unwrap().elapsed, choices[0].figures.elapsed);
}

#[test]
fn each_route_of_the_frontier_is_the_best_under_its_own_cost() {
    let within = |limit: String, frontier: bool| {
        let via = ["hotel", "sushi", "bar"];
        let request = json!({"depart": null, "via": via, "goal": "profitable", "limit": limit, "frontier": frontier});
        ask(request).unwrap()
    };
    let routes = within("2km".into(), true).frontier.unwrap();
    assert!(
        routes.len() > 2
            && routes.is_sorted_by(|a, b| a.figures.total_score < b.figures.total_score)
    );
    for route in routes {
        let alone = within(format!("{}", route.figures.length + 1e-4), false);
        assert!((alone.total_score.unwrap() - route.figures.total_score).abs() < 1e-9);
    }
}

#[test]
fn a_closed_stop_is_named_with_a_departure_that_works() {
    let post = |depart: &str, more: Value| {
        let via = json!(["cafe", {"query": "post office", "stay": "10min"}]);
        ask(json!({"depart": format!("2025-10-14 {depart}"), "via": via, "known_hours": true, "limit": more})).unwrap()
    };
    for (depart, hours, mend) in
        [("20:55", "closes at 21:00", "leave by "), ("05:00", "opens at", "leave at ")]
    {
        let answer = post(depart, json!("1h"));
        let reason = answer.reason.unwrap();
        assert_eq!(
            (answer.status, answer.reason_code),
            (Status::Infeasible, Some(ReasonCode::Closed))
        );
        assert!(reason.contains(hours) || answer.reason_via == Some(1), "{reason}");
        let mended = post(reason.split_once(mend).unwrap().1, json!("1h"));
        assert!(
            mended.stops.len() == 2
                && mended.stops.iter().all(|stop| stop.place.hours == Some(Hours::Open))
        );
    }
    assert!(post("20:55", Value::Null).notes.iter().any(|note| note.contains("a wait of")));

    let late = ask(json!({"via": [{"at": "60.1651,24.9510", "window": "-17:32"}]})).unwrap();
    assert_eq!((late.reason_code, late.reason_via), (Some(ReasonCode::WindowMissed), Some(1)));
    let shut = ask(json!({"via": [{"at": "Kiasma", "window": "18:00-18:15"}]})).unwrap();
    assert!(shut.reason.unwrap().contains("Kiasma closes at 17:00"));

    for (limit, words) in [("70min", "raise the limit"), ("40min", "even with no waiting")] {
        let via = json!([{"at": "60.1651,24.9510", "window": "18:50-18:50", "stay": "45min"}]);
        let reason = ask(json!({"via": via, "limit": limit, "minimize": "effort"})).unwrap().reason;
        assert!(reason.as_ref().unwrap().contains(words), "{reason:?}");
    }
}

#[test]
fn a_condition_holds_as_it_stands_at_departure() {
    let mut streets = StreetsBuilder::new(Space::Plane);
    let [a, b, round] = [(0.0, 0.0), (600.0, 0.0), (300.0, 400.0)].map(|(x, y)| Point::new(x, y));
    let direct =
        Street::two_way(Class::Local).closed_when(Profile::FOOT, [true; 2], "Mo-Fr 07:00-19:00");
    streets.add_street(&[a, b], &direct).unwrap();
    streets.add_line(&[a, round, b]).unwrap();
    let town =
        Engine::new(PlacesBuilder::new(Space::Plane).finish(), Some(streets.finish())).unwrap();
    let length =
        |time| town.route(&Request::new(a).to(b).depart(time)).unwrap().length.unwrap().round();
    assert_eq!(
        ["2025-10-14 10:00", "2025-10-14 19:00", "2025-10-18 10:00"].map(length),
        [1000.0, 600.0, 600.0]
    );
}

#[test]
fn typed_setters_mean_what_the_json_does() {
    let time = |text: &str| format!("2025-10-14 {text}").parse::<LocalTime>().unwrap();
    let typed = Request::new("Ateneum").depart_at(time("17:30")).via("pharmacy");
    let typed = typed.stay_for(Duration::from_secs(600)).window_between(Some(time("18:00")), None);
    let typed = typed.via("cafe").optional(true).first(2).choices(1);
    assert_eq!(Request::from_json(serde_json::to_vec(&typed).unwrap()).unwrap(), typed);
    let written = ask(json!({
        "depart": "2025-10-14T14:30:00Z", "first": 2, "choices": 1,
        "via": [{"query": "pharmacy", "stay": "10min", "window": "18:00-"}, {"query": "cafe", "optional": true}],
    }));
    let [mut typed, mut written] = [SAMPLE.route(&typed), written].map(|it| it.unwrap().stops);
    // Each gives its window back as it was written.
    typed.iter_mut().chain(&mut written).for_each(|stop| stop.window = None);
    assert_eq!(typed, written);
}

#[test]
fn faults_name_their_key() {
    for (more, field) in [
        (json!({"depart": "soon"}), "depart"),
        (json!({"by": "straight"}), "depart"),
        (json!({"depart": null, "via": [{"query": "cafe", "stay": "5min"}]}), "depart"),
        (json!({"stay": 5}), "stay"),
        (json!({"via": [{"query": "cafe", "window": "evening"}]}), "window"),
        (
            json!({"via": [{"query": "cafe", "window": "2025-10-15 10:00/2025-10-14 10:00"}]}),
            "window",
        ),
        (json!({"via": ["bar", {"query": "cafe", "stay": "long"}]}), "stay"),
        (json!({"via": ["cafe"], "last": 2}), "last"),
        (json!({"via": ["cafe", "bar"], "first": 2, "in_order": true}), "first"),
        (json!({"via": ["cafe"], "open_end": true, "to": "Kiasma"}), "open_end"),
        (json!({"via": ["cafe"], "frontier": true}), "frontier"),
        (json!({"limit": "+1km"}), "limit"),
        (json!({"limit": "9999h"}), "limit"),
    ] {
        assert_eq!(ask(more.clone()).unwrap_err().field(), Some(field), "{more}");
    }
    let endless = ask(json!({"via": ["cafe"], "stay": "1e290h"})).unwrap();
    assert_eq!(endless.status, Status::Infeasible);
}
