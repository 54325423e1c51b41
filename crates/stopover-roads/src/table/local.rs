//! Copying a corridor into a small graph of its own.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::network::{Graph, Link, group};
use crate::queue::UNREACHED;
use crate::{Corridor, NONE, Snap};

/// Few junctions have more arcs than this.
pub(super) const LANES: usize = 4;

/// A step to a node at a cost.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Step {
    pub(super) node: u32,
    pub(super) cost: u32,
}

/// A list of steps for each node or site.
#[derive(Clone, Debug)]
pub(super) struct Lists {
    starts: Vec<u32>,
    steps: Vec<Step>,
}

impl Lists {
    /// No lists yet, but room for `count` of them with `length` steps each.
    fn with_room(count: usize, length: usize) -> Self {
        let mut starts = Vec::with_capacity(count + 1);
        starts.push(0);
        Self { starts, steps: Vec::with_capacity(count * length + LANES) }
    }

    fn from_arcs(count: usize, arcs: &[(u32, Step)]) -> Self {
        let (starts, order) = group(count, arcs.iter().map(|arc| arc.0));
        let mut steps = Vec::with_capacity(arcs.len() + LANES);
        steps.extend(order.into_iter().map(|index| arcs[index as usize].1));
        Self { starts, steps }.padded()
    }

    /// Ends a graph's arcs with the room that [`Self::lanes`] reads into.
    fn padded(mut self) -> Self {
        self.steps.extend([Step::default(); LANES]);
        self
    }

    fn push(&mut self, steps: impl Iterator<Item = Step>) {
        steps.for_each(|step| self.steps.push(step));
        self.starts.push(self.steps.len() as u32);
    }

    fn len(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline]
    pub(super) fn of(&self, index: usize) -> &[Step] {
        &self.steps[self.span(index)]
    }

    #[inline]
    pub(super) fn span(&self, index: usize) -> Range<usize> {
        self.starts[index] as usize..self.starts[index + 1] as usize
    }

    /// A fixed number of arcs from `first` on, whichever nodes they belong to.
    #[inline]
    pub(super) fn lanes(&self, first: usize) -> &[Step] {
        &self.steps[first..first + LANES]
    }

    fn arcs(&self) -> impl Iterator<Item = (u32, Step)> {
        (0..self.len()).flat_map(|tail| self.of(tail).iter().map(move |&step| (tail as u32, step)))
    }

    pub(super) fn reversed(&self) -> Self {
        let mut arcs = Vec::with_capacity(self.steps.len());
        self.arcs().for_each(|(tail, step)| arcs.push((step.node, Step { node: tail, ..step })));
        Self::from_arcs(self.len(), &arcs)
    }
}

/// The corridor's states as nodes: its junctions, and then its restricted arrivals.
pub(super) struct Local {
    /// The arcs when turning round is allowed at every site.
    pub(super) loose: Lists,
    /// The true arcs, if there are turn restrictions.
    pub(super) strict: Option<Lists>,
    /// For each site, the steps to its first nodes and those from its last nodes.
    pub(super) links: [Lists; 2],
    /// For each node, lower bounds on the costs from the start and to the end.
    pub(super) potentials: [Vec<u64>; 2],
}

struct Nodes<'a> {
    corridor: &'a Corridor,
    graph: &'a Graph,
    by_slot: Vec<u32>,
    restricted: FxHashMap<u32, u32>,
    /// Each node's state and its junction's slot.
    states: Vec<(u32, usize)>,
}

impl<'a> Nodes<'a> {
    fn new(corridor: &'a Corridor) -> Self {
        let mut by_slot = vec![NONE; corridor.to_end.len()];
        let mut states = Vec::with_capacity(by_slot.len());
        for slot in (0..by_slot.len()).filter(|&slot| corridor.to_end[slot] < UNREACHED) {
            by_slot[slot] = states.len() as u32;
            states.push((corridor.labels().id(slot), slot));
        }
        let graph = &corridor.network.graph;
        Self { corridor, graph, by_slot, restricted: FxHashMap::default(), states }
    }

    #[inline(always)]
    fn slot(&self, junction: u32) -> Option<usize> {
        self.corridor.labels().find(junction).filter(|&slot| self.by_slot[slot] != NONE)
    }

    /// The node of a state at the junction in `slot`. A restricted one is made on first use.
    #[inline(always)]
    fn add(&mut self, state: u32, slot: usize) -> u32 {
        if state == self.graph.junction_of(state) {
            self.by_slot[slot]
        } else {
            self.add_restricted(state, slot)
        }
    }

    #[cold]
    fn add_restricted(&mut self, state: u32, slot: usize) -> u32 {
        *self.restricted.entry(state).or_insert_with(|| {
            self.states.push((state, slot));
            self.states.len() as u32 - 1
        })
    }

    fn after(&mut self, exit: Link) -> Option<Step> {
        let node = self.add(self.graph.state_after(exit), self.slot(exit.junction)?);
        Some(Step { node, cost: exit.cost as u32 })
    }

    fn before(&self, entry: Link) -> impl Iterator<Item = Step> {
        let plain = self.slot(entry.junction).map(|slot| self.by_slot[slot]);
        let states = (!self.restricted.is_empty()).then(|| self.graph.states_before(entry));
        let restricted =
            states.into_iter().flatten().filter_map(|state| self.restricted.get(&state));
        plain
            .into_iter()
            .chain(restricted.copied())
            .map(move |node| Step { node, cost: entry.cost as u32 })
    }

    /// The arcs that a trip within the horizon can use.
    fn arcs(&mut self) -> Lists {
        let (corridor, graph) = (self.corridor, self.graph);
        let mut arcs = Lists::with_room(self.states.len(), LANES);
        while let Some(&(state, slot)) = self.states.get(arcs.len()) {
            let before = corridor.labels().values[slot];
            arcs.push(graph.moves(state).filter_map(|arm| {
                let (cost, head) = (arm.outward(corridor.weight)?, self.slot(arm.neighbour)?);
                let fits = before + cost + corridor.to_end[head] <= corridor.limit;
                fits.then(|| Step { node: self.add(arm.arrival, head), cost: cost as u32 })
            }));
        }
        arcs.padded()
    }

    /// The arcs that go to a site and turn round there, which restrictions can make worthwhile.
    fn turns_at(&mut self, site: &Snap, turns: &mut Vec<(u32, Step)>) {
        for entry in self.graph.entries(site, self.corridor.weight) {
            let mut exits = self.graph.exits(site, self.corridor.weight);
            let back = exits.find(|exit| exit.way == NONE || exit.way == entry.way ^ 1);
            let Some(back) = back.and_then(|exit| self.after(exit)) else { continue };
            turns.extend(
                self.before(entry)
                    .filter(|step| step.node != back.node)
                    .map(|step| (step.node, Step { node: back.node, cost: step.cost + back.cost })),
            );
        }
    }
}

impl Local {
    /// A site that is `None` lies outside the corridor and gets no links.
    pub(super) fn new(corridor: &Corridor, sites: &[Option<&Snap>]) -> Self {
        let (graph, weight) = (&*corridor.network.graph, corridor.weight);
        let mut nodes = Nodes::new(corridor);
        let [mut exits, mut entries] = [(); 2].map(|()| Lists::with_room(sites.len(), 2));
        for site in sites {
            let links = site.iter().flat_map(|site| graph.exits(site, weight));
            exits.push(links.filter_map(|exit| nodes.after(exit)));
        }
        let arcs = nodes.arcs();
        for site in sites {
            let links = site.iter().flat_map(|site| graph.entries(site, weight));
            entries.push(links.flat_map(|entry| nodes.before(entry)));
        }

        let (loose, strict) = if nodes.restricted.is_empty() {
            (arcs, None)
        } else {
            let mut turns = Vec::new();
            sites.iter().flatten().for_each(|site| nodes.turns_at(site, &mut turns));
            turns.sort_unstable_by_key(|&(tail, step)| (tail, step.node, step.cost));
            turns.dedup_by_key(|&mut (tail, step)| (tail, step.node));
            turns.extend(arcs.arcs());
            (Lists::from_arcs(arcs.len(), &turns), Some(arcs))
        };
        let potentials = [&corridor.labels().values, &corridor.to_end]
            .map(|costs| nodes.states.iter().map(|&(_, slot)| costs[slot]).collect());
        Self { loose, strict, links: [exits, entries], potentials }
    }
}
