//! Walks through XML of any size, within the limits.

use std::borrow::Cow;
use std::io::{self, BufRead};

use encoding_rs::{Encoding, UTF_8};
use quick_xml::XmlVersion;
use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::Event;

pub(crate) use quick_xml::events::BytesStart as Tag;

use super::text;
use crate::input::source::{Reader, SourceFile};
use crate::{Error, MAX_FIELD_BYTES, MAX_NESTING};

/// Why a walk ends early.
pub(crate) enum Stop {
    /// What is wrong at the current line.
    Problem(String),
    Refusal(Error),
}

impl From<String> for Stop {
    fn from(problem: String) -> Self {
        Self::Problem(problem)
    }
}

impl From<Error> for Stop {
    fn from(refusal: Error) -> Self {
        Self::Refusal(refusal)
    }
}

pub(crate) trait Handler {
    fn open(&mut self, tag: &Tag, line: u64) -> Result<(), Stop>;

    /// `text` is what stands between the closing tag and the tag before it.
    fn close(&mut self, name: &str, text: &str) -> Result<(), Stop>;

    /// Sees each piece of text, wherever it stands.
    fn text(&mut self, _piece: &str) -> Result<(), Stop> {
        Ok(())
    }
}

/// The encoding of a file that starts with `head`, or `None` if it is not XML.
pub(crate) fn encoding(head: &[u8]) -> Option<&'static Encoding> {
    let marked = text::marked_encoding(head);
    let (head, ..) = marked.unwrap_or(UTF_8).decode(head);
    let first_tag = head.trim_start().strip_prefix('<')?.split('>').next()?;
    let declared = || {
        let label =
            first_tag.strip_prefix("?xml")?.split_once("encoding")?.1.split(['"', '\'']).nth(1)?;
        Encoding::for_label(label.as_bytes()).map(Encoding::output_encoding)
    };
    Some(marked.or_else(declared).unwrap_or(UTF_8))
}

/// The name of the first element, without its prefix.
pub(crate) fn root(head: &str) -> Option<String> {
    let mut reader = quick_xml::Reader::from_str(head);
    loop {
        match reader.read_event().ok()? {
            Event::Start(tag) | Event::Empty(tag) => return Some(name(&tag).to_owned()),
            Event::Eof => return None,
            _ => {}
        }
    }
}

/// Opens the file as UTF-8.
pub(crate) fn open<'a>(source: &'a SourceFile) -> Result<Reader<'a>, Error> {
    Ok(match encoding(&source.head(4096)?).filter(|&encoding| encoding != UTF_8) {
        Some(encoding) => text::decoded(source.open()?, encoding),
        None => source.open()?,
    })
}

pub(crate) fn walk(
    source: &SourceFile,
    input: impl BufRead,
    handler: &mut impl Handler,
) -> Result<(), Error> {
    let mut reader = quick_xml::Reader::from_reader(input.take(0));
    let (mut buffer, mut text, mut line, mut depth) = (Vec::new(), String::new(), 1, 0);
    loop {
        buffer.clear();
        reader.get_mut().set_limit(MAX_FIELD_BYTES as u64);
        let event = reader.read_event_into(&mut buffer);
        let is_tag = matches!(event, Ok(Event::Start(_) | Event::Empty(_) | Event::End(_)));
        let outcome = match event {
            _ if reader.get_ref().limit() == 0 || text.len() > MAX_FIELD_BYTES => {
                Err(format!("a tag or text is longer than {} MiB", MAX_FIELD_BYTES >> 20).into())
            }
            Ok(Event::Start(_) | Event::Empty(_)) if depth == MAX_NESTING => {
                Err(format!("the XML is nested more than {MAX_NESTING} deep").into())
            }
            Ok(Event::Start(tag)) => {
                depth += 1;
                handler.open(&tag, line)
            }
            Ok(Event::Empty(tag)) => {
                handler.open(&tag, line).and_then(|()| handler.close(name(&tag), ""))
            }
            Ok(Event::End(tag)) => {
                depth -= 1;
                handler.close(tag.local_name().into_inner(), &text)
            }
            Ok(Event::Eof) if depth == 0 => return Ok(()),
            Ok(Event::Eof) | Err(quick_xml::Error::Syntax(_)) if at_end(reader.get_mut()) => {
                Err("the file is cut short; download it again".to_owned().into())
            }
            Ok(event) => {
                let start = text.len();
                push_text(&event, &mut text);
                handler.text(&text[start..])
            }
            Err(quick_xml::Error::Io(cause)) => {
                return Err(source.io_error(io::Error::new(cause.kind(), cause)));
            }
            Err(error) => Err(malformed(error).into()),
        };
        outcome.map_err(|stop| match stop {
            Stop::Problem(problem) => source.invalid(Some(line), problem),
            Stop::Refusal(refusal) => refusal,
        })?;
        if is_tag {
            text.clear();
        }
        line += buffer.iter().filter(|&&byte| byte == b'\n').count() as u64;
    }
}

/// An entity that XML does not define stays as it is written, and is never expanded.
fn push_text(event: &Event, text: &mut String) {
    match event {
        Event::Text(part) => text.push_str(&part.xml10_content()),
        Event::CData(part) => text.push_str(&part.xml10_content()),
        Event::GeneralRef(entity) => {
            match (entity.resolve_char_ref(), resolve_xml_entity(entity)) {
                (Ok(Some(letter)), _) => text.push(letter),
                (_, Some(letter)) => text.push_str(letter),
                _ => text.extend(["&", entity, ";"]),
            }
        }
        _ => {}
    }
}

fn at_end(reader: &mut impl BufRead) -> bool {
    reader.fill_buf().is_ok_and(<[u8]>::is_empty)
}

/// A tag's name without its prefix.
pub(crate) fn name<'a>(tag: &'a Tag) -> &'a str {
    tag.local_name().into_inner()
}

pub(crate) fn attribute<'a>(tag: &'a Tag, key: &str) -> Result<Option<Cow<'a, str>>, String> {
    let found = tag.try_get_attribute(key).map_err(malformed)?;
    found.map(|it| it.normalized_value(XmlVersion::Implicit1_0).map_err(malformed)).transpose()
}

pub(crate) fn malformed(error: impl ToString) -> String {
    format!("the XML is malformed: {}", text::excerpt(&error.to_string()))
}
