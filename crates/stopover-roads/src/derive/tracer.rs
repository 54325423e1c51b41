//! Walking the chains of pieces, and writing each as an edge.

use rustc_hash::FxHashSet;
use stopover_geo::{Point, Space};

use super::chains::{Pieces, Rule};
use super::parts;
use crate::geometry::{LONGEST_SEGMENT, between};
use crate::graph::{COST_LIMIT, Edge, Flags, Floor, Segment};
use crate::ids::{ArcId, EdgeId, HalfId, JunctionId, NONE};
use crate::streets::records::Usage;
use crate::weight::Costs;
use crate::{Feature, Streets};

#[derive(Default)]
pub(super) struct Traced {
    pub(super) positions: Vec<[f64; 3]>,
    pub(super) edges: Vec<Edge>,
    pub(super) points: Vec<Point>,
    pub(super) along: Vec<Costs>,
    pub(super) segments: Vec<Segment>,
    /// For each tip that ends a chain, the arc that leaves from it.
    pub(super) arcs: Vec<ArcId>,
    /// The junctions at which a street merely goes on.
    pub(super) bends: Vec<JunctionId>,
    /// Those among them that only keep an edge's costs small. The next edge goes on from each.
    pub(super) cuts: FxHashSet<JunctionId>,
}

struct Tracer<'a> {
    streets: &'a Streets,
    pieces: &'a Pieces<'a>,
    scale: [f64; 2],
    lands: Vec<u32>,
    /// The graph's junction for each of the streets' junctions that it keeps.
    numbers: Vec<JunctionId>,
    is_traced: Vec<bool>,
    out: Traced,
}

/// A straight bit of a piece.
#[derive(Clone, Copy)]
struct Stride {
    to: Point,
    length: f64,
    /// The seconds of time and of further effort on reaching its far end, and its near one.
    delays: [[f32; 2]; 2],
}

pub(super) fn trace(streets: &Streets, pieces: &Pieces<'_>, scale: [f64; 2]) -> Traced {
    let count = pieces.pieces.len();
    let points =
        pieces.pieces.iter().map(|piece| (piece.points[1] - piece.points[0]) as usize + 1).sum();
    let out = Traced {
        positions: Vec::with_capacity(streets.junction_count()),
        edges: Vec::with_capacity(count),
        points: Vec::with_capacity(points),
        along: Vec::with_capacity(points),
        segments: Vec::with_capacity(points),
        arcs: vec![ArcId::NONE; 2 * count],
        ..Traced::default()
    };
    let numbers = vec![JunctionId::NONE; streets.junction_count()];
    let (lands, is_traced) = (parts::lands(streets), vec![false; count]);
    let mut tracer = Tracer { streets, pieces, scale, lands, numbers, is_traced, out };
    tracer.trace_all();
    tracer.out
}

impl Tracer<'_> {
    fn trace_all(&mut self) {
        let pieces = self.pieces;
        let junctions = 0..self.streets.junction_count() as u32;
        let kept: Vec<_> = junctions.filter(|&junction| !pieces.is_seam(junction)).collect();
        for &junction in kept.iter().filter(|&&junction| !pieces.is_blocked(junction)) {
            if let Some(&tip) = pieces.tips_at(junction).first() {
                let number = self.add_junction(self.point(tip));
                self.numbers[junction as usize] = number;
                self.out.bends.extend(pieces.is_bend(junction).then_some(number));
            }
        }
        for &tip in kept.iter().flat_map(|&junction| pieces.tips_at(junction)) {
            if !self.is_traced[tip as usize / 2] {
                self.trace(tip);
            }
        }
        // What is left are rings that touch nothing else.
        for tip in (0..self.out.arcs.len() as u32).step_by(2) {
            if !self.is_traced[tip as usize / 2] {
                self.numbers[pieces.junction(tip) as usize] = self.add_junction(self.point(tip));
                self.trace(tip);
            }
        }
        for &gate in kept.iter().filter(|&&junction| pieces.rule(junction) == Rule::Gate) {
            self.open_gate(pieces.tips_at(gate));
        }
    }

    fn trace(&mut self, mut tip: u32) {
        let (pieces, space) = (self.pieces, self.streets.space());
        let start = self.end_junction(tip);
        let open = pieces.speeds(tip).map(|speed| u8::from(speed > 0.0));
        self.out.arcs[tip as usize] = EdgeId::new(self.out.edges.len()).arc(0);
        self.begin_edge(start, tip, self.point(tip), pieces.piece(tip).flags, open);
        let mut position = self.out.positions[start.index()];
        loop {
            self.is_traced[tip as usize / 2] = true;
            let (first, last) = (pieces.point(tip), pieces.point(tip ^ 1));
            let (steps, segment) = (first.abs_diff(last), self.segment(tip));
            for step in 1..=steps {
                let to =
                    self.streets.points[if first < last { first + step } else { first - step }];
                let next = space.embed(to);
                let delays = [(step == steps, tip ^ 1), (step == 1, tip)]
                    .map(|(is_there, tip)| if is_there { pieces.delay(tip) } else { [0.0; 2] });
                self.extend(
                    tip,
                    segment,
                    Stride { to, length: space.embedded_distance(position, next), delays },
                );
                position = next;
            }
            let junction = pieces.junction(tip ^ 1);
            if self.numbers[junction as usize] != JunctionId::NONE || pieces.is_blocked(junction) {
                break;
            }
            let tips = pieces.tips_at(junction);
            tip = if tips[0] == tip ^ 1 { tips[1] } else { tips[0] };
        }
        self.out.arcs[tip as usize ^ 1] = EdgeId::new(self.out.edges.len() - 1).arc(1);
        let end = self.end_junction(tip ^ 1);
        self.end_edge(end);
    }

    /// Joins the dead ends at a private gate by private edges of no length.
    fn open_gate(&mut self, tips: &[u32]) {
        let &[first, _, ..] = tips else { return };
        let point = self.point(first);
        let gate = self.add_junction(point);
        for &tip in tips {
            let arc = self.out.arcs[tip as usize];
            let dead_end = self.out.edges[arc.edge().index()].ends[arc.direction()];
            self.begin_edge(dead_end, tip, point, Flags::PRIVATE, [1; 2]);
            self.push_point(point, [1; 5], self.segment(tip));
            self.end_edge(gate);
        }
    }

    fn point(&self, tip: u32) -> Point {
        self.streets.points[self.pieces.point(tip)]
    }

    fn segment(&self, tip: u32) -> Segment {
        let line = self.pieces.piece(tip).line;
        let (detail, class) =
            (self.streets.detail(line), self.streets.lines[line as usize].class());
        Segment::of(line)
            .with(Segment::DANGEROUS, self.pieces.uses.usage(line).is(Usage::DANGEROUS))
            .with(Segment::ROUNDABOUT, detail.has(Feature::Roundabout))
            .with(Segment::OFF_THE_GROUND, !Floor::new(class, detail).is_on_the_ground())
    }

    /// At a barrier, each tip gets a dead end of its own.
    fn end_junction(&mut self, tip: u32) -> JunctionId {
        match self.numbers[self.pieces.junction(tip) as usize] {
            JunctionId::NONE => self.add_junction(self.point(tip)),
            number => number,
        }
    }

    fn add_junction(&mut self, point: Point) -> JunctionId {
        self.out.positions.push(self.streets.space().embed(point));
        JunctionId::new(self.out.positions.len() - 1)
    }

    fn push_point(&mut self, point: Point, along: Costs, segment: Segment) {
        self.out.points.push(point);
        self.out.along.push(along);
        self.out.segments.push(segment);
    }

    fn begin_edge(
        &mut self,
        start: JunctionId,
        tip: u32,
        point: Point,
        flags: Flags,
        open: [u8; 2],
    ) {
        self.out.edges.push(Edge {
            ends: [start, JunctionId::NONE],
            halves: [HalfId::NONE; 2],
            costs: [0; 5],
            first_point: self.out.points.len() as u32,
            last_point: NONE,
            part: NONE,
            island: NONE,
            land: self.lands[self.pieces.junction(tip) as usize],
            flags,
            open,
        });
        self.push_point(point, [0; 5], self.segment(tip));
    }

    fn end_edge(&mut self, end: JunctionId) -> Edge {
        let (index, last_point) = (self.out.edges.len() - 1, self.out.points.len() - 1);
        let edge = &mut self.out.edges[index];
        (edge.ends[1], edge.costs, edge.last_point) =
            (end, self.out.along[last_point], last_point as u32);
        *edge
    }

    /// Adds a stride of the piece that is entered at `tip` to the current edge.
    fn extend(&mut self, tip: u32, segment: Segment, stride: Stride) {
        let Stride { to, length, delays } = stride;
        let (space, last) = (self.streets.space(), self.out.points.len() - 1);
        let (from, mut costs) = (self.out.points[last], self.out.along[last]);
        if space == Space::Sphere && length > LONGEST_SEGMENT {
            let middle = between(space, from, to, 0.5);
            let [first, second] = [from, to].map(|end| space.distance(end, middle));
            self.extend(
                tip,
                segment,
                Stride { to: middle, length: first, delays: [[0.0; 2], delays[1]] },
            );
            return self.extend(
                tip,
                segment,
                Stride { to, length: second, delays: [delays[0], [0.0; 2]] },
            );
        }
        if costs.iter().any(|&cost| cost > COST_LIMIT) {
            let cut = self.add_junction(from);
            let edge = self.end_edge(cut);
            self.begin_edge(cut, tip, from, edge.flags, edge.open);
            self.out.bends.push(cut);
            self.out.cuts.insert(cut);
            costs = [0; 5];
        }
        // Rounding up keeps straight lines a lower bound, and no segment is free.
        let whole = |cost: f64| (cost.ceil() as u32).clamp(1, COST_LIMIT);
        let effort = self.pieces.uses.usage(segment.line()).effort();
        costs[0] += whole(length * self.scale[0]);
        for (direction, speed) in self.pieces.speeds(tip).into_iter().enumerate() {
            if speed > 0.0 {
                let time = length * self.scale[1] / f64::from(speed);
                let [delay, hazard] =
                    delays[direction].map(|seconds| f64::from(seconds) * self.scale[1]);
                costs[1 + direction] += whole(time + delay);
                costs[3 + direction] += whole(time * effort + delay + hazard);
            }
        }
        self.push_point(
            to,
            costs,
            segment.with(Segment::DANGEROUS, delays[0][1] + delays[1][1] > 0.0),
        );
    }
}
