//! A region's costs, with the lengths and durations of the same legs.

use std::collections::HashMap;
use std::sync::{Mutex, PoisonError};

use stopover_roads::{Table, Weight};
use stopover_route::{Candidates, Measure, Travel, Window};

pub(crate) struct Measured {
    pub(super) table: Table,
    /// The measures that count, other than the cost.
    pub(super) gauges: Vec<Gauge>,
}

/// Finds what the cheapest paths measure, one by one. Bounds come from the paths that are best in
/// that measure itself.
pub(super) struct Gauge {
    weight: Weight,
    least: Table,
    known: Mutex<HashMap<[usize; 2], f64>>,
}

impl Gauge {
    pub(super) fn new(weight: Weight, least: Table) -> Self {
        Self { weight, least, known: Mutex::default() }
    }

    fn measure(&self, costs: &Table, leg: [usize; 2]) -> f64 {
        let mut known = self.known.lock().unwrap_or_else(PoisonError::into_inner);
        *known.entry(leg).or_insert_with(|| costs.cost_by(leg, self.weight))
    }
}

impl Measured {
    /// The gauge for a measure, unless that is the cost.
    fn gauge(&self, measure: Measure) -> Option<&Gauge> {
        let weight = if measure == Measure::Length { Weight::Distance } else { Weight::Time };
        self.gauges.iter().find(|gauge| gauge.weight == weight)
    }
}

impl Travel for Measured {
    type Site = usize;

    #[inline]
    fn cost(&self, from: usize, to: usize) -> f64 {
        self.table.cost(from, to)
    }

    #[inline]
    fn bound(&self, from: usize, to: usize) -> f64 {
        self.table.bound(from, to)
    }

    #[inline]
    fn bound_into(&self, from: usize, to: usize) -> f64 {
        self.table.bound_into(from, to)
    }

    fn contains(&self, site: usize) -> bool {
        site < self.table.site_count()
    }

    fn is_lazy(&self) -> bool {
        self.table.is_lazy()
    }

    fn is_loose(&self) -> bool {
        self.table.is_loose()
    }

    fn detours(
        &self,
        candidates: &Candidates<usize>,
        from: usize,
        to: usize,
        window: Window,
        visit: impl FnMut(usize, f64, &mut Window),
    ) {
        self.table.detours(candidates, from, to, window, visit);
    }

    fn ways_out(
        &self,
        candidates: &Candidates<usize>,
        from: usize,
        window: Window,
        visit: &mut dyn FnMut(usize, f64, &mut Window),
    ) {
        self.table.ways_out(candidates, from, window, visit);
    }

    fn measure(&self, measure: Measure, from: usize, to: usize) -> f64 {
        self.gauge(measure)
            .map_or_else(|| self.cost(from, to), |gauge| gauge.measure(&self.table, [from, to]))
    }

    fn measure_bound(&self, measure: Measure, from: usize, to: usize, bound: f64) -> f64 {
        self.gauge(measure).map_or(bound, |gauge| gauge.least.bound(from, to))
    }

    fn measure_bound_into(&self, measure: Measure, from: usize, to: usize, bound: f64) -> f64 {
        self.gauge(measure).map_or(bound, |gauge| gauge.least.bound_into(from, to))
    }
}
