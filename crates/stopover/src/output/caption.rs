//! The words that the formats put beside a route.

use crate::terms::units::Units;
use crate::{Answer, By, End, Goal, Leg, Minimize, Parking, SearchAnswer, Status, Stop};

/// Where a leg leads.
#[derive(Clone, Copy)]
pub(super) enum Halt<'a> {
    /// With its number in visiting order.
    Stop(usize, &'a Stop),
    Park(&'a Parking),
    /// Back to the vehicle.
    Fetch(&'a Parking),
    End(&'a End),
}

impl Halt<'_> {
    pub(super) fn name(self) -> String {
        match self {
            Self::Stop(number, stop) => format!("{number}. {}", self::stop(stop)),
            Self::Park(parking) | Self::Fetch(parking) => self::parking(parking),
            Self::End(place) => end(place),
        }
    }
}

/// Each leg, and where it leads.
pub(super) fn halts(answer: &Answer) -> impl Iterator<Item = (&Leg, Halt<'_>)> {
    let stops = (1..).zip(&answer.stops).map(|(number, stop)| Halt::Stop(number, stop));
    let [park, fetch] = [Halt::Park, Halt::Fetch].map(|halt| answer.parking.as_ref().map(halt));
    answer
        .legs
        .iter()
        .zip(park.into_iter().chain(stops).chain(fetch).chain([Halt::End(&answer.to)]))
}

/// A stop's place, after its label if it has one.
pub(super) fn stop(stop: &Stop) -> String {
    match stop.label.as_ref().filter(|&label| label != stop.place.label()) {
        Some(label) => format!("{label}: {}", stop.place.label()),
        None => stop.place.label().to_owned(),
    }
}

/// Most places to park have no name.
pub(super) fn parking(Parking { place, .. }: &Parking) -> String {
    let known = place.name.as_ref().or(place.address.as_ref()).cloned();
    known
        .or_else(|| Some(format!("{} at {}", place.kind.as_ref()?, end(place))))
        .unwrap_or_else(|| end(place))
}

pub(super) fn by(by: By) -> String {
    match by {
        By::Straight => "in straight lines".to_owned(),
        By::Foot => "on foot".to_owned(),
        by => format!("by {by}"),
    }
}

/// A leg's figures, and how it is travelled if that is not the same for all.
pub(super) fn leg(units: Units, leg: &Leg) -> String {
    let way = leg.by.map(|way| format!(" {}", by(way))).unwrap_or_default();
    figures(units, leg.length, leg.duration) + &way
}

/// The figures of some legs that are all travelled in one `way`.
pub(super) fn part<'a>(
    units: Units,
    legs: impl Iterator<Item = &'a Leg> + Clone,
    way: By,
) -> String {
    let length = legs.clone().fold(0.0, |length, leg| length + leg.length);
    format!("{} {}", figures(units, length, legs.map(|leg| leg.duration).sum()), by(way))
}

/// Such as `1.2 km, 14 min on foot`, or that there is no route. A drive and a walk stand apart.
pub(super) fn headline(answer: &Answer) -> String {
    let units = Units::of(answer.from.position.space());
    let part = |way: By| part(units, answer.legs.iter().filter(|leg| leg.by == Some(way)), way);
    match (answer.length, answer.status) {
        (Some(_), _) if answer.parking.is_some() => {
            format!("{} and {}", part(answer.by), part(By::Foot))
        }
        (Some(length), _) => {
            format!("{} {}", figures(units, length, answer.duration), by(answer.by))
        }
        (None, Status::Infeasible) => "No route".to_owned(),
        (None, _) => "No route found".to_owned(),
    }
}

/// The time of day in an ISO time, with its date if that is not the trip's.
pub(super) fn clock(answer: &Answer, iso: &str) -> String {
    let (date, time) = iso.split_once('T').unwrap_or(("", iso));
    let time = time.get(..5).unwrap_or(time);
    let origin = answer.lead_time.and(answer.arrive_by.as_ref()).or(answer.depart.as_ref());
    let is_today = origin.is_none_or(|origin| origin.starts_with(date));
    if is_today { time.to_owned() } else { format!("{time} on {}", date.get(5..).unwrap_or(date)) }
}

/// Such as `Leave at 16:12 to arrive by 17:00.`, if that is what was asked.
pub(super) fn departure(answer: &Answer) -> Option<String> {
    let (depart, deadline) =
        (answer.lead_time.and(answer.depart.as_ref())?, answer.arrive_by.as_ref()?);
    Some(format!("Leave at {} to arrive by {}.", clock(answer, depart), clock(answer, deadline)))
}

/// What the best answer is called for this goal.
pub(super) fn best(answer: &Answer) -> &'static str {
    match (answer.goal, answer.minimize) {
        (Goal::Shortest, Minimize::Time) if answer.lead_time.is_some() => "latest departure",
        (Goal::Shortest, Minimize::Time) => "quickest route",
        (Goal::Shortest, Minimize::Effort) => "easiest route",
        (Goal::Shortest, _) => "shortest route",
        (Goal::Reliable, _) => "most reliable route",
        (Goal::Profitable, _) => "most profitable route",
    }
}

/// The status, with what it means for this goal or with its reason.
pub(super) fn verdict(answer: &Answer) -> String {
    let best = best(answer);
    let meaning = match (&answer.reason, answer.status) {
        (Some(reason), _) => reason.clone(),
        (None, Status::Optimal) => format!("proved the {best}"),
        (None, _) => format!("not proved the {best}"),
    };
    let departure = departure(answer).map(|words| format!(". {words}")).unwrap_or_default();
    format!("{}: {meaning}{departure}", answer.status)
}

fn figures(units: Units, length: f64, duration: Option<f64>) -> String {
    let duration = duration.map(|seconds| format!(", {}", units.duration(seconds)));
    units.length(length) + &duration.unwrap_or_default()
}

/// An end's name, or else its coordinates.
pub(super) fn end(end: &End) -> String {
    end.name.clone().unwrap_or_else(|| Units::of(end.position.space()).point(end.position.point()))
}

/// A stop's reading, unless its place's kind or label already says as much.
pub(super) fn reading(stop: &Stop) -> Option<&str> {
    let shown = [stop.place.kind.as_deref().unwrap_or_default(), stop.place.label(), ""];
    Some(&*stop.reading).filter(|reading| !shown.iter().any(|at| at.eq_ignore_ascii_case(reading)))
}

/// A stop's query, with its reading if that adds to it.
pub(super) fn asked(stop: &Stop) -> String {
    match reading(stop).filter(|reading| !reading.eq_ignore_ascii_case(&stop.query)) {
        Some(reading) => format!("{} ({reading})", stop.query),
        None => stop.query.clone(),
    }
}

/// Such as `10 of 27 places`.
pub(super) fn count(answer: &SearchAnswer) -> String {
    let plural = if answer.total == 1 { "" } else { "s" };
    format!("{} of {} place{plural}", answer.places.len(), answer.total)
}
