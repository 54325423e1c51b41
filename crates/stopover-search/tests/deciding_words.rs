//! The word that decides a query is applied, or else the user is told.

mod fixture;

use fixture::index;
use stopover_search::{Located, Options};

const TOWN: &str = "
    dome 0 amenity=place_of_worship|religion=christian|denomination=orthodox
    spire 0 amenity=place_of_worship|religion=christian|denomination=lutheran
    paintings 0 tourism=museum|museum=art
    coins 0 tourism=museum
    roma 0 amenity=restaurant|cuisine=italian|smoking=no
    siam 0 amenity=restaurant|cuisine=thai
    bikes 0 shop=bicycle
    garage 0 shop=car_repair
    bags 0 shop=bag
    locker 0 amenity=luggage_locker
    tickets 0 shop=ticket
    cleaner 0 shop=dry_cleaning
    tailor 0 shop=tailor
    clothes 0 shop=clothes
    barber 0 shop=hairdresser
    swings 0 leisure=playground
    bar 0 amenity=bar
    kiosk 0 shop=kiosk
    day 0 amenity=pharmacy|wheelchair:description=Open the side door for a ramp
    night 0 amenity=pharmacy|opening_hours=24/7
    loo 0 amenity=toilets|access=public|operator=Stockman
    wc 0 amenity=toilets
    store 0 shop=department_store|name=Stockmann
    cafe 0 amenity=cafe|name=Espresso House
    diner 0 amenity=fast_food|name=Open Sunday
    flowers 0 shop=florist
    yard 5000 landuse=railway|name=Bahnhof Krems
    station 5050 railway=station|public_transport=station|train=yes|name=Krems an der Donau";

/// Each case is queries parted by `/`, the ids that they find, and a part of each note likewise.
#[track_caller]
fn check(cases: &[(&str, &str, Option<&str>)]) {
    let index = index(TOWN);
    for &(queries, ids, note) in cases {
        for query in queries.split('/') {
            let options = Options::new().certain(true);
            let matcher = index.prepare(&query.parse().unwrap(), &options).unwrap();
            let mut found: Vec<_> =
                matcher.all().iter().map(|hit| index.places().get(hit.place).id()).collect();
            found.sort_unstable();
            assert_eq!(found.join(" "), ids, "{query}");
            let notes: Vec<_> = matcher.notes().iter().map(ToString::to_string).collect();
            let parts: Vec<_> = note.iter().flat_map(|parts| parts.split('/')).collect();
            assert_eq!(notes.len(), parts.len(), "{query}: {notes:?}");
            assert!(
                notes.iter().zip(parts).all(|(n, part)| n.contains(part)),
                "{query}: {notes:?}"
            );
        }
    }
}

#[test]
fn a_sort_narrows_its_kind_or_is_dropped_with_a_note() {
    check(&[
        ("orthodox church/orthodox/church, orthodox", "dome", None),
        ("lutheran church", "spire", None),
        ("catholic church", "dome spire", Some("\"catholic\" was dropped")),
        ("art museum", "paintings", None),
        ("free public toilet", "", None),
    ]);
}

#[test]
fn a_negation_is_never_dropped() {
    check(&[
        ("non-italian restaurant/non italian restaurant/restaurant, non-italian", "siam", None),
        ("restaurant that isn't italian/restaurant apart from italian", "siam", None),
        ("non-smoking restaurant/non smoking restaurant", "roma", None),
        ("restaurant nicht italian", "siam", Some("was taken for")),
        ("restaurant senza italian", "", None),
    ]);
}

#[test]
fn the_need_that_covers_most_words_wins_in_any_order_and_inflection() {
    let taken = Some("was taken for");
    check(&[
        ("my bike has a flat tyre/flat tyre on my bike/my bike is broken", "bikes", taken),
        ("flat tyre", "garage", taken),
        ("somewhere to leave my suitcase", "locker", taken),
        ("top up my travel card", "tickets", taken),
        ("get my suit cleaned", "cleaner", taken),
        ("have my trousers shortened/get my jeans hemmed", "tailor", taken),
        ("get my beard trimmed", "barber", taken),
        ("let the kids run around", "swings", taken),
        ("a bar that serves chocolate", "bar", Some("\"chocolate\" was dropped")),
        ("a notebook and pens", "store", Some("no stationery store")),
    ]);
}

#[test]
fn what_a_need_is_for_is_not_where_to_get_it() {
    check(&[
        ("roses for the museum", "flowers", Some("was taken for/\"museum\" was dropped")),
        ("thai for the museum", "siam", Some("\"museum\" was dropped")),
        ("a chain for my bike", "bikes", Some("was taken for")),
        ("a museum for roses", "coins paintings", Some("\"roses\" was dropped")),
    ]);
}

#[test]
fn a_clause_after_a_need_is_dropped_but_a_noun_makes_it_another_thing() {
    check(&[
        ("my bike chain keeps slipping", "bikes", Some("was taken for/\"slipping\" was")),
        ("bike chain breaker", "", None),
        ("change the baby", "loo wc", Some("no toilets tagged for \"change the baby\"")),
    ]);
}

#[test]
fn words_about_hours_and_remarks_on_tags_narrow_nothing() {
    let mend = if cfg!(feature = "hours") { "--open-at" } else { "the cargo feature `hours`" };
    let timed = "pharmacy open on sunday/open pharmacy/pharmacy, open now/pharmacy after 10pm/\
                 late night pharmacy/pharmacy that is still open";
    check(&[
        (timed, "day night", Some(mend)),
        ("open now", "", Some(mend)),
        ("pharmacy open 24 hours/pharmacy open all night", "night", None),
        ("open sunday", "diner", None),
        ("pharmacy, ramp", "day night", Some("\"ramp\" was dropped")),
    ]);
}

#[test]
fn a_near_spelling_beats_a_weak_match() {
    check(&[
        ("stockman", "store", Some("taken for \"Stockmann\"")),
        ("expresso house", "cafe", Some("taken for \"Espresso House\"")),
        ("blomsteraffär", "flowers", Some("taken for \"florist\"")),
    ]);
}

#[test]
fn land_that_is_named_after_a_station_stands_for_it() {
    check(&[("Bahnhof Krems", "station", None)]);
    let index = index(TOWN);
    assert_eq!(index.locate("Bahnhof Krems"), Located::Place(index.with_id("station")[0]));
}
