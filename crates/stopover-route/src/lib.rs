//! The best route through one place for each stop: shortest, most reliable or most profitable.
//!
//! Three types fit together. A [`Travel`] says what it costs to get from one site to another: use
//! [`Straight`] for straight lines, [`CostMatrix`] for costs of your own, or implement the trait.
//! A [`Problem`] names the two ends, the [`Candidates`] for each stop, the [`Goal`] and the rules.
//! A [`Solver`] picks one candidate for each stop, and their order. By default it proves its answer
//! best; it can also run the heuristics of Kanza, Safra, Sagiv and Doytsher (ACM GIS 2008).
//! A [`Heuristic`] of your own runs in the same way. [`proof`] says why an answer that is called optimal is so.
//!
//! A [`Clock`] adds stays and windows, and [`Openings`] opening hours; the route then has a
//! timetable. A problem can also have an open end, optional stops and stops with
//! [several places](Problem::count), and ask for each stop's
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
mod error;
mod exact;
mod goal;
mod improve;
mod list;
mod paper;
mod problem;
mod profit;
pub mod proof;
mod settings;
mod solver;
mod tour;
mod travel;

pub use algorithm::{Algorithm, Asa, Inner, Rmhr};
pub use budget::Cancel;
pub use error::Error;
pub use goal::{Goal, Limit, MAX_STOPS, StopIndex};
pub use problem::builder::{OwnedProblem, Problem};
pub use problem::clock::{Clock, Openings};
pub use problem::count::Most;
pub use problem::outline::Outline;
pub use problem::regions::{Fetched, Region, Regions, Scope};
#[doc(hidden)]
pub use problem::solution::Base;
pub use problem::solution::{Departure, Reason, Route, Solution, Status, Times, Visit};
#[doc(no_inline)]
pub use rstar;
pub use solver::heuristic::{Draft, Heuristic, Insertion};
pub use solver::rtree::RTreeProblem;
pub use solver::run::Solver;
#[doc(hidden)]
pub use solver::widen::solve_regions;
pub use stopover_geo::{Method, Point, PointError, Space, Window};
#[doc(hidden)]
pub use travel::bases::{Bases, Drive};
pub use travel::candidates::{Candidate, Candidates};
pub use travel::costs::{Measure, Travel};
pub use travel::matrix::CostMatrix;
pub use travel::measured::{AtSpeed, Measured};
pub use travel::straight::{Location, Straight};
