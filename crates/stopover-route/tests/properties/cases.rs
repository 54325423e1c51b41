//! Seeded random problems, and plain enumeration as their judge.

use fastrand::Rng;
use stopover_route::*;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Costs {
    Planar,
    Spherical,
    /// Asymmetric, with unreachable pairs and no regard for the triangle inequality.
    Wild,
}

/// Sites 0 and 1 are the ends. A candidate's id is its site.
#[derive(Debug)]
pub(crate) struct Case {
    pub(crate) costs: Costs,
    pub(crate) points: Vec<Point>,
    pub(crate) table: Vec<Vec<f64>>,
    pub(crate) sets: Vec<Vec<(usize, f64)>>,
    /// Each stop's set. Two stops may have the same.
    pub(crate) stops: Vec<usize>,
    pub(crate) before: Vec<(usize, usize)>,
    pub(crate) in_order: bool,
    pub(crate) distinct: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Figures {
    pub(crate) cost: f64,
    pub(crate) min: f64,
    pub(crate) total: f64,
}

impl Case {
    /// A problem small enough to enumerate, with any mix of rules.
    pub(crate) fn small(seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let costs = [Costs::Planar, Costs::Spherical, Costs::Wild][seed as usize % 3];
        let mut case = Self::new(seed, costs, rng.usize(0..=5), 3, 8);
        let count = case.stops.len();
        if count > 1 && rng.u8(0..4) == 0 {
            case.stops[rng.usize(1..count)] = 0;
        }
        case.in_order = rng.u8(0..8) == 0;
        case.distinct = rng.u8(0..4) == 0;
        if !case.in_order && rng.u8(0..3) == 0 {
            let mut order: Vec<usize> = (0..count).collect();
            rng.shuffle(&mut order);
            case.before = order.windows(2).filter(|_| rng.bool()).map(|w| (w[0], w[1])).collect();
        }
        case
    }

    /// Half of these lie on a lattice and have few scores, so that locations and values tie.
    pub(crate) fn new(seed: u64, costs: Costs, stops: usize, per_set: usize, sites: usize) -> Self {
        let mut rng = Rng::with_seed(!seed);
        let (coarse, cells) = (rng.bool(), (sites as f64).sqrt().ceil());
        let mut point = || {
            let [u, v] = [rng.f64(), rng.f64()]
                .map(|c| if coarse { (c * cells).floor() / cells } else { c });
            match costs {
                Costs::Spherical if seed.is_multiple_of(2) => {
                    Point::lat_lon(89.0 + u, v * 360.0 - 180.0)
                }
                Costs::Spherical => Point::lat_lon(u, if v < 0.5 { 180.0 - v } else { v - 180.5 }),
                _ => Point::new(u * 100.0, v * 100.0),
            }
        };
        let mut points: Vec<Point> = (0..sites + 2).map(|_| point()).collect();
        if rng.u8(0..3) == 0 {
            points[1] = points[0];
        }
        let mut cost = |a: Point, b: Point| match costs {
            Costs::Planar => Space::Plane.distance(a, b),
            Costs::Spherical => Space::Sphere.distance(a, b),
            Costs::Wild if rng.u8(0..8) == 0 => f64::INFINITY,
            Costs::Wild => f64::from(rng.u8(0..30)),
        };
        let table = points.iter().map(|&a| points.iter().map(|&b| cost(a, b)).collect()).collect();
        let mut set = || {
            let mut members: Vec<usize> = (2..sites + 2).collect();
            rng.shuffle(&mut members);
            members.truncate(rng.usize(per_set.div_ceil(3)..=per_set));
            let mut score = || if coarse { f64::from(rng.u8(0..=4)) / 10.0 } else { rng.f64() };
            members.into_iter().map(|site| (site, score())).collect()
        };
        let sets = (0..stops).map(|_| set()).collect();
        let stops = (0..stops).collect();
        Self {
            costs,
            points,
            table,
            sets,
            stops,
            before: Vec::new(),
            in_order: false,
            distinct: false,
        }
    }

    pub(crate) fn solve(&self, solver: &Solver, goal: Goal, limit: Option<Limit>) -> Solution {
        self.solve_by(Method::default(), solver, goal, limit)
    }

    /// Solves, and checks that any route keeps every rule and reports its true figures.
    pub(crate) fn solve_by(
        &self,
        method: Method,
        solver: &Solver,
        goal: Goal,
        limit: Option<Limit>,
    ) -> Solution {
        let solver = solver.clone().time_limit(None);
        let solution = if self.costs == Costs::Wild {
            let matrix = CostMatrix::new(&self.table).unwrap();
            let candidate =
                |&(site, score): &(usize, f64)| Candidate::new(site as u64, site, score);
            let sets: Vec<_> = self
                .sets
                .iter()
                .map(|set| Candidates::new(set.iter().map(candidate)).unwrap())
                .collect();
            solver.solve(&self.pose(Problem::new(&matrix, 0, 1), &sets, goal, limit))
        } else {
            let space = if self.costs == Costs::Planar { Space::Plane } else { Space::Sphere };
            let straight = Straight::new(space).method(method);
            let place = |&(site, score): &(usize, f64)| (site as u64, self.points[site], score);
            let sets: Vec<_> = self
                .sets
                .iter()
                .map(|set| straight.candidates(set.iter().map(place)).unwrap())
                .collect();
            let [start, end] = [0, 1].map(|site| straight.site(self.points[site]).unwrap());
            solver.solve(&self.pose(Problem::new(&straight, start, end), &sets, goal, limit))
        }
        .unwrap();
        if let Some(route) = solution.route() {
            let visits: Vec<_> = route
                .visits()
                .iter()
                .map(|v| (v.stop().index(), v.id() as usize, v.score()))
                .collect();
            assert_eq!(visits.len(), self.stops.len(), "{self:?}");
            for (at, &(stop, site, score)) in visits.iter().enumerate() {
                assert!(self.sets[self.stops[stop]].contains(&(site, score)), "{self:?}");
                assert!(self.may_follow(&visits[..at], stop, site), "{route:?} in {self:?}");
            }
            assert_eq!(route.cost(), self.figures(&visits).cost, "{self:?}");
            assert!(
                route.cost() <= solution.limit().unwrap_or(f64::MAX) * (1.0 + 1e-11)
                    && route.cost().is_finite()
            );
        }
        solution
    }

    fn pose<'a, T: Travel>(
        &self,
        problem: Problem<'a, T>,
        sets: &'a [Candidates<T::Site>],
        goal: Goal,
        limit: Option<Limit>,
    ) -> Problem<'a, T> {
        let problem = problem.stops(self.stops.iter().map(|&set| &sets[set])).goal(goal);
        let problem = self.before.iter().fold(problem, |problem, &(a, b)| problem.before(a, b));
        limit
            .into_iter()
            .fold(problem, Problem::limit)
            .in_order(self.in_order)
            .distinct(self.distinct)
    }

    fn may_follow(&self, visits: &[(usize, usize, f64)], stop: usize, site: usize) -> bool {
        let served = |stop| visits.iter().any(|visit| visit.0 == stop);
        let rival = |other: usize| self.distinct || self.stops[other] == self.stops[stop];
        !served(stop)
            && (!self.in_order || stop == visits.len())
            && self.before.iter().all(|&(first, second)| second != stop || served(first))
            && !visits.iter().any(|visit| visit.1 == site && rival(visit.0))
    }

    fn figures(&self, visits: &[(usize, usize, f64)]) -> Figures {
        let sites: Vec<usize> =
            [0].into_iter().chain(visits.iter().map(|visit| visit.1)).chain([1]).collect();
        Figures {
            cost: sites.windows(2).map(|leg| self.table[leg[0]][leg[1]]).sum(),
            min: visits.iter().map(|visit| visit.2).fold(1.0, f64::min),
            total: visits.iter().map(|visit| visit.2).sum(),
        }
    }

    /// The figures of every route there is.
    pub(crate) fn enumerate(&self) -> Vec<Figures> {
        let mut routes = Vec::new();
        self.extend(&mut Vec::new(), &mut routes);
        routes.retain(|route| route.cost.is_finite());
        routes
    }

    fn extend(&self, visits: &mut Vec<(usize, usize, f64)>, routes: &mut Vec<Figures>) {
        if visits.len() == self.stops.len() {
            return routes.push(self.figures(visits));
        }
        for (stop, &set) in self.stops.iter().enumerate() {
            for &(site, score) in &self.sets[set] {
                if self.may_follow(visits, stop, site) {
                    visits.push((stop, site, score));
                    self.extend(visits, routes);
                    visits.pop();
                }
            }
        }
    }
}

impl Figures {
    pub(crate) fn of(route: &Route) -> Self {
        Self {
            cost: route.cost(),
            min: route.min_score().unwrap_or(1.0),
            total: route.total_score(),
        }
    }

    /// The value of the goal, where more is better.
    pub(crate) fn merit(self, goal: Goal) -> f64 {
        match goal {
            Goal::Reliable => self.min,
            Goal::Profitable => self.total,
            _ => -self.cost,
        }
    }

    pub(crate) fn best(routes: &[Self], goal: Goal, limit: f64) -> Option<Self> {
        let fitting = || routes.iter().filter(|route| route.cost <= limit * (1.0 + 1e-12));
        let top = fitting().map(|route| route.merit(goal)).reduce(f64::max)?;
        fitting()
            .filter(|route| route.merit(goal) >= top - 1e-9)
            .copied()
            .min_by(|a, b| a.cost.total_cmp(&b.cost))
    }
}

pub(crate) fn close(a: f64, b: f64) -> bool {
    (a - b).abs() <= 1e-9 * a.abs().max(1.0)
}
