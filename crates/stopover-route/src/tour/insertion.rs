//! One way to add a stop to a route.

/// A way to serve a stop: one of its candidates, by position, on one leg.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Insertion {
    pub(crate) stop: usize,
    pub(crate) at: usize,
    pub(crate) leg: usize,
    /// What it adds to the tour's length.
    pub(crate) detour: f64,
    /// What it adds to the legs. Only a wait makes the two differ.
    pub(crate) travel: f64,
}

impl Insertion {
    /// Orders by detour, and settles ties in a way that no index has a say in.
    pub(crate) fn rank(&self, other: &Self) -> std::cmp::Ordering {
        let position = |insertion: &Self| (insertion.stop, insertion.leg, insertion.at);
        self.detour
            .total_cmp(&other.detour)
            .then_with(|| self.travel.total_cmp(&other.travel))
            .then_with(|| position(self).cmp(&position(other)))
    }
}
