//! Signs that a well-formed file is not one whole map of one moment.

use super::element::Kind;
use crate::syntax::text::excerpt;

/// Overpass ends an incomplete answer with a remark.
pub(super) fn check_remark(remark: &str) -> Result<(), String> {
    if remark.contains("runtime error") {
        return Err(format!(
            "Overpass stopped early ({}); ask for a smaller area",
            excerpt(remark)
        ));
    }
    Ok(())
}

/// The API ends one with an error.
pub(super) fn cut_off(error: &str) -> String {
    format!("the server stopped early with an error ({}); download it again", excerpt(error))
}

/// The latest element. A file with history lists the versions of each one after another.
#[derive(Default)]
pub(super) struct Versions(Option<(Kind, i64, Option<i64>, bool)>);

impl Versions {
    pub(super) fn check(
        &mut self,
        kind: Kind,
        id: i64,
        version: Option<i64>,
        is_visible: bool,
    ) -> Result<(), String> {
        let Some((old_kind, old_id, old_version, was_visible)) =
            self.0.replace((kind, id, version, is_visible))
        else {
            return Ok(());
        };
        // Overpass repeats elements, with and without their version.
        let differs =
            version.zip(old_version).is_some_and(|(a, b)| a != b) || is_visible != was_visible;
        if (kind, id) == (old_kind, old_id) && differs {
            return Err(format!(
                "this is a history file, with several versions of {} {id}; take one moment of it \
                 with `osmium time-filter FILE -o map.osm.pbf`",
                kind.name()
            ));
        }
        Ok(())
    }
}
