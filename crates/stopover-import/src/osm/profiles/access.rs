//! The access hierarchy, and one-way streets.

use super::direction::Direction;
use crate::osm::tags::Tags;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Access {
    /// A tag for this mode lets it in, even where the type of way would not.
    Granted,
    Denied,
    /// The type of way decides.
    Default,
}

/// What the most specific tag with a known value says.
pub(super) fn access(tags: &Tags, keys: &[&str], direction: Option<Direction>) -> Access {
    let allows = |key: &str| {
        let directed = direction.and_then(|direction| tags.sub(key, direction.name()));
        directed.or(tags.get(key))?.split(';').filter_map(|value| allows(value.trim())).max()
    };
    match (keys.iter().find_map(|key| allows(key)), allows("access")) {
        (Some(true), _) => Access::Granted,
        (Some(false), _) | (None, Some(false)) => Access::Denied,
        // `access=yes` on a footway is not meant to let cars in.
        (None, _) => Access::Default,
    }
}

fn allows(value: &str) -> Option<bool> {
    match value {
        "yes" | "designated" | "official" | "permissive" | "public" | "destination"
        | "customers" | "dismount" | "discouraged" | "optional_sidepath" => Some(true),
        "no" | "private" | "permit" | "restricted" | "military" | "emergency" | "agricultural"
        | "forestry" | "delivery" | "residents" | "employees" | "psv" | "bus" | "taxi"
        | "use_sidepath" => Some(false),
        _ => None,
    }
}

/// Whether a value of a `oneway` key leaves a direction open, or `None` if it is unknown.
pub(super) fn oneway_opens(value: &str, direction: Direction) -> Option<bool> {
    match value {
        "yes" | "true" | "1" => Some(direction == Direction::Forward),
        "-1" | "reverse" => Some(direction == Direction::Backward),
        "no" | "false" | "0" | "alternating" => Some(true),
        // It changes with the time of day, so neither direction can be counted on.
        "reversible" => Some(false),
        _ => None,
    }
}

/// Whether a vehicle with these access keys may go in `direction`.
pub(super) fn vehicle_may_go(tags: &Tags, keys: &[&str], direction: Direction) -> bool {
    let mut values = keys.iter().map(|key| tags.sub("oneway", key)).chain([tags.get("oneway")]);
    values.find_map(|value| oneway_opens(value?, direction)).unwrap_or_else(|| {
        let implied =
            tags.is("junction", &["roundabout", "circular"]) || tags.is("highway", &["motorway"]);
        direction == Direction::Forward || !implied
    })
}
