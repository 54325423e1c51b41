//! A file or a slice of bytes that can be read from its start any number of times.

use std::borrow::Cow;
use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;
use std::sync::atomic::{AtomicU64, Ordering};

use crate::Error;

const BUFFER_BYTES: usize = 64 << 10;

/// The decompressed bytes of a [`Source`].
pub(crate) type Reader<'a> = Box<dyn BufRead + Send + 'a>;

enum Content<'a> {
    File(&'a Path),
    Bytes(Cow<'a, [u8]>),
}

pub(crate) struct Source<'a> {
    name: String,
    content: Content<'a>,
    size: u64,
    /// Stored bytes taken since the last `open`.
    position: AtomicU64,
}

impl<'a> Source<'a> {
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
        Self { name, content, size, position: AtomicU64::new(0) }
    }

    pub(crate) fn name(&self) -> &str {
        &self.name
    }

    /// How far the latest reader has come, from 0 to 1.
    pub(crate) fn fraction_read(&self) -> f64 {
        (self.position.load(Ordering::Relaxed) as f64 / self.size.max(1) as f64).min(1.0)
    }

    /// Starts reading from the beginning, undoing gzip or bzip2.
    pub(crate) fn open(&self) -> Result<Reader<'_>, Error> {
        let stored: Box<dyn Read + Send> = match &self.content {
            Content::File(path) => Box::new(File::open(path).map_err(|e| self.io_error(e))?),
            Content::Bytes(bytes) => Box::new(&bytes[..]),
        };
        self.position.store(0, Ordering::Relaxed);
        let mut stored = buffered(Counted { inner: stored, position: &self.position });
        Ok(match stored.fill_buf().map_err(|e| self.io_error(e))? {
            [0x1f, 0x8b, ..] => buffered(flate2::bufread::MultiGzDecoder::new(stored)),
            [b'B', b'Z', b'h', b'1'..=b'9', ..] => {
                buffered(bzip2::bufread::MultiBzDecoder::new(stored))
            }
            _ => stored,
        })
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
