//! The one request type, as the command line, `batch` and HTTP all fill it.

mod json;
mod place;
mod values;
mod via;

use std::time::Duration;

use serde::{Deserialize, Serialize};
use stopover_search::LocalTime;

pub use self::place::Where;
use self::values::{between, seconds};
pub(crate) use self::values::{
    is_minutes, parse_before, parse_compass, parse_count, parse_labelled, parse_limit, parse_point,
    parse_speed, parse_stay,
};
pub use self::via::Via;
use self::via::Vias;
pub(crate) use self::via::{Aim, Member};
use crate::{Algorithm, Avoid, By, Error, ErrorCode, Geometry, Goal, Minimize, Most, Notice};

/// A question for [`Engine::route`](crate::Engine::route), which checks it.
///
/// Its methods and JSON keys have the names of the command line's flags, and take their values as
/// they would be typed. Values that a program has as numbers or times have typed setters too.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(
    feature = "schema",
    derive(schemars::JsonSchema),
    schemars(description = "A trip to plan. Values are written as on the command line.")
)]
#[serde(deny_unknown_fields, expecting = "an object such as {\"from\": \"60.17,24.94\"}")]
#[must_use]
pub struct Request {
    /// Where the route starts.
    pub(crate) from: Where,
    /// Where it ends; by default, where it starts.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) to: Option<Where>,
    /// The stops, which are visited in whichever order is best.
    #[serde(default)]
    #[cfg_attr(feature = "schema", schemars(with = "Vec<via::Written>"))]
    pub(crate) via: Vias,
    /// The ids of places not to use, as answers give them.
    #[serde(default, deserialize_with = "json::ids", skip_serializing_if = "Vec::is_empty")]
    #[cfg_attr(feature = "schema", schemars(length(max = 1000)))]
    pub(crate) exclude: Vec<String>,
    /// What makes a route best.
    #[serde(default)]
    pub(crate) goal: Goal,
    /// What comes first when stops or visits may be left out.
    #[serde(default, skip_serializing_if = "json::is_default")]
    pub(crate) most: Most,
    /// The most that the trip may take, such as `2500`, `3km`, `45min` or `1h30`, or `+20%` or
    /// `+1km` over the least. It may be in a measure that is not minimized.
    #[serde(default, deserialize_with = "json::text", skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "schema", schemars(extend("type" = json::TEXT)))]
    pub(crate) limit: Option<String>,
    /// How to search: exactly, or by one of the paper's heuristics.
    #[serde(default)]
    pub(crate) algorithm: Algorithm,
    /// How long the search may run, such as `200ms`; `1s` by default.
    #[serde(default, deserialize_with = "json::text", skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "schema", schemars(extend("type" = json::TEXT)))]
    pub(crate) time_limit: Option<String>,
    /// Visit the stops as listed.
    #[serde(default)]
    pub(crate) in_order: bool,
    /// Order rules: `3:1` visits the third stop before the first.
    #[serde(default, deserialize_with = "json::texts")]
    pub(crate) before: Vec<String>,
    /// No place serves two stops.
    #[serde(default)]
    pub(crate) distinct: bool,
    /// How to travel: by default on foot where the data has streets, else in straight lines.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) by: Option<By>,
    /// What to keep low: by default distance, or time with a clock or `park`, or when the limit is a time.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) minimize: Option<Minimize>,
    /// Kinds of way to keep off.
    #[serde(default, deserialize_with = "json::names", skip_serializing_if = "Vec::is_empty")]
    pub(crate) avoid: Vec<Avoid>,
    /// The pace on foot, by bike or in straight lines, such as `5km/h`, or metres a second.
    #[serde(default, deserialize_with = "json::text", skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "schema", schemars(extend("type" = json::TEXT)))]
    pub(crate) speed: Option<String>,
    /// List each leg's directions.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(crate) steps: bool,
    /// How JSON gives the course of each leg.
    #[serde(default, skip_serializing_if = "json::is_default")]
    pub(crate) geometry: Geometry,
    /// A numeric attribute to score by, or `fame`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) score_by: Option<String>,
    /// Any one keyword is enough, and places that only mention it are taken too.
    #[serde(default)]
    pub(crate) loose: bool,
    /// A local time or `now`: leave out places known to be closed then.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) open_at: Option<String>,
    /// A local time or `now`. It starts the clock: each place is then open for the whole stay.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) depart: Option<String>,
    /// A local time by which the trip ends. Without `depart`, it leaves as late as it can.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) arrive_by: Option<String>,
    /// A query, or one place, at which the car or bike is left. All stops are walked to from there.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) park: Option<Where>,
    /// The time that parking and leaving take together, such as `5min`.
    #[serde(default, deserialize_with = "json::text", skip_serializing_if = "Option::is_none")]
    pub(crate) park_time: Option<String>,
    /// The stay of each stop that has none of its own, such as `10min`.
    #[serde(default, deserialize_with = "json::text", skip_serializing_if = "Option::is_none")]
    pub(crate) stay: Option<String>,
    /// Leave out places whose opening hours are unknown.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(crate) known_hours: bool,
    /// End at the last stop.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(crate) open_end: bool,
    /// The number of the stop that comes first, counted from 1.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) first: Option<usize>,
    /// The number of the stop that comes last, counted from 1.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) last: Option<usize>,
    /// How many next-best places to list for each stop.
    #[serde(default, skip_serializing_if = "json::is_default")]
    pub(crate) choices: usize,
    /// List the routes that no other beats in both cost and score: `true`, or at most so many.
    #[serde(
        default,
        deserialize_with = "json::many",
        serialize_with = "json::write_many",
        skip_serializing_if = "json::is_default"
    )]
    #[cfg_attr(feature = "schema", schemars(with = "json::Many"))]
    pub(crate) frontier: usize,
    /// How its sheet of stops was read.
    #[serde(skip)]
    pub(crate) notices: Vec<Notice>,
}

impl Request {
    /// The shortest round trip from `from`, with no stops yet.
    pub fn new(from: impl Into<Where>) -> Self {
        Self {
            from: from.into(),
            to: None,
            via: Vias::default(),
            exclude: Vec::new(),
            goal: Goal::default(),
            most: Most::default(),
            limit: None,
            algorithm: Algorithm::default(),
            time_limit: None,
            in_order: false,
            before: Vec::new(),
            distinct: false,
            by: None,
            minimize: None,
            avoid: Vec::new(),
            speed: None,
            steps: false,
            geometry: Geometry::default(),
            score_by: None,
            loose: false,
            open_at: None,
            depart: None,
            arrive_by: None,
            park: None,
            park_time: None,
            stay: None,
            known_hours: false,
            open_end: false,
            first: None,
            last: None,
            choices: 0,
            frontier: 0,
            notices: Vec::new(),
        }
    }

    /// Reads a request from JSON.
    ///
    /// # Errors
    /// When that is malformed or has an unknown key. The error names the key at fault.
    pub fn from_json(json: impl AsRef<[u8]>) -> Result<Self, Error> {
        let json = json.as_ref();
        let json = json.strip_prefix("\u{feff}".as_bytes()).unwrap_or(json);
        // serde would also fill a struct from an array.
        if json.trim_ascii_start().starts_with(b"[") {
            return Err(Error::new(ErrorCode::InvalidJson, "a request is an object, not an array"));
        }
        let mut reader = serde_json::Deserializer::from_slice(json);
        let request = serde_path_to_error::deserialize(&mut reader).map_err(|error| {
            let failure = Error::new(ErrorCode::InvalidJson, &error);
            match error.path().iter().next() {
                Some(serde_path_to_error::Segment::Map { key }) => failure.in_field(key),
                _ => failure,
            }
        })?;
        reader.end().map_err(|error| Error::new(ErrorCode::InvalidJson, error))?;
        Ok(request)
    }

    /// Sets where the route ends.
    pub fn to(self, to: impl Into<Where>) -> Self {
        Self { to: Some(to.into()), ..self }
    }

    /// Adds a stop, as a query such as `hotel, stars >= 3`. A query that is given twice asks for
    /// two places. One that is a point, an address, an id or a whole name means that place.
    pub fn via(self, query: impl Into<String>) -> Self {
        self.stop(Via::query(query))
    }

    /// Adds a stop at this very place, named in any way that a start can be. It scores 1, and is
    /// counted with the stops of [`via`](Self::via).
    pub fn at(self, place: impl Into<Where>) -> Self {
        self.stop(Via::at(place))
    }

    /// Adds a stop with a stay, a window or a count of its own.
    pub fn stop(mut self, stop: Via) -> Self {
        self.via.push(stop);
        self
    }

    /// Lets no stop use the place with this [id](crate::Place::id).
    pub fn exclude(mut self, id: impl Into<String>) -> Self {
        self.exclude.push(id.into());
        self
    }

    /// Sets the goal. All but the shortest route need a limit.
    pub fn goal(self, goal: Goal) -> Self {
        Self { goal, ..self }
    }

    /// Sets what comes first when stops or visits may be left out.
    pub fn most(self, most: Most) -> Self {
        Self { most, ..self }
    }

    /// Sets the limit: `2500`, `3km`, `2mi` or `45min`, or `+20%` or `+1km` over the shortest route.
    pub fn limit(self, limit: impl Into<String>) -> Self {
        Self { limit: Some(limit.into()), ..self }
    }

    /// Limits the route to a length, in metres or the data's unit.
    pub fn max_length(self, length: f64) -> Self {
        self.limit(length.to_string())
    }

    /// Limits the route to a duration.
    pub fn max_duration(self, duration: Duration) -> Self {
        self.limit(seconds(duration))
    }

    /// Limits the route to this much longer than the shortest, in metres or the data's unit.
    pub fn extra_length(self, length: f64) -> Self {
        self.limit(format!("+{length}"))
    }

    /// Limits the route to this much more time than the quickest.
    pub fn extra_duration(self, duration: Duration) -> Self {
        self.limit(format!("+{}", seconds(duration)))
    }

    /// Limits the route to so many per cent more than the shortest.
    pub fn extra_percent(self, percent: f64) -> Self {
        self.limit(format!("+{percent}%"))
    }

    /// Chooses the algorithm.
    pub fn algorithm(self, algorithm: Algorithm) -> Self {
        Self { algorithm, ..self }
    }

    /// Sets how long to search before the best route so far comes back, such as `200ms`.
    pub fn time_limit(self, time_limit: impl Into<String>) -> Self {
        Self { time_limit: Some(time_limit.into()), ..self }
    }

    /// [`time_limit`](Self::time_limit) as a duration.
    pub fn max_search_time(self, time: Duration) -> Self {
        self.time_limit(seconds(time))
    }

    /// Whether to visit the stops as listed.
    pub fn in_order(self, in_order: bool) -> Self {
        Self { in_order, ..self }
    }

    /// Adds an order rule: `3:1` visits the third stop before the first.
    pub fn before(mut self, rule: impl Into<String>) -> Self {
        self.before.push(rule.into());
        self
    }

    /// Adds the rule that stop `first` is visited before stop `second`. Stops count from 1, as in
    /// [`Stop::via`](crate::Stop::via).
    pub fn visit_before(self, first: usize, second: usize) -> Self {
        self.before(format!("{first}:{second}"))
    }

    /// Whether every stop needs a place of its own.
    pub fn distinct(self, distinct: bool) -> Self {
        Self { distinct, ..self }
    }

    /// Chooses how to travel.
    pub fn by(self, by: By) -> Self {
        Self { by: Some(by), ..self }
    }

    /// Chooses among distance, time and effort.
    pub fn minimize(self, minimize: Minimize) -> Self {
        Self { minimize: Some(minimize), ..self }
    }

    /// Keeps the route off one more kind of way.
    pub fn avoid(mut self, avoid: Avoid) -> Self {
        self.avoid.push(avoid);
        self
    }

    /// Sets the pace on foot, by bike or in straight lines, such as `4km/h` or `12mph`.
    pub fn speed(self, speed: impl Into<String>) -> Self {
        Self { speed: Some(speed.into()), ..self }
    }

    /// [`speed`](Self::speed) as a number, in metres or the data's unit.
    pub fn metres_per_second(self, speed: f64) -> Self {
        self.speed(speed.to_string())
    }

    /// Whether each leg lists its directions. GPX then has route points too.
    pub fn steps(self, steps: bool) -> Self {
        Self { steps, ..self }
    }

    /// Chooses how the answer gives the course of each leg. One with none cannot be drawn.
    pub fn geometry(self, geometry: Geometry) -> Self {
        Self { geometry, ..self }
    }

    /// Scores places by a numeric attribute, such as a rating, or by their `fame`.
    pub fn score_by(self, attribute: impl Into<String>) -> Self {
        Self { score_by: Some(attribute.into()), ..self }
    }

    /// Whether any one keyword is enough, and places that only mention it are taken too, at lower
    /// scores.
    pub fn loose(self, loose: bool) -> Self {
        Self { loose, ..self }
    }

    /// Leaves out places known to be closed at a local time, such as `sat 18:30` or `now`.
    pub fn open_at(self, time: impl Into<String>) -> Self {
        Self { open_at: Some(time.into()), ..self }
    }

    /// [`open_at`](Self::open_at) as a time.
    pub fn open_at_time(self, time: LocalTime) -> Self {
        self.open_at(time.to_string())
    }

    /// Starts the clock at a local time, written as for [`open_at`](Self::open_at).
    pub fn depart(self, time: impl Into<String>) -> Self {
        Self { depart: Some(time.into()), ..self }
    }

    /// [`depart`](Self::depart) as a time.
    pub fn depart_at(self, time: LocalTime) -> Self {
        self.depart(time.iso())
    }

    /// Has the trip end by a local time, written as for [`open_at`](Self::open_at). Unless it has a
    /// departure too, it leaves as late as it can.
    pub fn arrive_by(self, time: impl Into<String>) -> Self {
        Self { arrive_by: Some(time.into()), ..self }
    }

    /// [`arrive_by`](Self::arrive_by) as a time.
    pub fn arrive_by_time(self, time: LocalTime) -> Self {
        self.arrive_by(time.iso())
    }

    /// Leaves the car or bike at the best match of a query such as `parking`, or at one place. All
    /// stops are walked to from there, and the trip then goes on to its end.
    pub fn park(self, place: impl Into<Where>) -> Self {
        Self { park: Some(place.into()), ..self }
    }

    /// Sets the time that parking and leaving take together, such as `5min`.
    pub fn park_time(self, time: impl Into<String>) -> Self {
        Self { park_time: Some(time.into()), ..self }
    }

    /// [`park_time`](Self::park_time) as a duration.
    pub fn park_time_of(self, time: Duration) -> Self {
        self.park_time(seconds(time))
    }

    /// Lets only these places serve the stop that was added last, as [`Via::among`] does.
    pub fn among(mut self, places: impl IntoIterator<Item: Into<Where>>) -> Self {
        self.via.amend("among", |via| *via = via.clone().among(places));
        self
    }

    /// Gives the stop that was added last a text of your own, which every output gives back.
    pub fn label(mut self, label: impl Into<String>) -> Self {
        self.via.amend("label", |via| via.label = Some(label.into()));
        self
    }

    /// Sets the time spent at the stop that was added last, such as `10min`. Ahead of all stops,
    /// it sets their default.
    pub fn stay(mut self, stay: impl Into<String>) -> Self {
        if self.via.all().is_empty() {
            return Self { stay: Some(stay.into()), ..self };
        }
        self.via.amend("stay", |via| via.stay = Some(stay.into()));
        self
    }

    /// [`stay`](Self::stay) as a duration.
    pub fn stay_for(self, stay: Duration) -> Self {
        self.stay(seconds(stay))
    }

    /// Has the stay at the stop that was added last begin within `17:00-17:30`, `-17:30` or
    /// `17:00-`.
    pub fn window(mut self, window: impl Into<String>) -> Self {
        self.via.amend("window", |via| via.window = Some(window.into()));
        self
    }

    /// [`window`](Self::window) as times, of which one may be missing.
    pub fn window_between(self, from: Option<LocalTime>, to: Option<LocalTime>) -> Self {
        self.window(between(from, to))
    }

    /// Whether the stop that was added last may be left out. As many stops as fit are served.
    pub fn optional(mut self, optional: bool) -> Self {
        self.via.amend("optional", |via| via.optional = optional);
        self
    }

    /// Sets how many different places serve the stop that was added last: `3`, `2-5`, or `0-` for as
    /// many as fit. [`Via::count`] takes numbers.
    pub fn count(mut self, count: impl Into<String>) -> Self {
        self.via.amend("count", |via| via.count = Some(count.into()));
        self
    }

    /// Whether to leave out places whose opening hours are unknown.
    pub fn known_hours(self, known_hours: bool) -> Self {
        Self { known_hours, ..self }
    }

    /// Whether the route ends at its last stop.
    pub fn open_end(self, open_end: bool) -> Self {
        Self { open_end, ..self }
    }

    /// Visits the stop with this number first. Stops count from 1.
    pub fn first(self, stop: usize) -> Self {
        Self { first: Some(stop), ..self }
    }

    /// Visits the stop with this number last. Stops count from 1.
    pub fn last(self, stop: usize) -> Self {
        Self { last: Some(stop), ..self }
    }

    /// Lists up to so many next-best places for each stop.
    pub fn choices(self, choices: usize) -> Self {
        Self { choices, ..self }
    }

    /// Lists the routes that no other beats in both cost and the goal's score, `most` at most.
    /// `usize::MAX` lists them all.
    pub fn frontier(self, most: usize) -> Self {
        Self { frontier: most, ..self }
    }

    /// The numbers of [`choices`](Self::choices) and of routes of the [`frontier`](Self::frontier)
    /// that are asked for, for a service that caps them.
    pub fn extras(&self) -> (usize, usize) {
        (self.choices, self.frontier)
    }

    /// The stops' queries, for a service that limits their number or length. A stop that is
    /// [`at`](Self::at) a place has the text that names it.
    pub fn queries(&self) -> &[String] {
        self.via.texts()
    }

    /// The query or the place of [`park`](Self::park), for a service that limits its length.
    pub fn parking_query(&self) -> Option<String> {
        self.park.as_ref().map(Where::typed)
    }

    /// The number of stops, with a counted one as the least of its count, for a service that caps it.
    pub fn stop_count(&self) -> usize {
        let least = |via: &Via| {
            via.count.as_deref().and_then(|it| parse_count(it).ok()).map_or(1, |it| *it.start())
        };
        self.via.all().iter().fold(0, |stops: usize, via| stops.saturating_add(least(via).max(1)))
    }

    /// The number of places that its stops [list](Self::among), for a service that caps it.
    pub fn listed_count(&self) -> usize {
        self.via.all().iter().flat_map(|via| &via.among).map(Vec::len).sum()
    }

    /// The time limit that applies, for a service that caps it.
    ///
    /// # Errors
    /// When it is malformed.
    pub fn parsed_time_limit(&self) -> Result<Duration, Error> {
        self.time_limit.as_deref().map_or(Ok(Duration::from_secs(1)), values::parse_time_limit)
    }
}
