//! Lower bounds that steer a search towards its target.

use crate::Snap;
use crate::costing::Costing;
use crate::geometry::chord;

/// Rounding a snap to whole units moves it by less than this cost: one unit in length, and one in
/// the time that follows from it.
pub(crate) const ROUNDING: u64 = 2;

/// The cost of the straight line to a snap at the best pace there is. Every segment's cost is
/// rounded up from a length that is no less than its chord, so this never exceeds a path's cost.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Potential {
    target: [f64; 3],
    pace: f64,
}

impl Potential {
    pub(crate) fn towards(target: &Snap, costing: &Costing) -> Self {
        let Costing { graph, preferences, weight, .. } = costing;
        Self { target: graph.space.embed(target.point), pace: preferences.pace(graph, *weight) }
    }

    /// For a search with no target.
    pub(crate) const NONE: Self = Self { target: [0.0; 3], pace: 0.0 };

    #[inline]
    pub(crate) fn at(&self, position: [f64; 3]) -> u64 {
        // The signed conversion is one instruction.
        ((chord(position, self.target) * self.pace) as i64 as u64).saturating_sub(2 * ROUNDING)
    }
}
