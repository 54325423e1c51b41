//! Repeated stops, a caller's R-tree, and the optional features.

use stopover_route::rstar::RTree;
use stopover_route::rstar::primitives::GeomWithData;
use stopover_route::*;

fn ids<T: Travel>(problem: Problem<'_, T>) -> Vec<u64> {
    let solution = Solver::new().solve(&problem).unwrap();
    let mut ids: Vec<_> = solution.route().unwrap().visits().iter().map(Visit::id).collect();
    ids.sort_unstable();
    ids
}

#[test]
fn sharing_a_place_is_said_outright_and_survives_a_clone() {
    let plane = Straight::new(Space::Plane);
    let shops =
        plane.candidates([(1, [1.0, 0.0].into(), 1.0), (2, (5.0, 0.0).into(), 1.0)]).unwrap();
    let (copy, home) = (shops.clone(), plane.site(Point::default()).unwrap());
    let first = Problem::new(&plane, home, home).stop(&shops);

    assert_eq!(ids(first.clone().repeat(0)), [1, 2]);
    assert_eq!(ids(first.clone().independent_stop(&shops)), [1, 1]);
    assert_eq!(ids(first.clone().independent_stop(&copy)), [1, 1]);
    assert_eq!(ids(OwnedProblem::from(first.clone().repeat(0)).clone().over(&plane)), [1, 2]);
    // As released.
    assert_eq!(ids(first.clone().stop(&shops)), [1, 2]);
    assert_eq!(ids(first.clone().stop(&copy)), [1, 1]);
    assert_eq!(Solver::new().solve(&first.repeat(1)), Err(Error::UnknownStop(1.into())));
}

#[test]
fn a_callers_tree_gives_the_route_that_all_its_places_would() {
    let mut statuses = Vec::new();
    for seed in 0..300 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let space = [Space::Plane, Space::Sphere][seed as usize % 2];
        // On the Earth: at the antimeridian, and up to the pole.
        let (south, span) = ([-1.0, 60.0, 88.0][rng.usize(..3)], [0.01, 2.0][rng.usize(..2)]);
        let mut point = || {
            let east = 180.0 + span * (rng.f64() - 0.5);
            [if east > 180.0 { east - 360.0 } else { east }, south + span * rng.f64()]
        };
        let (start, end) = (point(), point());
        let points: Vec<_> = (0..[0, 5, 400][seed as usize % 3]).map(|_| point()).collect();
        let shops: Vec<_> = (points.into_iter().zip(0_u64..))
            .map(|(at, id)| GeomWithData::new(at, (id, rng.u8(..40).min(3), rng.f64())))
            .collect();
        let goal = [Goal::Shortest, Goal::Reliable, Goal::Profitable][rng.usize(..3)];
        let limit = Limit::Factor([0.9, 1.0, 1.3][rng.usize(..3)]);

        let straight = Straight::new(space);
        let set = |kind| {
            let own = shops.iter().filter(|shop| shop.data.1 == kind);
            straight.candidates(own.map(|shop| (shop.data.0, (*shop.geom()).into(), shop.data.2)))
        };
        let sets = [0, 1, 3].map(|kind| set(kind).unwrap());
        let [from, to] = [start, end].map(|end| straight.site(end.into()).unwrap());
        let whole = Problem::new(&straight, from, to).stops(&sets).repeat(2).before(1, 0);
        let solver = Solver::new().time_limit(None);
        let expected = solver.solve(&whole.goal(goal).limit(limit)).unwrap();

        let tree = RTree::bulk_load(shops.clone());
        let problem =
            [0, 1, 3].into_iter().fold(RTreeProblem::new(&tree, space, start, end), |p, kind| {
                p.stop(move |shop| (shop.data.1 == kind).then_some((shop.data.0, shop.data.2)))
            });
        let got = problem.repeat(2).before(1, 0).goal(goal).limit(limit).solve(&solver).unwrap();
        assert_eq!(got.status(), expected.status(), "seed {seed}");
        if let Some((got, expected)) = got.route().zip(expected.route()) {
            assert!((got.cost() / expected.cost() - 1.0).abs() < 1e-9, "seed {seed}");
        }
        statuses.push(got.status());
    }
    assert!(statuses.contains(&Status::Optimal) && statuses.contains(&Status::Infeasible));
}

#[cfg(feature = "serde")]
#[test]
fn problems_and_solutions_survive_json() {
    use serde_json::{from_str, to_string};

    let matrix =
        CostMatrix::new([[0.0, 4.0, 9.0], [f64::INFINITY, 0.0, 2.0], [3.0, 7.0, 0.0]]).unwrap();
    let shops = Candidates::new([Candidate::new(1, 1, 0.5), Candidate::new(2, 2, 0.75)]).unwrap();
    let problem = Problem::new(&matrix, 0, 0).stop(&shops).repeat(0);
    let problem = problem.goal(Goal::Profitable).limit(Limit::Extra(1.0));
    let solution = Solver::new().solve(&problem).unwrap();

    let json = to_string(&OwnedProblem::from(problem)).unwrap();
    let costs: CostMatrix = from_str(&to_string(&matrix).unwrap()).unwrap();
    let solve = |json: &str| {
        Solver::new().solve(&from_str::<OwnedProblem<usize>>(json).unwrap().over(&costs))
    };
    assert_eq!(solve(&json).unwrap(), solution);
    assert_eq!(from_str::<Solution>(&to_string(&solution).unwrap()).unwrap(), solution);

    assert_eq!(
        solve(&json.replace("\"stops\":[0,0]", "\"stops\":[0,9]")),
        Err(Error::UnknownStop(1.into()))
    );
    assert!(from_str::<OwnedProblem<usize>>(&json.replace("0.75", "7.5")).is_err());
    assert!(from_str::<CostMatrix>("[[0, -1], [1, 0]]").is_err());
}
