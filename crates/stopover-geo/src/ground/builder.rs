//! From rings and lines to sheets.

use std::collections::BTreeMap;
use std::ops::Range;

use rayon::prelude::*;

use super::layer::Layer;
use super::shape::{self, Coord, Corners};
use super::sheet::{self, Block, SHIFTS, Sheet};
use crate::leb128::put_number;

/// A longer shape is cut up, so that a look at one bay does not read a whole coast.
const MOST_POINTS: usize = 256;

/// A block is closed once it has this many bytes.
const BLOCK_BYTES: usize = 1024;

/// A ring of fewer square grains is a speck on any map that uses its sheet.
const LEAST_AREA: f64 = 12.0;

/// Gathers shapes, in any order, for a `Ground`.
#[derive(Debug, Default)]
pub struct GroundBuilder {
    drafts: BTreeMap<(Layer, u32), Draft>,
}

/// The shapes of one sheet, in the order in which they came.
#[derive(Debug, Default)]
struct Draft {
    pieces: Vec<Piece>,
    steps: Vec<u8>,
}

#[derive(Debug)]
struct Piece {
    first: Coord,
    count: usize,
    corners: Corners,
    /// Of the points after the first.
    steps: Range<usize>,
}

impl GroundBuilder {
    /// Adds a line, or a ring that runs anticlockwise unless it is a hole.
    pub fn add(&mut self, layer: Layer, points: &[Coord]) {
        let mut finer = points.to_vec();
        for shift in SHIFTS.into_iter().take_while(|&shift| shift <= layer.coarsest()) {
            let grain = f64::from(1 << shift);
            if layer.is_area() && shape::twice_area(&finer).abs() < 2.0 * LEAST_AREA * grain * grain
            {
                return;
            }
            finer = shape::simplified(&finer, grain / 2.0);
            let round = |point: &Coord| point.map(|c| (f64::from(c) / grain).round() as i32);
            let mut rounded: Vec<_> = finer.iter().map(round).collect();
            rounded.dedup();
            let draft = self.drafts.entry((layer, shift)).or_default();
            if layer.is_area() { draft.add_ring(rounded) } else { draft.add_line(&rounded) }
        }
    }

    /// This builder's shapes, and then those of `other`.
    #[must_use]
    pub fn merge(mut self, other: Self) -> Self {
        for (key, Draft { pieces, steps }) in other.drafts {
            let draft = self.drafts.entry(key).or_default();
            let offset = draft.steps.len();
            let moved = |steps: &Range<usize>| steps.start + offset..steps.end + offset;
            draft
                .pieces
                .extend(pieces.into_iter().map(|it| Piece { steps: moved(&it.steps), ..it }));
            draft.steps.extend(steps);
        }
        self
    }

    /// Sorts each sheet's shapes along a Hilbert curve, and packs them.
    pub(super) fn sheets(self) -> Vec<Sheet> {
        let drafts = self.drafts.into_par_iter().filter(|(_, draft)| !draft.pieces.is_empty());
        drafts.map(|((layer, shift), draft)| draft.pack(layer, shift)).collect()
    }
}

impl Draft {
    fn add_line(&mut self, line: &[Coord]) {
        for start in (0..line.len().saturating_sub(1)).step_by(MOST_POINTS) {
            self.push(&line[start..line.len().min(start + MOST_POINTS + 1)]);
        }
    }

    fn add_ring(&mut self, mut ring: Vec<Coord>) {
        if ring.first() == ring.last() {
            ring.pop();
        }
        if ring.len() > MOST_POINTS {
            let [low, high] = shape::corners(ring.iter().copied());
            let axis = usize::from(high[1].abs_diff(low[1]) > high[0].abs_diff(low[0]));
            let middle = low[axis].midpoint(high[axis]);
            let halves = [false, true].map(|high| shape::cut(&ring, axis, middle, high));
            // A ring that zigzags over the middle would only grow.
            let pays = 2 * (halves[0].len() + halves[1].len()) < 3 * ring.len();
            if pays && high[axis].abs_diff(low[axis]) > 1 {
                return halves.into_iter().for_each(|half| self.add_ring(half));
            }
        }
        if ring.len() > 2 {
            self.push(&ring);
        }
    }

    fn push(&mut self, points: &[Coord]) {
        let start = self.steps.len();
        points.array_windows().for_each(|&[from, to]| sheet::put_step(&mut self.steps, from, to));
        let (corners, steps) = (shape::corners(points.iter().copied()), start..self.steps.len());
        self.pieces.push(Piece { first: points[0], count: points.len(), corners, steps });
    }

    fn pack(mut self, layer: Layer, shift: u32) -> Sheet {
        self.pieces.par_sort_by_cached_key(|Piece { corners: [low, high], .. }| {
            let [x, y] = [0, 1].map(|axis| low[axis].midpoint(high[axis]).abs_diff(i32::MIN));
            fast_hilbert::xy2h(x, y, 32)
        });
        let (mut blocks, mut bytes, mut rest) = (Vec::new(), Vec::new(), &self.pieces[..]);
        while !rest.is_empty() {
            let mut size = 0;
            let has_room = |piece: &&Piece| {
                let before = size;
                size += piece.steps.len();
                before < BLOCK_BYTES
            };
            let (block, after) = rest.split_at(rest.iter().take_while(has_room).count());
            let corners = shape::corners(block.iter().flat_map(|piece| piece.corners));
            let mut before = corners[0];
            for piece in block {
                put_number(&mut bytes, piece.count);
                sheet::put_step(
                    &mut bytes,
                    std::mem::replace(&mut before, piece.first),
                    piece.first,
                );
                bytes.extend_from_slice(&self.steps[piece.steps.clone()]);
            }
            blocks.push(Block { end: bytes.len() as u64, corners });
            rest = after;
        }
        Sheet::new(layer, shift, blocks, bytes)
    }
}
