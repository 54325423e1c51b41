//! A bound on what the rest of a route can gain: a fractional knapsack.
//!
//! An *item* is a stop that is served once, or one place of a counted stop. It weighs its stay and half
//! of its two cheapest legs, so the rest of a route weighs no less than its items.

use super::keys::Keys;
use super::model::{Amounts, END, Model, START, TIME, least, max, min};
use crate::proof::WIDE_MARGIN;

#[derive(Clone, Debug)]
struct Item {
    /// One of its nodes.
    node: usize,
    /// What it adds to the number of visits, and at most to the score.
    gains: [f64; 2],
    weight: f64,
    latest: f64,
}

#[derive(Debug)]
pub(super) struct Knapsack {
    pub(super) lane: usize,
    items: Vec<Item>,
    /// The item of each node.
    owners: Vec<usize>,
    /// For each sort of gain, the items by falling gain for their weight. Last, by falling score.
    orders: [Vec<usize>; 3],
    /// For each node and item, the least that a way through that item to the end has in this lane.
    ways: Vec<f64>,
    /// For each node, half of its cheapest leg onward and half of the cheapest into the end.
    halves: Vec<f64>,
}

/// A bound on one sort of gain, as a line: with so much room, at most `base + rate × room`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Line {
    sort: usize,
    base: f64,
    rate: f64,
    /// Its value for the label that it was made for.
    pub(super) gain: f64,
}

/// What a label may still do.
pub(super) struct Prospect<'a> {
    pub(super) node: usize,
    pub(super) amounts: Amounts,
    /// For each stop, how many more visits it may have.
    pub(super) spare: &'a [usize],
    pub(super) keys: &'a [u64],
}

impl Knapsack {
    pub(super) fn new(model: &Model<'_>, keys: &Keys, lane: usize) -> Self {
        let (mut items, mut owners) = (Vec::<Item>::new(), vec![usize::MAX, usize::MAX - 1]);
        for (at, node) in model.nodes.iter().enumerate().skip(END + 1) {
            let is_once = model.stops[node.stop].count.most <= 1;
            let is_same = |item: &Item| {
                model.nodes[item.node].stop == node.stop
                    && (is_once || keys.are_same(item.node, at))
            };
            owners.push(items.iter().rposition(is_same).unwrap_or(items.len()));
            let blank = Item { node: at, gains: [1.0, 0.0], weight: f64::INFINITY, latest: 0.0 };
            items.extend((owners[at] == items.len()).then_some(blank));
        }
        let stay = |node: usize| if lane == TIME { model.nodes[node].stay } else { 0.0 };
        let mut ways = vec![f64::INFINITY; model.len() * items.len()];
        for (at, node) in model.nodes.iter().enumerate().skip(END + 1) {
            let [into, out] = [false, true].map(|is_out| {
                let leg = |other| {
                    if is_out {
                        model.legs.get(lane, at, other)
                    } else {
                        model.legs.get(lane, other, at)
                    }
                };
                two_least(
                    (0..model.len())
                        .filter(|&it| owners[it] != owners[at])
                        .map(|it| (leg(it), owners[it])),
                )
            });
            let legs = match into[0].1 == out[0].1 {
                true => min(into[0].0 + out[1].0, into[1].0 + out[0].0),
                false => into[0].0 + out[0].0,
            };
            let item = &mut items[owners[at]];
            item.weight = min(item.weight, stay(at) + legs / 2.0);
            (item.gains[1], item.latest) =
                (max(item.gains[1], node.score), max(item.latest, node.latest()));
            for (from, own) in ways.chunks_mut(items.len()).enumerate() {
                let way =
                    model.bounds.get(lane, from, at) + stay(at) + model.bounds.get(lane, at, END);
                own[owners[at]] = min(own[owners[at]], way);
            }
        }
        let by = |worth: &dyn Fn(&Item) -> f64| {
            let mut order: Vec<_> = (0..items.len()).collect();
            order.sort_by(|&a, &b| worth(&items[b]).total_cmp(&worth(&items[a])));
            order
        };
        let rate = |item: &Item, sort: usize| item.gains[sort] / item.weight.max(f64::MIN_POSITIVE);
        let orders = [by(&|it| rate(it, 0)), by(&|it| rate(it, 1)), by(&|it| it.gains[1])];
        let last = least((START..model.len()).map(|from| model.legs.get(lane, from, END)));
        let half = |node| (least(model.legs.row(lane, node).iter().copied()) + last) / 2.0;
        Self { lane, items, owners, orders, ways, halves: (0..model.len()).map(half).collect() }
    }

    /// The work of one [`line`](Self::line).
    pub(super) fn work(&self) -> u64 {
        self.items.len() as u64 / 3
    }

    /// The share of the items' weight that `model` has room for.
    pub(super) fn share(&self, model: &Model<'_>) -> f64 {
        let weights = self.items.iter().map(|item| item.weight).filter(|it| it.is_finite());
        model.limits[self.lane] / weights.sum::<f64>().max(f64::MIN_POSITIVE)
    }

    fn room(&self, node: usize, amounts: Amounts, most: f64) -> f64 {
        max(min(most * (1.0 + WIDE_MARGIN), f64::MAX) - amounts[self.lane] - self.halves[node], 0.0)
    }

    /// The most visits (`sort` 0) or score (1) that a route can add and have at most `most` in this lane.
    pub(super) fn line(
        &self,
        model: &Model<'_>,
        keys: &Keys,
        label: &Prospect<'_>,
        sort: usize,
        most: f64,
    ) -> Line {
        let (ways, reach) = (
            &self.ways[label.node * self.items.len()..],
            most * (1.0 + WIDE_MARGIN) - label.amounts[self.lane],
        );
        let open = |&at: &usize| {
            let (item, stop) = (&self.items[at], model.nodes[self.items[at].node].stop);
            let is_taken = model.stops[stop].count.most > 1 && keys.is_taken(label.keys, item.node);
            let is_open =
                label.spare[stop] > 0 && ways[at] <= reach && label.amounts[TIME] <= item.latest;
            (is_open && !is_taken).then_some((item, stop))
        };
        let room = self.room(label.node, label.amounts, most);
        let (mut gain, mut weight, mut rate) = (0.0, 0.0, 0.0);
        for (item, _) in self.orders[sort].iter().filter_map(open) {
            if weight + item.weight > room {
                rate = item.gains[sort] / item.weight;
                break;
            }
            (gain, weight) = (gain + item.gains[sort], weight + item.weight);
        }
        let packed =
            Line { sort, base: gain - rate * weight, rate, gain: gain + rate * (room - weight) };
        if !keys.has_caps {
            return packed;
        }
        // A count may bind before the room does.
        let (mut taken, mut gain) = ([0; crate::MAX_STOPS], 0.0);
        for (item, stop) in self.orders[2].iter().filter_map(open) {
            taken[stop] += 1;
            gain += if taken[stop] <= label.spare[stop] { item.gains[sort] } else { 0.0 };
        }
        if gain < packed.gain { Line { sort, base: gain, rate: f64::NAN, gain } } else { packed }
    }

    /// The most that can be gained after a label's successor at `node`, by the label's `line`.
    #[inline]
    pub(super) fn after(&self, line: Line, node: usize, amounts: Amounts, most: f64) -> f64 {
        let item = &self.items[self.owners[node]];
        if line.rate.is_nan() {
            return max(line.base - item.gains[line.sort], 0.0);
        }
        let own = max(item.gains[line.sort] - line.rate * item.weight, 0.0);
        max(line.base - own + line.rate * self.room(node, amounts, most), 0.0)
    }
}

/// The least of some costs, and the least of those with another owner.
fn two_least(costs: impl Iterator<Item = (f64, usize)>) -> [(f64, usize); 2] {
    costs.fold([(f64::INFINITY, usize::MAX); 2], |[first, second], next| match next {
        _ if next.0 < first.0 => [next, if next.1 == first.1 { second } else { first }],
        _ if next.0 < second.0 && next.1 != first.1 => [first, next],
        _ => [first, second],
    })
}
