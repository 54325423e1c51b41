//! Which turns are forbidden, as rules for the states from which they would be made.
//!
//! A traveller's state stands for the longest beginning of a forbidden run that they have just
//! followed, as in the automaton of Aho and Corasick. So restrictions may overlap in any way.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use super::restrictions::{Restrictions, Run};
use crate::Streets;
use crate::graph::{CLOSED, Condition, Edge, Flags, Graph, HalfEdge, TurnRule};
use crate::ids::{ArcId, HalfId, JunctionId, StateId};

/// A turn of more than this many 256ths (115°), from one carriageway into another, is a U-turn.
const TURNING_BACK: u8 = 82;

/// Gives `graph` its half-edges, with their flags for turns, and its rules.
pub(super) fn fill(
    graph: &mut Graph,
    mut halves: Vec<HalfEdge>,
    edges: &[Edge],
    streets: &Streets,
    Restrictions { forbidden, mut required, .. }: Restrictions,
    bends: &[JunctionId],
) {
    let view = View { graph, halves: &halves, edges };
    let mut forbidden = BTreeSet::from_iter(forbidden);
    let group = |(run, condition): &(Run, Condition)| (run[0], *condition);
    required.sort_unstable_by_key(group);
    for rules in required.chunk_by(|a, b| group(a) == group(b)) {
        let runs: Vec<_> = rules.iter().map(|rule| rule.0.clone()).collect();
        forbidden.extend(view.deviations(&runs).into_iter().map(|run| (run, rules[0].1)));
    }
    if graph.measures.turn_time > 0 {
        let turns = halves.iter().flat_map(|half| view.turns_back(half, streets));
        forbidden.extend(turns.map(|run| (run, Condition::ALWAYS)));
    }
    let (rules, vias) = view.automaton(&forbidden);

    // Turning round only ever pays for getting round a rule.
    let mut no_u_turns = Vec::new();
    if !rules.is_empty() {
        no_u_turns.extend(bends.iter().flat_map(|&bend| view.halves_at(bend)));
        no_u_turns.extend((0..halves.len()).filter(|&half| view.is_too_fast_to_turn(half)));
    }
    let ruled = rules.iter().map(|rule| rule.from.index() - graph.positions.len());
    let ruled = ruled.filter(|&half| half < 2 * edges.len()).map(|half| (half, Flags::HAS_RULES));
    for (half, flag) in ruled.chain(no_u_turns.into_iter().map(|half| (half, Flags::NO_U_TURN))) {
        halves[half].flags |= flag;
        let opposite = halves[half].opposite.index();
        halves[opposite].flags |= Flags::LEADS_TO_RULES;
    }
    (graph.halves, graph.rules, graph.vias) = (halves.into(), rules.into(), vias.into());
}

/// A graph whose half-edges and edges are not yet in it.
struct View<'a> {
    graph: &'a Graph,
    halves: &'a [HalfEdge],
    edges: &'a [Edge],
}

impl View<'_> {
    fn halves_at(&self, junction: JunctionId) -> Range<usize> {
        let first = |junction: usize| self.graph.first_halves[junction] as usize;
        first(junction.index())..first(junction.index() + 1)
    }

    /// The half-edge by which `arc` arrives.
    fn arrival(&self, arc: ArcId) -> HalfId {
        self.edges[arc.edge().index()].halves[1 - arc.direction()]
    }

    /// The ways on from the far end of `arc`.
    fn exits(&self, arc: ArcId) -> impl Iterator<Item = (HalfId, &HalfEdge)> + Clone {
        let head = self.edges[arc.edge().index()].ends[1 - arc.direction()];
        let all = self.halves_at(head).map(|half| (HalfId::new(half), &self.halves[half]));
        all.filter(|(_, half)| half.is_exit())
    }

    /// Each way of straying from all of `runs`, which begin with one arc.
    fn deviations(&self, runs: &[Run]) -> Vec<Run> {
        let begun = runs.iter().flat_map(|run| (1..run.len()).map(|length| &run[..length]));
        let next = begun.flat_map(|start| {
            self.exits(start[start.len() - 1]).map(move |(_, exit)| [start, &[exit.arc]].concat())
        });
        next.filter(|next| !runs.iter().any(|run| run.starts_with(next) || next.starts_with(run)))
            .collect()
    }

    /// The turns from a one-way street that arrives by `half` back into its other carriageway,
    /// where the two merge and the road goes on.
    fn turns_back(&self, half: &HalfEdge, streets: &Streets) -> Vec<Run> {
        if half.is_exit() || half.times[1] == CLOSED {
            return Vec::new();
        }
        let line = |half: &HalfEdge| {
            let edge = &self.edges[half.arc.edge().index()];
            let point = [edge.first_point + 1, edge.last_point][half.arc.direction()];
            let line = streets.line(self.graph.segments[point as usize].line() as usize);
            (line.name(), line.class())
        };
        let exits = self.exits(half.arc.reversed()).map(|(_, exit)| exit);
        let (back, on): (Vec<_>, Vec<_>) =
            exits.partition(|exit| half.turn_into(exit) > TURNING_BACK);
        let goes_on = on.iter().any(|exit: &&HalfEdge| exit.flags.level() <= half.flags.level());
        let is_its_pair = |exit: &&HalfEdge| {
            goes_on && exit.flags.meets(Flags::ONE_WAY) && line(exit) == line(half)
        };
        back.into_iter()
            .filter(is_its_pair)
            .map(|exit| vec![half.arc.reversed(), exit.arc])
            .collect()
    }

    /// Whether turning round on arrival by the half-edge `at` would be done in fast traffic, and
    /// need not be.
    fn is_too_fast_to_turn(&self, at: usize) -> bool {
        let half = &self.halves[at];
        let leads_on = |(id, exit): (HalfId, &HalfEdge)| {
            id.index() != at && exit.flags.level() <= half.flags.level()
        };
        let mut exits = self.exits(half.arc.reversed());
        !half.flags.meets(Flags::ONE_WAY)
            && exits.clone().any(|(_, exit)| exit.flags.meets(Flags::FAST))
            && exits.any(leads_on)
    }

    /// The sorted rules, and the half-edge of each state that is more than one arc into a run.
    fn automaton(&self, forbidden: &BTreeSet<(Run, Condition)>) -> (Vec<TurnRule>, Vec<HalfId>) {
        let first_arrival = self.graph.positions.len();
        let (mut states, mut vias) = (BTreeMap::<&[ArcId], StateId>::new(), Vec::new());
        for start in
            forbidden.iter().flat_map(|(run, _)| (1..run.len()).map(|length| &run[..length]))
        {
            states.entry(start).or_insert_with(|| {
                let half = self.arrival(start[start.len() - 1]);
                if start.len() == 1 {
                    return StateId::new(first_arrival + half.index());
                }
                vias.push(half);
                StateId::new(first_arrival + self.halves.len() + vias.len() - 1)
            });
        }
        let mut rules = Vec::new();
        for (&start, &from) in &states {
            for (exit, half) in self.exits(start[start.len() - 1]) {
                let run = [start, &[half.arc]].concat();
                let mut endings = (0..start.len()).map(|skipped| &run[skipped..]);
                let bans = endings.clone().flat_map(|ending| {
                    let rest = forbidden.range((ending.to_vec(), Condition::ALWAYS)..);
                    rest.take_while(move |rule| rule.0 == ending)
                        .map(|rule| (StateId::NONE, rule.1))
                });
                let on = endings.find_map(|ending| Some((*states.get(ending)?, Condition::ALWAYS)));
                rules.extend(bans.chain(on).map(|(to, condition)| TurnRule {
                    from,
                    exit,
                    to,
                    condition,
                }));
            }
        }
        rules.sort_unstable();
        (rules, vias)
    }
}
