//! How well known a place is, by what the map says of it.

use stopover_geo::Place;

/// What any place scores, so that one more is worth a route's while.
const BASE: f64 = 0.02;

/// The weight of each sign. With [`BASE`], they add up to 1.
const ARTICLE: f64 = 0.22;
const WIKIDATA: f64 = 0.08;
const HERITAGE: f64 = 0.10;
const ATTRACTION: f64 = 0.18;
const LANGUAGES: f64 = 0.30;
const SIZE: f64 = 0.10;

/// The further languages, and the metres of height, that count in full. A floor has three metres.
const MANY: f64 = 12.0;
const TALL: f64 = 60.0;

/// The square metres from which ground counts, and those that count in full.
const GROUND: [f64; 2] = [100.0, 100_000.0];

/// From 0 to 1.
pub(super) fn fame(place: Place<'_>) -> f64 {
    if place.name().is_none() {
        return BASE;
    }
    let mut area = 0.0;
    let (mut signs, mut languages, mut height) = ([false; 4], 0, 0.0_f64);
    for (key, value) in place.attributes().filter(|(_, value)| *value != "no") {
        let number = || value.trim_end_matches([' ', 'm']).parse::<f64>().unwrap_or(0.0);
        match (key, value) {
            ("wikipedia", _) => signs[0] = true,
            ("wikidata", _) => signs[1] = true,
            ("heritage" | "heritage:operator" | "listed_status", _) => signs[2] = true,
            ("tourism", "attraction" | "museum" | "zoo" | "aquarium" | "theme_park") => {
                signs[3] = true
            }
            ("way_area", _) => area = number(),
            ("height", _) => height = height.max(number()),
            ("building:levels", _) => height = height.max(3.0 * number()),
            _ if key.starts_with("wikipedia:") => signs[0] = true,
            _ => languages += u32::from(key.strip_prefix("name:").is_some_and(is_language)),
        }
    }
    let signs = signs.into_iter().zip([ARTICLE, WIKIDATA, HERITAGE, ATTRACTION]);
    let languages = (f64::from(languages).ln_1p() / MANY.ln_1p()).min(1.0);
    let ground = (area / GROUND[0]).ln() / (GROUND[1] / GROUND[0]).ln();
    let size = (height / TALL).max(ground).clamp(0.0, 1.0);
    signs
        .filter(|sign| sign.0)
        .fold(BASE + LANGUAGES * languages + SIZE * size, |sum, sign| sum + sign.1)
}

/// Such as `fi` or `zh-Hant`, and not `etymology`.
fn is_language(code: &str) -> bool {
    let language = code.split(['-', '_']).next().unwrap_or_default();
    (2..=3).contains(&language.len()) && language.bytes().all(|byte| byte.is_ascii_lowercase())
}
