//! Opening hours, holidays and time zones.

use std::time::Instant;

use stopover_geo::{Place, Places, PlacesBuilder, Point, Space};
use stopover_hours::{Diary, Hours, HoursAt, LocalTime, Shelf, Zone};

const HELSINKI: Point = Point::lat_lon(60.17, 24.94);

fn cafes<'a>(point: Point, values: impl IntoIterator<Item = &'a str>) -> Places {
    let mut places = PlacesBuilder::new(Space::Sphere);
    for value in values {
        places.push(value, point, [("amenity", "cafe"), ("opening_hours", value)]).unwrap();
    }
    places.finish()
}

/// What each place's hours say at `time`, which its spans must say too.
fn states(places: &Places, time: &str) -> Vec<(String, char)> {
    let time: LocalTime = time.parse().unwrap();
    let shelf = Shelf::new(|place| place.attribute("opening_hours"));
    let at = HoursAt::new(&shelf, places, time);
    let mut diary = Diary::new(&shelf, places, &Zone::at(Space::Sphere, HELSINKI), time, -9e4..9e4);
    let state = |place: Place<'_>| {
        let hours = at.hours(place.place_id());
        let by_spans = diary.spans(place.place_id()).map_or(Hours::Unknown, |spans| {
            assert!(spans.is_sorted_by(|a, b| a.seconds.end <= b.seconds.start));
            spans.iter().find(|s| s.seconds.contains(&0.0)).map_or(Hours::Closed, |s| s.hours)
        });
        assert_eq!(hours, by_spans, "{:?} at {time}", place.id());
        (place.id().to_owned(), format!("{hours:?}").chars().next().unwrap())
    };
    places.iter().map(state).collect()
}

#[test]
fn values_are_read_as_the_reference_evaluator_reads_them() {
    // The 13th is a Monday.
    let nights = "Mo-Fr 11:00-02:00; Sa-Su 12:00-02:00";
    let cases = [
        (nights, "10-13 01:30", 'O'),
        (nights, "10-13 02:30", 'C'),
        (nights, "10-18 01:30", 'C'),
        ("Mo-Fr 11:00-02:00, Sa-Su 12:00-02:00", "10-18 01:30", 'O'),
        ("Tu, Fr 10:00-18:00", "10-14 03:00", 'C'),
        ("Tu, Fr 10:00-18:00", "10-14 12:00", 'O'),
        ("Mo - We 10:00 – 18:00,Th 9:00-12:00;", "10-16 11:00", 'O'),
        ("Mo-Th 11:00-23:00; Fr11:00-24:00", "10-17 23:30", 'O'),
        ("Mo 08:00-12:00, 14:00-17:00", "10-13 13:00", 'C'),
        ("Mo-Fr 08:00-18:00; We 12:00-13:00 off", "10-15 15:00", 'O'),
        ("\"on request\"", "10-13 12:00", 'U'),
        ("Mo 10:00-12:00 \"ring, then wait\"", "10-13 11:00", 'U'),
        ("Mo 10:00-12:00 open \"ring\"", "10-13 11:00", 'O'),
        ("Mo 10:00-12:00 || \"by appointment\"", "10-13 13:00", 'U'),
        ("Mo 18:00+", "10-14 01:00", 'U'),
        ("Oct-Mar Mo[2] 10:00-12:00", "10-13 11:00", 'O'),
        ("Oct-Mar Mo[2] 10:00-12:00", "10-20 11:00", 'C'),
        ("10:00-18:00; Dec 23, Dec 27 off", "12-23 11:00", 'C'),
        ("Mo-Su 10:00-18:00; PH off", "12-06 12:00", 'C'),
        ("Mo-Su 10:00-18:00; PH off", "12-07 12:00", 'O'),
        ("Mo-Su 10:00-18:00; PH -1 day off", "12-05 12:00", 'C'),
        ("sunrise-sunset", "06-21 22:00", 'O'),
        ("sunrise-sunset", "12-21 16:00", 'C'),
        ("Mon - Fri 11am - 11pm, Sat 10-18", "10-13 12:00", 'U'),
        ("Mon - Fri 11am - 11pm, Sunday 2pm - 10pm", "10-19 21:00", 'O'),
        ("Mo-Fr 08:00-19:00 Sa 9.30-14", "10-18 09:00", 'C'),
        ("Mo-Fr 9-5", "10-13 23:00", 'U'),
        ("whenever", "10-13 12:00", 'U'),
    ];
    for (value, time, expected) in cases {
        let got = states(&cafes(HELSINKI, [value]), &format!("2025-{time}"));
        assert_eq!(got[0].1, expected, "{value} at {time}");
    }
}

#[test]
fn holidays_are_those_of_the_place() {
    let [paris, munich] = [(48.86, 2.35), (48.14, 11.58)]
        .map(|(lat, lon)| cafes(Point::lat_lon(lat, lon), ["10:00-18:00; PH off"]));
    assert_eq!(states(&paris, "2025-07-14 12:00")[0].1, 'C');
    assert_eq!(states(&munich, "2025-07-14 12:00")[0].1, 'O');
    // Epiphany is a holiday in only some of Germany.
    assert_eq!(states(&munich, "2025-01-06 12:00")[0].1, 'U');
}

#[test]
fn times_follow_the_zone_and_its_changes() {
    let zone = Zone::at(Space::Sphere, HELSINKI);
    assert_eq!(zone.name(), Some("Europe/Helsinki"));
    let read = |text| zone.parse(text).unwrap();
    assert_eq!(read("2025-06-14T15:30:00Z"), read("2025-06-14 18:30"));
    assert_eq!(read("2025-01-14 10:30-05:00"), read("2025-01-14 17:30"));
    let evening = read("2025-03-29 23:00");
    assert_eq!(zone.seconds(evening, read("2025-03-30 08:00")), 8.0 * 3600.0);
    assert_eq!(zone.after(evening, 8.0 * 3600.0).iso(), "2025-03-30T08:00:00");

    let tokyo = Zone::at(Space::Sphere, Point::lat_lon(35.68, 139.69));
    let delhi = Zone::at(Space::Sphere, Point::lat_lon(28.61, 77.21));
    let apart = tokyo.seconds(delhi.parse("now").unwrap(), tokyo.parse("now").unwrap());
    assert_eq!((apart / 1800.0).round(), 7.0);
}

#[test]
fn a_time_of_day_is_taken_as_people_write_it() {
    let time =
        |text: &str| format!("2025-06-14 {text}").parse::<LocalTime>().map(|at| at.to_string());
    for (text, clock) in [
        ("6pm", "18:00"),
        ("at 6:30 P.M.", "18:30"),
        ("12am", "00:00"),
        ("noon", "12:00"),
        ("18h30", "18:30"),
    ] {
        assert_eq!(time(text), Ok(format!("2025-06-14 {clock}")));
    }
    assert!(["13pm", "0am", "6", "6:5pm", "pm", "24h"].iter().all(|text| time(text).is_err()));
    assert_eq!("6 pm".parse::<LocalTime>(), "today 18:00".parse());
}

#[test]
fn a_window_is_on_the_day_that_the_trip_means() {
    for (depart, window, expected) in [
        ("17:40", "18:00-18:30", "14T18:00 14T18:30"),
        ("17:40", "5pm-5:30pm", "14T17:00 14T17:30"),
        ("22:00", "-08:00", " 15T08:00"),
        ("23:00", "01:00-", "15T01:00 "),
        ("22:00", "23:00-01:00", "14T23:00 15T01:00"),
        ("00:30", "23:00-01:00", "13T23:00 14T01:00"),
        ("09:00", "18:00", "14T18:00 14T18:00"),
    ] {
        let depart: LocalTime = format!("2025-06-14 {depart}").parse().unwrap();
        let ends = depart.window(window).unwrap();
        let ends = ends.map(|end| end.map_or(String::new(), |end| end.iso()[8..16].to_owned()));
        assert_eq!(ends.join(" "), expected);
        assert_eq!([depart.window("-"), depart.window("soon")], [None; 2]);
    }
}

/// Runs for `STOPOVER_FUZZ_SECONDS` if that is set.
#[test]
fn no_value_panics() {
    let days = "||Mo|Mo-Fr|Su[-1]|Mo[5] -999 days|PH|PH +32000 days|SH|Feb 31|Feb 29-Feb 30|Dec 31+|\
                easter -2 days|1900|9999|2025 Jan 01-9999 Dec 31|week 53|week 01-53/2|Jan Mo[-5]|é";
    let times = "||24/7|00:00-48:00|23:00-01:00|10:00+|dusk-dawn|(sunset+12:00)-(sunset+06:00)|\
                 (dawn-23:59)-48:00|(dusk+24:00)-00:00+|10:00-12:00/01:30|9am-6 pm|10.5-255|off|unknown|\"a,-\"|\"|-";
    let [days, times] = [days, times].map(|pieces| pieces.split('|').collect::<Vec<_>>());
    let joints = ["; ", ";", ", ", ",", " || ", " ", "-", ":", "\u{2013}", "\u{a0}"];
    let seconds = std::env::var("STOPOVER_FUZZ_SECONDS").map_or(0, |s| s.parse().unwrap());
    let start = Instant::now();
    for seed in (0..).take_while(|&seed| seed < 3 || start.elapsed().as_secs() < seconds) {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut value = |count: usize| {
            let mut pick = |pieces: &[&'static str]| pieces[rng.usize(..pieces.len())];
            let rule =
                |at| [if at > 0 { pick(&joints) } else { "" }, pick(&days), " ", pick(&times)];
            (0..count).flat_map(rule).collect::<String>() + " "
        };
        let values: Vec<_> = (0..900).map(|at| value(1 + at % 3)).collect();
        let point = [HELSINKI, Point::lat_lon(89.9, 180.0), Point::lat_lon(-45.0, -179.0)];
        let places = cafes(point[seed as usize % 3], values.iter().map(String::as_str));
        for time in ["1900-01-01 00:00", "2024-02-29 23:59", "2025-06-21 01:00", "9998-12-31 23:00"]
        {
            assert!(states(&places, time).iter().any(|state| state.1 == 'O'));
        }
    }
}
