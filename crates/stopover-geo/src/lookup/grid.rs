//! The grid of the paper's section 3.1.1.

use std::f64::consts::PI;

use super::flat::{Flat, FlatLeg, corners};
use super::window::Window;

const POINTS_PER_CELL: f64 = 4.0;

/// The share of a cell by which a buffer is widened, since dividing by the side may round a point
/// at an edge into the next cell.
const CELL_ROUNDING: f64 = 1e-6;

#[derive(Clone, Debug)]
pub(super) struct Grid {
    origin: Flat,
    side: f64,
    /// Columns and rows.
    size: [usize; 2],
    /// Where each cell begins in `members`, row by row, and where the last one ends.
    starts: Vec<u32>,
    members: Vec<u32>,
}

impl Grid {
    pub(super) fn new(points: &[Flat]) -> Self {
        let [low, high] = corners(points.iter().copied());
        let (width, height) = (high[0] - low[0], high[1] - low[1]);
        let cells = (points.len() as f64 / POINTS_PER_CELL).ceil();
        // The second term keeps the cells few when the points lie along a line.
        let side = (width * height / cells).sqrt().max(width.max(height) / cells);
        let side = if side > 1e-100 { side } else { 1.0 };
        let size = [width, height].map(|extent| (extent / side) as usize + 1);
        let mut grid = Self { origin: low, side, size, starts: Vec::new(), members: Vec::new() };

        let cells: Vec<usize> =
            points.iter().map(|&[x, y]| grid.cell(1, y) * size[0] + grid.cell(0, x)).collect();
        grid.starts = vec![0; size[0] * size[1] + 1];
        cells.iter().for_each(|&cell| grid.starts[cell] += 1);
        (1..grid.starts.len()).for_each(|cell| grid.starts[cell] += grid.starts[cell - 1]);
        grid.members = vec![0; points.len()];
        for (at, &cell) in cells.iter().enumerate().rev() {
            grid.starts[cell] -= 1;
            grid.members[grid.starts[cell] as usize] = at as u32;
        }
        grid
    }

    /// The first step: widens a buffer around the leg until `cost` accepts a point, and returns the
    /// least cost in that buffer. The first buffer is expected to hold one point.
    ///
    /// The paper adds that area each time. Doubling it ends as surely, and soon on clustered data.
    pub(super) fn widen_buffer(&self, leg: &FlatLeg, cost: impl Fn(usize) -> Option<f64>) -> f64 {
        let cells = (self.size[0] * self.size[1]) as f64;
        let mut area = cells * self.side * self.side / self.members.len() as f64;
        loop {
            // Solves 2·l·x + π·x² = area, in the form that does not cancel on a long leg.
            let width = area / ((leg.length * leg.length + PI * area).sqrt() + leg.length);
            let (mut least, mut seen) = (f64::INFINITY, 0);
            self.buffer(leg, width, |at| {
                seen += 1;
                least = least.min(cost(at).unwrap_or(f64::INFINITY));
            });
            if least.is_finite() || seen == self.members.len() || !area.is_finite() {
                return least;
            }
            area *= 2.0;
        }
    }

    /// The second step: checks the ellipse, which lies in the buffer as wide as its minor radius.
    pub(super) fn search(
        &self,
        leg: &FlatLeg,
        window: &mut Window,
        mut measure: impl FnMut(usize, &mut Window),
    ) {
        let major = leg.pad(window.max_cost);
        if major >= leg.length {
            let minor_radius = ((major - leg.length) * (major + leg.length)).sqrt() / 2.0;
            self.buffer(leg, minor_radius, |at| measure(at, window));
        }
    }

    /// Visits the points of every cell that comes within `width` of the leg.
    fn buffer(&self, leg: &FlatLeg, width: f64, mut visit: impl FnMut(usize)) {
        let width = leg.pad(width) + CELL_ROUNDING * self.side;
        let [a, b] = leg.ends;
        let (low, high) = if a[1] <= b[1] { (a, b) } else { (b, a) };
        let x_at = |y: f64| match y {
            _ if y <= low[1] => low[0],
            _ if y >= high[1] => high[0],
            _ => low[0] + (high[0] - low[0]) * ((y - low[1]) / (high[1] - low[1])),
        };
        for row in self.cell(1, low[1] - width)..=self.cell(1, high[1] + width) {
            let bottom = self.origin[1] + row as f64 * self.side;
            let (x0, x1) = (x_at(bottom - width), x_at(bottom + self.side + width));
            let first = row * self.size[0] + self.cell(0, x0.min(x1) - width);
            let last = row * self.size[0] + self.cell(0, x0.max(x1) + width);
            let members =
                &self.members[self.starts[first] as usize..self.starts[last + 1] as usize];
            members.iter().for_each(|&at| visit(at as usize));
        }
    }

    fn cell(&self, axis: usize, coordinate: f64) -> usize {
        (((coordinate - self.origin[axis]) / self.side) as usize).min(self.size[axis] - 1)
    }
}
