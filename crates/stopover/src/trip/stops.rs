//! A trip's stops, and what each asks for.

use std::ops::RangeInclusive;

use stopover_geo::PlaceId;
use stopover_route::{self as route, MAX_STOPS};
use stopover_search::{Link, LocalTime, Options, Query};

use super::supply::Supply;
use crate::data::loaded::Data;
use crate::locate::{Spot, is_point_or_link, locate};
use crate::request::{Aim, parse_count};
use crate::search::{self, parse_query};
use crate::{Error, ErrorCode, Request, Where};

/// Each id costs a look-up, and a service must be able to bound its work.
const MAX_EXCLUDED: usize = 1000;

/// One stop of a trip.
#[derive(Debug)]
pub(crate) struct Errand {
    /// As it was typed.
    pub(crate) text: String,
    /// Its position among the trip's wishes. Stops with one wish get different places.
    pub(crate) wish: usize,
    pub(crate) is_optional: bool,
    /// How many places serve it, unless that is just one.
    pub(crate) count: Option<RangeInclusive<usize>>,
}

impl Errand {
    /// Whether a route may have no place for it.
    pub(crate) fn is_dispensable(&self) -> bool {
        self.is_optional || self.count.as_ref().is_some_and(|count| count.contains(&0))
    }
}

/// What a place must be to serve a stop.
#[derive(Debug)]
pub(crate) struct Wish<'a> {
    pub(crate) source: Supply<'a>,
    /// The first stop that has this wish.
    pub(crate) stop: usize,
}

/// What a stop says, before it is matched with the data.
#[derive(PartialEq)]
pub(super) enum Want {
    Query(Query),
    Spot(Spot),
}

/// What each stop of a request says.
pub(super) fn wants(
    request: &Request,
    data: &Data,
    notes: &mut Vec<String>,
) -> Result<Vec<Want>, Error> {
    let vias = request.via.all();
    if vias.len() > MAX_STOPS {
        return Err(Error::invalid("via", route::Error::TooManyStops(vias.len())));
    }
    let mut want = |aim: &Aim| {
        let mut spot = |place: &Where| locate(data, place, "query", notes).map(Want::Spot);
        match aim {
            Aim::At(place) => spot(place),
            Aim::Query(text) if is_point_or_link(data, text) => spot(&text.as_str().into()),
            Aim::Query(text) => parse_query(text).map(Want::Query),
        }
    };
    let stops = vias.iter().enumerate();
    stops.map(|(stop, via)| want(&via.aim).map_err(|error| error.in_via(stop))).collect()
}

/// Matches the `wants` of a request's stops with the data.
pub(super) fn resolve<'a>(
    request: &Request,
    data: &'a Data,
    (wants, open_at): (&[Want], Option<LocalTime>),
    notes: &mut Vec<String>,
) -> Result<(Vec<Errand>, Vec<Wish<'a>>), Error> {
    let score_by = request.score_by.as_deref();
    let options = search::options(score_by, request.loose, open_at).certain(true);
    let options = options.known_hours(request.known_hours).exclude(excluded(request, data)?);
    let (mut stops, mut wishes) = (Vec::new(), Vec::<Wish<'_>>::new());
    // A query that is given twice asks for two places, but one spot may be visited twice.
    let mut shared = Vec::new();
    for (stop, (via, text)) in request.via.all().iter().zip(request.via.texts()).enumerate() {
        let want = &wants[stop];
        let is_same = |wish: &Wish<'_>| wants[wish.stop] == *want && !wish.source.is_certain();
        let mut wish = wishes.iter().position(is_same);
        if wish.is_none() {
            let source = source(data, want, &options, score_by, notes);
            let source = source.map_err(|error| error.in_via(stop))?;
            if let (Want::Query(query), false) = (want, source.is_certain()) {
                let key = data.index.query_key(query);
                wish = shared.iter().find(|(known, _)| *known == key).map(|&(_, wish)| wish);
                shared.extend(wish.is_none().then_some((key, wishes.len())));
            }
            wishes.extend(wish.is_none().then_some(Wish { source, stop }));
        }
        let wish = wish.unwrap_or(wishes.len() - 1);
        let count = via.count.as_deref().map(|text| count(text, &wishes[wish].source)).transpose();
        let refusal = |message| {
            Error::invalid("count", format!("in stop {}, {message}", stop + 1)).of_stop(stop)
        };
        let count = count.map_err(refusal)?.filter(|count| *count != (1..=1));
        stops.push(Errand { text: text.clone(), wish, is_optional: via.optional, count });
    }
    Ok((stops, wishes))
}

fn count(text: &str, source: &Supply<'_>) -> Result<RangeInclusive<usize>, String> {
    let count = parse_count(text)?;
    if source.is_certain() && *count.start() > 1 {
        return Err(format!(
            "one certain place cannot be {} places; give a query, or the stop again",
            count.start()
        ));
    }
    Ok(count)
}

fn source<'a>(
    data: &'a Data,
    want: &Want,
    options: &Options,
    score_by: Option<&str>,
    notes: &mut Vec<String>,
) -> Result<Supply<'a>, Error> {
    let matcher = match *want {
        Want::Query(ref query) => search::prepare(data, query, options, score_by, notes)?,
        Want::Spot(Spot { place: Some(house), is_address: true, .. }) => {
            return Ok(Supply::Address(house));
        }
        Want::Spot(Spot { place: Some(place), .. }) => data.index.prepare_place(place, options),
        Want::Spot(Spot { ref end, .. }) => return Ok(Supply::Point(end.position)),
    };
    Ok(matcher.house().map_or_else(|| Supply::Places(Box::new(matcher)), Supply::Address))
}

fn excluded(request: &Request, data: &Data) -> Result<Vec<PlaceId>, Error> {
    if request.exclude.len() > MAX_EXCLUDED {
        return Err(Error::invalid("exclude", format!("give at most {MAX_EXCLUDED} ids")));
    }
    let mut all = Vec::new();
    for text in &request.exclude {
        let places = match Link::parse(text) {
            Some(Link::Element(id)) => data.index.with_id(&id),
            _ => data.index.with_id(text.trim()),
        };
        if places.is_empty() {
            let message = format!(
                "no place has the id {text:?}; give one id at a time, as answers in JSON show \
                 it, or leave out a name with a query such as \"cafe, not Starbucks\""
            );
            return Err(Error::new(ErrorCode::UnknownPlace, message).in_field("exclude"));
        }
        all.extend(places);
    }
    Ok(all)
}
