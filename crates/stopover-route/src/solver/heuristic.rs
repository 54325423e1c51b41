//! Algorithms of your own, which run as the paper's do.

use std::fmt;

use stopover_geo::Window;

use crate::budget::Budget;
use crate::problem::outline::each;
use crate::tour::instance::Instance;
use crate::tour::partial::{Tour, up_to};
use crate::{Algorithm, Candidate, Candidates, Goal, Inner, Travel, exact, paper, profit, tour};

/// A way to build a route, for [`Solver::solve_with`](crate::Solver::solve_with). The example
/// `own_heuristic` measures one against the paper's.
///
/// A [`Draft`] offers only the insertions that keep the order rules, the distinct places and the clock.
/// The solver checks the finished route, and never calls it optimal.
///
/// ```
/// use stopover_route::{Draft, Heuristic, Point, Problem, Solver, Space, Straight, Travel};
///
/// /// Inserts the stops as they are listed, each where it adds least.
/// struct AsListed;
///
/// impl Heuristic for AsListed {
///     fn build<T: Travel>(&self, draft: &mut Draft<'_, '_, T>) {
///         for stop in draft.unserved() {
///             let Some(insertion) = draft.cheapest(stop) else { return };
///             draft.insert(insertion);
///         }
///     }
/// }
///
/// let plane = Straight::new(Space::Plane);
/// let shops = plane.candidates([(1, Point::new(0.0, 9.0), 1.0), (2, Point::new(0.0, 2.0), 1.0)])?;
/// let home = plane.site(Point::new(0.0, 0.0))?;
/// let solution = Solver::new().solve_with(&AsListed, &Problem::new(&plane, home, home).stop(&shops))?;
/// assert_eq!(solution.route().map(|route| route.cost()), Some(4.0));
/// # Ok::<(), stopover_route::Error>(())
/// ```
pub trait Heuristic {
    /// Serves every stop of a draft that has none yet. To leave one unserved is to give up.
    fn build<T: Travel>(&self, draft: &mut Draft<'_, '_, T>);
}

/// A route under construction. Its stops count from 0, and are those that this route is to serve: a
/// counted stop is several, and an optional one that is being left out is none.
pub struct Draft<'a, 'b, T: Travel> {
    instance: &'a Instance<'a, T>,
    tour: Tour<T>,
    goal: Goal,
    limit: f64,
    budget: &'a mut Budget<'b>,
}

/// One way to serve a stop: one of its candidates, on one leg of a [`Draft`] as that now is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Insertion(tour::insertion::Insertion);

impl Insertion {
    /// The stop that it serves.
    pub fn stop(self) -> usize {
        self.0.stop
    }

    /// The position of its place among that stop's [candidates](Draft::candidates).
    pub fn position(self) -> usize {
        self.0.at
    }

    /// The leg that it splits. Leg 0 leaves the start.
    pub fn leg(self) -> usize {
        self.0.leg
    }

    /// What it adds to the draft's [length](Draft::length).
    pub fn detour(self) -> f64 {
        self.0.detour
    }
}

impl<'a, 'b, T: Travel> Draft<'a, 'b, T> {
    pub(super) fn new(
        instance: &'a Instance<'a, T>,
        goal: Goal,
        limit: f64,
        budget: &'a mut Budget<'b>,
    ) -> Self {
        Self { instance, tour: Tour::direct(instance), goal, limit, budget }
    }

    /// The route, if it serves every stop.
    pub(super) fn finish(self) -> Option<Tour<T>> {
        (self.tour.served == self.instance.all()).then_some(self.tour)
    }

    /// What makes a route best.
    pub fn goal(&self) -> Goal {
        self.goal
    }

    /// The most that the route may cost, or infinity.
    pub fn limit(&self) -> f64 {
        self.limit
    }

    /// Whether the time or the work budget is spent, or the search was cancelled.
    pub fn is_over(&self) -> bool {
        self.budget.is_over()
    }

    /// What the route costs so far, by the [bounds](Travel::bound) of its legs.
    pub fn length(&self) -> f64 {
        self.tour.length
    }

    /// The stops that have no place yet.
    pub fn unserved(&self) -> impl Iterator<Item = usize> + use<T> {
        each(self.instance.all() & !self.tour.served)
    }

    /// The stops that are served and their places, in visiting order.
    pub fn visits(&self) -> impl ExactSizeIterator<Item = (usize, Candidate<T::Site>)> {
        self.tour.picks.iter().map(|pick| (pick.stop, pick.place))
    }

    /// The places that can serve `stop`.
    ///
    /// # Panics
    /// If there is no such stop.
    pub fn candidates(&self, stop: usize) -> &'a Candidates<T::Site> {
        self.instance.sets[stop]
    }

    /// The insertion of `stop` that adds least, if that is unserved and has any.
    pub fn cheapest(&mut self, stop: usize) -> Option<Insertion> {
        self.is_unserved(stop).then_some(())?;
        self.tour.cheapest(self.instance, stop, up_to(f64::INFINITY), self.budget).map(Insertion)
    }

    /// Visits each insertion of an unserved `stop` whose detour and score lie in `window`, in any order.
    /// `visit` may narrow the window as it goes, which spares the index much of its work.
    pub fn insertions(
        &mut self,
        stop: usize,
        window: Window,
        mut visit: impl FnMut(Insertion, &mut Window),
    ) {
        if self.is_unserved(stop) {
            let visit = |insertion, _: &_, window: &mut _| visit(Insertion(insertion), window);
            self.tour.insertions(self.instance, stop, window, self.budget, visit);
        }
    }

    /// Makes an insertion, and says whether it did. One that was found before the draft changed is
    /// refused if it now breaks a rule.
    pub fn insert(&mut self, Insertion(insertion): Insertion) -> bool {
        let (tour, instance, stop) = (&self.tour, self.instance, insertion.stop);
        let is_allowed = self.is_unserved(stop)
            && insertion.at < instance.sets[stop].len()
            && tour.open_legs(instance, stop).contains(&insertion.leg)
            && tour.is_free(instance, stop, insertion.at);
        if is_allowed {
            self.tour.insert(instance, insertion);
        }
        is_allowed
    }

    /// Takes out the place that serves `stop`, if one does.
    pub fn remove(&mut self, stop: usize) {
        self.tour = self.tour.without(self.instance, stop);
    }

    fn is_unserved(&self, stop: usize) -> bool {
        stop < self.instance.len() && self.tour.served & 1 << stop == 0
    }
}

impl<T: Travel> fmt::Debug for Draft<'_, '_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let visits: Vec<_> = self.visits().map(|(stop, place)| (stop, place.id)).collect();
        f.debug_struct("Draft")
            .field("visits", &visits)
            .field("length", &self.length())
            .finish_non_exhaustive()
    }
}

/// Each begins afresh, and leaves the draft as it was if it finds no route. So a heuristic of yours can
/// start from one of these.
impl Heuristic for Algorithm {
    fn build<T: Travel>(&self, draft: &mut Draft<'_, '_, T>) {
        let (instance, limit, budget) = (draft.instance, draft.limit, &mut *draft.budget);
        let found = match *self {
            Self::Exact => exact::for_goal(draft.goal)(instance, limit, false, budget).best,
            Self::GExt => paper::gext::solve(instance, budget),
            Self::GIns => paper::gins::solve(instance, budget),
            Self::Ifh => paper::ifh::solve(instance, budget),
            Self::Asa(asa) => {
                paper::asa::solve(inner_step(asa.inner, limit), instance, limit, budget)
            }
            Self::Rmhr(rmhr) => {
                paper::rmhr::solve(rmhr, inner_step(rmhr.inner, limit), instance, limit, budget)
            }
            Self::Orienteering => profit::orienteering::solve(instance, limit, budget),
            Self::Knapsack => profit::knapsack::solve(instance, limit, budget),
        };
        found.into_iter().for_each(|tour| draft.tour = tour);
    }
}

/// The shortest-route step of ASA and RMHR. Only the exact one makes use of `limit`.
fn inner_step<T: Travel>(
    inner: Inner,
    limit: f64,
) -> impl Fn(&Instance<'_, T>, &mut Budget<'_>) -> Option<Tour<T>> {
    move |instance, budget| match inner {
        Inner::Exact => exact::shortest(instance, limit, false, budget).best,
        Inner::GExt => paper::gext::solve(instance, budget),
        Inner::GIns => paper::gins::solve(instance, budget),
        Inner::Ifh => paper::ifh::solve(instance, budget),
    }
}
