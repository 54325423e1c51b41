//! The spatial index by which points are joined to a graph.

use rayon::prelude::*;
use stopover_geo::box_tree::{BoxTree, extent};
use stopover_geo::{Bounds, Point, Space, hilbert_key};

use crate::Streets;
use crate::geometry::{LONGEST_SEGMENT, METRES_PER_DEGREE, POLAR};
use crate::graph::{Edge, Floor, Segment, Span};
use crate::ids::EdgeId;

const SEGMENTS_PER_SPAN: u32 = 8;

pub(super) fn index(
    streets: &Streets,
    frame: Bounds,
    edges: &[Edge],
    points: &[Point],
    segments: &[Segment],
) -> (Vec<Span>, BoxTree) {
    let around = |span: &Span| {
        let points = &points[span.first_point as usize..=span.last_point as usize];
        let bounds = Bounds::around(points.iter().copied()).unwrap_or(frame);
        if streets.space() == Space::Sphere { widen_on_sphere(bounds) } else { bounds }
    };
    let floor_before = |point: u32| {
        let line = segments[point as usize].line();
        Floor::new(streets.lines[line as usize].class(), streets.detail(line))
    };
    let span_from = |edge: EdgeId, first_point: u32| {
        let end = edges[edge.index()].last_point.min(first_point + SEGMENTS_PER_SPAN);
        let floor = (first_point < end).then(|| floor_before(first_point + 1))?;
        let last_point =
            (first_point + 1..=end).take_while(|&point| floor_before(point) == floor).last()?;
        Some(Span { edge, first_point, last_point, floor })
    };
    let mut spans: Vec<(u32, Span)> = (edges.par_iter().enumerate())
        .flat_map_iter(|(index, edge)| {
            let first = span_from(EdgeId::new(index), edge.first_point);
            std::iter::successors(first, |span| span_from(span.edge, span.last_point))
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
