//! What a table needs to know of the streets that it covers.

use crate::Snap;
use crate::ids::JunctionId;

/// The junctions that trips between two ends can pass within a limit on their cost.
///
/// Its bounds are the costs from the start and to the end over the arcs alone, with no rule or cost
/// that depends on the way that a traveller came. So they never exceed the true costs.
pub(crate) trait Scope {
    fn limit(&self) -> u64;

    /// Whether a trip may end anywhere, so that every cost to the end is zero.
    fn has_open_end(&self) -> bool;

    /// Slots are numbers for the junctions, all below this one.
    fn slot_count(&self) -> usize;

    /// The junction in a slot, if there is one.
    fn junction(&self, slot: usize) -> Option<JunctionId>;

    /// The slot of a junction, if it is within the scope.
    fn slot(&self, junction: JunctionId) -> Option<usize>;

    fn bounds(&self, slot: usize) -> [u64; 2];

    /// The bounds of a site within the scope. For one outside, their sum exceeds the limit.
    fn site_bounds(&self, site: &Snap) -> [u64; 2];
}
