//! The XML format, as the OpenStreetMap API, Overpass and JOSM write it.

use super::answer::{Versions, check_remark, cut_off};
use super::batch::{Batch, Location, Node};
use super::element::{Kind, Member, Role};
use super::tags::{Tags, pack_one};
use crate::Error;
use crate::input::source::SourceFile;
use crate::syntax::text::excerpt;
use crate::syntax::xml::{self, Stop, Tag, malformed};

pub(super) const ELEMENTS_PER_BATCH: usize = 8000;

/// Stands for a node of which Overpass gives neither the id nor the location.
pub(super) const UNKNOWN_NODE: i64 = i64::MIN;

pub(super) fn read(source: &SourceFile, keep: &mut impl FnMut(Batch)) -> Result<(), Error> {
    let mut reader = Reader { parser: Parser::default(), keep };
    xml::walk(source, xml::open(source)?, &mut reader)?;
    (reader.keep)(reader.parser.batch);
    Ok(())
}

struct Reader<'a> {
    parser: Parser,
    keep: &'a mut dyn FnMut(Batch),
}

impl xml::Handler for Reader<'_> {
    fn open(&mut self, tag: &Tag, line: u64) -> Result<(), Stop> {
        Ok(self.parser.open(tag, line)?)
    }

    fn close(&mut self, name: &str, text: &str) -> Result<(), Stop> {
        match name {
            "remark" => check_remark(text)?,
            "error" => return Err(cut_off(text).into()),
            _ => {}
        }
        self.parser.close();
        if self.parser.finished >= ELEMENTS_PER_BATCH {
            self.parser.finished = 0;
            (self.keep)(std::mem::take(&mut self.parser.batch));
        }
        Ok(())
    }
}

/// The attributes that any of the format's tags may have.
#[derive(Default)]
struct Attributes {
    id: Option<i64>,
    location: Option<Location>,
    version: Option<i64>,
    deleted: bool,
    invisible: bool,
    kind: Option<Kind>,
    role: Option<Role>,
}

impl Attributes {
    fn of(tag: &Tag) -> Result<Self, String> {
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
                "visible" => found.invisible = value == "false",
                "version" => found.version = value.parse().ok(),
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

pub(super) fn kind(name: &str) -> Option<Kind> {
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
    depth: usize,
    versions: Versions,
    element: Option<Element>,
    tags: String,
    nodes: Vec<i64>,
    members: Vec<Member>,
}

impl Parser {
    fn open(&mut self, tag: &Tag, line: u64) -> Result<(), String> {
        self.depth += 1;
        match (self.depth, tag.name().0) {
            (1, "osm") => {}
            (1, name) => {
                return Err(format!(
                    "this XML starts with <{}>, not OpenStreetMap's <osm>",
                    excerpt(name)
                ));
            }
            (2, "action") => return Err("this is a list of changes, not a map".to_owned()),
            (2, name) => {
                if let Some(kind) = kind(name) {
                    let Attributes { id, location, version, deleted, invisible, .. } =
                        Attributes::of(tag)?;
                    let id = id.ok_or_else(|| format!("a {name} has no id"))?;
                    self.versions.check(kind, id, version, !invisible)?;
                    let deleted = deleted || invisible;
                    self.element = Some(Element { kind, id, line, location, deleted });
                }
            }
            (_, name) => self.open_child(name, tag)?,
        }
        Ok(())
    }

    fn open_child(&mut self, name: &str, tag: &Tag) -> Result<(), String> {
        let Some(element) = self.element.as_mut().filter(|element| !element.deleted) else {
            return Ok(());
        };
        match name {
            "tag" => {
                let text = |name| {
                    xml::attribute(tag, name)?.ok_or_else(|| format!("a <tag> has no {name}"))
                };
                pack_one(&text("k")?, &text("v")?, &mut self.tags);
            }
            "nd" => {
                let Attributes { id, location, .. } = Attributes::of(tag)?;
                let id = id.or(location.map(Location::made_up_id)).unwrap_or(UNKNOWN_NODE);
                self.batch.implied.extend(location.map(|location| Node { id, location }));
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
                self.batch.implied.extend(location.map(|location| Node { id, location }));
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
            self.batch.add_implied_way(member.id, &self.nodes);
            self.nodes.clear();
        }
        if self.depth != 1 {
            return;
        }
        if let Some(Element { kind, id, line, location, deleted }) = self.element.take() {
            let tags = Tags::unpack(&self.tags);
            match kind {
                _ if deleted => self.batch.absent.push((kind, id)),
                Kind::Node => self.batch.add_node(id, location, &tags, Some(line)),
                Kind::Way => self.batch.add_way(id, &self.nodes, &tags, location),
                Kind::Relation => self.batch.add_relation(id, &self.members, &tags, location),
            }
        }
        self.finished += 1;
        self.tags.clear();
        self.nodes.clear();
        self.members.clear();
    }
}
