//! The streets' turn restrictions, as runs of a graph's arcs.

use super::chains::Pieces;
use super::tracer::Traced;
use crate::Streets;
use crate::ids::ArcId;

/// Two or more arcs, each of which goes on from the one before.
pub(super) type Run = Vec<ArcId>;

#[derive(Default)]
pub(super) struct Restrictions {
    pub(super) forbidden: Vec<Run>,
    /// Whoever comes by the first arc of some of these must follow one of them.
    pub(super) required: Vec<Run>,
}

pub(super) fn gather(streets: &Streets, pieces: &Pieces<'_>, traced: &Traced) -> Restrictions {
    let mut all = Restrictions::default();
    let mut add = |profile: u32, required: u32, sides: &[u32]| {
        let list = if required == 0 { &mut all.forbidden } else { &mut all.required };
        list.extend((profile == pieces.uses.profile).then(|| run(sides, pieces, traced)).flatten());
    };
    for turn in streets.turns.iter() {
        add(turn.profile, turn.required, &[turn.from, turn.to]);
    }
    for steps in streets.rules.vias.chunk_by(|a, b| a.rule == b.rule) {
        add(
            steps[0].profile,
            steps[0].required,
            &steps.iter().map(|step| step.side).collect::<Vec<_>>(),
        );
    }
    all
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
