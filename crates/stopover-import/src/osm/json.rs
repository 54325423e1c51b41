//! The JSON format, as Overpass and the OpenStreetMap API write it.

use encoding_rs::UTF_8;

use super::answer::{Versions, check_remark, cut_off};
use super::batch::{Batch, Location, Node};
use super::element::{Kind, Member, Role};
use super::tags::{Tags, pack_one};
use super::xml::{ELEMENTS_PER_BATCH, UNKNOWN_NODE, kind};
use crate::Error;
use crate::input::source::SourceFile;
use crate::syntax::json::{Json, stream};
use crate::syntax::text;

pub(super) fn is_json(head: &[u8]) -> bool {
    text::marked_encoding(head).unwrap_or(UTF_8).decode(head).0.trim_start().starts_with('{')
}

pub(super) fn read(source: &SourceFile, keep: &mut impl FnMut(Batch)) -> Result<(), Error> {
    let encoding = text::marked_encoding(&source.head(4)?).unwrap_or(UTF_8);
    let (batch, finished, versions) = Default::default();
    let mut reader = Reader { source, keep, batch, finished, versions };
    stream::walk(source, text::decoded(source.open()?, encoding), &mut reader)?;
    (reader.keep)(reader.batch);
    Ok(())
}

struct Reader<'a> {
    source: &'a SourceFile<'a>,
    keep: &'a mut dyn FnMut(Batch),
    batch: Batch,
    finished: usize,
    versions: Versions,
}

impl stream::Handler for Reader<'_> {
    const LIST: &'static str = "elements";

    fn member(&mut self, key: &str, value: &Json) -> Result<(), Error> {
        let checked = match key {
            "remark" => check_remark(&value.to_string()),
            "error" => Err(cut_off(&value.to_string())),
            _ => Ok(()),
        };
        checked.map_err(|problem| self.source.invalid(None, problem))
    }

    fn feature(&mut self, element: Json, line: u64) -> Result<(), Error> {
        self.add(&element, line).map_err(|problem| self.source.invalid(Some(line), problem))?;
        self.finished += 1;
        if self.finished.is_multiple_of(ELEMENTS_PER_BATCH) {
            (self.keep)(std::mem::take(&mut self.batch));
        }
        Ok(())
    }
}

impl Reader<'_> {
    fn add(&mut self, element: &Json, line: u64) -> Result<(), String> {
        if element.has("error") {
            return Err(cut_off(&element.get("error").to_string()));
        }
        let name = element.get("type").text().ok_or(
            "an element has no type, as those of OpenStreetMap have; give plain records as an array",
        )?;
        // Overpass also lists areas and counts.
        let Some(kind) = kind(&name.trim().to_ascii_lowercase()) else { return Ok(()) };
        let id = element
            .get("id")
            .integer()
            .ok_or_else(|| format!("a {} has no whole number for an id", kind.name()))?;
        let is_visible = !matches!(element.get("visible"), Json::Bool(false));
        self.versions.check(kind, id, element.get("version").integer(), is_visible)?;
        let mut packed = String::new();
        for (key, value) in element.get("tags").members().iter().filter(|(_, it)| !it.is_null()) {
            pack_one(key, &value.to_string(), &mut packed);
        }
        let tags = Tags::unpack(&packed);
        let centre = location(element.get("center")).or_else(|| middle(element.get("bounds")));
        match kind {
            _ if !is_visible => self.batch.absent.push((kind, id)),
            Kind::Node => self.batch.add_node(id, location(element), &tags, Some(line)),
            Kind::Way => {
                let nodes = self.nodes(element);
                self.batch.add_way(id, &nodes, &tags, centre);
            }
            Kind::Relation => {
                let members = element.get("members").items().iter().map(|it| self.member_of(it));
                let members: Vec<_> = members
                    .collect::<Option<_>>()
                    .ok_or("a member needs a ref, and a type of node, way or relation")?;
                self.batch.add_relation(id, &members, &tags, centre);
            }
        }
        Ok(())
    }

    /// A way's nodes. With `out geom`, Overpass gives their locations beside their ids, or alone.
    fn nodes(&mut self, way: &Json) -> Vec<i64> {
        let (ids, geometry) = (way.get("nodes").items(), way.get("geometry").items());
        let node = |at: usize| {
            let location = geometry.get(at).and_then(location);
            let id = ids.get(at).and_then(Json::integer).or(location.map(Location::made_up_id));
            let id = id.unwrap_or(UNKNOWN_NODE);
            self.batch.implied.extend(location.map(|location| Node { id, location }));
            id
        };
        (0..ids.len().max(geometry.len())).map(node).collect()
    }

    fn member_of(&mut self, member: &Json) -> Option<Member> {
        let (kind, id) = (kind(member.get("type").text()?)?, member.get("ref").integer()?);
        match (kind, location(member), self.nodes(member)) {
            (Kind::Node, Some(location), _) => self.batch.implied.push(Node { id, location }),
            (Kind::Way, _, nodes) if !nodes.is_empty() => {
                self.batch.add_implied_way(id, &nodes);
            }
            _ => {}
        }
        Some(Member { kind, id, role: Role::parse(member.get("role").text().unwrap_or_default()) })
    }
}

fn location(object: &Json) -> Option<Location> {
    Location::from_degrees(object.get("lat").number()?, object.get("lon").number()?)
}

fn middle(bounds: &Json) -> Option<Location> {
    let between = |min, max| Some(bounds.get(min).number()?.midpoint(bounds.get(max).number()?));
    Location::from_degrees(between("minlat", "maxlat")?, between("minlon", "maxlon")?)
}
