//! Deriving a profile's graph from the topology that all share.

mod costs;
mod edges;
mod parts;
mod restrictions;
mod slopes;
mod turns;
mod zones;

use std::sync::Arc;

use stopover_geo::Space;

use self::costs::Pricer;
use self::edges::View;
use crate::components::group;
use crate::geometry::LONGEST_SEGMENT;
use crate::graph::{Edge, Flags, Graph, Measures, Tip};
use crate::ids::{ArcId, NONE};
use crate::topology::{COST_LIMIT, Shapes, Topology};
use crate::units::{MAX_SNAP_DISTANCE, SMALL_PART};
use crate::{Profile, Streets};

pub(crate) fn derive(topology: &Topology, profile: Profile) -> Graph {
    let (streets, uses) = (topology.streets(), topology.streets().uses(profile));
    let mut measures = Measures { leaf_size: topology.leaf_size, ..measure(streets, profile) };
    let (view, mut pricer) =
        (View::new(topology, uses), Pricer::new(topology, profile, measures.scale));
    let (mut edges, codes) = view.edges(&mut pricer);
    let mut restrictions = restrictions::gather(&view, &edges, &pricer.changes);
    measure_edges(&mut measures, streets, &edges);

    let metre = measures.scale[0] * measures.snap_distance / MAX_SNAP_DISTANCE;
    let reaches = zones::settle(codes.len(), &mut edges, (SMALL_PART * metre) as u64);
    measures.flags = edges.iter().fold(Flags::default(), |all, edge| all | edge.flags);
    let usable =
        (0..2 * edges.len()).map(ArcId::new).filter(|arc| edges[arc.edge().index()].is_usable());
    let usable: Vec<_> = usable.collect();
    let tails = usable.iter().map(|arc| edges[arc.edge().index()].ends[arc.direction()].0);
    let (first_arcs, order) = group(codes.len(), tails);
    let mut graph = Graph {
        shapes: Arc::clone(&topology.shapes),
        profile,
        measures,
        edges: edges.clone().into(),
        codes: codes.into(),
        first_arcs: first_arcs.into(),
        arcs: order.iter().map(|&at| usable[at as usize]).collect::<Vec<_>>().into(),
        rules: Default::default(),
        vias: Default::default(),
        changes: std::mem::take(&mut restrictions.changes).into(),
        texts: std::mem::take(&mut restrictions.texts).into(),
        part_lengths: Default::default(),
    };
    // Each step reads the graph as the one before left it.
    turns::take_bearings(&graph, &mut edges, metre);
    graph.edges = edges.clone().into();
    turns::fill(&mut graph, &mut edges, restrictions);
    graph.edges = edges.clone().into();
    graph.part_lengths = parts::label(&graph, &mut edges, &reaches).into();
    let longest = (0..).zip(&*graph.part_lengths).max_by(|a, b| a.1.total_cmp(b.1));
    graph.measures.main_part = longest.map_or(NONE, |(part, _)| part);
    graph.edges = edges.into();
    graph
}

/// What follows from the streets alone.
fn measure(streets: &Streets, profile: Profile) -> Measures {
    let uses = streets.uses(profile);
    let open = uses.speeds.iter().zip(0..).flat_map(|(speeds, line)| {
        speeds.iter().filter(|&&speed| speed > 0.0).map(move |&speed| (f64::from(speed), line))
    });
    let changes =
        streets.rules.changes.iter().filter(|it| it.case.profile == uses.profile && it.speed > 0.0);
    let open = open.chain(changes.map(|change| (f64::from(change.speed), change.case.line)));
    let fastest = open.clone().map(|(speed, _)| speed).reduce(f64::max).unwrap_or(1.0);
    let fastest = fastest * if streets.has_heights() { slopes::most_gain(profile) } else { 1.0 };
    let slowest = open.map(|(speed, line)| speed / uses.usage(line).effort()).reduce(f64::min);
    let scale = [1.0, slowest.unwrap_or(1.0)].map(|slowest| Shapes::scale_for(streets, slowest));
    // A segment's time is capped at the limit, which a crawl on the sphere could reach.
    let capped = match streets.space() {
        Space::Sphere => f64::from(COST_LIMIT) / LONGEST_SEGMENT,
        Space::Plane => f64::MAX,
    };
    Measures {
        scale,
        pace: [scale[0], (scale[1] / fastest).min(capped)],
        snap_distance: MAX_SNAP_DISTANCE,
        shut: 0,
        seams: 0,
        main_part: NONE,
        // Turning round costs six of these.
        turn_time: ((f64::from(uses.turn_time) * scale[1]) as u32).min(COST_LIMIT / 6),
        flags: Flags::default(),
        leaf_size: 0,
    }
}

fn measure_edges(measures: &mut Measures, streets: &Streets, edges: &[Edge]) {
    let usable = edges.iter().filter(|edge| edge.is_usable());
    let seams = usable.clone().flat_map(|edge| edge.tips).filter(|tip| tip.is(Tip::SEAM));
    measures.seams = seams.count() as u32 / 2;
    let tips = usable.clone().flat_map(|edge| edge.tips);
    measures.shut = tips.filter(|tip| tip.is(Tip::SHUT)).count() as u64;
    if streets.space() == Space::Plane {
        // The unit is unknown, so the data itself has to say what is near.
        let length: u64 = usable.clone().map(|edge| u64::from(edge.costs[0])).sum();
        let mean = length / (usable.count() as u64 - u64::from(measures.seams)).max(1);
        let diagonal = Space::Plane.distance(streets.frame().min(), streets.frame().max());
        measures.snap_distance = (5.0 * mean as f64 / measures.scale[0]).max(diagonal / 20.0);
    }
}
