//! When a table gets a metric that is tailored to its own stops.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Arc, OnceLock};

use super::area::{Area, BOUNDLESS};
use super::router::Router;
use crate::costing::turning;
use crate::graph::{Anchor, Flags};
use crate::hierarchy::Halt;
use crate::ids::JunctionId;

// Work is counted in settled vertices of the hierarchy.

/// The work of settling one state in a search for a route, and what a solver spends on a route that
/// turns out dearer than its bound.
const STATE: u64 = 6;
const DISAPPOINTMENT: u64 = 100;

/// The work of tailoring a metric, for each junction: if that is a vertex, and if its arcs are.
const TAILORING: [u64; 2] = [30, 90];

/// A metric is tailored once the waste times this exceeds that work: on a large graph; on a small one,
/// where it may serve later trips; and on a small one with turn costs, where one loose bound means many.
const PATIENCE: [u64; 3] = [16, 128, 2000];

/// On a large graph, less waste is not even worth finding out how much work that is.
const LITTLE_WASTE: u64 = 1500;

/// No metric is tailored that takes more work than this, about half a second.
const LONGEST_TAILORING: u64 = 20_000_000;

#[derive(Debug)]
pub(super) struct Tailor {
    /// The work that one table has lost to bounds that were too low, and how much calls for tailoring.
    waste: AtomicU64,
    worth: OnceLock<Option<u64>>,
    /// Whether it did, for some table of the same corridor.
    is_loose: Arc<AtomicBool>,
}

impl Tailor {
    pub(super) fn new(is_loose: Arc<AtomicBool>) -> Self {
        Self { waste: AtomicU64::new(0), worth: OnceLock::new(), is_loose }
    }

    /// A router that is tailored to `stops`, if they need one or had better have one.
    pub(super) fn router(&self, area: &Area, stops: &[Anchor], halt: Halt<'_>) -> Option<Router> {
        if let Some(junctions) = must_tailor(area, stops) {
            return area.tailored(stops, || Some(junctions), &|| false);
        }
        (self.is_loose.load(Ordering::Relaxed) || lacks_turn_costs(area)).then_some(())?;
        area.tailored(stops, || area.junctions(affordable(area)), halt)
    }

    /// Counts a leg that was dearer than its bound, and took so many `states` to find.
    pub(super) fn disappoint(&self, states: u64) {
        self.waste.fetch_add(STATE * states + DISAPPOINTMENT, Ordering::Relaxed);
    }

    /// Whether the waste calls for tailoring. The next table then has it.
    pub(super) fn is_due(&self, area: &Area) -> bool {
        let (waste, is_small) = (self.waste.load(Ordering::Relaxed), area.is_small());
        let is_driven = is_small && area.router.costing.graph.measures.turn_time > 0;
        let patience = PATIENCE[usize::from(is_small) + usize::from(is_driven)];
        let size = || match is_small {
            true => Some(area.router.costing.graph.codes.len()),
            false => Some(area.leaves(affordable(area))?.iter().map(Range::len).sum()),
        };
        let worth = || Some(size()? as u64 * tailoring(area) / patience);
        let is_due = waste > if is_small { 0 } else { LITTLE_WASTE }
            && self.worth.get_or_init(worth).is_some_and(|worth| waste > worth);
        if is_due {
            self.is_loose.store(true, Ordering::Relaxed);
        }
        is_due
    }
}

/// The area's metric is no bound for stops that open private streets, or that save on turns. With
/// such `stops`, this gives the junctions over which one must be tailored.
fn must_tailor(area: &Area, stops: &[Anchor]) -> Option<Vec<JunctionId>> {
    let (graph, relaxed) = (&*area.router.costing.graph, &area.router.metric.relaxation.costing);
    let is_private = |stop: &Anchor| graph.edge(stop.edge).flags.meets(Flags::PRIVATE);
    if graph.measures.flags.meets(Flags::PRIVATE) && stops.iter().any(is_private) {
        return Some(graph.junctions());
    }
    let savers = stops.iter().filter(|stop| stop.door == 0 && relaxed.has_turn_costs()).count();
    let saved = savers as u64 * turning::SHARP_TURN * u64::from(graph.measures.turn_time);
    let wider = || Area { horizon: (area.horizon + saved).min(BOUNDLESS), ..area.clone() };
    (savers > 0).then(wider)?.junctions(usize::MAX)
}

fn lacks_turn_costs(area: &Area) -> bool {
    area.router.costing.has_turn_costs() != area.router.metric.relaxation.costing.has_turn_costs()
}

/// The most junctions over which a metric is tailored.
fn affordable(area: &Area) -> usize {
    (LONGEST_TAILORING / tailoring(area)) as usize
}

fn tailoring(area: &Area) -> u64 {
    let costing = &area.router.costing;
    TAILORING[usize::from(costing.has_turn_costs() || !costing.graph.rules.is_empty())]
}
