//! Problems with no answer, and problems that are put wrongly.

use stopover_route::*;

const NO_WAY: f64 = f64::INFINITY;

fn at(sites: &[usize]) -> Candidates<usize> {
    Candidates::new(sites.iter().map(|&site| Candidate::new(site as u64, site, 0.5))).unwrap()
}

fn ones(size: usize) -> CostMatrix {
    CostMatrix::new(vec![vec![1.0; size]; size]).unwrap()
}

#[test]
fn malformed_problems_are_errors() {
    let (matrix, stop) = (ones(3), at(&[1, 2]));
    let three = Problem::new(&matrix, 0, 0).stops([&stop; 3]);
    let error = |problem: Problem<'_, CostMatrix>| Solver::new().solve(&problem).unwrap_err();
    let cycle = |stops: &[usize]| Error::Cycle(stops.iter().map(|&stop| stop.into()).collect());

    assert_eq!(error(three.clone().in_order(true).before(2, 0)), cycle(&[0, 1, 2]));
    assert_eq!(error(three.clone().before(1, 1)), cycle(&[1]));
    assert_eq!(error(three.clone().before(0, 3)), Error::UnknownStop(3.into()));
    assert_eq!(error(three.clone().goal(Goal::Reliable)), Error::MissingLimit(Goal::Reliable));
    assert_eq!(error(three.clone().limit(Limit::Extra(-1.0))), Error::Limit(Limit::Extra(-1.0)));
    assert_eq!(error(three.clone().stops([&stop; 62])), Error::TooManyStops(65));
    assert_eq!(error(Problem::new(&matrix, 0, 3)), Error::UnknownEnd);
    assert!(matches!(error(three.clone().stop(&at(&[7]))), Error::UnknownSite { id: 7, .. }));
    let wrong = Solver::new().algorithm(Algorithm::Knapsack).solve(&three).unwrap_err();
    assert_eq!(wrong.to_string(), "the algorithm knapsack does not serve the goal shortest");

    assert!(matches!(
        CostMatrix::new([vec![0.0, 1.0], vec![0.0]]),
        Err(Error::NotSquare { row: 1, .. })
    ));
    assert!(matches!(
        CostMatrix::new([[0.0, f64::NAN], [1.0, 0.0]]),
        Err(Error::Cost { from: 0, to: 1, .. })
    ));
    assert!(matches!(
        Candidates::new([Candidate::new(9, 0, 1.5)]),
        Err(Error::Score { id: 9, .. })
    ));
}

#[test]
fn each_obstacle_is_named() {
    let reason = |problem: Problem<'_, CostMatrix>| {
        let solution = Solver::new().solve(&problem).unwrap();
        assert_eq!(solution.status(), Status::Infeasible);
        solution.reason().unwrap()
    };
    // From 0, either 1 or 2 leads on to 3. Nothing leads to 4.
    let mut rows = [[NO_WAY; 5]; 5];
    (rows[0][1], rows[0][2], rows[1][3], rows[2][3]) = (1.0, 1.0, 1.0, 1.0);
    let fork = CostMatrix::new(rows).unwrap();
    let trip = Problem::new(&fork, 0, 3);
    assert_eq!(reason(Problem::new(&fork, 3, 0)), Reason::EndUnreachable);
    assert_eq!(reason(trip.clone().stop(&at(&[]))), Reason::NoCandidates(0.into()));
    assert_eq!(
        reason(trip.clone().stops([&at(&[1]), &at(&[4])])),
        Reason::StopUnreachable(1.into())
    );
    assert_eq!(reason(trip.stops([&at(&[1]), &at(&[2])])), Reason::Disconnected);

    let (matrix, twenty) = (ones(20), at(&(0..20).collect::<Vec<_>>()));
    assert_eq!(
        reason(Problem::new(&matrix, 0, 0).stops([&twenty; 21])),
        Reason::TooFewPlaces(20.into())
    );
}

#[test]
fn rounding_in_a_sum_of_scores_decides_no_tie() {
    let plane = Straight::new(Space::Plane);
    let (near, far) = (Point::new(1.0, 0.0), Point::new(-2.0, 0.0));
    let first = plane.candidates([(1, near, 0.3), (2, far, 0.1)]).unwrap();
    let second = plane.candidates([(3, near, 0.0), (4, far, 0.2)]).unwrap();
    let home = plane.site(Point::new(0.0, 0.0)).unwrap();
    let problem = Problem::new(&plane, home, home).stops([&first, &second]).goal(Goal::Profitable);
    // In floating point, 0.1 + 0.2 is more than 0.3.
    let solution = Solver::new().solve(&problem.limit(Limit::Cost(5.0))).unwrap();
    assert_eq!(solution.route().unwrap().cost(), 2.0);
}

#[test]
fn a_cancelled_search_returns_its_first_route() {
    let (matrix, stop, cancel) = (ones(9), at(&[1, 2, 3, 4, 5, 6, 7, 8]), Cancel::new());
    cancel.cancel();
    let solver = Solver::new().time_limit(None).cancel(cancel);
    let solution = solver.solve(&Problem::new(&matrix, 0, 0).stops([&stop; 8])).unwrap();
    assert_eq!((solution.status(), solution.route().unwrap().cost()), (Status::Feasible, 9.0));
}
