//! Open areas for walking, and the straight ways across them.

mod crossings;
mod plane;

use rayon::prelude::*;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};
use rustc_hash::{FxHashMap, FxHashSet};
use stopover_geo::{Bounds, Point};
use stopover_roads::{Class, Street, Vertex};

use self::crossings::Outline;
use super::batch::{Batch, Relation};
use super::element::Kind;
use super::entrances::Entrances;
use super::extract::Locations;
use super::tags::Tags;
use super::{area, profiles};
use crate::syntax::text;

/// An obstacle whose first node is more degrees than this from a square does not reach into it.
const NEAR: f64 = 0.002;

struct Square {
    /// Closed, and inside by the even-odd rule. There are none if some of it is not in the file.
    rings: Vec<Outline>,
    crossing: Street,
    obstacles: Vec<Outline>,
}

impl Square {
    fn new(tags: &Tags, rings: Vec<Outline>) -> Self {
        let at = rings.iter().flatten().next().map(|node| node.1);
        Self { rings, crossing: street(tags, Class::Crossing, at), obstacles: Vec::new() }
    }
}

/// The lines across each square, and along the edges of those that are multipolygons, which unlike
/// a way are no street already. `members` has the nodes of the relations' ways.
pub(super) fn lines(
    batches: &[Batch],
    members: &FxHashMap<i64, &[i64]>,
    locations: &Locations,
    entrances: &Entrances,
) -> Vec<(Street, Vec<Vec<Vertex>>)> {
    let (mut squares, mut lines, mut seen) = (Vec::new(), Vec::new(), FxHashSet::default());
    for batch in batches {
        for (way, tags) in batch.squares().filter(|(way, _)| seen.insert((Kind::Way, way.id))) {
            let rings = Vec::from_iter(outline(batch.nodes_of(way), locations));
            squares.push(Square::new(&tags, rings));
        }
        for (relation, mut tags) in batch.tagged_relations() {
            if profiles::is_square(&tags, Kind::Relation)
                && seen.insert((Kind::Relation, relation.id))
            {
                tags.0.insert(0, ("area", "yes"));
                let edges = ways_of(relation, members).flat_map(|nodes| locations.runs(nodes));
                let edges: Vec<_> = edges.collect();
                lines.push((
                    street(&tags, Class::Path, edges.first().map(|it| it[0].point())),
                    edges,
                ));
                squares.push(Square::new(&tags, rings(relation, members, locations)));
            }
        }
    }
    squares.retain(|square| !square.rings.is_empty());
    if squares.is_empty() {
        return lines;
    }
    find_obstacles(&mut squares, batches, locations);
    let ways_at = count_ways(&squares, batches);
    lines.par_extend(squares.into_par_iter().map(|Square { rings, crossing, obstacles }| {
        let is_entry = |node| ways_at[&node] > 1 || entrances.contains(node);
        (crossing, crossings::across(&rings, &obstacles, is_entry))
    }));
    lines
}

fn street(tags: &Tags, class: Class, at: Option<Point>) -> Street {
    profiles::street(tags, class, at, || None)
        .name(text::tidy(tags.get("name").unwrap_or_default()))
}

/// The nodes with their points, if the file has them all.
fn outline(nodes: &[i64], locations: &Locations) -> Option<Outline> {
    nodes.iter().zip(locations.of(nodes)).map(|(&id, at)| Some((id, at?.point()))).collect()
}

fn ways_of<'a>(
    relation: &'a Relation,
    members: &'a FxHashMap<i64, &[i64]>,
) -> impl Iterator<Item = &'a [i64]> {
    let ways = relation.members.iter().filter(|member| member.kind == Kind::Way);
    ways.filter_map(|member| members.get(&member.id).copied())
}

fn rings(
    relation: &Relation,
    members: &FxHashMap<i64, &[i64]>,
    locations: &Locations,
) -> Vec<Outline> {
    let nodes = ways_of(relation, members).flat_map(|nodes| locations.of(nodes).zip(nodes));
    let ids: FxHashMap<_, _> = nodes.filter_map(|(location, &id)| Some((location?, id))).collect();
    let rings = area::whole_rings(relation, members, locations).into_iter();
    rings
        .map(|ring| ring.iter().map(|location| (ids[location], location.point())).collect())
        .collect()
}

/// Gives each square the buildings, walls and water near it.
fn find_obstacles(squares: &mut [Square], batches: &[Batch], locations: &Locations) {
    let around = |outline: &[Outline]| Bounds::around(outline.iter().flatten().map(|node| node.1));
    let boxes = squares.iter().enumerate().filter_map(|(at, square)| {
        let bounds = around(&square.rings)?;
        Some(GeomWithData::new(
            Rectangle::<[f64; 2]>::from_corners(bounds.min().into(), bounds.max().into()),
            at,
        ))
    });
    let tree = RTree::bulk_load(boxes.collect());
    let near = |point: Point| {
        AABB::from_corners(
            [point.x() - NEAR, point.y() - NEAR],
            [point.x() + NEAR, point.y() + NEAR],
        )
    };
    let found = batches.par_iter().flat_map_iter(|batch| batch.obstacles()).filter_map(|nodes| {
        let first = locations.of(nodes).next()??.point();
        tree.locate_in_envelope_intersecting(near(first)).next()?;
        let outline = outline(nodes, locations)?;
        let bounds = Bounds::around(outline.iter().map(|node| node.1))?;
        let met = tree.locate_in_envelope_intersecting(AABB::from_corners(
            bounds.min().into(),
            bounds.max().into(),
        ));
        Some((met.map(|square| square.data).collect::<Vec<_>>(), outline))
    });
    for (met, outline) in found.collect::<Vec<_>>() {
        met.into_iter().for_each(|square| squares[square].obstacles.push(outline.clone()));
    }
}

/// For each node of a square, how many squares and other streets have it.
fn count_ways(squares: &[Square], batches: &[Batch]) -> FxHashMap<i64, u32> {
    let mut counts = FxHashMap::default();
    for &(node, _) in squares.iter().flat_map(|square| &square.rings).flat_map(|ring| &ring[1..]) {
        *counts.entry(node).or_default() += 1;
    }
    let nodes = batches.par_iter().flat_map_iter(|batch| batch.linear_streets().flatten());
    for node in nodes.filter(|node| counts.contains_key(*node)).collect::<Vec<_>>() {
        *counts.entry(*node).or_default() += 1;
    }
    counts
}
