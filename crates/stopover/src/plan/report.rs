//! From the solver's routes to the stops, legs and figures of an answer.

use std::ops::RangeInclusive;

use stopover_route::{MAX_STOPS, Route, Solution, Visit};

use super::hits::Target;
use super::oracle::{Oracle, Traced};
use super::timetable::Timetable;
use crate::data::loaded::Data;
use crate::trip::Trip;
use crate::{
    Algorithm, Alternative, Answer, Choice, End, Error, Figures, Goal, Hours, Minimize, Place,
    Status, Stop, search,
};

pub(super) struct Report<'a, O> {
    pub(super) data: &'a Data,
    pub(super) trip: &'a Trip<'a>,
    pub(super) oracle: &'a mut O,
    pub(super) hours: Option<Timetable<'a>>,
}

impl<O: Oracle> Report<'_, O> {
    /// Fills in the solution's route, if it has one, and the routes beside it.
    pub(super) fn write(&mut self, solution: &Solution, answer: &mut Answer) -> Result<(), Error> {
        let Some(route) = solution.route() else { return Ok(()) };
        let written =
            self.write_best(route, answer).and_then(|()| self.write_others(solution, answer));
        written.ok_or_else(|| Error::data("the streets are damaged"))
    }

    fn write_best(&mut self, route: &Route, answer: &mut Answer) -> Option<()> {
        let (traced, figures) = self.trace(route, true)?;
        answer.stops = self.stops(route)?;
        let stops = answer.stops.iter_mut().map(|stop| &mut stop.off_network);
        let all = [&mut answer.from.off_network].into_iter().chain(stops);
        for (off, &offset) in all.chain([&mut answer.to.off_network]).zip(&traced.off_network) {
            *off = Some(offset);
        }
        answer.legs = traced.legs;
        answer.notes.extend(traced.notes);
        answer.notes.extend(self.notes(route, &answer.stops, answer.status == Status::Optimal));
        let Figures { length, duration, elapsed, effort, min_score, total_score, skipped } =
            figures;
        (answer.length, answer.duration, answer.effort) = (Some(length), duration, effort);
        (answer.min_score, answer.total_score) = (min_score, Some(total_score));
        answer.skipped =
            self.trip.stops.iter().any(|stop| stop.is_dispensable()).then_some(skipped);
        answer.elapsed = elapsed;
        answer.finish =
            self.trip.clock.as_ref().zip(elapsed).map(|(clock, end)| clock.after(end).iso());
        if let Some(last) = answer.stops.last().filter(|_| self.trip.open_end) {
            answer.to = end_at(last);
        }
        if (answer.status, answer.goal) == (Status::Optimal, Goal::Shortest) {
            // The legs were scaled one by one, which could leave the two apart in the last digit.
            answer.bound = answer.cost();
        }
        Some(())
    }

    fn write_others(&mut self, solution: &Solution, answer: &mut Answer) -> Option<()> {
        for stop in answer.stops.iter_mut().filter(|_| self.trip.choices > 0) {
            let choice = |route: &Route| {
                let place = self.stop(route.visit(stop.via - 1)?)?.place;
                Some(Choice { place, figures: self.trace(route, false)?.1 })
            };
            stop.choices =
                Some(solution.choices(stop.via - 1).iter().map(choice).collect::<Option<_>>()?);
        }
        if !solution.frontier().is_empty() {
            let alternative = |route: &Route| {
                Some(Alternative {
                    figures: self.trace(route, false)?.1,
                    stops: self.stops(route)?,
                })
            };
            answer.frontier =
                Some(solution.frontier().iter().map(alternative).collect::<Option<_>>()?);
        }
        if !solution.are_others_proved() && self.trip.algorithm == Algorithm::Exact {
            answer.notes.push(match &answer.frontier {
                Some(routes) => format!("the list was cut short, so there may be more than these {} routes on the frontier", routes.len()),
                None => "the time ran out, so there may be more or better choices; raise the time limit".to_owned(),
            });
        }
        Some(())
    }

    fn trace(&mut self, route: &Route, is_answer: bool) -> Option<(Traced, Figures)> {
        let traced = self.oracle.trace(route.visits(), is_answer)?;
        let elapsed = route.elapsed().filter(|_| self.hours.is_some());
        let figures = Figures {
            length: traced.legs.iter().fold(0.0, |length, leg| length + leg.length),
            duration: traced.duration,
            elapsed: elapsed.map(|elapsed| elapsed / self.oracle.scale(Minimize::Time)),
            effort: traced.effort.filter(|_| self.trip.minimize == Minimize::Effort),
            min_score: route.min_score(),
            total_score: route.total_score(),
            skipped: route.skipped().iter().map(|stop| stop.index() + 1).collect(),
        };
        Some((traced, figures))
    }

    fn stops(&mut self, route: &Route) -> Option<Vec<Stop>> {
        route.visits().iter().map(|visit| self.stop(visit)).collect()
    }

    fn stop(&mut self, visit: &Visit) -> Option<Stop> {
        let (errand, target) =
            (&self.trip.stops[visit.stop().index()], Target::with_id(visit.id()));
        let source = &self.trip.wishes[errand.wish].source;
        let mut stop = Stop {
            via: visit.stop().index() + 1,
            query: errand.text.clone(),
            reading: source.reading(self.data),
            place: source.describe(self.data, target.place(), visit.score())?,
            off_network: None,
            arrive: None,
            wait: None,
            leave: None,
            closes: None,
            choices: None,
        };
        if let Target::Address(_) = target
            && (self.hours.is_some() || self.trip.open_at.is_some())
        {
            stop.place.hours = Some(Hours::Unknown);
        }
        if let Some((hours, times)) = self.hours.as_mut().zip(visit.times()) {
            let second = self.oracle.scale(Minimize::Time);
            hours.write(
                &mut stop,
                target,
                [times.arrive, times.begin, times.leave].map(|t| t / second),
            );
        }
        Some(stop)
    }

    /// What the traveller should know about the stops, and about those that are left out.
    fn notes(&mut self, route: &Route, stops: &[Stop], is_proved: bool) -> Vec<String> {
        let trip = self.trip;
        let skipped = route.skipped().iter().map(|stop| {
            let why = trip.wishes[trip.stops[stop.index()].wish].source.why_empty();
            let why = why.unwrap_or_else(|| match trip.clock {
                Some(_) => "it is closed when the trip can be there, or does not fit in".to_owned(),
                None => "it is out of reach, or does not fit in".to_owned(),
            });
            format!("{} is left out: {why}", trip.name(stop.index()))
        });
        let mut notes: Vec<_> = skipped.collect();
        let counts = || {
            trip.stops.iter().enumerate().filter_map(|(at, stop)| Some((at, stop.count.clone()?)))
        };
        let may_grow = |(at, count): (usize, RangeInclusive<usize>)| {
            stops.iter().filter(|stop| stop.via == at + 1).count() < *count.end()
        };
        if stops.len() == MAX_STOPS && !is_proved && counts().any(may_grow) {
            notes.push(format!("a route has at most {MAX_STOPS} visits, and one with more may be better; lower the limit, or give a stay"));
        }
        let counted = counts().filter(|(_, count)| *count.end() > 1 && trip.choices > 0);
        notes.extend(
            counted.map(|(at, _)| format!("{} has a count, so it gets no choices", trip.name(at))),
        );
        if let Some(hours) = &mut self.hours {
            notes.extend(hours.notes(stops));
            for visit in route.visits() {
                notes.extend(hours.tenant(visit.stop().index(), Target::with_id(visit.id())));
            }
        }
        if let Some(time) = trip.clock.as_ref().map(|clock| clock.departure).or(trip.open_at) {
            let places =
                route.visits().iter().filter_map(|visit| Target::with_id(visit.id()).keeper());
            notes.extend(search::assumptions(self.data, time, places));
        }
        notes
    }
}

fn end_at(stop: &Stop) -> End {
    let Place { id, name, kind, address, position, .. } = stop.place.clone();
    End { position, id: Some(id), name, kind, address, off_network: stop.off_network }
}
