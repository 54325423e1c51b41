//! From a request to an answer: make it a trip, find the candidates, solve, and trace the route.

mod hits;
mod obstacle;
mod oracle;
mod solve;
mod source;
mod straight;
mod streets;

use std::time::{Duration, Instant};

use stopover_route as route;

use self::hits::{Hits, Target};
use self::obstacle::Obstacle;
use self::oracle::{Oracle, Traced};
use self::source::Source;
use self::straight::StraightOracle;
use self::streets::StreetOracle;
use crate::data::Data;
use crate::trip::Trip;
use crate::{Algorithm, Answer, Control, Error, Goal, Minimize, Request, Status, Stop, Timing};

pub(crate) fn answer(data: &Data, request: &Request, control: &Control) -> Result<Answer, Error> {
    let began = Instant::now();
    let mut notes = Vec::new();
    let trip = &Trip::new(request, data, &mut notes)?;
    let sources =
        trip.wishes.iter().map(|wish| Source::new(data, wish, &trip.matching, &mut notes));
    let sources: &[Source<'_>] = &sources.collect::<Result<Vec<_>, _>>()?;
    notes.dedup();

    let mut answer = blank(trip, notes, data.credits.clone());
    let hits = Hits::new(data.places(), sources, trip.algorithm != Algorithm::Exact, control);
    let plan = Plan { data, trip, sources, control };
    let solving = match data.network(trip.by)? {
        None => plan.fill(StraightOracle::new(hits, trip), &mut answer)?,
        Some(joined) => plan.fill(StreetOracle::new(data, joined, hits, trip)?, &mut answer)?,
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
        effort: None,
        min_score: None,
        total_score: None,
        bound: None,
        limit: None,
        from,
        to,
        stops: Vec::new(),
        legs: Vec::new(),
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
    fn fill(&self, mut oracle: impl Oracle, answer: &mut Answer) -> Result<Duration, Error> {
        let Self { trip, control, .. } = *self;
        [answer.from.off_network, answer.to.off_network] = oracle.ends_off_network();
        if let Some(obstacle) = Obstacle::unmatched(trip, self.sources) {
            obstacle.tell(answer);
            return Ok(Duration::ZERO);
        }

        let (solver, scale) = (solve::solver(trip, control), oracle.scale());
        let (solution, solving) =
            solve::solve(&solver, &mut oracle, &trip.outline(scale), control)?;
        let tracing = Instant::now();
        answer.status = solution.status().into();
        answer.limit = solution.limit().map(|limit| limit / scale);
        let unit = if trip.goal == Goal::Shortest { scale } else { 1.0 };
        answer.bound = solution.bound().map(|bound| bound / unit);
        if let Some(route) = solution.route() {
            self.trace(route, &mut oracle, answer)?;
        }
        if let Some(reason) = solution.reason() {
            Obstacle::new(reason, trip, &oracle, answer.limit).tell(answer);
        }
        (answer.work.0.solver, answer.work.0.settled) = (solution.work(), oracle.settled());
        Ok(solving + tracing.elapsed())
    }

    fn trace(
        &self,
        route: &route::Route,
        oracle: &mut impl Oracle,
        answer: &mut Answer,
    ) -> Result<(), Error> {
        let damaged = || Error::data("the streets are damaged");
        let targets = route.visits().iter().map(|visit| Target::with_id(visit.id()));
        let targets: Vec<_> = targets.collect::<Option<_>>().ok_or_else(damaged)?;
        let Traced { legs, off_network, effort, notes } =
            oracle.trace(&targets).ok_or_else(damaged)?;
        answer.legs = legs;
        answer.effort = effort.filter(|_| answer.minimize == Minimize::Effort);
        answer.notes.extend(notes);
        let mut off_network = off_network.into_iter();
        let stop = |(visit, &target): (&route::Visit, &Target)| {
            let errand = &self.trip.stops[visit.stop().index()];
            let source = &self.sources[errand.wish];
            Some(Stop {
                via: visit.stop().index() + 1,
                query: errand.text.clone(),
                reading: source.reading(self.data),
                place: source.describe(self.data, target.place(), visit.score())?,
                off_network: off_network.next(),
            })
        };
        let stops = route.visits().iter().zip(&targets).map(stop);
        answer.stops = stops.collect::<Option<_>>().ok_or_else(damaged)?;
        answer.length = Some(answer.legs.iter().map(|leg| leg.length).sum());
        answer.duration = answer.legs.iter().map(|leg| leg.duration).sum();
        (answer.min_score, answer.total_score) = (route.min_score(), Some(route.total_score()));
        if (answer.status, answer.goal) == (Status::Optimal, Goal::Shortest) {
            // The legs were scaled one by one, which could leave the two apart in the last digit.
            answer.bound = answer.cost();
        }
        Ok(())
    }
}
