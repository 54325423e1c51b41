//! Places by name or address, suggestions and labels.

mod fixture;

use stopover_search::Located;

const TOWN: &str = "
    station 0 railway=station|name=Kamppi|name:sv=Kampen
    hall 150 building=yes|name=Kamppi
    stop 900 highway=bus_stop|name=Kamppi
    north 3000 shop=supermarket|name=Alepa|addr:street=Hill Road|addr:housenumber=7b
    south -3000 shop=supermarket|name=Alepa
    house 500 building=yes|addr:street=Main Street|addr:housenumber=12|addr:city=Espoo
    tenant 510 amenity=cafe|name=Café Ekberg|addr:street=Main Street|addr:housenumber=12
    annex 520 building=yes|addr:street=Main Street|addr:housenumber=12 a|addr:city=Espoo|height=9
    quay 700 building=yes|addr:street=Hafenstraße|addr:housenumber=53
    drive 9000 highway=service|name=Main Street|access=private
    street 0 highway=residential|name=Main Street|lit=yes
    street2 1000 highway=residential|name=Main Street
    street3 2000 highway=residential|name=Main Street
    row 0 kind=Depot|name=Smith, Jones|address=3 Dock Lane, Hull
    odd 0 amenity=time_machine";

#[test]
fn names_and_addresses_are_located() {
    let index = fixture::index(TOWN);
    let id = |place| index.places().get(place).id();
    for (texts, expected) in [
        ("kamppi/Kampen/Kamppi station/Kampi/Kamppi, Finland", "station"),
        ("Main Street 12/12 main street/Main Street 12, Espoo", "house"),
        ("12 Main St./Main St 12, Espoo", "house"),
        ("Main Street 12a/Main Street 12 a, Espoo", "annex"),
        ("Hafenstr. 53", "quay"),
        ("Ekberg/cafe ekberg", "tenant"),
        ("Main Street", "drive or street"),
        ("Hill Road 7 B/7b Hill Road/Hill Road 7/Alepa, Hill Road", "north"),
        ("Dock Lane 3/Smith, Jones", "row"),
        ("Alepa", "north or south"),
        ("Main Street 99/Atlantis/supermarket/ ", ""),
    ] {
        for text in texts.split('/') {
            let mut ids = match index.locate(text) {
                Located::Place(place) => vec![id(place)],
                Located::Ambiguous(places) => places.into_iter().map(id).collect(),
                _ => Vec::new(),
            };
            ids.sort_unstable();
            assert_eq!(ids.join(" or "), expected, "{text}");
        }
    }
}

#[test]
fn suggestions_are_kinds_and_then_names() {
    let index = fixture::index(TOWN);
    let suggest = |prefix, limit| {
        let shown = |found: stopover_search::Suggestion| format!("{} {}", found.text, found.count);
        index.suggest(prefix, limit).into_iter().map(shown).collect::<Vec<_>>()
    };
    assert_eq!(suggest("", 1), ["supermarket 2"]);
    assert_eq!(suggest("Caf", 5), ["cafe 1", "Café Ekberg 1"]);
    assert_eq!(suggest("kahvi", 5), ["cafe 1"]);
    assert_eq!(suggest("ekb", 5), ["Café Ekberg 1"]);
    assert_eq!(suggest("smith j", 5), ["\"Smith, Jones\" 1"]);
    assert!(suggest("pharm", 5).is_empty());
}

#[test]
fn places_have_labels_and_are_counted() {
    let index = fixture::index(TOWN);
    for (id, label) in [
        ("station", "train station"),
        ("hall", "building"),
        ("stop", "bus stop"),
        ("street", "street"),
        ("row", "Depot"),
        ("odd", "time machine"),
    ] {
        let place = index.places().iter().find(|place| place.id() == id).unwrap();
        assert_eq!(index.kind(place.place_id()).as_deref(), Some(label));
    }
    assert_eq!(index.kinds()[..3], [("supermarket", 2), ("bus stop", 1), ("cafe", 1)]);
    assert_eq!(index.attributes()[0], ("name", 11));
}
