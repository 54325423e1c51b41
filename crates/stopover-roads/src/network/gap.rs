//! Where two parts of a network that no route joins come closest.

use stopover_geo::Point;

use super::Network;
use crate::Snap;
use crate::geometry::{Frame, between, nearest_to_origin};
use crate::ids::{EdgeId, NONE};

/// A part with more edges is a land of its own, and no slip of the map.
const MAX_EDGES: usize = 5000;

impl Network {
    /// The two closest points of the [parts](Snap::shares_part) of two snaps, in their order: where
    /// the map may lack a street.
    ///
    /// It is `None` if they share a part, if the parts are farther apart than
    /// [`max_snap_distance`](Self::max_snap_distance), or if both have thousands of streets.
    pub fn narrowest_gap(&self, a: &Snap, b: &Snap) -> Option<[Point; 2]> {
        if self.part_length(a) > self.part_length(b) {
            return self.narrowest_gap(b, a).map(|[b, a]| [a, b]);
        }
        let (graph, space) = (self.graph(), self.space());
        let shapes = &*graph.shapes;
        let holds = |snap: &Snap, edge: EdgeId| match snap.part {
            NONE => edge == snap.anchor.edge,
            part => graph.edge(edge).part == part && graph.edge(edge).is_usable(),
        };
        let edges = (0..shapes.len() as u32).map(EdgeId).filter(|&edge| holds(a, edge));
        let edges = Vec::from_iter(edges.take(MAX_EDGES + 1));
        if a.shares_part(b) || edges.len() > MAX_EDGES {
            return None;
        }
        let (mut width, mut gap) = (self.max_snap_distance(), None);
        for &own in edges.iter().flat_map(|&edge| shapes.points(edge).array_windows::<2>()) {
            let frame = Frame::new(space, own[0]);
            let near = own.map(|point| frame.project(point));
            let mut limit = (near[1][0].hypot(near[1][1]) + width).powi(2);
            shapes.tree.near(own[0], frame.scale, &mut limit, &mut |item, _: &mut f64| {
                let span = shapes.span(item);
                let points = if holds(b, EdgeId(span[0])) { shapes.points_of(span) } else { &[] };
                for &other in points.array_windows::<2>() {
                    let (distance, shares) = closest(near, other.map(|point| frame.project(point)));
                    if distance < width {
                        let at = |[from, to]: [Point; 2], share| between(space, from, to, share);
                        (width, gap) = (distance, Some([at(own, shares[0]), at(other, shares[1])]));
                    }
                }
            });
        }
        gap
    }
}

/// The least distance from an end of either segment to the other, and how far along each that is.
/// Where two cross, one passes over the other, and no street is lacking there.
fn closest(a: [[f64; 2]; 2], b: [[f64; 2]; 2]) -> (f64, [f64; 2]) {
    let onto = |[x, y]: [f64; 2], segment: [[f64; 2]; 2]| {
        let [from, to] = segment.map(|end| [end[0] - x, end[1] - y]);
        nearest_to_origin(from, to)
    };
    let pairs = [0, 1].into_iter().flat_map(|end| {
        let [(along_b, from_a), (along_a, from_b)] = [onto(a[end], b), onto(b[end], a)];
        [(from_a.sqrt(), [end as f64, along_b]), (from_b.sqrt(), [along_a, end as f64])]
    });
    pairs.min_by(|a, b| a.0.total_cmp(&b.0)).expect("there are four")
}

#[cfg(test)]
mod tests {
    use stopover_geo::Space;

    use super::*;
    use crate::{Profile, StreetsBuilder};

    #[test]
    fn no_two_points_of_the_parts_are_closer() {
        for seed in 0..100 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let lines = [0.0, 100.0].map(|west| {
                [(); 6].map(|()| Point::new(west + 99.0 * rng.f64(), 100.0 * rng.f64()))
            });
            let mut streets = StreetsBuilder::new(Space::Plane);
            lines.iter().for_each(|line| _ = streets.add_line(line).unwrap());
            let network = Network::new(&streets.finish(), Profile::FOOT);
            let [west, east] = lines.map(|line| network.snap_nearest(line[0]).unwrap());
            let [from, to] = network.narrowest_gap(&west, &east).unwrap();
            let [western, eastern] = lines.map(|line| {
                let steps = |&[a, b]: &[Point; 2]| {
                    (0..=40).map(move |at| between(Space::Plane, a, b, f64::from(at) / 40.0))
                };
                Vec::from_iter(line.array_windows().flat_map(steps))
            });
            let pairs = western
                .iter()
                .flat_map(|&a| eastern.iter().map(move |&b| Space::Plane.distance(a, b)));
            let (least, width) =
                (pairs.fold(f64::INFINITY, f64::min), Space::Plane.distance(from, to));
            assert!(from.x() < 99.5 && to.x() > 99.5, "seed {seed}");
            assert!((least - 2.0..least + 1e-6).contains(&width), "seed {seed}: {width}, {least}");
            assert_eq!(network.narrowest_gap(&west, &west), None);
        }
    }
}
