//! The part of a network that a trip can use.

mod flood;

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use stopover_geo::Ellipse;

use self::flood::Flood;
use crate::costing::Costing;
use crate::doors::FARTHEST_DOOR;
use crate::hierarchy::{Cover, Metric};
use crate::queue::{NO_LIMIT, UNREACHED};
use crate::sites::Sites;
use crate::snap::End;
use crate::units::MAX_SNAP_DISTANCE;
use crate::{Snap, Table};

/// Where the best way costs so many average edges more than a hierarchy's bound on it, that bound is
/// too weak to choose stops by.
const WIDEST_GAP: u64 = 8;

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
    costing: Costing,
    start: End,
    end: Option<End>,
    direct: u64,
    extent: Extent,
    settled: Arc<AtomicU64>,
}

#[derive(Clone, Debug)]
enum Extent {
    Junctions(Box<Flood>),
    Cells(Cover),
}

/// Rounds a horizon down to a cost.
fn whole(horizon: f64) -> u64 {
    (horizon as u64).min(NO_LIMIT)
}

/// The cells between two ends and the relaxed cost, unless that is far from the true one.
fn cover(
    metric: &Arc<Metric>,
    costing: &Costing,
    ends: [&End; 2],
    settled: &Arc<AtomicU64>,
) -> Option<(Cover, u64)> {
    let cover = Cover::new(metric, ends, settled);
    let direct = cover.to_end().least(ends[0]);
    let Some(cost) = direct.cost() else { return Some((cover, UNREACHED)) };
    if direct.is_marked() || costing.avoids() {
        let limit = cost + WIDEST_GAP * costing.mean() + 1;
        let found = cover.to_end().search(costing, ends[0], limit)?;
        settled.fetch_add(found.settled, Ordering::Relaxed);
    }
    Some((cover, cost))
}

impl Corridor {
    pub(crate) fn new(
        costing: Costing,
        metric: Option<&Arc<Metric>>,
        (start, end): (End, Option<End>),
        horizon: f64,
    ) -> Self {
        let settled = Arc::default();
        let cells = metric
            .zip(end.as_ref())
            .and_then(|(metric, end)| cover(metric, &costing, [&start, end], &settled));
        let (direct, extent) = if let Some((cover, direct)) = cells {
            (direct, Extent::Cells(cover))
        } else {
            let flood = Flood::new(costing.clone(), start.clone(), end.clone(), None, &settled);
            (flood.direct, Extent::Junctions(Box::new(flood)))
        };
        let mut corridor = Self { costing, start, end, direct, extent, settled };
        corridor.fill(whole(horizon));
        corridor
    }

    /// A lower bound on the cost of every trip from the start to the end, whatever its stops, or
    /// `None` if there is no such trip. Without rules for turns and access it is the best path's cost.
    pub fn direct(&self) -> Option<f64> {
        (self.direct < UNREACHED).then_some(self.direct as f64)
    }

    /// Whether no greater horizon would add anything, to the corridor or to its tables.
    pub fn is_complete(&self) -> bool {
        self.limit() == NO_LIMIT
    }

    /// The greatest cost of the trips that it holds: infinite once it is complete.
    pub fn horizon(&self) -> f64 {
        if self.is_complete() { f64::INFINITY } else { self.limit() as f64 }
    }

    /// How many nodes its searches, and those of its tables, have settled.
    #[doc(hidden)]
    pub fn settled(&self) -> u64 {
        self.settled.load(Ordering::Relaxed)
    }

    /// Raises the horizon, going on from the work done so far. A lower one changes nothing.
    pub fn widen(&mut self, horizon: f64) {
        if whole(horizon) > self.limit() {
            self.fill(whole(horizon));
        }
    }

    /// Whether a trip within the horizon may pass `snap`, in constant time.
    pub fn contains(&self, snap: &Snap) -> bool {
        match &self.extent {
            Extent::Junctions(flood) => flood.contains(snap),
            Extent::Cells(cover) => cover.contains(snap),
        }
    }

    /// Whether it is made of the cells of a hierarchy. Its table with no stops then needs no horizon.
    #[doc(hidden)]
    pub fn has_cells(&self) -> bool {
        matches!(self.extent, Extent::Cells(_))
    }

    /// If it is, circles round the doors of all the snaps that it [contains](Self::contains), with
    /// `margin` to spare. `is_walked` says whether doors may be [walked to](crate::Network::walking_on).
    #[doc(hidden)]
    pub fn circles(&self, is_walked: bool, margin: f64) -> Option<Vec<Ellipse>> {
        let (Extent::Cells(cover), graph) = (&self.extent, &self.costing.graph) else {
            return None;
        };
        // A segment may bulge out of the box round its ends, by far less than a hundredth of this.
        let door = 1.01 * if is_walked { FARTHEST_DOOR } else { MAX_SNAP_DISTANCE } * graph.metre();
        let circle = |(centre, radius): (_, f64)| {
            Ellipse::new(graph.space, centre, centre, 2.0 * (radius + door + margin))
        };
        Some(cover.boxes().into_iter().map(|bounds| circle(bounds.ball(graph.space))).collect())
    }

    /// The costs between the start (site 0), the end (site 1) and the `stops` (sites 2 and up).
    pub fn table(&self, stops: &[Snap]) -> Table {
        let Self { costing, start, end, settled, .. } = self;
        let sites = Sites::new([start, end.as_ref().unwrap_or(start)], stops);
        // A stop with no door could save the cost of a turn, which a hierarchy does not allow for.
        let saves_turns =
            || costing.has_turn_costs() && stops.iter().any(|stop| stop.door.is_none());
        match &self.extent {
            Extent::Junctions(flood) => Table::within(&**flood, costing, sites, settled),
            Extent::Cells(cover) if cover.is_loose() && !stops.is_empty() || saves_turns() => {
                let mut flood = Flood::new(
                    costing.clone(),
                    start.clone(),
                    end.clone(),
                    Some(cover.clone()),
                    settled,
                );
                flood.fill(cover.limit);
                Table::within(&flood, costing, sites, settled)
            }
            Extent::Cells(cover) => Table::among(cover.legs(costing, sites, settled)),
        }
    }

    fn limit(&self) -> u64 {
        match &self.extent {
            Extent::Junctions(flood) => flood.limit,
            Extent::Cells(cover) => cover.limit,
        }
    }

    fn fill(&mut self, limit: u64) {
        match &mut self.extent {
            Extent::Junctions(flood) => flood.fill(limit),
            Extent::Cells(cover) => cover.fill(limit),
        }
    }
}
