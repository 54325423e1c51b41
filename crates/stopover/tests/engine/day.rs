//! Trips that arrive by a time, park once, or see the sights.

use serde_json::{Value, json};
use stopover::{Answer, By, Engine, Error, Format, ReasonCode, Request, SearchRequest, Status};

use crate::SAMPLE;

/// A road from west to east in Germany, with a node each 100 m or so. A footpath leads north from
/// its middle to a bakery.
fn village() -> Engine {
    let node = |id: u32, [east, north]: [f64; 2], tags: &str| {
        let tags = tags.split(';').filter_map(|tag| tag.split_once('='));
        let tags: String = tags.map(|(k, v)| format!("<tag k='{k}' v='{v}'/>")).collect();
        let (lat, lon) = (51.0 + north / 111_195.0, 10.0 + east / 69_977.0);
        format!("<node id='{id}' lat='{lat:.7}' lon='{lon:.7}'>{tags}</node>")
    };
    let way = |id: u32, nodes: &[u32], highway: &str| {
        let nodes: String = nodes.iter().map(|id| format!("<nd ref='{id}'/>")).collect();
        format!("<way id='{id}'>{nodes}<tag k='highway' v='{highway}'/></way>")
    };
    let parts = [
        node(1, [0.0, 0.0], "name=Home;place=house"),
        node(2, [1000.0, 0.0], ""),
        node(3, [2000.0, 0.0], ""),
        node(4, [1000.0, 300.0], ""),
        node(5, [1000.0, 305.0], "shop=bakery;name=Crumb;opening_hours=23:00-01:30"),
        node(6, [1000.0, -5.0], "amenity=parking;name=Staff;access=private"),
        node(7, [980.0, -5.0], "amenity=parking;name=Market;access=customers"),
        node(8, [900.0, -5.0], "amenity=parking;name=Daytime;opening_hours=08:00-23:20"),
        node(9, [600.0, -5.0], "amenity=parking;name=Meadow;maxstay=2 hours"),
        node(11, [500.0, -80.0], "amenity=parking;name=Field"),
        node(10, [950.0, -5.0], "amenity=bicycle_parking;name=Stands"),
        way(1, &[1, 2, 3], "residential"),
        way(2, &[2, 4], "footway"),
    ];
    let file = format!("<osm version='0.6'>{}</osm>", parts.concat());
    Engine::builder().bytes("village.osm", file).open().unwrap()
}

fn ask(keys: Value) -> Result<Answer, Error> {
    let mut request = json!({"from": "51,10", "via": ["bakery"]});
    request.as_object_mut().unwrap().extend(keys.as_object().unwrap().clone());
    village().route(&Request::from_json(request.to_string())?)
}

#[test]
fn the_latest_departure_holds_across_midnight_and_a_change_of_the_clocks() {
    // The bakery shuts at 01:30. It is 1,300 m away, which is 21 min 40 s at this pace.
    for (deadline, hours) in
        [("2025-10-14 04:00", 2.5), ("2025-03-30 04:00", 1.5), ("2025-10-26 04:00", 3.5)]
    {
        let answer = ask(json!({"arrive_by": deadline, "stay": "90min", "speed": 1})).unwrap();
        let lead = hours * 3600.0 + 5400.0 + 1300.0;
        assert!((answer.lead_time.unwrap() - lead).abs() < 10.0, "{answer:?}");
        assert!(answer.depart.unwrap().contains("T23:38"));
        assert!(
            answer.stops[0].leave.as_ref().unwrap() <= &format!("{}T01:30:00", &deadline[..10])
        );
    }
}

#[test]
fn the_stop_in_the_way_of_a_deadline_is_named() {
    let via = json!([{"at": "51,10.001"}, "bakery"]);
    let answer = ask(json!({"arrive_by": "2025-10-14 17:00", "limit": "3h", "via": via})).unwrap();
    assert_eq!((answer.reason_code, answer.reason_via), (Some(ReasonCode::Closed), Some(2)));
}

#[test]
fn a_car_park_is_public_and_open_at_both_ends_of_the_walk() {
    let chosen = |keys| ask(keys).unwrap().parking.unwrap().place.name.unwrap();
    assert_eq!(chosen(json!({"park": "parking"})), "Daytime");
    assert_eq!(chosen(json!({"park": "parking", "by": "bike"})), "Stands");
    assert_eq!(chosen(json!({"park": "Staff"})), "Staff");
    assert_eq!(chosen(json!({"park": "parking, access = customers"})), "Market");
    for (stay, name) in [("1min", "Daytime"), ("20min", "Meadow")] {
        assert_eq!(
            chosen(json!({"park": "parking", "depart": "2025-10-14 23:00", "stay": stay})),
            name
        );
    }
    let none = ask(json!({"park": "unicorn stable"})).map(|answer| answer.reason_code);
    assert_eq!(none.unwrap(), Some(ReasonCode::NoParking));
}

#[test]
fn a_car_park_allows_the_stay_or_a_note_says_otherwise() {
    for (park, stay, name, code) in [
        ("parking", "100min", "Meadow", None),
        ("parking", "115min", "Meadow", Some("max_stay")),
        ("parking", "125min", "Field", Some("no_way_in")),
        ("Meadow", "125min", "Meadow", Some("max_stay")),
    ] {
        let answer =
            ask(json!({"park": park, "depart": "2025-10-14 23:00", "stay": stay})).unwrap();
        assert_eq!(answer.notices.first().map(|it| &*it.code), code, "{stay}");
        assert_eq!(answer.parking.unwrap().place.name.unwrap(), name);
    }
}

#[test]
fn scores_that_are_not_used_and_a_place_that_is_seen_twice_get_notes() {
    for (via, code) in [
        (json!([{"among": ["Kiasma", "Ateneum"]}]), "listed_unscored"),
        (json!([{"at": "Ateneum"}, {"query": "museum", "count": 2}]), "same_place"),
    ] {
        let request = json!({"from": "Ateneum", "via": via, "score_by": "fame"}).to_string();
        let answer = SAMPLE.route(&Request::from_json(request).unwrap()).unwrap();
        assert!(answer.notices.iter().any(|notice| notice.code == code), "{code}");
    }
}

#[test]
fn each_format_shows_the_drive_and_the_walk_apart_and_gives_the_label_back() {
    let engine = village();
    let request = Request::new("51,10").park("parking").via("bakery").label("rye <& oats>");
    let answer = engine.route(&request.steps(true)).unwrap();
    let ways: Vec<_> = answer.legs.iter().map(|leg| leg.by.unwrap()).collect();
    assert_eq!(ways, [By::Car, By::Foot, By::Foot, By::Car]);
    for (format, label, walk) in [
        (Format::Text, "rye <& oats>", "on foot"),
        (Format::Json, "rye <& oats>", r#""by":"foot""#),
        (Format::GeoJson, "rye <& oats>", r#""by":"foot""#),
        (Format::Csv, "rye <& oats>", ",foot,"),
        (Format::Gpx, "rye &lt;&amp; oats&gt;", "<type>foot</type>"),
        (Format::Svg, "rye &lt;&amp; oats&gt;", "stroke=\"#7c3aed\""),
    ] {
        let text = engine.render(&answer, format).unwrap();
        assert!(text.contains(label) && text.contains(walk), "{text}");
    }
}

#[test]
fn keys_that_cannot_go_together_are_both_named() {
    let scored = json!([{"query": "bakery", "among": [{"at": "Crumb", "score": 0.5}]}]);
    for (keys, names) in [
        (json!({"park": "parking", "open_end": true}), ["park", "open_end"]),
        (json!({"park": "parking", "by": "foot"}), ["park", "by"]),
        (json!({"park_time": "5min"}), ["park_time", "`park`"]),
        (json!({"arrive_by": "17:00", "open_end": true}), ["arrive_by", "open_end"]),
        (
            json!({"arrive_by": "2025-10-14 09:00", "depart": "2025-10-14 10:00"}),
            ["arrive_by", "depart"],
        ),
        (json!({"via": [{"at": "Crumb", "among": ["Crumb"]}]}), ["`at`", "among"]),
        (json!({"via": scored}), ["query", "score"]),
    ] {
        let error = ask(keys).unwrap_err().to_string();
        assert!(names.iter().all(|name| error.contains(name)), "{error}");
    }
}

#[test]
fn the_scores_of_a_list_are_the_callers() {
    let among = json!([{"at": "Meadow", "score": 0.2}, {"at": "Crumb", "score": 0.9}]);
    for (limit, name, score) in [("2km", "Meadow", 0.2), ("3km", "Crumb", 0.9)] {
        let answer =
            ask(json!({"via": [{"among": among}], "goal": "reliable", "limit": limit})).unwrap();
        let place = &answer.stops[0].place;
        assert_eq!(
            (answer.status, place.name.as_deref(), place.score),
            (Status::Optimal, Some(name), score)
        );
    }
}

#[test]
fn the_most_famous_sights_are_those_that_a_visitor_knows() {
    let all = SAMPLE.search(&SearchRequest::new("sights").score_by("fame").top(0)).unwrap().places;
    let names: Vec<_> = all.iter().filter_map(|found| found.place.name.as_deref()).collect();
    for name in ["Helsingin tuomiokirkko", "Kauppatori", "Kiasma"] {
        assert!(names[..10].contains(&name), "{names:?}");
    }
    assert!(all.len() > 30 && all[0].place.score > 2.0 * all[all.len() - 1].place.score);
    assert!(
        all.iter().all(|it| it.place.attributes.get("memorial").is_none_or(|it| it != "plaque"))
    );
}

#[test]
fn a_sight_is_found_once_and_its_ground_counts() {
    let corners = [(1, 0, 0), (2, 0, 2), (3, 2, 2), (4, 2, 0)];
    let corners =
        corners.map(|(id, lat, lon)| format!("<node id='{id}' lat='0.00{lat}' lon='0.00{lon}'/>"));
    let tags = |name| format!("<tag k='leisure' v='park'/><tag k='name' v='{name}'/>");
    let file = format!(
        "<osm version='0.6'>{}<node id='5' lat='0.001' lon='0.0015'>{green}</node>\
         <node id='6' lat='0.01' lon='0'>{green}</node><way id='1'><nd ref='1'/><nd ref='2'/>\
         <nd ref='3'/><nd ref='4'/><nd ref='1'/>{green}</way></osm>",
        corners.concat(),
        green = tags("The Green"),
    );
    let engine = Engine::builder().bytes("parks.osm", file).open().unwrap();
    let found = engine.search(&SearchRequest::new("sights").score_by("fame")).unwrap().places;
    let ids: Vec<_> = found.iter().map(|found| &*found.place.id).collect();
    assert_eq!(ids, ["way/1", "node/6"]);
    // Each side is 222.39 m.
    assert_eq!(found[0].place.attributes["way_area"], "49457");
}
