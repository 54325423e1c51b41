//! The centre of mass of a shape.

use crate::{Point, Space};

/// Gathers the parts of a shape and gives its centre of mass.
///
/// Only the parts of the highest dimension count: areas outweigh lines, and lines outweigh points.
/// A ring with no area counts as a line. On the Earth the parts are laid flat around the first
/// point, which suits shapes up to the size of a city, across the antimeridian too.
///
/// ```
/// use stopover_geo::{Centroid, Point, Space};
///
/// let square = [(0.0, 0.0), (4.0, 0.0), (4.0, 4.0), (0.0, 4.0)].map(|(x, y)| Point::new(x, y));
/// let mut centroid = Centroid::new(Space::Plane);
/// centroid.add_ring(&square);
/// assert_eq!(centroid.point(), Some(Point::new(2.0, 2.0)));
/// assert_eq!(centroid.area(), 16.0);
/// ```
#[derive(Clone, Debug)]
pub struct Centroid {
    space: Space,
    origin: Option<Point>,
    points: Mass,
    lines: Mass,
    areas: Mass,
}

#[derive(Clone, Copy, Debug, Default)]
struct Mass {
    weight: f64,
    moment: [f64; 2],
}

impl Mass {
    fn add(&mut self, weight: f64, at: [f64; 2]) {
        self.weight += weight;
        self.moment = [self.moment[0] + weight * at[0], self.moment[1] + weight * at[1]];
    }

    fn centre(self) -> [f64; 2] {
        self.moment.map(|moment| moment / self.weight)
    }
}

impl Centroid {
    /// An empty shape.
    pub fn new(space: Space) -> Self {
        let none = Mass::default();
        Self { space, origin: None, points: none, lines: none, areas: none }
    }

    /// Adds a single point.
    pub fn add_point(&mut self, point: Point) {
        let at = self.offset(point);
        self.points.add(1.0, at);
    }

    /// Adds a polyline.
    pub fn add_line(&mut self, line: &[Point]) {
        line.iter().for_each(|&point| self.add_point(point));
        for pair in line.windows(2) {
            let (a, b) = (self.offset(pair[0]), self.offset(pair[1]));
            let length = ((b[0] - a[0]) * self.x_scale()).hypot(b[1] - a[1]);
            self.lines.add(length, [a[0].midpoint(b[0]), a[1].midpoint(b[1])]);
        }
    }

    /// Adds the area inside a ring, which may run either way and need not repeat its first point.
    pub fn add_ring(&mut self, ring: &[Point]) {
        self.add_area(ring, 1.0);
    }

    /// Takes away the area inside a ring.
    pub fn add_hole(&mut self, ring: &[Point]) {
        self.add_area(ring, -1.0);
    }

    /// The centre of mass, or `None` if nothing was added.
    pub fn point(&self) -> Option<Point> {
        let origin = self.origin?;
        // An area this thin for its outline is rounding noise, and its centre could be anywhere.
        let mass = if self.areas.weight > 1e-9 * self.lines.weight.powi(2) {
            self.areas
        } else if self.lines.weight > 0.0 {
            self.lines
        } else {
            self.points
        };
        let [x, y] = mass.centre();
        let (x, y) = (origin.x() + x, origin.y() + y);
        Some(match self.space {
            Space::Plane => Point::new(x, y),
            Space::Sphere => Point::new(wrap(x), y.clamp(-90.0, 90.0)),
        })
    }

    /// The area inside the rings, less the holes. On the Earth it is in square metres.
    pub fn area(&self) -> f64 {
        let unit = self.space.distance(Point::new(0.0, 0.0), Point::new(0.0, 1.0));
        self.areas.weight.max(0.0) * self.x_scale() * unit * unit
    }

    fn add_area(&mut self, ring: &[Point], sign: f64) {
        self.add_line(ring);
        let mut area = Mass::default();
        for (&a, &b) in ring.iter().zip(ring.iter().cycle().skip(1)) {
            let (a, b) = (self.offset(a), self.offset(b));
            area.add((a[0] * b[1] - b[0] * a[1]) / 2.0, [(a[0] + b[0]) / 3.0, (a[1] + b[1]) / 3.0]);
        }
        if area.weight != 0.0 {
            self.areas.add(sign * area.weight.abs(), area.centre());
        }
    }

    fn offset(&mut self, point: Point) -> [f64; 2] {
        let origin = *self.origin.get_or_insert(point);
        let x = point.x() - origin.x();
        [if self.space == Space::Sphere { wrap(x) } else { x }, point.y() - origin.y()]
    }

    fn x_scale(&self) -> f64 {
        match (self.space, self.origin) {
            (Space::Sphere, Some(origin)) => origin.lat().to_radians().cos(),
            _ => 1.0,
        }
    }
}

fn wrap(degrees: f64) -> f64 {
    if degrees.abs() > 180.0 { degrees - 360.0 * degrees.signum() } else { degrees }
}
