//! Writing a new generation, switching to it, and clearing away the old.

use std::fs::{self, File, TryLockError};
use std::hash::{BuildHasher, RandomState};
use std::io::{self, Write};
use std::panic::{self, AssertUnwindSafe};
use std::path::Path;
use std::time::Duration;

use rayon::prelude::*;
use stopover_geo::Places;
use stopover_geo::store::{is_unsupported, sync};
use stopover_roads::{Network, Streets, Topology};
use stopover_search::Index;

use super::layout::{GROUND, LOCK, MANIFEST, NETWORKS, PLACES, SEARCH, STREETS, is_litter};
use super::manifest::{GENERATION, Listed, Manifest, Unusable, checksum, is_numbered};
use super::read;
use crate::Error;
use crate::data::joined::Joined;
use crate::data::loaded::{Content, PROFILES};
use crate::data::progress::Progress;

/// Begins the name of a generation's folder while it is written.
const UNFINISHED: &str = "unfinished-";

/// The manifest's name until it is moved up out of its generation.
const NEXT_MANIFEST: &str = "next.json";

/// The wait before another try at what another program holds.
const PAUSE: Duration = Duration::from_millis(50);

/// A folder that may be written to: a new one, an empty one or an index.
#[derive(Debug)]
pub(crate) struct Target<'a> {
    folder: &'a Path,
    is_new: bool,
}

impl<'a> Target<'a> {
    /// Makes or checks the folder, so that a wrong one is refused before the data is read.
    pub(crate) fn new(folder: &'a Path) -> Result<Self, Error> {
        let target = Self { folder, is_new: !folder.exists() };
        target.prepare()?;
        Ok(target)
    }

    fn prepare(&self) -> Result<(), Error> {
        let name = self.folder.display();
        if self.folder.is_file() {
            return Err(Error::data(format!("{name} is a file; an index needs a folder")));
        }
        fs::create_dir_all(self.folder).map_err(|cause| self.failure(cause))?;
        let entries = fs::read_dir(self.folder).map_err(|cause| self.failure(cause))?;
        let names = entries.flatten().map(|entry| entry.file_name().display().to_string());
        let mut others: Vec<_> = names.filter(|name| !is_litter(name)).collect();
        match Manifest::read(self.folder) {
            Ok(_) => Ok(()),
            Err(why @ (Unusable::Newer(_) | Unusable::Unreadable(_))) => {
                Err(read::explain(self.folder, why))
            }
            // The lock is the first file that a writer makes, so it marks an unfinished index too.
            Err(_) if others.is_empty() || self.folder.join(LOCK).exists() => Ok(()),
            Err(_) => {
                others.sort();
                let more = others.split_off(others.len().min(3)).len();
                let more = if more > 0 { format!(" and {more} more") } else { String::new() };
                Err(Error::data(format!(
                    "{name} is not an index and is not empty, so it is left alone: it holds {}{more}; \
                     name a new or empty folder",
                    others.join(", ")
                )))
            }
        }
    }

    pub(crate) fn write(self, content: Content, progress: &Progress) -> Result<(), Error> {
        // Reading the data may have taken long, and the folder may have changed meanwhile.
        self.prepare()?;
        let _lock = self.lock(progress).map_err(|cause| self.failure(cause))?;
        self.sweep();
        // A caller may stop the writing by unwinding from its callback.
        let written = panic::catch_unwind(AssertUnwindSafe(|| self.publish(content, progress)));
        self.sweep();
        written
            .unwrap_or_else(|cause| panic::resume_unwind(cause))
            .map_err(|cause| self.failure(cause))
    }

    fn failure(&self, cause: io::Error) -> Error {
        Error::data(format!("cannot write the index {}: {cause}", self.folder.display()))
    }

    /// The system lets go of the lock when the process ends, however it ends.
    fn lock(&self, progress: &Progress) -> io::Result<File> {
        // Windows cannot lock a file that is open only to append.
        let lock = File::options()
            .write(true)
            .create(true)
            .truncate(false)
            .open(self.folder.join(LOCK))?;
        loop {
            match lock.try_lock() {
                Ok(()) => return Ok(lock),
                Err(TryLockError::Error(cause)) if is_unsupported(&cause) => return Ok(lock),
                Err(TryLockError::Error(cause)) => return Err(cause),
                Err(TryLockError::WouldBlock) => {
                    progress.tell("waiting for another writer of this index", None);
                    std::thread::sleep(PAUSE);
                }
            }
        }
    }

    fn publish(&self, mut content: Content, progress: &Progress) -> io::Result<()> {
        let number = format!("{:016x}", RandomState::new().hash_one(std::process::id()));
        let draft = self.folder.join(format!("{UNFINISHED}{number}"));
        fs::create_dir(&draft)?;
        let credits = std::mem::take(&mut content.credits);
        write_parts(&draft, content, progress)?;

        progress.tell("saving", None);
        let manifest = Manifest::new(format!("{GENERATION}{number}"), credits, seal(&draft, "")?);
        let json = serde_json::to_string_pretty(&manifest)? + "\n";
        // The copy that stays in the generation tells a later writer which files are not the user's.
        for name in [MANIFEST, NEXT_MANIFEST] {
            let mut file = File::create_new(draft.join(name))?;
            file.write_all(json.as_bytes())?;
            sync(&file)?;
        }
        sync_folder(&draft)?;
        progress.tell("saving", Some(1.0));
        let generation = self.folder.join(&manifest.generation);
        rename(&draft, &generation)?;
        sync_folder(self.folder)?;
        rename(generation.join(NEXT_MANIFEST), self.folder.join(MANIFEST))?;
        sync_folder(self.folder)?;
        if self.is_new { sync_folder(&self.folder.join("..")) } else { Ok(()) }
    }

    /// Removes what writers have left, apart from the current generation. What cannot be removed,
    /// such as a file that a reader on Windows has mapped, waits for the next time.
    fn sweep(&self) {
        let current = Manifest::read(self.folder).map(|manifest| manifest.generation);
        for entry in fs::read_dir(self.folder).into_iter().flatten().flatten() {
            let name = entry.file_name().to_string_lossy().into_owned();
            if !entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                continue;
            }
            if is_numbered(&name, UNFINISHED) {
                let _ = fs::remove_dir_all(entry.path());
            } else if is_numbered(&name, GENERATION) && current.as_ref().is_ok_and(|it| *it != name)
            {
                let _ = remove_generation(&entry.path());
            }
        }
    }
}

impl Drop for Target<'_> {
    /// Takes back a new folder if nothing came to be written in it.
    fn drop(&mut self) {
        if self.is_new {
            let _ = fs::remove_dir(self.folder);
        }
    }
}

/// The derived parts are made one at a time and from the mapped files, which keeps the peak of
/// memory near that of the import.
fn write_parts(draft: &Path, content: Content, progress: &Progress) -> io::Result<()> {
    progress.tell("writing places and streets", None);
    let streets = content.streets.filter(|streets| !streets.is_empty());
    let has_streets = streets.is_some();
    let places = content.places;
    let written = rayon::join(
        move || places.write(draft.join(PLACES)),
        move || streets.map_or(Ok(()), |streets| streets.write(draft.join(STREETS))),
    );
    written.0.and(written.1)?;
    if let Some(ground) = Some(content.ground).filter(|ground| !ground.is_empty()) {
        ground.write(&draft.join(GROUND))?;
    }

    let places = Places::open(draft.join(PLACES))?;
    let advance =
        |done| progress.tell("indexing places", Some(done as f64 / places.len().max(1) as f64));
    advance(0);
    Index::build_in(&places, draft.join(SEARCH), advance).map_err(io::Error::other)?;
    if has_streets { write_networks(draft, &places, progress) } else { Ok(()) }
}

fn write_networks(draft: &Path, places: &Places, progress: &Progress) -> io::Result<()> {
    fs::create_dir(draft.join(NETWORKS))?;
    progress.tell("sorting the streets into districts", None);
    let streets = Streets::open(draft.join(STREETS))?;
    let (topology, mut footways) = (Topology::new(&streets), None);
    for (by, profile) in PROFILES {
        let advance =
            |done| progress.tell(&format!("preparing the streets to go by {by}"), Some(done));
        advance(0.0);
        let network = Network::on(&topology, profile).prepared_with(&advance);
        progress.tell(&format!("joining the places to the streets to go by {by}"), None);
        let path = draft.join(NETWORKS).join(profile.name());
        Joined::write(network, footways.as_ref(), places, &path)?;
        if footways.is_none() {
            footways = Some(Joined::open(&path, None, places, &streets)?);
        }
    }
    Ok(())
}

/// Lists all files under `folder`, with `prefix` before their names, once they are on the disk.
fn seal(folder: &Path, prefix: &str) -> io::Result<Vec<Listed>> {
    let mut entries = fs::read_dir(folder)?.collect::<io::Result<Vec<_>>>()?;
    entries.retain(|entry| !is_litter(&entry.file_name().to_string_lossy()));
    entries.sort_by_key(fs::DirEntry::file_name);
    let list = |entry: &fs::DirEntry| {
        let path = format!("{prefix}{}", entry.file_name().display());
        if entry.file_type()?.is_dir() {
            return seal(&entry.path(), &format!("{path}/"));
        }
        // Windows syncs only a file that is open for writing.
        let file = File::options().read(true).write(true).open(entry.path())?;
        sync(&file)?;
        Ok(vec![Listed { path, size: file.metadata()?.len(), crc32: checksum(&file)? }])
    };
    let lists = entries.par_iter().map(list).collect::<io::Result<Vec<_>>>()?;
    sync_folder(folder)?;
    Ok(lists.into_iter().flatten().collect())
}

/// Makes the names in a folder durable, on the systems that need it and allow it.
fn sync_folder(folder: &Path) -> io::Result<()> {
    match File::open(folder).and_then(|folder| sync(&folder)) {
        Err(cause) if cause.kind() == io::ErrorKind::PermissionDenied => Ok(()),
        result => result,
    }
}

/// Windows refuses to rename what another program has open, and its virus scanner opens each new file
/// for a moment.
fn rename(from: impl AsRef<Path>, to: impl AsRef<Path>) -> io::Result<()> {
    let retries = if cfg!(windows) { 100 } else { 0 };
    for _ in 0..retries {
        if fs::rename(&from, &to).is_ok() {
            return Ok(());
        }
        std::thread::sleep(PAUSE);
    }
    fs::rename(from, to)
}

/// Removes the files that a generation lists as its own, and the folders that this leaves empty.
fn remove_generation(generation: &Path) -> io::Result<()> {
    if let Ok(manifest) = Manifest::read(generation) {
        let listed = manifest.files.iter().map(|file| file.path.as_str());
        for path in listed.chain([NEXT_MANIFEST, MANIFEST]).map(Path::new) {
            match fs::remove_file(generation.join(path)) {
                Err(cause) if cause.kind() != io::ErrorKind::NotFound => return Err(cause),
                _ => {}
            }
            for parent in path.ancestors().skip(1) {
                let _ = fs::remove_dir(generation.join(parent));
            }
        }
    }
    fs::remove_dir(generation)
}
