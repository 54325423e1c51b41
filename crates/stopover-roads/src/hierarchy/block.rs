//! The arcs of one cell in one direction, packed into words.
//!
//! A block begins with how many arcs each vertex of the separator has, four counts to a word. Then
//! come the arcs, each with its weight above the slot of its higher end. Nearly all blocks are
//! *narrow*, with 32 bits for an arc, and the others have 64.

use bytemuck::Pod;

use super::bound::Bound;
use super::tree::{Cell, MAX_FRONT};

/// Where a block begins among the words, doubled, plus one if it is wide.
pub(super) type Start = u32;

pub(super) fn start(number: usize) -> Start {
    Start::try_from(number).expect("a hierarchy has under 16 GB of arcs")
}

/// How the arcs of a front of some size are packed.
#[derive(Clone, Copy)]
pub(super) struct Packing(u32);

impl Packing {
    #[inline(always)]
    pub(super) fn new(front: usize) -> Self {
        Self(front.next_power_of_two().ilog2())
    }

    #[inline(always)]
    pub(super) fn pack(self, slot: usize, weight: Bound) -> u64 {
        weight << self.0 | slot as u64
    }

    #[inline(always)]
    pub(super) fn unpack(self, arc: impl Into<u64>) -> (usize, Bound) {
        let arc = arc.into();
        (arc as usize & ((1 << self.0) - 1) & (MAX_FRONT - 1), arc >> self.0)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Block<'a> {
    pub(super) counts: &'a [u16],
    /// The words from its first arc on.
    rest: &'a [u64],
    pub(super) is_wide: bool,
}

impl<'a> Block<'a> {
    #[inline(always)]
    pub(super) fn read(cell: &Cell, words: &'a [u64], start: Start) -> Self {
        let vertices = usize::from(cell.front - cell.boundary);
        let (counts, rest) = words[start as usize / 2..].split_at(vertices.div_ceil(4));
        Self { counts: &bytemuck::cast_slice(counts)[..vertices], rest, is_wide: start % 2 == 1 }
    }

    /// Its arcs, and whatever follows them. `A` must be as wide as they are.
    #[inline(always)]
    pub(super) fn arcs<A: Pod>(self) -> &'a [A] {
        bytemuck::cast_slice(self.rest)
    }

    #[inline]
    pub(super) fn arc_count(self) -> usize {
        self.counts.iter().map(|&count| usize::from(count)).sum()
    }

    /// Its counts and its arcs, as they are to be written.
    pub(super) fn lists(self) -> Lists {
        let count = self.arc_count();
        let narrow = || self.arcs::<u32>()[..count].iter().map(|&arc| arc.into()).collect();
        let arcs = if self.is_wide { self.rest[..count].to_vec() } else { narrow() };
        Lists { counts: self.counts.to_vec(), arcs }
    }
}

/// A block that is being made.
#[derive(PartialEq)]
pub(super) struct Lists {
    pub(super) counts: Vec<u16>,
    pub(super) arcs: Vec<u64>,
}

impl Lists {
    pub(super) fn with_room(vertices: usize) -> Self {
        Self { counts: Vec::with_capacity(vertices), arcs: Vec::with_capacity(8 * vertices) }
    }

    /// The arcs of each vertex of the separator, from the highest rank to the lowest.
    pub(super) fn iter(&self) -> impl Iterator<Item = &[u64]> {
        self.counts.iter().scan(&self.arcs[..], |rest, &count| rest.split_off(..usize::from(count)))
    }

    pub(super) fn write(&self, words: &mut Vec<u64>) -> Start {
        let (start, is_wide) = (words.len(), self.arcs.iter().any(|&arc| arc > u32::MAX.into()));
        words.resize(start + self.counts.len().div_ceil(4), 0);
        bytemuck::cast_slice_mut(&mut words[start..])[..self.counts.len()]
            .copy_from_slice(&self.counts);
        if is_wide {
            words.extend_from_slice(&self.arcs);
        } else {
            let pair = |arcs: &[u64]| [arcs[0] as u32, arcs[arcs.len() - 1] as u32];
            words.extend(self.arcs.chunks(2).map(pair).map(bytemuck::cast::<_, u64>));
        }
        self::start(2 * start + usize::from(is_wide))
    }
}
