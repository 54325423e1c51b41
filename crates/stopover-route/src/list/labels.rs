//! Dynamic programming over the beginnings of routes, as a beam search: step 11 of [`crate::proof`].
//!
//! A *label* is the stops that are served and the last place, with the time, the cost and the score.
//! Labels are made a visit at a time. One is dropped if another with the same past is no worse in any
//! amount, or if its bounds cannot beat the incumbent. A pass that had room for all the others is a proof.

use super::duties::Duties;
use super::keys::Keys;
use super::knapsack::{Knapsack, Line, Prospect};
use super::layer::{Label, Layer, Rank};
use super::model::{Amounts, COST, END, Incumbent, LENGTH, Model, START, TIME, Value, max};
use super::spanning::Spanning;
use crate::budget::Budget;
use crate::problem::outline::Stops;
use crate::proof::{COST_TIE, PRICE_TIE, SCORE_TIE, WIDE_MARGIN};
use crate::{Goal, MAX_STOPS};

/// The tables that all passes over one model share.
pub(super) struct Guide {
    keys: Keys,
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
        budget.spent += ((1 + knapsacks.len()) * model.len().pow(2) / 2) as u64;
        Self { duties: Duties::new(model), keys, knapsacks }
    }
}

/// What a pass has found out.
pub(super) struct Pass {
    /// A route that seems to beat the incumbent, by the legs as they are known.
    pub(super) found: Option<Vec<usize>>,
    /// The best bound of a label that was left out, on the cost or less the merit, if one was.
    pub(super) cut: Option<f64>,
    /// For each layer, the node of each label and its parent's place in the layer before.
    history: Vec<Vec<[u32; 2]>>,
}

impl Pass {
    /// The last leg of each label.
    pub(super) fn legs(&self) -> impl Iterator<Item = [usize; 2]> {
        let layers = self.history.array_windows();
        layers.flat_map(|[before, own]| {
            own.iter().map(|it| [before[it[1] as usize][0], it[0]].map(|it| it as usize))
        })
    }
}

pub(super) struct Beam<'a, 'b> {
    model: &'a Model<'a>,
    guide: &'a Guide,
    spanning: Option<Spanning<'b>>,
    /// The incumbent, or the best that this pass has found.
    best: Incumbent,
    /// The keys of the labels that are being extended.
    sets: Vec<u64>,
    next: Layer,
    /// Whether a route of [`MAX_STOPS`] visits could have gone on.
    is_capped: bool,
}

impl<'a, 'b> Beam<'a, 'b> {
    pub(super) fn new(
        model: &'a Model<'a>,
        guide: &'a Guide,
        spanning: Option<Spanning<'b>>,
        best: Option<Value>,
        width: usize,
    ) -> Self {
        let (best, sets) =
            (Incumbent { route: Vec::new(), value: best }, vec![0; guide.keys.words]);
        Self { model, guide, spanning, best, sets, next: Layer::new(width), is_capped: false }
    }

    /// `None` if the budget ends first.
    pub(super) fn run(mut self, budget: &mut Budget<'_>) -> Option<Pass> {
        let (keys, score) = (&self.guide.keys, self.model.aim.no_score());
        let first = Label {
            amounts: [0.0; 3],
            score,
            served: 0,
            hash: 0,
            rank: (0.0, 0.0),
            node: START as u32,
            parent: 0,
        };
        let (mut labels, mut history, mut found) = (vec![first], Vec::new(), None);
        while !labels.is_empty() {
            history.push(labels.iter().map(|label| [label.node, label.parent]).collect::<Vec<_>>());
            for (at, label) in labels.iter().enumerate() {
                (at % 64 > 0 || !budget.is_over()).then_some(())?;
                if self.extend(label, at, history.len() - 1, budget) {
                    found = Some((history.len(), at));
                }
            }
            labels = self.next.take();
            let set = |label: &Label| {
                let (before, node) =
                    (&self.sets[label.parent as usize * keys.words..], label.node as usize);
                (0..keys.words).map(move |word| keys.word_with(before, node, word))
            };
            self.sets = labels.iter().flat_map(set).collect();
            self.spanning.iter_mut().for_each(Spanning::forget);
        }
        let route = |(layers, mut at): (usize, usize)| {
            let back = |layer: &Vec<[u32; 2]>| {
                let [node, parent] = layer[at];
                at = parent as usize;
                node as usize
            };
            let mut route: Vec<_> = history[1..layers].iter().rev().map(back).collect();
            route.reverse();
            route
        };
        let cut = if self.is_capped { Some(f64::NEG_INFINITY) } else { self.next.cut };
        Some(Pass { found: found.map(route), cut, history })
    }

    /// Adds the successors of the label `at` some place in its layer. Says whether to end the route
    /// there is the best so far.
    fn extend(&mut self, label: &Label, at: usize, visits: usize, budget: &mut Budget<'_>) -> bool {
        let (model, Guide { keys, duties, knapsacks }, from) =
            (self.model, self.guide, label.node as usize);
        let set = &self.sets[at * keys.words..][..keys.words];
        // The stops that need a further visit, and how many each may have.
        let (mut owed, mut spare, mut stays): (Stops, _, _) = (0, [0; MAX_STOPS], 0.0);
        for (index, stop) in model.stops.iter().enumerate() {
            let had = if stop.count.most > 1 {
                keys.count(set, index)
            } else {
                (label.served >> index & 1) as usize
            };
            spare[index] = if stop.later & label.served == 0 { stop.count.most - had } else { 0 };
            if !stop.count.allows(had) {
                (owed, stays) =
                    (owed | 1 << index, stays + stop.stay * (stop.count.least - had) as f64);
            }
        }
        budget.spent += 4 + model.stops.len() as u64 / 4;
        let end = model.step(label.amounts, from, END);
        let value =
            Value { merit: model.aim.merit(visits, label.score), cost: end[model.aim.lane] };
        let is_best = owed == 0 && model.fits(end) && self.best.loses_to(value);
        self.best.value = if is_best { Some(value) } else { self.best.value };

        let prospect = Prospect { node: from, amounts: label.amounts, spare: &spare, keys: set };
        let line = match knapsacks.is_empty() {
            true => None,
            false => match self.gain(&prospect, value.merit, budget) {
                Some(line) => Some(line),
                None => return is_best,
            },
        };
        let (cutoff, unseen) = (self.best.cutoff(model), owed & !label.served);
        let tree = self.spanning.as_mut().map_or(0.0, |spanning| spanning.tree(owed, budget));
        for (index, stop) in
            model.stops.iter().enumerate().filter(|it| spare[it.0] > 0 && it.1.earlier & owed == 0)
        {
            budget.spent += stop.nodes.len() as u64;
            let stays = max(stays - if owed & 1 << index != 0 { stop.stay } else { 0.0 }, 0.0)
                * (1.0 - WIDE_MARGIN);
            let fixed = if model.aim.lane == TIME { stays } else { 0.0 };
            for node in stop.nodes.clone().filter(|&node| !keys.is_taken(set, node)) {
                let amounts = model.step(label.amounts, from, node);
                let [cost, time, length] = model.bounds.all(node, END);
                let ends =
                    [amounts[COST] + cost, amounts[TIME] + time + stays, amounts[LENGTH] + length];
                if !model.fits(ends.map(|amount| amount * (1.0 - COST_TIE / 4.0))) {
                    continue;
                }
                let (score, mut cost) = (
                    model.aim.add(label.score, model.nodes[node].score),
                    ends[model.aim.lane] * (1.0 - COST_TIE / 4.0),
                );
                if let Some(spanning) = self.spanning.as_mut().filter(|_| cost <= cutoff) {
                    let onward = spanning.onward(model, node, owed, tree, budget);
                    cost = max(
                        cost,
                        (amounts[model.aim.lane] + fixed + onward)
                            * (1.0 + PRICE_TIE * tie_sign(&self.best)),
                    );
                }
                let merit = line.map(|line| {
                    first_merit(
                        model,
                        &knapsacks[0],
                        line,
                        node,
                        amounts,
                        model.aim.merit(visits + 1, score)[0],
                    )
                });
                let most = match merit.zip(self.best.value) {
                    Some((merit, best)) if whole(model, merit) < best.merit[0] - SCORE_TIE => {
                        continue;
                    }
                    _ if merit.is_some() => model.limits[model.aim.lane],
                    _ => cutoff,
                };
                let rank =
                    |bound: f64| -> Rank { merit.map_or((bound, cost), |merit| (-merit, cost)) };
                if cost > most || !self.next.wants(rank(cost)) {
                    continue;
                }
                budget.spent += 4 + u64::from(unseen.count_ones() / 4);
                let bound =
                    max(cost, duties.bound(model, node, amounts, unseen & !(1 << index), stays));
                if bound > most || !self.next.wants(rank(bound)) {
                    continue;
                } else if visits == MAX_STOPS {
                    self.is_capped = true;
                    continue;
                }
                let (served, hash) = (label.served | 1 << index, label.hash ^ keys.hash(node));
                let next = Label {
                    amounts,
                    score,
                    served,
                    hash,
                    rank: rank(bound),
                    node: node as u32,
                    parent: at as u32,
                };
                let word = |label: &Label, word| {
                    keys.word_with(&self.sets[label.parent as usize * keys.words..], node, word)
                };
                self.next.add(next, |a, b| {
                    let is_same = a.served == b.served
                        && (0..keys.words).all(|at| word(a, at) == word(b, at));
                    is_same && beats(model, a, b)
                });
            }
        }
        is_best
    }

    /// A bound on what a label adds to the first number of its `merit`, unless it cannot beat the best.
    fn gain(&self, label: &Prospect<'_>, merit: [f64; 2], budget: &mut Budget<'_>) -> Option<Line> {
        let (model, Guide { keys, knapsacks, .. }, aim) = (self.model, self.guide, self.model.aim);
        let mut most = |knapsack: &Knapsack, limit: f64| {
            let mut line = |sort| {
                budget.spent += knapsack.work();
                knapsack.line(model, keys, label, sort, limit)
            };
            let first = line(usize::from(!aim.counts_visits));
            let second =
                if aim.counts_visits && aim.goal == Goal::Profitable { line(1).gain } else { 0.0 };
            let gain =
                if aim.counts_visits || aim.goal == Goal::Profitable { first.gain } else { 0.0 };
            (first, [whole(model, merit[0] + gain), merit[1] + second])
        };
        let (line, merit) = most(&knapsacks[0], model.limits[knapsacks[0].lane]);
        let Some(best) = self.best.value.filter(|best| best.by_merit(merit).is_le()) else {
            return Some(line);
        };
        let by_cost = knapsacks.iter().find(|knapsack| knapsack.lane == aim.lane)?;
        let on = model.bounds.get(aim.lane, label.node, END);
        let may_tie = best.by_merit(merit).is_eq()
            && (label.amounts[aim.lane] + on) * (1.0 - COST_TIE / 4.0) <= best.cutoff()
            && best.by_merit(most(by_cost, best.cutoff()).1).is_ge();
        may_tie.then_some(line)
    }
}

/// A priced bound ties with the incumbent's cost by a margin, and with a limit likewise.
fn tie_sign(best: &Incumbent) -> f64 {
    if best.value.is_some() { 1.0 } else { -1.0 }
}

/// The most that the first number of the merit can become, for a successor that has `own` of it.
#[inline]
fn first_merit(
    model: &Model<'_>,
    knapsack: &Knapsack,
    line: Line,
    node: usize,
    amounts: Amounts,
    own: f64,
) -> f64 {
    let is_sum = model.aim.counts_visits || model.aim.goal == Goal::Profitable;
    own + if is_sum {
        knapsack.after(line, node, amounts, model.limits[knapsack.lane])
    } else {
        0.0
    }
}

/// A bound on the first number of the merit, rounded down if that counts visits.
#[inline]
fn whole(model: &Model<'_>, merit: f64) -> f64 {
    if model.aim.counts_visits { (merit + WIDE_MARGIN) as u32 as f64 } else { merit }
}

/// Whether whatever can follow `b` can follow `a`, which has the same past, and be no worse.
#[inline]
fn beats(model: &Model<'_>, a: &Label, b: &Label) -> bool {
    let no_more = |lane: usize| a.amounts[lane] <= b.amounts[lane];
    no_more(TIME)
        && a.score >= b.score - SCORE_TIE / 128.0
        && (model.aim.lane == TIME || no_more(COST))
        && (!model.legs.has(LENGTH) || no_more(LENGTH))
}
