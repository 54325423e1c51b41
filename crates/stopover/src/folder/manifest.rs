//! The file that makes a folder an index, and lists all its other files.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, BufRead, BufReader};
use std::path::{Component, Path};

use serde::{Deserialize, Serialize};
use stopover_geo::store::damaged;
use stopover_roads::Network;
use stopover_search::Index;

use super::layout::{MANIFEST, NETWORKS, SEARCH, STREETS};

const FORMAT: &str = "stopover-index";
/// Each version only adds to the one before, so one reader serves all.
const VERSION: u32 = 3;

/// Begins the name of a finished generation's folder.
pub(super) const GENERATION: &str = "generation-";

/// The keys that every version of the format will have.
#[derive(Deserialize)]
struct Head {
    format: String,
    version: u32,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Manifest {
    format: String,
    pub(super) version: u32,
    pub(super) written_by: String,
    pub(super) generation: String,
    pub(super) credits: Vec<String>,
    /// The tag of each derived part.
    layouts: BTreeMap<String, String>,
    pub(super) files: Vec<Listed>,
}

/// A file of a generation.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Listed {
    /// From the generation's folder, with `/` between the names.
    pub(super) path: String,
    pub(super) size: u64,
    pub(super) crc32: u32,
}

/// Why a folder has no usable manifest.
#[derive(Debug)]
pub(super) enum Unusable {
    Absent,
    Newer(u32),
    Garbled,
    Unreadable(io::Error),
}

fn layouts() -> BTreeMap<String, String> {
    [(SEARCH.into(), Index::layout()), (NETWORKS.into(), Network::LAYOUT.to_string())].into()
}

/// Whether `name` is `prefix` and the 16 hexadecimal digits that a writer puts after it.
pub(super) fn is_numbered(name: &str, prefix: &str) -> bool {
    name.strip_prefix(prefix)
        .is_some_and(|rest| rest.len() == 16 && rest.bytes().all(|c| c.is_ascii_hexdigit()))
}

impl Manifest {
    pub(super) fn new(generation: String, credits: Vec<String>, files: Vec<Listed>) -> Self {
        let (format, written_by) = (FORMAT.into(), env!("CARGO_PKG_VERSION").into());
        Self {
            format,
            version: VERSION,
            written_by,
            generation,
            credits,
            layouts: layouts(),
            files,
        }
    }

    pub(super) fn read(folder: &Path) -> Result<Self, Unusable> {
        let json = fs::read(folder.join(MANIFEST)).map_err(|error| match error.kind() {
            io::ErrorKind::NotFound | io::ErrorKind::NotADirectory => Unusable::Absent,
            _ => Unusable::Unreadable(error),
        })?;
        let head = serde_json::from_slice::<Head>(&json).ok().filter(|head| head.format == FORMAT);
        match head.map(|head| head.version) {
            Some(1..=VERSION) => serde_json::from_slice(&json)
                .ok()
                .filter(Self::stays_inside)
                .ok_or(Unusable::Garbled),
            Some(version) if version > VERSION => Err(Unusable::Newer(version)),
            _ => Err(Unusable::Garbled),
        }
    }

    /// The listed files are read and one day removed, so none may lie outside the generation.
    fn stays_inside(&self) -> bool {
        let descends = |file: &Listed| {
            Path::new(&file.path).components().all(|step| matches!(step, Component::Normal(_)))
        };
        is_numbered(&self.generation, GENERATION) && self.files.iter().all(descends)
    }

    /// The derived parts that this release cannot use as they are stored.
    pub(super) fn stale(&self) -> Vec<String> {
        let needed = |part: &str| part != NETWORKS || self.lists(STREETS);
        let differs = |(part, tag): &(String, String)| self.layouts.get(part) != Some(tag);
        layouts().into_iter().filter(differs).map(|(part, _)| part).filter(|p| needed(p)).collect()
    }

    pub(super) fn is_derived(&self, part: &str) -> bool {
        self.layouts.contains_key(part)
    }

    pub(super) fn lists(&self, path: &str) -> bool {
        self.files.iter().any(|file| file.path == path)
    }
}

impl Listed {
    pub(super) fn part(&self) -> &str {
        self.path.split('/').next().unwrap_or_default()
    }

    /// Checks the file's size, and if `thoroughly` its content too.
    pub(super) fn check(&self, generation: &Path, thoroughly: bool) -> io::Result<()> {
        let path = generation.join(&self.path);
        // Earlier releases listed a hidden file that no reader needs, and that many copies leave out.
        if self.path.ends_with("/.managed.json") && !path.exists() {
            return Ok(());
        }
        let size = fs::metadata(&path)?.len();
        if size != self.size {
            return Err(damaged(format!("it has {size} bytes instead of {}", self.size)));
        }
        if thoroughly && checksum(&File::open(path)?)? != self.crc32 {
            return Err(damaged("its checksum is wrong"));
        }
        Ok(())
    }
}

pub(super) fn checksum(file: &File) -> io::Result<u32> {
    let (mut reader, mut hasher) =
        (BufReader::with_capacity(1 << 16, file), crc32fast::Hasher::new());
    loop {
        let bytes = reader.fill_buf()?;
        if bytes.is_empty() {
            return Ok(hasher.finalize());
        }
        hasher.update(bytes);
        let count = bytes.len();
        reader.consume(count);
    }
}
