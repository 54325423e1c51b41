//! Sentences, dishes and other languages than English.

mod fixture;

use stopover_search::Options;

const TOWN: &str = "
    garage 0 shop=car_repair
    dealer 0 shop=car|second_hand=only
    fuel 0 amenity=fuel
    phones 0 shop=mobile_phone
    pharmacy 0 amenity=pharmacy
    dentist 0 amenity=dentist
    florist 0 shop=florist
    machine 0 amenity=vending_machine|vending=flowers
    bakery 0 shop=bakery
    barber 0 shop=hairdresser
    atm 0 amenity=atm
    bikes 0 shop=bicycle
    bar 0 amenity=bar|name=Happy Time
    pub 0 amenity=pub
    halt 0 railway=halt|name=Stein
    stop 0 highway=bus_stop|name=Krankenhaus
    hanoi 0 amenity=restaurant|cuisine=vietnamese
    named 0 amenity=restaurant|name=Pho King
    grill 0 amenity=fast_food|cuisine=kebab
    hofer 0 shop=supermarket|name=Hofer
    lidl 0 shop=supermarket|name=Lidl
    spar 0 shop=supermarket|name=Spar";

/// Each case is queries parted by `/`, and the ids that each finds as a stop.
#[track_caller]
fn check(cases: &[(&str, &str)]) {
    let index = fixture::index(TOWN);
    let mut wrong = Vec::new();
    for &(queries, ids) in cases {
        for query in queries.split('/') {
            let options = Options::new().certain(true);
            let matcher = index.prepare(&query.parse().unwrap(), &options).unwrap();
            let mut found: Vec<_> =
                matcher.all().iter().map(|hit| index.places().get(hit.place).id()).collect();
            found.sort_unstable();
            wrong.extend((found.join(" ") != ids).then(|| format!("{query}: {found:?}")));
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn a_sentence_means_its_need_and_not_the_kinds_that_it_mentions() {
    check(&[
        ("my car is making a weird noise/the car won't start", "garage"),
        ("my phone screen is cracked", "phones"),
        ("my tooth really hurts", "dentist"),
        ("I'm at the station, need a pharmacy/I have a headache after the pub", "pharmacy"),
        ("there is nothing in the fridge", "hofer lidl spar"),
        ("I have to return the rental car with a full tank", "fuel"),
        ("there is nothing in the fridge and I am in a wheelchair", ""),
        ("time for a drink", "bar pub"),
    ]);
}

#[test]
fn needs_are_found_by_stems_and_in_compounds() {
    check(&[
        ("faire le plein/tanken/echar gasolina/abastecer o carro/tankata auto", "fuel"),
        ("Geld abheben/retirer de l'argent/sacar dinero/sacar dinheiro/nostaa rahaa", "atm"),
        ("Haare schneiden/cortar o cabelo/cortarme el pelo/hiustenleikkuu", "barber"),
        ("Fahrradreparatur/réparer mon vélo/pyörän korjaus", "bikes"),
        ("Kopfschmerztabletten/j'ai mal à la tête", "pharmacy"),
    ]);
}

#[test]
fn an_everyday_word_means_the_everyday_kind() {
    check(&[
        ("Blumen", "florist"),
        ("Werkstatt", "garage"),
        ("train station", "halt"),
        ("Krankenhaus/hospital", ""),
    ]);
}

#[test]
fn a_dish_leads_to_its_cuisine_and_to_places_that_name_it() {
    check(&[("pho", "hanoi named"), ("banh mi", "hanoi"), ("döner", "grill"), ("ceviche", "")]);
}

#[test]
fn chains_are_chosen_and_left_out() {
    check(&[("Hofer or Lidl, not Spar/supermarket, not Spar/Hofer or Lidl", "hofer lidl")]);
}

#[test]
fn nonsense_and_a_kind_that_the_data_lacks_get_no_guess() {
    check(&[(
        "blorf the zibble/purple monkey idea/the quick brown fox jumps over the lazy dog/I wonder why the sky is blue/Zahnradbahn/mi gato está enfermo",
        "",
    )]);
}
