//! Index folders, whose format `docs/index.md` specifies.
//!
//! A folder holds a manifest and the generation of files that it names. A generation never changes:
//! a writer makes a new one, and switches to it by renaming a new manifest over the old.

mod manifest;
mod read;
mod write;

use std::panic::{self, AssertUnwindSafe};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};

use stopover_geo::Places;
use stopover_roads::{Network, Streets};

pub(crate) use self::read::{content, open};
pub(crate) use self::write::Target;
use crate::engine::PROFILES;
use crate::open::Progress;
use crate::{Engine, Error, IndexInfo};

const MANIFEST: &str = "stopover-index.json";
const LOCK: &str = "stopover-index.lock";

// The parts of a generation. The first two are lasting, and the others are derived from them.
const PLACES: &str = "places";
const STREETS: &str = "streets";
const SEARCH: &str = "search";
const NETWORKS: &str = "networks";

/// The lasting data of an index, from which all the rest is derived.
#[derive(Debug)]
pub(crate) struct Content {
    pub(crate) places: Places,
    pub(crate) streets: Option<Streets>,
    pub(crate) credits: Vec<String>,
}

/// What an engine keeps of the folder that it has mapped.
#[derive(Debug)]
pub(crate) struct Folder {
    pub(crate) path: PathBuf,
    pub(crate) info: IndexInfo,
    pub(crate) notes: Vec<String>,
    /// Mapped on opening, since a writer may have removed the files by the time they are needed.
    pub(crate) networks: [Option<Network>; PROFILES.len()],
}

impl Engine {
    /// Writes this engine's data as an index folder, as
    /// [`EngineBuilder::write_index`](crate::EngineBuilder::write_index) does for files.
    ///
    /// # Errors
    /// When `out` is neither new, empty nor an index, or cannot be written.
    pub fn write_index(&self, out: impl AsRef<Path>) -> Result<(), Error> {
        let content = Content {
            places: self.places().clone(),
            streets: self.streets.clone(),
            credits: self.credits.clone(),
        };
        self.guarded(|| Target::new(out.as_ref())?.write(content, &Progress::default()))
    }

    /// Reads every file of an index folder and compares it with its checksum. Opening does so only
    /// for the smallest files.
    ///
    /// # Errors
    /// When the folder is no index, or a file is missing or damaged.
    pub fn verify_index(folder: impl AsRef<Path>) -> Result<(), Error> {
        read::verify(folder.as_ref())
    }
}

static GUARDS: AtomicUsize = AtomicUsize::new(0);

/// Whether a panic just now would probably come back as an [`Error`] about a damaged index.
pub fn catches_panics() -> bool {
    GUARDS.load(Ordering::Relaxed) > 0
}

/// Runs `work`, which reads the mapped files of `folder`. To check each of their values would take
/// as long as to rebuild them, so damage in a large file first shows as a failed bounds check.
pub(crate) fn guarded<T>(
    folder: &Path,
    work: impl FnOnce() -> Result<T, Error>,
) -> Result<T, Error> {
    GUARDS.fetch_add(1, Ordering::Relaxed);
    // An engine's only changing state is in cells that stay empty if filling them panics.
    let result = panic::catch_unwind(AssertUnwindSafe(work));
    GUARDS.fetch_sub(1, Ordering::Relaxed);
    result.unwrap_or_else(|_| {
        let folder = folder.display();
        Err(Error::data(format!(
            "the index {folder} seems to be damaged; run `stopover info --verify {folder}` \
             (if that finds nothing, please report this as a bug)"
        )))
    })
}
