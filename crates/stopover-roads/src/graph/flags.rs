//! What is known of an edge, in bits.

use std::ops::{BitAnd, BitOr, BitOrAssign};

use bytemuck::{Pod, Zeroable};

use crate::Avoid;

/// What holds all along an edge.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Pod, Zeroable)]
#[repr(transparent)]
pub(crate) struct Flags(u16);

impl Flags {
    pub(crate) const NONE: Self = Self(0);
    /// These two bits are the edge's [level](Self::level).
    pub(crate) const DESTINATION: Self = Self(1);
    pub(crate) const PRIVATE: Self = Self(1 << 1);
    pub(crate) const STEPS: Self = Self(1 << 2);
    pub(crate) const FERRY: Self = Self(1 << 3);
    pub(crate) const TOLL: Self = Self(1 << 4);
    pub(crate) const MOTORWAY: Self = Self(1 << 5);
    pub(crate) const UNPAVED: Self = Self(1 << 6);
    pub(crate) const ONE_WAY: Self = Self(1 << 7);
    pub(crate) const PUSHED: Self = Self(1 << 8);
    /// Nobody turns round on it where there is another way on.
    pub(crate) const FAST: Self = Self(1 << 9);
    /// It is open, closed, slower or quicker at times.
    pub(crate) const CONDITIONAL: Self = Self(1 << 10);
    pub(crate) const STEEP: Self = Self(1 << 11);
    /// The rules for travellers are the flags above. Those below only describe the way.
    pub(crate) const RULES: Self = Self((1 << 12) - 1);
    pub(crate) const DANGEROUS: Self = Self(1 << 12);
    pub(crate) const ROUNDABOUT: Self = Self(1 << 13);
    pub(crate) const OFF_THE_GROUND: Self = Self(1 << 14);
    /// It may be quicker at times than it usually is.
    pub(crate) const EASED: Self = Self(1 << 15);

    #[inline]
    pub(crate) fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    pub(crate) const fn and(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub(crate) fn when(self, holds: bool) -> Self {
        if holds { self } else { Self::default() }
    }

    pub(crate) fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    /// The [`Access`](crate::Access) as a number, from 0 for public to 2 for private.
    #[inline]
    pub(crate) fn level(self) -> u8 {
        self.0 as u8 & 3
    }

    pub(crate) fn at_level(self, level: u8) -> Self {
        Self(self.0 & !3 | u16::from(level.min(2)))
    }
}

impl BitOr for Flags {
    type Output = Self;

    #[inline]
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitAnd for Flags {
    type Output = Self;

    #[inline]
    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl BitOrAssign for Flags {
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}

impl From<Avoid> for Flags {
    fn from(avoid: Avoid) -> Self {
        match avoid {
            Avoid::Steps => Self::STEPS,
            Avoid::Ferries => Self::FERRY,
            Avoid::Tolls => Self::TOLL,
            Avoid::Motorways => Self::MOTORWAY,
            Avoid::Unpaved => Self::UNPAVED,
            Avoid::Steep => Self::STEEP,
        }
    }
}
