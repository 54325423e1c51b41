//! The methods take turns on one model, with more work each round, until one of them has a proof.

use super::annealing::Annealer;
use super::cuts::Cutter;
use super::labels::Beam;
use super::model::{Corridor, Incumbent, Model, TIME, mirror};
use super::outlook::Guide;
use super::skeleton::Skeleton;
use super::spanning::Spanning;
use crate::budget::Budget;
use crate::proof::PRICE_TIE;

/// The work of each method in the first round, for each stop, and the most in any round.
const FIRST_TURN: u64 = 2000;
const LONGEST_TURN: u64 = 6_000_000;

/// The first width of a beam, and the last, which takes some 250 MB.
const WIDTHS: [usize; 2] = [8, 1 << 20];
const GROWTH: usize = 5;

/// The passes in one direction of time.
struct Passes {
    is_backwards: bool,
    width: usize,
    /// What the next pass is likely to take, and the work that it has been given.
    needed: u64,
    saved: u64,
}

pub(super) struct Race<'a> {
    pub(super) model: Model<'a>,
    pub(super) best: Incumbent,
    /// No route costs less, or unless the model is plain, has more than minus this of the first merit.
    pub(super) bound: f64,
    cutter: Option<Cutter>,
    guide: Option<Guide>,
}

impl<'a> Race<'a> {
    pub(super) fn new(model: Model<'a>) -> Self {
        Self {
            model,
            best: Incumbent::default(),
            bound: f64::NEG_INFINITY,
            cutter: None,
            guide: None,
        }
    }

    /// Searches until the budget is over, and says whether it is proved that the model has no better
    /// route. If it `settles`, any route will do.
    pub(super) fn run(&mut self, settles: bool, budget: &mut Budget<'_>) -> bool {
        let mut annealer = Annealer::new(&self.model);
        let passes = |is_backwards| Passes { is_backwards, width: WIDTHS[0], needed: 0, saved: 0 };
        let mut passes = [passes(false), passes(true)];
        // Where there is waiting, the end of the day decides, and a search from there sees that at once.
        let waits = self.model.nodes.iter().any(|node| node.spans.iter().any(|span| span[0] > 0.0));
        let directions =
            1 + usize::from(waits && self.model.is_plain() && self.model.aim.lane == TIME);
        let mut turn = FIRST_TURN * (self.model.stops.len() as u64).max(8);
        for round in 0.. {
            let is_done = |race: &Self| settles && race.best.value.is_some();
            budget.lend(turn, |part| annealer.run(&mut self.model, &mut self.best, settles, part));
            budget.is_patient &= self.best.value.is_none();
            if is_done(self) || budget.is_over() {
                return is_done(self);
            } else if self.cut(round == 0, turn, budget) {
                return true;
            }
            // Where windows or rules bind, the cuts soon have no more to say.
            let is_cutting = self.cutter.as_ref().is_some_and(|cutter| cutter.is_open());
            for own in &mut passes[..directions] {
                own.saved += if is_cutting { turn / 2 } else { 6 * turn } / directions as u64;
                while own.saved >= own.needed && own.width <= WIDTHS[1] && !is_done(self) {
                    if self.pass(own, budget) {
                        return true;
                    } else if budget.is_over() {
                        return false;
                    }
                }
            }
            if budget.is_endless() && !is_cutting && passes[0].width > WIDTHS[1] {
                break;
            }
            turn = (2 * turn).min(LONGEST_TURN);
        }
        false
    }

    /// Whether the proof is one that holds whichever candidates the model lacks.
    pub(super) fn is_proved_by_cuts(&self) -> bool {
        self.cutter.as_ref().is_some_and(|cutter| cutter.has_proved(&self.model, &self.best))
    }

    /// See [`Cutter::corridors`].
    pub(super) fn corridors(&self) -> Option<Vec<Corridor>> {
        self.cutter.as_ref()?.corridors(&self.model, &self.best)
    }

    /// The turn of branch and cut. Says whether it has a proof.
    fn cut(&mut self, is_first: bool, turn: u64, budget: &mut Budget<'_>) -> bool {
        let (model, best) = (&mut self.model, &mut self.best);
        if is_first && model.is_plain() {
            self.cutter = Skeleton::new(model, budget).map(|skeleton| Cutter::new(model, skeleton));
        }
        let Some(cutter) = &mut self.cutter else { return false };
        cutter.run(model, best, true, budget);
        budget.lend(4 * turn, |part| cutter.run(model, best, false, part));
        self.bound = self.bound.max(cutter.bound() * (1.0 - PRICE_TIE));
        cutter.has_proved(model, best)
    }

    /// One pass of labels. Says whether it is a proof.
    fn pass(&mut self, own: &mut Passes, budget: &mut Budget<'_>) -> bool {
        let (before, deadline) = (budget.spent, self.best.cutoff(&self.model));
        // Backwards, any route is better that can leave at the departure and end before the incumbent.
        let reversed =
            (own.is_backwards && deadline < f64::MAX).then(|| self.model.reversed(deadline));
        if own.is_backwards && reversed.is_none() {
            own.needed = own.saved + 1;
            return false;
        }
        let (model, backwards) = (
            reversed.as_ref().unwrap_or(&self.model),
            reversed.as_ref().map(|it| Guide::new(it, budget)),
        );
        let guide = backwards
            .as_ref()
            .unwrap_or_else(|| self.guide.get_or_insert_with(|| Guide::new(model, budget)));
        let priced = self
            .cutter
            .as_ref()
            .and_then(|cutter| Some((&cutter.skeleton, cutter.prices.as_ref()?)));
        let spanning = priced
            .map(|(skeleton, prices)| Spanning::new(model, skeleton, prices, own.is_backwards));
        // Backwards, a route that is much better may still only just meet the deadline.
        let best = self.best.value.filter(|_| !own.is_backwards);
        let Some(pass) = Beam::new(model, guide, spanning, best, own.width).run(budget) else {
            return false;
        };

        let turned = |[from, to]: [usize; 2]| {
            if own.is_backwards { [to, from].map(mirror) } else { [from, to] }
        };
        let mut found = pass.found.clone();
        found.iter_mut().filter(|_| own.is_backwards).for_each(|route| route.reverse());
        let was_low = found.as_ref().is_some_and(|route| self.model.measure_route(route));
        let has_gained =
            found.as_ref().is_some_and(|route| self.best.offer(&mut self.model, route));
        for [from, to] in pass.legs().map(turned).take_while(|_| was_low && !budget.is_over()) {
            self.model.measure(from, to);
        }
        let spent = budget.spent - before;
        own.saved = own.saved.saturating_sub(spent);
        // A route from a forward pass is the best that it saw, and one from a backward pass is any.
        let is_settled = found.is_none() || has_gained && !was_low && !own.is_backwards;
        if is_settled && !own.is_backwards && self.model.is_whole() {
            self.bound = self
                .bound
                .max(pass.cut.map_or(f64::INFINITY, |cut| cut - cut.abs() * 2.0 * PRICE_TIE));
        }
        let growth = if has_gained && own.is_backwards || was_low { 1 } else { GROWTH };
        (own.width, own.needed) = (own.width * growth, spent * growth as u64 / 3 + 1);
        is_settled && pass.cut.is_none()
    }
}
