//! Why there is no route, as a code and in words.

use stopover_route::Reason;

use super::oracle::Oracle;
use super::source::Source;
use crate::trip::Trip;
use crate::units::Units;
use crate::{Algorithm, Answer, ReasonCode};

pub(super) struct Obstacle {
    code: ReasonCode,
    /// The stop at fault, counted from 0.
    stop: Option<usize>,
    words: String,
}

impl Obstacle {
    /// The stops that match no place at all, if there are any.
    pub(super) fn unmatched(trip: &Trip, sources: &[Source<'_>]) -> Option<Self> {
        let wishes = trip.wishes.iter().zip(sources);
        let (stops, whys): (Vec<_>, Vec<_>) =
            wishes.filter_map(|(wish, source)| Some((wish.stop, source.why_empty()?))).unzip();
        let stop = Some(*stops.first()?);
        let names: Vec<_> = stops.iter().map(|&stop| trip.name(stop)).collect();
        let when = if trip.matching.leaves_out_closed { " that may be open then" } else { "" };
        let words =
            format!("no place{when} matches {}: {}", names.join(" or "), whys.join(". Also, "));
        Some(Self { code: ReasonCode::NoMatch, stop, words })
    }

    /// The solver's reason. `limit` is the one that applied, in the answer's unit.
    pub(super) fn new(
        reason: Reason,
        trip: &Trip,
        oracle: &impl Oracle,
        limit: Option<f64>,
    ) -> Self {
        let by = trip.way();
        let (code, stop, words) = match reason {
            Reason::OverLimit { shortest, proved, .. } => {
                let units = Units::of(trip.ends[0].end.position.space());
                let amounts = [shortest / oracle.scale(), limit.unwrap_or_default()];
                let [cost, limit] = units.apart(trip.minimize, amounts);
                let found = if proved { "" } else { " that was found" };
                let stops = if trip.stops.is_empty() { "" } else { " through these stops" };
                let words =
                    format!("the shortest route{stops}{found} is {cost}; the limit is {limit}");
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
