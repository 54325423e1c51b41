//! A map's streets as they stand in its file, for a tool that makes other maps of them.

use std::path::Path;

use stopover_geo::Point;

use super::batch::Batch;
use super::extract::Extract;
use super::file::read_batches;
use super::profiles;
use crate::Error;
use crate::input::source::SourceFile;

/// Each node's id and location, and the tags.
type Way = (Vec<(i64, Point)>, Vec<(String, String)>);

/// The streets of an OpenStreetMap file, each up to the first of its nodes that the file lacks.
#[doc(hidden)]
pub fn street_ways(path: &Path) -> Result<Vec<Way>, Error> {
    let (mut nodes, mut batches) = (Vec::new(), Vec::new());
    read_batches(&SourceFile::from_path(path)?, &mut |mut batch: Batch| {
        nodes.append(&mut batch.locations);
        batches.push(batch);
    })?;
    let (locations, batches) = Extract::new(nodes, batches).finish();
    let mut ways = Vec::new();
    for batch in &batches {
        for (way, tags) in batch.tagged_ways().filter(|way| profiles::class(&way.1).is_some()) {
            let ids = batch.nodes_of(way);
            let known = ids.iter().zip(locations.of(ids)).skip_while(|node| node.1.is_none());
            let nodes: Vec<_> = known.map_while(|(&id, at)| Some((id, at?.point()))).collect();
            let tags = tags.0.iter().map(|&(key, value)| (key.into(), value.into())).collect();
            ways.extend((nodes.len() > 1).then_some((nodes, tags)));
        }
    }
    Ok(ways)
}
