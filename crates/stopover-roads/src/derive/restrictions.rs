//! The streets' turn restrictions and conditions, in terms of a graph's arcs.

use rustc_hash::FxHashMap;

use super::edges::View;
use crate::Streets;
use crate::graph::{Change, Condition, Edge};
use crate::ids::ArcId;

/// Two or more arcs, each of which goes on from the one before.
pub(super) type Run = Vec<ArcId>;

#[derive(Default)]
pub(super) struct Restrictions {
    pub(super) forbidden: Vec<(Run, Condition)>,
    /// Whoever comes by the first arc of some of these with one condition must follow one of them.
    pub(super) required: Vec<(Run, Condition)>,
    pub(super) changes: Vec<Change>,
    pub(super) texts: Vec<u8>,
    conditions: FxHashMap<u32, Condition>,
}

/// `changes` come with the names of their conditions.
pub(super) fn gather(view: &View<'_>, edges: &[Edge], changes: &[(Change, u32)]) -> Restrictions {
    let (streets, profile) = (view.topology.streets(), view.uses.profile);
    let mut all = Restrictions::default();
    let mut add = |required: u32, sides: &[u32], condition: u32| {
        let Some(run) = run(sides, required != 0, view, edges) else { return };
        let rule = (run, all.condition(streets, condition));
        if required == 0 { all.forbidden.push(rule) } else { all.required.push(rule) }
    };
    for turn in streets.turns.iter().filter(|turn| turn.profile == profile) {
        add(turn.required, &[turn.from, turn.to], 0);
    }
    let vias = streets.rules.vias.chunk_by(|a, b| a.rule == b.rule);
    for steps in vias.filter(|steps| steps[0].profile == profile) {
        let sides: Vec<_> = steps.iter().map(|step| step.side).collect();
        add(steps[0].required, &sides, steps[0].condition);
    }

    for &(change, name) in changes {
        let condition = all.condition(streets, name);
        all.changes.push(Change { condition, ..change });
    }
    all.changes.sort_by_key(|change| change.arc);
    all
}

impl Restrictions {
    /// The condition whose words are the streets' name with this number.
    fn condition(&mut self, streets: &Streets, name: u32) -> Condition {
        if name == 0 {
            return Condition::ALWAYS;
        }
        *self.conditions.entry(name).or_insert_with(|| {
            let start = self.texts.len() as u32;
            self.texts.extend(streets.name(name as usize).unwrap_or_default().bytes());
            Condition([start, self.texts.len() as u32])
        })
    }
}

/// The arcs from the first side, through the lines that the next ones enter, to the last. `None`
/// if the profile could not go that way anyhow, or if it `is_required`, not always.
fn run(sides: &[u32], is_required: bool, view: &View<'_>, edges: &[Edge]) -> Option<Run> {
    let topology = view.topology;
    let arcs: Vec<_> = sides.iter().map(|&side| topology.arc_on(side)).collect::<Option<_>>()?;
    let &[from, ref via @ .., to] = &arcs[..] else { return None };
    let onward = via.iter().flat_map(|&arc| topology.rest_of_line(arc)).chain([to]);
    let mut run = vec![from.reversed()];
    for arc in onward {
        run.extend(view.way_through(run[run.len() - 1], arc)?);
        run.push(arc);
    }
    let is_open = if is_required { Edge::is_usually_open } else { Edge::is_open };
    run.iter().all(|arc| is_open(&edges[arc.edge().index()], arc.direction())).then_some(run)
}
