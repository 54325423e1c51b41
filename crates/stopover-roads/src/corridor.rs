//! The part of a network that a trip can use.

use crate::labels::Labels;
use crate::network::{Graph, Guide, Link};
use crate::queue::{NO_LIMIT, Queue, UNREACHED};
use crate::{Network, Snap, Table, Weight};

/// The streets that a trip from a start to an end can touch without costing more than a *horizon*.
///
/// Turn restrictions are ignored here, so a corridor may hold more than that, but never less.
///
/// ```
/// # use stopover_geo::{Point, Space};
/// # use stopover_roads::{Network, Profile, StreetsBuilder, Weight};
/// # let mut builder = StreetsBuilder::new(Space::Plane);
/// # builder.add_line(&[Point::new(0.0, 0.0), Point::new(1000.0, 0.0)])?;
/// # let network = Network::new(&builder.finish(), Profile::FOOT);
/// let [start, end, shop] = [100.0, 500.0, 550.0].map(|x| network.snap(Point::new(x, 0.0)).unwrap());
/// let mut corridor = network.corridor(&start, &end, Weight::Distance, 0.0);
/// let direct = corridor.direct().expect("the ends are joined");
/// corridor.widen(1.5 * direct);
/// assert!(corridor.contains(&shop));
///
/// let table = corridor.table(&[shop]);
/// let through_shop = table.cost(0, 2) + table.cost(2, 1);
/// assert_eq!(through_shop / network.scale(Weight::Distance), 500.0);
/// # Ok::<(), stopover_roads::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Corridor {
    pub(crate) network: Network,
    pub(crate) weight: Weight,
    pub(crate) ends: [Snap; 2],
    /// The horizon, or no limit once the corridor is complete.
    pub(crate) limit: u64,
    direct: u64,
    forward: Forward,
    /// For each of the forward search's slots, the cost to the end if it is in the corridor.
    pub(crate) to_end: Vec<u64>,
}

/// An A* search from the start, which can be resumed.
///
/// Once it has passed a limit, a junction's cost is exact if a trip through it is within that
/// limit, and otherwise too high if anything.
#[derive(Clone, Debug)]
struct Forward {
    guide: Guide,
    labels: Labels<u64>,
    queue: Queue,
}

impl Forward {
    #[inline]
    fn reach(&mut self, graph: &Graph, junction: u32, cost: u64) {
        let slot = self.labels.slot(junction);
        if cost < self.labels.values[slot] {
            self.labels.values[slot] = cost;
            self.queue
                .push(cost + self.guide.cost_from(graph.positions[junction as usize]), slot as u32);
        }
    }

    /// Expands the next junction within `limit`, and returns it with its cost.
    #[inline]
    fn step(&mut self, graph: &Graph, weight: Weight, limit: u64) -> Option<(u32, u64)> {
        loop {
            let (estimate, slot) = self.queue.pop(limit)?;
            let (junction, cost) =
                (self.labels.id(slot as usize), self.labels.values[slot as usize]);
            if estimate == cost + self.guide.cost_from(graph.positions[junction as usize]) {
                for arm in graph.arms(junction) {
                    if let Some(step) = arm.outward(weight) {
                        self.reach(graph, arm.neighbour, cost + step);
                    }
                }
                return Some((junction, cost));
            }
        }
    }
}

impl Network {
    /// The corridor of the trips from `start` to `end` that cost at most `horizon`, which may be
    /// infinite. To choose a horizon by the [`direct`](Corridor::direct) cost, pass zero and then
    /// [`widen`](Corridor::widen).
    pub fn corridor(&self, start: &Snap, end: &Snap, weight: Weight, horizon: f64) -> Corridor {
        let graph = &*self.graph;
        let guide = graph.guide(end, weight);
        let least = guide.cost_from(graph.space.embed(start.point()));
        let queue = Queue::new(graph.measures.mean[weight as usize] / 8, least);
        let mut forward = Forward { guide, labels: Labels::new(UNREACHED), queue };

        let mut direct = graph.along_edge(start, end, weight).map_or(UNREACHED, |(_, cost)| cost);
        if graph.may_reach(start, end) {
            graph
                .exits(start, weight)
                .for_each(|exit| forward.reach(graph, exit.junction, exit.cost));
            let entries: Vec<_> = graph.entries(end, weight).collect();
            while let Some((junction, cost)) = forward.step(graph, weight, direct) {
                for entry in entries.iter().filter(|entry| entry.junction == junction) {
                    direct = direct.min(cost + entry.cost);
                }
            }
        }
        let (network, ends) = (self.clone(), [*start, *end]);
        let mut corridor =
            Corridor { network, weight, ends, limit: 0, direct, forward, to_end: Vec::new() };
        corridor.fill(whole(horizon));
        corridor
    }
}

/// Rounds a horizon down to a cost.
fn whole(horizon: f64) -> u64 {
    (horizon as u64).min(NO_LIMIT)
}

impl Corridor {
    /// A lower bound on the cost of every trip from the start to the end, whatever its stops, or
    /// `None` if there is no such trip. Without turn restrictions it is the best path's cost.
    pub fn direct(&self) -> Option<f64> {
        (self.direct < UNREACHED).then_some(self.direct as f64)
    }

    /// Whether no greater horizon would add anything, to the corridor or to its tables.
    pub fn is_complete(&self) -> bool {
        self.limit == NO_LIMIT
    }

    /// Raises the horizon, going on from the work done so far. A lower one changes nothing.
    pub fn widen(&mut self, horizon: f64) {
        if whole(horizon) > self.limit {
            self.fill(whole(horizon));
        }
    }

    /// Whether a trip within the horizon may pass `snap`, in constant time.
    pub fn contains(&self, snap: &Snap) -> bool {
        self.cost_before(snap) + self.cost_after(snap) <= self.limit
    }

    /// The costs between the start (site 0), the end (site 1) and the `stops` (sites 2 and up).
    pub fn table(&self, stops: &[Snap]) -> Table {
        Table::new(self, stops)
    }

    /// The cost from the start to `snap`: exact in the corridor, and outside it no less.
    pub(crate) fn cost_before(&self, snap: &Snap) -> u64 {
        let graph = &self.network.graph;
        let direct = graph.along_edge(&self.ends[0], snap, self.weight);
        self.least(graph.entries(snap, self.weight), &self.forward.labels.values, direct)
    }

    /// The cost from `snap` to the end: exact in the corridor, and outside it no less.
    pub(crate) fn cost_after(&self, snap: &Snap) -> u64 {
        let graph = &self.network.graph;
        let direct = graph.along_edge(snap, &self.ends[1], self.weight);
        self.least(graph.exits(snap, self.weight), &self.to_end, direct)
    }

    /// The junctions' slots, and their costs from the start.
    pub(crate) fn labels(&self) -> &Labels<u64> {
        &self.forward.labels
    }

    fn least(
        &self,
        links: impl Iterator<Item = Link>,
        costs: &[u64],
        direct: Option<(u32, u64)>,
    ) -> u64 {
        let linked =
            links.filter_map(|link| Some(costs[self.labels().find(link.junction)?] + link.cost));
        linked.chain(direct.map(|(_, cost)| cost)).fold(UNREACHED, u64::min)
    }

    /// Resumes the forward search, then searches back from the end, where the exact costs from the
    /// start show which junctions are within the limit.
    fn fill(&mut self, limit: u64) {
        let (graph, weight) = (&*self.network.graph, self.weight);
        while self.forward.step(graph, weight, limit).is_some() {}

        let labels = &self.forward.labels;
        let mut complete = self.forward.queue.is_empty();
        self.to_end.clear();
        self.to_end.resize(labels.values.len(), UNREACHED);
        let mut queue = Queue::new(graph.measures.mean[weight as usize] / 2, 0);
        let mut reach = |to_end: &mut [u64], queue: &mut Queue, junction, cost| {
            let Some(slot) = labels.find(junction).filter(|&slot| cost < to_end[slot]) else {
                return;
            };
            if labels.values[slot] + cost <= limit {
                to_end[slot] = cost;
                queue.push(cost, slot as u32);
            } else if labels.values[slot] < UNREACHED {
                complete = false;
            }
        };
        for entry in graph.entries(&self.ends[1], weight) {
            reach(&mut self.to_end, &mut queue, entry.junction, entry.cost);
        }
        while let Some((cost, slot)) = queue.pop(NO_LIMIT) {
            if cost == self.to_end[slot as usize] {
                for arm in graph.arms(labels.id(slot as usize)) {
                    if let Some(step) = arm.inward(weight) {
                        reach(&mut self.to_end, &mut queue, arm.neighbour, cost + step);
                    }
                }
            }
        }
        self.limit = if complete { NO_LIMIT } else { limit };
    }
}
