//! Keeping a network in a file, as a cache of what the streets give.

use std::io;
use std::path::Path;
use std::sync::Arc;

use stopover_geo::store::{Column, Sections, Writer, damaged};

use super::{Graph, Network, Span};
use crate::Profile;
use crate::box_tree::BoxTree;
use crate::geometry::{space_code, space_from_code};

impl Network {
    /// Names the layout of this release's network files. It changes whenever they do.
    pub const LAYOUT: u32 = 1;

    /// Writes a new file. Unlike that of [`Streets`](crate::Streets), a later release may refuse it.
    ///
    /// # Errors
    /// When the file exists or cannot be written.
    pub fn write(&self, path: impl AsRef<Path>) -> io::Result<()> {
        let graph = &self.graph;
        let mut file = Writer::create(path.as_ref())?;
        file.section("network", &[Self::LAYOUT, space_code(graph.space)])?;
        file.section("profile", &graph.profile.to_bytes())?;
        file.section("measures", &[graph.measures])?;
        file.section("positions", &graph.positions)?;
        file.section("first arms", &graph.first_arms)?;
        file.section("arms", &graph.arms)?;
        file.section("edges", &graph.edges)?;
        file.section("points", &graph.points)?;
        file.section("costs", &graph.along)?;
        file.section("bans", &graph.bans)?;
        file.section("parts", &graph.part_lengths)?;
        file.section("spans", &graph.spans)?;
        file.section("boxes", &graph.tree.nodes)?;
        file.finish()
    }

    /// Maps a file made by [`write`](Self::write), in constant time. The file must not change
    /// while it is open. Its structure is checked, but not each of its values.
    ///
    /// # Errors
    /// When the file cannot be read or is cut short. The kind is [`io::ErrorKind::Unsupported`] if
    /// it has another [layout](Self::LAYOUT): derive the network again with [`new`](Self::new).
    pub fn open(path: impl AsRef<Path>) -> io::Result<Self> {
        let file = Sections::open(path.as_ref())?;
        let &[Self::LAYOUT, space] = &*file.column::<u32>("network")? else {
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
            first_arms: file.column("first arms")?,
            arms: file.column("arms")?,
            edges: file.column("edges")?,
            points: file.column("points")?,
            along: file.column("costs")?,
            bans: file.column("bans")?,
            part_lengths: file.column("parts")?,
            tree: BoxTree::open(file.column("boxes")?, spans.len())?,
            spans,
        };
        let sizes_agree = graph.first_arms.len() == graph.positions.len() + 1
            && graph.arms.len() == 2 * graph.edges.len()
            && graph.along.len() == graph.points.len();
        if !sizes_agree {
            return Err(damaged("its arrays disagree in size"));
        }
        Ok(Self { graph: Arc::new(graph) })
    }
}
