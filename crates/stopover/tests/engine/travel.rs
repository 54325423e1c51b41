//! Effort, speed, directions and advice, on `fixtures/town.osm`.

use std::sync::LazyLock;

use stopover::{Avoid, By, Engine, Format, Minimize, Mode, Request, Turn};

use crate::SAMPLE;
use crate::folder::{copy, fixture};
use crate::version_2::{EAST, NORTH, at, trip};

static TOWN: LazyLock<Engine> = LazyLock::new(|| Engine::open(fixture("town.osm")).unwrap());

#[test]
fn a_dangerous_stretch_gets_a_note_and_counts_as_effort() {
    let walk = trip(By::Foot, [6.0, 0.0], [6.0, 1.0]);
    let answer = TOWN.route(&walk).unwrap();
    assert!(answer.notes[0].starts_with("111 m of this route may be dangerous on foot"));
    assert!(answer.notes[0].contains("--minimize effort"));
    let answer = TOWN.route(&walk.minimize(Minimize::Effort)).unwrap();
    assert!((answer.effort.unwrap() / answer.duration.unwrap() - 4.0).abs() < 1e-3);
    assert!(TOWN.route(&trip(By::Foot, [0.0; 2], [4.0, 0.0])).unwrap().notes.is_empty());
}

#[test]
fn a_long_way_to_a_door_with_no_path_gets_a_note() {
    let notes = |north| {
        TOWN.route(&trip(By::Foot, [0.0; 2], [2.0, 0.0]).at(at([1.0, north]))).unwrap().notes
    };
    assert!(notes(-2.0).iter().any(|note| note.starts_with("222 m of the way to stop 1")));
    assert!(notes(-0.5).iter().all(|note| !note.contains("straight line")));
}

#[test]
fn a_street_that_closes_at_times_is_obeyed_with_a_note() {
    for (depart, east, words) in
        [("06:30", 1.0, "while they are open"), ("08:00", 3.0, "was avoided")]
    {
        let drive = trip(By::Car, [1.5, 2.0], [1.5, 0.0]).depart(format!("2025-10-14 {depart}"));
        let answer = TOWN.route(&drive).unwrap();
        assert!((answer.length.unwrap() - east * EAST - 2.0 * NORTH).abs() < 0.1, "{depart}");
        assert!(answer.notes.iter().any(|note| note.contains(words)), "{:?}", answer.notes);
    }
}

#[test]
fn a_window_is_read_as_it_is_spoken() {
    let leave = |window: &str| {
        let via = serde_json::json!([{"query": "library", "window": window}]);
        let request =
            serde_json::json!({"from": "35,25", "depart": "2025-10-14 08:00", "via": via});
        let answer = TOWN.route(&Request::from_json(request.to_string()).unwrap());
        answer.ok().map(|answer| answer.stops[0].leave.clone().unwrap()[11..16].to_owned())
    };
    for (window, time) in [
        ("5:00-5:30pm", "17:00"),
        ("2-3pm", "14:00"),
        ("11-1pm", "11:00"),
        ("10-2am", "22:00"),
        ("17:00-6pm", "17:00"),
        ("22:00-02:00", "22:00"),
    ] {
        assert_eq!(leave(window).as_deref(), Some(time), "{window}");
    }
    assert_eq!(leave("10:30-10:00"), None);
}

#[test]
fn speed_sets_the_pace_of_a_walk_and_its_doors() {
    let walk = trip(By::Foot, [0.0; 2], [2.0, 0.0]).via("library").minimize(Minimize::Time);
    for (speed, metres_a_second) in [("3.6km/h", 1.0), ("9km/h", 2.5)] {
        let duration = TOWN.route(&walk.clone().speed(speed)).unwrap().duration.unwrap();
        assert!((duration * metres_a_second - 2.0 * EAST - 0.6 * NORTH).abs() < 0.1, "{speed}");
    }
}

#[test]
fn steps_name_turns_streets_and_the_walk_to_the_door() {
    let drive = trip(By::Car, [3.0, 2.0], [0.0; 2]).via("library");
    assert!(TOWN.route(&drive).unwrap().legs[0].steps.is_none());
    let answer = TOWN.route(&drive.steps(true)).unwrap();
    let steps = answer.legs[0].steps.as_ref().unwrap();
    let told: Vec<_> = steps.iter().map(|it| (it.turn, it.street.as_deref(), it.mode)).collect();
    assert_eq!(
        told,
        [
            (Turn::Depart, Some("North Road"), Mode::Driving),
            (Turn::Left, Some("School Street"), Mode::Driving),
            (Turn::Right, Some("High Street"), Mode::Driving),
            (Turn::Right, None, Mode::Door),
        ]
    );
    let gpx = TOWN.render(&answer, Format::Gpx).unwrap();
    assert!(gpx.contains("<rtept") && gpx.contains("Turn left onto School Street"), "{gpx}");
}

#[test]
fn the_steps_of_a_leg_cover_it_exactly() {
    for by in [By::Foot, By::Bike, By::Car] {
        let request = Request::new("Kiasma").via("pharmacy").via("florist").by(by).steps(true);
        for leg in SAMPLE.route(&request).unwrap().legs {
            let steps = leg.steps.unwrap();
            let [length, duration] =
                steps.iter().fold([0.0; 2], |sum, it| [sum[0] + it.length, sum[1] + it.duration]);
            assert!((length - leg.length).abs() < 0.05, "{by}: {length}");
            assert!((duration - leg.duration.unwrap()).abs() < 0.05, "{by}: {duration}");
            assert!(steps.windows(2).all(|pair| pair[0].range[1] == pair[1].range[0]));
            assert_eq!(steps.last().unwrap().range[1], leg.geometry.len() - 1);
        }
    }
}

#[test]
fn version_1_asks_to_be_indexed_again_and_refuses_what_it_cannot_know() {
    let folder = copy(&fixture("index-v1"));
    let engine = Engine::open(&folder).unwrap();
    assert!(engine.notes().iter().any(|note| note.contains("again")), "{:?}", engine.notes());
    let walk = trip(By::Foot, [0.0; 2], [2.0, 2.0]);
    let refusal = engine.route(&walk.avoid(Avoid::Steps)).unwrap_err().to_string();
    assert!(refusal.contains("again"), "{refusal}");
}

#[test]
fn an_end_that_only_a_forbidden_way_leads_to_is_cut_off() {
    let node = |id: u32| format!("<node id='{id}' lat='0' lon='0.0{id}'/>");
    let way = |id: u32| {
        let tags = "<tag k='highway' v='residential'/><tag k='oneway' v='yes'/>";
        format!("<way id='{id}'><nd ref='{id}'/><nd ref='{}'/>{tags}</way>", id + 1)
    };
    let members = [(1, "from"), (2, "via"), (3, "to")]
        .map(|(id, role)| format!("<member type='way' ref='{id}' role='{role}'/>"));
    let file = format!(
        "<osm version='0.6'>{}<node id='9' lat='0' lon='0.015'><tag k='amenity' v='bank'/></node>{}\
         <relation id='1'>{}<tag k='type' v='restriction'/><tag k='restriction' v='no_straight_on'/>\
         </relation></osm>",
        [1, 2, 3, 4].map(node).concat(),
        [1, 2, 3].map(way).concat(),
        members.concat()
    );
    let engine = Engine::builder().bytes("road.osm", file).open().unwrap();
    let drive = |to: &str| engine.route(&Request::new("0,0.011").to(to).by(By::Car).via("bank"));
    assert!(drive("0,0.029").unwrap().has_route());
    assert_eq!(drive("0,0.039").unwrap().reason_code, Some(stopover::ReasonCode::EndCutOff));
}
