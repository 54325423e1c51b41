//! OpenStreetMap files: their forms, their places and their faults.

mod listing;

use std::io::Write;

use listing::{assert_mentions, import, listing, refusal};
use stopover_geo::Point;
use stopover_import::{Imported, Importer};
use stopover_roads::{Network, Profile, Weight};

const SAMPLE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../stopover/data/helsinki.osm.pbf");

const CAFE: &str = r#"<node id="99" lat="9" lon="9"><tag k="amenity" v="cafe"/></node>"#;

fn map(elements: &str) -> Imported {
    import("map.osm", format!("<osm>{elements}</osm>"))
}

/// Nodes 1 and up, at the given longitudes and latitudes.
fn nodes(points: &[(f64, f64)]) -> String {
    let node = |((lon, lat), id)| format!(r#"<node id="{id}" lat="{lat}" lon="{lon}"/>"#);
    points.iter().copied().zip(1..).map(node).collect()
}

fn tags(tags: &str) -> String {
    let pairs = tags.split(' ').filter_map(|tag| tag.split_once('='));
    pairs.map(|(key, value)| format!(r#"<tag k="{key}" v="{value}"/>"#)).collect()
}

fn way(id: u32, nodes: &[u32], its_tags: &str) -> String {
    let nodes: String = nodes.iter().map(|node| format!(r#"<nd ref="{node}"/>"#)).collect();
    format!(r#"<way id="{id}">{nodes}{}</way>"#, tags(its_tags))
}

fn park(id: u32, members: &[(u32, &str)]) -> String {
    let member =
        |(way, role): &(u32, &str)| format!(r#"<member type="way" ref="{way}" role="{role}"/>"#);
    let members: String = members.iter().map(member).collect();
    format!(r#"<relation id="{id}">{members}{}</relation>"#, tags("type=multipolygon leisure=park"))
}

#[test]
fn the_sample_has_its_places_streets_and_credit() {
    let imported = Importer::new().read_path(SAMPLE).unwrap().finish().unwrap();
    let count = |key, value| {
        imported.places.iter().filter(|place| place.attribute(key) == Some(value)).count()
    };
    assert_eq!([count("amenity", "cafe"), count("amenity", "pharmacy")], [89, 6]);
    assert_eq!(count("shop", "department_store"), 2);
    assert_eq!(count("name", "Fabianinkatu"), 2, "a bus stop, and a street of 51 ways");
    assert!(imported.places.keys().all(|key| key != "source" && key != "created_by"));
    assert_eq!(imported.credits, ["© OpenStreetMap contributors, ODbL"]);

    let streets = imported.streets.unwrap();
    for profile in [Profile::FOOT, Profile::BIKE, Profile::CAR] {
        let network = Network::new(&streets, profile);
        let (from, to) =
            network.snap_trip(Point::lat_lon(60.1713, 24.9415), Point::lat_lon(60.1651, 24.9510));
        let length = network.path(&from.unwrap(), &to.unwrap(), Weight::Distance).unwrap().length();
        assert!((870.0..1800.0).contains(&length), "{length} m by {profile}");
    }
}

#[test]
fn places_are_what_one_might_stop_at_or_name() {
    let kept = [
        "amenity=bench",
        "disused:shop=books",
        "emergency=defibrillator",
        "highway=bus_stop",
        "name=Oak",
        "addr:housenumber=4",
        "place=square",
    ];
    let left = [
        "natural=tree",
        "highway=crossing",
        "barrier=gate emergency=yes",
        "shop=no",
        "source=survey",
    ];
    for (its_tags, expected) in kept.map(|t| (t, 2)).into_iter().chain(left.map(|t| (t, 1))) {
        let imported =
            map(&format!(r#"{CAFE}<node id="1" lat="1" lon="1">{}</node>"#, tags(its_tags)));
        assert_eq!(imported.places.len(), expected, "{its_tags}");
    }
}

#[test]
fn areas_are_at_their_centre_of_mass_and_broken_ones_are_counted() {
    let square = [(0.0, 0.0), (1.0, 0.0), (4.0, 0.0), (4.0, 4.0), (0.0, 4.0)];
    let hole = [(0.5, 1.0), (2.5, 1.0), (2.5, 3.0), (0.5, 3.0)];
    let elements = [
        park(1, &[(11, "outer"), (13, "inner"), (12, "outer")]),
        park(2, &[(13, ""), (12, ""), (11, "")]),
        park(3, &[(11, "outer")]),
        park(4, &[(10, "outer"), (404, "outer")]),
        park(5, &[(404, "outer")]),
        way(10, &[1, 2, 3, 4, 5, 1], "shop=mall source=survey"),
        way(11, &[1, 3, 4], ""),
        way(12, &[1, 5, 4], ""),
        way(13, &[6, 7, 8, 9, 6], "building=yes"),
        nodes(&[&square[..], &hole].concat()),
    ];
    let imported = map(&elements.concat());
    let expected = [
        "relation/1 2.166667 2 leisure=park",
        "relation/2 2.166667 2 leisure=park",
        "relation/4 2 2 leisure=park",
        "way/10 2 2 shop=mall",
    ];
    assert_eq!(listing(&imported), expected);
    assert_mentions(
        &imported.report.to_string(),
        &["skipped 1: broken multipolygon", "skipped 1: way or relation with too few"],
    );
}

#[test]
fn a_street_is_one_place_in_each_town() {
    let high_street = "highway=residential name=High lit=yes";
    let elements = [
        nodes(&[(0.0, 0.0), (0.002, 0.0), (0.004, 0.0), (0.006, 0.0), (1.0, 0.0), (1.002, 0.0)]),
        [(1, [1, 2]), (2, [2, 3]), (3, [3, 4]), (4, [5, 6])]
            .map(|(id, ends)| way(id, &ends, high_street))
            .concat(),
    ];
    let expected = [
        "way/2 0.003 0 highway=residential name=High",
        "way/4 1.001 0 highway=residential name=High",
    ];
    assert_eq!(listing(&map(&elements.concat())), expected);
}

#[test]
fn a_way_is_cut_where_a_node_is_absent() {
    let points = [(0.0, 0.0), (0.001, 0.0), (0.002, 0.0), (0.003, 0.0)];
    let imported = map(&(nodes(&points) + &way(1, &[404, 1, 2, 405, 3, 4], "highway=path")));
    let streets = imported.streets.unwrap();
    let network = Network::new(&streets, Profile::FOOT);
    let [first, last] = [0.0, 0.003].map(|lon| network.snap(Point::lat_lon(0.0, lon)).unwrap());
    assert_eq!(streets.len(), 2);
    assert!(!network.connected(&first, &last));
}

#[test]
fn overpass_centres_geometry_and_repeats_are_read() {
    let corners = r#"<nd lat="0" lon="0"/><nd lat="0" lon="2"/><nd lat="2" lon="2"/><nd lat="2" lon="0"/><nd lat="0" lon="0"/>"#;
    let (shop, area) = (tags("shop=toys"), tags("type=multipolygon leisure=park"));
    let imported = map(&format!(
        r#"<note>Data</note><meta osm_base="now"/>{CAFE}{CAFE}<node id="99" lat="9" lon="9"/>
        <way id="1"><center lat="5" lon="6"/><nd ref="7"/><nd ref="8"/>{shop}</way>
        <way id="2"><bounds minlat="0" minlon="0" maxlat="8" maxlon="8"/>{corners}{shop}</way>
        <way id="3"><nd ref="1" lat="3" lon="3"/><nd ref="2" lat="3" lon="3.1"/><nd/>{}</way>
        <relation id="1"><center lat="7" lon="8"/><member type="way" ref="5" role="outer"/>{area}</relation>
        <relation id="2"><member type="way" ref="6" role="outer">{corners}</member>{area}</relation>"#,
        tags("highway=path")
    ));
    let expected = [
        "node/99 9 9 amenity=cafe",
        "relation/1 8 7 leisure=park",
        "relation/2 1 1 leisure=park",
        "way/1 6 5 shop=toys",
        "way/2 1 1 shop=toys",
    ];
    assert_eq!(listing(&imported), expected);
    assert_eq!(imported.streets.unwrap().len(), 1);
}

#[test]
fn josm_edits_are_honoured_in_any_encoding_and_compression() {
    let body = "<osm upload='false'>\r\n<node id='-1' action='modify' lat='1' lon='2'>\
        <tag k='name' v='Café &amp; B&#228;r'/></node>\r\n\
        <node id='2' action='delete' lat='1' lon='2'><tag k='name' v='Gone'/></node>\r\n\
        <node id='3' lat='91' lon='2'><tag k='name' v='Lost'/></node></osm>";
    let latin = format!("<?xml version='1.0' encoding='ISO-8859-1'?>{body}")
        .chars()
        .map(|c| c as u8)
        .collect();
    let wide = format!("\u{feff}{body}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    let mut bzip = bzip2::write::BzEncoder::new(Vec::new(), bzip2::Compression::fast());
    gzip.write_all(body.as_bytes()).unwrap();
    bzip.write_all(body.as_bytes()).unwrap();
    let marked = format!("\u{feff}{body}").into_bytes();
    for bytes in [marked, latin, wide, gzip.finish().unwrap(), bzip.finish().unwrap()] {
        let imported = import("edit.osm", bytes);
        assert_eq!(listing(&imported), ["node/-1 2 1 name=Café & Bär"]);
        assert_mentions(&imported.report.to_string(), &["node without a valid location (line 4)"]);
    }
}

#[test]
fn bad_xml_is_refused_with_its_line_and_cause() {
    let cases = [
        (format!("<osm>\n{CAFE}\n"), "line 3: the file is cut short"),
        (format!("<osm>\n{CAFE}\n<node id=\"1"), "line 3: the file is cut short"),
        ("<osm>\n\n<node id='x'/></osm>".into(), "line 3: the id \"x\""),
        ("<osm><way id='1'></node></osm>".into(), "malformed"),
        ("<svg></svg>".into(), "<svg>"),
        ("<osmChange></osmChange>".into(), "change file"),
        (format!("<osm>{CAFE}<remark>runtime error: Query timed out</remark></osm>"), "timed out"),
        (format!("<osm>{}", "<a>".repeat(100)), "nested"),
        (format!("<osm><node id='{}'/></osm>", "1".repeat(17 << 20)), "16 MiB"),
    ];
    for (text, cause) in cases {
        assert_mentions(&refusal("bad.osm", text), &["bad.osm", cause]);
    }
}

/// A protocol buffer field that holds bytes.
fn field(number: u8, bytes: &[u8]) -> Vec<u8> {
    let mut field = vec![number << 3 | 2];
    prost::encode_length_delimiter(bytes.len(), &mut field).unwrap();
    [&field, bytes].concat()
}

fn frame(kind: &str, blob: &[u8]) -> Vec<u8> {
    let mut header = [field(1, kind.as_bytes()), vec![3 << 3]].concat();
    prost::encode_length_delimiter(blob.len(), &mut header).unwrap();
    [&(header.len() as u32).to_be_bytes(), &header[..], blob].concat()
}

#[test]
fn bad_pbf_is_refused_with_its_cause() {
    let sample = std::fs::read(SAMPLE).unwrap();
    let mut flipped = sample.clone();
    flipped[5000] ^= 1;
    let header = |feature: &str| frame("OSMHeader", &field(1, &field(4, feature.as_bytes())));
    let data = |blob: &[u8]| [header("DenseNodes"), frame("OSMData", blob)].concat();
    let mut bomb = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::fast());
    bomb.write_all(&vec![0; 33 << 20]).unwrap();
    let unknown_string = field(2, &field(3, &[field(2, &[7]), field(3, &[7])].concat()));
    let cases = [
        (sample[..sample.len() - 1].to_vec(), "cut short"),
        ([header("DenseNodes"), vec![0, 0]].concat(), "cut short"),
        (flipped, "damaged"),
        (data(&field(1, &unknown_string)), "damaged"),
        (b"not a map at all".to_vec(), "not an OpenStreetMap PBF"),
        (header("HistoricalInformation"), "history"),
        (data(&field(7, b"zstd")), "zlib"),
        (data(&field(3, &bomb.finish().unwrap())), "32 MiB"),
    ];
    for (bytes, cause) in cases {
        assert_mentions(&refusal("bad.pbf", bytes), &["bad.pbf", cause]);
    }
}

fn merged(files: &[String]) -> Imported {
    let read = |importer: Importer, elements: &String| {
        importer.read_bytes("map.osm", format!("<osm>{elements}</osm>").as_bytes())
    };
    files.iter().try_fold(Importer::new(), read).unwrap().finish().unwrap()
}

#[test]
fn an_extract_given_twice_is_read_once() {
    let once = Importer::new().read_path(SAMPLE).unwrap().finish().unwrap();
    let twice = Importer::new().read_path(SAMPLE).unwrap().read_path(SAMPLE).unwrap();
    let twice = twice.finish().unwrap();
    assert_eq!(listing(&twice), listing(&once));
    assert_eq!(twice.report.files()[0].skipped(), once.report.files()[0].skipped());
    assert!(twice.streets.unwrap().lines().eq(once.streets.unwrap().lines()));
}

#[test]
fn overlapping_extracts_make_the_whole_map_however_they_were_clipped() {
    let node = |id: &u32| format!(r#"<node id="{id}" lat="0" lon="0.00{id}"/>"#);
    let extract = |present: &[u32], listed: &[u32]| {
        let nodes: String = present.iter().map(node).collect();
        format!("{CAFE}{nodes}{}", way(1, listed, "highway=path name=High"))
    };
    let all = [1, 2, 3, 4, 5];
    let whole = map(&extract(&all, &all));
    let lines = |imported: &Imported| {
        format!("{:?}", Vec::from_iter(imported.streets.as_ref().unwrap().lines()))
    };
    for (a, b) in [(0..3, 2..5), (0..4, 1..5), (1..3, 0..5), (0..2, 0..5), (3..5, 0..5)] {
        let (a, b) = (&all[a], &all[b]);
        for mut files in [[extract(a, &all), extract(b, &all)], [extract(a, a), extract(b, b)]] {
            for _ in 0..2 {
                let imported = merged(&files);
                assert_eq!(listing(&imported), listing(&whole), "{files:?}");
                assert_eq!(lines(&imported), lines(&whole), "{files:?}");
                files.reverse();
            }
        }
    }
}

#[test]
fn what_the_first_file_deleted_untagged_or_shortened_does_not_come_back() {
    let points = nodes(&[(0.0, 0.0), (0.001, 0.0), (0.001, 0.001), (0.0, 0.001), (0.002, 0.0)]);
    let node = |id: u32, its_tags| {
        format!(r#"<node id="{id}" lat="0.002" lon="0.00{id}">{}</node>"#, tags(its_tags))
    };
    let old = [
        node(6, "shop=bakery") + &node(7, "shop=kiosk") + &node(8, "amenity=bank"),
        way(1, &[1, 2, 5], "highway=path")
            + &way(2, &[2, 3], "highway=path")
            + &way(3, &[3, 4], "highway=path"),
        way(4, &[1, 2, 3, 4, 1], "shop=mall")
            + &park(1, &[(4, "outer")])
            + &park(2, &[(4, "outer")]),
    ];
    let new = [
        node(6, "")
            + r#"<node id="7" action="delete" lat="0.002" lon="0.007"/><node id="8" visible="false"/>"#,
        way(1, &[1, 2], "highway=path")
            + &way(2, &[2, 3], "note=gone")
            + r#"<way id="3" action="delete"/>"#,
        way(4, &[1, 2, 3, 4, 1], "") + r#"<relation id="1"/><relation id="2" action="delete"/>"#,
    ];
    let [new, old] = [new, old].map(|parts| format!("{CAFE}{points}{}", parts.concat()));
    let seen = |imported: Imported| {
        (listing(&imported), format!("{:?}", Vec::from_iter(imported.streets.unwrap().lines())))
    };
    assert_eq!(seen(merged(&[new.clone(), old.clone()])), seen(map(&new)));
    assert_eq!(seen(merged(&[old.clone(), new])), seen(map(&old)));
}

#[test]
fn a_node_that_only_a_way_has_located_gets_its_tags_from_a_later_file() {
    let path = r#"<way id="1"><nd ref="98" lat="9" lon="9.001"/><nd ref="99" lat="9" lon="9"/><tag k="highway" v="path"/></way>"#;
    assert_eq!(listing(&merged(&[path.to_owned(), CAFE.to_owned()])), listing(&map(CAFE)));
}

#[test]
fn files_with_ids_of_their_own_keep_all_their_places() {
    let cafe = |id: i32, lat: f64| {
        format!(r#"<node id="{id}" lat="{lat}" lon="0">{}</node>"#, tags("amenity=cafe"))
    };
    let count = |id, lat| merged(&[cafe(id, 0.0), cafe(id, lat)]).places.len();
    assert_eq!(count(-1, 0.0001), 2, "drawn in an editor");
    assert_eq!(count(1, 1.0), 2, "renumbered");
    assert_eq!(count(1, 0.0001), 1, "moved between two dates");
}

#[test]
fn a_compressed_file_that_is_cut_short_says_so() {
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    gzip.write_all(format!("<osm>{CAFE}</osm>").as_bytes()).unwrap();
    assert_mentions(
        &refusal("a.osm.gz", &gzip.finish().unwrap()[..40]),
        &["a.osm.gz", "cut short"],
    );
}
