//! The way between a street and a door: straight, or along the footways from where a vehicle is left.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

use stopover_geo::Point;

use crate::costing::{Costing, Preferences};
use crate::graph::{COST_LIMIT, Edge, Flags, Graph, Segment};
use crate::ids::{HalfId, JunctionId, NONE};
use crate::moment::Moment;
use crate::snap::Door;
use crate::snapper::Snapper;
use crate::stretch::{Mode, Stretch};
use crate::units::{MAX_SNAP_DISTANCE, SMALL_PART, WALKING_SPEED};
use crate::{Path, Snap, Spot, Weight, trace, turning};

// These are metres, and scale with a plane's unit.

/// A street that is only this much farther than the nearest footway is walked to in a straight
/// line: no more than a pavement and a verge lie between.
const PAVEMENT: f64 = 15.0;
/// A vehicle can be left on a street this near to a footway.
const KERB: f64 = 10.0;
/// The longest walk from a vehicle.
const LONGEST_WALK: f64 = 1500.0;

/// No door is more metres than this from its snap, in a straight line.
pub(crate) const FARTHEST_DOOR: f64 = MAX_SNAP_DISTANCE + LONGEST_WALK;

/// A graph, and for a vehicle the graph on which its traveller walks.
#[derive(Clone, Copy)]
pub(crate) struct Doors<'a> {
    pub(crate) graph: &'a Graph,
    pub(crate) footways: Option<&'a Arc<Graph>>,
    pub(crate) avoided: Flags,
    pub(crate) moment: &'a Moment,
}

impl Doors<'_> {
    /// Adds the way to a door to its `nearest` snap, or moves the snap to where the footways from
    /// the door lead. With no snap, the footways may still lead to the part of `start`.
    pub(crate) fn join(
        self,
        spot: Spot,
        nearest: Option<Snap>,
        start: Option<&Snap>,
    ) -> Option<Snap> {
        if !spot.is_door {
            return nearest;
        }
        let (snap, way, kerb) = match self.park(spot, nearest.as_ref(), start) {
            Some((snap, way, kerb)) => (snap, [way.length(), way.duration()], kerb),
            None => (nearest?, [nearest?.offset, 0.0], NONE),
        };
        // No way is quicker than walking its length, so that straight lines bound the time too.
        let way = [way[0], way[1].max(way[0] / WALKING_SPEED)];
        let least = [0, turning::saving(self.graph, &snap).div_ceil(2) as u32];
        let costs = [0, 1].map(|unit| {
            ((way[unit] * self.graph.measures.scale[unit]).ceil() as u32)
                .clamp(least[unit], COST_LIMIT)
        });
        Some(Snap { offset: way[0], door: Some(Door { spot, costs, kerb }), ..snap })
    }

    /// The way from a snap's door to its street, with the figures that `costing` gives it.
    pub(crate) fn way(self, snap: &Snap, costing: &Costing) -> Path {
        let mut path = trace::begin(costing, snap.origin());
        let Some(door) = snap.door else { return path };
        path.costs = Weight::ALL.map(|weight| costing.by(weight).door(snap));
        let walked = self.walker(door.spot).filter(|_| door.kerb != NONE).and_then(|walker| {
            let (_, way) = walker.walk(|point| (point == door.kerb).then_some(*snap))?;
            Some(way.0)
        });
        match walked {
            Some(walked) => path.append(&walked),
            None => straight(&mut path, snap.point, snap.offset),
        }
        let duration: f64 = path.stretches.iter().map(|stretch| stretch.duration).sum();
        let factor = path.duration() / duration.max(f64::MIN_POSITIVE);
        for stretch in &mut path.stretches {
            *stretch = Stretch {
                mode: Mode::Door,
                duration: stretch.duration * factor,
                is_dangerous: false,
                ..*stretch
            };
        }
        path
    }

    /// Where the footways from a door first meet a street for the vehicle, the way there, and the
    /// footways' last point. `None` if the straight way to `nearest` will do.
    fn park(
        self,
        spot: Spot,
        nearest: Option<&Snap>,
        start: Option<&Snap>,
    ) -> Option<(Snap, Path, u32)> {
        let (graph, metre) = (self.graph, self.graph.metre());
        let beyond = nearest.map_or(f64::INFINITY, |snap| snap.offset - PAVEMENT * metre);
        let walker =
            (beyond > 0.0).then(|| self.walker(spot))?.filter(|it| it.start.offset < beyond)?;
        let part = nearest.or(start).map(|snap| snap.part).filter(|&part| part != NONE);
        let serves = |edge: &Edge, _| {
            part.map_or(graph.part_length(edge.part) >= SMALL_PART * metre, |part| {
                edge.part == part
            })
        };
        let footways = &*walker.costing.graph;
        let (snap, (way, kerb)) = walker.walk(|point| {
            let kerb = Spot::door(footways.points[point as usize]);
            Snapper::new(graph, self.avoided | Flags::PRIVATE, self.moment, kerb)
                .find(KERB * metre, serves)
        })?;
        Some((snap, way, kerb))
    }

    fn walker(self, spot: Spot) -> Option<Walker> {
        // The way back must be as good, and must not be a crossing by boat.
        let avoided = self.avoided | Flags::PRIVATE | Flags::FERRY | Flags::ONE_WAY;
        let start = Snapper::new(self.footways?, avoided, self.moment, spot).snap(None)?;
        let preferences =
            Preferences { avoided, moment: self.moment.clone(), ..Preferences::default() };
        let costing =
            Costing::new(self.footways?, preferences, Weight::Distance, [start.alone(); 2]);
        Some(Walker { costing, door: spot.point, start })
    }
}

/// Goes straight on to `point` at a walk.
fn straight(path: &mut Path, point: Point, length: f64) {
    let stretch = Stretch {
        last: 0,
        line: None,
        mode: Mode::Door,
        length,
        duration: length / WALKING_SPEED,
        is_roundabout: false,
        is_dangerous: false,
        other_way: None,
    };
    path.extend(point, stretch, false);
}

/// A search of the footways from a door.
struct Walker {
    costing: Costing,
    door: Point,
    start: Snap,
}

/// A point of the footways that has been reached: the end of an edge, or one at which a new line
/// begins, since that may be where a street for vehicles does.
#[derive(Clone, Copy)]
struct Reached {
    point: u32,
    /// The half-edge by which its edge was entered, and the junction before that.
    half: HalfId,
    parent: Option<usize>,
    junction: Option<JunctionId>,
}

#[derive(Default)]
struct Frontier {
    reached: Vec<Reached>,
    queue: BinaryHeap<Reverse<(u64, usize)>>,
}

impl Walker {
    /// Dijkstra's search for the nearest point that `kerb` joins to a street. Gives that snap, the
    /// way to it from the door, and the point.
    fn walk(&self, kerb: impl Fn(u32) -> Option<Snap>) -> Option<(Snap, (Path, u32))> {
        let graph = &*self.costing.graph;
        let (scale, mut frontier) = (graph.measures.scale[0], Frontier::default());
        for half in graph.edge(self.start.edge).halves {
            self.follow(&mut frontier, half, Some(self.start.along[0]), 0, None);
        }
        let (mut settled, mut best) = (rustc_hash::FxHashSet::default(), None);
        let mut least = (LONGEST_WALK * graph.metre() * scale) as u64;
        while let Some(Reverse((cost, at))) = frontier.queue.pop().filter(|next| next.0.0 < least) {
            let Reached { point, half, junction, .. } = frontier.reached[at];
            let first_point = graph.edge(graph.half(half).arc.edge()).first_point;
            let is_new = junction.is_none_or(|junction| settled.insert(junction));
            let is_on_the_ground =
                !graph.segments[point.max(first_point + 1) as usize].is(Segment::OFF_THE_GROUND);
            if let Some(snap) = is_on_the_ground.then(|| kerb(point)).flatten() {
                let gap = graph.space.distance(graph.points[point as usize], snap.point);
                let total = cost + (gap * scale) as u64;
                if total < least {
                    (least, best) = (total, Some((snap, at, gap)));
                }
            }
            for (exit, half) in
                junction.filter(|_| is_new).into_iter().flat_map(|at| graph.halves_at(at))
            {
                if self.costing.step(half, 0).is_some() && !settled.contains(&half.neighbour) {
                    self.follow(&mut frontier, exit, None, cost, Some(at));
                }
            }
        }
        let (snap, at, gap) = best?;
        Some((snap, (self.way(&frontier.reached, at, snap.point, gap), frontier.reached[at].point)))
    }

    /// Queues the points of an edge, from a position on it or else from its end.
    fn follow(
        &self,
        frontier: &mut Frontier,
        exit: HalfId,
        from: Option<u32>,
        cost: u64,
        parent: Option<usize>,
    ) {
        let graph = &*self.costing.graph;
        let half = graph.half(exit);
        let (edge, direction) = (graph.edge(half.arc.edge()), half.arc.direction());
        let from = from.unwrap_or([0, edge.costs[0]][direction]);
        let line = |point: u32| graph.segments[point as usize].line();
        let joints =
            (edge.first_point + 1..edge.last_point).filter(|&point| line(point) != line(point + 1));
        let end = ([edge.last_point, edge.first_point][direction], Some(half.neighbour));
        for (point, junction) in joints.map(|point| (point, None)).chain([end]) {
            let along = graph.along(half.arc.edge(), point as usize)[0];
            if [along >= from, along <= from][direction] {
                frontier.queue.push(Reverse((
                    cost + u64::from(along.abs_diff(from)),
                    frontier.reached.len(),
                )));
                frontier.reached.push(Reached { point, half: exit, parent, junction });
            }
        }
    }

    /// The way from the door to a point that was reached, and across a `gap` to the `street`.
    fn way(&self, reached: &[Reached], at: usize, street: Point, gap: f64) -> Path {
        let graph = &*self.costing.graph;
        let chain = std::iter::successors(Some(at), |&at| reached[at].parent);
        let mut halves: Vec<_> = chain.map(|at| reached[at].half).collect();
        halves.reverse();
        let point = reached[at].point as usize;
        let edge = graph.half(reached[at].half).arc.edge();
        let kerb = Snap {
            point: graph.points[point],
            edge,
            along: graph.along(edge, point),
            ..self.start
        };

        let mut path = trace::begin(&self.costing, self.door);
        straight(&mut path, self.start.point, self.start.offset);
        trace::trace(&self.costing, &mut path, [&self.start, &kerb], &halves);
        straight(&mut path, street, gap);
        let ends = [1.0, 1.0 / WALKING_SPEED].map(|unit| (self.start.offset + gap) * unit);
        for (weight, end) in ends.into_iter().enumerate() {
            path.costs[weight] += (end * path.scale[weight]).ceil() as u64;
        }
        path
    }
}
