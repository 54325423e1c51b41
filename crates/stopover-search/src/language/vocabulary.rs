//! Everyday phrases, needs, brands and OpenStreetMap tags, all mapped to kinds of place.
//!
//! `cargo xtask vocabulary` writes the tables. Their lines are sorted and are searched where they
//! lie, so nothing is parsed at start-up.

use std::borrow::Cow;

use super::forms::loose_key;
use super::words::{name_key, phrase_key};

const PHRASES: &str = include_str!("../../vocabulary/phrases.tsv");
const TAGS: &str = include_str!("../../vocabulary/tags.tsv");
const LABELS: &str = include_str!("../../vocabulary/labels.tsv");
const NEEDS: &str = include_str!("../../vocabulary/needs.tsv");
const FILLER: &str = include_str!("../../vocabulary/filler.tsv");
const QUALIFIERS: &str = include_str!("../../vocabulary/qualifiers.tsv");
const BRANDS: &str = include_str!("../../vocabulary/brands.tsv");
const ENGLISH: &str = include_str!("../../vocabulary/english.tsv");

/// The kinds that may stand in for one of their sorts: any beauty shop may do nails, but not just
/// any place of worship is a synagogue.
const WIDER: [&str; 7] = [
    "shop=",
    "amenity=restaurant",
    "amenity=fast_food",
    "amenity=cafe",
    "amenity=pub",
    "amenity=doctors",
    "amenity=recycling",
];

/// A kind of place, known by its number in the tables.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Kind(pub(crate) &'static str);

impl Kind {
    /// Its English name. A cuisine has none.
    pub(crate) fn label(self) -> Option<&'static str> {
        rows(LABELS, self.0).next()
    }

    /// Its label, or else the value of its tag.
    pub(crate) fn name(self) -> Cow<'static, str> {
        let value =
            || self.tags().find_map(|(tag, _)| Some(tag.split_once('=')?.1.replace('_', " ")));
        self.label().map_or_else(|| value().unwrap_or_default().into(), Cow::from)
    }

    /// The kind that it is a sort of, if that may stand in for it.
    pub(crate) fn wider(self) -> Option<Self> {
        let is_sort = |(tag, is_whole): &(&str, bool)| {
            !is_whole && WIDER.iter().any(|at| tag.starts_with(at))
        };
        let (tag, _) = self.tags().find(is_sort)?;
        kinds_of_tag(tag, |_, _| false).next().map(|tagged| tagged.kind)
    }

    /// The first tag of each way to say it, with whether that tag is enough. This reads the table.
    fn tags(self) -> impl Iterator<Item = (&'static str, bool)> {
        TAGS.lines().filter_map(move |line| {
            let mut cells = line.split('\t');
            let tag = cells.next()?;
            (cells.next()? == self.0).then(|| (tag, cells.nth(1).is_none()))
        })
    }
}

/// What a phrase means.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Meaning {
    /// False if the phrase is only related to the kinds, as "espresso" is to cafés.
    pub(crate) is_name: bool,
    kinds: &'static str,
}

impl Meaning {
    fn parse(row: &'static str) -> Option<Self> {
        row.split_once('\t').map(|(class, kinds)| Self { is_name: class == "n", kinds })
    }

    pub(crate) fn kinds(self) -> impl Iterator<Item = Kind> {
        kinds(self.kinds)
    }
}

fn kinds(numbers: &'static str) -> impl Iterator<Item = Kind> {
    numbers.split_whitespace().map(Kind)
}

/// A product or a task.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Need(&'static str, &'static str);

impl Need {
    /// The kinds that serve it.
    pub(crate) fn kinds(self) -> impl Iterator<Item = Kind> {
        kinds(self.0)
    }

    /// The kinds that may serve it, for data with none of those.
    pub(crate) fn fallback(self) -> impl Iterator<Item = Kind> {
        kinds(self.1)
    }
}

/// A plural may be a need of its own: "tablets" are medicine.
pub(crate) fn need(text: &str) -> Option<Need> {
    let row =
        rows(NEEDS, &name_key(text)).next().or_else(|| rows(NEEDS, &phrase_key(text)).next())?;
    let (kinds, fallback) = row.split_once('\t').unwrap_or((row, ""));
    Some(Need(kinds, fallback))
}

/// Something that is asked of a place, and that tags say.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Qualifier {
    /// How to put it, with `*` for the kind.
    pub(crate) reading: &'static str,
    tags: &'static str,
}

impl Qualifier {
    /// Keys and values, with `true` if the tag says so, and `false` if it rules that out.
    pub(crate) fn tags(self) -> impl Iterator<Item = (&'static str, &'static str, bool)> {
        self.tags.split(' ').filter_map(|tag| {
            let (key, value) = tag.split_once('=')?;
            Some((key.trim_start_matches('!'), value, !key.starts_with('!')))
        })
    }
}

/// Looks up a key made by `words::phrase_key`.
pub(crate) fn qualifier(key: &str) -> Option<Qualifier> {
    let (reading, tags) = rows(QUALIFIERS, key).next()?.split_once('\t')?;
    Some(Qualifier { reading, tags })
}

/// The keys of the needs and qualifiers that begin with `prefix`.
pub(crate) fn listed(prefix: &str) -> impl Iterator<Item = &'static str> {
    let lines = move |table| lines_from(table, prefix).take_while(move |at| at.starts_with(prefix));
    [NEEDS, QUALIFIERS].into_iter().flat_map(lines).filter_map(|line| line.split('\t').next())
}

/// Words that say nothing of the place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Filler {
    /// A small word, which a phrase may have or lack.
    Joiner,
    Other,
}

/// Looks up a key made by `words::name_key`.
pub(crate) fn filler(key: &str) -> Option<Filler> {
    rows(FILLER, key).next().map(|class| if class == "j" { Filler::Joiner } else { Filler::Other })
}

/// A chain.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Brand(&'static str);

impl Brand {
    /// The kinds of its branches, the main one first.
    pub(crate) fn kinds(self) -> impl Iterator<Item = Kind> {
        kinds(self.0.split('\t').next().unwrap_or_default())
    }

    /// What a map may call its branches, besides the text that it was found by.
    pub(crate) fn names(self) -> impl Iterator<Item = &'static str> {
        self.0.split('\t').skip(1)
    }
}

pub(crate) fn brand(text: &str) -> Option<Brand> {
    rows(BRANDS, &loose_key(text)).next().map(Brand)
}

/// Looks up a key made by `words::phrase_key`. Words of two letters are not listed.
pub(crate) fn is_english(key: &str) -> bool {
    lines_from(ENGLISH, key).next() == Some(key)
}

/// Looks up a key made by `words::phrase_key`.
pub(crate) fn meaning(key: &str) -> Option<Meaning> {
    rows(PHRASES, key).next().and_then(Meaning::parse)
}

/// The phrases whose keys begin with `prefix`.
pub(crate) fn phrases(prefix: &str) -> impl Iterator<Item = (&'static str, Meaning)> {
    let lines = lines_from(PHRASES, prefix).take_while(move |line| line.starts_with(prefix));
    lines.filter_map(|line| {
        let (key, row) = line.split_once('\t')?;
        Some((key, Meaning::parse(row)?))
    })
}

/// A kind that a place has by its tags.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tagged {
    pub(crate) kind: Kind,
    /// How well the kind's label describes the place, from 0 (it is only an amenity of it) to 8.
    pub(crate) aptness: u8,
}

/// The kinds that `tag` (`key=value`) gives to a place, which `has` some further tags.
pub(crate) fn kinds_of_tag(
    tag: &str,
    mut has: impl FnMut(&'static str, &'static str) -> bool,
) -> impl Iterator<Item = Tagged> {
    rows(TAGS, tag).filter_map(move |row| {
        let mut cells = row.split('\t');
        let tagged = Tagged { kind: Kind(cells.next()?), aptness: cells.next()?.parse().ok()? };
        cells.all(|tag| tag.split_once('=').is_some_and(|(k, v)| has(k, v))).then_some(tagged)
    })
}

/// A number that changes with the tables that a stored index depends on. The phrases count by
/// their size and a sample, since reading them all would slow every start.
pub(crate) fn fingerprint() -> u64 {
    let sample = PHRASES.bytes().step_by(1 << 15);
    let bytes = TAGS.bytes().chain(LABELS.bytes()).chain(sample);
    bytes.fold(PHRASES.len() as u64, |hash, byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3)
    })
}

/// What follows the first cell, in each line whose first cell is `key`.
fn rows(table: &'static str, key: &str) -> impl Iterator<Item = &'static str> {
    lines_from(table, key).map_while(move |line| line.strip_prefix(key)?.strip_prefix('\t'))
}

/// The lines from the first that is not less than `key`, found by bisection.
fn lines_from(table: &'static str, key: &str) -> std::str::Lines<'static> {
    let bytes = table.as_bytes();
    let is_end = |&byte: &u8| byte == b'\n';
    // Both are starts of lines: those before `low` are less, and those from `high` are not.
    let (mut low, mut high) = (0, bytes.len());
    while low < high {
        let middle = low.midpoint(high);
        let start = bytes[low..middle].iter().rposition(is_end).map_or(low, |at| low + at + 1);
        let end = bytes[middle..high].iter().position(is_end).map_or(high, |at| middle + at + 1);
        if &bytes[start..end] < key.as_bytes() {
            low = end;
        } else {
            high = start;
        }
    }
    table[low..].lines()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bisection_finds_every_line() {
        for table in [PHRASES, TAGS, LABELS, NEEDS, FILLER, QUALIFIERS, BRANDS] {
            assert!(table.lines().is_sorted() && table.lines().count() > 100);
            for (key, row) in table.lines().map(|line| line.split_once('\t').unwrap()) {
                assert!(rows(table, key).any(|found| found == row), "{key}");
            }
            assert_eq!(rows(table, "\u{10ffff}").chain(rows(table, "")).count(), 0);
        }
        assert!(ENGLISH.lines().count() > 10_000 && ENGLISH.lines().all(is_english));
    }
}
