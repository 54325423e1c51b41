//! Problems that cannot be solved as they are put.

use stopover_geo::PointError;

use crate::{Algorithm, Goal, Limit, MAX_STOPS, StopIndex};

/// Why a problem, or a part of one, was refused. Having no route is not an error: see
/// [`Status`](crate::Status).
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Error {
    /// A point does not lie in its space.
    #[error(transparent)]
    Point(#[from] PointError),
    /// A candidate's score does not lie in 0 to 1.
    #[error("candidate {id} has the score {score}; scale the scores to lie in 0 to 1")]
    #[non_exhaustive]
    Score { id: u64, score: f64 },
    /// A cost matrix is not square.
    #[error("row {row} of the matrix has {columns} columns; it needs one for each of {rows} rows")]
    #[non_exhaustive]
    NotSquare { row: usize, columns: usize, rows: usize },
    /// A cost is negative or NaN.
    #[error("the cost from {from} to {to} is {cost}; use 0 or more, or infinity for no way")]
    #[non_exhaustive]
    Cost { from: usize, to: usize, cost: f64 },
    /// The start or the end is not a site of the travel costs.
    #[error("the start or the end is not among the sites that have costs")]
    UnknownEnd,
    /// A candidate is not at a site of the travel costs.
    #[error("candidate {id} is not among the sites that have costs")]
    #[non_exhaustive]
    UnknownSite { id: u64 },
    /// There are more than [`MAX_STOPS`] stops.
    #[error("there are {0} stops; a route can have at most {MAX_STOPS}")]
    TooManyStops(usize),
    /// A rule or a repeat names a stop that the problem does not have.
    #[error("a rule names the stop at index {}, which does not exist", .0.index())]
    UnknownStop(StopIndex),
    /// Each of these stops must come before the next, and the last before the first.
    #[error("the order rules form a cycle through the stops at indexes {:?}", indexes(.0))]
    Cycle(Vec<StopIndex>),
    /// The goal needs a limit.
    #[error("the goal {0} needs a limit")]
    MissingLimit(Goal),
    /// The limit is negative or NaN.
    #[error("the limit {0:?} is negative or not a number")]
    Limit(Limit),
    /// A stop's stay is negative or not finite, or its window ends before it begins.
    #[error("the stop at index {} needs a stay of 0 or more, and a window in order", .0.index())]
    StopTime(StopIndex),
    /// The clock's departure, longest time or tick is out of range.
    #[error("a clock needs a finite departure, a longest time of 0 or more, and a tick above 0")]
    Clock,
    /// A speed is not a finite number above 0.
    #[error("the speed {0} is not a finite number above 0")]
    Speed(f64),
    /// There are opening hours, but nothing to say what time it is.
    #[error("opening hours need a clock")]
    MissingClock,
    /// The frontier was asked for with a goal that has no score.
    #[error("a frontier weighs cost against score, so it needs the goal reliable or profitable")]
    FrontierGoal,
    /// A stop's count allows no visit, or ends before it begins.
    #[error("the stop at index {} needs a count that is in order and allows a visit", .0.index())]
    Count(StopIndex),
    /// The score is to come first, with a goal that does not add scores up.
    #[error("to put the score first takes the goal profitable")]
    MostGoal,
    /// The number of visits is open, which takes the exact algorithm.
    #[error("a heuristic cannot choose how many places to visit; use the exact algorithm")]
    OpenCount,
    /// The algorithm serves another goal.
    #[error("the algorithm {algorithm} does not serve the goal {goal}")]
    #[non_exhaustive]
    WrongGoal { algorithm: Algorithm, goal: Goal },
}

fn indexes(stops: &[StopIndex]) -> Vec<usize> {
    stops.iter().map(|stop| stop.index()).collect()
}
