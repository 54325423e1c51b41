//! Each junction's half-edges.

use std::f64::consts::TAU;

use rayon::prelude::*;
use stopover_geo::{Point, Space};

use super::zones;
use crate::geometry::Frame;
use crate::graph::{CLOSED, Edge, HalfEdge};
use crate::group::group;
use crate::ids::{ArcId, HalfId};
use crate::weight::Costs;

/// A bearing is taken to the first point this many metres along, past the wiggles of a corner.
const SIGHT: f64 = 8.0;

/// Where each junction's half-edges begin, and the half-edges. Tells each edge its own. `metre` is
/// the cost of one.
pub(super) fn build(
    space: Space,
    junctions: usize,
    edges: &mut [Edge],
    points: &[Point],
    along: &[Costs],
    metre: f64,
) -> (Vec<u32>, Vec<HalfEdge>) {
    let (first_halves, arcs) =
        group(junctions, edges.iter().flat_map(|edge| edge.ends.map(|end| end.0)));
    for (half, arc) in arcs.iter().map(|&arc| ArcId(arc)).enumerate() {
        edges[arc.edge().index()].halves[arc.direction()] = HalfId::new(half);
    }
    let levels = zones::junction_levels(junctions, edges);
    let halves = arcs.into_par_iter().map(ArcId).map(|arc| {
        let (edge, out) = (&edges[arc.edge().index()], arc.direction());
        let time = |direction: usize| {
            if edge.open[direction] == 0 { CLOSED } else { edge.costs[1 + direction] }
        };
        let ends = [edge.first_point as usize, edge.last_point as usize];
        let is_in_sight =
            |&at: &usize| f64::from(along[at][0].abs_diff(along[ends[out]][0])) >= SIGHT * metre;
        let mut own = ends[0]..=ends[1];
        let sighted = if out == 0 { own.find(is_in_sight) } else { own.rfind(is_in_sight) };
        let [x, y] =
            Frame::new(space, points[ends[out]]).project(points[sighted.unwrap_or(ends[1 - out])]);
        HalfEdge {
            neighbour: edge.ends[1 - out],
            arc,
            opposite: edge.halves[1 - out],
            length: edge.costs[0],
            times: [time(out), time(1 - out)],
            flags: edge.flags,
            bearing: (x.atan2(y) / TAU * 256.0).round() as i32 as u8,
            levels: levels[edge.ends[out].index()] | levels[edge.ends[1 - out].index()] << 2,
        }
    });
    (first_halves, halves.collect())
}
