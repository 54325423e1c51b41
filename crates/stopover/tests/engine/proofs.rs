//! One id stands for a place, but its doors, its hours and its house are other things.

use std::fs;

use serde_json::{Value, json};
use stopover::{Answer, Engine, Hours, ReasonCode, Request, Status};

use crate::SAMPLE;

fn open(name: &str, text: &str) -> Engine {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join(name), text).unwrap();
    Engine::open(folder.path().join(name)).unwrap()
}

fn ask(engine: &Engine, request: Value) -> Answer {
    engine.route(&Request::from_json(request.to_string()).unwrap()).unwrap()
}

fn ids(answer: &Answer) -> Vec<&str> {
    answer.stops.iter().map(|stop| stop.place.id.as_str()).collect()
}

/// A street that runs north, east and back south, round a hall with a door on each of its legs.
const HORSESHOE: &str = "<osm version='0.6'>
    <node id='1' lat='0' lon='0'/><node id='2' lat='0.004' lon='0'/>
    <node id='3' lat='0.004' lon='0.001'/><node id='4' lat='0' lon='0.001'/>
    <way id='1'><nd ref='1'/><nd ref='2'/><nd ref='3'/><nd ref='4'/><tag k='highway' v='residential'/></way>
    <node id='5' lat='0.002' lon='0.0001'><tag k='entrance' v='yes'/></node>
    <node id='6' lat='0' lon='0.0008'><tag k='entrance' v='yes'/></node>
    <node id='7' lat='0.002' lon='0.0008'/>
    <way id='2'><nd ref='5'/><nd ref='6'/><nd ref='7'/><nd ref='5'/>
    <tag k='building' v='yes'/><tag k='name' v='Hall'/></way></osm>";

#[test]
fn an_end_takes_the_door_that_is_nearest_along_the_streets() {
    let engine = open("map.osm", HORSESHOE);
    for by in ["foot", "bike", "car"] {
        let [there, back] = [["0,0", "Hall"], ["Hall", "0,0"]]
            .map(|[from, to]| ask(&engine, json!({"from": from, "to": to, "by": by})));
        for (answer, hall) in [(&there, &there.to), (&back, &back.from)] {
            assert!((answer.length.unwrap() - 233.5).abs() < 0.1, "{by}: {:?}", answer.length);
            assert!((hall.off_network.unwrap() - 11.1).abs() < 0.1, "{by}: {hall:?}");
        }
    }
}

#[test]
fn an_end_can_be_reached_in_every_way_that_a_stop_can() {
    // The nearest street is a private drive, which comes round from the far end of the road.
    let map = "<osm version='0.6'><node id='1' lat='0' lon='0'/><node id='2' lat='0.004' lon='0'/>
        <node id='3' lat='0.004' lon='0.0006'/><node id='4' lat='0' lon='0.0006'/>
        <way id='1'><nd ref='1'/><nd ref='2'/><tag k='highway' v='residential'/></way>
        <way id='2'><nd ref='2'/><nd ref='3'/><nd ref='4'/><tag k='highway' v='service'/><tag k='access' v='private'/></way>
        <node id='5' lat='0' lon='0.0007'><tag k='tourism' v='hotel'/></node></osm>";
    let answer = ask(&open("map.osm", map), json!({"from": "0,0", "to": "node/5", "by": "car"}));
    assert_eq!(answer.length.map(f64::round), Some(78.0));

    // The nearest street of the start is a stub that is left by a long way round.
    let trip = json!({"from": "way/289767505", "by": "car"});
    let [mut ending, mut stopping] = [trip.clone(), trip];
    ending["to"] = "way/224477247".into();
    (stopping["via"], stopping["open_end"]) = ("way/224477247".into(), true.into());
    assert_eq!(ask(&SAMPLE, ending).length, ask(&SAMPLE, stopping).length);
}

#[test]
fn a_place_has_the_hours_of_each_stop_that_it_serves() {
    let engine = open(
        "shops.csv",
        "id,kind,x,y,opening_hours\nnear,florist,10,0,10:00-16:00 unknown\nfar,florist,500,0,24/7\n",
    );
    let (fixed, kind) = (json!({"at": "near"}), json!("florist"));
    for via in [[&fixed, &kind], [&kind, &fixed], [&kind, &json!("near")]] {
        let answer = ask(
            &engine,
            json!({"from": "0,0", "via": via, "speed": 1, "depart": "2025-10-14 12:00", "known_hours": true}),
        );
        let mut served = ids(&answer);
        served.sort_unstable();
        assert_eq!((served, answer.elapsed), (vec!["far", "near"], Some(1000.0)), "{via:?}");
    }
}

#[test]
fn a_time_that_the_clocks_skip_is_past_once_they_have_gone_forward() {
    let engine = open(
        "night.csv",
        "kind,lat,lon,opening_hours\npub,52.5,13.4,20:00-02:40\nkiosk,52.5,13.4,02:40-09:00\n",
    );
    let trip = |depart: &str, via: Value| {
        let keys =
            json!({"from": "52.5,13.4", "via": [via], "speed": 1, "depart": depart, "limit": "1h"});
        ask(&engine, keys)
    };
    let stay = |kind: &str| json!({"query": kind, "stay": "10min"});
    assert_eq!(trip("2025-03-30 03:01", stay("pub")).status, Status::Infeasible);
    assert_eq!(trip("2025-03-30 01:55", stay("pub")).status, Status::Infeasible);
    assert_eq!(trip("2025-03-30 01:50", stay("pub")).elapsed, Some(600.0));
    assert_eq!(trip("2025-03-30 03:01", stay("kiosk")).elapsed, Some(600.0));
    assert_eq!(trip("2025-03-30 01:55", stay("kiosk")).elapsed, Some(900.0));
    let window = json!({"at": "52.5,13.4", "window": "02:20-"});
    assert_eq!(trip("2025-03-30 01:55", window).elapsed, Some(300.0));
    let skipped = trip("2025-03-30 02:30", stay("kiosk"));
    assert_eq!(skipped.depart.as_deref(), Some("2025-03-30T03:00:00"));
    assert!(skipped.notes[0].contains("the clocks skip"), "{:?}", skipped.notes);

    // In autumn, an offset tells the second 02:45 from the first.
    let window = json!({"at": "52.5,13.4", "window": "03:10-"});
    assert_eq!(trip("2025-10-26T02:45+01:00", window.clone()).elapsed, Some(1500.0));
    assert_eq!(trip("2025-10-26T02:45+02:00", window).status, Status::Infeasible);
    assert_eq!(trip("2025-10-26T02:20+01:00", stay("pub")).elapsed, Some(600.0));
}

#[test]
fn one_certain_place_is_that_place_however_often_it_is_given() {
    for text in ["way/8033120", "Kiasma", "Aleksanterinkatu 11"] {
        let answer = ask(
            &SAMPLE,
            json!({"from": "Stockmann", "via": [text, "cafe", text], "in_order": true}),
        );
        assert!(matches!(ids(&answer)[..], [first, _, last] if first == last), "{text}");
    }
    let engine = open("ids.csv", "id,kind,x,y\nq-7,depot,100,0\nQ-7,depot,200,0\nq7,depot,300,0\n");
    let via = ["Q-7", "q7", "q-7", "Q-7"];
    assert_eq!(ids(&ask(&engine, json!({"from": "0,0", "via": via, "in_order": true}))), via);
}

#[test]
fn an_address_is_not_the_shop_in_its_house() {
    let engine = open(
        "street.csv",
        "id,name,kind,x,y,addr:street,addr:housenumber,opening_hours,rating\n\
         s1,Petal,florist,300,0,Elm Road,4,09:00-17:00,0.2\n",
    );
    let base = json!({"from": "0,0", "speed": 1});
    for address in [json!("Elm Road 4"), json!({"at": "Elm Road 4"})] {
        for keys in [
            json!({"via": [address], "depart": "2025-10-14 20:00", "known_hours": true}),
            json!({"via": [address], "open_at": "2025-10-14 20:00"}),
            json!({"via": [address], "exclude": ["s1"], "score_by": "rating"}),
            json!({"via": [address, "florist"], "distinct": true}),
        ] {
            let mut request = base.clone();
            request.as_object_mut().unwrap().extend(keys.as_object().unwrap().clone());
            let answer = ask(&engine, request);
            assert_eq!(answer.elapsed.or(answer.duration), Some(600.0), "{keys}");
            let stop = answer.stops.iter().find(|stop| stop.via == 1).unwrap();
            assert_eq!((stop.place.score, &*stop.reading), (1.0, "Elm Road 4"), "{keys}");
            assert_ne!(stop.place.hours, Some(Hours::Open));
            let is_told = answer.notes.iter().any(|note| note.contains("to keep those of s1"));
            assert_eq!(is_told, answer.depart.is_some(), "{keys}");
        }
    }
    let shop =
        json!({"from": "0,0", "speed": 1, "via": [{"at": "Petal"}], "open_at": "2025-10-14 20:00"});
    assert_eq!(ask(&engine, shop).reason_code, Some(ReasonCode::NoMatch));
}

#[test]
fn every_branch_counts_however_many_and_however_close() {
    for (branches, degrees) in [(2500, 0.01), (2, 0.003)] {
        let mut table = "id,name,kind,lat,lon\n".to_owned();
        for branch in 0..branches {
            let lat = f64::from(branch) * degrees;
            table += &format!("s{branch},Tuckshop,market,{lat},0\n");
            // Only this branch has this cafe within 300 m.
            let away = if branch == 0 { -0.001 } else { 0.001 };
            table += &format!("c{branch},,cafe,{},0\n", lat + away);
        }
        let engine = open("chain.csv", &table);
        for branch in [0, branches - 1] {
            let from = format!("{},0", f64::from(branch) * degrees);
            let via = ["Tuckshop", "cafe near Tuckshop"];
            let answer = ask(&engine, json!({"from": from, "via": via, "in_order": true}));
            assert_eq!(ids(&answer), [format!("s{branch}"), format!("c{branch}")]);
        }
    }
}

#[test]
fn where_no_one_stop_is_to_blame_the_reason_says_so() {
    let engine = open(
        "shops.csv",
        "kind,x,y,opening_hours\nflorist,60,0,09:00-17:00\nbank,120,0,09:00-16:00\npub,1800,0,24/7\n",
    );
    let trip = |via: Value, limit: &str| {
        ask(
            &engine,
            json!({"from": "0,0", "speed": 1, "via": via, "depart": "2025-10-14 18:00:30", "limit": limit}),
        )
    };
    let both = trip(json!(["florist", "pub", "bank"]), "2h");
    assert_eq!((both.reason_code, both.reason_via), (Some(ReasonCode::Closed), None));
    assert_eq!(
        both.reason.unwrap(),
        "stop 1 (florist) and stop 3 (bank) cannot be served in time: the florist closes at 17:00; leave by 15:57"
    );
    for (via, blamed) in [(["pub", "pub"], Some(2)), (["bank", "bank"], None)] {
        let twice = trip(json!(via), "2h");
        assert_eq!((twice.reason_code, twice.reason_via), (Some(ReasonCode::TooFewPlaces), blamed));
    }
    let missed = json!({"query": "florist", "window": "-17:00"});
    let far = trip(json!([missed, "pub"]), "30min");
    assert_eq!((far.reason_code, far.reason_via), (Some(ReasonCode::OverLimit), None));
    assert!(far.reason.unwrap().ends_with("raise the limit and try another time"));
}
