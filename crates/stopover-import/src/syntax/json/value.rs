//! JSON values that take memory in proportion to their text, even when they are mostly coordinates.

use std::cell::Cell;
use std::fmt;

use serde::de::{self, DeserializeSeed, MapAccess, SeqAccess, Visitor};
use serde::{Serialize, Serializer};
use serde_json::Number;
use stopover_geo::Point;

use crate::MAX_NESTING;

/// How many values a feature may have beside the positions of its lines and rings.
const MAX_VALUES: usize = 2_000_000;

#[derive(Debug, Default)]
pub(crate) enum Json {
    #[default]
    Null,
    Bool(bool),
    Number(Number),
    Text(String),
    List(Vec<Json>),
    /// In the order of the keys, each of which is there once.
    Object(Vec<(String, Json)>),
    /// A list of positions within a geometry's `coordinates`.
    Line(Vec<Point>),
}

impl Json {
    /// Of members with the same key, the last counts.
    pub(crate) fn object(mut members: Vec<(String, Self)>) -> Self {
        members.reverse();
        members.sort_by(|a, b| a.0.cmp(&b.0));
        members.dedup_by(|a, b| a.0 == b.0);
        members.shrink_to_fit();
        Self::Object(members)
    }

    pub(crate) fn parse(text: &str) -> Option<Self> {
        let mut json = serde_json::Deserializer::from_str(text);
        Parser::new(&Cell::new(0)).deserialize(&mut json).ok().filter(|_| json.end().is_ok())
    }

    pub(crate) fn members(&self) -> &[(String, Self)] {
        if let Self::Object(members) = self { members } else { &[] }
    }

    pub(crate) fn items(&self) -> &[Self] {
        if let Self::List(items) = self { items } else { &[] }
    }

    fn position(&self, key: &str) -> Option<usize> {
        self.members().binary_search_by(|(own, _)| own.as_str().cmp(key)).ok()
    }

    pub(crate) fn has(&self, key: &str) -> bool {
        self.position(key).is_some()
    }

    /// The member, or null.
    pub(crate) fn get(&self, key: &str) -> &Self {
        self.position(key).map_or(&Self::Null, |at| &self.members()[at].1)
    }

    /// Removes the member and returns it, or null.
    pub(crate) fn take(&mut self, key: &str) -> Self {
        match (self.position(key), self) {
            (Some(at), Self::Object(members)) => members.remove(at).1,
            _ => Self::Null,
        }
    }

    pub(crate) fn is_null(&self) -> bool {
        matches!(self, Self::Null)
    }

    pub(crate) fn text(&self) -> Option<&str> {
        if let Self::Text(text) = self { Some(text) } else { None }
    }

    /// A number, even in quotes.
    pub(crate) fn number(&self) -> Option<f64> {
        if let Self::Number(number) = self {
            number.as_f64()
        } else {
            self.text()?.trim().parse().ok()
        }
    }

    pub(crate) fn integer(&self) -> Option<i64> {
        if let Self::Number(number) = self { number.as_i64() } else { self.text()?.parse().ok() }
    }

    /// A position as GeoJSON writes it, `[x, y]`, or as GeoParquet does, with members `x` and `y`.
    pub(crate) fn point(&self) -> Option<Point> {
        let (x, y) = match self.items() {
            [x, y, ..] => (x, y),
            _ => (self.get("x"), self.get("y")),
        };
        Some(Point::new(x.number()?, y.number()?))
    }
}

impl Serialize for Json {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Null => out.serialize_unit(),
            Self::Bool(value) => value.serialize(out),
            Self::Number(number) => number.serialize(out),
            Self::Text(text) => text.serialize(out),
            Self::List(items) => items.serialize(out),
            Self::Object(members) => out.collect_map(members.iter().map(|(key, it)| (key, it))),
            Self::Line(points) => out.collect_seq(points.iter().map(|at| [at.x(), at.y()])),
        }
    }
}

/// Text stands bare, and all else as JSON.
impl fmt::Display for Json {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Text(text) => f.write_str(text),
            _ => f.write_str(&serde_json::to_string(self).map_err(|_| fmt::Error)?),
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Within {
    Feature,
    Coordinates,
    Properties,
}

/// Reads one value within the limits.
#[derive(Clone, Copy)]
pub(super) struct Parser<'a> {
    /// How many values are held.
    values: &'a Cell<usize>,
    depth: usize,
    within: Within,
}

impl<'a> Parser<'a> {
    pub(super) fn new(values: &'a Cell<usize>) -> Self {
        Self { values, depth: 0, within: Within::Feature }
    }

    fn item(self) -> Self {
        Self { depth: self.depth + 1, ..self }
    }

    pub(super) fn member(self, key: &str) -> Self {
        let within = match (self.within, key) {
            (Within::Properties, _) | (_, "properties") => Within::Properties,
            (_, "coordinates") => Within::Coordinates,
            _ => Within::Feature,
        };
        Self { within, ..self.item() }
    }
}

impl<'de> DeserializeSeed<'de> for Parser<'_> {
    type Value = Json;

    fn deserialize<D: de::Deserializer<'de>>(self, json: D) -> Result<Json, D::Error> {
        self.values.update(|count| count + 1);
        if self.values.get() > MAX_VALUES {
            return Err(de::Error::custom(format!(
                "a feature has more than the limit of {MAX_VALUES} values beside its coordinates"
            )));
        }
        if self.depth > MAX_NESTING {
            let problem = format!("a feature is nested deeper than the limit of {MAX_NESTING}");
            return Err(de::Error::custom(problem));
        }
        json.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Parser<'_> {
    type Value = Json;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("any value")
    }

    fn visit_unit<E>(self) -> Result<Json, E> {
        Ok(Json::Null)
    }

    fn visit_bool<E>(self, value: bool) -> Result<Json, E> {
        Ok(Json::Bool(value))
    }

    fn visit_i64<E>(self, value: i64) -> Result<Json, E> {
        Ok(Json::Number(value.into()))
    }

    fn visit_u64<E>(self, value: u64) -> Result<Json, E> {
        Ok(Json::Number(value.into()))
    }

    fn visit_f64<E>(self, value: f64) -> Result<Json, E> {
        Ok(Number::from_f64(value).map_or(Json::Null, Json::Number))
    }

    fn visit_str<E>(self, text: &str) -> Result<Json, E> {
        Ok(Json::Text(text.to_owned()))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Json, A::Error> {
        let (mut items, mut line) = (Vec::new(), Vec::new());
        let held = self.values.get();
        while let Some(item) = list.next_element_seed(self.item())? {
            let is_line = self.within == Within::Coordinates && items.is_empty();
            match is_line.then(|| item.point()).flatten() {
                Some(point) => {
                    line.push(point);
                    self.values.set(held);
                }
                None => items.push(item),
            }
        }
        line.shrink_to_fit();
        items.shrink_to_fit();
        Ok(match (line.is_empty(), items.is_empty()) {
            (true, _) => Json::List(items),
            (false, true) => Json::Line(line),
            // Positions beside something else are no geometry.
            (false, false) => Json::Null,
        })
    }

    fn visit_map<A: MapAccess<'de>>(self, mut object: A) -> Result<Json, A::Error> {
        let mut members = Vec::new();
        while let Some(key) = object.next_key::<String>()? {
            let value = object.next_value_seed(self.member(&key))?;
            members.push((key, value));
        }
        Ok(Json::object(members))
    }
}
