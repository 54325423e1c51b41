//! The English words that are spelled well, and so must never be mended.

use std::collections::BTreeSet;

use anyhow::Result;
use stopover_search::phrase_key;

use super::package::{Package, texts};

/// SCOWL's sizes. Beyond these, a word is less likely to be meant than to be a slip for another.
const SIZES: [u8; 5] = [10, 20, 35, 40, 50];

/// The words' keys. Those too short to be mended or completed are left out.
pub(super) fn words(package: &Package) -> Result<BTreeSet<String>> {
    let mut words = BTreeSet::new();
    for dialect in ["english", "american", "british"] {
        for size in SIZES {
            let list = package.json(&format!("{dialect}-words-{size}.json"))?;
            words.extend(texts(&list).map(phrase_key).filter(|key| key.len() >= 3));
        }
    }
    Ok(words)
}
