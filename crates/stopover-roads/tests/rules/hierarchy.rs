//! The hierarchy's bounds, detours and regions against a plain Dijkstra over the graph's states.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::time::Duration;

use fastrand::Rng;
use stopover_roads::stopover_route::{
    Error, Fetched, Outline, Regions, Scope, Solver, Status, Travel, Window,
};
use stopover_roads::*;

use crate::town::{Town, point};

const STOPS: usize = 3;
const PLACES: usize = 7;

/// A trip with so many places for each stop. Its sites are numbered as in a table that holds them all.
struct Trip {
    network: Network,
    weight: Weight,
    is_open: bool,
    sites: Vec<(Snap, f64)>,
    costs: Vec<Vec<f64>>,
}

fn dijkstra(plain: &Plain, from: &Snap, sites: &[(Snap, f64)]) -> Vec<f64> {
    let mut costs = vec![u64::MAX; plain.node_count()];
    let exits = plain.exits(&from.anchor()).into_iter();
    let mut queue: BinaryHeap<_> = exits.map(|(node, cost)| Reverse((cost, node))).collect();
    while let Some(Reverse((cost, node))) = queue.pop() {
        if cost < costs[node as usize] {
            costs[node as usize] = cost;
            queue.extend(plain.arcs(node).iter().map(|&(head, more)| Reverse((cost + more, head))));
        }
    }
    let cost = |to: &(Snap, f64)| {
        let entries = plain.entries(&to.0.anchor()).into_iter();
        let ways = entries.map(|(node, more)| costs[node as usize].saturating_add(more));
        ways.chain(plain.along_edge(&from.anchor(), &to.0.anchor()))
            .min()
            .filter(|&it| it < u64::MAX)
    };
    sites.iter().map(|to| cost(to).map_or(f64::INFINITY, |cost| cost as f64)).collect()
}

fn trips() -> impl Iterator<Item = (u64, Rng, Trip)> {
    let seeds = std::env::var("STOPOVER_SEEDS").map_or(120, |count| count.parse().unwrap());
    (0..seeds).filter_map(|seed| {
        let mut rng = Rng::with_seed(seed);
        let (town, network) = Town::new(&mut rng);
        let network = if rng.u8(..4) > 0 { network.prepared_as_large() } else { network };
        let weight = [Weight::Distance, Weight::Time, Weight::Effort][seed as usize % 3];
        let site = |site: usize| {
            let (cell, [x, y]) = town.somewhere(&mut rng);
            let (at, aside) = (point(cell), f64::from(rng.u8(..3)) / 8.0);
            let door = Spot::door(Point::new(at.x() + aside * x, at.y() + aside * y));
            let snap = if site < 2 {
                network.snap_ends([door; 2], false)[0]
            } else {
                network.snap_stop(door, None)
            };
            Some((snap?, rng.f64()))
        };
        let sites: Vec<_> = (0..2 + STOPS * PLACES).map(site).collect::<Option<_>>()?;
        let plain = network.plain(weight);
        let costs = sites.iter().map(|from| dijkstra(&plain, &from.0, &sites)).collect();
        Some((seed, rng, Trip { network, weight, is_open: seed % 5 == 0, sites, costs }))
    })
}

impl Trip {
    fn corridor(&self) -> Corridor {
        let [start, end] = [0, 1].map(|end| [self.sites[end].0]);
        self.network.corridor_between(&start, (!self.is_open).then_some(&end), self.weight)
    }

    /// The places that `keep` passes, with their sites for ids.
    fn stops(&self, corridor: &Corridor, keep: impl Fn(&Snap) -> bool) -> StreetStops {
        let places: Vec<_> =
            (0..).zip(&self.sites).skip(2).map(|(id, it)| (id, it.0, it.1)).collect();
        let sets = places.chunks(PLACES).map(|set| set.iter().copied().filter(|it| keep(&it.1)));
        StreetStops::new(corridor, sets).unwrap()
    }

    fn best(&self) -> f64 {
        let all = || 2..self.sites.len();
        let routes = all().flat_map(|a| all().flat_map(move |b| all().map(move |c| [a, b, c])));
        let routes = routes.filter(|route| {
            route.iter().fold(0, |set, site| set | 1 << ((site - 2) / PLACES)) == 7
        });
        let cost = |[a, b, c]: [usize; 3]| {
            let home = if self.is_open { 0.0 } else { self.costs[c][1] };
            self.costs[0][a] + self.costs[a][b] + self.costs[b][c] + home
        };
        routes.map(cost).fold(f64::INFINITY, f64::min)
    }
}

#[test]
fn costs_are_exact_and_detours_are_those_of_a_scan() {
    let (mut found, mut passed_over) = (0, 0);
    for (seed, mut rng, trip) in trips() {
        let mut corridor = trip.corridor();
        corridor.widen(f64::INFINITY);
        let mut table = None;
        let region = trip.stops(&corridor, |_| true).into_region();
        let sets = region.sets().to_vec();
        _ = region.map_travel(|own| table.replace(own).unwrap_or_else(|| corridor.table(&[])));
        let (table, count) = (table.unwrap(), trip.sites.len());
        for _ in 0..20 {
            let (from, to, set) =
                (rng.usize(..count), rng.usize(1..count), rng.choice(&sets).unwrap());
            let from = if from == 1 { 0 } else { from };
            let expected = if trip.is_open && to == 1 { 0.0 } else { trip.costs[from][to] };
            let through = |at: usize| {
                let site = set.as_slice()[at].site();
                table.bound(from, site) + table.bound_into(site, to)
            };
            let window = Window::new(through(rng.usize(..PLACES)).min(f64::MAX), rng.f64() - 0.3);
            let mut got = Vec::new();
            table.detours(set, from, to, window, |at, cost, _| got.push((at, cost)));
            got.sort_by_key(|it| it.0);
            let mut scan: Vec<_> = (0..PLACES).map(|at| (at, through(at))).collect();
            scan.retain(|&(at, cost)| {
                cost <= window.max_cost && set.as_slice()[at].score() >= window.min_score
            });
            assert_eq!(got, scan, "seed {seed}, {from} to {to}");
            assert_eq!(table.cost(from, to), expected, "seed {seed}, {from} to {to}");
            assert!(
                scan.iter().all(|it| table.bound(from, to) <= it.1),
                "seed {seed}, {from} to {to}"
            );
            (found, passed_over) = (found + got.len(), passed_over + PLACES - got.len());
        }
    }
    assert!(found > 2000 && passed_over > 2000, "{found}, {passed_over}");
}

/// Hands out what a corridor contains, and notes each horizon.
struct Widening<'a>(&'a Trip, Corridor, Vec<f64>);

impl Regions for Widening<'_> {
    type Travel = Table;

    fn direct(&self) -> Option<f64> {
        self.1.direct()
    }

    fn first_slack(&self) -> f64 {
        5.0 * self.0.network.scale(self.0.weight)
    }

    fn is_all_within(&mut self, horizon: f64) -> bool {
        self.1.widen(horizon);
        self.1.is_complete()
    }

    fn region(&mut self, scope: &Scope) -> Result<Fetched<Table>, Error> {
        self.1.set_horizon(scope.horizon());
        self.2.push(scope.horizon());
        Ok(self.0.stops(&self.1, |snap| self.1.contains(snap)).into_region().into())
    }
}

#[test]
fn routes_over_regions_are_the_best_also_where_bounds_prove_loose() {
    let (mut routes, mut tailored) = (0, 0);
    for (seed, _, trip) in trips() {
        let (mut regions, mut outline) =
            (Widening(&trip, trip.corridor(), Vec::new()), Outline::new(STOPS));
        outline.open_end = trip.is_open;
        let solution =
            Solver::new().time_limit(None).solve_regions(&mut regions, &outline).unwrap();
        let cost = solution.route().map_or(f64::INFINITY, |route| route.cost());
        assert_eq!(cost, trip.best(), "seed {seed}");
        assert!(matches!(solution.status(), Status::Optimal | Status::Infeasible), "seed {seed}");
        routes += usize::from(cost.is_finite());
        tailored += usize::from(!regions.2.is_sorted_by(|a, b| a < b));
    }
    assert!(routes > 50 && tailored > 0, "{routes} routes, {tailored} with tailored bounds");
}

#[test]
fn a_graph_with_no_small_separator_is_still_searched() {
    let mut builder = StreetsBuilder::new(Space::Plane);
    builder.turn_time(Profile::CAR, Duration::from_secs(1));
    let spoke = |at: u32| (f64::from(at) / 8200.0 * std::f64::consts::TAU).sin_cos();
    let tips: Vec<_> =
        (0..8200).map(spoke).map(|(x, y)| Point::new(900.0 * x, 900.0 * y)).collect();
    for (at, &tip) in tips.iter().enumerate() {
        // Few can be left, which keeps the turns between them few.
        let street =
            Street::closed(Class::Local).speed(Profile::CAR, 10.0, if at < 2 { 10.0 } else { 0.0 });
        builder.add_street(&[Point::new(0.0, 0.0), tip], &street).unwrap();
    }
    let (streets, folder) = (builder.finish(), tempfile::tempdir().unwrap());
    Network::new(&streets, Profile::CAR).prepared().write(folder.path().join("car")).unwrap();
    let network = Network::open(folder.path().join("car")).unwrap();
    assert!(network.is_ready(Weight::Time));
    let [from, to] = [0, 4100].map(|at| network.snap_nearest(tips[at]).unwrap());
    let seconds = |cost: f64| (cost / network.scale(Weight::Time)).round();
    let mut corridor = network.corridor_between(&[from], Some(&[to]), Weight::Time);
    assert_eq!(corridor.direct().map(seconds), Some(180.0), "it has a hierarchy without turns");
    corridor.widen(f64::INFINITY);
    let table = corridor.table(&[]);
    assert_eq!(table.bound(0, 1), 0.0, "one with turns knows no distances");
    assert_eq!(seconds(table.cost(0, 1)), 180.0);
    assert_eq!(network.path(&from, &to, Weight::Time).unwrap().duration().round(), 180.0);
}
