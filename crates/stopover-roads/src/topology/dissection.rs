//! Nested dissection, with cuts by the inertial flow of Schild and Sommer.
//!
//! The junctions are lined up in some direction, and the first and the last quarter are parted by a
//! minimum cut. The best of four directions is taken, and each half is cut again. A junction's *code*
//! has a bit for its side of each cut, from the highest bit down. So sorting by code puts each half
//! together, and the first bit in which two codes differ is the cut that parts them.

use rayon::prelude::*;
use stopover_geo::{Point, Space};

use crate::geometry::Frame;
use crate::ids::NONE;

const DIRECTIONS: [[f32; 2]; 4] = [[1.0, 0.0], [0.0, 1.0], [1.0, 1.0], [1.0, -1.0]];

/// A graph with fewer junctions is cut on one thread.
const WORTH_SHARING: usize = 2000;

/// The code of each junction, with that junction, in order. `arcs` lists the arcs by their `tails`.
pub(super) fn order(
    space: Space,
    point: impl Fn(usize) -> Option<Point>,
    first_arcs: &[u32],
    arcs: &[u32],
    tails: &[u32],
    leaf_size: usize,
) -> Vec<(u32, u32)> {
    let points = (0..first_arcs.len() - 1).map(|junction| point(junction).unwrap_or_default());
    let frame = Frame::new(space, points.clone().next().unwrap_or_default());
    let whole = Subgraph {
        junctions: (0..points.len() as u32).collect(),
        spots: points.map(|point| frame.project(point).map(|axis| axis as f32)).collect(),
        starts: first_arcs.to_vec(),
        links: arcs.iter().map(|&arc| (tails[arc as usize ^ 1], arc)).collect(),
    };
    let mut order = vec![(0, 0); whole.len()];
    whole.dissect(0, 1 << 31, leaf_size.max(1), &mut order);
    order
}

/// Some junctions and the edges among them, numbered afresh.
#[derive(Default)]
struct Subgraph {
    junctions: Vec<u32>,
    spots: Vec<[f32; 2]>,
    /// Where each junction's links begin, and where the last one's end.
    starts: Vec<u32>,
    /// The neighbour, and the edge's number doubled, plus one if this is its second end.
    links: Vec<(u32, u32)>,
}

impl Subgraph {
    fn len(&self) -> usize {
        self.junctions.len()
    }

    /// Fills in `order`, with codes that begin with `code` and go on at `bit`.
    fn dissect(self, code: u32, bit: u32, leaf_size: usize, order: &mut [(u32, u32)]) {
        if self.len() <= leaf_size || bit == 0 {
            return order.iter_mut().zip(self.junctions).for_each(|(it, at)| *it = (code, at));
        }
        let (is_large, [first, second]) = (self.len() >= WORTH_SHARING, self.halve());
        let (before, after) = order.split_at_mut(first.len());
        let first = || first.dissect(code, bit >> 1, leaf_size, before);
        let second = || second.dissect(code | bit, bit >> 1, leaf_size, after);
        _ = if is_large { rayon::join(first, second) } else { (first(), second()) };
    }

    /// Two parts, neither empty. It must have two junctions or more.
    fn halve(self) -> [Self; 2] {
        let cuts: Vec<_> = if self.len() >= WORTH_SHARING {
            DIRECTIONS.par_iter().map(|&direction| self.cut(direction)).collect()
        } else {
            DIRECTIONS.map(|direction| self.cut(direction)).into()
        };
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
