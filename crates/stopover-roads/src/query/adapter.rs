//! Costs along streets for `stopover-route`.

use stopover_geo::Window;
use stopover_route::{Candidate, Candidates, Error, Limit, Problem, Region, Travel};

use super::corridor::Corridor;
use super::detours::{Group, Search};
use super::memory::Memory;
use super::table::{Table, as_cost};
use crate::Snap;
use crate::costing::{FROM, TO};
use crate::graph::Anchor;
use crate::hierarchy::Halt;

/// So few candidates are sooner measured one by one than searched for.
const FEW: usize = 4;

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
        true
    }

    fn is_loose(&self) -> bool {
        Table::is_loose(self)
    }

    fn detours(
        &self,
        candidates: &Candidates<usize>,
        from: usize,
        to: usize,
        window: Window,
        mut visit: impl FnMut(usize, f64, &mut Window),
    ) {
        self.search(
            candidates,
            from,
            Some(to).filter(|&to| !self.sites.is_open_end(to)),
            window,
            &mut visit,
        );
    }

    fn ways_out(
        &self,
        candidates: &Candidates<usize>,
        from: usize,
        window: Window,
        visit: &mut dyn FnMut(usize, f64, &mut Window),
    ) {
        self.search(candidates, from, None, window, visit);
    }
}

impl Table {
    /// [`Travel::detours`], or with no end, [`Travel::ways_out`].
    fn search(
        &self,
        candidates: &Candidates<usize>,
        from: usize,
        to: Option<usize>,
        mut window: Window,
        visit: &mut dyn FnMut(usize, f64, &mut Window),
    ) {
        let (all, sites, router, metric) =
            (candidates.as_slice(), &self.sites, &*self.sites.router, &*self.sites.router.metric);
        let mut offer = |at: usize, cost: f64, window: &mut Window| {
            if cost <= window.max_cost && all[at].score() >= window.min_score {
                visit(at, cost, window);
            }
        };
        let Some(group) =
            candidates.group().and_then(|at| self.groups.get(at)).filter(|_| all.len() > FEW)
        else {
            for (at, place) in all.iter().enumerate() {
                if place.score() >= window.min_score {
                    let on = to.map_or(0.0, |to| self.bound_into(place.site(), to));
                    offer(at, self.bound(from, place.site()) + on, &mut window);
                }
            }
            return;
        };
        let position = |stop: usize| match all.len() == group.scores.len() {
            true => Some(stop),
            false => all.binary_search_by_key(&(group.first_site + stop), Candidate::site).ok(),
        };
        let index = group.index(metric, |site| metric.cell_of(&self.doors(site)[0]));
        let (mut search, mut found) = (Search::new(index), Vec::new());
        // The visitor may ask for bounds too, so the memory is let go while it runs.
        while router.memory.with(|Memory { rows, .. }| {
            let leg = rows.leg(metric, sites.doors(from), to.map(|to| sites.doors(to)));
            while found.is_empty() {
                let least = |cell| as_cost(router.scaled(rows.detour(metric, leg, cell)));
                let Some(stops) = search.next(window, least) else { return false };
                for &(_, stop) in
                    stops.iter().filter(|it| group.scores[it.1 as usize] >= window.min_score)
                {
                    let site = group.first_site + stop as usize;
                    let mut cost = as_cost(sites.bound_in(rows, leg.from, [from, site], FROM));
                    if let Some((to, row)) = to.zip(leg.to).filter(|_| cost <= window.max_cost) {
                        cost += as_cost(sites.bound_in(rows, row, [site, to], TO));
                    }
                    if cost <= window.max_cost {
                        found.extend(position(stop as usize).map(|at| (at, cost)));
                    }
                }
            }
            true
        }) {
            found.drain(..).for_each(|(at, cost)| offer(at, cost, &mut window));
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
        let anchored =
            |(id, snap, score): (u64, Snap, f64)| Candidate::new(id, snap.anchor(), score);
        Self::anchored(
            corridor,
            stops.into_iter().map(|set| set.into_iter().map(anchored)),
            &|| false,
        )
    }

    /// The same for candidates that are at anchors. Once it `is_too_late`, no metric is tailored to them.
    #[doc(hidden)]
    pub fn anchored<S>(
        corridor: &Corridor,
        stops: impl IntoIterator<Item = S>,
        is_too_late: Halt<'_>,
    ) -> Result<Self, Error>
    where
        S: IntoIterator<Item = Candidate<Anchor>>,
    {
        let (mut anchors, mut sets, mut groups) = (Vec::new(), Vec::new(), Vec::new());
        for set in stops {
            let first_site = Table::END + 1 + anchors.len();
            let set = Candidates::new(set.into_iter().map(|place| {
                anchors.push(place.site());
                place.moved_to(Table::END + anchors.len())
            }))?;
            groups.push(Group::new(
                first_site,
                set.as_slice().iter().map(Candidate::score).collect(),
            ));
            sets.push(set.in_group(sets.len()));
        }
        let mut table = corridor.table_until(anchors, is_too_late);
        table.groups = groups;
        Ok(Self { table, sets, horizon: corridor.horizon() })
    }

    /// These stops as one region of the data, for an implementation of
    /// [`Regions`](stopover_route::Regions). Its sets are numbered as the stops were given.
    pub fn into_region(self) -> Region<Table> {
        Region::new(self.table, [Table::START, Table::END], self.sets)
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
