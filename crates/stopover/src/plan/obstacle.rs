//! Why there is no route, as a code and in words.

use stopover_route::{Departure, Reason};

use super::hits::Target;
use super::oracle::Oracle;
use super::source::Source;
use super::timetable::Timetable;
use crate::trip::{Limits, Trip, Want};
use crate::units::Units;
use crate::{Algorithm, Answer, Minimize, ReasonCode};

pub(super) struct Obstacle {
    code: ReasonCode,
    /// The stop at fault, counted from 0.
    stop: Option<usize>,
    words: String,
}

impl Obstacle {
    /// The stops that match no place at all, if there are any.
    pub(super) fn unmatched(trip: &Trip, sources: &[Source<'_>]) -> Option<Self> {
        let wishes = trip.wishes.iter().zip(sources).enumerate();
        let wishes = wishes.filter(|&(at, _)| trip.needs(at)).map(|(_, wish)| wish);
        let (stops, whys): (Vec<_>, Vec<_>) =
            wishes.filter_map(|(wish, source)| Some((wish.stop, source.why_empty()?))).unzip();
        let stop = Some(*stops.first()?);
        let names: Vec<_> = stops.iter().map(|&stop| trip.name(stop)).collect();
        let when = if trip.matching.open_at.is_some() { " that may be open then" } else { "" };
        let words =
            format!("no place{when} matches {}: {}", names.join(" or "), whys.join(". Also, "));
        Some(Self { code: ReasonCode::NoMatch, stop, words })
    }

    /// The solver's reason. `limit` is the one that applied, in the answer's unit.
    pub(super) fn new(
        reason: Reason,
        trip: &Trip,
        oracle: &impl Oracle,
        hours: Option<&mut Timetable<'_>>,
        limit: Option<f64>,
    ) -> Self {
        let (by, units) = (trip.way(), Units::of(trip.ends[0].end.position.space()));
        let second = oracle.scale(Minimize::Time);
        let (code, stop, words) = match reason {
            Reason::OverLimit { shortest, proved, .. } => {
                let amounts = [shortest / oracle.scale(trip.minimize), limit.unwrap_or_default()];
                let [cost, limit] = units.apart(trip.minimize, amounts);
                let found = if proved { "" } else { " that was found" };
                let stops = if trip.stops.is_empty() { "" } else { " through these stops" };
                let words =
                    format!("the shortest route{stops}{found} is {cost}; the limit is {limit}");
                (ReasonCode::OverLimit, None, words)
            }
            Reason::Untimely { stop, instead, .. } if let Some(hours) = hours => {
                return Self::untimely(trip, hours, stop.index(), instead, second);
            }
            Reason::TooLong { length, .. } => {
                let amounts = [
                    length / oracle.scale(Minimize::Distance),
                    trip.limits.length.unwrap_or_default(),
                ];
                let [length, limit] = units.apart(Minimize::Distance, amounts);
                let words = format!(
                    "no route of least {} on each leg keeps within {limit}; the best is {length} long, and --minimize distance may do better",
                    trip.minimize
                );
                (ReasonCode::OverLimit, None, words)
            }
            Reason::TooSlow { elapsed, .. } => {
                let longest = trip.clock.as_ref().map(|clock| clock.longest).or(trip.limits.time);
                let [takes, longest] =
                    units.apart(Minimize::Time, [elapsed / second, longest.unwrap_or_default()]);
                let mend = match trip.limits.time {
                    Some(_) => "--minimize time may do better",
                    None => "a limit such as 48h allows more",
                };
                // The solver found that route with all hours and windows lifted.
                let waits = if trip.clock.is_some() { " even with no waiting" } else { "" };
                let words = format!(
                    "no route ends within {longest}; the best takes {takes}{waits}, and {mend}"
                );
                (ReasonCode::OverLimit, None, words)
            }
            Reason::EndUnreachable if oracle.is_start_cut_off() => {
                let words = format!(
                    "the start is cut off: no way by {by} leads from its streets to the end"
                );
                (ReasonCode::StartCutOff, None, words)
            }
            Reason::EndUnreachable => {
                let words = format!("the end is cut off: it cannot be reached by {by}");
                (ReasonCode::EndCutOff, None, words)
            }
            Reason::NoCandidates(stop) | Reason::StopUnreachable(stop) => {
                let name = trip.name(stop.index());
                let words = format!("no place for {name} can be reached by {by} on the way");
                (ReasonCode::StopUnreachable, Some(stop.index()), words)
            }
            Reason::TooFewPlaces(stop) => {
                let name = trip.name(stop.index());
                let words =
                    format!("too few places are within reach to give {name} one of its own");
                (ReasonCode::TooFewPlaces, Some(stop.index()), words)
            }
            Reason::Disconnected => {
                let words = format!("each stop can be reached by {by}, but not all in one route");
                (ReasonCode::Disconnected, None, words)
            }
            _ => (ReasonCode::GaveUp, None, gave_up(trip.algorithm)),
        };
        Self { code, stop, words }
    }

    /// A stop whose hours or window are in the way. `instead` is in units of which `second` is one.
    fn untimely(
        trip: &Trip,
        hours: &mut Timetable<'_>,
        stop: usize,
        instead: Option<Departure>,
        second: f64,
    ) -> Self {
        let (clock, name) = (hours.clock, trip.name(stop));
        let (code, fault) = match clock.windows[stop] {
            Some(_) => {
                (ReasonCode::WindowMissed, format!("{name} cannot be served within its window"))
            }
            None => (
                ReasonCode::Closed,
                format!("no place for {name} is open when the trip can be there"),
            ),
        };
        let (cause, mend) = match instead {
            Some(Departure { time, id, begin, .. }) => {
                let (shift, place) = (time / second, Target::with_id(id).and_then(Target::place));
                // Minutes are shown without their seconds, which must not make a later time too early.
                let mend = if shift < 0.0 {
                    format!("leave by {}", clock.words(shift))
                } else {
                    format!("leave at {}", clock.words(shift + 59.0))
                };
                // The stay would begin about then, were the departure not moved.
                (
                    place.and_then(|place| {
                        hours.why_shut(place, stop, begin / second - shift, shift < 0.0)
                    }),
                    mend,
                )
            }
            None => {
                let begin = clock.windows[stop].map_or(0.0, |window| window[0].max(0.0));
                let place = match &trip.wishes[trip.stops[stop].wish].want {
                    Want::Spot(spot) => spot.place,
                    Want::Query(_) => None,
                };
                let others = if trip.stops.len() > 1 {
                    "ease the other stops' windows and order, "
                } else {
                    ""
                };
                let Limits { own, length, time, .. } = trip.limits;
                let is_limited = own.is_some() || length.or(time).is_some();
                let limit = if is_limited { "raise the limit, " } else { "" };
                let mend =
                    format!("{limit}{others}try another time, window or stay, or make it optional");
                (place.and_then(|place| hours.why_shut(place, stop, begin, true)), mend)
            }
        };
        let cause = cause.map(|cause| format!(": {cause}")).unwrap_or_default();
        Self { code, stop: Some(stop), words: format!("{fault}{cause}; {mend}") }
    }

    pub(super) fn tell(self, answer: &mut Answer) {
        answer.reason = Some(self.words);
        answer.reason_code = Some(self.code);
        answer.reason_via = self.stop.map(|stop| stop + 1);
    }
}

fn gave_up(algorithm: Algorithm) -> String {
    match algorithm {
        Algorithm::Exact => {
            "the time ran out before a route was found; raise the time limit".into()
        }
        heuristic => {
            format!("{heuristic} found no route, though there may be one; try the exact algorithm")
        }
    }
}
