//! The part of a network that a trip can use.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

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
    /// The junctions that the search back from the end turned down, each with its cost to the end.
    /// A wider horizon goes on from them.
    rim: Vec<(u32, u64)>,
    pub(crate) settled: Arc<AtomicU64>,
}

/// An A* search from the start, which can be resumed.
///
/// Once it has passed a limit, a junction's cost is exact if a trip through it is within that
/// limit, and otherwise too high if anything.
#[derive(Clone, Debug)]
struct Forward {
    guide: Guide,
    labels: Labels<u64>,
    /// Whether each slot has improved since it was last expanded.
    is_due: Vec<bool>,
    settled: u64,
    queue: Queue,
}

impl Forward {
    #[inline(always)]
    fn reach(&mut self, graph: &Graph, junction: u32, cost: u64) {
        let slot = self.labels.slot(junction);
        if cost < self.labels.values[slot] {
            self.labels.values[slot] = cost;
            if slot >= self.is_due.len() {
                self.is_due.resize(2 * self.labels.values.len(), false);
            }
            self.is_due[slot] = true;
            self.queue
                .push(cost + self.guide.cost_from(graph.positions[junction as usize]), slot as u32);
        }
    }

    /// Expands the next junction within `limit`, and returns it with its cost.
    #[inline]
    fn step(&mut self, graph: &Graph, weight: Weight, limit: u64) -> Option<(u32, u64)> {
        loop {
            let slot = self.queue.pop(limit)?.1 as usize;
            if std::mem::take(&mut self.is_due[slot]) {
                self.settled += 1;
                let (junction, cost) = (self.labels.id(slot), self.labels.values[slot]);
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
        let mut forward = Forward {
            guide,
            labels: Labels::new(UNREACHED),
            is_due: Vec::new(),
            settled: 0,
            queue,
        };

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
        let rim = graph.entries(end, weight).map(|entry| (entry.junction, entry.cost)).collect();
        let mut corridor = Corridor {
            network,
            weight,
            ends,
            limit: 0,
            direct,
            forward,
            to_end: Vec::new(),
            rim,
            settled: Arc::default(),
        };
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

    /// The greatest cost of the trips that it holds: infinite once it is complete.
    pub fn horizon(&self) -> f64 {
        if self.is_complete() { f64::INFINITY } else { self.limit as f64 }
    }

    /// How many nodes its searches, and those of its tables, have settled.
    #[doc(hidden)]
    pub fn settled(&self) -> u64 {
        self.settled.load(Ordering::Relaxed)
    }

    /// Raises the horizon, going on from the work done so far. A lower one changes nothing.
    pub fn widen(&mut self, horizon: f64) {
        if whole(horizon) > self.limit {
            self.fill(whole(horizon));
        }
    }

    /// Whether a trip within the horizon may pass `snap`, in constant time.
    pub fn contains(&self, snap: &Snap) -> bool {
        let after = self.cost_after(snap);
        after <= self.limit && self.cost_before(snap) + after <= self.limit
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

    #[inline(always)]
    fn least(
        &self,
        links: impl Iterator<Item = Link>,
        costs: &[u64],
        direct: Option<(u32, u64)>,
    ) -> u64 {
        links
            .filter_map(|link| Some(costs[self.labels().find(link.junction)?] + link.cost))
            .fold(direct.map_or(UNREACHED, |(_, cost)| cost), u64::min)
    }

    /// Resumes the forward search, then the one back from the end, where the exact costs from the
    /// start show which junctions are within the limit.
    fn fill(&mut self, limit: u64) {
        let (graph, weight) = (&*self.network.graph, self.weight);
        while self.forward.step(graph, weight, limit).is_some() {}

        let mut settled = std::mem::take(&mut self.forward.settled);
        let labels = &self.forward.labels;
        self.to_end.resize(labels.values.len(), UNREACHED);
        let queue = Queue::new(graph.measures.mean[weight as usize] / 2, 0);
        let mut back = Backward { labels, to_end: &mut self.to_end, limit, queue, rim: Vec::new() };
        self.rim.iter().for_each(|&(junction, cost)| back.reach(junction, cost));
        while let Some((cost, slot)) = back.queue.pop(NO_LIMIT) {
            if cost == back.to_end[slot as usize] {
                settled += 1;
                for arm in graph.arms(labels.id(slot as usize)) {
                    if let Some(step) = arm.inward(weight) {
                        back.reach(arm.neighbour, cost + step);
                    }
                }
            }
        }
        self.rim = back.rim;
        self.settled.fetch_add(settled, Ordering::Relaxed);

        let is_reached = |&(junction, _): &(u32, u64)| {
            labels.find(junction).is_some_and(|slot| labels.values[slot] < UNREACHED)
        };
        let complete = self.forward.queue.is_empty() && !self.rim.iter().any(is_reached);
        self.limit = if complete { NO_LIMIT } else { limit };
    }
}

/// The search back from the end, for one horizon.
struct Backward<'a> {
    labels: &'a Labels<u64>,
    to_end: &'a mut [u64],
    limit: u64,
    queue: Queue,
    rim: Vec<(u32, u64)>,
}

impl Backward<'_> {
    #[inline(always)]
    fn reach(&mut self, junction: u32, cost: u64) {
        match self.labels.find(junction) {
            Some(slot) if cost >= self.to_end[slot] => {}
            Some(slot) if self.labels.values[slot] + cost <= self.limit => {
                self.to_end[slot] = cost;
                self.queue.push(cost, slot as u32);
            }
            _ => self.rim.push((junction, cost)),
        }
    }
}
