//! The times at which the tags of a way or a gate are other than usual.

use super::direction::Direction;
use super::mode::Mode;
use crate::osm::conditions::{is_about_time, timed};
use crate::osm::tags::Tags;

/// One rule of a `:conditional` tag.
pub(super) struct Case<'a> {
    pub(super) times: &'a str,
    /// The directions that it is about.
    pub(super) directions: [bool; 2],
    /// The tags while it holds.
    pub(super) tags: Tags<'a>,
    /// Whether it only changes the limit.
    pub(super) is_limit: bool,
}

/// The rules that bind a mode, in ascending priority: a narrower mode beats a wider one, then a
/// direction beats both, and then a later rule beats an earlier one.
pub(super) fn cases<'a>(tags: &Tags<'a>, mode: &Mode) -> Vec<Case<'a>> {
    let mut keys: Vec<_> = (tags.0.iter())
        .filter_map(|tag| tag.0.strip_suffix(":conditional"))
        .filter_map(|key| Some((rank(tags, key, mode)?, key)))
        .collect();
    keys.sort_unstable();
    let cases = keys.into_iter().flat_map(|((family, ..), key)| {
        let is_limit = family == 0;
        let rules = timed(tags, key).into_iter().filter(move |it| !is_limit || is_about_time(it.1));
        rules.map(move |(value, times)| {
            let is_replaced = |other: &str| is_limit && is_directed(other, key) || other == key;
            let kept = tags.0.iter().copied().filter(|tag| !is_replaced(tag.0));
            let directions =
                [Direction::Backward, Direction::Forward].map(|it| !key.ends_with(it.name()));
            Case { times, directions, tags: Tags(kept.chain([(key, value)]).collect()), is_limit }
        })
    });
    cases.collect()
}

fn is_directed(key: &str, plain: &str) -> bool {
    matches!(key.strip_prefix(plain), Some(":forward" | ":backward"))
}

/// The priority of a key's conditions for a mode, or `None` if they do not bind it.
fn rank(tags: &Tags<'_>, key: &str, mode: &Mode) -> Option<(u8, usize, bool)> {
    let plain = key.trim_end_matches(":forward").trim_end_matches(":backward");
    let (family, whom) = match plain.split_once(':').unwrap_or((plain, "access")) {
        ("maxspeed", "access") => (0, "access"),
        ("oneway", whom) => (2, whom),
        ("locked", "access") => (3, "access"),
        ("access", whom) | (whom, "access") => (1, whom),
        _ => return None,
    };
    let narrower = mode.keys.iter().chain(&["access"]).position(|&it| it == whom)?;
    let has_own = |key: &&str| match family {
        1 => tags.get(key).is_some(),
        2 => tags.sub("oneway", key).is_some(),
        _ => false,
    };
    (!mode.keys[..narrower].iter().any(has_own)).then_some((
        family,
        mode.keys.len() - narrower,
        plain != key,
    ))
}

/// The condition on which a way or a gate is outside its `opening_hours`. Those of a market or a
/// shop that is drawn as one are not the way's.
pub(super) fn after_hours(tags: &Tags<'_>) -> Option<String> {
    let hours = tags.get("opening_hours").map(str::trim).filter(|&hours| hours != "24/7")?;
    let is_business = ["amenity", "shop", "office"].iter().any(|key| tags.has(key));
    (!is_business).then(|| format!("outside {hours}"))
}
