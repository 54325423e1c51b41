//! Tables as spreadsheets save them.

mod listing;

use std::io::Write;
use std::time::{Duration, Instant};

use listing::{assert_mentions, import, listing, refusal};
use stopover_geo::Space;
use stopover_import::{Coordinates, DecimalMark, Importer};

const CLEAN: &str = "id,name,lat,lon,rating\n007,Café Väinö,60.17,24.94,4.5\n8,Bar,-33.9,18.4,\n";
const PLACES: [&str; 2] = ["007 24.94 60.17 name=Café Väinö rating=4.5", "8 18.4 -33.9 name=Bar"];

fn forms() -> Vec<(&'static str, Vec<u8>)> {
    let header = |names: &str| CLEAN.replace("id,name,lat,lon,rating", names).into_bytes();
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let marked = format!("\u{feff}{CLEAN}");
    let european = CLEAN.replace(',', ";").replace('.', ",");
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), Default::default());
    let mut bzip2 = bzip2::write::BzEncoder::new(Vec::new(), Default::default());
    gzip.write_all(CLEAN.as_bytes()).unwrap();
    bzip2.write_all(CLEAN.as_bytes()).unwrap();
    let wkt = "id,name,WKT,rating\n007,Café Väinö,POINT (24.94 60.17),4.5\n\
               8,Bar,\"SRID=4326;LINESTRING(18.3 -33.9, 18.5 -33.9)\",\n";
    vec![
        ("clean", CLEAN.into()),
        ("byte-order mark", marked.clone().into()),
        ("UTF-16", utf16(&marked.replace(',', "\t"), u16::to_le_bytes)),
        ("big-endian UTF-16", utf16(&marked, u16::to_be_bytes)),
        ("unmarked UTF-16", utf16(CLEAN, u16::to_le_bytes)),
        ("code page", encoding_rs::WINDOWS_1252.encode(CLEAN).0.into()),
        ("separate accents", CLEAN.replace('é', "e\u{301}").into()),
        ("decimal commas", european.clone().into()),
        ("sep line", format!("sep=;\n{european}").into()),
        ("pipes", CLEAN.replace(',', "|").into()),
        ("CRLF", CLEAN.replace('\n', "\r\n").into()),
        ("CR", CLEAN.replace('\n', "\r").into()),
        ("no last line end", CLEAN.trim_end().into()),
        ("empty rows", CLEAN.replace('\n', "\n,,,,\n\n  \n").into()),
        ("title", format!("Location\nShops; all of them, 2024\n\n{CLEAN}").into()),
        ("padding", CLEAN.replace("Bar", "\"Bar\"").replace(',', ", ").into()),
        ("trailing delimiter", CLEAN.replace('\n', ",\n").into()),
        ("capitals", header("ID,Name,Latitude,LONG,Rating")),
        ("units", header("id,name,Lat (°),lng [deg],rating")),
        ("qualified", header("id,name,stop_lat,stop_lon,rating")),
        ("minutes", CLEAN.replace("-33.9", "33°54'S").replace("18.4", "18.4° E").into()),
        ("WKT", wkt.into()),
        ("gzip", gzip.finish().unwrap()),
        ("bzip2", bzip2.finish().unwrap()),
    ]
}

#[test]
fn every_form_reads_like_the_clean_file() {
    for (form, bytes) in forms() {
        let imported = import(form, bytes);
        assert_eq!(listing(&imported), PLACES, "{form}");
        assert_eq!(imported.places.space(), Space::Sphere, "{form}");
        assert!(imported.report.files()[0].skipped().is_empty(), "{form}");
    }
}

#[test]
fn a_code_page_is_guessed_aloud_or_asked_for() {
    let encode =
        |name| encoding_rs::WINDOWS_1251.encode(&format!("name,lat,lon\n{name},1,2\n")).0.to_vec();
    let long = import("a.csv", encode("Аптека на углу Большой Морской улицы"));
    assert_eq!(listing(&long), ["row/1 2 1 name=Аптека на углу Большой Морской улицы"]);
    assert_mentions(&long.report.to_string(), &["windows-1251", "--encoding"]);

    assert_mentions(&refusal("a.csv", encode("Аптека")), &["line 2", "--encoding"]);
    let told = Importer::new().encoding("cp1251").unwrap().read_bytes("a.csv", &encode("Аптека"));
    assert_eq!(listing(&told.unwrap().finish().unwrap()), ["row/1 2 1 name=Аптека"]);

    let mixed = [CLEAN.as_bytes(), b"9,Caf\xe9,1,2,\n"].concat();
    assert_mentions(&refusal("a.csv", mixed), &["line 4", "--encoding"]);
}

#[test]
fn x_and_y_that_fit_degrees_need_a_flag() {
    let table = b"X,Y\n24.9,60.1\n";
    assert_mentions(&refusal("a.csv", table), &["a.csv", "--coordinates"]);
    for (choice, space) in
        [(Coordinates::Degrees, Space::Sphere), (Coordinates::Planar, Space::Plane)]
    {
        let told = Importer::new()
            .coordinates(choice)
            .read_bytes("a.csv", table)
            .unwrap()
            .finish()
            .unwrap();
        assert_eq!((told.places.space(), listing(&told)), (space, vec!["row/1 24.9 60.1".into()]));
    }
    let late = format!("x,y\n{}500,1\n", "1,1\n".repeat(2000));
    assert_eq!(import("a.csv", late).places.space(), Space::Plane);
    assert_eq!(import("a.csv", "wkt\nPOINT(500 1)\n").places.space(), Space::Plane);
}

#[test]
fn thousands_are_told_from_decimals() {
    for table in ["x,y\n\"1,234.5\",\"2,000\"", "x;y\n1.234,5;2.000", "x;y\n1\u{a0}234,5;2 000"] {
        assert_eq!(listing(&import("a.csv", table)), ["row/1 1234.5 2000"], "{table}");
    }
    let table = b"x;y\n1,234;200,500\n";
    assert_mentions(&refusal("a.csv", table), &["1,234", "--decimal-mark"]);
    let told = Importer::new().decimal_mark(DecimalMark::Comma).read_bytes("a.csv", table);
    assert_eq!(listing(&told.unwrap().finish().unwrap()), ["row/1 1.234 200.5"]);
    let list = import("a.csv", "lat,lon,floors\n1.5,2.5,\"1,2\"\n");
    assert_eq!(listing(&list), ["row/1 2.5 1.5 floors=1,2"]);
}

#[test]
fn unusable_rows_are_reported_by_line() {
    let table =
        "name,lat,lon\n\"two\nlines\",1,2\n\nnone,,\nword,n/a,2\nfar,191,2\nnan,NaN,2\na,1,2,3\n";
    for end in ["\n", "\r\n", "\r"] {
        assert_eq!(
            import("a.csv", table.replace('\n', end)).report.to_string(),
            "a.csv: 1 place\n  skipped 1: no location (line 5)\n  \
             skipped 2: location is not a number (lines 6, 8)\n  \
             skipped 1: location out of range (line 7)\n  \
             skipped 1: more cells than the header has (line 9)"
        );
    }
}

#[test]
fn a_row_of_totals_is_no_place() {
    let imported = import("a.csv", "id,x,y\n1,300,400\nTotal,300,400\n");
    assert_eq!(listing(&imported), ["1 300 400"]);
    assert_mentions(&imported.report.to_string(), &["totals (line 3)"]);
}

#[test]
fn broken_and_oversized_files_are_refused() {
    let rows = |rows: &str| refusal("a.csv", format!("lat,lon,name\n{rows}"));
    assert_mentions(&rows("1,2,\"open\n3,4,b\n"), &["line 2", "never closed"]);
    assert_mentions(&rows("1,2,\"open\n3,4,\"b\"\n5,6,c\n"), &["line 2", "never closed"]);
    assert_mentions(&rows(&"a".repeat(17 << 20)), &["line 2", "16 MiB"]);
    assert_mentions(&rows(&",".repeat(20_000)), &["line 2", "16384"]);
    assert_mentions(&rows(""), &["no usable place"]);
    let nested = format!("wkt\n{}", "GEOMETRYCOLLECTION(".repeat(10_000));
    assert_mentions(&refusal("a.csv", nested), &["limit of 64", "line 2"]);
    assert_mentions(&refusal("a.csv", ""), &["empty"]);
    assert_mentions(&refusal("a.csv", "lat:lon\n1:2\n"), &["lat and lon", "--delimiter"]);
    let told = Importer::new().delimiter(":").unwrap().read_bytes("a.csv", b"lat:lon\n1:2\n");
    assert_eq!(listing(&told.unwrap().finish().unwrap()), ["row/1 2 1"]);
}

#[test]
fn files_merge_unless_their_coordinates_differ() {
    let first = || Importer::new().read_bytes("a.csv", b"lat,lon\n1,2\n").unwrap();
    let merged = first().read_bytes("b.csv", b"lon,lat,k,k\n3,4,a,b\n").unwrap().finish().unwrap();
    assert_eq!(listing(&merged), ["row/1 2 1", "row/2 3 4 k=a k_4=b"]);
    let error = first().read_bytes("b.csv", b"x,y\n300,400\n").unwrap_err().to_string();
    assert_mentions(&error, &["b.csv has planar", "a.csv is in degrees"]);
}

/// Runs for `STOPOVER_FUZZ_SECONDS` if that is set.
#[test]
fn mutated_tables_never_panic() {
    let seconds = std::env::var("STOPOVER_FUZZ_SECONDS").ok().map(|text| text.parse().unwrap());
    let deadline = seconds.map(|seconds| Instant::now() + Duration::from_secs(seconds));
    let mut forms = forms();
    forms.push(("planar", "x;y;n\n1.234,5;2 000;1'000\n".into()));
    let marks = ["\"", ",", ";", "\r", "\n", "\t", " ", "°", "-", "(", "1e999", "\0", "é", "sep="];
    for seed in (0..).take_while(|&seed| deadline.map_or(seed < 2000, |end| Instant::now() < end)) {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut bytes = forms[rng.usize(..forms.len())].1.clone();
        for _ in 0..rng.usize(1..6) {
            let start = rng.usize(..=bytes.len());
            let end = bytes.len().min(start + rng.usize(..4));
            let mark = marks[rng.usize(..marks.len())].as_bytes().to_vec();
            bytes.splice(start..end, if rng.bool() { mark } else { vec![rng.u8(..)] });
        }
        let read = || Importer::new().read_bytes("a.csv", &bytes).and_then(Importer::finish);
        match std::panic::catch_unwind(read).unwrap_or_else(|_| panic!("seed {seed}")) {
            Ok(done) => assert_eq!(done.report.files()[0].places(), done.places.len() as u64),
            Err(error) => assert!(error.to_string().contains("a.csv"), "seed {seed}: {error}"),
        }
    }
}

#[test]
fn other_headings_give_the_name_the_kind_and_the_address() {
    for (headings, cells, attributes) in [
        ("Store Name,Shop_Type", "A,B", "kind=B name=A shop_type=B store name=A"),
        ("Title,Osoite", "A,B", "address=B name=A osoite=B title=A"),
        ("stop_name,location_type", "A,1", "location_type=1 name=A stop_name=A"),
        ("Owner Name,Payment Type", "A,B", "owner name=A payment type=B"),
        ("Name,Title,Type,Typ", "A,B,C,D", "name=A title=B typ=D type=C"),
    ] {
        let table = import("a.csv", format!("lon,lat,{headings}\n1,2,{cells}\n"));
        assert_eq!(listing(&table), [format!("row/1 1 2 {attributes}")]);

        let members = headings.split(',').zip(cells.split(','));
        let members: Vec<_> = members.map(|(key, value)| format!("{key:?}:{value:?}")).collect();
        let point = r#""geometry":{"type":"Point","coordinates":[1,2]}"#;
        let feature =
            format!(r#"{{"type":"Feature",{point},"properties":{{{}}}}}"#, members.join(","));
        assert_eq!(listing(&import("a.geojson", feature)), listing(&table));
    }
}

#[test]
fn prices_are_read_under_the_decimal_mark_of_their_file() {
    for (table, price) in [
        ("lon,lat,price\n1.5,2,\"$1,200\"", "$1200"),
        ("lon,lat,price\n1.5,2,\"£1,200.50\"", "£1200.50"),
        ("lon;lat;price\n1,5;2;1.200 €", "1200 €"),
        ("lon;lat;price\n1,5;2;1 200,50 €", "1200.50 €"),
        ("Länge;Breite;price\n1,5;2;1,799 €", "1.799 €"),
        ("Coordinates,price\n\"2, 1.5\",$9", "$9"),
        ("Location;price\n2° N, 1.5° E;9,50 €", "9.50 €"),
    ] {
        assert_eq!(listing(&import("a.csv", table)), [format!("row/1 1.5 2 price={price}")]);
    }
}
