//! Why [`Status::Optimal`](crate::Status::Optimal) and `Infeasible` are proofs, from the horizon
//! to the bound, and every tolerance that they rest on.
//!
//! 1. **The bound.** [`Travel::bound`](crate::Travel::bound) never exceeds a leg's cost, and obeys
//!    the triangle inequality. So leaving stops out of a route never raises the sum of its bounds,
//!    and that sum for some of a route's places, in their order, is at most the route's cost.
//! 2. **The horizon.** By 1, each place of a route that costs at most *h* has a way from the start
//!    through it to the end whose bound is at most *h*. A *region* of horizon *h* holds all such
//!    places, and its costs are exact on every leg that such a route can have and too high on
//!    others, if anything. So the routes within *h* are the same there as in all the data. A limit
//!    is a horizon. Without one, a route that is shortest in a region and costs at most its horizon
//!    is shortest of all, and there is no route only if a region that holds everything has none.
//! 3. **The tree.** A node is a route through some of the stops. It has a child for each place of
//!    one unserved stop on each leg that the rules allow, so every route is a leaf below it or is
//!    ruled out with the places that it has. Two kinds of leaf are left out because an equal one
//!    stays: repeated stops in another order, and a round trip's reversal where
//!    [`Travel::is_metric`](crate::Travel::is_metric).
//! 4. **The cutoff.** By 1, no leaf costs less than its ancestors' lengths, and none scores more
//!    than their scores plus each unserved stop's best that still fits. A node is dropped only if
//!    those bounds cannot beat the incumbent or fit the limit. An incumbent is a whole route,
//!    measured by [`Travel::cost`](crate::Travel::cost), wherever it came from.
//! 5. **The verdict.** When no node is left, the incumbent is optimal, or there is no route. If the
//!    budget ends first, the best bound of the nodes that are left is reported, and nothing is
//!    claimed. A relative limit passes the doubt about an unproved shortest route on to the answer.
//! 6. **The clock.** Waiting is allowed, so to arrive later is never to leave sooner. By 1 and
//!    [`Travel::measure_bound`](crate::Travel::measure_bound), no visit of a route comes
//!    sooner than in the timetable of some of its places by bounds. If that misses a closing time,
//!    the route does. And for any time *t*, a route ends no sooner than *t* plus the stays and legs
//!    that cannot begin before *t*. That bound is then a node's length. An insertion may add less
//!    to it than its detour, by what the waits take up, so lookups reach that much further. No
//!    reversal is left out, repeated stops must have equal stays and windows to be swapped, and the
//!    path through layers, which knows no time, is not used.
//! 7. **The horizon under a clock.** A route that takes *e* travels for at most *e* less its stays,
//!    so that is its horizon. The end of a stay that a window holds back, plus the way on from a
//!    stop whose every place is known, is a floor for all routes, and one that meets it is best
//!    whatever the horizon.
//! 8. **Other routes.** Optional stops, choices and the frontier are further searches of this kind.
//!    A set of stops is passed over only if some of them have no route even by bounds, as costs
//!    may break the triangle inequality.
//! 9. **The table.** A long list, or a search that chooses how many visits to make, works on a table
//!    of the candidates that 2 leaves. An entry is a leg's true cost, or its bound until a route that
//!    seems best has that leg. So no route costs less than the table says, a search that finds nothing
//!    better there is a proof, and incumbents are measured as in 4. If the table has no room for all
//!    of a stop's candidates, only a bound that leaves that stop out can prove anything.
//! 10. **Cuts.** Each route is a path through the stops with few places, whose arcs carry up to three
//!     other stops at the cost of the best way through them. By 1, further stops can be left out. Each
//!     such path solves a linear program, and for any prices on its rows, weak duality bounds all its
//!     solutions. That sum is taken afresh from the costs, so an error of the simplex method can only
//!     weaken it. An arc is dropped if its own term lifts the sum above the incumbent, and so is a
//!     candidate that lies on no arc cheaply enough. Branches part the whole solutions, and one that
//!     ends in a path keeps its bound. As the program knows no windows, that path may be no route.
//! 11. **Labels.** Two beginnings of routes with the same stops, places that matter and last place
//!     have the same endings. By 6, the one that is no later, dearer, longer or poorer does as well
//!     with each, so the other is dropped. So is one that cannot reach a stop in time, or whose bound
//!     cannot beat the incumbent. Its cost is bounded by a spanning tree of the stops that are left,
//!     under any prices, since a path is such a tree. Its gain is bounded by a knapsack, since each leg
//!     is no less than half of the cheapest at each of its ends. The stops that are owed are in every
//!     packing, and no more items fit than of the lightest. A pass that had room for all other
//!     labels is a proof, and otherwise the best one that it left out gives a bound. A route ends before
//!     a deadline just if its reversal, with all times mirrored, ends before the departure. So a pass
//!     backwards in time that finds none is a proof too. Where each route has an equal reversal, one of
//!     the two gains half of its merit within half of the limit, and the other is left out.
//! 12. **Bases.** A route that leaves its vehicle is two drives and a round walk, which share only the
//!     base and the clock. By 6, it is best to leave the vehicle as soon as the base is open. So for each
//!     base, and each span in which the vehicle could be fetched, the walk is a problem of its own, under
//!     what the drives leave of each limit, and a cheaper walk never makes a dearer route. By 1, a base
//!     is passed over if its drives and the way to some stop and back exceed the limit or the
//!     incumbent, or if the best places within that reach score too little. The route is proved once each
//!     base is passed over or has its proof.
//!
//! # Rounding
//!
//! Costs within a share of 10⁻¹³ tie, as do total scores within 10⁻¹⁰, and a route fits a limit
//! that it exceeds by a share of 10⁻¹², or a closing time that it misses by that share of the time
//! since departure. Where prices bound the cost, in 10 and 11, costs tie within a share of 10⁻⁹ or
//! twice that. Every other margin only makes the search look further.

/// Costs that differ by less than this share are equal. A sum of 65 legs errs by at most 65 × 2⁻⁵³,
/// a fourteenth of it.
pub(crate) const COST_TIE: f64 = 1e-13;

/// Total scores that differ by less than this are equal. It is far above the error in a sum of 64
/// scores, and far below any difference that a user means.
pub(crate) const SCORE_TIE: f64 = 1e-10;

/// The share by which a route may exceed its limit. Being above [`COST_TIE`], it lets all routes
/// that tie with the shortest fit a limit of just that cost, however their legs were summed.
pub(crate) const LIMIT_TIE: f64 = 10.0 * COST_TIE;

/// The same as [`COST_TIE`] for the bounds that come from a linear program's prices, whose sums have
/// thousands of terms of either sign. It is a millimetre in 1,000 km.
pub(crate) const PRICE_TIE: f64 = 1e-9;

/// Shrinks a bound that sums a route's legs in another order than the route does, by more than they differ.
pub(crate) const SHADE: f64 = 1.0 - COST_TIE / 4.0;

/// Covers the two roundings between a detour and the way through its place, with as much to spare.
pub(crate) const DETOUR_ROUNDING: f64 = 4.0 * f64::EPSILON;

/// Covers the error in a sum of 64 scores from which one is taken again.
pub(crate) const SCORE_ROUNDING: f64 = 1e-12;

/// Widens a filter whose survivors are tested exactly afterwards. It is far above [`LIMIT_TIE`] and
/// any rounding, and still lets next to nothing through.
pub(crate) const WIDE_MARGIN: f64 = 1e-9;

/// The most that a route may cost and still fit `limit`.
pub(crate) fn forgiving(limit: f64) -> f64 {
    limit * (1.0 + LIMIT_TIE)
}

/// How far a region must reach to hold every route that is said to fit `horizon`.
pub(crate) fn reach(horizon: f64) -> f64 {
    horizon * (1.0 + WIDE_MARGIN)
}
