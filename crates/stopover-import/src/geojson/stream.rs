//! Walks through JSON text one feature at a time, so that a file of any size takes little memory.

use std::cell::Cell;
use std::fmt;
use std::io::{self, BufRead, Read};

use serde::de::{self, DeserializeSeed, MapAccess, SeqAccess, Visitor};
use serde_json::{Map, Value};

use crate::source::Source;
use crate::{Error, MAX_NESTING};

const MAX_FEATURE_BYTES: u64 = 128 << 20;

/// Receives the parts of a file in the order in which they stand.
pub(super) trait Handler {
    fn crs(&mut self, crs: &Value) -> Result<(), Error>;
    fn feature(&mut self, feature: &Value, line: u64) -> Result<(), Error>;
}

/// Reads a sequence of collections, arrays of features, features and bare geometries.
pub(super) fn walk(
    source: &Source,
    input: impl BufRead,
    handler: &mut dyn Handler,
) -> Result<(), Error> {
    let position = Position::default();
    let mut json = serde_json::Deserializer::from_reader(Tracked { input, position: &position });
    let mut walk = Walk { handler, position: &position, refusal: None };
    // `end` fails, taking nothing, while more than white space is left.
    loop {
        let read = match json.end() {
            Ok(()) => return Ok(()),
            Err(error) if error.is_io() => Err(error),
            Err(_) => (&mut walk).deserialize(&mut json),
        };
        let Err(error) = read else { continue };
        let line = Some(position.line());
        return Err(match (walk.refusal, position.over_limit.take()) {
            (Some(refusal), _) => refusal,
            (_, Some(limit)) => source.invalid(line, limit),
            _ if error.is_io() => source.io_error(error.into()),
            _ => source.invalid(None, format!("not valid GeoJSON: {error}")),
        });
    }
}

#[derive(Default)]
struct Position {
    lines_ended: Cell<u64>,
    previous: Cell<u8>,
    /// Bytes since the last feature ended.
    pending: Cell<u64>,
    over_limit: Cell<Option<String>>,
    /// The line of the first brace since the last feature ended.
    opened_on: Cell<Option<u64>>,
}

impl Position {
    fn line(&self) -> u64 {
        self.lines_ended.get() + 1
    }
}

/// The JSON parser takes one byte at a time, so this knows exactly where it is.
struct Tracked<'a, R> {
    input: R,
    position: &'a Position,
}

impl<R: BufRead> Read for Tracked<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let (Some(&byte), Some(slot)) = (self.input.fill_buf()?.first(), buffer.first_mut()) else {
            return Ok(0);
        };
        self.input.consume(1);
        let position = self.position;
        let previous = position.previous.replace(byte);
        if byte == b'\r' || (byte == b'\n' && previous != b'\r') {
            position.lines_ended.update(|lines| lines + 1);
        } else if byte == b'{' && position.opened_on.get().is_none() {
            position.opened_on.set(Some(position.line()));
        }
        position.pending.update(|bytes| bytes + 1);
        if position.pending.get() > MAX_FEATURE_BYTES {
            let limit = MAX_FEATURE_BYTES >> 20;
            let problem = format!("a feature is larger than the limit of {limit} MiB");
            position.over_limit.set(Some(problem));
            return Err(io::ErrorKind::InvalidData.into());
        }
        // RFC 8142 puts a record separator before each feature.
        *slot = if byte == 0x1e { b' ' } else { byte };
        Ok(1)
    }
}

struct Walk<'a> {
    handler: &'a mut dyn Handler,
    position: &'a Position,
    /// The handler's error, which serde's own error type cannot carry.
    refusal: Option<Error>,
}

impl Walk<'_> {
    fn pass<E: de::Error>(&mut self, result: Result<(), Error>) -> Result<(), E> {
        self.refusal = result.err();
        if self.refusal.is_some() { Err(E::custom("refused")) } else { Ok(()) }
    }

    fn feature<E: de::Error>(&mut self, feature: &Value) -> Result<(), E> {
        let line = self.position.opened_on.take().unwrap_or(self.position.line());
        self.position.pending.set(0);
        if depth(feature) > MAX_NESTING {
            return Err(E::custom(format!("nested deeper than the limit of {MAX_NESTING}")));
        }
        let result = self.handler.feature(feature, line);
        self.pass(result)
    }
}

/// The parser's own recursion limit bounds this recursion.
fn depth(value: &Value) -> usize {
    match value {
        Value::Array(items) => 1 + items.iter().map(depth).max().unwrap_or(0),
        Value::Object(members) => 1 + members.values().map(depth).max().unwrap_or(0),
        _ => 0,
    }
}

impl<'de> DeserializeSeed<'de> for &mut Walk<'_> {
    type Value = ();

    fn deserialize<D: de::Deserializer<'de>>(self, json: D) -> Result<(), D::Error> {
        json.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for &mut Walk<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a feature or a collection of features")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut features: A) -> Result<(), A::Error> {
        self.position.opened_on.set(None);
        while let Some(feature) = features.next_element::<Value>()? {
            self.feature(&feature)?;
        }
        Ok(())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut members: A) -> Result<(), A::Error> {
        let mut object = Map::new();
        let mut is_collection = false;
        while let Some(key) = members.next_key::<String>()? {
            match key.as_str() {
                "features" => {
                    is_collection = true;
                    members.next_value_seed(&mut *self)?;
                }
                "crs" => {
                    let result = self.handler.crs(&members.next_value()?);
                    self.pass(result)?;
                }
                "elements" => {
                    return Err(de::Error::custom("this is Overpass JSON; ask for [out:xml]"));
                }
                "arcs" => return Err(de::Error::custom("this is TopoJSON; convert it first")),
                _ => drop(object.insert(key, members.next_value()?)),
            }
        }
        if is_collection {
            self.position.opened_on.set(None);
            return Ok(());
        }
        self.feature(&Value::Object(object))
    }
}
