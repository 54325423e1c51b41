//! The stops of a request.

use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_json::Value;

use super::place::Where;

/// One stop.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Via {
    pub(crate) aim: Aim,
    pub(crate) stay: Option<String>,
    pub(crate) window: Option<String>,
    pub(crate) optional: bool,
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
    /// The time spent there, such as `10min`.
    #[serde(
        default,
        deserialize_with = "super::json::text",
        skip_serializing_if = "Option::is_none"
    )]
    stay: Option<String>,
    /// `17:00-17:30`, `-17:30` or `17:00-`: the stay begins within it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    window: Option<String>,
    /// The stop may be left out, if not all fit.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    optional: bool,
}

impl Via {
    pub(super) fn new(aim: Aim) -> Self {
        Self { aim, stay: None, window: None, optional: false }
    }

    fn written(&self) -> Written {
        let Self { aim, stay, window, optional } = self.clone();
        let (query, at) = match aim {
            Aim::Query(query) if stay.is_none() && window.is_none() && !optional => {
                return Written::Query(query);
            }
            Aim::Query(query) => (Some(query), None),
            Aim::At(place) => (None, Some(place)),
        };
        Written::Object(Keys { query, at, stay, window, optional })
    }

    fn from_json(value: Value) -> Result<Self, String> {
        let Keys { query, at, stay, window, optional } = match value {
            Value::String(query) => return Ok(Self::new(Aim::Query(query))),
            Value::Object(_) => Keys::deserialize(value).map_err(|error| error.to_string())?,
            _ => {
                return Err(r#"expected a list of strings, or of objects such as {"at": …}"#.into());
            }
        };
        let aim = match (query, at) {
            (Some(query), None) => Aim::Query(query),
            (None, Some(place)) => Aim::At(place),
            _ => return Err("expected one of `query` and `at`".to_owned()),
        };
        Ok(Self { aim, stay, window, optional })
    }
}

/// The stops, each with its text, which [`Request::queries`](crate::Request::queries) lends out.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Vias {
    all: Vec<Via>,
    texts: Vec<String>,
    /// A key that was set before there was a stop to have it.
    pub(crate) stray: Option<&'static str>,
}

impl Vias {
    pub(super) fn push(&mut self, via: Via) {
        self.texts.push(match &via.aim {
            Aim::Query(query) => query.clone(),
            Aim::At(place) => place.typed(),
        });
        self.all.push(via);
    }

    /// Sets `key` on the last stop.
    pub(super) fn amend(&mut self, key: &'static str, set: impl FnOnce(&mut Via)) {
        self.all.last_mut().map_or_else(|| self.stray = Some(key), set);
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
