//! GeoJSON, whole and line by line.

mod listing;

use listing::{assert_mentions, import, listing, refusal};
use stopover_geo::Space;
use stopover_import::{Coordinates, Importer};

fn feature(kind: &str, coordinates: &str, rest: &str) -> String {
    let geometry = format!(r#"{{"type":"{kind}","coordinates":{coordinates}}}"#);
    format!(r#"{{"type":"Feature","geometry":{geometry}{rest}}}"#)
}

fn collection(before: &str, features: &[String], after: &str) -> String {
    let features = features.join(",\n");
    format!("{{\"type\":\"FeatureCollection\",{before}\"features\":[\n{features}\n]{after}}}")
}

#[test]
fn every_form_gives_the_same_places() {
    let properties = r#","properties":{"id":"007","Name":"Kiosk","stars":4,"gone":null,
        "addr":{"street":"Main"},"cuisine":["pizza","kebab"],"tags":{"shop":"kiosk"}}"#;
    let features = [
        feature("Point", "[24.9,60.1,12]", &properties.replace('\n', "")),
        feature("LineString", "[[0,0],[2,0]]", r#","id":5"#),
    ];
    let whole = collection("", &features, "");
    let crs = r#""crs":{"type":"name","properties":{"name":"urn:ogc:def:crs:OGC:1.3:CRS84"}},"#;
    let forms = [
        format!("\u{feff}{whole}").into_bytes(),
        format!("\u{feff}{whole}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        collection(crs, &features, "").into(),
        features.join("\r\n\r\n").into(),
        format!("\x1e{}\n", features.join("\n\x1e")).into(),
        format!("[{}]", features.join(",")).into(),
        whole.into(),
    ];
    let kiosk = "007 24.9 60.1 addr:street=Main cuisine=pizza;kebab name=Kiosk shop=kiosk stars=4";
    for (number, form) in forms.iter().enumerate() {
        assert_eq!(listing(&import("no-extension", form)), [kiosk, "5 1 0"], "form {number}");
    }
}

#[test]
fn any_geometry_stands_at_its_centre_of_mass() {
    let holed = "[[[0,0],[4,0],[4,4],[0,4],[0,0]],[[0,0],[2,0],[2,4],[0,4],[0,0]]]";
    let mixed = format!(
        r#"{{"type":"GeometryCollection","geometries":[{{"type":"Point","coordinates":[9,9]}},
        {{"type":"Polygon","coordinates":{holed}}}]}}"#
    );
    for (text, centre) in [
        (feature("MultiPoint", "[[0,0],[2,4]]", ""), "1 2"),
        (feature("MultiLineString", "[[[0,0],[2,0]],[[0,2],[2,2]]]", ""), "1 1"),
        (feature("Polygon", holed, ""), "3 2"),
        (feature("MultiPolygon", &format!("[{holed}]"), ""), "3 2"),
        (mixed, "3 2"),
    ] {
        assert_eq!(listing(&import("a.json", &text)), [format!("row/1 {centre}")], "{text}");
    }
}

#[test]
fn unusable_features_are_reported_by_line() {
    let features = [
        r#"{"type":"Feature","geometry":null}"#.to_owned(),
        feature("Point", "[1,2]", ""),
        feature("Point", "[1]", ""),
        feature("Point", "[1,195]", ""),
    ];
    for text in [collection("", &features, ""), format!("\n{}", features.join("\n"))] {
        assert_eq!(
            import("a.json", text).report.to_string(),
            "a.json: 1 place\n  skipped 1: no location (line 2)\n  \
             skipped 1: geometry is not valid GeoJSON (line 4)\n  \
             skipped 1: location out of range (line 5)"
        );
    }
}

#[test]
fn a_projected_crs_is_not_read_as_degrees() {
    let crs = r#""crs":{"type":"name","properties":{"name":"urn:ogc:def:crs:EPSG::3067"}}"#;
    let (far, near) = ([feature("Point", "[385000,6672000]", "")], [feature("Point", "[3,6]", "")]);
    let planar = import("a.json", collection(&format!("{crs},"), &far, ""));
    assert_eq!(planar.places.space(), Space::Plane);
    assert_mentions(&planar.report.to_string(), &["3067", "planar"]);
    for text in [
        collection(&format!("{crs},"), &near, ""),
        collection("", &near, &format!(",{crs}")),
        collection("", &far, ""),
    ] {
        assert_mentions(&refusal("a.json", &text), &["--coordinates"]);
        let told = Importer::new().coordinates(Coordinates::Planar);
        let told = told.read_bytes("a.json", text.as_bytes()).unwrap().finish().unwrap();
        assert_eq!((told.places.space(), told.places.len()), (Space::Plane, 1));
    }
}

#[test]
fn broken_and_oversized_files_are_refused() {
    let with = |value: String| {
        refusal("a.json", feature("Point", "[1,2]", &format!(r#","properties":{{"a":{value}}}"#)))
    };
    assert_mentions(&with("[".repeat(70) + &"]".repeat(70)), &["limit of 64"]);
    assert_mentions(&with("[".repeat(100_000)), &["limit of 64"]);
    assert_mentions(&with(format!("\"{}\"", "a".repeat(17 << 20))), &["16 MiB"]);
    assert_mentions(&refusal("a.json", "{\"features\":[\n{\"type\":"), &["a.json", "line 2"]);
}

#[test]
fn lines_become_streets() {
    let features = [feature("LineString", "[[0,0],[0.01,0]]", ""), feature("Point", "[1,2]", "")];
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("streets.geojson");
    std::fs::write(&path, collection("", &features, "")).unwrap();
    let imported = Importer::new().read_streets(&path).unwrap().finish().unwrap();
    assert!(imported.streets.is_some() && imported.places.is_empty());
    assert_mentions(&imported.report.to_string(), &["1 street", "skipped 1: not a line (line 3)"]);

    let path = folder.path().join("streets.csv");
    std::fs::write(&path, "lat,lon\n1,2\n").unwrap();
    let error = Importer::new().read_streets(&path).unwrap_err().to_string();
    assert_mentions(&error, &["--streets takes GeoJSON"]);
}
