//! A static tree in Hilbert order, laid out so that a node's children are tested side by side.
//!
//! It does two things that a general R-tree cannot: it builds with a single sort, and each box
//! knows its best score, so that a search for high scores skips most of the tree.

use std::array;
use std::mem::replace;

use super::flat::{Flat, FlatLeg, centre_and_half, corners};
use super::window::Window;
use crate::{Bounds, Point};

const LANES: usize = 8;
type Lanes = [f64; LANES];

/// An unused lane has the score NaN, which no window wants.
#[derive(Clone, Debug)]
#[repr(C, align(64))]
struct Leaf {
    x: Lanes,
    y: Lanes,
    score: Lanes,
    at: [u32; LANES],
}

#[derive(Clone, Debug)]
#[repr(C, align(64))]
struct Node {
    x: Lanes,
    y: Lanes,
    half_x: Lanes,
    half_y: Lanes,
    score: Lanes,
}

/// A leaf or node that a search has yet to enter.
#[derive(Clone, Copy, Default)]
struct Pending {
    bound: f64,
    score: f64,
    height: u32,
    at: u32,
}

/// Each level leaves seven siblings pending, and 2³² points need ten levels.
const STACK: usize = 10 * (LANES - 1) + 1;

/// A long leg crosses hundreds of leaves, each a cache miss. So after this many, a leaf is put off
/// until [`LAG`] more have been met, by when it has arrived.
const PROMPT: usize = 16;
const LAG: usize = 4;

type Measure<'a> = &'a mut dyn FnMut(usize, &mut Window);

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

    #[allow(unsafe_code)]
    pub(super) fn search(&self, leg: &FlatLeg, window: &mut Window, measure: Measure<'_>) {
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("avx2") {
            // SAFETY: the processor has AVX2, as was just checked.
            return unsafe { self.search_avx2(leg, window, measure) };
        }
        self.walk(leg, window, measure, |_, _| {});
    }

    /// The same walk, compiled for wider vectors, fetching each child as soon as it is wanted.
    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "avx2")]
    fn search_avx2(&self, leg: &FlatLeg, window: &mut Window, measure: Measure<'_>) {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        self.walk(leg, window, measure, |address, lines| {
            (0..lines)
                .for_each(|line| _mm_prefetch::<_MM_HINT_T0>(address.wrapping_add(64 * line)));
        });
    }

    #[inline(always)]
    fn walk(
        &self,
        leg: &FlatLeg,
        window: &mut Window,
        measure: Measure<'_>,
        prefetch: impl Fn(*const i8, usize),
    ) {
        let mut stack = [Pending::default(); STACK];
        stack[0] =
            Pending { bound: 0.0, score: f64::INFINITY, height: self.levels.len() as u32, at: 0 };
        let (mut top, mut leaves, mut late) = (1, 0, [usize::MAX; LAG]);
        while top > 0 {
            top -= 1;
            let Pending { bound, score, height, at } = stack[top];
            if bound > leg.pad(window.max_cost) || score < window.min_score {
                continue;
            }
            let (at, mut costs) = (at as usize, [0.0; LANES]);
            let Some(level) = (height as usize).checked_sub(1) else {
                leaves += 1;
                let due = if leaves <= PROMPT { at } else { replace(&mut late[leaves % LAG], at) };
                if let Some(leaf) = self.leaves.get(due) {
                    leaf.search(leg, window, measure);
                }
                continue;
            };
            let node = &self.levels[level][at];
            for (i, cost) in costs.iter_mut().enumerate() {
                *cost = leg.through_box([node.x[i], node.y[i]], [node.half_x[i], node.half_y[i]]);
            }
            let first = top;
            for lane in wanted(&costs, &node.score, leg, window) {
                let at = at * LANES + lane;
                match level.checked_sub(1) {
                    Some(below) => prefetch(self.levels[below].as_ptr().wrapping_add(at).cast(), 5),
                    None => prefetch(self.leaves.as_ptr().wrapping_add(at).cast(), 3),
                }
                stack[top] = Pending {
                    bound: costs[lane],
                    score: node.score[lane],
                    height: height - 1,
                    at: at as u32,
                };
                // The nearest stays on top, so that a narrowing window soon rules out the others.
                if top > first && stack[top - 1].bound < costs[lane] {
                    stack.swap(top - 1, top);
                }
                top += 1;
            }
        }
        for leaf in late.into_iter().filter_map(|at| self.leaves.get(at)) {
            leaf.search(leg, window, measure);
        }
    }
}

impl Leaf {
    #[inline(always)]
    fn search(&self, leg: &FlatLeg, window: &mut Window, measure: Measure<'_>) {
        let mut costs = [0.0; LANES];
        for (i, cost) in costs.iter_mut().enumerate() {
            *cost = leg.through([self.x[i], self.y[i]]);
        }
        for lane in wanted(&costs, &self.score, leg, window) {
            if costs[lane] <= leg.pad(window.max_cost) {
                measure(self.at[lane] as usize, window);
            }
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

/// The lanes that `window` may want.
#[inline(always)]
fn wanted(
    costs: &Lanes,
    scores: &Lanes,
    leg: &FlatLeg,
    window: &Window,
) -> impl Iterator<Item = usize> + use<> {
    let (max_cost, mut lanes) = (leg.pad(window.max_cost), 0_u32);
    for i in 0..LANES {
        lanes |= u32::from((costs[i] <= max_cost) & (scores[i] >= window.min_score)) << i;
    }
    std::iter::from_fn(move || {
        let lane = (lanes != 0).then(|| lanes.trailing_zeros() as usize % LANES);
        lanes &= lanes.wrapping_sub(1);
        lane
    })
}

/// The points' positions, in the low halves of keys that are sorted along a Hilbert curve.
fn hilbert_order(points: &[Flat]) -> Vec<u64> {
    let [low, high] = corners(points.iter().copied()).map(|[x, y]| Point::new(x, y));
    let bounds = Bounds::new(low, high);
    let key = |(&[x, y], at): (&Flat, u64)| {
        let [x, y] = bounds.fraction(Point::new(x, y));
        // Keys are most of the work for few points, and a coarse curve orders those well enough.
        let key = if points.len() <= 512 {
            u32::from(fast_hilbert::xy2h((x * 63.99) as u8, (y * 63.99) as u8, 6))
        } else {
            fast_hilbert::xy2h((x * 65_535.0) as u16, (y * 65_535.0) as u16, 16)
        };
        u64::from(key) << 32 | at
    };
    let mut keys: Vec<u64> = points.iter().zip(0..).map(key).collect();
    keys.sort_unstable();
    keys
}
