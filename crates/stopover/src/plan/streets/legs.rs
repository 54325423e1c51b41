//! The paths of a route, and the legs that an answer makes of them.

use std::rc::Rc;

use stopover_roads::{Network, Path, Snap, Streets, Weight};

use crate::step::Step;
use crate::{By, Leg};

/// A route's paths, and the snaps that they join.
#[derive(Default)]
pub(super) struct Way {
    pub(super) snaps: Vec<Snap>,
    pub(super) paths: Vec<Rc<Path>>,
}

/// A path, and the doors at which it begins and ends.
type Found = (Rc<Path>, [Snap; 2]);

/// Finds paths, each once: a trip's other routes share most of their legs.
pub(super) struct Paths {
    weight: Weight,
    known: Vec<([Vec<Snap>; 2], Found)>,
    /// The nodes that its searches have settled.
    pub(super) settled: u64,
}

impl Paths {
    pub(super) fn new(weight: Weight) -> Self {
        Self { weight, known: Vec::new(), settled: 0 }
    }

    fn between(&mut self, network: &Network, sites: [&[Snap]; 2]) -> Option<Found> {
        if let Some((_, found)) = self.known.iter().find(|known| known.0 == sites) {
            return Some(found.clone());
        }
        let (path, doors) = network.path_between(sites, self.weight, f64::INFINITY)?;
        self.settled += path.settled();
        let found = (Rc::new(path), doors);
        self.known.push((sites.map(<[_]>::to_vec), found.clone()));
        Some(found)
    }

    /// The way through `sites`, each given as its doors. Only the first and the last may have several.
    pub(super) fn through(&mut self, network: &Network, sites: &[&[Snap]]) -> Option<Way> {
        let mut way = Way::default();
        for &leg in sites.array_windows() {
            let (path, [from, to]) = self.between(network, leg)?;
            way.snaps.extend(way.paths.is_empty().then_some(from));
            way.snaps.push(to);
            way.paths.push(path);
        }
        Some(way)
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
