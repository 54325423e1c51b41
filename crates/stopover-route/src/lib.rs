//! The best route through one place for each stop: shortest, most reliable or most profitable.
//!
//! Three types fit together. A [`Travel`] says what it costs to get from one site to another: use
//! [`Straight`] for straight lines, [`CostMatrix`] for costs of your own, or implement the trait.
//! A [`Problem`] names the two ends, the [`Candidates`] for each stop, the [`Goal`] and the rules.
//! A [`Solver`] picks one candidate for each stop, and their order. By default it proves its answer
//! best; it can also run the heuristics of Kanza, Safra, Sagiv and Doytsher (ACM GIS 2008).
//! [`proof`] says why an answer that is called optimal is so.
//!
//! A [`Clock`] adds stays and windows, and [`Openings`] opening hours; the route then has a
//! timetable. A problem can also have an open end and optional stops, and ask for each stop's
//! next-best places or for the frontier of cost and score. The example `timetable` shows these.
//!
//! Places that are already in an [`rstar::RTree`] need no second index: see [`RTreeProblem`]. For
//! costs along streets, `stopover-roads` has a feature `route`. The feature `serde` serialises
//! problems and solutions, and `geo-types` converts points.
//!
//! ```
//! use stopover_route::{Goal, Limit, Point, Problem, Solver, Space, Status, Straight};
//!
//! let plane = Straight::new(Space::Plane);
//! // Each candidate is an id of your choice, a point and a score from 0 to 1.
//! let cafes = plane.candidates([(1, Point::new(2.0, 0.0), 0.4), (2, Point::new(3.0, 4.0), 0.9)])?;
//! let banks = plane.candidates([(3, Point::new(6.0, 0.0), 0.8)])?;
//! let (home, work) = (plane.site(Point::new(0.0, 0.0))?, plane.site(Point::new(8.0, 0.0))?);
//! let errands = Problem::new(&plane, home, work).stop(&cafes).stop(&banks);
//!
//! let shortest = Solver::new().solve(&errands)?;
//! assert_eq!(shortest.status(), Status::Optimal);
//! assert_eq!(shortest.route().map(|route| route.cost()), Some(8.0));
//!
//! let better = Solver::new().solve(&errands.goal(Goal::Reliable).limit(Limit::Factor(1.5)))?;
//! let route = better.route().expect("the good café is near enough");
//! assert_eq!(route.visits().iter().map(|visit| visit.id()).collect::<Vec<_>>(), [2, 3]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod algorithm;
mod answer;
mod budget;
mod candidates;
mod clock;
mod error;
mod exact;
mod goal;
mod improve;
mod insertion;
mod instance;
mod limit;
mod matrix;
mod measured;
mod outline;
mod paper;
mod problem;
mod profit;
pub mod proof;
mod regions;
mod rtree;
mod schedule;
mod settings;
mod solution;
mod solver;
mod straight;
mod timing;
mod tour;
mod travel;
mod widen;

pub use algorithm::{Algorithm, Asa, Inner, Rmhr};
pub use budget::Cancel;
pub use candidates::{Candidate, Candidates};
pub use clock::{Clock, Openings};
pub use error::Error;
pub use goal::{Goal, Limit, MAX_STOPS, StopIndex};
pub use matrix::CostMatrix;
pub use measured::{AtSpeed, Measured};
pub use outline::Outline;
pub use problem::{OwnedProblem, Problem};
pub use regions::{Fetched, Region, Regions, Scope};
#[doc(no_inline)]
pub use rstar;
pub use rtree::RTreeProblem;
pub use solution::{Departure, Reason, Route, Solution, Status, Times, Visit};
pub use solver::Solver;
pub use stopover_geo::{Method, Point, PointError, Space, Window};
pub use straight::{Location, Straight};
pub use travel::{Measure, Travel};
#[doc(hidden)]
pub use widen::solve_regions;

#[doc(hidden)]
pub fn knob(at: usize, usual: usize) -> usize {
    static ALL: std::sync::OnceLock<[Option<usize>; 8]> = std::sync::OnceLock::new();
    ALL.get_or_init(|| std::array::from_fn(|at| std::env::var(format!("K{at}")).ok()?.parse().ok()))
        [at]
        .unwrap_or(usual)
}
