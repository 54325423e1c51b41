//! The region that a route of a given length can touch, and the places that may lie in it.

use std::ops::Range;

use bytemuck::{Pod, Zeroable};
use rayon::prelude::*;

use crate::space::{Sines, Vector, add, dot, norm, on_sphere, sines, sub, unit};
use crate::{Bounds, Point, Space};

/// The share by which balls and ellipses are widened: some thousand times the rounding of the
/// coordinates from which they are made.
const ROUNDING: f64 = 1e-12;

/// An ellipse whose half axis has a greater square holds every point, and would overflow the test.
const BOUNDLESS: f64 = 1e100;

/// The least slack, as a share of the direct way. Any less would be lost in the sum of the two.
const LEAST_SLACK: f64 = 1e-6;

/// Up to this angle from an [`Anchor`], about 300 km, its series are off by micrometres at most.
const NEAR_RADIANS: f64 = 0.05;

/// So a way that they measure is surely right to within this many metres.
const DOUBT: f64 = 1e-3;

/// A point on the Earth, from which those around it are embedded without trigonometry.
#[derive(Clone, Copy, Debug)]
struct Anchor {
    point: Point,
    sines: Sines,
}

impl Anchor {
    /// Nearly what [`Space::embed`] gives, if the point is near.
    #[inline]
    fn embed(&self, point: Point) -> Option<Vector> {
        let lat = (point.lat() - self.point.lat()).to_radians();
        let lon = (point.lon() - self.point.lon()).to_radians();
        let turned = |(sin, cos): (f64, f64), by: f64| {
            let square = by * by;
            let sin_by = by * (1.0 - square * (1.0 / 6.0 - square * (1.0 / 120.0)));
            let cos_by = 1.0 - square * (0.5 - square * (1.0 / 24.0 - square * (1.0 / 720.0)));
            (sin * cos_by + cos * sin_by, cos * cos_by - sin * sin_by)
        };
        (lat.abs() < NEAR_RADIANS && lon.abs() < NEAR_RADIANS)
            .then(|| on_sphere([turned(self.sines[0], lat), turned(self.sines[1], lon)]))
    }
}

/// All the points that a way from one focus to the other can pass within a given length.
#[derive(Clone, Copy, Debug)]
pub struct Ellipse {
    space: Space,
    foci: [Vector; 2],
    length: f64,
    /// The first focus, if it lies on the Earth.
    anchor: Option<Anchor>,
}

impl Ellipse {
    /// The points `p` with `distance(from, p) + distance(p, to) <= length`, which may be infinite.
    pub fn new(space: Space, from: Point, to: Point, length: f64) -> Self {
        let anchor = (space == Space::Sphere).then(|| Anchor { point: from, sines: sines(from) });
        let first = anchor.map_or_else(|| space.embed(from), |anchor| on_sphere(anchor.sines));
        Self { space, foci: [first, space.embed(to)], length, anchor }
    }

    /// Whether `point` lies in the ellipse.
    pub fn contains(&self, point: Point) -> bool {
        let near = self.anchor.as_ref().and_then(|anchor| anchor.embed(point));
        let sure =
            near.map(|at| self.way_through(at)).filter(|way| (way - self.length).abs() > DOUBT);
        sure.unwrap_or_else(|| self.way_through(self.space.embed(point))) <= self.length
    }

    #[inline(always)]
    fn way_through(&self, at: Vector) -> f64 {
        let [from, to] = self.foci;
        self.space.embedded_distance(from, at) + self.space.embedded_distance(to, at)
    }

    /// Whether a point of the box may lie in the ellipse. It errs only towards yes.
    #[doc(hidden)]
    pub fn may_meet(&self, bounds: Bounds) -> bool {
        let (centre, radius) = bounds.ball(self.space);
        self.ball_test()(&Ball { centre: self.space.embed(centre), radius })
    }

    /// How much longer than a `direct` way an ellipse must be to reach so far `aside` of it. The
    /// result is above 0.
    #[doc(hidden)]
    pub fn slack_to_reach(direct: f64, aside: f64) -> f64 {
        (direct.hypot(2.0 * aside) - direct).max(LEAST_SLACK * direct).max(f64::MIN_POSITIVE)
    }

    /// A test that passes every ball with a point of the ellipse. It works on chords, for which
    /// the ellipse lies within a spheroid.
    fn ball_test(&self) -> impl Fn(&Ball) -> bool {
        let [a, b] = self.foci;
        let centre = add(a, b).map(|c| c / 2.0);
        let axis = unit(sub(b, a)).unwrap_or([1.0, 0.0, 0.0]);
        let rounding = ROUNDING * (norm(a) + norm(b) + self.length);
        let major = ((self.length + rounding) / 2.0).powi(2);
        let minor = major - (norm(sub(b, a)) / 2.0).powi(2);
        move |ball| {
            let offset = sub(ball.centre, centre);
            let along = dot(offset, axis);
            let across = norm(sub(offset, axis.map(|c| c * along)));
            let radius = ball.radius * (1.0 + ROUNDING) + rounding;
            let [along, across] = [along.abs(), across].map(|d| (d - radius).max(0.0));
            major > BOUNDLESS || along * along * minor + across * across * major <= major * minor
        }
    }
}

/// A ball around consecutive points.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Ball {
    centre: Vector,
    radius: f64,
}

/// Points in a ball of the lowest level.
const BLOCK: usize = 64;
/// Balls in a ball of the next level.
const FAN: usize = 8;

impl Ball {
    fn around(parts: &[Ball]) -> Self {
        let sum = parts.iter().fold([0.0; 3], |sum, part| add(sum, part.centre));
        let centre = sum.map(|c| c / parts.len() as f64);
        let reach = |part: &Ball| norm(sub(part.centre, centre)) + part.radius;
        Self { centre, radius: parts.iter().map(reach).fold(0.0, f64::max) }
    }
}

/// Where each level lies among the balls over `points` points, lowest first.
pub(crate) fn levels(points: usize) -> Vec<Range<usize>> {
    let next = |below: &Range<usize>| {
        (below.len() > 1).then(|| below.end..below.end + below.len().div_ceil(FAN))
    };
    std::iter::successors(Some(0..points.div_ceil(BLOCK)), next).collect()
}

/// A tree of balls over points that are in Hilbert order.
pub(crate) fn balls(space: Space, points: &[Point]) -> Vec<Ball> {
    let block = |points: &[Point]| {
        let dot = |&point| Ball { centre: space.embed(point), radius: 0.0 };
        Ball::around(&points.iter().map(dot).collect::<Vec<_>>())
    };
    let mut balls: Vec<Ball> = points.par_chunks(BLOCK).map(block).collect();
    for level in levels(points.len()).into_iter().filter(|level| level.len() > 1) {
        let above: Vec<Ball> = balls[level].chunks(FAN).map(Ball::around).collect();
        balls.extend(above);
    }
    balls
}

/// Ascending, disjoint ranges that hold every point in `ellipse`.
pub(crate) fn ranges(balls: &[Ball], points: usize, ellipse: &Ellipse) -> Vec<Range<u32>> {
    let meets = ellipse.ball_test();
    ranges_where(balls, points, |_, ball| meets(ball))
}

/// The same for the points in any of `circles`, each a centre and a radius.
pub(crate) fn ranges_near(
    balls: &[Ball],
    points: usize,
    space: Space,
    circles: &[(Point, f64)],
) -> Vec<Range<u32>> {
    let height = levels(points).len();
    // For each level, the circles that meet the ball that was last looked at there.
    let mut near = vec![Vec::new(); height];
    near.push(
        circles.iter().map(|&(at, radius)| Ball { centre: space.embed(at), radius }).collect(),
    );
    ranges_where(balls, points, |level, ball| {
        let radius = ball.radius + ROUNDING * norm(ball.centre);
        let (own, above) = near.split_at_mut(level + 1);
        own[level].clear();
        for circle in &above[0] {
            let apart = sub(ball.centre, circle.centre);
            let squared = dot(apart, apart);
            if squared <= ((radius + circle.radius) * (1.0 + ROUNDING)).powi(2) {
                // One is enough for a block, or if it holds the whole ball. There may be thousands.
                if level == 0
                    || circle.radius >= radius && squared <= (circle.radius - radius).powi(2)
                {
                    own[level].clear();
                    own[level].push(*circle);
                    break;
                }
                own[level].push(*circle);
            }
        }
        !own[level].is_empty()
    })
}

/// The ranges of the lowest balls that `meets` passes, with all above them. It is asked depth first.
fn ranges_where(
    balls: &[Ball],
    points: usize,
    mut meets: impl FnMut(usize, &Ball) -> bool,
) -> Vec<Range<u32>> {
    let levels = levels(points);
    let mut ranges: Vec<Range<u32>> = Vec::new();
    descend(balls, &levels, 0..1, &mut meets, &mut |at| {
        let block = (at * BLOCK) as u32..((at + 1) * BLOCK).min(points) as u32;
        match ranges.last_mut() {
            Some(last) if last.end == block.start => last.end = block.end,
            _ => ranges.push(block),
        }
    });
    ranges
}

/// Calls `take` with each block that `meets` passes, under these `siblings` of the last level.
fn descend(
    balls: &[Ball],
    levels: &[Range<usize>],
    siblings: Range<usize>,
    meets: &mut impl FnMut(usize, &Ball) -> bool,
    take: &mut impl FnMut(usize),
) {
    let Some((level, below)) = levels.split_last() else { return };
    for (at, ball) in siblings.clone().zip(&balls[level.clone()][siblings.start..]) {
        match below {
            _ if !meets(below.len(), ball) => {}
            [] => take(at),
            _ => descend(balls, below, at * FAN..(at + 1) * FAN, meets, take),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_ranges_near_circles_hold_each_point_in_them_and_not_all() {
        let (mut rng, space) = (fastrand::Rng::with_seed(0), Space::Sphere);
        let points: Vec<_> =
            (0..9000).map(|at| Point::new(f64::from(at) / 900.0, rng.f64() / 9.0)).collect();
        let balls = balls(space, &points);
        for _ in 0..50 {
            let circles = [(); 3].map(|()| (points[rng.usize(..points.len())], 3e4 * rng.f64()));
            let ranges = ranges_near(&balls, points.len(), space, &circles);
            for (at, &point) in (0..).zip(&points) {
                let is_near =
                    circles.iter().any(|&(centre, radius)| space.distance(centre, point) <= radius);
                assert!(!is_near || ranges.iter().any(|range| range.contains(&at)), "{circles:?}");
            }
            assert!(ranges.iter().map(Range::len).sum::<usize>() < points.len() / 3, "{circles:?}");
        }
    }

    #[test]
    fn an_ellipse_holds_what_exact_distances_say() {
        let (mut rng, space) = (fastrand::Rng::with_seed(0), Space::Sphere);
        for _ in 0..20_000 {
            let from = Point::lat_lon(180.0 * rng.f64() - 90.0, 360.0 * rng.f64() - 180.0);
            let degrees = 10_f64.powf(5.0 * rng.f64() - 4.0);
            let mut aside = || degrees * (rng.f64() - 0.5);
            let [to, point] = [(); 2].map(|()| Point::new(from.x() + aside(), from.y() + aside()));
            let way = space.distance(from, point) + space.distance(to, point);
            for length in [way.next_down(), way, way - 2.0 * DOUBT, way + 2.0 * DOUBT] {
                let ellipse = Ellipse::new(space, from, to, length);
                assert_eq!(ellipse.contains(point), way <= length, "{ellipse:?} {point:?}");
            }
        }
    }
}
