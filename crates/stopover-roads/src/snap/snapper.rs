//! Finding the street that a spot belongs to.

use stopover_geo::Point;

use super::spot::{Snap, Spot};
use crate::costing::Moment;
use crate::geometry::{Frame, nearest_to_origin};
use crate::graph::{Anchor, Edge, Flags, Floor, Graph};
use crate::ids::{EdgeId, NONE};
use crate::units::{MAX_SNAP_DISTANCE, SMALL_PART};

// These are metres, and scale with a plane's unit.

/// A part with less street than this is more likely a car park than an island.
const TINY_PART: f64 = 500.0;
/// A street this much farther than the nearest is still near.
const NEAR: f64 = 100.0;
/// A street this much farther than the nearest serves a point just as well.
const AS_NEAR: f64 = 25.0;

/// A part gives way only to one this many times as long.
const DWARFS: f64 = 4.0;

#[derive(Clone, Copy)]
pub(crate) struct Snapper<'a> {
    graph: &'a Graph,
    /// Edges with any of these flags are passed over.
    closed: Flags,
    moment: &'a Moment,
    pub(crate) spot: Spot,
    /// Whether a street's floor matters, and what lies between it and the spot.
    is_choosy: bool,
}

impl<'a> Snapper<'a> {
    pub(crate) fn new(graph: &'a Graph, closed: Flags, moment: &'a Moment, spot: Spot) -> Self {
        Self { graph, closed, moment, spot, is_choosy: true }
    }

    /// The nearest point of any open street, whatever its floor or its part.
    pub(crate) fn nearest_of_all(self) -> Option<Snap> {
        Self { is_choosy: false, ..self }.find(f64::INFINITY, |_, _| true)
    }

    /// The nearest street that can serve the spot, however stranded. Bare coordinates with no such
    /// street take any.
    pub(crate) fn nearest(self) -> Option<Snap> {
        let last_resort = || (!self.spot.is_place).then(|| self.nearest_of_all())?;
        self.find(f64::INFINITY, |_, _| true).or_else(last_resort)
    }

    /// Moves on from the `nearest` street for as long as a much larger part is at hand.
    pub(crate) fn settle(self, nearest: Snap) -> Snap {
        let (graph, metre) = (self.graph, self.graph.metre());
        let mut snap = nearest;
        while graph.part_length(snap.part) < SMALL_PART * metre {
            // A damaged file may give a negative length, which would dwarf itself.
            let least = DWARFS * graph.part_length(snap.part).max(0.0);
            let land = |edge| graph.shapes.of(edge).land;
            let better = |edge, distance| {
                graph.part_length(graph.edge(edge).part) > least
                    && (land(edge) == land(nearest.anchor.edge)
                        || distance <= nearest.offset + NEAR * metre)
            };
            let Some(larger) = self.find(f64::INFINITY, better) else { break };
            snap = larger;
        }
        snap
    }

    /// The usual snap, or if that is cut off from `start`, one in its part that is about as near.
    pub(crate) fn snap(self, start: Option<&Snap>) -> Option<Snap> {
        let nearest = self.nearest()?;
        let usual = self.settle(nearest);
        let Some(start) = start.filter(|start| !usual.shares_part(start)) else {
            return Some(usual);
        };
        let in_part = |edge, _| self.graph.edge(edge).part == start.part && start.part != NONE;
        self.find(self.as_near(&nearest), in_part).or(Some(usual))
    }

    /// The distance up to which a street serves as well as the `nearest`.
    fn as_near(self, nearest: &Snap) -> f64 {
        nearest.offset + AS_NEAR * self.graph.metre()
    }

    /// Where the spot can join `part`, which its `nearest` street has no route to or from.
    fn rescue(self, nearest: &Snap, part: u32) -> Option<Snap> {
        let (graph, metre) = (self.graph, self.graph.metre());
        let own = graph.part_length(nearest.part);
        let dwarfed = graph.part_length(part) > DWARFS * own;
        let farther = if dwarfed && own < TINY_PART * metre { 2.0 * NEAR } else { AS_NEAR };
        let land = |edge| graph.shapes.of(edge).land;
        self.find(f64::INFINITY, |edge, distance| {
            graph.edge(edge).part == part
                && part != NONE
                && (dwarfed && land(edge) == land(nearest.anchor.edge)
                    || distance <= nearest.offset + farther * metre)
        })
    }

    /// The metres by which a street counts as farther than it is, or `None` if it does not serve.
    fn handicap(self, edge: &Edge, floor: Floor, metres: f64) -> Option<f64> {
        let Spot { is_place, level, layer, .. } = self.spot;
        match (self.is_choosy, is_place) {
            (false, _) => Some(0.0),
            (true, false) => floor.handicap_for_point(metres),
            // A place is rather entered from its public street than through its yard.
            (true, true) if edge.flags.meets(Flags::PRIVATE) => {
                floor.handicap_for_door(metres, level, layer).map(|_| Floor::MAX_HANDICAP)
            }
            (true, true) => floor.handicap_for_door(metres, level, layer),
        }
    }

    /// The best point within `radius` on an edge that `accept` takes at that distance.
    pub(crate) fn find(self, radius: f64, accept: impl Fn(EdgeId, f64) -> bool) -> Option<Snap> {
        let best = self.best(radius, false, &accept)?;
        if self.is_parted_from(|| best.point) {
            self.best(radius, true, &accept)
        } else {
            Some(best)
        }
    }

    fn is_parted_from(self, point: impl FnOnce() -> Point) -> bool {
        let streets = &self.graph.shapes.streets;
        self.is_choosy && streets.obstacles.part(streets.space(), self.spot.point, point)
    }

    /// The same, looking out for obstacles only if it `is_wary`.
    fn best(
        self,
        radius: f64,
        is_wary: bool,
        accept: &impl Fn(EdgeId, f64) -> bool,
    ) -> Option<Snap> {
        let (graph, metre) = (self.graph, self.graph.metre());
        let radius = radius.min(MAX_SNAP_DISTANCE * metre).next_up();
        let (shapes, frame) =
            (&*graph.shapes, Frame::new(graph.space(), graph.space().check(self.spot.point).ok()?));
        let mut best: Option<(EdgeId, usize, f64)> = None;
        // A position is rounded to a whole unit of length, from which its point and its times follow.
        let along = |edge, segment, fraction: f64| {
            let [start, end] = shapes.segment(edge, segment);
            start + (fraction * f64::from(end - start)).round() as u32
        };
        let mut visit = |item: usize, limit: &mut f64| {
            let span = shapes.span(item);
            let (id, edge) = (EdgeId(span[0]), graph.edge(EdgeId(span[0])));
            if !edge.is_usable() || edge.flags.meets(self.closed) {
                return;
            }
            let points = shapes.points_of(span);
            let mut from = frame.project(points[0]);
            for (segment, &point) in (span[1] as usize..).zip(&points[1..]) {
                let to = frame.project(point);
                let (fraction, squared) = nearest_to_origin(from, to);
                from = to;
                if squared >= *limit {
                    continue;
                }
                let (floor, distance) =
                    (Floor::of(&shapes.streets, shapes.of(id).line), squared.sqrt());
                let Some(handicap) = self.handicap(edge, floor, distance / metre) else {
                    continue;
                };
                let rank =
                    if handicap > 0.0 { (distance + handicap * metre).powi(2) } else { squared };
                if rank < *limit
                    && distance <= radius
                    && !self.moment.shuts(self.graph, id)
                    && accept(id, distance)
                    && !(is_wary
                        && self
                            .is_parted_from(|| shapes.point_at(id, along(id, segment, fraction))))
                {
                    (*limit, best) = (rank, Some((id, segment, fraction)));
                }
            }
        };
        let mut limit = (radius + Floor::MAX_HANDICAP * metre).powi(2);
        for origin in std::iter::once(self.spot.point).chain(frame.across_antimeridian(radius)) {
            shapes.tree.near(origin, frame.scale, &mut limit, &mut visit);
        }
        let (edge, segment, fraction) = best?;
        Some(Snap::new(graph, Anchor::on(edge, along(edge, segment, fraction)), self.spot))
    }
}

/// Snaps the two ends of a trip so that `joins` holds for them, where that is reasonable.
pub(crate) fn snap_ends(
    snappers: [Snapper<'_>; 2],
    has_stops: bool,
    joins: impl Fn(&Snap, &Snap) -> bool,
) -> [Option<Snap>; 2] {
    let nearest = snappers.map(Snapper::nearest);
    let [Some(first), Some(second)] = nearest else {
        return [0, 1].map(|end| Some(snappers[end].settle(nearest[end]?)));
    };
    let (graph, nearest) = (snappers[0].graph, [first, second]);
    let mut ends = [0, 1].map(|end| snappers[end].settle(nearest[end]));
    // Two ends in one car park can route within it, but their stops need the streets outside.
    if has_stops && ends[0].shares_part(&ends[1]) {
        return ends.map(Some);
    }

    let displaced = (0..2).any(|end| ends[end].offset > snappers[end].as_near(&nearest[end]));
    if displaced && first.point != second.point && joins(&first, &second) {
        ends = nearest;
    } else if !joins(&ends[0], &ends[1]) {
        let smaller =
            usize::from(graph.part_length(ends[1].part) < graph.part_length(ends[0].part));
        let moved = [smaller, 1 - smaller]
            .into_iter()
            .find_map(|end| Some((end, snappers[end].rescue(&nearest[end], ends[1 - end].part)?)));
        if let Some((end, snap)) = moved {
            ends[end] = snap;
        }
    }
    ends.map(Some)
}
