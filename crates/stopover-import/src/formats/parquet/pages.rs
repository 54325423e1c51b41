//! Holds a file's pages to the limits before they are unpacked.
//!
//! The Parquet crate sets aside whatever memory a page's header asks for. It reads each header
//! through a new reader, so the sizes at its start can be checked on the way.

use std::io::{self, Cursor, Read};
use std::sync::{Arc, Mutex, PoisonError};

use ::parquet::errors::Result;
use ::parquet::file::reader::{ChunkReader, Length};
use bytes::Bytes;
use prost::encoding::decode_varint;

use crate::input::source::Allowance;

const MAX_PAGE_BYTES: u64 = 256 << 20;

/// A run of equal values takes a few bytes in a page, but each takes memory when it is read.
const VALUE_BYTES: u64 = 8;

/// The length of the metadata, and the format's mark.
const FOOTER_BYTES: u64 = 8;

/// Enough for the fields that are checked.
const PEEKED_BYTES: u64 = 40;

/// In Thrift's compact form: a 32-bit field that follows the one before it, and the type of a struct.
const NEXT_INTEGER: u8 = 0x15;
const STRUCT: u8 = 0x0c;

pub(super) struct Checked<R> {
    file: R,
    allowance: Arc<Mutex<Allowance>>,
}

impl<R> Checked<R> {
    pub(super) fn new(file: R, allowance: Allowance) -> Self {
        Self { file, allowance: Arc::new(allowance.into()) }
    }
}

impl<R: Length> Length for Checked<R> {
    fn len(&self) -> u64 {
        self.file.len()
    }
}

impl<R: ChunkReader> ChunkReader for Checked<R> {
    type T = Page<R::T>;

    fn get_read(&self, start: u64) -> Result<Self::T> {
        let is_page = start.saturating_add(FOOTER_BYTES) != self.len();
        let input = Cursor::default().chain(self.file.get_read(start)?);
        Ok(Page { input, unpaid: is_page.then(|| self.allowance.clone()) })
    }

    fn get_bytes(&self, start: u64, length: usize) -> Result<Bytes> {
        if start.saturating_add(length as u64) > self.len() {
            return Err(io::Error::from(io::ErrorKind::UnexpectedEof).into());
        }
        self.file.get_bytes(start, length)
    }
}

/// Checks a header when it is first read: readers that start elsewhere are made, but never used.
pub(super) struct Page<R> {
    input: io::Chain<Cursor<Vec<u8>>, R>,
    unpaid: Option<Arc<Mutex<Allowance>>>,
}

impl<R: Read> Read for Page<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if let Some(allowance) = self.unpaid.take() {
            let (peeked, rest) = self.input.get_mut();
            rest.take(PEEKED_BYTES).read_to_end(peeked.get_mut())?;
            let size =
                size(peeked.get_ref()).ok_or_else(|| io::Error::other("a page is damaged"))?;
            if size > MAX_PAGE_BYTES {
                let limit = MAX_PAGE_BYTES >> 20;
                return Err(io::Error::other(format!(
                    "a page unpacks to more than the limit of {limit} MiB"
                )));
            }
            let mut allowance = allowance.lock().unwrap_or_else(PoisonError::into_inner);
            allowance.spend(size).map_err(io::Error::other)?;
        }
        self.input.read(buffer)
    }
}

/// What the page unpacks to. Its header has a type, two sizes, perhaps a checksum, and then a struct
/// that begins with the number of values.
fn size(mut header: &[u8]) -> Option<u64> {
    let (_, unpacked, _) = (integer(&mut header)?, integer(&mut header)?, integer(&mut header)?);
    let _checksum = integer(&mut header);
    header.split_off_first().filter(|&field| field & 0x0f == STRUCT)?;
    Some(unpacked.max(integer(&mut header)?.saturating_mul(VALUE_BYTES)))
}

fn integer(header: &mut &[u8]) -> Option<u64> {
    *header = header.strip_prefix(&[NEXT_INTEGER])?;
    // The lowest bit is the sign.
    Some(decode_varint(header).ok()? >> 1)
}
