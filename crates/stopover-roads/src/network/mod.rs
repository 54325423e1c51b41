//! The graph that one profile can travel.
//!
//! An *edge* runs between two junctions. Way `2 * e` travels along edge `e` and way `2 * e + 1`
//! against it. A traveller's *state* is a junction's number or, after arriving by a way that has
//! turn restrictions, the number of junctions plus the index of that way's first [`Ban`].

mod build;
mod chains;
mod file;
mod parts;
mod reachable;

use std::sync::Arc;

use bytemuck::{Pod, Zeroable};
use stopover_geo::store::Column;
use stopover_geo::{Point, Space};

pub(crate) use chains::group;

use crate::box_tree::BoxTree;
use crate::geometry::chord;
use crate::{NONE, Profile, Snap, Streets};

/// What a route minimises.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Weight {
    /// Length.
    #[default]
    Distance,
    /// Duration.
    Time,
}

impl Weight {
    /// Which of an edge's [`Costs`] applies to a way.
    #[inline]
    pub(crate) fn lane(self, way: u32) -> usize {
        match self {
            Self::Distance => 0,
            Self::Time => 1 + way as usize % 2,
        }
    }
}

/// A length, the time forwards and the time backwards, all in whole units.
pub(crate) type Costs = [u32; 3];

/// The graph that one [`Profile`] can travel. It is cheap to clone and can be shared by threads.
///
/// A *cost* is a length or a duration times the network's [`scale`](Self::scale). Costs are whole
/// numbers, held in `f64` so that they can be infinite. Their sums and ties are exact.
#[derive(Clone, Debug)]
pub struct Network {
    pub(crate) graph: Arc<Graph>,
}

#[derive(Debug)]
pub(crate) struct Graph {
    pub(crate) space: Space,
    pub(crate) profile: Profile,
    pub(crate) measures: Measures,
    /// Each junction, embedded.
    pub(crate) positions: Column<[f64; 3]>,
    first_arms: Column<u32>,
    arms: Column<Arm>,
    pub(crate) edges: Column<Edge>,
    /// The edges' geometry, and the costs from the start of its edge to each point.
    pub(crate) points: Column<Point>,
    pub(crate) along: Column<Costs>,
    bans: Column<Ban>,
    /// The total length of each strongly connected part.
    part_lengths: Column<f64>,
    /// The items of `tree`.
    pub(crate) spans: Column<Span>,
    pub(crate) tree: BoxTree,
}

/// Facts about a whole network. The arrays are indexed by [`Weight`].
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Measures {
    pub(crate) scale: [f64; 2],
    /// The least cost of a unit of distance.
    pace: [f64; 2],
    /// The cost of an average edge.
    pub(crate) mean: [u64; 2],
    pub(crate) snap_distance: f64,
}

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Edge {
    pub(crate) ends: [u32; 2],
    /// The state after each of the two ways, or `NONE` if it is closed.
    pub(crate) arrivals: [u32; 2],
    pub(crate) costs: Costs,
    pub(crate) first_point: u32,
    pub(crate) last_point: u32,
    /// The strongly connected part, or `NONE` if there is no coming back to this edge.
    pub(crate) part: u32,
    /// The same for edges that this network joins, whatever the directions.
    island: u32,
    /// The same for edges that any lines but ferries join, whoever may use them.
    pub(crate) land: u32,
}

/// An edge, seen from a junction at one of its ends.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Arm {
    pub(crate) neighbour: u32,
    /// The way that leaves the junction, and the state after it.
    pub(crate) way: u32,
    pub(crate) arrival: u32,
    length: u32,
    /// Leaving the junction and coming to it; `NONE` if closed.
    times: [u32; 2],
}

impl Arm {
    /// The cost of leaving the junction by this arm, if that is allowed.
    #[inline]
    pub(crate) fn outward(&self, weight: Weight) -> Option<u64> {
        self.cost(0, weight)
    }

    /// The cost of coming to the junction by this arm, if that is allowed.
    #[inline]
    pub(crate) fn inward(&self, weight: Weight) -> Option<u64> {
        self.cost(1, weight)
    }

    #[inline]
    fn cost(&self, direction: usize, weight: Weight) -> Option<u64> {
        let time = self.times[direction];
        (time != NONE).then_some(u64::from(if weight == Weight::Time { time } else { self.length }))
    }
}

/// A forbidden turn from one way into another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Pod, Zeroable)]
#[repr(C)]
struct Ban {
    junction: u32,
    from: u32,
    to: u32,
}

/// A few consecutive segments of an edge.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Span {
    pub(crate) edge: u32,
    pub(crate) first_point: u32,
    pub(crate) last_point: u32,
}

/// The stretch between a snap and a junction.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Link {
    pub(crate) junction: u32,
    /// `NONE` if the snap is at the junction, where it is free to take any way.
    pub(crate) way: u32,
    pub(crate) cost: u64,
}

/// Rounding a snap to whole units moves it by less than this cost.
const ROUNDING: u64 = 2;

/// Snapping measures on a flat view, which is true to within this factor over a snap's distance.
const FLAT_ERROR: f64 = 1.01;

impl Network {
    /// Derives the graph of what `profile` may use. It is empty if the streets do not know it.
    pub fn new(streets: &Streets, profile: Profile) -> Self {
        Self { graph: Arc::new(build::build(streets, profile)) }
    }

    /// What the coordinates mean.
    pub fn space(&self) -> Space {
        self.graph.space
    }

    /// Who travels here.
    pub fn profile(&self) -> Profile {
        self.graph.profile
    }

    /// Whether the profile can use no street at all.
    pub fn is_empty(&self) -> bool {
        self.graph.edges.is_empty()
    }

    /// The number of points where edges meet or end.
    pub fn junction_count(&self) -> usize {
        self.graph.positions.len()
    }

    /// The number of stretches between junctions.
    pub fn edge_count(&self) -> usize {
        self.graph.edges.len()
    }

    /// The cost of one metre, planar unit or second: 1000 on the Earth, and on a plane a power of
    /// ten that suits the data's extent.
    pub fn scale(&self, weight: Weight) -> f64 {
        self.graph.measures.scale[weight as usize]
    }

    /// The greatest straight-line distance between two snapped points that `cost` can cover.
    /// A trip through several stops keeps the sum of its legs' distances within this, give or take
    /// two units of cost for each further leg.
    pub fn reach(&self, weight: Weight, cost: f64) -> f64 {
        (cost + 2.0 * ROUNDING as f64) / self.graph.measures.pace[weight as usize]
    }

    /// The least cost of a metre or a planar unit.
    #[doc(hidden)]
    pub fn pace(&self, weight: Weight) -> f64 {
        self.graph.measures.pace[weight as usize]
    }

    /// The length of an ellipse, around a trip's snapped ends, that holds every point whose snap the
    /// trip could pass at this `cost`.
    #[doc(hidden)]
    pub fn ellipse_length(&self, weight: Weight, cost: f64) -> f64 {
        let second_leg = (2 * ROUNDING) as f64;
        self.reach(weight, cost + second_leg) + 2.0 * FLAT_ERROR * self.max_snap_distance()
    }

    /// The number of nodes of the plain graph in which turn restrictions are extra nodes. This and
    /// the next four methods let a benchmark search that graph by its own means.
    #[doc(hidden)]
    pub fn node_count(&self) -> usize {
        self.graph.state_count()
    }

    /// The heads and costs of the arcs out of `node`.
    #[doc(hidden)]
    pub fn arcs(&self, node: u32, weight: Weight) -> impl Iterator<Item = (u32, u64)> {
        self.graph.moves(node).filter_map(move |arm| Some((arm.arrival, arm.outward(weight)?)))
    }

    /// The first nodes that `snap` leads to, with their costs.
    #[doc(hidden)]
    pub fn exits(&self, snap: &Snap, weight: Weight) -> impl Iterator<Item = (u32, u64)> {
        self.graph.exits(snap, weight).map(|link| (self.graph.state_after(link), link.cost))
    }

    /// The last nodes that lead to `snap`, with their costs.
    #[doc(hidden)]
    pub fn entries(&self, snap: &Snap, weight: Weight) -> impl Iterator<Item = (u32, u64)> {
        let states = |link: Link| self.graph.states_before(link).map(move |at| (at, link.cost));
        self.graph.entries(snap, weight).flat_map(states)
    }

    /// The cost from one snap to another on the same edge, without passing a node.
    #[doc(hidden)]
    pub fn along_edge(&self, from: &Snap, to: &Snap, weight: Weight) -> Option<u64> {
        self.graph.along_edge(from, to, weight).map(|(_, cost)| cost)
    }
}

impl Graph {
    #[inline]
    pub(crate) fn arms(&self, junction: u32) -> &[Arm] {
        let junction = junction as usize;
        &self.arms[self.first_arms[junction] as usize..self.first_arms[junction + 1] as usize]
    }

    #[inline]
    pub(crate) fn edge_of(&self, way: u32) -> &Edge {
        &self.edges[way as usize / 2]
    }

    fn state_count(&self) -> usize {
        self.positions.len() + self.bans.len()
    }

    #[inline]
    fn bans_from(&self, state: u32) -> &[Ban] {
        (state as usize).checked_sub(self.positions.len()).map_or(&[], |first| &self.bans[first..])
    }

    #[inline]
    pub(crate) fn junction_of(&self, state: u32) -> u32 {
        self.bans_from(state).first().map_or(state, |ban| ban.junction)
    }

    #[inline]
    pub(crate) fn permits(&self, state: u32, way: u32) -> bool {
        let bans = self.bans_from(state);
        bans.iter().take_while(|ban| ban.from == bans[0].from).all(|ban| ban.to != way)
    }

    /// The arms by which a traveller in `state` may go on.
    #[inline]
    pub(crate) fn moves(&self, state: u32) -> impl Iterator<Item = &Arm> {
        let arms = self.arms(self.junction_of(state)).iter();
        arms.filter(move |arm| arm.arrival != NONE && self.permits(state, arm.way))
    }

    /// The state on reaching the junction of an exit.
    pub(crate) fn state_after(&self, exit: Link) -> u32 {
        match exit.way {
            NONE => exit.junction,
            way => self.edge_of(way).arrivals[way as usize % 2],
        }
    }

    /// The states from which an entry may be taken.
    pub(crate) fn states_before(&self, entry: Link) -> impl Iterator<Item = u32> {
        let first = self.bans.partition_point(|ban| ban.junction < entry.junction);
        let restricted = (first..self.bans.len())
            .take_while(move |&at| self.bans[at].junction == entry.junction)
            .filter(move |&at| at == first || self.bans[at].from != self.bans[at - 1].from)
            .map(|at| (self.positions.len() + at) as u32);
        let states = std::iter::once(entry.junction).chain(restricted);
        states.filter(move |&state| self.permits(state, entry.way))
    }

    /// The stretches from `snap` to its next junctions.
    pub(crate) fn exits(&self, snap: &Snap, weight: Weight) -> impl Iterator<Item = Link> + use<> {
        self.links(snap, weight, 1)
    }

    /// The stretches to `snap` from the junctions before it.
    pub(crate) fn entries(
        &self,
        snap: &Snap,
        weight: Weight,
    ) -> impl Iterator<Item = Link> + use<> {
        self.links(snap, weight, 0)
    }

    /// `forward_end` is the end of the edge at which the forward way's link has its junction.
    #[inline(always)]
    fn links(
        &self,
        snap: &Snap,
        weight: Weight,
        forward_end: usize,
    ) -> impl Iterator<Item = Link> + use<> {
        let edge = &self.edges[snap.edge as usize];
        let links = if snap.along[0] == 0 || snap.along[0] == edge.costs[0] {
            let junction = edge.ends[usize::from(snap.along[0] > 0)];
            [Some(Link { junction, way: NONE, cost: 0 }), None]
        } else {
            [0, 1].map(|direction| {
                let (way, end) = (2 * snap.edge + direction as u32, forward_end ^ direction);
                let lane = weight.lane(way);
                let cost = u64::from(snap.along[lane].abs_diff([0, edge.costs[lane]][end]));
                let open = edge.arrivals[direction] != NONE;
                open.then_some(Link { junction: edge.ends[end], way, cost })
            })
        };
        links.into_iter().flatten()
    }

    /// The way and the cost from one snap straight to another on the same edge.
    pub(crate) fn along_edge(&self, from: &Snap, to: &Snap, weight: Weight) -> Option<(u32, u64)> {
        if from.edge != to.edge {
            return None;
        }
        let way = 2 * from.edge + u32::from(to.along[0] < from.along[0]);
        let open = self.edge_of(way).arrivals[way as usize % 2] != NONE;
        let lane = weight.lane(way);
        let cost = u64::from(from.along[lane].abs_diff(to.along[lane]));
        (open || from.along == to.along).then_some((way, cost))
    }

    pub(crate) fn part_length(&self, part: u32) -> f64 {
        self.part_lengths.get(part as usize).copied().unwrap_or(0.0)
    }

    pub(crate) fn guide(&self, target: &Snap, weight: Weight) -> Guide {
        Guide {
            target: self.space.embed(target.point()),
            pace: self.measures.pace[weight as usize],
        }
    }
}

/// Lower bounds on the cost of reaching a snap.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Guide {
    target: [f64; 3],
    pace: f64,
}

impl Guide {
    #[inline]
    pub(crate) fn cost_from(&self, position: [f64; 3]) -> u64 {
        // The signed conversion is one instruction.
        ((chord(position, self.target) * self.pace) as i64 as u64).saturating_sub(2 * ROUNDING)
    }
}
