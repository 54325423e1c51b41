//! The arcs of one cell in one direction, packed into words.
//!
//! A block begins with how many arcs each vertex of the separator has, four counts to a word. Then
//! comes a word for each arc, with its weight above the slot of its higher end.

use super::bound::Bound;
use super::tree::{Cell, MAX_FRONT};

const SLOT_BITS: u32 = MAX_FRONT.ilog2();

#[inline(always)]
pub(super) fn pack(slot: usize, weight: Bound) -> u64 {
    weight << SLOT_BITS | slot as u64
}

#[inline(always)]
pub(super) fn unpack(arc: u64) -> (usize, Bound) {
    (arc as usize % MAX_FRONT, arc >> SLOT_BITS)
}

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Block<'a> {
    pub(super) counts: &'a [u16],
    pub(super) arcs: &'a [u64],
}

impl<'a> Block<'a> {
    /// The block of `cell` with which `words` begin. Its arcs run on to their end.
    #[inline(always)]
    pub(super) fn read(cell: &Cell, words: &'a [u64]) -> Self {
        let vertices = usize::from(cell.front - cell.boundary);
        let (counts, arcs) = words.split_at(vertices.div_ceil(4));
        Self { counts: &bytemuck::cast_slice(counts)[..vertices], arcs }
    }

    /// The same without the words that follow its last arc.
    #[inline]
    pub(super) fn trimmed(self) -> Self {
        Self { arcs: &self.arcs[..self.counts.iter().map(|&it| usize::from(it)).sum()], ..self }
    }

    /// The arcs of each vertex of the separator, from the highest rank to the lowest.
    #[inline(always)]
    pub(super) fn lists(mut self) -> impl Iterator<Item = &'a [u64]> {
        self.counts.iter().map(move |&count| {
            let own;
            (own, self.arcs) = self.arcs.split_at(usize::from(count));
            own
        })
    }

    /// Adds it to `words`, and says where it begins.
    pub(super) fn write(self, words: &mut Vec<u64>) -> u32 {
        let start = words.len();
        words.resize(start + self.counts.len().div_ceil(4), 0);
        bytemuck::cast_slice_mut(&mut words[start..])[..self.counts.len()]
            .copy_from_slice(self.counts);
        words.extend_from_slice(self.arcs);
        u32::try_from(start).expect("a hierarchy has fewer than 2³² arcs")
    }
}
