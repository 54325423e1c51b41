//! Maps what is asked of a place to the tags that say so.

use std::collections::BTreeMap;

use anyhow::{Result, bail, ensure};
use stopover_search::phrase_key;

const QUALIFIERS: &str = include_str!("qualifiers.txt");

/// Lines of: phrase key, reading, tags.
pub(super) fn table() -> Result<Vec<String>> {
    let mut rows = BTreeMap::new();
    for line in QUALIFIERS.lines().filter(|line| !line.is_empty() && !line.starts_with('#')) {
        let [reading, tags, phrases] = line.split(" ; ").collect::<Vec<_>>()[..] else {
            bail!("the qualifier {line:?} does not have three columns");
        };
        let row = format!("{reading}\t{tags}");
        for phrase in phrases.split(',') {
            let earlier = rows.insert(phrase_key(phrase), row.clone());
            ensure!(earlier.is_none_or(|earlier| earlier == row), "{phrase:?} has two meanings");
        }
    }
    Ok(rows.iter().map(|(key, row)| format!("{key}\t{row}")).collect())
}
