//! Paths, tables and whole routes against the plain Dijkstra.

use fastrand::Rng;
use stopover_roads::stopover_route::{Solver, Status};
use stopover_roads::{Network, Point, Snap, Space, Spot, StreetStops, Weight};

use crate::town::{Cell, Town, point};

/// The two ends, and then two candidates for each of three stops.
const SITES: usize = 8;

struct Case {
    network: Network,
    weight: Weight,
    snaps: Vec<Snap>,
    /// In units or seconds, with the ways to the doors.
    costs: Vec<Vec<f64>>,
}

fn case(seed: u64, is_prepared: bool) -> Option<Case> {
    let mut rng = Rng::with_seed(seed);
    let (town, network) = Town::new(&mut rng);
    let network = if is_prepared { network.prepared_as_large() } else { network };
    let weight = [Weight::Distance, Weight::Time, Weight::Effort][seed as usize % 3];
    let site = |is_end: bool, rng: &mut Rng| {
        let (cell, [x, y]) = town.somewhere(rng);
        let aside = f64::from(rng.u8(..3)) / 8.0;
        let door = Spot::door(Point::new(point(cell).x() + aside * x, point(cell).y() + aside * y));
        let spot = if aside == 0.0 && (is_end || seed.is_multiple_of(4)) && rng.bool() {
            point(cell).into()
        } else {
            door
        };
        let snap = if is_end {
            network.snap_ends([spot; 2], false)[0]
        } else {
            network.snap_stop(spot, None)
        }?;
        // Which street a point joins is the network's choice.
        let walk = match weight {
            Weight::Distance => aside,
            _ if spot == door => (aside * 3.6 / 5.0).max(town.pulling_in(cell)),
            _ => 0.0,
        };
        (Space::Plane.distance(snap.point(), point(cell)) < 1e-9).then_some((cell, walk, snap))
    };
    let sites = (0..SITES).map(|at| (0..20).find_map(|_| site(at < 2, &mut rng)));
    let sites: Vec<(Cell, f64, Snap)> = sites.collect::<Option<_>>()?;
    let leg = |a: &(Cell, f64, Snap), b: &(Cell, f64, Snap)| {
        if a.2 == b.2 { 0.0 } else { town.cost(a.0, b.0, weight) + a.1 + b.1 }
    };
    let costs = sites.iter().map(|a| sites.iter().map(|b| leg(a, b)).collect()).collect();
    Some(Case { network, weight, snaps: sites.iter().map(|site| site.2).collect(), costs })
}

fn close(a: f64, b: f64) -> bool {
    a == b || (a - b).abs() < 1e-2
}

fn pairs() -> impl Iterator<Item = (usize, usize)> {
    (0..SITES * SITES).map(|at| (at / SITES, at % SITES))
}

#[test]
fn paths_tables_and_routes_equal_the_plain_search() {
    check(false);
}

#[test]
fn they_are_the_same_with_a_hierarchy() {
    check(true);
}

fn check(is_prepared: bool) {
    let (mut looser, mut unreachable, mut routes) = (0, 0, 0);
    let seeds = std::env::var("STOPOVER_SEEDS").map_or(150, |count| count.parse().unwrap());
    for (seed, case) in (0..seeds).filter_map(|seed| Some((seed, case(seed, is_prepared)?))) {
        let Case { network, weight, snaps, costs } = &case;
        let scale = network.scale(*weight);
        let table =
            network.corridor(&snaps[0], &snaps[1], *weight, f64::INFINITY).table(&snaps[2..]);
        let on_a_trip = |site: usize| (table.bound(0, site) + table.bound(site, 1)).is_finite();
        let matrix = network.costs(snaps, snaps, *weight);
        for (a, b) in pairs() {
            let (path, expected) = (network.path(&snaps[a], &snaps[b], *weight), costs[a][b]);
            let got = path.as_ref().map_or(f64::INFINITY, |path| path.cost(*weight));
            assert!(
                close(got / scale, expected),
                "seed {seed}, {a} to {b}: {}, not {expected}",
                got / scale
            );
            assert_eq!(network.connected(&snaps[a], &snaps[b]), path.is_some(), "seed {seed}");
            assert_eq!(matrix[a][b], got, "seed {seed}, {a} to {b}");
            unreachable += usize::from(path.is_none());
            if let Some(path) = path {
                let drawn: f64 =
                    path.points().array_windows().map(|&[a, b]| Space::Plane.distance(a, b)).sum();
                assert!(close(drawn, path.length()), "seed {seed}, {a} to {b}");
            }
            if on_a_trip(a) && on_a_trip(b) {
                assert_eq!(table.cost(a, b), got, "seed {seed}, {a} to {b}");
                let bound = table.bound(a, b);
                assert!(bound <= got && bound == table.bounds_to(b)[a], "seed {seed}, {a} to {b}");
                assert!(
                    (2..SITES).all(|c| bound <= table.bound(a, c) + table.bound(c, b)),
                    "seed {seed}, {a} to {b}"
                );
                looser += usize::from(bound < got);
            }
        }
        routes += check_routes(&case, seed);
        check_open_end(&case, seed);
        check_doors(&case, seed);
    }
    assert!(looser > 50 && unreachable > 50 && routes > 100, "{looser}, {unreachable}, {routes}");
}

/// With the first two sites as the start's doors and the next two as the end's, each leg is the
/// best of its doors' legs, within any horizon that the trip fits.
fn check_doors(Case { network, weight, snaps, costs }: &Case, seed: u64) {
    let scale = network.scale(*weight);
    let sites = [0..2, 2..4, 4..5, 5..6, 6..7, 7..8];
    let least = |a: usize, b: usize| {
        let legs = sites[a].clone().flat_map(|from| &costs[from][sites[b].clone()]);
        legs.copied().fold(f64::INFINITY, f64::min)
    };
    let doors = |site: usize| &snaps[sites[site].clone()];
    for stops in [&[][..], &[2], &[3, 4], &[5, 2, 3]] {
        let trip = [&[0], stops, &[1]].concat();
        let total: f64 = trip.array_windows().map(|&[a, b]| least(a, b)).sum();
        let mut corridor = network.corridor_between(doors(0), Some(doors(1)), *weight);
        corridor.widen((total + 0.1) * scale);
        let table = corridor.table(&snaps[4..]);
        for &[a, b] in trip.array_windows() {
            let found = corridor.path_between([doors(a), doors(b)], f64::INFINITY);
            let cost = found.as_ref().map_or(f64::INFINITY, |(path, _)| path.cost(*weight));
            assert!(close(cost / scale, least(a, b)), "seed {seed}, {a} to {b}");
            if let Some((_, [from, to])) = found {
                let alone = network.path(&from, &to, *weight).map(|path| path.cost(*weight));
                assert_eq!(alone, Some(cost), "seed {seed}, {a} to {b}");
            }
            if total.is_finite() {
                assert_eq!(table.cost(a, b), cost, "seed {seed}, {a} to {b}");
                assert!(table.bound(a, b) <= cost && table.bound_into(a, b) <= cost, "seed {seed}");
                assert!(b == 1 || corridor.contains(&doors(b)[0]), "seed {seed}, {b}");
                assert!(corridor.direct().unwrap() <= (total + 0.1) * scale, "seed {seed}");
            }
        }
    }
}

/// A trip that may end anywhere has each leg that fits within a growing horizon.
fn check_open_end(Case { network, weight, snaps, costs }: &Case, seed: u64) {
    let scale = network.scale(*weight);
    let mut corridor = network.corridor_from(&snaps[0], *weight, 0.0);
    assert_eq!(corridor.direct(), Some(0.0));
    for horizon in [10.0, 40.0, 150.0, f64::INFINITY] {
        corridor.widen(horizon * scale);
        let table = corridor.table(&snaps[2..]);
        let fits = |cost: f64| cost < horizon - 0.1;
        for a in (2..SITES).filter(|&a| fits(costs[0][a])) {
            assert!(corridor.contains(&snaps[a]), "seed {seed}, {a}");
            assert!(close(table.cost(0, a) / scale, costs[0][a]), "seed {seed}, {a}");
            assert_eq!([table.cost(a, 1), table.bound(a, 1), table.bound_into(a, 1)], [0.0; 3]);
            for b in (2..SITES).filter(|&b| fits(costs[0][a] + costs[a][b])) {
                assert!(close(table.cost(a, b) / scale, costs[a][b]), "seed {seed}, {a} to {b}");
                assert_eq!(table.bounds_from(a)[b], table.bounds_to(b)[a], "seed {seed}");
            }
        }
    }
}

/// Solves within horizons below, at and above the best route. Says how many routes there were.
fn check_routes(Case { network, weight, snaps, costs }: &Case, seed: u64) -> usize {
    let visits = (0..6 * 6 * 6).map(|code| [code % 6, code / 6 % 6, code / 36].map(|at| at + 2));
    let best = (visits
        .filter(|visits| (1..4).all(|stop| visits.iter().any(|site| site / 2 == stop))))
    .map(|[a, b, c]| costs[0][a] + costs[a][b] + costs[b][c] + costs[c][1])
    .fold(f64::INFINITY, f64::min);
    let scale = network.scale(*weight);
    let mut corridor = network.corridor(&snaps[0], &snaps[1], *weight, 0.0);
    let horizons = [best * 0.9 - 0.1, best + 0.1, best * 1.5 + 1.0].into_iter();
    let found = horizons.filter(|&horizon| horizon >= 0.0).filter(|&horizon| {
        corridor.widen(horizon * scale);
        let stops = snaps[2..].chunks(2).map(|pair| pair.iter().map(|&snap| (0, snap, 1.0)));
        let stops = StreetStops::new(&corridor, stops).unwrap();
        let solution = Solver::new().time_limit(None).solve(&stops.problem()).unwrap();
        let fits = best.is_finite() && best * scale <= corridor.horizon();
        assert_eq!(
            solution.status(),
            if fits { Status::Optimal } else { Status::Infeasible },
            "seed {seed}"
        );
        let cost = solution.route().map_or(best, |route| route.cost() / scale);
        assert!(close(cost, best), "seed {seed}: {cost}, not {best}");
        fits
    });
    found.count()
}
