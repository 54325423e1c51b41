//! Deriving a profile's graph from the streets.

mod chains;
mod components;
mod halves;
mod parts;
mod restrictions;
mod spans;
mod tracer;
mod turns;
mod zones;

use stopover_geo::{Bounds, Point, Space};

use self::chains::Pieces;
use self::tracer::Traced;
use crate::geometry::LONGEST_SEGMENT;
use crate::graph::{COST_LIMIT, Edge, Flags, Graph, Measures};
use crate::streets::Uses;
use crate::units::{MAX_SNAP_DISTANCE, SMALL_PART};
use crate::{Profile, Streets};

pub(crate) fn derive(streets: &Streets, profile: Profile) -> Graph {
    let (space, uses) = (streets.space(), streets.uses(profile));
    let frame = streets.bounds().unwrap_or(Bounds::new(Point::default(), Point::default()));
    let mut measures = measure(space, frame, uses);

    let pieces = Pieces::new(streets, uses);
    let traced = tracer::trace(streets, &pieces, measures.scale);
    let mut restrictions = restrictions::gather(streets, &pieces, &traced);
    let Traced { positions, mut edges, points, along, segments, bends, .. } = traced;
    drop(pieces);
    measure_edges(&mut measures, space, frame, &edges);

    let metre = measures.scale[0] * measures.snap_distance / MAX_SNAP_DISTANCE;
    let reaches = zones::settle(positions.len(), &mut edges, (SMALL_PART * metre) as u64);
    measures.has_zones = edges.iter().any(|edge| edge.flags.meets(Flags::DESTINATION)).into();
    let (first_halves, halves) =
        halves::build(space, positions.len(), &mut edges, &points, &along, metre);
    let between = |edge: &Edge| &along[edge.first_point as usize + 1..edge.last_point as usize];
    let inner: Vec<_> = edges.iter().flat_map(between).copied().collect();
    drop(along);
    let (spans, tree) = spans::index(streets, frame, &edges, &points, &segments);
    let mut graph = Graph {
        space,
        profile,
        measures,
        positions: positions.into(),
        first_halves: first_halves.into(),
        halves: Default::default(),
        edges: Default::default(),
        points: points.into(),
        inner: inner.into(),
        segments: segments.into(),
        rules: Default::default(),
        vias: Default::default(),
        closures: std::mem::take(&mut restrictions.closures).into(),
        texts: std::mem::take(&mut restrictions.texts).into(),
        part_lengths: Default::default(),
        spans: spans.into(),
        tree,
    };
    turns::fill(&mut graph, halves, &edges, streets, restrictions, &bends);
    graph.part_lengths = parts::label(&graph, &mut edges, &reaches).into();
    graph.edges = edges.into();
    graph
}

/// What follows from the streets alone.
fn measure(space: Space, frame: Bounds, uses: Uses<'_>) -> Measures {
    let open = uses.speeds.iter().zip(0..).flat_map(|(speeds, line)| {
        speeds.iter().filter(|&&speed| speed > 0.0).map(move |&speed| (f64::from(speed), line))
    });
    let fastest = open.clone().map(|(speed, _)| speed).reduce(f64::max).unwrap_or(1.0);
    let scale = match space {
        Space::Sphere => [1000.0; 2],
        Space::Plane => {
            let slowest =
                open.map(|(speed, line)| speed / uses.usage(line).effort()).reduce(f64::min);
            let diagonal = space.distance(frame.min(), frame.max()).max(1e-100);
            let power = |largest: f64| (f64::from(COST_LIMIT) / largest).log10().floor() as i32;
            [diagonal, diagonal / slowest.unwrap_or(1.0)].map(|largest| 10_f64.powi(power(largest)))
        }
    };
    // A segment's time is capped at the limit, which a crawl on the sphere could reach.
    let capped =
        if space == Space::Sphere { f64::from(COST_LIMIT) / LONGEST_SEGMENT } else { f64::MAX };
    Measures {
        scale,
        pace: [scale[0], (scale[1] / fastest).min(capped)],
        mean: [0; 2],
        snap_distance: MAX_SNAP_DISTANCE,
        // Turning round costs six of these.
        turn_time: ((f64::from(uses.turn_time) * scale[1]) as u32).min(COST_LIMIT / 6),
        has_zones: 0,
    }
}

fn measure_edges(measures: &mut Measures, space: Space, frame: Bounds, edges: &[Edge]) {
    let mean = |cost: fn(&Edge) -> u32| {
        edges.iter().map(|edge| u64::from(cost(edge))).sum::<u64>() / edges.len().max(1) as u64
    };
    measures.mean = [mean(|edge| edge.costs[0]), mean(|edge| edge.costs[1].max(edge.costs[2]))];
    if space == Space::Plane {
        // The unit is unknown, so the data itself has to say what is near.
        let diagonal = Space::Plane.distance(frame.min(), frame.max());
        measures.snap_distance =
            (5.0 * measures.mean[0] as f64 / measures.scale[0]).max(diagonal / 20.0);
    }
}
