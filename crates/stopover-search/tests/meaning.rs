//! What keywords and constraints find, and how it is scored.

mod fixture;

use fixture::index;
use stopover_search::{Index, Options};

const TOWN: &str = "
    cafe 0 amenity=cafe|name=Ekberg|wifi=no|opening_hours=Mo-Fr 08:00-18:00
    espresso 0 amenity=cafe|name=Café Succès|cuisine=coffee_shop|internet_access=wlan|opening_hours=24/7
    bare 0 amenity=cafe|opening_hours=when we feel like it
    gone 0 disused:amenity=cafe|name=Old Mill
    staff 0 amenity=cafe|access=private
    shoes 0 shop=shoes|name=Coffee Shop Shoes|disused:amenity=pharmacy
    pharmacy 0 amenity=pharmacy|name=Aesculapius
    chemist 0 shop=chemist|name=H&M Beauty
    bar 0 amenity=bar|name=Zoo
    street 0 highway=residential|name=Zoo Lane
    school 0 amenity=school
    schoolhouse 0 building=school|name=Old School
    toilets 0 amenity=toilets
    fuel 0 amenity=fuel
    atm 0 amenity=atm
    bank 0 amenity=bank
    bench 0 amenity=bench
    store 0 shop=department_store|name=Stockmann
    tenant 0 shop=books|addr:housename=Stockmann
    italian 0 amenity=restaurant|cuisine=italian;pizza|name=McDonald's 7-Eleven
    nepalese 0 amenity=restaurant|cuisine=nepalese|diet:vegan=yes|name=東京タワー食堂
    inn 0 tourism=hotel|stars=3|price=100|name=Гостиный двор
    grand 0 tourism=hotel|stars=4S|price=250
    palace 0 tourism=hotel|stars=10";

fn scores(index: &Index, query: &str, options: &Options) -> Vec<(String, f64)> {
    let hits = index.prepare(&query.parse().unwrap(), options).unwrap().all();
    let id = |place| index.places().get(place).id().to_owned();
    let mut scores: Vec<_> = hits.iter().map(|hit| (id(hit.place), hit.score)).collect();
    scores.sort_by(|a, b| a.0.cmp(&b.0));
    scores
}

fn found(index: &Index, query: &str, options: &Options) -> String {
    scores(index, query, options).into_iter().map(|(id, _)| id).collect::<Vec<_>>().join(" ")
}

/// Each case is queries parted by `/`, and the ids that each of them finds.
#[track_caller]
fn check(index: &Index, cases: &[(&str, &str)]) {
    for (queries, ids) in cases {
        for query in queries.split('/') {
            assert_eq!(found(index, query, &Options::new()), *ids, "{query}");
        }
    }
}

#[test]
fn a_kind_finds_its_places_in_any_language() {
    let cases = [
        ("coffee shop/CAFÉS/kahvila/кафе/בית קפה/喫茶店/カフェ/Kaffeehaus", "bare cafe espresso"),
        (
            "pharmacy/Pharmacies/apteekki/apteekit/Apotheken/pharmacie/аптеки/薬局/בית מרקחת",
            "pharmacy",
        ),
        ("restroom/toilets/WC/vessa/туалет", "toilets"),
        ("gas station/petrol station/Tankstelle/gasolinera", "fuel"),
        ("cash machine/ATMs/Geldautomat", "atm"),
        ("school/Schule/Schulen/école/koulu", "school"),
        ("bank/banque", "bank"),
        ("department store", "store"),
        ("bar, bank", "bank bar"),
    ];
    check(&index(TOWN), &cases);
}

#[test]
fn other_words_search_names_and_attributes() {
    let cases = [
        ("stockmann", "store"),
        ("h&m/H & M", "chemist"),
        ("mcdonalds/McDonald’s/7-eleven/italian restaurant/pizza", "italian"),
        ("nepalese restaurant/vegan restaurant/タワー/東京/塔,食", "nepalese"),
        ("ГОСТИНЫЙ", "inn"),
        ("wifi/Wi-Fi/cafe with wifi/succes", "espresso"),
        ("zoo", "bar"),
        ("latte", "bare cafe espresso"),
        ("museum/starbucks/unicorn/???/stockmann ekberg/東タ", ""),
    ];
    check(&index(TOWN), &cases);
}

#[test]
fn a_related_term_gives_way_only_to_a_destination_of_that_name() {
    let town = index(
        "stop 0 highway=bus_stop|name=Hôpital
         general 0 amenity=hospital|name=Hôpital
         other 0 amenity=hospital
         cafe 0 amenity=cafe
         shoes 0 shop=shoes|name=Latte",
    );
    check(&town, &[("hôpital", "general other"), ("latte", "shoes")]);
}

#[test]
fn a_near_spelling_is_taken_and_told() {
    let index = index(TOWN);
    for (typed, taken, id) in [
        ("pharmcy", "pharmacy", "pharmacy"),
        ("Stokcmann", "stockmann", "store"),
        ("nepalese resturant", "nepalese restaurant", "nepalese"),
    ] {
        let matcher = index.prepare(&typed.parse().unwrap(), &Options::new()).unwrap();
        let told = format!("nothing matches {typed:?}, so it was taken for {taken:?}");
        assert_eq!(matcher.notes()[0].to_string(), told);
        check(&index, &[(typed, id)]);
    }
    // "Beach" is a kind that the data lacks, not a slip for "bench".
    check(&index, &[("beach", "")]);
}

#[test]
fn constraints_compare_numbers_and_text() {
    let index = index(TOWN);
    let cases = [
        ("hotel, stars >= 4/stars > 3/stars ≠ 3", "grand palace"),
        ("stars < 4/stars ≤ 3/Stars = 3.0/hotel, price <= 100, stars >= 3/id = inn", "inn"),
        ("cuisine = PIZZA/cuisine = italian;pizza/name = \"mcdonald's  7-eleven\"", "italian"),
        ("restaurant, cuisine != pizza/name > я", "nepalese"),
        ("cafe, access = private", "staff"),
        ("opening_hours = mo-fr 08:00-18:00/name = EKBERG", "cafe"),
        ("cafe, disused:amenity = cafe", "gone"),
        ("amenity = cafe", "bare cafe espresso"),
    ];
    check(&index, &cases);
    let error = index.prepare(&"strs > 3".parse().unwrap(), &Options::new()).unwrap_err();
    assert_eq!(error.to_string(), r#"no place has the attribute "strs"; the closest is "stars""#);
}

#[test]
fn dates_compare_with_dates_and_with_years() {
    let table = index(
        "old 0 opened=1890
         day 0 opened=2020-01-01
         month 0 opened=2024-05
         range 0 opened=1000-3000",
    );
    let cases = [
        ("opened >= 2021/opened > 2020/opened > 2020-01-01", "month"),
        ("opened <= 2020", "day old"),
    ];
    check(&table, &cases);
}

#[test]
fn a_table_keeps_its_own_words() {
    let table = index(
        "1 0 kind=bridge|score=1
         2 0 kind=post|score=0.5|name=Bridge
         3 0 kind=atm kiosk|score=2
         4 0 kind=atm
         5 0 category=Cafe
         6 0 type=zorblax
         7 0 kind=mailbox
         8 0 kind=restroom
         9 0 kind=toilets
         10 0 kind=k1
         11 0 amenity=cafe",
    );
    let cases = [
        ("bridge/bridges", "1"),
        ("post", "2"),
        ("kiosk", "3"),
        ("atm/cash machine", "3 4"),
        ("cafe/coffee shop/kahvila", "11 5"),
        ("zorblax", "6"),
        ("toilets", "9"),
        ("vessa", "8 9"),
        ("k1", "10"),
        ("k2/2/0.5", ""),
    ];
    check(&table, &cases);
}

#[test]
fn scores_compare_between_queries() {
    let index = index(TOWN);
    let score = |query, id: &str| {
        let scores = scores(&index, query, &Options::new().loose(true));
        scores.into_iter().find(|(found, _)| found == id).unwrap().1
    };
    assert_eq!(score("cafe", "cafe"), score("pharmacy", "pharmacy"));
    assert_eq!(score("cafe", "cafe"), score("kahvila", "cafe"));
    assert!(score("cafe", "bare") > 0.7 && score("cafe", "bare") < score("cafe", "cafe"));
    assert!(score("cafe", "cafe") < score("cafe", "espresso"));
    assert!(score("cafe", "espresso") < score("cafe, wifi", "espresso"));
    assert!(score("coffee shop", "shoes") < 0.45 && score("zoo", "bar") < 0.45);
}

#[test]
fn scores_follow_the_documented_formula() {
    let index = index(
        "a 0 amenity=cafe\nb 0 amenity=cafe|name=Red Mole|colour=blue\nc 0 amenity=cafe|name=Cafe Mill",
    );
    let share = |count: f64, length: f64| count / (count + 1.2 * (0.25 + 0.75 * length));
    let of_kind = [1.0, 2.0, 3.0].map(|signs| 0.5 + 0.5 * share(signs, 1.0));
    let in_name = [0.4 + 0.5 * share(1.0, 1.0)];
    let elsewhere = [0.2 + 0.5 * share(1.0, 4.0 / (8.0 / 3.0))];
    for (query, expected) in [("cafe", &of_kind[..]), ("mole", &in_name), ("blue", &elsewhere)] {
        let found = scores(&index, query, &Options::new());
        assert_eq!(found.len(), expected.len());
        for ((id, score), expected) in found.iter().zip(expected) {
            assert!((score - expected).abs() < 1e-6, "{query}: {id} has {score}, not {expected}");
        }
    }
}

#[test]
fn an_attribute_can_be_the_score() {
    let index = index("a 0 kind=x|p=0.5|n=10|name=A\nb 0 kind=x|p=0.25|n=-4\nc 0 kind=x|n=5");
    let by = |key| scores(&index, "x", &Options::new().score_by(key)).into_iter().map(|hit| hit.1);
    assert_eq!(Vec::from_iter(by("p")), [0.5, 0.25, 0.0]);
    assert_eq!(Vec::from_iter(by("N")), [1.0, 0.0, 0.5]);
    let error = index.prepare(&"x".parse().unwrap(), &Options::new().score_by("name")).unwrap_err();
    assert!(error.to_string().contains("none of its values is a number"));
}

#[cfg(feature = "hours")]
#[test]
fn closed_places_are_left_out_and_unknown_hours_marked() {
    use stopover_search::{Hours, LocalTime};
    let index = index(TOWN);
    let at = |time: &str| Options::new().open_at(time.parse().unwrap());
    assert_eq!(found(&index, "cafe", &at("2025-06-13T17:59")), "bare cafe espresso");
    for time in ["2025-06-13 18:00:00", "sat 12:00", "Su 12:00", "3:00"] {
        assert_eq!(found(&index, "cafe", &at(time)), "bare espresso", "{time}");
    }
    let matcher = index.prepare(&"cafe".parse().unwrap(), &at("now")).unwrap();
    for hit in matcher.all() {
        let is_bare = index.places().get(hit.place).id() == "bare";
        assert_eq!(
            matcher.hours(hit.place),
            Some(if is_bare { Hours::Unknown } else { Hours::Open })
        );
    }
    for bad in ["", "25:00", "2025-02-30 10:00", "2025-06-13", "2025-06-13T10:00+", "é 1:00"] {
        assert!(bad.parse::<LocalTime>().is_err(), "{bad}");
    }
}

#[cfg(feature = "hours")]
#[test]
fn a_diary_reads_the_hours_under_any_of_their_names() {
    let index = index(
        "a 0 opening_hours=08:00-16:00\nb 0 opening hours=08:00-16:00\nc 0 hours=08:00-16:00",
    );
    let zone =
        stopover_search::Zone::at(index.places().space(), stopover_geo::Point::lat_lon(0.0, 0.0));
    let mut diary = index.diary(&zone, "2025-06-13 07:00".parse().unwrap(), 0.0..1.0);
    for place in index.places().iter() {
        assert_eq!(diary.spans(place.place_id()).unwrap()[0].seconds, 3600.0..9.0 * 3600.0);
    }
}

#[cfg(feature = "hours")]
#[test]
fn a_note_says_when_the_hours_alone_leave_nothing() {
    let index = index("a 0 kind=cafe|opening hours=08:00-16:00");
    let notes = |query: &str, time: &str| {
        let options = Options::new().open_at(time.parse().unwrap());
        let matcher = index.prepare(&query.parse().unwrap(), &options).unwrap();
        Vec::from_iter(matcher.notes().iter().map(ToString::to_string))
    };
    let closed = r#"every place that matches "cafe" is closed at 2025-06-13 20:00"#;
    assert_eq!(notes("cafe", "2025-06-13 20:00"), [closed]);
    assert!(notes("cafe", "2025-06-13 12:00").is_empty());
    assert!(notes("bank", "2025-06-13 20:00").is_empty());
}

#[test]
fn an_attribute_is_known_however_its_words_are_joined() {
    let index = index("a 0 star rating=4\nb 0 star rating=2");
    for query in ["star_rating > 3", "StarRating > 3", "star-rating > 3"] {
        assert_eq!(found(&index, query, &Options::new()), "a", "{query}");
    }
}

#[test]
fn queries_are_the_same_if_they_ask_for_the_same() {
    let index = index("a 0 år=1|ar=0|star rating=3");
    for (a, b, same) in [
        ("Coffee  SHOP", "coffee shop", true),
        ("Café, Star_Rating ≥ 3", "star rating>=3, cafe", true),
        ("ID = a", "id = a", true),
        ("ar < 1", "ar <= 1", false),
        ("ar = 1", "år = 1", false),
        ("cafe", "cafe, bar", false),
    ] {
        let key = |query: &str| index.query_key(&query.parse().unwrap());
        assert_eq!(key(a) == key(b), same, "{a} / {b}");
    }
}

#[test]
fn amounts_compare_and_score_as_numbers_whatever_their_unit() {
    let index = index(
        "a 0 kind=inn|price=$1200|wifi=TRUE\nb 0 kind=inn|price=90 €|wifi=FALSE\nc 0 kind=pub",
    );
    for (query, expected) in [("price <= $100", "b"), ("price > 100€", "a"), ("wifi = yes", "a")]
    {
        assert_eq!(found(&index, query, &Options::new()), expected, "{query}");
    }
    let prepare =
        |query: &str| index.prepare(&query.parse().unwrap(), &Options::new().score_by("price"));
    let mut scores = Vec::from_iter(prepare("inn").unwrap().all().iter().map(|hit| hit.score));
    scores.sort_by(f64::total_cmp);
    assert_eq!(scores, [0.075, 1.0]);
    assert!(prepare("inn").unwrap().notes().is_empty());
    assert!(prepare("pub").unwrap().notes()[0].to_string().ends_with("so all score 0"));

    let refusal = |query| prepare(query).unwrap_err().to_string();
    assert!(refusal("price < cheap").ends_with("write the number in digits"));
    assert!(refusal("inn price < 5").ends_with(r#"put a comma before "price""#));
}
