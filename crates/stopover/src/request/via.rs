//! The stops of a request.

use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_json::Value;

use super::place::Where;

/// One stop.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Via {
    pub(crate) aim: Aim,
}

/// What a stop asks for.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Aim {
    Query(String),
    At(Where),
}

/// A stop: a query, or an object with one of `query` and `at`.
#[derive(Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema), schemars(rename = "Via"))]
#[serde(untagged)]
pub(super) enum Written {
    /// A query. One that is a point, an address, an id or a whole name means that place.
    Query(String),
    Object(Keys),
}

#[derive(Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema), schemars(inline))]
#[serde(deny_unknown_fields)]
pub(super) struct Keys {
    /// Any place that matches.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    query: Option<String>,
    /// This one place, named in any way that `from` takes. It scores 1.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    at: Option<Where>,
}

impl Via {
    fn written(&self) -> Written {
        match &self.aim {
            Aim::Query(query) => Written::Query(query.clone()),
            Aim::At(place) => Written::Object(Keys { query: None, at: Some(place.clone()) }),
        }
    }

    fn from_json(value: Value) -> Result<Self, String> {
        let aim = match value {
            Value::String(query) => Aim::Query(query),
            Value::Object(_) => {
                match Keys::deserialize(value).map_err(|error| error.to_string())? {
                    Keys { query: Some(query), at: None } => Aim::Query(query),
                    Keys { query: None, at: Some(place) } => Aim::At(place),
                    _ => return Err("expected one of `query` and `at`".to_owned()),
                }
            }
            _ => {
                return Err(r#"expected a list of strings, or of objects such as {"at": …}"#.into());
            }
        };
        Ok(Self { aim })
    }
}

/// The stops, each with its text, which [`Request::queries`](crate::Request::queries) lends out.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Vias {
    all: Vec<Via>,
    texts: Vec<String>,
}

impl Vias {
    pub(super) fn push(&mut self, via: Via) {
        self.texts.push(match &via.aim {
            Aim::Query(query) => query.clone(),
            Aim::At(place) => place.typed(),
        });
        self.all.push(via);
    }

    pub(crate) fn all(&self) -> &[Via] {
        &self.all
    }

    pub(crate) fn texts(&self) -> &[String] {
        &self.texts
    }
}

impl Serialize for Vias {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.all.iter().map(Via::written))
    }
}

impl<'de> Deserialize<'de> for Vias {
    /// A list of stops, or a single one.
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let mut stops = Self::default();
        for (number, value) in (1..).zip(super::json::list(Value::deserialize(deserializer)?)) {
            let fault = |message| D::Error::custom(format!("in stop {number}, {message}"));
            stops.push(Via::from_json(value).map_err(fault)?);
        }
        Ok(stops)
    }
}
