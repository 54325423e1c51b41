//! Cells far longer than any real one. Work that grew with their square would take minutes here.

use stopover_geo::{PlacesBuilder, Point, Space};
use stopover_search::{Index, Located, Options};

const COUNT: usize = 20_000;

/// `COUNT` different words.
fn words(joint: &str) -> String {
    Vec::from_iter((0..COUNT).map(|number| format!("w{number}"))).join(joint)
}

fn index(places: &[&[(&str, &str)]]) -> Index {
    let mut all = PlacesBuilder::new(Space::Sphere);
    for (id, attributes) in places.iter().enumerate() {
        all.push(&id.to_string(), Point::lat_lon(60.0, 25.0), attributes.iter().copied()).unwrap();
    }
    Index::build(&all.finish()).unwrap()
}

/// The ids of the matches, best first.
fn found<'a>(index: &'a Index, query: &str) -> Vec<&'a str> {
    let mut hits = index.prepare(&query.parse().unwrap(), &Options::new()).unwrap().all();
    hits.sort_by(|a, b| b.score.total_cmp(&a.score));
    hits.iter().map(|hit| index.places().get(hit.place).id()).collect()
}

#[test]
fn the_last_word_of_a_name_still_counts_for_its_kind() {
    let kind = words(" ") + ";bakery";
    let [plain, telling] = [" anna", " bakery"].map(|last| words(" ") + last);
    let places = [plain.as_str(), &telling].map(|name| [("kind", kind.as_str()), ("name", name)]);
    let index = index(&[&places[0], &places[1]]);
    assert_eq!(found(&index, "bakery"), ["1", "0"]);
}

#[test]
fn the_last_item_of_a_tag_still_gives_a_kind() {
    let (amenity, religion) = ("place_of_worship;".repeat(COUNT / 4), words(";") + ";jewish");
    let index = index(&[
        &[("amenity", "place_of_worship"), ("religion", "christian")],
        &[("amenity", &amenity), ("religion", &religion)],
    ]);
    assert_eq!(found(&index, "synagogue"), ["1"]);
}

#[test]
fn a_long_key_may_have_many_items() {
    let index = index(&[&[(&words("_"), &words(";"))]]);
    assert_eq!(found(&index, "w19999"), ["0"]);
}

#[test]
fn a_house_may_have_many_numbers_in_a_long_street() {
    let numbers = Vec::from_iter((1..=COUNT).map(|number| number.to_string())).join(";");
    for street in ["Mill Lane".to_owned(), format!("Mill Lane {}", words(" "))] {
        let index = index(&[&[("addr:street", &street), ("addr:housenumber", &numbers)]]);
        assert!(matches!(index.locate("Mill Lane 19999"), Located::Place(_)));
    }
}

#[test]
fn a_long_kind_is_not_offered_as_a_hint() {
    let index = index(&[&[("kind", &words(" "))], &[("kind", "bakery")]]);
    let matcher = index.prepare(&"pharmacy".parse().unwrap(), &Options::new()).unwrap();
    assert!(matcher.why_empty().unwrap().ends_with("such as bakery"));
}
