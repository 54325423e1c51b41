//! Which kinds of place there are, and which tags make a place one of them.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Context, Result};
use serde_json::{Value, json};

use super::package::{Package, members};

const ADDITIONS: &str = include_str!("additions.txt");

/// Keys that say what a place is for, as opposed to what it is made of.
const PURPOSES: &str = "amenity shop tourism leisure healthcare education office craft";
const OTHER_KEYS: &str = "historic public_transport railway highway aeroway aerialway emergency \
    club attraction man_made natural place waterway military internet_access playground entrance";
const WEAK_KEYS: &str = "building landuse barrier advertising power";

/// Keys that make a kind whatever their value.
const WILDCARDS: &str = "shop office craft historic club";

fn listed(list: &str, key: &str) -> bool {
    list.split_whitespace().any(|listed| listed == key)
}

/// Tags that must all be present, as `key=value`. The first is the one that is looked up.
type Selector = Vec<String>;

#[derive(Default)]
pub(super) struct Kind {
    label: String,
    pub(super) selectors: Vec<Selector>,
    /// Listed in the additions: it wins a phrase that it shares with other kinds.
    pub(super) everyday: bool,
    /// A structure rather than a destination: it loses such a phrase.
    pub(super) weak: bool,
    pub(super) added_phrases: Vec<&'static str>,
}

#[derive(Default)]
pub(super) struct Kinds {
    pub(super) all: Vec<Kind>,
    pub(super) by_preset: BTreeMap<String, usize>,
    pub(super) by_cuisine: BTreeMap<String, usize>,
}

impl Kinds {
    pub(super) fn gather(package: &Package) -> Result<Self> {
        let (presets, english) = (package.json("dist/presets.json")?, package.translation("en")?);
        let mut kinds = Self::default();
        // Presets that the editor hides are mostly older taggings, which join the current kind.
        let mut ordered: Vec<_> = members(&presets).collect();
        ordered.sort_by_key(|(id, preset)| (preset["searchable"] == false, *id));
        for (id, preset) in ordered {
            kinds.add_preset(id, preset, english["presets"][id]["name"].as_str().unwrap_or(id));
        }
        for (value, _) in members(&english["fields"]["cuisine"]["options"]) {
            let kind = kinds.find_or_add(vec![format!("cuisine={value}")], "");
            kinds.by_cuisine.insert(value.clone(), kind);
        }
        for change in package.json("dist/deprecated.json")?.as_array().into_iter().flatten() {
            let (old, new) = (selector(&change["old"], ""), selector(&change["replace"], ""));
            let is_plain = old.iter().all(|tag| !tag.contains('*'));
            if let (Some(kind), None, true) = (kinds.find(&new), kinds.find(&old), is_plain) {
                kinds.all[kind].selectors.push(old);
            }
        }
        for line in ADDITIONS.lines().filter(|line| !line.is_empty() && !line.starts_with('#')) {
            kinds.add_line(line).with_context(|| format!("in the addition {line:?}"))?;
        }
        Ok(kinds)
    }

    fn add_preset(&mut self, id: &str, preset: &Value, name: &str) {
        let key = id.split('/').next().unwrap_or(id);
        let mut tags = selector(&preset["tags"], key);
        // A yard or a square has the tags of a street, and differs only in being an area.
        if key == "highway" && preset["geometry"] == json!(["area"]) && tags.len() == 1 {
            tags.push("area=yes".to_owned());
        }
        let weak = listed(WEAK_KEYS, key);
        let is_spot = |shape: &Value| shape == "point" || shape == "vertex" || shape == "area";
        let is_spot = preset["geometry"].as_array().is_some_and(|all| all.iter().any(is_spot));
        let is_vague = tags.iter().any(|tag| tag.ends_with("=*")) || id.ends_with("/yes");
        // A square is mapped as a street, and a named street must not answer for a kind.
        let is_street = key == "highway" && preset["geometry"].to_string().contains("line");
        if !(weak || listed(PURPOSES, key) || listed(OTHER_KEYS, key))
            || (is_vague && !listed(WILDCARDS, id))
            || (!is_spot || is_street || tags.is_empty())
        {
            return;
        }
        let replacement = preset["replacement"].as_str().and_then(|id| self.by_preset.get(id));
        let kind = match replacement.copied() {
            Some(kind) => {
                self.all[kind].selectors.push(tags.clone());
                kind
            }
            None => self.find_or_add(tags.clone(), &label(name)),
        };
        self.all[kind].weak = weak;
        self.by_preset.insert(id.to_owned(), kind);
        // `amenity=school` says the same as `education=school`, and so on.
        if tags.len() == 1 && id.matches('/').count() == 1 {
            let twins = selector(&preset["addTags"], key).into_iter().filter(|tag| {
                *tag != tags[0] && listed("amenity healthcare", tag.split('=').next().unwrap_or(""))
            });
            self.all[kind].selectors.extend(twins.map(|tag| vec![tag]));
        }
    }

    fn add_line(&mut self, line: &'static str) -> Result<()> {
        let mut columns = line.split(';').map(str::trim);
        let items = |column: Option<&'static str>| {
            column.unwrap_or("").split(',').map(str::trim).filter(|item| !item.is_empty())
        };
        let mut selectors =
            items(columns.next()).map(|tags| tags.split(' ').map(str::to_owned).collect());
        let phrases: Vec<_> = items(columns.next()).collect();
        let kind = self.find_or_add(selectors.next().context("no tags")?, "");
        for preset in items(columns.next()) {
            let absorbed = self.by_preset.insert(preset.to_owned(), kind).context("no preset")?;
            // Its tags stay a kind only if they say something else, as a school building does.
            if !self.all[absorbed].weak && absorbed != kind {
                let moved = std::mem::take(&mut self.all[absorbed].selectors);
                self.all[kind].selectors.extend(moved);
                self.by_preset.values_mut().filter(|at| **at == absorbed).for_each(|at| *at = kind);
            }
        }
        let kind = &mut self.all[kind];
        kind.selectors.extend(selectors);
        if let Some(label) = phrases.first() {
            (*label).clone_into(&mut kind.label);
        }
        kind.added_phrases.extend(phrases);
        (kind.everyday, kind.weak) = (true, false);
        Ok(())
    }

    /// The kind that this one tag makes.
    pub(super) fn of_tag(&self, tag: &str) -> Option<usize> {
        self.find(&vec![tag.to_owned()])
    }

    /// The kind of the places of kind `wide` that have the `further` tags, parted by `+`, as well.
    pub(super) fn narrowed(&mut self, wide: usize, further: &str) -> usize {
        let mut tags = self.all[wide].selectors[0].clone();
        tags.extend(further.split('+').map(str::to_owned));
        self.find_or_add(tags, "")
    }

    /// The kind of a tag such as `cuisine=poke`, which the editor need not know.
    pub(super) fn cuisine(&mut self, tag: &str) -> usize {
        self.find_or_add(vec![tag.to_owned()], "")
    }

    fn find(&self, selector: &Selector) -> Option<usize> {
        let same = |other: &Selector| BTreeSet::from_iter(other) == BTreeSet::from_iter(selector);
        self.all.iter().position(|kind| kind.selectors.iter().any(same))
    }

    fn find_or_add(&mut self, selector: Selector, label: &str) -> usize {
        self.find(&selector).unwrap_or_else(|| {
            let (label, selectors) = (label.to_owned(), vec![selector]);
            self.all.push(Kind { label, selectors, ..Kind::default() });
            self.all.len() - 1
        })
    }

    /// Whether every place of kind `narrow` is also of the different kind `wide`.
    pub(super) fn includes(&self, wide: usize, narrow: usize) -> bool {
        let Some(tags) = self.all[narrow].selectors.first() else { return false };
        let is_part = |part: &Selector| part.iter().all(|tag| tags.contains(tag));
        wide != narrow && self.all[wide].selectors.iter().any(is_part)
    }

    /// Lines of: kind, English label.
    pub(super) fn label_table(&self) -> Vec<String> {
        let labelled = self
            .all
            .iter()
            .enumerate()
            .filter(|(_, kind)| !kind.label.is_empty() && !kind.selectors.is_empty());
        labelled.map(|(number, kind)| format!("{number}\t{}", kind.label)).collect()
    }

    /// Lines of: tag, kind, how well the kind's label then describes the place, further tags.
    pub(super) fn tag_table(&self) -> Vec<String> {
        let mut lines = Vec::new();
        for (number, kind) in self.all.iter().enumerate() {
            for tags in &kind.selectors {
                let (key, value) = tags[0].split_once('=').unwrap_or_default();
                let aptness = match () {
                    () if kind.label.is_empty() || value == "yes" || key == "internet_access" => 0,
                    () if listed(WEAK_KEYS, key) && !kind.everyday => 1,
                    () if value == "*" => 2,
                    () if listed(PURPOSES, key) => 5 + tags.len().min(3),
                    () if kind.everyday && tags.len() > 1 => 6,
                    () if kind.everyday => 5,
                    () if listed(OTHER_KEYS, key) => 2 + tags.len().min(2),
                    () => 0,
                };
                let further: String = tags[1..].iter().map(|tag| format!("\t{tag}")).collect();
                lines.push(format!("{}\t{number}\t{aptness}{further}", tags[0]));
            }
        }
        lines
    }
}

/// The tags of a JSON object, with `main_key` first, or else a key that says the most.
fn selector(tags: &Value, main_key: &str) -> Selector {
    let mut tags: Vec<_> = members(tags).collect();
    tags.sort_by_key(|(key, _)| (*key != main_key, !listed(PURPOSES, key), *key));
    let tag = |(key, value): (_, &Value)| format!("{key}={}", value.as_str().unwrap_or(""));
    tags.into_iter().map(tag).map(|tag| tag.to_lowercase()).collect()
}

/// "Preschool / Kindergarten Grounds" becomes "preschool"; "ATM" keeps its capitals.
pub(super) fn label(name: &str) -> String {
    let name = name.split(['/', '(']).next().unwrap_or(name).trim().trim_end_matches(" Grounds");
    let word = |word: &str| {
        if word.chars().any(char::is_lowercase) { word.to_lowercase() } else { word.to_owned() }
    };
    name.split(' ').map(word).collect::<Vec<_>>().join(" ")
}
