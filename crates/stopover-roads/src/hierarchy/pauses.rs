//! The rules that a traveller can get round by pausing at one of a trip's own stops.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::costing::{Costing, FROM, TO};
use crate::graph::Anchor;
use crate::ids::{ArcId, EdgeId, JunctionId, StateId};

#[derive(Debug)]
pub(super) struct Pauses {
    /// The edges that are closed to through traffic, but lead to a stop.
    pub(super) zones: FxHashSet<EdgeId>,
    /// The turns that a pause makes cheaper or possible.
    pub(super) turns: FxHashMap<[ArcId; 2], u64>,
}

/// A way from a junction to a stop and back: the arc that it leaves by, unless it stays, and its cost.
type Excursion = (Option<ArcId>, u64);

impl Pauses {
    pub(super) fn new(costing: &Costing, stops: &[Anchor]) -> Self {
        let mut excursions = FxHashMap::<JunctionId, Vec<Excursion>>::default();
        for stop in stops {
            let backs = costing.links(stop, FROM).into_iter().flatten();
            for there in costing.links(stop, TO).into_iter().flatten() {
                let back = backs.clone().find(|back| back.arc == there.arc.map(ArcId::reversed));
                let excursion = back.map(|back| (there.arc, there.cost + back.cost));
                excursions.entry(there.junction).or_default().extend(excursion);
            }
        }
        let turns = excursions.iter().flat_map(|(&at, all)| cheaper_turns(costing, at, all));
        Self { zones: zones(costing, stops), turns: turns.collect() }
    }
}

/// Floyd and Warshall's algorithm over the arms of one junction, since pauses may follow each other.
fn cheaper_turns(
    costing: &Costing,
    junction: JunctionId,
    excursions: &[Excursion],
) -> Vec<([ArcId; 2], u64)> {
    let (arms, forbidden) = (costing.graph.arcs_at(junction), u64::MAX / 4);
    let turn = |at: usize| [arms[at / arms.len()].reversed(), arms[at % arms.len()]];
    let usual = (0..arms.len().pow(2)).map(turn).map(|[by, exit]| {
        costing.turn(&costing.graph.arrival(StateId(by.0)), exit).map_or(forbidden, |turn| turn.0)
    });
    let usual: Vec<_> = usual.collect();
    let least = |arm| excursions.iter().filter(|it| it.0 == arm).map(|it| it.1).min();
    let mut costs: Vec<_> =
        usual.iter().map(|&cost| least(None).unwrap_or(cost).min(cost)).collect();
    for (via, pause) in
        arms.iter().enumerate().filter_map(|(at, &arm)| Some((at, least(Some(arm))?)))
    {
        for at in 0..costs.len() {
            let (by, exit) = (at / arms.len(), at % arms.len());
            costs[at] = costs[at]
                .min(costs[by * arms.len() + via] + pause + costs[via * arms.len() + exit]);
        }
    }
    (0..costs.len()).filter(|&at| costs[at] < usual[at]).map(|at| (turn(at), costs[at])).collect()
}

/// The edges on which a leg from or to one of `stops` can be before it meets a public street.
fn zones(costing: &Costing, stops: &[Anchor]) -> FxHashSet<EdgeId> {
    let (graph, mut zones) = (&*costing.graph, FxHashSet::default());
    let mut waiting: Vec<_> = stops.iter().map(|stop| stop.edge).collect();
    while let Some(id) = waiting.pop() {
        let edge = graph.edge(id);
        if edge.flags.level() > 0 && zones.insert(id) {
            let inner = (0..2).filter(|&end| edge.tips[end].level > 0);
            let next = inner.flat_map(|end| graph.arcs_at(edge.ends[end])).map(|arc| arc.edge());
            waiting
                .extend(next.filter(|&next| graph.edge(next).flags.level() <= edge.flags.level()));
        }
    }
    zones
}
