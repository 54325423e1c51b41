//! Overture, Foursquare, All The Places and councils' tables.

use crate::listing::{assert_mentions, import, listing};

/// The values of these keys for each row of a table, which gets its locations here. A table reads
/// the same with any separator and with its headings in capitals.
#[track_caller]
fn read(header: &str, rows: &[&str], keys: &[&str]) -> (Vec<String>, String) {
    let [first, others @ ..] = ["|", "\t", ","].map(|sign| {
        let header = if sign == "\t" { header.to_uppercase() } else { header.to_owned() };
        let quoted = |line: &str| {
            let cells = line.split('|').map(|cell| format!("\"{}\"", cell.replace('"', "\"\"")));
            cells.collect::<Vec<_>>().join(sign) + "\n"
        };
        let rows = rows.iter().zip(1..).map(|(row, at)| quoted(&format!("{at}|9|{row}")));
        let imported = import("a", quoted(&format!("lat|lon|{header}")) + &String::from_iter(rows));
        let mut places: Vec<_> = imported.places.iter().collect();
        places.sort_by(|a, b| a.point().y().total_cmp(&b.point().y()));
        let values = places.iter().map(|place| {
            keys.iter().filter_map(|key| place.attribute(key)).collect::<Vec<_>>().join(" ")
        });
        (values.collect::<Vec<_>>(), imported.report.to_string())
    });
    others.iter().for_each(|other| assert_eq!(other.0, first.0));
    first
}

#[test]
fn closed_places_are_marked_and_counted() {
    for (header, rows) in [
        ("name|date_closed", ["A|", "B|2021-03-04", "C|2019-01-01"]),
        ("amenity|end_date", ["bar|2999-01-01", "bar|2020-01-01", "bar|yes"]),
        ("amenity|end_date", ["bar|1.1.2999", "bar|25 Nov 2020", "bar|2021"]),
        ("name|Status", ["A|Open", "B|Permanently closed", "C|permanently_closed"]),
        (
            "categories.primary|operating_status|confidence",
            ["bar|open|0.2", "bar|permanently_closed|0.9", "bar|open|0"],
        ),
    ] {
        let (closed, report) = read(header, &rows, &["disused"]);
        assert_eq!(closed, ["", "yes", "yes"], "{header}");
        assert_mentions(&report, &["2 places are marked as closed"]);
    }
    assert_eq!(read("permit|end_date|confidence", &["7|2020-01-01|0"], &["disused"]).0, [""]);
}

#[test]
fn categories_become_tags() {
    let keys = ["amenity", "shop", "cuisine"];
    let rows =
        ["coffee_shop|cafe", "thai_restaurant|restaurant", "pastel_shop|fast_food_restaurant"];
    let (kinds, _) = read("taxonomy.primary|basic_category", &rows, &keys);
    assert!(kinds[0].starts_with("cafe"), "{kinds:?}");
    assert_eq!(kinds[1..], ["restaurant thai", "fast_food"]);
    let rows = ["['Retail > Pharmacy']", r#"["Dining and Drinking > Restaurant > Pizzeria"]"#];
    assert_eq!(read("fsq_category_labels", &rows, &keys).0, ["pharmacy", "restaurant pizza"]);
}

#[test]
fn names_are_found_under_what_the_rows_are() {
    let (names, report) = read("Owner Name|Library Name", &["Ann|Mill Branch"], &["name"]);
    assert_eq!(names, ["Mill Branch"]);
    assert_mentions(&report, &["the names were taken from \"library name\""]);
    assert_eq!(read("Owner Name|Street Name", &["Ann|Mill Road"], &["name"]).0, [""]);
}

#[test]
fn addresses_are_found_under_their_usual_headings() {
    let keys = ["street", "housenumber", "postcode", "city"];
    for header in ["Street Name|House No|Zip Code|Locality", "Straße|Hausnummer|PLZ|Ort"] {
        assert_eq!(
            read(header, &["Mill Road|7.0|01234|Overton"], &keys).0,
            ["Mill Road 7 01234 Overton"]
        );
    }
}

#[test]
fn locations_of_socrata_and_in_other_scripts_are_read() {
    let table = "name,Location 1\nA,\"12 Mill Rd\nOverton, NY 10001\n(40.5, -73.5)\"\n";
    assert_eq!(
        listing(&import("a", table)),
        ["row/1 -73.5 40.5 address=12 Mill Rd, Overton, NY 10001 name=A"]
    );
    for header in ["위도,경도", "Γεωγραφικό πλάτος,Γεωγραφικό μήκος", "קו רוחב,קו אורך"]
    {
        assert_eq!(listing(&import("a", format!("{header}\n37.5,127\n"))), ["row/1 127 37.5"]);
    }
}
