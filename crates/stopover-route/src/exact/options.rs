//! What a node of the tree keeps of the ways to serve each stop.

use std::ops::Range;

use crate::Travel;
use crate::tour::instance::Instance;
use crate::tour::partial::Tour;
use crate::tour::schedule::Call;
use crate::travel::candidates::Pick;

/// A listed insertion, with what it takes to split its leg.
#[derive(Clone, Copy)]
pub(super) struct Entry<S> {
    pub(super) site: S,
    pub(super) score: f64,
    /// The bounds from the leg's start to the place, and from the place to the leg's end.
    pub(super) there: f64,
    pub(super) on: f64,
    /// What it adds to the legs.
    pub(super) detour: f64,
    pub(super) at: u32,
    pub(super) leg: u32,
}

impl<S: Copy> Entry<S> {
    /// What it adds to the tour's length.
    #[inline]
    pub(super) fn price<T: Travel<Site = S>>(
        &self,
        instance: &Instance<'_, T>,
        tour: &Tour<T>,
        stop: usize,
    ) -> f64 {
        let pick = Pick { stop, place: instance.sets[stop].as_slice()[self.at as usize] };
        let call = Call { pick, leg: self.leg as usize, there: self.there, on: self.on };
        tour.price(instance, call, self.detour)
    }
}

/// What a node knows of one stop's options.
#[derive(Clone)]
pub(super) struct Options {
    /// Where they lie among the entries, unless they are too many.
    pub(super) listed: Option<Range<usize>>,
    /// No option scores more. Always 0 unless the objective is profit.
    pub(super) top: f64,
    /// The least detour; when the objective is profit, the least among the top-scoring options.
    pub(super) detour: f64,
    /// The room for detours in which they last proved too many to list.
    pub(super) crowded_at: f64,
}

/// Of two options as their score and detour, the one that scores more, or else the cheaper.
#[inline]
pub(super) fn better(a: (f64, f64), b: (f64, f64)) -> (f64, f64) {
    if b.0 > a.0 || b.0 == a.0 && b.1 < a.1 { b } else { a }
}
