//! Queries as people write them: several keywords, qualifiers, needs, slips and brands.

mod fixture;

use std::sync::LazyLock;

use stopover_search::{Error, Index, Matcher, Options};

static TOWN: LazyLock<Index> = LazyLock::new(|| {
    fixture::index(
        "grand 0 tourism=hotel|name=Grand|internet_access=wlan|stars=4S|sauna=yes
        plain 10 tourism=hotel|name=Plain Hostel|internet_access=no|stars=3
        pub 20 amenity=pub|name=The Zoo Keeper|internet_access=wlan|toilets=yes|wheelchair=yes|fee=no
        starbucks 30 amenity=cafe|name=Starbucks Harbour|outdoor_seating=yes|drive_through=yes
        corner 900 amenity=cafe|name=Free Wifi Corner|wheelchair=no|outdoor_seating=no
        pizzeria 40 amenity=restaurant|cuisine=pizza|diet:vegan=only|access:dog=yes
        sushi 50 amenity=restaurant|cuisine=sushi|name=Sushi & Wine|diet:vegan=no
        shack 55 amenity=restaurant|name=Oyster Shell
        fuel 60 amenity=fuel|name=Shell Harbour|opening_hours=Mo-Su 00:00-24:00|atm=yes
        paid 70 amenity=parking|fee=yes
        free 80 amenity=parking|fee=no
        loo 90 amenity=toilets|wheelchair=yes|fee=yes
        pharmacy 100 amenity=pharmacy|addr:street=Mill Road|addr:housenumber=711
        market 110 shop=supermarket|name=K-Market Harbour
        seven 115 shop=convenience|name=7-Eleven
        alcohol 120 shop=alcohol
        crew 130 shop=clothes|name=J. Crew
        mango 135 shop=clothes|name=Mango
        bikes 140 shop=bicycle|name=Hjul och Ekrar
        beauty 150 shop=beauty
        hostel 155 tourism=guest_house|name=Bed or Breakfast
        museum 1000 tourism=museum|name=Kiasma
        rack 0 amenity=bicycle_rental|name=Kiasma
        kiosk 5 shop=kiosk|name=Kiasma Corner",
    )
});

fn prepare<'a>(index: &'a Index, query: &str, options: &Options) -> Matcher<'a> {
    index.prepare(&query.parse().unwrap(), options).unwrap()
}

/// Each case is queries parted by `/`, the ids that each finds, and words of its notes or of why
/// it finds nothing. With no words, there must be no note.
#[track_caller]
fn check(index: &Index, options: &Options, cases: &[(&str, &str, &str)]) {
    for (queries, expected, words) in cases {
        for query in queries.split(" / ") {
            let matcher = prepare(index, query, options);
            let mut ids: Vec<_> =
                matcher.all().iter().map(|hit| index.places().get(hit.place).id()).collect();
            ids.sort_unstable();
            let said: String = matcher
                .notes()
                .iter()
                .map(ToString::to_string)
                .chain(matcher.why_empty())
                .collect();
            assert_eq!(ids.join(" "), *expected, "{query}: {said}");
            assert!(said.contains(words) && said.is_empty() == words.is_empty(), "{query}: {said}");
        }
    }
}

#[track_caller]
fn search(cases: &[(&str, &str, &str)]) {
    check(&TOWN, &Options::new(), cases);
}

#[test]
fn a_kind_is_narrowed_by_the_other_keywords() {
    search(&[
        (
            "hotel, wireless internet access / wifi, hotel / hotel, sauna / hotel, Grand",
            "grand",
            "",
        ),
        ("hotel, pub, wifi / hotel or pub with wifi", "grand pub", ""),
        ("hotel, organic / organic hotel", "grand plain", r#""organic" was dropped"#),
        ("hotel, hostel", "grand plain", r#""hostel" was dropped"#),
        ("hotel, aspirin", "grand plain", "give it a stop of its own"),
        ("Grand, Ekrar / Grand or Ekrar", "bikes grand", ""),
        ("zoo / zoo, wifi", "", "the data has no zoo; loose matching takes"),
    ]);
    let loose = Options::new().loose(true);
    check(&TOWN, &loose, &[("hotel, wireless internet access", "grand plain pub", "")]);
}

#[test]
fn grammar_words_choose_and_leave_out() {
    search(&[
        (
            "cafe -Starbucks / -Starbucks cafe / cafe, not Starbucks / cafe except starbucks",
            "corner",
            "",
        ),
        ("restaurant without pizza or sushi / restaurant -pizza -sushi", "shack", ""),
        ("hotel without wifi", "plain", ""),
        ("sushi or vegan restaurant", "pizzeria sushi", ""),
        ("Bed or Breakfast / \"or\" bed", "hostel", ""),
        ("hotel not Ritz", "grand plain", "nothing was left out"),
        ("hotel or zoo", "grand plain", r#"nothing matches "zoo""#),
        ("not pizza", "", "add a kind"),
        ("pub -Keeper", "", r#"also matches "Keeper""#),
    ]);
}

#[test]
fn qualifiers_go_by_tags() {
    search(&[
        ("free parking / parking, free / parking without fee / car park with no fee", "free", ""),
        ("4 star hotel / four-star hotel / hotel with free wifi", "grand", ""),
        ("24h gas station / petrol, open 24 hours / atm", "fuel", ""),
        ("cafe with outdoor seating / drive thru / cafe, terrace", "starbucks", ""),
        ("vegan / vegetarian restaurant", "pizzeria", ""),
        ("wifi", "grand pub", ""),
        ("toilets", "loo pub", ""),
        ("toilets, wheelchair / wheelchair accessible toilet", "loo", ""),
        ("cafe with wifi", "corner starbucks", "dropped"),
        ("dog", "", "no kind, need or name"),
    ]);
    let table = fixture::index(
        "a 0 kind=hotel|WiFi=Y|Outdoor Seating=TRUE\nb 0 kind=hotel|WiFi=no|about=has air conditioning",
    );
    let cases =
        [("hotel, wifi / hotel, outdoor seating", "a", ""), ("hotel, air conditioning", "b", "")];
    check(&table, &Options::new(), &cases);
}

#[test]
fn a_requirement_is_never_dropped_unless_matching_is_loose() {
    let silent = r#"2 places match "hotel", and 2 of them say nothing on the matter; --loose"#;
    let hotels = "hotel, vegan / vegan hotel / hotel with vegan / a cosy halal hotel / \
                  barrierefreies Hotel / hôtel accessible en fauteuil / I need a hotel for free";
    search(&[
        (hotels, "", silent),
        ("wheelchair cafe / esteetön kahvila", "", "and 1 says nothing on the matter"),
        ("free toilets / banheiro gratuito", "", "the data has no free toilets"),
        ("halal cafe or restaurant", "", "the data has no halal restaurant"),
        ("restaurant, allergique aux noix / cafe, allergy", "", "nothing on the matter"),
        ("hotel para minusválidos / un hotel para discapacitados", "", "nothing on the matter"),
        ("baño para discapacitados", "loo", "taken for"),
        ("diesel", "", "no gas station with diesel"),
        ("tesla charger", "", "the data has no charging station"),
        ("kostenlos parken / parking gratuit", "free", ""),
    ]);
    let loose = Options::new().loose(true);
    check(&TOWN, &loose, &[("wheelchair cafe", "starbucks", r#""wheelchair" was dropped"#)]);
    let bins = fixture::index(
        "glass 0 amenity=recycling|recycling:glass_bottles=yes
         paper 0 amenity=recycling|recycling:paper=yes|recycling:batteries=no
         plug 0 amenity=charging_station|socket:type2=2\nphones 0 shop=mobile_phone|name=Tesla",
    );
    let cases = [
        ("recycle glass / Altglas entsorgen / glass recycling", "glass", "taken for"),
        ("recycle batteries", "", "2 places match"),
        ("type 2 charger", "plug", "taken for"),
        ("Tesla charger / charger with ccs", "", "1 place matches"),
    ];
    check(&bins, &Options::new(), &cases);
    let table = fixture::index("a 0 kind=restaurant|notes=no halal options");
    check(&table, &Options::new(), &[("halal restaurant", "", "1 place matches")]);
}

#[test]
fn needs_find_the_kinds_that_serve_them() {
    search(&[
        (
            "aspirin / tablets / where can I get some painkillers",
            "pharmacy",
            r#"taken for "pharmacy""#,
        ),
        ("buy milk / a carton of milk / milk and eggs", "market seven", "taken for"),
        ("dog food / buy a mango", "market", "taken for"),
        ("fix my bike / get the bicycle repaired", "bikes", "taken for"),
        ("a good cafe near me / nearest coffee place", "corner starbucks", ""),
        ("wine", "alcohol", "taken for"),
        ("restaurant, wine", "sushi", ""),
        ("mango / nearest Mango", "mango", "taken as a name"),
        ("croissant", "corner market starbucks", "the data has no bakery or pastry shop"),
        ("nail salon", "beauty", "the data has no nail salon"),
        ("contact lenses", "", "the data has no optician"),
        ("milk frother", "", r#"matches "frother"; "milk" alone does"#),
    ]);
}

#[test]
fn only_what_is_no_word_is_mended_and_never_silently() {
    search(&[
        ("pharm / farmacy / pharmcy", "pharmacy", r#"taken for "pharmacy""#),
        ("asprin", "pharmacy", r#"taken for "aspirin""#),
        ("restraunt", "pizzeria shack sushi", r#"taken for "restaurant""#),
        ("starb / starbuks", "starbucks", r#"taken for "starbucks""#),
        ("screws", "", "the data has no hardware store"),
        ("crow", "", "the closest word is"),
        ("hosptal", "", "the data has no hospital"),
    ]);
}

#[test]
fn a_brand_finds_its_branches_however_it_is_written() {
    search(&[
        ("kmarket / K Market / k-market", "market", ""),
        ("7 eleven / 7eleven", "seven", ""),
        ("711 / seven eleven", "seven", r#"taken for "7-Eleven""#),
        ("shell / shell petrol station", "fuel", ""),
        ("Lidl", "", r#"try its kind, "supermarket""#),
    ]);
}

#[test]
fn near_keeps_what_is_near_or_else_the_closest() {
    search(&[
        (
            "cafe near Kiasma / cafe close to museum / cafe near 0.009,0 / cafe near geo:0.009,0",
            "corner",
            "",
        ),
        ("cafe near a pharmacy", "starbucks", ""),
        ("pharmacy near Kiasma", "pharmacy", "the closest is 900 m"),
        ("cafe near Atlantis", "", r#"no place has the name or address "Atlantis""#),
    ]);
}

#[test]
fn a_town_holds_what_states_it_or_lies_nearest_to_it() {
    let index = fixture::index(
        "over 0 place=town|name=Overton an der Ach|name:fr=Hauteville
         nether 5000 place=village|name=Netherby
         a 100 shop=bakery|addr:city=Overton|addr:street=Mill Road|addr:housenumber=1
         b 3000 shop=bakery
         c 4500 shop=bakery
         d 4600 shop=bakery|addr:city=Overton
         e 4700 amenity=bank|addr:city=Netherby|addr:street=Mill Road|addr:housenumber=1
         f 50000 shop=bakery|addr:city=Farley
         g 50100 shop=bakery",
    );
    let cases = [
        ("bakery in Overton / bakery in Hauteville / bakery, Overton", "a b d", ""),
        // One that states the municipality may still lie in the village.
        ("bakery in Netherby", "c d", ""),
        ("bakery in Farley or Netherby", "c d f g", ""),
        ("bank in Overton", "", "there are some in Netherby"),
        ("bank in Atlantis", "e", r#"cannot confirm "in Atlantis""#),
        ("Mill Road 1, Netherby / 1 Mill Rd Netherby", "e", ""),
        ("Mill Road 1, Farley", "", "not in Farley, only in Netherby, Overton"),
        ("Mill Road 2, Netherby", "", "no such house"),
    ];
    check(&index, &Options::new(), &cases);
    check(&index, &Options::new().certain(true), &cases);
    let error = index.prepare(&"Mill Road 1".parse().unwrap(), &Options::new().certain(true));
    assert!(matches!(error, Err(Error::Ambiguous { places, .. }) if places.len() == 2));
}

#[test]
fn a_stop_by_name_is_one_place_but_a_chain_is_any_branch() {
    search(&[("Kiasma", "kiosk museum rack", "")]);
    let stop = Options::new().certain(true);
    let cases = [
        ("Kiasma / the kiasma / museum", "museum", ""),
        ("pharmacy, pub / pharmacy and pub", "pharmacy pub", "give each its own via"),
        ("pharmacy or pub", "pharmacy pub", ""),
    ];
    check(&TOWN, &stop, &cases);
    check(&TOWN, &stop.clone().exclude(TOWN.with_id("museum")), &[("Kiasma", "", "is excluded")]);
    let chain = fixture::index(
        "a 0 shop=bakery|name=Zorbak\nb 5000 shop=bakery|name=Zorbak North\nc 9000 highway=bus_stop|name=Zorbak
         d 0 leisure=golf_course|name=Quorn|access=private\ne 10 highway=bus_stop|name=Quorn
         f 0 highway=bus_stop|name=Quorn, Bay 2\ng 0 disused:amenity=bar|name=Quorn Roof",
    );
    check(
        &chain,
        &stop,
        &[
            ("Zorbak", "a b", ""),
            ("Quorn", "d", ""),
            ("Quorn, Bay 2", "f", ""),
            ("Quorn Roof", "", "disused"),
        ],
    );
}

#[test]
fn the_reading_says_what_was_understood() {
    for (query, reading) in [
        ("hotel, wireless internet access, stars>=3", "hotel with wifi, stars >= 3"),
        ("get aspirin", "pharmacy"),
        ("a free car park", "free parking"),
        ("cafe -Starbucks near Kiasma", "cafe, not Starbucks near Kiasma"),
        ("organic hotel", "hotel"),
        ("k market", "any K-Market"),
    ] {
        assert_eq!(prepare(&TOWN, query, &Options::new()).reading(), reading);
    }
    search(&[("hotel, stars > 4", "", "has stars > 4; some have 3 or 4S")]);
}

#[cfg(all(feature = "hours", feature = "serde"))]
#[test]
fn queries_and_times_are_serialized_as_their_text() {
    let json = r#"["hotel, stars >= 3","2025-06-14 18:30","open",{"place":3}]"#;
    use stopover_search::{Hours, LocalTime, Located, Query};
    let values: (Query, LocalTime, Hours, Located) = serde_json::from_str(json).unwrap();
    assert_eq!(serde_json::to_string(&values).unwrap(), json);
    assert!(serde_json::from_str::<Query>(r#""stars >=""#).is_err());
}
