//! From a request to an answer: check it, find the candidates, solve, and trace the route.

mod ground;
mod straight;
mod streets;
mod widen;

use std::time::{Duration, Instant};

use stopover_geo::PlaceId;
use stopover_route::{self as route, Reason};
use stopover_search::Matcher;

use self::ground::{Ground, Hits};
use self::straight::StraightGround;
pub(crate) use self::streets::Joined;
use self::streets::StreetGround;
use self::widen::{Planner, Verdict};
use crate::output::Units;
use crate::request::Checked;
use crate::{
    Algorithm, Answer, Control, Engine, Error, Goal, Minimize, Request, Status, Stop, Timing,
    search,
};

pub(crate) fn answer(
    engine: &Engine,
    request: &Request,
    control: &Control,
) -> Result<Answer, Error> {
    let began = Instant::now();
    let mut notes = Vec::new();
    let checked = Checked::new(request, engine, &mut notes)?;
    let from = engine.locate(&request.from, "from", &mut notes)?;
    let to =
        request.to.as_ref().map_or(Ok(from.clone()), |to| engine.locate(to, "to", &mut notes))?;
    let score_by = request.score_by.as_deref();
    let options = search::options(score_by, request.loose, request.open_at.as_deref())?;
    let matchers = checked.queries.iter().map(|(query, stop)| {
        engine.prepare(query, &options, score_by, &mut notes).map_err(|error| error.in_via(*stop))
    });
    let matchers: Vec<Matcher<'_>> = matchers.collect::<Result<_, _>>()?;
    notes.dedup();

    // A typed point has been checked, so only a stored one can fail here.
    let ends = [&from, &to].map(|end| engine.space().check(end.position.point()));
    let [Ok(start), Ok(end)] = ends else { return Err(Error::data("the places are damaged")) };
    let ends = [start, end];
    let mut answer = Answer {
        status: Status::Infeasible,
        reason: None,
        goal: request.goal,
        algorithm: request.algorithm,
        by: checked.by,
        minimize: checked.minimize,
        length: None,
        duration: None,
        min_score: None,
        total_score: None,
        bound: None,
        limit: None,
        from,
        to,
        stops: Vec::new(),
        legs: Vec::new(),
        notes,
        credits: engine.credits.clone(),
        timing: Timing::default(),
    };
    let hits =
        Hits::new(engine.places(), &matchers, request.algorithm != Algorithm::Exact, control);
    let trip = Trip { engine, checked: &checked, matchers: &matchers, control };
    let solving = match engine.network(checked.by)? {
        None => trip.plan(StraightGround::new(hits, ends), &mut answer)?,
        Some(joined) => {
            trip.plan(StreetGround::new(engine, joined, hits, ends, &checked)?, &mut answer)?
        }
    };
    let searching = began.elapsed().saturating_sub(solving);
    answer.timing = Timing { search_ms: milliseconds(searching), solve_ms: milliseconds(solving) };
    Ok(answer)
}

fn milliseconds(time: Duration) -> f64 {
    time.as_micros() as f64 / 1e3
}

struct Trip<'a> {
    engine: &'a Engine,
    checked: &'a Checked<'a>,
    matchers: &'a [Matcher<'a>],
    control: &'a Control,
}

impl Trip<'_> {
    /// Fills in `answer`, and returns the time spent on solving and tracing.
    fn plan(&self, mut ground: impl Ground, answer: &mut Answer) -> Result<Duration, Error> {
        [answer.from.off_network, answer.to.off_network] = ground.ends_off_network();
        let queries = self.checked.queries.iter().zip(self.matchers);
        let unmatched: Vec<_> = queries
            .filter(|(_, matcher)| matcher.is_empty())
            .map(|((_, stop), _)| self.checked.name(*stop))
            .collect();
        if !unmatched.is_empty() {
            let when =
                if self.checked.request.open_at.is_some() { " that may be open then" } else { "" };
            answer.reason = Some(format!("no place{when} matches {}", unmatched.join(" or ")));
            return Ok(Duration::ZERO);
        }

        let mut planner = Planner::new(&mut ground, self.checked, self.control);
        let Verdict { result, proved, bound, limit } = planner.run()?;
        let (solving, tracing, scale) = (planner.solving, Instant::now(), ground.scale());
        answer.limit = limit.map(|limit| limit / scale);
        answer.bound =
            bound.map(|bound| if answer.goal == Goal::Shortest { bound / scale } else { bound });
        answer.status = match (&result, proved) {
            (Ok(_), true) => Status::Optimal,
            (Ok(_), false) => Status::Feasible,
            (Err(_), true) => Status::Infeasible,
            (Err(_), false) => Status::Unknown,
        };
        match result {
            Ok(route) => self.trace(&route, &ground, answer)?,
            Err(obstacle) => answer.reason = Some(self.explain(obstacle, &ground, answer)),
        }
        Ok(solving + tracing.elapsed())
    }

    fn trace(
        &self,
        route: &route::Route,
        ground: &impl Ground,
        answer: &mut Answer,
    ) -> Result<(), Error> {
        let places: Vec<_> =
            route.visits().iter().map(|visit| PlaceId::new(visit.id() as u32)).collect();
        answer.legs = ground.legs(&places).ok_or_else(|| Error::data("the streets are damaged"))?;
        let stop = |(visit, &place): (&route::Visit, &PlaceId)| {
            let via = visit.stop().index();
            Stop {
                via: via + 1,
                query: self.checked.request.via[via].clone(),
                place: self.engine.describe(
                    &self.matchers[self.checked.stops[via]],
                    place,
                    visit.score(),
                ),
                off_network: ground.off_network(place),
            }
        };
        answer.stops = route.visits().iter().zip(&places).map(stop).collect();
        answer.length = Some(answer.legs.iter().map(|leg| leg.length).sum());
        answer.duration = answer.legs.iter().map(|leg| leg.duration).sum();
        (answer.min_score, answer.total_score) = (route.min_score(), Some(route.total_score()));
        if (answer.status, answer.goal) == (Status::Optimal, Goal::Shortest) {
            // The legs were scaled one by one, which could leave the two apart in the last digit.
            answer.bound =
                if answer.minimize == Minimize::Time { answer.duration } else { answer.length };
        }
        Ok(())
    }

    fn explain(&self, obstacle: widen::Obstacle, ground: &impl Ground, answer: &Answer) -> String {
        let (by, units) = (answer.by, Units::of(self.engine.space()));
        let gave_up = match answer.algorithm {
            Algorithm::Exact => {
                "the time ran out before a route was found; raise the time limit".to_owned()
            }
            heuristic => format!(
                "{heuristic} found no route, though there may be one; try the exact algorithm"
            ),
        };
        let reason = match obstacle {
            widen::Obstacle::Solver(reason) => reason,
            widen::Obstacle::OverLimit { shortest, proved } => {
                let limit = answer.limit.unwrap_or_default();
                let [cost, limit] =
                    units.apart(answer.minimize, [shortest / ground.scale(), limit]);
                let found = if proved { "" } else { " that was found" };
                let stops = if self.checked.stops.is_empty() { "" } else { " through these stops" };
                return format!("the shortest route{stops}{found} is {cost}; the limit is {limit}");
            }
        };
        match reason {
            Reason::EndUnreachable if ground.is_start_cut_off() => {
                format!("the start is cut off: no way by {by} leads from its streets to the end")
            }
            Reason::EndUnreachable => format!("the end is cut off: it cannot be reached by {by}"),
            Reason::NoCandidates(stop) | Reason::StopUnreachable(stop) => {
                format!(
                    "no place for {} can be reached by {by} on the way",
                    self.checked.name(stop.index())
                )
            }
            Reason::TooFewPlaces(stop) => {
                format!(
                    "too few places are within reach to give {} one of its own",
                    self.checked.name(stop.index())
                )
            }
            Reason::Disconnected => {
                format!("each stop can be reached by {by}, but not all in one route")
            }
            _ => gave_up,
        }
    }
}
