//! Data that is too large to be a [`Problem`](crate::Problem), and is fetched as far as a route needs.

use std::fmt;
use std::ops::Range;
use std::time::Instant;

use crate::{Cancel, Candidates, Error, Measure, Openings, Travel};

/// Candidates and costs that are fetched a region at a time, for [`Solver::solve_regions`](crate::Solver::solve_regions).
///
/// A *horizon* is the most that a route may cost, and its region holds every candidate that such a
/// route could visit. The solver begins just above the direct way and widens until a route fits, so a
/// trip across town reads only that town. [`proof`](crate::proof) says why the route is best of all.
/// The example `compose` of the crate `stopover` joins a text search and streets in this way.
///
/// ```
/// use stopover_route::{Error, Fetched, Outline, Point, Region, Regions, Scope, Solver, Space, Straight};
///
/// /// A kiosk at each hundred metres of an endless road, 30 m from it, on a trip along its first 250 m.
/// struct Kiosks;
///
/// impl Regions for Kiosks {
///     type Travel = Straight;
///
///     fn direct(&self) -> Option<f64> {
///         Some(250.0)
///     }
///
///     fn first_slack(&self) -> f64 {
///         100.0
///     }
///
///     fn is_all_within(&mut self, _horizon: f64) -> bool {
///         false
///     }
///
///     fn region(&mut self, scope: &Scope) -> Result<Fetched<Straight>, Error> {
///         let plane = Straight::new(Space::Plane);
///         let near = (0..).take_while(|&id| 100.0 * id as f64 <= scope.horizon());
///         let kiosks = plane.candidates(near.map(|id| (id, Point::new(100.0 * id as f64, 30.0), 1.0)))?;
///         let ends = [plane.site(Point::new(0.0, 0.0))?, plane.site(Point::new(250.0, 0.0))?];
///         Ok(Region::new(plane, ends, vec![kiosks]).into())
///     }
/// }
///
/// let solution = Solver::new().solve_regions(&mut Kiosks, &Outline::new(1))?;
/// assert_eq!(solution.route().expect("a kiosk is near").visits()[0].id(), 1);
/// # Ok::<(), Error>(())
/// ```
pub trait Regions {
    /// The costs within one region.
    type Travel: Travel;

    /// No route costs less. `None` if the end cannot be reached.
    fn direct(&self) -> Option<f64>;

    /// A first guess at how much more than that a route through the stops costs. It must be above 0.
    fn first_slack(&self) -> f64;

    /// Whether the candidates within `horizon` may as well be all that there are. This ends the
    /// widening when there is no route.
    fn is_all_within(&mut self, horizon: f64) -> bool;

    /// Every candidate that a route within `scope` could visit, and any others. The costs must be exact
    /// for the legs of such routes, and exact or infinite for others.
    ///
    /// # Errors
    /// When the candidates cannot be made. The solver passes that on.
    fn region(&mut self, scope: &Scope) -> Result<Fetched<Self::Travel>, Error>;

    /// For each set of a region, when its candidates are open. It is empty if none ever closes.
    fn hours(&mut self, _region: &Region<Self::Travel>) -> Vec<Openings> {
        Vec::new()
    }

    /// Whether a set is known to have no more than so many candidates in all the data. That can spare
    /// the solver a search of all of it for more.
    fn is_whole(&self, _set: usize, _candidates: usize) -> bool {
        false
    }

    /// The most that legs can cost whose `measure` adds up to `amount`.
    fn dearest(&self, _measure: Measure, _amount: f64) -> f64 {
        f64::INFINITY
    }
}

/// What a region is asked to hold.
#[derive(Clone, Debug)]
pub struct Scope {
    pub(crate) horizon: f64,
    pub(crate) span: Option<Range<f64>>,
    pub(crate) deadline: Option<Instant>,
    pub(crate) cancel: Option<Cancel>,
}

impl Scope {
    /// The most that a route's legs cost, with a margin for rounding. It may be infinite.
    pub fn horizon(&self) -> f64 {
        self.horizon
    }

    /// With a [`Clock`](crate::Clock), the time from the departure to the latest end, in its unit.
    pub fn span(&self) -> Option<Range<f64>> {
        self.span.clone()
    }

    /// Whether the search was cancelled, or its time is up and it has an answer without this region.
    pub fn is_too_late(&self) -> bool {
        self.cancel.as_ref().is_some_and(Cancel::is_cancelled)
            || self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }
}

/// What [`Regions::region`] has found.
#[derive(Debug)]
#[non_exhaustive]
pub enum Fetched<T: Travel> {
    /// The region.
    Region(Region<T>),
    /// The region has no candidate in the set of this number, which a stop must have. To say so spares
    /// fetching the others.
    Lacking(usize),
    /// It became [too late](Scope::is_too_late). The search ends with what it has, and proves nothing.
    Abandoned,
}

impl<T: Travel> From<Region<T>> for Fetched<T> {
    fn from(region: Region<T>) -> Self {
        Self::Region(region)
    }
}

/// A part of the data, in the solver's terms.
pub struct Region<T: Travel> {
    pub(crate) travel: T,
    pub(crate) ends: [T::Site; 2],
    pub(crate) sets: Vec<Candidates<T::Site>>,
}

impl<T: Travel> Region<T> {
    /// Takes the costs, the start and the end, and the sets that an [`Outline`](crate::Outline) numbers.
    pub fn new(travel: T, ends: [T::Site; 2], sets: Vec<Candidates<T::Site>>) -> Self {
        Self { travel, ends, sets }
    }

    /// The sets of candidates.
    pub fn sets(&self) -> &[Candidates<T::Site>] {
        &self.sets
    }

    /// The same region with each set, given with its number, made into another.
    #[doc(hidden)]
    #[must_use]
    pub fn map_sets(
        self,
        mut map: impl FnMut(usize, Candidates<T::Site>) -> Candidates<T::Site>,
    ) -> Self {
        Self {
            sets: self.sets.into_iter().enumerate().map(|(at, set)| map(at, set)).collect(),
            ..self
        }
    }

    /// The same region with its start and its end swapped.
    #[doc(hidden)]
    #[must_use]
    pub fn reversed(self) -> Self {
        Self { ends: [self.ends[1], self.ends[0]], ..self }
    }

    /// The same region with other costs between its sites, such as [`Measured`](crate::Measured) ones.
    pub fn map_travel<U: Travel<Site = T::Site>>(self, map: impl FnOnce(T) -> U) -> Region<U> {
        Region { travel: map(self.travel), ends: self.ends, sets: self.sets }
    }
}

impl<T: Travel> fmt::Debug for Region<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Region").field("sets", &self.sets.len()).finish_non_exhaustive()
    }
}
