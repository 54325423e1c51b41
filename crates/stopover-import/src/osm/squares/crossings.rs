//! The few straight lines that let everyone cross a square by nearly their shortest way.
//!
//! A shortest way between two entries bends only at corners that jut into the square, so it runs
//! along the lines of sight among entries and such corners. Those that some such way uses are then
//! added, the shortest first, unless what is there already serves nearly as well.

use stopover_geo::{Point, Space};
use stopover_roads::Vertex;

use super::plane::{Flat, Floor, distance};

/// Nodes, with their points.
pub(super) type Outline = Vec<(i64, Point)>;

/// The work is cubic in the entries and corners, so a square with more is walked along its edge.
const MOST_CORNERS: usize = 250;

/// A line is added if the way round is longer by this factor and so many metres.
const WORTH: (f64, f64) = (1.02, 1.0);

struct Corner {
    vertex: Vertex,
    at: Flat,
    is_entry: bool,
}

/// Lengths between all pairs of corners.
type Lengths = Vec<Vec<f64>>;

/// The lines across the area inside `rings`.
pub(super) fn across(
    rings: &[Outline],
    obstacles: &[Outline],
    is_entry: impl Fn(i64) -> bool,
) -> Vec<Vec<Vertex>> {
    let origin = rings[0][0].1;
    let metres = |to: Point| Space::Sphere.distance(origin, to) / 1e-3;
    let scale = [
        metres(Point::new(origin.x() + 1e-3, origin.y())),
        metres(Point::new(origin.x(), origin.y() + 1e-3)),
    ];
    let flat = |&(_, point): &(i64, Point)| {
        [(point.x() - origin.x()) * scale[0], (point.y() - origin.y()) * scale[1]]
    };
    let flatten =
        |lines: &[Outline]| lines.iter().map(|line| line.iter().map(flat).collect()).collect();
    let floor = Floor::new(flatten(rings), flatten(obstacles));

    let (mut corners, mut edges) = (Vec::<Corner>::new(), Vec::new());
    for (number, line) in rings.iter().chain(obstacles).enumerate() {
        let (is_ring, is_closed) = (number < rings.len(), line.first() == line.last());
        let (mut last, mut first, mut along) = (None, None, 0.0);
        for (at, node) in line.iter().enumerate().take(line.len() - usize::from(is_closed)) {
            let wrapped = if is_closed { line.len() - 2 } else { 1 };
            let (before, after) = (&line[at.checked_sub(1).unwrap_or(wrapped)], line.get(at + 1));
            let is_entry = is_ring && is_entry(node.0);
            if is_entry || floor.bends_at([before, node, after.unwrap_or(before)].map(flat)) {
                let vertex = Vertex::new(node.0, node.1);
                let known = corners.iter().position(|corner| corner.vertex == vertex);
                corners.extend(known.is_none().then(|| Corner {
                    vertex,
                    at: flat(node),
                    is_entry,
                }));
                let corner = (known.unwrap_or(corners.len() - 1), along);
                edges.extend(
                    last.replace(corner)
                        .filter(|_| is_ring)
                        .map(|last| (last.0, corner.0, along - last.1)),
                );
                first.get_or_insert(corner);
            }
            along += after.map_or(0.0, |after| distance(flat(node), flat(after)));
            if corners.len() > MOST_CORNERS {
                return Vec::new();
            }
        }
        edges.extend(
            last.zip(first)
                .filter(|_| is_ring)
                .map(|(last, first)| (last.0, first.0, along - last.1 + first.1)),
        );
    }

    let mut lengths = unjoined(corners.len());
    edges.into_iter().for_each(|edge| join(&mut lengths, edge));
    let mut lines = useful(&corners, &floor);
    lines.sort_by(|a, b| a.2.total_cmp(&b.2));
    lines.retain(|&line @ (a, b, length)| {
        let is_worth_it = lengths[a][b] > length * WORTH.0 + WORTH.1;
        if is_worth_it {
            join(&mut lengths, line);
        }
        is_worth_it
    });
    lines.into_iter().map(|(a, b, _)| vec![corners[a].vertex, corners[b].vertex]).collect()
}

fn unjoined(count: usize) -> Lengths {
    (0..count)
        .map(|a| (0..count).map(|b| if a == b { 0.0 } else { f64::INFINITY }).collect())
        .collect()
}

/// Shortens all lengths that a new line can.
fn join(lengths: &mut Lengths, (a, b, length): (usize, usize, f64)) {
    let (from_a, from_b) = (lengths[a].clone(), lengths[b].clone());
    for (row, (to_a, to_b)) in lengths.iter_mut().zip(from_a.iter().zip(&from_b)) {
        for (known, (on_from_a, on_from_b)) in row.iter_mut().zip(from_a.iter().zip(&from_b)) {
            *known = known.min(length + (to_a + on_from_b).min(to_b + on_from_a));
        }
    }
}

/// The lines of sight on the shortest ways between entries, by Dijkstra's search from each.
fn useful(corners: &[Corner], floor: &Floor) -> Vec<(usize, usize, f64)> {
    let count = corners.len();
    let entries: Vec<_> = (0..count).filter(|&at| corners[at].is_entry).collect();
    if entries.len() < 2 {
        return Vec::new();
    }
    let mut sight = unjoined(count);
    for (a, b) in (0..count).flat_map(|a| (0..a).map(move |b| (a, b))) {
        if floor.sees(corners[a].at, corners[b].at) {
            let length = distance(corners[a].at, corners[b].at);
            (sight[a][b], sight[b][a]) = (length, length);
        }
    }
    let mut lines = std::collections::BTreeSet::new();
    for &start in &entries {
        let (mut best, mut parents) = (sight[start].clone(), vec![start; count]);
        let mut open: Vec<_> = (0..count).filter(|&at| at != start).collect();
        while let Some(nearest) =
            (0..open.len()).min_by(|&a, &b| best[open[a]].total_cmp(&best[open[b]]))
        {
            let at = open.swap_remove(nearest);
            for &next in &open {
                if best[at] + sight[at][next] < best[next] {
                    (best[next], parents[next]) = (best[at] + sight[at][next], at);
                }
            }
        }
        for &end in entries.iter().filter(|&&end| best[end].is_finite()) {
            let way = std::iter::successors(Some(end), |&at| Some(parents[at]))
                .take_while(|&at| at != start);
            lines.extend(way.map(|at| (at.min(parents[at]), at.max(parents[at]))));
        }
    }
    lines.into_iter().map(|(a, b)| (a, b, sight[a][b])).collect()
}
