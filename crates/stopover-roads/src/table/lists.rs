//! The adjacency lists of a small graph.

use std::ops::Range;

use crate::group::group;

/// Few junctions have more arcs than this.
pub(super) const LANES: usize = 4;

/// Where an arc leads, and at what cost.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Arc {
    pub(super) node: u32,
    pub(super) cost: u32,
}

impl Arc {
    /// Only a pause at a site can cost more than fits, and lowering that keeps it a lower bound.
    #[inline]
    pub(super) fn new(node: u32, cost: u64) -> Self {
        Self { node, cost: cost.try_into().unwrap_or(u32::MAX) }
    }
}

/// A list of arcs for each node or site.
#[derive(Clone, Debug)]
pub(super) struct Lists {
    starts: Vec<u32>,
    arcs: Vec<Arc>,
}

impl Lists {
    /// No lists yet, but room for `count` of them with `length` arcs each.
    pub(super) fn with_room(count: usize, length: usize) -> Self {
        let mut starts = Vec::with_capacity(count + 1);
        starts.push(0);
        Self { starts, arcs: Vec::with_capacity(count * length + LANES) }
    }

    pub(super) fn from_arcs(count: usize, arcs: &[(u32, Arc)]) -> Self {
        let (starts, order) = group(count, arcs.iter().map(|arc| arc.0));
        let mut sorted = Vec::with_capacity(arcs.len() + LANES);
        sorted.extend(order.into_iter().map(|index| arcs[index as usize].1));
        Self { starts, arcs: sorted }.padded()
    }

    /// Ends a graph's arcs with the room that [`Self::lanes`] reads into.
    pub(super) fn padded(mut self) -> Self {
        self.arcs.extend([Arc::default(); LANES]);
        self
    }

    /// Adds to the list that is being made.
    #[inline]
    pub(super) fn extend(&mut self, arcs: impl IntoIterator<Item = Arc>) {
        arcs.into_iter().for_each(|arc| self.arcs.push(arc));
    }

    #[inline]
    pub(super) fn end_list(&mut self) {
        self.starts.push(self.arcs.len() as u32);
    }

    pub(super) fn len(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline]
    pub(super) fn of(&self, index: usize) -> &[Arc] {
        &self.arcs[self.span(index)]
    }

    #[inline]
    pub(super) fn span(&self, index: usize) -> Range<usize> {
        self.starts[index] as usize..self.starts[index + 1] as usize
    }

    /// A fixed number of arcs from `first` on, whichever nodes they belong to.
    #[inline]
    pub(super) fn lanes(&self, first: usize) -> &[Arc] {
        &self.arcs[first..first + LANES]
    }

    pub(super) fn arcs(&self) -> impl Iterator<Item = (u32, Arc)> {
        (0..self.len()).flat_map(|tail| self.of(tail).iter().map(move |&arc| (tail as u32, arc)))
    }

    pub(super) fn reversed(&self) -> Self {
        let mut arcs = Vec::with_capacity(self.arcs.len());
        self.arcs().for_each(|(tail, arc)| arcs.push((arc.node, Arc { node: tail, ..arc })));
        Self::from_arcs(self.len(), &arcs)
    }
}
