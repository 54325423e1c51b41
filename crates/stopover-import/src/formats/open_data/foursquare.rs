//! The category labels of Foursquare's open places, such as `Retail > Pharmacy`.

use unicode_normalization::UnicodeNormalization;

use super::kinds;

pub(super) const CREDIT: &str =
    "Foursquare Open Source Places, © Foursquare Labs, Inc., Apache 2.0";

/// The top categories. Under those that are `true`, each is a sort of the one above it. Under the
/// others it may be a part, as a hotel's pool is.
const ROOTS: [(&str, bool); 10] = [
    ("arts and entertainment", true),
    ("business and professional services", false),
    ("community and government", false),
    ("dining and drinking", true),
    ("event", false),
    ("health and medicine", true),
    ("landmarks and outdoors", false),
    ("retail", true),
    ("sports and recreation", false),
    ("travel and transportation", false),
];

/// A label's part as Overture would write it: "Doctor's Office" is `doctors_office`.
fn slug(part: &str) -> String {
    let letters: String = part.nfkd().filter(|at| at.is_ascii() && *at != '\'').collect();
    let words = letters.split(|at: char| !at.is_ascii_alphanumeric()).filter(|at| !at.is_empty());
    words.collect::<Vec<_>>().join("_")
}

/// The tags for a list of labels, however a converter has joined them.
pub(super) fn tags(labels: &str) -> Vec<(String, String)> {
    let labels = labels.to_lowercase().replace("' '", ";").replace("', '", ";");
    let labels = ROOTS
        .iter()
        .fold(labels, |all, (root, _)| all.replace(&format!(", {root}"), &format!(";{root}")));
    let mut all: Vec<(String, String)> = Vec::new();
    for label in labels.split([';', '"', '\n']) {
        let mut parts: Vec<_> = label.rsplit('>').map(slug).filter(|it| !it.is_empty()).collect();
        let is_sort =
            |root: &String| ROOTS.iter().any(|(own, is_sort)| *is_sort && slug(own) == *root);
        if !parts.last().is_some_and(is_sort) {
            parts.truncate(1);
        }
        for (key, value) in kinds::tags(&Vec::from_iter(parts.iter().map(String::as_str))) {
            match all.iter_mut().find(|(own, _)| own == key) {
                Some((_, values)) if values.split(';').any(|own| own == value) => {}
                Some((_, values)) => values.extend([";", value]),
                None => all.push((key.to_owned(), value.to_owned())),
            }
        }
    }
    all
}
