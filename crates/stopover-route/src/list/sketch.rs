//! A route of local search, which may be late, and the moves that change it.

use super::model::{END, Model, START, TIME, max, min};
use super::stretch::{FAR, Stretch};
use crate::problem::outline::Stops;
use crate::proof::WIDE_MARGIN;

/// The most visits that are moved together.
const BLOCK: usize = 3;

#[derive(Clone, Debug)]
pub(super) struct Sketch {
    /// The start, the visits and the end.
    pub(super) visits: Vec<Stretch>,
    /// For each of those, all up to it, and all from it on.
    heads: Vec<Stretch>,
    tails: Vec<Stretch>,
    /// What a unit of lateness costs.
    pub(super) penalty: f64,
}

impl Sketch {
    pub(super) fn new(
        model: &Model<'_>,
        visits: impl IntoIterator<Item = Stretch>,
        penalty: f64,
    ) -> Self {
        let [start, end] =
            [(START, 0.0), (END, FAR)].map(|(node, last)| Stretch::visit(model, node, [0.0, last]));
        let visits = [start].into_iter().chain(visits).chain([end]).collect();
        let mut sketch = Self { visits, heads: Vec::new(), tails: Vec::new(), penalty };
        sketch.sum_up(model);
        sketch
    }

    /// To be called after the visits have changed.
    pub(super) fn sum_up(&mut self, model: &Model<'_>) {
        self.heads.clone_from(&self.visits);
        self.tails.clone_from(&self.visits);
        let last = self.visits.len() - 1;
        for at in 1..=last {
            self.heads[at] = self.heads[at - 1].then(model, &self.visits[at]);
            self.tails[last - at] = self.visits[last - at].then(model, &self.tails[last - at + 1]);
        }
    }

    pub(super) fn nodes(&self) -> impl ExactSizeIterator<Item = usize> + Clone {
        self.visits[1..self.visits.len() - 1].iter().map(|visit| visit.ends[0])
    }

    pub(super) fn whole(&self) -> &Stretch {
        &self.heads[self.heads.len() - 1]
    }

    /// The position of the first visit that is late, if one is.
    pub(super) fn first_late(&self) -> Option<usize> {
        (1..self.heads.len() - 1).find(|&at| self.heads[at].warp > 0.0)
    }

    #[inline(always)]
    fn price_of(&self, model: &Model<'_>, whole: &Stretch) -> f64 {
        whole.amounts[model.aim.lane] + self.penalty * whole.excess(model)
    }

    pub(super) fn price(&self, model: &Model<'_>) -> f64 {
        self.price_of(model, self.whole())
    }

    /// What the legs and stays alone add to the price. A move that raises this above a price cannot beat that.
    pub(super) fn travel(&self, model: &Model<'_>) -> f64 {
        let stays =
            self.visits.iter().filter(|_| model.aim.lane == TIME).map(|visit| visit.amounts[TIME]);
        (1..self.visits.len()).map(|at| self.leg(model, at - 1, at)).chain(stays).sum()
    }

    #[inline(always)]
    fn leg(&self, model: &Model<'_>, from: usize, to: usize) -> f64 {
        min(model.legs.get(model.aim.lane, self.visits[from].ends[0], self.visits[to].ends[0]), FAR)
    }

    /// The positions at which the order rules let `stop` be inserted.
    pub(super) fn open_places(&self, model: &Model<'_>, stop: usize) -> std::ops::Range<usize> {
        let (rules, all) = (&model.stops[stop], 1..self.visits.len());
        if rules.earlier | rules.later == 0 {
            return all;
        }
        let among = |stops: Stops| move |at: &usize| stops & self.bit(model, *at) != 0;
        let first = all.clone().rev().find(among(rules.earlier)).map_or(1, |last| last + 1);
        first..all.clone().find(among(rules.later)).map_or(all.end, |next| next + 1)
    }

    #[inline(always)]
    fn bit(&self, model: &Model<'_>, at: usize) -> Stops {
        model
            .stops
            .get(model.nodes[self.visits[at].ends[0]].stop)
            .map_or(0, |_| 1 << model.nodes[self.visits[at].ends[0]].stop)
    }

    /// The stops that must come before and after the visit `at` some position.
    #[inline(always)]
    fn rules(&self, model: &Model<'_>, at: usize) -> [Stops; 2] {
        let stop = &model.stops[model.nodes[self.visits[at].ends[0]].stop];
        [stop.earlier, stop.later]
    }

    /// The route with `visit` inserted `at` a position and its price, unless that is surely not under `most`.
    #[inline(always)]
    pub(super) fn with(
        &self,
        model: &Model<'_>,
        visit: &Stretch,
        at: usize,
        travel: f64,
        most: f64,
    ) -> Option<(Stretch, f64)> {
        let (lane, node) = (model.aim.lane, visit.ends[0]);
        let legs = model.legs.get(lane, self.visits[at - 1].ends[0], node)
            + model.legs.get(lane, node, self.visits[at].ends[0]);
        (travel + min(legs, FAR) - self.leg(model, at - 1, at) + visit.amounts[lane] < most)
            .then_some(())?;
        let whole = self.heads[at - 1].then(model, visit).then(model, &self.tails[at]);
        Some((whole, self.price_of(model, &whole))).filter(|it| it.1 < most)
    }

    /// Reverses stretches and moves them for as long as that lowers the price, beginning only where the
    /// route differs from `settled`. Gives the work.
    pub(super) fn descend(&mut self, model: &Model<'_>, settled: &Self) -> u64 {
        let (count, mut work) = (self.visits.len() - 2, 0);
        // For each node, its neighbours when it last had no move.
        let mut tried = vec![[START; 2]; model.len()];
        settled
            .visits
            .array_windows()
            .for_each(|[a, b, c]| tried[b.ends[0]] = [a.ends[0], c.ends[0]]);
        for _ in 0..4 * count {
            let (most, mut has_moved) = (self.price(model) * (1.0 - WIDE_MARGIN), false);
            let room = most - self.travel(model);
            for first in 1..=count {
                let [before, own, after] =
                    [first - 1, first, first + 1].map(|at| self.visits[at].ends[0]);
                if std::mem::replace(&mut tried[own], [before, after]) == [before, after] {
                    continue;
                }
                work += if room > 0.0 { 8 } else { 3 } * count as u64;
                let sizes = 1..=BLOCK.min(count + 1 - first);
                let mut blocks = sizes.flat_map(|size| [(size, true), (size, false)]).skip(1);
                has_moved = self.reverse(model, first, most, room)
                    || blocks.any(|(size, is_turned)| {
                        self.shift(model, first..first + size, is_turned, most, room)
                    })
                    || self.exchange(model, first, most);
                if has_moved {
                    tried[own] = [START; 2];
                    break;
                }
            }
            if !has_moved {
                break;
            }
            self.sum_up(model);
            work += 2 * count as u64;
        }
        work
    }

    /// Lets two neighbouring stretches of any length change places, if that saves travel and makes the
    /// price less than `most`. The leg into `first` is one of the three that go, and is longer than the new one.
    fn exchange(&mut self, model: &Model<'_>, first: usize, most: f64) -> bool {
        let found = self.good_exchange(model, first, most);
        found.into_iter().for_each(|[a, b, c]| self.visits[a..c].rotate_left(b - a));
        found.is_some()
    }

    /// Where the two stretches begin, and where the second ends.
    fn good_exchange(&self, model: &Model<'_>, first: usize, most: f64) -> Option<[usize; 3]> {
        let (count, cut) = (self.visits.len(), |at: usize| self.leg(model, at - 1, at));
        let round = |from: usize, steps| (from..).take(steps).map(|at| 1 + at % (count - 1));
        let nearer = round(first, count - 2)
            .enumerate()
            .filter(|&(_, second)| self.leg(model, first - 1, second) < cut(first));
        let mut thirds = nearer.flat_map(|(passed, second)| {
            let saved = cut(first) + cut(second) - self.leg(model, first - 1, second);
            let saves = move |&third: &usize| {
                self.leg(model, second - 1, third) + self.leg(model, third - 1, first) - cut(third)
                    < saved
            };
            round(second, count - 3 - passed).filter(saves).map(move |third| [first, second, third])
        });
        thirds.find_map(|mut cuts| {
            cuts.sort_unstable();
            let [a, b, c] = cuts;
            let passed = (a..b).fold(0, |stops, at| stops | self.bit(model, at));
            (b..c).all(|at| self.rules(model, at)[0] & passed == 0).then_some(())?;
            let whole = (b..c)
                .chain(a..b)
                .fold(self.heads[a - 1], |whole, at| whole.then(model, &self.visits[at]));
            (self.price_of(model, &whole.then(model, &self.tails[c])) < most).then_some(cuts)
        })
    }

    /// Reverses a stretch from `first` on, if that makes the price less than `most`, for which it may
    /// add no more than `room` to the travel.
    fn reverse(&mut self, model: &Model<'_>, first: usize, most: f64, room: f64) -> bool {
        let (mut turned, mut inside, mut change) =
            (self.visits[first], self.bit(model, first), -self.leg(model, first - 1, first));
        for last in first + 1..self.visits.len() - 1 {
            turned = self.visits[last].then(model, &turned);
            if self.rules(model, last)[0] & inside != 0
                || self.penalty * turned.warp > max(room, 0.0) + most / 16.0
            {
                break;
            }
            inside |= self.bit(model, last);
            change += self.leg(model, last, last - 1) - self.leg(model, last - 1, last);
            let ends = self.leg(model, first - 1, last) + self.leg(model, first, last + 1)
                - self.leg(model, last, last + 1);
            let whole =
                || self.heads[first - 1].then(model, &turned).then(model, &self.tails[last + 1]);
            if change + ends < room && self.price_of(model, &whole()) < most {
                self.visits[first..=last].reverse();
                return true;
            }
        }
        false
    }

    /// The same for moving a `block` elsewhere.
    fn shift(
        &mut self,
        model: &Model<'_>,
        block: std::ops::Range<usize>,
        is_turned: bool,
        most: f64,
        room: f64,
    ) -> bool {
        let (first, last) = (block.start, block.end - 1);
        let (mut moved, mut rules, mut inside) =
            (self.visits[first], self.rules(model, first), self.bit(model, first));
        let mut change = self.leg(model, first - 1, last + 1)
            - self.leg(model, first - 1, first)
            - self.leg(model, last, last + 1);
        for at in first + 1..=last {
            let own = self.rules(model, at);
            if is_turned && own[0] & inside != 0 {
                return false;
            }
            moved = if is_turned {
                self.visits[at].then(model, &moved)
            } else {
                moved.then(model, &self.visits[at])
            };
            change += if is_turned {
                self.leg(model, at, at - 1) - self.leg(model, at - 1, at)
            } else {
                0.0
            };
            (rules, inside) =
                ([rules[0] | own[0], rules[1] | own[1]], inside | self.bit(model, at));
        }
        let [head, tail] = if is_turned { [last, first] } else { [first, last] };
        let gains = |after: usize| {
            change + self.leg(model, after, head) + self.leg(model, tail, after + 1)
                - self.leg(model, after, after + 1)
                < room
        };

        // What the block passes is summed up only as far as a move that may gain.
        let (mut before, mut summed) = (self.heads[first - 1], last);
        let onward = (last + 1..self.visits.len() - 1)
            .take_while(|&at| rules[1] == 0 || rules[1] & self.bit(model, at) == 0);
        let later = onward.filter(|&at| gains(at)).find(|&at| {
            (summed + 1..=at).for_each(|passed| before = before.then(model, &self.visits[passed]));
            summed = at;
            self.price_of(model, &before.then(model, &moved).then(model, &self.tails[at + 1]))
                < most
        });
        let (mut after, mut summed) = (self.tails[last + 1], first);
        let back = (1..first).rev().take_while(|&at| {
            later.is_none() && (rules[0] == 0 || rules[0] & self.bit(model, at) == 0)
        });
        let earlier = back.filter(|&at| gains(at - 1)).find(|&at| {
            (at..summed).rev().for_each(|passed| after = self.visits[passed].then(model, &after));
            summed = at;
            self.price_of(model, &self.heads[at - 1].then(model, &moved).then(model, &after)) < most
        });
        if is_turned && later.or(earlier).is_some() {
            self.visits[block.clone()].reverse();
        }
        later.into_iter().for_each(|at| self.visits[first..=at].rotate_left(block.len()));
        earlier.into_iter().for_each(|at| self.visits[at..=last].rotate_right(block.len()));
        later.or(earlier).is_some()
    }
}
