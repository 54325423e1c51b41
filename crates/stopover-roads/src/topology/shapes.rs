//! The geometry of the edges, and the spatial index by which points are joined to them.

use std::io;

use bytemuck::{Pod, Zeroable};
use rayon::prelude::*;
use stopover_geo::box_tree::{BoxTree, extent};
use stopover_geo::store::{Column, Sections, Writer, damaged};
use stopover_geo::{Bounds, Point, Space, hilbert_key};

use crate::Streets;
use crate::geometry::{LONGEST_SEGMENT, METRES_PER_DEGREE, POLAR, between};
use crate::ids::{ArcId, EdgeId};

/// No segment or way to a door costs more, and an edge is cut on passing this. So an edge fits in 32 bits.
pub(crate) const COST_LIMIT: u32 = 1_000_000_000;

const SEGMENTS_PER_SPAN: usize = 8;

/// Where an edge runs.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Shape {
    /// Its first and its last point, among the streets' points and then the extra ones.
    pub(crate) points: [u32; 2],
    pub(crate) line: u32,
    /// The same for edges that any lines but ferries join, whoever may use them.
    pub(crate) land: u32,
}

#[derive(Debug)]
pub(crate) struct Shapes {
    pub(crate) streets: Streets,
    shapes: Column<Shape>,
    /// The points of the edges that needed more than the streets have.
    extra: Column<Point>,
    /// For each point but the first of an edge, its length up to there.
    along: Column<u32>,
    /// The items of `tree`: an edge, and the first of a few of its segments.
    spans: Column<[u32; 2]>,
    pub(crate) tree: BoxTree,
}

/// Shapes that have no spatial index yet.
pub(super) struct Draft {
    /// The cost of a metre or a planar unit.
    pub(super) scale: f64,
    pub(super) shapes: Vec<Shape>,
    pub(super) extra: Vec<Point>,
    pub(super) along: Vec<u32>,
}

impl Draft {
    pub(super) fn new(streets: &Streets) -> Self {
        let (scale, along) = (Shapes::scale_for(streets, 1.0), vec![0; streets.points.len()]);
        Self { scale, shapes: Vec::new(), extra: Vec::new(), along }
    }

    pub(super) fn finish(self, streets: &Streets) -> Shapes {
        let mut shapes = Shapes {
            streets: streets.clone(),
            shapes: self.shapes.into(),
            extra: self.extra.into(),
            along: self.along.into(),
            spans: Column::default(),
            tree: BoxTree::new(Vec::new()),
        };
        let spans_of = |edge: u32| {
            let segments = 0..shapes.points(EdgeId(edge)).len() as u32 - 1;
            segments.step_by(SEGMENTS_PER_SPAN).map(move |first| [edge, first])
        };
        let around = |span: &[u32; 2]| shapes.around(shapes.points_of(*span));
        let key = |span| (hilbert_key(streets.frame(), around(&span).centre()) >> 32) as u32;
        let spans = (0..shapes.len() as u32).into_par_iter().flat_map_iter(spans_of);
        let mut spans: Vec<_> = spans.map(|span| (key(span), span)).collect();
        spans.par_sort_unstable();
        let spans: Vec<_> = spans.into_iter().map(|(_, span)| span).collect();
        shapes.tree = BoxTree::new(spans.par_iter().map(|span| extent(around(span))).collect());
        shapes.spans = spans.into();
        shapes
    }
}

impl Shapes {
    /// The cost of a unit of which the `slowest` line takes one to cover so much length. On a plane
    /// it is the power of ten at which the diagonal just fits the limit.
    pub(crate) fn scale_for(streets: &Streets, slowest: f64) -> f64 {
        let diagonal = Space::Plane.distance(streets.frame().min(), streets.frame().max());
        let power = (f64::from(COST_LIMIT) / (diagonal.max(1e-100) / slowest)).log10().floor();
        if streets.space() == Space::Sphere { 1000.0 } else { 10_f64.powi(power as i32) }
    }

    pub(crate) fn len(&self) -> usize {
        self.shapes.len()
    }

    #[inline]
    pub(crate) fn of(&self, edge: EdgeId) -> &Shape {
        &self.shapes[edge.index()]
    }

    #[inline]
    pub(crate) fn points(&self, edge: EdgeId) -> &[Point] {
        let [first, last] = self.of(edge).points;
        let (first, last) = (first as usize, last as usize);
        match first.checked_sub(self.streets.points.len()) {
            Some(extra) => &self.extra[extra..=extra + last - first],
            None => &self.streets.points[first..=last],
        }
    }

    /// The length from the start of an edge to the end of each of its segments.
    #[inline]
    pub(crate) fn along(&self, edge: EdgeId) -> &[u32] {
        let [first, last] = self.of(edge).points;
        &self.along[first as usize + 1..last as usize + 1]
    }

    /// The height of each of an edge's points, or none if the streets have none.
    pub(crate) fn heights(&self, edge: EdgeId) -> &[f32] {
        let [first, last] = self.of(edge).points;
        self.streets.heights.get(first as usize..=last as usize).unwrap_or_default()
    }

    /// The height so far along an edge, or NaN.
    pub(crate) fn height_at(&self, edge: EdgeId, along: u32) -> f32 {
        let segment = self.along(edge).partition_point(|&end| end < along);
        let Some(&[low, high]) = self.heights(edge).get(segment..).and_then(<[_]>::first_chunk)
        else {
            return f32::NAN;
        };
        match self.segment(edge, segment) {
            [start, _] if along == start => low,
            [_, end] if along == end => high,
            [start, end] => low + (high - low) * (along - start) as f32 / (end - start) as f32,
        }
    }

    pub(crate) fn start_of(&self, arc: ArcId) -> Point {
        let points = self.points(arc.edge());
        points[arc.direction() * (points.len() - 1)]
    }

    /// The lengths from the start of an edge to both ends of one of its segments.
    pub(crate) fn segment(&self, edge: EdgeId, segment: usize) -> [u32; 2] {
        let along = self.along(edge);
        [segment.checked_sub(1).map_or(0, |before| along[before]), along[segment]]
    }

    /// The point that lies so far along an edge.
    pub(crate) fn point_at(&self, edge: EdgeId, along: u32) -> Point {
        let segment = self.along(edge).partition_point(|&end| end < along);
        let ([start, end], points) = (self.segment(edge, segment), self.points(edge));
        let fraction = f64::from(along - start) / f64::from(end - start);
        match fraction {
            0.0 | 1.0 => points[segment + fraction as usize],
            _ => between(self.streets.space(), points[segment], points[segment + 1], fraction),
        }
    }

    /// The edge of an item of the tree, and the first of its segments there.
    #[inline]
    pub(crate) fn span(&self, item: usize) -> [u32; 2] {
        self.spans[item]
    }

    #[inline]
    pub(crate) fn points_of(&self, [edge, first]: [u32; 2]) -> &[Point] {
        let rest = &self.points(EdgeId(edge))[first as usize..];
        &rest[..rest.len().min(SEGMENTS_PER_SPAN + 1)]
    }

    /// Boxes that together hold an edge, each of a few of its segments.
    pub(crate) fn boxes(&self, edge: EdgeId) -> impl Iterator<Item = Bounds> {
        let points = self.points(edge);
        let starts = (0..(points.len() - 1).max(1)).step_by(3);
        starts.map(move |first| self.around(&points[first..points.len().min(first + 4)]))
    }

    /// A box that holds the segments between `points`.
    fn around(&self, points: &[Point]) -> Bounds {
        let mut bounds = Bounds::around(points.iter().copied()).unwrap_or(self.streets.frame());
        let (min, max) = (bounds.min(), bounds.max());
        if self.streets.space() == Space::Plane {
            return bounds;
        } else if max.lon() - min.lon() > 180.0 {
            bounds = Bounds::new(Point::new(-180.0, min.lat()), Point::new(180.0, max.lat()));
        }
        for corner in [min, max].into_iter().filter(|corner| corner.lat().abs() > POLAR) {
            let bulge = (LONGEST_SEGMENT / 2.0 / METRES_PER_DEGREE).copysign(corner.lat());
            bounds = bounds.including(Point::new(corner.lon(), corner.lat() + bulge));
        }
        bounds
    }

    pub(crate) fn write(&self, file: &mut Writer) -> io::Result<()> {
        file.section("shapes", &self.shapes)?;
        file.section("extra points", &self.extra)?;
        file.section("lengths", &self.along)?;
        file.section("spans", &self.spans)?;
        file.section("span boxes", &self.tree.nodes)
    }

    pub(crate) fn open(file: &Sections, streets: &Streets) -> io::Result<Self> {
        let spans: Column<_> = file.column("spans")?;
        let shapes = Self {
            streets: streets.clone(),
            shapes: file.column("shapes")?,
            extra: file.column("extra points")?,
            along: file.column("lengths")?,
            tree: BoxTree::open(file.column("span boxes")?, spans.len())?,
            spans,
        };
        let fits = shapes.along.len() == streets.points.len() + shapes.extra.len();
        fits.then_some(shapes).ok_or_else(|| damaged("its edges are of other streets"))
    }
}
