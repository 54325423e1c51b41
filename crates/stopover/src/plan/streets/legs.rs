//! The paths of a route, and the legs that an answer makes of them.

use std::rc::Rc;

use stopover_roads::{Network, Path, Snap, Streets, Weight};

use crate::step::Step;
use crate::{By, Leg};

/// A route's paths, and the snaps that they join.
#[derive(Clone, Default)]
pub(super) struct Way {
    pub(super) snaps: Vec<Snap>,
    pub(super) paths: Vec<Rc<Path>>,
    /// How far its legs' costs are from those that were asked for.
    misfit: f64,
}

/// Finds paths, each once: a trip's other routes share most of their legs.
pub(super) struct Paths {
    weight: Weight,
    known: Vec<([Snap; 2], Option<Rc<Path>>)>,
    /// The nodes that its searches have settled.
    pub(super) settled: u64,
}

impl Paths {
    pub(super) fn new(weight: Weight) -> Self {
        Self { weight, known: Vec::new(), settled: 0 }
    }

    fn between(&mut self, network: &Network, ends: [Snap; 2]) -> Option<Rc<Path>> {
        if let Some((_, path)) = self.known.iter().find(|known| known.0 == ends) {
            return path.clone();
        }
        let path = network.path(&ends[0], &ends[1], self.weight).map(Rc::new);
        self.settled += path.as_ref().map_or(0, |path| path.settled());
        self.known.push((ends, path.clone()));
        path
    }

    /// The way through one snap of each layer whose legs have these `costs`. The solver takes a
    /// place's doors as candidates with one id, so this finds again which it meant.
    pub(super) fn through(
        &mut self,
        network: &Network,
        layers: &[Vec<Snap>],
        costs: &[f64],
    ) -> Option<Way> {
        let (first, rest) = layers.split_first()?;
        let mut ways: Vec<_> =
            first.iter().map(|&snap| Way { snaps: vec![snap], ..Way::default() }).collect();
        for (layer, cost) in rest.iter().zip(costs) {
            let best_to = |&snap: &Snap| {
                let onward = ways.iter().filter_map(|way| {
                    let path = self.between(network, [*way.snaps.last()?, snap])?;
                    Some((way.misfit + (path.cost(self.weight) - cost).abs(), way, path))
                });
                let (misfit, way, path) = onward.min_by(|a, b| a.0.total_cmp(&b.0))?;
                let mut way = Way { misfit, ..way.clone() };
                way.snaps.push(snap);
                way.paths.push(path);
                Some(way)
            };
            ways = layer.iter().filter_map(best_to).collect();
        }
        ways.into_iter().min_by(|a, b| a.misfit.total_cmp(&b.misfit))
    }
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
