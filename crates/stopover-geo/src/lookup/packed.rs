//! A static tree in Hilbert order, laid out so that a node's children are tested side by side.
//!
//! It does two things that a general R-tree cannot: it builds with a single sort, and each box
//! knows its best score, so that a search for high scores skips most of the tree.

use std::array;

use super::Window;
use super::flat::{Flat, FlatLeg, centre_and_half, corners};
use crate::{Bounds, Point};

const LANES: usize = 8;
type Lanes = [f64; LANES];

/// An unused lane has the score NaN, which no window wants.
#[derive(Clone, Debug)]
struct Leaf {
    x: Lanes,
    y: Lanes,
    score: Lanes,
    at: [u32; LANES],
}

#[derive(Clone, Debug)]
struct Node {
    x: Lanes,
    y: Lanes,
    half_x: Lanes,
    half_y: Lanes,
    score: Lanes,
}

/// The corners and the best score of a leaf or a node.
type Summary = ([Flat; 2], f64);

#[derive(Clone, Debug)]
pub(super) struct Packed {
    leaves: Vec<Leaf>,
    /// From the leaves' parents up to the root. Node `i` has the children `8i..8i + 8`.
    levels: Vec<Vec<Node>>,
}

impl Packed {
    pub(super) fn new(points: &[Flat], scores: &[f64]) -> Self {
        let order = hilbert_order(points);
        let (leaves, mut summaries): (Vec<Leaf>, Vec<Summary>) = order
            .chunks(LANES)
            .map(|keys| {
                let at: [u32; LANES] = array::from_fn(|lane| keys[lane.min(keys.len() - 1)] as u32);
                let members = at.map(|at| points[at as usize]);
                let mut score = at.map(|at| scores[at as usize]);
                score[keys.len()..].fill(f64::NAN);
                let leaf = Leaf { x: members.map(|p| p[0]), y: members.map(|p| p[1]), score, at };
                (leaf, (corners(members), best(score)))
            })
            .unzip();
        let mut levels = Vec::new();
        while summaries.len() > 1 {
            let nodes;
            (nodes, summaries) = summaries.chunks(LANES).map(Node::over).unzip();
            levels.push(nodes);
        }
        Self { leaves, levels }
    }

    pub(super) fn search(
        &self,
        leg: &FlatLeg,
        window: &mut Window,
        measure: &mut impl FnMut(usize, &mut Window),
    ) {
        self.descend(self.levels.len(), 0, leg, window, measure);
    }

    fn descend(
        &self,
        height: usize,
        at: usize,
        leg: &FlatLeg,
        window: &mut Window,
        measure: &mut impl FnMut(usize, &mut Window),
    ) {
        if height == 0 {
            let leaf = &self.leaves[at];
            let costs: Lanes = array::from_fn(|i| leg.through([leaf.x[i], leaf.y[i]]));
            let mut lanes = wanted(&costs, &leaf.score, leg, window);
            while lanes != 0 {
                measure(leaf.at[lanes.trailing_zeros() as usize] as usize, window);
                lanes &= lanes - 1;
            }
            return;
        }
        let node = &self.levels[height - 1][at];
        let bounds: Lanes = array::from_fn(|i| {
            leg.through_box([node.x[i], node.y[i]], [node.half_x[i], node.half_y[i]])
        });
        let mut lanes = wanted(&bounds, &node.score, leg, window);
        while lanes != 0 {
            // Nearest first, so that a narrowing window soon rules out the others.
            let mut lane = lanes.trailing_zeros() as usize;
            let mut others = lanes & (lanes - 1);
            while others != 0 {
                let other = others.trailing_zeros() as usize;
                lane = if bounds[other] < bounds[lane] { other } else { lane };
                others &= others - 1;
            }
            self.descend(height - 1, at * LANES + lane, leg, window, measure);
            lanes &= !(1 << lane) & wanted(&bounds, &node.score, leg, window);
        }
    }
}

impl Node {
    fn over(children: &[Summary]) -> (Self, Summary) {
        let boxes: [_; LANES] =
            array::from_fn(|lane| centre_and_half(children[lane.min(children.len() - 1)].0));
        let score = array::from_fn(|lane| children.get(lane).map_or(f64::NAN, |child| child.1));
        let node = Self {
            x: boxes.map(|(centre, _)| centre[0]),
            y: boxes.map(|(centre, _)| centre[1]),
            half_x: boxes.map(|(_, half)| half[0]),
            half_y: boxes.map(|(_, half)| half[1]),
            score,
        };
        (node, (corners(children.iter().flat_map(|child| child.0)), best(score)))
    }
}

fn best(scores: Lanes) -> f64 {
    scores.into_iter().fold(f64::NEG_INFINITY, f64::max)
}

/// A bit for each lane that `window` may want.
#[inline(always)]
fn wanted(costs: &Lanes, scores: &Lanes, leg: &FlatLeg, window: &Window) -> u32 {
    let max_cost = leg.pad(window.max_cost);
    (0..LANES).fold(0, |lanes, i| {
        lanes | u32::from((costs[i] <= max_cost) & (scores[i] >= window.min_score)) << i
    })
}

/// The points' positions, in the low halves of keys that are sorted along a Hilbert curve.
fn hilbert_order(points: &[Flat]) -> Vec<u64> {
    let [low, high] = corners(points.iter().copied()).map(|[x, y]| Point::new(x, y));
    let bounds = Bounds::new(low, high);
    let key = |(&[x, y], at): (&Flat, u64)| {
        let [x, y] = bounds.fraction(Point::new(x, y)).map(|c| (c * f64::from(u16::MAX)) as u16);
        u64::from(fast_hilbert::xy2h(x, y, 16)) << 32 | at
    };
    let mut keys: Vec<u64> = points.iter().zip(0..).map(key).collect();
    keys.sort_unstable();
    keys
}
