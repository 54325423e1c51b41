//! A bound on what the rest of a route can gain: a fractional knapsack.
//!
//! An *item* is a stop that is served once, or one place of a counted stop. It weighs its stay and half
//! of its two cheapest legs, so the rest of a route weighs no less than its items. The stops that
//! must still be served are packed first, however little they gain.

use std::cell::Cell;

use super::keys::Keys;
use super::layer::Label;
use super::model::{Amounts, END, Model, START, TIME, least, max, min};
use super::stretch::FAR;
use crate::MAX_STOPS;
use crate::problem::outline::{Stops, each};
use crate::proof::reach;

#[derive(Clone, Debug)]
struct Item {
    /// One of its nodes.
    node: usize,
    stop: usize,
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
    /// Whether the weights are so alike that it pays to count how many whole items fit.
    is_even: bool,
}

/// The most of one sort of gain that each amount of room can hold.
#[derive(Debug, Default)]
pub(super) struct Packing {
    /// The weight and the gain up to each item that is still open, and the rate at which that adds more.
    steps: Vec<[f64; 3]>,
    /// For each number of items, the least that so many weigh and the most that they score, as far as
    /// there is room. Empty unless the knapsack is even.
    counts: Vec<[f64; 2]>,
    /// The most that the stops' counts allow.
    cap: f64,
    /// The stops whose items come first.
    forced: Stops,
}

impl Packing {
    #[inline]
    fn gain(&self, room: f64) -> f64 {
        let [weight, gain, rate] =
            self.steps[self.steps[1..].partition_point(|step| step[0] <= room)];
        let fit = self.counts.partition_point(|count| count[0] <= room);
        let whole = if fit < self.counts.len() { self.counts[fit - 1][1] } else { f64::INFINITY };
        min(gain + rate * (room - weight), whole)
    }
}

/// What some labels with the same past may still do.
pub(super) struct Prospect<'a> {
    pub(super) labels: &'a [Label],
    /// For each stop, how many more visits it may have.
    pub(super) spare: &'a [usize],
    pub(super) keys: &'a [u64],
    /// Stops of one visit, which the rest of the route is known to have.
    pub(super) forced: Stops,
}

impl Knapsack {
    pub(super) fn new(model: &Model<'_>, keys: &Keys, lane: usize) -> Self {
        let (mut items, mut owners) = (Vec::<Item>::new(), vec![usize::MAX, usize::MAX - 1]);
        for (at, node) in model.nodes.iter().enumerate().skip(END + 1) {
            let is_once = model.stops[node.stop].count.most <= 1;
            let is_same =
                |item: &Item| item.stop == node.stop && (is_once || keys.are_same(item.node, at));
            owners.push(items.iter().rposition(is_same).unwrap_or(items.len()));
            let blank = Item {
                node: at,
                stop: node.stop,
                gains: [1.0, 0.0],
                weight: f64::INFINITY,
                latest: 0.0,
            };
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
        let weight = |rank: usize| orders[0].get(rank).map_or(0.0, |&at| items[at].weight);
        let is_even = lane == TIME && model.stops.iter().all(|stop| 4.0 * stop.stay > weight(0));
        let halves = (0..model.len()).map(half).collect();
        Self { lane, items, owners, orders, ways, halves, is_even }
    }

    /// The share of the items' weight that `model` has room for.
    pub(super) fn share(&self, model: &Model<'_>) -> f64 {
        let weights = self.items.iter().map(|item| item.weight).filter(|it| it.is_finite());
        model.limits[self.lane] / weights.sum::<f64>().max(f64::MIN_POSITIVE)
    }

    /// Fills the `packings` of the sorts that are `wanted`: of visits, and of score. Gives the work.
    pub(super) fn pack(
        &self,
        model: &Model<'_>,
        keys: &Keys,
        prospect: &Prospect<'_>,
        wanted: [bool; 2],
        packings: &mut [Packing; 2],
    ) -> u64 {
        let (most, labels) = (reach(model.limits[self.lane]).min(f64::MAX), prospect.labels);
        let soonest = least(labels.iter().map(|label| label.amounts[TIME]));
        let open = |&at: &usize| {
            let item @ &Item { stop, .. } = &self.items[at];
            let reaches = |label: &Label| {
                label.amounts[self.lane] + self.ways[label.node as usize * self.items.len() + at]
                    <= most
            };
            let is_taken =
                || model.stops[stop].count.most > 1 && keys.is_taken(prospect.keys, item.node);
            let is_open = prospect.spare[stop] > 0
                && soonest <= item.latest
                && !is_taken()
                && labels.iter().any(reaches);
            (is_open && item.weight.is_finite()).then_some(item)
        };
        let (seen, forced) = (Cell::new(0), prospect.forced);
        let room = most - least(labels.iter().map(|label| label.amounts[self.lane]));
        let in_order = |order: usize| {
            let first = each(forced).filter_map(|stop| model.stops[stop].nodes.clone().next());
            let others = self.orders[order].iter().inspect(|_| seen.update(|seen| seen + 1));
            let others = others.filter(|&&at| forced & 1 << self.items[at].stop == 0);
            first.map(|node| &self.owners[node]).chain(others).filter_map(open)
        };
        for (sort, packing) in packings.iter_mut().enumerate().filter(|it| wanted[it.0]) {
            let Packing { steps, counts, cap, .. } = packing;
            let (mut weight, mut gain) = (0.0, 0.0);
            steps.clear();
            // The rate of the last item that has some room holds for all beyond it.
            let is_full = in_order(sort).any(|item| {
                steps.extend(
                    (item.weight > 0.0).then(|| [weight, gain, item.gains[sort] / item.weight]),
                );
                (weight, gain) = (weight + item.weight, gain + item.gains[sort]);
                weight > max(room, 0.0) && item.weight > 0.0 && forced & 1 << item.stop == 0
            });
            steps.extend((!is_full).then_some([weight, gain, 0.0]));
            *cap = if is_full { f64::INFINITY } else { gain };
            counts.clear();
            if sort == 1 && self.is_even && is_full {
                let mut sums = [0.0; 2];
                counts.push(sums);
                for (light, best) in in_order(0).zip(in_order(2)) {
                    sums = [sums[0] + light.weight, sums[1] + best.gains[1]];
                    counts.push(sums);
                    if sums[0] > room {
                        break;
                    }
                }
            }
            if keys.has_caps {
                let mut taken = [0; MAX_STOPS];
                let allowed =
                    self.orders[2].iter().filter_map(open).filter(|&&Item { stop, .. }| {
                        taken[stop] += 1;
                        taken[stop] <= prospect.spare[stop]
                    });
                *cap = allowed.map(|item| item.gains[sort]).sum();
                seen.update(|seen| seen + self.items.len() as u64);
            }
            packing.forced = forced;
        }
        seen.get().min(self.items.len() as u64)
    }

    /// The most of one `sort` that can be gained at the places that are reached within `room`.
    #[inline]
    pub(super) fn soon(&self, packing: &Packing, sort: usize, room: f64) -> f64 {
        // The last of them has yet to be left, so it need not fit.
        packing.gain(room) + self.orders[2].first().map_or(0.0, |&top| self.items[top].gains[sort])
    }

    /// The most of one `sort` that can be gained after a successor that leaves `node` with `amounts`, by
    /// a route that has at most `most` in this lane.
    #[inline(always)]
    pub(super) fn after(
        &self,
        packing: &Packing,
        sort: usize,
        node: usize,
        amounts: Amounts,
        most: f64,
    ) -> f64 {
        let (item, room) = (
            &self.items[self.owners[node]],
            min(reach(most), FAR) - amounts[self.lane] - self.halves[node],
        );
        // Whatever fits after it would fit together with it in that much more room.
        let (room, own) = (max(room, 0.0), item.gains[sort]);
        let with = min(packing.gain(min(room + item.weight, FAR)), packing.cap) - own;
        let is_forced = packing.forced & 1 << item.stop != 0;
        max(if is_forced { with } else { min(with, packing.gain(room)) }, 0.0)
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
