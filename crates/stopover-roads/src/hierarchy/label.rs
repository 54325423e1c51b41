//! A cost in the relaxed graph, and whether the true cost may be higher.

use std::ops::Add;

/// Whether costs count from a snap or to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    From,
    To,
}

impl Side {
    pub(super) fn other(self) -> Self {
        if self == Self::From { Self::To } else { Self::From }
    }
}

/// How much of a word is kept free for sums.
const HEADROOM: u64 = 1 << 27;

/// Twice the cost, plus one if it is marked. Of two equal costs, the unmarked one is less.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Label(u64);

impl Label {
    pub(super) const ZERO: Self = Self(0);
    /// There is no way. A few of these can be added without overflow.
    pub(super) const FAR: Self = Self(1 << 61);

    #[inline]
    pub(super) fn new(cost: u64, is_marked: bool) -> Self {
        Self(cost << 1 | u64::from(is_marked))
    }

    #[inline]
    pub(crate) fn cost(self) -> Option<u64> {
        (self < Self::FAR).then_some(self.0 >> 1)
    }

    #[inline]
    pub(crate) fn is_marked(self) -> bool {
        self.0 & 1 != 0
    }

    #[inline]
    pub(super) fn unmarked(self) -> Self {
        Self(self.0 & !1)
    }

    /// The least label that, with this one, would cost more than `budget`.
    #[inline]
    pub(super) fn ceiling(self, budget: u64) -> Self {
        Self((2 * budget + 2).saturating_sub(self.unmarked().0))
    }

    /// As a word, what it has more than the cost of `base`, if that can be added to any stored one.
    #[inline]
    pub(super) fn above(self, base: Self) -> Option<u32> {
        let more = self.0.wrapping_sub(base.unmarked().0);
        (more < HEADROOM).then_some(more as u32)
    }

    /// As a word to be stored, if it fits.
    pub(super) fn pack(self) -> Option<u32> {
        let fits = self.0 < u64::from(u32::MAX) - HEADROOM;
        if self < Self::FAR { fits.then_some(self.0 as u32) } else { Some(u32::MAX) }
    }

    #[inline]
    pub(super) fn unpack(word: u32) -> Self {
        std::hint::select_unpredictable(word == u32::MAX, Self::FAR, Self(word.into()))
    }
}

impl Add for Label {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0 - (self.0 & other.0 & 1))
    }
}
