//! Each exact method by itself against enumeration. In a race, annealing would find the best route
//! first, and hide a bound that is too high.

use std::sync::atomic::AtomicBool;

use fastrand::Rng;

use super::cuts::Cutter;
use super::labels::Beam;
use super::model::{Incumbent, Model, Node, TIME, Value};
use super::outlook::Guide;
use super::skeleton::Skeleton;
use super::spanning::Spanning;
use super::tabulate::Source;
use crate::budget::Budget;
use crate::problem::count::Filling;
use crate::tour::instance::Instance;
use crate::{Candidate, Candidates, Clock, CostMatrix, Goal, Most, Openings, Problem};

const SITES: usize = 16;

#[derive(Clone, Copy, PartialEq)]
enum Sort {
    Plain,
    Timed,
    Prizes,
}

/// Legs on a small grid, so with many ties. Two in three are asymmetric and break the triangle inequality.
fn costs(rng: &mut Rng, seed: u64) -> CostMatrix {
    let points: Vec<_> = (0..SITES).map(|_| [rng.i32(0..8), rng.i32(0..8)]).collect();
    let mut leg = |a: [i32; 2], b: [i32; 2]| {
        let noise = if seed.is_multiple_of(3) {
            0.0
        } else {
            [0.0, 0.0, 1.0, 2.5, 9.0, 20.0, f64::INFINITY][rng.usize(..7)]
        };
        f64::from((a[0] - b[0]).abs() + (a[1] - b[1]).abs()) + noise
    };
    CostMatrix::new(points.iter().map(|&a| Vec::from_iter(points.iter().map(|&b| leg(a, b)))))
        .unwrap()
}

/// Hands `check` a seeded model, and its routes from the best down.
fn with_model(
    seed: u64,
    sort: Sort,
    check: impl FnOnce(Model<'_>, Vec<(Value, Vec<usize>)>, &mut Budget<'_>),
) {
    let rng = &mut Rng::with_seed(seed);
    let (costs, mut hours) = (costs(rng, seed), Openings::new());
    let sizes: &[usize] = match (sort, seed % 4) {
        (Sort::Prizes, _) => &[4, 2, 1, 1],
        (_, 0) => &[1, 1, 1, 1, 1, 1, 1],
        (_, 1) => &[1, 2, 1, 3, 1],
        _ => &[1, 1, 2, 5, 5],
    };
    let mut place = |site: usize| Candidate::new(site as u64, site, f64::from(rng.u8(1..=8)) / 8.0);
    let mut sites = (2..SITES).cycle().step_by(1 + seed as usize % 3 / 2 * 2);
    let sets: Vec<_> = sizes
        .iter()
        .map(|&size| Candidates::new(sites.by_ref().take(size).map(&mut place)).unwrap())
        .collect();
    let mut problem =
        Problem::new(&costs, 0, rng.usize(..2)).stops(&sets).open_end(rng.u8(..6) == 0);
    if sort != Sort::Plain && rng.u8(..4) == 0 {
        problem = problem.before(2, 0);
    }
    if sort == Sort::Timed || sort == Sort::Prizes && seed % 2 == 1 {
        let mut clock = Clock::new(0.0).minimize_travel(rng.u8(..5) == 0);
        for stop in 0..sets.len() {
            let opens = f64::from(rng.u8(..40));
            clock = clock.stay(stop, f64::from(rng.u8(..4)));
            clock = if rng.bool() { clock.window(stop, opens..=opens + 25.0) } else { clock };
            hours.set(rng.u64(2..SITES as u64), [0.0..opens, opens + 15.0..200.0]);
        }
        problem = problem.clock(clock).hours(&hours);
    }
    let (mut goal, mut limit) = (Goal::Shortest, if rng.bool() { f64::INFINITY } else { 60.0 });
    if sort == Sort::Prizes {
        goal = [Goal::Profitable, Goal::Profitable, Goal::Shortest, Goal::Reliable][rng.usize(..4)];
        let most = if goal == Goal::Profitable && rng.bool() { Most::Score } else { Most::Stops };
        problem =
            problem.count(0, [0..=usize::MAX, 1..=2, 2..=3][rng.usize(..3)].clone()).most(most);
        problem = (0..sets.len()).filter(|_| rng.u8(..4) > 0).fold(problem, Problem::optional);
        (problem.outline.variant.filling, limit) = (Filling::Free, f64::from(rng.u8(10..45)));
    }

    let (instance, is_broken) = (Instance::new(&problem, None).unwrap(), AtomicBool::new(false));
    let (source, allowance) = (Source { instance: &instance, goal, limit }, u64::MAX);
    let budget = &mut Budget {
        spent: 0,
        allowance,
        deadline: None,
        cancel: None,
        gives_up: None,
        is_patient: true,
        is_broken: &is_broken,
    };
    let chosen: Vec<_> = sizes.iter().map(|&size| (Vec::from_iter(0..size), true)).collect();
    let gauge = |from: &Node, to: &Node| source.gauge(from, to);
    let (model, mut routes) = (source.model(&chosen, &gauge, budget).unwrap(), Vec::new());
    enumerate(&model, &mut Vec::new(), &mut routes);
    routes.sort_by(|a, b| a.0.by_merit(b.0.merit).then(a.0.cost.total_cmp(&b.0.cost)));
    check(model, routes, budget);
}

fn enumerate(model: &Model<'_>, route: &mut Vec<usize>, all: &mut Vec<(Value, Vec<usize>)>) {
    all.extend(model.value(route).map(|value| (value, route.clone())));
    for stop in &model.stops {
        let has_room =
            route.iter().filter(|node| stop.nodes.contains(node)).count() < stop.count.most;
        for node in stop.nodes.clone().filter(|_| has_room) {
            if !route.contains(&node) {
                route.push(node);
                enumerate(model, route, all);
                route.pop();
            }
        }
    }
}

/// No incumbent, the best of the routes that are not best, and the best.
fn incumbents(routes: &[(Value, Vec<usize>)]) -> [Incumbent; 3] {
    let runner_up = routes.iter().find(|route| route.0.is_beaten_by(routes[0].0));
    [None, runner_up, routes.first()].map(|it| {
        it.map_or_else(Incumbent::default, |it| Incumbent {
            route: it.1.clone(),
            value: Some(it.0),
        })
    })
}

fn is_best(value: Option<Value>, routes: &[(Value, Vec<usize>)]) -> bool {
    value.map(|it| (it.merit, it.cost)) == routes.first().map(|it| (it.0.merit, it.0.cost))
}

#[test]
fn branch_and_cut_finds_the_shortest_route_and_bounds_those_with_windows() {
    let (mut proofs, mut bounds) = (0, 0);
    for (seed, sort) in (0..300).flat_map(|seed| [(seed, Sort::Plain), (seed, Sort::Timed)]) {
        with_model(seed, sort, |mut model, routes, budget| {
            for mut best in incumbents(&routes) {
                let skeleton = Skeleton::new(&mut model, budget).unwrap();
                let mut cutter = Cutter::new(&model, skeleton);
                cutter.run(&mut model, &mut best, false, budget);
                let (is_proved, cost) =
                    (cutter.has_proved(&model, &best), routes.first().map(|it| it.0.cost));
                assert!(is_proved || sort == Sort::Timed || routes.is_empty(), "seed {seed}");
                assert!(!is_proved || is_best(best.value, &routes), "seed {seed}");
                assert!(is_proved || cost.is_none_or(|cost| cutter.bound() <= cost), "seed {seed}");
                *(if is_proved { &mut proofs } else { &mut bounds }) += 1;
            }
        });
    }
    assert!(proofs > 900 && bounds > 300, "{proofs}, {bounds}");
}

#[test]
fn labels_find_the_best_route_forwards_and_a_better_one_backwards() {
    let (mut gains, mut cuts, mut turned) = (0, 0, 0);
    for (seed, sort) in
        (0..300).flat_map(|seed| [Sort::Plain, Sort::Timed, Sort::Prizes].map(|it| (seed, it)))
    {
        with_model(seed, sort, |mut model, routes, budget| {
            for best in incumbents(&routes) {
                let skeleton =
                    (sort != Sort::Prizes).then(|| Skeleton::new(&mut model, budget)).flatten();
                let mut cutter = skeleton.map(|skeleton| Cutter::new(&model, skeleton));
                let mut after_cuts = best.clone();
                cutter.iter_mut().for_each(|it| it.run(&mut model, &mut after_cuts, true, budget));
                let mut pass = |model: &Model<'_>, is_backwards: bool, width| {
                    let best = best.value.filter(|_| !is_backwards);
                    let priced =
                        cutter.as_ref().and_then(|it| Some((&it.skeleton, it.prices.as_ref()?)));
                    let spanning = priced.map(|it| Spanning::new(model, it.0, it.1, is_backwards));
                    Beam::new(model, &Guide::new(model, budget), spanning, best, width)
                        .run(budget)
                        .unwrap()
                };
                let value = |found: &Option<Vec<usize>>| {
                    found.as_ref().map_or(best.value, |it| model.value(it))
                };
                let (whole, narrow) = (pass(&model, false, 1 << 20), pass(&model, false, 2));
                assert!(
                    whole.cut.is_none() && is_best(value(&whole.found), &routes),
                    "seed {seed}"
                );
                if !is_best(value(&narrow.found), &routes) {
                    let truth =
                        if model.is_plain() { routes[0].0.cost } else { -routes[0].0.merit[0] };
                    assert!(narrow.cut.is_some_and(|cut| cut <= truth + 1e-6), "seed {seed}");
                    cuts += 1;
                }
                gains += usize::from(whole.found.is_some());
                if sort == Sort::Timed && model.aim.lane == TIME && best.value.is_some() {
                    let found = pass(&model.reversed(best.cutoff(&model)), true, 1 << 20).found;
                    assert_eq!(found.is_some(), whole.found.is_some(), "seed {seed}");
                    let found =
                        found.map(|route| model.value(&Vec::from_iter(route.into_iter().rev())));
                    assert!(found.is_none_or(|value| best.loses_to(value.unwrap())), "seed {seed}");
                    turned += usize::from(found.is_some());
                }
            }
        });
    }
    assert!(gains > 1000 && cuts > 100 && turned > 100, "{gains}, {cuts}, {turned}");
}
