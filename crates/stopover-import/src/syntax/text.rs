//! Turns a file's bytes into UTF-8, and its cells into tidy text.

use std::borrow::Cow;
use std::io::Read;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;
use unicode_normalization::{UnicodeNormalization, is_nfc};

use crate::Error;
use crate::gather::sink::Sink;
use crate::input::source::{Reader, SourceFile, buffered};

const BLOCK_BYTES: u64 = 256 << 10;

/// With fewer bytes outside ASCII than this, only the commonest code page is a fair guess.
const MIN_EVIDENCE_BYTES: usize = 24;

/// The encoding shown by a byte-order mark, or by the zero bytes of unmarked UTF-16.
pub(crate) fn marked_encoding(head: &[u8]) -> Option<&'static Encoding> {
    match head {
        [1..=127, 0, 1..=127, 0, ..] => Some(UTF_16LE),
        [0, 1..=127, 0, 1..=127, ..] => Some(UTF_16BE),
        _ => Encoding::for_bom(head).map(|(encoding, _)| encoding),
    }
}

/// Opens the file as UTF-8 without a byte-order mark. A guessed code page is noted.
pub(crate) fn open<'a>(
    source: &'a SourceFile,
    chosen: Option<&'static Encoding>,
    sink: &mut Sink,
) -> Result<Reader<'a>, Error> {
    let encoding = match (marked_encoding(&source.head(4)?), chosen) {
        (Some(marked), None) if marked == UTF_8 => detect(source, sink)?,
        (Some(encoding), _) | (None, Some(encoding)) => encoding,
        (None, None) => detect(source, sink)?,
    };
    Ok(decoded(source.open()?, encoding))
}

/// The text as UTF-8 without a byte-order mark.
pub(crate) fn decoded<'a>(input: Reader<'a>, encoding: &'static Encoding) -> Reader<'a> {
    buffered(DecodeReaderBytesBuilder::new().encoding(Some(encoding)).strip_bom(true).build(input))
}

/// Reads up to the first block that is not UTF-8, and guesses a code page from that block.
fn detect(source: &SourceFile, sink: &mut Sink) -> Result<&'static Encoding, Error> {
    let mut reader = source.open()?;
    let mut block = Vec::new();
    let mut line = 1;
    let mut utf8_letters = 0;
    let count = |bytes: &[u8], test: fn(u8) -> bool| bytes.iter().filter(|&&b| test(b)).count();
    loop {
        let read = (&mut reader).take(BLOCK_BYTES).read_to_end(&mut block);
        let at_end = read.map_err(|e| source.io_error(e))? == 0;
        let (valid, broken) = match std::str::from_utf8(&block) {
            Ok(_) if at_end => return Ok(UTF_8),
            Ok(_) => (block.len(), false),
            Err(error) => (error.valid_up_to(), at_end || error.error_len().is_some()),
        };
        line += count(&block[..valid], |byte| byte == b'\n');
        if broken {
            break;
        }
        utf8_letters += count(&block[..valid], |byte| byte >= 0xc0);
        block.drain(..valid);
    }
    reader.take(4 * BLOCK_BYTES).read_to_end(&mut block).map_err(|e| source.io_error(e))?;

    let mut faults = 0;
    for chunk in block.utf8_chunks() {
        utf8_letters += count(chunk.valid().as_bytes(), |byte| byte >= 0xc0);
        faults += usize::from(!chunk.invalid().is_empty());
    }
    if utf8_letters >= faults {
        return Err(source.ambiguous(format!(
            "line {line} is not UTF-8, although other text in the file is: mend that line, or \
             give --encoding (with utf-8, unreadable letters become \u{fffd})"
        )));
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&block, false);
    let guess = detector.guess(None, Utf8Detection::Deny);
    let name = guess.name();
    if guess != WINDOWS_1252 && count(&block, |byte| byte >= 0x80) < MIN_EVIDENCE_BYTES {
        return Err(source.ambiguous(format!(
            "line {line} is not UTF-8, and there is too little text to tell its code page: give \
             --encoding, such as windows-1252 or {name}"
        )));
    }
    sink.note(format!("not UTF-8, so read as {name}; if names look wrong, give --encoding"));
    Ok(guess)
}

/// The start of a file's own text, fit to stand in a message.
pub(crate) fn excerpt(text: &str) -> String {
    text.trim().chars().take(160).map(|c| if c.is_control() { ' ' } else { c }).collect()
}

/// Trims padding, and composes accents so that equal text has equal bytes.
pub(crate) fn tidy(text: &str) -> Cow<'_, str> {
    let text = text.trim_matches(|c: char| c.is_whitespace() || c == '\0' || c == '\u{feff}');
    if text.is_ascii() || is_nfc(text) {
        text.into()
    } else {
        text.nfc().collect::<String>().into()
    }
}
