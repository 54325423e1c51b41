//! Joining points to the network.

use stopover_geo::Point;

use crate::geometry::{Frame, between, nearest_to_origin};
use crate::network::{Costs, Edge, Graph};
use crate::{NONE, Network};

/// How far from a usable street a point may be, in metres. For planar data, see
/// [`Network::max_snap_distance`].
pub const MAX_SNAP_DISTANCE: f64 = 500.0;

// These are fractions of the greatest snap distance, so that they suit planar data too.

/// A part with less street than this (5 km) may be stranded.
const SMALL: f64 = 10.0;
/// A part with less street than this (500 m) is more likely a car park than an island.
const TINY: f64 = 1.0;
/// A street this much farther than the nearest (100 m) is still near.
const NEAR: f64 = 0.2;
/// A street this much farther than the nearest (25 m) serves a point just as well.
const AS_NEAR: f64 = 0.05;

/// A part gives way only to one this many times as long.
const DWARFS: f64 = 4.0;

/// Where a point joins a [`Network`]. It means nothing to any other network, whose methods may
/// panic on it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Snap {
    point: Point,
    offset: f64,
    part: u32,
    pub(crate) edge: u32,
    /// The costs between the start of the edge and the point.
    pub(crate) along: Costs,
}

impl Snap {
    /// The point on the street.
    pub fn point(&self) -> Point {
        self.point
    }

    /// How far the original point lies from the street, in metres or planar units.
    pub fn offset(&self) -> f64 {
        self.offset
    }

    /// Whether both lie in one strongly connected part, so that routes lead there and back.
    pub fn shares_part(&self, other: &Self) -> bool {
        self.part == other.part && self.part != NONE
    }
}

impl Network {
    /// How far from a street a point may be: [`MAX_SNAP_DISTANCE`] on the Earth. On a plane it is
    /// five average edges or a twentieth of the streets' diagonal, whichever is more.
    pub fn max_snap_distance(&self) -> f64 {
        self.graph.measures.snap_distance
    }

    /// The length of all the streets that [share a part](Snap::shares_part) with `snap`. Of two
    /// snaps with no route between them, the one with less is the one that is cut off.
    pub fn part_length(&self, snap: &Snap) -> f64 {
        self.graph.part_length(snap.part)
    }

    /// The nearest point of any usable street, however stranded that street is.
    pub fn snap_nearest(&self, point: Point) -> Option<Snap> {
        self.graph.nearest(point, f64::INFINITY, |_, _| true)
    }

    /// Joins `point` to its nearest usable street, or gives `None` if none is within
    /// [`max_snap_distance`](Self::max_snap_distance).
    ///
    /// A small stranded part, such as a footbridge or the stub of a one-way street, is passed over
    /// for a much larger one that is at most 100 m farther or that is on the same land, which is to
    /// say that some line other than a ferry joins the two.
    pub fn snap(&self, point: Point) -> Option<Snap> {
        Some(self.graph.settle(point, self.snap_nearest(point)?))
    }

    /// Snaps the two ends of a trip so that a route joins them, where that is reasonable. An end is
    /// `None` if no street is near it.
    ///
    /// Two distinct points stay on a small part that they share, unless a larger one is as near.
    /// An end that is cut off from the other moves to the other's part if that is near.
    pub fn snap_trip(&self, from: Point, to: Point) -> (Option<Snap>, Option<Snap>) {
        let (graph, points) = (&self.graph, [from, to]);
        let [Some(first), Some(second)] = points.map(|point| self.snap_nearest(point)) else {
            return (self.snap(from), self.snap(to));
        };
        let nearest = [first, second];
        let mut ends = [0, 1].map(|end| graph.settle(points[end], nearest[end]));

        let as_near = |end: usize| nearest[end].offset + AS_NEAR * self.max_snap_distance();
        let displaced = (0..2).any(|end| ends[end].offset > as_near(end));
        if displaced && first.point != second.point && self.connected(&first, &second) {
            ends = nearest;
        } else if !self.connected(&ends[0], &ends[1]) {
            let smaller =
                usize::from(graph.part_length(ends[1].part) < graph.part_length(ends[0].part));
            let moved = [smaller, 1 - smaller].into_iter().find_map(|end| {
                Some((end, graph.rescue(points[end], &nearest[end], ends[1 - end].part)?))
            });
            if let Some((end, snap)) = moved {
                ends[end] = snap;
            }
        }
        (Some(ends[0]), Some(ends[1]))
    }

    /// Snaps a stop of a trip from `start`. This is [`snap`](Self::snap) whenever that
    /// [shares a part](Snap::shares_part) with the start, so only other points need it. Those join
    /// the start's part if it is about as near as their nearest street.
    pub fn snap_for(&self, point: Point, start: &Snap) -> Option<Snap> {
        let nearest = self.snap_nearest(point)?;
        let usual = self.graph.settle(point, nearest);
        if usual.shares_part(start) {
            return Some(usual);
        }
        let radius = nearest.offset + AS_NEAR * self.max_snap_distance();
        let in_part = |edge: &Edge, _| edge.part == start.part && edge.part != NONE;
        self.graph.nearest(point, radius, in_part).or(Some(usual))
    }
}

impl Graph {
    /// Moves on from the `nearest` street for as long as a much larger part is at hand.
    fn settle(&self, point: Point, nearest: Snap) -> Snap {
        let unit = self.measures.snap_distance;
        let mut snap = nearest;
        while self.part_length(snap.part) < SMALL * unit {
            // A damaged file may give a negative length, which would dwarf itself.
            let least = DWARFS * self.part_length(snap.part).max(0.0);
            let land = self.edges[nearest.edge as usize].land;
            let better = |edge: &Edge, distance| {
                self.part_length(edge.part) > least
                    && (edge.land == land || distance <= nearest.offset + NEAR * unit)
            };
            let Some(larger) = self.nearest(point, unit, better) else { break };
            snap = larger;
        }
        snap
    }

    /// Where `point` can join `part`, which its `nearest` street has no route to or from.
    fn rescue(&self, point: Point, nearest: &Snap, part: u32) -> Option<Snap> {
        let (unit, own) = (self.measures.snap_distance, self.part_length(nearest.part));
        let dwarfed = self.part_length(part) > DWARFS * own;
        let farther = if dwarfed && own < TINY * unit { 2.0 * NEAR } else { AS_NEAR };
        let land = self.edges[nearest.edge as usize].land;
        self.nearest(point, unit, |edge, distance| {
            edge.part == part
                && part != NONE
                && (dwarfed && edge.land == land || distance <= nearest.offset + farther * unit)
        })
    }

    /// The nearest point within `radius` on an edge that `accept` takes at that distance.
    fn nearest(
        &self,
        point: Point,
        radius: f64,
        accept: impl Fn(&Edge, f64) -> bool,
    ) -> Option<Snap> {
        let radius = radius.min(self.measures.snap_distance);
        let frame = Frame::new(self.space, self.space.check(point).ok()?);
        let mut best: Option<(u32, usize, f64)> = None;
        let mut visit = |span: usize, limit: &mut f64| {
            let span = self.spans[span];
            let mut from = frame.project(self.points[span.first_point as usize]);
            for segment in span.first_point as usize..span.last_point as usize {
                let to = frame.project(self.points[segment + 1]);
                let (fraction, squared) = nearest_to_origin(from, to);
                if squared < *limit && accept(&self.edges[span.edge as usize], squared.sqrt()) {
                    (*limit, best) = (squared, Some((span.edge, segment, fraction)));
                }
                from = to;
            }
        };
        let mut limit = radius.powi(2).next_up();
        for origin in std::iter::once(point).chain(frame.twin(radius)) {
            self.tree.near(origin, frame.scale, &mut limit, &mut visit);
        }
        best.map(|(edge, segment, fraction)| self.place(point, edge, segment, fraction))
    }

    /// Rounds a position to a whole unit of length, from which its point and its times follow.
    fn place(&self, original: Point, edge: u32, segment: usize, fraction: f64) -> Snap {
        let (before, after) = (self.along[segment], self.along[segment + 1]);
        let length = u64::from(after[0] - before[0]);
        let gone = (fraction * length as f64).round() as u64;
        let along = [0, 1, 2].map(|lane| {
            before[lane] + (u64::from(after[lane] - before[lane]) * gone / length) as u32
        });
        let (from, to) = (self.points[segment], self.points[segment + 1]);
        let point = match gone {
            0 => from,
            _ if gone == length => to,
            _ => between(self.space, from, to, gone as f64 / length as f64),
        };
        let offset = self.space.distance(original, point);
        Snap { point, offset, part: self.edges[edge as usize].part, edge, along }
    }
}
