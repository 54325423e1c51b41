//! Which turns are forbidden, as rules for the states from which they would be made.
//!
//! A traveller's state stands for the longest beginning of a forbidden run that they have just
//! followed, as in the automaton of Aho and Corasick. So restrictions may overlap in any way.

use std::collections::{BTreeMap, BTreeSet};
use std::f64::consts::TAU;

use rayon::prelude::*;

use super::restrictions::{Restrictions, Run};
use crate::geometry::Frame;
use crate::graph::{Condition, Edge, Flags, Graph, Tip, TurnRule};
use crate::ids::{ArcId, EdgeId, StateId};

/// A turn of more than this many 256ths (115°), from one carriageway into another, is a U-turn.
const TURNING_BACK: u8 = 82;

/// A bearing is taken to the first point this many metres along, past the wiggles of a corner.
const SIGHT: f64 = 8.0;

/// Sets the bearings of the `edges` of `graph`, where they meet others. `metre` is the cost of one.
pub(super) fn take_bearings(graph: &Graph, edges: &mut [Edge], metre: f64) {
    let shapes = &*graph.shapes;
    let bearing = |arc: ArcId| {
        let (mut sighted, mut gone) = (shapes.start_of(arc), 0.0);
        let segments = graph.through_seams(arc).flat_map(|arc| {
            let (edge, back, count) = (arc.edge(), arc.direction(), shapes.along(arc.edge()).len());
            let segments = (0..count).map(move |at| if back == 0 { at } else { count - 1 - at });
            segments.map(move |at| (shapes.points(edge)[at + 1 - back], shapes.segment(edge, at)))
        });
        for (point, [from, to]) in segments {
            (sighted, gone) = (point, gone + f64::from(to - from));
            if gone >= SIGHT * metre {
                break;
            }
        }
        let [x, y] = Frame::new(graph.space(), shapes.start_of(arc)).project(sighted);
        (x.atan2(y) / TAU * 256.0).round() as i32 as u8
    };
    edges.par_iter_mut().enumerate().filter(|it| it.1.is_usable()).for_each(|(id, edge)| {
        for (end, tip) in edge.tips.iter_mut().enumerate().filter(|it| !it.1.is(Tip::SEAM)) {
            tip.bearing = bearing(EdgeId::new(id).arc(end));
        }
    });
}

/// Gives `graph` its rules, and marks its `edges` for them.
pub(super) fn fill(graph: &mut Graph, edges: &mut [Edge], restrictions: Restrictions) {
    let (view, Restrictions { forbidden, mut required, .. }) = (View(graph), restrictions);
    let mut forbidden = BTreeSet::from_iter(forbidden);
    let group = |(run, condition): &(Run, Condition)| (run[0], *condition);
    required.sort_unstable_by_key(group);
    for rules in required.chunk_by(|a, b| group(a) == group(b)) {
        let runs: Vec<_> = rules.iter().map(|rule| rule.0.clone()).collect();
        forbidden.extend(view.deviations(&runs).into_iter().map(|run| (run, rules[0].1)));
    }
    if graph.measures.turn_time > 0 {
        let turns = graph.arcs.iter().flat_map(|&arc| view.turns_back(arc));
        forbidden.extend(turns.map(|run| (run, Condition::ALWAYS)));
    }
    let (rules, vias) = view.automaton(&forbidden);

    let mut mark = |arrival: ArcId, mark: u8| {
        edges[arrival.edge().index()].tips[1 - arrival.direction()].marks |= mark;
    };
    let ruled = rules.iter().filter(|rule| rule.from.index() < 2 * graph.edges.len());
    ruled.for_each(|rule| mark(ArcId(rule.from.0), Tip::HAS_RULES));
    // Turning round only ever pays for getting round a rule.
    for &arc in graph.arcs.iter().filter(|_| !rules.is_empty()) {
        if graph.tip(arc.reversed()).is(Tip::BEND) || view.is_too_fast_to_turn(arc) {
            mark(arc, Tip::NO_U_TURN);
        }
    }
    (graph.rules, graph.vias) = (rules.into(), vias.into());
}

/// A graph that has no rules yet.
struct View<'a>(&'a Graph);

impl View<'_> {
    fn flags(&self, arc: ArcId) -> Flags {
        self.0.edge(arc.edge()).flags
    }

    /// The ways on from the far end of `arc`.
    fn exits(&self, arc: ArcId) -> impl Iterator<Item = ArcId> + Clone {
        let all = self.0.arcs_at(self.0.head(arc)).iter().copied();
        all.filter(|&exit| self.0.tip(exit).is(Tip::OPEN))
    }

    /// Each way of straying from all of `runs`, which begin with one arc.
    fn deviations(&self, runs: &[Run]) -> Vec<Run> {
        let begun = runs.iter().flat_map(|run| (1..run.len()).map(|length| &run[..length]));
        let next = begun.flat_map(|start| {
            self.exits(start[start.len() - 1]).map(move |exit| [start, &[exit]].concat())
        });
        next.filter(|next| !runs.iter().any(|run| run.starts_with(next) || next.starts_with(run)))
            .collect()
    }

    /// The turns from the one-way street of `arc` back into its other carriageway, where the two
    /// merge and the road goes on.
    fn turns_back(&self, arc: ArcId) -> Vec<Run> {
        let (graph, arrival) = (self.0, self.0.tip(arc.reversed()));
        if arrival.is(Tip::OPEN | Tip::SEAM) {
            return Vec::new();
        }
        let line = |arc: ArcId| {
            let line = graph.shapes.streets.line(graph.shapes.of(arc.edge()).line as usize);
            (line.name(), line.class())
        };
        let (back, on): (Vec<_>, Vec<_>) =
            self.exits(arc).partition(|&exit| arrival.turn_into(graph.tip(exit)) > TURNING_BACK);
        let goes_on = on.iter().any(|&exit| self.flags(exit).level() <= self.flags(arc).level());
        let is_its_pair = |&exit: &ArcId| {
            goes_on && self.flags(exit).meets(Flags::ONE_WAY) && line(exit) == line(arc)
        };
        back.into_iter().filter(is_its_pair).map(|exit| vec![arc, exit]).collect()
    }

    /// Whether turning round at the end of `arc` would be done in fast traffic, and need not be.
    fn is_too_fast_to_turn(&self, arc: ArcId) -> bool {
        let leads_on =
            |exit| exit != arc.reversed() && self.flags(exit).level() <= self.flags(arc).level();
        !self.flags(arc).meets(Flags::ONE_WAY)
            && self.exits(arc).any(|exit| self.flags(exit).meets(Flags::FAST))
            && self.exits(arc).any(leads_on)
    }

    /// The sorted rules, and the last arc of each state that is more than one arc into a run.
    fn automaton(&self, forbidden: &BTreeSet<(Run, Condition)>) -> (Vec<TurnRule>, Vec<ArcId>) {
        let (mut states, mut vias) = (BTreeMap::<&[ArcId], StateId>::new(), Vec::new());
        for start in
            forbidden.iter().flat_map(|(run, _)| (1..run.len()).map(|length| &run[..length]))
        {
            states.entry(start).or_insert_with(|| {
                if let [arc] = start {
                    return StateId(arc.0);
                }
                vias.push(start[start.len() - 1]);
                StateId::new(2 * self.0.edges.len() + vias.len() - 1)
            });
        }
        let mut rules = Vec::new();
        for (&start, &from) in &states {
            for exit in self.exits(start[start.len() - 1]) {
                let run = [start, &[exit]].concat();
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
