//! Copying a scope's states into a small graph of their own.

use super::lists::{Arc, LANES, Lists};
use super::scope::Scope;
use crate::Snap;
use crate::costing::{Costing, Link};
use crate::ids::{NONE, StateId};
use crate::sites::{END, START};

pub(super) struct Local {
    /// The arcs when a traveller may also pause at any site, and so set out anew.
    pub(super) loose: Lists,
    /// The true arcs, if they are others.
    pub(super) strict: Option<Lists>,
    /// For each site, the arcs to its first nodes and those from its last nodes.
    pub(super) links: [Lists; 2],
    /// For each node, lower bounds on the costs from the start and to the end.
    pub(super) bounds: [Vec<u64>; 2],
    /// Whether no rule depends on the way that a traveller came, so that those bounds are exact.
    pub(super) is_plain: bool,
}

#[derive(Clone, Copy)]
struct Node {
    state: StateId,
    slot: u32,
    /// The node at the same junction that was made before this one.
    sibling: u32,
}

struct Nodes<'a, S> {
    scope: &'a S,
    costing: &'a Costing,
    /// The last node that was made at each slot.
    by_slot: Vec<u32>,
    nodes: Vec<Node>,
}

impl Local {
    /// A site with no doors lies outside the scope and gets no links.
    pub(super) fn new(scope: &impl Scope, costing: &Costing, sites: &[&[Snap]]) -> Self {
        let mut nodes = Nodes::new(scope, costing);
        let [mut exits, mut entries] = [(); 2].map(|()| Lists::with_room(sites.len(), 2));
        // The bounds of an end with several doors hold only for leaving the start and reaching the end.
        let doors =
            |site: usize, end| if site == end && sites[site].len() > 1 { &[] } else { sites[site] };
        for site in 0..sites.len() {
            for door in doors(site, END) {
                costing.exits(door).for_each(|exit| exits.extend(nodes.after(exit)));
            }
            exits.end_list();
        }
        let arcs = nodes.arcs();
        for site in 0..sites.len() {
            for door in doors(site, START) {
                costing.entries(door).for_each(|entry| entries.extend(nodes.before(entry)));
            }
            entries.end_list();
        }

        let is_plain = !costing.has_zones()
            && nodes.nodes.iter().all(|node| costing.graph.is_plain(node.state));
        let mut pauses = Vec::new();
        for site in (0..sites.len()).filter(|_| !is_plain) {
            add_pauses(entries.of(site), exits.of(site), &arcs, &mut pauses);
        }
        let (loose, strict) = if pauses.is_empty() {
            (arcs, None)
        } else {
            pauses.sort_unstable_by_key(|&(tail, arc)| (tail, arc.node, arc.cost));
            pauses.dedup_by_key(|&mut (tail, arc)| (tail, arc.node));
            pauses.extend(arcs.arcs());
            (Lists::from_arcs(arcs.len(), &pauses), Some(arcs))
        };
        let bounds = [0, 1].map(|side| {
            nodes.nodes.iter().map(|node| scope.bounds(node.slot as usize)[side]).collect()
        });
        Self { loose, strict, links: [exits, entries], bounds, is_plain }
    }
}

impl<'a, S: Scope> Nodes<'a, S> {
    fn new(scope: &'a S, costing: &'a Costing) -> Self {
        let by_slot = vec![NONE; scope.slot_count()];
        let mut nodes = Self { scope, costing, nodes: Vec::with_capacity(by_slot.len()), by_slot };
        // Where nearly every junction is one node, this keeps neighbours together in memory.
        if !costing.has_zones() && !costing.has_turn_costs() {
            for slot in 0..scope.slot_count() {
                scope
                    .junction(slot)
                    .into_iter()
                    .for_each(|junction| _ = nodes.add(StateId(junction.0), slot));
            }
        }
        nodes
    }

    #[inline(always)]
    fn at(&self, slot: usize) -> impl Iterator<Item = (u32, &Node)> {
        let node = |number: u32| Some((number, self.nodes.get(number as usize)?));
        std::iter::successors(node(self.by_slot[slot]), move |(_, last)| node(last.sibling))
    }

    /// The node of a state at the junction in `slot`, which is made on first use.
    #[inline(always)]
    fn add(&mut self, state: StateId, slot: usize) -> u32 {
        if let Some((number, _)) = self.at(slot).find(|(_, node)| node.state == state) {
            return number;
        }
        let number = self.nodes.len() as u32;
        let sibling = std::mem::replace(&mut self.by_slot[slot], number);
        self.nodes.push(Node { state, slot: slot as u32, sibling });
        number
    }

    fn after(&mut self, exit: Link) -> Option<Arc> {
        let node = self.add(self.costing.state_after(exit), self.scope.slot(exit.junction)?);
        Some(Arc::new(node, exit.cost))
    }

    fn before(&self, entry: Link) -> impl Iterator<Item = Arc> {
        let nodes = self.scope.slot(entry.junction).into_iter().flat_map(|slot| self.at(slot));
        nodes.filter_map(move |(number, node)| {
            Some(Arc::new(number, self.costing.enter(node.state, entry)?))
        })
    }

    /// The arcs that a trip within the limit can use.
    fn arcs(&mut self) -> Lists {
        let (scope, costing) = (self.scope, self.costing);
        let mut arcs = Lists::with_room(self.nodes.capacity(), LANES);
        while let Some(&Node { state, slot, .. }) = self.nodes.get(arcs.len()) {
            let before = scope.bounds(slot as usize)[0];
            costing.moves(state, |_, half, next, cost| {
                let fits = |&head: &usize| before + cost + scope.bounds(head)[1] <= scope.limit();
                let head = scope.slot(half.neighbour).filter(fits);
                arcs.extend(head.map(|head| Arc::new(self.add(next, head), cost)));
            });
            arcs.end_list();
        }
        arcs.padded()
    }
}

/// Adds the arcs that go to a site and on from it, where no move is as good. They turn round, shake
/// off a restriction, or come out of a zone.
fn add_pauses(entries: &[Arc], exits: &[Arc], arcs: &Lists, pauses: &mut Vec<(u32, Arc)>) {
    for entry in entries {
        for exit in exits.iter().filter(|exit| exit.node != entry.node) {
            let pause = Arc::new(exit.node, u64::from(entry.cost) + u64::from(exit.cost));
            let is_as_good = |arc: &Arc| arc.node == pause.node && arc.cost <= pause.cost;
            if !arcs.of(entry.node as usize).iter().any(is_as_good) {
                pauses.push((entry.node, pause));
            }
        }
    }
}
