//! The arrays of a graph, and the turns that it allows.
//!
//! States are numbered in three runs. First comes one for each junction, from which any turn is
//! allowed. Then one for each half-edge, for having arrived by it. Last come those of travellers
//! part of the way through a restriction over several edges.

use bytemuck::{Pod, Zeroable};
use stopover_geo::box_tree::BoxTree;
use stopover_geo::store::Column;
use stopover_geo::{Point, Space};

use super::flags::{Flags, Segment};
use super::floor::Floor;
use crate::Profile;
use crate::ids::{ArcId, EdgeId, HalfId, JunctionId, StateId};
use crate::weight::Costs;

/// No segment or way to a door costs more, and an edge is cut on passing this. So an edge, a door
/// and a turn together fit in 32 bits.
pub(crate) const COST_LIMIT: u32 = 1_000_000_000;

/// The time in a direction that is closed.
pub(crate) const CLOSED: u32 = u32::MAX;

#[derive(Debug)]
pub(crate) struct Graph {
    pub(crate) space: Space,
    pub(crate) profile: Profile,
    pub(crate) measures: Measures,
    /// Each junction, embedded.
    pub(crate) positions: Column<[f64; 3]>,
    pub(crate) first_halves: Column<u32>,
    pub(crate) halves: Column<HalfEdge>,
    pub(crate) edges: Column<Edge>,
    /// The edges' geometry, edge after edge, and the segment that ends at each point.
    pub(crate) points: Column<Point>,
    pub(crate) segments: Column<Segment>,
    /// For each point that is no end of its edge, the costs from the edge's start to it.
    pub(crate) inner: Column<Costs>,
    /// Sorted.
    pub(crate) rules: Column<TurnRule>,
    /// For each state of the last run, the half-edge by which the traveller arrived.
    pub(crate) vias: Column<HalfId>,
    /// Sorted.
    pub(crate) closures: Column<Closure>,
    /// The words of all conditions.
    pub(crate) texts: Column<u8>,
    /// The total length of each strongly connected part.
    pub(crate) part_lengths: Column<f64>,
    /// The items of `tree`.
    pub(crate) spans: Column<Span>,
    pub(crate) tree: BoxTree,
}

/// Facts about a whole graph. The arrays have a value for lengths and one for times.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Measures {
    pub(crate) scale: [f64; 2],
    /// The least cost of a unit of distance.
    pub(crate) pace: [f64; 2],
    /// The cost of an average edge.
    pub(crate) mean: [u64; 2],
    pub(crate) snap_distance: f64,
    /// The cost in time of a right-angled turn.
    pub(crate) turn_time: u32,
    /// 1 if some edge is for destinations only.
    pub(crate) has_zones: u32,
}

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Edge {
    pub(crate) ends: [JunctionId; 2],
    /// The half-edge at each end, by which its arc in that direction leaves.
    pub(crate) halves: [HalfId; 2],
    pub(crate) costs: Costs,
    pub(crate) first_point: u32,
    pub(crate) last_point: u32,
    /// The strongly connected part, or `NONE` if there is no coming back to this edge.
    pub(crate) part: u32,
    /// The same for edges that this graph joins, whatever the directions.
    pub(crate) island: u32,
    /// The same for edges that any lines but ferries join, whoever may use them.
    pub(crate) land: u32,
    pub(crate) flags: Flags,
    /// 1 for each direction that is open.
    pub(crate) open: [u8; 2],
}

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct HalfEdge {
    pub(crate) neighbour: JunctionId,
    /// The arc that leaves the junction.
    pub(crate) arc: ArcId,
    /// The half-edge at the neighbour.
    pub(crate) opposite: HalfId,
    pub(crate) length: u32,
    /// Leaving the junction and coming to it.
    pub(crate) times: [u32; 2],
    pub(crate) flags: Flags,
    /// The direction in which it leaves, in 256ths of a turn.
    pub(crate) bearing: u8,
    /// The level of access of the junction, plus four times that of the neighbour. A junction's is
    /// the least of its edges'.
    pub(crate) levels: u8,
}

impl HalfEdge {
    pub(crate) fn is_exit(&self) -> bool {
        self.times[0] != CLOSED
    }

    pub(crate) fn is_entry(&self) -> bool {
        self.times[1] != CLOSED
    }

    #[inline]
    pub(crate) fn near_level(&self) -> u8 {
        self.levels & 3
    }

    #[inline]
    pub(crate) fn far_level(&self) -> u8 {
        self.levels >> 2
    }

    /// How far one turns in arriving by this half-edge and leaving by `exit`, from 0 to 128.
    #[inline]
    pub(crate) fn turn_into(&self, exit: &Self) -> u8 {
        (exit.bearing.wrapping_sub(self.bearing).wrapping_add(128) as i8).unsigned_abs()
    }
}

/// What leaving a state by a half-edge leads to, where that is out of the ordinary.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct TurnRule {
    pub(crate) from: StateId,
    pub(crate) exit: HalfId,
    /// A state of the last run, or `NONE` if the turn is forbidden.
    pub(crate) to: StateId,
    /// When it is forbidden. Other rules for the same turn say what it leads to otherwise.
    pub(crate) condition: Condition,
}

/// Where the words of a condition begin and end among a graph's texts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Condition(pub(crate) [u32; 2]);

impl Condition {
    pub(crate) const ALWAYS: Self = Self([0; 2]);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Closure {
    pub(crate) arc: ArcId,
    pub(crate) condition: Condition,
}

/// A few consecutive segments of an edge, on one floor.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Span {
    pub(crate) edge: EdgeId,
    pub(crate) first_point: u32,
    pub(crate) last_point: u32,
    pub(crate) floor: Floor,
}

/// A state, unpacked.
#[derive(Clone, Copy)]
pub(crate) struct Arrival<'a> {
    pub(crate) junction: JunctionId,
    /// The half-edge that the traveller came by, if that matters.
    pub(crate) by: Option<HalfId>,
    no_u_turn: bool,
    rules: &'a [TurnRule],
}

impl Arrival<'_> {
    /// Whether the traveller may leave by `exit`, and if that goes on into a restriction, the state
    /// at its far end.
    #[inline]
    pub(crate) fn turn(
        &self,
        exit: HalfId,
        holds: impl Fn(Condition) -> bool,
    ) -> Option<Option<StateId>> {
        if self.no_u_turn && self.by == Some(exit) {
            return None;
        }
        let mut via = None;
        for rule in self.rules.iter().filter(|rule| rule.exit == exit) {
            if rule.to != StateId::NONE {
                via = Some(rule.to);
            } else if rule.condition == Condition::ALWAYS || holds(rule.condition) {
                return None;
            }
        }
        Some(via)
    }
}

impl Graph {
    #[inline]
    pub(crate) fn edge(&self, edge: EdgeId) -> &Edge {
        &self.edges[edge.index()]
    }

    /// The costs from the start of an edge to each of its points but the first and the last.
    #[inline]
    pub(crate) fn inner(&self, id: EdgeId) -> &[Costs] {
        let edge = self.edge(id);
        let first = edge.first_point as usize - 2 * id.index();
        &self.inner[first..first + (edge.last_point - edge.first_point) as usize - 1]
    }

    /// The costs from the start of an edge to one of its points.
    #[inline]
    pub(crate) fn along(&self, id: EdgeId, point: usize) -> Costs {
        let edge = self.edge(id);
        let before = (point - edge.first_point as usize).checked_sub(1);
        before.map_or([0; 5], |before| *self.inner(id).get(before).unwrap_or(&edge.costs))
    }

    #[inline]
    pub(crate) fn half(&self, half: HalfId) -> &HalfEdge {
        &self.halves[half.index()]
    }

    #[inline]
    pub(crate) fn halves_at(
        &self,
        junction: JunctionId,
    ) -> impl ExactSizeIterator<Item = (HalfId, &HalfEdge)> + Clone {
        let own = self.first_halves[junction.index()]..self.first_halves[junction.index() + 1];
        own.clone().map(HalfId).zip(&self.halves[own.start as usize..own.end as usize])
    }

    /// The number of states that are not [climbing](StateId::climbing).
    pub(crate) fn state_count(&self) -> usize {
        self.positions.len() + self.halves.len() + self.vias.len()
    }

    /// Whether any turn is allowed and free from this state, as far as the streets' directions go.
    #[inline]
    pub(crate) fn is_plain(&self, state: StateId) -> bool {
        state.index() < self.positions.len()
    }

    /// The state after going along `half`. With `always`, it remembers the way that it came.
    #[inline]
    pub(crate) fn state_after(&self, half: &HalfEdge, always: bool) -> StateId {
        if always || half.flags.meets(Flags::LEADS_TO_RULES) {
            StateId::new(self.positions.len() + half.opposite.index())
        } else {
            StateId(half.neighbour.0)
        }
    }

    #[inline(always)]
    pub(crate) fn arrival(&self, state: StateId) -> Arrival<'_> {
        let state = state.climbing(false);
        let Some(index) = state.index().checked_sub(self.positions.len()) else {
            return Arrival {
                junction: JunctionId(state.0),
                by: None,
                no_u_turn: false,
                rules: &[],
            };
        };
        let via = index.checked_sub(self.halves.len()).map(|via| self.vias[via]);
        let by = via.unwrap_or(HalfId::new(index));
        let half = self.half(by);
        let has_rules = via.is_some() || half.flags.meets(Flags::HAS_RULES);
        Arrival {
            junction: self.half(half.opposite).neighbour,
            by: Some(by),
            no_u_turn: half.flags.meets(Flags::NO_U_TURN),
            rules: if has_rules { self.rules_from(state) } else { &[] },
        }
    }

    fn rules_from(&self, state: StateId) -> &[TurnRule] {
        let rules = &self.rules[self.rules.partition_point(|rule| rule.from < state)..];
        &rules[..rules.iter().take_while(|rule| rule.from == state).count()]
    }

    pub(crate) fn text(&self, Condition([start, end]): Condition) -> &str {
        let bytes = self.texts.get(start as usize..end as usize);
        bytes.and_then(|bytes| str::from_utf8(bytes).ok()).unwrap_or_default()
    }

    pub(crate) fn part_length(&self, part: u32) -> f64 {
        self.part_lengths.get(part as usize).copied().unwrap_or(0.0)
    }

    /// A metre, or on a plane what stands in for one.
    pub(crate) fn metre(&self) -> f64 {
        self.measures.snap_distance / crate::units::MAX_SNAP_DISTANCE
    }
}
