//! The clock, open ends, optional stops, counts, choices and the frontier, against plain enumeration.

mod cases;

use cases::{Case, Walk, close};
use stopover_route::*;

const GOALS: [Goal; 3] = [Goal::Shortest, Goal::Reliable, Goal::Profitable];

/// A planar case, handed out an ellipse at a time.
struct Ellipses<'a>(&'a Case, &'a [Point]);

impl Ellipses<'_> {
    fn way(&self, through: Point) -> f64 {
        let on = if self.0.open_end { 0.0 } else { Space::Plane.distance(through, self.1[1]) };
        Space::Plane.distance(self.1[0], through) + on
    }
}

impl Regions for Ellipses<'_> {
    type Travel = Straight;

    fn direct(&self) -> Option<f64> {
        Some(self.way(self.1[0]))
    }

    fn first_slack(&self) -> f64 {
        3.0
    }

    fn is_all_within(&mut self, horizon: f64) -> bool {
        self.1.iter().all(|&point| self.way(point) <= horizon)
    }

    fn region(&mut self, scope: &Scope) -> Result<Fetched<Straight>, Error> {
        let (travel, ends, sets) =
            self.0.region(self.1, |point| self.way(point) <= scope.horizon());
        Ok(Region::new(travel, ends, sets).into())
    }

    fn hours(&mut self, region: &Region<Straight>) -> Vec<Openings> {
        vec![self.0.openings().unwrap_or_default(); region.sets().len()]
    }

    fn is_whole(&self, set: usize, candidates: usize) -> bool {
        self.0.sets[set].len() == candidates
    }

    fn dearest(&self, _: Measure, amount: f64) -> f64 {
        amount
    }
}

/// The solution over all candidates, and where the case has points, that over regions.
fn solutions(case: &Case, solver: &Solver, outline: &Outline) -> Vec<Solution> {
    let solver = &solver.clone().time_limit(None);
    let widened = case
        .points
        .as_ref()
        .map(|points| solver.solve_regions(&mut Ellipses(case, points), outline).unwrap());
    widened.into_iter().chain([case.solve(solver, outline)]).collect()
}

/// Each small case, with all its routes and a limit below, at or above the best.
fn small_cases(count: u64) -> impl Iterator<Item = (u64, Case, Vec<Walk>, f64)> {
    (0..count).map(|seed| {
        let case = Case::new(seed, [0, 1, 2, 3, 3, 4, 4][seed as usize % 7], 3);
        let walks = case.enumerate();
        let least = best(&walks, Goal::Shortest, f64::INFINITY).map_or(200.0, |best| best.cost);
        (seed, case, walks, least * [0.8, 1.0, 1.1, 1.4][seed as usize / 7 % 4])
    })
}

fn within(walks: &[Walk], limit: f64) -> impl Iterator<Item = &Walk> + Clone {
    walks.iter().filter(move |walk| walk.cost <= limit * (1.0 + 1e-12))
}

fn best(walks: &[Walk], goal: Goal, limit: f64) -> Option<&Walk> {
    within(walks, limit).min_by(|a, b| a.rank(b, goal))
}

fn assert_is_best(case: &Case, outline: &Outline, best: Option<&Walk>, seed: u64) {
    for solution in solutions(case, &Solver::new(), outline) {
        let expected = if best.is_some() { Status::Optimal } else { Status::Infeasible };
        assert_eq!(solution.status(), expected, "seed {seed}: {solution:?} for {outline:?}");
        if let Some((route, best)) = solution.route().zip(best) {
            let got = case.check(route);
            assert!(got.ties(best, outline.goal), "seed {seed}: {got:?}, not {best:?}");
        }
    }
}

#[test]
fn exact_equals_enumeration() {
    let (mut routes, mut with_skips) = (0, 0);
    for (seed, case, walks, limit) in small_cases(1400) {
        let shortest = best(&walks, Goal::Shortest, f64::INFINITY);
        routes += usize::from(shortest.is_some());
        with_skips +=
            usize::from(shortest.is_some_and(|best| best.visits.len() < case.stops.len()));
        assert_is_best(&case, &case.outline(Goal::Shortest, None), shortest, seed);
        for goal in GOALS {
            for limit in [Limit::Cost(limit), Limit::Factor(1.2)] {
                let cost = limit.resolve(shortest.map_or(0.0, |best| best.cost));
                assert_is_best(
                    &case,
                    &case.outline(goal, Some(limit)),
                    best(&walks, goal, cost),
                    seed,
                );
            }
        }
    }
    assert!((700..1300).contains(&routes) && with_skips > 50, "{routes}, {with_skips}");
}

#[test]
fn counts_and_the_most_score_equal_enumeration() {
    let (mut routes, mut repeats) = (0, 0);
    for seed in 0..900 {
        let mut case = Case::new(seed, [1, 2, 3][seed as usize / 5 % 3], 4);
        let counts = [[0, usize::MAX], [2, 2], [1, 3], [2, 3], [0, 1], [1, 1], [1, 1]];
        (1..)
            .zip(&mut case.stops)
            .take(2)
            .for_each(|(at, stop)| stop.count = counts[seed as usize / at / at % 7]);
        let limit = [90.0, 150.0, 260.0, 2000.0][seed as usize / 11 % 4];
        for (most, goals) in [(Most::Stops, &GOALS[..]), (Most::Score, &GOALS[2..])] {
            case.most = most;
            let walks = case.enumerate();
            for &goal in goals {
                let best = best(&walks, goal, limit);
                assert_is_best(&case, &case.outline(goal, Some(Limit::Cost(limit))), best, seed);
                routes += usize::from(best.is_some());
                repeats +=
                    usize::from(best.is_some_and(|best| best.visits.len() > case.stops.len()));
            }
        }
        case.most = Most::Stops;
        let walks = case.enumerate();
        assert_is_best(
            &case,
            &case.outline(Goal::Shortest, None),
            best(&walks, Goal::Shortest, f64::INFINITY),
            seed,
        );
    }
    assert!(routes > 1200 && repeats > 500, "{routes}, {repeats}");
}

/// Too many options to list send the search to the index, and a long one to local search.
#[test]
fn crowded_stops_equal_enumeration() {
    for seed in (0..24).filter(|seed| seed % 3 > 0) {
        let case = Case::new(seed, 2, 320);
        let walks = case.enumerate();
        let limit =
            best(&walks, Goal::Shortest, f64::INFINITY).map_or(99.0, |best| best.cost * 1.1);
        for goal in GOALS {
            let outline = case.outline(goal, Some(Limit::Cost(limit)));
            assert_is_best(&case, &outline, best(&walks, goal, limit), seed);
        }
    }
}

/// Without a clock these are a path through layers, which must know of open ends, and with one
/// they must not be.
#[test]
fn long_fixed_orders_equal_enumeration() {
    let mut routes = 0;
    for seed in 0..400 {
        let mut case = Case::new(seed, 11, 2);
        if case.in_order {
            for (set, stop) in case.stops.iter_mut().enumerate() {
                (stop.set, stop.optional, stop.stay, stop.window) = (set, false, 2.0, None);
            }
            (case.max_length, case.longest) = (None, 2000.0);
            for departure in [None, Some(600.0)] {
                case.departure = departure;
                let walks = case.enumerate();
                let shortest = best(&walks, Goal::Shortest, f64::INFINITY);
                routes += usize::from(shortest.is_some() && departure.is_some());
                assert_is_best(&case, &case.outline(Goal::Shortest, None), shortest, seed);
            }
        }
    }
    assert!(routes > 3, "{routes}");
}

#[test]
fn a_search_that_is_cut_short_keeps_the_rules_and_a_true_bound() {
    let mut unproved = 0;
    for seed in 0..40 {
        let case = Case::new(seed, 8, 12);
        let outline = case.outline(Goal::Shortest, None);
        let whole = case.solve(&Solver::new().time_limit(None).work_budget(3_000_000), &outline);
        for cut in solutions(&case, &Solver::new().work_budget(2000), &outline) {
            let Some(known) = whole.route().map(|route| case.check(route)) else { continue };
            let found = cut.route().map(|route| case.check(route));
            unproved += usize::from(cut.status() == Status::Feasible);
            assert_ne!(cut.status(), Status::Infeasible, "seed {seed}");
            assert!(cut.bound().is_none_or(|bound| bound <= known.cost + 1e-9), "seed {seed}");
            if let Some(found) = found.filter(|_| cut.status() == Status::Optimal) {
                assert!(found.ties(&known, Goal::Shortest), "seed {seed}");
            }
        }
    }
    assert!(unproved > 10, "{unproved}");
}

#[test]
fn of_routes_that_wait_and_end_together_the_one_with_least_travel_wins() {
    let mut ties = 0;
    for (seed, mut case, ..) in small_cases(700) {
        case.stops.iter_mut().for_each(|stop| stop.optional = false);
        let walks = case.enumerate();
        let solution = case.solve(&Solver::new(), &case.outline(Goal::Shortest, None));
        let Some(route) = solution.route() else { continue };
        if route.visits().iter().filter_map(Visit::times).any(|times| times.begin > times.arrive) {
            let (got, equal) = (case.check(route), within(&walks, route.cost()));
            ties += usize::from(equal.clone().any(|walk| walk.travel > got.travel + 1e-6));
            assert!(equal.clone().all(|walk| walk.travel > got.travel - 1e-6), "seed {seed}");
        }
    }
    assert!(ties > 20, "{ties}");
}

#[test]
fn heuristics_keep_the_clock() {
    let mut all = vec![Algorithm::GExt, Algorithm::GIns, Algorithm::Ifh, Algorithm::Knapsack];
    all.extend([Algorithm::Orienteering, Algorithm::Asa(Asa::new()), Algorithm::Rmhr(Rmhr::new())]);
    for algorithm in all {
        let (mut possible, mut found) = (0, 0);
        let goal = GOALS.into_iter().find(|&goal| algorithm.serves(goal)).unwrap();
        for (seed, case, walks, limit) in small_cases(280) {
            let (limit, solver) = (1.3 * limit, Solver::new().algorithm(algorithm));
            let exists = best(&walks, goal, limit).is_some();
            for solution in solutions(&case, &solver, &case.outline(goal, Some(Limit::Cost(limit))))
            {
                possible += usize::from(exists);
                found += usize::from(solution.route().is_some());
                assert!(
                    solution.route().is_none_or(|route| case.check(route).cost <= limit + 1e-9)
                );
                let false_claim = if exists { Status::Infeasible } else { Status::Feasible };
                assert!(
                    ![Status::Optimal, false_claim].contains(&solution.status()),
                    "seed {seed}"
                );
            }
        }
        assert!(found * 10 > possible * 7, "{algorithm} found {found} of {possible}");
    }
}

#[test]
fn choices_are_the_best_routes_through_each_other_place() {
    let mut listed = 0;
    for (seed, case, walks, limit) in small_cases(560) {
        let (goal, limit) = (GOALS[seed as usize / 3 % 3], 1.2 * limit);
        let mut outline = case.outline(goal, Some(Limit::Cost(limit)));
        outline.choices = 2;
        for solution in solutions(&case, &Solver::new(), &outline) {
            let Some(route) = solution.route().map(|route| case.check(route)) else { continue };
            assert!(solution.are_others_proved());
            for &(stop, ..) in &route.visits {
                let demands = |stop: usize| {
                    let own = case.stops[stop];
                    (own.set, case.departure.map(|_| (own.stay, own.window)))
                };
                let alike = route.visits.iter().filter(|visit| demands(visit.0) == demands(stop));
                let mut taken: Vec<_> = alike.map(|visit| visit.1).collect();
                for at in 0..2 {
                    let is_new =
                        |walk: &&Walk| walk.site(stop).is_some_and(|s| !taken.contains(&s));
                    let next = within(&walks, limit).filter(is_new).min_by(|a, b| a.rank(b, goal));
                    let got = solution.choices(stop).get(at).map(|route| case.check(route));
                    assert_eq!(got.is_some(), next.is_some(), "seed {seed}, stop {stop}");
                    let Some((got, next)) = got.zip(next) else { break };
                    assert!(is_new(&&got) && got.ties(next, goal), "seed {seed}, stop {stop}");
                    taken.extend(got.site(stop));
                    listed += 1;
                }
            }
        }
    }
    assert!(listed > 300, "{listed}");
}

#[test]
fn the_frontier_is_every_route_that_none_beats() {
    let mut longest = 0;
    for (seed, case, walks, limit) in small_cases(560) {
        let (goal, limit) = (GOALS[1 + seed as usize / 3 % 2], 1.5 * limit);
        let Some(top) = best(&walks, goal, limit) else { continue };
        let mut expected: Vec<_> =
            within(&walks, limit).filter(|walk| walk.visits.len() == top.visits.len()).collect();
        expected.sort_by(|a, b| a.rank(b, goal));
        expected.dedup_by(|worse, better| worse.cost > better.cost - 1e-9);
        longest = longest.max(expected.len());
        let mut outline = case.outline(goal, Some(Limit::Cost(limit)));
        for most in [100, 2] {
            outline.frontier = most;
            for solution in solutions(&case, &Solver::new(), &outline) {
                let got: Vec<_> = solution.frontier().iter().map(|r| case.check(r)).collect();
                assert_eq!(got.len(), expected.len().min(most), "seed {seed}");
                assert_eq!(solution.are_others_proved(), expected.len() <= most, "seed {seed}");
                assert!(got.is_sorted_by(|a, b| a.cost < b.cost));
                assert!(
                    got.iter().all(|a| expected.iter().any(|b| a.ties(b, goal))),
                    "seed {seed}"
                );
            }
        }
    }
    assert!(longest > 3, "{longest}");
}

#[test]
fn reasons_are_true_and_advice_works() {
    let (mut advised, mut clashes, mut over, mut other) = (0, 0, 0, 0);
    for (seed, mut case, ..) in small_cases(1400) {
        case.stops.iter_mut().for_each(|stop| stop.optional = false);
        let limit = [110.0, 400.0][seed as usize / 7 % 2];
        let outline = case.outline(Goal::Shortest, Some(Limit::Cost(limit)));
        let fits = |case: Case| case.enumerate().iter().any(|walk| walk.cost <= limit + 1e-6);
        let check_blame = |stops: u64, instead: Option<Departure>| {
            assert!(instead.is_none_or(|other| fits(case.departing(other.time))), "seed {seed}");
            let mut without = case.clone();
            (0..)
                .zip(&mut without.stops)
                .for_each(|(at, stop)| stop.optional = stops >> at & 1 != 0);
            assert!(stops == 0 || fits(without), "seed {seed}");
        };
        for solution in solutions(&case, &Solver::new(), &outline) {
            match solution.reason() {
                Some(Reason::Untimely { stop, instead, .. }) => {
                    check_blame(1 << stop.index(), instead);
                    advised += usize::from(instead.is_some());
                }
                Some(Reason::Clash { stops, instead, .. }) => {
                    check_blame(stops, instead);
                    clashes += usize::from(stops != 0);
                }
                Some(Reason::OverLimit { shortest, .. }) => {
                    let walks = case.enumerate();
                    let least = best(&walks, Goal::Shortest, f64::INFINITY).unwrap().cost;
                    assert!(close(least, shortest) && least > limit, "seed {seed}");
                    over += 1;
                }
                Some(Reason::TooLong { length, .. }) => {
                    assert!(Some(length) > case.max_length && case.enumerate().is_empty());
                    other += 1;
                }
                Some(Reason::TooSlow { elapsed, .. }) => assert!(elapsed > case.longest),
                Some(Reason::GaveUp) => panic!("seed {seed} has no reason"),
                _ => {}
            }
        }
    }
    assert!(advised > 50 && over > 50 && other > 5, "{advised}, {over}, {other}");
    assert!(clashes > 10, "{clashes}");
}

#[test]
fn the_advice_is_the_last_departure_that_reaches_the_post_office() {
    let minutes = CostMatrix::new([[0.0, 9.0, 38.0], [9.0, 0.0, 30.0], [38.0, 30.0, 0.0]]).unwrap();
    let [shop, post] =
        [1, 2].map(|at| Candidates::new([Candidate::new(at as u64, at, 1.0)]).unwrap());
    let mut hours = Openings::new();
    hours.set(2, Some(540.0..1080.0));
    let problem = Problem::new(&minutes, 0, 0).stops([&shop, &post]).hours(&hours);
    assert_eq!(Solver::new().solve(&problem), Err(Error::MissingClock));
    let late =
        Solver::new().solve(&problem.clone().clock(Clock::new(1050.0).stay(1, 10.0))).unwrap();
    let Some(Reason::Untimely { stop, instead: Some(instead), .. }) = late.reason() else {
        panic!("{late:?}")
    };
    assert_eq!((stop.index(), instead.time, instead.id, instead.begin), (1, 1032.0, 2, 1070.0));

    for (clock, error) in [
        (Clock::new(f64::NAN), Error::Clock),
        (Clock::new(0.0).stay(0, -1.0), Error::StopTime(0.into())),
        (Clock::new(0.0).window(1, 5.0..=4.0), Error::StopTime(1.into())),
        (Clock::new(0.0).stay(2, 1.0), Error::UnknownStop(2.into())),
    ] {
        assert_eq!(Solver::new().solve(&problem.clone().clock(clock)), Err(error));
    }
}
