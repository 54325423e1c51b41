//! Problems over an R-tree that the caller already has.

use std::fmt;

use rstar::{AABB, Envelope, RTree, RTreeNode, RTreeObject, RTreeParams};
use stopover_geo::{Bounds, Ellipse, Point, Space};

use crate::problem::outline::Outline;
use crate::{
    Error, Fetched, Goal, Limit, Region, Regions, Scope, Solution, Solver, StopIndex, Straight,
};

type Judge<'a, T> = Box<dyn Fn(&T) -> Option<(u64, f64)> + 'a>;

/// A problem in straight lines whose places are in an [`RTree`] of yours.
///
/// Only the part of the tree that a good route could reach is read, so a search takes time in
/// proportion to the trip. An item stands at the middle of its envelope. On the Earth, the tree's
/// coordinates are longitude and latitude, in that order.
///
/// ```
/// use stopover_route::rstar::{RTree, primitives::GeomWithData};
/// use stopover_route::{RTreeProblem, Solver, Space};
///
/// let shops = RTree::bulk_load(vec![
///     GeomWithData::new([2.0, 0.0], (1, "bakery")),
///     GeomWithData::new([3.0, 9.0], (2, "bakery")),
///     GeomWithData::new([6.0, 0.0], (3, "bank")),
/// ]);
/// let errands = RTreeProblem::new(&shops, Space::Plane, [0.0, 0.0], [8.0, 0.0])
///     .stop(|shop| (shop.data.1 == "bank").then_some((shop.data.0, 1.0)))
///     .stop(|shop| (shop.data.1 == "bakery").then_some((shop.data.0, 1.0)));
///
/// let solution = errands.solve(&Solver::new())?;
/// let ids: Vec<_> = solution.route().unwrap().visits().iter().map(|visit| visit.id()).collect();
/// assert_eq!(ids, [1, 3]);
/// # Ok::<(), stopover_route::Error>(())
/// ```
#[must_use]
pub struct RTreeProblem<'a, T: RTreeObject> {
    root: &'a rstar::ParentNode<T>,
    size: usize,
    space: Space,
    ends: [Point; 2],
    judges: Vec<Judge<'a, T>>,
    outline: Outline,
}

impl<'a, T, P> RTreeProblem<'a, T>
where
    T: RTreeObject<Envelope = AABB<P>>,
    P: rstar::Point<Scalar = f64>,
{
    /// The shortest way from `start` to `end`, with no stops yet.
    pub fn new(
        tree: &'a RTree<T, impl RTreeParams>,
        space: Space,
        start: impl Into<Point>,
        end: impl Into<Point>,
    ) -> Self {
        let (ends, outline) = ([start.into(), end.into()], Outline::default());
        Self { root: tree.root(), size: tree.size(), space, ends, judges: Vec::new(), outline }
    }

    /// Adds a stop. For each item that can serve it, `judge` gives an id of your choice and a score
    /// from 0 to 1.
    pub fn stop(mut self, judge: impl Fn(&T) -> Option<(u64, f64)> + 'a) -> Self {
        self.outline.stops.push(self.judges.len());
        self.judges.push(Box::new(judge));
        self
    }

    /// As [`Problem::repeat`](crate::Problem::repeat).
    pub fn repeat(mut self, stop: impl Into<StopIndex>) -> Self {
        self.outline.repeat(stop.into());
        self
    }

    /// As [`Problem::goal`](crate::Problem::goal).
    pub fn goal(mut self, goal: Goal) -> Self {
        self.outline.goal = goal;
        self
    }

    /// As [`Problem::limit`](crate::Problem::limit).
    pub fn limit(mut self, limit: Limit) -> Self {
        self.outline.limit = Some(limit);
        self
    }

    /// As [`Problem::before`](crate::Problem::before).
    pub fn before(mut self, first: impl Into<StopIndex>, second: impl Into<StopIndex>) -> Self {
        self.outline.before.push((first.into(), second.into()));
        self
    }

    /// As [`Problem::in_order`](crate::Problem::in_order).
    pub fn in_order(mut self, in_order: bool) -> Self {
        self.outline.in_order = in_order;
        self
    }

    /// As [`Problem::distinct`](crate::Problem::distinct).
    pub fn distinct(mut self, distinct: bool) -> Self {
        self.outline.distinct = distinct;
        self
    }

    /// Searches for the best route. The solver's time limit does not cover reading the tree.
    ///
    /// # Errors
    /// As for [`Solver::solve`], and when a point is not in the space or a score not in 0 to 1.
    pub fn solve(&self, solver: &Solver) -> Result<Solution, Error> {
        self.ends.iter().try_for_each(|&end| self.space.check(end).map(drop))?;
        solver.solve_regions(&mut Reader(self), &self.outline)
    }
}

fn point<P: rstar::Point<Scalar = f64>>(point: P) -> Point {
    Point::new(point.nth(0), point.nth(1))
}

fn bounds<P: rstar::Point<Scalar = f64>>(envelope: AABB<P>) -> Bounds {
    Bounds::new(point(envelope.lower()), point(envelope.upper()))
}

/// Reads a problem's tree a region at a time.
struct Reader<'a, 'b, T: RTreeObject>(&'a RTreeProblem<'b, T>);

impl<T, P> Regions for Reader<'_, '_, T>
where
    T: RTreeObject<Envelope = AABB<P>>,
    P: rstar::Point<Scalar = f64>,
{
    type Travel = Straight;

    fn direct(&self) -> Option<f64> {
        Some(self.0.space.distance(self.0.ends[0], self.0.ends[1]))
    }

    fn first_slack(&self) -> f64 {
        if self.0.size == 0 {
            return f64::INFINITY;
        }
        let all = bounds(self.0.root.envelope());
        let share = self.0.judges.len() as f64 / self.0.size as f64;
        let spacing = self.0.space.distance(all.min(), all.max()) * share.sqrt();
        Ellipse::slack_to_reach(self.0.space.distance(self.0.ends[0], self.0.ends[1]), spacing)
    }

    fn is_all_within(&mut self, horizon: f64) -> bool {
        let (centre, radius) = bounds(self.0.root.envelope()).ball(self.0.space);
        let farthest = self.0.ends.map(|end| self.0.space.distance(end, centre) + radius);
        farthest[0] + farthest[1] <= horizon
    }

    fn region(&mut self, scope: &Scope) -> Result<Fetched<Straight>, Error> {
        let (travel, ellipse) = (
            Straight::new(self.0.space),
            Ellipse::new(self.0.space, self.0.ends[0], self.0.ends[1], scope.horizon()),
        );
        let mut sets = vec![Vec::new(); self.0.judges.len()];
        let mut pending = vec![self.0.root];
        while let Some(node) = pending.pop() {
            for child in node.children() {
                match child {
                    RTreeNode::Parent(inner) if ellipse.may_meet(bounds(inner.envelope())) => {
                        pending.push(inner);
                    }
                    RTreeNode::Parent(_) => {}
                    RTreeNode::Leaf(item) => {
                        let at = self.0.space.check(point(item.envelope().center()))?;
                        let judges = self.0.judges.iter().take(if ellipse.contains(at) {
                            usize::MAX
                        } else {
                            0
                        });
                        for (set, judge) in sets.iter_mut().zip(judges) {
                            set.extend(judge(item).map(|(id, score)| (id, at, score)));
                        }
                    }
                }
            }
        }
        if let Some(empty) = sets.iter().position(Vec::is_empty) {
            return Ok(Fetched::Lacking(empty));
        }
        let sets = sets.into_iter().map(|set| travel.candidates(set)).collect::<Result<_, _>>()?;
        let ends = [travel.site(self.0.ends[0])?, travel.site(self.0.ends[1])?];
        Ok(Region::new(travel, ends, sets).into())
    }
}

impl<T: RTreeObject> fmt::Debug for RTreeProblem<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RTreeProblem")
            .field("ends", &self.ends)
            .field("outline", &self.outline)
            .finish_non_exhaustive()
    }
}
