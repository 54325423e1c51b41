//! Maps what is asked of a place to the tags that say so.

use std::collections::BTreeMap;

use anyhow::{Result, bail, ensure};
use stopover_search::{name_key, phrase_key};

const QUALIFIERS: &str = include_str!("qualifiers.txt");

pub(super) struct Qualifiers {
    /// Lines of: phrase key or `*` and the key of a stem, reading, tags, and `r` for a requirement.
    pub(super) table: Vec<String>,
    pub(super) phrases: Vec<&'static str>,
}

pub(super) fn read() -> Result<Qualifiers> {
    let (mut rows, mut all, mut class) = (BTreeMap::new(), Vec::new(), "");
    for line in QUALIFIERS.lines().filter(|line| !line.is_empty() && !line.starts_with('#')) {
        if line.starts_with('[') {
            class = if line == "[requirements]" { "\tr" } else { "" };
            continue;
        }
        let [reading, tags, phrases] = line.split(" ; ").collect::<Vec<_>>()[..] else {
            bail!("the qualifier {line:?} does not have three columns");
        };
        let row = format!("{reading}\t{tags}{class}");
        for phrase in phrases.split(", ") {
            let stem = phrase.strip_suffix('*').map(|stem| format!("*{}", name_key(stem)));
            all.extend(stem.is_none().then_some(phrase));
            let earlier = rows.insert(stem.unwrap_or_else(|| phrase_key(phrase)), row.clone());
            ensure!(earlier.is_none_or(|earlier| earlier == row), "{phrase:?} has two meanings");
        }
    }
    let table = rows.iter().map(|(key, row)| format!("{key}\t{row}")).collect();
    Ok(Qualifiers { table, phrases: all })
}
