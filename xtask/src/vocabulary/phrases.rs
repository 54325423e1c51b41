//! Gives each phrase one meaning, out of the many that presets and languages claim for it.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::Result;
use serde_json::Value;
use stopover_search::phrase_key;

use super::glossaries::Entry;
use super::kinds::{Kinds, label};
use super::package::{Package, members, texts};

/// Where languages disagree in equal numbers, the earlier one wins.
const LANGUAGES: [&str; 30] = [
    "en", "en-GB", "en-US", "en-AU", "de", "fr", "es", "fi", "ru", "he", "ja", "it", "pt", "pt-BR",
    "nl", "sv", "pl", "de-AT", "de-CH", "da", "no", "cs", "uk", "tr", "el", "hu", "ar", "zh-CN",
    "zh-TW", "ko",
];

/// Chains among the related terms. Whoever asks for one does not want its rivals.
const CHAINS: &str = "abc agip aldi aleksi13 alko auchan biedronka bikbok bricoman bricomarche \
    burgerking carlings carrefour castorama cba cubus dino dressmann eleclerc elcorteingles \
    ginatricot halonen hebe hesburger ikea intermarche jula kappahl kaufland kfc leroymerlin \
    lewiatan lidl lindex lukoil macdo macdonalds mango mcdo mcdonalds mediaexpert mediamarkt mol \
    netto obi omv polomarket praktiker rossmann saturn seppala shell spar starbucks stokrotka \
    superpharm tesco zabka zara";

/// A related term that fits more kinds than this names none of them.
const MAX_KINDS_OF_TERM: usize = 3;

/// Why a phrase might mean a kind, strongest first. Only the strongest claims count.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Claim {
    Added,
    EnglishName,
    /// `fuel`, from `amenity=fuel`.
    TagValue,
    /// An everyday word of a glossary.
    Glossed,
    Name,
    Cuisine,
    /// The name of a weak kind, which an everyday kind's related term beats.
    WeakName,
    EnglishTerm,
    Term,
}

#[derive(Clone, Copy)]
struct Meaning {
    claim: Claim,
    language: usize,
    kind: usize,
}

#[derive(Default)]
struct Meanings(BTreeMap<String, Vec<Meaning>>);

impl Meanings {
    fn add(&mut self, phrase: &str, claim: Claim, language: usize, kind: usize) {
        let mut spellings = vec![phrase.to_lowercase()];
        if LANGUAGES[language].starts_with("en") {
            for (one, other) in [(" shop", " store"), (" center", " centre")] {
                spellings.push(spellings[0].replace(one, other));
                spellings.push(spellings[0].replace(other, one));
            }
        } else if LANGUAGES[language].starts_with("de") {
            spellings.push(spellings[0].replace('ä', "ae").replace('ö', "oe").replace('ü', "ue"));
        }
        for key in spellings.iter().map(|phrase| phrase_key(phrase)) {
            // One or two Latin letters are more often part of a name than a kind.
            if key.chars().any(char::is_alphabetic) && (key.len() > 2 || claim <= Claim::Name) {
                self.0.entry(key).or_default().push(Meaning { claim, language, kind });
            }
        }
    }

    fn add_preset(&mut self, words: &Value, language: usize, kind: usize, kinds: &Kinds) {
        let is_english = LANGUAGES[language].starts_with("en");
        let (mut name_claim, term_claim) = match is_english {
            true => (Claim::EnglishName, Claim::EnglishTerm),
            false => (Claim::Name, Claim::Term),
        };
        if kinds.all[kind].weak {
            name_claim = Claim::WeakName;
        }
        for name in texts(&words["name"]).chain(texts(&words["aliases"])) {
            self.add(name, name_claim, language, kind);
            // "Bus Station / Terminal" and "Pool (Indoor)" hold shorter, less certain names.
            let plain = name.split(['(', '（']).next().unwrap_or(name);
            for (at, part) in plain.split(['/', '・', ',', '、']).enumerate() {
                let is_head = match kinds.all[kind].everyday {
                    true => at == 0 || plain.contains(" / "),
                    false => at == 0 && plain == name,
                };
                let part = if is_english { label(part) } else { part.to_owned() };
                self.add(&part, if is_head { name_claim } else { term_claim }, language, kind);
            }
        }
        // What a machine sells is a need, which the machine is seldom the best for.
        let is_machine =
            kinds.all[kind].selectors.iter().flatten().any(|tag| tag.starts_with("vending="));
        if !kinds.all[kind].weak && (is_english || !is_machine) {
            texts(&words["terms"]).for_each(|term| self.add(term, term_claim, language, kind));
        }
    }
}

/// Lines of: phrase key, `n` for a name or `t` for a related term, kinds.
pub(super) fn table<'a>(
    package: &Package,
    kinds: &Kinds,
    glossed: impl Iterator<Item = &'a Entry>,
) -> Result<Vec<String>> {
    let mut meanings = Meanings::default();
    for (language, code) in LANGUAGES.iter().enumerate() {
        let translation = package.translation(code)?;
        for (preset, &kind) in &kinds.by_preset {
            meanings.add_preset(&translation["presets"][preset], language, kind, kinds);
        }
        for (value, option) in members(&translation["fields"]["cuisine"]["options"]) {
            if let (Some(name), Some(&kind)) = (option.as_str(), kinds.by_cuisine.get(value)) {
                let claim = if language == 0 { Claim::TagValue } else { Claim::Cuisine };
                meanings.add(name, claim, language, kind);
            }
        }
    }
    for (number, kind) in kinds.all.iter().enumerate() {
        kind.added_phrases.iter().for_each(|phrase| meanings.add(phrase, Claim::Added, 0, number));
        if let Some([tag]) = kind.selectors.first().map(Vec::as_slice) {
            let (key, value) = tag.split_once('=').unwrap_or_default();
            let claim = if kind.weak { Claim::WeakName } else { Claim::TagValue };
            if value != "yes" {
                meanings.add(value, claim, 0, number);
            }
            if key == "shop" && value != "*" {
                meanings.add(&format!("{value} shop"), claim, 0, number);
            }
        }
    }
    for entry in glossed {
        let own = meanings.0.get(&phrase_key(&entry.english)).and_then(|all| choose(all, kinds));
        let own = own.filter(|(claim, _)| *claim <= Claim::TagValue).map(|(_, chosen)| chosen);
        let language = LANGUAGES.iter().position(|code| *code == entry.language).unwrap_or(0);
        for kind in own.into_iter().flatten().filter(|&kind| kinds.all[kind].everyday) {
            meanings.add(&entry.phrase, Claim::Glossed, language, kind);
        }
    }
    for chain in CHAINS.split_whitespace() {
        meanings.0.remove(&phrase_key(chain));
    }
    let line = |(key, meanings): (&String, &Vec<Meaning>)| {
        let (claim, chosen) = choose(meanings, kinds)?;
        let chosen: Vec<_> = chosen.iter().map(usize::to_string).collect();
        let class = if claim < Claim::EnglishTerm { 'n' } else { 't' };
        Some(format!("{key}\t{class}\t{}", chosen.join(" ")))
    };
    Ok(meanings.0.iter().filter_map(line).collect())
}

fn choose(meanings: &[Meaning], kinds: &Kinds) -> Option<(Claim, BTreeSet<usize>)> {
    let everyday = |meaning: &Meaning| kinds.all[meaning.kind].everyday;
    let mut meanings = meanings.to_vec();
    if meanings.iter().any(everyday) {
        meanings.retain(|meaning| meaning.claim != Claim::WeakName);
    }
    let claim = meanings.iter().map(|meaning| meaning.claim).min()?;
    meanings.retain(|meaning| meaning.claim == claim);
    if meanings.iter().any(everyday) {
        meanings.retain(everyday);
    }
    if matches!(claim, Claim::Name | Claim::Term) {
        // False friends: keep the language whose reading most languages share.
        let votes = |kind| {
            let voters = meanings.iter().filter(|meaning| meaning.kind == kind);
            voters.map(|meaning| meaning.language).collect::<BTreeSet<_>>().len()
        };
        let best = meanings.iter().min_by_key(|m| (usize::MAX - votes(m.kind), m.language))?;
        let (language, most) = (best.language, votes(best.kind));
        let kept = meanings.iter().filter(|m| m.language == language && votes(m.kind) == most);
        meanings = kept.copied().collect();
    }
    let mut chosen: BTreeSet<_> = meanings.iter().map(|meaning| meaning.kind).collect();
    // A translation may give the plain word to every sort of restaurant, but not to restaurants.
    if claim == Claim::Name && chosen.len() > MAX_KINDS_OF_TERM {
        let is_parent = |&wide: &usize| chosen.iter().all(|&kind| kinds.includes(wide, kind));
        chosen.extend((0..kinds.all.len()).filter(|&at| kinds.all[at].everyday).find(is_parent));
    }
    let candidates = chosen.clone();
    chosen.retain(|&kind| {
        !candidates.iter().any(|&wide| kinds.includes(wide, kind) && !kinds.includes(kind, wide))
    });
    (claim < Claim::EnglishTerm || chosen.len() <= MAX_KINDS_OF_TERM).then_some((claim, chosen))
}
