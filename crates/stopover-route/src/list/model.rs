//! A problem as plain tables: a node for each candidate, and a matrix of the legs among them.

use std::cmp::Ordering;
use std::ops::Range;

use crate::Goal;
use crate::problem::count::Count;
use crate::problem::outline::Stops;
use crate::proof::{COST_TIE, SCORE_TIE};

/// The nodes of the two ends. Those of the candidates follow.
pub(super) const START: usize = 0;
pub(super) const END: usize = 1;

/// A leg's or a route's cost, time and length, which are its *lanes*.
pub(super) type Amounts = [f64; 3];
pub(super) const COST: usize = 0;
pub(super) const TIME: usize = 1;
pub(super) const LENGTH: usize = 2;

/// `f64::min` for numbers, which is one instruction.
#[inline(always)]
pub(super) fn min(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

#[inline(always)]
pub(super) fn max(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

/// The least of some numbers, or infinity.
#[inline(always)]
pub(super) fn least(numbers: impl IntoIterator<Item = f64>) -> f64 {
    numbers.into_iter().fold(f64::INFINITY, min)
}

#[derive(Clone, Debug)]
pub(super) struct Node {
    pub(super) stop: usize,
    /// Its position among that stop's candidates.
    pub(super) at: usize,
    pub(super) id: u64,
    pub(super) score: f64,
    pub(super) stay: f64,
    /// The first and the last time at which its stay may begin, for each span of opening, in order.
    pub(super) spans: Vec<[f64; 2]>,
}

impl Node {
    /// When the stay ends for someone who comes at `arrival`, or infinity.
    #[inline(always)]
    pub(super) fn leave(&self, arrival: f64) -> f64 {
        let span = self.spans.iter().find(|span| arrival <= span[1]);
        span.map_or(f64::INFINITY, |span| max(arrival, span[0]) + self.stay)
    }

    /// The last time at which its stay may begin.
    pub(super) fn latest(&self) -> f64 {
        self.spans.last().map_or(f64::NEG_INFINITY, |span| span[1])
    }
}

#[derive(Clone, Debug)]
pub(super) struct Stop {
    pub(super) nodes: Range<usize>,
    pub(super) count: Count,
    pub(super) stay: f64,
    pub(super) earlier: Stops,
    pub(super) later: Stops,
    pub(super) rivals: Stops,
    /// Whether it has a node for every candidate that a route could use.
    pub(super) is_whole: bool,
}

/// Whether two nodes are one place, which may not serve both of their stops.
#[inline]
pub(super) fn clash(stops: &[Stop], a: &Node, b: &Node) -> bool {
    let are_visits = || a.stop.max(b.stop) < stops.len();
    a.id == b.id && are_visits() && (a.stop == b.stop || stops[a.stop].rivals & 1 << b.stop != 0)
}

/// Two nodes, and the most that a route's way between them may cost.
pub(super) type Corridor = ([Node; 2], f64);

/// A square table for each lane. Lanes that are the same share one.
#[derive(Clone, Debug)]
pub(super) struct Legs {
    size: usize,
    starts: [usize; 3],
    values: Vec<f64>,
}

impl Legs {
    /// No leg has a way yet. The cost stands for each lane that is not `measured`.
    pub(super) fn new(size: usize, measured: [bool; 2]) -> Self {
        let [time, length] = measured.map(usize::from);
        let starts = [0, time, (1 + time) * length].map(|table| table * size * size);
        Self { size, starts, values: vec![f64::INFINITY; (1 + time + length) * size * size] }
    }

    #[inline(always)]
    pub(super) fn get(&self, lane: usize, from: usize, to: usize) -> f64 {
        self.values[self.starts[lane] + from * self.size + to]
    }

    #[inline(always)]
    pub(super) fn row(&self, lane: usize, from: usize) -> &[f64] {
        &self.values[self.starts[lane] + from * self.size..][..self.size]
    }

    #[inline(always)]
    pub(super) fn all(&self, from: usize, to: usize) -> Amounts {
        [self.get(COST, from, to), self.get(TIME, from, to), self.get(LENGTH, from, to)]
    }

    pub(super) fn set(&mut self, from: usize, to: usize, amounts: Amounts) {
        for lane in [LENGTH, TIME, COST] {
            self.values[self.starts[lane] + from * self.size + to] = amounts[lane];
        }
    }

    /// Whether a lane is anything but the cost.
    pub(super) fn has(&self, lane: usize) -> bool {
        self.starts[lane] > 0
    }

    fn reversed(&self) -> Self {
        let mut reversed = self.clone();
        for (from, to) in (0..self.size).flat_map(|a| (0..self.size).map(move |b| (a, b))) {
            reversed.set(mirror(to), mirror(from), self.all(from, to));
        }
        reversed
    }
}

/// The node that stands for this one when time runs backwards.
pub(super) fn mirror(node: usize) -> usize {
    if node <= END { END - node } else { node }
}

/// What a route achieves: the numbers of which more is better, the first before the second, and its cost.
#[derive(Clone, Copy, Debug)]
pub(super) struct Value {
    pub(super) merit: [f64; 2],
    pub(super) cost: f64,
}

impl Value {
    pub(super) fn by_merit(self, merit: [f64; 2]) -> Ordering {
        let gain = (0..2).map(|at| merit[at] - self.merit[at]).find(|gain| gain.abs() > SCORE_TIE);
        gain.map_or(Ordering::Equal, |gain| gain.total_cmp(&0.0))
    }

    /// The most that a route of equal merit may cost, to be better.
    pub(super) fn cutoff(self) -> f64 {
        (self.cost * (1.0 - COST_TIE)).next_down()
    }

    pub(super) fn is_beaten_by(self, other: Self) -> bool {
        let order = self.by_merit(other.merit);
        order.is_gt() || order.is_eq() && other.cost <= self.cutoff()
    }
}

/// What makes a route best.
#[derive(Clone, Copy, Debug)]
pub(super) struct Aim {
    pub(super) goal: Goal,
    /// Whether the number of visits comes before the goal.
    pub(super) counts_visits: bool,
    /// The lane that is a route's cost.
    pub(super) lane: usize,
}

impl Aim {
    /// The goal's score of a route with no visits.
    pub(super) fn no_score(self) -> f64 {
        f64::from(self.goal == Goal::Reliable)
    }

    /// The goal's score after one more visit.
    #[inline(always)]
    pub(super) fn add(self, score: f64, more: f64) -> f64 {
        match self.goal {
            Goal::Shortest => 0.0,
            Goal::Reliable => min(score, more),
            Goal::Profitable => score + more,
        }
    }

    #[inline(always)]
    pub(super) fn merit(self, visits: usize, score: f64) -> [f64; 2] {
        if self.counts_visits { [visits as f64, score] } else { [score, 0.0] }
    }
}

#[derive(Clone)]
pub(super) struct Model<'a> {
    pub(super) nodes: Vec<Node>,
    pub(super) stops: Vec<Stop>,
    pub(super) aim: Aim,
    /// The most that a route may have in each lane. All are finite.
    pub(super) limits: Amounts,
    /// No way between two nodes has less, by whichever others it goes.
    pub(super) bounds: Legs,
    /// What each leg has, or until it [is measured](Self::measure), its bound.
    pub(super) legs: Legs,
    /// For each leg, whether it is yet to be measured. Empty if none is.
    pub(super) is_unsure: Vec<bool>,
    pub(super) gauge: &'a dyn Fn(&Node, &Node) -> Amounts,
}

impl Model<'_> {
    pub(super) fn len(&self) -> usize {
        self.nodes.len()
    }

    pub(super) fn is_whole(&self) -> bool {
        self.stops.iter().all(|stop| stop.is_whole)
    }

    /// Whether each stop is served just once, and cost alone decides.
    pub(super) fn is_plain(&self) -> bool {
        self.aim.goal == Goal::Shortest && !self.aim.counts_visits
    }

    /// Whether each route has a reversal that is just as good, and only its cost is limited.
    pub(super) fn is_symmetric(&self) -> bool {
        let is_timeless = |node: &Node| node.stay == 0.0 && node.spans == [[0.0, f64::MAX]];
        let is_same =
            |[a, b]: [usize; 2]| self.legs.all(a, b) == self.legs.all(mirror(b), mirror(a));
        self.aim.lane == TIME
            && !self.legs.has(LENGTH)
            && self.nodes.iter().all(is_timeless)
            && self.stops.iter().all(|stop| stop.earlier == 0)
            && (0..self.len()).all(|a| (0..self.len()).all(|b| is_same([a, b])))
    }

    /// The stops that every route serves.
    pub(super) fn required(&self) -> Stops {
        let is_required = |stop: &Stop| Stops::from(!stop.count.allows(0));
        self.stops.iter().rev().fold(0, |stops, stop| stops << 1 | is_required(stop))
    }

    /// Makes sure of what a leg has, and says whether that is more than was thought.
    pub(super) fn measure(&mut self, from: usize, to: usize) -> bool {
        let (at, old) = (from * self.len() + to, self.legs.all(from, to));
        if self.is_unsure.get_mut(at).is_some_and(std::mem::take) && old[COST].is_finite() {
            self.legs.set(from, to, (self.gauge)(&self.nodes[from], &self.nodes[to]));
        }
        self.legs.all(from, to) != old
    }

    /// The same for all the legs of a route.
    pub(super) fn measure_route(&mut self, route: &[usize]) -> bool {
        legs_of(route).fold(false, |rose, [from, to]| self.measure(from, to) | rose)
    }

    /// The amounts on leaving `to`, for someone who leaves `from` with `amounts`.
    #[inline(always)]
    pub(super) fn step(&self, amounts: Amounts, from: usize, to: usize) -> Amounts {
        let [cost, time, length] = self.legs.all(from, to);
        [amounts[COST] + cost, self.nodes[to].leave(amounts[TIME] + time), amounts[LENGTH] + length]
    }

    #[inline(always)]
    pub(super) fn fits(&self, amounts: Amounts) -> bool {
        (0..3).all(|lane| amounts[lane] <= self.limits[lane])
    }

    /// Whether one route cannot have both of two nodes, since they are the same place.
    #[inline]
    pub(super) fn clash(&self, a: usize, b: usize) -> bool {
        clash(&self.stops, &self.nodes[a], &self.nodes[b])
    }

    /// What the route through some nodes achieves by the legs as they are known, if it keeps every rule.
    pub(super) fn value(&self, route: &[usize]) -> Option<Value> {
        let (mut served, mut counts, mut score) =
            (0, vec![0; self.stops.len()], self.aim.no_score());
        for (at, &node) in route.iter().enumerate() {
            let stop = self.nodes[node].stop;
            let is_taken = route[..at].iter().any(|&other| self.clash(node, other));
            (self.stops[stop].later & served == 0 && !is_taken).then_some(())?;
            (served, score) = (served | 1 << stop, self.aim.add(score, self.nodes[node].score));
            counts[stop] += 1;
        }
        let amounts = legs_of(route).fold([0.0; 3], |sum, [from, to]| self.step(sum, from, to));
        let is_served = self.stops.iter().zip(counts).all(|(stop, own)| stop.count.allows(own));
        (is_served && self.fits(amounts)).then(|| Value {
            merit: self.aim.merit(route.len(), score),
            cost: amounts[self.aim.lane],
        })
    }

    /// The model whose routes are the reversals of those that end by `deadline`.
    pub(super) fn reversed(&self, deadline: f64) -> Self {
        let node = |node: &Node| {
            let span = |span: &[f64; 2]| [1, 0].map(|end| deadline - node.stay - span[end]);
            Node { spans: node.spans.iter().rev().map(span).collect(), ..*node }
        };
        let stop = |it: &Stop| Stop { earlier: it.later, later: it.earlier, ..it.clone() };
        let (ends, others) = self.nodes.split_at(END + 1);
        Self {
            nodes: ends.iter().cloned().chain(others.iter().map(node)).collect(),
            stops: self.stops.iter().map(stop).collect(),
            limits: [self.limits[COST], deadline, self.limits[LENGTH]],
            bounds: self.bounds.reversed(),
            legs: self.legs.reversed(),
            is_unsure: Vec::new(),
            ..*self
        }
    }
}

/// The two nodes of each leg of the route through some nodes.
pub(super) fn legs_of(route: &[usize]) -> impl Iterator<Item = [usize; 2]> {
    let node = |at: usize, end: usize| route.get(at).copied().unwrap_or(end);
    (0..=route.len()).map(move |leg| [node(leg.wrapping_sub(1), START), node(leg, END)])
}

/// The best route so far.
#[derive(Clone, Debug, Default)]
pub(super) struct Incumbent {
    pub(super) route: Vec<usize>,
    pub(super) value: Option<Value>,
}

impl Incumbent {
    /// Takes `route` if it keeps the rules and is better, by what its legs truly have. Says whether so.
    pub(super) fn offer(&mut self, model: &mut Model<'_>, route: &[usize]) -> bool {
        let better = |model: &Model<'_>| model.value(route).filter(|&value| self.loses_to(value));
        let found = better(model);
        let found =
            found.and_then(|it| if model.measure_route(route) { better(model) } else { Some(it) });
        if found.is_some() {
            (self.route, self.value) = (route.to_vec(), found);
        }
        found.is_some()
    }

    pub(super) fn loses_to(&self, value: Value) -> bool {
        self.value.is_none_or(|best| best.is_beaten_by(value))
    }

    /// The most that a route of the same merit may cost, to be worth finding.
    pub(super) fn cutoff(&self, model: &Model<'_>) -> f64 {
        self.value.map_or(model.limits[model.aim.lane], Value::cutoff)
    }
}
