//! Travel costs with a duration or a length beside them.

use stopover_geo::Window;

use crate::proof::DETOUR_ROUNDING;
use crate::{Candidates, Error, Measure, Travel};

/// Lengths covered at a steady speed. A leg costs the time that it takes, and keeps its length.
#[derive(Clone, Copy, Debug)]
pub struct AtSpeed<T> {
    lengths: T,
    speed: f64,
}

impl<T: Travel> AtSpeed<T> {
    /// Covers `speed` of the costs of `lengths` in one unit of time.
    ///
    /// # Errors
    /// When the speed is not a finite number above 0.
    pub fn new(lengths: T, speed: f64) -> Result<Self, Error> {
        if speed > 0.0 && speed.is_finite() {
            Ok(Self { lengths, speed })
        } else {
            Err(Error::Speed(speed))
        }
    }
}

impl<T: Travel> Travel for AtSpeed<T> {
    type Site = T::Site;

    fn cost(&self, from: T::Site, to: T::Site) -> f64 {
        self.lengths.cost(from, to) / self.speed
    }

    fn bound(&self, from: T::Site, to: T::Site) -> f64 {
        self.lengths.bound(from, to) / self.speed
    }

    fn bound_into(&self, from: T::Site, to: T::Site) -> f64 {
        self.lengths.bound_into(from, to) / self.speed
    }

    fn measure(&self, measure: Measure, from: T::Site, to: T::Site) -> f64 {
        if measure == Measure::Length { self.lengths.cost(from, to) } else { self.cost(from, to) }
    }

    fn measure_bound(&self, measure: Measure, _: T::Site, _: T::Site, bound: f64) -> f64 {
        if measure == Measure::Length { bound * self.speed } else { bound }
    }

    fn contains(&self, site: T::Site) -> bool {
        self.lengths.contains(site)
    }

    fn is_metric(&self) -> bool {
        self.lengths.is_metric()
    }

    fn detours(
        &self,
        candidates: &Candidates<T::Site>,
        from: T::Site,
        to: T::Site,
        mut window: Window,
        mut visit: impl FnMut(usize, f64, &mut Window),
    ) {
        let outward = self.speed * (1.0 + DETOUR_ROUNDING);
        let in_length = |time: Window| Window::new(time.max_cost * outward, time.min_score);
        self.lengths.detours(candidates, from, to, in_length(window), |at, length, lengths| {
            if length / self.speed <= window.max_cost {
                visit(at, length / self.speed, &mut window);
                *lengths = in_length(window);
            }
        });
    }
}

/// The costs of one [`Travel`], with those of another as a [`Measure`] of the same legs: a routing
/// server's table of durations and its table of distances, say. Nest two for both measures.
#[derive(Clone, Copy, Debug)]
pub struct Measured<T, M> {
    costs: T,
    measure: Measure,
    amounts: M,
}

impl<T: Travel, M: Travel<Site = T::Site>> Measured<T, M> {
    /// Takes each leg's cost from `costs`, and its `measure` from `amounts`.
    pub fn new(costs: T, measure: Measure, amounts: M) -> Self {
        Self { costs, measure, amounts }
    }
}

impl<T: Travel, M: Travel<Site = T::Site>> Travel for Measured<T, M> {
    type Site = T::Site;

    fn cost(&self, from: T::Site, to: T::Site) -> f64 {
        self.costs.cost(from, to)
    }

    fn bound(&self, from: T::Site, to: T::Site) -> f64 {
        self.costs.bound(from, to)
    }

    fn bound_into(&self, from: T::Site, to: T::Site) -> f64 {
        self.costs.bound_into(from, to)
    }

    fn measure(&self, measure: Measure, from: T::Site, to: T::Site) -> f64 {
        if measure == self.measure {
            self.amounts.cost(from, to)
        } else {
            self.costs.measure(measure, from, to)
        }
    }

    fn measure_bound(&self, measure: Measure, from: T::Site, to: T::Site, bound: f64) -> f64 {
        if measure == self.measure {
            self.amounts.bound(from, to)
        } else {
            self.costs.measure_bound(measure, from, to, bound)
        }
    }

    fn measure_bound_into(&self, measure: Measure, from: T::Site, to: T::Site, bound: f64) -> f64 {
        if measure == self.measure {
            self.amounts.bound_into(from, to)
        } else {
            self.costs.measure_bound_into(measure, from, to, bound)
        }
    }

    fn contains(&self, site: T::Site) -> bool {
        self.costs.contains(site) && self.amounts.contains(site)
    }

    fn is_metric(&self) -> bool {
        self.costs.is_metric()
    }

    fn is_lazy(&self) -> bool {
        self.costs.is_lazy()
    }

    fn is_loose(&self) -> bool {
        self.costs.is_loose()
    }

    fn ways_out(
        &self,
        candidates: &Candidates<T::Site>,
        from: T::Site,
        window: Window,
        visit: &mut dyn FnMut(usize, f64, &mut Window),
    ) {
        self.costs.ways_out(candidates, from, window, visit);
    }

    fn detours(
        &self,
        candidates: &Candidates<T::Site>,
        from: T::Site,
        to: T::Site,
        window: Window,
        visit: impl FnMut(usize, f64, &mut Window),
    ) {
        self.costs.detours(candidates, from, to, window, visit);
    }
}
