//! Keeping a graph in a file, as a cache of what the streets give.

use std::io;
use std::sync::Arc;

use stopover_geo::store::{Sections, Writer, damaged};

use super::layout::Graph;
use crate::Profile;
use crate::topology::Shapes;

impl Graph {
    /// Writes all but the shapes.
    pub(crate) fn write(&self, file: &mut Writer) -> io::Result<()> {
        file.section("profile", &self.profile.to_bytes())?;
        file.section("measures", &[self.measures])?;
        file.section("edges", &self.edges)?;
        file.section("codes", &self.codes)?;
        file.section("first arcs", &self.first_arcs)?;
        file.section("arcs", &self.arcs)?;
        file.section("turn rules", &self.rules)?;
        file.section("via arcs", &self.vias)?;
        file.section("timed arcs", &self.changes)?;
        file.section("conditions", &self.texts)?;
        file.section("parts", &self.part_lengths)
    }

    pub(crate) fn open(file: &Sections, shapes: Arc<Shapes>) -> io::Result<Self> {
        let garbled = || damaged("its header is garbled");
        let profile = file.column("profile")?.first().and_then(Profile::from_bytes);
        let graph = Self {
            shapes,
            profile: profile.ok_or_else(garbled)?,
            measures: *file.column("measures")?.first().ok_or_else(garbled)?,
            edges: file.column("edges")?,
            codes: file.column("codes")?,
            first_arcs: file.column("first arcs")?,
            arcs: file.column("arcs")?,
            rules: file.column("turn rules")?,
            vias: file.column("via arcs")?,
            changes: file.column("timed arcs")?,
            texts: file.column("conditions")?,
            part_lengths: file.column("parts")?,
        };
        let sizes_agree = graph.first_arcs.len() == graph.codes.len() + 1
            && graph.edges.len() == graph.shapes.len();
        sizes_agree.then_some(graph).ok_or_else(|| damaged("its arrays disagree in size"))
    }
}
