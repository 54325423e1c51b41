//! The ways in which tables write a location, rightly or wrongly.

use stopover_geo::Space;
use stopover_import::{Coordinates, Importer};

use crate::listing::{assert_mentions, import, listing, refusal};

fn located(heading: &str, cells: &str) -> Vec<String> {
    listing(&import("a.tsv", format!("name\t{heading}\nA\t{cells}\n")))
}

#[test]
fn ordinary_forms_give_the_same_point() {
    for (heading, cells) in [
        ("Coordinates (lon, lat)", "24.94,60.17"),
        ("Position [Longitude/Latitude]", "24.94, 60.17"),
        ("Location (x, y)", "24.94 60.17"),
        ("Koordinaten (Länge, Breite)", "24.94, 60.17"),
        ("Position (east, north)", "24.94, 60.17"),
        ("lng_lat", "[24.94, 60.17]"),
        ("lat, long", "[60.17, 24.94]"),
        ("Geolocation (lat, lng)", "60,17; 24,94"),
        ("coord", "(60.17, 24.94)"),
        ("Geo Point", "60.17, 24.94, 12.5"),
        ("geo_point_2d", "60,17 24,94"),
        ("GPS", "geo:60.17,24.94;u=10"),
        ("GPS", "60°10'12\"N 24°56'24\"E"),
        ("GPS", "N60 10.2 E24 56.4"),
        ("Coordinates", "24.94 E, 60.17 N"),
        ("Coordinates (lon, lat)", "60.17 N, 24.94 E"),
        ("Location (lat)\tLocation (lon)", "60.17\t24.94"),
        ("X (latitude)\tY (longitude)", "60.17\t24.94"),
        ("plate_lat\tplate_lon", "60.17\t24.94"),
        ("lat\tlon", "60 10 12 N\t24 56 24 E"),
        ("lat\tlon", "60:10:12N\t24-56-24E"),
        ("lat\tlon", "N 60° 10.2′\t+24.94°"),
        ("coord", "Point(24.94 60.17)"),
        ("geom", "POINT (24.94 60.17 12)"),
        ("geom", "POINT Z (24.94 60.17 12)"),
        ("geom", "SRID=4326;POINT(24.94 60.17 12 3)"),
    ] {
        assert_eq!(located(heading, cells), ["row/1 24.94 60.17 name=A"], "{heading}: {cells}");
    }
}

#[test]
fn a_title_that_mentions_locations_is_not_the_header() {
    let table = "Store locations, 2024\nGeo Point,name,kind\n\"60.17, 24.94\",A,cafe\n";
    assert_eq!(listing(&import("a.csv", table)), ["row/1 24.94 60.17 kind=cafe name=A"]);
}

#[test]
fn no_sign_is_lost() {
    for (heading, cells) in [
        ("lat\tlon", "N -0.5\tE -24.94"),
        ("lat\tlon", "-0°30' N\t−24.94 E"),
        ("lat\tlon", "S -0.5\t24 56 24 w"),
        ("lat\tlon", "-0 30\t-24:56:24"),
        ("Latitude (°S)\tLongitude (deg W)", "0.5\t24.94"),
        ("coordinates", "0.5 S 24.94 W"),
    ] {
        assert_eq!(located(heading, cells), ["row/1 -24.94 -0.5 name=A"], "{heading}: {cells}");
    }
}

#[test]
fn what_is_no_single_location_is_skipped() {
    for cell in ["60.17 24.94", "N 60 S", "24 E", "10-12", "60 61"] {
        assert_mentions(&refusal("a.tsv", format!("lat\tlon\n{cell}\t1\n")), &["not a number"]);
    }
    assert_mentions(&refusal("a.tsv", "name\tcoordinates\nA\t[24.94, 60.17]\n"), &["lonlat"]);
}

#[test]
fn a_stray_row_does_not_make_a_plane_of_degrees() {
    let good = "24.94,60.17\n24.95,60.18\n";
    let world = "-122.41,37.77\n151.21,-33.87\n";
    for rows in [
        format!("{good}-999,-999\n"),
        format!("{good}0,0\n24.94,601.7\n"),
        format!("{good}385000,6672000\n"),
        format!("{good}{}", "500,500\n".repeat(5)),
        format!("{world}{}", "9999,9999\n".repeat(5)),
        format!("{}200.5,95.5\n", world.repeat(1000)),
    ] {
        let table = format!("x,y\n{rows}");
        assert_mentions(&refusal("a.csv", &table), &["look like degrees", "--coordinates"]);
        let told = Importer::new().coordinates(Coordinates::Degrees);
        let told = told.read_bytes("a.csv", table.as_bytes()).unwrap().finish().unwrap();
        assert_mentions(&told.report.to_string(), &["out of range"]);
    }
    assert_mentions(
        &refusal("a.json", r#"[{"x":24.9,"y":60.1},{"x":-999,"y":-999}]"#),
        &["line 1"],
    );
}

#[test]
fn a_plane_that_mostly_fits_degrees_stays_a_plane() {
    let mut rng = fastrand::Rng::with_seed(1);
    for side in [100.0, 200.0, 1000.0] {
        let rows = (0..200).map(|_| format!("{},{}\n", rng.f64() * side, rng.f64() * side));
        let table = format!("x,y\n{}", rows.collect::<String>());
        assert_eq!(import("a.csv", table).places.space(), Space::Plane);
    }
}

#[test]
fn an_srid_is_believed() {
    let near = "geom\nSRID=3857;POINT(10 20)\n";
    assert_mentions(&refusal("a.csv", near), &["SRID=3857", "--coordinates"]);
    let far =
        import("a.csv", format!("{near}srid=3857;POINT(1e6 2e6)\nSRID=3067;POINT(1e6 2e6)\n"));
    assert_eq!((far.places.space(), far.places.len()), (Space::Plane, 2));
    assert_mentions(&far.report.to_string(), &["planar", "system than the first (line 4)"]);
    let late =
        import("a.csv", format!("geom\n{}SRID=3857;POINT(1 2)\n", "POINT(1 2)\n".repeat(1500)));
    assert_mentions(&late.report.to_string(), &["1500 places", "another coordinate system"]);
}

#[test]
fn swapped_coordinates_are_called_so() {
    for table in [
        "lat,lon\n-122.41,37.77\n",
        "lat,lon\n-122.41,37.77\n-118.24,34.05\n-74.01,40.71\n",
        "coordinates\n\"-122.41,37.77\"\n",
        "x,y\n37.77,-122.41\n",
        "wkt\nPOINT(37.77 -122.41)\n",
        r#"{"type":"Point","coordinates":[37.77,-122.41]}"#,
    ] {
        assert_mentions(&refusal("a", table), &["swapped"]);
    }
    let one = import("a.csv", "lat,lon\n37.77,-122.41\n-122.42,37.78\n");
    assert_mentions(&one.report.to_string(), &["1 location (line 3) out of range would fit"]);
}

#[test]
fn places_that_would_lie_among_the_streets_if_swapped_get_a_hint() {
    let map = "<osm><node id='1' lat='60.17' lon='24.94'/><node id='2' lat='60.171' lon='24.94'/>\
        <way id='1'><nd ref='1'/><nd ref='2'/><tag k='highway' v='path'/></way></osm>";
    let notes = |rows: &str| {
        let importer = Importer::new().read_bytes("map.osm", map.as_bytes()).unwrap();
        let importer = importer.read_bytes("a.csv", format!("lat,lon\n{rows}").as_bytes()).unwrap();
        importer.finish().unwrap().report.files()[0].notes().concat()
    };
    assert!(notes(&"24.94,60.17\n".repeat(500)).starts_with("its places lie far"));
    assert_mentions(&notes("60.17,24.94\n24.94,60.17\n"), &["some of its places", "swapped"]);
    assert_eq!(notes("60.17,24.94\n48.2,16.4\n"), "");
}

#[test]
fn a_place_at_zero_gets_a_note_unless_it_is_on_a_plane() {
    let report = import("a.csv", "lat,lon\n1,2\n0,0\n0.0,0.0\n0,5\n").report.to_string();
    assert_mentions(&report, &["4 places", "2 locations (the first on line 3) at 0,0"]);
    assert_eq!(import("a.csv", "x,y\n0,0\n500,0\n").report.to_string(), "a.csv: 2 places");
}

#[test]
fn a_header_of_two_rows_names_all_its_columns() {
    let table = "Name,Location,,Type\n,Lat,Lon\nMill,60,24,bakery\n";
    assert_eq!(listing(&import("a.csv", table)), ["row/1 24 60 name=Mill type=bakery"]);
    let titled = "Our shops\n,Lat,Lon\nMill,60,24\n";
    assert_eq!(listing(&import("a.csv", titled)), ["row/1 24 60 column_1=Mill"]);
}
