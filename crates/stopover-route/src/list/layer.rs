//! The labels of the routes with one number of visits, of which only the best so many are kept.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::model::Amounts;
use crate::problem::outline::Stops;

const NONE: u32 = u32::MAX;

/// The lesser is the more promising. The first number is a bound: on the cost, or less the merit.
pub(super) type Rank = (f64, f64);

/// The beginning of a route, up to the end of its stay at `node`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Label {
    pub(super) amounts: Amounts,
    pub(super) score: f64,
    pub(super) served: Stops,
    /// Of the stops and the keys that it has.
    pub(super) hash: u64,
    pub(super) rank: Rank,
    pub(super) node: u32,
    /// Its place in the layer before.
    pub(super) parent: u32,
}

#[derive(Debug)]
pub(super) struct Layer {
    width: usize,
    /// Each with the one before it that has the same hash and node. Those that were beaten have no node.
    labels: Vec<(Label, u32)>,
    last: FxHashMap<(u64, u32), u32>,
    /// A label of this rank or worse is no longer taken.
    threshold: Rank,
    /// The best bound of a label that was left out for want of room.
    pub(super) cut: Option<f64>,
}

impl Layer {
    pub(super) fn new(width: usize) -> Self {
        let (labels, last) = Default::default();
        Self { width, labels, last, threshold: (f64::INFINITY, 0.0), cut: None }
    }

    /// Whether a label of this rank would be taken. One that is not has been cut.
    #[inline]
    pub(super) fn wants(&self, rank: Rank) -> bool {
        rank < self.threshold
    }

    /// Adds a label unless one `beats` it, and drops those that it beats.
    #[inline]
    pub(super) fn add(&mut self, label: Label, beats: impl Fn(&Label, &Label) -> bool) {
        let entry = self.last.entry((label.hash, label.node));
        let before = if let Entry::Occupied(known) = &entry { *known.get() } else { NONE };
        let mut next = before;
        let mut room = None;
        while let Some((other, earlier)) = self.labels.get_mut(next as usize) {
            if other.node != NONE && beats(other, &label) {
                return;
            } else if other.node == NONE || beats(&label, other) {
                (other.node, room) = (NONE, Some(next));
            }
            next = *earlier;
        }
        match room {
            Some(at) => self.labels[at as usize].0 = label,
            None => {
                entry.insert_entry(self.labels.len() as u32);
                self.labels.push((label, before));
            }
        }
        if self.labels.len() > 2 * self.width + 64 {
            self.trim();
            self.last.clear();
            for (at, (label, before)) in (0..).zip(&mut self.labels) {
                *before = self.last.insert((label.hash, label.node), at).unwrap_or(NONE);
            }
        }
    }

    fn trim(&mut self) {
        self.labels.retain(|it| it.0.node != NONE);
        if self.labels.len() > self.width {
            let order = |a: &Rank, b: &Rank| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1));
            let (_, first_out, _) =
                self.labels.select_nth_unstable_by(self.width, |a, b| order(&a.0.rank, &b.0.rank));
            self.threshold = first_out.0.rank;
            self.cut = Some(self.cut.map_or(self.threshold.0, |cut| cut.min(self.threshold.0)));
            self.labels.truncate(self.width);
        }
    }

    /// Gives up its labels, and begins the next layer.
    pub(super) fn take(&mut self) -> Vec<Label> {
        self.trim();
        self.last.clear();
        self.threshold = (f64::INFINITY, 0.0);
        self.labels.drain(..).map(|it| it.0).collect()
    }
}
