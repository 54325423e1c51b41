//! The stops of a request.

use std::ops::{Bound, RangeBounds};
use std::time::Duration;

use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_json::Value;

use stopover_search::LocalTime;

use super::place::Where;
use super::values::{between, seconds};

/// One stop of a request, with its own stay, window and count.
///
/// ```
/// use std::time::Duration;
/// use stopover::{Engine, Request, Via};
///
/// let lunch = Via::query("restaurant").window("12:00-13:00").stay_for(Duration::from_mins(45));
/// let museums = Via::query("museum").stay("30min").count(1..=2);
/// let day = Request::new("Ateneum").depart("2025-10-14 11:00").stop(lunch).stop(museums);
/// assert_eq!(Engine::sample()?.route(&day)?.stops.len(), 3);
/// # Ok::<(), stopover::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Via {
    pub(crate) aim: Aim,
    pub(crate) stay: Option<String>,
    pub(crate) window: Option<String>,
    pub(crate) optional: bool,
    pub(crate) count: Option<String>,
    pub(crate) among: Option<Vec<Member>>,
    pub(crate) label: Option<String>,
}

/// One of the places that a stop lists.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema), schemars(with = "Listed", inline))]
#[serde(from = "Listed", into = "Listed")]
pub(crate) struct Member {
    pub(crate) at: Where,
    pub(crate) score: Option<f64>,
}

/// A place, or a place with a score.
#[derive(Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema), schemars(inline))]
#[serde(untagged)]
#[serde(
    expecting = r#"expected `among` to list places, each as for `at` or as {"at": …, "score": 0.5}"#
)]
enum Listed {
    Scored(Scored),
    Plain(Where),
}

/// A place with a score of your own.
#[derive(Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
struct Scored {
    /// The place.
    at: Where,
    /// From 0 to 1; 1 by default.
    score: Option<f64>,
}

impl From<Listed> for Member {
    fn from(listed: Listed) -> Self {
        match listed {
            Listed::Plain(at) => Self { at, score: None },
            Listed::Scored(Scored { at, score }) => Self { at, score },
        }
    }
}

impl From<Member> for Listed {
    fn from(Member { at, score }: Member) -> Self {
        if score.is_some() { Self::Scored(Scored { at, score }) } else { Self::Plain(at) }
    }
}

/// What a stop asks for.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Aim {
    Query(String),
    At(Where),
    /// Any of its list.
    Listed,
}

/// A stop: a query, or an object with `query`, `at` or `among`.
#[derive(Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema), schemars(rename = "Via"))]
#[serde(untagged)]
pub(super) enum Written {
    /// A query. One that is a point, an address, an id or a whole name means that place.
    Query(String),
    Object(Box<Keys>),
}

/// A stop with keys of its own. It has `query`, `at` or `among`.
#[derive(Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema), schemars(rename = "ViaObject"))]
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
    /// How many different places serve it: `3`, `2-5`, or `0-` for as many as fit.
    #[serde(
        default,
        deserialize_with = "super::json::text",
        skip_serializing_if = "Option::is_none"
    )]
    #[cfg_attr(feature = "schema", schemars(extend("type" = super::json::TEXT)))]
    count: Option<String>,
    /// The only places that may serve it. With a `query`, they must match that too.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "schema", schemars(length(min = 1, max = 1000)))]
    among: Option<Vec<Member>>,
    /// Your own text, which every output gives back.
    #[serde(
        default,
        deserialize_with = "super::json::text",
        skip_serializing_if = "Option::is_none"
    )]
    #[cfg_attr(feature = "schema", schemars(extend("type" = super::json::TEXT)))]
    label: Option<String>,
}

impl Via {
    fn new(aim: Aim) -> Self {
        Self {
            aim,
            stay: None,
            window: None,
            optional: false,
            count: None,
            among: None,
            label: None,
        }
    }

    /// Any place that matches a query, as for [`Request::via`](crate::Request::via).
    pub fn query(query: impl Into<String>) -> Self {
        Self::new(Aim::Query(query.into()))
    }

    /// This very place, as for [`Request::at`](crate::Request::at).
    pub fn at(place: impl Into<Where>) -> Self {
        Self::new(Aim::At(place.into()))
    }

    /// Any one of these places, each named as for [`at`](Self::at). All score 1.
    pub fn one_of(places: impl IntoIterator<Item: Into<Where>>) -> Self {
        Self::new(Aim::Listed).among(places)
    }

    /// The same, each with a score of your own from 0 to 1.
    pub fn one_of_scored<W: Into<Where>>(places: impl IntoIterator<Item = (W, f64)>) -> Self {
        let members =
            places.into_iter().map(|(at, score)| Member { at: at.into(), score: Some(score) });
        Self { among: Some(members.collect()), ..Self::new(Aim::Listed) }
    }

    /// Lets only those of its query's matches serve that are among these places. They keep their scores.
    pub fn among(self, places: impl IntoIterator<Item: Into<Where>>) -> Self {
        let members = places.into_iter().map(|at| Member { at: at.into(), score: None });
        Self { among: Some(members.collect()), ..self }
    }

    /// Gives it a text of your own, which every output gives back.
    pub fn label(self, label: impl Into<String>) -> Self {
        Self { label: Some(label.into()), ..self }
    }

    /// Sets the time spent at each visit, such as `10min`.
    pub fn stay(self, stay: impl Into<String>) -> Self {
        Self { stay: Some(stay.into()), ..self }
    }

    /// [`stay`](Self::stay) as a duration.
    pub fn stay_for(self, stay: Duration) -> Self {
        self.stay(seconds(stay))
    }

    /// Has each stay begin within `17:00-17:30`, `-17:30` or `17:00-`.
    pub fn window(self, window: impl Into<String>) -> Self {
        Self { window: Some(window.into()), ..self }
    }

    /// [`window`](Self::window) as times, of which one may be missing.
    pub fn window_between(self, from: Option<LocalTime>, to: Option<LocalTime>) -> Self {
        self.window(between(from, to))
    }

    /// Whether it may be left out.
    pub fn optional(self, optional: bool) -> Self {
        Self { optional, ..self }
    }

    /// Sets how many different places serve it: `3..=3`, `2..=5`, or `0..` for as many as fit.
    pub fn count(self, count: impl RangeBounds<usize>) -> Self {
        let least = match count.start_bound() {
            Bound::Included(&least) => least,
            Bound::Excluded(&below) => below.saturating_add(1),
            Bound::Unbounded => 0,
        };
        let most = match count.end_bound() {
            Bound::Included(most) => most.to_string(),
            Bound::Excluded(above) => above.saturating_sub(1).to_string(),
            Bound::Unbounded => String::new(),
        };
        Self { count: Some(format!("{least}-{most}")), ..self }
    }

    fn written(&self) -> Written {
        let Self { aim, stay, window, optional, count, among, label } = self.clone();
        let (query, at) = match aim {
            Aim::Query(query) if *self == Self::query(&query) => return Written::Query(query),
            Aim::Query(query) => (Some(query), None),
            Aim::At(place) => (None, Some(place)),
            Aim::Listed => (None, None),
        };
        Written::Object(Box::new(Keys { query, at, stay, window, optional, count, among, label }))
    }

    fn from_json(value: Value) -> Result<Self, String> {
        let Keys { query, at, stay, window, optional, count, among, label } = match value {
            Value::String(query) => return Ok(Self::new(Aim::Query(query))),
            Value::Object(keys) if keys.contains_key("id") => {
                return Err(r#"one certain place goes under `at`, as in {"at": …}"#.into());
            }
            Value::Object(_) => Keys::deserialize(value).map_err(|error| error.to_string())?,
            _ => {
                return Err(r#"expected a list of strings, or of objects such as {"at": …}"#.into());
            }
        };
        let aim = match (query, at) {
            (Some(query), None) => Aim::Query(query),
            (None, Some(place)) => Aim::At(place),
            (None, None) if among.is_some() => Aim::Listed,
            _ => return Err("expected one of `query` and `at`, or `among`".to_owned()),
        };
        Ok(Self { aim, stay, window, optional, count, among, label })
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
            Aim::Listed => format!("one of {}", via.among.as_ref().map_or(0, Vec::len)),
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
