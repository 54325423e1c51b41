//! Lines of sight on a flat view of a square.

use rstar::primitives::Line;
use rstar::{RTree, RTreeObject};

/// Metres east and north.
pub(super) type Flat = [f64; 2];

/// A point within this many metres of a line is on it. Locations are known to a centimetre.
const ON_THE_LINE: f64 = 0.02;

pub(super) fn distance(a: Flat, b: Flat) -> f64 {
    (a[0] - b[0]).hypot(a[1] - b[1])
}

/// How far `point` lies to the left of the way from `a` to `b`, or 0 if on it.
fn side([a, b]: [Flat; 2], point: Flat) -> f64 {
    let cross = (b[0] - a[0]) * (point[1] - a[1]) - (b[1] - a[1]) * (point[0] - a[0]);
    Some(cross / distance(a, b)).filter(|left| left.abs() > ON_THE_LINE).unwrap_or(0.0)
}

/// The even-odd rule.
fn encloses(ring: &[Flat], [x, y]: Flat) -> bool {
    let crosses = |[a, b]: &&[Flat; 2]| {
        (a[1] > y) != (b[1] > y) && x < a[0] + (y - a[1]) / (b[1] - a[1]) * (b[0] - a[0])
    };
    ring.array_windows().filter(crosses).count() % 2 == 1
}

/// An area, less its obstacles.
pub(super) struct Floor {
    rings: Vec<Vec<Flat>>,
    solids: Vec<Vec<Flat>>,
    edges: RTree<Line<Flat>>,
    /// The points at which a wall goes on, which no line may slip through.
    posts: Vec<Flat>,
}

impl Floor {
    /// An obstacle that is closed is solid, and any other is a wall.
    pub(super) fn new(rings: Vec<Vec<Flat>>, obstacles: Vec<Vec<Flat>>) -> Self {
        let edges = rings.iter().chain(&obstacles).flat_map(|line| line.array_windows());
        let edges = RTree::bulk_load(edges.map(|&[a, b]| Line::new(a, b)).collect());
        let (solids, walls): (Vec<_>, Vec<_>) =
            obstacles.into_iter().partition(|line| line.first() == line.last());
        let posts = walls.iter().flat_map(|wall| &wall[1..wall.len() - 1]).copied().collect();
        Self { rings, solids, edges, posts }
    }

    pub(super) fn holds(&self, point: Flat) -> bool {
        self.rings.iter().filter(|ring| encloses(ring, point)).count() % 2 == 1
            && !self.solids.iter().any(|solid| encloses(solid, point))
    }

    /// Whether a shortest way could bend at `corner`: whether the floor takes up more than half of
    /// its surroundings.
    pub(super) fn bends_at(&self, [before, corner, after]: [Flat; 3]) -> bool {
        let unit = |to: Flat| [0, 1].map(|axis| (to[axis] - corner[axis]) / distance(corner, to));
        let inward = [0, 1].map(|axis| unit(before)[axis] + unit(after)[axis]);
        let length = distance(inward, [0.0; 2]);
        let outside = [0, 1].map(|axis| corner[axis] - inward[axis] / length * 5.0 * ON_THE_LINE);
        length > 1e-3 && !self.posts.contains(&corner) && self.holds(outside)
    }

    /// Whether the straight way between two points stays on the floor. It may run along an edge.
    pub(super) fn sees(&self, a: Flat, b: Flat) -> bool {
        let (sight, length) = ([a, b], distance(a, b));
        let is_between = |point: Flat| {
            side(sight, point) == 0.0
                && [a, b].iter().all(|&end| distance(end, point) < length - ON_THE_LINE)
        };
        // A way through a corner is the two ways to and from it, so it need not be told from one
        // that slips in there.
        let blocks = |edge: &Line<Flat>| {
            let own = [edge.from, edge.to];
            side(sight, edge.from) * side(sight, edge.to) < 0.0 && side(own, a) * side(own, b) < 0.0
                || own.into_iter().any(is_between)
        };
        let beside = |left: f64| {
            let across = [a[1] - b[1], b[0] - a[0]].map(|c| c / length * left * 2.0 * ON_THE_LINE);
            [0, 1].map(|axis| a[axis].midpoint(b[axis]) + across[axis])
        };
        length > ON_THE_LINE
            && !self.edges.locate_in_envelope_intersecting(Line::new(a, b).envelope()).any(blocks)
            && (self.holds(beside(1.0)) || self.holds(beside(-1.0)))
    }
}
