//! Places by name or address, suggestions and labels.

mod fixture;

use stopover_geo::Point;
use stopover_search::{Error, Link, Located, Options};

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
fn an_id_that_rows_share_is_a_choice() {
    let index = fixture::index(
        "row/1 0 amenity=cafe|name=North|wikidata=Q1
         row/1 50 amenity=cafe|name=South
         row/2 90 amenity=cafe|name=Twice
         row/2 90 amenity=cafe|name=Twice",
    );
    assert!(matches!(index.locate("row/1"), Located::Ambiguous(places) if places.len() == 2));
    assert!(matches!(index.locate("row/2"), Located::Place(_)));
    let stop = index.prepare(&"row/1".parse().unwrap(), &Options::new().certain(true));
    assert!(matches!(stop, Err(Error::Ambiguous { .. })));
}

#[test]
fn a_name_or_an_address_is_known_however_it_is_written() {
    let index = fixture::index(
        "anne 0 addr:street=West Saint Anne Street|addr:housenumber=4|addr:city=Netherby|addr:postcode=1234
         mill 9000 addr:street=Mill Road|addr:housenumber=10;11|addr:city=Overton|addr:postcode=5678
         fifth 100 address=350 5th Ave, Netherby
         veit 200 amenity=place_of_worship|religion=christian|name=Pfarrkirche St. Veit
         fort 300 historic=castle|name=The Fort Baerenstein
         abbey 400 amenity=monastery|name=Stift Göttweig
         karntner 500 addr:street=Kärntner Straße|addr:housenumber=5
         street 600 highway=residential|name=Aleksanterinkatu|name:sv=Alexandersgatan
         house 610 addr:street=Aleksanterinkatu|addr:housenumber=11
         swedish 620 addr:street=Alexandersgatan|addr:housenumber=13
         hospital 2000 amenity=hospital|name=Mercy
         halt 2900 railway=station|name=Mercy|wikidata=Q1
         sign 20000 traffic_sign=city_limit|name=Krems
         town 21000 place=town|name=Krems an der Donau
         node/1 5000 railway=station|name=Central|operator=Rail
         way/2 5600 public_transport=station|name=Central",
    );
    for (texts, expected, words) in [
        (
            "4 W St Anne St|West St. Anne Street 4, 1234 Netherby|Netherby, 4 W Saint Anne St",
            "anne",
            "",
        ),
        ("350 Fifth Avenue|5th Avenue 350 Netherby", "fifth", ""),
        ("Mill Road 11|10 Mill Rd, 5678", "mill", ""),
        (
            "Mill Road 10, Overton, Austria|Mill Road 10, Austria",
            "mill",
            "cannot confirm \"Austria\"",
        ),
        ("Mill Road 10, Netherby|Mill Road 10 Netherby", "", "not in Netherby, only in Overton"),
        ("Mill Road 10, Atlantis", "", "not in Atlantis"),
        ("Mill Road 10, 1234", "", "not in 1234, only in 5678"),
        ("Pfarrkirche Sankt Veit|Saint Veit|Kirche Veit", "veit", ""),
        ("Ft Bärenstein|Bärenstein", "fort", ""),
        ("the Stift Goettweig|Goettweig", "abbey", ""),
        ("Stift Götweig", "abbey", "was taken for"),
        ("Kaerntnerstr. 5|Kärntner Str 5", "karntner", ""),
        ("Alexandersgatan 11", "house", ""),
        ("Aleksanterinkatu 13", "swedish", ""),
        ("Mercy", "hospital", ""),
        ("Krems", "town", ""),
        ("Mercy station|Gare de Mercy", "halt", ""),
        ("Merry", "", ""),
        ("Central|node/1|https://www.openstreetmap.org/node/1#map=5/1/2", "node/1", ""),
    ] {
        for text in texts.split('|') {
            let (located, notes) = index.locate_with_notes(text);
            let place = index.with_id(expected).pop();
            assert_eq!(located, place.map_or(Located::Nowhere, Located::Place), "{text}");
            let said: String = notes.iter().map(ToString::to_string).collect();
            assert!(said.contains(words) && said.is_empty() == words.is_empty(), "{text}: {said}");
        }
    }
}

#[test]
fn a_link_gives_its_marker_before_the_centre_of_its_view() {
    for link in [
        "geo:-33.5,18.25",
        "GEO:-33.5,18.25,12;u=35",
        "geo:0,0?q=-33.5,18.25(Home)",
        "https://www.openstreetmap.org/?mlat=-33.5&mlon=18.25#map=17/1/2",
        "https://osm.org/#map=17/-33.5/18.25&layers=C",
        "https://www.google.com/maps/@-33.5,18.25,17z",
        "https://www.google.com/maps/place/Caf%C3%A9/@1,2,17z/data=!4m6!8m2!3d-33.5!4d18.25!16s",
        "https://maps.google.com/?ll=1,2&q=-33.5,+18.25",
        "google.com/maps/dir/?api=1&destination=-33.5%2C18.25",
    ] {
        assert_eq!(Link::parse(link), Some(Link::Point(Point::lat_lon(-33.5, 18.25))), "{link}");
    }
    for link in ["geo:0,0?q=Main+Street", "geo:", "https://maps.app.goo.gl/x", "http://é"] {
        assert_eq!(Link::parse(link), Some(Link::Opaque), "{link}");
    }
    assert_eq!(Link::parse("Geography Museum"), None);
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
