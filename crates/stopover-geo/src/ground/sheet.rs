//! One layer at one grain, as blocks of neighbouring shapes.
//!
//! A shape is its number of points, then for each point its step in x and in y from the point
//! before. Its first step is from the first point of the shape before, or from the block's least
//! corner. Numbers are LEB128, and steps are zigzag coded.

use std::io;

use bytemuck::{Pod, Zeroable};

use super::layer::Layer;
use super::shape::{self, Coord, Corners};
use crate::box_tree::{BoxTree, extent};
use crate::leb128::{put_number, take_number};
use crate::store::{Column, Sections, Writer};
use crate::{Bounds, Point};

/// A sheet's grain is 2 to one of these powers, in 10⁻⁷ degrees: from 18 cm to 2.9 km.
pub(super) const SHIFTS: [u32; 7] = [4, 8, 10, 12, 14, 16, 18];

/// The degrees of a grain.
pub(super) fn grain(shift: u32) -> f64 {
    f64::from(1 << shift) / 1e7
}

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Block {
    /// Its bytes begin where those of the block before end.
    pub(super) end: u64,
    pub(super) corners: Corners,
}

#[derive(Clone, Debug)]
pub(super) struct Sheet {
    pub(super) layer: Layer,
    pub(super) shift: u32,
    blocks: Column<Block>,
    bytes: Column<u8>,
    tree: BoxTree,
}

pub(super) fn put_step(bytes: &mut Vec<u8>, from: Coord, to: Coord) {
    for step in [0, 1].map(|axis| to[axis].wrapping_sub(from[axis])) {
        put_number(bytes, ((step << 1) ^ (step >> 31)) as u32 as usize);
    }
}

fn take_step(bytes: &mut &[u8], from: Coord) -> Option<Coord> {
    let mut next = |from: i32| {
        let coded = take_number(bytes)? as u32;
        Some(from.wrapping_add((coded >> 1) as i32 ^ -((coded & 1) as i32)))
    };
    Some([next(from[0])?, next(from[1])?])
}

fn take_shape(bytes: &mut &[u8], first: &mut Coord) -> Option<Vec<Coord>> {
    let count = take_number(bytes).filter(|count| (1..=bytes.len()).contains(count))?;
    *first = take_step(bytes, *first)?;
    let mut points = Vec::with_capacity(count);
    points.push(*first);
    for at in 1..count {
        points.push(take_step(bytes, points[at - 1])?);
    }
    Some(points)
}

fn in_degrees([x, y]: Coord, shift: u32) -> Point {
    Point::new(f64::from(x) * grain(shift), f64::from(y) * grain(shift))
}

fn tree(blocks: &[Block], shift: u32) -> BoxTree {
    let around = |block: &Block| {
        let [low, high] = block.corners.map(|corner| in_degrees(corner, shift));
        extent(Bounds::new(low, high))
    };
    BoxTree::new(blocks.iter().map(around).collect())
}

/// The sections of its blocks, its bytes and its tree.
fn names(layer: Layer, shift: u32) -> [String; 3] {
    let name = format!("{} {shift}", layer.name());
    [format!("{name} blocks"), format!("{name} shapes"), format!("cache: {name}")]
}

impl Sheet {
    pub(super) fn new(layer: Layer, shift: u32, blocks: Vec<Block>, bytes: Vec<u8>) -> Self {
        Self {
            layer,
            shift,
            tree: tree(&blocks, shift),
            blocks: blocks.into(),
            bytes: bytes.into(),
        }
    }

    /// The shapes that meet `bounds`, rings clipped to it, and the bytes read; or nothing if those
    /// would be more than `budget`.
    pub(super) fn read(&self, bounds: Bounds, budget: usize) -> Option<(Vec<Vec<Point>>, usize)> {
        let (mut blocks, mut total) = (Vec::new(), 0);
        for at in self.tree.within(bounds, self.blocks.len()) {
            let start = at.checked_sub(1).map_or(0, |before| self.blocks[before].end);
            let bytes = self.bytes.get(start as usize..self.blocks[at].end as usize)?;
            total += bytes.len();
            if total > budget {
                return None;
            }
            blocks.push((self.blocks[at].corners[0], bytes));
        }

        let in_grains = |point: Point, round: fn(f64) -> f64| {
            [point.x(), point.y()].map(|degrees| round(degrees / grain(self.shift)) as i32)
        };
        let window = [in_grains(bounds.min(), f64::floor), in_grains(bounds.max(), f64::ceil)];
        let shapes = blocks.into_iter().flat_map(|(mut first, mut bytes)| {
            std::iter::from_fn(move || take_shape(&mut bytes, &mut first))
        });
        let shapes = shapes
            .filter(|shape| shape::overlap(shape::corners(shape.iter().copied()), window))
            .map(|shape| if self.layer.is_area() { shape::clipped(shape, window) } else { shape })
            .filter(|shape| shape.len() > 1 + usize::from(self.layer.is_area()))
            .map(|shape| shape.into_iter().map(|point| in_degrees(point, self.shift)).collect());
        Some((shapes.collect(), total))
    }

    pub(super) fn write(&self, file: &mut Writer) -> io::Result<()> {
        let [blocks, bytes, tree] = names(self.layer, self.shift);
        file.section(&blocks, &self.blocks)?;
        file.section(&bytes, &self.bytes)?;
        file.section(&tree, &self.tree.nodes)
    }

    pub(super) fn open(file: &Sections, layer: Layer, shift: u32) -> io::Result<Option<Self>> {
        let [blocks, bytes, cache] = names(layer, shift);
        if !file.has(&blocks) {
            return Ok(None);
        }
        let (blocks, bytes) = (file.column::<Block>(&blocks)?, file.column(&bytes)?);
        let tree = if file.has(&cache) {
            BoxTree::open(file.column(&cache)?, blocks.len())?
        } else {
            tree(&blocks, shift)
        };
        Ok(Some(Self { layer, shift, blocks, bytes, tree }))
    }
}
