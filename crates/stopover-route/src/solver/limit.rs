//! The one place where a limit that depends on the shortest route becomes a cost.

use crate::{Algorithm, Error, Goal, Limit, Solution};

/// How much of the time and work a step may use.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Share {
    Half,
    All,
}

/// A way to solve one problem under fixed limits.
pub(crate) trait Search {
    /// The shortest route by the exact algorithm, with no limit.
    fn shortest(&mut self, share: Share) -> Result<Solution, Error>;

    /// The problem's own goal by its own algorithm. `shortest` is there if it is known already.
    fn under(&mut self, limit: Option<f64>, shortest: Option<&Solution>)
    -> Result<Solution, Error>;
}

pub(crate) fn solve(
    search: &mut impl Search,
    goal: Goal,
    algorithm: Algorithm,
    limit: Option<Limit>,
) -> Result<Solution, Error> {
    let relative = match limit {
        None => return search.under(None, None),
        Some(Limit::Cost(cost)) => return search.under(Some(cost), None),
        Some(relative) => relative,
    };
    let is_the_answer = (goal, algorithm) == (Goal::Shortest, Algorithm::Exact);
    let shortest = search.shortest(if is_the_answer { Share::All } else { Share::Half })?;
    let Some(route) = shortest.route() else { return Ok(Solution { bound: None, ..shortest }) };
    let limit = relative.resolve(route.cost());
    if is_the_answer {
        return Ok(shortest.capped(limit));
    }
    let mut solution = search.under(Some(limit), Some(&shortest))?;
    // An unproved shortest route may make the limit too generous. Bounds on scores still hold, and
    // so does a proof that nothing fits.
    solution.proved &= shortest.proved || solution.result.is_err();
    Ok(solution)
}
