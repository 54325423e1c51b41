//! Maps products, tasks and dishes to the kinds that serve them.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Context, Result, ensure};
use stopover_search::{name_key, phrase_key};

use super::kinds::Kinds;

/// Each file's name and text, and the mark that its rows get.
const FILES: [(&str, &str, &str); 2] =
    [("needs.txt", include_str!("needs.txt"), ""), ("dishes.txt", include_str!("dishes.txt"), "d")];

/// Where a bare value is looked for.
const KEYS: [&str; 7] = ["amenity", "shop", "craft", "healthcare", "leisure", "tourism", "office"];

#[derive(Default)]
pub(super) struct Needs {
    /// Each phrase's kinds and its fallback, by the key of the phrase as it is listed.
    listed: BTreeMap<String, String>,
    /// The same for their other forms, which yield to what is listed: "tablets" are no "tablet".
    derived: BTreeMap<String, String>,
    /// `j` for a joiner, and `f` for other filler.
    filler: BTreeMap<String, char>,
    /// Each form of each phrase, with the phrase as it is listed.
    pub(super) forms: Vec<(String, &'static str)>,
    pub(super) verbs: Vec<&'static str>,
}

/// What the lines so far have said of the language.
#[derive(Default)]
struct Grammar<'a> {
    joiners: BTreeSet<&'a str>,
    forms: Vec<Vec<&'a str>>,
}

impl Grammar<'_> {
    /// The phrase, the same without its joiners, and that in the other forms.
    fn forms_of(&self, phrase: &str) -> Vec<String> {
        let words: Vec<_> = phrase.split(' ').filter(|word| !self.joiners.contains(word)).collect();
        let (bare, mut all) = (words.join(" "), vec![phrase.to_owned()]);
        if words.len() < 2 {
            return all;
        }
        for patterns in &self.forms {
            let object = patterns.iter().find_map(|pattern| {
                let (before, after) = pattern.split_once('*')?;
                bare.strip_prefix(before)?.strip_suffix(after)
            });
            all.extend(patterns.iter().filter_map(|pattern| Some(pattern.replace('*', object?))));
        }
        all.push(bare);
        all
    }
}

impl Needs {
    pub(super) fn read(kinds: &mut Kinds) -> Result<Self> {
        let (mut all, mut grammar) = (Self::default(), Grammar::default());
        for (name, text, mark) in FILES {
            for (number, line) in (1..).zip(text.lines()) {
                if !line.is_empty() && !line.starts_with('#') {
                    all.add_line(line, mark, &mut grammar, kinds)
                        .with_context(|| format!("in line {number} of {name}"))?;
                }
            }
        }
        Ok(all)
    }

    pub(super) fn has(&self, phrase: &str) -> bool {
        self.listed.contains_key(&name_key(phrase))
            || self.derived.contains_key(&phrase_key(phrase))
    }

    /// The phrases that lead to the same kinds as this one.
    pub(super) fn alike(&self, phrase: &str) -> impl Iterator<Item = &'static str> {
        let row = self.listed.get(&name_key(phrase));
        let phrases = BTreeSet::from_iter(self.forms.iter().map(|(_, phrase)| *phrase));
        phrases.into_iter().filter(move |other| self.listed.get(&name_key(other)) == row)
    }

    pub(super) fn is_joiner(&self, word: &str) -> bool {
        self.filler.get(word) == Some(&'j')
    }

    fn add_line(
        &mut self,
        line: &'static str,
        mark: &str,
        grammar: &mut Grammar<'static>,
        kinds: &mut Kinds,
    ) -> Result<()> {
        let (head, phrases) = line.split_once(" : ").context("there is no ` : `")?;
        let phrases = phrases.split(',').map(str::trim);
        match head {
            "joiners" => {
                grammar.joiners.extend(phrases.clone());
                self.filler.extend(phrases.map(|word| (name_key(word), 'j')));
            }
            "filler" => self.filler.extend(phrases.map(|phrase| (name_key(phrase), 'f'))),
            "verbs" => self.verbs.extend(phrases),
            "forms" => grammar.forms.push(phrases.collect()),
            _ => {
                let (head, mark) = match head.split_once(" ! ") {
                    Some((head, requirement)) => (head, format!("!{}", phrase_key(requirement))),
                    None => (head, mark.to_owned()),
                };
                let (first, fallback) = head.split_once('>').unwrap_or((head, ""));
                let row =
                    format!("{}\t{}\t{mark}", numbers(first, kinds)?, numbers(fallback, kinds)?);
                for phrase in phrases {
                    let earlier = self.listed.insert(name_key(phrase), row.clone());
                    ensure!(earlier.is_none_or(|at| at == row), "{phrase:?} has two meanings");
                    for form in grammar.forms_of(phrase) {
                        self.derived.entry(phrase_key(&form)).or_insert_with(|| row.clone());
                        self.forms.push((form, phrase));
                    }
                }
            }
        }
        Ok(())
    }

    /// Lines of: key, kinds, kinds to fall back on, and `d` for a dish or `!` and a requirement.
    pub(super) fn table(&self) -> Vec<String> {
        let rows = BTreeMap::from_iter(self.derived.iter().chain(&self.listed));
        rows.iter().map(|(key, row)| format!("{key}\t{row}").trim_end().to_owned()).collect()
    }

    /// Lines of: key, class.
    pub(super) fn filler_table(&self) -> Vec<String> {
        self.filler.iter().map(|(key, class)| format!("{key}\t{class}")).collect()
    }
}

fn numbers(names: &str, kinds: &mut Kinds) -> Result<String> {
    let mut numbers = Vec::new();
    for name in names.split_whitespace() {
        let kind = match name.split_once('+') {
            Some((first, further)) => kinds.narrowed(number(first, kinds)?, further),
            None if name.starts_with("cuisine=") => kinds.cuisine(name),
            None => number(name, kinds)?,
        };
        numbers.push(kind.to_string());
    }
    Ok(numbers.join(" "))
}

fn number(name: &str, kinds: &Kinds) -> Result<usize> {
    let bare = || KEYS.iter().find_map(|key| kinds.of_tag(&format!("{key}={name}")));
    kinds.of_tag(name).or_else(bare).with_context(|| format!("{name:?} is no kind"))
}
