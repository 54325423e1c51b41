//! The costs between a trip's sites.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, OnceLock};

use rustc_hash::FxHashMap;

use super::reach::{Doorstep, Fence};
use super::{Label, Metric, Reach, Side};
use crate::costing::Costing;
use crate::lock::lock;
use crate::queue::{NO_LIMIT, UNREACHED};
use crate::sites::{END, Sites};
use crate::snap::pairs;

/// Opened cells are forgotten each time that searches have settled this many more nodes, which is
/// when their labels take some 200 MB.
const NODES_KEPT: u64 = 40_000_000;

/// The first slot of a leaf, and a site on an edge at it.
#[cfg(feature = "route")]
pub(super) type Home = (u32, u32);

#[derive(Debug)]
pub(crate) struct Legs {
    pub(super) metric: Arc<Metric>,
    costing: Costing,
    limit: u64,
    pub(crate) sites: Sites,
    /// From each site, and to it.
    rows: Vec<[OnceLock<Box<Row>>; 2]>,
    doorsteps: Vec<[OnceLock<Box<Doorstep>>; 2]>,
    /// The true costs of the legs whose bounds are marked.
    costs: Mutex<FxHashMap<[usize; 2], f64>>,
    /// For each run of sites that was searched for detours, the first slots of their leaves.
    #[cfg(feature = "route")]
    pub(super) homes: Mutex<FxHashMap<std::ops::Range<usize>, Arc<[Home]>>>,
    settled: Arc<AtomicU64>,
    gaps: Arc<AtomicU64>,
    forgotten_at: AtomicU64,
}

#[derive(Debug)]
pub(super) struct Row {
    pub(super) reach: Arc<Reach>,
    known: Mutex<FxHashMap<u32, Label>>,
}

impl Row {
    fn new(reach: Arc<Reach>) -> Box<Self> {
        Box::new(Self { reach, known: Mutex::default() })
    }
}

fn amount(label: Label) -> f64 {
    label.cost().map_or(f64::INFINITY, |cost| cost as f64)
}

impl Legs {
    /// The `reaches` of the two ends are at hand. It `counts` the nodes that it
    /// settles, and the legs that cost more than their bounds.
    pub(super) fn new(
        metric: &Arc<Metric>,
        costing: &Costing,
        sites: Sites,
        reaches: [Arc<Reach>; 2],
        limit: u64,
        counts: [&Arc<AtomicU64>; 2],
    ) -> Self {
        let mut rows: Vec<[OnceLock<_>; 2]> =
            (0..sites.len()).map(|_| Default::default()).collect();
        for (end, reach) in reaches.into_iter().enumerate() {
            rows[end][end] = Row::new(reach).into();
        }
        let (metric, costing) = (Arc::clone(metric), costing.clone());
        let [settled, gaps] = counts.map(Arc::clone);
        let doorsteps = (0..sites.len()).map(|_| Default::default()).collect();
        let (costs, forgotten_at) = Default::default();
        Self {
            metric,
            costing,
            limit,
            sites,
            rows,
            doorsteps,
            costs,
            #[cfg(feature = "route")]
            homes: Mutex::default(),
            settled,
            gaps,
            forgotten_at,
        }
    }

    pub(super) fn row(&self, site: usize, side: Side) -> &Row {
        self.rows[site][side as usize].get_or_init(|| {
            Row::new(Arc::new(Reach::fenced(
                &self.metric,
                self.sites.doors(site).into(),
                side,
                self.fence(site, side),
                &self.settled,
            )))
        })
    }

    fn fence(&self, site: usize, side: Side) -> Option<Fence> {
        let ahead = &self.row(side.other() as usize, side.other()).reach;
        (self.limit < NO_LIMIT).then(|| {
            let spent =
                self.label([[0, site], [site, 1]][side as usize], side).cost().unwrap_or(NO_LIMIT);
            Fence { budget: self.limit.saturating_sub(spent), ahead: Arc::clone(ahead) }
        })
    }

    /// Whether a trip within the limit could have a leg, or its row has no fence.
    fn fits(&self, [from, to]: [usize; 2], label: Label) -> bool {
        let whole = || self.label([0, from], Side::From) + label + self.label([to, 1], Side::To);
        from == 0
            || to == 1
            || self.limit == NO_LIMIT
            || whole().cost().is_some_and(|cost| cost <= self.limit)
    }

    /// The label of a leg, from a row that is at hand, or else from a new one on `side`.
    fn label(&self, leg: [usize; 2], side: Side) -> Label {
        if leg[0] == leg[1] {
            return Label::ZERO;
        }
        let has_row = |side: &Side| self.rows[leg[*side as usize]][*side as usize].get().is_some();
        let side = match leg {
            [0, _] => Side::From,
            [_, 1] => Side::To,
            _ => [side, side.other()].into_iter().find(has_row).unwrap_or(side),
        };
        let (row, other) = (self.row(leg[side as usize], side), leg[1 - side as usize]);
        if let Some(&label) = lock(&row.known).get(&(other as u32)) {
            return label;
        }
        self.save_memory();
        let doors @ [snap, ..] = self.sites.doors(other) else { return Label::FAR };
        // The ends are asked about most sites, so they open leaves. A stop is asked about a few
        // scattered ones, the same as the other stops.
        let has_an_end = leg[side as usize] == side as usize || other <= END;
        let label = if has_an_end || row.reach.is_at_hand(snap) {
            row.reach.least(doors)
        } else {
            let fence = || self.fence(other, side.other());
            let new = || {
                Box::new(Doorstep::new(&self.metric, snap, side.other(), fence(), &self.settled))
            };
            row.reach.cost_by(snap, self.doorsteps[other][side.other() as usize].get_or_init(new))
        };
        // Beyond the fence, a way that was found need not be the best.
        let label = if self.fits(leg, label) { label } else { Label::FAR };
        lock(&row.known).insert(other as u32, label);
        label
    }

    fn save_memory(&self) {
        let settled = self.settled.load(Ordering::Relaxed);
        if settled > self.forgotten_at.load(Ordering::Relaxed) + NODES_KEPT {
            self.forgotten_at.store(settled, Ordering::Relaxed);
            self.rows.iter().flatten().filter_map(OnceLock::get).for_each(|row| row.reach.forget());
        }
    }

    /// Many calls in a row have the same site on `side`.
    pub(crate) fn bound(&self, leg: [usize; 2], side: Side) -> f64 {
        amount(self.label(leg, side))
    }

    pub(crate) fn cost(&self, leg @ [from, to]: [usize; 2]) -> f64 {
        let label = self.label(leg, Side::From);
        let ends = leg.map(|site| self.sites.doors(site));
        let is_true = !label.is_marked() && !self.costing.avoids();
        let share_a_door = || pairs(ends).any(|[a, b]| a.has_door_of(b));
        if is_true || label.cost().is_none() || from == to || share_a_door() {
            return amount(label);
        }
        if let Some(&cost) = lock(&self.costs).get(&leg) {
            return cost;
        }
        let rest = self.bound([0, from], Side::From) + self.bound([to, 1], Side::To);
        let limit = self.limit.saturating_sub(rest as u64).saturating_add(1).min(UNREACHED);
        let Costing { graph, preferences, weight, .. } = &self.costing;
        let costing = Costing::new(graph, preferences.clone(), *weight, ends);
        let found = self.row(to, Side::To).reach.search(&costing, ends[0], limit);
        self.settled.fetch_add(found.as_ref().map_or(0, |it| it.settled), Ordering::Relaxed);
        let cost = found.map_or(f64::INFINITY, |found| found.cost as f64);
        if lock(&self.costs).insert(leg, cost).is_none() && cost > amount(label) {
            self.gaps.fetch_add(1, Ordering::Relaxed);
        }
        cost
    }
}
