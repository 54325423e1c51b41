//! Depth-first search of the tree of partial routes.
//!
//! A node is a tour through some of the stops. Its *options* for an unserved stop are the
//! insertions that could still lead to a route worth finding. A stop with no option ends the node.
//! Otherwise the node branches on the most troublesome stop, over all of its options.
//!
//! By the triangle inequality, a child's options are among its parent's: those on other legs stay
//! as they are, and those on the leg that was split are tried on its two halves. So options are
//! handed down in flat lists, and the spatial index is asked only while a stop has too many to list.
//!
//! When the objective is cost, the order of the tree depends on the problem alone, not
//! on the cutoff. That makes the first of several equal routes well defined.

use std::ops::Range;

use stopover_geo::Window;

use super::cutoff::{Cutoff, Objective, Value};
use super::options::{Entry, Options, better};
use crate::Travel;
use crate::budget::{Budget, STEP};
use crate::problem::outline::each;
use crate::proof::{LIMIT_TIE, SCORE_ROUNDING, WIDE_MARGIN};
use crate::tour::insertion::Insertion;
use crate::tour::instance::Instance;
use crate::tour::partial::Tour;

/// The most options that are listed for a stop, and the same where travel [is lazy](Travel::is_lazy).
const LISTED: [usize; 2] = [192, 48];
/// By how much the room must shrink before a crowded stop is listed again.
const SHRINK: f64 = 8.0;
/// The share of the route that a free insertion counts as, so that stops with such options still
/// compare by how many they have. It only orders the search.
const NO_DETOUR: f64 = 1e-9;

/// A node's child, and the best that its routes could be.
#[derive(Clone, Copy, Debug)]
pub(super) struct Child {
    insertion: Insertion,
    pub(super) bound: Value,
}

/// A part of the tree that is yet to be searched.
pub(super) struct Fork<T: Travel> {
    pub(super) tour: Tour<T>,
    /// The children that are left, or `None` for all of them.
    pub(super) children: Option<Vec<Child>>,
    /// Whether this part comes before the best route in the tree's order, and so wins a tie.
    pub(super) wins_ties: bool,
}

pub(super) struct Tree<'a, 'b, T: Travel> {
    instance: &'a Instance<'a, T>,
    objective: Objective,
    limit: f64,
    cutoff: Cutoff,
    /// 1 if scores count, else 0.
    weight: f64,
    /// Whether every route has a reversal that is just as good.
    mirrored: bool,
    tour: Tour<T>,
    /// Stacks that grow with the depth: a node has `Options` for every stop.
    options: Vec<Options>,
    entries: Vec<Entry<T::Site>>,
    children: Vec<Child>,
    pub(super) budget: Budget<'b>,
    pub(super) found: Option<(Tour<T>, Value)>,
    /// What is left when the budget runs out, in the tree's order.
    pub(super) left: Vec<Fork<T>>,
}

impl<'a, 'b, T: Travel> Tree<'a, 'b, T> {
    /// Searches `fork` for routes that beat `best`, until the budget runs out.
    pub(super) fn search(
        instance: &'a Instance<'a, T>,
        (objective, limit): (Objective, f64),
        best: Option<Value>,
        fork: Fork<T>,
        budget: Budget<'b>,
    ) -> Self {
        let weight = f64::from(matches!(objective, Objective::Profit(_)));
        let unlisted = |stop: usize| Options {
            listed: None,
            top: weight * instance.sets[stop].top_score(),
            detour: 0.0,
            crowded_at: f64::INFINITY,
        };
        let mut tree = Self {
            instance,
            objective,
            limit,
            cutoff: Cutoff::new(objective, limit, best, fork.wins_ties),
            weight,
            mirrored: instance.travel.is_metric()
                && instance.rules.iter().all(|rules| rules.earlier == 0)
                && instance.timing.is_none()
                && instance.end.is_some_and(|end| instance.travel.cost(instance.start, end) == 0.0),
            tour: fork.tour,
            options: Vec::with_capacity(instance.len() * (instance.len() + 1)),
            entries: Vec::with_capacity(512),
            children: Vec::with_capacity(64),
            budget: Budget { is_patient: false, ..budget },
            found: None,
            left: Vec::new(),
        };
        tree.options.extend((0..instance.len()).map(unlisted));
        tree.visit(None, fork.children);
        tree
    }

    /// Searches below the present tour, which `last` made from its parent.
    fn visit(&mut self, last: Option<Insertion>, children: Option<Vec<Child>>) {
        self.budget.spent += STEP;
        if self.tour.served == self.instance.all() {
            return self.finish_route();
        } else if self.instance.timing.is_some() && self.tour.length.is_infinite() {
            return;
        }
        let marks = (self.options.len(), self.entries.len(), self.children.len());
        self.options.extend_from_within(marks.0 - self.instance.len()..);
        if let Some(bound) = self.narrow(last) {
            match children {
                Some(children) => self.children.extend(children),
                None => self.branch(bound),
            }
            if last.is_none() && self.budget.allowance > 0 {
                // Taking up a fork must not use all of its budget, or it would never advance.
                self.budget.allowance = self.budget.allowance.saturating_add(self.budget.spent);
            }
            self.descend(marks.2);
        }
        self.options.truncate(marks.0);
        self.entries.truncate(marks.1);
        self.children.truncate(marks.2);
    }

    fn finish_route(&mut self) {
        let value = Value {
            total: self.weight * self.tour.total_score(),
            cost: self.tour.cost(self.instance),
        };
        debug_assert!(
            self.tour.length <= value.cost * (1.0 + WIDE_MARGIN),
            "a bound of {} is above the cost of {}",
            self.tour.length,
            value.cost
        );
        if self.cutoff.admits(value) {
            self.found = Some((self.tour.clone(), value));
            let limit =
                if self.objective == Objective::Any { f64::NEG_INFINITY } else { self.limit };
            self.cutoff = Cutoff::new(self.objective, limit, Some(value), false);
        }
    }

    /// Visits the children from `first` on, or leaves them for later.
    fn descend(&mut self, first: usize) {
        for at in first..self.children.len() {
            let Child { insertion, bound } = self.children[at];
            if !self.cutoff.admits(bound) {
                continue;
            }
            if self.budget.is_over() {
                let alive =
                    self.children[at..].iter().filter(|child| self.cutoff.admits(child.bound));
                let children = Some(alive.copied().collect());
                return self.left.push(Fork {
                    tour: self.tour.clone(),
                    children,
                    wins_ties: false,
                });
            }
            self.tour.insert(self.instance, insertion);
            self.visit(Some(insertion), None);
            self.tour.remove(self.instance, insertion.leg);
        }
    }

    /// Works out the node's options from its parent's. Returns the highest total that its routes
    /// could have, or `None` if they are not worth finding.
    fn narrow(&mut self, last: Option<Insertion>) -> Option<f64> {
        let base = self.options.len() - self.instance.len();
        let unserved = self.instance.all() & !self.tour.served;
        let tops: f64 = each(unserved).map(|stop| self.options[base + stop].top).sum();
        let mut bound = self.weight * self.tour.total_score() + tops;
        // Lists are cheap, and may end the node before the index is asked.
        let listed = each(unserved)
            .filter(|stop| self.options[base + stop].listed.is_some())
            .fold(0, |listed, stop| listed | 1 << stop);
        let mut dearest = f64::NEG_INFINITY;
        for stop in each(listed).chain(each(unserved & !listed)) {
            let parent = self.options[base + stop].clone();
            let others = bound - parent.top;
            let options = match (parent.listed.clone(), last) {
                (Some(entries), Some(last)) if self.instance.timing.is_some() => {
                    self.inherit::<true>(stop, entries, last, others)
                }
                (Some(entries), Some(last)) => self.inherit::<false>(stop, entries, last, others),
                _ => self.look_up(stop, others, &parent, dearest),
            }?;
            bound = others + options.top;
            dearest = dearest.max(options.detour);
            self.options[base + stop] = options;
        }
        Some(bound)
    }

    /// The options of `stop`, from its parent's list. `others` is the bound for all other stops.
    fn inherit<const TIMED: bool>(
        &mut self,
        stop: usize,
        parent: Range<usize>,
        last: Insertion,
        others: f64,
    ) -> Option<Options> {
        let (travel, tour) = (self.instance.travel, &self.tour);
        let (split, new) = (last.leg as u32, tour.picks[last.leg].place);
        let (first_leg, last_leg) = tour.open_legs(self.instance, stop).into_inner();
        let is_rival = self.instance.rules[stop].rivals & 1 << last.stop != 0;
        let places = self.instance.sets[stop].as_slice();
        self.budget.spent += parent.len() as u64;

        let (instance, start) = (self.instance, self.entries.len());
        // Waits take up the most on the first leg.
        let free = if TIMED { tour.free_travel(instance, stop, 0) } else { 0.0 };
        let mut best = (f64::NEG_INFINITY, f64::INFINITY);
        for at in parent {
            let entry = self.entries[at];
            let score = self.weight * entry.score;
            let room = self.cutoff.max_cost(others + score) - tour.length;
            // No detour shrinks by more than the last one made the route grow.
            let reach = if TIMED { room + free } else { room };
            if entry.detour - last.travel > reach * (1.0 + WIDE_MARGIN) + LIMIT_TIE * tour.length
                || is_rival && places[entry.at as usize].id == new.id
            {
                continue;
            }
            let mut keep = |entry: Entry<T::Site>| {
                if entry.detour <= reach && (first_leg..=last_leg).contains(&(entry.leg as usize)) {
                    let detour =
                        if TIMED { entry.price(instance, tour, stop) } else { entry.detour };
                    if !TIMED || detour <= room {
                        self.entries.push(entry);
                        best = better(best, (score, detour));
                    }
                }
            };
            if entry.leg == split {
                // A half is measured only if the place could fit there even at no further cost.
                let (first, second) = (tour.legs[last.leg], tour.legs[last.leg + 1]);
                if entry.there - first <= reach {
                    let on = travel.bound_into(entry.site, new.site);
                    keep(Entry { on, detour: entry.there + on - first, ..entry });
                }
                if entry.on - second <= reach {
                    let there = travel.bound(new.site, entry.site);
                    keep(Entry {
                        there,
                        detour: there + entry.on - second,
                        leg: split + 1,
                        ..entry
                    });
                }
            } else {
                keep(Entry { leg: entry.leg + u32::from(entry.leg > split), ..entry });
            }
        }
        let listed = Some(start..self.entries.len());
        (self.entries.len() > start).then_some(Options {
            listed,
            top: best.0,
            detour: best.1,
            crowded_at: f64::INFINITY,
        })
    }

    /// The options of `stop`, from the index. If they are too many to list, the search narrows to
    /// the best of them, and ends early once the stop is known to be no dearer than `dearest`.
    fn look_up(
        &mut self,
        stop: usize,
        others: f64,
        parent: &Options,
        dearest: f64,
    ) -> Option<Options> {
        let (start, window) = (self.entries.len(), self.window(others, parent.top));
        let Self { instance, tour, cutoff, weight, entries, .. } = self;
        let most = LISTED[usize::from(instance.travel.is_lazy())];
        // Listing is tried again only when the room has shrunk a good deal.
        let try_listing = window.max_cost < parent.crowded_at / SHRINK || window.min_score > 0.0;
        let mut count = if try_listing { 0 } else { most };
        let mut best = (f64::NEG_INFINITY, f64::INFINITY);
        tour.insertions(instance, stop, window, &mut self.budget, |insertion, place, window| {
            let Insertion { at, leg, detour, travel, .. } = insertion;
            let score = *weight * place.score;
            if detour > cutoff.max_cost(others + score) - tour.length {
                return;
            }
            best = better(best, (score, detour));
            count += 1;
            if count <= most {
                let (site, at, leg) = (place.site, at as u32, leg as u32);
                entries.push(Entry {
                    site,
                    score: place.score,
                    there: 0.0,
                    on: 0.0,
                    detour: travel,
                    at,
                    leg,
                });
                return;
            }
            window.min_score = best.0;
            if best.0 >= parent.top {
                window.max_cost = if best.1 < dearest { f64::NEG_INFINITY } else { best.1 };
            }
        });
        if count > most {
            entries.truncate(start);
        }
        for entry in &mut entries[start..] {
            let (from, to) = tour.ends(instance, entry.leg as usize);
            entry.there = instance.travel.bound(from, entry.site);
            entry.on = instance.bound_into(entry.site, to);
        }
        best.0.is_finite().then_some(Options {
            listed: (count <= most).then_some(start..entries.len()),
            top: best.0,
            detour: best.1,
            crowded_at: if try_listing { window.max_cost } else { parent.crowded_at },
        })
    }

    /// The window on a stop's options, given the bound for the others and its own best score.
    fn window(&self, others: f64, top: f64) -> Window {
        let room = self.cutoff.max_cost(others + top) - self.tour.length;
        Window::new(room, self.weight * (self.cutoff.min_total() - others - SCORE_ROUNDING))
    }

    /// Chooses the stop to branch on, and stacks the node's children, the most promising first.
    fn branch(&mut self, bound: f64) {
        let options = &self.options[self.options.len() - self.instance.len()..];
        let trouble = |stop: usize| match self.objective {
            Objective::Profit(_) => {
                let count = options[stop].listed.as_ref().map_or(4 * LISTED[0], Range::len);
                (options[stop].detour + NO_DETOUR * self.tour.length) / count as f64
            }
            _ => options[stop].detour,
        };
        let unserved = each(self.instance.all() & !self.tour.served);
        let Some(stop) = unserved.reduce(|a, b| if trouble(b) > trouble(a) { b } else { a }) else {
            return;
        };
        let Options { listed, top, .. } = options[stop].clone();

        let (first, others) = (self.children.len(), bound - top);
        let window = self.window(others, top);
        let Self { instance, tour, cutoff, weight, children, .. } = self;
        let one_leg_only = self.mirrored && tour.picks.len() == 1;
        let mut add = |insertion: Insertion, score: f64| {
            let bound =
                Value { total: others + *weight * score, cost: tour.length + insertion.detour };
            if cutoff.admits(bound) && !(one_leg_only && insertion.leg == 1) {
                children.push(Child { insertion, bound });
            }
        };
        match listed {
            Some(entries) => self.entries[entries].iter().for_each(|entry| {
                let (at, leg) = (entry.at as usize, entry.leg as usize);
                let detour = entry.price(instance, tour, stop);
                add(Insertion { stop, at, leg, detour, travel: entry.detour }, entry.score);
            }),
            None => {
                tour.insertions(instance, stop, window, &mut self.budget, |insertion, place, _| {
                    add(insertion, place.score);
                })
            }
        }
        children[first..].sort_unstable_by(|a, b| {
            b.bound.total.total_cmp(&a.bound.total).then_with(|| a.insertion.rank(&b.insertion))
        });
    }
}
