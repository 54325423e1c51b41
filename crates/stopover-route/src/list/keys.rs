//! The places that a label has to remember, besides the stops that it has served.
//!
//! Those are the places of counted stops, and those that two rivals share. Each has a *key*, a bit in a
//! set of words. So labels that visit the same places in other orders meet, and only the best goes on.

use std::ops::Range;

use fastrand::Rng;
use rustc_hash::FxHashMap;

use super::model::{END, Model};

#[derive(Debug)]
pub(super) struct Keys {
    /// The length of a set.
    pub(super) words: usize,
    /// For each node, its key if it has one, and a random number for that or else for its stop.
    own: Vec<(Option<usize>, u64)>,
    /// For each node, the keys that rule it out.
    blockers: Vec<Vec<usize>>,
    /// The keys of each stop.
    spans: Vec<Range<usize>>,
    /// Whether some counted stop has more places than it may have visits.
    pub(super) has_caps: bool,
}

impl Keys {
    pub(super) fn new(model: &Model<'_>) -> Self {
        let mut twins = FxHashMap::<u64, Vec<usize>>::default();
        (END + 1..model.len())
            .for_each(|node| twins.entry(model.nodes[node].id).or_default().push(node));
        let clashing = |node: usize| {
            let all = twins.get(&model.nodes[node].id).filter(|_| node > END).into_iter().flatten();
            all.copied().filter(move |&other| model.clash(node, other))
        };
        let (mut own, mut spans, mut count) = (vec![(None, 0); model.len()], Vec::new(), 0);
        for (index, stop) in model.stops.iter().enumerate() {
            let (mut known, first) = (FxHashMap::default(), count);
            for node in stop.nodes.clone() {
                let is_shared = clashing(node).any(|other| model.nodes[other].stop != index);
                let key = (stop.count.most > 1 || is_shared).then(|| {
                    let next = first + known.len();
                    *known.entry(model.nodes[node].id).or_insert(next)
                });
                own[node] = (key, Rng::with_seed(key.map_or(index, |key| 64 + key) as u64).u64(..));
            }
            count += known.len();
            spans.push(first..count);
        }
        let blockers =
            (0..model.len()).map(|node| clashing(node).filter_map(|it| own[it].0).collect());
        let mut caps = model.stops.iter().map(|stop| stop.count.most).zip(&spans);
        let has_caps = caps.any(|(most, keys)| most > 1 && keys.len() > most);
        Self { words: count.div_ceil(64), blockers: blockers.collect(), own, spans, has_caps }
    }

    /// What visiting `node` does to the hash of a label's stops and keys.
    #[inline]
    pub(super) fn hash(&self, node: usize) -> u64 {
        self.own[node].1
    }

    /// The words of `set`, with the key of `node` added.
    #[inline]
    pub(super) fn with<'a>(
        &self,
        set: &'a [u64],
        node: usize,
    ) -> impl Iterator<Item = u64> + use<'a> {
        let key = self.own[node].0.unwrap_or(usize::MAX);
        set.iter().enumerate().map(move |(at, word)| word | u64::from(at == key / 64) << (key % 64))
    }

    pub(super) fn are_same(&self, a: usize, b: usize) -> bool {
        self.own[a].0 == self.own[b].0
    }

    /// Whether a label with the keys `set` has used the place of `node`, so that it may not go there.
    #[inline]
    pub(super) fn is_taken(&self, set: &[u64], node: usize) -> bool {
        !set.is_empty() && self.blockers[node].iter().any(|&key| has(set, key))
    }

    /// How many visits a counted stop has had.
    pub(super) fn count(&self, set: &[u64], stop: usize) -> usize {
        self.spans[stop].clone().filter(|&key| has(set, key)).count()
    }
}

#[inline]
fn has(set: &[u64], key: usize) -> bool {
    set[key / 64] >> (key % 64) & 1 != 0
}
