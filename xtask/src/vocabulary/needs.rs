//! Maps products and tasks to the kinds that serve them, from one file for each language.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use stopover_search::{name_key, phrase_key};

use super::kinds::Kinds;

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
}

/// What the lines so far have said of one language.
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
    /// Reads every file in `folder`. Where languages disagree, English wins, and then the first.
    pub(super) fn read(folder: &Path, kinds: &mut Kinds) -> Result<Self> {
        let files = fs::read_dir(folder)?.map(|entry| Ok(entry?.path()));
        let mut files = files.collect::<Result<Vec<_>>>()?;
        files.sort_by_key(|file| (!file.ends_with("en.txt"), file.clone()));
        let mut all = Self::default();
        for file in files.iter().rev() {
            let (text, mut grammar) = (fs::read_to_string(file)?, Grammar::default());
            let mut one = Self::default();
            for (number, line) in (1..).zip(text.lines()) {
                if !line.is_empty() && !line.starts_with('#') {
                    one.add_line(line, &mut grammar, kinds)
                        .with_context(|| format!("in line {number} of {}", file.display()))?;
                }
            }
            all.listed.append(&mut one.listed);
            all.derived.append(&mut one.derived);
            all.filler.append(&mut one.filler);
        }
        Ok(all)
    }

    fn add_line<'a>(
        &mut self,
        line: &'a str,
        grammar: &mut Grammar<'a>,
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
            "forms" => grammar.forms.push(phrases.collect()),
            _ => {
                let (first, fallback) = head.split_once('>').unwrap_or((head, ""));
                let row = format!("{}\t{}", numbers(first, kinds)?, numbers(fallback, kinds)?);
                for phrase in phrases {
                    let earlier = self.listed.insert(name_key(phrase), row.clone());
                    ensure!(earlier.is_none_or(|at| at == row), "{phrase:?} has two meanings");
                    for form in grammar.forms_of(phrase) {
                        self.derived.entry(phrase_key(&form)).or_insert_with(|| row.clone());
                    }
                }
            }
        }
        Ok(())
    }

    /// Lines of: key, kinds, kinds to fall back on.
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
