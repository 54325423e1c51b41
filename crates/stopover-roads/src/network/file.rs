//! Keeping networks in files, as a cache of what the streets give.

use std::io;
use std::path::Path;
use std::sync::Arc;

use stopover_geo::store::{Sections, Writer};

use super::Network;
use crate::Streets;
use crate::graph::Graph;
use crate::hierarchy::Hierarchy;
use crate::topology::Shapes;

/// The first section of the streets in a network's own file, which is not one of streets.
const STREETS: &str = "its streets";

impl Network {
    /// Names the layout of this release's network files. It changes whenever they do.
    pub const LAYOUT: u32 = 5;

    /// Writes a new file, with the graph, its geometry and what was [prepared](Self::prepared). Unlike
    /// that of [`Streets`], a later release may refuse it.
    ///
    /// # Errors
    /// When the file exists or cannot be written.
    pub fn write(&self, path: impl AsRef<Path>) -> io::Result<()> {
        let mut file = Writer::create(path.as_ref())?;
        self.write_into(&mut file, true)?;
        self.graph().shapes.streets.write_into(&mut file, STREETS)?;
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
        check_layout(&file)?;
        Self::open_in(&file, &Streets::open_in(&file, STREETS)?, None)
    }

    /// Writes its sections without the streets. Of the networks on one topology, only one `has_shapes`.
    #[doc(hidden)]
    pub fn write_into(&self, file: &mut Writer, has_shapes: bool) -> io::Result<()> {
        file.section("network", &[Self::LAYOUT])?;
        if has_shapes {
            self.graph().shapes.write(file)?;
        }
        self.graph().write(file)?;
        self.hierarchy.write(file)
    }

    /// Opens those sections, with the shapes of a `sibling` unless they have their own.
    #[doc(hidden)]
    pub fn open_in(file: &Sections, streets: &Streets, sibling: Option<&Self>) -> io::Result<Self> {
        check_layout(file)?;
        let shapes = match sibling {
            Some(sibling) => Arc::clone(&sibling.graph().shapes),
            None => Arc::new(Shapes::open(file, streets)?),
        };
        let network = Self::of(Graph::open(file, shapes)?);
        Ok(Self { hierarchy: Arc::new(Hierarchy::open(file, network.graph())?), ..network })
    }
}

fn check_layout(file: &Sections) -> io::Result<()> {
    let message = "its network was written by another release";
    let is_known = *file.column::<u32>("network")? == [Network::LAYOUT];
    is_known.then_some(()).ok_or_else(|| io::Error::new(io::ErrorKind::Unsupported, message))
}
