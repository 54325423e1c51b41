//! Measuring, simplifying and clipping rings and lines of whole coordinates.

/// A longitude and a latitude, in 10⁻⁷ degrees or in a sheet's grains.
pub type Coord = [i32; 2];

/// The least and the greatest coordinates.
pub(super) type Corners = [Coord; 2];

/// Simplifying is quadratic at worst, so it takes this many points at a time.
const SPAN: usize = 1024;

pub(super) fn corners(points: impl IntoIterator<Item = Coord>) -> Corners {
    points.into_iter().fold([[i32::MAX; 2], [i32::MIN; 2]], |[low, high], [x, y]| {
        [[low[0].min(x), low[1].min(y)], [high[0].max(x), high[1].max(y)]]
    })
}

pub(super) fn overlap([low, high]: Corners, [other_low, other_high]: Corners) -> bool {
    (0..2).all(|axis| low[axis] <= other_high[axis] && other_low[axis] <= high[axis])
}

fn from(origin: Coord, point: Coord) -> [f64; 2] {
    [0, 1].map(|axis| f64::from(point[axis]) - f64::from(origin[axis]))
}

/// Twice the area of the triangle, which is positive if `c` lies left of the way from `a` to `b`.
fn cross(a: Coord, b: Coord, c: Coord) -> f64 {
    let (b, c) = (from(a, b), from(a, c));
    b[0] * c[1] - b[1] * c[0]
}

/// A ring's sides, with the one that closes it.
fn sides(ring: &[Coord]) -> impl Iterator<Item = (Coord, Coord)> {
    ring.iter().copied().zip(ring.iter().copied().cycle().skip(1))
}

/// Twice a ring's area: positive if it runs anticlockwise.
pub fn twice_area(ring: &[Coord]) -> f64 {
    sides(ring).map(|(a, b)| cross(ring[0], a, b)).sum()
}

/// How often a ring runs anticlockwise round `point`.
pub fn winding(ring: &[Coord], point: Coord) -> i32 {
    let turn = |(a, b): (Coord, Coord)| match (a[1] <= point[1], b[1] <= point[1]) {
        (true, false) if cross(a, b, point) > 0.0 => 1,
        (false, true) if cross(a, b, point) < 0.0 => -1,
        _ => 0,
    };
    sides(ring).map(turn).sum()
}

/// Douglas and Peucker's choice of points, which strays at most `tolerance` from the line.
pub fn simplified(line: &[Coord], tolerance: f64) -> Vec<Coord> {
    let Some(last) = line.len().checked_sub(1) else { return Vec::new() };
    let mut kept = vec![line[0]];
    let starts = (0..last).step_by(SPAN).rev();
    let mut spans: Vec<_> = starts.map(|start| (start, last.min(start + SPAN))).collect();
    while let Some((start, end)) = spans.pop() {
        let along = from(line[start], line[end]);
        let length = (along[0] * along[0] + along[1] * along[1]).max(f64::MIN_POSITIVE);
        let stray = |at: usize| {
            let [x, y] = from(line[start], line[at]);
            let share = ((x * along[0] + y * along[1]) / length).clamp(0.0, 1.0);
            ((x - share * along[0]).powi(2) + (y - share * along[1]).powi(2), at)
        };
        match (start + 1..end).map(stray).max_by(|a, b| a.0.total_cmp(&b.0)) {
            Some((squared, at)) if squared > tolerance * tolerance => {
                spans.extend([(at, end), (start, at)]);
            }
            _ => kept.push(line[end]),
        }
    }
    kept
}

/// The part of a ring whose coordinate on `axis` is at least `edge`, or else at most that.
/// Separate parts stay joined along the edge, by strips with no area.
pub(super) fn cut(ring: &[Coord], axis: usize, edge: i32, keeps_high: bool) -> Vec<Coord> {
    let is_kept = |point: Coord| point[axis] == edge || (point[axis] > edge) == keeps_high;
    let mut part = Vec::with_capacity(ring.len() / 2);
    for (a, b) in sides(ring) {
        part.extend(is_kept(a).then_some(a));
        if is_kept(a) != is_kept(b) {
            let step = from(a, b);
            let share = (f64::from(edge) - f64::from(a[axis])) / step[axis];
            let mut crossing = [edge; 2];
            crossing[1 - axis] = (f64::from(a[1 - axis]) + share * step[1 - axis]).round() as i32;
            part.push(crossing);
        }
    }
    part.dedup();
    part
}

/// The part of a ring that lies in a box.
pub(super) fn clipped(mut ring: Vec<Coord>, [low, high]: Corners) -> Vec<Coord> {
    let [least, most] = corners(ring.iter().copied());
    for axis in 0..2 {
        if least[axis] < low[axis] {
            ring = cut(&ring, axis, low[axis], true);
        }
        if most[axis] > high[axis] {
            ring = cut(&ring, axis, high[axis], false);
        }
    }
    ring
}
