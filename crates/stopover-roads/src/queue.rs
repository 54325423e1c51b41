//! A priority queue that keeps only rough order, and so takes constant time.
//!
//! Keys fall into buckets of equal width, which are emptied in turn, first in, first out. A search
//! that queues a node again whenever its label improves is exact in any order. With buckets
//! narrower than most arcs, it seldom has to.

use crate::ids::NONE;

/// The buckets form a ring. An entry more than a lap ahead is put back when it is met.
const RING: usize = 256;

/// The label of what has not been reached. A few of these can be added without overflow.
pub(crate) const UNREACHED: u64 = 1 << 61;

/// A limit above every real cost and below [`UNREACHED`].
pub(crate) const NO_LIMIT: u64 = 1 << 60;

#[derive(Clone, Copy, Debug)]
struct Entry {
    key: u64,
    item: u32,
    next: u32,
}

#[derive(Clone, Debug)]
pub(crate) struct Queue {
    shift: u32,
    bucket: u64,
    waiting: usize,
    /// The first `RING` entries are the heads of the buckets' lists.
    entries: Vec<Entry>,
    tails: [u32; RING],
    /// What is left of the list that was last taken from the current bucket.
    cursor: u32,
}

impl Queue {
    /// A queue with buckets at most `width` wide, for keys from about `least` up.
    pub(crate) fn new(width: u64, least: u64) -> Self {
        let shift = width.max(1).ilog2();
        let mut queue = Self {
            shift,
            bucket: 0,
            waiting: 0,
            entries: Vec::with_capacity(8 * RING),
            tails: [0; RING],
            cursor: 0,
        };
        queue.reset(least);
        queue
    }

    pub(crate) fn reset(&mut self, least: u64) {
        self.entries.clear();
        self.entries.resize(RING, Entry { key: 0, item: 0, next: NONE });
        self.tails = std::array::from_fn(|bucket| bucket as u32);
        (self.bucket, self.waiting, self.cursor) = (least >> self.shift, 0, NONE);
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.waiting == 0
    }

    #[inline]
    pub(crate) fn push(&mut self, key: u64, item: u32) {
        self.waiting += 1;
        self.entries.push(Entry { key, item, next: NONE });
        self.link(key, self.entries.len() as u32 - 1);
    }

    /// The next key and item, or `None` once every key that is left exceeds `limit`.
    #[inline(always)]
    pub(crate) fn pop(&mut self, limit: u64) -> Option<(u64, u32)> {
        let (mut deferred, began) = (NONE, self.bucket);
        loop {
            while self.cursor != NONE {
                let index = self.cursor;
                let Entry { key, item, next } = self.entries[index as usize];
                self.cursor = next;
                if key >> self.shift <= self.bucket {
                    self.restore(deferred);
                    self.waiting -= 1;
                    return Some((key, item));
                }
                self.entries[index as usize].next = std::mem::replace(&mut deferred, index);
            }
            let head = self.bucket as usize % RING;
            self.cursor = std::mem::replace(&mut self.entries[head].next, NONE);
            self.tails[head] = head as u32;
            if self.cursor == NONE {
                self.restore(std::mem::replace(&mut deferred, NONE));
                if self.waiting == 0 || (self.bucket + 1) << self.shift > limit {
                    return None;
                }
                self.bucket += 1;
                if self.bucket - began == RING as u64 {
                    self.skip_ahead(limit);
                }
            }
        }
    }

    /// After a whole idle lap, goes straight to the least key, however far off that is.
    #[cold]
    fn skip_ahead(&mut self, limit: u64) {
        let after = |entry: &Entry| self.entries.get(entry.next as usize).copied();
        let waiting =
            self.entries[..RING].iter().flat_map(|head| std::iter::successors(after(head), after));
        let least = waiting.map(|entry| entry.key).fold(limit, u64::min);
        self.bucket = self.bucket.max(least >> self.shift);
    }

    /// Puts back a list of entries that belong to a later lap.
    #[inline]
    fn restore(&mut self, mut index: u32) {
        while index != NONE {
            let next = std::mem::replace(&mut self.entries[index as usize].next, NONE);
            self.link(self.entries[index as usize].key, index);
            index = next;
        }
    }

    #[inline]
    fn link(&mut self, key: u64, index: u32) {
        let bucket = (key >> self.shift).max(self.bucket) as usize % RING;
        let tail = std::mem::replace(&mut self.tails[bucket], index);
        self.entries[tail as usize].next = index;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_far_key_is_reached_at_once() {
        let mut queue = Queue::new(1, 0);
        queue.push(1 << 59, 7);
        assert_eq!(queue.pop(1 << 58), None);
        assert_eq!(queue.pop(NO_LIMIT), Some((1 << 59, 7)));
    }

    #[test]
    fn keys_come_out_by_bucket_across_laps_and_limits() {
        for seed in 0..50 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let (mut queue, mut waiting, mut limit) = (Queue::new(4, 0), vec![0], 0);
            queue.push(0, 0);
            for round in 0.. {
                let Some(&least) = waiting.iter().min() else { break };
                let Some((key, _)) = queue.pop(limit) else {
                    assert!(least > limit, "seed {seed}");
                    limit += rng.u64(..3000);
                    continue;
                };
                assert_eq!(key / 4, least / 4, "seed {seed}");
                waiting.swap_remove(waiting.iter().position(|&other| other == key).unwrap());
                for step in [rng.u64(..8), rng.u64(..5000)].into_iter().filter(|_| round < 300) {
                    queue.push(key + step, 0);
                    waiting.push(key + step);
                }
            }
            assert!(queue.is_empty(), "seed {seed}");
        }
    }
}
