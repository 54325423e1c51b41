//! A problem's clock and second limit, in the form that the algorithms use. Times count from the
//! departure.

use crate::problem::clock::Hours;
use crate::problem::outline::Outline;
use crate::proof::{WIDE_MARGIN, forgiving};
use crate::{Candidates, Measure, Openings, Travel, Window};

const ALWAYS: &[[f64; 2]] = &[[f64::NEG_INFINITY, f64::INFINITY]];

/// What the clock asks of one stop.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Errand {
    pub(crate) stay: f64,
    pub(crate) window: [f64; 2],
    /// No route begins the stay sooner.
    pub(crate) release: f64,
}

#[derive(Debug)]
pub(crate) struct Timing<'a> {
    pub(crate) errands: Vec<Errand>,
    /// The stops, from the latest release to the earliest.
    pub(crate) by_release: Vec<usize>,
    /// For each stop, the opening hours that count.
    hours: Vec<Option<&'a Openings>>,
    /// `None` if there is only a limit on the length.
    pub(crate) departure: Option<f64>,
    pub(crate) longest: f64,
    pub(crate) max_length: Option<f64>,
    /// Whether a route's cost is the time until it ends.
    pub(crate) costs_time: bool,
    /// Whether a leg's duration is anything but its cost.
    pub(crate) is_measured: bool,
}

impl<'a> Timing<'a> {
    /// The timing of the stops that are present, if the outline has any. None is released late.
    pub(crate) fn new(outline: &Outline, hours: Hours<'a>) -> Option<Self> {
        let clock = outline.clock.as_ref();
        let heeded = |stop: usize| clock.filter(|_| outline.variant.lifted & 1 << stop == 0);
        let hours = |stop: usize| heeded(stop).and_then(|_| hours.of(outline.stops[stop]));
        let errand = |stop: usize| {
            let window = heeded(stop)
                .and_then(|clock| Some(clock.window_at(stop)?.map(|time| time - clock.departure)));
            Errand {
                stay: clock.map_or(0.0, |clock| clock.stay_at(stop)),
                window: window.unwrap_or(ALWAYS[0]),
                release: 0.0,
            }
        };
        outline.is_timed().then(|| Self {
            errands: outline.visits().map(errand).collect(),
            by_release: (0..outline.visits().count()).collect(),
            hours: outline.visits().map(hours).collect(),
            departure: clock.map(|clock| clock.departure),
            longest: clock.map_or(f64::MAX, |clock| forgiving(clock.longest).min(f64::MAX)),
            max_length: outline.max_length.map(forgiving),
            costs_time: outline.costs_time(),
            is_measured: clock.is_some_and(|clock| clock.minimizes_travel),
        })
    }

    /// Whether the stays that must lie between some two times take longer than that, wherever they are.
    pub(crate) fn is_overbooked(&self) -> bool {
        let span = |errand: &Errand| [errand.window[0].max(0.0), errand.window[1] + errand.stay];
        let spans = self.errands.iter().map(span).filter(|span| span[1].is_finite());
        spans.clone().flat_map(|[from, _]| spans.clone().map(move |[_, to]| [from, to])).any(
            |[from, to]| {
                let within =
                    self.errands.iter().filter(|it| span(it)[0] >= from && span(it)[1] <= to);
                let stays = within.map(|errand| errand.stay).reduce(|a, b| a + b);
                stays.is_some_and(|stays| (from + stays) * (1.0 - 2.0 * WIDE_MARGIN) > to)
            },
        )
    }

    /// Works out each stop's release from its candidates.
    pub(crate) fn release<T: Travel>(
        &mut self,
        travel: &T,
        start: T::Site,
        sets: &[&Candidates<T::Site>],
    ) {
        for (stop, set) in sets.iter().enumerate() {
            let (mut release, soonest) = (f64::INFINITY, self.errands[stop].window[0]);
            travel.ways_out(set, start, Window::new(f64::MAX, 0.0), &mut |at, bound, window| {
                let place = &set.as_slice()[at];
                let arrival = self.least_duration(travel, start, place.site, bound);
                if arrival < release {
                    release = release.min(self.begin(stop, place.id, arrival, WIDE_MARGIN).0);
                }
                window.max_cost = match release {
                    _ if release <= soonest => f64::NEG_INFINITY,
                    _ if self.is_measured => f64::MAX,
                    _ => release.min(f64::MAX),
                };
            });
            self.errands[stop].release = release;
        }
        let errands = &self.errands;
        self.by_release.sort_by(|&a, &b| errands[b].release.total_cmp(&errands[a].release));
    }

    /// When a stay begins for a traveller who comes at `arrival`, or infinity if it cannot, and
    /// how late it could begin in the same span. It may be late by the share `margin`.
    #[inline]
    pub(crate) fn begin(&self, stop: usize, id: u64, arrival: f64, margin: f64) -> (f64, f64) {
        let Errand { stay, window, .. } = self.errands[stop];
        let spans = self.hours[stop].and_then(|hours| hours.of(id));
        let (ready, departure) = (arrival.max(window[0]), self.departure.unwrap_or(0.0));
        for &[opens, closes] in spans.unwrap_or(ALWAYS) {
            let (begin, latest) =
                (ready.max(opens - departure), window[1].min(closes - departure - stay));
            if begin - latest <= margin * (begin + stay) {
                return (begin, latest);
            }
        }
        (f64::INFINITY, f64::NEG_INFINITY)
    }

    /// The first and the last time at which a stay may begin, for each span of a place's opening.
    pub(crate) fn spans(&self, stop: usize, id: u64) -> impl Iterator<Item = [f64; 2]> {
        let (Errand { stay, window, .. }, departure) =
            (self.errands[stop], self.departure.unwrap_or(0.0));
        let spans = self.hours[stop].and_then(|hours| hours.of(id)).unwrap_or(ALWAYS).iter();
        spans.map(move |[opens, closes]| {
            [window[0].max(opens - departure), window[1].min(closes - departure - stay)]
        })
    }

    pub(crate) fn duration<T: Travel>(&self, travel: &T, from: T::Site, to: T::Site) -> f64 {
        if self.is_measured {
            travel.measure(Measure::Duration, from, to)
        } else {
            travel.cost(from, to)
        }
    }

    /// A bound on the duration of a leg whose cost has this `bound`.
    #[inline]
    pub(crate) fn least_duration<T: Travel>(
        &self,
        travel: &T,
        from: T::Site,
        to: T::Site,
        bound: f64,
    ) -> f64 {
        if self.is_measured {
            travel.measure_bound(Measure::Duration, from, to, bound)
        } else {
            bound
        }
    }
}
