//! The paths of a route, and the legs that an answer makes of them.

use stopover_roads::{Corridor, Path, Snap, Streets};

use crate::answer::step::Step;
use crate::plan::oracle::Traced;
use crate::{By, Leg};

/// A route's paths, and the snaps that they join.
#[derive(Default)]
pub(super) struct Way {
    pub(super) snaps: Vec<Snap>,
    pub(super) paths: Vec<Path>,
}

impl Way {
    /// The way through `sites`, each given as its doors. Only the first and the last may have several.
    pub(super) fn through(corridor: &Corridor, sites: &[&[Snap]]) -> Option<Self> {
        let mut way = Self::default();
        for &leg in sites.array_windows() {
            let (path, [from, to]) = corridor.path_between(leg, f64::INFINITY)?;
            way.snaps.extend(way.paths.is_empty().then_some(from));
            way.snaps.push(to);
            way.paths.push(path);
        }
        Some(way)
    }

    /// With `streets`, the legs have their steps.
    pub(super) fn traced(&self, by: By, streets: Option<&Streets>) -> Traced {
        let sum =
            |of: fn(&Path) -> f64| Some(self.paths.iter().fold(0.0, |sum, path| sum + of(path)));
        let passings = (self.paths.iter().enumerate())
            .flat_map(|(leg, path)| path.passings().iter().map(move |it| (leg, it.clone())));
        Traced {
            legs: self.paths.iter().map(|path| leg(path, by, streets)).collect(),
            snaps: self.snaps.clone(),
            passings: passings.collect(),
            duration: sum(Path::duration),
            effort: sum(Path::effort),
            notes: Vec::new(),
        }
    }
}

fn leg(path: &Path, by: By, streets: Option<&Streets>) -> Leg {
    let mut geometry: Vec<[f64; 2]> = path.points().iter().map(|&point| point.into()).collect();
    if let [only] = geometry[..] {
        geometry.push(only);
    }
    let steps = streets.map(|streets| Step::all(path.steps(streets), by, streets.space()));
    let tenths = |metres: f64| (metres * 10.0).round() / 10.0;
    let climb = path.climb().map(|climb| climb.map(tenths));
    let heights = climb.map(|_| {
        let heights = path.heights().iter().cycle().take(geometry.len());
        heights.map(|height| height.map(|height| tenths(height.into()))).collect()
    });
    let [ascent, descent] = [0, 1].map(|way| climb.map(|climb| climb[way]));
    let (length, duration) = (path.length(), Some(path.duration()));
    Leg { by: None, length, duration, ascent, descent, geometry, polyline: None, heights, steps }
}
