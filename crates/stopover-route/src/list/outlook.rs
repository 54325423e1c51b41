//! What the labels with one past may still do, and the bounds on their successors.

use super::duties::Duties;
use super::keys::Keys;
use super::knapsack::{Knapsack, Packing, Prospect};
use super::layer::{Label, Layer, Rank};
use super::model::{Amounts, COST, END, Incumbent, LENGTH, Model, TIME, max};
use super::spanning::Spanning;
use crate::budget::Budget;
use crate::problem::outline::{Stops, each};
use crate::proof::{PRICE_TIE, SCORE_TIE, SHADE, WIDE_MARGIN, reach};
use crate::{Goal, MAX_STOPS};

/// The tables that all passes over one model share.
pub(super) struct Guide {
    pub(super) keys: Keys,
    duties: Duties,
    /// Unless the model is plain: for the lane with least room, and for the cost if that is another.
    knapsacks: Vec<Knapsack>,
}

impl Guide {
    pub(super) fn new(model: &Model<'_>, budget: &mut Budget<'_>) -> Self {
        let keys = Keys::new(model);
        let counts = |&lane: &usize| {
            !model.is_plain() && (lane == model.aim.lane || model.limits[lane] < f64::MAX)
        };
        let lanes = [COST, TIME, LENGTH].into_iter().filter(counts);
        let mut knapsacks: Vec<_> = lanes.map(|lane| Knapsack::new(model, &keys, lane)).collect();
        knapsacks.sort_by(|a, b| a.share(model).total_cmp(&b.share(model)));
        let scarce = knapsacks.first().map(|knapsack| knapsack.lane);
        knapsacks.retain(|it| Some(it.lane) == scarce || it.lane == model.aim.lane);
        budget.spent += ((1 + knapsacks.len()) * model.len().pow(2) / 2) as u64;
        Self { duties: Duties::new(model), keys, knapsacks }
    }
}

pub(super) struct Outlook<'a> {
    model: &'a Model<'a>,
    guide: &'a Guide,
    pub(super) spanning: Option<Spanning<'a>>,
    /// The incumbent, or the best that this pass has found.
    pub(super) best: Incumbent,
    /// If each route has an equal reversal and its merit is a sum, half of the limit.
    halfway: Option<f64>,
    visits: usize,
    /// The stops that need a further visit, those of them that have had none, and what their stays take.
    pub(super) owed: Stops,
    unseen: Stops,
    stays: f64,
    /// For each stop, how many more visits it may have.
    pub(super) spare: [usize; MAX_STOPS],
    tree: f64,
    /// For each knapsack, what it has room for: in visits, and in score.
    packings: [[Packing; 2]; 2],
}

impl<'a> Outlook<'a> {
    pub(super) fn new(
        model: &'a Model<'a>,
        guide: &'a Guide,
        spanning: Option<Spanning<'a>>,
        best: Incumbent,
    ) -> Self {
        let (spare, packings) = ([0; MAX_STOPS], Default::default());
        let is_sum = model.aim.counts_visits || model.aim.goal == Goal::Profitable;
        let halfway = (is_sum && model.is_symmetric()).then(|| reach(model.limits[TIME] / 2.0));
        Self {
            halfway,
            model,
            guide,
            spanning,
            best,
            visits: 0,
            owed: 0,
            unseen: 0,
            stays: 0.0,
            spare,
            tree: 0.0,
            packings,
        }
    }

    /// Turns to some `labels` that have so many `visits`, the same stops and these `keys`.
    pub(super) fn turn_to(
        &mut self,
        labels: &[Label],
        visits: usize,
        keys: &[u64],
        budget: &mut Budget<'_>,
    ) {
        let (model, guide, served) = (self.model, self.guide, labels[0].served);
        (self.visits, self.owed, self.stays) = (visits, 0, 0.0);
        for (index, stop) in model.stops.iter().enumerate() {
            let had = if stop.count.most > 1 {
                guide.keys.count(keys, index)
            } else {
                (served >> index & 1) as usize
            };
            self.spare[index] = if stop.later & served == 0 { stop.count.most - had } else { 0 };
            if !stop.count.allows(had) {
                self.owed |= 1 << index;
                self.stays += stop.stay * (stop.count.least - had) as f64;
            }
        }
        self.unseen = self.owed & !served;
        self.tree = self.spanning.as_mut().map_or(0.0, |spanning| spanning.tree(self.owed, budget));
        budget.spent += 8 + model.stops.len() as u64 / 4;
        let counts = [model.aim.counts_visits, model.aim.goal == Goal::Profitable];
        // What is gained by halfway need not hold the stops that are owed.
        let once = each(self.owed).filter(|&stop| model.stops[stop].count.most == 1);
        let forced = once.filter(|_| self.halfway.is_none()).fold(0, |all, stop| all | 1 << stop);
        for (knapsack, packings) in guide.knapsacks.iter().zip(&mut self.packings) {
            let prospect = Prospect { labels, spare: &self.spare, keys, forced };
            budget.spent += knapsack.pack(model, &guide.keys, &prospect, counts, packings);
        }
    }

    /// The rank of a successor that leaves `node` with these amounts and this score, unless it cannot
    /// beat the best route or the `layer` has no room for it.
    #[inline]
    pub(super) fn rank(
        &mut self,
        node: usize,
        amounts: Amounts,
        score: f64,
        layer: &Layer,
        budget: &mut Budget<'_>,
    ) -> Option<Rank> {
        let (model, lane, own) = (self.model, self.model.aim.lane, &self.model.nodes[node]);
        let stays = max(
            self.stays * SHADE - if self.owed & 1 << own.stop != 0 { own.stay } else { 0.0 },
            0.0,
        );
        let [cost, time, length] = model.bounds.all(node, END);
        let end = |lane: usize, more: f64| (amounts[lane] + more) * SHADE;
        let ends = [end(COST, cost), end(TIME, time + stays), end(LENGTH, length)];
        model.fits(ends).then_some(())?;

        let (mut cost, mut most, mut merit) = (ends[lane], self.best.cutoff(model), None);
        if let Some(scarce) = self.guide.knapsacks.first() {
            self.is_ahead(node, amounts[TIME], score).then_some(())?;
            let highest = self.merit(0, node, amounts, score, model.limits[scarce.lane]);
            let order =
                |merit: [f64; 2]| self.best.value.map(|best| best.by_merit(self.whole(merit)));
            match order(highest) {
                Some(order) if order.is_lt() => return None,
                Some(tie) if tie.is_eq() => {
                    order(self.merit(self.guide.knapsacks.len() - 1, node, amounts, score, most))?
                        .is_ge()
                        .then_some(())?
                }
                _ => most = model.limits[lane],
            }
            (merit, budget.spent) = (Some(highest[0]), budget.spent + 2);
        } else if let Some(spanning) = self.spanning.as_mut().filter(|_| cost <= most) {
            let onward = spanning.onward(model, node, self.owed, self.tree, budget);
            // It ties with the incumbent's cost by a margin, and with a limit likewise.
            let tie = if self.best.value.is_some() { PRICE_TIE } else { -PRICE_TIE };
            cost = max(
                cost,
                (amounts[lane] + if lane == TIME { stays } else { 0.0 } + onward) * (1.0 + tie),
            );
        }
        let rank = |bound: f64| {
            let rank = merit.map_or((bound, cost), |merit| (-merit, cost));
            (bound <= most && layer.wants(rank)).then_some(rank)
        };
        let (so_far, unseen) = (rank(cost)?, self.unseen & !(1 << own.stop));
        if unseen == 0 {
            return Some(so_far);
        }
        budget.spent += 2 + u64::from(unseen.count_ones() / 4);
        rank(max(cost, self.guide.duties.bound(model, node, amounts, unseen, stays)))
    }

    /// Whether a successor can have half of the best route's merit by halfway, if that is asked of it.
    #[inline(always)]
    fn is_ahead(&self, node: usize, cost: f64, score: f64) -> bool {
        let Some((halfway, best)) = self.halfway.zip(self.best.value) else { return true };
        let (sort, own, last) = match self.model.aim.counts_visits {
            true => (0, (self.visits + 1) as f64, 1.0),
            false => (1, score, self.model.nodes[node].score),
        };
        let soon = || self.guide.knapsacks[0].soon(&self.packings[0][sort], sort, halfway - cost);
        2.0 * (own + if cost > halfway { -last } else { soon() }) >= best.merit[0] - 2.0 * SCORE_TIE
    }

    /// The highest merit that a successor can reach with at most `most` in the lane of one knapsack.
    #[inline(always)]
    fn merit(
        &self,
        knapsack: usize,
        node: usize,
        amounts: Amounts,
        score: f64,
        most: f64,
    ) -> [f64; 2] {
        let (aim, packings) = (self.model.aim, &self.packings[knapsack]);
        let gain = |sort: usize| {
            self.guide.knapsacks[knapsack].after(&packings[sort], sort, node, amounts, most)
        };
        let score = score + if aim.goal == Goal::Profitable { gain(1) } else { 0.0 };
        if aim.counts_visits { [(self.visits + 1) as f64 + gain(0), score] } else { [score, 0.0] }
    }

    /// A bound on the merit, with its number of visits rounded down.
    #[inline]
    fn whole(&self, [first, second]: [f64; 2]) -> [f64; 2] {
        [
            if self.model.aim.counts_visits {
                f64::from((first + WIDE_MARGIN) as u32)
            } else {
                first
            },
            second,
        ]
    }
}
