//! Keeping a graph in a file, as a cache of what the streets give.

use std::io;

use stopover_geo::box_tree::BoxTree;
use stopover_geo::store::{Column, Sections, Writer, damaged};

use super::layout::{Graph, Span};
use crate::Profile;
use crate::geometry::{space_code, space_from_code};

pub(crate) const LAYOUT: u32 = 3;

pub(crate) fn write(graph: &Graph, file: &mut Writer) -> io::Result<()> {
    file.section("network", &[LAYOUT, space_code(graph.space)])?;
    file.section("profile", &graph.profile.to_bytes())?;
    file.section("measures", &[graph.measures])?;
    file.section("positions", &graph.positions)?;
    file.section("first halves", &graph.first_halves)?;
    file.section("halves", &graph.halves)?;
    file.section("edges", &graph.edges)?;
    file.section("points", &graph.points)?;
    file.section("costs", &graph.inner)?;
    file.section("segments", &graph.segments)?;
    file.section("rules", &graph.rules)?;
    file.section("vias", &graph.vias)?;
    file.section("closures", &graph.closures)?;
    file.section("texts", &graph.texts)?;
    file.section("parts", &graph.part_lengths)?;
    file.section("spans", &graph.spans)?;
    file.section("boxes", &graph.tree.nodes)
}

pub(crate) fn open(file: &Sections) -> io::Result<Graph> {
    let &[LAYOUT, space] = &*file.column::<u32>("network")? else {
        let message = "its network was written by another release";
        return Err(io::Error::new(io::ErrorKind::Unsupported, message));
    };
    let garbled = || damaged("its header is garbled");
    let spans: Column<Span> = file.column("spans")?;
    let graph = Graph {
        space: space_from_code(space).ok_or_else(garbled)?,
        profile: file
            .column("profile")?
            .first()
            .and_then(Profile::from_bytes)
            .ok_or_else(garbled)?,
        measures: *file.column("measures")?.first().ok_or_else(garbled)?,
        positions: file.column("positions")?,
        first_halves: file.column("first halves")?,
        halves: file.column("halves")?,
        edges: file.column("edges")?,
        points: file.column("points")?,
        inner: file.column("costs")?,
        segments: file.column("segments")?,
        rules: file.column("rules")?,
        vias: file.column("vias")?,
        closures: file.column("closures")?,
        texts: file.column("texts")?,
        part_lengths: file.column("parts")?,
        tree: BoxTree::open(file.column("boxes")?, spans.len())?,
        spans,
    };
    let sizes_agree = graph.first_halves.len() == graph.positions.len() + 1
        && graph.halves.len() == 2 * graph.edges.len()
        && [graph.inner.len() + graph.halves.len(), graph.segments.len()]
            == [graph.points.len(); 2];
    if sizes_agree { Ok(graph) } else { Err(damaged("its arrays disagree in size")) }
}
