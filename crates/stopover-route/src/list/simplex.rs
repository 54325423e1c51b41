//! The dual simplex method, for small programs in which every variable lies between two bounds.
//!
//! Any basis is then dual feasible once the other variables go to their cheaper bounds, so rows, costs
//! and bounds may change between solves. No proof rests on its arithmetic: it only chooses the prices,
//! and [`Program::bound`] holds whatever they are.

use super::model::min;
use crate::budget::Budget;

/// Smaller factors are rounding, and so are smaller shares of the greatest cost.
const TINY: f64 = 1e-9;
const GRAIN: f64 = 1e-14;

/// By how much a variable may lie outside its bounds, and the least pivot.
pub(super) const LOOSE: f64 = 1e-6;

/// After so many pivots, the inverse is worked out afresh.
const WORN: usize = 1500;

const NONBASIC: usize = usize::MAX;

#[derive(Clone, Debug)]
pub(super) struct Variable {
    pub(super) cost: f64,
    pub(super) bounds: [f64; 2],
    pub(super) value: f64,
    reduced: f64,
    /// Its place in the basis.
    place: usize,
    /// Its rows, and its factor in each.
    column: Vec<(u32, f32)>,
}

/// Says that the terms add up to `sum`.
#[derive(Debug)]
struct Row {
    terms: Vec<(u32, f32)>,
    sum: f64,
}

#[derive(Debug, Default)]
pub(super) struct Program {
    pub(super) variables: Vec<Variable>,
    /// The variables that are not dropped.
    pub(super) live: Vec<usize>,
    rows: Vec<Row>,
    basis: Vec<usize>,
    inverse: Vec<Vec<f64>>,
    /// The price of each row.
    pub(super) prices: Vec<f64>,
    /// A smaller cost is rounding.
    grain: f64,
    pivots: usize,
}

impl Program {
    pub(super) fn add_variable(&mut self, cost: f64, most: f64) -> usize {
        let (bounds, column) = ([0.0, most], Vec::new());
        self.grain = self.grain.max(GRAIN * cost);
        self.live.push(self.variables.len());
        self.variables.push(Variable {
            cost,
            bounds,
            value: 0.0,
            reduced: 0.0,
            place: NONBASIC,
            column,
        });
        self.variables.len() - 1
    }

    /// Has `terms` add up to `sum`, or to as much as `slack` less. Gives the variable of that slack.
    pub(super) fn add_row(&mut self, mut terms: Vec<(u32, f32)>, sum: f64, slack: f64) -> usize {
        let (own, row) = (self.add_variable(0.0, slack), self.rows.len());
        let mut inverse = vec![0.0; row];
        for &(variable, factor) in &terms {
            if let Some(other) = self.inverse.get(self.variables[variable as usize].place) {
                subtract(&mut inverse, factor.into(), other);
            }
        }
        inverse.push(1.0);
        terms.push((own as u32, 1.0));
        for &(variable, factor) in &terms {
            self.variables[variable as usize].column.push((row as u32, factor));
        }
        self.inverse.iter_mut().for_each(|other| other.push(0.0));
        self.inverse.push(inverse);
        self.rows.push(Row { terms, sum });
        self.variables[own].place = row;
        self.basis.push(own);
        self.prices.push(0.0);
        own
    }

    pub(super) fn row_count(&self) -> usize {
        self.rows.len()
    }

    /// A variable's cost, less the prices of its rows.
    pub(super) fn priced(&self, variable: &Variable) -> f64 {
        let price = |&(row, factor): &(u32, f32)| self.prices[row as usize] * f64::from(factor);
        variable.cost - variable.column.iter().map(price).sum::<f64>()
    }

    /// No solution costs less, by weak duality.
    pub(super) fn bound(&self) -> f64 {
        let rows = self.rows.iter().zip(&self.prices).map(|(row, price)| row.sum * price);
        let variables = self.live.iter().map(|&at| &self.variables[at]).map(|variable| {
            let priced = self.priced(variable);
            min(priced * variable.bounds[0], priced * variable.bounds[1])
        });
        rows.chain(variables).sum()
    }

    /// Drops for good each variable that `is_useless`, unless the basis has it. Its value is then 0.
    pub(super) fn drop_variables(&mut self, is_useless: impl Fn(&Self, usize) -> bool) {
        let mut is_dropped = vec![false; self.variables.len()];
        for &at in &self.live {
            let Variable { place, bounds, .. } = self.variables[at];
            is_dropped[at] = place == NONBASIC && bounds[0] == 0.0 && is_useless(self, at);
        }
        self.live.retain(|&at| !is_dropped[at]);
        self.rows.iter_mut().for_each(|row| row.terms.retain(|term| !is_dropped[term.0 as usize]));
    }

    /// Whether the row of a `slack` has no say in the solution.
    pub(super) fn is_idle(&self, slack: usize) -> bool {
        self.variables[slack].place != NONBASIC
    }

    /// Drops the rows of some `slacks`, which must be [idle](Self::is_idle).
    pub(super) fn drop_rows(&mut self, slacks: &[usize]) {
        let (mut keeps_row, mut keeps_place) =
            (vec![true; self.rows.len()], vec![true; self.rows.len()]);
        for Variable { column, place, .. } in slacks.iter().map(|&slack| &self.variables[slack]) {
            (keeps_row[column[0].0 as usize], keeps_place[*place]) = (false, false);
        }
        keep(&mut self.basis, &keeps_place);
        keep(&mut self.inverse, &keeps_place);
        self.inverse.iter_mut().for_each(|row| keep(row, &keeps_row));
        keep(&mut self.rows, &keeps_row);
        keep(&mut self.prices, &keeps_row);
        self.live.retain(|at| !slacks.contains(at));
        self.live.iter().for_each(|&at| self.variables[at].column.clear());
        for (row, &(at, factor)) in
            (0..).zip(&self.rows).flat_map(|(row, own)| own.terms.iter().map(move |it| (row, it)))
        {
            self.variables[at as usize].column.push((row, factor));
        }
        self.basis.iter().enumerate().for_each(|(place, &at)| self.variables[at].place = place);
    }

    /// Works out the prices and the values afresh from the basis, and gives their cost.
    fn refresh(&mut self) -> f64 {
        self.reprice();
        let mut rest: Vec<_> = self.rows.iter().map(|row| row.sum).collect();
        for &at in &self.live {
            let reduced = self.priced(&self.variables[at]);
            let variable = &mut self.variables[at];
            if variable.place == NONBASIC {
                let is_high = if reduced.abs() <= self.grain {
                    variable.value > variable.bounds[0]
                } else {
                    reduced < 0.0
                };
                (variable.reduced, variable.value) =
                    (reduced, variable.bounds[usize::from(is_high)]);
                for &(row, factor) in variable.column.iter().take_while(|_| variable.value != 0.0) {
                    rest[row as usize] -= f64::from(factor) * variable.value;
                }
            }
        }
        for (&at, inverse) in self.basis.iter().zip(&self.inverse) {
            self.variables[at].value = dot(inverse, &rest);
        }
        self.live.iter().map(|&at| self.variables[at].cost * self.variables[at].value).sum()
    }

    /// The second round makes up for the rounding that the inverse has gathered.
    fn reprice(&mut self) {
        self.prices.fill(0.0);
        for _ in 0..2 {
            let errors: Vec<_> =
                self.basis.iter().map(|&at| self.priced(&self.variables[at])).collect();
            for (error, inverse) in errors.into_iter().zip(&self.inverse).filter(|it| it.0 != 0.0) {
                subtract(&mut self.prices, -error, inverse);
            }
        }
    }

    /// Pivots until all values are within their bounds, and then says so, or else until the cost is
    /// above `cutoff` or the budget is over.
    pub(super) fn solve(&mut self, cutoff: f64, budget: &mut Budget<'_>) -> bool {
        if self.pivots > WORN {
            self.invert();
        }
        let (mut cost, size) = (self.refresh(), self.rows.len() as u64);
        let (mut factors, beyond) =
            (vec![0.0; self.variables.len()], cutoff + cutoff.abs() * LOOSE);
        budget.spent += self.live.len() as u64 + size * size / 16;
        let is_solved = loop {
            let Some((place, excess)) = self.leaving() else { break true };
            if cost > beyond || budget.is_over() {
                break false;
            }
            self.live.iter().for_each(|&at| factors[at] = 0.0);
            for (row, &weight) in
                self.rows.iter().zip(&self.inverse[place]).filter(|it| *it.1 != 0.0)
            {
                budget.spent += row.terms.len() as u64 / 16;
                for &(at, factor) in &row.terms {
                    factors[at as usize] += weight * f64::from(factor);
                }
            }
            budget.spent += self.live.len() as u64 / 3 + size * size / 128;
            let Some(entering) = self.entering(&factors, excess.signum()) else {
                // There is no solution, so these prices lead to any bound.
                self.reprice();
                let step = (2.0 * (beyond - cost) + beyond.abs()) / excess;
                subtract(&mut self.prices, -step, &self.inverse[place]);
                return false;
            };
            let step = self.variables[entering].reduced / factors[entering];
            self.live.iter().for_each(|&at| self.variables[at].reduced -= step * factors[at]);
            self.variables[self.basis[place]].reduced = -step;
            cost += step * excess;
            self.pivot(place, entering, excess);
        };
        self.reprice();
        is_solved
    }

    /// The place in the basis that is farthest out of bounds, by dual steepest edge, and by how much.
    fn leaving(&self) -> Option<(usize, f64)> {
        let mut best = (0.0, None);
        for (place, &at) in self.basis.iter().enumerate() {
            let Variable { value, bounds, .. } = self.variables[at];
            let excess = value - value.clamp(bounds[0], bounds[1]);
            if excess.abs() > LOOSE {
                let steepness = excess * excess / dot(&self.inverse[place], &self.inverse[place]);
                best = if steepness > best.0 { (steepness, Some((place, excess))) } else { best };
            }
        }
        best.1
    }

    /// The variable whose reduced cost first changes its sign, as the prices move to one `side`.
    fn entering(&self, factors: &[f64], side: f64) -> Option<usize> {
        let mut best = (f64::INFINITY, None);
        for &at in self.live.iter().filter(|&&at| factors[at].abs() > LOOSE) {
            let Variable { value, bounds, reduced, place, .. } = self.variables[at];
            let sign = if value > bounds[0] { -1.0 } else { 1.0 };
            let rate = sign * side * factors[at];
            if place == NONBASIC && bounds[0] < bounds[1] && rate > 0.0 {
                let step = ((sign * reduced).max(0.0) + self.grain) / rate;
                best = if step < best.0 { (step, Some(at)) } else { best };
            }
        }
        best.1
    }

    /// Goes back to the basis of the slacks, and pivots the present one in.
    fn invert(&mut self) {
        let slacks =
            self.rows.iter().map(|row| row.terms[row.terms.len() - 1].0 as usize).collect();
        let (wanted, size) = (std::mem::replace(&mut self.basis, slacks), self.rows.len());
        wanted.iter().for_each(|&at| self.variables[at].place = NONBASIC);
        self.basis.iter().enumerate().for_each(|(place, &at)| self.variables[at].place = place);
        self.inverse =
            (0..size).map(|row| (0..size).map(|at| f64::from(at == row)).collect()).collect();
        let mut free: Vec<_> =
            (0..size).filter(|&place| !wanted.contains(&self.basis[place])).collect();
        for entering in wanted {
            let column = self.column(entering);
            let largest = (0..free.len())
                .max_by(|&a, &b| column[free[a]].abs().total_cmp(&column[free[b]].abs()));
            if let Some(at) = largest.filter(|&at| {
                self.variables[entering].place == NONBASIC && column[free[at]].abs() > LOOSE
            }) {
                self.pivot(free.swap_remove(at), entering, 0.0);
            }
        }
        self.pivots = 0;
    }

    /// What a unit of `variable` takes from each variable of the basis.
    fn column(&self, variable: usize) -> Vec<f64> {
        let term = |row: &[f64], &(at, factor): &(u32, f32)| row[at as usize] * f64::from(factor);
        let own = &self.variables[variable].column;
        self.inverse.iter().map(|row| own.iter().map(|it| term(row, it)).sum()).collect()
    }

    fn pivot(&mut self, place: usize, entering: usize, excess: f64) {
        let column = self.column(entering);
        self.pivots += 1;
        let (mut pivot, step) = (std::mem::take(&mut self.inverse[place]), excess / column[place]);
        pivot
            .iter_mut()
            .for_each(|it| *it = if it.abs() < TINY { 0.0 } else { *it / column[place] });
        for ((row, &at), &factor) in self.inverse.iter_mut().zip(&self.basis).zip(&column) {
            if factor.abs() > TINY {
                self.variables[at].value -= step * factor;
                subtract(row, factor, &pivot);
            }
        }
        self.inverse[place] = pivot;
        let leaving = &mut self.variables[std::mem::replace(&mut self.basis[place], entering)];
        (leaving.place, leaving.value) = (NONBASIC, leaving.bounds[usize::from(excess > 0.0)]);
        self.variables[entering].place = place;
        self.variables[entering].value += step;
    }
}

fn keep<T>(items: &mut Vec<T>, keeps: &[bool]) {
    let mut keeps = keeps.iter();
    items.retain(|_| keeps.next() == Some(&true));
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<4>(), b.as_chunks::<4>());
    let lanes = a
        .iter()
        .zip(b)
        .fold([0.0; 4], |sum, (a, b)| [0, 1, 2, 3].map(|at| sum[at] + a[at] * b[at]));
    lanes.iter().sum::<f64>() + a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum::<f64>()
}

fn subtract(from: &mut [f64], factor: f64, other: &[f64]) {
    from.iter_mut().zip(other).for_each(|(own, other)| *own -= factor * other);
}
