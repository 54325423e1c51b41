//! Every algorithm against plain enumeration, and the fast paths against each other.

mod cases;

use cases::{Case, Costs, Figures, close};
use stopover_route::*;

const GOALS: [Goal; 3] = [Goal::Shortest, Goal::Reliable, Goal::Profitable];
const METHODS: [Method; 4] = [Method::Scan, Method::Grid, Method::RTree, Method::Packed];

fn heuristics() -> Vec<(Goal, Algorithm)> {
    let mut all = Vec::new();
    all.extend([Algorithm::GExt, Algorithm::GIns, Algorithm::Ifh].map(|a| (Goal::Shortest, a)));
    all.extend([Algorithm::Orienteering, Algorithm::Knapsack].map(|a| (Goal::Profitable, a)));
    for inner in [Inner::GExt, Inner::GIns, Inner::Ifh, Inner::Exact] {
        all.push((Goal::Reliable, Algorithm::Asa(Asa::new().inner(inner))));
        all.push((Goal::Reliable, Algorithm::Rmhr(Rmhr::new().inner(inner))));
    }
    all.push((Goal::Reliable, Algorithm::Rmhr(Rmhr::plain())));
    all
}

/// Each small case, with all its routes and a limit below, at or above the shortest.
fn small_cases(count: u64) -> impl Iterator<Item = (u64, Case, Vec<Figures>, f64)> {
    (0..count).map(|seed| {
        let case = Case::small(seed);
        let routes = case.enumerate();
        let shortest =
            Figures::best(&routes, Goal::Shortest, f64::INFINITY).map_or(50.0, |best| best.cost);
        (seed, case, routes, shortest * [0.9, 1.0, 1.1, 1.3, 2.0][seed as usize % 5])
    })
}

fn assert_is_best(solution: &Solution, best: Option<Figures>, goal: Goal, seed: u64) {
    let Some(best) = best else {
        return assert_eq!(solution.status(), Status::Infeasible, "seed {seed}, {goal}");
    };
    assert_eq!(solution.status(), Status::Optimal, "seed {seed}, {goal}");
    let got = Figures::of(solution.route().unwrap());
    assert!(
        close(got.merit(goal), best.merit(goal)) && close(got.cost, best.cost),
        "seed {seed}, {goal}: {got:?}, not {best:?}"
    );
    assert!(close(solution.bound().unwrap(), best.merit(goal).abs()), "seed {seed}, {goal}");
}

#[test]
fn exact_equals_enumeration() {
    for (seed, case, routes, limit) in small_cases(1500) {
        let shortest = Figures::best(&routes, Goal::Shortest, f64::INFINITY);
        assert_is_best(
            &case.solve(&Solver::new(), Goal::Shortest, None),
            shortest,
            Goal::Shortest,
            seed,
        );
        for goal in GOALS {
            let solution = case.solve(&Solver::new(), goal, Some(Limit::Cost(limit)));
            assert_is_best(&solution, Figures::best(&routes, goal, limit), goal, seed);
            if let (Some(reason), Some(shortest)) = (solution.reason(), shortest) {
                let told = matches!(reason, Reason::OverLimit { shortest: cost, proved: true, .. } if close(cost, shortest.cost));
                assert!(told, "seed {seed}: {reason:?}");
            }
            for relative in [Limit::Factor(1.0), Limit::Extra(7.0)] {
                let limit = relative.resolve(shortest.map_or(0.0, |best| best.cost));
                let solution = case.solve(&Solver::new(), goal, Some(relative));
                assert_is_best(&solution, Figures::best(&routes, goal, limit), goal, seed);
            }
        }
    }
}

#[test]
fn heuristics_keep_the_rules_and_never_beat_exact() {
    let (mut possible, mut found) = (0, 0);
    for (seed, case, routes, limit) in small_cases(600) {
        for (goal, algorithm) in heuristics() {
            let best = Figures::best(&routes, goal, limit);
            let solution =
                case.solve(&Solver::new().algorithm(algorithm), goal, Some(Limit::Cost(limit)));
            possible += usize::from(best.is_some());
            match solution.route() {
                Some(route) => {
                    found += 1;
                    assert_eq!(solution.status(), Status::Feasible);
                    assert!(
                        Figures::of(route).merit(goal) <= best.unwrap().merit(goal) + 1e-7,
                        "seed {seed}"
                    );
                }
                None => {
                    assert!(best.is_none() || solution.status() == Status::Unknown, "seed {seed}")
                }
            }
        }
    }
    assert!(found * 10 > possible * 8, "{found} of {possible}");
}

#[test]
fn rmhr_with_an_exact_inner_step_is_optimal() {
    for (seed, case, routes, limit) in small_cases(400) {
        let best = Figures::best(&routes, Goal::Reliable, limit).map(|best| best.min);
        for switches in 0..8 {
            let rmhr = Rmhr::plain().inner(Inner::Exact).discard_far(switches & 1 > 0);
            let rmhr = rmhr.head_start(switches & 2 > 0).bisect(switches & 4 > 0);
            let solver = Solver::new().algorithm(Algorithm::Rmhr(rmhr));
            let solution = case.solve(&solver, Goal::Reliable, Some(Limit::Cost(limit)));
            assert_eq!(
                solution.route().map(|route| Figures::of(route).min),
                best,
                "seed {seed}, {rmhr:?}"
            );
        }
    }
}

/// The paper's three greedy algorithms, as plainly as they can be written.
fn greedy(case: &Case, algorithm: Algorithm) -> f64 {
    let length =
        |path: &[usize]| path.windows(2).map(|leg| case.table[leg[0]][leg[1]]).sum::<f64>();
    let (mut path, mut unserved) = (vec![0, 1], case.stops.clone());
    unserved.sort_by_key(|&stop| case.sets[stop].len());
    while !unserved.is_empty() {
        let mut tries = Vec::new();
        let choices = if algorithm == Algorithm::Ifh { &unserved[..1] } else { &unserved };
        for (at, &stop) in choices.iter().enumerate() {
            for position in
                if algorithm == Algorithm::GExt { path.len() - 1 } else { 1 }..path.len()
            {
                for &(site, _) in &case.sets[stop] {
                    tries.push((at, [&path[..position], &[site], &path[position..]].concat()));
                }
            }
        }
        let (at, best) =
            tries.into_iter().min_by(|a, b| length(&a.1).total_cmp(&length(&b.1))).unwrap();
        unserved.remove(at);
        path = best;
    }
    length(&path)
}

#[test]
fn greedy_algorithms_follow_their_figures() {
    for seed in 0..100 {
        let mut case = Case::new(seed, Costs::Planar, 6, 12, 72);
        // Where detours tie, rounding picks for the plain version, so nothing here may coincide.
        let mut rng = fastrand::Rng::with_seed(seed);
        case.points.fill_with(|| Point::new(rng.f64(), rng.f64()));
        let row = |&a| case.points.iter().map(|&b| Space::Plane.distance(a, b)).collect();
        case.table = case.points.iter().map(row).collect();
        case.sets.iter_mut().flatten().zip(2..).for_each(|(place, site)| place.0 = site);
        for algorithm in [Algorithm::GExt, Algorithm::GIns, Algorithm::Ifh] {
            let solution = case.solve(&Solver::new().algorithm(algorithm), Goal::Shortest, None);
            assert!(
                close(solution.route().unwrap().cost(), greedy(&case, algorithm)),
                "seed {seed}, {algorithm}"
            );
        }
    }
}

#[test]
fn every_lookup_gives_the_same_route() {
    for seed in 0..24 {
        let case =
            Case::new(seed, [Costs::Planar, Costs::Spherical][seed as usize / 12], 4, 400, 500);
        for (goal, algorithm) in
            heuristics().into_iter().chain(GOALS.map(|goal| (goal, Algorithm::Exact)))
        {
            let solver = Solver::new().algorithm(algorithm);
            let solutions = METHODS
                .map(|method| case.solve_by(method, &solver, goal, Some(Limit::Factor(1.3))));
            assert!(
                solutions.iter().all(|other| other.route() == solutions[0].route()),
                "seed {seed}, {algorithm:?}"
            );
        }
    }
}

#[test]
fn exact_equals_enumeration_with_too_many_places_to_list() {
    for seed in 0..12 {
        let mut case = Case::new(seed, Costs::Planar, 3, 600, 700);
        case.sets[0].truncate(1);
        case.distinct = seed % 2 == 0;
        case.sets[1].truncate(if seed % 3 == 0 { 200 } else { 8 });
        let routes = case.enumerate();
        let limit = Figures::best(&routes, Goal::Shortest, f64::INFINITY).unwrap().cost * 1.5;
        for goal in GOALS {
            let solution = case.solve(&Solver::new(), goal, Some(Limit::Cost(limit)));
            assert_is_best(&solution, Figures::best(&routes, goal, limit), goal, seed);
        }
    }
}

#[test]
fn a_long_fixed_order_equals_enumeration() {
    for seed in 0..30 {
        let mut case = Case::new(seed, [Costs::Planar, Costs::Wild][seed as usize % 2], 12, 3, 30);
        case.in_order = true;
        let routes = case.enumerate();
        let least =
            Figures::best(&routes, Goal::Shortest, f64::INFINITY).map_or(1.0, |best| best.cost);
        for (goal, limit) in GOALS.into_iter().flat_map(|goal| [(goal, least), (goal, 1.1 * least)])
        {
            let solution = case.solve(&Solver::new(), goal, Some(Limit::Cost(limit)));
            assert_is_best(&solution, Figures::best(&routes, goal, limit), goal, seed);
        }
    }
}

fn assert_bound_holds(solution: &Solution, best: Option<Figures>, goal: Goal, seed: u64) {
    match (solution.status(), best) {
        (Status::Optimal | Status::Infeasible, _) => assert_is_best(solution, best, goal, seed),
        (_, Some(best)) => {
            let bound = solution.bound().unwrap() * if goal == Goal::Shortest { -1.0 } else { 1.0 };
            assert!(
                bound >= best.merit(goal) - 1e-7,
                "seed {seed}, {goal}: {bound} against {best:?}"
            );
        }
        (status, None) => assert_eq!(status, Status::Unknown, "seed {seed}, {goal}"),
    }
}

#[test]
fn a_cut_off_search_has_a_bound_that_holds_the_optimum() {
    let mut cut_off = 0;
    for (seed, case, routes, limit) in small_cases(500) {
        for (goal, work) in
            GOALS.into_iter().flat_map(|goal| [0, 200, 400, 900].map(|work| (goal, work)))
        {
            let solution =
                case.solve(&Solver::new().work_budget(work), goal, Some(Limit::Cost(limit)));
            cut_off += usize::from(solution.status() == Status::Feasible);
            assert_bound_holds(&solution, Figures::best(&routes, goal, limit), goal, seed);
        }
    }
    assert!(cut_off > 500, "{cut_off}");
}

#[test]
fn no_route_is_proved_to_be_shorter_than_the_shortest() {
    for (seed, case, ..) in small_cases(500) {
        for work in (0..1000).step_by(100) {
            let solver = Solver::new().work_budget(work);
            let solution = case.solve(&solver, Goal::Shortest, Some(Limit::Factor(0.999)));
            let is_free = solution.route().is_some_and(|route| route.cost() == 0.0);
            assert!(solution.status() != Status::Optimal || is_free, "seed {seed}, work {work}");
        }
    }
}

/// For each choice of places, the figures of its best order, by dynamic programming over subsets.
fn best_orders(case: &Case) -> Vec<Figures> {
    let choices =
        case.sets.iter().fold(vec![Vec::new()], |choices: Vec<Vec<(usize, f64)>>, set| {
            choices
                .iter()
                .flat_map(|chosen| set.iter().map(|&place| [chosen, &[place][..]].concat()))
                .collect()
        });
    let figures = |places: Vec<(usize, f64)>| {
        let count = places.len();
        let mut ending_at = vec![f64::INFINITY; count << count];
        (0..count).for_each(|first| {
            ending_at[(1 << first) * count + first] = case.table[0][places[first].0]
        });
        for state in 0..ending_at.len() {
            let (served, last) = (state / count, state % count);
            for next in (0..count).filter(|next| served & 1 << last != 0 && served & 1 << next == 0)
            {
                let cost = ending_at[state] + case.table[places[last].0][places[next].0];
                let best = &mut ending_at[(served | 1 << next) * count + next];
                *best = best.min(cost);
            }
        }
        let whole = ending_at[ending_at.len() - count..].iter().zip(&places);
        Figures {
            cost: whole
                .map(|(cost, last)| cost + case.table[last.0][1])
                .fold(f64::INFINITY, f64::min),
            min: places.iter().map(|place| place.1).fold(1.0, f64::min),
            total: places.iter().map(|place| place.1).sum(),
        }
    };
    choices.into_iter().map(figures).collect()
}

#[test]
fn long_searches_are_right_and_the_same_on_any_number_of_threads() {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(5).build().unwrap();
    let mut long = 0;
    for seed in 0..16 {
        // Wild costs have weak bounds and many ties, so even these few places take many rounds.
        let case = Case::new(seed, Costs::Wild, 7, 3, 24);
        let routes = best_orders(&case);
        let limit = Figures::best(&routes, Goal::Shortest, f64::INFINITY).unwrap().cost * 1.25;
        for goal in GOALS {
            let solve = |solver: Solver| case.solve(&solver, goal, Some(Limit::Cost(limit)));
            let (alone, best) =
                (solve(Solver::new().parallel(false)), Figures::best(&routes, goal, limit));
            assert_is_best(&alone, best, goal, seed);
            assert_eq!(alone, pool.install(|| solve(Solver::new())), "seed {seed}");
            long += usize::from(alone.work() > 200_000);

            let half = Solver::new().work_budget(alone.work() / 2);
            let cut_off = solve(half.clone().parallel(false));
            assert_eq!(cut_off, pool.install(|| solve(half)), "seed {seed}");
            assert_bound_holds(&cut_off, best, goal, seed);
        }
    }
    assert!(long >= 12, "only {long} searches took several rounds");
}

#[test]
fn a_bound_from_bands_of_cost_holds_the_optimum() {
    let mut raised = 0;
    for seed in 0..6 {
        // Stops that repeat the first seven sets can share their places, and so add no length.
        let mut case = Case::new(seed, Costs::Planar, 7, 2, 40);
        let best = Figures::best(&best_orders(&case), Goal::Shortest, f64::INFINITY);
        case.sets = [&case.sets[..]; 3].concat();
        case.stops = (0..21).collect();
        for work in [0, 3000, 30_000, u64::MAX] {
            let solution = case.solve(&Solver::new().work_budget(work), Goal::Shortest, None);
            assert_bound_holds(&solution, best, Goal::Shortest, seed);
            assert!(work < u64::MAX || solution.status() == Status::Optimal);
            raised += usize::from(solution.status() == Status::Feasible && work > 0);
        }
    }
    assert!(raised > 0);
}

#[test]
fn sixty_four_stops_get_a_route_for_every_goal() {
    let mut case = Case::new(1, Costs::Planar, MAX_STOPS, 9, 400);
    (case.distinct, case.before) = (true, vec![(63, 0), (5, 63)]);
    for goal in GOALS {
        let solution =
            case.solve(&Solver::new().work_budget(600_000), goal, Some(Limit::Factor(1.2)));
        assert_eq!(solution.status(), Status::Feasible);
        assert!(solution.work() < 1_200_000, "{}", solution.work());
    }
}

/// `Case::solve` checks each route against the rules.
#[test]
fn walks_that_begin_afresh_keep_the_rules() {
    for seed in 0..12 {
        let mut case = Case::new(seed, [Costs::Planar, Costs::Wild][seed as usize % 2], 24, 9, 150);
        case.before = (0..8).map(|stop| (stop, stop + 2)).collect();
        case.distinct = seed % 3 > 0;
        let goal = GOALS[seed as usize / 6];
        let solution =
            case.solve(&Solver::new().work_budget(500_000), goal, Some(Limit::Factor(1.5)));
        assert!(solution.route().is_some() || case.costs == Costs::Wild, "seed {seed}");
    }
}
