//! The part of a network that a trip can use.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use super::area::{Area, BOUNDLESS, Tiles};
use super::reachable::is_cut_off;
use super::router::Router;
use super::table::Table;
use crate::costing::{FROM, TO};
use crate::graph::Anchor;
use crate::hierarchy::{Halt, Hierarchy, bound};
use crate::snap::Traveller;
use crate::{Path, Snap};

/// The streets that a trip from a start to an end can touch without costing more than a *horizon*.
///
/// Turns and zones of access are ignored here, so a corridor may hold more than that, but never less.
///
/// ```
/// # use stopover_geo::{Point, Space};
/// # use stopover_roads::{Network, Profile, StreetsBuilder, Weight};
/// # let mut builder = StreetsBuilder::new(Space::Plane);
/// # builder.add_line(&[Point::new(0.0, 0.0), Point::new(1000.0, 0.0)])?;
/// # let network = Network::new(&builder.finish(), Profile::FOOT);
/// let [start, end, shop] = [100.0, 500.0, 550.0].map(|x| network.snap(Point::new(x, 0.0)).unwrap());
/// let mut corridor = network.corridor(&start, &end, Weight::Distance, 0.0);
/// let direct = corridor.direct().expect("the ends are joined");
/// corridor.widen(1.5 * direct);
/// assert!(corridor.contains(&shop));
///
/// let table = corridor.table(&[shop]);
/// let through_shop = table.cost(0, 2) + table.cost(2, 1);
/// assert_eq!(through_shop / network.scale(Weight::Distance), 500.0);
/// # Ok::<(), stopover_roads::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Corridor {
    traveller: Traveller,
    area: Area,
    direct: Option<u64>,
    /// Whether a table's bounds have proved too low to choose stops by.
    is_loose: Arc<AtomicBool>,
}

impl Corridor {
    /// A corridor whose horizon is 0. With no end, trips end wherever their last stop is.
    pub(crate) fn new(
        traveller: Traveller,
        hierarchy: Arc<Hierarchy>,
        router: Router,
        start: &[Snap],
        end: Option<&[Snap]>,
    ) -> Self {
        let ends = [start, end.unwrap_or(start)]
            .map(|doors| doors.iter().map(Snap::anchor).collect::<Arc<_>>());
        let (sites, costing) = ([&*ends[0], &*ends[1]], &router.costing);
        let least = end.map_or(0, |_| router.bound(sites, TO));
        // The bound may lead through streets that are closed to this traveller.
        let is_parted = || {
            bound::is_in_doubt(least)
                && (router.is_approximate()
                    || costing.is_timely()
                    || costing.graph.measures.shut > 0)
                && router.route(sites, BOUNDLESS).is_none()
                && is_cut_off(&costing.between(sites), sites, u64::MAX)
        };
        let direct = bound::cost(least).filter(|_| !is_parted());
        let area =
            Area { hierarchy, router: Arc::new(router), ends, is_open: end.is_none(), horizon: 0 };
        Self { traveller, area, direct, is_loose: Arc::default() }
    }

    /// A lower bound on the cost of every trip from the start to the end, whatever its stops, or
    /// `None` if there is no such trip. Without rules for turns and access, and for a traveller with
    /// no preferences, it is the best path's cost.
    pub fn direct(&self) -> Option<f64> {
        self.direct.map(|cost| cost as f64)
    }

    /// Whether no greater horizon would add anything, to the corridor or to its tables.
    pub fn is_complete(&self) -> bool {
        self.area.horizon == BOUNDLESS
    }

    /// The greatest cost of the trips that it holds: infinite once it is complete.
    pub fn horizon(&self) -> f64 {
        if self.is_complete() { f64::INFINITY } else { self.area.horizon as f64 }
    }

    /// Raises the horizon, going on from the work done so far. A lower one changes nothing.
    pub fn widen(&mut self, horizon: f64) {
        self.set_horizon(horizon.max(self.horizon()));
        if !self.is_complete() && (self.direct.is_none() || self.area.holds_every_vertex()) {
            self.area.horizon = BOUNDLESS;
        }
    }

    /// Whether a trip within the horizon may pass `snap`. It takes a few microseconds.
    pub fn contains(&self, snap: &Snap) -> bool {
        let Area { router, ends: [start, end], is_open, horizon, .. } = &self.area;
        let stop = snap.anchor.alone();
        let on = if *is_open { 0 } else { router.bound([stop, end], TO) };
        bound::cost(router.bound([start, stop], FROM) + on).is_some_and(|cost| cost <= *horizon)
    }

    /// The costs between the start (site 0), the end (site 1) and the `stops` (sites 2 and up).
    pub fn table(&self, stops: &[Snap]) -> Table {
        self.table_of(stops.iter().map(Snap::anchor).collect())
    }

    /// The same for stops at anchors.
    #[doc(hidden)]
    pub fn table_of(&self, stops: Vec<Anchor>) -> Table {
        self.table_until(stops, &|| false)
    }

    pub(super) fn table_until(&self, stops: Vec<Anchor>, halt: Halt<'_>) -> Table {
        Table::new(self.area.clone(), stops, Arc::clone(&self.is_loose), halt)
    }

    /// Raises or lowers the horizon, without asking whether that completes the corridor.
    #[doc(hidden)]
    pub fn set_horizon(&mut self, horizon: f64) {
        self.area.horizon = (horizon as u64).min(BOUNDLESS);
    }

    /// The tiles that hold all snaps that it [contains](Self::contains), or `None` if they may as
    /// well be the whole network.
    #[doc(hidden)]
    pub fn tiles(&self) -> Option<Tiles> {
        self.area.tiles()
    }

    /// The best path from any door of one site to any of another, with those two doors, if it costs
    /// less than `limit`. What the corridor's searches have found serves again.
    #[doc(hidden)]
    pub fn path_between(&self, sites: [&[Snap]; 2], limit: f64) -> Option<(Path, [Snap; 2])> {
        self.area.router.path(&self.traveller, sites, limit)
    }

    /// How many nodes its searches, and those of its tables, have settled.
    #[doc(hidden)]
    pub fn settled(&self) -> u64 {
        self.area.router.settled().iter().sum()
    }
}
