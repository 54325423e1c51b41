//! Opening and checking an index folder. Nothing here writes to it.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use stopover_geo::Places;
use stopover_geo::ground::Ground;
use stopover_geo::store::damaged;
use stopover_roads::Streets;
use stopover_search::Index;

use super::layout::{GROUND, IndexInfo, LOCK, MANIFEST, NETWORKS, PLACES, SEARCH, STREETS};
use super::manifest::{Listed, Manifest, Unusable};
use crate::data::joined::Joined;
use crate::data::loaded::{Content, Data, PROFILES};
use crate::terms::terminal::quoted;
use crate::{Error, guard};

/// Opening checksums the smallest files, up to this many bytes in all: a millisecond or two.
const CHECKED_ON_OPENING: u64 = 8 << 20;

/// What an engine keeps of the folder that it has mapped.
#[derive(Debug)]
pub(crate) struct Folder {
    path: PathBuf,
    pub(crate) info: IndexInfo,
    pub(crate) notes: Vec<String>,
    generation: String,
    verdict: OnceLock<Result<(), Error>>,
}

impl Folder {
    /// Compares the mapped files with their checksums, once. Those of an index that has been replaced
    /// since are gone, and pass.
    pub(crate) fn verify(&self) -> Result<(), Error> {
        let is_current =
            || Manifest::read(&self.path).is_ok_and(|now| now.generation == self.generation);
        self.verdict.get_or_init(|| if is_current() { verify(&self.path) } else { Ok(()) }).clone()
    }
}

pub(crate) fn open(folder: &Path) -> Result<(Data, Folder), Error> {
    with_current(folder, |generation| generation.open())
}

/// The lasting parts alone. They are checked in full, so that a new index made from them does not
/// give their damage a good checksum.
pub(crate) fn content(folder: &Path) -> Result<Content, Error> {
    with_current(folder, |generation| {
        generation.verify(|file| !generation.manifest.is_derived(file.part()))?;
        generation.content()
    })
}

pub(crate) fn verify(folder: &Path) -> Result<(), Error> {
    with_current(folder, |generation| {
        generation.verify(|_| true)?;
        if Manifest::read(&generation.path).ok().as_ref() != Some(generation.manifest) {
            return Err(generation.fault(MANIFEST, damaged("it differs from the one above it")));
        }
        Ok(())
    })
}

/// Runs `read` on the current generation, and again if a writer has taken that away meanwhile.
fn with_current<T>(
    folder: &Path,
    read: impl Fn(&Generation<'_>) -> Result<T, Error>,
) -> Result<T, Error> {
    let current = || Manifest::read(folder).map_err(|why| explain(folder, why));
    let mut manifest = current()?;
    loop {
        let path = folder.join(&manifest.generation);
        let generation = Generation { folder, path, manifest: &manifest };
        let result = guard::catching(|| read(&generation), || generation.verify(|_| true));
        let Err(error) = result else { return result };
        let tried = std::mem::replace(&mut manifest, current()?);
        if tried.generation == manifest.generation {
            return Err(error);
        }
    }
}

pub(super) fn explain(folder: &Path, why: Unusable) -> Error {
    let name = folder.display();
    let rebuild = format!("`stopover index FILE... --out {}`", quoted(folder));
    Error::data(match why {
        Unusable::Absent if folder.join(LOCK).exists() => {
            format!("the index {name} is unfinished or has lost its {MANIFEST}; run {rebuild}")
        }
        Unusable::Absent if !folder.exists() => format!("there is no folder {name}"),
        Unusable::Absent => format!(
            "{name} is not an index folder, since it has no {MANIFEST}; \
             `stopover index FILE... --out FOLDER` makes one"
        ),
        Unusable::Newer(version) => format!(
            "the index {name} has format version {version}, which is newer than this release \
             knows; upgrade Stopover, or index the files into another folder"
        ),
        Unusable::Garbled => {
            format!("the index {name} is damaged: its {MANIFEST} is garbled; run {rebuild}")
        }
        Unusable::Unreadable(cause) => {
            format!("cannot read {}: {cause}", folder.join(MANIFEST).display())
        }
    })
}

struct Generation<'a> {
    folder: &'a Path,
    path: PathBuf,
    manifest: &'a Manifest,
}

impl Generation<'_> {
    fn open(&self) -> Result<(Data, Folder), Error> {
        let stale = self.manifest.stale();
        let is_fresh = |part: &str| !stale.iter().any(|stale| stale == part);
        let mut files: Vec<_> =
            self.manifest.files.iter().filter(|file| is_fresh(file.part())).collect();
        files.sort_by_key(|file| file.size);
        let mut bytes = 0_u64;
        for file in files {
            bytes = bytes.saturating_add(file.size);
            self.check(file, bytes <= CHECKED_ON_OPENING)?;
        }

        let content = self.content()?;
        let index = is_fresh(SEARCH).then(|| Index::open(&content.places, self.path.join(SEARCH)));
        let index =
            index.transpose().map_err(|cause| self.fault(SEARCH, io::Error::other(cause)))?;
        // They are mapped now, since a writer may have removed the files by the time they are needed.
        let mut networks = Vec::new();
        if let Some(streets) = content.streets.as_ref().filter(|_| is_fresh(NETWORKS)) {
            for (_, profile) in PROFILES {
                let open =
                    |path: &Path| Joined::open(path, networks.first(), &content.places, streets);
                networks.push(self.map(&format!("{NETWORKS}/{profile}"), open)?);
            }
        }

        let (name, word) = (self.folder.display(), quoted(self.folder));
        let note = (!stale.is_empty()).then(|| {
            format!(
                "the index {name} is from another release, so its {} must be rebuilt on each \
                 opening; refresh it with `stopover index {word} --out {word}`",
                stale.join(" and ")
            )
        });
        let advice = content.streets.as_ref().is_some_and(Streets::lacks_details).then(|| {
            format!(
                "the streets of {name} were stored without access rules, levels and turn times; \
                 indexing the map again gives better streets: `stopover index FILE... --out {word}`"
            )
        });
        let info = IndexInfo {
            version: self.manifest.version,
            written_by: self.manifest.written_by.clone(),
            bytes: self.manifest.files.iter().fold(0, |sum, file| file.size.saturating_add(sum)),
            stale,
        };
        let folder = Folder {
            path: self.folder.into(),
            info,
            notes: note.into_iter().chain(advice).collect(),
            generation: self.manifest.generation.clone(),
            verdict: OnceLock::new(),
        };
        Ok((Data::new(content, index, networks)?, folder))
    }

    fn content(&self) -> Result<Content, Error> {
        let places = self.map(PLACES, |path| Places::open(path))?;
        let streets = || self.map(STREETS, |path| Streets::open(path));
        let streets = self.manifest.lists(STREETS).then(streets).transpose()?;
        if streets.as_ref().is_some_and(|streets| streets.space() != places.space()) {
            return Err(self.fault(STREETS, damaged("it is not in the places' space")));
        }
        let ground = self.manifest.lists(GROUND).then(|| self.map(GROUND, Ground::open));
        let ground = ground.transpose()?.unwrap_or_default();
        Ok(Content { places, streets, ground, credits: self.manifest.credits.clone() })
    }

    fn map<T>(&self, path: &str, open: impl Fn(&Path) -> io::Result<T>) -> Result<T, Error> {
        open(&self.path.join(path)).map_err(|cause| self.fault(path, cause))
    }

    /// Of several faults, that of a lasting part comes first, since its mend covers the others.
    fn verify(&self, wanted: impl Fn(&Listed) -> bool) -> Result<(), Error> {
        let files = self.manifest.files.iter().filter(|file| wanted(file));
        let faults = files.filter_map(|file| Some((file, self.check(file, true).err()?)));
        let first =
            faults.min_by_key(|(file, _)| (self.manifest.is_derived(file.part()), &file.path));
        first.map_or(Ok(()), |(_, fault)| Err(fault))
    }

    fn check(&self, file: &Listed, thoroughly: bool) -> Result<(), Error> {
        file.check(&self.path, thoroughly).map_err(|cause| self.fault(&file.path, cause))
    }

    fn fault(&self, path: &str, cause: io::Error) -> Error {
        let (name, file) = (self.folder.display(), format!("{}/{path}", self.manifest.generation));
        let cause = match cause.kind() {
            io::ErrorKind::NotFound => "it is missing".to_owned(),
            _ if cause.raw_os_error().is_some() => {
                return Error::data(format!("cannot read {file} of the index {name}: {cause}"));
            }
            _ => cause.to_string(),
        };
        let is_lasting = [PLACES, STREETS, GROUND].contains(&path);
        let word = quoted(self.folder);
        let source = if is_lasting { "FILE..." } else { &word };
        Error::data(format!(
            "the index {name} is damaged at {file}: {cause}; \
             rebuild it with `stopover index {source} --out {word}`"
        ))
    }
}
