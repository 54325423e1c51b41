//! The ground and the streets of an area, as far as they fit a budget.

use stopover::{Bounds, Cancel, Engine, Point, Streets};
use stopover_roads::Class;

use super::area::{Area, STEPS};

/// The stored bytes of ground that are read, which hold at most half as many points.
const GROUND_BUDGET: usize = 400_000;

const MAX_POINTS_SENT: usize = 80_000;
const MAX_POINTS_READ: usize = 400_000;

/// The most metres to a pixel at which streets are named.
const NAMED_UP_TO: f64 = 8.0;

/// The x and y of a first cell, and then of each step to the next.
pub(super) type Path = Vec<i64>;

/// A class, a name, a course, and 1 if that is underground.
pub(super) type Street<'a> = (&'static str, Option<&'a str>, Path, u8);

/// Leaves out the points that share a square of `grain` steps with the one before.
fn path(area: Area, copy: Bounds, points: &[Point], grain: i64) -> Path {
    let (mut path, mut last) = (Vec::new(), [0; 2]);
    for (at, &point) in points.iter().enumerate() {
        let cell = area.cell(copy, point);
        let square = |cell: [i64; 2]| cell.map(|c| c.div_euclid(grain));
        let is_end = at + 1 == points.len() && path.len() > 2 && cell != last;
        if at == 0 || is_end || square(cell) != square(last) {
            path.extend([cell[0] - last[0], cell[1] - last[1]]);
            last = cell;
        }
    }
    path
}

/// Each layer's name and shapes, in the order of painting.
pub(super) fn ground(engine: &Engine, area: Area) -> Vec<(&'static str, Vec<Path>)> {
    let is_on_earth = |copy: &Bounds| copy.min().x() < 180.0 && copy.max().x() > -180.0;
    let copies: Vec<_> = area.copies(engine.space()).filter(is_on_earth).collect();
    let mut layers = Vec::new();
    for &copy in &copies {
        let drawn = engine.ground().within(copy, area.pixel(), GROUND_BUDGET / copies.len());
        layers.extend(drawn.into_iter().map(|(layer, shapes)| {
            let paths = shapes.iter().map(|shape| path(area, copy, shape, 1));
            (layer, paths.filter(|path| path.len() > 2).collect())
        }));
    }
    layers.sort_by_key(|&(layer, _)| layer);
    layers.into_iter().map(|(layer, paths)| (layer.name(), paths)).collect()
}

/// The most prominent classes that fit whole, and whether a class that would show was left out.
pub(super) fn streets<'a>(
    streets: &'a Streets,
    area: Area,
    cancel: &Cancel,
) -> (Vec<Street<'a>>, bool) {
    let resolution = area.resolution(streets.space());
    let least = match resolution {
        ..10.0 => Class::Path,
        ..14.0 => Class::Service,
        _ => Class::Local,
    };
    let source = |copy| (copy, streets.major_within(copy, least).peekable());
    let mut sources: Vec<_> = area.copies(streets.space()).map(source).collect();
    let (mut found, mut read, mut sent) = (Vec::new(), 0, 0);
    while let Some(class) =
        sources.iter_mut().filter_map(|(_, lines)| Some(lines.peek()?.class())).min()
    {
        let (whole, is_named) = (found.len(), class <= Class::Local && resolution <= NAMED_UP_TO);
        for (copy, lines) in &mut sources {
            while let Some(line) = lines.next_if(|line| line.class() == class) {
                let path = path(area, *copy, line.points(), STEPS);
                read += line.points().len();
                if path.len() > 2 {
                    sent += path.len() / 2;
                    let name = line.name().filter(|_| is_named);
                    found.push((class.name(), name, path, line.is_underground().into()));
                }
                if sent > MAX_POINTS_SENT || read > MAX_POINTS_READ || cancel.is_cancelled() {
                    // Part of the greatest class is better than a blank map.
                    found.truncate(if whole == 0 { found.len() } else { whole });
                    return (found, true);
                }
            }
        }
    }
    (found, false)
}
