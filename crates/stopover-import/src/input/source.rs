//! A file or a slice of bytes that can be read from its start any number of times.

use std::borrow::Cow;
use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, Cursor, Read, Seek};
use std::path::Path;
use std::sync::atomic::{AtomicU64, Ordering};

use crate::Error;

const BUFFER_BYTES: usize = 64 << 10;

// A file may unpack to this many times its size, or to so many bytes if that is more.
const MAX_RATIO: u64 = 200;
const MIN_ALLOWANCE: u64 = 64 << 20;

/// How many more bytes a file may unpack to, by compression, repeated cells or shared strings.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Allowance(pub(crate) u64);

impl Allowance {
    fn of(stored: u64) -> Self {
        Self(stored.saturating_mul(MAX_RATIO).max(MIN_ALLOWANCE))
    }

    pub(crate) fn spend(&mut self, bytes: u64) -> Result<(), String> {
        self.0 = self.0.checked_sub(bytes).ok_or_else(Self::excess)?;
        Ok(())
    }

    pub(crate) fn excess() -> String {
        format!(
            "it unpacks to more than the limit of {MAX_RATIO} times its size; if it is sound, \
             unpack it or save it as plain CSV"
        )
    }
}

pub(crate) trait ReadSeek: Read + Seek + Send {}

impl<T: Read + Seek + Send> ReadSeek for T {}

/// The stored bytes of a [`SourceFile`], for a format that is not read from start to end.
pub(crate) type Seekable<'a> = Box<dyn ReadSeek + 'a>;

/// The decompressed bytes of a [`SourceFile`].
pub(crate) type Reader<'a> = Box<dyn BufRead + Send + 'a>;

enum Content<'a> {
    File(&'a Path),
    Bytes(Cow<'a, [u8]>),
}

pub(crate) struct SourceFile<'a> {
    name: String,
    content: Content<'a>,
    size: u64,
    allowance: Allowance,
    /// Stored bytes taken since the last `open`.
    position: AtomicU64,
}

impl<'a> SourceFile<'a> {
    pub(crate) fn from_path(path: &'a Path) -> Result<Self, Error> {
        let name = path.display().to_string();
        let failed = |cause| Error::Io { file: name.clone(), cause };
        let metadata = fs::metadata(path).map_err(failed)?;
        if metadata.is_file() {
            return Ok(Self::new(name, Content::File(path), metadata.len()));
        }
        // A pipe can be read only once, so it is kept.
        let bytes = fs::read(path).map_err(failed)?;
        let size = bytes.len() as u64;
        Ok(Self::new(name, Content::Bytes(bytes.into()), size))
    }

    pub(crate) fn from_bytes(name: &str, bytes: &'a [u8]) -> Self {
        Self::new(name.to_owned(), Content::Bytes(bytes.into()), bytes.len() as u64)
    }

    fn new(name: String, content: Content<'a>, size: u64) -> Self {
        Self { name, content, size, allowance: Allowance::of(size), position: AtomicU64::new(0) }
    }

    /// What was unpacked from this file. It has the same name, and may unpack no further than this.
    pub(crate) fn unpacked(&self, bytes: Vec<u8>) -> SourceFile<'static> {
        let size = bytes.len() as u64;
        let source = SourceFile::new(self.name.clone(), Content::Bytes(bytes.into()), size);
        SourceFile { allowance: self.allowance, ..source }
    }

    /// The bytes that are stored.
    pub(crate) fn size(&self) -> u64 {
        self.size
    }

    pub(crate) fn allowance(&self) -> Allowance {
        self.allowance
    }

    /// The file on disk, unless the content is in memory.
    #[cfg(feature = "parquet")]
    pub(crate) fn path(&self) -> Option<&Path> {
        if let Content::File(path) = self.content { Some(path) } else { None }
    }

    pub(crate) fn seekable(&self) -> Result<Seekable<'_>, Error> {
        Ok(match &self.content {
            Content::File(path) => {
                Box::new(BufReader::new(File::open(path).map_err(|e| self.io_error(e))?))
            }
            Content::Bytes(bytes) => Box::new(Cursor::new(&bytes[..])),
        })
    }

    /// The content without gzip or bzip2, if it has either.
    pub(crate) fn decompressed(&self) -> Result<Option<SourceFile<'static>>, Error> {
        let mut mark = Vec::new();
        self.seekable()?.take(4).read_to_end(&mut mark).map_err(|e| self.io_error(e))?;
        (mark != self.head(4)?).then(|| Ok(self.unpacked(self.head(u64::MAX)?))).transpose()
    }

    pub(crate) fn name(&self) -> &str {
        &self.name
    }

    /// How far the latest reader has come, from 0 to 1.
    pub(crate) fn fraction_read(&self) -> f64 {
        (self.position.load(Ordering::Relaxed) as f64 / self.size.max(1) as f64).min(1.0)
    }

    /// For a reader that does not go through [`SourceFile::open`].
    #[cfg(feature = "parquet")]
    pub(crate) fn set_fraction_read(&self, fraction: f64) {
        self.position.store((fraction * self.size as f64) as u64, Ordering::Relaxed);
    }

    /// Starts reading from the beginning, undoing gzip or bzip2.
    pub(crate) fn open(&self) -> Result<Reader<'_>, Error> {
        self.position.store(0, Ordering::Relaxed);
        let mut stored = buffered(Counted { inner: self.seekable()?, position: &self.position });
        Ok(match stored.fill_buf().map_err(|e| self.io_error(e))? {
            [0x1f, 0x8b, ..] => self.capped(flate2::bufread::MultiGzDecoder::new(stored)),
            [b'B', b'Z', b'h', b'1'..=b'9', ..] => {
                self.capped(bzip2::bufread::MultiBzDecoder::new(stored))
            }
            _ => stored,
        })
    }

    fn capped<'b>(&'b self, inner: impl Read + Send + 'b) -> Reader<'b> {
        buffered(Capped { inner, source: self, unpacked: 0 })
    }

    /// The first `limit` decompressed bytes, or all of a shorter file.
    pub(crate) fn head(&self, limit: u64) -> Result<Vec<u8>, Error> {
        let mut head = Vec::new();
        self.open()?.take(limit).read_to_end(&mut head).map_err(|e| self.io_error(e))?;
        Ok(head)
    }

    pub(crate) fn io_error(&self, cause: io::Error) -> Error {
        if cause.kind() == io::ErrorKind::UnexpectedEof {
            return self.invalid(None, "the file is cut short; download it again");
        }
        Error::Io { file: self.name.clone(), cause }
    }

    pub(crate) fn invalid(&self, line: Option<u64>, problem: impl Into<String>) -> Error {
        Error::Invalid { file: self.name.clone(), line, problem: problem.into() }
    }

    pub(crate) fn ambiguous(&self, problem: impl Into<String>) -> Error {
        Error::Ambiguous { file: self.name.clone(), problem: problem.into() }
    }
}

pub(crate) fn buffered<'a>(reader: impl Read + Send + 'a) -> Reader<'a> {
    Box::new(BufReader::with_capacity(BUFFER_BYTES, reader))
}

/// Holds a decompressor to the allowance of the bytes that it has taken so far.
struct Capped<'a, R> {
    inner: R,
    source: &'a SourceFile<'a>,
    unpacked: u64,
}

impl<R: Read> Read for Capped<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.inner.read(buffer)?;
        self.unpacked += count as u64;
        let earned = Allowance::of(self.source.position.load(Ordering::Relaxed));
        Allowance(earned.0.min(self.source.allowance.0))
            .spend(self.unpacked)
            .map_err(io::Error::other)?;
        Ok(count)
    }
}

struct Counted<'a, R> {
    inner: R,
    position: &'a AtomicU64,
}

impl<R: Read> Read for Counted<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.inner.read(buffer)?;
        self.position.fetch_add(count as u64, Ordering::Relaxed);
        Ok(count)
    }
}
