//! How many visits each stop gets, where that is open: a search that chooses them as it goes.

use super::optional;
use super::searches::{Effort, Searches, limit, under};
use crate::problem::count::Filling;
use crate::problem::outline::{Outline, each};
use crate::{Error, Goal, Limit, MAX_STOPS, Most, Solution};

pub(super) fn solve(searches: &mut Searches<'_, '_>, outline: &Outline) -> Result<Solution, Error> {
    let Some(relative @ (Limit::Factor(_) | Limit::Extra(_))) = outline.limit else {
        return within(searches, outline);
    };
    let fewest = under(&outline.for_goal(Goal::Shortest), None);
    let shortest = optional::solve(searches, &fewest)?;
    let Some(route) = shortest.route() else { return Ok(shortest) };
    let mut solution = within(searches, &under(outline, Some(relative.resolve(route.cost()))))?;
    solution.proved &= shortest.proved;
    Ok(solution)
}

fn within(searches: &mut Searches<'_, '_>, outline: &Outline) -> Result<Solution, Error> {
    let filled = |filling| {
        let mut filled = outline.clone();
        filled.variant.filling = filling;
        filled
    };
    // If all visits fit, the search for a fixed set of them can take any number of candidates.
    let visits: usize = each(outline.all()).map(|stop| outline.count(stop).most).sum();
    let was_spare = std::mem::replace(&mut searches.are_spare, true);
    let all_fit = outline.most == Most::Stops
        && visits < MAX_STOPS
        && searches.any(&filled(Filling::Most), Effort::Brief)?.result.is_ok();
    searches.are_spare = was_spare;
    let solution =
        searches.best(&filled(if all_fit { Filling::Most } else { Filling::Free }), Effort::All)?;
    if solution.result.is_ok() || solution.proved {
        return Ok(Solution { limit: limit(outline), ..solution });
    }
    let mut required = outline.clone();
    required.variant.absent = outline.optional_stops();
    let found = searches.any(&required, Effort::Brief)?;
    Ok(Solution { proved: false, bound: None, limit: limit(outline), ..found })
}
