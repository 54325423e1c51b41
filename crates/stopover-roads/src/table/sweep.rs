//! The search behind each row, written so that the processor has no branches to guess.
//!
//! The frontier is a plain list. Each round takes the entries within one `width` of its least and
//! relaxes their arcs. A node that improves later is simply listed again, so the result is exact.
//! Entries are written whether or not they are wanted, and only the count depends on that.

use std::hint::select_unpredictable;
use std::ops::Range;

use super::lists::{Arc, LANES, Lists};

/// The working memory of a search, kept from row to row.
#[derive(Debug, Default)]
pub(super) struct Sweep {
    labels: Vec<u64>,
    frontier: Vec<(u64, u32)>,
    round: Vec<(u64, u32)>,
    spans: Vec<Range<usize>>,
    offers: Vec<(u64, u32)>,
}

impl Sweep {
    /// Labels each node with its least cost over `arcs`, counted on from `spent` by way of the
    /// `first` arcs, and says how many nodes it settled.
    /// Labels start at their `ceilings`, so the comparison that finds an improvement also prunes.
    pub(super) fn run(
        &mut self,
        arcs: &Lists,
        ceilings: &[u64],
        first: &[Arc],
        spent: u64,
        width: u64,
    ) -> u64 {
        ceilings.clone_into(&mut self.labels);
        let Self { labels, frontier, round, spans, offers } = self;
        let labels = &mut labels[..];
        grow(frontier, first.len());
        let (mut count, mut least, mut settled) = (0, spent, 0);
        for step in first {
            let entry = (spent + u64::from(step.cost), step.node);
            count += relax(labels, entry, &mut frontier[count]) as usize;
        }

        while count > 0 {
            grow(round, count);
            let threshold = least + width;
            let (mut taken, mut kept) = (0, 0);
            least = u64::MAX;
            for at in 0..count {
                let (cost, node) = frontier[at];
                let (is_current, is_near) = (cost == labels[node as usize], cost <= threshold);
                (round[taken], frontier[kept]) = ((cost, node), (cost, node));
                taken += usize::from(is_current & is_near);
                kept += usize::from(is_current & !is_near);
                least = least.min(select_unpredictable(is_near, u64::MAX, cost));
            }
            count = kept;
            settled += taken as u64;

            // With a loop for each stage, the cache misses of a whole round overlap.
            spans.clear();
            spans.extend(round[..taken].iter().map(|&(_, node)| arcs.span(node as usize)));
            let mut offered = 0;
            for (&(cost, _), span) in round.iter().zip(&*spans) {
                grow(offers, offered + span.len() + LANES);
                let mut done = 0;
                while done < span.len() {
                    let steps = arcs.lanes(span.start + done);
                    for (offer, step) in offers[offered + done..][..LANES].iter_mut().zip(steps) {
                        *offer = (cost + u64::from(step.cost), step.node);
                    }
                    done += LANES;
                }
                offered += span.len();
            }
            grow(frontier, count + offered);
            for &(cost, node) in &offers[..offered] {
                let label = &mut labels[node as usize];
                let improved = cost < *label;
                *label = select_unpredictable(improved, cost, *label);
                frontier[count] = (cost, node);
                count += usize::from(improved);
                least = least.min(select_unpredictable(improved, cost, u64::MAX));
            }
        }
        settled
    }

    pub(super) fn labels(&self) -> &[u64] {
        &self.labels
    }
}

#[inline]
fn relax(labels: &mut [u64], (cost, node): (u64, u32), spare: &mut (u64, u32)) -> bool {
    let label = &mut labels[node as usize];
    let improved = cost < *label;
    *label = select_unpredictable(improved, cost, *label);
    *spare = (cost, node);
    improved
}

#[inline]
fn grow(entries: &mut Vec<(u64, u32)>, size: usize) {
    if entries.len() < size {
        entries.resize(2 * size, (0, 0));
    }
}
