//! Lower bounds that steer a search towards its target.

use crate::Snap;
use crate::costing::Costing;
use crate::geometry::chord;

/// Rounding a snap to whole units moves it by less than this cost: one unit in length, and one in
/// the time that follows from it.
pub(crate) const ROUNDING: u64 = 2;

/// The cost of the straight line to a site at the best pace there is. Every segment's cost is
/// rounded up from a length that is no less than its chord, so this never exceeds a path's cost.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Potential {
    target: [f64; 3],
    pace: f64,
    /// How much nearer than `target` another of the site's snaps may be, with the rounding.
    spare: u64,
    /// The least cost of the way from the street to a door.
    door: u64,
}

impl Potential {
    pub(crate) fn towards(doors: &[Snap], costing: &Costing) -> Self {
        let Costing { graph, preferences, weight, .. } = costing;
        let (target, pace) = (graph.space.embed(doors[0].point), preferences.pace(graph, *weight));
        let apart =
            |door: &Snap| (chord(graph.space.embed(door.point), target) * pace).ceil() as u64;
        let spare = doors[1..].iter().map(apart).max().unwrap_or(0) + 2 * ROUNDING;
        let door = doors.iter().map(|door| costing.door(door)).min().unwrap_or(0);
        Self { target, pace, spare, door }
    }

    /// For a search with no target.
    pub(crate) const NONE: Self = Self { target: [0.0; 3], pace: 0.0, spare: 0, door: 0 };

    #[inline]
    pub(crate) fn at(&self, position: [f64; 3]) -> u64 {
        self.along_streets(position) + self.door
    }

    /// About the least key of a search from these doors.
    pub(crate) fn least(&self, doors: &[Snap], costing: &Costing) -> u64 {
        let from = |door: &Snap| self.along_streets(costing.graph.space.embed(door.point));
        doors.iter().map(from).min().unwrap_or(0)
    }

    #[inline]
    fn along_streets(&self, position: [f64; 3]) -> u64 {
        // The signed conversion is one instruction.
        ((chord(position, self.target) * self.pace) as i64 as u64).saturating_sub(self.spare)
    }
}
