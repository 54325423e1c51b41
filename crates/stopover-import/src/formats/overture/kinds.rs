//! From Overture's categories to OpenStreetMap's tags.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

/// The tags of each category, and of each `*_ending`.
static TAGS: LazyLock<FxHashMap<&str, &str>> = LazyLock::new(|| {
    let lines = include_str!("kinds.txt").lines().filter(|line| !line.starts_with('#'));
    let rows = lines.filter_map(|line| line.split_once(": "));
    rows.flat_map(|(tags, categories)| categories.split(' ').map(move |it| (it, tags))).collect()
});

/// The tags for the first of `categories` that is known. They run from the narrowest to the widest.
pub(super) fn tags<'a>(categories: &[&'a str]) -> Vec<(&'a str, &'a str)> {
    // An unknown category still labels its place, but is taken for no kind that it merely mentions.
    let unknown = || categories.first().map(|&category| vec![("amenity", category)]);
    categories.iter().find_map(|category| known(category)).or_else(unknown).unwrap_or_default()
}

fn known(category: &str) -> Option<Vec<(&str, &str)>> {
    let by_ending = || {
        let (stem, ending) = category.rsplit_once('_')?;
        Some((TAGS.get(format!("*_{ending}").as_str())?, stem))
    };
    let (tags, stem) = TAGS.get(category).map(|tags| (tags, category)).or_else(by_ending)?;
    let tags = tags.split(' ').filter_map(|tag| tag.split_once('='));
    Some(tags.map(|(key, value)| (key, if value == "*" { stem } else { value })).collect())
}
