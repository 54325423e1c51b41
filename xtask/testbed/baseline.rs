//! The shortest route along streets by a plain Dijkstra over (junction, stops served) states.
//!
//! It shares nothing with the solver but the graph and the snapping, so it is also an oracle.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashSet};

use anyhow::Result;
use stopover::{Engine, Point, SearchRequest, doors};
use stopover_roads::{Anchor, Network, Plain, Profile, Weight};

/// A network with the places of some queries as extra nodes.
#[derive(Debug)]
pub struct StateSearch {
    network: Network,
    plain: Plain,
    stops: usize,
    /// Each place's snap, and the stop that it serves as a bit.
    places: Vec<(Anchor, usize)>,
    /// Where the arcs of each node, and then of each place, begin.
    starts: Vec<usize>,
    arcs: Vec<(u32, u32)>,
}

impl StateSearch {
    /// Prepares for trips in the part of the network where `near` lies. None of this is timed.
    ///
    /// # Errors
    /// When the engine has no streets there, or a query is malformed.
    pub fn new(engine: &Engine, profile: Profile, queries: &[&str], near: Point) -> Result<Self> {
        let streets = engine.streets().ok_or_else(|| anyhow::anyhow!("no streets"))?;
        let mut network = Network::new(streets, profile);
        if profile != Profile::FOOT {
            network = network.walking_on(&Network::new(streets, Profile::FOOT));
        }
        let home = network.snap(near).ok_or_else(|| anyhow::anyhow!("no street near {near:?}"))?;
        let mut places = Vec::new();
        for (stop, query) in queries.iter().enumerate() {
            let found = engine.search(&SearchRequest::new(*query).top(0))?.places;
            let ids: HashSet<_> = found.iter().map(|found| &*found.place.id).collect();
            let found = engine.places().iter().filter(|place| ids.contains(place.id()));
            let snaps =
                found.flat_map(doors).filter_map(|door| network.snap_stop(door, Some(&home)));
            places.extend(snaps.map(|snap| (snap.anchor(), 1 << stop)));
        }

        let plain = network.plain(Weight::Distance);
        let nodes = plain.node_count();
        let mut lists: Vec<Vec<(u32, u64)>> =
            (0..nodes as u32).map(|node| plain.arcs(node)).collect();
        for (snap, _) in &places {
            let place = lists.len() as u32;
            plain
                .entries(snap)
                .into_iter()
                .for_each(|(node, cost)| lists[node as usize].push((place, cost)));
            lists.push(plain.exits(snap));
        }
        // Places on one edge are entered from the same nodes, and reach each other directly.
        for node in 0..nodes {
            let beside: Vec<usize> =
                lists[node].iter().filter_map(|arc| (arc.0 as usize).checked_sub(nodes)).collect();
            for (&a, &b) in beside.iter().flat_map(|a| beside.iter().map(move |b| (a, b))) {
                let arc = plain
                    .along_edge(&places[a].0, &places[b].0)
                    .map(|cost| ((nodes + b) as u32, cost));
                let new = arc.filter(|arc| a != b && !lists[nodes + a].contains(arc));
                lists[nodes + a].extend(new);
            }
        }
        let mut starts = vec![0];
        lists.iter().for_each(|list| starts.push(starts[starts.len() - 1] + list.len()));
        let arcs = lists.into_iter().flatten().map(|(head, cost)| (head, cost as u32)).collect();
        Ok(Self { network, plain, stops: queries.len(), places, starts, arcs })
    }

    /// The ends on the network and their links to it: everything short of the search itself.
    pub fn trip(&self, from: Point, to: Point) -> Option<Trip> {
        let [start, end] = self.network.snap_ends([from.into(), to.into()], true);
        let (network, start, end) = (&self.plain, start?.anchor(), end?.anchor());
        let places = || self.places.iter().zip(network.node_count() as u32..);
        let first = places()
            .filter_map(|((snap, _), node)| Some((node, network.along_edge(&start, snap)?)));
        let last =
            places().filter_map(|((snap, _), node)| Some((node, network.along_edge(snap, &end)?)));
        Some(Trip {
            first: network.exits(&start).into_iter().chain(first).collect(),
            last: network.entries(&end).into_iter().chain(last).collect(),
        })
    }

    /// The length of the shortest route through at least one stop, in metres.
    pub fn shortest(&self, trip: &Trip) -> Option<f64> {
        let (nodes, all) = (self.plain.node_count(), (1 << self.stops) - 1);
        // A label is a cost plus one, so that untouched memory means unreached and costs nothing.
        let mut labels = vec![0_u32; (self.starts.len() - 1) << self.stops];
        let mut heap = BinaryHeap::new();
        let reach =
            |labels: &mut [u32], heap: &mut BinaryHeap<_>, node: u32, served: usize, cost: u32| {
                let serves =
                    (node as usize).checked_sub(nodes).map_or(0, |place| self.places[place].1);
                // A traveller may turn round at a place, so it is entered only to serve its stop.
                if served & serves != 0 {
                    return;
                }
                let state = (node as usize) << self.stops | served | serves;
                if cost < labels[state].wrapping_sub(1) {
                    labels[state] = cost + 1;
                    heap.push(Reverse(u64::from(cost) << 32 | state as u64));
                }
            };
        trip.first
            .iter()
            .for_each(|&(node, cost)| reach(&mut labels, &mut heap, node, 0, cost as u32));

        let mut best = u64::MAX;
        while let Some(Reverse(key)) = heap.pop().filter(|key| key.0 >> 32 < best) {
            let (cost, state) = ((key >> 32) as u32, key as u32 as usize);
            let (node, served) = (state >> self.stops, state & all);
            if labels[state] != cost + 1 {
                continue;
            }
            if served == all {
                let ends = trip.last.iter().filter(|last| last.0 as usize == node);
                best = ends.map(|last| u64::from(cost) + last.1).fold(best, u64::min);
            }
            for &(head, step) in &self.arcs[self.starts[node]..self.starts[node + 1]] {
                reach(&mut labels, &mut heap, head, served, cost.saturating_add(step));
            }
        }
        (best < u64::MAX).then(|| best as f64 / self.network.scale(Weight::Distance))
    }
}

/// The nodes that a trip begins and ends at, each with the cost from its start or to its end.
#[derive(Debug)]
pub struct Trip {
    first: Vec<(u32, u64)>,
    last: Vec<(u32, u64)>,
}
