//! The best route between two snaps, by A*.

use stopover_geo::Point;

use crate::labels::Labels;
use crate::network::{Costs, Graph, Guide};
use crate::queue::{Queue, UNREACHED};
use crate::{NONE, Network, Snap, Weight};

/// A route along the streets.
#[derive(Clone, Debug, PartialEq)]
pub struct Path {
    points: Vec<Point>,
    costs: [u64; 2],
    scale: [f64; 2],
    settled: u64,
}

impl Path {
    /// The geometry, from the first snapped point to the second. No point is repeated in a row, so
    /// a path that goes nowhere has only one.
    pub fn points(&self) -> &[Point] {
        &self.points
    }

    /// The length in metres or planar units.
    pub fn length(&self) -> f64 {
        self.cost(Weight::Distance) / self.scale[Weight::Distance as usize]
    }

    /// The duration in seconds.
    pub fn duration(&self) -> f64 {
        self.cost(Weight::Time) / self.scale[Weight::Time as usize]
    }

    /// The length or duration as a whole number, as a [`Table`](crate::Table) gives it.
    pub fn cost(&self, weight: Weight) -> f64 {
        self.costs[weight as usize] as f64
    }

    /// How many nodes its search settled.
    #[doc(hidden)]
    pub fn settled(&self) -> u64 {
        self.settled
    }

    /// Follows a way from one position on its edge to another, or from end to end.
    fn follow(&mut self, graph: &Graph, way: u32, from: Option<&Snap>, to: Option<&Snap>) {
        let (edge, backward) = (graph.edge_of(way), way as usize % 2);
        let ends: [Costs; 2] = [[0; 3], edge.costs];
        let from = from.map_or(ends[backward], |snap| snap.along);
        let until = to.map_or(ends[1 - backward], |snap| snap.along);
        for weight in [Weight::Distance, Weight::Time] {
            let lane = weight.lane(way);
            self.costs[weight as usize] += u64::from(from[lane].abs_diff(until[lane]));
        }

        let covered = from[0].min(until[0])..=from[0].max(until[0]);
        let points = edge.first_point as usize..=edge.last_point as usize;
        let first = self.points.len();
        self.points.extend(
            points.filter(|&at| covered.contains(&graph.along[at][0])).map(|at| graph.points[at]),
        );
        if backward == 1 {
            self.points[first..].reverse();
        }
    }
}

#[derive(Clone, Copy)]
struct Label {
    cost: u64,
    estimate: u64,
    /// The slot before this one, or `NONE` at the start, and the way from there.
    parent: u32,
    way: u32,
}

struct Front<'a> {
    graph: &'a Graph,
    guide: Guide,
    labels: Labels<Label>,
    queue: Queue,
}

impl Front<'_> {
    #[inline(always)]
    fn reach(&mut self, state: u32, cost: u64, parent: u32, way: u32) {
        let slot = self.labels.slot(state);
        if cost < self.labels.values[slot].cost {
            let position = self.graph.positions[self.graph.junction_of(state) as usize];
            let estimate = cost + self.guide.cost_from(position);
            self.labels.values[slot] = Label { cost, estimate, parent, way };
            self.queue.push(estimate, slot as u32);
        }
    }
}

impl Network {
    /// The route of least `weight`, or `None` if there is no route. It obeys one-way streets,
    /// barriers and turn restrictions, may set off in any open direction, and is the same on every
    /// run.
    pub fn path(&self, from: &Snap, to: &Snap, weight: Weight) -> Option<Path> {
        let graph = &*self.graph;
        let mut settled = 0;
        let ways =
            graph.may_reach(from, to).then(|| search(graph, from, to, weight, &mut settled))??;
        let mut path = Path {
            points: vec![from.point()],
            costs: [0; 2],
            scale: graph.measures.scale,
            settled,
        };
        for (index, &way) in ways.iter().enumerate().filter(|&(_, &way)| way != NONE) {
            let (is_first, is_last) = (index == 0, index + 1 == ways.len());
            path.follow(graph, way, is_first.then_some(from), is_last.then_some(to));
        }
        path.points.push(to.point());
        path.points.dedup();
        Some(path)
    }
}

/// The ways of the best route. The first and last are partly used, or `NONE` at a junction.
fn search(
    graph: &Graph,
    from: &Snap,
    to: &Snap,
    weight: Weight,
    settled: &mut u64,
) -> Option<Vec<u32>> {
    let guide = graph.guide(to, weight);
    let entries: Vec<_> = graph.entries(to, weight).collect();
    let labels = Labels::new(Label { cost: UNREACHED, estimate: 0, parent: NONE, way: NONE });
    let least = guide.cost_from(graph.space.embed(from.point()));
    let queue = Queue::new(graph.measures.mean[weight as usize] / 8, least);
    let mut front = Front { graph, guide, labels, queue };

    let (way, cost) = graph.along_edge(from, to, weight).unwrap_or((NONE, UNREACHED));
    let mut best = Label { cost, estimate: cost, parent: NONE, way };
    for exit in graph.exits(from, weight) {
        front.reach(graph.state_after(exit), exit.cost, NONE, exit.way);
    }
    while let Some((estimate, slot)) = front.queue.pop(best.cost) {
        let (label, state) = (front.labels.values[slot as usize], front.labels.id(slot as usize));
        if estimate != label.estimate || estimate > best.cost {
            continue;
        }
        *settled += 1;
        for entry in entries.iter().filter(|entry| entry.junction == graph.junction_of(state)) {
            let cost = label.cost + entry.cost;
            if cost < best.cost && graph.permits(state, entry.way) {
                best = Label { cost, estimate: cost, parent: slot, way: entry.way };
            }
        }
        for arm in graph.moves(state) {
            if let Some(cost) = arm.outward(weight) {
                front.reach(arm.arrival, label.cost + cost, slot, arm.way);
            }
        }
    }

    (best.cost < UNREACHED).then(|| {
        let parent = |label: &Label| front.labels.values.get(label.parent as usize).copied();
        let mut ways: Vec<_> =
            std::iter::successors(Some(best), parent).map(|label| label.way).collect();
        ways.reverse();
        ways
    })
}
