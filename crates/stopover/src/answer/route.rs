//! What a request gets back. These types are the JSON, key for key.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::{
    Algorithm, By, End, Goal, Hours, Minimize, Notice, Position, ReasonCode, Status, Step,
};

/// The answer to a request for a route. Lengths are in metres or the data's unit, and
/// durations in seconds.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Answer {
    /// Whether there is a route, and whether that is proved.
    pub status: Status,
    /// Why there is no route, if there is none.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    /// The kind of that reason. Later releases may add kinds.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub reason_code: Option<ReasonCode>,
    /// The `via` that the reason is about, counted from 1; of several, the first.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub reason_via: Option<usize>,
    /// What made a route best.
    pub goal: Goal,
    /// The algorithm that searched.
    pub algorithm: Algorithm,
    /// The way of travelling.
    pub by: By,
    /// What "shortest" and the limit measure.
    pub minimize: Minimize,
    /// The route's length.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub length: Option<f64>,
    /// The time spent travelling, if the route follows streets or the request has a speed.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub duration: Option<f64>,
    /// The metres that the route climbs, if the streets have heights.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub ascent: Option<f64>,
    /// The metres that it descends.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub descent: Option<f64>,
    /// With a clock or `park`, the time from the departure to the end, stays and waits included.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub elapsed: Option<f64>,
    /// With a clock, the local time of the departure, in ISO 8601.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub depart: Option<String>,
    /// With a clock, the local time at which the trip ends.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub finish: Option<String>,
    /// The local time by which it was to end.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub arrive_by: Option<String>,
    /// With `arrive_by` alone, the time from the last moment to leave until then.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub lead_time: Option<f64>,
    /// Its duration weighted by danger and discomfort, if that is what is minimized.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub effort: Option<f64>,
    /// The lowest score of the stops, if there are any.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub min_score: Option<f64>,
    /// The sum of the stops' scores.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub total_score: Option<f64>,
    /// The best value of the goal that any route could have, when known.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub bound: Option<f64>,
    /// The limit that applied, as a length or a duration.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub limit: Option<f64>,
    /// The limit on the length, if that is not what is minimized.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub max_length: Option<f64>,
    /// The limit on the time, if that is not what is minimized.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub max_duration: Option<f64>,
    /// The start.
    pub from: End,
    /// The end. An open one is the last stop.
    pub to: End,
    /// Whether the route ends at its last stop.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub open_end: bool,
    /// With `park`, where the vehicle is left.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub parking: Option<Parking>,
    /// The stops in visiting order, one for each `via` that is not skipped.
    pub stops: Vec<Stop>,
    /// If there are optional stops, the numbers of those left out.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub skipped: Option<Vec<usize>>,
    /// The way to each stop, and then to the end unless that is open. With `park`, the drive comes
    /// first, and the walk back to the vehicle last but one.
    pub legs: Vec<Leg>,
    /// If asked for, the routes that no other beats in both cost and score, cheapest first.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub frontier: Option<Vec<Alternative>>,
    /// Warnings, and how the request was read.
    pub notes: Vec<String>,
    /// The same, each with a code and its values.
    #[serde(default)]
    pub notices: Vec<Notice>,
    /// The notices that the data's licences ask to be shown.
    pub credits: Vec<String>,
    /// Where the time went.
    pub timing: Timing,
    #[serde(skip)]
    pub(crate) work: Aside<Work>,
}

impl Answer {
    /// Whether a route was found.
    pub fn has_route(&self) -> bool {
        matches!(self.status, Status::Optimal | Status::Feasible)
    }

    /// The route's figure in what is minimized.
    pub(crate) fn cost(&self) -> Option<f64> {
        match self.minimize {
            Minimize::Distance => self.length,
            Minimize::Time => self.lead_time.or(self.elapsed).or(self.duration),
            Minimize::Effort => self.effort,
        }
    }

    /// Adds a notice, and its note.
    #[doc(hidden)]
    pub fn tell(&mut self, notice: Notice) {
        self.notes.push(notice.message.clone());
        self.notices.push(notice);
    }

    /// What it took to find this answer.
    #[doc(hidden)]
    pub fn work(&self) -> Work {
        self.work.0
    }
}

/// Counts of a request's work, which are the same on every machine under a work budget.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Work {
    /// The solver's steps.
    pub solver: u64,
    /// The nodes that searches along streets settled.
    pub settled: u64,
}

/// What is no part of the JSON, and so has no say in whether two answers are equal.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Aside<T>(pub(crate) T);

impl<T> PartialEq for Aside<T> {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

/// A place that matches a query.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Place {
    /// The id that its file gave it, such as `node/123`. A stop at a typed point has its
    /// coordinates as its id.
    pub id: String,
    /// Its name, if it has one.
    pub name: Option<String>,
    /// What kind of place it is, in English or in its table's words.
    pub kind: Option<String>,
    /// Its street and house number, as far as it states them.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub address: Option<String>,
    /// Where it is.
    #[serde(flatten)]
    pub position: Position,
    /// How well it matches, from 0 to 1.
    pub score: f64,
    /// What its opening hours say, if the request had `open_at` or a clock.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub hours: Option<Hours>,
    /// Its tags or columns.
    pub attributes: BTreeMap<String, String>,
}

impl Place {
    /// Its name, or else its address, or else its id.
    pub fn label(&self) -> &str {
        self.name.as_deref().or(self.address.as_deref()).unwrap_or(&self.id)
    }
}

/// Where a car or a bike is left.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Parking {
    /// The place.
    #[serde(flatten)]
    pub place: End,
    /// With a clock, the local time of driving up.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub arrive: Option<String>,
    /// With a clock, the local time of driving off.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub leave: Option<String>,
}

/// A place on a route.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Stop {
    /// Which `via` it serves, counted from 1.
    pub via: usize,
    /// That `via`'s query, or the text of its `at`.
    pub query: String,
    /// That `via`'s label.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub label: Option<String>,
    /// If it is a house, its address as it was given. The `id` is that of a place that marks it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub at: Option<String>,
    /// What that was taken to mean, in a few words such as `hotel with wifi`.
    #[serde(default)]
    pub reading: String,
    /// The place.
    #[serde(flatten)]
    pub place: Place,
    /// The length of the way from the street to its door, which is in the legs there and back.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub off_network: Option<f64>,
    /// With a clock, the local time of arrival, in ISO 8601.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub arrive: Option<String>,
    /// With a clock, the seconds until the place or the window opens.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub wait: Option<f64>,
    /// The seconds of its stay, if it has one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub stay: Option<f64>,
    /// Its window as it was given.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub window: Option<String>,
    /// With a clock, the local time of leaving.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub leave: Option<String>,
    /// With a clock, when the place next closes, if its hours say so and that is within a day.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub closes: Option<String>,
    /// If asked for, its next-best places, best first.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub choices: Option<Vec<Choice>>,
}

/// The figures of a route other than the answer's own.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Figures {
    /// The route's length.
    pub length: f64,
    /// The time spent travelling, if the route follows streets or the request has a speed.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub duration: Option<f64>,
    /// With a clock or `park`, the time from the departure to the end.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub elapsed: Option<f64>,
    /// With `arrive_by` alone, the local time of its departure.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub depart: Option<String>,
    /// With `arrive_by` alone, the time from the last moment to leave until then.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub lead_time: Option<f64>,
    /// With `park`, where it leaves the vehicle.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub parking: Option<Parking>,
    /// Its effort, if that is what is minimized.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub effort: Option<f64>,
    /// The lowest score of its stops, if there are any.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub min_score: Option<f64>,
    /// The sum of its stops' scores.
    pub total_score: f64,
    /// The numbers of the optional stops that it leaves out.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub skipped: Vec<usize>,
}

impl Figures {
    /// The figure in what is minimized.
    pub(crate) fn cost(&self, minimize: Minimize) -> Option<f64> {
        match minimize {
            Minimize::Distance => Some(self.length),
            Minimize::Time => self.lead_time.or(self.elapsed).or(self.duration),
            Minimize::Effort => self.effort,
        }
    }
}

/// Another place for a stop.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Choice {
    /// The place.
    #[serde(flatten)]
    pub place: Place,
    /// Those of the best route that uses it for that stop, with everything else free to change.
    #[serde(flatten)]
    pub figures: Figures,
}

/// A route of the frontier. To follow it, ask for its places with `at` and `in_order`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Alternative {
    /// Its cost and its scores.
    #[serde(flatten)]
    pub figures: Figures,
    /// Its stops in visiting order.
    pub stops: Vec<Stop>,
}

/// The way from one point of a route to the next.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Leg {
    /// With `park`, how it is travelled.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub by: Option<By>,
    /// Its length.
    pub length: f64,
    /// Its duration, if it follows streets or the request has a speed.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub duration: Option<f64>,
    /// The metres that it climbs, if the streets have heights.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub ascent: Option<f64>,
    /// The metres that it descends.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub descent: Option<f64>,
    /// Two or more points, each `[lon, lat]` or `[x, y]`; none if the request asked for another `geometry`.
    pub geometry: Vec<[f64; 2]>,
    /// With `polyline6`, those points as an encoded polyline with six decimals, latitude first.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub polyline: Option<String>,
    /// If the streets have heights, the metres above the sea of each of its points, where that is known.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub heights: Option<Vec<Option<f64>>>,
    /// Its directions, if the request asked for them and it follows streets.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub steps: Option<Vec<Step>>,
}

#[cfg(feature = "geo-types")]
impl From<&Leg> for stopover_geo::geo_types::LineString {
    fn from(leg: &Leg) -> Self {
        leg.geometry.iter().copied().collect()
    }
}

/// Where a request's time went, in milliseconds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Timing {
    /// Reading the request and finding the candidates.
    pub search_ms: f64,
    /// Choosing the route and tracing it.
    pub solve_ms: f64,
}
