//! A region's costs, with the lengths and durations of the same legs.

use std::collections::HashMap;
use std::sync::{Mutex, PoisonError};

use stopover_roads::{Table, Weight};
use stopover_route::{Bases, Candidates, Measure, Travel, Window};

pub(crate) struct Measured {
    pub(super) table: Table,
    /// The measures that count, other than the cost.
    pub(super) gauges: Vec<Gauge>,
    /// Whether each leg is travelled from its end to its beginning.
    pub(super) is_backwards: bool,
    pub(super) bases: Option<Box<dyn Bases + Sync>>,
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
    /// A leg as it is travelled.
    #[inline(always)]
    fn leg(&self, from: usize, to: usize) -> [usize; 2] {
        if self.is_backwards { [to, from] } else { [from, to] }
    }

    /// The bound on a leg in `table`, where many in a row have the same `from`, or else the same `to`.
    #[inline(always)]
    fn bound_in(&self, table: &Table, from: usize, to: usize, shares_from: bool) -> f64 {
        match (self.is_backwards, shares_from) {
            (false, true) => table.bound(from, to),
            (false, false) => table.bound_into(from, to),
            (true, _) => reversed_bound(table, from, to, shares_from),
        }
    }

    /// The gauge for a measure, unless that is the cost.
    fn gauge(&self, measure: Measure) -> Option<&Gauge> {
        let weight = if measure == Measure::Length { Weight::Distance } else { Weight::Time };
        self.gauges.iter().find(|gauge| gauge.weight == weight)
    }
}

fn reversed_bound(table: &Table, from: usize, to: usize, shares_from: bool) -> f64 {
    if shares_from { table.bound_into(to, from) } else { table.bound(to, from) }
}

impl Travel for Measured {
    type Site = usize;

    #[inline]
    fn cost(&self, from: usize, to: usize) -> f64 {
        let [from, to] = self.leg(from, to);
        self.table.cost(from, to)
    }

    #[inline]
    fn bound(&self, from: usize, to: usize) -> f64 {
        self.bound_in(&self.table, from, to, true)
    }

    #[inline]
    fn bound_into(&self, from: usize, to: usize) -> f64 {
        self.bound_in(&self.table, from, to, false)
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

    fn bases(&self) -> Option<&dyn Bases> {
        self.bases.as_ref().map(|bases| &**bases as _)
    }

    fn detours(
        &self,
        candidates: &Candidates<usize>,
        from: usize,
        to: usize,
        window: Window,
        visit: impl FnMut(usize, f64, &mut Window),
    ) {
        let [from, to] = self.leg(from, to);
        self.table.detours(candidates, from, to, window, visit);
    }

    fn ways_out(
        &self,
        candidates: &Candidates<usize>,
        from: usize,
        mut window: Window,
        visit: &mut dyn FnMut(usize, f64, &mut Window),
    ) {
        if !self.is_backwards {
            return self.table.ways_out(candidates, from, window, visit);
        }
        for (at, place) in candidates.as_slice().iter().enumerate() {
            let cost = self.bound(from, place.site());
            if place.score() >= window.min_score && cost <= window.max_cost {
                visit(at, cost, &mut window);
            } else if window.max_cost < 0.0 {
                break;
            }
        }
    }

    fn measure(&self, measure: Measure, from: usize, to: usize) -> f64 {
        self.gauge(measure).map_or_else(
            || self.cost(from, to),
            |gauge| gauge.measure(&self.table, self.leg(from, to)),
        )
    }

    fn measure_bound(&self, measure: Measure, from: usize, to: usize, bound: f64) -> f64 {
        self.gauge(measure).map_or(bound, |gauge| self.bound_in(&gauge.least, from, to, true))
    }

    fn measure_bound_into(&self, measure: Measure, from: usize, to: usize, bound: f64) -> f64 {
        self.gauge(measure).map_or(bound, |gauge| self.bound_in(&gauge.least, from, to, false))
    }
}
