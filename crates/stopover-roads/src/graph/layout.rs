//! The arrays of a graph, and the turns that it allows.
//!
//! States are numbered in three runs. First comes one for each arc, for having arrived by it. Then
//! come those of travellers part of the way through a restriction over several edges. Last comes one
//! for each junction, for setting out there, when any turn is allowed and free.

use std::sync::Arc;

use bytemuck::{Pod, Zeroable};
use stopover_geo::Space;
use stopover_geo::store::Column;

use super::flags::Flags;
use crate::Profile;
use crate::ids::{ArcId, EdgeId, JunctionId, StateId};
use crate::topology::Shapes;
use crate::weight::Costs;

#[derive(Debug)]
pub(crate) struct Graph {
    pub(crate) shapes: Arc<Shapes>,
    pub(crate) profile: Profile,
    pub(crate) measures: Measures,
    /// One for each of the shapes, whether or not the profile can use it.
    pub(crate) edges: Column<Edge>,
    /// Each junction's code in the nested dissection. They ascend.
    pub(crate) codes: Column<u32>,
    /// The arcs that leave each junction, open or not.
    pub(crate) first_arcs: Column<u32>,
    pub(crate) arcs: Column<ArcId>,
    /// Sorted.
    pub(crate) rules: Column<TurnRule>,
    /// For each state of the second run, the arc by which the traveller arrived.
    pub(crate) vias: Column<ArcId>,
    /// By arc, and for each in ascending priority.
    pub(crate) changes: Column<Change>,
    /// The words of all conditions.
    pub(crate) texts: Column<u8>,
    /// The total length of each strongly connected part.
    pub(crate) part_lengths: Column<f64>,
}

/// Facts about a whole graph. The arrays have a value for lengths and one for times.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Measures {
    pub(crate) scale: [f64; 2],
    /// The least cost of a unit of distance.
    pub(crate) pace: [f64; 2],
    pub(crate) snap_distance: f64,
    /// How many arcs are open only on some condition.
    pub(crate) shut: u64,
    /// How many junctions are [seams](Tip::SEAM).
    pub(crate) seams: u32,
    /// The longest strongly connected part.
    pub(crate) main_part: u32,
    /// The cost in time of a right-angled turn.
    pub(crate) turn_time: u32,
    /// The flags that some edge has.
    pub(crate) flags: Flags,
    /// The most junctions in a leaf of the dissection.
    pub(crate) leaf_size: u16,
}

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Edge {
    /// Both are `NONE` if the profile cannot use it.
    pub(crate) ends: [JunctionId; 2],
    pub(crate) costs: Costs,
    /// The strongly connected part, or `NONE` if there is no coming back to this edge.
    pub(crate) part: u32,
    pub(crate) flags: Flags,
    pub(crate) tips: [Tip; 2],
}

impl Edge {
    #[inline]
    pub(crate) fn is_usable(&self) -> bool {
        self.ends[0] != JunctionId::NONE
    }

    #[inline]
    pub(crate) fn is_open(&self, direction: usize) -> bool {
        self.tips[direction].is(Tip::OPEN)
    }

    /// Whether it is open where no condition holds.
    #[inline]
    pub(crate) fn is_usually_open(&self, direction: usize) -> bool {
        self.tips[direction].marks & (Tip::OPEN | Tip::SHUT) == Tip::OPEN
    }

    /// One of its [`Costs`], from its start to a point so far along it.
    #[inline]
    pub(crate) fn cost_up_to(&self, lane: usize, along: u32) -> u32 {
        match along {
            _ if lane == 0 || along == 0 => along,
            _ if along == self.costs[0] => self.costs[lane],
            _ => (u64::from(self.costs[lane]) * u64::from(along) / u64::from(self.costs[0])) as u32,
        }
    }
}

/// One end of an edge.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Tip {
    pub(crate) marks: u8,
    /// The direction in which the edge leaves, in 256ths of a turn.
    pub(crate) bearing: u8,
    /// The junction's level of access, which is the least of its edges'.
    pub(crate) level: u8,
}

impl Tip {
    /// The edge may be entered here.
    pub(crate) const OPEN: u8 = 1;
    /// Whoever arrives here may not turn round.
    pub(crate) const NO_U_TURN: u8 = 2;
    /// Arriving here has turn rules.
    pub(crate) const HAS_RULES: u8 = 4;
    /// The street merely goes on here, in the same directions.
    pub(crate) const BEND: u8 = 8;
    /// It also goes on under the same rules.
    pub(crate) const SEAM: u8 = 16;
    /// Three edges or more meet here.
    pub(crate) const FORK: u8 = 32;
    /// It may be entered here only on some condition.
    pub(crate) const SHUT: u8 = 64;

    #[inline]
    pub(crate) fn is(self, marks: u8) -> bool {
        self.marks & marks != 0
    }

    /// How far one turns in arriving at this tip and leaving by `exit`, from 0 to 128.
    #[inline]
    pub(crate) fn turn_into(self, exit: Self) -> u8 {
        (exit.bearing.wrapping_sub(self.bearing).wrapping_add(128) as i8).unsigned_abs()
    }
}

/// What leaving a state by an arc leads to, where that is out of the ordinary.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct TurnRule {
    pub(crate) from: StateId,
    pub(crate) exit: ArcId,
    /// A state of the second run, or `NONE` if the turn is forbidden.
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

/// What an arc is like while a condition holds.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Change {
    pub(crate) arc: ArcId,
    pub(crate) condition: Condition,
    /// Its time and its effort, or zeros if it is shut.
    pub(crate) costs: [u32; 2],
    pub(crate) is_pushed: u32,
}

impl Change {
    /// The arc's edge with this change, unless that shuts it.
    pub(crate) fn of(&self, edge: &Edge) -> Option<Edge> {
        let (mut edge, direction) = (*edge, self.arc.direction());
        [edge.costs[1 + direction], edge.costs[3 + direction]] = self.costs;
        edge.flags = edge.flags.without(Flags::PUSHED) | Flags::PUSHED.when(self.is_pushed != 0);
        (self.costs[0] > 0).then_some(edge)
    }
}

/// A state, unpacked.
#[derive(Clone, Copy)]
pub(crate) struct Arrival<'a> {
    pub(crate) junction: JunctionId,
    /// The arc that the traveller came by, unless they set out here.
    pub(crate) by: Option<ArcId>,
    no_u_turn: bool,
    rules: &'a [TurnRule],
}

impl Arrival<'_> {
    /// The state at the far end of `exit`, if the traveller may leave by it.
    #[inline]
    pub(crate) fn turn(&self, exit: ArcId, holds: impl Fn(Condition) -> bool) -> Option<StateId> {
        if self.no_u_turn && self.by == Some(exit.reversed()) {
            return None;
        }
        let mut next = StateId(exit.0);
        for rule in self.rules.iter().filter(|rule| rule.exit == exit) {
            if rule.to != StateId::NONE {
                next = rule.to;
            } else if rule.condition == Condition::ALWAYS || holds(rule.condition) {
                return None;
            }
        }
        Some(next)
    }
}

impl Graph {
    pub(crate) fn space(&self) -> Space {
        self.shapes.streets.space()
    }

    #[inline]
    pub(crate) fn edge(&self, edge: EdgeId) -> &Edge {
        &self.edges[edge.index()]
    }

    /// The tip at which `arc` sets out.
    #[inline]
    pub(crate) fn tip(&self, arc: ArcId) -> Tip {
        self.edge(arc.edge()).tips[arc.direction()]
    }

    #[inline]
    pub(crate) fn head(&self, arc: ArcId) -> JunctionId {
        self.edge(arc.edge()).ends[1 - arc.direction()]
    }

    pub(crate) fn junctions(&self) -> Vec<JunctionId> {
        (0..self.codes.len()).map(JunctionId::new).collect()
    }

    /// The arcs that leave a junction, open or not.
    #[inline]
    pub(crate) fn arcs_at(&self, junction: JunctionId) -> &[ArcId] {
        let (first, end) =
            (self.first_arcs[junction.index()], self.first_arcs[junction.index() + 1]);
        &self.arcs[first as usize..end as usize]
    }

    /// `arc`, and those that go on from it through seams. On a ring they never end.
    pub(crate) fn through_seams(&self, arc: ArcId) -> impl Iterator<Item = ArcId> {
        std::iter::successors(Some(arc), |&last| {
            self.tip(last.reversed()).is(Tip::SEAM).then_some(())?;
            self.arcs_at(self.head(last)).iter().copied().find(|&next| next != last.reversed())
        })
    }

    /// The number of states in the first two runs.
    #[inline]
    pub(crate) fn arrival_count(&self) -> usize {
        2 * self.edges.len() + self.vias.len()
    }

    /// The state of setting out at a junction.
    pub(crate) fn departure(&self, junction: JunctionId) -> StateId {
        StateId::new(self.arrival_count() + junction.index())
    }

    #[inline(always)]
    pub(crate) fn arrival(&self, state: StateId) -> Arrival<'_> {
        let state = state.climbing(false);
        if let Some(junction) = state.index().checked_sub(self.arrival_count()) {
            let junction = JunctionId::new(junction);
            return Arrival { junction, by: None, no_u_turn: false, rules: &[] };
        }
        let via = state.index().checked_sub(2 * self.edges.len()).map(|via| self.vias[via]);
        let by = via.unwrap_or(ArcId(state.0));
        let tip = self.tip(by.reversed());
        let has_rules = via.is_some() || tip.is(Tip::HAS_RULES);
        Arrival {
            junction: self.head(by),
            by: Some(by),
            no_u_turn: tip.is(Tip::NO_U_TURN),
            rules: if has_rules { self.rules_from(state) } else { &[] },
        }
    }

    fn rules_from(&self, state: StateId) -> &[TurnRule] {
        let rules = &self.rules[self.rules.partition_point(|rule| rule.from < state)..];
        &rules[..rules.iter().take_while(|rule| rule.from == state).count()]
    }

    pub(crate) fn changes_of(&self, arc: ArcId) -> &[Change] {
        let rest = &self.changes[self.changes.partition_point(|change| change.arc < arc)..];
        &rest[..rest.iter().take_while(|change| change.arc == arc).count()]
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
