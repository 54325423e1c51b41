//! Speed limits, durations and surfaces as mappers write them.

use super::direction::Direction;
use crate::osm::tags::Tags;

const KM_PER_MILE: f64 = 1.609_344;
const KM_PER_NAUTICAL_MILE: f64 = 1.852;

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

/// A `duration`: `mm`, `hh:mm`, `hh:mm:ss`, or ISO 8601 such as `PT1H30M`.
pub(super) fn seconds(value: &str) -> Option<f64> {
    let number = |text: &str| text.trim().parse::<f64>().ok();
    let total = if let Some(iso) = value.strip_prefix("PT") {
        let part = |part: &str| {
            let (count, unit) = part.split_at_checked(part.len() - 1)?;
            Some(number(count)? * [1.0, 60.0, 3600.0]["SMH".find(unit)?])
        };
        iso.split_inclusive(['H', 'M', 'S']).map(part).sum::<Option<f64>>()?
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

pub(super) fn is_rough(tags: &Tags) -> bool {
    let surfaces = [
        "unpaved",
        "gravel",
        "pebblestone",
        "ground",
        "dirt",
        "earth",
        "grass",
        "mud",
        "sand",
        "cobblestone",
        "unhewn_cobblestone",
    ];
    tags.is("surface", &surfaces) || tags.is("tracktype", &["grade3", "grade4", "grade5"])
}
