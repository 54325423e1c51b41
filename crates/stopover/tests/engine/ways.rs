//! Ways that keep hours, and what lies between a door and its street.

use stopover::{Answer, Avoid, By, Engine, Minimize, Request, Status, Via};

use crate::sketch::{Sketch, at};

const GATE: [f64; 2] = [1500.0, 0.0];

/// A street of 3 km whose middle third has these tags, with a way round that is 1 km longer.
fn with_a_bypass(way: &str, gate: &str) -> Engine {
    let round =
        [[0.0, 0.0], [1000.0, 0.0], [1000.0, 500.0], [2000.0, 500.0], [2000.0, 0.0], [3000.0, 0.0]];
    let sketch = Sketch::new().way(&round, "highway=residential").node(GATE, gate);
    sketch.way(&[[1000.0, 0.0], GATE, [2000.0, 0.0]], &format!("name=Short Cut, {way}")).open()
}

fn across(by: By) -> Request {
    Request::new(at([0.0, 0.0])).to(at([3000.0, 0.0])).by(by).minimize(Minimize::Distance)
}

fn codes(answer: &Answer) -> Vec<&str> {
    answer.notices.iter().map(|notice| &*notice.code).collect()
}

fn kilometres(answer: &Answer) -> f64 {
    (answer.length.unwrap() / 100.0).round() / 10.0
}

#[test]
fn a_way_or_a_gate_is_used_only_while_it_is_open() {
    let road = "highway=residential";
    // Whether it is used at noon, at night, and with no clock.
    for (by, way, gate, expected) in [
        (By::Foot, "highway=footway, opening_hours=07:00-20:00", "", [true, false, true]),
        (By::Foot, "highway=footway, opening_hours=by appointment", "", [true; 3]),
        (By::Car, "route=ferry, opening_hours=Mo-Su 06:00-19:00", "", [true, false, true]),
        (By::Foot, road, "barrier=gate, opening_hours=07:00-20:00", [true, false, true]),
        (
            By::Bike,
            road,
            "barrier=gate, access:conditional=no @ (21:00-07:00)",
            [true, false, true],
        ),
        (
            By::Foot,
            road,
            "barrier=gate, locked:conditional=yes @ (21:00-07:00)",
            [true, false, true],
        ),
        (
            By::Car,
            road,
            "barrier=gate, access=no, access:conditional=yes @ (08:00-18:00)",
            [true, false, false],
        ),
        (
            By::Car,
            "highway=residential, motor_vehicle=no, motor_vehicle:conditional=yes @ (19:00-07:00)",
            "",
            [false, true, false],
        ),
        (
            By::Foot,
            "highway=path, access=private, access:conditional=yes @ (08:00-18:00)",
            "",
            [true, false, false],
        ),
        (
            By::Car,
            "highway=residential, access:conditional=no @ (Mo-Su); yes @ (11:00-14:00)",
            "",
            [true, false, true],
        ),
        (
            By::Car,
            "highway=residential, oneway=-1, oneway:conditional=yes @ (10:00-16:00)",
            "",
            [true, false, false],
        ),
        (
            By::Foot,
            "highway=residential, foot=yes, access:conditional=no @ (00:00-24:00)",
            "",
            [true; 3],
        ),
    ] {
        let engine = with_a_bypass(way, gate);
        let requests = [
            across(by).depart("2027-03-09 12:00"),
            across(by).depart("2027-03-09 22:30"),
            across(by),
        ];
        let answers = requests.map(|request| engine.route(&request).unwrap());
        assert_eq!(answers.each_ref().map(|it| kilometres(it) == 3.0), expected, "{way} {gate}");
        assert!(answers.iter().all(|answer| answer.status == Status::Optimal), "{way} {gate}");
        let is_told = expected[2] && !way.contains("foot=yes");
        assert_eq!(codes(&answers[2]).contains(&"timed_way"), is_told, "{way} {gate}");
    }
}

#[test]
fn a_limit_is_that_of_its_hour_be_it_lower_or_higher() {
    for (night, seconds) in [(25, 180.0), (75, 60.0)] {
        let tags = format!(
            "highway=primary, maxspeed=50, maxspeed:conditional={night} @ (22:00-06:00); 10 @ wet"
        );
        let engine = Sketch::new().way(&[[0.0, 0.0], [1000.0, 0.0]], &tags).open();
        let trip = Request::new(at([0.0, 0.0])).to(at([1000.0, 0.0])).by(By::Car);
        let time = |request: Request| engine.route(&request).unwrap().duration.unwrap().round();
        assert_eq!(time(trip.clone().depart("2027-03-09 23:00")), seconds);
        assert_eq!([trip.clone().depart("2027-03-09 12:00"), trip].map(time), [90.0; 2]);
    }
}

#[test]
fn a_way_counts_as_it_is_when_the_route_passes_it() {
    // The gate is 18 minutes from the start, and the whole walk takes 36 through it.
    let engine = with_a_bypass("highway=footway", "barrier=gate, opening_hours=07:00-20:00");
    for (is_deadline, time, length, status) in [
        (false, "19:40", 3.0, Status::Optimal),
        (false, "19:45", 4.0, Status::Feasible),
        (false, "06:45", 3.0, Status::Optimal),
        (false, "06:40", 4.0, Status::Feasible),
        (false, "05:00", 4.0, Status::Optimal),
        (true, "20:15", 3.0, Status::Optimal),
        (true, "07:15", 4.0, Status::Feasible),
    ] {
        let (trip, time) =
            (across(By::Foot).minimize(Minimize::Time), format!("2027-03-09 {time}"));
        let answer = engine
            .route(&if is_deadline { trip.arrive_by(&time) } else { trip.depart(&time) })
            .unwrap();
        assert_eq!((kilometres(&answer), answer.status), (length, status), "{time}");
        assert_eq!(
            codes(&answer).contains(&"closure_unproved"),
            status == Status::Feasible,
            "{time}"
        );
    }
    // A stay makes the walker late for it.
    let late =
        across(By::Foot).depart("2027-03-09 19:00").stop(Via::at(at([500.0, 0.0])).stay("1h"));
    assert_eq!(kilometres(&engine.route(&late).unwrap()), 4.0);
}

#[test]
fn the_only_way_is_passed_before_it_shuts() {
    let only = |tags: &str| {
        Sketch::new()
            .way(&[[0.0, 0.0], [2000.0, 0.0]], "highway=residential")
            .way(&[[2000.0, 0.0], [2900.0, 0.0]], &format!("name=Link, {tags}"))
            .way(&[[2900.0, 0.0], [3000.0, 0.0], [9000.0, 0.0]], "highway=residential")
            .way(&[[0.0, 0.0], [-6000.0, 0.0]], "highway=residential")
            .node([100.0, 5.0], "amenity=bank")
            .open()
    };
    let (park, walk) = (
        only("highway=footway, opening_hours=08:00-18:00"),
        across(By::Foot).minimize(Minimize::Time),
    );
    let early = park.route(&walk.clone().arrive_by("2027-03-09 19:00")).unwrap();
    assert_eq!((early.status, &early.depart.unwrap()[11..15]), (Status::Feasible, "17:2"));
    assert_eq!(early.arrive_by.unwrap(), "2027-03-09T19:00:00");
    assert!((5700.0..5800.0).contains(&early.lead_time.unwrap()));

    let bank = Via::query("bank").stay("20min").optional(true);
    let hurried = park.route(&walk.clone().depart("2027-03-09 17:20").stop(bank)).unwrap();
    assert_eq!(
        (hurried.status, hurried.skipped, hurried.arrive_by),
        (Status::Feasible, Some(vec![1]), None)
    );

    let late = park.route(&walk.depart("2027-03-09 21:00")).unwrap();
    assert_eq!(late.status, Status::Infeasible);
    assert!(late.notes[0].ends_with("Link (open 08:00-18:00)"), "{:?}", late.notes);

    let zone = only("highway=pedestrian, motor_vehicle:conditional=yes @ (08:00-18:00)");
    assert_eq!(kilometres(&zone.route(&across(By::Car).depart("2027-03-09 12:00")).unwrap()), 3.0);
}

/// Walks along a ladder, whose rungs each have a gate, against every path that there is.
#[test]
fn no_gate_is_passed_while_shut_and_no_proved_route_is_beaten() {
    let (mut proved, mut unproved) = (0, 0);
    for seed in 0..60 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let rungs: Vec<_> = (1..5)
            .map(|rung| (f64::from(300 * rung + rng.i32(0..200)), [rng.u32(0..50), rng.u32(1..25)]))
            .collect();
        let rail = |north| {
            [0.0]
                .into_iter()
                .chain(rungs.iter().map(|it| it.0))
                .map(|east| [east, north])
                .collect::<Vec<_>>()
        };
        let mut sketch =
            Sketch::new().way(&rail(0.0), "highway=path").way(&rail(400.0), "highway=path");
        for &(east, [from, minutes]) in &rungs {
            let [from, to] =
                [from, from + minutes].map(|it| format!("{}:{:02}", 10 + it / 60, it % 60));
            sketch = sketch.node(
                [east, 200.0],
                &format!("barrier=gate, access:conditional=no @ ({from}-{to})"),
            );
            sketch = sketch.way(&[[east, 0.0], [east, 200.0], [east, 400.0]], "highway=path");
        }
        let departure = rng.u32(0..30);
        let request = Request::new(at([0.0, 0.0]))
            .to(at([0.0, 400.0]))
            .depart(format!("2027-03-09 10:{departure:02}"));
        let answer = sketch.open().route(&request).unwrap();
        let is_open = |&&(east, [from, minutes]): &&(f64, [u32; 2])| {
            let minute = f64::from(departure) + (east + 200.0) * 0.012;
            !(f64::from(from)..f64::from(from + minutes)).contains(&minute)
        };
        let lengths: Vec<_> =
            rungs.iter().filter(is_open).map(|rung| 2.0 * rung.0 + 400.0).collect();
        let found =
            answer.length.map(|own| lengths.iter().position(|length| (length - own).abs() < 1.0));
        match answer.status {
            Status::Optimal => assert_eq!(found, Some(Some(0)), "seed {seed}"),
            Status::Infeasible => assert!(lengths.is_empty(), "seed {seed}"),
            _ => assert_ne!(found, Some(None), "seed {seed}"),
        }
        *if answer.status == Status::Optimal { &mut proved } else { &mut unproved } += 1;
    }
    assert!(proved > 30 && unproved > 5, "{proved} and {unproved}");
}

#[test]
fn a_toll_booth_is_a_toll() {
    let engine = with_a_bypass("highway=secondary", "barrier=toll_booth");
    let length = |request: Request| kilometres(&engine.route(&request).unwrap());
    let trips = [
        across(By::Car),
        across(By::Car).avoid(Avoid::Tolls),
        across(By::Bike).avoid(Avoid::Tolls),
    ];
    assert_eq!(trips.map(length), [3.0, 4.0, 3.0]);
}

#[test]
fn a_start_is_above_a_tunnel_and_a_far_one_is_told() {
    let engine = Sketch::new()
        .way(&[[0.0, 0.0], [0.0, 60.0], [900.0, 60.0], [900.0, 0.0]], "highway=residential")
        .way(&[[0.0, 0.0], [900.0, 0.0]], "highway=footway, tunnel=yes")
        .open();
    let walk = |from| engine.route(&Request::new(at(from)).to(at([900.0, 60.0]))).unwrap();
    let above = walk([400.0, 2.0]);
    assert_eq!((above.length.unwrap().round(), codes(&above)), (500.0, vec![]));
    let far = walk([400.0, 360.0]);
    assert_eq!((codes(&far), far.notices[0].field.as_deref()), (vec!["moved_end"], Some("from")));
    assert!(far.notes[0].contains("300 m"), "{:?}", far.notes);
}

#[test]
fn no_door_is_walked_to_across_a_river_or_a_motorway() {
    let line: &[_] = &[[-500.0, 40.0], [1000.0, 40.0]];
    let banks: &[_] = &[[100.0, 20.0], [800.0, 20.0], [800.0, 50.0], [100.0, 50.0], [100.0, 20.0]];
    for (points, tags, north, metres) in [
        (line, "waterway=river", 60.0, 140.0),
        (line, "highway=motorway", 60.0, 140.0),
        (banks, "natural=water, water=river", 60.0, 140.0),
        (line, "waterway=river, tunnel=culvert", 60.0, 60.0),
        // A boat is reached from its bank.
        (banks, "natural=water, water=river", 30.0, 30.0),
    ] {
        let engine = Sketch::new()
            .way(&[[900.0, 0.0], [0.0, 0.0], [0.0, 200.0], [900.0, 200.0]], "highway=residential")
            .way(points, tags)
            .node([500.0, north], "shop=bakery")
            .open();
        let answer = engine.route(&Request::new(at([0.0, 0.0])).via("bakery")).unwrap();
        assert_eq!(answer.stops[0].off_network.unwrap().round(), metres, "{tags}");
        let told = answer.notices.iter().find(|notice| notice.code == "unmapped_way");
        assert_eq!(told.map(|notice| notice.via), (metres > 100.0).then_some(Some(1)), "{tags}");
    }
}
