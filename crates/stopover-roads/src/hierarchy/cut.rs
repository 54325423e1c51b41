//! Cutting a graph in two where few edges cross, by the inertial flow of Schild and Sommer.
//!
//! The junctions are lined up in some direction, and the first and the last quarter are parted by a
//! minimum cut. The best of four directions is taken.

use rayon::prelude::*;

use crate::graph::Graph;
use crate::ids::{JunctionId, NONE};

const DIRECTIONS: [[f32; 2]; 4] = [[1.0, 0.0], [0.0, 1.0], [1.0, 1.0], [1.0, -1.0]];

/// Some junctions and the edges among them, numbered afresh.
#[derive(Default)]
pub(super) struct Piece {
    pub(super) junctions: Vec<JunctionId>,
    spots: Vec<[f32; 2]>,
    /// Where each junction's links begin, and where the last one's end.
    starts: Vec<u32>,
    /// The neighbour, and the edge's number doubled, plus one if this is its second end.
    links: Vec<(u32, u32)>,
}

impl Piece {
    pub(super) fn whole(graph: &Graph) -> Self {
        let mut piece = Self { starts: vec![0], ..Self::default() };
        let origin = graph.points.first().copied().unwrap_or_default();
        let frame = crate::geometry::Frame::new(graph.space, origin);
        for junction in (0..graph.positions.len()).map(JunctionId::new) {
            let halves = graph.halves_at(junction).map(|(_, half)| half);
            let point = halves.clone().next().map_or(origin, |half| {
                let edge = graph.edge(half.arc.edge());
                graph.points[[edge.first_point, edge.last_point][half.arc.direction()] as usize]
            });
            piece.junctions.push(junction);
            piece.spots.push(frame.project(point).map(|coordinate| coordinate as f32));
            piece.links.extend(halves.map(|half| (half.neighbour.0, half.arc.0)));
            piece.starts.push(piece.links.len() as u32);
        }
        piece
    }

    pub(super) fn len(&self) -> usize {
        self.junctions.len()
    }

    /// The length of the diagonal of its box, roughly.
    pub(super) fn extent(&self) -> f64 {
        let [width, height] = [0, 1].map(|axis| {
            let values = self.spots.iter().map(|spot| spot[axis]);
            values.clone().fold(f32::MIN, f32::max) - values.fold(f32::MAX, f32::min)
        });
        f64::from(width.hypot(height))
    }

    /// Two pieces, neither empty. It must have two junctions or more.
    pub(super) fn halve(&self) -> [Self; 2] {
        let cuts: Vec<_> = DIRECTIONS.par_iter().map(|&direction| self.cut(direction)).collect();
        // The fewest edges for each junction that is cut off.
        let merit = |(edges, sides): &(usize, Vec<bool>)| {
            let first = sides.iter().filter(|&&side| side).count();
            (*edges + 1) as f64 / (first.min(self.len() - first) as f64).sqrt()
        };
        let best = cuts.iter().min_by(|a, b| merit(a).total_cmp(&merit(b)));
        let sides = best.map_or(&[][..], |cut| &cut.1);
        [true, false].map(|side| self.part(|node| sides[node] == side))
    }

    fn links_of(&self, node: usize) -> &[(u32, u32)] {
        &self.links[self.starts[node] as usize..self.starts[node + 1] as usize]
    }

    fn part(&self, holds: impl Fn(usize) -> bool) -> Self {
        let (mut numbers, mut part) = (vec![NONE; self.len()], Self::default());
        for node in (0..self.len()).filter(|&node| holds(node)) {
            numbers[node] = part.len() as u32;
            part.junctions.push(self.junctions[node]);
            part.spots.push(self.spots[node]);
        }
        let (mut edges, mut count) = (vec![NONE; self.links.len() / 2], 0);
        part.starts.push(0);
        for node in (0..self.len()).filter(|&node| holds(node)) {
            for &(neighbour, arc) in self.links_of(node).iter().filter(|it| holds(it.0 as usize)) {
                let edge = &mut edges[arc as usize / 2];
                if *edge == NONE {
                    (*edge, count) = (count, count + 1);
                }
                part.links.push((numbers[neighbour as usize], 2 * *edge + arc % 2));
            }
            part.starts.push(part.links.len() as u32);
        }
        part
    }

    /// The size of a minimum cut across a direction, and which junctions lie before it.
    fn cut(&self, [east, north]: [f32; 2]) -> (usize, Vec<bool>) {
        let keys: Vec<f32> = self.spots.iter().map(|[x, y]| x * east + y * north).collect();
        let mut order: Vec<u32> = (0..self.len() as u32).collect();
        let rank =
            |a: &u32, b: &u32| keys[*a as usize].total_cmp(&keys[*b as usize]).then(a.cmp(b));
        let quarter = (self.len() / 4).max(1);
        order.select_nth_unstable_by(quarter - 1, rank);
        order[quarter..].select_nth_unstable_by(self.len() - 2 * quarter, rank);
        let [mut is_source, mut is_sink] = [(); 2].map(|()| vec![false; self.len()]);
        order[..quarter].iter().for_each(|&node| is_source[node as usize] = true);
        order[self.len() - quarter..].iter().for_each(|&node| is_sink[node as usize] = true);
        let mut sources = order[..quarter].to_vec();
        sources.retain(|&node| {
            self.links_of(node as usize).iter().any(|it| !is_source[it.0 as usize])
        });

        // Each round follows disjoint paths to the sinks, always by the neighbour nearest to them.
        let (mut is_full, mut flow, mut path) = (vec![false; self.links.len()], 0, Vec::new());
        loop {
            let (mut is_seen, before) = (is_source.clone(), flow);
            for &source in &sources {
                loop {
                    let node = path.last().map_or(source, |&(node, _)| node) as usize;
                    if is_sink[node] {
                        for (_, arc) in path.drain(..) {
                            is_full[arc as usize] = !std::mem::take(&mut is_full[arc as usize ^ 1]);
                        }
                        flow += 1;
                        continue;
                    }
                    let open = (self.links_of(node).iter())
                        .filter(|it| !is_seen[it.0 as usize] && !is_full[it.1 as usize]);
                    if let Some(&next) = open.max_by(|a, b| rank(&a.0, &b.0)) {
                        is_seen[next.0 as usize] = !is_sink[next.0 as usize];
                        path.push(next);
                    } else if path.pop().is_none() {
                        break;
                    }
                }
            }
            if flow == before {
                return (flow, is_seen);
            }
        }
    }
}
