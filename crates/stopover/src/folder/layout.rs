//! The names in an index folder, and what it says of itself.

use serde::Serialize;

pub(super) const MANIFEST: &str = "stopover-index.json";
pub(super) const LOCK: &str = "stopover-index.lock";

// The parts of a generation. The first three are lasting, and the others are derived from them.
pub(super) const PLACES: &str = "places";
pub(super) const STREETS: &str = "streets";
pub(super) const GROUND: &str = "ground";
pub(super) const SEARCH: &str = "search";
pub(super) const NETWORKS: &str = "networks";

/// Whether a system, or git, put this into a folder that its user takes for empty.
pub(super) fn is_litter(name: &str) -> bool {
    const NAMES: &str = "lost+found|.DS_Store|.localized|.fseventsd|.Spotlight-V100|.TemporaryItems|\
        Thumbs.db|desktop.ini|$RECYCLE.BIN|System Volume Information|.directory|.snapshot|.gitkeep|\
        .keep|.gitignore";
    NAMES.split('|').any(|known| known.eq_ignore_ascii_case(name))
        || ["._", ".Trash"].iter().any(|start| name.starts_with(start))
}

/// A description of an index folder.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct IndexInfo {
    /// The version of its format.
    pub version: u32,
    /// The release of Stopover that wrote it.
    pub written_by: String,
    /// The size of its files.
    pub bytes: u64,
    /// The derived parts that this release has to rebuild on each opening.
    pub stale: Vec<String>,
}
