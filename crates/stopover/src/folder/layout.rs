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
