//! The numbers of a graph's parts.

use bytemuck::{Pod, Zeroable};

macro_rules! ids {
    ($($(#[$doc:meta])* $name:ident,)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Pod, Zeroable)]
        #[repr(transparent)]
        pub(crate) struct $name(pub(crate) u32);

        #[allow(dead_code)]
        impl $name {
            pub(crate) const NONE: Self = Self(u32::MAX);

            #[inline]
            pub(crate) fn new(index: usize) -> Self {
                Self(index as u32)
            }

            #[inline]
            pub(crate) fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}

ids! {
    /// A point where edges meet or end.
    JunctionId,
    /// A stretch of street between two junctions.
    EdgeId,
    /// An edge in one direction.
    ArcId,
    /// A junction, and as much of how a traveller came there as decides where they may go on.
    StateId,
    /// A node of a separator tree. They are numbered in preorder, so the root is 0.
    CellId,
}

impl EdgeId {
    /// The arc along the edge (direction 0) or against it (1).
    #[inline]
    pub(crate) fn arc(self, direction: usize) -> ArcId {
        ArcId(2 * self.0 + direction as u32)
    }
}

impl ArcId {
    #[inline]
    pub(crate) fn edge(self) -> EdgeId {
        EdgeId(self.0 / 2)
    }

    #[inline]
    pub(crate) fn direction(self) -> usize {
        self.index() % 2
    }

    #[inline]
    pub(crate) fn reversed(self) -> Self {
        Self(self.0 ^ 1)
    }
}

impl StateId {
    const CLIMBING: u32 = 1 << 31;

    /// This state, for a traveller who has entered a stricter [access](crate::Access) and so must
    /// end the leg without coming out of it.
    #[inline]
    pub(crate) fn climbing(self, is_climbing: bool) -> Self {
        Self(self.0 & !Self::CLIMBING | if is_climbing { Self::CLIMBING } else { 0 })
    }

    #[inline]
    pub(crate) fn is_climbing(self) -> bool {
        self.0 & Self::CLIMBING != 0
    }
}

/// The index of nothing, among numbers that have no type of their own.
pub(crate) const NONE: u32 = u32::MAX;
