//! A lower bound on a cost, which knows whether it may be too low.

/// Four times a cost, plus one if its way meets a rule that was relaxed. So a bound that is not in
/// doubt is the true cost, and of two equal ways the lesser is the sure one. The second bit leaves
/// room for adding two bounds, after which [`settle`] must be called.
pub(crate) type Bound = u64;

/// There is no way. A few of these can be added, and a cost taken from one, without harm.
pub(crate) const NO_WAY: Bound = 1 << 60;

#[inline(always)]
pub(crate) fn bound(cost: u64, is_in_doubt: bool) -> Bound {
    cost << 2 | u64::from(is_in_doubt)
}

/// The bound that a sum of two stands for.
#[inline(always)]
pub(crate) fn settle(sum: Bound) -> Bound {
    sum & !3 | (sum | sum >> 1) & 1
}

#[inline(always)]
pub(crate) fn cost(bound: Bound) -> Option<u64> {
    (bound < NO_WAY / 2).then_some(bound >> 2)
}

#[inline(always)]
pub(crate) fn is_in_doubt(bound: Bound) -> bool {
    bound & 3 != 0
}
