//! The routes beside the best: each stop's choices, and the frontier.

use super::best;
use super::searches::{Effort, Searches, by_merit, by_visits, rank, under};
use crate::problem::outline::Outline;
use crate::problem::solution::Others;
use crate::proof::LIMIT_TIE;
use crate::{Error, Route};

/// `outline` has the limit that applied to `best`, as a cost.
pub(super) fn find(
    searches: &mut Searches<'_, '_>,
    outline: &Outline,
    best: &Route,
    (choices, frontier): (usize, usize),
) -> Result<Others, Error> {
    let mut finder = Finder { searches, outline, best, proved: true };
    let choices = finder.choices(choices)?;
    let frontier = if frontier > 0 { finder.frontier(frontier)? } else { Vec::new() };
    Ok(Others { choices, frontier, proved: finder.proved })
}

struct Finder<'s, 'a, 'b> {
    searches: &'s mut Searches<'a, 'b>,
    outline: &'s Outline,
    best: &'s Route,
    proved: bool,
}

impl Finder<'_, '_, '_> {
    fn solve(&mut self, outline: &Outline) -> Result<Option<Route>, Error> {
        if self.searches.is_over() {
            self.proved = false;
            return Ok(None);
        }
        let solution = best::solve(self.searches, outline)?;
        self.proved &= solution.proved;
        Ok(solution.result.ok())
    }

    /// A stop's next choice is the best route without the places that it has had. The stops take
    /// turns, so that each has its first choices if the time runs out.
    fn choices(&mut self, count: usize) -> Result<Vec<Vec<Route>>, Error> {
        let (outline, best) = (self.outline, self.best);
        let mut choices = vec![Vec::<Route>::new(); outline.stops.len()];
        let mut open: Vec<usize> = best.visits.iter().map(|visit| visit.stop.index()).collect();
        open.retain(|&stop| outline.count(stop).most == 1);
        for round in 0..count {
            for &stop in &open {
                let alike = best.visits.iter().filter(|v| outline.are_alike(v.stop.index(), stop));
                let had = alike.chain(choices[stop].iter().filter_map(|route| route.visit(stop)));
                let mut without = outline.clone();
                without.variant.barred = Some((stop, had.map(|visit| visit.id).collect()));
                without.optional.retain(|optional| optional.index() != stop);
                without.counts.retain(|count| count.0.index() != stop);
                choices[stop].extend(self.solve(&without)?);
            }
            open.retain(|&stop| choices[stop].len() > round);
            if open.is_empty() {
                break;
            }
        }
        if !self.proved {
            choices.iter_mut().for_each(|routes| routes.sort_by(|a, b| rank(outline, a, b)));
        }
        Ok(choices)
    }

    /// Each route is the best that costs less than the one before.
    fn frontier(&mut self, most: usize) -> Result<Vec<Route>, Error> {
        let outline = self.outline;
        // The cheap end comes first, so that a frontier that is cut short still spans the range.
        let cheapest = self.cheap_end()?;
        let least = cheapest.as_ref().map_or(0.0, Route::cost);
        let mut routes = vec![self.best.clone()];
        while let Some(limit) = routes.last().map(|last| last.cost() * (1.0 - 4.0 * LIMIT_TIE)) {
            let next = if limit > least { self.solve(&under(outline, Some(limit)))? } else { None };
            let Some(next) = next.filter(|next| by_visits(outline, next, self.best).is_le()) else {
                break;
            };
            routes.push(next);
            if routes.len() > most {
                self.proved = false;
                routes.truncate(most - usize::from(most > 1 && cheapest.is_some()));
                break;
            }
        }
        routes.extend(cheapest.filter(|_| routes.len() < most));
        routes.sort_by(|a, b| a.cost().total_cmp(&b.cost()).then(by_merit(outline, a, b)));
        routes.dedup_by(|dearer, cheaper| by_merit(outline, dearer, cheaper).is_ge());
        Ok(routes)
    }

    /// The best of the cheapest routes, unless optional stops make that as hard as all the rest.
    fn cheap_end(&mut self) -> Result<Option<Route>, Error> {
        if !self.outline.optional.is_empty()
            || self.outline.has_open_count()
            || self.searches.is_over()
        {
            return Ok(None);
        }
        let shortest = self.searches.cheapest(self.outline, Effort::Half)?;
        let Some(route) = shortest.route().filter(|_| shortest.proved) else { return Ok(None) };
        self.solve(&under(self.outline, Some(route.cost())))
    }
}
