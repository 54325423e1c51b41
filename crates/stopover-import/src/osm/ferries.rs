//! Ferries that are mapped as a relation of ways with no tags of their own.

use rustc_hash::{FxHashMap, FxHashSet};
use stopover_roads::{Class, Street, Vertex};

use super::batch::Batch;
use super::element::Kind;
use super::extract::{Locations, length};
use super::profiles;
use crate::syntax::text;

/// Each such ferry, with its lines. `members` has the nodes of the relations' ways.
pub(super) fn lines(
    batches: &[Batch],
    members: &FxHashMap<i64, &[i64]>,
    locations: &Locations,
) -> Vec<(Street, Vec<Vec<Vertex>>)> {
    let relations = batches.iter().flat_map(Batch::tagged_relations);
    let mut routes = relations.filter(|(_, tags)| profiles::is_ferry_route(tags)).peekable();
    if routes.peek().is_none() {
        return Vec::new();
    }
    let ways = batches.iter().flat_map(|batch| &batch.ways);
    let mut bare: FxHashSet<_> = ways
        .filter(|way| way.is_bare() && members.contains_key(&way.id))
        .map(|way| way.id)
        .collect();
    let ferries = routes.map(|(relation, tags)| {
        let ways = relation.members.iter().filter(|member| member.kind == Kind::Way);
        // A ring is a terminal's outline.
        let ways: Vec<_> = ways
            .filter(|it| {
                members[&it.id].first() != members[&it.id].last() || members[&it.id].is_empty()
            })
            .collect();
        let whole = || {
            let lengths = ways.iter().map(|way| members[&way.id]);
            lengths.map(|nodes| length(&locations.runs(nodes), nodes)).sum()
        };
        let street = profiles::street(&tags, Class::Ferry, None, whole);
        let own = ways.iter().filter(|way| bare.remove(&way.id));
        let runs = own.flat_map(|way| locations.runs(members[&way.id])).collect();
        (street.name(text::tidy(tags.get("name").unwrap_or_default())), runs)
    });
    ferries.collect()
}
