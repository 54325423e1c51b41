//! A route as a path through the stops that have few places, whose arcs carry the other stops.
//!
//! A *hub* is a stop with a few *doors*. A *kind* is one with more, and is no vertex: an arc between two
//! doors has a variant for each set of kinds, at the cost of the best way through them. Any further
//! stops are left out, and then all costs are bounds, so that the triangle inequality allows for that.

use super::model::{COST, END, Model, START, TIME, least};
use crate::budget::Budget;
use crate::problem::outline::{Stops, each};
use crate::proof::WIDE_MARGIN;

pub(crate) const MOST_DOORS: usize = 4;
pub(crate) const MOST_KINDS: usize = 3;

/// How many of each door's nearest legs are measured at once.
const NEAREST: usize = 6;

#[derive(Clone, Copy, Debug)]
pub(super) struct Arc {
    pub(super) ends: [usize; 2],
    /// A bit for each kind that it carries.
    pub(super) kinds: usize,
    pub(super) cost: f64,
}

#[derive(Debug)]
pub(super) struct Skeleton {
    pub(super) hubs: Stops,
    pub(super) kinds: Vec<usize>,
    /// Whether every stop is a hub or a kind.
    pub(super) is_whole: bool,
    pub(super) arcs: Vec<Arc>,
}

/// For each set of kinds and each node of one of them, the cost of the best way from some door that
/// serves that set and ends there, and the node before.
type Ways = Vec<Vec<(f64, usize)>>;

impl Skeleton {
    /// `None` if fewer than half of the stops are hubs, as a bound from those would say little.
    pub(super) fn new(model: &mut Model<'_>, budget: &mut Budget<'_>) -> Option<Self> {
        let size = |stop: usize| model.stops[stop].nodes.len();
        let whole = (0..model.stops.len()).filter(|&stop| model.stops[stop].is_whole);
        let (hubs, mut kinds): (Vec<_>, Vec<_>) = whole.partition(|&stop| size(stop) <= MOST_DOORS);
        (hubs.len() >= 2 && 2 * hubs.len() >= model.stops.len()).then_some(())?;
        kinds.sort_by_key(|&stop| size(stop));
        kinds.truncate(MOST_KINDS);
        let is_whole = hubs.len() + kinds.len() == model.stops.len();
        let doors: Vec<_> = hubs.iter().flat_map(|&hub| model.stops[hub].nodes.clone()).collect();
        let hubs = hubs.iter().fold(0, |hubs, hub| hubs | 1 << hub);
        let mut skeleton = Self { hubs, kinds, is_whole, arcs: Vec::new() };
        for &from in [START].iter().chain(&doors) {
            let mut heads: Vec<_> = doors.iter().copied().chain([END]).collect();
            heads.retain(|&to| skeleton.may_join(model, [from, to]));
            heads.sort_by(|&a, &b| {
                model.legs.get(COST, from, a).total_cmp(&model.legs.get(COST, from, b))
            });
            heads.iter().take(NEAREST).for_each(|&to| _ = model.measure(from, to));
            let ways = skeleton.ways(model, from, skeleton.all_kinds(), budget);
            for (&to, kinds) in heads.iter().flat_map(|to| (0..ways.len()).map(move |it| (to, it)))
            {
                let (cost, _) = skeleton.arrive(model, &ways, [from, to], kinds, budget);
                skeleton.arcs.extend(cost.is_finite().then_some(Arc {
                    ends: [from, to],
                    kinds,
                    cost,
                }));
            }
            (!budget.is_overdue()).then_some(())?;
        }
        Some(skeleton)
    }

    pub(super) fn all_kinds(&self) -> usize {
        (1 << self.kinds.len()) - 1
    }

    /// The bits of those kinds that are among `stops`.
    #[inline]
    pub(super) fn kinds_in(&self, stops: Stops) -> usize {
        self.kinds.iter().rev().fold(0, |bits, kind| bits << 1 | (stops >> kind & 1) as usize)
    }

    /// Whether the order rules and the clock let one door be the next hub after another.
    fn may_join(&self, model: &Model<'_>, [from, to]: [usize; 2]) -> bool {
        let ([tail, head], bound) =
            ([from, to].map(|it| &model.nodes[it]), |a, b| model.bounds.get(TIME, a, b));
        let later = model.stops.get(tail.stop).map_or(Stops::MAX, |stop| stop.later);
        let earlier = model.stops.get(head.stop).map_or(Stops::MAX, |stop| stop.earlier);
        let is_backwards =
            from != START && to != END && model.stops[head.stop].later & 1 << tail.stop != 0;
        let leave = if from == START { 0.0 } else { tail.leave(bound(START, from)) };
        let is_late =
            head.leave((leave + bound(from, to)) * (1.0 - WIDE_MARGIN)) > model.limits[TIME];
        tail.stop != head.stop && later & earlier & self.hubs == 0 && !is_backwards && !is_late
    }

    fn ways(&self, model: &Model<'_>, from: usize, kinds: usize, budget: &mut Budget<'_>) -> Ways {
        let mut ways: Ways = vec![Vec::new(); kinds + 1];
        for set in (1..=kinds).filter(|set| set & !kinds == 0) {
            let mut own = vec![(f64::INFINITY, from); model.len()];
            for kind in each(set as Stops) {
                for node in model.stops[self.kinds[kind]].nodes.clone() {
                    own[node] = self.arrive(model, &ways, [from, node], set & !(1 << kind), budget);
                }
            }
            ways[set] = own;
        }
        ways
    }

    /// The cost of the best way between two nodes that serves `kinds`, and its last node but one.
    fn arrive(
        &self,
        model: &Model<'_>,
        ways: &Ways,
        [from, to]: [usize; 2],
        kinds: usize,
        budget: &mut Budget<'_>,
    ) -> (f64, usize) {
        let legs = if self.is_whole { &model.legs } else { &model.bounds };
        let mut best = (least((kinds == 0).then(|| legs.get(COST, from, to))), from);
        for nodes in each(kinds as Stops).map(|kind| model.stops[self.kinds[kind]].nodes.clone()) {
            budget.spent += nodes.len() as u64 / 8;
            for node in nodes {
                let cost = ways[kinds][node].0 + legs.get(COST, node, to);
                best = if cost < best.0 { (cost, node) } else { best };
            }
        }
        best
    }

    /// Measures the legs of an arc until its cost is sure. Gives that, and the nodes on its way.
    pub(super) fn trace(
        &self,
        model: &mut Model<'_>,
        arc: Arc,
        budget: &mut Budget<'_>,
    ) -> (f64, Vec<usize>) {
        loop {
            let ways = self.ways(model, arc.ends[0], arc.kinds, budget);
            let (cost, mut node) = self.arrive(model, &ways, arc.ends, arc.kinds, budget);
            let (mut path, mut kinds) = (vec![arc.ends[1], node], arc.kinds);
            while node != arc.ends[0] {
                let own = self.kinds_in(1 << model.nodes[node].stop);
                (node, kinds) = (ways[kinds][node].1, kinds & !own);
                path.push(node);
            }
            path.reverse();
            let measure = |rose: bool, &[from, to]: &[usize; 2]| model.measure(from, to) | rose;
            if !self.is_whole || cost.is_infinite() || !path.array_windows().fold(false, measure) {
                return (cost, path[1..path.len() - 1].to_vec());
            }
        }
    }
}
