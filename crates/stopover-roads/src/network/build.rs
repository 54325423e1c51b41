//! Deriving a profile's graph from the streets.

use rayon::prelude::*;
use stopover_geo::{Bounds, Point, Space, hilbert_key};

use super::chains::{Pieces, group};
use super::{Arm, Ban, Costs, Edge, Graph, Measures, Span, parts};
use crate::box_tree::{BoxTree, extent};
use crate::geometry::{LONGEST_SEGMENT, METRES_PER_DEGREE, POLAR, between};
use crate::{MAX_SNAP_DISTANCE, NONE, Profile, Streets};

/// No segment costs more, and an edge is cut on passing this, so twice an edge fits in 32 bits.
const COST_LIMIT: u32 = 1_000_000_000;

const SEGMENTS_PER_SPAN: usize = 8;

pub(super) fn build(streets: &Streets, profile: Profile) -> Graph {
    let (profile_index, speeds) = streets.speeds(profile).unwrap_or((NONE, &[]));
    let pieces = Pieces::new(streets, profile_index, speeds);
    let frame = streets.bounds().unwrap_or(Bounds::new(Point::default(), Point::default()));
    let mut measures = measure(streets.space(), frame, speeds);

    let mut tracer = Tracer::new(streets, &pieces, measures.scale);
    tracer.trace_all();
    let bans = tracer.bans(profile_index);
    let Tracer { positions, mut edges, points, along, .. } = tracer;
    drop(pieces);
    for (index, ban) in bans.iter().enumerate().rev() {
        edges[ban.from as usize / 2].arrivals[ban.from as usize % 2] =
            (positions.len() + index) as u32;
    }

    let mean = |cost: fn(&Edge) -> u32| {
        edges.iter().map(|edge| u64::from(cost(edge))).sum::<u64>() / edges.len().max(1) as u64
    };
    measures.mean = [mean(|edge| edge.costs[0]), mean(|edge| edge.costs[1].max(edge.costs[2]))];
    if streets.space() == Space::Plane {
        // The unit is unknown, so the data itself has to say what is near.
        let diagonal = Space::Plane.distance(frame.min(), frame.max());
        measures.snap_distance =
            (5.0 * measures.mean[0] as f64 / measures.scale[0]).max(diagonal / 20.0);
    }

    let (first_arms, arms) = arms(positions.len(), &edges);
    let (spans, tree) = index(streets.space(), frame, &edges, &points);
    let mut graph = Graph {
        space: streets.space(),
        profile,
        measures,
        positions: positions.into(),
        first_arms: first_arms.into(),
        arms: arms.into(),
        edges: Vec::new().into(),
        points: points.into(),
        along: along.into(),
        bans: bans.into(),
        part_lengths: Vec::new().into(),
        spans: spans.into(),
        tree,
    };
    graph.part_lengths = parts::label(&graph, &mut edges).into();
    graph.edges = edges.into();
    graph
}

fn measure(space: Space, frame: Bounds, speeds: &[[f32; 2]]) -> Measures {
    let open = speeds.as_flattened().iter().copied().filter(|&speed| speed > 0.0).map(f64::from);
    let [slowest, fastest] =
        [f64::min, f64::max].map(|pick| open.clone().reduce(pick).unwrap_or(1.0));
    let scale = match space {
        Space::Sphere => [1000.0; 2],
        Space::Plane => {
            let diagonal = space.distance(frame.min(), frame.max()).max(1e-100);
            let power = |largest: f64| (f64::from(COST_LIMIT) / largest).log10().floor() as i32;
            [diagonal, diagonal / slowest].map(|largest| 10_f64.powi(power(largest)))
        }
    };
    // A segment's time is capped at the limit, which a crawl on the sphere could reach.
    let capped =
        if space == Space::Sphere { f64::from(COST_LIMIT) / LONGEST_SEGMENT } else { f64::MAX };
    let pace = [scale[0], (scale[1] / fastest).min(capped)];
    Measures { scale, pace, mean: [0; 2], snap_distance: MAX_SNAP_DISTANCE }
}

/// Walks the chains of pieces, and writes each as an edge.
struct Tracer<'a> {
    streets: &'a Streets,
    pieces: &'a Pieces<'a>,
    scale: [f64; 2],
    lands: Vec<u32>,
    /// The network's number for each of the streets' junctions that it keeps.
    numbers: Vec<u32>,
    traced: Vec<bool>,
    /// For each tip that ends a chain, the way that leaves from it.
    ways: Vec<u32>,
    positions: Vec<[f64; 3]>,
    edges: Vec<Edge>,
    points: Vec<Point>,
    along: Vec<Costs>,
}

impl<'a> Tracer<'a> {
    fn new(streets: &'a Streets, pieces: &'a Pieces<'a>, scale: [f64; 2]) -> Self {
        let points = pieces
            .pieces
            .iter()
            .map(|piece| (piece.points[1] - piece.points[0]) as usize + 1)
            .sum();
        Self {
            streets,
            pieces,
            scale,
            lands: parts::lands(streets),
            numbers: vec![NONE; streets.junction_count()],
            traced: vec![false; pieces.pieces.len()],
            ways: vec![NONE; 2 * pieces.pieces.len()],
            positions: Vec::with_capacity(streets.junction_count()),
            edges: Vec::with_capacity(pieces.pieces.len()),
            points: Vec::with_capacity(points),
            along: Vec::with_capacity(points),
        }
    }

    fn trace_all(&mut self) {
        let pieces = self.pieces;
        let junctions = 0..self.streets.junction_count() as u32;
        let kept: Vec<_> = junctions.filter(|&junction| !pieces.is_seam(junction)).collect();
        for &junction in kept.iter().filter(|&&junction| !pieces.is_barrier(junction)) {
            if let Some(&tip) = pieces.tips_at(junction).first() {
                self.numbers[junction as usize] = self.add_junction_at(tip);
            }
        }
        for &tip in kept.iter().flat_map(|&junction| pieces.tips_at(junction)) {
            if !self.traced[tip as usize / 2] {
                self.trace(tip);
            }
        }
        // What is left are rings that touch nothing else.
        for tip in (0..self.ways.len() as u32).step_by(2) {
            if !self.traced[tip as usize / 2] {
                self.numbers[pieces.junction(tip) as usize] = self.add_junction_at(tip);
                self.trace(tip);
            }
        }
    }

    fn trace(&mut self, mut tip: u32) {
        let (pieces, space) = (self.pieces, self.streets.space());
        let start = self.end_junction(tip);
        let land = self.lands[pieces.junction(tip) as usize];
        let arrivals = pieces.speeds(tip).map(|speed| if speed > 0.0 { 0 } else { NONE });
        self.ways[tip as usize] = 2 * self.edges.len() as u32;
        self.begin_edge(start, self.streets.points[pieces.point(tip)], arrivals, land);
        let mut position = self.positions[start as usize];
        loop {
            self.traced[tip as usize / 2] = true;
            let (first, last) = (pieces.point(tip), pieces.point(tip ^ 1));
            for step in 1..=first.abs_diff(last) {
                let point =
                    self.streets.points[if first < last { first + step } else { first - step }];
                let next = space.embed(point);
                self.extend(point, space.embedded_distance(position, next), pieces.speeds(tip));
                position = next;
            }
            let junction = pieces.junction(tip ^ 1);
            if self.numbers[junction as usize] != NONE || pieces.is_barrier(junction) {
                break;
            }
            let tips = pieces.tips_at(junction);
            tip = if tips[0] == tip ^ 1 { tips[1] } else { tips[0] };
        }
        self.ways[tip as usize ^ 1] = 2 * self.edges.len() as u32 - 1;
        let end = self.end_junction(tip ^ 1);
        self.end_edge(end);
    }

    /// At a barrier, each tip gets a dead end of its own.
    fn end_junction(&mut self, tip: u32) -> u32 {
        match self.numbers[self.pieces.junction(tip) as usize] {
            NONE => self.add_junction_at(tip),
            number => number,
        }
    }

    fn add_junction_at(&mut self, tip: u32) -> u32 {
        self.add_junction(self.streets.points[self.pieces.point(tip)])
    }

    fn add_junction(&mut self, point: Point) -> u32 {
        self.positions.push(self.streets.space().embed(point));
        self.positions.len() as u32 - 1
    }

    fn begin_edge(&mut self, start: u32, point: Point, arrivals: [u32; 2], land: u32) {
        self.edges.push(Edge {
            ends: [start, NONE],
            arrivals,
            costs: [0; 3],
            first_point: self.points.len() as u32,
            last_point: NONE,
            part: NONE,
            island: NONE,
            land,
        });
        self.points.push(point);
        self.along.push([0; 3]);
    }

    fn end_edge(&mut self, end: u32) -> Edge {
        let (index, last_point) = (self.edges.len() - 1, self.points.len() - 1);
        let edge = &mut self.edges[index];
        edge.ends[1] = end;
        edge.costs = self.along[last_point];
        edge.last_point = last_point as u32;
        for (arrival, head) in edge.arrivals.iter_mut().zip([end, edge.ends[0]]) {
            if *arrival != NONE {
                *arrival = head;
            }
        }
        *edge
    }

    /// Adds a segment of the given length to the current edge.
    fn extend(&mut self, to: Point, length: f64, speeds: [f32; 2]) {
        let (space, last) = (self.streets.space(), self.points.len() - 1);
        let (from, mut costs) = (self.points[last], self.along[last]);
        if space == Space::Sphere && length > LONGEST_SEGMENT {
            let middle = between(space, from, to, 0.5);
            self.extend(middle, space.distance(from, middle), speeds);
            return self.extend(to, space.distance(middle, to), speeds);
        }
        if costs.iter().any(|&cost| cost > COST_LIMIT) {
            let cut = self.add_junction(from);
            let edge = self.end_edge(cut);
            self.begin_edge(cut, from, edge.arrivals, edge.land);
            costs = [0; 3];
        }
        // Rounding up keeps straight lines a lower bound, and no segment is free.
        let whole = |cost: f64| (cost.ceil() as u32).clamp(1, COST_LIMIT);
        costs[0] += whole(length * self.scale[0]);
        for (time, speed) in costs[1..].iter_mut().zip(speeds).filter(|pair| pair.1 > 0.0) {
            *time += whole(length * self.scale[1] / f64::from(speed));
        }
        self.points.push(to);
        self.along.push(costs);
    }

    /// Every forbidden turn, sorted.
    fn bans(&self, profile: u32) -> Vec<Ban> {
        let pieces = self.pieces;
        let mut turns: Vec<_> = (self.streets.turns.iter().filter(|turn| turn.profile == profile))
            .filter_map(|turn| {
                Some((pieces.tip_on(turn.from)?, turn.required, pieces.tip_on(turn.to)?))
            })
            .filter(|&(from, _, to)| pieces.speeds(from)[1] > 0.0 && pieces.speeds(to)[0] > 0.0)
            .filter(|&(from, ..)| !pieces.is_barrier(pieces.junction(from)))
            .collect();
        turns.sort_unstable();

        let mut bans = Vec::new();
        for rules in turns.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
            let (from, required, _) = rules[0];
            let junction = pieces.junction(from);
            let named = |tip: u32| rules.iter().any(|rule| rule.2 == tip);
            let exits = pieces.tips_at(junction).iter().filter(|&&tip| pieces.speeds(tip)[0] > 0.0);
            bans.extend(exits.filter(|&&tip| named(tip) == (required == 0)).map(|&tip| Ban {
                junction: self.numbers[junction as usize],
                from: self.ways[from as usize] ^ 1,
                to: self.ways[tip as usize],
            }));
        }
        bans.sort_unstable();
        bans.dedup();
        bans
    }
}

fn arms(junctions: usize, edges: &[Edge]) -> (Vec<u32>, Vec<Arm>) {
    let (first_arms, ways) = group(junctions, edges.iter().flat_map(|edge| edge.ends));
    let arms = ways.into_par_iter().map(|way| {
        let (edge, out) = (&edges[way as usize / 2], way as usize % 2);
        let time = |way: usize| if edge.arrivals[way] == NONE { NONE } else { edge.costs[1 + way] };
        Arm {
            neighbour: edge.ends[1 - out],
            way,
            arrival: edge.arrivals[out],
            length: edge.costs[0],
            times: [time(out), time(1 - out)],
        }
    });
    (first_arms, arms.collect())
}

fn index(space: Space, frame: Bounds, edges: &[Edge], points: &[Point]) -> (Vec<Span>, BoxTree) {
    let around = |span: &Span| {
        let points = &points[span.first_point as usize..=span.last_point as usize];
        let bounds = Bounds::around(points.iter().copied()).unwrap_or(frame);
        if space == Space::Sphere { widen_on_sphere(bounds) } else { bounds }
    };
    let mut spans: Vec<(u32, Span)> = (edges.par_iter().enumerate())
        .flat_map_iter(|(index, edge)| {
            (edge.first_point..edge.last_point).step_by(SEGMENTS_PER_SPAN).map(move |first_point| {
                let last_point = edge.last_point.min(first_point + SEGMENTS_PER_SPAN as u32);
                Span { edge: index as u32, first_point, last_point }
            })
        })
        .map(|span| ((hilbert_key(frame, around(&span).centre()) >> 32) as u32, span))
        .collect();
    spans.par_sort_unstable_by_key(|(key, span)| (*key, span.first_point));
    let spans: Vec<Span> = spans.into_iter().map(|(_, span)| span).collect();
    let tree = BoxTree::new(spans.par_iter().map(|span| extent(around(span))).collect());
    (spans, tree)
}

/// Grows the box around a span's points so that it holds the segments between them too.
fn widen_on_sphere(mut bounds: Bounds) -> Bounds {
    let (min, max) = (bounds.min(), bounds.max());
    if max.lon() - min.lon() > 180.0 {
        bounds = Bounds::new(Point::new(-180.0, min.lat()), Point::new(180.0, max.lat()));
    }
    for corner in [min, max].into_iter().filter(|corner| corner.lat().abs() > POLAR) {
        let bulge = (LONGEST_SEGMENT / 2.0 / METRES_PER_DEGREE).copysign(corner.lat());
        bounds = bounds.including(Point::new(corner.lon(), corner.lat() + bulge));
    }
    bounds
}
