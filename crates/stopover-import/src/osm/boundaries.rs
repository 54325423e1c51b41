//! The boundaries of municipalities and their parts, which say what lies in a town.

use rustc_hash::FxHashMap;
use stopover_geo::ground::{OUTLINE, simplified};

use super::area;
use super::batch::Relation;
use super::extract::Locations;
use super::tags::Tags;

/// How far an outline may stray from its boundary, in 10⁻⁷ degrees: some 5 m.
const TOLERANCE: f64 = 500.0;

/// Its attribute [`OUTLINE`], if all of it is in the file.
pub(super) fn outline(
    relation: &Relation,
    ways: &FxHashMap<i64, &[i64]>,
    locations: &Locations,
) -> Option<String> {
    let rings = area::whole_rings(relation, ways, locations).into_iter().map(|ring| {
        let corners = simplified(&Vec::from_iter(ring.iter().map(|at| at.coord())), TOLERANCE);
        let corners: Vec<_> =
            corners.iter().map(|[x, y]| format!("{},{}", x / 100, y / 100)).collect();
        corners.join(" ")
    });
    Some(rings.collect::<Vec<_>>().join("|")).filter(|outline| !outline.is_empty())
}

/// The tags of its place. The rest are about the town, which has a place of its own.
pub(super) fn tags<'a>(all: &Tags<'a>, outline: &'a str) -> Tags<'a> {
    let is_kept = |key: &str| {
        key.split(':').next().is_some_and(|head| head.ends_with("name"))
            || ["boundary", "admin_level"].contains(&key)
    };
    Tags(all.0.iter().copied().filter(|tag| is_kept(tag.0)).chain([(OUTLINE, outline)]).collect())
}
