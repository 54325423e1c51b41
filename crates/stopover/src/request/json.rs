//! The JSON forms that a value may take beyond the obvious one.

use serde::de::Error as _;
use serde::{Deserialize, Deserializer};
use serde_json::Value;

use crate::Where;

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

impl<'de> Deserialize<'de> for Where {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let expected = r#"expected a string, {"lat": …, "lon": …} or {"x": …, "y": …}"#;
        match Value::deserialize(deserializer)? {
            Value::String(text) => Ok(Self::Text(text)),
            Value::Object(keys) if keys.len() == 2 => Deserialize::deserialize(Value::Object(keys))
                .map(Self::Position)
                .map_err(|_| D::Error::custom(expected)),
            _ => Err(D::Error::custom(expected)),
        }
    }
}
