//! From the categories of Overture and Foursquare to OpenStreetMap's tags.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

type Tags<'a> = Vec<(&'a str, &'a str)>;

/// The tags of each category, and of each `*_ending`.
static TAGS: LazyLock<FxHashMap<&str, &str>> = LazyLock::new(|| {
    let lines = include_str!("kinds.txt").lines().filter(|line| !line.starts_with('#'));
    let rows = lines.filter_map(|line| line.split_once(": "));
    rows.flat_map(|(tags, categories)| categories.split(' ').map(move |it| (it, tags))).collect()
});

/// The tags for a place's `categories`, which run from the narrowest to the widest.
pub(super) fn tags<'a>(categories: &[&'a str]) -> Tags<'a> {
    // An unknown category still labels its place, but is taken for no kind that it merely mentions.
    let unknown = || categories.first().map(|&category| vec![("amenity", category)]);
    known(categories).or_else(unknown).unwrap_or_default()
}

/// The first that is listed, unless a narrower one's ending says more and does not gainsay it.
pub(super) fn known<'a>(categories: &[&'a str]) -> Option<Tags<'a>> {
    let at = categories.iter().position(|category| TAGS.contains_key(category));
    let listed = at.map(|at| filled(TAGS[categories[at]], categories[at]));
    let narrower = &categories[..at.unwrap_or(categories.len())];
    let agrees = |tags: &Tags| match &listed {
        Some(wide) => {
            wide.iter().all(|tag| tags.contains(tag)) || (wide[0].0, tags[0].0) == ("shop", "shop")
        }
        None => {
            let mut wider = narrower.iter().filter(|category| **category != narrower[0]).peekable();
            wider.peek().is_none()
                || wider.any(|at| by_ending(at).is_some_and(|at| at[0].0 == tags[0].0))
        }
    };
    narrower.first().and_then(|category| by_ending(category)).filter(agrees).or(listed)
}

fn by_ending(category: &str) -> Option<Tags<'_>> {
    let (stem, ending) = category.rsplit_once('_')?;
    Some(filled(TAGS.get(format!("*_{ending}").as_str())?, stem))
}

fn filled<'a>(tags: &'a str, stem: &'a str) -> Tags<'a> {
    let tags = tags.split(' ').filter_map(|tag| tag.split_once('='));
    tags.map(|(key, value)| (key, if value == "*" { stem } else { value })).collect()
}
