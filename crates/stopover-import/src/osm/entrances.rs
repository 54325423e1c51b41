//! Where buildings and fenced areas are entered.

use rustc_hash::FxHashMap;
use stopover_geo::{Point, Space};

use super::batch::Batch;
use super::tags::Tags;

/// An area whose gates are more metres than this from its middle is joined at its middle, by the
/// paths inside it. This also bounds how far from a trip its candidates are looked for.
const FARTHEST: f64 = 500.0;

/// Each entrance is a candidate of its own, so a stadium keeps only some.
const MOST: usize = 6;

/// The nodes that let visitors in, each with its rank: the lowest is the main one.
pub(super) struct Entrances(FxHashMap<i64, (u8, Point)>);

impl Entrances {
    pub(super) fn gather(batches: &[Batch]) -> Self {
        let nodes = batches.iter().flat_map(Batch::tagged_nodes);
        Self(
            nodes
                .filter_map(|(node, tags)| Some((node.id, (rank(&tags)?, node.location.point()))))
                .collect(),
        )
    }

    pub(super) fn contains(&self, node: i64) -> bool {
        self.0.contains_key(&node)
    }

    /// The best entrances among the nodes of an outline around `centre`.
    pub(super) fn of(&self, outline: impl Iterator<Item = i64>, centre: Point) -> Vec<Point> {
        let known = outline.filter_map(|node| self.0.get(&node).copied());
        let mut found: Vec<_> =
            known.filter(|&(_, point)| Space::Sphere.distance(point, centre) <= FARTHEST).collect();
        // An outline ends where it begins.
        if found.len() > 1 && found.first() == found.last() {
            found.pop();
        }
        let best = found.iter().map(|&(rank, _)| rank).min();
        found.retain(|&(rank, _)| Some(rank) == best);
        found.iter().step_by(found.len().div_ceil(MOST).max(1)).map(|&(_, point)| point).collect()
    }
}

fn rank(tags: &Tags) -> Option<u8> {
    let is_gate = tags.is(
        "barrier",
        &[
            "gate",
            "entrance",
            "kissing_gate",
            "wicket_gate",
            "turnstile",
            "swing_gate",
            "sliding_gate",
        ],
    );
    let rank = match tags.get("entrance") {
        Some("main") => 0,
        Some("yes" | "shop" | "restaurant" | "entrance") => 1,
        Some("secondary" | "staircase" | "home") => 2,
        None if is_gate => 1,
        _ => return None,
    };
    match tags.get("foot").or(tags.get("access")) {
        Some("no" | "delivery" | "emergency" | "employees") => None,
        Some("private") => Some(rank + 3),
        _ => Some(rank),
    }
}
