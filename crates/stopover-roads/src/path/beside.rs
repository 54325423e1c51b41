//! The named streets that a nameless path runs beside.

use stopover_geo::{Bounds, Point};

use crate::geometry::{Frame, between, nearest_to_origin};
use crate::{Class, Streets};

/// A pavement lies within this many metres of the middle of its street.
const REACH: f64 = 25.0;
/// The cosine of the widest angle between a path and a street that it follows.
const PARALLEL: f64 = 0.9;
/// A path is looked at every so many metres, but at no more than so many points.
const SPACING: f64 = 25.0;
const MOST_SAMPLES: usize = 12;

/// The streets beside a good part of the line through `points`, in order. There are none unless
/// together they are beside half of it.
pub(crate) fn streets_beside(streets: &Streets, points: &[Point], metre: f64) -> Vec<String> {
    let space = streets.space();
    let lengths: Vec<_> = points.windows(2).map(|at| space.distance(at[0], at[1])).collect();
    let length = lengths.iter().sum::<f64>();
    let samples = ((length / SPACING / metre).ceil() as usize).clamp(1, MOST_SAMPLES);
    let spacing = length / samples as f64;
    let (mut names, mut ahead) = (Vec::new(), spacing / 2.0);
    for (ends, &length) in points.windows(2).zip(&lengths).filter(|_| spacing > 0.0) {
        while ahead < length {
            let at = between(space, ends[0], ends[1], ahead / length);
            names.extend(nearest_parallel(streets, at, [ends[0], ends[1]], REACH * metre));
            ahead += spacing;
        }
        ahead -= length;
    }
    let runs: Vec<_> =
        names.chunk_by(|a, b| a == b).filter(|run| 4 * run.len() >= samples).collect();
    if 2 * runs.iter().map(|run| run.len()).sum::<usize>() < samples {
        return Vec::new();
    }
    let mut names: Vec<_> = runs.iter().map(|run| run[0].to_owned()).collect();
    names.dedup();
    names
}

/// The name of the street nearest to `at` among those that run the way that `course` does.
fn nearest_parallel(streets: &Streets, at: Point, course: [Point; 2], reach: f64) -> Option<&str> {
    let frame = Frame::new(streets.space(), at);
    let heading = |[a, b]: [[f64; 2]; 2]| {
        let length = (b[0] - a[0]).hypot(b[1] - a[1]);
        [(b[0] - a[0]) / length, (b[1] - a[1]) / length]
    };
    let [x, y] = heading(course.map(|end| frame.project(end)));
    // At a pole, a degree of longitude has no length.
    let [wide, high] = frame.scale.map(|scale| if scale > 0.0 { reach / scale } else { 360.0 });
    let corner = |side: f64| Point::new(at.x() + side * wide, at.y() + side * high);
    let mut nearest = (reach * reach, None);
    for (number, line) in streets.records_within(Bounds::new(corner(-1.0), corner(1.0))) {
        if !line.is_named() || matches!(line.class(), Class::Ferry | Class::Crossing) {
            continue;
        }
        let mut last = None;
        for to in streets.points[line.points()].iter().map(|&point| frame.project(point)) {
            let Some(from) = last.replace(to) else { continue };
            let (_, squared) = nearest_to_origin(from, to);
            let is_parallel =
                |[along_x, along_y]: [f64; 2]| (x * along_x + y * along_y).abs() >= PARALLEL;
            if squared < nearest.0 && is_parallel(heading([from, to])) {
                nearest = (squared, Some(number));
            }
        }
    }
    streets.line(nearest.1?).name()
}
