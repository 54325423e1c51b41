//! A trip's departure, stays and windows.

use stopover_route::Limit;
use stopover_search::{LocalTime, Zone};

use super::way::Limits;
use crate::request::parse_stay;
use crate::{Error, Minimize, Request, search};

const DAY: f64 = 86_400.0;

/// Opening hours are worked out for each day that a trip may last.
const MAX_DAYS: f64 = 30.0;

/// Times are in seconds after the departure.
#[derive(Debug)]
pub(crate) struct Day {
    pub(crate) zone: Zone,
    pub(crate) departure: LocalTime,
    /// One of each for each stop.
    pub(crate) stays: Vec<f64>,
    pub(crate) windows: Vec<Option<[f64; 2]>>,
    /// The most that the trip may last.
    pub(crate) longest: f64,
}

impl Day {
    pub(super) fn new(
        request: &Request,
        zone: Zone,
        limits: Limits,
        notes: &mut Vec<String>,
    ) -> Result<Option<Self>, Error> {
        if let Some(key) = request.via.stray {
            return Err(Error::invalid(key, "it belongs to the stop before it, but none is"));
        }
        let vias = request.via.all();
        let usual = request.stay.as_deref().map_or(Ok(0.0), parse_stay);
        let usual = usual.map_err(|message| Error::invalid("stay", message))?;
        let in_stop = |field: &'static str, stop: usize| {
            move |message: String| {
                Error::invalid(field, format!("in stop {}, {message}", stop + 1)).of_stop(stop)
            }
        };
        let stays = vias.iter().enumerate().map(|(stop, via)| {
            via.stay.as_deref().map_or(Ok(usual), parse_stay).map_err(in_stop("stay", stop))
        });
        let stays = stays.collect::<Result<Vec<_>, _>>()?;
        let Some(depart) = &request.depart else {
            if stays.iter().any(|&stay| stay > 0.0) || vias.iter().any(|via| via.window.is_some()) {
                let message = "stays and windows need a time to leave at, such as now or 17:30";
                return Err(Error::invalid("depart", message));
            }
            return Ok(None);
        };
        let typed = search::time(&zone, depart, "depart", notes)?;
        let departure = zone.after(typed, 0.0);
        if departure != typed {
            notes.push(format!("the clocks skip {typed}, so the trip leaves at {departure}"));
        }
        let windows = vias.iter().enumerate().map(|(stop, via)| {
            let window = via.window.as_deref().map(|text| window(&zone, departure, text));
            window.transpose().map_err(in_stop("window", stop))
        });
        let windows = windows.collect::<Result<_, _>>()?;
        let longest = match (limits.minimize, limits.own) {
            (Minimize::Time, Some(Limit::Cost(limit))) => limit.max(DAY),
            _ => limits.time.unwrap_or(DAY),
        };
        if longest > MAX_DAYS * DAY {
            let message = format!("a trip with a clock lasts at most {MAX_DAYS} days");
            return Err(Error::invalid("limit", message));
        }
        Ok(Some(Self { zone, departure, stays, windows, longest }))
    }

    /// What the clocks show so many seconds into the trip.
    pub(crate) fn after(&self, seconds: f64) -> LocalTime {
        self.zone.after(self.departure, seconds)
    }

    /// The same for a sentence: `18:05`, with the date if that is not the departure's.
    pub(crate) fn words(&self, seconds: f64) -> String {
        let [today, then] = [self.departure, self.after(seconds)].map(|time| time.to_string());
        match then.split_once(' ') {
            Some((date, time)) if today.starts_with(date) => time.to_owned(),
            Some((date, time)) => format!("{time} on {date}"),
            None => then,
        }
    }
}

/// Reads times of day with a dash between them, or dates and times with a slash.
fn window(zone: &Zone, departure: LocalTime, text: &str) -> Result<[f64; 2], String> {
    let read = |end: &str| match end.trim() {
        "" => Some(None),
        time => zone.parse(time).ok().map(Some),
    };
    let ends = match text.split_once('/') {
        Some((from, to)) => read(from).zip(read(to)).map(Into::into),
        None => departure.window(text),
    };
    let [from, to] = ends.filter(|ends| *ends != [None; 2]).ok_or_else(|| {
        format!("{text:?} is not a window; give one such as 17:00-17:30, -17:30 or 17:00-")
    })?;
    let [from, to] = [(from, f64::NEG_INFINITY), (to, f64::INFINITY)]
        .map(|(end, open)| end.map_or(open, |time| zone.seconds(departure, time)));
    if from <= to {
        Ok([from, to])
    } else {
        Err(format!("the window {text:?} ends before it begins"))
    }
}
