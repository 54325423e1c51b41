//! Cutting lines into edges along which every profile's costs grow evenly.
//!
//! A line is cut at its junctions, and one segment away from a junction with a delay, since that
//! segment bears it. It is also cut where its slope changes much, and before any of its costs could
//! pass [`COST_LIMIT`].

use std::ops::RangeInclusive;

use stopover_geo::{Point, Space};

use super::shapes::{COST_LIMIT, Draft, Shape};
use crate::components::join;
use crate::geometry::{LONGEST_SEGMENT, between, corners};
use crate::ids::{ArcId, EdgeId, NONE};
use crate::{Class, Streets};

/// No point of an edge is more metres above or below the straight line between its ends.
const UNEVEN: f64 = 8.0;

pub(super) struct Cutter<'a> {
    streets: &'a Streets,
    pub(super) shapes: Draft,
    pub(super) tails: Vec<u32>,
    pub(super) sides: Vec<u32>,
    pub(super) junctions: u32,
    lands: Vec<u32>,
    has_delay: Vec<bool>,
}

impl<'a> Cutter<'a> {
    pub(super) fn cut(streets: &'a Streets) -> Self {
        let mut has_delay = vec![false; streets.junction_count()];
        streets.rules.delays.iter().for_each(|delay| has_delay[delay.junction as usize] = true);
        let (shapes, junctions) = (Draft::new(streets), streets.junction_count() as u32);
        let (tails, sides, lands) = (Vec::new(), Vec::new(), lands(streets));
        let mut cutter = Self { streets, shapes, tails, sides, junctions, lands, has_delay };
        let mut lengths = Vec::new();
        for (record, line) in streets.lines.iter().zip(0..) {
            let (longest, mut first) = (cutter.longest(line), record.points().start);
            for last in record.points().skip(1).filter(|&at| streets.junctions[at] != NONE) {
                let points = cutter.measure(first..=last, &mut lengths);
                cutter.add(line, [first, last], points, &lengths, longest);
                first = last;
            }
        }
        cutter
    }

    /// An edge of no length where `arc` begins.
    pub(super) fn add_gateway(&mut self, arc: ArcId) -> EdgeId {
        let beside = self.shapes.shapes[arc.edge().index()];
        self.shapes.shapes.push(Shape { points: [beside.points[arc.direction()]; 2], ..beside });
        EdgeId::new(self.shapes.shapes.len() - 1)
    }

    /// The length of `line` that costs no profile more than the limit.
    fn longest(&self, line: u32) -> u32 {
        let (streets, frame) = (self.streets, self.streets.frame());
        if streets.space() == Space::Plane {
            // Each profile's scale is chosen so that the diagonal fits.
            return (Space::Plane.distance(frame.min(), frame.max()) * self.shapes.scale) as u32;
        }
        let slowest = streets.profiles().iter().flat_map(|&profile| {
            let uses = streets.uses(profile);
            let open = uses.speeds[line as usize].into_iter().filter(|&speed| speed > 0.0);
            open.map(move |speed| f64::from(speed) / uses.usage(line).effort())
        });
        (f64::from(COST_LIMIT) * slowest.fold(1.0, f64::min)) as u32
    }

    /// Sets the `lengths` of the segments among some of the streets' points, and gives the first of
    /// them. If a segment is too long, the points are copied with more between them.
    fn measure(&mut self, own: RangeInclusive<usize>, lengths: &mut Vec<f64>) -> usize {
        let (space, points) = (self.streets.space(), &self.streets.points[own.clone()]);
        lengths.clear();
        let mut last = space.embed(points[0]);
        lengths.extend(points[1..].iter().map(|&point| {
            let from = std::mem::replace(&mut last, space.embed(point));
            space.embedded_distance(from, last)
        }));
        if space == Space::Plane || lengths.iter().all(|&length| length <= LONGEST_SEGMENT) {
            return *own.start();
        }
        let (first, extra) = (self.shapes.along.len(), &mut self.shapes.extra);
        lengths.clear();
        extra.push(points[0]);
        points.array_windows().for_each(|&ends| halve(ends, extra, lengths));
        self.shapes.along.resize(first + lengths.len() + 1, 0);
        first
    }

    /// Adds the edges between two neighbouring junctions of a line, at the streets' points `ends`.
    fn add(&mut self, line: u32, ends: [usize; 2], points: usize, lengths: &[f64], longest: u32) {
        let [start, end] = ends.map(|point| self.streets.junctions[point]);
        let [delays_start, delays_end] = [start, end].map(|at| self.has_delay[at as usize]);
        let (land, mut first, mut gone) = (self.lands[start as usize], points, 0);
        let crests = self.streets.heights.get(points..=points + lengths.len()).map(|heights| {
            let mut along = vec![0.0];
            lengths.iter().for_each(|length| along.push(along[along.len() - 1] + length));
            corners(heights, |at| along[at], UNEVEN)
        });
        self.tails.push(start);
        self.sides.push(2 * ends[0] as u32 + 1);
        for (segment, length) in lengths.iter().enumerate() {
            // Rounding up keeps straight lines a lower bound, and no segment is free.
            gone += ((length * self.shapes.scale).ceil() as u32).clamp(1, COST_LIMIT);
            let (point, left) = (points + segment + 1, lengths.len() - segment - 1);
            self.shapes.along[point] = gone;
            let bears_delay = segment == 0 && delays_start || left == 1 && delays_end;
            let is_crest =
                crests.as_ref().is_some_and(|it| it.binary_search(&(segment + 1)).is_ok());
            if left == 0 || bears_delay || is_crest || gone > longest {
                self.shapes.shapes.push(Shape { points: [first as u32, point as u32], line, land });
                (first, gone) = (point, 0);
                if left > 0 {
                    self.tails.extend([self.junctions; 2]);
                    self.sides.extend([NONE; 2]);
                    self.junctions += 1;
                }
            }
        }
        self.tails.push(end);
        self.sides.push(2 * ends[1] as u32);
    }
}

/// Adds the points after the first of a segment on the sphere, halved until it is short enough.
fn halve([from, to]: [Point; 2], points: &mut Vec<Point>, lengths: &mut Vec<f64>) {
    let length = Space::Sphere.distance(from, to);
    if length > LONGEST_SEGMENT {
        let middle = between(Space::Sphere, from, to, 0.5);
        halve([from, middle], points, lengths);
        return halve([middle, to], points, lengths);
    }
    points.push(to);
    lengths.push(length);
}

/// A number for each of the streets' junctions, the same for those that are joined over land.
fn lands(streets: &Streets) -> Vec<u32> {
    let lines = streets.lines.iter().filter(|line| line.class() != Class::Ferry);
    let pairs = lines.flat_map(|line| {
        let junctions = &streets.junctions[line.points()];
        junctions[1..].iter().filter(|&&other| other != NONE).map(|&other| [junctions[0], other])
    });
    join(streets.junction_count(), pairs)
}
