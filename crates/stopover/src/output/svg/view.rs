//! From points to pixels.

use stopover_geo::{Bounds, EARTH_RADIUS, Point, Space};

use crate::output::course;

pub(super) type Pixel = [f64; 2];

/// Pixels kept free around what the map must show.
const MARGIN: f64 = 56.0;

/// A map of the Earth shows at least this many metres, so that a short route has surroundings.
const LEAST_SPAN: f64 = 300.0;

/// The Earth is drawn azimuthal equidistant about the map's middle, which has no seam at the
/// antimeridian and no trouble at the poles.
#[derive(Clone, Copy, Debug)]
pub(super) struct View {
    pub(super) space: Space,
    pub(super) size: Pixel,
    /// Metres or planar units to a pixel.
    pub(super) resolution: f64,
    centre: Point,
    /// Where the map's middle lies from `centre`, east and north.
    shift: [f64; 2],
}

impl View {
    pub(super) fn around(space: Space, points: &[Point], size: Pixel) -> Self {
        let first = points.first().copied().unwrap_or_default();
        let mut view = Self { space, size, resolution: 1.0, centre: first, shift: [0.0; 2] };
        if space == Space::Sphere {
            let [east, north] = view.extent(points).0;
            view.centre = course::advance(first, east.atan2(north), east.hypot(north));
        }
        let (shift, span) = view.extent(points);
        let least = match space {
            Space::Sphere => LEAST_SPAN,
            Space::Plane if span == [0.0; 2] => 1.0,
            Space::Plane => 1e-200,
        };
        let needed = |axis: usize| span[axis].max(least) / (size[axis] - 2.0 * MARGIN);
        Self { shift, resolution: needed(0).max(needed(1)), ..view }
    }

    /// The middle and the sides of the box around the projected points.
    fn extent(&self, points: &[Point]) -> ([f64; 2], [f64; 2]) {
        let projected = points.iter().map(|&point| self.project(point));
        Bounds::around(projected).map_or(([0.0; 2], [0.0; 2]), |bounds| {
            let (low, middle, high) = (bounds.min(), bounds.centre(), bounds.max());
            ([middle.x(), middle.y()], [high.x() - low.x(), high.y() - low.y()])
        })
    }

    fn project(&self, point: Point) -> Point {
        if self.space == Space::Plane {
            return Point::new(point.x() - self.centre.x(), point.y() - self.centre.y());
        }
        let distance = self.space.distance(self.centre, point);
        let (east, north) = course::bearing(self.centre, point).sin_cos();
        Point::new(distance * east, distance * north)
    }

    pub(super) fn pixel(&self, point: Point) -> Pixel {
        let at = self.project(point);
        [
            self.size[0] / 2.0 + (at.x() - self.shift[0]) / self.resolution,
            self.size[1] / 2.0 - (at.y() - self.shift[1]) / self.resolution,
        ]
    }

    /// Whether a pixel lies at least `inset` inside the map's edges.
    pub(super) fn holds(&self, pixel: Pixel, inset: f64) -> bool {
        (0..2).all(|axis| (inset..=self.size[axis] - inset).contains(&pixel[axis]))
    }

    /// Whether the box around some pixels meets the map.
    pub(super) fn meets(&self, pixels: &[Pixel]) -> bool {
        (0..2).all(|axis| {
            pixels.iter().any(|pixel| pixel[axis] >= 0.0)
                && pixels.iter().any(|pixel| pixel[axis] <= self.size[axis])
        })
    }

    /// Boxes that together hold all that the map shows: two where it spans the antimeridian.
    pub(super) fn boxes(&self) -> Vec<Bounds> {
        let [x, y] = [0, 1].map(|i| self.shift[i].abs() + self.size[i] / 2.0 * self.resolution);
        let (cx, cy) = (self.centre.x(), self.centre.y());
        let around = |cx: f64, x: f64, y: f64| {
            Bounds::new(Point::new(cx - x, cy - y), Point::new(cx + x, cy + y))
        };
        if self.space == Space::Plane {
            return vec![around(cx, x, y)];
        }
        let arc = x.hypot(y) / EARTH_RADIUS;
        if cy.abs() + arc.to_degrees() >= 90.0 {
            return vec![around(0.0, 180.0, arc.to_degrees())];
        }
        let width = (arc.sin() / cy.to_radians().cos()).asin().to_degrees();
        let beyond = (cx.abs() + width > 180.0).then(|| cx - 360f64.copysign(cx));
        [cx].into_iter().chain(beyond).map(|cx| around(cx, width, arc.to_degrees())).collect()
    }
}

pub(super) fn distance(a: Pixel, b: Pixel) -> f64 {
    (a[0] - b[0]).hypot(a[1] - b[1])
}

pub(super) fn between(a: Pixel, b: Pixel, share: f64) -> Pixel {
    [a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])]
}

/// The direction from `a` to `b`, as SVG's `rotate` takes it.
pub(super) fn degrees(a: Pixel, b: Pixel) -> f64 {
    (b[1] - a[1]).atan2(b[0] - a[0]).to_degrees()
}

/// Path data in whole steps of `1 / GRID` pixels, for a group that is scaled to match. Points that
/// fall on one step are written once, so a line's size follows its length on the map.
#[derive(Debug, Default)]
pub(super) struct PathData(pub(super) String);

impl PathData {
    pub(super) const GRID: f64 = 4.0;

    pub(super) fn add(&mut self, line: &[Pixel]) {
        let mut cells: Vec<_> =
            line.iter().map(|pixel| pixel.map(|c| (c * Self::GRID).round() as i32)).collect();
        cells.dedup();
        let [[x, y], _, ..] = cells[..] else { return };
        self.0 += &format!("M{x} {y}l");
        for pair in cells.windows(2) {
            for step in [0, 1].map(|axis| pair[1][axis].saturating_sub(pair[0][axis])) {
                self.0.extend((step >= 0 && !self.0.ends_with('l')).then_some(' '));
                self.0 += &step.to_string();
            }
        }
    }
}
