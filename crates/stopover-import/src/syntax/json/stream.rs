//! Walks through JSON text one feature at a time, so that a file of any size takes little memory.

use std::cell::Cell;
use std::fmt;
use std::io::{self, BufRead, Read};

use serde::de::{self, DeserializeSeed, IgnoredAny, MapAccess, SeqAccess, Visitor};

use super::value::{Json, Parser};
use crate::input::source::SourceFile;
use crate::{Error, MAX_FEATURE_BYTES};

/// Receives the parts of a file in the order in which they stand.
pub(crate) trait Handler {
    /// The member of an outermost object that lists the features.
    const LIST: &str;

    /// Sees each other member of an outermost object.
    fn member(&mut self, key: &str, value: &Json) -> Result<(), Error>;

    /// Takes an item of a list, or an outermost object that has no list.
    fn feature(&mut self, feature: Json, line: u64) -> Result<(), Error>;
}

/// Reads a sequence of collections, arrays of features, and single features.
pub(crate) fn walk(
    source: &SourceFile,
    input: impl BufRead,
    handler: &mut impl Handler,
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
            _ if error.is_data() => source.invalid(None, error.to_string()),
            _ => source.invalid(None, format!("not valid JSON: {error}")),
        });
    }
}

/// The keys of the outermost object, as far as the start of a file shows them.
pub(crate) fn outer_keys(head: &str) -> Vec<String> {
    struct Keys<'a>(&'a mut Vec<String>);

    impl<'de> Visitor<'de> for Keys<'_> {
        type Value = ();

        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("an object")
        }

        fn visit_map<A: MapAccess<'de>>(self, mut members: A) -> Result<(), A::Error> {
            while let Some(key) = members.next_key()? {
                self.0.push(key);
                members.next_value::<IgnoredAny>()?;
            }
            Ok(())
        }
    }

    let mut keys = Vec::new();
    // The text breaks off somewhere, and the reader of the whole file reports real faults.
    let _ = de::Deserializer::deserialize_map(
        &mut serde_json::Deserializer::from_str(head),
        Keys(&mut keys),
    );
    keys
}

#[derive(Default)]
struct Position {
    lines_ended: Cell<u64>,
    previous: Cell<u8>,
    /// Values held since the last feature ended.
    values: Cell<usize>,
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
        if position.pending.get() > MAX_FEATURE_BYTES as u64 {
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

struct Walk<'a, H> {
    handler: &'a mut H,
    position: &'a Position,
    /// The handler's error, which serde's own error type cannot carry.
    refusal: Option<Error>,
}

impl<H: Handler> Walk<'_, H> {
    fn pass<E: de::Error>(&mut self, result: Result<(), Error>) -> Result<(), E> {
        self.refusal = result.err();
        if self.refusal.is_some() { Err(E::custom("refused")) } else { Ok(()) }
    }

    fn feature<E: de::Error>(&mut self, feature: Json) -> Result<(), E> {
        let line = self.position.opened_on.take().unwrap_or(self.position.line());
        self.position.pending.set(0);
        self.position.values.set(0);
        let result = self.handler.feature(feature, line);
        self.pass(result)
    }
}

impl<'de, H: Handler> DeserializeSeed<'de> for &mut Walk<'_, H> {
    type Value = ();

    fn deserialize<D: de::Deserializer<'de>>(self, json: D) -> Result<(), D::Error> {
        json.deserialize_any(self)
    }
}

impl<'de, H: Handler> Visitor<'de> for &mut Walk<'_, H> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a feature or a collection of features")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut features: A) -> Result<(), A::Error> {
        self.position.opened_on.set(None);
        while let Some(feature) = features.next_element_seed(Parser::new(&self.position.values))? {
            self.feature(feature)?;
        }
        Ok(())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut members: A) -> Result<(), A::Error> {
        let mut object = Some(Vec::new());
        while let Some(key) = members.next_key::<String>()? {
            if key == H::LIST {
                object = None;
                members.next_value_seed(&mut *self)?;
                continue;
            }
            let value = members.next_value_seed(Parser::new(&self.position.values).member(&key))?;
            let result = self.handler.member(&key, &value);
            self.pass(result)?;
            if let Some(object) = &mut object {
                object.push((key, value));
            }
        }
        match object {
            Some(object) => self.feature(Json::object(object))?,
            None => self.position.opened_on.set(None),
        }
        Ok(())
    }
}
