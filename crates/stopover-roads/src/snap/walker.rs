//! The walk from a door along the footways, to where a vehicle can be left.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;
use stopover_geo::Point;

use super::spot::Snap;
use crate::Weight;
use crate::costing::Costing;
use crate::graph::{Anchor, Flags};
use crate::ids::{ArcId, NONE};
use crate::path::{Mode, Path, Stretch, trace};
use crate::units::WALKING_SPEED;

/// The most metres of a walk from a vehicle. They scale with a plane's unit.
pub(crate) const LONGEST_WALK: f64 = 1500.0;

pub(super) struct Walker {
    pub(super) costing: Costing,
    pub(super) door: Point,
    /// Where the door joins the footways.
    pub(super) start: Snap,
}

impl Walker {
    /// Dijkstra's search for the nearest junction that `kerb` joins to a street, given its number and
    /// its point. Gives that snap, the way to it from the door, and the junction.
    pub(super) fn walk(
        &self,
        kerb: impl Fn(u32, Point) -> Option<Snap>,
    ) -> Option<(Snap, Path, u32)> {
        let (graph, Anchor { edge, along, .. }) = (&*self.costing.graph, self.start.anchor);
        // Each arc that was reached, and the one before it.
        let mut reached = vec![(edge.arc(0), NONE), (edge.arc(1), NONE)];
        let firsts = [(graph.edge(edge).costs[0] - along, 0), (along, 1)];
        let mut queue = BinaryHeap::from(firsts.map(|(cost, at)| Reverse((u64::from(cost), at))));
        let (scale, mut settled, mut best) = (graph.measures.scale[0], FxHashSet::default(), None);
        let mut least = (LONGEST_WALK * graph.metre() * scale) as u64;
        while let Some(Reverse((cost, at))) = queue.pop().filter(|next| next.0.0 < least) {
            let arc = reached[at as usize].0;
            let (junction, point) = (graph.head(arc), graph.shapes.start_of(arc.reversed()));
            // A subway or a bridge ends on the ground if a level footway goes on from it there.
            let has = |arc: ArcId, flags| graph.edge(arc.edge()).flags.meets(flags);
            let is_level = |&arm: &ArcId| !has(arm, Flags::OFF_THE_GROUND | Flags::STEPS);
            let is_on_the_ground =
                !has(arc, Flags::OFF_THE_GROUND) || graph.arcs_at(junction).iter().any(is_level);
            if let Some(snap) = is_on_the_ground.then(|| kerb(junction.0, point)).flatten() {
                let total = cost + (graph.space().distance(point, snap.point) * scale) as u64;
                if total < least {
                    (least, best) = (total, Some((snap, at, junction.0)));
                }
            }
            for &exit in if settled.insert(junction) { graph.arcs_at(junction) } else { &[] } {
                if let Some(step) =
                    self.costing.arc(exit).filter(|_| !settled.contains(&graph.head(exit)))
                {
                    queue.push(Reverse((cost + step, reached.len() as u32)));
                    reached.push((exit, at));
                }
            }
        }
        let (snap, at, junction) = best?;
        let chain =
            std::iter::successors(reached.get(at as usize), |it| reached.get(it.1 as usize));
        let mut arcs: Vec<_> = chain.map(|it| it.0).collect();
        arcs.reverse();
        Some((snap, self.way(&arcs, snap.point), junction))
    }

    /// The way from the door to the end of `arcs`, and straight on to the `street`.
    fn way(&self, arcs: &[ArcId], street: Point) -> Path {
        let (graph, last) = (&*self.costing.graph, arcs[arcs.len() - 1]);
        let kerb = Anchor::on(last.edge(), [graph.edge(last.edge()).costs[0], 0][last.direction()]);
        let point = graph.shapes.start_of(last.reversed());
        let (mut path, gap) =
            (trace::begin(&self.costing, self.door), graph.space().distance(point, street));
        straight(&mut path, self.start.point, self.start.offset);
        trace::trace(&self.costing, &mut path, [&self.start.anchor, &kerb], arcs, point);
        straight(&mut path, street, gap);
        if graph.shapes.streets.has_heights() {
            // A way to a door costs the same there and back, so it takes the mean of the two.
            let back: Vec<_> = arcs.iter().rev().map(|arc| arc.reversed()).collect();
            let back =
                trace::cost(&self.costing.by(Weight::Time), [&kerb, &self.start.anchor], &back);
            path.costs[1] = path.costs[1].midpoint(back);
        }
        let ends = [1.0, 1.0 / WALKING_SPEED].map(|unit| (self.start.offset + gap) * unit);
        for (weight, end) in ends.into_iter().enumerate() {
            path.costs[weight] += (end * path.scale[weight]).ceil() as u64;
        }
        path
    }
}

/// Goes straight on to `point` at a walk.
pub(super) fn straight(path: &mut Path, point: Point, length: f64) {
    let stretch = Stretch {
        last: 0,
        line: None,
        mode: Mode::Door,
        length,
        duration: length / WALKING_SPEED,
        is_roundabout: false,
        is_dangerous: false,
        is_forward: true,
        turns_round: false,
        other_way: None,
    };
    path.extend(point, stretch, false);
}
