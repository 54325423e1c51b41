//! What a straight walk between a door and a street cannot cross.

use std::io;

use bytemuck::{Pod, Zeroable};
use stopover_geo::box_tree::{BoxTree, extent};
use stopover_geo::store::{Column, Sections, Writer};
use stopover_geo::{Bounds, Point, Space, hilbert_key};

use crate::geometry::Frame;

const BOXES: &str = "cache: obstacle boxes 1";

/// A walk may begin or end this many metres or planar units beyond an obstacle, as on a motorway's verge.
const LEEWAY: f64 = 0.5;

/// What a line is to someone who leaves the streets. The discriminants are stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Obstacle {
    /// The edge of a river. A boat is reached across one, but nothing across two.
    Bank = 1,
    /// The middle of a river, a motorway, or anything else that nobody crosses.
    Divide = 2,
}

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Segment {
    pub(super) ends: [Point; 2],
    /// An [`Obstacle`].
    pub(super) kind: u64,
}

impl Segment {
    fn bounds(&self) -> Bounds {
        Bounds::new(self.ends[0], self.ends[0]).including(self.ends[1])
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Obstacles {
    segments: Column<Segment>,
    tree: BoxTree,
}

impl Obstacles {
    pub(super) fn new(mut segments: Vec<Segment>, frame: Bounds) -> Self {
        segments.sort_by_cached_key(|segment| hilbert_key(frame, segment.bounds().centre()));
        Self::over(segments.into())
    }

    fn over(segments: Column<Segment>) -> Self {
        let boxes = segments.iter().map(|segment| extent(segment.bounds()));
        Self { tree: BoxTree::new(boxes.collect()), segments }
    }

    pub(super) fn write(&self, file: &mut Writer) -> io::Result<()> {
        file.section("obstacles", &self.segments)?;
        file.section(BOXES, &self.tree.nodes)
    }

    pub(super) fn open(file: &Sections) -> io::Result<Self> {
        let segments: Column<Segment> = file.optional("obstacles")?;
        if !file.has(BOXES) {
            return Ok(Self::over(segments));
        }
        Ok(Self { tree: BoxTree::open(file.column(BOXES)?, segments.len())?, segments })
    }

    /// Whether they bar the straight way between two points that are near each other.
    #[inline]
    pub(crate) fn part(&self, space: Space, from: Point, to: impl FnOnce() -> Point) -> bool {
        !self.segments.is_empty() && self.crossed(space, from, to()) >= Obstacle::Divide as u64
    }

    fn crossed(&self, space: Space, from: Point, to: Point) -> u64 {
        let near = self.tree.within(Bounds::new(from, from).including(to), self.segments.len());
        let crosses = |segment: &&Segment| {
            let frame = Frame::new(space, from);
            let ([x, y], [a, b]) = (frame.project(to), segment.ends.map(|end| frame.project(end)));
            let [left, right] = [a, b].map(|end| x * end[1] - y * end[0]);
            let [start, end] = [a, b].map(|end| (x * end[0] + y * end[1]) / x.hypot(y));
            let along = start + (end - start) * left / (left - right);
            (left > 0.0) != (right > 0.0) && (LEEWAY..x.hypot(y) - LEEWAY).contains(&along)
        };
        near.map(|at| &self.segments[at]).filter(crosses).map(|segment| segment.kind.min(2)).sum()
    }
}
