//! From a request to an answer: make it a trip, find the candidates, solve, and trace the route.

mod closures;
mod hits;
mod itinerary;
mod obstacle;
mod oracle;
mod report;
mod solve;
mod straight;
mod streets;
mod timetable;
mod untimely;
mod warnings;

use std::time::{Duration, Instant};

use stopover_route::Reason;

use self::closures::Closures;
use self::hits::Hits;
use self::itinerary::Itinerary;
use self::obstacle::Obstacle;
use self::oracle::Oracle;
use self::report::Report;
use self::straight::StraightOracle;
use self::streets::{ParkOracle, StreetOracle};
use self::timetable::Timetable;
use self::untimely::Untimely;
use crate::answer::geometry;
use crate::data::loaded::Data;
use crate::terms::notice::messages;
use crate::trip::Trip;
use crate::{Answer, By, Control, Error, Goal, Minimize, Notice, Request, Status, Timing};

pub(crate) fn answer(data: &Data, request: &Request, control: &Control) -> Result<Answer, Error> {
    let (began, mut notes) = (Instant::now(), request.notices.clone());
    let trip = &Trip::new(request, data, &mut notes)?;
    // Stops that ask alike get the same notes.
    let mut told = Vec::<Notice>::new();
    for notice in notes {
        told.extend(told.iter().all(|it| it.message != notice.message).then_some(notice));
    }
    let mut answer = Plan {
        data,
        request,
        trip,
        control,
        began,
        time_limit: trip.time_limit,
        is_probe: false,
        may_hurry: true,
    }
    .answer(told)?;
    geometry::pack(&mut answer, request.geometry)?;
    Ok(answer)
}

/// An answer with no route and no reason yet.
fn blank(trip: &Trip<'_>, notices: Vec<Notice>, credits: Vec<String>) -> Answer {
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
        ascent: None,
        descent: None,
        elapsed: None,
        depart: trip
            .clock
            .as_ref()
            .filter(|clock| !clock.is_backwards)
            .map(|clock| clock.origin.iso()),
        arrive_by: trip.clock.as_ref().and_then(|clock| Some(clock.deadline?.iso())),
        lead_time: None,
        parking: None,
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
        notes: messages(&notices),
        notices,
        credits,
        timing: Timing::default(),
        work: Default::default(),
    }
}

fn milliseconds(time: Duration) -> f64 {
    time.as_micros() as f64 / 1e3
}

#[derive(Clone, Copy)]
struct Plan<'a> {
    data: &'a Data,
    request: &'a Request,
    trip: &'a Trip<'a>,
    control: &'a Control,
    began: Instant,
    /// That of one search.
    time_limit: Duration,
    /// Whether all that matters is if there is a route.
    is_probe: bool,
    /// Whether it may end the trip sooner than asked, to get past a way before that shuts.
    may_hurry: bool,
}

impl<'a> Plan<'a> {
    /// Searches, and again for as long as the [closures] turn out other than they were taken to be.
    fn answer(mut self, mut notes: Vec<Notice>) -> Result<Answer, Error> {
        let Self { data, trip, .. } = self;
        let (mut hours, mut solving) = (Timetable::new(data, trip), Duration::ZERO);
        let mut closures = hours.as_ref().filter(|_| trip.by != By::Straight).map(|hours| {
            Closures::new(hours.diary.conditions_during(trip.points()[0]), trip.is_backwards())
        });
        loop {
            let (told, mut answer) = (notes.len(), blank(trip, notes, data.credits.clone()));
            solving += self.search(hours, closures.as_ref(), &mut answer)?;
            if let Some(closures) = closures.as_mut().filter(|closures| closures.are_met()) {
                let [limit, longest] = closures::rivals(trip, &answer);
                if closures.revise(limit, longest) {
                    answer.notices.truncate(told);
                    (hours, notes) = (Timetable::new(data, trip), answer.notices);
                    let left = trip.time_limit.saturating_sub(self.began.elapsed());
                    self.time_limit = left.max(trip.time_limit / 8);
                    continue;
                }
                if let Some(steady) = closures.doubt() {
                    answer = self.forfeit(answer, steady, told, closures);
                }
            }
            let searching = self.began.elapsed().saturating_sub(solving);
            answer.timing =
                Timing { search_ms: milliseconds(searching), solve_ms: milliseconds(solving) };
            return Ok(answer);
        }
    }

    /// Takes the proof from an answer that kept off a way for longer than it is shut. If it has no
    /// route, one is sought on the other side of the change, which comes after `steady` seconds.
    fn forfeit(&self, answer: Answer, steady: f64, told: usize, closures: &Closures) -> Answer {
        let sooner =
            (!answer.has_route() && self.may_hurry).then(|| self.sooner(&answer, steady, told));
        let mut answer = sooner.flatten().unwrap_or(answer);
        answer.status = if answer.has_route() { Status::Feasible } else { Status::Unknown };
        answer.bound = None;
        if answer.notices.iter().all(|notice| notice.code != "closure_unproved") {
            let message = "nothing is proved, since another route might pass a way at the right time that changes during the trip";
            answer.tell(closures.blame("closure_unproved", message));
        }
        answer
    }

    /// The best route that ends before the change, as an answer in place of one that `failed`.
    fn sooner(&self, failed: &Answer, steady: f64, told: usize) -> Option<Answer> {
        let clock = self.trip.clock.as_ref()?;
        let earlier = if clock.is_backwards { steady + 1.0 } else { 0.0 };
        let request = self.request.clone().arrive_by_time(clock.after(if clock.is_backwards {
            -earlier
        } else {
            steady
        }));
        let trip = Trip::new(&request, self.data, &mut Vec::new()).ok()?;
        // Windows are read from the deadline, and the other routes' figures too.
        let is_alike = trip
            .clock
            .as_ref()?
            .windows
            .iter()
            .zip(&clock.windows)
            .all(|(new, old)| *new == old.map(|window| window.map(|time| time + earlier)));
        let plan = Plan { request: &request, trip: &trip, may_hurry: false, ..*self };
        let mut answer =
            plan.answer(failed.notices[..told].to_vec()).ok().filter(Answer::has_route)?;
        let stops = answer.stops.iter_mut().flat_map(|stop| stop.choices.iter_mut().flatten());
        let others = stops
            .map(|it| &mut it.figures)
            .chain(answer.frontier.iter_mut().flatten().map(|it| &mut it.figures));
        let leads =
            others.map(|figures| &mut figures.lead_time).chain([&mut answer.lead_time]).flatten();
        let most = failed
            .limit
            .filter(|_| trip.minimize == Minimize::Time)
            .map_or(clock.longest, |it| it.min(clock.longest));
        let mut is_in_time = is_alike && (clock.is_backwards || steady <= clock.longest);
        for lead in leads {
            *lead += earlier;
            is_in_time &= *lead <= most;
        }
        is_in_time.then(|| Answer {
            arrive_by: failed.arrive_by.clone(),
            limit: failed.limit,
            max_duration: failed.max_duration,
            ..answer
        })
    }

    /// Fills in `answer`, and returns the time spent on solving and tracing.
    fn search(
        &self,
        hours: Option<Timetable<'a>>,
        closures: Option<&Closures>,
        answer: &mut Answer,
    ) -> Result<Duration, Error> {
        let Self { data, trip, control, .. } = *self;
        let hits = Hits::new(data.places(), trip, control);
        let Some(joined) = data.network(trip.by)? else {
            return self.fill(StraightOracle::new(hits, trip), hours, None, answer);
        };
        let streets = StreetOracle::new(data, joined, hits, trip, closures)?;
        match &trip.park {
            None => self.fill(streets, hours, closures, answer),
            Some(park) => self.fill(ParkOracle::new(data, streets, park)?, hours, closures, answer),
        }
    }

    /// Whether `request` has a route once `ease` has changed its trip.
    fn has_route(&self, request: &Request, ease: impl FnOnce(&mut Trip<'_>)) -> bool {
        let Ok(mut trip) = Trip::new(request, self.data, &mut Vec::new()) else { return false };
        trip.time_limit = trip.time_limit.saturating_sub(self.began.elapsed());
        ease(&mut trip);
        let probe =
            Plan { request, trip: &trip, time_limit: trip.time_limit, is_probe: true, ..*self };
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
        let always_open =
            |trip: &mut Trip<'_>| trip.park.iter_mut().for_each(|it| it.keeps_hours = false);
        if let (Some(park), Reason::Untimely { .. } | Reason::Clash { .. }) = (&trip.park, reason)
            && self.has_route(request, always_open)
        {
            return Obstacle::parking_closed(park);
        }
        let moved = if trip.is_backwards() { Request::arrive_by_time } else { Request::depart_at };
        // The departure that the solver found is tried even if the time has run out.
        let mut is_first = true;
        let works = &mut |time| {
            (std::mem::take(&mut is_first) || !self.is_over())
                .then(|| self.has_route(&moved(request.clone(), time), |_| ()))
        };
        let untimely =
            hours.and_then(|hours| Untimely { trip, hours, works }.explain(reason, oracle, limit));
        untimely.unwrap_or_else(|| match Obstacle::new(reason, trip, oracle, limit) {
            one if one.stop.is_none_or(|stop| {
                self.has_route(request, |it| it.stops[stop].is_optional = true)
            }) =>
            {
                one
            }
            one => one.among_others(),
        })
    }

    fn is_over(&self) -> bool {
        self.control.cancel.is_cancelled()
            || self.control.work_budget.is_none() && self.began.elapsed() > self.trip.time_limit
    }

    /// The same, on the ground of an `oracle`.
    fn fill(
        &self,
        mut oracle: impl Oracle,
        mut hours: Option<Timetable<'a>>,
        closures: Option<&Closures>,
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
        let (solver, second) =
            (solve::solver(trip, control, self.time_limit), oracle.scale(Minimize::Time));
        let mut openings =
            |wish, ids: &mut solve::Ids<'_>| Some(hours.as_mut()?.openings(wish, ids, second));
        let (solution, solving) = solve::solve(
            &solver,
            &mut oracle,
            &mut openings,
            (&outline, trip.is_backwards()),
            control,
        )?;
        let (tracing, scale) = (Instant::now(), oracle.scale(trip.minimize));
        answer.status = solution.status().into();
        // A route that has met closures must be followed to know that it is one.
        if is_probe && !closures.is_some_and(Closures::are_met) {
            return Ok(solving);
        }
        answer.limit =
            solution.limit().map(|limit| limit / scale).filter(|limit| limit.is_finite());
        let unit = if trip.goal == Goal::Shortest { scale } else { 1.0 };
        answer.bound = solution.bound().map(|bound| bound / unit).filter(|bound| bound.is_finite());
        if let Some(mut reason) = solution.reason().filter(|_| !is_probe) {
            // The bounds may have led to the end by a way that the rules forbid.
            if reason == Reason::Disconnected
                && oracle.trace(&Itinerary::default(), false).is_none()
            {
                reason = Reason::EndUnreachable;
            }
            self.obstacle(reason, &oracle, hours.as_mut(), answer.limit).tell(answer);
        }
        Report { data, trip, oracle: &mut oracle, hours, closures }.write(&solution, answer)?;
        if let Some(closures) = closures.filter(|_| oracle.has_met_closure()) {
            let message = "a way or a turn near this trip is closed at the time, and was avoided";
            answer.tell(closures.blame("closure_avoided", message));
        }
        (answer.work.0.solver, answer.work.0.settled) = (solution.work(), oracle.settled());
        Ok(solving + tracing.elapsed())
    }
}
