//! What each move on a graph costs one traveller, and whether it is allowed.
//!
//! A leg's [levels of access](crate::Access) first fall and then rise. So a traveller who takes an
//! edge that is stricter than the junction is *climbing*, and may then never pass a laxer junction.

mod moment;
pub(crate) mod plain;
pub(crate) mod turning;

use std::sync::Arc;

pub use self::moment::Holds;
pub(crate) use self::moment::{Moment, prevailing};
use crate::graph::{Anchor, Arrival, Edge, Flags, Graph};
use crate::ids::{ArcId, JunctionId, StateId};
use crate::{Profile, Weight};

/// The side of a leg that a site is on, as an index: its start, from which a search goes forwards, or
/// its end, from which one goes backwards.
pub(crate) const FROM: usize = 0;
pub(crate) const TO: usize = 1;

/// The edges on which a traveller's own pace does not count.
const FIXED_PACE: Flags = Flags::FERRY.and(Flags::PUSHED);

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
    /// Those, and the flag of edges that depend on the moment.
    doubtful: Flags,
    is_paced: bool,
    /// The cost of a right-angled turn at the usual pace.
    turn: u64,
    /// The highest level that it pays to climb to.
    summit: u8,
}

/// The stretch between a site and a junction, with the way to its door.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Link {
    pub(crate) junction: JunctionId,
    /// The arc that it lies on. `None` if any turn at the junction is free, as for a site there.
    pub(crate) arc: Option<ArcId>,
    pub(crate) cost: u64,
}

impl Costing {
    /// The costs of any leg, on which private streets are open too.
    pub(crate) fn new(graph: &Arc<Graph>, preferences: Preferences, weight: Weight) -> Self {
        let closed = preferences.avoided;
        Self {
            graph: Arc::clone(graph),
            closed,
            doubtful: closed | Flags::CONDITIONAL,
            is_paced: weight != Weight::Distance && preferences.paces != [1.0; 2],
            turn: u64::from(graph.measures.turn_time) * weight.unit() as u64,
            summit: 2,
            preferences,
            weight,
        }
    }

    /// The costs of one leg. Private streets are open only if one of its ends is on one.
    pub(crate) fn between(&self, ends: [&[Anchor]; 2]) -> Self {
        let level = |door: &Anchor| self.graph.edge(door.edge).flags.level();
        let levels = ends.map(|doors| doors.iter().map(level).max().unwrap_or(0));
        let private = Flags::PRIVATE.when(!levels.contains(&2));
        let (closed, doubtful) = (self.closed | private, self.doubtful | private);
        Self { closed, doubtful, summit: levels[TO], ..self.clone() }
    }

    /// The costs of any leg by another weight.
    pub(crate) fn by(&self, weight: Weight) -> Self {
        Self::new(&self.graph, self.preferences.clone(), weight)
    }

    /// The same if turns were free.
    pub(crate) fn without_turn_costs(self) -> Self {
        Self { turn: 0, ..self }
    }

    pub(crate) fn has_turn_costs(&self) -> bool {
        self.turn > 0
    }

    /// Whether some street or turn may be out of the ordinary at the traveller's moment.
    pub(crate) fn is_timely(&self) -> bool {
        self.preferences.moment.is_given() && !self.graph.texts.is_empty()
    }

    /// No cost is less than the usual one times this.
    pub(crate) fn least_pace(&self) -> f64 {
        let [own, fixed] = self.preferences.paces;
        let is_all_own = self.graph.profile == Profile::FOOT
            && self.turn == 0
            && !self.graph.measures.flags.meets(FIXED_PACE);
        if is_all_own { own } else { own.min(fixed) }
    }

    /// Rounding up keeps the usual costs, times the least pace, a lower bound.
    #[inline(always)]
    fn paced(&self, cost: u32, is_fixed: impl FnOnce() -> bool) -> u64 {
        if self.is_paced {
            (f64::from(cost) * self.preferences.paces[usize::from(is_fixed())]).ceil() as u64
        } else {
            cost.into()
        }
    }

    /// The time that an edge takes in a direction.
    pub(crate) fn time(&self, edge: &Edge, direction: usize) -> u64 {
        let pace = self.preferences.paces[usize::from(edge.flags.meets(FIXED_PACE))];
        (f64::from(edge.costs[Weight::Time.lane(direction)]) * pace).ceil() as u64
    }

    /// The edge of an arc that depends on the moment, as it then stands, unless it is shut. Of several
    /// ways that it may stand, a traveller's is chosen by its time whatever is measured.
    #[cold]
    pub(crate) fn standing(&self, arc: ArcId) -> Option<Edge> {
        let (moment, direction) = (&self.preferences.moment, arc.direction());
        moment.standing(&self.graph, arc, |edge| match moment {
            Moment::Any { .. } => self.whole(edge, direction),
            _ => self.time(edge, direction),
        })
    }

    #[inline(always)]
    fn is_open(&self, edge: &Edge, arc: ArcId) -> bool {
        let is_closed = || edge.flags.meets(self.closed) || self.standing(arc).is_none();
        edge.is_open(arc.direction()) && !(edge.flags.meets(self.doubtful) && is_closed())
    }

    #[inline(always)]
    fn whole(&self, edge: &Edge, direction: usize) -> u64 {
        self.paced(edge.costs[self.weight.lane(direction)], || edge.flags.meets(FIXED_PACE))
    }

    /// The cost of a whole arc, if it is open.
    #[inline(always)]
    pub(crate) fn arc(&self, arc: ArcId) -> Option<u64> {
        let edge = self.graph.edge(arc.edge());
        if edge.flags.meets(self.doubtful) {
            return (!edge.flags.meets(self.closed)).then(|| self.timed_arc(arc)).flatten();
        }
        edge.is_open(arc.direction()).then(|| self.whole(edge, arc.direction()))
    }

    #[cold]
    fn timed_arc(&self, arc: ArcId) -> Option<u64> {
        Some(self.whole(&self.standing(arc)?, arc.direction()))
    }

    /// The cost along an arc between two points that lie so far along its edge.
    #[inline(always)]
    pub(crate) fn stretch(&self, arc: ArcId, along: [u32; 2]) -> u64 {
        let edge = self.graph.edge(arc.edge());
        if edge.flags.meets(Flags::CONDITIONAL) {
            return self.timed_stretch(arc, along);
        }
        self.part(edge, arc.direction(), along)
    }

    #[cold]
    fn timed_stretch(&self, arc: ArcId, along: [u32; 2]) -> u64 {
        self.standing(arc).map_or(0, |edge| self.part(&edge, arc.direction(), along))
    }

    #[inline(always)]
    fn part(&self, edge: &Edge, direction: usize, along: [u32; 2]) -> u64 {
        let lane = self.weight.lane(direction);
        let (a, b) = (edge.cost_up_to(lane, along[0]), edge.cost_up_to(lane, along[1]));
        self.paced(a.abs_diff(b), || edge.flags.meets(FIXED_PACE))
    }

    /// The cost of the way between an anchor and its door.
    #[inline]
    pub(crate) fn door(&self, anchor: &Anchor) -> u64 {
        self.paced(anchor.way[self.weight.unit()], || self.graph.profile != Profile::FOOT)
    }

    /// The cost of arriving at a junction by one arc and leaving by another, allowed or not.
    #[inline]
    pub(crate) fn turn_cost(&self, by: ArcId, exit: ArcId) -> u64 {
        if self.turn == 0 {
            return 0;
        }
        self.paced(turning::cost(&self.graph, self.turn, [by, exit]) as u32, || true)
    }

    /// The cost of turning into `exit`, and the state at its far end, if the turn is allowed.
    #[inline(always)]
    pub(crate) fn turn(&self, arrival: &Arrival<'_>, exit: ArcId) -> Option<(u64, StateId)> {
        let next = arrival.turn(exit, |when| self.preferences.moment.forbids(&self.graph, when))?;
        Some((arrival.by.map_or(0, |by| self.turn_cost(by, exit)), next))
    }

    /// Visits each move that a traveller in `state` may make, with the state after it and its cost.
    #[inline(always)]
    pub(crate) fn moves(&self, state: StateId, mut visit: impl FnMut(ArcId, StateId, u64)) {
        let arrival = self.graph.arrival(state);
        for &exit in self.graph.arcs_at(arrival.junction) {
            let edge = self.graph.edge(exit.edge());
            let (near, far) =
                (edge.tips[exit.direction()].level, edge.tips[1 - exit.direction()].level);
            let is_climbing = state.is_climbing() || edge.flags.level() > near;
            if is_climbing && edge.flags.level() > far.min(self.summit) {
                continue;
            }
            if let Some(cost) = self.arc(exit)
                && let Some((turn, next)) = self.turn(&arrival, exit)
            {
                visit(exit, next.climbing(is_climbing), cost + turn);
            }
        }
    }

    /// The state on reaching the junction of a link from a site.
    pub(crate) fn state_after(&self, exit: Link) -> StateId {
        exit.arc.map_or(self.graph.departure(exit.junction), |arc| StateId(arc.0))
    }

    /// The cost of taking a link to a site from a state at its junction, if that is allowed.
    #[inline]
    pub(crate) fn enter(&self, state: StateId, entry: Link) -> Option<u64> {
        let Some(arc) = entry.arc else { return Some(entry.cost) };
        Some(self.turn(&self.graph.arrival(state), arc)?.0 + entry.cost)
    }

    /// The stretches from `anchor` to its next junctions, or on the side [`TO`], to it from those before.
    #[inline(always)]
    pub(crate) fn links(&self, anchor: &Anchor, side: usize) -> [Option<Link>; 2] {
        let (edge, door) = (self.graph.edge(anchor.edge), self.door(anchor));
        if anchor.along == 0 || anchor.along == edge.costs[0] {
            let junction = edge.ends[usize::from(anchor.along > 0)];
            return [Some(Link { junction, arc: None, cost: door }), None];
        }
        let link = |direction: usize| {
            let (arc, end) = (anchor.edge.arc(direction), 1 ^ side ^ direction);
            self.is_open(edge, arc).then(|| {
                let cost = self.stretch(arc, [anchor.along, [0, edge.costs[0]][end]]);
                Link { junction: edge.ends[end], arc: Some(arc), cost: cost + door }
            })
        };
        [link(0), link(1)]
    }

    /// The arc and the cost from one anchor straight to another on the same edge.
    #[inline]
    pub(crate) fn along_edge(&self, from: &Anchor, to: &Anchor) -> Option<(ArcId, u64)> {
        if from.edge != to.edge {
            return None;
        }
        let (edge, direction) = (self.graph.edge(from.edge), usize::from(to.along < from.along));
        let doors = if from.has_door_of(to) { 0 } else { self.door(from) + self.door(to) };
        let arc = from.edge.arc(direction);
        let cost = self.stretch(arc, [from.along, to.along]);
        (from.along == to.along || self.is_open(edge, arc)).then_some((arc, cost + doors))
    }
}
