//! The words of each language with their English, and the cues that lead from words to needs.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use stopover_search::{glossary_keys, name_key};

use super::needs::Needs;

/// The English of the words that have a part in a sentence, and no meaning of their own.
const PARTS: &str = "- i need my for wish and or with not in near";

/// These small words make another verb of the one before them: "work out".
const PARTICLES: [&str; 3] = ["up", "out", "off"];

/// The most words in a cue.
const MAX_CUE: usize = 3;

pub(super) struct Entry {
    pub(super) language: String,
    pub(super) phrase: String,
    pub(super) english: String,
}

pub(super) struct Glossaries {
    pub(super) entries: Vec<Entry>,
    /// By the keys of phrases and of their stems. The first entry with a stem keeps it.
    rows: BTreeMap<String, String>,
}

impl Glossaries {
    pub(super) fn read(folder: &Path) -> Result<Self> {
        let mut files =
            fs::read_dir(folder)?.map(|it| Ok(it?.path())).collect::<Result<Vec<_>>>()?;
        files.sort();
        let mut all = Self { entries: Vec::new(), rows: BTreeMap::new() };
        for file in files {
            let language = file.file_stem().unwrap_or_default().to_string_lossy();
            for (number, line) in (1..).zip(fs::read_to_string(&file)?.lines()) {
                if !line.is_empty() && !line.starts_with('#') {
                    all.add_line(&language, line)
                        .with_context(|| format!("in line {number} of {}", file.display()))?;
                }
            }
        }
        Ok(all)
    }

    fn add_line(&mut self, language: &str, line: &str) -> Result<()> {
        let (english, phrases) = line.split_once(" : ").context("there is no ` : `")?;
        for phrase in phrases.split(", ") {
            let keys = glossary_keys(language, phrase);
            let [key, stems] =
                keys.with_context(|| format!("{phrase:?} is too long, or in no known language"))?;
            let earlier = self.rows.insert(key, english.to_owned());
            ensure!(earlier.is_none_or(|at| at == english), "{phrase:?} has two meanings");
            // Small words are listed in all their forms, and would share their stems with others.
            if !matches!(english, "-" | "i" | "my" | "for" | "not" | "in" | "with" | "near") {
                self.rows.entry(stems).or_insert_with(|| english.to_owned());
            }
            let [language, phrase, english] = [language, phrase, english].map(str::to_owned);
            self.entries.push(Entry { language, phrase, english });
        }
        Ok(())
    }

    /// Lines of: key, English.
    pub(super) fn table(&self) -> Vec<String> {
        self.rows.iter().map(|(key, english)| format!("{key}\t{english}")).collect()
    }

    /// The English word that stands for all that mean the same.
    fn usual<'a>(&'a self, word: &'a str) -> &'a str {
        let mut keys = glossary_keys("en", word).into_iter().flatten();
        keys.find_map(|key| self.rows.get(&key)).map_or(word, String::as_str)
    }

    fn cue_word(&self, word: &str) -> String {
        let stem = glossary_keys("en", self.usual(word)).map(|[_, stem]| stem).unwrap_or_default();
        stem.trim_start_matches("en~").to_owned()
    }

    /// Lines of: stems, `v` if one is of a verb or else `n`, and the phrase that they lead to.
    /// Each verb has a line too, with `*` before its stem.
    pub(super) fn cue_table(&self, needs: &Needs, qualifiers: &[&str]) -> Vec<String> {
        let verbs: BTreeSet<_> = needs.verbs.iter().map(|verb| self.cue_word(verb)).collect();
        let english = self.entries.iter().filter(|entry| entry.language == "en");
        let usual: BTreeSet<_> = english.map(|entry| &*entry.english).collect();
        let is_part = |word: &str| PARTS.split(' ').any(|part| part == self.usual(word));
        let forms = needs.forms.iter().map(|(form, phrase)| (&**form, *phrase));
        let mut rows = BTreeMap::new();
        for (form, phrase) in forms.chain(qualifiers.iter().map(|&phrase| (phrase, phrase))) {
            let mut words: Vec<_> = form.split([' ', '-']).map(name_key).collect();
            words.retain(|word| !needs.is_joiner(word) || PARTICLES.contains(&&**word));
            if words.len() > 2 {
                words.retain(|word| !PARTICLES.contains(&&**word));
            }
            let stems: Vec<_> = words.iter().map(|word| self.cue_word(word)).collect();
            let has_verb = stems.iter().any(|stem| verbs.contains(stem))
                && !words.iter().any(|word| PARTICLES.contains(&&**word));
            // A noun's stem may be that of quite another word: "tired" is no tire.
            let is_sure =
                words.len() > 1 || (!form.contains(' ') && (has_verb || usual.contains(form)));
            if is_sure
                && words.len() <= MAX_CUE
                && form.is_ascii()
                && !words.iter().any(|at| is_part(at))
            {
                let class = if has_verb { 'v' } else { 'n' };
                rows.entry(stems.join(" ")).or_insert_with(|| format!("{class}\t{phrase}"));
            }
        }
        let cues = rows.iter().map(|(stems, row)| format!("{stems}\t{row}"));
        cues.chain(verbs.iter().map(|verb| format!("*{verb}\tv"))).collect()
    }

    /// Fails if the English of an entry leads to nothing: it `is_known` to be no phrase, and has
    /// a word that none of `cues` has.
    pub(super) fn check(&self, cues: &[String], is_known: impl Fn(&str) -> bool) -> Result<()> {
        let stems = cues.iter().filter_map(|line| line.split('\t').next());
        let stems: BTreeSet<_> = stems.flat_map(|stems| stems.split([' ', '*'])).collect();
        let is_used = |word| {
            PARTS.split(' ').any(|part| part == word) || stems.contains(&*self.cue_word(word))
        };
        let all = self.entries.iter().map(|entry| &*entry.english);
        let idle: BTreeSet<_> =
            all.filter(|at| !is_known(at) && !at.split(' ').all(is_used)).collect();
        ensure!(idle.is_empty(), "the glossaries lead to {idle:?}, which no need or kind has");
        Ok(())
    }
}
