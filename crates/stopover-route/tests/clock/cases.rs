//! Seeded random days of errands, and plain enumeration as their judge.

use std::cmp::Ordering;

use fastrand::Rng;
use stopover_route::*;

const NEVER: f64 = f64::INFINITY;

/// Sites 0 and 1 are the ends. A candidate's id is its site.
#[derive(Clone, Debug)]
pub(crate) struct Case {
    /// Without points, the tables are asymmetric and have no regard for the triangle inequality.
    pub(crate) points: Option<Vec<Point>>,
    costs: Vec<Vec<f64>>,
    /// Durations, if the costs are not those, and lengths, if they are limited.
    seconds: Vec<Vec<f64>>,
    pub(crate) sets: Vec<Vec<(usize, f64)>>,
    pub(crate) stops: Vec<Stop>,
    hours: Vec<Option<Vec<[f64; 2]>>>,
    pub(crate) departure: Option<f64>,
    pub(crate) longest: f64,
    pub(crate) minimizes_travel: bool,
    pub(crate) max_length: Option<f64>,
    before: Option<(usize, usize)>,
    first: Option<usize>,
    last: Option<usize>,
    pub(crate) in_order: bool,
    distinct: bool,
    pub(crate) open_end: bool,
    pub(crate) most: Most,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Stop {
    pub(crate) set: usize,
    pub(crate) stay: f64,
    pub(crate) window: Option<[f64; 2]>,
    pub(crate) optional: bool,
    /// The least and the most of its visits.
    pub(crate) count: [usize; 2],
}

/// A route that keeps every rule.
#[derive(Clone, Debug)]
pub(crate) struct Walk {
    /// Each is a stop, its site and when its stay begins.
    pub(crate) visits: Vec<(usize, usize, f64)>,
    pub(crate) cost: f64,
    pub(crate) travel: f64,
    scores: Vec<f64>,
    most: Most,
}

/// The costs, the two ends and the sets of candidates.
type Parts<T> = (T, [<T as Travel>::Site; 2], Vec<Candidates<<T as Travel>::Site>>);

impl Case {
    /// Legs take up to about an hour, in minutes. Half of the cases have whole numbers, and so ties.
    pub(crate) fn new(seed: u64, stops: usize, per_set: usize) -> Self {
        let mut rng = Rng::with_seed(seed);
        let (sites, is_whole) = (2 + (2 * per_set).max(8), rng.bool());
        let mut number = |most: f64| {
            let number = rng.f64() * most;
            if is_whole { (number / most * 5.0).floor() * most / 5.0 } else { number }
        };
        let mut points: Vec<_> =
            (0..sites).map(|_| Point::new(number(40.0), number(40.0))).collect();
        if seed.is_multiple_of(2) {
            points[1] = points[0];
        }
        let is_planar = !seed.is_multiple_of(3);
        let mut table = || -> Vec<Vec<f64>> {
            let mut cost = |a, b| match number(50.0) {
                _ if is_planar => Space::Plane.distance(a, b),
                47.0.. => NEVER,
                cost => cost,
            };
            points.iter().map(|&a| points.iter().map(|&b| cost(a, b)).collect()).collect()
        };
        let (costs, seconds) = (table(), table());
        let hours = (0..sites).map(|site| {
            let (opens, closes) = (480.0 + number(150.0), 1000.0 + number(200.0));
            match (site as u64 + seed) % 6 {
                0 => None,
                1 | 2 => Some(vec![[opens, closes], [opens + 1440.0, closes + 1440.0]]),
                3 => Some(vec![[opens, 720.0], [780.0 + number(60.0), closes]]),
                4 => Some(vec![[-300.0, 120.0], [closes, 1440.0 + 120.0]]),
                _ => Some(vec![[opens, 900.0], [closes, 1440.0], [1440.0, 1500.0]]),
            }
        });
        let hours = hours.collect();
        let departure = [450.0, 600.0, 690.0, 960.0, 1380.0][seed as usize / 6 % 5] + number(30.0);
        let mut stop = |set| {
            let (stay, opens) = (number(40.0), departure + number(150.0));
            let windows = [[opens, opens + 20.0], [opens, NEVER], [-NEVER, opens]];
            Stop {
                set,
                stay,
                window: windows.get(number(15.0) as usize).copied(),
                optional: false,
                count: [1; 2],
            }
        };
        let mut stops: Vec<_> = (0..stops).map(&mut stop).collect();
        let mut set = || {
            let mut members: Vec<usize> = (2..sites).collect();
            rng.shuffle(&mut members);
            members.truncate(rng.usize(per_set.div_ceil(3)..=per_set));
            members.into_iter().map(|site| (site, f64::from(rng.u8(0..=8)) / 8.0)).collect()
        };
        let sets = stops.iter().map(|_| set()).collect();
        let count = stops.len();
        if count > 1 && rng.u8(0..4) == 0 {
            stops[count - 1] =
                if rng.bool() { stops[0] } else { Stop { set: 0, ..stops[count - 1] } };
        }
        if rng.u8(0..3) == 0 {
            stops.iter_mut().for_each(|stop| stop.optional = rng.u8(0..3) > 0);
        }
        let mut one_in = |n: u8| count > 2 && rng.u8(0..n) == 0;
        let in_order = one_in(10);
        Self {
            points: is_planar.then_some(points),
            departure: (!one_in(6)).then_some(departure),
            longest: if one_in(3) { 240.0 } else { 1440.0 },
            minimizes_travel: one_in(4),
            max_length: one_in(5).then_some(90.0),
            before: (!in_order && one_in(5)).then_some((1, 0)),
            first: (!in_order && one_in(8)).then_some(1),
            last: (!in_order && one_in(8)).then_some(2),
            distinct: one_in(5),
            open_end: one_in(4),
            most: Most::Stops,
            costs,
            seconds,
            sets,
            stops,
            hours,
            in_order,
        }
    }

    pub(crate) fn departing(&self, time: f64) -> Self {
        Self { departure: Some(time), ..self.clone() }
    }

    pub(crate) fn openings(&self) -> Option<Openings> {
        let mut openings = Openings::new();
        for (site, spans) in (0..).zip(&self.hours) {
            spans
                .iter()
                .for_each(|spans| openings.set(site, spans.iter().rev().map(|s| s[0]..s[1])));
        }
        self.departure.map(|_| openings)
    }

    pub(crate) fn outline(&self, goal: Goal, limit: Option<Limit>) -> Outline {
        let mut outline = Outline::default();
        (outline.goal, outline.limit) = (goal, limit);
        outline.stops = self.stops.iter().map(|stop| stop.set).collect();
        outline.clock = self.departure.map(|departure| {
            let clock = Clock::new(departure).longest(self.longest);
            let clock = clock.minimize_travel(self.minimizes_travel);
            self.stops.iter().enumerate().fold(clock, |clock, (at, stop)| {
                let clock = clock.stay(at, stop.stay);
                stop.window.into_iter().fold(clock, |clock, [a, b]| clock.window(at, a..=b))
            })
        });
        let optional = (0..self.stops.len()).filter(|&stop| self.stops[stop].optional);
        outline.optional = optional.map(StopIndex::new).collect();
        let counts = (0..).zip(&self.stops).filter(|(_, stop)| stop.count != [1; 2]);
        outline.counts =
            counts.map(|(at, it)| (StopIndex::new(at), it.count[0]..=it.count[1])).collect();
        outline.most = self.most;
        outline.before.extend(self.before.map(|(a, b)| (StopIndex::new(a), StopIndex::new(b))));
        (outline.first, outline.last) = (self.first.map(Into::into), self.last.map(Into::into));
        (outline.in_order, outline.distinct) = (self.in_order, self.distinct);
        (outline.open_end, outline.max_length) = (self.open_end, self.max_length);
        outline
    }

    /// Solves over all the candidates at once.
    pub(crate) fn solve(&self, solver: &Solver, outline: &Outline) -> Solution {
        let Some(points) = &self.points else {
            let [costs, seconds] =
                [&self.costs, &self.seconds].map(|t| CostMatrix::new(t).unwrap());
            let timed = Measured::new(costs, Measure::Duration, seconds.clone());
            let place = |&(site, score): &(usize, f64)| Candidate::new(site as u64, site, score);
            let sets = self.sets.iter().map(|set| Candidates::new(set.iter().map(place)).unwrap());
            let travel = Measured::new(timed, Measure::Length, seconds);
            return self.pose(solver, outline, (travel, [0, 1], sets.collect()));
        };
        let (travel, ends, sets) = self.region(points, |_| true);
        let travel = AtSpeed::new(travel, 1.0).unwrap();
        self.pose(solver, outline, (travel, ends, sets))
    }

    pub(crate) fn region(&self, points: &[Point], keep: impl Fn(Point) -> bool) -> Parts<Straight> {
        let travel = Straight::new(Space::Plane);
        let set = |set: &Vec<(usize, f64)>| {
            let places = set.iter().map(|&(site, score)| (site as u64, points[site], score));
            travel.candidates(places.filter(|place| keep(place.1))).unwrap()
        };
        let ends = [0, 1].map(|site| travel.site(points[site]).unwrap());
        (travel, ends, self.sets.iter().map(set).collect())
    }

    fn pose<T: Travel>(&self, solver: &Solver, outline: &Outline, all: Parts<T>) -> Solution {
        let hours = self.openings();
        let problem = Problem::new(&all.0, all.1[0], all.1[1]);
        let mut problem = problem.stops(outline.stops.iter().map(|&set| &all.2[set]));
        problem = outline.limit.into_iter().fold(problem, Problem::limit).goal(outline.goal);
        problem = outline.clock.clone().into_iter().fold(problem, Problem::clock);
        problem = hours.iter().fold(problem, Problem::hours);
        problem = outline.optional.iter().copied().fold(problem, Problem::optional);
        problem = outline
            .counts
            .iter()
            .fold(problem, |problem, it| problem.count(it.0, it.1.clone()))
            .most(outline.most);
        problem = outline.before.iter().fold(problem, |problem, &(a, b)| problem.before(a, b));
        problem = outline.first.into_iter().fold(problem, Problem::first);
        problem = outline.last.into_iter().fold(problem, Problem::last);
        problem = outline.max_length.into_iter().fold(problem, Problem::max_length);
        problem = problem.in_order(outline.in_order).distinct(outline.distinct);
        problem = problem.open_end(outline.open_end).choices(outline.choices);
        solver.solve(&problem.frontier(outline.frontier)).unwrap()
    }

    /// The first time from `arrival` on at which a stay can begin. It is one of few.
    fn begin(&self, stop: usize, site: usize, arrival: f64) -> Option<f64> {
        let Stop { stay, window, .. } = self.stops[stop];
        let [from, to] = window.unwrap_or([-NEVER, NEVER]);
        let spans = self.hours[site].clone().unwrap_or(vec![[-NEVER, NEVER]]);
        let closing = |time: f64| {
            let runs_on = |end: f64, span: &[f64; 2]| if span[0] == end { span[1] } else { end };
            let own = spans.iter().find(|span| span[0] <= time && time <= span[1])?;
            Some(spans.iter().fold(own[1], runs_on))
        };
        let times = spans.iter().map(|span| span[0]).chain([arrival, from]);
        let times = times.filter(|&time| time >= arrival.max(from) && time <= to + 1e-10);
        times.filter(|&t| closing(t).is_some_and(|end| t + stay <= end + 1e-10)).reduce(f64::min)
    }

    /// The route through these stops and sites, if it keeps every rule.
    pub(crate) fn walk(&self, calls: &[(usize, usize)]) -> Option<Walk> {
        let stops = || calls.iter().map(|call| call.0);
        let is_before = |(a, b)| stops().skip_while(|&stop| stop != b).all(|stop| stop != a);
        let is_served = |(at, stop): (usize, &Stop)| match stops().filter(|&it| it == at).count() {
            0 if stop.optional => true,
            visits => (stop.count[0]..=stop.count[1]).contains(&visits),
        };
        let keeps_rules = self.stops.iter().enumerate().all(is_served)
            && self.before.is_none_or(is_before)
            && self.first.is_none_or(|first| stops().is_sorted_by_key(|stop| stop != first))
            && self.last.is_none_or(|last| stops().is_sorted_by_key(|stop| stop == last))
            && (0..calls.len()).all(|at| self.may_follow(&calls[..at], calls[at]));
        keeps_rules.then_some(())?;
        let durations = if self.minimizes_travel { &self.seconds } else { &self.costs };
        let (mut visits, mut scores) = (Vec::new(), Vec::new());
        let (mut now, mut travel, mut length, mut at) =
            (self.departure.unwrap_or(0.0), 0.0, 0.0, 0);
        let end = (!self.open_end).then_some((None, 1));
        for (stop, site) in calls.iter().map(|&(stop, site)| (Some(stop), site)).chain(end) {
            now += durations[at][site];
            (travel, length) = (travel + self.costs[at][site], length + self.seconds[at][site]);
            at = site;
            let Some(stop) = stop else { break };
            if self.departure.is_some() {
                now = self.begin(stop, site, now)?;
            }
            visits.push((stop, site, now));
            scores.push(self.sets[self.stops[stop].set].iter().find(|own| own.0 == site)?.1);
            now += self.stops[stop].stay;
        }
        let elapsed = self.departure.map(|departure| now - departure);
        let cost = elapsed.filter(|_| !self.minimizes_travel).unwrap_or(travel);
        let fits = travel.is_finite()
            && elapsed.is_none_or(|elapsed| elapsed <= self.longest + 1e-10)
            && self.max_length.is_none_or(|most| length <= most + 1e-10);
        fits.then_some(Walk { visits, cost, travel, scores, most: self.most })
    }

    fn may_follow(&self, calls: &[(usize, usize)], (stop, site): (usize, usize)) -> bool {
        let is_rival =
            |other: usize| self.distinct || self.stops[other].set == self.stops[stop].set;
        calls.iter().filter(|call| call.0 == stop).count() < self.stops[stop].count[1]
            && calls.iter().all(|call| !(call.1 == site && is_rival(call.0)))
            && (!self.in_order || calls.last().is_none_or(|last| last.0 <= stop))
    }

    /// Every route there is.
    pub(crate) fn enumerate(&self) -> Vec<Walk> {
        let mut walks = Vec::new();
        self.extend(&mut Vec::new(), &mut walks);
        walks
    }

    fn extend(&self, calls: &mut Vec<(usize, usize)>, walks: &mut Vec<Walk>) {
        walks.extend(self.walk(calls));
        for (stop, own) in self.stops.iter().enumerate() {
            for &(site, _) in &self.sets[own.set] {
                if self.may_follow(calls, (stop, site)) {
                    calls.push((stop, site));
                    self.extend(calls, walks);
                    calls.pop();
                }
            }
        }
    }

    /// A solver's route, which must keep every rule and report its true figures.
    pub(crate) fn check(&self, route: &Route) -> Walk {
        let calls: Vec<_> =
            route.visits().iter().map(|v| (v.stop().index(), v.id() as usize)).collect();
        let walk =
            self.walk(&calls).unwrap_or_else(|| panic!("{route:?} breaks a rule of {self:?}"));
        assert!(close(walk.cost, route.cost()), "{route:?} is {walk:?}");
        let skipped = (0..self.stops.len()).filter(|&stop| walk.site(stop).is_none());
        assert!(route.skipped().iter().map(|stop| stop.index()).eq(skipped));
        for (visit, own) in route.visits().iter().zip(&walk.visits) {
            assert_eq!(visit.times().is_some(), self.departure.is_some());
            assert!(visit.times().is_none_or(|times| close(times.begin, own.2)), "{route:?}");
        }
        walk
    }
}

impl Walk {
    /// The stops that it serves and the goal's score, of which more is better.
    pub(crate) fn merit(&self, goal: Goal) -> (usize, f64) {
        let score = match goal {
            Goal::Reliable => self.scores.iter().copied().fold(1.0, f64::min),
            Goal::Profitable => self.scores.iter().sum(),
            _ => 0.0,
        };
        (if self.most == Most::Stops { self.visits.len() } else { 0 }, score)
    }

    /// The better first.
    pub(crate) fn rank(&self, other: &Self, goal: Goal) -> Ordering {
        let by_merit = other.merit(goal).partial_cmp(&self.merit(goal)).unwrap();
        by_merit.then(self.cost.total_cmp(&other.cost))
    }

    pub(crate) fn ties(&self, other: &Self, goal: Goal) -> bool {
        self.merit(goal) == other.merit(goal) && close(self.cost, other.cost)
    }

    pub(crate) fn site(&self, stop: usize) -> Option<usize> {
        self.visits.iter().find(|visit| visit.0 == stop).map(|visit| visit.1)
    }
}

pub(crate) fn close(a: f64, b: f64) -> bool {
    (a - b).abs() <= 1e-9 * a.abs().max(1.0)
}
