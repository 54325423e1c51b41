//! A route along the streets.

use stopover_geo::Point;

use super::directions::{self, Step};
use super::stretch::Stretch;
use crate::{Streets, Weight};

/// A route along the streets.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Path {
    pub(crate) points: Vec<Point>,
    pub(crate) stretches: Vec<Stretch>,
    /// By [`Weight`].
    pub(crate) costs: [u64; 3],
    pub(crate) scale: [f64; 3],
    /// A metre, or on a plane what stands in for one.
    pub(crate) metre: f64,
    /// Always 0. A path that an earlier release reads must have it.
    pub(crate) settled: u64,
}

impl Path {
    /// The geometry, from the first snapped point or its door to the second. No point is repeated
    /// in a row, so a path that goes nowhere has only one.
    pub fn points(&self) -> &[Point] {
        &self.points
    }

    /// The length in metres or planar units.
    pub fn length(&self) -> f64 {
        self.measure(Weight::Distance)
    }

    /// The duration in seconds.
    pub fn duration(&self) -> f64 {
        self.measure(Weight::Time)
    }

    /// The [effort](Weight::Effort) in seconds.
    pub fn effort(&self) -> f64 {
        self.measure(Weight::Effort)
    }

    /// The length, duration or effort as a whole number, as a [`Table`](crate::Table) gives it.
    pub fn cost(&self, weight: Weight) -> f64 {
        self.costs[weight as usize] as f64
    }

    /// The length of the parts that are [dangerous](crate::Street::dangerous), or next to a
    /// [hazard](crate::StreetsBuilder::add_hazard).
    pub fn dangerous_length(&self) -> f64 {
        let dangerous = self.stretches.iter().filter(|stretch| stretch.is_dangerous);
        dangerous.fold(0.0, |sum, stretch| sum + stretch.length)
    }

    /// Directions for following it, with the names that `streets` have. Those must be the streets
    /// that its network was derived from. A path that goes nowhere has no steps.
    pub fn steps(&self, streets: &Streets) -> Vec<Step> {
        directions::steps(streets, &self.points, &self.stretches, self.metre)
    }

    fn measure(&self, weight: Weight) -> f64 {
        self.cost(weight) / self.scale[weight as usize]
    }

    #[inline]
    pub(crate) fn go_to(&mut self, point: Point) {
        if self.points.last() != Some(&point) {
            self.points.push(point);
        }
    }

    /// Goes on to `point`, which ends `stretch`. With `goes_on`, that may be the last one continued.
    pub(crate) fn extend(&mut self, point: Point, mut stretch: Stretch, goes_on: bool) {
        self.go_to(point);
        stretch.last = self.points.len() - 1;
        let kind = |it: &Stretch| (it.line, it.mode, it.is_dangerous);
        match self.stretches.last_mut().filter(|last| goes_on && kind(last) == kind(&stretch)) {
            Some(last) => {
                last.last = stretch.last;
                last.length += stretch.length;
                last.duration += stretch.duration;
            }
            None => self.stretches.push(stretch),
        }
    }

    /// Goes on along `other`, which begins where this ends. The costs are the caller's to add.
    pub(crate) fn append(&mut self, other: &Self) {
        let offset = self.points.len() - 1;
        self.points.extend_from_slice(&other.points[1..]);
        self.stretches
            .extend(other.stretches.iter().map(|&it| Stretch { last: it.last + offset, ..it }));
    }

    /// The same way back, for a path on which both directions are alike.
    pub(crate) fn reversed(mut self) -> Self {
        let (mut first, end) = (0, self.points.len() - 1);
        for at in 0..self.stretches.len() {
            let other_way = self.stretches.get(at + 1).and_then(|next| next.other_way);
            let stretch = &mut self.stretches[at];
            (first, stretch.last, stretch.other_way) = (stretch.last, end - first, other_way);
        }
        self.points.reverse();
        self.stretches.reverse();
        self
    }
}

#[cfg(feature = "geo-types")]
impl From<&Path> for stopover_geo::geo_types::LineString {
    fn from(path: &Path) -> Self {
        path.points.iter().copied().collect()
    }
}
