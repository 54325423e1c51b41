//! Everyday phrases, needs, brands and OpenStreetMap tags, all mapped to kinds of place.
//!
//! `cargo xtask vocabulary` writes the tables. Their lines are sorted and are searched where they
//! lie, so nothing is parsed at start-up. Only the tags, of which each place has many, are hashed
//! at their first use.

use std::borrow::Cow;
use std::sync::{LazyLock, OnceLock};

use rustc_hash::FxHashMap;

use super::forms::loose_key;
use super::table::{cells, lines, lines_from, rows};
use super::words::{name_key, phrase_key};

/// A table as `build.rs` has prepared it.
macro_rules! table {
    ($name:literal) => {
        include_str!(concat!(env!("OUT_DIR"), "/", $name, ".tsv"))
    };
}

/// Changes with the tables that a stored index depends on.
pub(crate) const FINGERPRINT: &str = env!("VOCABULARY_FINGERPRINT");

const PHRASES: &str = table!("phrases");
const TAGS: &str = table!("tags");
const LABELS: &str = table!("labels");
const NEEDS: &str = table!("needs");
const FILLER: &str = table!("filler");
const QUALIFIERS: &str = table!("qualifiers");
const GLOSSARY: &str = table!("glossary");
const CUES: &str = table!("cues");
const SITUATIONS: &str = table!("situations");
const BRANDS: &str = table!("brands");
const ENGLISH: &str = table!("english");

/// The kinds that may stand in for one of their sorts: any beauty shop may do nails, but not just
/// any place of worship is a synagogue.
const WIDER: [&str; 6] = [
    "shop=",
    "amenity=restaurant",
    "amenity=fast_food",
    "amenity=cafe",
    "amenity=pub",
    "amenity=doctors",
];

/// The keys of kinds that are a part of the land or of a town, and no place to go to.
const FEATURES: [&str; 8] =
    ["building", "landuse", "barrier", "power", "place", "man_made", "waterway", "entrance"];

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

    /// Whether people go there on purpose, as they do not to a tree or a wall.
    pub(crate) fn is_destination(self) -> bool {
        self.tags().any(|(tag, _)| match tag.split_once('=') {
            Some(("natural", value)) => value == "beach",
            // Whoever speaks of a car seldom wants to buy one, and a repair is of something.
            Some(("shop", "car" | "repair")) => false,
            Some((key, value)) => value != "*" && !FEATURES.contains(&key),
            None => false,
        })
    }

    /// The first tag of each way to say it, with whether that tag is enough. This reads the table.
    fn tags(self) -> impl Iterator<Item = (&'static str, bool)> {
        lines(TAGS).filter_map(move |line| {
            let mut cells = cells(line);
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
pub(crate) struct Need([&'static str; 3]);

impl Need {
    /// The kinds that serve it.
    pub(crate) fn kinds(self) -> impl Iterator<Item = Kind> {
        kinds(self.0[0])
    }

    /// The kinds that may serve it, for data with none of those.
    pub(crate) fn fallback(self) -> impl Iterator<Item = Kind> {
        kinds(self.0[1])
    }

    pub(crate) fn is_dish(self) -> bool {
        self.0[2] == "d"
    }

    /// What a place of those kinds must have as well, as a plug is to a car.
    pub(crate) fn requirement(self) -> Option<Qualifier> {
        qualifier(self.0[2].strip_prefix('!')?)
    }
}

/// A plural may be a need of its own: "tablets" are medicine.
pub(crate) fn need(text: &str) -> Option<Need> {
    let row =
        rows(NEEDS, &name_key(text)).next().or_else(|| rows(NEEDS, &phrase_key(text)).next())?;
    let mut cells = row.split('\t');
    Some(Need([(); 3].map(|()| cells.next().unwrap_or_default())))
}

/// Something that is asked of a place, and that tags say.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Qualifier {
    /// How to put it, with `*` for the kind.
    pub(crate) reading: &'static str,
    /// Whether a place without it is of no use. If not, it is a wish.
    pub(crate) is_required: bool,
    tags: &'static str,
}

impl Qualifier {
    fn parse(row: &'static str) -> Option<Self> {
        let mut cells = cells(row);
        Some(Self {
            reading: cells.next()?,
            tags: cells.next()?,
            is_required: cells.next().is_some(),
        })
    }

    /// Keys and values, `*` for any but a denial, with `true` if the tag says so, and `false` if it rules that out.
    pub(crate) fn tags(self) -> impl Iterator<Item = (&'static str, &'static str, bool)> {
        self.tags.split(' ').filter_map(|tag| {
            let (key, value) = tag.split_once('=')?;
            Some((key.trim_start_matches('!'), value, !key.starts_with('!')))
        })
    }
}

/// Looks up a key made by `words::phrase_key`.
pub(crate) fn qualifier(key: &str) -> Option<Qualifier> {
    rows(QUALIFIERS, key).next().and_then(Qualifier::parse)
}

/// The requirement whose stem a word begins with, in whatever form its language has it.
pub(crate) fn requirement_in(word: &str) -> Option<Qualifier> {
    let start = ["*", &word[..word.ceil_char_boundary(1)]].concat();
    let lines = lines_from(QUALIFIERS, &start).take_while(|line| line.starts_with(&start));
    let stems = lines.map(|line| &line[1..]);
    let mut rows = stems.filter_map(|line| line.split_once('\t'));
    rows.find(|(stem, _)| word.starts_with(stem)).and_then(|(_, row)| Qualifier::parse(row))
}

/// The English for a key made by `glossary::glossary_keys`.
pub(crate) fn gloss(key: &str) -> Option<&'static str> {
    rows(GLOSSARY, key).next()
}

/// A need or a requirement, as the stems of its words lead to it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cue {
    pub(crate) phrase: &'static str,
    /// Whether one of the words is a verb or a trouble, so that they may stand in any order.
    pub(crate) has_verb: bool,
}

pub(crate) fn cue(stems: &str) -> Option<Cue> {
    let (class, phrase) = rows(CUES, stems).next()?.split_once('\t')?;
    Some(Cue { phrase, has_verb: class == "v" })
}

pub(crate) fn has_cue_from(start: &str) -> bool {
    lines_from(CUES, start).next().is_some_and(|line| line.starts_with(start))
}

pub(crate) fn is_verb(stem: &str) -> bool {
    rows(CUES, &["*", stem].concat()).next().is_some()
}

/// The topics of sentences by their numbers: each one's score with no words, and its phrase. That
/// is empty for the topic of those that ask for no place.
pub(crate) fn topics() -> impl Iterator<Item = (i32, &'static str)> {
    rows(SITUATIONS, "*").filter_map(|row| {
        let mut cells = cells(row).skip(1);
        Some((cells.next()?.parse().ok()?, cells.next().unwrap_or_default()))
    })
}

/// What a key made by `situation::situation_keys` adds to the scores of topics.
pub(crate) fn weights(key: &str) -> impl Iterator<Item = (usize, i32)> {
    rows(SITUATIONS, key).flat_map(cells).filter_map(|cell| {
        let (topic, weight) = cell.split_once(':')?;
        Some((topic.parse().ok()?, weight.parse().ok()?))
    })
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

/// A row of the tags' table.
struct Rule {
    tagged: Tagged,
    /// The keys and values that a place must have too.
    further: Vec<(&'static str, &'static str)>,
}

impl Rule {
    fn parse(row: &'static str) -> Option<Self> {
        let mut cells = cells(row);
        let tagged = Tagged { kind: Kind(cells.next()?), aptness: cells.next()?.parse().ok()? };
        let further = cells.map(|tag| tag.split_once('=')).collect::<Option<_>>()?;
        Some(Self { tagged, further })
    }
}

/// The rules for a tag. Each tag's are parsed at their first use, as most never have one.
fn rules(tag: &str) -> &'static [Rule] {
    type Parsed = OnceLock<Box<[Rule]>>;
    static RULES: LazyLock<FxHashMap<&str, Parsed>> = LazyLock::new(|| {
        // The list gives the map its size at once.
        let tags: Vec<_> = lines(TAGS).filter_map(|line| cells(line).next()).collect();
        tags.into_iter().map(|tag| (tag, OnceLock::new())).collect()
    });
    let parse = || rows(TAGS, tag).filter_map(Rule::parse).collect();
    RULES.get(tag).map_or(&[], |rules| rules.get_or_init(parse))
}

/// The kinds that `tag` (`key=value`) gives to a place, which `has` some further tags.
pub(crate) fn kinds_of_tag(
    tag: &str,
    mut has: impl FnMut(&'static str, &'static str) -> bool,
) -> impl Iterator<Item = Tagged> {
    let holds = move |rule: &&Rule| rule.further.iter().all(|&(key, value)| has(key, value));
    rules(tag).iter().filter(holds).map(|rule| rule.tagged)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bisection_finds_every_line() {
        let of_sentences = [GLOSSARY, CUES, SITUATIONS];
        for table in
            [PHRASES, TAGS, LABELS, NEEDS, FILLER, QUALIFIERS, BRANDS].iter().chain(&of_sentences)
        {
            assert!(table.lines().is_sorted() && table.lines().count() > 100);
            for (key, row) in table.lines().map(|line| line.split_once('\t').unwrap()) {
                assert!(rows(table, key).any(|found| found == row), "{key}");
            }
            assert_eq!(rows(table, "\u{10ffff}").chain(rows(table, "")).count(), 0);
        }
        assert!(ENGLISH.lines().count() > 10_000 && ENGLISH.lines().all(is_english));
    }

    #[test]
    fn the_hashed_tags_are_those_of_the_table() {
        for tag in TAGS.lines().filter_map(|line| line.split('\t').next()).chain(["shop", ""]) {
            for has in [|_, _| true, |_, _| false, |_, value: &str| value.len().is_multiple_of(2)] {
                let holds =
                    |tag: &&'static str| tag.split_once('=').is_some_and(|(k, v)| has(k, v));
                let listed = rows(TAGS, tag).map(|row| Vec::from_iter(row.split('\t')));
                let listed = listed.filter(|row| row[2..].iter().all(holds));
                let found = kinds_of_tag(tag, has).map(|it| (it.kind.0, it.aptness));
                assert!(found.eq(listed.map(|row| (row[0], row[1].parse().unwrap()))), "{tag}");
            }
        }
    }
}
