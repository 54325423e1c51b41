//! What each move on a graph costs one traveller, and whether it is allowed.
//!
//! A leg's [levels of access](crate::Access) first fall and then rise. So a traveller who takes an
//! edge that is stricter than the junction is *climbing*, and may then never pass a laxer junction.

use std::sync::Arc;

use crate::graph::{Arrival, CLOSED, Edge, Flags, Graph, HalfEdge};
use crate::ids::{ArcId, HalfId, JunctionId, StateId};
use crate::moment::Moment;
use crate::snap::pairs;
use crate::weight::Costs;
use crate::{Profile, Snap, Weight, turning};

/// A traveller's own choices.
#[derive(Clone, Debug)]
pub(crate) struct Preferences {
    pub(crate) avoided: Flags,
    pub(crate) moment: Moment,
    /// Times are multiplied by the first where they go by the traveller's own pace, and elsewhere by
    /// the second. Neither is above 1, so that costs still fit their types; the scale makes up for it.
    pub(crate) paces: [f64; 2],
}

impl Default for Preferences {
    fn default() -> Self {
        Self { avoided: Flags::default(), moment: Moment::default(), paces: [1.0; 2] }
    }
}

impl Preferences {
    /// The cost of a metre, a planar unit or a second.
    pub(crate) fn scale(&self, graph: &Graph, weight: Weight) -> f64 {
        graph.measures.scale[weight.unit()] * [1.0, self.paces[1]][weight.unit()]
    }

    /// The least cost of a metre or a planar unit along the streets.
    pub(crate) fn pace(&self, graph: &Graph, weight: Weight) -> f64 {
        graph.measures.pace[weight.unit()] * [1.0, self.paces[0].min(self.paces[1])][weight.unit()]
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Costing {
    pub(crate) graph: Arc<Graph>,
    pub(crate) preferences: Preferences,
    pub(crate) weight: Weight,
    /// Edges with any of these flags are not used.
    closed: Flags,
    /// Those, and the flag of edges that may be closed at this moment.
    doubtful: Flags,
    is_paced: bool,
    /// The cost of a right-angled turn.
    turn: u64,
    /// The highest level that it pays to climb to.
    summit: u8,
}

/// The stretch between a snap and a junction, with the way to its door.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Link {
    pub(crate) junction: JunctionId,
    /// The half-edge by which the snap's edge is entered. `None` if the snap is at the junction,
    /// where it is free to take any turn.
    pub(crate) half: Option<HalfId>,
    pub(crate) cost: u64,
}

impl Costing {
    /// The costs of trips between two ends. Private streets are open only if an end is on one.
    pub(crate) fn new(
        graph: &Arc<Graph>,
        preferences: Preferences,
        weight: Weight,
        ends: [&[Snap]; 2],
    ) -> Self {
        let level = |door: &Snap| graph.edge(door.edge).flags.level();
        let levels = ends.map(|doors| doors.iter().map(level).max().unwrap_or(0));
        Self::up_to(graph, preferences, weight, levels)
    }

    /// The same for ends with these levels of access.
    pub(crate) fn up_to(
        graph: &Arc<Graph>,
        preferences: Preferences,
        weight: Weight,
        levels: [u8; 2],
    ) -> Self {
        let closed = preferences.avoided | Flags::PRIVATE.when(!levels.contains(&2));
        let doubtful = closed | Flags::CONDITIONAL.when(preferences.moment.is_given());
        let graph = Arc::clone(graph);
        let blank = Self {
            graph,
            preferences,
            weight,
            closed,
            doubtful,
            is_paced: false,
            turn: 0,
            summit: levels[1],
        };
        blank.by(weight)
    }

    /// The same by another weight.
    pub(crate) fn by(&self, weight: Weight) -> Self {
        let paces = self.preferences.paces;
        let turn = f64::from(self.graph.measures.turn_time) * [0.0, paces[1]][weight.unit()];
        let is_paced = weight != Weight::Distance && paces != [1.0; 2];
        Self { weight, is_paced, turn: turn as u64, ..self.clone() }
    }

    /// The same for legs that may end at any of `sites`.
    pub(crate) fn among<'a>(&self, sites: impl Iterator<Item = &'a Snap>) -> Self {
        let levels = sites.map(|site| self.graph.edge(site.edge).flags.level());
        Self { summit: levels.max().unwrap_or(0), ..self.clone() }
    }

    /// Whether some street is kept from through traffic.
    pub(crate) fn has_zones(&self) -> bool {
        self.graph.measures.has_zones != 0 || !self.closed.meets(Flags::PRIVATE)
    }

    pub(crate) fn has_turn_costs(&self) -> bool {
        self.turn > 0
    }

    /// The most that a turn costs, short of turning round.
    pub(crate) fn sharp_turn(&self) -> u64 {
        turning::SHARP_TURN * self.turn
    }

    pub(crate) fn avoids(&self) -> bool {
        self.preferences.avoided != Flags::default()
    }

    /// The cost of an average edge.
    pub(crate) fn mean(&self) -> u64 {
        self.paced(self.graph.measures.mean[self.weight.unit()].min(u32::MAX.into()) as u32, false)
    }

    #[inline(always)]
    fn paced(&self, cost: u32, is_fixed: bool) -> u64 {
        if self.is_paced {
            (f64::from(cost) * self.preferences.paces[usize::from(is_fixed)]).ceil() as u64
        } else {
            cost.into()
        }
    }

    /// The cost of leaving a junction by `half` (direction 0) or of coming to it so (1), if that is
    /// open. It counts no turn, so it is a lower bound whatever the state.
    #[inline(always)]
    pub(crate) fn step(&self, half: &HalfEdge, direction: usize) -> Option<u64> {
        let time = half.times[direction];
        if time == CLOSED || self.is_closed(half.flags, || ArcId(half.arc.0 ^ direction as u32)) {
            return None;
        }
        let cost = match self.weight {
            Weight::Distance => return Some(half.length.into()),
            Weight::Time => time,
            Weight::Effort => {
                self.graph.edge(half.arc.edge()).costs
                    [self.weight.lane(half.arc.direction() ^ direction)]
            }
        };
        Some(self.paced(cost, has_fixed_pace(half.flags)))
    }

    #[inline(always)]
    fn is_closed(&self, flags: Flags, arc: impl FnOnce() -> ArcId) -> bool {
        flags.meets(self.doubtful)
            && (flags.meets(self.closed) || self.preferences.moment.closes(&self.graph, arc()))
    }

    #[inline(always)]
    fn is_open(&self, edge: &Edge, direction: usize) -> bool {
        edge.open[direction] != 0
            && !self.is_closed(edge.flags, || self.graph.half(edge.halves[direction]).arc)
    }

    /// The cost between two positions on an edge with these flags.
    #[inline]
    pub(crate) fn between(&self, flags: Flags, direction: usize, positions: [&Costs; 2]) -> u64 {
        let [a, b] =
            positions.map(|at| self.paced(at[self.weight.lane(direction)], has_fixed_pace(flags)));
        a.abs_diff(b)
    }

    /// The cost of the way between a snap and its door.
    #[inline]
    pub(crate) fn door(&self, snap: &Snap) -> u64 {
        let is_fixed = || self.is_paced && self.graph.profile != Profile::FOOT;
        snap.door.map_or(0, |door| self.paced(door.costs[self.weight.unit()], is_fixed()))
    }

    /// The cost of arriving at a junction by one half-edge and leaving by another.
    #[inline]
    pub(crate) fn turn_cost(&self, junction: JunctionId, by: HalfId, exit: HalfId) -> u64 {
        turning::cost(&self.graph, self.turn, junction, [by, exit])
    }

    #[inline(always)]
    fn turn(&self, arrival: &Arrival<'_>, exit: HalfId) -> Option<(u64, Option<StateId>)> {
        let Some(by) = arrival.by else { return Some((0, None)) };
        let via = arrival.turn(exit, |when| self.preferences.moment.holds(&self.graph, when))?;
        Some((self.turn_cost(arrival.junction, by, exit), via))
    }

    /// Visits each move that a traveller in `state` may make, with the state after it and its cost.
    #[inline(always)]
    pub(crate) fn moves(
        &self,
        state: StateId,
        mut visit: impl FnMut(HalfId, &HalfEdge, StateId, u64),
    ) {
        let arrival = self.graph.arrival(state);
        for (exit, half) in self.graph.halves_at(arrival.junction) {
            let level = half.flags.level();
            let is_climbing = state.is_climbing() || level > half.near_level();
            if is_climbing && level > half.far_level().min(self.summit) {
                continue;
            }
            if let Some(cost) = self.step(half, 0)
                && let Some((turn, via)) = self.turn(&arrival, exit)
            {
                let next = via.unwrap_or_else(|| self.graph.state_after(half, self.turn > 0));
                visit(exit, half, next.climbing(is_climbing), cost + turn);
            }
        }
    }

    /// The state on reaching the junction of an exit.
    pub(crate) fn state_after(&self, exit: Link) -> StateId {
        let after = |half| self.graph.state_after(self.graph.half(half), self.turn > 0);
        exit.half.map_or(StateId(exit.junction.0), after)
    }

    /// The cost of taking an entry from a state at its junction, if that is allowed.
    #[inline]
    pub(crate) fn enter(&self, state: StateId, entry: Link) -> Option<u64> {
        let Some(half) = entry.half else { return Some(entry.cost) };
        Some(self.turn(&self.graph.arrival(state), half)?.0 + entry.cost)
    }

    /// The stretches from `snap` to its next junctions.
    pub(crate) fn exits(&self, snap: &Snap) -> impl Iterator<Item = Link> + use<> {
        self.links(snap, 1)
    }

    /// The stretches to `snap` from the junctions before it.
    pub(crate) fn entries(&self, snap: &Snap) -> impl Iterator<Item = Link> + use<> {
        self.links(snap, 0)
    }

    /// `forward_end` is the end of the edge at which the forward arc's link has its junction.
    #[inline(always)]
    pub(crate) fn links(
        &self,
        snap: &Snap,
        forward_end: usize,
    ) -> impl Iterator<Item = Link> + use<> {
        let (edge, door) = (self.graph.edge(snap.edge), self.door(snap));
        let links = if snap.along[0] == 0 || snap.along[0] == edge.costs[0] {
            let junction = edge.ends[usize::from(snap.along[0] > 0)];
            [Some(Link { junction, half: None, cost: door }), None]
        } else {
            [0, 1].map(|direction| {
                let end = forward_end ^ direction;
                let cost =
                    self.between(edge.flags, direction, [&snap.along, [&[0; 5], &edge.costs][end]]);
                let link = Link {
                    junction: edge.ends[end],
                    half: Some(edge.halves[direction]),
                    cost: cost + door,
                };
                self.is_open(edge, direction).then_some(link)
            })
        };
        links.into_iter().flatten()
    }

    /// The least cost [along one edge](Self::along_edge) from a door of one site to a door of another.
    #[inline(always)]
    pub(crate) fn along_any_edge(&self, sites: [&[Snap]; 2]) -> Option<u64> {
        match sites {
            [[from], [to]] if from.edge != to.edge => None,
            _ => pairs(sites).filter_map(|[from, to]| Some(self.along_edge(from, to)?.1)).min(),
        }
    }

    /// The half-edge and the cost from one snap straight to another on the same edge.
    pub(crate) fn along_edge(&self, from: &Snap, to: &Snap) -> Option<(HalfId, u64)> {
        if from.edge != to.edge {
            return None;
        }
        let (edge, direction) =
            (self.graph.edge(from.edge), usize::from(to.along[0] < from.along[0]));
        let doors = if from.has_door_of(to) { 0 } else { self.door(from) + self.door(to) };
        let cost = self.between(edge.flags, direction, [&from.along, &to.along]) + doors;
        (self.is_open(edge, direction) || from.along == to.along)
            .then_some((edge.halves[direction], cost))
    }
}

fn has_fixed_pace(flags: Flags) -> bool {
    flags.meets(Flags::FERRY | Flags::PUSHED)
}
