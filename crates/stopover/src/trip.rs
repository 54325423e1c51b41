//! A request once it is parsed and checked. This is its only validation.

use std::collections::HashMap;
use std::ops::RangeInclusive;
use std::time::Duration;

use stopover_geo::{PlaceId, Point, Space};
use stopover_roads::Streets;
use stopover_route::{self as route, Limit, MAX_STOPS, Outline};
use stopover_search::{Link, Options, Query};

use crate::data::Data;
use crate::locate::{Spot, is_point_or_link, locate};
use crate::request::{Aim, is_minutes, parse_before, parse_limit, parse_speed};
use crate::search::{self, parse_query};
use crate::{Algorithm, Avoid, By, Error, ErrorCode, Goal, Minimize, Request, Where};

/// Each id costs a look-up, and a service must be able to bound its work.
const MAX_EXCLUDED: usize = 1000;

/// The metres a second at which someone could go along streets.
const PACES: RangeInclusive<f64> = 0.5 / 3.6..=100.0 / 3.6;

/// What a request asks for, in values that go with each other and with the data.
#[derive(Debug)]
pub(crate) struct Trip {
    /// The start and the end, which lie in the data's space.
    pub(crate) ends: [Spot; 2],
    pub(crate) stops: Vec<Errand>,
    /// The different things that the stops ask for.
    pub(crate) wishes: Vec<Wish>,
    pub(crate) matching: Matching,
    pub(crate) goal: Goal,
    /// In metres, the data's unit or seconds.
    limit: Option<Limit>,
    /// Stops counted from 0.
    before: Vec<(usize, usize)>,
    in_order: bool,
    distinct: bool,
    pub(crate) by: By,
    pub(crate) minimize: Minimize,
    pub(crate) avoid: Vec<Avoid>,
    /// In metres or the data's unit a second.
    pub(crate) speed: Option<f64>,
    pub(crate) lists_steps: bool,
    pub(crate) algorithm: Algorithm,
    pub(crate) time_limit: Duration,
}

/// One stop of a trip.
#[derive(Debug)]
pub(crate) struct Errand {
    /// As it was typed.
    pub(crate) text: String,
    /// Its position among the trip's wishes. Stops with one wish get different places.
    pub(crate) wish: usize,
}

/// What a place must be to serve a stop.
#[derive(Debug)]
pub(crate) struct Wish {
    pub(crate) want: Want,
    /// The first stop that has this wish.
    pub(crate) stop: usize,
}

#[derive(Debug)]
pub(crate) enum Want {
    /// Any place that matches.
    Query(Query),
    Spot(Spot),
}

/// How all of a trip's queries are matched.
#[derive(Debug)]
pub(crate) struct Matching {
    pub(crate) options: Options,
    pub(crate) score_by: Option<String>,
    pub(crate) leaves_out_closed: bool,
}

impl Trip {
    pub(crate) fn new(
        request: &Request,
        data: &Data,
        notes: &mut Vec<String>,
    ) -> Result<Self, Error> {
        let (stops, wishes) = stops(request, data, notes)?;
        let by = request.by.unwrap_or(if data.streets.is_some() { By::Foot } else { By::Straight });
        let (minimize, limit) = measure(request, data.space(), by, notes)?;
        let (avoid, speed) = (avoided(request, data, by, notes)?, speed(request, by, notes)?);
        let before = request.before.iter().map(|rule| parse_before(rule, stops.len()));
        let before = before.collect::<Result<_, _>>()?;
        let time_limit = request.parsed_time_limit()?;
        if let Some(time) = request.time_limit.as_deref().filter(|time| is_minutes(time)) {
            notes.push(format!(
                "a time limit of {time} bounds the search, not the trip; for the trip, use --limit"
            ));
        }

        let from = locate(data, &request.from, "from", notes)?;
        let to =
            request.to.as_ref().map_or(Ok(from.clone()), |to| locate(data, to, "to", notes))?;
        // A typed point has been checked, so only a stored one can fail here.
        if [&from, &to].iter().any(|at| data.space().check(at.end.position.point()).is_err()) {
            return Err(Error::data("the places are damaged"));
        }
        let (score_by, open_at) = (request.score_by.as_deref(), request.open_at.as_deref());
        let trip = Self {
            ends: [from, to],
            stops,
            wishes,
            matching: Matching {
                options: (search::options(score_by, request.loose, open_at)?.certain(true))
                    .exclude(excluded(request, data)?),
                score_by: request.score_by.clone(),
                leaves_out_closed: open_at.is_some(),
            },
            goal: request.goal,
            limit,
            before,
            in_order: request.in_order,
            distinct: request.distinct,
            by,
            minimize,
            avoid,
            speed,
            lists_steps: request.steps,
            algorithm: request.algorithm,
            time_limit,
        };
        trip.outline(1.0).check(trip.algorithm.into()).map_err(|error| trip.explain(error))?;
        Ok(trip)
    }

    pub(crate) fn points(&self) -> [Point; 2] {
        self.ends.each_ref().map(|spot| spot.end.position.point())
    }

    /// The trip for the solver, with a set of candidates for each wish. `scale` is the cost of a
    /// metre, a unit of the data or a second.
    pub(crate) fn outline(&self, scale: f64) -> Outline {
        let mut outline = Outline::default();
        outline.stops = self.stops.iter().map(|stop| stop.wish).collect();
        outline.goal = self.goal.into();
        outline.limit = self.limit.map(|limit| match limit {
            Limit::Cost(cost) => Limit::Cost(cost * scale),
            Limit::Extra(cost) => Limit::Extra(cost * scale),
            factor => factor,
        });
        outline.before = self.before.iter().map(|&(a, b)| (a.into(), b.into())).collect();
        (outline.in_order, outline.distinct) = (self.in_order, self.distinct);
        outline
    }

    /// The way of travelling as messages name it, such as `foot while avoiding steps`.
    pub(crate) fn way(&self) -> String {
        let avoided: Vec<_> = self.avoid.iter().map(Avoid::to_string).collect();
        let but = if avoided.is_empty() { "" } else { " while avoiding " };
        format!("{}{but}{}", self.by, avoided.join(" and "))
    }

    /// A stop as messages name it.
    pub(crate) fn name(&self, stop: usize) -> String {
        format!("stop {} ({})", stop + 1, self.stops[stop].text.trim())
    }

    fn explain(&self, error: route::Error) -> Error {
        match error {
            route::Error::Cycle(stops) => {
                let names: Vec<_> =
                    stops.iter().chain(stops.first()).map(|stop| self.name(stop.index())).collect();
                let message = format!(
                    "the order rules form a cycle: {}; drop one of them",
                    names.join(" before ")
                );
                Error::invalid("before", message)
            }
            route::Error::MissingLimit(_) => {
                Error::invalid("limit", format!("{error}, such as 3km, 45min or +20%"))
            }
            route::Error::WrongGoal { goal, .. } => {
                let serves = |name: &&str| {
                    name.parse::<Algorithm>()
                        .is_ok_and(|known| route::Algorithm::from(known).serves(goal))
                };
                let fitting: Vec<_> = Algorithm::NAMES.iter().copied().filter(serves).collect();
                Error::invalid(
                    "algorithm",
                    format!("{error}; those that do are {}", fitting.join(", ")),
                )
            }
            _ => Error::new(ErrorCode::InvalidRequest, error),
        }
    }
}

fn stops(
    request: &Request,
    data: &Data,
    notes: &mut Vec<String>,
) -> Result<(Vec<Errand>, Vec<Wish>), Error> {
    let (vias, texts) = (request.via.all(), request.via.texts());
    if vias.len() > MAX_STOPS {
        return Err(Error::invalid("via", route::Error::TooManyStops(vias.len())));
    }
    let (mut stops, mut wishes, mut known) = (Vec::new(), Vec::new(), HashMap::new());
    for (stop, (via, text)) in vias.iter().zip(texts).enumerate() {
        let want = want(&via.aim, data, notes).map_err(|error| error.in_via(stop))?;
        // A query that is given twice asks for two places, but one spot may be visited twice.
        let wish = match &want {
            Want::Query(query) => *known.entry(data.index.query_key(query)).or_insert(wishes.len()),
            Want::Spot(_) => wishes.len(),
        };
        if wish == wishes.len() {
            wishes.push(Wish { want, stop });
        }
        stops.push(Errand { text: text.clone(), wish });
    }
    Ok((stops, wishes))
}

fn want(aim: &Aim, data: &Data, notes: &mut Vec<String>) -> Result<Want, Error> {
    let mut spot = |place: &Where| locate(data, place, "query", notes).map(Want::Spot);
    match aim {
        Aim::At(place) => spot(place),
        Aim::Query(text) if is_point_or_link(data, text) => spot(&text.as_str().into()),
        Aim::Query(text) => parse_query(text).map(Want::Query),
    }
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

fn avoided(
    request: &Request,
    data: &Data,
    by: By,
    notes: &mut Vec<String>,
) -> Result<Vec<Avoid>, Error> {
    if by == By::Straight {
        if !request.avoid.is_empty() {
            notes.push("straight lines follow no ways, so there are none to avoid".to_owned());
        }
        return Ok(Vec::new());
    }
    let is_old = data.streets.as_ref().is_some_and(Streets::lacks_details);
    if let Some(unknown) = request.avoid.iter().find(|&&avoid| is_old && avoid != Avoid::Ferries) {
        let message = format!(
            "this index is from a release that did not store what `{unknown}` needs; index the map again"
        );
        return Err(Error::invalid("avoid", message));
    }
    let is_first = |&(at, avoid): &(usize, &Avoid)| !request.avoid[..at].contains(avoid);
    Ok(request.avoid.iter().enumerate().filter(is_first).map(|(_, &avoid)| avoid).collect())
}

fn speed(request: &Request, by: By, notes: &mut Vec<String>) -> Result<Option<f64>, Error> {
    let Some(text) = request.speed.as_deref() else { return Ok(None) };
    let speed = parse_speed(text)?;
    if by == By::Car {
        return Err(Error::invalid(
            "speed",
            "a car goes at each road's own speed; leave the speed out",
        ));
    }
    if by != By::Straight && !PACES.contains(&speed) {
        let [least, most] = [PACES.start(), PACES.end()].map(|pace| pace * 3.6);
        return Err(Error::invalid(
            "speed",
            format!("{text:?} is no pace by {by}; give {least:.1} to {most:.0} km/h"),
        ));
    }
    let brisk = if by == By::Foot { 3.0 } else { 11.0 };
    if by != By::Straight && speed > brisk && text.trim().parse::<f64>().is_ok() {
        notes.push(format!("a speed with no unit is metres a second, so {text} is {:.0} km/h; you may mean {text}km/h", speed * 3.6));
    }
    Ok(Some(speed))
}

/// What is minimized, and the limit on it.
fn measure(
    request: &Request,
    space: Space,
    by: By,
    notes: &mut Vec<String>,
) -> Result<(Minimize, Option<Limit>), Error> {
    let limit = request.limit.as_deref().map(parse_limit).transpose()?;
    let measure = limit.and_then(|limit| limit.measure);
    let minimize = request.minimize.or(measure).unwrap_or(Minimize::Distance);
    if let Some(measure) = measure.filter(|&measure| measure != minimize) {
        let example = match minimize {
            Minimize::Distance => "3km or ",
            Minimize::Time => "45min or ",
            Minimize::Effort => "",
        };
        let message = format!(
            "the limit is a {measure}, but the route minimizes {minimize}; give a limit such as {example}+20%"
        );
        return Err(Error::invalid("limit", message));
    }
    if minimize != Minimize::Distance && by == By::Straight && request.speed.is_none() {
        let message = "straight lines have no travel time; give a speed, go by foot, bike or car, or use a distance";
        return Err(Error::invalid(if measure.is_some() { "limit" } else { "minimize" }, message));
    }
    if (space, minimize) == (Space::Plane, Minimize::Distance) && limit.is_some_and(|l| l.has_unit)
    {
        notes.push("the data is planar, so the limit takes its unit to be the metre".to_owned());
    }
    Ok((minimize, limit.map(|limit| limit.limit)))
}
