//! Detour queries over a set of points, in interchangeable forms.
//!
//! An index only narrows down which points to measure. Every form then measures them with the same
//! arithmetic and breaks ties by position, so all forms give the same answers to the bit.

mod flat;
mod grid;
mod packed;
mod rtree;
mod window;

use self::flat::{FlatLeg, Projection};
use self::grid::Grid;
use self::packed::Packed;
use self::rtree::RTree;
pub use self::window::Window;
use crate::space::Vector;
use crate::{Point, Space};

/// How a [`Lookup`] finds the points near a leg. The answers never depend on it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "lowercase")
)]
#[non_exhaustive]
pub enum Method {
    /// Measure every point.
    Scan,
    /// The grid of Kanza et al.: widen a buffer around the leg until it holds a point, then check
    /// the ellipse through that point.
    Grid,
    /// An R*-tree.
    RTree,
    /// A static tree of flat arrays in Hilbert order. The grid is often quicker on evenly spread
    /// points; this one is not slowed by clusters, and skips boxes that score too little.
    #[default]
    Packed,
}

/// A set of points, ready for cheapest-detour and within-ellipse queries.
///
/// Answers name a point by its position in the slice that the lookup was built from.
#[derive(Clone, Debug)]
pub struct Lookup {
    space: Space,
    points: Vec<Vector>,
    scores: Vec<f64>,
    projection: Projection,
    index: Index,
}

#[derive(Clone, Debug)]
enum Index {
    None,
    Grid(Grid),
    RTree(RTree),
    Packed(Packed),
}

impl Lookup {
    /// Indexes `points`, which should pass [`Space::check`].
    pub fn new(space: Space, method: Method, points: &[Point]) -> Self {
        Self::scored(space, method, points.iter().map(|&point| (space.embed(point), 1.0)))
    }

    /// Indexes embedded points with scores, for searches that want only the high ones.
    #[doc(hidden)]
    pub fn scored(
        space: Space,
        method: Method,
        items: impl Iterator<Item = ([f64; 3], f64)>,
    ) -> Self {
        let (points, scores): (Vec<_>, Vec<_>) = items.unzip();
        let projection = Projection::new(space, &points);
        let flat = || points.iter().map(|&point| projection.flatten(point)).collect::<Vec<_>>();
        let index = match method {
            Method::Scan => Index::None,
            _ if points.is_empty() => Index::None,
            Method::Grid => Index::Grid(Grid::new(&flat())),
            Method::RTree => Index::RTree(RTree::new(&flat())),
            Method::Packed => Index::Packed(Packed::new(&flat(), &scores)),
        };
        Self { space, points, scores, projection, index }
    }

    /// How many points there are.
    pub fn len(&self) -> usize {
        self.points.len()
    }

    /// Whether there are no points.
    pub fn is_empty(&self) -> bool {
        self.points.is_empty()
    }

    /// The point with the shortest way from `from` through it to `to`, and that way's length.
    /// Of several such points it is the first.
    pub fn cheapest(&self, from: Point, to: Point) -> Option<(usize, f64)> {
        let leg = [from, to].map(|end| self.space.embed(end));
        self.cheapest_in(leg, Window::new(f64::INFINITY, 0.0), |_| true)
    }

    /// The points whose way from `from` to `to` is at most `length`, in order, each with that
    /// way's length.
    pub fn within(&self, from: Point, to: Point, length: f64) -> Vec<(usize, f64)> {
        let leg = [from, to].map(|end| self.space.embed(end));
        let mut found = Vec::new();
        self.search(leg, Window::new(length, 0.0), |at, cost, _| found.push((at, cost)));
        found.sort_unstable_by_key(|&(at, _)| at);
        found
    }

    /// [`Lookup::cheapest`] among the points in `window` that are `allowed`.
    #[doc(hidden)]
    pub fn cheapest_in(
        &self,
        leg: [[f64; 3]; 2],
        mut window: Window,
        allowed: impl Fn(usize) -> bool,
    ) -> Option<(usize, f64)> {
        if let (Index::Grid(grid), f64::INFINITY) = (&self.index, window.max_cost) {
            window.max_cost = grid.widen_buffer(&self.projection.leg(leg), |at| {
                (self.scores[at] >= window.min_score && allowed(at))
                    .then(|| self.through(leg, self.points[at]))
            });
        }
        let mut best: Option<(usize, f64)> = None;
        self.search(leg, window, |at, cost, window| {
            if best.is_none_or(|(first, least)| cost < least || at < first) && allowed(at) {
                best = Some((at, cost));
                window.max_cost = cost;
            }
        });
        best
    }

    /// Visits each point in `window` once, in any order, with the length of the way through it.
    #[doc(hidden)]
    #[inline]
    pub fn search(
        &self,
        leg: [[f64; 3]; 2],
        mut window: Window,
        mut visit: impl FnMut(usize, f64, &mut Window),
    ) {
        let measure = |at: usize, window: &mut Window| {
            let cost = self.through(leg, self.points[at]);
            if cost <= window.max_cost && self.scores[at] >= window.min_score {
                visit(at, cost, window);
            }
        };
        let flat = || -> FlatLeg { self.projection.leg(leg) };
        match &self.index {
            Index::None => self.scan(leg, window, visit),
            Index::Grid(grid) => grid.search(&flat(), &mut window, measure),
            Index::RTree(tree) => tree.search(&flat(), &mut window, &mut { measure }),
            Index::Packed(tree) => tree.search(&flat(), &mut window, &mut { measure }),
        }
    }

    fn scan(
        &self,
        leg: [Vector; 2],
        mut window: Window,
        mut visit: impl FnMut(usize, f64, &mut Window),
    ) {
        for (at, (&point, &score)) in self.points.iter().zip(&self.scores).enumerate() {
            if score >= window.min_score {
                let cost = self.through(leg, point);
                if cost <= window.max_cost {
                    visit(at, cost, &mut window);
                }
            }
        }
    }

    #[inline]
    fn through(&self, [from, to]: [Vector; 2], point: Vector) -> f64 {
        self.space.embedded_distance(from, point) + self.space.embedded_distance(point, to)
    }
}
