//! Places that lie far from the streets, but would lie among them with their coordinates swapped.

use stopover_geo::{Bounds, Point, Space};
use stopover_roads::Streets;

use super::shape::{fits_degrees, swapped};

const MAX_POINTS: usize = 128;

/// A street within this many degrees is near: some 2 km.
const NEAR: f64 = 0.02;

/// Points spread evenly over a file of any length.
#[derive(Default)]
pub(crate) struct Sample {
    points: Vec<Point>,
    seen: u64,
    /// How often the points were thinned to a half.
    halvings: u32,
}

impl Sample {
    pub(crate) fn add(&mut self, point: Point) {
        if self.seen.is_multiple_of(1 << self.halvings) {
            if self.points.len() == MAX_POINTS {
                self.points = self.points.iter().copied().step_by(2).collect();
                self.halvings += 1;
            }
            self.points.push(point);
        }
        self.seen += 1;
    }

    /// A note for the file, if it needs one.
    pub(crate) fn hint(&self, streets: &Streets) -> Option<String> {
        let is_near = |point: Point| {
            let [a, b] = [-NEAR, NEAR].map(|by| Point::new(point.x() + by, point.y() + by));
            fits_degrees(point) && streets.within(Bounds::new(a, b)).next().is_some()
        };
        let points = self.points.iter().filter(|_| streets.space() == Space::Sphere);
        let astray = points.filter(|&&point| is_near(swapped(point)) && !is_near(point)).count();
        let which = if astray == self.points.len() { "its" } else { "some of its" };
        (astray > 0).then(|| {
            format!(
                "{which} places lie far from the streets, but would lie among them if latitude \
                 and longitude were swapped"
            )
        })
    }
}
