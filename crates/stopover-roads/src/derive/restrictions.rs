//! The streets' turn restrictions and closures, in terms of a graph's arcs.

use rustc_hash::FxHashMap;

use super::chains::Pieces;
use super::tracer::Traced;
use crate::Streets;
use crate::graph::{Closure, Condition, Flags};
use crate::ids::ArcId;

/// Two or more arcs, each of which goes on from the one before.
pub(super) type Run = Vec<ArcId>;

#[derive(Default)]
pub(super) struct Restrictions {
    pub(super) forbidden: Vec<(Run, Condition)>,
    /// Whoever comes by the first arc of some of these with one condition must follow one of them.
    pub(super) required: Vec<(Run, Condition)>,
    pub(super) closures: Vec<Closure>,
    pub(super) texts: Vec<u8>,
    conditions: FxHashMap<u32, Condition>,
}

pub(super) fn gather(streets: &Streets, pieces: &Pieces<'_>, traced: &Traced) -> Restrictions {
    let (mut all, profile) = (Restrictions::default(), pieces.uses.profile);
    let mut add = |required: u32, sides: &[u32], condition: u32| {
        let Some(run) = run(sides, pieces, traced) else { return };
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

    // Each such piece is a chain of its own.
    let conditional =
        pieces.pieces.iter().zip(0..).filter(|it| it.0.flags.meets(Flags::CONDITIONAL));
    for (piece, number) in conditional {
        for closure in streets.closures(profile, piece.line) {
            let condition = all.condition(streets, closure.condition);
            let first = traced.arcs[2 * number + closure.direction as usize % 2];
            let first = Some(first).filter(|&arc| arc != ArcId::NONE);
            let arcs = std::iter::successors(first, |&arc| after_cut(arc, traced));
            all.closures.extend(arcs.map(|arc| Closure { arc, condition }));
        }
    }
    all.closures.sort_unstable();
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
/// if the profile could not go that way anyhow.
fn run(sides: &[u32], pieces: &Pieces<'_>, traced: &Traced) -> Option<Run> {
    let tips: Vec<u32> = sides.iter().map(|&side| pieces.tip_on(side)).collect::<Option<_>>()?;
    let &[from, ref via @ .., to] = &tips[..] else { return None };
    (pieces.speeds(from)[1] > 0.0 && traced.arcs[from as usize] != ArcId::NONE).then_some(())?;
    let mut arcs = vec![traced.arcs[from as usize].reversed()];
    for tip in via.iter().flat_map(|&tip| pieces.rest_of_line(tip)).chain([to]) {
        (pieces.speeds(tip)[0] > 0.0 && !pieces.is_blocked(pieces.junction(tip))).then_some(())?;
        // No arc begins at a seam.
        if traced.arcs[tip as usize] != ArcId::NONE {
            while let Some(next) = arcs.last().and_then(|&last| after_cut(last, traced)) {
                arcs.push(next);
            }
            arcs.push(traced.arcs[tip as usize]);
        }
    }
    (arcs.len() > 1).then_some(arcs)
}

/// The arc that goes on from `arc`, if that ends at a cut.
fn after_cut(arc: ArcId, traced: &Traced) -> Option<ArcId> {
    let head = traced.edges[arc.edge().index()].ends[1 - arc.direction()];
    traced
        .cuts
        .contains(&head)
        .then(|| ArcId(if arc.direction() == 0 { arc.0 + 2 } else { arc.0 - 2 }))
}
