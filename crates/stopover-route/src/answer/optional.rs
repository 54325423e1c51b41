//! Which of the optional stops to serve. One search chooses among many that have few candidates in all.
//! Otherwise this is a branch and bound over their sets, whose searches take any number of candidates.

use super::searches::{Effort, Searches, limit, rank, under};
use crate::problem::count::Filling;
use crate::problem::outline::{Outline, Stops, each};
use crate::{Error, Goal, Limit, Reason, Solution, Status};

/// So few optional stops have few sets.
const FEW: usize = 3;

pub(super) fn solve(searches: &mut Searches<'_, '_>, outline: &Outline) -> Result<Solution, Error> {
    let Some(relative @ (Limit::Factor(_) | Limit::Extra(_))) = outline.limit else {
        return Subsets::solve(searches, outline, false);
    };
    let unlimited = under(&outline.for_goal(Goal::Shortest), None);
    let shortest = Subsets::solve(searches, &unlimited, true)?;
    let Some(route) = shortest.route() else { return Ok(shortest) };
    let limit = relative.resolve(route.cost());
    let mut solution = Subsets::solve(searches, &under(outline, Some(limit)), false)?;
    solution.proved &= shortest.proved;
    Ok(solution)
}

struct Subsets<'s, 'a, 'b> {
    searches: &'s mut Searches<'a, 'b>,
    outline: &'s Outline,
    /// Whether to use the exact algorithm, whichever the solver has.
    is_exact: bool,
    /// Sets of optional stops that have a route, and sets that no route serves all of.
    fitting: Vec<Stops>,
    hopeless: Vec<Stops>,
    solved: Vec<Stops>,
    best: Option<Solution>,
    proved: bool,
}

impl<'s, 'a, 'b> Subsets<'s, 'a, 'b> {
    fn solve(
        searches: &'s mut Searches<'a, 'b>,
        outline: &'s Outline,
        exactly: bool,
    ) -> Result<Solution, Error> {
        let is_exact = exactly || searches.is_exact();
        let (fitting, hopeless, solved) = Default::default();
        let mut subsets = Self {
            searches,
            outline,
            is_exact,
            fitting,
            hopeless,
            solved,
            best: None,
            proved: is_exact,
        };
        let was_spare = std::mem::replace(&mut subsets.searches.are_spare, true);
        subsets.serve(outline.optional_stops(), Effort::Half)?;
        if subsets.best.is_none() && !subsets.choose_freely()? {
            // Long stays are the likeliest not to fit: the tree meets them first, and greed last.
            let mut stops: Vec<usize> = each(outline.optional_stops()).collect();
            stops.sort_by(|&a, &b| outline.stay(a).total_cmp(&outline.stay(b)));
            subsets.be_greedy(&stops)?;
            if is_exact && subsets.may_fit(0)? {
                subsets.branch(0, &stops)?;
            }
        }
        subsets.searches.are_spare = was_spare;
        if subsets.best.is_none() && !subsets.proved && !was_spare {
            subsets.solved.clear();
            subsets.serve(0, Effort::All)?;
        }
        let Self { best, proved, .. } = subsets;
        let best = best.unwrap_or_else(|| Solution::without_route(Reason::GaveUp, proved));
        let bound =
            best.bound.filter(|_| proved || best.route().is_some_and(|r| r.skipped.is_empty()));
        Ok(Solution { proved, bound, limit: limit(outline), ..best })
    }

    /// Lets one search choose among the stops, if they are many. Says whether that gave an answer.
    fn choose_freely(&mut self) -> Result<bool, Error> {
        if !self.searches.is_exact()
            || self.outline.optional.len() <= FEW
            || !self.outline.counts.is_empty()
        {
            return Ok(false);
        }
        let mut outline = self.outline.clone();
        outline.variant.filling = Filling::FreeAmongFew;
        let solution = self.searches.best(&outline, Effort::All)?;
        let is_answer = solution.proved || solution.result.is_ok();
        if is_answer {
            (self.proved, self.best) = (solution.proved, Some(solution));
        }
        Ok(is_answer)
    }

    fn with(&self, chosen: Stops) -> Outline {
        let mut outline = self.outline.clone();
        outline.variant.absent = outline.optional_stops() & !chosen;
        outline
    }

    /// How many optional stops the best route serves.
    fn record(&self) -> Option<u32> {
        let skipped = self.best.as_ref()?.route()?.skipped.len() as u32;
        Some(self.outline.optional_stops().count_ones() - skipped)
    }

    /// Searches for the best route that serves just these optional stops.
    fn serve(&mut self, chosen: Stops, effort: Effort) -> Result<(), Error> {
        if self.solved.contains(&chosen) {
            return Ok(());
        }
        self.solved.push(chosen);
        let (mut outline, goal) = (self.with(chosen), self.outline.goal);
        let best = self.best.as_ref().and_then(Solution::route);
        if goal == Goal::Shortest && self.record() == Some(chosen.count_ones()) {
            outline = under(&outline, best.map(|best| best.cost()));
        }
        let solution = if self.is_exact && goal == Goal::Shortest {
            self.searches.cheapest(&outline, effort)?
        } else {
            self.searches.best(&outline, effort)?
        };
        self.proved &= solution.proved;
        let route = solution.route();
        if route
            .is_some_and(|route| best.is_none_or(|best| rank(self.outline, route, best).is_lt()))
        {
            self.fitting.push(chosen);
            self.best = Some(solution);
        }
        Ok(())
    }

    /// A first route, which takes each stop in turn if it fits, for as long as there is time.
    fn be_greedy(&mut self, stops: &[usize]) -> Result<(), Error> {
        let (mut chosen, mut last) = (0, None);
        for &stop in stops {
            let outline = self.with(chosen | 1 << stop);
            let solution = if self.is_exact {
                self.searches.any(&outline, Effort::Brief)?
            } else {
                self.searches.best(&outline, Effort::Brief)?
            };
            if solution.result.is_ok() {
                (chosen, last) = (chosen | 1 << stop, Some(solution));
            }
        }
        self.serve(chosen, Effort::Half)?;
        if self.best.is_none() {
            self.best = last.map(|last| Solution { bound: None, ..last });
        }
        Ok(())
    }

    /// Whether any route could serve these stops, with or without others.
    fn may_fit(&mut self, chosen: Stops) -> Result<bool, Error> {
        if self.fitting.iter().any(|fitting| chosen & !fitting == 0) {
            return Ok(true);
        }
        let mut outline = self.with(chosen);
        outline.variant.relaxed = true;
        let may_fit = self.searches.any(&outline, Effort::Brief)?.status() != Status::Infeasible;
        if may_fit { &mut self.fitting } else { &mut self.hopeless }.push(chosen);
        Ok(may_fit)
    }

    /// Searches every set that adds some of `open` to `chosen` and is as large as the best.
    fn branch(&mut self, chosen: Stops, open: &[usize]) -> Result<(), Error> {
        let is_hopeless = |set: Stops| self.hopeless.iter().any(|hopeless| hopeless & !set == 0);
        let open: Vec<_> =
            open.iter().copied().filter(|stop| !is_hopeless(chosen | 1 << stop)).collect();
        let most = open.iter().fold(chosen, |most, stop| most | 1 << stop);
        let is_tied = Some(most.count_ones()) == self.record();
        if Some(most.count_ones()) < self.record() || is_tied && is_hopeless(most) {
            return Ok(());
        } else if self.searches.is_over() {
            self.proved = false;
            return Ok(());
        }
        let Some((&stop, rest)) = open.split_last().filter(|_| !is_tied) else {
            return self.serve(most, Effort::Half);
        };
        if self.may_fit(chosen | 1 << stop)? {
            self.branch(chosen | 1 << stop, rest)?;
        }
        self.branch(chosen, rest)
    }
}
