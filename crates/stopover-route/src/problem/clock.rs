//! The words in which time is put: a departure, stays, windows and opening hours.

use std::ops::{Range, RangeInclusive};

use rustc_hash::FxHashMap;

use crate::{Error, StopIndex};

/// When a trip begins, and what time its stops take. Times are in any one unit, which is also that
/// of the travel costs unless the clock is told to [`minimize_travel`](Self::minimize_travel).
///
/// With a clock, a route's cost is the time until it ends, stays and waits included, and a limit
/// bounds that. The traveller waits wherever a window or a place is yet to open.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Clock {
    pub(crate) departure: f64,
    stays: Vec<(StopIndex, f64)>,
    windows: Vec<(StopIndex, [f64; 2])>,
    pub(crate) longest: f64,
    pub(crate) minimizes_travel: bool,
    pub(crate) tick: f64,
}

impl Clock {
    /// A trip that leaves the start at `departure`.
    pub fn new(departure: f64) -> Self {
        let (stays, windows) = (Vec::new(), Vec::new());
        Self { departure, stays, windows, longest: f64::MAX, minimizes_travel: false, tick: 1.0 }
    }

    /// Sets the time spent at a stop, which is otherwise none.
    #[must_use]
    pub fn stay(mut self, stop: impl Into<StopIndex>, stay: f64) -> Self {
        self.stays.push((stop.into(), stay));
        self
    }

    /// Has the stay at a stop begin within `window`. Either end may be infinite.
    #[must_use]
    pub fn window(mut self, stop: impl Into<StopIndex>, window: RangeInclusive<f64>) -> Self {
        self.windows.push((stop.into(), [*window.start(), *window.end()].map(finite)));
        self
    }

    /// Sets the most time that the trip may last, whatever it costs.
    #[must_use]
    pub fn longest(self, elapsed: f64) -> Self {
        Self { longest: finite(elapsed), ..self }
    }

    /// Whether a route's cost stays the sum of its legs, such as a distance. The legs then take
    /// the time that [`Travel::measure`](crate::Travel::measure) gives.
    #[must_use]
    pub fn minimize_travel(self, minimizes_travel: bool) -> Self {
        Self { minimizes_travel, ..self }
    }

    /// Sets the step in which other departures are tried when nothing fits, by default 1. They
    /// are up to 1,024 steps away. See [`Reason::Untimely`](crate::Reason::Untimely).
    #[must_use]
    pub fn tick(self, tick: f64) -> Self {
        Self { tick, ..self }
    }

    pub(crate) fn stay_at(&self, stop: usize) -> f64 {
        self.stays.iter().rfind(|stay| stay.0.index() == stop).map_or(0.0, |stay| stay.1)
    }

    pub(crate) fn window_at(&self, stop: usize) -> Option<[f64; 2]> {
        self.windows.iter().rfind(|window| window.0.index() == stop).map(|window| window.1)
    }

    pub(crate) fn check(&self, stops: usize) -> Result<(), Error> {
        let stays = self.stays.iter().map(|&(stop, stay)| (stop, stay.is_finite() && stay >= 0.0));
        let windows = self.windows.iter().map(|&(stop, [from, to])| (stop, from <= to));
        for (stop, is_sound) in stays.chain(windows) {
            if stop.index() >= stops {
                return Err(Error::UnknownStop(stop));
            } else if !is_sound {
                return Err(Error::StopTime(stop));
            }
        }
        let ticks = self.tick > 0.0 && self.tick.is_finite();
        let is_sound = self.departure.is_finite() && self.longest >= 0.0 && ticks;
        if is_sound { Ok(()) } else { Err(Error::Clock) }
    }
}

/// JSON has no infinity, and the largest number serves as well.
fn finite(time: f64) -> f64 {
    time.clamp(f64::MIN, f64::MAX)
}

/// When places are open, by the ids of their candidates. Any other place is always open.
///
/// A stay lies wholly within one span.
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Openings {
    places: FxHashMap<u64, Range<usize>>,
    spans: Vec<[f64; 2]>,
}

impl Openings {
    /// Every place is always open.
    pub fn new() -> Self {
        Self::default()
    }

    /// Has a place open in these spans only, as times on the [`Clock`]. They may come in any
    /// order. Those that touch or overlap are one span, and empty ones are none.
    pub fn set(&mut self, id: u64, spans: impl IntoIterator<Item = Range<f64>>) {
        let first = self.spans.len();
        let spans = spans.into_iter().filter(|span| span.start < span.end);
        self.spans.extend(spans.map(|span| [span.start, span.end].map(finite)));
        self.spans[first..].sort_unstable_by(|a, b| a[0].total_cmp(&b[0]));
        let mut end = first;
        for at in first..self.spans.len() {
            let [opens, closes] = self.spans[at];
            match self.spans[first..end].last_mut() {
                Some(last) if opens <= last[1] => last[1] = last[1].max(closes),
                _ => (self.spans[end], end) = ([opens, closes], end + 1),
            }
        }
        self.spans.truncate(end);
        self.places.insert(id, first..end);
    }

    /// A place's spans in order, unless it is always open.
    #[inline]
    pub(crate) fn of(&self, id: u64) -> Option<&[[f64; 2]]> {
        self.spans.get(self.places.get(&id)?.clone())
    }
}

/// The opening hours of a problem's candidates.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Hours<'a> {
    Shared(Option<&'a Openings>),
    /// For each set of candidates, since one place may be open for one stop and not for another.
    BySet(&'a [Openings]),
}

impl<'a> Hours<'a> {
    pub(crate) fn shared(self) -> Option<&'a Openings> {
        if let Self::Shared(hours) = self { hours } else { None }
    }

    /// `None` if the set's places never close.
    pub(crate) fn of(self, set: usize) -> Option<&'a Openings> {
        let hours = if let Self::BySet(all) = self { all.get(set) } else { self.shared() };
        hours.filter(|hours| !hours.places.is_empty())
    }
}
