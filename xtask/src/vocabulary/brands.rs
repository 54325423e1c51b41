//! Chains under each of their spellings, with the kinds of their branches.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use anyhow::Result;
use stopover_search::{loose_key, phrase_key};

use super::kinds::Kinds;
use super::package::{Package, members, texts};

/// Brands under other keys label pipes, masts and signs, which are no branches.
const KEYS: [&str; 7] = ["amenity", "shop", "tourism", "leisure", "healthcare", "office", "craft"];

/// The tags that hold what a branch may be called on the map.
const NAMES: [&str; 6] = ["brand", "name", "brand:en", "name:en", "alt_name", "short_name"];

/// What chains run beside their main business.
const SIDELINES: [&str; 5] = ["car_wash", "charging_station", "atm", "parking", "convenience"];

/// An alias that more names than this share is a common noun, such as "pharmacy".
const MAX_NAMES_OF_ALIAS: usize = 4;

#[derive(Default)]
struct Brand {
    /// By their keys.
    names: BTreeMap<String, String>,
    /// Each with a weight, which is highest for the main one.
    kinds: BTreeMap<usize, usize>,
}

/// Lines of: key, kinds with the main one first, and the names that the key does not spell out itself.
pub(super) fn table(
    package: &Package,
    kinds: &Kinds,
    english: &BTreeSet<String>,
) -> Result<Vec<String>> {
    let (mut own, mut aliases) = (BTreeMap::<_, Brand>::new(), BTreeMap::<_, Brand>::new());
    for (path, category) in members(&package.json("dist/json/nsi.min.json")?["nsi"]) {
        let ["brands", key, value] = path.split('/').collect::<Vec<_>>()[..] else { continue };
        let kind = kinds.of_tag(&format!("{key}={value}"));
        let Some(kind) = kind.filter(|_| KEYS.contains(&key)) else { continue };
        // Templates repeat each bank as a cash machine, and each shop as its car park.
        let items = category["items"].as_array().into_iter().flatten();
        for item in items.filter(|item| item["fromTemplate"] != true) {
            let names = NAMES.map(|key| texts(&item["tags"][key]).flat_map(|all| all.split(';')));
            let names: Vec<_> = names.into_iter().flatten().collect();
            let Some(&main) = names.first() else { continue };
            let also = texts(&item["matchTags"]).map(|tag| tag.replace('/', "="));
            let other_kinds: Vec<_> = also.filter_map(|tag| kinds.of_tag(&tag)).collect();
            let add = |table: &mut BTreeMap<_, Brand>, spelling: &str, names: &[&str]| {
                let brand = table.entry(loose_key(spelling)).or_default();
                other_kinds.iter().for_each(|&other| _ = brand.kinds.entry(other).or_default());
                *brand.kinds.entry(kind).or_default() +=
                    if SIDELINES.contains(&value) { 1 } else { 3 };
                for &name in names {
                    brand.names.entry(loose_key(name)).or_insert_with(|| name.to_owned());
                }
            };
            add(&mut own, main, &names);
            for other in names[1..].iter().copied().chain(texts(&item["matchNames"])) {
                // An ordinary word stands for a chain only if it is the chain's own name.
                if loose_key(other) != loose_key(main) && !english.contains(&phrase_key(other)) {
                    add(&mut aliases, other, &[main, other]);
                }
            }
        }
    }
    aliases.retain(|_, brand| brand.names.len() <= MAX_NAMES_OF_ALIAS);
    aliases.append(&mut own);
    aliases.retain(|key, _| key.len() >= 2);
    Ok(aliases.iter().map(|(key, brand)| line(key, brand)).collect())
}

fn line(key: &str, brand: &Brand) -> String {
    let mut kinds = Vec::from_iter(&brand.kinds);
    kinds.sort_by_key(|(_, weight)| Reverse(**weight));
    let kinds: Vec<_> = kinds.iter().map(|(kind, _)| kind.to_string()).collect();
    let is_telling = |name: &&String| name.to_lowercase() != key;
    let names = brand.names.values().filter(is_telling).map(|name| format!("\t{name}"));
    format!("{key}\t{}{}", kinds.join(" "), names.collect::<String>())
}
