//! The search for cheap detours among a trip's sites.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;
use std::sync::Arc;

use super::cells::Cells;
use super::legs::Home;
use super::reach::children;
use super::{Legs, Side};
use crate::lock::lock;

/// A leaf with this many sites to be priced is opened for them all.
const CROWD: usize = 3;

impl Legs {
    /// The homes of some stops, sorted.
    fn homes(&self, sites: &Range<usize>) -> Arc<[Home]> {
        let find = || {
            let mut homes = Vec::with_capacity(sites.len());
            for site in sites.clone() {
                let leaves = self.metric.leaves_of(&self.sites.doors(site)[0]);
                let [first, second] = leaves.map(|leaf| self.metric.cells[leaf].slots().start);
                homes.push((first, site as u32));
                homes.extend((first != second).then_some((second, site as u32)));
            }
            homes.sort_unstable();
            homes.into()
        };
        Arc::clone(lock(&self.homes).entry(sites.clone()).or_insert_with(find))
    }

    /// Offers each of `sites` that a `search` could want on a leg, once, and some others. Cells are
    /// opened the cheapest first, and only if they have a site that it wants.
    pub(crate) fn detours(&self, sites: &Range<usize>, leg: [usize; 2], search: &mut impl Detours) {
        let (cells, homes) = (&self.metric.cells, self.homes(sites));
        let reaches = [Side::From, Side::To].map(|side| &*self.row(leg[side as usize], side).reach);
        let (mut queue, mut offered) = (BinaryHeap::from([Reverse((0, Cells::ROOT))]), Vec::new());
        while let Some(Reverse((_, id))) = queue.pop().filter(|it| it.0.0 as f64 <= search.most()) {
            let slots = cells[id].slots();
            let [first, end] =
                [slots.start, slots.end].map(|at| homes.partition_point(|it| it.0 < at));
            let mut own = homes[first..end].iter().map(|home| home.1 as usize);
            if !cells[id].is_leaf() {
                if own.any(|site| search.wants(site)) {
                    queue.extend(children(reaches, id).map(|(child, cost)| Reverse((cost, child))));
                }
                continue;
            }
            if own.clone().filter(|&site| search.wants(site)).count() >= CROWD {
                reaches.iter().for_each(|reach| drop(reach.open(id)));
            }
            for site in own {
                let is_shared = self.metric.leaves_of(&self.sites.doors(site)[0]) != [id; 2];
                if search.wants(site) && !(is_shared && offered.contains(&site)) {
                    offered.extend(is_shared.then_some(site));
                    let there = self.bound([leg[0], site], Side::From);
                    search.offer(site, there + self.bound([site, leg[1]], Side::To));
                }
            }
        }
    }
}

/// A search for the sites through which a leg is cheap. What it wants may narrow as it goes.
pub(crate) trait Detours {
    /// The most that the way through a site may cost.
    fn most(&self) -> f64;

    /// Whether a site would do, were it near enough.
    fn wants(&self, site: usize) -> bool;

    fn offer(&mut self, site: usize, cost: f64);
}
