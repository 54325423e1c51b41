//! Imports shown as text, so that they compare at a glance.

use stopover_import::{Imported, Importer};

pub(crate) fn import(name: &str, bytes: impl AsRef<[u8]>) -> Imported {
    Importer::new().read_bytes(name, bytes.as_ref()).unwrap().finish().unwrap()
}

pub(crate) fn refusal(name: &str, bytes: impl AsRef<[u8]>) -> String {
    Importer::new()
        .read_bytes(name, bytes.as_ref())
        .and_then(Importer::finish)
        .unwrap_err()
        .to_string()
}

/// One sorted line a place: id, x, y and attributes.
pub(crate) fn listing(imported: &Imported) -> Vec<String> {
    let round = |value: f64| (value * 1e6).round() / 1e6;
    let mut lines = Vec::new();
    for place in imported.places.iter() {
        let mut tags: Vec<_> = place.attributes().map(|(k, v)| format!(" {k}={v}")).collect();
        tags.sort();
        let (x, y) = (round(place.point().x()), round(place.point().y()));
        lines.push(format!("{} {x} {y}{}", place.id(), tags.concat()));
    }
    lines.sort();
    lines
}

#[track_caller]
pub(crate) fn assert_mentions(message: &str, parts: &[&str]) {
    for part in parts {
        assert!(message.contains(part), "{part:?} is not in {message:?}");
    }
}
