//! From the solver's routes to the stops, legs and figures of an answer.

use std::ops::RangeInclusive;

use stopover_roads::{Snap, Space};
use stopover_route::{MAX_STOPS, Route, Solution};

use super::closures::{self, Closures};
use super::itinerary::{Call, Itinerary};
use super::oracle::{Oracle, Traced};
use super::timetable::Timetable;
use super::warnings;
use crate::data::loaded::Data;
use crate::terms::units::Units;
use crate::trip::{Park, Target, Trip};
use crate::{
    Algorithm, Alternative, Answer, By, Choice, End, Error, Figures, Goal, Hours, Leg, Minimize,
    Notice, Parking, Place, Status, Stop, search,
};

pub(super) struct Report<'a, O> {
    pub(super) data: &'a Data,
    pub(super) trip: &'a Trip<'a>,
    pub(super) oracle: &'a mut O,
    pub(super) hours: Option<Timetable<'a>>,
    pub(super) closures: Option<&'a Closures>,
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
        let itinerary = self.itinerary(route);
        let (traced, figures) = self.trace(route, &itinerary, true)?;
        answer.stops = self.stops(&itinerary)?;
        let warnings = self.warnings(&itinerary, &traced);
        let met = [traced.snaps.first(), traced.snaps.last()];
        for ((end, spot), snap) in
            [&mut answer.from, &mut answer.to].into_iter().zip(&self.trip.ends).zip(met)
        {
            if let Some(twin) = snap.and_then(|snap| spot.nearest_twin(self.data, snap.point())) {
                *end = twin;
            }
        }
        let mut offsets = traced.snaps.iter().map(Snap::offset);
        answer.from.off_network = offsets.next().or(answer.from.off_network);
        let at_stops =
            itinerary.calls.iter().zip(&mut offsets).filter(|(call, _)| call.stop.is_some());
        at_stops
            .zip(&mut answer.stops)
            .for_each(|((_, offset), stop)| stop.off_network = Some(offset));
        answer.to.off_network = offsets.next().or(answer.to.off_network);
        answer.legs = traced.legs;
        let total = |of: fn(&Leg) -> Option<f64>| {
            answer.legs.iter().filter_map(of).reduce(|a, b| ((a + b) * 10.0).round() / 10.0)
        };
        (answer.ascent, answer.descent) = (total(|leg| leg.ascent), total(|leg| leg.descent));
        let notes = self.notes(route, &itinerary, &answer.stops, answer.status == Status::Optimal);
        let parked = self.parking_notes(&itinerary, &answer.legs, figures.parking.as_ref());
        let all = traced.notes.into_iter().chain(warnings).chain(notes).chain(parked);
        all.for_each(|notice| answer.tell(notice));
        let Figures {
            length,
            duration,
            elapsed,
            depart,
            lead_time,
            parking,
            effort,
            min_score,
            total_score,
            skipped,
        } = figures;
        (answer.depart, answer.lead_time) = (depart.or(answer.depart.take()), lead_time);
        answer.parking = parking;
        (answer.length, answer.duration, answer.effort) = (Some(length), duration, effort);
        (answer.min_score, answer.total_score) = (min_score, Some(total_score));
        answer.skipped =
            self.trip.stops.iter().any(|stop| stop.is_dispensable()).then_some(skipped);
        answer.elapsed = elapsed;
        answer.finish = itinerary.span.and_then(|[_, end]| self.time(end));
        if let Some(last) = answer.stops.last().filter(|_| self.trip.open_end) {
            answer.to = end_at(last.place.clone(), last.off_network);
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
                let itinerary = self.itinerary(route);
                let place =
                    self.stop(itinerary.visits().find(|visit| visit.0 == stop.via - 1)?)?.place;
                Some(Choice { place, figures: self.trace(route, &itinerary, false)?.1 })
            };
            stop.choices =
                Some(solution.choices(stop.via - 1).iter().map(choice).collect::<Option<_>>()?);
        }
        if !solution.frontier().is_empty() {
            let alternative = |route: &Route| {
                let itinerary = self.itinerary(route);
                let figures = self.trace(route, &itinerary, false)?.1;
                Some(Alternative { figures, stops: self.stops(&itinerary)? })
            };
            answer.frontier =
                Some(solution.frontier().iter().map(alternative).collect::<Option<_>>()?);
        }
        if !solution.are_others_proved() && self.trip.algorithm == Algorithm::Exact {
            answer.tell(match &answer.frontier {
                Some(routes) => {
                    let message = format!("the list was cut short, so there may be more than these {} routes on the frontier", routes.len());
                    Notice::new("frontier_cut", message).in_field("frontier")
                }
                None => {
                    let message = "the time ran out, so there may be more or better choices; raise the time limit";
                    Notice::new("choices_cut", message).in_field("choices")
                }
            });
        }
        Some(())
    }

    fn itinerary(&mut self, route: &Route) -> Itinerary {
        Itinerary::new(route, self.trip, self.hours.as_mut(), self.oracle.scale(Minimize::Time))
    }

    fn time(&self, seconds: f64) -> Option<String> {
        Some(self.trip.clock.as_ref()?.after(seconds).iso())
    }

    fn trace(
        &mut self,
        route: &Route,
        itinerary: &Itinerary,
        is_answer: bool,
    ) -> Option<(Traced, Figures)> {
        let (traced, Itinerary { span, lead_time, .. }) =
            (self.oracle.trace(itinerary, is_answer)?, itinerary);
        if let Some((closures, streets)) = self.closures.zip(self.data.streets.as_ref()) {
            closures.follow(itinerary, &traced.passings, streets);
        }
        let with_parking = || Some(traced.duration? + self.trip.park.as_ref()?.time);
        let figures = Figures {
            length: traced.legs.iter().fold(0.0, |length, leg| length + leg.length),
            duration: traced.duration,
            elapsed: span.map(|[departure, end]| end - departure).or_else(with_parking),
            depart: lead_time.and(*span).and_then(|[departure, _]| self.time(departure)),
            lead_time: *lead_time,
            parking: itinerary.parking().and_then(|calls| self.parking(calls, &traced)),
            effort: traced.effort.filter(|_| self.trip.minimize == Minimize::Effort),
            min_score: route.min_score(),
            total_score: route.total_score(),
            skipped: route.skipped().iter().map(|stop| stop.index() + 1).collect(),
        };
        Some((traced, figures))
    }

    fn warnings(&self, itinerary: &Itinerary, traced: &Traced) -> Vec<Notice> {
        let Some(streets) = &self.data.streets else { return Vec::new() };
        let is_on_earth = streets.space() == Space::Sphere;
        let mut notes =
            warnings::gaps(self.trip, itinerary, if is_on_earth { &traced.snaps } else { &[] });
        notes.extend(warnings::flat(&traced.legs));
        notes.extend(closures::notes(self.closures, &traced.passings, streets));
        notes
    }

    fn parking(&self, [left, fetched]: [&Call; 2], traced: &Traced) -> Option<Parking> {
        let wish = &self.trip.wishes[self.trip.park.as_ref()?.wish];
        let place = wish.source.describe(self.data, left.hit)?;
        Some(Parking {
            place: end_at(place, traced.snaps.get(1).map(Snap::offset)),
            arrive: left.times.and_then(|[arrive, ..]| self.time(arrive)),
            leave: fetched.times.and_then(|[.., leave]| self.time(leave)),
        })
    }

    fn parking_notes(
        &self,
        itinerary: &Itinerary,
        legs: &[Leg],
        parking: Option<&Parking>,
    ) -> Vec<Notice> {
        let (Some([left, fetched]), Some(parking), [_, walk @ .., _]) =
            (itinerary.parking(), parking, legs)
        else {
            return Vec::new();
        };
        let walked = || walk.iter().filter_map(|leg| leg.duration).sum();
        let stay = left.times.zip(fetched.times).map_or_else(walked, |(a, b)| b[2] - a[1]);
        let place = left.hit.target.keeper().map(|place| self.data.places().get(place));
        let gap = parking.place.off_network.filter(|_| self.trip.by == By::Car);
        place
            .map(|place| Park::notes(place, stay, gap, Units::of(self.data.space())))
            .unwrap_or_default()
    }

    fn stops(&mut self, itinerary: &Itinerary) -> Option<Vec<Stop>> {
        itinerary.visits().map(|visit| self.stop(visit)).collect()
    }

    fn stop(&mut self, (at, call): (usize, &Call)) -> Option<Stop> {
        let (errand, target) = (&self.trip.stops[at], call.hit.target);
        let source = &self.trip.wishes[errand.wish].source;
        let mut stop = Stop {
            via: at + 1,
            query: errand.text.clone(),
            label: errand.label.clone(),
            at: source.address(target),
            reading: source.reading(),
            place: source.describe(self.data, call.hit)?,
            stay: None,
            window: errand.window.clone(),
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
        if let Some((hours, times)) = self.hours.as_mut().zip(call.times) {
            hours.write(&mut stop, target, times);
        }
        Some(stop)
    }

    /// What the traveller should know about the stops, and about those that are left out.
    fn notes(
        &mut self,
        route: &Route,
        itinerary: &Itinerary,
        stops: &[Stop],
        is_proved: bool,
    ) -> Vec<Notice> {
        let trip = self.trip;
        let skipped = route.skipped().iter().map(|stop| {
            let errand = &trip.stops[stop.index()];
            let why = trip.wishes[errand.wish].source.why_empty();
            let why = why.unwrap_or_else(|| match trip.clock {
                Some(_) if errand.window.is_some() => {
                    "the trip cannot be there in its window, or it does not fit in".to_owned()
                }
                Some(_) => "it is closed when the trip can be there, or does not fit in".to_owned(),
                None => "it is out of reach, or does not fit in".to_owned(),
            });
            let message = format!("{} is left out: {why}", trip.name(stop.index()));
            let notice = Notice::new("left_out", message).of_stop(stop.index()).with("why", why);
            errand.label.iter().fold(notice, |notice, label| notice.with("label", label))
        });
        let mut notes: Vec<_> = skipped.collect();
        let counts = || {
            trip.stops.iter().enumerate().filter_map(|(at, stop)| Some((at, stop.count.clone()?)))
        };
        let may_grow = |(at, count): (usize, RangeInclusive<usize>)| {
            stops.iter().filter(|stop| stop.via == at + 1).count() < *count.end()
        };
        if stops.len() == MAX_STOPS && !is_proved && counts().any(may_grow) {
            let message = format!(
                "a route has at most {MAX_STOPS} visits, and one with more may be better; lower the limit, or give a stay"
            );
            notes.push(Notice::new("most_visits", message).in_field("count"));
        }
        let counted = counts().filter(|(_, count)| *count.end() > 1 && trip.choices > 0);
        notes.extend(counted.map(|(at, _)| {
            let message = format!("{} has a count, so it gets no choices", trip.name(at));
            Notice::new("no_choices", message).of_stop(at)
        }));
        let is_counted =
            |stop: &&Stop| counts().any(|(at, count)| at + 1 == stop.via && *count.end() > 1);
        let is_shared = |stop: &&Stop| {
            stops.iter().any(|it| it.place.id == stop.place.id && it.via != stop.via)
        };
        notes.extend(stops.iter().filter(is_counted).find(is_shared).map(|stop| {
            let place = stop.place.label();
            let message = format!("{place} serves two stops; `distinct` asks for different places");
            Notice::new("same_place", message).of_stop(stop.via - 1).with("place", place)
        }));
        if let Some((hours, [_, finish])) = self.hours.as_mut().zip(itinerary.span) {
            notes.extend(hours.notes(stops, finish));
            for (stop, call) in itinerary.visits() {
                notes.extend(hours.tenant(stop, call.hit.target));
            }
        }
        if let Some(time) = trip.clock.as_ref().map(|clock| clock.origin).or(trip.open_at) {
            let places = itinerary.calls.iter().filter_map(|call| call.hit.target.keeper());
            notes.extend(search::assumptions(self.data, time, places));
        }
        notes
    }
}

fn end_at(Place { id, name, kind, address, position, .. }: Place, off_network: Option<f64>) -> End {
    End { position, id: Some(id), name, kind, address, off_network }
}
