//! A request once it is parsed and checked. This is its only validation.

mod day;
mod park;
mod stops;
mod supply;
mod target;
mod want;
mod way;

use std::time::Duration;

use stopover_geo::{Point, Space};
use stopover_route::{self as route, Limit, Outline};
use stopover_search::{LocalTime, Zone};

pub(crate) use self::day::Day;
pub(crate) use self::park::Park;
pub(crate) use self::stops::faults;
use self::stops::{Errand, Wish};
pub(crate) use self::supply::Supply;
pub(crate) use self::target::{Hit, Target};
use self::want::Matching;
pub(crate) use self::way::Limits;
use self::way::{avoided, limits, speed};
use crate::data::loaded::Data;
use crate::locate::{Spot, locate};
use crate::request::{is_minutes, parse_before};
use crate::{
    Algorithm, Avoid, By, Error, ErrorCode, Geometry, Goal, Minimize, Most, Notice, Request, search,
};

/// Another departure is advised to the minute.
pub(crate) const TICK: f64 = 60.0;

/// What a request asks for, in values that go with each other and with the data.
#[derive(Debug)]
pub(crate) struct Trip<'a> {
    /// The start and the end, which lie in the data's space.
    pub(crate) ends: [Spot; 2],
    pub(crate) stops: Vec<Errand>,
    /// The different things that the stops ask for, and last any place to park.
    pub(crate) wishes: Vec<Wish<'a>>,
    /// The stops' typed points, which may lie beyond all places.
    pub(crate) typed_points: Vec<Point>,
    pub(crate) park: Option<Park>,
    pub(crate) open_at: Option<LocalTime>,
    pub(crate) known_hours: bool,
    pub(crate) goal: Goal,
    most: Most,
    pub(crate) limits: Limits,
    pub(crate) clock: Option<Day>,
    /// Whether it ends at its last stop. Both of its `ends` are then the start.
    pub(crate) open_end: bool,
    pub(crate) choices: usize,
    frontier: usize,
    /// The first stop and the last, counted from 0.
    outermost: [Option<usize>; 2],
    /// Stops counted from 0.
    before: Vec<(usize, usize)>,
    in_order: bool,
    distinct: bool,
    pub(crate) by: By,
    pub(crate) minimize: Minimize,
    pub(crate) avoid: Vec<Avoid>,
    /// In metres or the data's unit a second.
    pub(crate) speed: Option<f64>,
    pub(crate) lists_steps: bool,
    pub(crate) algorithm: Algorithm,
    pub(crate) time_limit: Duration,
}

impl<'a> Trip<'a> {
    pub(crate) fn new(
        request: &Request,
        data: &'a Data,
        notes: &mut Vec<Notice>,
    ) -> Result<Self, Error> {
        let wants = stops::wants(request, data, notes)?;
        let by = request.by.unwrap_or(match data.streets {
            _ if request.park.is_some() => By::Car,
            Some(_) => By::Foot,
            None => By::Straight,
        });
        Park::check(request, by)?;
        let limits = limits(request, data.space(), by, notes)?;
        check_open_end(request)?;
        if (request.geometry, data.space()) == (Geometry::Polyline6, Space::Plane) {
            let message = "a polyline holds only latitudes and longitudes, but the data is planar; use `points`";
            return Err(Error::invalid("geometry", message));
        }
        let (avoid, speed) = (avoided(request, data, by, notes)?, speed(request, by, notes)?);
        let before = request.before.iter().map(|rule| parse_before(rule, wants.len()));
        let before = before.collect::<Result<_, _>>()?;
        let time_limit = request.parsed_time_limit()?;
        if let Some(time) = request.time_limit.as_deref().filter(|time| is_minutes(time)) {
            let message = format!(
                "a time limit of {time} bounds the search, not the trip; for the trip, use --limit"
            );
            notes.push(
                Notice::new("long_time_limit", message).in_field("time_limit").with("typed", time),
            );
        }

        let from = locate(data, &request.from, "from", notes)?;
        let to =
            request.to.as_ref().map_or(Ok(from.clone()), |to| locate(data, to, "to", notes))?;
        // A typed point has been checked, so only a stored one can fail here.
        if [&from, &to].iter().any(|at| data.space().check(at.end.position.point()).is_err()) {
            return Err(Error::data("the places are damaged"));
        }
        let zone = Zone::at(data.space(), from.end.position.point());
        let open_at =
            request.open_at.as_ref().map(|time| search::time(&zone, time, "open_at", notes));
        let open_at = open_at.transpose()?;
        let outermost = [
            numbered(request.first, "first", wants.len())?,
            numbered(request.last, "last", wants.len())?,
        ];
        let clock = Day::new(request, zone, limits, notes)?;
        let mut matching = Matching::new(request, data, open_at)?;
        let (stops, mut wishes) = stops::resolve(request, &wants, &mut matching, notes)?;
        let mut park = None;
        if let Some(place) = &request.park {
            matching = matching.for_parking(open_at, request)?;
            let typed = (place, request.park_time.as_deref());
            park = Some(Park::new(typed, by, &mut matching, &mut wishes, notes)?);
        }
        let trip = Self {
            ends: [from, to],
            stops,
            wishes,
            typed_points: matching.points,
            park,
            open_at,
            known_hours: request.known_hours,
            goal: request.goal,
            most: request.most,
            limits,
            clock,
            open_end: request.open_end,
            choices: request.choices,
            frontier: request.frontier,
            outermost,
            before,
            in_order: request.in_order,
            distinct: request.distinct,
            by,
            minimize: limits.minimize,
            avoid,
            speed,
            lists_steps: request.steps,
            algorithm: request.algorithm,
            time_limit,
        };
        trip.forwards(|_| 1.0).check(trip.algorithm.into()).map_err(|error| trip.explain(error))?;
        Ok(trip)
    }

    pub(crate) fn points(&self) -> [Point; 2] {
        self.ends.each_ref().map(|spot| spot.end.position.point())
    }

    /// Whether the departure is sought, by a search from the end to the start.
    pub(crate) fn is_backwards(&self) -> bool {
        self.clock.as_ref().is_some_and(|clock| clock.is_backwards)
    }

    /// Whether the quickest route is all that it asks for, so that no slower one could be better.
    pub(crate) fn is_for_time_alone(&self) -> bool {
        let is_fixed = |stop: &Errand| {
            !stop.is_optional && stop.count.as_ref().is_none_or(|it| it.start() == it.end())
        };
        (self.goal, self.minimize, self.choices) == (Goal::Shortest, Minimize::Time, 0)
            && self.stops.iter().all(is_fixed)
    }

    /// Whether a stop that cannot be left out has this wish.
    pub(crate) fn needs(&self, wish: usize) -> bool {
        self.stops.iter().any(|stop| stop.wish == wish && !stop.is_dispensable())
    }

    /// The trip for the solver, with a set of candidates for each wish. `scale` gives the cost of
    /// a metre, a unit of the data or a second.
    pub(crate) fn outline(&self, scale: impl Fn(Minimize) -> f64) -> Outline {
        let mut outline = self.forwards(scale);
        if self.is_backwards() {
            if std::mem::take(&mut outline.in_order) {
                outline
                    .before
                    .extend((1..self.stops.len()).map(|stop| ((stop - 1).into(), stop.into())));
            }
            outline.before.iter_mut().for_each(|rule| *rule = (rule.1, rule.0));
            (outline.first, outline.last) = (outline.last, outline.first);
        }
        outline
    }

    /// The same with the rules of order as they were given.
    fn forwards(&self, scale: impl Fn(Minimize) -> f64) -> Outline {
        let mut outline = Outline::default();
        outline.stops = self.stops.iter().map(|stop| stop.wish).collect();
        (outline.goal, outline.most) = (self.goal.into(), self.most.into());
        let Limits { own, length, time, .. } = self.limits;
        // A limit in another measure does for a goal that needs one, and so does a deadline.
        let deadline = self.clock.as_ref().and_then(Day::binding_deadline);
        let other = length.or(time).or(deadline).filter(|_| self.goal != Goal::Shortest);
        outline.limit =
            own.or(other.map(|_| Limit::Cost(f64::INFINITY))).map(|limit| match limit {
                Limit::Cost(cost) => Limit::Cost(cost * scale(self.minimize)),
                Limit::Extra(cost) => Limit::Extra(cost * scale(self.minimize)),
                factor => factor,
            });
        outline.max_length = length.map(|length| length * scale(Minimize::Distance));
        outline.clock = self.solver_clock(scale(Minimize::Time));
        outline.before = self.before.iter().map(|&(a, b)| (a.into(), b.into())).collect();
        [outline.first, outline.last] = self.outermost.map(|stop| stop.map(Into::into));
        let optional = (0..self.stops.len()).filter(|&stop| self.stops[stop].is_optional);
        outline.optional = optional.map(Into::into).collect();
        let counts = self
            .stops
            .iter()
            .enumerate()
            .filter_map(|(at, stop)| Some((at.into(), stop.count.clone()?)));
        outline.counts = counts.collect();
        (outline.in_order, outline.distinct) = (self.in_order, self.distinct);
        (outline.choices, outline.frontier) = (self.choices, self.frontier);
        outline.open_end = self.open_end;
        outline
    }

    /// The solver's clock starts at 0. A limit on time alone needs one too.
    fn solver_clock(&self, second: f64) -> Option<route::Clock> {
        let longest = self.clock.as_ref().map(|clock| clock.longest).or(self.limits.time)?;
        let mut timed = route::Clock::new(0.0).longest(longest * second).tick(TICK * second);
        if let Some(clock) = &self.clock {
            for (stop, stay) in clock.stays.iter().enumerate() {
                timed = timed.stay(stop, (stay * second).min(f64::MAX));
                if let Some([from, to]) = clock.solver_window(stop) {
                    timed = timed.window(stop, from * second..=to * second);
                }
            }
        }
        Some(timed.minimize_travel(self.minimize != Minimize::Time))
    }

    /// The way of travelling as messages name it, such as `foot while avoiding steps`.
    pub(crate) fn way(&self, by: By) -> String {
        let avoided: Vec<_> = self.avoid.iter().map(Avoid::to_string).collect();
        let but = if avoided.is_empty() { "" } else { " while avoiding " };
        format!("{by}{but}{}", avoided.join(" and "))
    }

    /// A stop as messages name it.
    pub(crate) fn name(&self, stop: usize) -> String {
        let Errand { text, label, .. } = &self.stops[stop];
        format!("stop {} ({})", stop + 1, label.as_ref().unwrap_or(text).trim())
    }

    fn explain(&self, error: route::Error) -> Error {
        match error {
            route::Error::Cycle(stops) => {
                let names: Vec<_> =
                    stops.iter().chain(stops.first()).map(|stop| self.name(stop.index())).collect();
                let message = format!(
                    "the order rules form a cycle: {}; drop one of them",
                    names.join(" before ")
                );
                let field = match self.outermost {
                    _ if !self.before.is_empty() => "before",
                    [_, Some(_)] => "last",
                    _ => "first",
                };
                Error::invalid(field, message)
            }
            route::Error::MostGoal => {
                Error::invalid("most", format!("{error}; add that goal, and a limit"))
            }
            route::Error::OpenCount => Error::invalid("algorithm", error),
            route::Error::TooManyStops(_) => {
                Error::invalid("count", format!("with the counts, {error}"))
            }
            route::Error::FrontierGoal => Error::invalid("frontier", error),
            route::Error::MissingLimit(_) => {
                Error::invalid("limit", format!("{error}, such as 3km, 45min or +20%"))
            }
            route::Error::WrongGoal { goal, .. } => {
                let serves = |name: &&str| {
                    name.parse::<Algorithm>()
                        .is_ok_and(|known| route::Algorithm::from(known).serves(goal))
                };
                let fitting: Vec<_> = Algorithm::NAMES.iter().copied().filter(serves).collect();
                Error::invalid(
                    "algorithm",
                    format!("{error}; those that do are {}", fitting.join(", ")),
                )
            }
            _ => Error::new(ErrorCode::InvalidRequest, error),
        }
    }
}

fn check_open_end(request: &Request) -> Result<(), Error> {
    let problem = match (&request.to, request.via.all()) {
        _ if !request.open_end => return Ok(()),
        (Some(_), _) => "the route cannot end both at its last stop and at `to`; drop one of them",
        _ if request.arrive_by.is_some() && request.depart.is_none() => {
            "`arrive_by` is searched from the end, so it cannot have an `open_end`; give the last stop as `to`, or add `depart`"
        }
        (None, []) => "the route ends at its last stop, but it has none; add one",
        _ => return Ok(()),
    };
    Err(Error::invalid("open_end", problem))
}

/// The stop with this number, counted from 0.
fn numbered(number: Option<usize>, field: &str, count: usize) -> Result<Option<usize>, Error> {
    match number {
        Some(number) if !(1..=count).contains(&number) => {
            let message =
                format!("there is no stop {number}; stops count from 1 and the route has {count}");
            Err(Error::invalid(field, message))
        }
        _ => Ok(number.map(|number| number - 1)),
    }
}
