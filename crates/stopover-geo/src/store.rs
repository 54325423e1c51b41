//! Files of named arrays that open by memory mapping. Shared by Stopover's crates; not public API.
//!
//! A file is the magic `STOPOVER`, each array padded to 8 bytes, a table of 40-byte entries (name
//! padded with zeros to 24 bytes, offset, length in bytes), the number of entries, and the magic
//! again. All numbers are little-endian.

use std::any::Any;
use std::fmt;
use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::ops::Deref;
use std::path::Path;
use std::ptr::NonNull;
use std::sync::Arc;

use bytemuck::{Pod, Zeroable};
use memmap2::Mmap;

const MAGIC: &[u8; 8] = b"STOPOVER";

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
struct Entry {
    name: [u8; 24],
    offset: u64,
    length: u64,
}

/// The error for a file whose content makes no sense.
pub fn damaged(what: impl Into<String>) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, what.into())
}

fn padded(name: &str) -> io::Result<[u8; 24]> {
    let mut bytes = [0; 24];
    let start =
        bytes.get_mut(..name.len()).ok_or_else(|| damaged("a section's name is too long"))?;
    start.copy_from_slice(name.as_bytes());
    Ok(bytes)
}

fn require_little_endian() -> io::Result<()> {
    if cfg!(target_endian = "big") {
        let message = "index files need a little-endian machine";
        return Err(io::Error::new(io::ErrorKind::Unsupported, message));
    }
    Ok(())
}

/// An immutable array, in memory or in a mapped file, that is cheap to clone.
#[derive(Clone)]
pub struct Column<T> {
    items: NonNull<[T]>,
    _owner: Arc<dyn Any + Send + Sync>,
}

#[allow(unsafe_code)]
// SAFETY: a column only ever reads `items`, and their owner is `Send + Sync`.
unsafe impl<T: Sync> Send for Column<T> {}
#[allow(unsafe_code)]
// SAFETY: as for `Send`.
unsafe impl<T: Sync> Sync for Column<T> {}

impl<T> Deref for Column<T> {
    type Target = [T];

    #[inline]
    #[allow(unsafe_code)]
    fn deref(&self) -> &[T] {
        // SAFETY: `items` came from a slice of `_owner`, a vector or a mapping that stays alive,
        // in place and unchanged for as long as this column holds it.
        unsafe { self.items.as_ref() }
    }
}

impl<T: Send + Sync + 'static> From<Vec<T>> for Column<T> {
    fn from(items: Vec<T>) -> Self {
        let owner = Arc::new(items);
        Self { items: NonNull::from(owner.as_slice()), _owner: owner }
    }
}

impl<T: Send + Sync + 'static> Default for Column<T> {
    fn default() -> Self {
        Vec::new().into()
    }
}

impl<T> fmt::Debug for Column<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Column({} items)", self.len())
    }
}

/// Writes a file of named arrays.
#[derive(Debug)]
pub struct Writer {
    file: BufWriter<File>,
    offset: u64,
    table: Vec<Entry>,
}

impl Writer {
    /// Starts a new file. An existing one is never overwritten, since a reader may have it mapped.
    pub fn create(path: &Path) -> io::Result<Self> {
        require_little_endian()?;
        let mut file = BufWriter::new(File::create_new(path)?);
        file.write_all(MAGIC)?;
        Ok(Self { file, offset: MAGIC.len() as u64, table: Vec::new() })
    }

    /// Adds an array under a name of at most 24 bytes.
    pub fn section<T: Pod>(&mut self, name: &str, items: &[T]) -> io::Result<()> {
        let bytes: &[u8] = bytemuck::cast_slice(items);
        let padding = bytes.len().next_multiple_of(8) - bytes.len();
        let length = bytes.len() as u64;
        self.table.push(Entry { name: padded(name)?, offset: self.offset, length });
        self.offset += length + padding as u64;
        self.file.write_all(bytes)?;
        self.file.write_all(&[0; 8][..padding])
    }

    /// Ends the file and waits until it is on the disk.
    pub fn finish(mut self) -> io::Result<()> {
        self.file.write_all(bytemuck::cast_slice(&self.table))?;
        self.file.write_all(&(self.table.len() as u64).to_le_bytes())?;
        self.file.write_all(MAGIC)?;
        sync(&self.file.into_inner()?)
    }
}

/// Waits until a file is on the disk, where its file system can tell.
pub fn sync(file: &File) -> io::Result<()> {
    file.sync_all().or_else(|cause| if is_unsupported(&cause) { Ok(()) } else { Err(cause) })
}

/// Whether an error only says that the file system lacks an operation, as network shares may.
pub fn is_unsupported(cause: &io::Error) -> bool {
    // The standard library gives these no kind.
    let codes: &[i32] = if cfg!(target_vendor = "apple") {
        &[25, 45] // ENOTTY and ENOTSUP
    } else if cfg!(windows) {
        &[1, 50] // ERROR_INVALID_FUNCTION and ERROR_NOT_SUPPORTED
    } else {
        &[]
    };
    matches!(cause.kind(), io::ErrorKind::InvalidInput | io::ErrorKind::Unsupported)
        || cause.raw_os_error().is_some_and(|code| codes.contains(&code))
}

/// A mapped file of named arrays.
#[derive(Debug)]
pub struct Sections {
    map: Arc<Mmap>,
    table: Vec<Entry>,
}

impl Sections {
    /// Maps a file that a [`Writer`] finished.
    #[allow(unsafe_code)]
    pub fn open(path: &Path) -> io::Result<Self> {
        require_little_endian()?;
        // SAFETY: a mapping is sound while nobody changes the file. `Writer` only makes new files,
        // and an index is replaced by renaming and unlinking, which leave a mapping as it is.
        let map = unsafe { Mmap::map(&File::open(path)?)? };
        let table = read_table(&map).ok_or_else(|| damaged("it is cut short or overwritten"))?;
        Ok(Self { map: Arc::new(map), table })
    }

    /// Has another thread map all pages of the file, unless it is vast, so that no reader waits for one.
    pub fn map_ahead(&self) {
        #[cfg(target_os = "linux")]
        if self.map.len() <= 1 << 30 {
            let map = Arc::clone(&self.map);
            _ = std::thread::Builder::new()
                .spawn(move || map.advise(memmap2::Advice::PopulateRead));
        }
    }

    /// Whether there is an array called `name`.
    pub fn has(&self, name: &str) -> bool {
        padded(name).is_ok_and(|wanted| self.table.iter().any(|entry| entry.name == wanted))
    }

    /// The array called `name`, or an empty one if there is none.
    pub fn optional<T: Pod + Send + Sync>(&self, name: &str) -> io::Result<Column<T>> {
        if self.has(name) { self.column(name) } else { Ok(Column::default()) }
    }

    /// The array called `name`.
    pub fn column<T: Pod>(&self, name: &str) -> io::Result<Column<T>> {
        let wanted = padded(name)?;
        let items = self.table.iter().find(|entry| entry.name == wanted).and_then(|entry| {
            let after = self.map.get(usize::try_from(entry.offset).ok()?..)?;
            bytemuck::try_cast_slice(after.get(..usize::try_from(entry.length).ok()?)?).ok()
        });
        let items: &[T] = items.ok_or_else(|| damaged(format!("its {name} are missing")))?;
        Ok(Column { items: NonNull::from(items), _owner: self.map.clone() })
    }
}

fn read_table(file: &[u8]) -> Option<Vec<Entry>> {
    let (body, count) = file.strip_prefix(MAGIC)?.strip_suffix(MAGIC)?.split_last_chunk()?;
    let size = usize::try_from(u64::from_le_bytes(*count)).ok()?.checked_mul(size_of::<Entry>())?;
    let table = &body[body.len().checked_sub(size)?..];
    Some(table.chunks_exact(size_of::<Entry>()).map(bytemuck::pod_read_unaligned).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Linux cannot sync this device, as macOS cannot sync a file on some network shares.
    #[cfg(target_os = "linux")]
    #[test]
    fn a_file_system_that_cannot_sync_is_no_failure() {
        let file = File::options().write(true).open("/dev/null").unwrap();
        assert!(file.sync_all().is_err() && sync(&file).is_ok());
    }

    #[test]
    fn a_full_disk_is_a_failure() {
        assert!(!is_unsupported(&io::ErrorKind::StorageFull.into()));
    }
}
