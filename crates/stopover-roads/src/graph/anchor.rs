//! A position on a graph.

use bytemuck::{Pod, Zeroable};
use stopover_geo::Point;

use crate::ids::{EdgeId, NONE};

/// All that the costs from and to a [`Snap`](crate::Snap) depend on, in a form that can be stored.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Pod, Zeroable)]
#[repr(C)]
pub struct Anchor {
    pub(crate) edge: EdgeId,
    /// The length from the start of the edge.
    pub(crate) along: u32,
    /// The length and the time of the way to its door, which are the same there and back.
    pub(crate) way: [u32; 2],
    /// The walkers' junction at which that way leaves the footways, or `NONE` if it is straight.
    pub(crate) kerb: u32,
    /// Tells apart doors that are equally far from the same point. It is 0 if there is no door.
    pub(crate) door: u32,
}

impl Anchor {
    /// Stands for a door that no street serves.
    pub const NOWHERE: Self = Self::on(EdgeId::NONE, 0);

    pub(crate) const fn on(edge: EdgeId, along: u32) -> Self {
        Self { edge, along, way: [0; 2], kerb: NONE, door: 0 }
    }

    pub(crate) fn with_door(self, door: Point, way: [u32; 2], kerb: u32) -> Self {
        let [x, y] = [door.x(), door.y()].map(|axis| (axis + 0.0).to_bits());
        let halves = [x, x >> 32, y, y >> 32].map(|half| half as u32);
        let door = halves
            .into_iter()
            .fold(0_u32, |mix, half| (mix.rotate_left(13) ^ half).wrapping_mul(0x9e37_79b9));
        Self { way, kerb, door: door.max(1), ..self }
    }

    /// Whether nobody needs to go out to the street to get from one to the other.
    #[inline]
    pub(crate) fn has_door_of(&self, other: &Self) -> bool {
        self.door != 0 && self == other
    }

    /// This anchor as the only door of a site.
    #[inline]
    pub(crate) fn alone(&self) -> &[Self] {
        std::slice::from_ref(self)
    }
}
