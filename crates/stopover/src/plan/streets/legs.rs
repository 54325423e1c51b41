//! The paths of a route, and the legs that an answer makes of them.

use stopover_roads::{Network, Path, Snap, Streets, Weight};

use crate::step::Step;
use crate::{By, Leg};

/// A route's paths, and the snaps that they join.
#[derive(Clone, Default)]
pub(super) struct Way {
    pub(super) snaps: Vec<Snap>,
    pub(super) paths: Vec<Path>,
    cost: f64,
}

/// The cheapest way through one snap of each layer. The solver takes a place's doors as candidates
/// with one id, so this finds again which it meant. Adds the nodes that it settles to `settled`.
pub(super) fn through(
    network: &Network,
    weight: Weight,
    layers: &[Vec<Snap>],
    settled: &mut u64,
) -> Option<Way> {
    let (first, rest) = layers.split_first()?;
    let mut ways: Vec<_> =
        first.iter().map(|&snap| Way { snaps: vec![snap], ..Way::default() }).collect();
    for layer in rest {
        let mut best_to = |snap: &Snap| {
            let onward = ways.iter().enumerate().filter_map(|(at, way)| {
                let path = network.path(way.snaps.last()?, snap, weight)?;
                *settled += path.settled();
                Some((way.cost + path.cost(weight), at, path))
            });
            onward.min_by(|a, b| a.0.total_cmp(&b.0)).map(|best| (*snap, best))
        };
        let best: Vec<_> = layer.iter().filter_map(&mut best_to).collect();
        let is_alone = best.len() == 1;
        let extend = |(snap, (cost, at, path)): (Snap, (f64, usize, Path))| {
            let mut way = if is_alone { std::mem::take(&mut ways[at]) } else { ways[at].clone() };
            way.snaps.push(snap);
            way.paths.push(path);
            Way { cost, ..way }
        };
        ways = best.into_iter().map(extend).collect();
    }
    ways.into_iter().min_by(|a, b| a.cost.total_cmp(&b.cost))
}

/// With `streets`, the leg has its steps.
pub(super) fn leg(path: &Path, by: By, streets: Option<&Streets>) -> Leg {
    let mut geometry: Vec<[f64; 2]> = path.points().iter().map(|&point| point.into()).collect();
    if let [only] = geometry[..] {
        geometry.push(only);
    }
    let steps = streets.map(|streets| Step::all(path.steps(streets), by));
    Leg { length: path.length(), duration: Some(path.duration()), geometry, steps }
}
