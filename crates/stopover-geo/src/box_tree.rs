//! A packed R-tree in one flat array, so that it can be searched in a mapped file. Shared by
//! Stopover's crates; not public API.
//!
//! Items are numbered in the order given. Each node holds the boxes of eight consecutive items, or
//! of eight nodes of the level below. The levels are stored from the leaves up.

use std::io;

use bytemuck::{Pod, Zeroable};

use crate::store::{Column, damaged};
use crate::{Bounds, Point};

const FANOUT: usize = 8;

/// West, south, east and north, rounded outwards.
pub type Extent = [f32; 4];

const EMPTY: Extent = [f32::INFINITY, f32::INFINITY, f32::NEG_INFINITY, f32::NEG_INFINITY];

/// The least extent that surely holds `bounds`.
pub fn extent(bounds: Bounds) -> Extent {
    let (min, max) = (bounds.min(), bounds.max());
    let (down, up) = (|c: f64| (c as f32).next_down(), |c: f64| (c as f32).next_up());
    [down(min.x()), down(min.y()), up(max.x()), up(max.y())]
}

/// Each side of eight boxes, laid out for vector instructions.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct Node([[f32; FANOUT]; 4]);

impl Node {
    fn new(children: &[Extent]) -> Self {
        let side = |side| std::array::from_fn(|at| children.get(at).unwrap_or(&EMPTY)[side]);
        Self([0, 1, 2, 3].map(side))
    }

    fn extent(&self) -> Extent {
        let fold = |side: usize, pick| self.0[side].into_iter().fold(EMPTY[side], pick);
        let [min, max]: [fn(f32, f32) -> f32; 2] = [f32::min, f32::max];
        [fold(0, min), fold(1, min), fold(2, max), fold(3, max)]
    }

    /// How far each box is from `query`, along x and along y.
    #[inline]
    fn gaps(&self, query: Extent) -> [[f32; FANOUT]; 2] {
        let larger = |a: f32, b: f32| if a > b { a } else { b };
        // Loops, since the closure of `array::map` is not always inlined.
        let mut gaps = [[0.0; FANOUT]; 2];
        for (axis, gaps) in gaps.iter_mut().enumerate() {
            for (at, gap) in gaps.iter_mut().enumerate() {
                let before = self.0[axis][at] - query[axis + 2];
                *gap = larger(larger(before, query[axis] - self.0[axis + 2][at]), 0.0);
            }
        }
        gaps
    }
}

/// Finds numbered items by their boxes.
#[derive(Clone, Debug)]
pub struct BoxTree {
    /// All that has to be stored.
    pub nodes: Column<Node>,
    level_starts: Vec<usize>,
}

impl BoxTree {
    /// The tree is only as good as the order of `boxes` keeps neighbours together.
    pub fn new(mut boxes: Vec<Extent>) -> Self {
        let (level_starts, count) = levels(boxes.len());
        let mut nodes = Vec::with_capacity(count);
        for &start in &level_starts {
            nodes.extend(boxes.chunks(FANOUT).map(Node::new));
            boxes = nodes[start..].iter().map(Node::extent).collect();
        }
        Self { nodes: nodes.into(), level_starts }
    }

    /// The tree over so many `items` whose nodes were stored.
    pub fn open(nodes: Column<Node>, items: usize) -> io::Result<Self> {
        let (level_starts, count) = levels(items);
        if nodes.len() != count {
            return Err(damaged("its spatial index has the wrong size"));
        }
        Ok(Self { nodes, level_starts })
    }

    /// The items below `limit` whose boxes meet `bounds`, in order.
    pub fn within(&self, bounds: Bounds, limit: usize) -> impl Iterator<Item = usize> {
        let query = extent(bounds);
        let height = self.level_starts.len();
        let mut stack = vec![(height, 0); usize::from(height > 0)];
        std::iter::from_fn(move || {
            loop {
                let (height, index) = stack.pop()?;
                if index * FANOUT.pow(height as u32) >= limit {
                    return None;
                }
                let Some(level) = height.checked_sub(1) else { return Some(index) };
                let [x, y] = self.nodes[self.level_starts[level] + index].gaps(query);
                let met = (0..FANOUT).rev().filter(|&at| x[at] == 0.0 && y[at] == 0.0);
                stack.extend(met.map(|at| (level, index * FANOUT + at)));
            }
        })
    }

    /// Visits the items whose boxes may be within the square root of `limit` of `point`, nearer
    /// ones first. `scale` turns coordinates into distances, and `visit` may lower the limit.
    #[inline]
    pub fn near(
        &self,
        point: Point,
        scale: [f64; 2],
        limit: &mut f64,
        visit: &mut impl FnMut(usize, &mut f64),
    ) {
        if let Some(top) = self.level_starts.len().checked_sub(1) {
            // Shrunk by more than single precision can err, so that no box seems too far.
            let scale = scale.map(|scale| (scale * 0.9999) as f32);
            self.descend(top, 0, &(extent(Bounds::new(point, point)), scale), limit, visit);
        }
    }

    #[inline]
    fn descend(
        &self,
        level: usize,
        index: usize,
        query: &(Extent, [f32; 2]),
        limit: &mut f64,
        visit: &mut impl FnMut(usize, &mut f64),
    ) {
        let [x, y] = self.nodes[self.level_starts[level] + index].gaps(query.0);
        // Floats that are not negative order as their bits do, and the last three name the child.
        let mut keys: [u32; FANOUT] = std::array::from_fn(|at| {
            let (x, y) = (x[at] * query.1[0], y[at] * query.1[1]);
            (x * x + y * y).to_bits() & !7 | at as u32
        });
        loop {
            let key = keys.into_iter().fold(u32::MAX, u32::min);
            if key & !7 > (*limit as f32).min(f32::MAX).to_bits() {
                return;
            }
            let at = key as usize % FANOUT;
            keys[at] = u32::MAX;
            match level.checked_sub(1) {
                Some(below) => self.descend(below, index * FANOUT + at, query, limit, visit),
                None => visit(index * FANOUT + at, limit),
            }
        }
    }
}

/// Where each level starts, and how many nodes there are.
fn levels(items: usize) -> (Vec<usize>, usize) {
    let (mut starts, mut count, mut width) = (Vec::new(), 0, items);
    while width > 1 || (width == 1 && starts.is_empty()) {
        width = width.div_ceil(FANOUT);
        starts.push(count);
        count += width;
    }
    (starts, count)
}
