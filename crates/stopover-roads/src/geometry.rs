//! Points along segments, and flat views of a point's surroundings.

use stopover_geo::{EARTH_RADIUS, Point, Space};

pub(crate) const METRES_PER_DEGREE: f64 = EARTH_RADIUS * std::f64::consts::PI / 180.0;

/// Beyond this latitude, meridians converge too fast to be drawn parallel.
pub(crate) const POLAR: f64 = 85.0;

/// On the sphere, no segment of a network is longer, so that each looks straight on a flat view.
pub(crate) const LONGEST_SEGMENT: f64 = 1000.0;

/// The point at `fraction` of the chord from `a` to `b`, lifted to the surface.
pub(crate) fn between(space: Space, a: Point, b: Point, fraction: f64) -> Point {
    let (a, b) = (space.embed(a), space.embed(b));
    let [x, y, z] = [0, 1, 2].map(|axis| a[axis] + (b[axis] - a[axis]) * fraction);
    match space {
        Space::Plane => Point::new(x, y),
        Space::Sphere => {
            Point::lat_lon(z.atan2((x * x + y * y).sqrt()).to_degrees(), y.atan2(x).to_degrees())
        }
    }
}

pub(crate) fn space_code(space: Space) -> u32 {
    u32::from(space == Space::Sphere)
}

pub(crate) fn space_from_code(code: u32) -> Option<Space> {
    [Space::Plane, Space::Sphere].get(code as usize).copied()
}

/// A flat view with a point at its origin, true to scale nearby.
pub(crate) struct Frame {
    origin: Point,
    projection: Projection,
    /// The distance that one unit of x and of y covers at the least.
    pub(crate) scale: [f64; 2],
}

enum Projection {
    Plane,
    Cylinder,
    Pole,
}

impl Frame {
    pub(crate) fn new(space: Space, origin: Point) -> Self {
        let (projection, scale) = match space {
            Space::Plane => (Projection::Plane, [1.0; 2]),
            Space::Sphere if origin.lat().abs() > POLAR => {
                (Projection::Pole, [0.0, METRES_PER_DEGREE])
            }
            Space::Sphere => {
                let east = origin.lat().to_radians().cos() * METRES_PER_DEGREE;
                (Projection::Cylinder, [east, METRES_PER_DEGREE])
            }
        };
        Self { origin, projection, scale }
    }

    /// The origin as seen from across the antimeridian, when that is within `radius`.
    pub(crate) fn across_antimeridian(&self, radius: f64) -> Option<Point> {
        let lon = self.origin.lon();
        let near = matches!(self.projection, Projection::Cylinder)
            && (180.0 - lon.abs()) * self.scale[0] <= radius;
        near.then(|| Point::new(lon - 360.0 * lon.signum(), self.origin.lat()))
    }

    #[inline]
    pub(crate) fn project(&self, point: Point) -> [f64; 2] {
        let (x, y) = (point.x() - self.origin.x(), point.y() - self.origin.y());
        match self.projection {
            Projection::Plane => [x, y],
            Projection::Cylinder => {
                let x = if x.abs() > 180.0 { x - 360.0 * x.signum() } else { x };
                [x * self.scale[0], y * self.scale[1]]
            }
            Projection::Pole => {
                let from_pole = |point: Point| 90.0 - point.lat() * self.origin.lat().signum();
                let (sin, cos) = x.to_radians().sin_cos();
                [from_pole(point) * sin, from_pole(self.origin) - from_pole(point) * cos]
                    .map(|degrees| degrees * METRES_PER_DEGREE)
            }
        }
    }
}

/// How far along a segment its point nearest to the origin lies, and that point's squared distance.
#[inline]
pub(crate) fn nearest_to_origin(a: [f64; 2], b: [f64; 2]) -> (f64, f64) {
    let [x, y] = [b[0] - a[0], b[1] - a[1]];
    let (along, whole) = (-(a[0] * x + a[1] * y), x * x + y * y);
    let (fraction, [x, y]) = if along <= 0.0 {
        (0.0, a)
    } else if along >= whole {
        (1.0, b)
    } else {
        let fraction = along / whole;
        (fraction, [a[0] + x * fraction, a[1] + y * fraction])
    };
    (fraction, x * x + y * y)
}

/// The positions, in order, of those inner `heights` without which a line through the rest would be off
/// by more than `tolerance`, after Douglas and Peucker. `along` says where each lies. The last known
/// height before an unknown one is among them, as is the first after.
pub(crate) fn corners(heights: &[f32], along: impl Fn(usize) -> f64, tolerance: f64) -> Vec<usize> {
    let (mut corners, mut spans) = (Vec::new(), Vec::new());
    spans.extend((heights.len() > 2).then(|| [0, heights.len() - 1]));
    while let Some([first, last]) = spans.pop() {
        let slope = f64::from(heights[last] - heights[first]) / (along(last) - along(first));
        let miss = |at: usize| match [at - 1, at, at + 1].map(|at| heights[at].is_nan()) {
            [_, true, _] => 0.0,
            [true, ..] | [.., true] => f64::MAX,
            _ => {
                (f64::from(heights[at] - heights[first]) - slope * (along(at) - along(first))).abs()
            }
        };
        let far = (first + 1..last).map(|at| (miss(at), at)).filter(|it| it.0 > tolerance);
        if let Some((_, at)) = far.max_by(|a, b| a.0.total_cmp(&b.0)) {
            corners.push(at);
            spans.extend([[first, at], [at, last]]);
        }
    }
    corners.sort_unstable();
    corners
}
