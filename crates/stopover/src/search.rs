//! Finding places, with no route.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};
use stopover_geo::{PlaceId, Point, Space};
use stopover_search::{self as search, Hit, LocalTime, Matcher, Options, Query, Zone};

use crate::data::loaded::Data;
use crate::locate::{ambiguous, coordinates, locate};
use crate::terms::notice::messages;
use crate::{Error, Hours, Notice, Place, Position, Where};

/// A question for [`Engine::search`](crate::Engine::search).
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct SearchRequest {
    query: String,
    top: usize,
    near: Option<Where>,
    score_by: Option<String>,
    loose: bool,
    open_at: Option<String>,
    known_hours: bool,
}

impl SearchRequest {
    /// The ten best matches of a query such as `hotel, stars >= 3`.
    pub fn new(query: impl Into<String>) -> Self {
        Self {
            query: query.into(),
            top: 10,
            near: None,
            score_by: None,
            loose: false,
            open_at: None,
            known_hours: false,
        }
    }

    /// Sets how many places to list; 0 lists all.
    pub fn top(self, top: usize) -> Self {
        Self { top, ..self }
    }

    /// Lists the places nearest to here first, in a straight line. Scores do not change.
    pub fn near(self, near: impl Into<Where>) -> Self {
        Self { near: Some(near.into()), ..self }
    }

    /// As [`Request::score_by`](crate::Request::score_by).
    pub fn score_by(self, attribute: impl Into<String>) -> Self {
        Self { score_by: Some(attribute.into()), ..self }
    }

    /// As [`Request::loose`](crate::Request::loose).
    pub fn loose(self, loose: bool) -> Self {
        Self { loose, ..self }
    }

    /// As [`Request::open_at`](crate::Request::open_at).
    pub fn open_at(self, time: impl Into<String>) -> Self {
        Self { open_at: Some(time.into()), ..self }
    }

    /// As [`Request::known_hours`](crate::Request::known_hours).
    pub fn known_hours(self, known_hours: bool) -> Self {
        Self { known_hours, ..self }
    }
}

/// The answer to a search for places.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct SearchAnswer {
    /// How many places match, listed or not.
    pub total: usize,
    /// The best of them first, or with `near` the nearest.
    pub places: Vec<Found>,
    /// What the query was taken to mean, in a few words such as `hotel with wifi`.
    #[serde(default)]
    pub reading: String,
    /// If no place matches: which part of the query matched nothing, and what would.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    /// Warnings, and how the query was read.
    pub notes: Vec<String>,
    /// The same, each with a code and its values.
    #[serde(default)]
    pub notices: Vec<Notice>,
    /// The notices that the data's licences ask to be shown.
    pub credits: Vec<String>,
}

impl SearchAnswer {
    /// Adds a notice, and its note.
    #[doc(hidden)]
    pub fn tell(&mut self, notice: Notice) {
        self.notes.push(notice.message.clone());
        self.notices.push(notice);
    }
}

/// A place that a search found.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Found {
    /// The place.
    #[serde(flatten)]
    pub place: Place,
    /// Its distance from `near`, in a straight line.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub distance: Option<f64>,
}

pub(crate) fn find(data: &Data, request: &SearchRequest) -> Result<SearchAnswer, Error> {
    let mut notes = Vec::new();
    let near =
        request.near.as_ref().map(|near| locate(data, near, "near", &mut notes)).transpose()?;
    let near = near.map(|spot| spot.end);
    // Without a point of its own, a search goes by the clocks of a place amid the data.
    let amid = (data.places().len().checked_sub(1))
        .map(|last| data.places().get(PlaceId::new(last as u32 / 2)).point());
    let point = near.as_ref().map(|end| end.position.point()).or(amid);
    let zone = Zone::at(data.space(), point.unwrap_or(Point::new(0.0, 0.0)));
    let open_at = request.open_at.as_ref().map(|text| time(&zone, text, "open_at", &mut notes));
    let open_at = open_at.transpose()?;
    let options = options(request.score_by.as_deref(), request.loose, open_at)
        .known_hours(request.known_hours);
    let matcher = prepare(
        data,
        &parse_query(&request.query)?,
        &options,
        request.score_by.as_deref(),
        &mut notes,
    )?;
    if let Some((name, end)) = near.as_ref().and_then(|end| Some((end.name.as_ref()?, end))) {
        let point = coordinates(data, end.position.point());
        let notice = Notice::new("distances_from", format!("distances are from {name} at {point}"));
        notes.push(notice.in_field("near").with("name", name).with("point", point));
    }

    let distance = |hit: &Hit| {
        Some(
            data.space()
                .distance(near.as_ref()?.position.point(), data.places().get(hit.place).point()),
        )
    };
    let mut hits: Vec<_> = matcher.all().into_iter().map(|hit| (distance(&hit), hit)).collect();
    let order = |(a_far, a): &(Option<f64>, Hit), (b_far, b): &(Option<f64>, Hit)| {
        let nearer = a_far.unwrap_or(0.0).total_cmp(&b_far.unwrap_or(0.0));
        nearer.then(b.score.total_cmp(&a.score)).then(a.place.cmp(&b.place))
    };
    let total = hits.len();
    if (1..total).contains(&request.top) {
        hits.select_nth_unstable_by(request.top, order);
        hits.truncate(request.top);
    }
    hits.sort_unstable_by(order);
    if let Some(time) = open_at {
        notes.extend(assumptions(data, time, hits.iter().map(|(_, hit)| hit.place)));
    }
    let found = |(distance, hit): (_, Hit)| Found {
        place: describe(data, hit.place, hit.score, matcher.hours(hit.place)),
        distance,
    };
    Ok(SearchAnswer {
        total,
        places: hits.into_iter().map(found).collect(),
        reading: matcher.reading(),
        reason: matcher.why_empty(),
        notes: messages(&notes),
        notices: notes,
        credits: data.credits.clone(),
    })
}

pub(crate) fn prepare<'a>(
    data: &'a Data,
    query: &Query,
    options: &Options,
    score_by: Option<&str>,
    notes: &mut Vec<Notice>,
) -> Result<Matcher<'a>, Error> {
    let matcher = data.index.prepare(query, options).map_err(|error| match &error {
        search::Error::UnknownAttribute { name, .. } if Some(name.as_str()) != score_by => {
            Error::invalid("query", error)
        }
        search::Error::UnknownAttribute { .. } | search::Error::NotNumeric { .. } => {
            Error::invalid("score_by", error)
        }
        search::Error::ComparedWithWord { .. } => Error::invalid("query", error),
        search::Error::Ambiguous { text, places, .. } => {
            ambiguous(data, text, places).in_field("query")
        }
        _ => Error::data(error),
    })?;
    notes.extend(matcher.notes().iter().map(|note| Notice::of_query(note, "query")));
    Ok(matcher)
}

pub(crate) fn describe(
    data: &Data,
    id: PlaceId,
    score: f64,
    hours: Option<search::Hours>,
) -> Place {
    let place = data.places().get(id);
    Place {
        id: place.id().to_owned(),
        name: place.name().map(str::to_owned),
        kind: data.index.kind(id).map(Into::into),
        address: data.index.address(id),
        position: Position::new(data.space(), place.point()),
        score,
        hours: hours
            .map(|hours| if hours == search::Hours::Open { Hours::Open } else { Hours::Unknown }),
        attributes: place
            .attributes()
            .map(|(key, value)| (key.to_owned(), value.to_owned()))
            .collect(),
    }
}

pub(crate) fn parse_query(text: &str) -> Result<Query, Error> {
    text.parse().map_err(|error| Error::invalid("query", format!("in {text:?}, {error}")))
}

pub(crate) fn options(score_by: Option<&str>, loose: bool, open_at: Option<LocalTime>) -> Options {
    let options = score_by.into_iter().fold(Options::new().loose(loose), Options::score_by);
    open_at.into_iter().fold(options, Options::open_at)
}

/// Reads the time that is typed as `field`.
pub(crate) fn time(
    zone: &Zone,
    text: &str,
    field: &str,
    notes: &mut Vec<Notice>,
) -> Result<LocalTime, Error> {
    let time = zone.parse(text).map_err(|error| Error::invalid(field, error))?;
    let is_plain = || text.trim().replace('T', " ").starts_with(&time.to_string());
    if !is_plain() && zone.name().is_none() {
        let message = format!(
            "planar data has no time zone, so {text:?} was read by this machine's clock, as {time}"
        );
        let notice = Notice::new("machine_clock", message).in_field(field);
        notes.push(notice.with("typed", text).with("taken", time));
    }
    Ok(time)
}

/// Notes on what was assumed in reading the hours of these places at `time`.
pub(crate) fn assumptions(
    data: &Data,
    time: LocalTime,
    places: impl IntoIterator<Item = PlaceId>,
) -> Vec<Notice> {
    let diary = data.index.diary(&Zone::at(Space::Plane, Point::new(0.0, 0.0)), time, 0.0..0.0);
    let all: BTreeSet<_> = places.into_iter().filter_map(|place| diary.assumption(place)).collect();
    let notice =
        |assumed| Notice::new("hours_assumed", format!("in reading opening hours, {assumed}"));
    all.into_iter().map(notice).collect()
}
