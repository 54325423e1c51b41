//! What people type. An input's first letter says which value the rest is.

use std::sync::LazyLock;

use stopover::stopover_search::{Options, Query, Zone};
use stopover::{By, Engine, ErrorCode, Format, Point, Request, Space};

const SHOPS: &str = "\
id,name,kind,lat,lon,stars,address,opening_hours
a,Café 東京,cafe,35.0001,25.001,3,\"3 High Street, Bar\",Mo-Fr 08:00-18:00
b,Corner,bar;pharmacy,35.0019,25.003,4;x,12b High Street,24/7
";

static ENGINE: LazyLock<Engine> = LazyLock::new(|| {
    let town = Engine::builder().bytes("town", include_str!("../../../fixtures/town.osm"));
    town.bytes("shops", SHOPS).open().unwrap()
});

const HERE: &str = "35.0,25.0";
const DEPART: &str = "2025-06-14 09:00";

pub(crate) fn run(input: &[u8]) {
    let Some((letter, Ok(text))) = input.split_first().map(|(a, b)| (a, str::from_utf8(b))) else {
        return;
    };
    let trip = || Request::new(HERE).by(By::Straight).at("35.001,25.001");
    match letter {
        b'q' => query(text),
        b'h' => hours(text),
        b'p' => route(&Request::new(text).by(By::Straight)),
        b'l' => route(&trip().limit(text)),
        b'v' => route(&trip().speed(text).depart(DEPART)),
        b'd' => route(&trip().depart(text)),
        b's' => route(&trip().depart(DEPART).stay(text)),
        b'w' => route(&trip().depart(DEPART).window(text)),
        b'b' => route(&trip().at(HERE).before(text)),
        b'j' => Request::from_json(text).into_iter().for_each(|it| route(&it.time_limit("20ms"))),
        _ => {}
    }
}

/// A query survives being written, and has either hits or a reason for none.
fn query(text: &str) {
    let index = ENGINE.search_index();
    index.suggest(text, 3);
    let Ok(query) = text.parse::<Query>() else { return };
    assert_eq!(query.to_string().parse().as_ref(), Ok(&query));
    let options = Options::new().loose(text.len() % 3 == 1).certain(text.len() % 2 == 1);
    if let Ok(matcher) = index.prepare(&query, &options) {
        let hits = matcher.all();
        assert_eq!(matcher.why_empty().is_some(), hits.is_empty());
        assert!(hits.iter().all(|hit| (0.0..=1.0).contains(&hit.score)));
    }
}

fn hours(text: &str) {
    static HELSINKI: LazyLock<Zone> = LazyLock::new(|| Zone::at(Space::Sphere, point()));
    fn point() -> Point {
        Point::lat_lon(60.17, 24.94)
    }
    for time in ["2024-02-29 23:59", "9998-12-31 01:00"] {
        let diary = ENGINE.search_index().diary(&HELSINKI, time.parse().unwrap(), 0.0..0.0);
        diary.conditions(point())(text);
    }
}

/// A request is refused as the user's fault, or has an answer with finite figures.
fn route(request: &Request) {
    match ENGINE.route(request) {
        Ok(answer) => {
            assert_eq!(answer.has_route(), answer.length.is_some_and(f64::is_finite));
            assert!(answer.duration.into_iter().chain(answer.elapsed).all(f64::is_finite));
            ENGINE.render(&answer, Format::Text).unwrap();
        }
        Err(error) => assert_ne!(error.code(), ErrorCode::Internal, "{error}"),
    }
}
