//! What OpenStreetMap's tags mean on foot, by bike and by car.

use stopover_geo::Point;
use stopover_import::Importer;
use stopover_roads::{Avoid, Network, Path, Profile, Streets, Weight};

/// Degrees in a kilometre at the equator.
const KM: f64 = 1.0 / 111.195_08;

const PROFILES: [Profile; 3] = [Profile::FOOT, Profile::BIKE, Profile::CAR];

fn tags(tags: &str) -> String {
    let pairs = tags.split(", ").filter_map(|tag| tag.split_once('='));
    pairs.map(|(key, value)| format!(r#"<tag k="{key}" v="{value}"/>"#)).collect()
}

fn node(id: u32, east: f64, north: f64, its_tags: &str) -> String {
    format!(r#"<node id="{id}" lon="{}" lat="{}">{}</node>"#, east * KM, north * KM, tags(its_tags))
}

fn way(id: u32, nodes: &[u32], its_tags: &str) -> String {
    let nodes: String = nodes.iter().map(|node| format!(r#"<nd ref="{node}"/>"#)).collect();
    format!(r#"<way id="{id}">{nodes}{}</way>"#, tags(its_tags))
}

fn streets(elements: &[String]) -> Streets {
    let xml = format!("<osm>{}</osm>", elements.concat());
    Importer::new()
        .read_bytes("map.osm", xml.as_bytes())
        .unwrap()
        .finish()
        .unwrap()
        .streets
        .unwrap()
}

fn path(streets: &Streets, profile: Profile, ends: [(f64, f64); 2]) -> Option<Path> {
    let network = Network::new(streets, profile);
    let [from, to] =
        ends.map(|(east, north)| network.snap_nearest(Point::new(east * KM, north * KM)));
    network.path(&from?, &to?, Weight::Distance)
}

/// Each profile's km/h along and against a way of 1 km with a node half-way; 0 where it is closed.
fn speeds(way_tags: &str, node_tags: &str) -> [[u32; 2]; 3] {
    let nodes = [node(1, 0.0, 0.0, ""), node(2, 0.5, 0.0, node_tags), node(3, 1.0, 0.0, "")];
    let streets = streets(&[nodes.concat(), way(1, &[1, 2, 3], way_tags)]);
    PROFILES.map(|profile| {
        [[(0.0, 0.0), (1.0, 0.0)], [(1.0, 0.0), (0.0, 0.0)]].map(|ends| {
            path(&streets, profile, ends)
                .map_or(0, |path| (3600.0 / path.duration()).round() as u32)
        })
    })
}

/// For foot, bike and car: `=` both ways, `>` or `<` one way, `-` closed.
fn openings(way_tags: &str, node_tags: &str) -> String {
    let sign = |[along, against]: [u32; 2]| {
        ["-", "<", ">", "="][2 * usize::from(along > 0) + usize::from(against > 0)]
    };
    speeds(way_tags, node_tags).map(sign).concat()
}

#[test]
fn highway_types_access_and_one_way_streets() {
    let cases = [
        ("===", "residential"),
        ("-->", "motorway"),
        ("--=", "motorway, oneway=no"),
        ("--=", "trunk, motorroad=yes"),
        ("==-", "footway"),
        ("=--", "corridor"),
        ("==-", "footway, access=yes"),
        ("==-", "footway, bicycle=yes"),
        ("==-", "steps, motor_vehicle=yes"),
        ("==-", "path"),
        ("===", "track"),
        ("==-", "track, tracktype=grade5"),
        ("==-", "cycleway"),
        ("-=-", "cycleway, foot=no"),
        ("---", "bridleway"),
        ("==-", "bridleway, access=permissive"),
        ("-->", "motorway, vehicle=yes"),
        ("->>", "motorway, bicycle=yes"),
        ("=-=", "trunk, motorroad=yes, sidewalk:left=yes"),
        ("=-=", "primary, bicycle=use_sidepath"),
        ("==-", "residential, maxwidth=1.3"),
        ("==-", "residential, maxheight=4'6"),
        ("===", "residential, maxwidth=2.1 m, maxheight=default"),
        ("==-", "pedestrian, motor_vehicle=delivery"),
        ("==-", "cycleway, foot=designated"),
        ("===", "pedestrian, motor_vehicle=destination"),
        ("---", "service, access=private"),
        ("==-", "service, access=no, foot=yes"),
        ("==-", "service, vehicle=no"),
        ("===", "service, vehicle=no, motor_vehicle=no, motorcar=yes"),
        ("===", "service, motor_vehicle=agricultural;destination"),
        ("==>", "service, motor_vehicle:backward=no"),
        ("=>>", "primary, oneway=yes"),
        ("=<<", "primary, oneway=-1"),
        ("=>>", "primary, junction=roundabout"),
        ("=--", "primary, oneway=reversible"),
        ("==>", "primary, oneway=yes, oneway:bicycle=no"),
        ("==>", "primary, oneway=yes, cycleway:left=opposite_lane"),
        ("==>", "primary, oneway=yes, cycleway:left=lane, cycleway:left:oneway=-1"),
        ("=>=", "primary, oneway:bicycle=yes"),
        ("<--", "steps, conveying=backward"),
        (">>-", "footway, oneway:foot=yes"),
    ];
    for (expected, tags) in cases {
        assert_eq!(openings(&format!("highway={tags}"), ""), expected, "{tags}");
    }
}

#[test]
fn barriers() {
    let cases = [
        ("===", "barrier=gate"),
        ("---", "barrier=gate, access=no"),
        ("===", "barrier=chain, access=permissive"),
        ("==-", "barrier=height_restrictor, maxheight=1.4"),
        ("---", "barrier=gate, locked=yes"),
        ("==-", "barrier=lift_gate, motor_vehicle=no"),
        ("==-", "barrier=bollard"),
        ("===", "barrier=bollard, motorcar=yes"),
        ("=--", "barrier=stile"),
        ("---", "barrier=fence"),
        ("===", "barrier=kerb, kerb=lowered"),
        ("===", "highway=crossing, bicycle=no"),
    ];
    for (expected, tags) in cases {
        assert_eq!(openings("highway=residential", tags), expected, "{tags}");
    }
}

#[test]
fn speeds_and_ferries() {
    let cases = [
        ("highway=primary", [5, 15, 60]),
        ("highway=primary, maxspeed=40", [5, 15, 32]),
        ("highway=primary, maxspeed=30 mph", [5, 15, 39]),
        ("highway=primary, maxspeed=DE:zone30", [5, 15, 24]),
        ("highway=primary, maxspeed=FI:urban", [5, 15, 40]),
        ("highway=primary, maxspeed=0;signals", [5, 15, 60]),
        ("highway=primary, maxspeed=walk", [5, 7, 6]),
        ("highway=primary, surface=gravel, bicycle=dismount", [5, 5, 30]),
        ("highway=footway", [5, 5, 0]),
        ("route=ferry", [10, 10, 10]),
        ("route=ferry, duration=P0DT0H2M", [30, 30, 30]),
        ("route=ferry, duration=PT0.25H", [4, 4, 4]),
        ("route=ferry, foot=yes, duration=00:03", [20, 20, 0]),
        ("route=ferry, foot=yes, bicycle=no, motorcar=yes, duration=PT1M30S", [40, 0, 40]),
    ];
    for (tags, expected) in cases {
        assert_eq!(speeds(tags, ""), expected.map(|speed| [speed; 2]), "{tags}");
    }
    assert_eq!(speeds("highway=primary, maxspeed=80, maxspeed:backward=60", "")[2], [72, 48]);
}

#[test]
fn turn_restrictions_bind_the_vehicles_they_name() {
    // From the west arm of a crossroads to the north arm is 2 km, or 4 km by the east arm's end.
    let cases = [
        (3, "type=restriction, restriction=no_left_turn", [2, 4, 4]),
        (2, "type=restriction, restriction=only_straight_on", [2, 4, 4]),
        (3, "type=restriction, restriction=only_left_turn", [2, 2, 2]),
        (3, "type=restriction, restriction=no_left_turn, except=psv;bicycle", [2, 2, 4]),
        (3, "type=restriction, restriction:bicycle=no_left_turn", [2, 4, 2]),
        (3, "type=restriction:motorcar, restriction=no_left_turn", [2, 2, 4]),
        (3, "type=restriction, restriction:hgv=no_left_turn", [2, 2, 2]),
        (3, "type=restriction, restriction=no_left_turn_on_red", [2, 2, 2]),
        (404, "type=restriction, restriction=only_right_turn", [2, 2, 2]),
    ];
    for (to, its_tags, expected) in cases {
        let nodes = [(1, -1.0, 0.0), (2, 1.0, 0.0), (3, 0.0, 1.0), (4, 0.0, 0.0)];
        let streets = streets(&[
            nodes.map(|(id, east, north)| node(id, east, north, "")).concat(),
            [1, 2, 3].map(|id| way(id, &[id, 4], "highway=residential")).concat(),
            format!(
                r#"<relation id="1"><member type="way" ref="1" role="from"/>
                <member type="node" ref="4" role="via"/>
                <member type="way" ref="{to}" role="to"/>{}</relation>"#,
                tags(its_tags)
            ),
        ]);
        let metres = |profile| path(&streets, profile, [(-1.0, 0.0), (0.0, 1.0)]).unwrap().length();
        assert_eq!(
            PROFILES.map(|profile| (metres(profile) / 1000.0).round() as u32),
            expected,
            "{its_tags}"
        );
    }
}

/// The path between the ends of a street, of which the middle 1 km has these tags, and has a plain
/// street of 1.2 km beside it.
fn with_a_bypass(
    way_tags: &str,
    node_tags: &str,
    network: impl Fn(&Streets) -> Network,
    weight: Weight,
) -> Path {
    let points = [(-1.0, 0.0), (0.0, 0.0), (1.0, 0.0), (2.0, 0.0), (0.0, 0.1), (1.0, 0.1)];
    let nodes = (1..).zip(points).map(|(id, (east, north))| node(id, east, north, ""));
    let streets = streets(&[
        nodes.collect::<String>() + &node(7, 0.5, 0.0, node_tags),
        way(1, &[1, 2, 5, 6, 3, 4], "highway=residential"),
        way(2, &[2, 7, 3], &format!("highway={way_tags}")),
    ]);
    let network = network(&streets);
    let [from, to] = [-1.0, 2.0].map(|east| network.snap(Point::new(east * KM, 0.0)).unwrap());
    network.path(&from, &to, weight).unwrap()
}

#[test]
fn short_cuts_and_dangers_are_gone_round() {
    let [foot, bike, car] = PROFILES;
    // Whether it is taken by distance, whether by effort, and whether it is then called dangerous.
    for (profile, way_tags, node_tags, expected) in [
        (car, "residential", "", [true, true, false]),
        (car, "residential, motor_vehicle=destination", "", [false; 3]),
        (car, "service, service=parking_aisle", "", [false; 3]),
        (car, "track, tracktype=grade1", "", [false; 3]),
        (car, "residential", "barrier=gate, access=private", [false; 3]),
        (car, "residential", "ford=yes, depth=0.8", [true, false, true]),
        (car, "residential, surface=mud", "", [true, false, false]),
        (bike, "residential, access=destination", "", [true, true, false]),
        (bike, "trunk, maxspeed=100", "", [true, false, true]),
        (bike, "trunk, maxspeed=100, cycleway:right=track", "", [true, true, false]),
        (bike, "primary, tunnel=yes, maxspeed=50", "", [true, false, true]),
        (foot, "primary, maxspeed=90", "", [true, false, true]),
        (foot, "primary, maxspeed=90, sidewalk:right=yes", "", [true, true, false]),
        (foot, "service, access=private", "", [false; 3]),
    ] {
        let [shortest, easiest] = [Weight::Distance, Weight::Effort].map(|weight| {
            with_a_bypass(way_tags, node_tags, |streets| Network::new(streets, profile), weight)
        });
        let got = [
            shortest.length() < 3100.0,
            easiest.length() < 3100.0,
            shortest.dangerous_length() > 0.0,
        ];
        assert_eq!(got, expected, "{profile}: {way_tags}, {node_tags}");
    }
    for (profile, avoid, way_tags) in [
        (foot, Avoid::Steps, "steps"),
        (foot, Avoid::Unpaved, "path, surface=gravel"),
        (foot, Avoid::Ferries, "service, route=ferry"),
        (car, Avoid::Tolls, "primary, toll=yes"),
        (car, Avoid::Motorways, "motorway"),
    ] {
        let free =
            with_a_bypass(way_tags, "", |streets| Network::new(streets, profile), Weight::Distance);
        let kept = with_a_bypass(
            way_tags,
            "",
            |streets| Network::new(streets, profile).avoiding(avoid),
            Weight::Distance,
        );
        assert_eq!([free, kept].map(|path| path.length().round()), [3000.0, 3200.0], "{way_tags}");
    }
}

#[test]
fn signals_and_turns_take_time() {
    let seconds = |way_tags, node_tags| {
        with_a_bypass(
            way_tags,
            node_tags,
            |streets| Network::new(streets, Profile::CAR),
            Weight::Distance,
        )
        .duration()
        .round()
    };
    // At 25 km/h, with two turns at junctions on the bypass.
    assert_eq!(seconds("residential", ""), 432.0);
    assert_eq!(seconds("residential", "highway=traffic_signals"), 437.0);
    assert_eq!(seconds("residential, oneway=-1", ""), 469.0);
}

#[test]
fn a_restriction_runs_through_ways_in_any_order() {
    // A ladder: one may cross from its lower rail to its upper one at 1 km or at 2 km.
    let points =
        [(0.0, 0.0), (1.0, 0.0), (2.0, 0.0), (0.0, 0.1), (1.0, 0.1), (2.0, 0.1), (1.0, 0.05)];
    let nodes: String =
        (1..).zip(points).map(|(id, (east, north))| node(id, east, north, "")).collect();
    let ways = [&[1, 2][..], &[2, 3, 6, 5], &[5, 4], &[2, 7], &[5, 7]];
    let ways: String =
        (1..).zip(ways).map(|(id, nodes)| way(id, nodes, "highway=primary")).collect();
    for (via, rule, expected) in [
        ([4, 5], "no_u_turn", 4100.0),
        ([5, 4], "no_u_turn", 4100.0),
        ([4, 5], "only_u_turn", 2100.0),
    ] {
        let member = |way, role| format!(r#"<member type="way" ref="{way}" role="{role}"/>"#);
        let members =
            [member(1, "from"), member(via[0], "via"), member(via[1], "via"), member(3, "to")]
                .concat();
        let relation = format!(
            r#"<relation id="1">{members}{}</relation>"#,
            tags(&format!("type=restriction, restriction={rule}"))
        );
        let streets = streets(&[nodes.clone(), ways.clone(), relation]);
        let metres = |ends| path(&streets, Profile::CAR, ends).unwrap().length().round();
        assert_eq!(metres([(0.0, 0.0), (0.0, 0.1)]), expected, "{rule}");
        assert_eq!(metres([(0.0, 0.1), (0.0, 0.0)]), 2100.0, "{rule}");
    }
}

#[test]
fn squares_are_crossed_round_their_obstacles() {
    let points = [(-0.1, 0.0), (0.0, 0.0), (0.4, 0.0), (0.4, 0.3), (0.0, 0.3), (0.5, 0.3)];
    let pond = [(0.15, 0.1), (0.3, 0.1), (0.3, 0.25), (0.15, 0.25)];
    let nodes: String = (1..)
        .zip(points.into_iter().chain(pond))
        .map(|(id, (east, north))| node(id, east, north, ""))
        .collect();
    let paths = way(1, &[1, 2], "highway=footway") + &way(2, &[4, 6], "highway=footway");
    let (square, inner) = (
        |its_tags| way(3, &[2, 3, 4, 5, 2], its_tags),
        |its_tags| way(4, &[7, 8, 9, 10, 7], its_tags),
    );
    let relation = format!(
        r#"<relation id="1"><member type="way" ref="3" role="outer"/><member type="way" ref="4" role="inner"/>{}</relation>"#,
        tags("type=multipolygon, highway=pedestrian")
    );
    let area = square("highway=pedestrian, area=yes");
    let round = (150_f64.hypot(250.0) + 250_f64.hypot(50.0) + 200.0)
        .min(300_f64.hypot(100.0) + 100_f64.hypot(200.0) + 200.0);
    for (elements, expected) in [
        (square("highway=pedestrian"), 900.0),
        (area.clone(), 700.0),
        (area.clone() + &inner("building=roof"), 700.0),
        (area.clone() + &inner("building=kiosk"), round.round()),
        (square("") + &inner("") + &relation, round.round()),
    ] {
        let streets = streets(&[nodes.clone(), paths.clone(), elements.clone()]);
        let walk = path(&streets, Profile::FOOT, [(-0.1, 0.0), (0.5, 0.3)]).unwrap();
        assert_eq!(walk.length().round(), expected, "{elements}");
    }
}

#[test]
fn a_building_is_entered_at_its_best_entrances() {
    for (corners, expected) in [
        (["entrance=yes", "entrance=main", "", "entrance=yes"], &[2][..]),
        (["entrance=yes", "entrance=emergency", "barrier=gate", "entrance=staircase"], &[1, 3]),
        (["entrance=main, access=no", "entrance=exit", "entrance=service", ""], &[]),
    ] {
        let nodes = (1..).zip(corners).map(|(id, its_tags)| {
            node(id, f64::from(id) / 100.0, f64::from(id % 2) / 100.0, its_tags)
        });
        let xml = format!(
            "<osm>{}{}</osm>",
            nodes.collect::<String>(),
            way(1, &[1, 2, 4, 3, 1], "shop=mall")
        );
        let places =
            Importer::new().read_bytes("map.osm", xml.as_bytes()).unwrap().finish().unwrap().places;
        let entrances = places.iter().flat_map(|place| place.entrances());
        assert_eq!(
            entrances.map(|door| (door.x() / KM * 100.0).round() as i32).collect::<Vec<_>>(),
            expected
        );
    }
}

#[test]
fn a_ferry_takes_its_duration_however_short_and_may_be_a_relation() {
    let nodes = [0.0, 0.01, 0.04].into_iter().zip(1..).map(|(east, id)| node(id, east, 0.0, ""));
    let nodes: String = nodes.collect();
    let members = [1, 2].map(|way| format!(r#"<member type="way" ref="{way}" role=""/>"#)).concat();
    let relation = format!(
        r#"<relation id="1">{members}{}</relation>"#,
        tags("type=route, route=ferry, duration=00:10")
    );
    for ferry in [
        way(1, &[1, 2, 3], "route=ferry, duration=00:10"),
        way(1, &[1, 2], "route=ferry") + &way(2, &[3, 2], "") + &relation,
        way(1, &[1, 2], "") + &way(2, &[3, 2], "") + &relation,
    ] {
        let crossing =
            path(&streets(&[nodes.clone(), ferry]), Profile::CAR, [(0.0, 0.0), (0.04, 0.0)]);
        assert_eq!(crossing.unwrap().duration().round(), 600.0);
    }
}

#[test]
fn a_country_has_its_own_defaults() {
    let [austria, germany, norway, wales] =
        [(47.9, 14.6), (51.0, 10.0), (60.8, 10.7), (52.3, -3.6)];
    // The km/h on foot and by bike.
    for ((lat, lon), way_tags, expected) in [
        (germany, "trunk", [5, 15]),
        (austria, "trunk_link", [0, 0]),
        (austria, "trunk, bicycle=yes, sidewalk=left", [5, 15]),
        (austria, "path", [5, 5]),
        (austria, "path, bicycle=designated", [5, 15]),
        (germany, "footway", [5, 5]),
        (norway, "footway", [5, 10]),
        (norway, "footway, bicycle=no", [5, 5]),
        (germany, "bridleway", [0, 0]),
        (wales, "bridleway", [5, 10]),
    ] {
        let ends = [0.0, 1.0].map(|north| (lon / KM, lat / KM + north));
        let nodes = node(1, ends[0].0, ends[0].1, "") + &node(2, ends[1].0, ends[1].1, "");
        let streets = streets(&[nodes, way(1, &[1, 2], &format!("highway={way_tags}"))]);
        let speed = |profile| {
            path(&streets, profile, ends).map_or(0, |it| (3600.0 / it.duration()).round() as u32)
        };
        assert_eq!([Profile::FOOT, Profile::BIKE].map(speed), expected, "{lat}: {way_tags}");
    }
}
