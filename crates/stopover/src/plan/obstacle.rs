//! Why there is no route, as a code and in words.

use stopover_route::Reason;

use super::oracle::Oracle;
use crate::terms::units::Units;
use crate::trip::{Day, Park, Trip};
use crate::{Algorithm, Answer, By, Minimize, ReasonCode};

pub(super) struct Obstacle {
    pub(super) code: ReasonCode,
    /// The stop at fault, counted from 0.
    pub(super) stop: Option<usize>,
    pub(super) words: String,
}

impl Obstacle {
    /// The stops that match no place at all, if there are any.
    pub(super) fn unmatched(trip: &Trip<'_>) -> Option<Self> {
        if let Some((park, why)) =
            trip.park.as_ref().and_then(|it| Some((it, trip.wishes[it.wish].source.why_empty()?)))
        {
            let words = format!("no place to park matches {:?}: {why}", park.text);
            return Some(Self { code: ReasonCode::NoParking, stop: None, words });
        }
        let wishes = trip.wishes.iter().enumerate();
        let wishes = wishes.filter(|&(at, _)| trip.needs(at)).map(|(_, wish)| wish);
        let (stops, whys): (Vec<_>, Vec<_>) =
            wishes.filter_map(|wish| Some((wish.stop, wish.source.why_empty()?))).unzip();
        let stop = Some(*stops.first()?);
        let names: Vec<_> = stops.iter().map(|&stop| trip.name(stop)).collect();
        let when = if trip.open_at.is_some() { " that may be open then" } else { "" };
        let words =
            format!("no place{when} matches {}: {}", names.join(" or "), whys.join(". Also, "));
        Some(Self { code: ReasonCode::NoMatch, stop, words })
    }

    /// For a trip that would have a route if its places to park were always open.
    pub(super) fn parking_closed(park: &Park) -> Self {
        let words = format!(
            "no place to park for {:?} is open both when the trip arrives and when it leaves; try another time or place",
            park.text
        );
        Self { code: ReasonCode::Closed, stop: None, words }
    }

    /// The solver's reason, unless that is about opening hours or windows. `limit` is the one that applied, in the answer's unit.
    pub(super) fn new(
        reason: Reason,
        trip: &Trip<'_>,
        oracle: &impl Oracle,
        limit: Option<f64>,
    ) -> Self {
        let (by, units) = (trip.way(trip.by), Units::of(trip.ends[0].end.position.space()));
        let second = oracle.scale(Minimize::Time);
        let to_stops =
            trip.park.as_ref().map_or(by.clone(), |_| trip.way(By::Foot) + " from a place to park");
        let deadline = trip.clock.as_ref().and_then(Day::binding_deadline).zip(trip.clock.as_ref());
        let (code, stop, words) = match reason {
            Reason::StopUnreachable(_) if oracle.lacks_parking() => {
                let text = trip.park.as_ref().map_or("", |park| &park.text);
                let words = format!(
                    "no public place to park for {text:?} can be reached by {by} and left on foot for long enough; to use one for customers, name it or add \", access = customers\""
                );
                (ReasonCode::NoParking, None, words)
            }
            Reason::TooSlow { elapsed, .. } if let Some((until, clock)) = deadline => {
                let [takes, left] = units.apart(Minimize::Time, [elapsed / second, until]);
                let words = format!(
                    "no route ends by {}, which is in {left}; the best takes {takes} even with no waiting. Without a departure, the latest one is found",
                    clock.words(until)
                );
                (ReasonCode::OverLimit, None, words)
            }
            Reason::OverLimit { shortest, proved, .. } => {
                let amounts = [shortest / oracle.scale(trip.minimize), limit.unwrap_or_default()];
                let [cost, limit] = units.apart(trip.minimize, amounts);
                let found = if proved { "" } else { " that was found" };
                let stops = if trip.stops.is_empty() { "" } else { " through these stops" };
                let is_elapsed = trip.clock.is_some() && trip.minimize == Minimize::Time;
                let waits = if is_elapsed { " with its stays and waits" } else { "" };
                let words = format!(
                    "the shortest route{stops}{found} is {cost}{waits}; the limit is {limit}"
                );
                (ReasonCode::OverLimit, None, words)
            }
            Reason::TooLong { length, .. } => {
                let amounts = [
                    length / oracle.scale(Minimize::Distance),
                    trip.limits.length.unwrap_or_default(),
                ];
                let [length, limit] = units.apart(Minimize::Distance, amounts);
                let words = format!(
                    "no route of least {} on each leg keeps within {limit}; the best is {length} long, and minimizing distance may do better",
                    trip.minimize
                );
                (ReasonCode::OverLimit, None, words)
            }
            Reason::TooSlow { elapsed, .. } => {
                let longest = trip.clock.as_ref().map(|clock| clock.longest).or(trip.limits.time);
                let [takes, longest] =
                    units.apart(Minimize::Time, [elapsed / second, longest.unwrap_or_default()]);
                let mend = match trip.limits.time {
                    Some(_) => "minimizing time may do better",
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
                let words = format!("no place for {name} can be reached by {to_stops} on the way");
                (ReasonCode::StopUnreachable, Some(stop.index()), words)
            }
            Reason::TooFewPlaces(stop) => {
                let name = trip.name(stop.index());
                let known = if trip.known_hours { " with known hours" } else { "" };
                let share = match &trip.stops[stop.index()].count {
                    Some(count) if *count.start() > 1 => {
                        format!("{} of its own; lower its count, or give a range", count.start())
                    }
                    _ => "one of its own".to_owned(),
                };
                let words =
                    format!("too few places{known} are within reach to give {name} {share}");
                (ReasonCode::TooFewPlaces, Some(stop.index()), words)
            }
            Reason::Disconnected => {
                let words =
                    format!("each stop can be reached by {to_stops}, but not all in one route");
                (ReasonCode::Disconnected, None, words)
            }
            _ => (ReasonCode::GaveUp, None, gave_up(trip.algorithm)),
        };
        let is_cut_off = matches!(
            code,
            ReasonCode::StartCutOff | ReasonCode::EndCutOff | ReasonCode::StopUnreachable
        );
        let why = is_cut_off.then(|| oracle.why_cut_off(stop)).flatten();
        let more =
            why.map(|why| format!("; {why}; going straight (--by straight) needs no streets"));
        Self { code, stop, words: words + &more.unwrap_or_default() }
    }

    /// The same, where leaving out its stop is not known to be enough.
    pub(super) fn among_others(self) -> Self {
        let words = self.words + "; no route was found without that stop either";
        Self { stop: None, words, ..self }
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
