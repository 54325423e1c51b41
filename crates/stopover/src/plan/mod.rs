//! From a request to an answer: make it a trip, find the candidates, solve, and trace the route.

mod hits;
mod obstacle;
mod oracle;
mod report;
mod solve;
mod source;
mod straight;
mod streets;
mod timetable;

use std::time::{Duration, Instant};

use self::hits::Hits;
use self::obstacle::Obstacle;
use self::oracle::Oracle;
use self::report::Report;
use self::source::Source;
use self::straight::StraightOracle;
use self::streets::StreetOracle;
use self::timetable::Timetable;
use crate::data::Data;
use crate::trip::Trip;
use crate::{Answer, Control, Error, Goal, Minimize, Request, Status, Timing};

pub(crate) fn answer(data: &Data, request: &Request, control: &Control) -> Result<Answer, Error> {
    let began = Instant::now();
    let mut notes = Vec::new();
    let trip = &Trip::new(request, data, &mut notes)?;
    let sources =
        trip.wishes.iter().map(|wish| Source::new(data, wish, &trip.matching, &mut notes));
    let sources: &[Source<'_>] = &sources.collect::<Result<Vec<_>, _>>()?;
    notes.dedup();

    let mut answer = blank(trip, notes, data.credits.clone());
    let hits = Hits::new(data.places(), sources, trip, control);
    let hours = Timetable::new(data, trip);
    let plan = Plan { data, trip, sources, control };
    let solving = match data.network(trip.by)? {
        None => plan.fill(StraightOracle::new(hits, trip), hours, &mut answer)?,
        Some(joined) => {
            let oracle = StreetOracle::new(data, joined, hits, trip, hours.as_ref())?;
            plan.fill(oracle, hours, &mut answer)?
        }
    };
    let searching = began.elapsed().saturating_sub(solving);
    answer.timing = Timing { search_ms: milliseconds(searching), solve_ms: milliseconds(solving) };
    Ok(answer)
}

/// An answer with no route and no reason yet.
fn blank(trip: &Trip, notes: Vec<String>, credits: Vec<String>) -> Answer {
    let [from, to] = trip.ends.clone().map(|spot| spot.end);
    Answer {
        status: Status::Infeasible,
        reason: None,
        reason_code: None,
        reason_via: None,
        goal: trip.goal,
        algorithm: trip.algorithm,
        by: trip.by,
        minimize: trip.minimize,
        length: None,
        duration: None,
        elapsed: None,
        depart: trip.clock.as_ref().map(|clock| clock.departure.iso()),
        finish: None,
        effort: None,
        min_score: None,
        total_score: None,
        bound: None,
        limit: None,
        max_length: trip.limits.length,
        max_duration: trip.limits.time,
        from,
        to,
        open_end: trip.open_end,
        stops: Vec::new(),
        skipped: None,
        legs: Vec::new(),
        frontier: None,
        notes,
        credits,
        timing: Timing::default(),
        work: Default::default(),
    }
}

fn milliseconds(time: Duration) -> f64 {
    time.as_micros() as f64 / 1e3
}

struct Plan<'a> {
    data: &'a Data,
    trip: &'a Trip,
    /// One for each of the trip's wishes.
    sources: &'a [Source<'a>],
    control: &'a Control,
}

impl Plan<'_> {
    /// Fills in `answer`, and returns the time spent on solving and tracing.
    fn fill(
        &self,
        mut oracle: impl Oracle,
        mut hours: Option<Timetable<'_>>,
        answer: &mut Answer,
    ) -> Result<Duration, Error> {
        let Self { data, trip, sources, control } = *self;
        [answer.from.off_network, answer.to.off_network] = oracle.ends_off_network();
        if let Some(obstacle) = Obstacle::unmatched(trip, sources) {
            obstacle.tell(answer);
            return Ok(Duration::ZERO);
        }

        let outline = trip.outline(|measure| oracle.scale(measure));
        let (solver, second) = (solve::solver(trip, control), oracle.scale(Minimize::Time));
        let mut openings = |ids: &mut solve::Ids<'_>| Some(hours.as_mut()?.openings(ids, second));
        let (solution, solving) =
            solve::solve(&solver, &mut oracle, &mut openings, &outline, control)?;
        let (tracing, scale) = (Instant::now(), oracle.scale(trip.minimize));
        answer.status = solution.status().into();
        answer.limit =
            solution.limit().map(|limit| limit / scale).filter(|limit| limit.is_finite());
        let unit = if trip.goal == Goal::Shortest { scale } else { 1.0 };
        answer.bound = solution.bound().map(|bound| bound / unit).filter(|bound| bound.is_finite());
        if let Some(reason) = solution.reason() {
            Obstacle::new(reason, trip, &oracle, hours.as_mut(), answer.limit).tell(answer);
        }
        Report { data, trip, sources, oracle: &mut oracle, hours }.write(&solution, answer)?;
        (answer.work.0.solver, answer.work.0.settled) = (solution.work(), oracle.settled());
        Ok(solving + tracing.elapsed())
    }
}
