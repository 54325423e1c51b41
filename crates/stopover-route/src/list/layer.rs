//! The labels of the routes with one number of visits, of which only the best so many are kept.

use super::model::Amounts;
use crate::problem::outline::Stops;

/// The lesser is the more promising. The first number is a bound: on the cost, or less the merit.
pub(super) type Rank = (f64, f64);

/// The beginning of a route, up to the end of its stay at `node`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Label {
    pub(super) amounts: Amounts,
    pub(super) score: f64,
    pub(super) served: Stops,
    /// Of its *past*: the stops and the keys that it has.
    pub(super) hash: u64,
    pub(super) rank: Rank,
    pub(super) node: u32,
    /// Its place in the layer before.
    pub(super) parent: u32,
}

#[derive(Debug)]
pub(super) struct Layer {
    width: usize,
    labels: Vec<Label>,
    /// A label of this rank or worse is no longer taken.
    threshold: Rank,
    /// The best bound of a label that was left out for want of room.
    pub(super) cut: Option<f64>,
}

impl Layer {
    pub(super) fn new(width: usize) -> Self {
        Self { width, labels: Vec::new(), threshold: (f64::INFINITY, 0.0), cut: None }
    }

    /// Whether a label of this rank would be taken. One that is not has been cut.
    #[inline]
    pub(super) fn wants(&self, rank: Rank) -> bool {
        rank < self.threshold
    }

    #[inline]
    pub(super) fn add(&mut self, label: Label) {
        self.labels.push(label);
        if self.labels.len() > self.width + self.width / 2 {
            self.trim();
        }
    }

    fn trim(&mut self) {
        if self.labels.len() > self.width {
            let order = |a: &Label, b: &Label| {
                a.rank.0.total_cmp(&b.rank.0).then(a.rank.1.total_cmp(&b.rank.1))
            };
            self.threshold = self.labels.select_nth_unstable_by(self.width, order).1.rank;
            self.cut = Some(self.cut.map_or(self.threshold.0, |cut| cut.min(self.threshold.0)));
            self.labels.truncate(self.width);
        }
    }

    /// Puts its labels in place of `last`, with those of one past together, and begins the next layer.
    pub(super) fn take(&mut self, last: &mut Vec<Label>) {
        self.trim();
        let mut order: Vec<_> =
            (0..).zip(&self.labels).map(|(at, label)| label.hash << 24 | at).collect();
        order.sort_unstable();
        last.clear();
        last.extend(order.iter().map(|key| self.labels[*key as usize & ((1 << 24) - 1)]));
        self.labels.clear();
        self.threshold = (f64::INFINITY, 0.0);
    }
}
