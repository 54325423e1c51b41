//! Tables as the travel costs of `stopover-route`.

use stopover_roads::stopover_route::{Candidate, Candidates, Problem, Solver, Status, Travel};
use stopover_roads::{
    Class, Network, Point, Profile, Snap, Space, Street, StreetStops, StreetsBuilder, Table, Weight,
};

/// A one-way ring of 4,000, with a snap on each of its sides.
fn ring() -> (Network, [Snap; 4]) {
    let corners = [[0.0, 0.0], [1000.0, 0.0], [1000.0, 1000.0], [0.0, 1000.0], [0.0, 0.0]];
    let mut builder = StreetsBuilder::new(Space::Plane);
    let one_way = Street::closed(Class::Local).speed(Profile::CAR, 10.0, 0.0);
    builder.add_street(&corners.map(Point::from), &one_way).unwrap();
    let network = Network::new(&builder.finish(), Profile::CAR);
    let sides = [[500.0, 0.0], [1000.0, 500.0], [500.0, 1000.0], [0.0, 500.0]];
    let snaps = sides.map(|point| network.snap(point.into()).unwrap());
    (network, snaps)
}

/// The mistake that the adapter exists to prevent.
struct Forwarding(Table);

impl Travel for Forwarding {
    type Site = usize;

    fn cost(&self, from: usize, to: usize) -> f64 {
        self.0.cost(from, to)
    }

    fn is_metric(&self) -> bool {
        self.0.bounds_are_costs()
    }
}

#[test]
fn a_round_trip_on_one_way_streets_is_not_mirrored() {
    // Each of six points has a one-way street, of any speed, to each other one.
    let mut wrong = 0;
    for seed in 0..200 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let points: Vec<Point> =
            (0..6).map(|_| [rng.f64() * 1e3, rng.f64() * 1e3].into()).collect();
        let mut builder = StreetsBuilder::new(Space::Plane);
        for (a, b) in (0..6).flat_map(|a| (0..6).map(move |b| (a, b))).filter(|(a, b)| a != b) {
            let street = Street::closed(Class::Local).speed(Profile::CAR, rng.f64() + 0.1, 0.0);
            builder.add_street(&[points[a], points[b]], &street).unwrap();
        }
        let network = Network::new(&builder.finish(), Profile::CAR);
        let snaps: Vec<_> = points.iter().map(|&point| network.snap(point).unwrap()).collect();
        let leg = |a: usize, b: usize| {
            network.path(&snaps[a], &snaps[b], Weight::Time).unwrap().cost(Weight::Time)
        };
        let orders = (0..6_usize.pow(5)).map(|code| [1, 6, 36, 216, 1296].map(|at| code / at % 6));
        let legs: Vec<Vec<f64>> = (0..6).map(|a| (0..6).map(|b| leg(a, b)).collect()).collect();
        let best = (orders.filter(|order| (1..6).all(|stop| order.contains(&stop))))
            .map(|[a, b, c, d, e]| {
                legs[0][a] + legs[a][b] + legs[b][c] + legs[c][d] + legs[d][e] + legs[e][0]
            })
            .fold(f64::INFINITY, f64::min);

        let corridor = network.corridor(&snaps[0], &snaps[0], Weight::Time, f64::INFINITY);
        let stops = StreetStops::new(&corridor, snaps[1..].iter().map(|&snap| [(0, snap, 1.0)]));
        let solution = Solver::new().solve(&stops.unwrap().problem()).unwrap();
        assert_eq!(solution.status(), Status::Optimal, "seed {seed}");
        assert_eq!(solution.route().unwrap().cost(), best, "seed {seed}");

        let table = Forwarding(corridor.table(&snaps[1..]));
        let sets =
            [2, 3, 4, 5, 6].map(|site| Candidates::new([Candidate::new(0, site, 1.0)]).unwrap());
        let solution = Solver::new().solve(&Problem::new(&table, 0, 1).stops(&sets)).unwrap();
        wrong += usize::from(solution.route().unwrap().cost() > best);
    }
    assert!(wrong > 0, "these towns would not show the mistake");
}

#[test]
fn a_narrow_corridor_proves_nothing_beyond_its_horizon() {
    let (network, [home, east, north, _]) = ring();
    let unit = network.scale(Weight::Distance);
    let solve = |horizon: f64| {
        let corridor = network.corridor(&home, &east, Weight::Distance, horizon * unit);
        let stops = StreetStops::new(&corridor, [[(7, north, 1.0)]]).unwrap();
        Solver::new().solve(&stops.problem()).unwrap()
    };
    assert_eq!(solve(2000.0).status(), Status::Infeasible);
    assert_eq!(solve(2000.0).limit(), Some(2000.0 * unit));
    assert_eq!(solve(5000.0).route().unwrap().cost(), 5000.0 * unit);
}
