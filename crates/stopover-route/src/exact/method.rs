//! Which search suits a problem's shape.
//!
//! The tree needs no table of costs, so it begins at once and takes any number of places. But its bound
//! knows only the dearest of the stops that are yet to be placed. That is enough for a few stops, and for
//! many that each have a place near any route.

use crate::Travel;
use crate::list::{self, MOST_DOORS, MOST_KINDS};
use crate::tour::instance::Instance;

/// With so many stops or fewer, the tree soon settles a list that has no clock, and one that has.
const SHORT: [usize; 2] = [9, 5];

/// With more stops, the tree has no chance on a list.
const LONG: usize = 16;

/// The work that the tree gets first: on a list, and under a clock on stops with many places.
const HEAD_STARTS: [u64; 2] = [60_000, 1_500_000];

/// Whether some stops, with so many candidates each, are many, and three in four have only a few.
pub(crate) fn is_long_list(sizes: impl ExactSizeIterator<Item = usize>) -> bool {
    let stops = sizes.len();
    stops > LONG && 4 * sizes.filter(|&size| size > MOST_DOORS).count() <= stops
}

/// The work after which the tree hands over to the searches for lists, unless it never does.
pub(super) fn head_start<T: Travel>(instance: &Instance<'_, T>) -> Option<u64> {
    let (is_timed, sizes) =
        (instance.timing.is_some(), || instance.sets.iter().map(|set| set.len()));
    if instance.len() <= SHORT[usize::from(is_timed)] || instance.outline.variant.relaxed {
        None
    } else if is_long_list(sizes()) || is_timed && instance.len() > super::rounds::PROVABLE_STOPS {
        Some(0)
    } else if sizes().filter(|&size| size > MOST_DOORS).count() <= MOST_KINDS {
        Some(HEAD_STARTS[0])
    } else {
        (is_timed && sizes().sum::<usize>() <= list::ROOM).then_some(HEAD_STARTS[1])
    }
}
