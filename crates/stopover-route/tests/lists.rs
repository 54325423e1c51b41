//! Long lists against dynamic programming over the sets of stops, and heuristics of one's own.

use fastrand::Rng;
use stopover_route::*;

const NEVER: f64 = f64::INFINITY;

/// As along streets: a leg may cost more than the straight line that bounds it, and finding out is dear.
struct Roads(Vec<Point>, bool);

impl Travel for Roads {
    type Site = usize;

    fn cost(&self, from: usize, to: usize) -> f64 {
        let detour = [0, 0, 0, 3, 9][(from * 7 + to * 3 + from * to) % 5];
        self.bound(from, to) + f64::from(detour)
    }

    fn bound(&self, from: usize, to: usize) -> f64 {
        Space::Plane.distance(self.0[from], self.0[to]).ceil()
    }

    fn is_lazy(&self) -> bool {
        self.1
    }
}

struct Round {
    roads: Roads,
    sets: Vec<Candidates<usize>>,
    /// With a clock, each stop's stay and window.
    times: Vec<(f64, [f64; 2])>,
}

impl Round {
    /// Its first stops have so many places, and the others one or two.
    fn new(seed: u64, stops: usize, kinds: &[usize], is_timed: bool) -> Self {
        let (mut rng, mut sites) = (Rng::with_seed(seed), 2..);
        let place = |site: usize| Candidate::new(site as u64, site, 1.0);
        let size = |stop: usize| {
            kinds.get(stop).copied().unwrap_or(if stops < 20 { 1 + stop % 4 / 3 } else { 1 })
        };
        let sets = (0..stops)
            .map(|stop| Candidates::new(sites.by_ref().take(size(stop)).map(place)).unwrap())
            .collect();
        let points =
            (0..sites.start).map(|_| Point::new(rng.f64() * 100.0, rng.f64() * 100.0)).collect();
        let times = (0..stops).take_while(|_| is_timed).map(|stop| {
            let opens = (rng.f64() * 45.0 * stops as f64).floor();
            (5.0, if stop % 2 == 0 { [opens, opens + 120.0] } else { [0.0, NEVER] })
        });
        Self { times: times.collect(), roads: Roads(points, !seed.is_multiple_of(3)), sets }
    }

    fn problem(&self) -> Problem<'_, Roads> {
        let add = |clock: Clock, (stop, &(stay, [from, to])): (usize, &(f64, [f64; 2]))| {
            clock.stay(stop, stay).window(stop, from..=to)
        };
        let clock = (!self.times.is_empty())
            .then(|| self.times.iter().enumerate().fold(Clock::new(0.0), add));
        clock.into_iter().fold(Problem::new(&self.roads, 0, 1).stops(&self.sets), Problem::clock)
    }

    fn leave(&self, stop: usize, arrival: f64) -> f64 {
        let (stay, [opens, closes]) = self.times.get(stop).copied().unwrap_or((0.0, [0.0, NEVER]));
        if arrival <= closes { arrival.max(opens) + stay } else { NEVER }
    }

    /// For each set of stops, the least cost of a route through just those.
    fn least_costs(&self) -> Vec<f64> {
        let mut ways = vec![vec![(0, 0.0)]];
        for set in 1_usize..1 << self.sets.len() {
            let stops = (0..self.sets.len()).filter(|stop| set & 1 << stop != 0);
            let places = stops.flat_map(|stop| {
                self.sets[stop].as_slice().iter().map(move |it| (stop, it.site()))
            });
            let own = places.map(|(stop, site)| {
                (site, self.leave(stop, self.arrive(&ways[set & !(1 << stop)], site)))
            });
            ways.push(own.collect());
        }
        ways.iter().map(|ways| self.arrive(ways, 1)).collect()
    }

    fn arrive(&self, ways: &[(usize, f64)], site: usize) -> f64 {
        ways.iter().map(|&(last, time)| time + self.roads.cost(last, site)).fold(NEVER, f64::min)
    }

    /// What a route truly costs.
    fn retrace(&self, route: &Route) -> f64 {
        let step = |way: (usize, f64), visit: &Visit| {
            let (site, stop) = (visit.id() as usize, visit.stop().index());
            (site, self.leave(stop, self.arrive(&[way], site)))
        };
        self.arrive(&[route.visits().iter().fold((0, 0.0), step)], 1)
    }
}

#[test]
fn a_list_is_proved_as_dynamic_programming_has_it_and_bounded_when_cut_short() {
    let (mut routes, mut unproved) = (0, 0);
    for seed in 0..36 {
        // The largest kind does not fit the first table.
        let kinds = [&[][..], &[12, 7], &[450]][[0, 1, 0, 1, 1, 2][seed as usize / 6]];
        let round = Round::new(seed, if kinds.len() == 1 { 10 } else { 12 }, kinds, seed % 2 == 1);
        let (least, solver) = (round.least_costs().pop().unwrap(), Solver::new().time_limit(None));
        let solution = solver.solve(&round.problem()).unwrap();
        assert_eq!(
            solution.status(),
            if least < NEVER { Status::Optimal } else { Status::Infeasible },
            "seed {seed}"
        );
        assert_eq!(
            solution.route().map_or(NEVER, |route| round.retrace(route)),
            least,
            "seed {seed}"
        );
        if least < NEVER {
            for (limit, status) in [(least, Status::Optimal), (least - 0.5, Status::Infeasible)] {
                let limited = solver.solve(&round.problem().limit(Limit::Cost(limit))).unwrap();
                assert_eq!(limited.status(), status, "seed {seed}");
            }
            let cut = solver.work_budget(70_000).solve(&round.problem()).unwrap();
            assert!(cut.bound().is_none_or(|bound| bound <= least), "seed {seed}: {cut:?}");
            (routes, unproved) =
                (routes + 1, unproved + usize::from(cut.status() != Status::Optimal));
        }
    }
    assert!(routes > 25 && unproved > 5, "{routes}, {unproved}");
}

#[test]
fn as_many_optional_stops_are_served_as_fit() {
    for seed in 0..12 {
        let (round, limit) =
            (Round::new(seed, 12, &[6], seed % 2 == 1), [200.0, 400.0][seed as usize % 2]);
        let sets = (0_u32..).zip(round.least_costs()).filter(|set| set.1 <= limit);
        let best = sets
            .map(|(set, cost)| (set.count_ones() as usize, -cost))
            .max_by(|a, b| a.partial_cmp(b).unwrap());
        let problem = (0..12).fold(round.problem(), Problem::optional).limit(Limit::Cost(limit));
        let solution = Solver::new().time_limit(None).solve(&problem).unwrap();
        assert_eq!(solution.status(), Status::Optimal, "seed {seed}");
        assert_eq!(
            solution.route().map(|route| (route.visits().len(), -round.retrace(route))),
            best,
            "seed {seed}"
        );
    }
}

#[test]
fn sixty_stops_get_a_proof() {
    for seed in 0..3 {
        let round = Round::new(seed, 60, &[20, 20], false);
        let solver = Solver::new().time_limit(None).work_budget(60_000_000);
        assert_eq!(
            solver.solve(&round.problem()).unwrap().status(),
            Status::Optimal,
            "seed {seed}"
        );
    }
}

#[test]
fn sixty_stops_get_a_route_in_tight_windows() {
    for seed in 0..20 {
        let mut round = Round::new(seed, 60, &[20, 20], false);
        // The stops as listed keep these windows, which leave little else.
        let (mut last, mut now) = (0, 0.0);
        for site in round.sets.iter().map(|set| set.as_slice()[0].site()) {
            (now, last) = (now + round.roads.cost(last, site), site);
            round.times.push((0.0, [now - 150.0, now + 20.0]));
        }
        let solution =
            Solver::new().time_limit(None).work_budget(8_000_000).solve(&round.problem()).unwrap();
        let route = solution.route().unwrap_or_else(|| panic!("seed {seed} has no route"));
        assert_eq!((route.visits().len(), round.retrace(route)), (60, route.cost()));
        assert!(solution.bound() > Some(0.9 * route.cost()), "seed {seed}: {solution:?}");
    }
}

#[test]
fn a_route_that_meets_the_cap_on_visits_is_not_called_best() {
    let line = Straight::new(Space::Plane);
    let solve = |places: u32| {
        let all = line
            .candidates((1..=places).map(|at| (at.into(), Point::new(at.into(), 0.0), 1.0)))
            .unwrap();
        let home = line.site(Point::new(0.0, 0.0)).unwrap();
        let problem =
            Problem::new(&line, home, home).stop(&all).open_end(true).count(0, 0..=usize::MAX);
        let solution =
            Solver::new().time_limit(None).work_budget(3_000_000).solve(&problem).unwrap();
        (solution.status(), solution.route().unwrap().visits().len())
    };
    assert_eq!([9, 70].map(solve), [(Status::Optimal, 9), (Status::Feasible, 64)]);
}

#[test]
fn a_matrix_is_bounded_by_its_cheapest_ways_by_rows_and_by_columns() {
    let mut rng = Rng::with_seed(1);
    let mut cost = || if rng.u8(..4) == 0 { NEVER } else { f64::from(rng.u8(..)) };
    let mut ways: Vec<Vec<_>> = (0..30).map(|_| (0..30).map(|_| cost()).collect()).collect();
    let matrix = CostMatrix::new(&ways).unwrap();
    let pairs = || (0..30).flat_map(|from| (0..30).map(move |to| (from, to)));
    for (via, (from, to)) in (0..30).flat_map(|via| pairs().map(move |pair| (via, pair))) {
        ways[from][to] = ways[from][to].min(ways[from][via] + ways[via][to]);
    }
    for (from, to) in pairs() {
        assert_eq!([matrix.bound(from, to), matrix.bound_into(from, to)], [ways[from][to]; 2]);
    }
}

#[test]
fn counts_and_most_are_checked() {
    let round = Round::new(0, 2, &[5], false);
    let refusal = |problem: Problem<'_, Roads>, algorithm| {
        Solver::new().algorithm(algorithm).solve(&problem).err()
    };
    assert_eq!(
        refusal(round.problem().count(0, 0..=0), Algorithm::Exact),
        Some(Error::Count(0.into()))
    );
    assert_eq!(
        refusal(round.problem().count(2, 1..=2), Algorithm::Exact),
        Some(Error::UnknownStop(2.into()))
    );
    assert_eq!(
        refusal(round.problem().count(0, 64..=64), Algorithm::Exact),
        Some(Error::TooManyStops(65))
    );
    assert_eq!(refusal(round.problem().most(Most::Score), Algorithm::Exact), Some(Error::MostGoal));
    assert_eq!(refusal(round.problem().count(0, 1..=2), Algorithm::Ifh), Some(Error::OpenCount));
    assert_eq!(refusal(round.problem().count(0, 2..=2), Algorithm::Ifh), None);
}

/// Finds all its insertions before it makes any, and then makes those of so many stops.
struct Hasty(usize);

impl Heuristic for Hasty {
    fn build<T: Travel>(&self, draft: &mut Draft<'_, '_, T>) {
        let all: Vec<_> = draft.unserved().filter_map(|stop| draft.cheapest(stop)).collect();
        for &insertion in all.iter().take(self.0) {
            assert!(draft.insert(insertion) || draft.visits().len() > 0);
            assert!(!draft.insert(insertion));
        }
    }
}

#[test]
fn a_heuristic_of_ones_own_cannot_break_a_rule_and_the_papers_are_heuristics_too() {
    let (round, solver) = (Round::new(1, 4, &[9, 9], false), Solver::new());
    let status = |heuristic, problem: Problem<'_, Roads>| {
        solver.solve_with(&heuristic, &problem).unwrap().status()
    };
    assert_eq!(status(Hasty(4), round.problem()), Status::Feasible);
    assert_eq!(status(Hasty(3), round.problem()), Status::Unknown);
    assert_eq!(status(Hasty(4), round.problem().before(0, 1)), Status::Unknown);
    assert_eq!(status(Hasty(5), round.problem().repeat(0)), Status::Unknown);
    assert_eq!(status(Hasty(4), round.problem().limit(Limit::Cost(1.0))), Status::Unknown);
    for algorithm in [Algorithm::GExt, Algorithm::GIns, Algorithm::Ifh] {
        let own = solver.solve_with(&algorithm, &round.problem());
        assert_eq!(own, solver.clone().algorithm(algorithm).solve(&round.problem()));
    }
}
