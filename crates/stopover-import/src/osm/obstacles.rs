//! The rivers and motorways that nobody walks straight across.

use rustc_hash::FxHashMap;
use stopover_roads::{Obstacle, StreetsBuilder};

use super::batch::Batch;
use super::element::Kind;
use super::extract::Locations;
use super::profiles;

/// `members` has the nodes of the relations' ways.
pub(super) fn add(
    batches: &[Batch],
    members: &FxHashMap<i64, &[i64]>,
    locations: &Locations,
    streets: &mut StreetsBuilder,
) -> Result<(), stopover_roads::Error> {
    let ways = batches.iter().flat_map(|batch| {
        batch.ways.iter().filter_map(|way| Some((way.id, batch.nodes_of(way), way.obstacle?)))
    });
    let rivers = batches.iter().flat_map(Batch::tagged_relations).filter(|(_, tags)| {
        tags.is("type", &["multipolygon"]) && profiles::divide(tags) == Some(Obstacle::Bank)
    });
    let banks = rivers.flat_map(|(river, _)| &river.members).filter(|it| it.kind == Kind::Way);
    let mut all: Vec<_> =
        ways.chain(banks.map(|it| (it.id, members[&it.id], Obstacle::Bank))).collect();
    all.sort_by_key(|way| way.0);
    all.dedup_by_key(|way| way.0);
    for (_, nodes, obstacle) in all {
        for run in locations.runs(nodes) {
            streets.add_obstacle(&Vec::from_iter(run.iter().map(|it| it.point())), obstacle)?;
        }
    }
    Ok(())
}
