//! The XML format, as the OpenStreetMap API, Overpass and JOSM write it.

use std::io::{self, Read};

use encoding_rs::{Encoding, UTF_8};
use encoding_rs_io::DecodeReaderBytesBuilder;
use quick_xml::XmlVersion;
use quick_xml::events::{BytesStart, Event};

use super::batch::{Batch, Location, Node};
use super::element::{Kind, Member, Role};
use super::tags::{Tags, pack_one};
use crate::source::{Source, buffered};
use crate::{Error, MAX_FIELD_BYTES, MAX_NESTING, text};

const ELEMENTS_PER_BATCH: usize = 8000;

/// Stands for a node of which Overpass gives neither the id nor the location.
const UNKNOWN_NODE: i64 = i64::MIN;

/// The encoding of a file that starts with `head`, or `None` if it is not XML.
pub(super) fn encoding(head: &[u8]) -> Option<&'static Encoding> {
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

pub(super) fn read(
    source: &Source,
    encoding: &'static Encoding,
    keep: &mut impl FnMut(Batch),
) -> Result<(), Error> {
    let mut stream = source.open()?;
    if encoding != UTF_8 {
        let mut decoder = DecodeReaderBytesBuilder::new();
        stream = buffered(decoder.encoding(Some(encoding)).strip_bom(true).build(stream));
    }
    let mut reader = quick_xml::Reader::from_reader(stream.take(0));
    let (mut parser, mut buffer) = (Parser { line: 1, ..Parser::default() }, Vec::new());
    loop {
        buffer.clear();
        reader.get_mut().set_limit(MAX_FIELD_BYTES as u64);
        let event = reader.read_event_into(&mut buffer);
        let outcome = match event {
            _ if reader.get_ref().limit() == 0 => {
                Err(format!("a tag or text is longer than {} MiB", MAX_FIELD_BYTES >> 20))
            }
            Ok(Event::Start(tag)) => parser.open(&tag),
            Ok(Event::Empty(tag)) => parser.open(&tag).map(|()| parser.close()),
            Ok(Event::End(_)) => {
                parser.close();
                Ok(())
            }
            Ok(Event::Text(text)) if parser.in_remark => check_remark(&text),
            Ok(Event::Eof) if parser.depth == 0 => break,
            Ok(Event::Eof) | Err(quick_xml::Error::Syntax(_)) if at_end(reader.get_mut()) => {
                Err("the file is cut short; download it again".to_owned())
            }
            Ok(_) => Ok(()),
            Err(quick_xml::Error::Io(cause)) => {
                return Err(source.io_error(io::Error::new(cause.kind(), cause)));
            }
            Err(error) => Err(malformed(error)),
        };
        outcome.map_err(|problem| source.invalid(Some(parser.line), problem))?;
        parser.line += buffer.iter().filter(|&&byte| byte == b'\n').count() as u64;
        if parser.finished >= ELEMENTS_PER_BATCH {
            parser.finished = 0;
            keep(std::mem::take(&mut parser.batch));
        }
    }
    keep(parser.batch);
    Ok(())
}

fn at_end(reader: &mut impl io::BufRead) -> bool {
    reader.fill_buf().is_ok_and(<[u8]>::is_empty)
}

fn malformed(error: impl ToString) -> String {
    format!("the XML is malformed: {}", excerpt(&error.to_string()))
}

fn excerpt(text: &str) -> String {
    text.trim().chars().take(160).map(|c| if c.is_control() { ' ' } else { c }).collect()
}

/// Overpass ends a well-formed but incomplete answer with a remark.
fn check_remark(remark: &str) -> Result<(), String> {
    if remark.contains("runtime error") {
        return Err(format!(
            "Overpass stopped early ({}); ask for a smaller area",
            excerpt(remark)
        ));
    }
    Ok(())
}

/// The attributes that any of the format's tags may have.
#[derive(Default)]
struct Attributes {
    id: Option<i64>,
    location: Option<Location>,
    deleted: bool,
    kind: Option<Kind>,
    role: Option<Role>,
}

impl Attributes {
    fn of(tag: &BytesStart) -> Result<Self, String> {
        let mut found = Self::default();
        let (mut lats, mut lons) = ([f64::NAN; 2], [f64::NAN; 2]);
        for attribute in tag.attributes().with_checks(false) {
            let attribute = attribute.map_err(malformed)?;
            let value = attribute.value.trim();
            let number = || value.parse().unwrap_or(f64::NAN);
            match attribute.key.0 {
                "id" | "ref" => {
                    let problem = |_| format!("the id {:?} is not a whole number", excerpt(value));
                    found.id = Some(value.parse().map_err(problem)?);
                }
                "lat" => lats = [number(); 2],
                "lon" => lons = [number(); 2],
                "minlat" => lats[0] = number(),
                "maxlat" => lats[1] = number(),
                "minlon" => lons[0] = number(),
                "maxlon" => lons[1] = number(),
                "action" => found.deleted |= value == "delete",
                "visible" => found.deleted |= value == "false",
                "type" => found.kind = kind(value),
                "role" => found.role = Some(Role::parse(value)),
                _ => {}
            }
        }
        found.location =
            Location::from_degrees(lats[0].midpoint(lats[1]), lons[0].midpoint(lons[1]));
        Ok(found)
    }
}

fn kind(name: &str) -> Option<Kind> {
    Kind::ALL.into_iter().find(|kind| kind.name() == name)
}

/// The node, way or relation that is open.
struct Element {
    kind: Kind,
    id: i64,
    line: u64,
    location: Option<Location>,
    deleted: bool,
}

#[derive(Default)]
struct Parser {
    batch: Batch,
    finished: usize,
    line: u64,
    depth: usize,
    in_remark: bool,
    element: Option<Element>,
    tags: String,
    nodes: Vec<i64>,
    members: Vec<Member>,
}

impl Parser {
    fn open(&mut self, tag: &BytesStart) -> Result<(), String> {
        self.depth += 1;
        match (self.depth, tag.name().0) {
            (1, "osm") => {}
            (1, "osmChange") => return Err("this is a change file, not a map".to_owned()),
            (1, name) => {
                return Err(format!(
                    "this XML starts with <{}>, not OpenStreetMap's <osm>",
                    excerpt(name)
                ));
            }
            (2, "remark") => self.in_remark = true,
            (2, name) => {
                if let Some(kind) = kind(name) {
                    let Attributes { id, location, deleted, .. } = Attributes::of(tag)?;
                    let id = id.ok_or_else(|| format!("a {name} has no id"))?;
                    self.element = Some(Element { kind, id, line: self.line, location, deleted });
                }
            }
            (depth, _) if depth > MAX_NESTING => {
                return Err(format!("the XML is nested more than {MAX_NESTING} deep"));
            }
            (_, name) => self.open_child(name, tag)?,
        }
        Ok(())
    }

    fn open_child(&mut self, name: &str, tag: &BytesStart) -> Result<(), String> {
        let Some(element) = self.element.as_mut().filter(|element| !element.deleted) else {
            return Ok(());
        };
        match name {
            "tag" => {
                let text = |name: &str| match tag.try_get_attribute(name).map_err(malformed)? {
                    Some(text) => text.normalized_value(XmlVersion::Implicit1_0).map_err(malformed),
                    None => Err(format!("a <tag> has no {name}")),
                };
                pack_one(&text("k")?, &text("v")?, &mut self.tags);
            }
            "nd" => {
                let Attributes { id, location, .. } = Attributes::of(tag)?;
                let id = id.or(location.map(Location::made_up_id)).unwrap_or(UNKNOWN_NODE);
                self.batch.locations.extend(location.map(|location| Node { id, location }));
                self.nodes.push(id);
            }
            "member" => {
                let Attributes { id: Some(id), kind: Some(kind), role, location, .. } =
                    Attributes::of(tag)?
                else {
                    return Err(
                        "a <member> needs a ref, and a type of node, way or relation".to_owned()
                    );
                };
                let location = location.filter(|_| kind == Kind::Node);
                self.batch.locations.extend(location.map(|location| Node { id, location }));
                self.members.push(Member { kind, id, role: role.unwrap_or(Role::Other) });
            }
            "center" | "bounds" => element.location = Attributes::of(tag)?.location,
            _ => {}
        }
        Ok(())
    }

    fn close(&mut self) {
        self.depth -= 1;
        // With `out geom`, Overpass lists a member's nodes inside it.
        if let (2, Some(member)) = (self.depth, self.members.last())
            && !self.nodes.is_empty()
        {
            self.batch.add_way(member.id, &self.nodes, &Tags::default(), None);
            self.nodes.clear();
        }
        if self.depth != 1 {
            return;
        }
        if let Some(Element { kind, id, line, location, deleted: false }) = self.element.take() {
            let tags = Tags::unpack(&self.tags);
            match kind {
                Kind::Node => self.batch.add_node(id, location, &tags, Some(line)),
                Kind::Way => self.batch.add_way(id, &self.nodes, &tags, location),
                Kind::Relation => self.batch.add_relation(id, &self.members, &tags, location),
            }
        }
        self.finished += 1;
        self.in_remark = false;
        self.tags.clear();
        self.nodes.clear();
        self.members.clear();
    }
}
