//! Speed limits, durations, lengths and floors as mappers write them.

use super::direction::Direction;
use crate::osm::tags::Tags;

const KM_PER_MILE: f64 = 1.609_344;
const KM_PER_NAUTICAL_MILE: f64 = 1.852;
const METRES_PER_INCH: f64 = 0.0254;

/// The limit in km/h. Of several, the lowest.
pub(super) fn speed_limit(tags: &Tags, direction: Direction) -> Option<f64> {
    let value = tags.sub("maxspeed", direction.name()).or(tags.get("maxspeed"))?;
    value.split([';', '|']).filter_map(|value| km_per_hour(value.trim())).reduce(f64::min)
}

fn km_per_hour(value: &str) -> Option<f64> {
    let (number, unit) = value
        .split_at(value.find(|c: char| !c.is_ascii_digit() && c != '.').unwrap_or(value.len()));
    if number.is_empty() {
        return implicit(value);
    }
    let factor = match unit.trim() {
        "" | "km/h" | "kmh" | "kph" => 1.0,
        "mph" => KM_PER_MILE,
        "knots" => KM_PER_NAUTICAL_MILE,
        _ => return None,
    };
    Some(number.parse::<f64>().ok()? * factor).filter(|speed| (1.0..=200.0).contains(speed))
}

/// A limit given by name, such as `FI:urban` or `DE:zone30`, at a value typical of most countries.
fn implicit(value: &str) -> Option<f64> {
    let (country, zone) = value.split_once(':').unwrap_or(("", value));
    match zone {
        "none" => Some(130.0),
        "motorway" => Some(120.0),
        "trunk" | "nsl_dual" => Some(100.0),
        "rural" | "nsl_single" => Some(90.0),
        "urban" | "nsl_restricted" => Some(50.0),
        "bicycle_road" => Some(30.0),
        "walk" | "living_street" => Some(7.0),
        _ => {
            let number: u8 =
                zone.trim_start_matches("zone").trim_start_matches(':').parse().ok()?;
            let factor = if matches!(country, "GB" | "UK" | "US") { KM_PER_MILE } else { 1.0 };
            (number > 0).then_some(f64::from(number) * factor)
        }
    }
}

/// A `duration`: `mm`, `hh:mm`, `hh:mm:ss`, or ISO 8601 such as `PT1H30M` and `P1DT2H`.
pub(super) fn seconds(value: &str) -> Option<f64> {
    let number = |text: &str| text.trim().parse::<f64>().ok();
    let total = if let Some(iso) = value.trim().to_ascii_uppercase().strip_prefix('P') {
        let sum = |parts: &str, units: &[(char, f64)]| {
            let part = |part: &str| {
                units.iter().find_map(|&(unit, seconds)| {
                    Some(number(&part.strip_suffix(unit)?.replace(',', "."))? * seconds)
                })
            };
            parts.split_inclusive(char::is_alphabetic).map(part).sum::<Option<f64>>()
        };
        let (days, time) = iso.split_once('T').unwrap_or((iso, ""));
        sum(days, &[('D', 86_400.0)])? + sum(time, &[('H', 3600.0), ('M', 60.0), ('S', 1.0)])?
    } else {
        match value.split(':').map(number).collect::<Option<Vec<_>>>()?[..] {
            [minutes] => 60.0 * minutes,
            [hours, minutes] => 3600.0 * hours + 60.0 * minutes,
            [hours, minutes, seconds] => 3600.0 * hours + 60.0 * minutes + seconds,
            _ => return None,
        }
    };
    (total.is_finite() && total > 0.0).then_some(total)
}

/// A length such as `2.5`, `2.5 m`, `80 cm` or `6'6"`.
pub(super) fn metres(value: &str) -> Option<f64> {
    let number = |text: &str| text.trim().replace(',', ".").parse::<f64>().ok();
    let metres = if let Some((feet, inches)) = value.split_once('\'') {
        let inches = inches.trim().trim_end_matches(['"', '\'']);
        (12.0 * number(feet)? + if inches.is_empty() { 0.0 } else { number(inches)? })
            * METRES_PER_INCH
    } else {
        let units = [("cm", 0.01), ("m", 1.0), ("ft", 12.0 * METRES_PER_INCH), ("", 1.0)];
        units
            .into_iter()
            .find_map(|(unit, factor)| Some(number(value.trim().strip_suffix(unit)?)? * factor))?
    };
    (metres > 0.0).then_some(metres)
}

/// How steep an `incline` is, up or down, such as `-8%`, `5°` or `1:12`. A bare `up` does not say.
pub(super) fn per_cent(value: &str) -> Option<f64> {
    let number = |text: &str| Some(text.trim().replace(',', ".").parse::<f64>().ok()?.abs());
    let value = value.trim().trim_start_matches(['<', '>', '~']);
    let slope = match (value.strip_suffix('°'), value.split_once(':')) {
        _ if value.contains("steep") => f64::MAX,
        (Some(degrees), _) => 100.0 * number(degrees)?.to_radians().tan().abs(),
        (_, Some((rise, run))) => 100.0 * number(rise)? / number(run)?,
        _ => number(value.trim_end_matches('%'))?,
    };
    slope.is_finite().then_some(slope)
}

/// The lowest and highest of the floors in a `level`: `1`, `-1;0`, `0-3` or `-0.5`.
pub(super) fn levels(value: &str) -> Option<[i8; 2]> {
    let bounds = value.split([';', ',']).flat_map(|item| {
        let item = item.trim();
        // A minus that follows a digit makes a range.
        let dash = item.char_indices().skip(1).find(|&(_, c)| c == '-').map(|(at, _)| at);
        dash.map_or([item; 2], |at| [&item[..at], &item[at + 1..]])
    });
    let floors =
        bounds.filter_map(|floor| floor.parse::<f64>().ok().filter(|floor| floor.is_finite()));
    floors
        .map(|floor| [floor.floor() as i8, floor.ceil() as i8])
        .reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])
}
