//! How a trip travels: what it keeps off, its pace, and what it measures.

use std::ops::RangeInclusive;

use stopover_geo::Space;
use stopover_roads::Streets;
use stopover_route::Limit;

use crate::data::loaded::Data;
use crate::request::{parse_limit, parse_speed};
use crate::{Avoid, By, Error, Minimize, Notice, Request};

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
    notes: &mut Vec<Notice>,
) -> Result<Vec<Avoid>, Error> {
    if by == By::Straight {
        if !request.avoid.is_empty() {
            let message = "straight lines follow no ways, so there are none to avoid";
            notes.push(Notice::new("nothing_to_avoid", message).in_field("avoid"));
        }
        return Ok(Vec::new());
    }
    let is_unknown = |avoid: &&Avoid| match avoid {
        Avoid::Ferries => false,
        Avoid::Steep => data.streets.as_ref().is_some_and(Streets::lacks_inclines),
        _ => data.streets.as_ref().is_some_and(Streets::lacks_details),
    };
    if let Some(unknown) = request.avoid.iter().find(is_unknown) {
        let message = format!(
            "this index is from a release that did not store what `{unknown}` needs; index the map again"
        );
        return Err(Error::invalid("avoid", message));
    }
    if request.avoid.contains(&Avoid::Steep)
        && !data.streets.as_ref().is_some_and(Streets::has_heights)
    {
        let message = "the data has no heights, so only steps and ways that are tagged as steep are avoided; add them with --elevation";
        notes.push(Notice::new("no_heights", message).in_field("avoid"));
    }
    let is_first = |&(at, avoid): &(usize, &Avoid)| !request.avoid[..at].contains(avoid);
    Ok(request.avoid.iter().enumerate().filter(is_first).map(|(_, &avoid)| avoid).collect())
}

pub(super) fn speed(
    request: &Request,
    by: By,
    notes: &mut Vec<Notice>,
) -> Result<Option<f64>, Error> {
    let Some(text) = request.speed.as_deref() else { return Ok(None) };
    let speed = parse_speed(text)?;
    let by = if request.park.is_some() { By::Foot } else { by };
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
        let taken = format!("{:.0} km/h", speed * 3.6);
        let message = format!(
            "a speed with no unit is metres a second, so {text} is {taken}; you may mean {text}km/h"
        );
        notes.push(Notice::new("speed_unit", message).in_field("speed").with("taken", taken));
    }
    Ok(Some(speed))
}

pub(super) fn limits(
    request: &Request,
    space: Space,
    by: By,
    notes: &mut Vec<Notice>,
) -> Result<Limits, Error> {
    let limit = request.limit.as_deref().map(parse_limit).transpose()?;
    let measure = limit.and_then(|limit| limit.measure);
    let is_timed =
        request.depart.is_some() || request.arrive_by.is_some() || request.park.is_some();
    let by_clock = is_timed.then_some(Minimize::Time);
    let minimize = request.minimize.or(by_clock).or(measure).unwrap_or(Minimize::Distance);
    let needs_time = [
        ("depart", request.depart.is_some()),
        ("arrive_by", request.arrive_by.is_some()),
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
        let message = "the data is planar, so the limit takes its unit to be the metre";
        notes.push(Notice::new("planar_unit", message).in_field("limit"));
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
