//! The JSON forms that a value may take beyond the obvious one.

use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_json::Value;

/// The JSON types that [`text`] takes.
#[cfg(feature = "schema")]
pub(super) const TEXT: [&str; 3] = ["string", "number", "null"];

/// A string, or a number as it would be typed.
pub(super) fn text<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<String>, D::Error> {
    match Value::deserialize(deserializer)? {
        Value::Null => Ok(None),
        Value::String(text) => Ok(Some(text)),
        Value::Number(number) => Ok(Some(number.to_string())),
        _ => Err(D::Error::custom("expected a string or a number")),
    }
}

/// A list of strings, or a single one.
pub(super) fn texts<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<String>, D::Error> {
    match Value::deserialize(deserializer)? {
        Value::Null => Ok(Vec::new()),
        Value::String(text) => Ok(vec![text]),
        list => Vec::deserialize(list).map_err(|_| D::Error::custom("expected a list of strings")),
    }
}

/// A list of ids, or a single one. A table's ids are often numbers.
pub(super) fn ids<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<String>, D::Error> {
    let id = |value| text(value).ok().flatten().ok_or_else(|| D::Error::custom("expected ids"));
    list(Value::deserialize(deserializer)?).into_iter().map(id).collect()
}

/// The items of a list, which may be written as its only item.
pub(super) fn list(value: Value) -> Vec<Value> {
    match value {
        Value::Null => Vec::new(),
        Value::Array(items) => items,
        only => vec![only],
    }
}

/// A list of names, or a string with commas between them.
pub(super) fn names<'de, D, T>(deserializer: D) -> Result<Vec<T>, D::Error>
where
    D: Deserializer<'de>,
    T: std::str::FromStr<Err: std::fmt::Display>,
{
    let texts = texts(deserializer)?;
    texts
        .iter()
        .flat_map(|text| text.split(','))
        .map(|name| name.parse().map_err(D::Error::custom))
        .collect()
}

/// A count, or `true` for as many as there are.
#[derive(Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema), schemars(inline))]
#[serde(untagged, expecting = "expected true, false or a count")]
pub(super) enum Many {
    All(bool),
    Most(usize),
}

pub(super) fn many<'de, D: Deserializer<'de>>(deserializer: D) -> Result<usize, D::Error> {
    Ok(match Option::deserialize(deserializer)? {
        Some(Many::Most(count)) => count,
        Some(Many::All(true)) => usize::MAX,
        Some(Many::All(false)) | None => 0,
    })
}

pub(super) fn write_many<S: Serializer>(count: &usize, serializer: S) -> Result<S::Ok, S::Error> {
    if *count == usize::MAX { true.serialize(serializer) } else { count.serialize(serializer) }
}

pub(super) fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}
