//! What a visitor means by sights, which no one kind of place says.

use std::sync::LazyLock;

use super::sense::{Context, Sense};
use crate::corpus::document::fact;
use crate::corpus::plan::Plan;
use crate::language::vocabulary::{self, Need};

/// Tags that make a sight of any place with a name, as a key and its values.
const ALWAYS: [(&str, &str); 6] = [
    ("tourism", "museum attraction viewpoint zoo aquarium theme_park"),
    (
        "historic",
        "castle palace manor fort monument ruins city_gate tower archaeological_site church",
    ),
    ("building", "cathedral"),
    ("place", "square"),
    ("leisure", "park"),
    ("man_made", "lighthouse observatory windmill"),
];

/// Tags that do so for a place that has a Wikipedia article or is listed as heritage.
const IF_NOTED: [(&str, &str); 6] = [
    (
        "amenity",
        "place_of_worship monastery theatre arts_centre townhall library marketplace fountain casino",
    ),
    ("building", "church chapel mosque synagogue temple palace train_station"),
    ("tourism", "gallery artwork"),
    ("leisure", "garden nature_reserve"),
    ("man_made", "tower bridge"),
    ("natural", "peak beach cave_entrance"),
];

/// What is too small to go and see, however it is tagged.
const SMALL: [(&str, &str); 3] = [
    ("memorial", "plaque blue_plaque stolperstein bust stone bench ghost_bike"),
    ("memorial:type", "plaque stolperstein"),
    ("artwork_type", "plaque bust relief graffiti"),
];

/// A building with one of these keys is somewhere to sleep, shop or work.
const IN_USE: [&str; 4] = ["shop", "office", "tourism", "amenity"];

/// What a noted place scores if only its building speaks for it. The others score as a tag does.
const SCORES: [f64; 2] = [0.6, 0.75];

pub(super) fn is_sights(need: Need) -> bool {
    static SIGHTS: LazyLock<Option<Need>> = LazyLock::new(|| vocabulary::need("sights"));
    SIGHTS.is_some_and(|sights| sights.kinds().eq(need.kinds()))
}

/// Widens `kinds`, which are all that data without tags has to go by.
pub(super) fn sights(cx: Context, kinds: Sense) -> Sense {
    let has =
        |keys: &[&str]| Plan::Best(keys.iter().map(|key| Plan::fact(fact::has(key))).collect());
    let tagged = |tags: &[(&str, &str)]| {
        let facts = tags.iter().flat_map(|(key, values)| values.split(' ').map(fact::saying(key)));
        Plan::Best(facts.map(Plan::fact).collect())
    };
    let (noted, named) = (has(&["wikipedia", "heritage"]), has(&["name"]));
    let by_use = Plan::Best(vec![tagged(&IF_NOTED), has(&["historic"])]).among(noted.clone());
    let churches = tagged(&[("amenity", "place_of_worship")]).among(has(&["wikidata"]));
    let buildings = has(&["building"]).among(noted).without(has(&IN_USE));
    let mapped = Plan::Best(vec![tagged(&ALWAYS), by_use, churches]).scaled(SCORES[1]);
    let mapped = Plan::Best(vec![mapped, buildings.scaled(SCORES[0])]).among(named);
    match cx.inhabited(Plan::Best(vec![kinds.plan.clone(), mapped]).without(tagged(&SMALL))) {
        Some(plan) => {
            Sense { is_once: true, ..Sense::new(kinds.class, &kinds.typed, plan, "sights") }
        }
        None => kinds,
    }
}
