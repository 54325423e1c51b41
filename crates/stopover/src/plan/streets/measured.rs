//! A region's costs, with the lengths and durations of the same legs.

use std::collections::HashMap;
use std::sync::{Mutex, PoisonError};

use stopover_roads::{Network, Snap, Table, Weight};
use stopover_route::{Candidates, Measure, Travel, Window};

/// The units of cost by which the legs of a whole route may be rounded down.
const ROUNDING: f64 = 1024.0;

pub(crate) struct Measured {
    pub(super) table: Table,
    /// Present if a measure other than the cost counts.
    pub(super) others: Option<Others>,
}

/// Finds what the cheapest paths measure, one by one. Bounds come from the paths that are best in
/// that measure itself.
pub(super) struct Others {
    pub(super) network: Network,
    pub(super) weight: Weight,
    /// The doors of the start and of the end, and the sites that follow them.
    pub(super) ends: [Vec<Snap>; 2],
    pub(super) stops: Vec<Snap>,
    pub(super) gauges: Vec<Gauge>,
    /// Each leg's length and duration.
    pub(super) known: Mutex<HashMap<(usize, usize), [f64; 2]>>,
}

pub(super) struct Gauge {
    pub(super) weight: Weight,
    pub(super) table: Table,
    /// The table's horizon, if no route may exceed that.
    pub(super) limit: Option<f64>,
}

impl Measured {
    /// The gauge for a measure, unless that is the cost.
    fn gauge(&self, measure: Measure) -> Option<(&Others, &Gauge)> {
        let weight = if measure == Measure::Length { Weight::Distance } else { Weight::Time };
        let others = self.others.as_ref()?;
        Some((others, others.gauges.iter().find(|gauge| gauge.weight == weight)?))
    }
}

impl Others {
    fn doors(&self, site: usize) -> &[Snap] {
        match site.checked_sub(self.ends.len()) {
            Some(stop) => &self.stops[stop..=stop],
            None => &self.ends[site],
        }
    }

    fn path(&self, from: usize, to: usize) -> [f64; 2] {
        *self.known.lock().unwrap_or_else(PoisonError::into_inner).entry((from, to)).or_insert_with(
            || {
                let sites = [from, to].map(|site| self.doors(site));
                let path = self.network.path_between(sites, self.weight, f64::INFINITY);
                [Weight::Distance, Weight::Time].map(|weight| {
                    path.as_ref().map_or(f64::INFINITY, |(path, _)| path.cost(weight))
                })
            },
        )
    }

    /// A gauge's `bound`, or where its table does not reach, the next best thing.
    fn or_beyond(&self, gauge: &Gauge, bound: f64, [from, to]: [usize; 2]) -> f64 {
        match gauge.limit {
            _ if bound.is_finite() => bound,
            // It stays finite, so that a route can still be found to say how far off the limit is.
            Some(limit) => 2.0 * limit + 1.0,
            None => {
                let pairs = self
                    .doors(from)
                    .iter()
                    .flat_map(|a| self.doors(to).iter().map(move |b| (a, b)));
                let apart = pairs.map(|(a, b)| self.network.space().distance(a.point(), b.point()));
                let apart = apart.fold(f64::INFINITY, f64::min);
                (apart * self.network.pace(gauge.weight) - ROUNDING).max(0.0)
            }
        }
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

    fn measure(&self, measure: Measure, from: usize, to: usize) -> f64 {
        match self.gauge(measure) {
            Some((others, _)) => others.path(from, to)[usize::from(measure != Measure::Length)],
            None => self.cost(from, to),
        }
    }

    fn measure_bound(&self, measure: Measure, from: usize, to: usize, bound: f64) -> f64 {
        self.gauge(measure).map_or(bound, |(others, gauge)| {
            others.or_beyond(gauge, gauge.table.bound(from, to), [from, to])
        })
    }

    fn measure_bound_into(&self, measure: Measure, from: usize, to: usize, bound: f64) -> f64 {
        self.gauge(measure).map_or(bound, |(others, gauge)| {
            others.or_beyond(gauge, gauge.table.bound_into(from, to), [from, to])
        })
    }
}
