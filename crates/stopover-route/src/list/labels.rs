//! Dynamic programming over the beginnings of routes, as a beam search: step 11 of [`crate::proof`].
//!
//! A *label* is the stops that are served and the last place, with the time, the cost and the score.
//! Labels are made a visit at a time. One is dropped if another with the same past is no worse in any
//! amount, or if its bounds cannot beat the incumbent. A pass that had room for all the others is a proof.

use super::layer::{Label, Layer};
use super::model::{Amounts, COST, END, Incumbent, LENGTH, Model, START, TIME, Value, least, max};
use super::outlook::{Guide, Outlook};
use super::spanning::Spanning;
use crate::MAX_STOPS;
use crate::budget::Budget;
use crate::proof::SCORE_ROUNDING;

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

pub(super) struct Beam<'a> {
    model: &'a Model<'a>,
    guide: &'a Guide,
    outlook: Outlook<'a>,
    next: Layer,
    /// For each node, the least cost of arriving there from the labels at hand.
    arrivals: Vec<f64>,
    /// Their successors at one node that no other beats, each with its score and its parent.
    front: Vec<(Amounts, f64, usize)>,
    /// Whether a route of [`MAX_STOPS`] visits could have gone on.
    is_capped: bool,
}

impl<'a> Beam<'a> {
    pub(super) fn new(
        model: &'a Model<'a>,
        guide: &'a Guide,
        spanning: Option<Spanning<'a>>,
        best: Option<Value>,
        width: usize,
    ) -> Self {
        let outlook =
            Outlook::new(model, guide, spanning, Incumbent { route: Vec::new(), value: best });
        let (arrivals, front) = (vec![0.0; model.len()], Vec::new());
        Self { model, guide, outlook, next: Layer::new(width), arrivals, front, is_capped: false }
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
        let (mut labels, mut sets, mut history, mut found) =
            (vec![first], vec![0; keys.words], Vec::new(), None);
        while !labels.is_empty() {
            let (set, visits) = (|at: usize| &sets[at * keys.words..][..keys.words], history.len());
            history.push(Vec::from_iter(labels.iter().map(|label| [label.node, label.parent])));
            let (mut first, mut checked) = (0, 0);
            while let Some(label) = labels.get(first) {
                if budget.spent > checked + 10_000 {
                    checked = (!budget.is_over()).then_some(budget.spent)?;
                }
                let is_alike = |&at: &usize| {
                    labels[at].served == label.served && set(at).iter().eq(set(first))
                };
                let alike = &labels[first..][..(first..labels.len()).take_while(is_alike).count()];
                self.outlook.turn_to(alike, visits, set(first), budget);
                found = self.finish(alike, visits).map(|at| (visits, first + at)).or(found);
                self.extend(alike, first, set(first), visits, budget);
                first += alike.len();
            }
            self.next.take(&mut labels);
            let own = |label: &Label| keys.with(set(label.parent as usize), label.node as usize);
            sets = labels.iter().flat_map(own).collect();
            budget.spent += 6 * labels.len() as u64;
            self.outlook.spanning.iter_mut().for_each(Spanning::forget);
        }
        let route = |(visits, mut at): (usize, usize)| {
            let mut route = vec![0; visits];
            for (node, layer) in route.iter_mut().zip(&history[1..]).rev() {
                [*node, at] = layer[at].map(|it| it as usize);
            }
            route
        };
        let cut = if self.is_capped { Some(f64::NEG_INFINITY) } else { self.next.cut };
        Some(Pass { found: found.map(route), cut, history })
    }

    /// The one of some labels with the same past that gives the best route so far by going to the end.
    fn finish(&mut self, labels: &[Label], visits: usize) -> Option<usize> {
        let (model, best, mut found) = (self.model, &mut self.outlook.best, None);
        for (at, label) in labels.iter().enumerate().take_while(|_| self.outlook.owed == 0) {
            let end = model.step(label.amounts, label.node as usize, END);
            let value =
                Value { merit: model.aim.merit(visits, label.score), cost: end[model.aim.lane] };
            if model.fits(end) && best.loses_to(value) {
                (best.value, found) = (Some(value), Some(at));
            }
        }
        found
    }

    /// Adds the successors of some labels with the same past, which lie from `first` on in their layer.
    /// No other label has a successor with the past and the node of one of these.
    fn extend(
        &mut self,
        labels: &[Label],
        first: usize,
        set: &[u64],
        visits: usize,
        budget: &mut Budget<'_>,
    ) {
        let (model, keys, lane) = (self.model, &self.guide.keys, self.model.aim.lane);
        self.arrivals.fill(f64::INFINITY);
        for label in labels {
            let (so_far, legs) = (label.amounts[lane], model.legs.row(lane, label.node as usize));
            self.arrivals
                .iter_mut()
                .zip(legs)
                .for_each(|(least, leg)| *least = least.min(so_far + leg));
        }
        budget.spent += (labels.len() * (2 + model.len() / 24)) as u64;
        let lowest = |lane: usize| least(labels.iter().map(|label| label.amounts[lane]));
        let lowest = [lowest(COST), lowest(TIME), lowest(LENGTH)];
        let (highest, owed) =
            (labels.iter().map(|label| label.score).fold(0.0, max), self.outlook.owed);
        let is_one_lane = lane == TIME
            && !model.legs.has(LENGTH)
            && labels.iter().all(|label| label.score >= highest - SCORE_ROUNDING);
        for (index, stop) in model.stops.iter().enumerate().filter(|it| it.1.earlier & owed == 0) {
            let nodes = if self.outlook.spare[index] > 0 { stop.nodes.clone() } else { 0..0 };
            budget.spent += nodes.len() as u64;
            for node in nodes.filter(|&node| !keys.is_taken(set, node)) {
                // Most nodes are ruled out for the best of all the labels at once.
                let (own, mut hopeful) = (&model.nodes[node], lowest);
                hopeful[lane] = self.arrivals[node];
                hopeful[TIME] = own.leave(hopeful[TIME]);
                if let [only] = labels {
                    hopeful = model.step(only.amounts, only.node as usize, node);
                }
                let top = model.aim.add(highest, own.score);
                let Some(best_rank) = self.outlook.rank(node, hopeful, top, &self.next, budget)
                else {
                    continue;
                };
                self.is_capped |= visits == MAX_STOPS;
                if is_one_lane {
                    let arrives = |it: &Label| {
                        it.amounts[TIME] + model.legs.get(TIME, it.node as usize, node)
                    };
                    let first =
                        labels.iter().position(|label| arrives(label) == self.arrivals[node]);
                    self.front.clear();
                    self.front.extend(first.map(|at| (hopeful, top, at)));
                } else {
                    self.find_front(labels, node);
                }
                budget.spent += 2 + labels.len() as u64 / if is_one_lane { 8 } else { 2 };
                for &(amounts, score, parent) in
                    self.front.iter().take_while(|_| visits < MAX_STOPS)
                {
                    let is_best = amounts == hopeful && score == top;
                    let rank = if is_best {
                        Some(best_rank)
                    } else {
                        self.outlook.rank(node, amounts, score, &self.next, budget)
                    };
                    let (served, hash) =
                        (labels[0].served | 1 << index, labels[0].hash ^ keys.hash(node));
                    let (node, parent) = (node as u32, (first + parent) as u32);
                    rank.into_iter().for_each(|rank| {
                        self.next.add(Label { amounts, score, served, hash, rank, node, parent })
                    });
                }
            }
        }
    }

    fn find_front(&mut self, labels: &[Label], node: usize) {
        let (model, has_length) = (self.model, self.model.legs.has(LENGTH));
        // Whatever can follow the second can follow the first, and be no worse.
        let beats = |(a, a_score, _): &(Amounts, f64, usize),
                     (b, b_score, _): &(Amounts, f64, usize)| {
            a[TIME] <= b[TIME]
                && *a_score >= b_score - SCORE_ROUNDING
                && (model.aim.lane == TIME || a[COST] <= b[COST])
                && (!has_length || a[LENGTH] <= b[LENGTH])
        };
        self.front.clear();
        for (at, label) in labels.iter().enumerate() {
            let next = (
                model.step(label.amounts, label.node as usize, node),
                model.aim.add(label.score, model.nodes[node].score),
                at,
            );
            if !self.front.iter().any(|other| beats(other, &next)) {
                self.front.retain(|other| !beats(&next, other));
                self.front.push(next);
            }
        }
    }
}
