//! Paths, corridors and tables against a plain Dijkstra.

mod reference;

use fastrand::Rng;
use reference::{Spot, Town, point};
use stopover_geo::Space;
use stopover_roads::{Snap, Weight};

fn case(seed: u64, sites: usize) -> (Rng, Town, Weight, Vec<Spot>, Vec<Snap>) {
    let mut rng = Rng::with_seed(seed);
    let town = Town::new(&mut rng);
    let weight = if rng.bool() { Weight::Distance } else { Weight::Time };
    let spots: Vec<_> = (0..sites).map(|_| town.spots[rng.usize(..town.spots.len())]).collect();
    let snaps = spots.iter().map(|&spot| town.network.snap_nearest(point(spot)).unwrap()).collect();
    (rng, town, weight, spots, snaps)
}

fn pairs(count: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..count * count).map(move |at| (at / count, at % count))
}

#[test]
fn paths_are_the_best_and_as_long_as_their_geometry() {
    let mut unreachable = 0;
    for seed in 0..200 {
        let (_, town, weight, spots, snaps) = case(seed, 4);
        let network = &town.network;
        for (a, b) in pairs(4) {
            let expected = town.cost(spots[a], spots[b], weight, &[]);
            assert_eq!(
                network.connected(&snaps[a], &snaps[b]),
                expected.is_finite(),
                "seed {seed}"
            );
            let path = network.path(&snaps[a], &snaps[b], weight);
            assert_eq!(
                path.as_ref().map_or(f64::INFINITY, |p| p.cost(weight)),
                expected,
                "seed {seed}"
            );
            let Some(path) = path else {
                unreachable += 1;
                continue;
            };
            let points = path.points();
            let drawn: f64 =
                points.array_windows().map(|&[a, b]| Space::Plane.distance(a, b)).sum();
            assert!((drawn - path.length()).abs() < 1e-9, "seed {seed}");
            assert_eq!([points[0], points[points.len() - 1]], [a, b].map(|at| snaps[at].point()));
            let straight = Space::Plane.distance(snaps[a].point(), snaps[b].point());
            assert!(straight <= network.reach(weight, expected), "seed {seed}");
        }
    }
    assert!(unreachable > 100, "the towns are too well connected to test much");
}

#[test]
fn tables_are_exact_within_each_horizon() {
    const SITES: usize = 7;
    let (mut looser, mut pruned) = (0, 0);
    for seed in 0..150 {
        let (mut rng, town, weight, spots, snaps) = case(seed, SITES);
        let all =
            |free| pairs(SITES).map(|(a, b)| town.cost(spots[a], spots[b], weight, free)).collect();
        let (costs, bounds): (Vec<f64>, Vec<f64>) = (all(&[]), all(&spots));

        let mut corridor = town.network.corridor(&snaps[0], &snaps[1], weight, 0.0);
        let direct = corridor.direct().unwrap_or(f64::INFINITY);
        assert_eq!(direct, town.cost(spots[0], spots[1], weight, &town.spots), "seed {seed}");

        let through = |site: usize| bounds[site] + bounds[site * SITES + 1];
        let mut horizons = [direct, through(2), through(3), through(4) * 1.5, f64::INFINITY];
        horizons.sort_by(f64::total_cmp);
        for horizon in horizons {
            corridor.widen(horizon);
            assert!(corridor.is_complete() || horizon.is_finite(), "seed {seed}");
            let horizon = if corridor.is_complete() { f64::MAX } else { horizon };
            let table = corridor.table(&snaps[2..]);
            for (a, b) in pairs(SITES) {
                let (cost, bound) = (costs[a * SITES + b], bounds[a * SITES + b]);
                let fits = |leg: f64| bounds[a] + leg + bounds[b * SITES + 1] <= horizon;
                let found = match rng.u8(..3) {
                    0 => table.bounds_from(a)[b],
                    1 => table.bounds_to(b)[a],
                    _ => table.bound(a, b),
                };
                let context = format!("seed {seed}, {a} to {b} within {horizon}");
                if fits(bound) {
                    assert!(found <= bound, "{context}");
                    assert!(corridor.contains(&snaps[a]), "{context}");
                }
                assert!(found <= table.cost(a, b), "{context}");
                assert!(
                    table.cost(a, b) == cost || !fits(cost) && table.cost(a, b).is_infinite(),
                    "{context}"
                );
                assert!(!table.bounds_are_costs() || found == table.cost(a, b), "{context}");
                assert_eq!(table.bounds_from(a)[b], table.bounds_to(b)[a], "{context}");
                looser += usize::from(found < table.cost(a, b));
                pruned += usize::from(!corridor.contains(&snaps[a]) && through(a).is_finite());
            }
        }
    }
    assert!(looser > 100 && pruned > 100, "only {looser} loose bounds and {pruned} pruned pairs");
}

#[test]
fn the_plain_graph_for_benchmarks_gives_the_same_costs() {
    for seed in 0..100 {
        let (_, town, weight, spots, snaps) = case(seed, 2);
        let (network, [from, to]) =
            (town.network.plain(weight), [0, 1].map(|end| snaps[end].anchor()));
        let mut labels = vec![f64::INFINITY; network.node_count()];
        let mut waiting = network.exits(&from);
        while let Some((node, cost)) = waiting.pop() {
            if (cost as f64) < labels[node as usize] {
                labels[node as usize] = cost as f64;
                waiting
                    .extend(network.arcs(node).into_iter().map(|(head, more)| (head, cost + more)));
            }
        }
        let entries = network
            .entries(&to)
            .into_iter()
            .map(|(node, cost)| labels[node as usize] + cost as f64);
        let direct = network.along_edge(&from, &to).map(|cost| cost as f64);
        let best = entries.chain(direct).fold(f64::INFINITY, f64::min);
        assert_eq!(best, town.cost(spots[0], spots[1], weight, &[]), "seed {seed}");
    }
}
