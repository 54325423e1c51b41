//! Points, limits, times and order rules, as people type them.

use std::ops::RangeInclusive;
use std::time::Duration;

use stopover_import::degrees;
use stopover_route::Limit;
use stopover_search::LocalTime;

use crate::{Error, Minimize, Point};

const LENGTHS: &[(&[&str], f64)] = &[
    (&["m", "metre", "metres", "meter", "meters"], 1.0),
    (&["km"], 1000.0),
    (&["mi", "mile", "miles"], 1609.344),
    (&["ft"], 0.3048),
    (&["yd"], 0.9144),
];

const TIMES: &[(&[&str], f64)] = &[
    (&["ms"], 0.001),
    (&["s", "sec", "secs", "second", "seconds"], 1.0),
    (&["min", "mins", "minute", "minutes"], 60.0),
    (&["h", "hr", "hrs", "hour", "hours"], 3600.0),
];

pub(super) fn seconds(duration: Duration) -> String {
    format!("{}s", duration.as_secs_f64())
}

/// A window between two times, of which one may be missing.
pub(super) fn between(from: Option<LocalTime>, to: Option<LocalTime>) -> String {
    [from, to].map(|end| end.map(LocalTime::iso).unwrap_or_default()).join("/")
}

/// Reads `3`, `2-5` or `0-`.
pub(crate) fn parse_count(text: &str) -> Result<RangeInclusive<usize>, String> {
    let (least, most) = text.split_once(['-', '–']).unwrap_or((text, text));
    let most = if most.trim().is_empty() { Some(usize::MAX) } else { most.trim().parse().ok() };
    match least.trim().parse().ok().zip(most) {
        None => Err(format!(
            "{text:?} is not a count; give one such as 3, 2-5, or 0- for as many as fit"
        )),
        Some((least, most)) if least > most => {
            Err(format!("the count {text:?} ends before it begins"))
        }
        Some((_, 0)) => {
            Err("a count of 0 asks for no place; drop the stop, or give 0- for as many as fit"
                .into())
        }
        Some((least, most)) => Ok(least..=most),
    }
}

fn factor(units: &[(&[&str], f64)], unit: &str) -> Option<f64> {
    units.iter().find(|(names, _)| names.contains(&unit)).map(|&(_, factor)| factor)
}

/// Splits `1.5 km` into a finite number of at least 0 and its unit in lower case.
fn quantity(text: &str) -> Option<(f64, String)> {
    let text = text.trim();
    let number = text.trim_end_matches(|c: char| c.is_ascii_alphabetic() || c == '%');
    let value: f64 = number.trim_end().parse().ok()?;
    let plain = !number.starts_with(['+', '-']);
    (plain && value < 1e300).then(|| (value, text[number.len()..].to_ascii_lowercase()))
}

/// The seconds in a time of several parts, such as `1h30`, `1h 15min` or `2min 30s`.
fn parted_time(text: &str) -> Option<f64> {
    let text = text.to_ascii_lowercase();
    let (mut rest, mut total, mut last) = (text.trim(), 0.0, None::<f64>);
    while !rest.is_empty() {
        let (number, after) =
            rest.split_at(rest.find(|c: char| !c.is_ascii_digit()).unwrap_or(rest.len()));
        let after = after.trim_start();
        let (unit, after) =
            after.split_at(after.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(after.len()));
        let size = match (unit, last) {
            // After hours these are minutes, though alone they are metres.
            ("m", Some(3600.0)) => 60.0,
            ("", Some(last @ 60.0..)) if after.is_empty() => last / 60.0,
            _ => factor(TIMES, unit)?,
        };
        let part = f64::from(number.parse::<u32>().ok()?) * size;
        if last.is_some_and(|last| size >= last || part >= last) {
            return None;
        }
        (rest, total, last) = (after.trim_start(), total + part, Some(size));
    }
    last.map(|_| total)
}

/// A number and its unit, where a time of several parts counts as seconds.
fn amount(text: &str) -> Option<(f64, String)> {
    quantity(text).or_else(|| Some((parted_time(text)?, "s".to_owned())))
}

/// Whether a time is a minute or more and is written in minutes or hours, as a trip's would be.
pub(crate) fn is_minutes(text: &str) -> bool {
    let in_seconds = quantity(text).is_some_and(|(_, unit)| factor(TIMES, &unit) < Some(60.0));
    !in_seconds && parse_time_limit(text).is_ok_and(|time| time.as_secs() >= 60)
}

/// A limit in metres, the data's unit or seconds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct TypedLimit {
    pub(crate) limit: Limit,
    /// What it measures, unless it is a percentage.
    pub(crate) measure: Option<Minimize>,
    pub(crate) has_unit: bool,
}

pub(crate) fn parse_limit(text: &str) -> Result<TypedLimit, Error> {
    let malformed = || {
        let forms = "give a length or time such as 2500, 3km, 2mi or 45min, or an allowance over \
                     the shortest route such as +20% or +1km";
        Error::invalid("limit", format!("{text:?} is not a limit; {forms}"))
    };
    let over = text.trim().strip_prefix('+');
    let (value, unit) = amount(over.unwrap_or(text)).ok_or_else(malformed)?;
    let (measure, factor) = match (unit.as_str(), factor(LENGTHS, &unit), factor(TIMES, &unit)) {
        ("%", ..) if over.is_some() => {
            let limit = Limit::Factor(1.0 + value / 100.0);
            return Ok(TypedLimit { limit, measure: None, has_unit: false });
        }
        ("", ..) => (Minimize::Distance, 1.0),
        (_, Some(factor), _) => (Minimize::Distance, factor),
        (_, _, Some(factor)) => (Minimize::Time, factor),
        _ => return Err(malformed()),
    };
    let limit =
        if over.is_some() { Limit::Extra(value * factor) } else { Limit::Cost(value * factor) };
    Ok(TypedLimit { limit, measure: Some(measure), has_unit: !unit.is_empty() })
}

pub(super) fn parse_time_limit(text: &str) -> Result<Duration, Error> {
    let seconds = amount(text).and_then(|(value, unit)| match unit.as_str() {
        "" => Some(value),
        unit => Some(value * factor(TIMES, unit)?),
    });
    seconds.map(|seconds| Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX)).ok_or_else(
        || {
            Error::invalid(
                "time_limit",
                format!("{text:?} is not a time such as 200ms, 5s or 2min"),
            )
        },
    )
}

/// A stay in seconds. A bare number could be meant as minutes or as seconds, so only 0 will do.
pub(crate) fn parse_stay(text: &str) -> Result<f64, String> {
    let seconds = amount(text).and_then(|(value, unit)| match unit.as_str() {
        "" if value == 0.0 => Some(0.0),
        "m" => Some(value * 60.0),
        unit => Some(value * factor(TIMES, unit)?),
    });
    seconds.ok_or_else(|| format!("{text:?} is not a stay; give a time such as 10min or 1h30"))
}

/// Metres, or the data's unit, a second.
pub(crate) fn parse_speed(text: &str) -> Result<f64, Error> {
    let plain = text.trim().to_ascii_lowercase();
    let units = [
        ("km/h", 1.0 / 3.6),
        ("kmh", 1.0 / 3.6),
        ("kph", 1.0 / 3.6),
        ("mph", 0.447_04),
        ("m/s", 1.0),
        ("", 1.0),
    ];
    let speed = units.into_iter().find_map(|(unit, factor)| {
        Some(plain.strip_suffix(unit)?.trim().parse::<f64>().ok()? * factor)
    });
    speed.filter(|speed| (1e-12..1e12).contains(speed)).ok_or_else(|| {
        Error::invalid(
            "speed",
            format!(
                "{text:?} is not a speed above 0, such as 5km/h, 12mph or 1.4 (metres a second)"
            ),
        )
    })
}

/// The two stops of `3:1`, counted from 0.
pub(crate) fn parse_before(text: &str, stops: usize) -> Result<(usize, usize), Error> {
    let numbers = text
        .split_once(':')
        .and_then(|(a, b)| Some([a.trim().parse().ok()?, b.trim().parse().ok()?]));
    let problem = match numbers {
        None => "is not an order rule; 3:1 visits the third stop before the first".to_owned(),
        Some(pair @ [first, second]) => {
            match pair.into_iter().find(|stop| !(1..=stops).contains(stop)) {
                None => return Ok((first - 1, second - 1)),
                Some(stop) => {
                    format!("names stop {stop}, but stops count from 1 and the route has {stops}")
                }
            }
        }
    };
    Err(Error::invalid("before", format!("{text:?} {problem}")))
}

/// The two numbers of a point, or `None` if `text` is not all numbers and so may be a name.
pub(crate) fn parse_point(text: &str) -> Result<Option<[f64; 2]>, String> {
    let plain = text.trim().trim_matches(['(', ')', '[', ']']).replace('\u{2212}', "-");
    let parts = plain.split(|c: char| c == ',' || c == ';' || c.is_whitespace());
    let numbers: Result<Vec<f64>, _> =
        parts.filter(|part| !part.is_empty()).map(str::parse).collect();
    match numbers.as_deref() {
        Ok(&[first, second]) => Ok(Some([first, second])),
        // A lone whole number or "Infinity" may well be a name.
        Ok([_]) if !plain.contains(['.', ',']) => Ok(None),
        Ok(_) => {
            Err(format!("{text:?} is not a point; give two numbers such as 60.17,24.94, or a name"))
        }
        Err(_) => Ok(None),
    }
}

/// A point whose numbers are named, in either order: `lat=60.17,lng=24.94`, or that as JSON.
pub(crate) fn parse_labelled(text: &str) -> Option<Point> {
    let words = text.split(|c: char| c.is_whitespace() || "{}\":=,;&".contains(c));
    let words: Vec<_> = words.filter(|word| !word.is_empty()).take(5).collect();
    let value = |names: &[&str]| {
        let is_named = |pair: &&[&str]| names.iter().any(|name| pair[0].eq_ignore_ascii_case(name));
        words.chunks(2).find(is_named)?.get(1)?.parse().ok()
    };
    (words.len() == 4).then_some(())?;
    Some(Point::lat_lon(value(&["lat", "latitude"])?, value(&["lon", "lng", "long", "longitude"])?))
}

/// A point as maps and receivers show it: `60.17° N, 24.94° E` or `N 60°10.2' E 024°56.4'`.
pub(crate) fn parse_compass(text: &str) -> Option<Point> {
    let (text, across) = (text.trim(), ['E', 'W', 'e', 'w']);
    let cut = match text.find(['N', 'S', 'n', 's'])? {
        0 => text.find(across)?,
        at => text.ends_with(across).then_some(at + 1)?,
    };
    let [lat, lon] = [&text[..cut], &text[cut..]].map(|part| part.trim_matches([',', ';', ' ']));
    Some(Point::lat_lon(degrees(lat, ['N', 'S'])?, degrees(lon, ['E', 'W'])?))
}

#[cfg(test)]
mod tests {
    use std::time::Instant;

    use super::*;

    #[test]
    fn limits() {
        let (distance, time) = (Some(Minimize::Distance), Some(Minimize::Time));
        for (text, limit, measure) in [
            ("2500", Limit::Cost(2500.0), distance),
            ("1e3", Limit::Cost(1000.0), distance),
            (" 1.5 KM", Limit::Cost(1500.0), distance),
            ("2mi", Limit::Cost(3218.688), distance),
            ("45min", Limit::Cost(2700.0), time),
            ("1h30", Limit::Cost(5400.0), time),
            ("1h 15min", Limit::Cost(4500.0), time),
            ("1 hour 5 m", Limit::Cost(3900.0), time),
            ("+2min30", Limit::Extra(150.0), time),
            ("90m", Limit::Cost(90.0), distance),
            ("+25%", Limit::Factor(1.25), None),
            ("+1km", Limit::Extra(1000.0), distance),
            ("+ 0.5h", Limit::Extra(1800.0), time),
        ] {
            let typed = parse_limit(text).unwrap();
            assert_eq!((typed.limit, typed.measure), (limit, measure), "{text}");
        }
        for text in
            ["", "km", "-3km", "20%", "++1", "+-1", "nan", "inf", "1e999", "3,5km", "3 parsecs"]
                .into_iter()
                .chain(["1h90", "30min 1h", "1h 30 5", "1km 30", "1s30"])
        {
            assert_eq!(parse_limit(text).unwrap_err().field(), Some("limit"), "{text}");
        }
    }

    #[test]
    fn points() {
        assert_eq!(parse_point("60.17, 24.94"), Ok(Some([60.17, 24.94])));
        assert_eq!(parse_point("(\u{2212}33.9 -70)"), Ok(Some([-33.9, -70.0])));
        assert_eq!(parse_point("Mannerheimintie 1"), Ok(None));
        assert_eq!(parse_point("1900"), Ok(None));
        for text in ["", "60.17", "60,", "60,17,24,94"] {
            assert!(parse_point(text).is_err(), "{text}");
        }
    }

    #[test]
    fn compass_points() {
        assert_eq!(parse_compass("60.17° N, 24.94° E"), Some(Point::lat_lon(60.17, 24.94)));
        assert_eq!(parse_compass("33°30'00\"S 70°15'W"), Some(Point::lat_lon(-33.5, -70.25)));
        for text in ["Nice", "5 North Lane", "12 N 5", "60.17,24.94", "N E"] {
            assert_eq!(parse_compass(text), None, "{text}");
        }
    }

    /// Runs for `STOPOVER_FUZZ_SECONDS` if that is set.
    #[test]
    fn any_text_gives_a_sane_value_or_an_error() {
        let pieces = "0 1 9 . , ; : + - e E 308 nan inf % km m s min h ( ] é \u{2212} \u{a0} \0";
        let pieces: Vec<&str> = pieces.split(' ').chain([" "]).collect();
        let seconds = std::env::var("STOPOVER_FUZZ_SECONDS").map_or(0, |s| s.parse().unwrap());
        let start = Instant::now();
        for seed in (0..).take_while(|&seed| seed < 20_000 || start.elapsed().as_secs() < seconds) {
            let mut rng = fastrand::Rng::with_seed(seed);
            let text: String =
                (0..rng.usize(0..8)).map(|_| pieces[rng.usize(..pieces.len())]).collect();
            if let Ok(typed) = parse_limit(&text) {
                assert!((0.0..f64::INFINITY).contains(&typed.limit.resolve(1.0)), "{text:?}");
            }
            if let Ok((first, second)) = parse_before(&text, 9) {
                assert!(first < 9 && second < 9, "{text:?}");
            }
            let _ = (
                parse_point(&text),
                parse_compass(&text),
                parse_labelled(&text),
                is_minutes(&text),
                parse_stay(&text),
            );
        }
    }
}
