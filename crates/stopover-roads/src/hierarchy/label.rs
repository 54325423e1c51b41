//! A cost in the relaxed graph, and whether the true cost may be higher.

use std::ops::Add;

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

    /// Its stored form, if it fits.
    pub(super) fn pack(self) -> Option<u32> {
        match u32::try_from(self.0) {
            _ if self >= Self::FAR => Some(u32::MAX),
            word => word.ok().filter(|&word| word < u32::MAX),
        }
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
