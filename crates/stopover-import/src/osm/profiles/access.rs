//! The access hierarchy, and one-way streets.

use stopover_roads::Access;

use super::direction::Direction;
use crate::osm::tags::Tags;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Verdict {
    /// A tag for this mode lets it in, even where the type of way would not.
    Granted,
    /// `access` lets everyone in, which is not meant to let cars onto a footway.
    Open,
    Denied,
    /// The type of way decides.
    Default,
}

/// What the tags say of one mode.
#[derive(Clone, Copy)]
pub(super) struct Permission {
    pub(super) verdict: Verdict,
    /// Which of its trips are meant.
    pub(super) access: Access,
}

impl Permission {
    pub(super) fn is_granted(self) -> bool {
        self.verdict == Verdict::Granted
    }

    pub(super) fn is_open(self) -> bool {
        matches!(self.verdict, Verdict::Granted | Verdict::Open)
    }
}

/// Who is let in, the fewest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Who {
    Nobody,
    Owners,
    Visitors,
    Everyone,
}

/// What the most specific tag with a known value says.
pub(super) fn permission(tags: &Tags, keys: &[&str], direction: Option<Direction>) -> Permission {
    let who = |key: &str| {
        let directed = direction.and_then(|direction| tags.sub(key, direction.name()));
        directed.or(tags.get(key))?.split(';').filter_map(|value| who(value.trim())).max()
    };
    let own = keys.iter().find_map(|key| who(key));
    let (verdict, access) = match (own, own.or_else(|| who("access"))) {
        (_, Some(Who::Nobody)) => (Verdict::Denied, Access::Public),
        // That deliveries may enter a pedestrian street does not make it a road.
        (_, Some(Who::Owners)) => (Verdict::Default, Access::Private),
        (Some(_), Some(Who::Visitors)) => (Verdict::Granted, Access::Destination),
        (None, Some(Who::Visitors)) => (Verdict::Default, Access::Destination),
        (Some(_), Some(Who::Everyone)) => (Verdict::Granted, Access::Public),
        (None, Some(Who::Everyone)) => (Verdict::Open, Access::Public),
        (_, None) => (Verdict::Default, Access::Public),
    };
    Permission { verdict, access }
}

fn who(value: &str) -> Option<Who> {
    match value {
        "yes" | "designated" | "official" | "permissive" | "public" | "dismount"
        | "discouraged" | "optional_sidepath" => Some(Who::Everyone),
        "destination" | "customers" => Some(Who::Visitors),
        "private" | "permit" | "delivery" | "residents" | "employees" => Some(Who::Owners),
        "no" | "restricted" | "military" | "emergency" | "agricultural" | "forestry" | "psv"
        | "bus" | "taxi" | "use_sidepath" => Some(Who::Nobody),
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
