//! Everyday phrases and OpenStreetMap tags, both mapped to kinds of place.
//!
//! `cargo xtask vocabulary` writes the tables. Their lines are sorted and are searched where they
//! lie, so nothing is parsed at start-up.

const PHRASES: &str = include_str!("../vocabulary/phrases.tsv");
const TAGS: &str = include_str!("../vocabulary/tags.tsv");
const LABELS: &str = include_str!("../vocabulary/labels.tsv");

/// A kind of place, known by its number in the tables.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Kind(pub(crate) &'static str);

impl Kind {
    /// Its English name. A cuisine has none.
    pub(crate) fn label(self) -> Option<&'static str> {
        rows(LABELS, self.0).next()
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
        self.kinds.split(' ').map(Kind)
    }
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
    has: impl Fn(&str, &str) -> bool,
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
        for table in [PHRASES, TAGS, LABELS] {
            assert!(table.lines().is_sorted() && table.lines().count() > 1000);
            for (key, row) in table.lines().map(|line| line.split_once('\t').unwrap()) {
                assert!(rows(table, key).any(|found| found == row), "{key}");
            }
            assert_eq!(rows(table, "\u{10ffff}").chain(rows(table, "")).count(), 0);
        }
    }
}
