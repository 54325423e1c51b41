//! The flat picture of the points on which the indexes work.
//!
//! The Earth is projected straight onto the plane that touches it at the middle of the points.
//! That never stretches a distance, so whatever lies in a true ellipse lies in the flat ellipse of
//! the same length, wherever the points are.

use crate::Space;
use crate::space::{NO_LENGTH, Vector, add, dot, sub, unit};

/// The share by which a flat distance may err: a projection and two square roots round a few dozen
/// times at 2⁻⁵³ each. Bounds are widened by it, and what passes them is measured exactly.
const ROUNDING: f64 = 1e-14;

/// Squares of lengths below about 10⁻¹⁵⁴ underflow, so any length up to this may come out as 0.
const UNDERFLOW: f64 = 1e-140;

pub(super) type Flat = [f64; 2];

#[derive(Clone, Debug)]
pub(super) struct Projection {
    origin: Vector,
    axes: [Vector; 2],
}

impl Projection {
    pub(super) fn new(space: Space, points: &[Vector]) -> Self {
        let origin = points.first().copied().unwrap_or_default();
        if space == Space::Plane {
            return Self { origin, axes: [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0]] };
        }
        let up = unit(points.iter().copied().fold([0.0; 3], add)).unwrap_or([0.0, 0.0, 1.0]);
        let east = unit([-up[1], up[0], 0.0]).unwrap_or([1.0, 0.0, 0.0]);
        let north = [-up[2] * east[1], up[2] * east[0], up[0] * east[1] - up[1] * east[0]];
        Self { origin, axes: [east, north] }
    }

    #[inline]
    pub(super) fn flatten(&self, point: Vector) -> Flat {
        let offset = sub(point, self.origin);
        [dot(offset, self.axes[0]), dot(offset, self.axes[1])]
    }

    #[inline]
    pub(super) fn leg(&self, [from, to]: [Vector; 2]) -> FlatLeg {
        let (a, b) = (self.flatten(from), self.flatten(to));
        let (x, y) = (b[0] - a[0], b[1] - a[1]);
        let length = (x * x + y * y).sqrt();
        let magnitude: f64 = sub(from, self.origin).iter().map(|c| c.abs()).sum();
        FlatLeg {
            ends: [a, b],
            centre: [a[0].midpoint(b[0]), a[1].midpoint(b[1])],
            axis: if length > NO_LENGTH { [x / length, y / length] } else { [1.0, 0.0] },
            length,
            rounding: ROUNDING * magnitude + UNDERFLOW,
        }
    }
}

#[derive(Debug)]
pub(super) struct FlatLeg {
    pub(super) ends: [Flat; 2],
    pub(super) length: f64,
    centre: Flat,
    axis: Flat,
    rounding: f64,
}

impl FlatLeg {
    /// `max_cost` with room for rounding, so that a flat bound never rules out a true answer.
    #[inline]
    pub(super) fn pad(&self, max_cost: f64) -> f64 {
        max_cost * (1.0 + ROUNDING) + self.rounding
    }

    /// A lower bound on the way through any point of a box.
    ///
    /// The sum of the box's distances to the two ends is weak on a long leg. This takes instead
    /// how near the box comes to the leg's middle, along the leg and across it.
    #[inline(always)]
    pub(super) fn through_box(&self, centre: Flat, half: Flat) -> f64 {
        let (x, y) = (centre[0] - self.centre[0], centre[1] - self.centre[1]);
        let [cos, sin] = self.axis;
        let positive = |d: f64| if d > 0.0 { d } else { 0.0 };
        let along =
            positive((x * cos + y * sin).abs() - (half[0] * cos.abs() + half[1] * sin.abs()));
        let across =
            positive((y * cos - x * sin).abs() - (half[0] * sin.abs() + half[1] * cos.abs()));
        let (near, far) = (along - self.length / 2.0, along + self.length / 2.0);
        (near * near + across * across).sqrt() + (far * far + across * across).sqrt()
    }

    /// The way through a point.
    #[inline(always)]
    pub(super) fn through(&self, [x, y]: Flat) -> f64 {
        let to =
            |[end_x, end_y]: Flat| ((x - end_x) * (x - end_x) + (y - end_y) * (y - end_y)).sqrt();
        to(self.ends[0]) + to(self.ends[1])
    }
}

/// The lowest and highest corner of the box around `points`.
pub(super) fn corners(points: impl IntoIterator<Item = Flat>) -> [Flat; 2] {
    points.into_iter().fold([[f64::INFINITY; 2], [f64::NEG_INFINITY; 2]], |[low, high], [x, y]| {
        [[low[0].min(x), low[1].min(y)], [high[0].max(x), high[1].max(y)]]
    })
}

/// A box as its centre and half its sides, the latter rounded up.
#[inline]
pub(super) fn centre_and_half([low, high]: [Flat; 2]) -> (Flat, Flat) {
    let half = |i: usize| (high[i] - low[i]) / 2.0 + ROUNDING * (low[i].abs() + high[i].abs());
    ([low[0].midpoint(high[0]), low[1].midpoint(high[1])], [half(0), half(1)])
}
