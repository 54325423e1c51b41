//! A trip's departure or deadline, and its stays and windows.

use stopover_geo::{Point, Space};
use stopover_route::Limit;
use stopover_search::{LocalTime, Zone};

use super::way::Limits;
use crate::request::parse_stay;
use crate::{Error, Minimize, Notice, Request, Via, search};

const DAY: f64 = 86_400.0;

/// Opening hours are worked out for each day that a trip may last.
const MAX_DAYS: f64 = 30.0;

/// Times are in seconds after the origin.
#[derive(Debug)]
pub(crate) struct Day {
    pub(crate) zone: Zone,
    /// The departure, or if that is sought, the deadline.
    pub(crate) origin: LocalTime,
    /// Whether the departure is sought. The solver's time then runs backwards from the origin.
    pub(crate) is_backwards: bool,
    pub(crate) deadline: Option<LocalTime>,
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
        notes: &mut Vec<Notice>,
    ) -> Result<Option<Self>, Error> {
        if let Some(key) = request.via.stray {
            return Err(Error::invalid(key, "it belongs to the stop before it, but none is"));
        }
        let vias = request.via.all();
        let usual = request.stay.as_deref().map_or(Ok(0.0), parse_stay);
        let usual = usual.map_err(|message| Error::invalid("stay", message))?;
        let stays = vias.iter().enumerate().map(|(stop, via)| {
            let stay = via.stay.as_deref().map_or(Ok(usual), parse_stay);
            stay.map_err(|message| Error::in_stop("stay", stop, &message))
        });
        let stays = stays.collect::<Result<Vec<_>, _>>()?;
        let departure = request.depart.as_ref().map(|text| moment(&zone, text, "depart", notes));
        let departure = departure.transpose()?;
        let deadline =
            request.arrive_by.as_ref().map(|text| deadline(&zone, text, departure, notes));
        let deadline = deadline.transpose()?;
        let Some(origin) = departure.or(deadline) else {
            if stays.iter().any(|&stay| stay > 0.0) || vias.iter().any(|via| via.window.is_some()) {
                let message = "stays and windows need a time to leave at, such as now or 17:30, or one to arrive by";
                return Err(Error::invalid("depart", message));
            }
            return Ok(None);
        };
        let is_backwards = departure.is_none();
        let windows = vias.iter().enumerate().map(|(stop, via)| {
            let window =
                via.window.as_deref().map(|text| window(&zone, origin, is_backwards, text));
            window.transpose().map_err(|message| Error::in_stop("window", stop, &message))
        });
        let windows = windows.collect::<Result<_, _>>()?;
        let until = departure.zip(deadline).map(|(from, to)| zone.seconds(from, to));
        let longest = match (until, limits.minimize, limits.own) {
            (Some(until), ..) => until.min(limits.time.unwrap_or(f64::INFINITY)),
            (_, Minimize::Time, Some(Limit::Cost(limit))) => limit.max(DAY),
            _ => limits.time.unwrap_or(DAY),
        };
        if longest > MAX_DAYS * DAY {
            let message = format!("a trip with a clock lasts at most {MAX_DAYS} days");
            return Err(Error::invalid(
                if until.is_some() { "arrive_by" } else { "limit" },
                message,
            ));
        }
        Ok(Some(Self { zone, origin, is_backwards, deadline, stays, windows, longest }))
    }

    /// The deadline, if it is that which caps a trip with a departure.
    pub(crate) fn binding_deadline(&self) -> Option<f64> {
        let until = self.zone.seconds(self.origin, self.deadline.filter(|_| !self.is_backwards)?);
        (until <= self.longest).then_some(until)
    }

    /// A stretch of time as the solver has it, or the other way round.
    pub(crate) fn mirrored(&self, [from, to]: [f64; 2]) -> [f64; 2] {
        if self.is_backwards { [-to, -from] } else { [from, to] }
    }

    /// When the solver may begin a stop's stay. Backwards, that is when the stay ends.
    pub(super) fn solver_window(&self, stop: usize) -> Option<[f64; 2]> {
        let later = if self.is_backwards { self.stays[stop] } else { 0.0 };
        Some(self.mirrored(self.windows[stop]?.map(|time| time + later)))
    }

    /// What the clocks show so many seconds after the origin.
    pub(crate) fn after(&self, seconds: f64) -> LocalTime {
        self.zone.after(self.origin, seconds)
    }

    /// The same for a sentence: `18:05`, with the date if that is not the origin's.
    pub(crate) fn words(&self, seconds: f64) -> String {
        let [today, then] = [self.origin, self.after(seconds)].map(|time| time.to_string());
        match then.split_once(' ') {
            Some((date, time)) if today.starts_with(date) => time.to_owned(),
            Some((date, time)) => format!("{time} on {date}"),
            None => then,
        }
    }
}

/// Reads the time of `field`, as one that the clocks show.
fn moment(
    zone: &Zone,
    text: &str,
    field: &str,
    notes: &mut Vec<Notice>,
) -> Result<LocalTime, Error> {
    let typed = search::time(zone, text, field, notes)?;
    let taken = zone.after(typed, 0.0);
    if taken != typed {
        let event = if field == "depart" { "leaves at" } else { "ends by" };
        let message = format!("the clocks skip {typed}, so the trip {event} {taken}");
        let notice = Notice::new("skipped_time", message).in_field(field);
        notes.push(notice.with("typed", typed).with("taken", taken));
    }
    Ok(taken)
}

/// With a departure, a bare time of day is on the day that the end of a window would be.
fn deadline(
    zone: &Zone,
    text: &str,
    departure: Option<LocalTime>,
    notes: &mut Vec<Notice>,
) -> Result<LocalTime, Error> {
    let bare = departure.and_then(|departure| departure.window(&format!("-{text}"))?[1]);
    let deadline = moment(zone, &bare.map_or(text.to_owned(), LocalTime::iso), "arrive_by", notes)?;
    match departure.filter(|&departure| zone.seconds(departure, deadline) < 0.0) {
        Some(departure) => {
            let message = format!(
                "`arrive_by` is {deadline}, which is before `depart`, {departure}; change one of them"
            );
            Err(Error::invalid("arrive_by", message))
        }
        None => Ok(deadline),
    }
}

/// Reads times of day with a dash between them, or dates and times with a slash.
fn window(
    zone: &Zone,
    origin: LocalTime,
    is_backwards: bool,
    text: &str,
) -> Result<[f64; 2], String> {
    let read = |end: &str| match end.trim() {
        "" => Some(None),
        time => zone.parse(time).ok().map(Some),
    };
    let ends = match text.split_once('/') {
        Some((from, to)) => read(from).zip(read(to)).map(Into::into),
        None if is_backwards => origin.window_before(text),
        None => origin.window(text),
    };
    let [from, to] = ends.filter(|ends| *ends != [None; 2]).ok_or_else(|| {
        format!("{text:?} is not a window; give one such as 17:00-17:30, -17:30 or 17:00-")
    })?;
    let [from, to] = [(from, f64::NEG_INFINITY), (to, f64::INFINITY)]
        .map(|(end, open)| end.map_or(open, |time| zone.seconds(origin, time)));
    if from <= to {
        Ok([from, to])
    } else {
        Err(format!("the window {text:?} ends before it begins"))
    }
}

/// What is wrong with a stop's stay and window on any day.
pub(super) fn faults(via: &Via) -> impl Iterator<Item = String> {
    let stay = via.stay.as_deref().and_then(|text| parse_stay(text).err());
    let zone = Zone::at(Space::Plane, Point::new(0.0, 0.0));
    let window =
        via.window.as_deref().and_then(|text| window(&zone, LocalTime::now(), false, text).err());
    stay.into_iter().chain(window)
}
