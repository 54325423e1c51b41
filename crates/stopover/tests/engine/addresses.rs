//! An address leads to its own door, as an end, as a fixed stop and as a query.

use std::sync::LazyLock;

use serde_json::json;
use stopover::{Answer, Engine, Point, Request, Space};

use crate::sketch::{Sketch, at};

static TOWN: LazyLock<Engine> = LazyLock::new(|| {
    let house =
        |street: &str, number: &str| format!("addr:street={street}, addr:housenumber={number}");
    let mut map = Sketch::new()
        .way(&[[0.0, 0.0], [1000.0, 0.0], [3000.0, 0.0]], "highway=residential, name=Erlenweg")
        .way(&[[1000.0, 0.0], [1000.0, 900.0]], "highway=residential, name=улица Рябинина")
        .way(&[[0.0, 0.0], [0.0, 900.0]], "highway=residential, name=Mill Road")
        .way(&[[0.0, 900.0], [1000.0, 900.0]], "highway=residential, name=Top Lane")
        .node([500.0, 5.0], "highway=bus_stop, name=Erlenweg 8")
        .node([20.0, 300.0], "addr:housenumber=3")
        .relation("type=associatedStreet, name=Mill Road", &[("node", [20.0, 300.0])])
        .node([20.0, 500.0], &(house("Mill Road", "7") + ", addr:postcode=AB1 2CD"))
        .node(
            [20.0, 700.0],
            &(house("Mill Road", "9") + ", addr:postcode=12345, building:levels=3"),
        )
        .node([20.0, 800.0], &house("Mill Road", "32 a-c"))
        .node([-20.0, 100.0], &house("East 5th Street", "10"))
        .node([-20.0, 200.0], &house("West 5th Street", "10"))
        .way(&[[2000.0, 20.0], [2400.0, 20.0]], "addr:interpolation=even")
        .node([2600.0, 300.0], "place=village, name=Oberfelden")
        .node([0.0, 2000.0], "place=town, name=Marktsolz")
        .node([2700.0, 20.0], &(house("Erlenweg", "70") + ", addr:city=Marktsolz"));
    for (east, number) in [
        (100.0, "8"),
        (150.0, "8a"),
        (200.0, "10a"),
        (250.0, "10b"),
        (300.0, "12"),
        (350.0, "14"),
        (400.0, "20-24"),
        (2000.0, "40"),
        (2400.0, "48"),
    ] {
        map = map.node([east, 20.0], &house("Erlenweg", number));
    }
    for (north, number) in [(200.0, "5"), (400.0, "5 к2")] {
        map = map.node([1020.0, north], &house("улица Рябинина", number));
    }
    let exit = "highway=motorway_junction, name=Kreuz Solz";
    map.node([400.0, 900.0], exit).node([600.0, 900.0], exit).open()
});

fn ask(request: serde_json::Value) -> Result<Answer, String> {
    let request: Request = serde_json::from_value(request).unwrap();
    let answer = TOWN.route(&request).map_err(|error| error.to_string())?;
    answer.reason.clone().map_or(Ok(answer), Err)
}

/// Where a text leads as an end, as a fixed stop and as a query, or why it leads nowhere.
fn readings(text: &str) -> [Result<(Point, Answer), String>; 3] {
    let from = "51.5,10.5";
    let stop = |answer: Answer| (answer.stops[0].place.position.point(), answer);
    [
        ask(json!({"from": from, "to": text})).map(|answer| (answer.to.position.point(), answer)),
        ask(json!({"from": from, "via": [{"at": text}]})).map(stop),
        ask(json!({"from": from, "via": [text]})).map(stop),
    ]
}

#[test]
fn an_address_means_its_house_however_it_is_written() {
    let mut wrong = Vec::new();
    for (texts, point, code) in [
        ("Erlenweg 8|Erlenweg, 8|8 Erlenweg", [100.0, 20.0], None),
        ("Erlenweg 8a|Erlenweg 8 A", [150.0, 20.0], None),
        (
            "Erlenweg 8, flat 12|Erlenweg 8 Top 14|Suite 12, 8 Erlenweg",
            [100.0, 20.0],
            Some("passed_over"),
        ),
        ("Erlenweg 22", [400.0, 20.0], Some("other_house")),
        ("Erlenweg 12-14", [300.0, 20.0], Some("other_house")),
        ("Erlenweg 42", [2100.0, 20.0], Some("interpolated")),
        ("Mill Road 3|3 Mill Rd", [20.0, 300.0], None),
        ("12345, Mill Road 3|Rose Cottage, 3 Mill Road", [20.0, 300.0], Some("passed_over")),
        ("Mill Road 32b", [20.0, 800.0], Some("other_house")),
        ("7 Mill Road, AB1 2CD|7 Mill Road, AB12CD", [20.0, 500.0], None),
        (
            "Erlenweg 70, Oberfelden|Erlenweg 70, Marktsolz|Erlenweg 70, Oberfelden, Marktsolz",
            [2700.0, 20.0],
            None,
        ),
        ("ул. Рябинина, д. 5", [1020.0, 200.0], None),
        (
            "ул. Рябинина, д. 5, корп. 2|улица Рябинина 5к2|ул Рябинина 5 корпус 2",
            [1020.0, 400.0],
            None,
        ),
        ("ulitsa Ryabinina 5", [1020.0, 200.0], Some("near_spelling")),
        (
            "Mill Road & Top Lane|corner of Top Lane and Mill Rd|Top Lane/Mill Road",
            [0.0, 900.0],
            None,
        ),
        ("N 51.5 E 10.5|9F3GGG22+22|GG22+22 Marktsolz", [0.0, 0.0], None),
    ] {
        for text in texts.split('|') {
            for reading in readings(text) {
                let got = reading.map(|(found, answer)| {
                    let code = answer.notices.first().map(|notice| notice.code.to_string());
                    (Space::Sphere.distance(found, at(point)) < 10.0, code)
                });
                let is_right = got == Ok((true, code.map(str::to_owned)));
                wrong.extend((!is_right).then(|| format!("{text}: {got:?}")));
            }
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn a_number_that_the_street_lacks_is_refused_with_the_nearest() {
    for (text, nearest) in [
        ("Erlenweg, 999", "44, 46, 48, 70"),
        ("Erlenweg 10", "10a, 10b"),
        ("12345, Mill Road 777", "3, 7, 9, 32 a-c"),
        ("5 1/3 Mill Road", "3, 7"),
        ("10 5th St", "West 5th Street"),
        ("Erlenweg 43", "42, 44"),
        ("ул. Рябинина, д. 5, корп. 3", "5, 5 к2"),
    ] {
        for reading in readings(text) {
            let why = reading.map(|(point, _)| point).unwrap_err();
            assert!(why.contains(nearest), "{text}: {why}");
        }
    }
    let why = ask(json!({"from": "Erlenweg & Top Lane"})).unwrap_err();
    assert!(why.contains("do not meet"), "{why}");
}

#[test]
fn the_search_chooses_among_the_points_of_one_name() {
    for (from, east) in [("Mill Road 7", 400.0), ("улица Рябинина 5 к2", 600.0)] {
        let end = ask(json!({"from": from, "to": "Kreuz Solz"})).unwrap().to.position;
        let stop = ask(json!({"from": from, "via": [{"at": "Kreuz Solz"}]})).unwrap().stops[0]
            .place
            .position;
        assert_eq!([end.point(), stop.point()], [at([east, 900.0]); 2]);
    }
}

#[test]
fn a_boundary_says_which_town_a_place_lies_in() {
    let ring = [[0.0, 0.0], [900.0, 0.0], [900.0, 900.0], [0.0, 900.0], [0.0, 0.0]];
    let tags = "type=boundary, boundary=administrative, admin_level=8, name=Overton";
    let map = Sketch::new().way(&ring, "").relation(tags, &[("way", ring[0])]);
    let engine = (map.node([100.0, 100.0], "place=town, name=Overton"))
        .node([800.0, 800.0], "shop=bakery, name=Inside")
        .node([-50.0, 100.0], "shop=bakery, name=Outside")
        .open();
    let request = Request::new(at([-60.0, 100.0])).via("bakery in Overton");
    assert_eq!(engine.route(&request).unwrap().stops[0].place.name.as_deref(), Some("Inside"));
}
