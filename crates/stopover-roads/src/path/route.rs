//! A route along the streets.

use stopover_geo::Point;

use super::climb::climb;
use super::passing::Passing;
use super::stretch::{Arm, Stretch};
use crate::Weight;

/// A route along the streets.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Path {
    pub(crate) points: Vec<Point>,
    pub(crate) stretches: Vec<Stretch>,
    /// In the order of their points.
    #[cfg_attr(feature = "serde", serde(default))]
    pub(crate) arms: Vec<Arm>,
    /// One for each point, or none.
    #[cfg_attr(feature = "serde", serde(default))]
    pub(crate) heights: Vec<Option<f32>>,
    #[cfg_attr(feature = "serde", serde(default))]
    pub(crate) passings: Vec<Passing>,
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

    /// The metres above the sea at each of its points, where they are known. There are none at all
    /// unless the streets [have heights](crate::Streets::with_heights).
    pub fn heights(&self) -> &[Option<f32>] {
        &self.heights
    }

    /// The metres that it climbs and that it descends, if the streets have heights. A hump or a dip of
    /// under 5 m is taken for noise.
    pub fn climb(&self) -> Option<[f64; 2]> {
        (!self.heights.is_empty()).then(|| climb(&self.heights))
    }

    /// Where it counts on a way, a gate or a turn that depends on conditions.
    #[doc(hidden)]
    pub fn passings(&self) -> &[Passing] {
        &self.passings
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

    /// Gives the last point its height, and leaves those of any before it that have none unknown.
    pub(crate) fn set_height(&mut self, height: f32) {
        self.heights.resize(self.points.len(), None);
        self.heights[self.points.len() - 1] = Some(height).filter(|height| !height.is_nan());
    }

    /// Puts each door at the height of its street.
    pub(crate) fn level_doors(&mut self, has_doors: [bool; 2]) {
        if let [door, street, ..] = &mut self.heights[..] {
            *door = door.or(street.filter(|_| has_doors[0]));
        }
        if let Some(&street) = self.heights.last() {
            self.heights.resize(self.points.len(), street);
        }
        if let [.., street, door] = &mut self.heights[..] {
            *door = door.or(street.filter(|_| has_doors[1]));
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
        let (offset, gone) = (self.points.len() - 1, self.duration());
        if !other.heights.is_empty() {
            self.heights.resize(offset + 1, None);
            self.heights.extend_from_slice(&other.heights[1..]);
        }
        self.points.extend_from_slice(&other.points[1..]);
        self.arms.extend(other.arms.iter().map(|&it| Arm { at: it.at + offset, ..it }));
        self.passings.extend(other.passings.iter().cloned().map(|mut passing| {
            passing.seconds = passing.seconds.map(|second| second + gone);
            passing
        }));
        self.stretches
            .extend(other.stretches.iter().map(|&it| Stretch { last: it.last + offset, ..it }));
    }

    /// The same way back, for a path on which both directions are alike.
    pub(crate) fn reversed(mut self) -> Self {
        let (mut first, end) = (0, self.points.len() - 1);
        for stretch in &mut self.stretches {
            (first, stretch.last, stretch.is_forward) =
                (stretch.last, end - first, !stretch.is_forward);
        }
        self.arms.iter_mut().for_each(|arm| arm.at = end - arm.at);
        self.arms.reverse();
        if !self.heights.is_empty() {
            self.heights.resize(end + 1, None);
            self.heights.reverse();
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
