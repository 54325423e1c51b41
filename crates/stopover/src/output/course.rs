//! Legs as lines that other programs draw in the right place.

use stopover_geo::{EARTH_RADIUS, Point, Space};

use crate::{Error, Format, Leg};

/// Readers join positions by straight lines in degrees. Over this many metres, such a line stays
/// within a few metres of the great circle at all but polar latitudes.
const LONGEST_STEP: f64 = 10_000.0;

/// Refuses planar data for a format whose positions are degrees by definition.
pub(super) fn need_degrees(space: Space, format: Format) -> Result<(), Error> {
    if space == Space::Sphere {
        return Ok(());
    }
    let message = format!(
        "{format} holds only latitudes and longitudes, but the data is planar; use json or svg"
    );
    Err(Error::invalid("format", message))
}

/// The leg's points, with more of them along each long step on the Earth.
pub(super) fn points(space: Space, leg: &Leg) -> Vec<Point> {
    let mut points: Vec<Point> = Vec::with_capacity(leg.geometry.len());
    for &[x, y] in &leg.geometry {
        let next = Point::new(x, y);
        if let Some(&last) = points.last().filter(|_| space == Space::Sphere) {
            let length = space.distance(last, next);
            let steps = (length / LONGEST_STEP).ceil() as u32;
            let along = |step| length * f64::from(step) / f64::from(steps);
            points.extend((1..steps).map(|step| advance(last, bearing(last, next), along(step))));
        }
        points.push(next);
    }
    points
}

/// The direction in which the great circle leaves `from`, in radians east of north.
pub(super) fn bearing(from: Point, to: Point) -> f64 {
    let (sin_from, cos_from) = from.lat().to_radians().sin_cos();
    let (sin_to, cos_to) = to.lat().to_radians().sin_cos();
    let (sin_lon, cos_lon) = (to.lon() - from.lon()).to_radians().sin_cos();
    (sin_lon * cos_to).atan2(cos_from * sin_to - sin_from * cos_to * cos_lon)
}

/// Where one comes after so many metres along a great circle.
pub(super) fn advance(from: Point, bearing: f64, metres: f64) -> Point {
    let (sin_lat, cos_lat) = from.lat().to_radians().sin_cos();
    let (sin_arc, cos_arc) = (metres / EARTH_RADIUS).sin_cos();
    let (east, north) = (sin_arc * bearing.sin(), sin_arc * bearing.cos());
    let (outward, up) = (cos_lat * cos_arc - sin_lat * north, sin_lat * cos_arc + cos_lat * north);
    let lon = from.lon() + east.atan2(outward).to_degrees();
    Point::lat_lon(up.atan2(east.hypot(outward)).to_degrees(), wrap(lon))
}

/// A longitude from -180 up to, but not including, 180.
pub(super) fn wrap(lon: f64) -> f64 {
    if (-180.0..180.0).contains(&lon) { lon } else { (lon + 180.0).rem_euclid(360.0) - 180.0 }
}

/// Cuts a line into parts of two or more points, none of which crosses the antimeridian.
pub(super) fn cut(points: &[Point]) -> Vec<Vec<Point>> {
    let (mut parts, mut part) = (Vec::new(), Vec::<Point>::new());
    for &next in points {
        if let Some(&last) = part.last().filter(|last| (next.lon() - last.lon()).abs() > 180.0) {
            let edge = 180f64.copysign(last.lon());
            let (before, after) = ((edge - last.lon()).abs(), (next.lon() + edge).abs());
            let share = if before > 0.0 { before / (before + after) } else { 0.0 };
            let lat = last.lat() + share * (next.lat() - last.lat());
            part.extend((before > 0.0).then_some(Point::lat_lon(lat, edge)));
            parts.push(std::mem::replace(&mut part, vec![Point::lat_lon(lat, -edge)]));
        }
        part.push(next);
    }
    parts.push(part);
    parts.retain(|part| part.len() > 1);
    parts
}
