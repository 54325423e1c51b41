//! Random small towns, and a plain Dijkstra over their own description.
//!
//! A road is a straight row of unit steps between two corners of a grid, so every stop is a whole
//! number of steps along one and every cost is exact.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashSet};

use fastrand::Rng;
use stopover_geo::{Point, Space};
use stopover_roads::{Class, Network, Profile, Street, StreetsBuilder, Weight};

const STEPS: i32 = 4;

pub(crate) type Spot = (i32, i32);

pub(crate) fn point((x, y): Spot) -> Point {
    Point::new(f64::from(x), f64::from(y))
}

/// A unit step that cars may take.
struct Step {
    from: Spot,
    to: Spot,
    seconds: u64,
}

pub(crate) struct Town {
    pub(crate) network: Network,
    /// Every spot on a road, except barriers, which have two sides.
    pub(crate) spots: Vec<Spot>,
    steps: Vec<Step>,
    barriers: Vec<Spot>,
    /// Where a U-turn is possible unless it is banned.
    junctions: HashSet<Spot>,
    /// The spots before, at and after each forbidden turn.
    bans: HashSet<[Spot; 3]>,
}

impl Town {
    pub(crate) fn new(rng: &mut Rng) -> Self {
        let mut builder = StreetsBuilder::new(Space::Plane);
        let (size, density) = (rng.i32(2..7), 0.5 + rng.f64() / 2.0);
        let corners: Vec<Spot> =
            (0..size * size).map(|at| (at % size * STEPS, at / size * STEPS)).collect();
        let (mut steps, mut arms) = (Vec::new(), Vec::new());
        for (&corner, (dx, dy)) in corners.iter().flat_map(|c| [(c, (1, 0)), (c, (0, 1))]) {
            if rng.f64() > density && !steps.is_empty() {
                continue;
            }
            let road: Vec<Spot> =
                (0..=STEPS).map(|k| (corner.0 + k * dx, corner.1 + k * dy)).collect();
            let mut paces = [0; 2].map(|_| [1, 2, 4, 32][rng.usize(..4)]);
            if rng.u8(..3) == 0 {
                paces[rng.usize(..2)] = 0;
            }
            let [forward, backward] =
                paces.map(|pace| if pace == 0 { 0.0 } else { 1.0 / pace as f64 });
            let street = Street::closed(Class::Local).speed(Profile::CAR, forward, backward);
            let line =
                builder.add_street(&[road[0], road[1], road[4]].map(point), &street).unwrap();
            arms.extend([(road[0], road[1], line), (road[4], road[3], line)]);
            for &[a, b] in road.array_windows() {
                let both = [(a, b, paces[0]), (b, a, paces[1])].into_iter();
                steps.extend(both.filter(|step| step.2 > 0).map(|(from, to, seconds)| Step {
                    from,
                    to,
                    seconds,
                }));
            }
        }

        let open = |from, to| steps.iter().any(|step| (step.from, step.to) == (from, to));
        let (mut bans, mut junctions, mut barriers) = (HashSet::new(), HashSet::new(), Vec::new());
        let strictness = [0.0, 0.15, 0.5][rng.usize(..3)];
        for via in arms.iter().map(|arm| arm.0).collect::<std::collections::BTreeSet<_>>() {
            let here: Vec<_> = arms.iter().filter(|arm| arm.0 == via).collect();
            let goes_on = matches!(here[..], [a, b]
                if open(a.1, via) == open(via, b.1) && open(b.1, via) == open(via, a.1));
            junctions.extend((!goes_on).then_some(via));
            if rng.u8(..15) == 0 {
                builder.add_barrier(Profile::CAR, point(via));
                barriers.push(via);
            }
            for from in &here {
                if rng.f64() >= strictness {
                    continue;
                }
                junctions.insert(via);
                if rng.bool() {
                    let to = here[rng.usize(..here.len())];
                    builder.require_turn(Profile::CAR, from.2, point(via), to.2).unwrap();
                    let others = here.iter().filter(|other| other.1 != to.1 && open(via, to.1));
                    bans.extend(others.map(|other| [from.1, via, other.1]));
                } else {
                    for to in [0; 2].map(|_| here[rng.usize(..here.len())]) {
                        builder.forbid_turn(Profile::CAR, from.2, point(via), to.2).unwrap();
                        bans.insert([from.1, via, to.1]);
                    }
                }
            }
        }

        let spots = steps.iter().flat_map(|step| [step.from, step.to]);
        let spots = spots.filter(|spot| !barriers.contains(spot)).collect();
        let network = Network::new(&builder.finish(), Profile::CAR);
        Self { network, spots, steps, barriers, junctions, bans }
    }

    /// The cost of the best route, on which any turn is allowed at the `free` spots.
    pub(crate) fn cost(&self, from: Spot, to: Spot, weight: Weight, free: &[Spot]) -> f64 {
        let mut queue = BinaryHeap::from([Reverse((0, from, None))]);
        let mut settled = HashSet::new();
        while let Some(Reverse((cost, at, before))) = queue.pop() {
            if at == to {
                return cost as f64 * self.network.scale(weight);
            }
            if !settled.insert((at, before)) {
                continue;
            }
            for step in self.steps.iter().filter(|step| step.from == at) {
                let allowed = before.is_none_or(|before| match before == step.to {
                    u_turn if self.barriers.contains(&at) => u_turn,
                    _ if free.contains(&at) => true,
                    true if !self.junctions.contains(&at) => false,
                    _ => !self.bans.contains(&[before, at, step.to]),
                });
                if allowed {
                    let more = if weight == Weight::Time { step.seconds } else { 1 };
                    queue.push(Reverse((cost + more, step.to, Some(at))));
                }
            }
        }
        f64::INFINITY
    }
}
