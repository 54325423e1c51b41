//! Costs along streets for `stopover-route`.

use stopover_geo::Window;
use stopover_route::{Candidate, Candidates, Error, Limit, Problem, Travel};

use crate::hierarchy::Detours;
use crate::{Corridor, Snap, Table};

/// A site is a number of the table's. Costs are never claimed to be
/// [metric](Travel::is_metric), since a street need not cost the same both ways.
impl Travel for Table {
    type Site = usize;

    #[inline]
    fn cost(&self, from: usize, to: usize) -> f64 {
        Table::cost(self, from, to)
    }

    #[inline]
    fn bound(&self, from: usize, to: usize) -> f64 {
        Table::bound(self, from, to)
    }

    #[inline]
    fn bound_into(&self, from: usize, to: usize) -> f64 {
        Table::bound_into(self, from, to)
    }

    fn contains(&self, site: usize) -> bool {
        site < self.site_count()
    }

    fn is_lazy(&self) -> bool {
        self.cells().is_some()
    }

    fn detours(
        &self,
        candidates: &Candidates<usize>,
        from: usize,
        to: usize,
        window: Window,
        visit: impl FnMut(usize, f64, &mut Window),
    ) {
        let all = candidates.as_slice();
        let first = all.first().map_or(0, Candidate::site);
        let mut search = Search { all, first, window, visit };
        let is_a_run = || {
            first > Self::END
                && all.iter().zip(first..).all(|(candidate, site)| candidate.site() == site)
        };
        if let Some(cells) = self.cells().filter(|_| is_a_run()) {
            return cells.detours(&(first..first + all.len()), [from, to], &mut search);
        }
        for (at, candidate) in all.iter().enumerate() {
            if candidate.score() >= search.window.min_score {
                let site = candidate.site();
                search.offer(first + at, self.bound(from, site) + self.bound_into(site, to));
            }
        }
    }
}

/// A search among candidates, which it numbers from `first`.
struct Search<'a, F> {
    all: &'a [Candidate<usize>],
    first: usize,
    window: Window,
    visit: F,
}

impl<F: FnMut(usize, f64, &mut Window)> Detours for Search<'_, F> {
    fn most(&self) -> f64 {
        self.window.max_cost
    }

    #[inline]
    fn wants(&self, site: usize) -> bool {
        self.all[site - self.first].score() >= self.window.min_score
    }

    #[inline]
    fn offer(&mut self, site: usize, cost: f64) {
        if cost <= self.window.max_cost {
            (self.visit)(site - self.first, cost, &mut self.window);
        }
    }
}

/// Candidates along the streets of a [`Corridor`], ready for `stopover-route` to choose among.
///
/// ```
/// use stopover_roads::stopover_route::Solver;
/// use stopover_roads::{Network, Point, Profile, Space, StreetStops, StreetsBuilder, Weight};
///
/// let mut builder = StreetsBuilder::new(Space::Plane);
/// builder.add_line(&[Point::new(0.0, 0.0), Point::new(1000.0, 0.0)])?;
/// let network = Network::new(&builder.finish(), Profile::FOOT);
/// let [home, near, far] = [100.0, 300.0, 900.0].map(|x| network.snap(Point::new(x, 0.0)).unwrap());
///
/// let corridor = network.corridor(&home, &home, Weight::Distance, f64::INFINITY);
/// let stops = StreetStops::new(&corridor, [[(1, far, 1.0), (2, near, 1.0)]])?;
/// let solution = Solver::new().solve(&stops.problem())?;
/// let route = solution.route().expect("both shops can be reached");
/// assert_eq!(route.visits()[0].id(), 2);
/// assert_eq!(route.cost() / network.scale(Weight::Distance), 400.0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct StreetStops {
    table: Table,
    sets: Vec<Candidates<usize>>,
    horizon: f64,
}

impl StreetStops {
    /// Takes the candidates for each stop, each as its id, its snap and its score.
    ///
    /// # Errors
    /// When a score does not lie in 0 to 1.
    pub fn new<S>(corridor: &Corridor, stops: impl IntoIterator<Item = S>) -> Result<Self, Error>
    where
        S: IntoIterator<Item = (u64, Snap, f64)>,
    {
        let mut snaps = Vec::new();
        let mut candidate = |(id, snap, score)| {
            snaps.push(snap);
            Candidate::new(id, Table::END + snaps.len(), score)
        };
        let sets =
            stops.into_iter().map(|set| Candidates::new(set.into_iter().map(&mut candidate)));
        let sets = sets.collect::<Result<_, _>>()?;
        Ok(Self { table: corridor.table(&snaps), sets, horizon: corridor.horizon() })
    }

    /// The shortest route from the corridor's start through all the stops to its end, in the
    /// network's [costs](crate::Network::scale). Add a goal and rules as to any problem.
    ///
    /// Its limit is the corridor's horizon, beyond which costs are not known. Set a higher limit,
    /// or a relative one, only if the corridor [is complete](Corridor::is_complete).
    pub fn problem(&self) -> Problem<'_, Table> {
        let problem = Problem::new(&self.table, Table::START, Table::END);
        let problem = self.sets.iter().fold(problem, Problem::independent_stop);
        if self.horizon.is_finite() { problem.limit(Limit::Cost(self.horizon)) } else { problem }
    }
}
