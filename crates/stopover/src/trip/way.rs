//! How a trip travels: what it keeps off, its pace, and what it measures.

use std::ops::RangeInclusive;

use stopover_geo::Space;
use stopover_roads::Streets;
use stopover_route::Limit;

use crate::data::loaded::Data;
use crate::request::{parse_limit, parse_speed};
use crate::{Avoid, By, Error, Minimize, Request};

/// The metres a second at which someone could go along streets.
const PACES: RangeInclusive<f64> = 0.5 / 3.6..=100.0 / 3.6;

/// What is minimized and what is limited, in metres, the data's unit or seconds.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Limits {
    pub(crate) minimize: Minimize,
    /// The limit on what is minimized.
    pub(crate) own: Option<Limit>,
    /// Limits on what is not.
    pub(crate) length: Option<f64>,
    pub(crate) time: Option<f64>,
}

pub(super) fn avoided(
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

pub(super) fn speed(
    request: &Request,
    by: By,
    notes: &mut Vec<String>,
) -> Result<Option<f64>, Error> {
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

pub(super) fn limits(
    request: &Request,
    space: Space,
    by: By,
    notes: &mut Vec<String>,
) -> Result<Limits, Error> {
    let limit = request.limit.as_deref().map(parse_limit).transpose()?;
    let measure = limit.and_then(|limit| limit.measure);
    let by_clock = request.depart.as_ref().map(|_| Minimize::Time);
    let minimize = request.minimize.or(by_clock).or(measure).unwrap_or(Minimize::Distance);
    let needs_time = [
        ("depart", by_clock.is_some()),
        ("limit", measure == Some(Minimize::Time)),
        ("minimize", minimize != Minimize::Distance),
    ];
    let is_timeless = by == By::Straight && request.speed.is_none();
    if let Some((field, _)) = needs_time.into_iter().find(|need| need.1 && is_timeless) {
        let or = if by_clock.is_some() { " such as 5km/h, or" } else { "," };
        let last = if by_clock.is_some() { "" } else { ", or use a distance" };
        let message = format!(
            "straight lines have no travel time; give a speed{or} go by foot, bike or car{last}"
        );
        return Err(Error::invalid(field, message));
    }
    if (space, measure) == (Space::Plane, Some(Minimize::Distance))
        && limit.is_some_and(|limit| limit.has_unit)
    {
        notes.push("the data is planar, so the limit takes its unit to be the metre".to_owned());
    }
    let none = Limits { minimize, own: None, length: None, time: None };
    match (limit.map(|limit| limit.limit), measure.filter(|&measure| measure != minimize)) {
        (own, None) => Ok(Limits { own, ..none }),
        (Some(Limit::Cost(most)), Some(Minimize::Time)) => Ok(Limits { time: Some(most), ..none }),
        (Some(Limit::Cost(most)), _) => Ok(Limits { length: Some(most), ..none }),
        (_, Some(measure)) => {
            let message = format!(
                "the limit is a {measure} over the best route, but the route minimizes {minimize}; give a fixed limit, or one such as +20%"
            );
            Err(Error::invalid("limit", message))
        }
    }
}
