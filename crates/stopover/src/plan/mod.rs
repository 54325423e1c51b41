//! From a request to an answer: make it a trip, find the candidates, solve, and trace the route.

mod hits;
mod obstacle;
mod oracle;
mod report;
mod solve;
mod straight;
mod streets;
mod timetable;
mod untimely;

use std::time::{Duration, Instant};

use stopover_route::Reason;

use self::hits::Hits;
use self::obstacle::Obstacle;
use self::oracle::Oracle;
use self::report::Report;
use self::straight::StraightOracle;
use self::streets::StreetOracle;
use self::timetable::Timetable;
use self::untimely::Untimely;
use crate::data::loaded::Data;
use crate::trip::Trip;
use crate::{Answer, Control, Error, Goal, Minimize, Request, Status, Timing};

pub(crate) fn answer(data: &Data, request: &Request, control: &Control) -> Result<Answer, Error> {
    let (began, mut notes) = (Instant::now(), Vec::new());
    let trip = &Trip::new(request, data, &mut notes)?;
    // Stops that ask alike get the same notes.
    let is_new = |&(at, note): &(usize, &String)| !notes[..at].contains(note);
    let notes = notes.iter().enumerate().filter(is_new).map(|(_, note)| note.clone()).collect();
    Plan { data, request, trip, control, began, is_probe: false }.answer(notes)
}

/// An answer with no route and no reason yet.
fn blank(trip: &Trip<'_>, notes: Vec<String>, credits: Vec<String>) -> Answer {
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
    request: &'a Request,
    trip: &'a Trip<'a>,
    control: &'a Control,
    began: Instant,
    /// Whether all that matters is if there is a route.
    is_probe: bool,
}

impl<'a> Plan<'a> {
    fn answer(&self, notes: Vec<String>) -> Result<Answer, Error> {
        let Self { data, trip, control, .. } = *self;
        let mut answer = blank(trip, notes, data.credits.clone());
        let (hits, hours) = (Hits::new(data.places(), trip, control), Timetable::new(data, trip));
        let solving = match data.network(trip.by)? {
            None => self.fill(StraightOracle::new(hits, trip), hours, &mut answer)?,
            Some(joined) => {
                let oracle = StreetOracle::new(data, joined, hits, trip, hours.as_ref())?;
                self.fill(oracle, hours, &mut answer)?
            }
        };
        let searching = self.began.elapsed().saturating_sub(solving);
        answer.timing =
            Timing { search_ms: milliseconds(searching), solve_ms: milliseconds(solving) };
        Ok(answer)
    }

    /// Whether `request` has a route, perhaps `without` one of its stops.
    fn has_route(&self, request: &Request, without: Option<usize>) -> bool {
        let Ok(mut trip) = Trip::new(request, self.data, &mut Vec::new()) else { return false };
        trip.time_limit = trip.time_limit.saturating_sub(self.began.elapsed());
        without.into_iter().for_each(|stop| trip.stops[stop].is_optional = true);
        let probe = Plan { request, trip: &trip, is_probe: true, ..*self };
        probe.answer(Vec::new()).is_ok_and(|answer| answer.has_route())
    }

    /// The solver's reason in words. What it advises or blames is first tried out.
    fn obstacle(
        &self,
        reason: Reason,
        oracle: &impl Oracle,
        hours: Option<&mut Timetable<'a>>,
        limit: Option<f64>,
    ) -> Obstacle {
        let Self { trip, request, .. } = *self;
        // The departure that the solver found is tried even if the time has run out.
        let mut is_first = true;
        let works = &mut |time| {
            (std::mem::take(&mut is_first) || !self.is_over())
                .then(|| self.has_route(&request.clone().depart_at(time), None))
        };
        let untimely =
            hours.and_then(|hours| Untimely { trip, hours, works }.explain(reason, oracle, limit));
        untimely.unwrap_or_else(|| match Obstacle::new(reason, trip, oracle, limit) {
            one if one.stop.is_none() || self.has_route(request, one.stop) => one,
            one => one.among_others(),
        })
    }

    fn is_over(&self) -> bool {
        self.control.cancel.is_cancelled()
            || self.control.work_budget.is_none() && self.began.elapsed() > self.trip.time_limit
    }

    /// Fills in `answer`, and returns the time spent on solving and tracing.
    fn fill(
        &self,
        mut oracle: impl Oracle,
        mut hours: Option<Timetable<'a>>,
        answer: &mut Answer,
    ) -> Result<Duration, Error> {
        let Self { data, trip, control, is_probe, .. } = *self;
        [answer.from.off_network, answer.to.off_network] = oracle.ends_off_network();
        if let Some(obstacle) = Obstacle::unmatched(trip) {
            obstacle.tell(answer);
            return Ok(Duration::ZERO);
        }

        let mut outline = trip.outline(|measure| oracle.scale(measure));
        outline.is_probe = is_probe;
        let (solver, second) = (solve::solver(trip, control), oracle.scale(Minimize::Time));
        let mut openings =
            |wish, ids: &mut solve::Ids<'_>| Some(hours.as_mut()?.openings(wish, ids, second));
        let (solution, solving) =
            solve::solve(&solver, &mut oracle, &mut openings, &outline, control)?;
        let (tracing, scale) = (Instant::now(), oracle.scale(trip.minimize));
        answer.status = solution.status().into();
        if is_probe {
            return Ok(solving);
        }
        answer.limit =
            solution.limit().map(|limit| limit / scale).filter(|limit| limit.is_finite());
        let unit = if trip.goal == Goal::Shortest { scale } else { 1.0 };
        answer.bound = solution.bound().map(|bound| bound / unit).filter(|bound| bound.is_finite());
        if let Some(mut reason) = solution.reason() {
            // The bounds may have led to the end by a way that the rules forbid.
            if reason == Reason::Disconnected && oracle.trace(&[], false).is_none() {
                reason = Reason::EndUnreachable;
            }
            self.obstacle(reason, &oracle, hours.as_mut(), answer.limit).tell(answer);
        }
        Report { data, trip, oracle: &mut oracle, hours }.write(&solution, answer)?;
        (answer.work.0.solver, answer.work.0.settled) = (solution.work(), oracle.settled());
        Ok(solving + tracing.elapsed())
    }
}
