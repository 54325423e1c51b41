//! Local search for a long list: ruin and rebuild under simulated annealing.
//!
//! A route may be late at a price, which rises for as long as it is. So a route is found even where the
//! routes that are in time lie far apart.

use fastrand::Rng;

use super::model::{END, Incumbent, Model, START, TIME, Value, least, max};
use super::sketch::Sketch;
use super::stretch::{FAR, Stretch};
use crate::budget::Budget;
use crate::improve::below;
use crate::{Goal, MAX_STOPS};

/// The most visits that one step takes out.
const RUIN: usize = 14;

/// How many of a stop's many options one step tries, as a rule.
const SAMPLE: usize = 24;

/// The price of lateness is set anew after so many steps.
const PERIOD: u32 = 32;

pub(super) struct Annealer {
    /// For each stop, a visit for each span of each of its nodes.
    options: Vec<Vec<Stretch>>,
    rng: Rng,
    penalty: f64,
    /// The cost that a unit of prize is worth.
    rate: f64,
    runs: u32,
}

impl Annealer {
    pub(super) fn new(model: &Model<'_>) -> Self {
        let visits = |node: usize| {
            model.nodes[node].spans.iter().map(move |&span| Stretch::visit(model, node, span))
        };
        let options = model.stops.iter().map(|stop| stop.nodes.clone().flat_map(visits).collect());
        Self {
            options: options.collect(),
            rng: Rng::with_seed(0),
            penalty: 4.0,
            rate: 0.0,
            runs: 0,
        }
    }

    /// Cools down once within the budget, from the best route or now and then from none. With
    /// `settles`, it ends at the first route that is in time.
    pub(super) fn run(
        &mut self,
        model: &mut Model<'_>,
        best: &mut Incumbent,
        settles: bool,
        budget: &mut Budget<'_>,
    ) {
        self.runs += 1;
        let start = if self.runs.is_multiple_of(3) { &[][..] } else { &best.route };
        let mut current = Sketch::new(model, visits(model, start), self.penalty);
        self.rate = self.rate(model);
        if self.rebuild(model, &mut current, budget).is_none() {
            return;
        }
        budget.spent += current.descend(model, &Sketch::new(model, [], 0.0));
        let (mut late, mut next) = (0, current.clone());
        let heat = self.heat(model, &current) * [1.0, 0.3][self.runs as usize % 2];
        for step in 1.. {
            self.consider(model, best, &mut current);
            if budget.is_over() || settles && best.value.is_some() {
                return;
            }
            late += u32::from(current.whole().excess(model) > 0.0);
            if step % PERIOD == 0 {
                self.penalty =
                    (self.penalty * if 2 * late > PERIOD { 1.5 } else { 0.85 }).clamp(0.25, 1e6);
                (current.penalty, late) = (self.penalty, 0);
            }
            next.clone_from(&current);
            // Until there is a route, most steps go to where this one fails.
            let trouble =
                (best.value.is_none() && step % 4 > 0).then(|| next.first_late()).flatten();
            self.ruin(model, &mut next, trouble);
            budget.spent += 16 + next.visits.len() as u64;
            if self.rebuild(model, &mut next, budget).is_none() || next.nodes().eq(current.nodes())
            {
                continue;
            }
            // Plain arithmetic alone, so that a work budget gives one route on every platform.
            let left = 1.0 - budget.spent as f64 / budget.allowance as f64;
            let bar =
                self.energy(model, &current) + heat * (0.02 + left * left.abs()) * self.rng.f64();
            if self.energy(model, &next) < bar + heat {
                budget.spent += next.descend(model, &current);
                // Left to its bounds, the search would settle on the legs whose bounds are lowest.
                if !model.is_unsure.is_empty()
                    && self.energy(model, &next) < bar
                    && model.measure_route(&Vec::from_iter(next.nodes()))
                {
                    next.sum_up(model);
                }
                if self.energy(model, &next) < bar {
                    std::mem::swap(&mut current, &mut next);
                } else {
                    self.consider(model, best, &mut next);
                }
            }
        }
    }

    /// Offers a route that is in time and seems to be the best.
    fn consider(&self, model: &mut Model<'_>, best: &mut Incumbent, sketch: &mut Sketch) {
        let score = sketch.nodes().fold(model.aim.no_score(), |score, node| {
            model.aim.add(score, model.nodes[node].score)
        });
        let value = Value {
            merit: model.aim.merit(sketch.nodes().len(), score),
            cost: sketch.whole().amounts[model.aim.lane],
        };
        if sketch.whole().excess(model) == 0.0 && value.cost < FAR && best.loses_to(value) {
            best.offer(model, &sketch.nodes().collect::<Vec<_>>());
            sketch.sum_up(model);
        }
    }

    /// What a visit to `node` gains, in one number.
    fn prize(model: &Model<'_>, node: usize) -> f64 {
        let score = if model.aim.goal == Goal::Shortest { 0.0 } else { model.nodes[node].score };
        if model.aim.counts_visits { 1.0 + score / 4.0 } else { score }
    }

    /// So high that even a middling prize is worth more than the dearest way to a place and back.
    fn rate(&self, model: &Model<'_>) -> f64 {
        let (nodes, lane) = (END + 1..model.len(), model.aim.lane);
        let ways = nodes.clone().map(|node| {
            model.bounds.get(lane, START, node)
                + model.nodes[node].stay
                + model.bounds.get(lane, node, END)
        });
        let dearest = ways.filter(|way| way.is_finite()).fold(f64::MIN_POSITIVE, max);
        let mean =
            nodes.clone().map(|node| Self::prize(model, node)).sum::<f64>() / nodes.len() as f64;
        if mean > 0.0 { 2.0 * dearest / mean } else { 0.0 }
    }

    fn energy(&self, model: &Model<'_>, sketch: &Sketch) -> f64 {
        sketch.price(model)
            - self.rate * sketch.nodes().map(|node| Self::prize(model, node)).sum::<f64>()
    }

    /// By how much a step may at first make things worse: about a leg, or a prize.
    fn heat(&self, model: &Model<'_>, sketch: &Sketch) -> f64 {
        let legs = sketch
            .visits
            .array_windows()
            .map(|[a, b]| model.legs.get(model.aim.lane, a.ends[0], b.ends[0]));
        let prizes = sketch.nodes().map(|node| self.rate * Self::prize(model, node));
        2.0 * legs.filter(|leg| leg.is_finite()).chain(prizes.map(|prize| prize / 2.0)).sum::<f64>()
            / sketch.visits.len() as f64
    }

    /// Takes out the visits near to one, a stretch or two of them, or some at random. That one is
    /// at the position `trouble`, or anywhere.
    fn ruin(&mut self, model: &Model<'_>, sketch: &mut Sketch, trouble: Option<usize>) {
        let (count, rng) = (sketch.visits.len() - 2, &mut self.rng);
        if count == 0 {
            return;
        }
        let (many, seed) = (1 + below(count.min(RUIN), rng), 1 + below(count, rng));
        let seed = trouble.unwrap_or(seed);
        let (centre, other, style) =
            (sketch.visits[seed].ends[0], 1 + below(count, rng), below(8, rng));
        let remoteness = |(at, node): (usize, usize)| match style {
            _ if at == seed => 0.0,
            0..3 => {
                least([[centre, node], [node, centre]].map(|[a, b]| model.bounds.get(TIME, a, b)))
            }
            3..5 => at.abs_diff(seed) as f64,
            5..7 => at.abs_diff(seed).min(at.abs_diff(other)) as f64,
            _ => rng.f64(),
        };
        let mut order: Vec<_> = (1..).zip(sketch.nodes()).map(remoteness).zip(1..=count).collect();
        order.select_nth_unstable_by(many - 1, |a, b| a.0.total_cmp(&b.0));
        let (gone, mut positions) =
            (order[..many].iter().fold(0_u128, |set, it| set | 1 << it.1), 0..);
        sketch.visits.retain(|_| positions.next().is_some_and(|at| gone & 1 << at == 0));
        // Insertion alone would never turn a long stretch round.
        let [first, last] = [seed.min(other), seed.max(other).min(sketch.visits.len() - 1)];
        if style == 6 && first < last && model.stops.iter().all(|stop| stop.earlier == 0) {
            sketch.visits[first..last].reverse();
        }
        sketch.sum_up(model);
    }

    /// Gives each stop the visits that it must have, in a random order, and then adds what else fits.
    fn rebuild(
        &mut self,
        model: &Model<'_>,
        sketch: &mut Sketch,
        budget: &mut Budget<'_>,
    ) -> Option<()> {
        let (mut counts, mut owed) = (vec![0; model.stops.len()], Vec::new());
        sketch.nodes().for_each(|node| counts[model.nodes[node].stop] += 1);
        for (index, (stop, had)) in model.stops.iter().zip(&mut counts).enumerate() {
            // A stop that has several visits or none gets them all at once.
            let is_tried = *had == 0 && stop.count.least > 1 && self.rng.bool();
            while *had < stop.count.least && (is_tried || !stop.count.allows(*had)) {
                owed.insert(below(owed.len() + 1, &mut self.rng), index);
                *had += 1;
            }
        }
        (sketch.nodes().len() + owed.len() <= MAX_STOPS).then_some(())?;
        let rate = self.rate * self.rng.f64().powi(3);
        for stop in owed {
            let options = self.sample(stop);
            let mut insert = |options: &[Stretch]| {
                let (mut best, travel) = (None::<(f64, usize, Stretch)>, sketch.travel(model));
                for visit in options
                    .iter()
                    .filter(|visit| !sketch.nodes().any(|it| model.clash(it, visit.ends[0])))
                {
                    let gain = rate * Self::prize(model, visit.ends[0]);
                    let found = self.cheapest(
                        model,
                        sketch,
                        visit,
                        travel,
                        best.map_or(f64::INFINITY, |best| best.0 + gain),
                        budget,
                    );
                    best = found.map(|(at, _, price)| (price - gain, at, *visit)).or(best);
                }
                best.map(|(_, at, visit)| sketch.visits.insert(at, visit))
            };
            insert(&options)?;
            sketch.sum_up(model);
            budget.spent += 2 * sketch.visits.len() as u64;
        }
        if !model.is_plain() {
            self.fill(model, sketch, &mut counts, budget);
        }
        Some(())
    }

    /// Keeps adding the visit that gains most for what it takes, with some noise, while one fits.
    fn fill(
        &mut self,
        model: &Model<'_>,
        sketch: &mut Sketch,
        counts: &mut [usize],
        budget: &mut Budget<'_>,
    ) {
        let may_grow =
            |stop: usize, counts: &[usize]| model.stops[stop].count.allows(counts[stop] + 1);
        let mut open: Vec<_> = (0..counts.len())
            .filter(|&stop| may_grow(stop, counts))
            .flat_map(|stop| self.sample(stop))
            .collect();
        let (noise, is_greedy) = (self.rng.f64(), below(4, &mut self.rng) == 0);
        while sketch.nodes().len() < MAX_STOPS {
            let (before, travel, mut best) =
                (*sketch.whole(), sketch.travel(model), None::<(f64, usize, Stretch)>);
            let most =
                (model.limits[model.aim.lane] + sketch.penalty * before.excess(model)).next_up();
            open.retain(|visit| {
                let node = visit.ends[0];
                let is_free = may_grow(model.nodes[node].stop, counts)
                    && !sketch.nodes().any(|it| model.clash(it, node));
                let found = is_free
                    .then(|| self.cheapest(model, sketch, visit, travel, most, budget))
                    .flatten();
                let Some((at, after, _)) =
                    found.filter(|it| it.1.excess(model) <= 0.0 && it.2 < FAR)
                else {
                    return false;
                };
                let taken: f64 = (0..3)
                    .map(|lane| {
                        max(after.amounts[lane] - before.amounts[lane], 0.0)
                            / model.limits[lane].min(FAR)
                    })
                    .sum();
                let worth = Self::prize(model, node) * (1.0 + 2.0 * noise * self.rng.f64())
                    / if is_greedy { 1.0 } else { max(taken, 1e-200) };
                best = best.filter(|best| best.0 >= worth).or(Some((worth, at, *visit)));
                true
            });
            let Some((_, at, visit)) = best else { return };
            counts[model.nodes[visit.ends[0]].stop] += 1;
            sketch.visits.insert(at, visit);
            sketch.sum_up(model);
        }
    }

    /// The options of a stop, or mostly some of them if they are many.
    fn sample(&mut self, stop: usize) -> Vec<Stretch> {
        let (all, rng) = (&self.options[stop], &mut self.rng);
        if all.len() <= 2 * SAMPLE || below(6, rng) == 0 {
            return all.clone();
        }
        // The likeliest come first.
        (0..2 * SAMPLE).map(|_| all[below(1 + below(all.len(), rng), rng)]).collect()
    }

    /// The position at which `visit` is cheapest, with the route and its price, if that is under `most`.
    /// A few positions are passed over at random, so that a route is not always rebuilt as it was.
    #[inline]
    fn cheapest(
        &mut self,
        model: &Model<'_>,
        sketch: &Sketch,
        visit: &Stretch,
        travel: f64,
        mut most: f64,
        budget: &mut Budget<'_>,
    ) -> Option<(usize, Stretch, f64)> {
        let (places, mut best) = (sketch.open_places(model, model.nodes[visit.ends[0]].stop), None);
        budget.spent += 2 + places.len() as u64 / 2;
        for at in places {
            if let Some((whole, price)) = sketch.with(model, visit, at, travel, most)
                && (best.is_none() || below(64, &mut self.rng) > 0)
            {
                (best, most) = (Some((at, whole, price)), price);
            }
        }
        best
    }
}

/// The visits of a route that is in time, each in the span that it has.
fn visits(model: &Model<'_>, route: &[usize]) -> Vec<Stretch> {
    let (mut last, mut time) = (START, 0.0);
    let visit = |&node: &usize| {
        let (own, arrival) = (&model.nodes[node], time + model.legs.get(TIME, last, node));
        (last, time) = (node, own.leave(arrival));
        Stretch::visit(
            model,
            node,
            *own.spans.iter().find(|span| arrival <= span[1]).unwrap_or(&own.spans[0]),
        )
    };
    route.iter().map(visit).collect()
}
