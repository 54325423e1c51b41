//! What OpenStreetMap's tags mean on foot, by bike and by car.

use stopover_geo::Point;
use stopover_import::Importer;
use stopover_roads::{Network, Path, Profile, Streets, Weight};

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
        ("=--", "footway"),
        ("=--", "footway, access=yes"),
        ("==-", "footway, bicycle=yes"),
        ("=--", "steps, motor_vehicle=yes"),
        ("==-", "path"),
        ("==-", "track"),
        ("-=-", "cycleway"),
        ("==-", "cycleway, foot=designated"),
        ("=-=", "pedestrian, motor_vehicle=destination"),
        ("---", "service, access=private"),
        ("=--", "service, access=no, foot=yes"),
        ("=--", "service, vehicle=no"),
        ("=-=", "service, vehicle=no, motor_vehicle=no, motorcar=yes"),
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
        (">--", "footway, oneway:foot=yes"),
    ];
    for (expected, tags) in cases {
        assert_eq!(openings(&format!("highway={tags}"), ""), expected, "{tags}");
    }
}

#[test]
fn barriers() {
    let cases = [
        ("===", "barrier=gate"),
        ("---", "barrier=gate, access=private"),
        ("---", "barrier=gate, locked=yes"),
        ("==-", "barrier=lift_gate, motor_vehicle=private"),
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
        ("highway=primary", [5, 15, 65]),
        ("highway=primary, maxspeed=40", [5, 15, 40]),
        ("highway=primary, maxspeed=30 mph", [5, 15, 48]),
        ("highway=primary, maxspeed=DE:zone30", [5, 15, 30]),
        ("highway=primary, maxspeed=FI:urban", [5, 15, 50]),
        ("highway=primary, maxspeed=0;signals", [5, 15, 65]),
        ("highway=primary, maxspeed=walk", [5, 7, 7]),
        ("highway=primary, surface=gravel, bicycle=dismount", [5, 5, 30]),
        ("route=ferry", [10, 10, 10]),
        ("route=ferry, foot=yes, duration=00:03", [20, 20, 0]),
        ("route=ferry, foot=yes, bicycle=no, motorcar=yes, duration=PT1M30S", [40, 0, 40]),
    ];
    for (tags, expected) in cases {
        assert_eq!(speeds(tags, ""), expected.map(|speed| [speed; 2]), "{tags}");
    }
    assert_eq!(speeds("highway=primary, maxspeed=80, maxspeed:backward=60", "")[2], [80, 60]);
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
