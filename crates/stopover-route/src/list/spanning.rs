//! A bound on the rest of a route: the least spanning tree of the hubs that are left, under the prices
//! that make it tightest for the whole route.

use rustc_hash::FxHashMap;

use super::cuts::Prices;
use super::model::{COST, END, Model, START, least, min, mirror};
use super::skeleton::Skeleton;
use crate::budget::Budget;
use crate::problem::outline::{Stops, each};

/// The hubs, and then the end.
const SIZE: usize = crate::MAX_STOPS + 1;

pub(super) struct Spanning<'a> {
    skeleton: &'a Skeleton,
    prices: &'a Prices,
    /// Which of a node's two prices is that for entering it.
    side: usize,
    /// For each set of kinds, the least priced cost of an arc between two hubs that carries only those.
    edges: Vec<[[f64; SIZE]; SIZE]>,
    /// For each hub, the most that the prices add to a path through it.
    tolls: [f64; SIZE],
    known: FxHashMap<(Stops, usize), f64>,
}

impl<'a> Spanning<'a> {
    /// If it `is_backwards`, `model` is the reversal of the one that has these prices.
    pub(super) fn new(
        model: &Model<'_>,
        skeleton: &'a Skeleton,
        prices: &'a Prices,
        is_backwards: bool,
    ) -> Self {
        let (side, hub) =
            (usize::from(!is_backwards), |node: usize| model.nodes[node].stop.min(SIZE - 1));
        let mut edges = vec![[[f64::INFINITY; SIZE]; SIZE]; skeleton.all_kinds() + 1];
        for arc in &prices.arcs {
            let [from, to] =
                if is_backwards { [arc.ends[1], arc.ends[0]].map(mirror) } else { arc.ends };
            let entry = if to == END { 0.0 } else { prices.nodes[to][side] };
            let carried: f64 = each(arc.kinds as Stops).map(|kind| prices.kinds[kind]).sum();
            let priced = arc.cost + prices.nodes[from][1 - side] + entry - carried;
            for (_, own) in
                edges.iter_mut().enumerate().filter(|it| arc.kinds & !it.0 == 0 && from != START)
            {
                own[hub(from)][hub(to)] = min(own[hub(from)][hub(to)], priced);
                own[hub(to)][hub(from)] = own[hub(from)][hub(to)];
            }
        }
        let mut tolls = [f64::NEG_INFINITY; SIZE];
        for door in each(skeleton.hubs).flat_map(|hub| model.stops[hub].nodes.clone()) {
            tolls[hub(door)] = tolls[hub(door)].max(prices.nodes[door].iter().sum());
        }
        Self { skeleton, prices, side, edges, tolls, known: FxHashMap::default() }
    }

    /// The trees for one layer of labels are of no use to the next.
    pub(super) fn forget(&mut self) {
        self.known.clear();
    }

    /// No way from `node` to the end costs less, if it serves all that is `left` but the node's own stop.
    #[inline]
    pub(super) fn onward(
        &mut self,
        model: &Model<'_>,
        node: usize,
        left: Stops,
        tree: f64,
        budget: &mut Budget<'_>,
    ) -> f64 {
        let (own, hubs) = (1 << model.nodes[node].stop, left & self.skeleton.hubs);
        if own & hubs != 0 {
            return tree + self.prices.nodes[node][self.side];
        } else if hubs == 0 {
            return 0.0;
        }
        // The way to the first hub may serve some kinds too, and then the tree earns no price for them.
        let kinds = self.skeleton.kinds_in(left & !own);
        let unearned: f64 = each(kinds as Stops).map(|kind| self.prices.kinds[kind].max(0.0)).sum();
        let (doors, legs) = (
            each(hubs).flat_map(|hub| model.stops[hub].nodes.clone()),
            model.bounds.row(COST, node),
        );
        budget.spent += u64::from(hubs.count_ones() / 4);
        least(doors.map(|door| legs[door] + self.prices.nodes[door][self.side]))
            + self.tree(left & !own, budget)
            - unearned
    }

    /// No way through the stops that are `left` to the end costs less than this plus the price of
    /// entering its first door, if that is a hub's. It is found by Prim's algorithm.
    pub(super) fn tree(&mut self, left: Stops, budget: &mut Budget<'_>) -> f64 {
        let (hubs, kinds) = (left & self.skeleton.hubs, self.skeleton.kinds_in(left));
        *self.known.entry((hubs, kinds)).or_insert_with(|| {
            let (edges, mut waiting, mut count) =
                (&self.edges[kinds], [(0, f64::INFINITY); SIZE], 0);
            let mut sum = least(each(hubs).map(|hub| edges[SIZE - 1][hub]));
            sum += each(kinds as Stops).map(|kind| self.prices.kinds[kind]).sum::<f64>();
            for hub in each(hubs) {
                (waiting[count].0, count, sum) = (hub, count + 1, sum - self.tolls[hub]);
            }
            budget.spent += (count * count / 8) as u64;
            while count > 1 {
                count -= 1;
                let (last, mut nearest) = (&edges[waiting[count].0], (0, f64::INFINITY));
                for (at, (hub, cost)) in waiting[..count].iter_mut().enumerate() {
                    *cost = min(*cost, last[*hub]);
                    nearest = if *cost < nearest.1 { (at, *cost) } else { nearest };
                }
                sum += nearest.1;
                waiting.swap(nearest.0, count - 1);
            }
            sum
        })
    }
}
