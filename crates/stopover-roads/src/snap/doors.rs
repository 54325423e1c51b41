//! The way between a street and a door: straight, or along the footways from where a vehicle is left.

use std::sync::Arc;

use super::snapper::Snapper;
use super::spot::{Snap, Spot};
use super::walker::{Walker, straight};
use crate::Weight;
use crate::costing::{Costing, Preferences, turning};
use crate::graph::{Flags, Graph};
use crate::ids::{ArcId, NONE};
use crate::path::{Mode, Path, Stretch, trace};
use crate::topology::COST_LIMIT;
use crate::units::{SMALL_PART, WALKING_SPEED};

// These are metres, and scale with a plane's unit.

/// A street that is only this much farther than the nearest footway is walked to in a straight
/// line: no more than a pavement and a verge lie between.
const PAVEMENT: f64 = 15.0;
/// A vehicle can be left on a street this near to a footway.
const KERB: f64 = 10.0;

/// Someone who travels on a graph, and if that is a vehicle's, walks on another.
#[derive(Clone, Debug)]
pub(crate) struct Traveller {
    pub(crate) graph: Arc<Graph>,
    pub(crate) footways: Option<Arc<Graph>>,
    pub(crate) preferences: Preferences,
}

impl Traveller {
    /// Finds streets that are open to them, and have none of the flags `closed`.
    pub(crate) fn snapper(&self, spot: Spot, closed: Flags) -> Snapper<'_> {
        Snapper::new(&self.graph, self.preferences.avoided | closed, &self.preferences.moment, spot)
    }

    /// Adds the way to a door to its `nearest` snap, or moves the snap to where the footways from
    /// the door lead. With no snap, the footways may still lead to the part of `start`.
    pub(crate) fn join(
        &self,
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
        let least = [0, turning::saving(&self.graph, &snap.anchor).div_ceil(2) as u32];
        let costs = [0, 1].map(|unit| {
            ((way[unit] * self.graph.measures.scale[unit]).ceil() as u32)
                .clamp(least[unit], COST_LIMIT)
        });
        let anchor = snap.anchor.with_door(spot.point, costs, kerb);
        Some(if kerb == NONE {
            Snap { anchor, door: Some(spot), ..snap }
        } else {
            Snap::new(&self.graph, anchor, spot)
        })
    }

    /// The path from one snap's door along `arcs` to another's.
    pub(crate) fn path(&self, costing: &Costing, [from, to]: &[Snap; 2], arcs: &[ArcId]) -> Path {
        if from.anchor.has_door_of(&to.anchor) {
            let mut path = trace::begin(costing, from.origin());
            trace::trace(costing, &mut path, [&from.anchor; 2], &[], from.origin());
            return path;
        }
        let (mut path, last) = (self.way(from, costing), self.way(to, costing).reversed());
        trace::trace(costing, &mut path, [&from.anchor, &to.anchor], arcs, to.point);
        path.append(&last);
        path.level_doors([from, to].map(|snap| snap.door.is_some()));
        path.costs = std::array::from_fn(|weight| path.costs[weight] + last.costs[weight]);
        path
    }

    /// The way from a snap's door to its street, with the figures that `costing` gives it.
    fn way(&self, snap: &Snap, costing: &Costing) -> Path {
        let (mut path, kerb) = (trace::begin(costing, snap.origin()), snap.anchor.kerb);
        let Some(door) = snap.door else { return path };
        path.costs = Weight::ALL.map(|weight| costing.by(weight).door(&snap.anchor));
        let walker = (kerb != NONE).then(|| self.walker(door)).flatten();
        let walked =
            walker.and_then(|walker| Some(walker.walk(|at, _| (at == kerb).then_some(*snap))?.1));
        match walked {
            Some(walked) => path.append(&walked),
            None => straight(&mut path, snap.point, snap.offset),
        }
        let duration: f64 = path.stretches.iter().map(|stretch| stretch.duration).sum();
        let factor = path.duration() / duration.max(f64::MIN_POSITIVE);
        let whole = [0.0, path.duration()];
        path.passings.iter_mut().for_each(|passing| passing.seconds = whole);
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
        &self,
        spot: Spot,
        nearest: Option<&Snap>,
        start: Option<&Snap>,
    ) -> Option<(Snap, Path, u32)> {
        let (graph, metre) = (&*self.graph, self.graph.metre());
        let beyond = nearest.map_or(f64::INFINITY, |snap| snap.offset - PAVEMENT * metre);
        let walker =
            (beyond > 0.0).then(|| self.walker(spot))?.filter(|it| it.start.offset < beyond)?;
        let part = nearest.or(start).map(|snap| snap.part).filter(|&part| part != NONE);
        let serves = |edge, _| {
            let own = graph.edge(edge).part;
            part.map_or(graph.part_length(own) >= SMALL_PART * metre, |part| own == part)
        };
        walker.walk(|_, kerb| {
            self.snapper(Spot::door(kerb), Flags::PRIVATE).find(KERB * metre, serves)
        })
    }

    fn walker(&self, door: Spot) -> Option<Walker> {
        // The way back must be as good, and must not be a crossing by boat.
        let avoided = self.preferences.avoided | Flags::PRIVATE | Flags::FERRY | Flags::ONE_WAY;
        let (footways, moment) = (self.footways.as_ref()?, self.preferences.moment.clone());
        let start = Snapper::new(footways, avoided, &moment, door).snap(None)?;
        let preferences = Preferences { avoided, moment, ..Preferences::default() };
        Some(Walker {
            costing: Costing::new(footways, preferences, Weight::Distance),
            door: door.point,
            start,
        })
    }
}
