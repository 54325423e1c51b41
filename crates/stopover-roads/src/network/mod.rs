//! The streets as one way of travelling can use them.

mod file;
mod gap;
mod snapping;

use std::sync::Arc;

use stopover_geo::{Ellipse, Space};

use crate::costing::plain::Plain;
use crate::costing::{Costing, Holds, Moment, Preferences, TO};
use crate::derive::derive;
use crate::graph::Graph;
use crate::hierarchy::Hierarchy;
use crate::query::Router;
use crate::snap::Traveller;
use crate::units::WALKING_SPEED;
use crate::{Avoid, Corridor, Path, Profile, Snap, Streets, Topology, Weight};

/// Rounding a snap to whole units moves it by less than this cost: one unit in length, and one in
/// the time that follows from it.
const ROUNDING: f64 = 2.0;

/// The graph that one [`Profile`] can travel. It is cheap to clone and can be shared by threads.
///
/// A *cost* is a length or a duration times the network's [`scale`](Self::scale). Costs are whole
/// numbers, held in `f64` so that they can be infinite. Their sums and ties are exact.
#[derive(Clone, Debug)]
pub struct Network {
    traveller: Traveller,
    hierarchy: Arc<Hierarchy>,
}

impl Network {
    /// Derives the graph of what `profile` may use. It is empty if the streets do not know it.
    ///
    /// The first search by each [`Weight`] customizes a contraction hierarchy for it, which takes
    /// a few milliseconds in a town and a few seconds in a country.
    pub fn new(streets: &Streets, profile: Profile) -> Self {
        Self::on(&Topology::new(streets), profile)
    }

    /// The same on a topology that several profiles share.
    #[doc(hidden)]
    pub fn on(topology: &Topology, profile: Profile) -> Self {
        Self::of(derive(topology, profile))
    }

    fn of(graph: Graph) -> Self {
        let traveller = Traveller {
            graph: Arc::new(graph),
            footways: None,
            preferences: Preferences::default(),
        };
        Self { traveller, hierarchy: Arc::default() }
    }

    /// This network with its hierarchy customized for every [`Weight`], so that no search has to
    /// wait for that, and [`write`](Self::write) keeps it. The costs are the same.
    #[must_use]
    pub fn prepared(self) -> Self {
        self.prepared_with(&|_| {})
    }

    /// The same, telling `advance` the share that is done.
    #[doc(hidden)]
    #[must_use]
    pub fn prepared_with(self, advance: &dyn Fn(f64)) -> Self {
        Self { hierarchy: Arc::new(Hierarchy::prepared(self.graph(), advance)), ..self }
    }

    /// The same, with no metric for a traveller's own preferences however small the network is. That
    /// lets a small test go the ways of a large map.
    #[doc(hidden)]
    #[must_use]
    pub fn prepared_as_large(self) -> Self {
        let mut hierarchy = Hierarchy::prepared(self.graph(), &|_| {});
        hierarchy.is_large = true;
        Self { hierarchy: Arc::new(hierarchy), ..self }
    }

    /// Whether a search by `weight` has no customization to wait for.
    #[doc(hidden)]
    pub fn is_ready(&self, weight: Weight) -> bool {
        self.hierarchy.is_ready(&self.costing(weight))
    }

    /// This network without a kind of street. It takes no time, and snaps stay valid.
    #[must_use]
    pub fn avoiding(mut self, avoid: Avoid) -> Self {
        self.traveller.preferences.avoided |= avoid.into();
        self
    }

    /// This network for someone who is `factor` times as fast as its streets say, from 0.01 to 100.
    /// Ferries, pushing and a rider's walk to a door take as long as before. It takes no time, and
    /// snaps stay valid, but the [`scale`](Self::scale) may change.
    #[must_use]
    pub fn faster_by(mut self, factor: f64) -> Self {
        let factor = if factor.is_nan() { 1.0 } else { factor.clamp(0.01, 100.0) };
        self.traveller.preferences.paces = [(1.0 / factor).min(1.0), factor.min(1.0)];
        self
    }

    /// This network as it is at one moment. Where a street is [closed](crate::Street::closed_when)
    /// or [changed](crate::Street::when), or a turn [restricted](crate::StreetsBuilder::when) on some condition, `holds` is asked once
    /// about its words. Without this, no condition holds. It takes no time, and snaps stay valid.
    #[must_use]
    pub fn when(self, holds: impl Fn(&str) -> bool + Send + Sync + 'static) -> Self {
        self.during(move |words| if holds(words) { Holds::Always } else { Holds::Never })
    }

    /// The same over a stretch of time.
    #[doc(hidden)]
    #[must_use]
    pub fn during(mut self, holds: impl Fn(&str) -> Holds + Send + Sync + 'static) -> Self {
        self.traveller.preferences.moment = Moment::new(Box::new(holds));
        self
    }

    /// Whether a search here has found a way or a turn shut at its moment.
    #[doc(hidden)]
    pub fn has_met_closure(&self) -> bool {
        self.traveller.preferences.moment.has_shut()
    }

    /// This vehicle's network, with the last bit to a [door](crate::Spot::door) walked along `footways`
    /// where the vehicle cannot come near. Both must be derived from the same streets.
    #[must_use]
    pub fn walking_on(mut self, footways: &Self) -> Self {
        self.traveller.footways = Some(Arc::clone(footways.graph()));
        self
    }

    /// What the coordinates mean.
    pub fn space(&self) -> Space {
        self.graph().space()
    }

    /// Who travels here.
    pub fn profile(&self) -> Profile {
        self.graph().profile
    }

    /// Whether the profile can use no street at all.
    pub fn is_empty(&self) -> bool {
        self.graph().arcs.is_empty()
    }

    /// The number of points where edges meet or end.
    pub fn junction_count(&self) -> usize {
        self.graph().codes.len() - self.graph().measures.seams as usize
    }

    /// The number of stretches between junctions.
    pub fn edge_count(&self) -> usize {
        self.graph().arcs.len() / 2 - self.graph().measures.seams as usize
    }

    /// The cost of one metre, planar unit or second: 1000 on the Earth, and on a plane a power of
    /// ten that suits the data's extent.
    pub fn scale(&self, weight: Weight) -> f64 {
        self.traveller.preferences.scale(self.graph(), weight)
    }

    /// The greatest straight-line distance between two snapped points that `cost` can cover.
    /// A trip through several stops keeps the sum of its legs' distances within this, give or take
    /// two units of cost for each further leg.
    pub fn reach(&self, weight: Weight, cost: f64) -> f64 {
        (cost + 2.0 * ROUNDING) / self.traveller.preferences.pace(self.graph(), weight)
    }

    /// The least cost of a metre or a planar unit, along the streets or to a door.
    #[doc(hidden)]
    pub fn pace(&self, weight: Weight) -> f64 {
        let [own, fixed] = self.traveller.preferences.paces;
        let walking = self.graph().measures.scale[1] / WALKING_SPEED * own.min(fixed);
        let streets = self.traveller.preferences.pace(self.graph(), weight);
        if weight == Weight::Distance { streets } else { streets.min(walking) }
    }

    /// An ellipse that holds every door that a trip between `ends` can visit at this `cost`, with
    /// `margin` to spare all round. Each of the two legs is rounded at both of its snaps, in its
    /// position and again in its pace.
    #[doc(hidden)]
    pub fn ellipse(&self, ends: [&[Snap]; 2], weight: Weight, cost: f64, margin: f64) -> Ellipse {
        let (space, foci) = (self.space(), ends.map(|doors| doors[0].origin()));
        let spread = |end: usize| {
            let others = ends[end][1..].iter();
            others.map(|door| space.distance(foci[end], door.origin())).fold(0.0, f64::max)
        };
        let length = (cost + 8.0 * ROUNDING) / self.pace(weight) + 2.0 * margin;
        Ellipse::new(space, foci[0], foci[1], length + spread(0) + spread(1))
    }

    /// How far from a street a point may be: [`MAX_SNAP_DISTANCE`](crate::MAX_SNAP_DISTANCE) on the
    /// Earth. On a plane it is five average edges or a twentieth of the streets' diagonal, whichever
    /// is more.
    pub fn max_snap_distance(&self) -> f64 {
        self.graph().measures.snap_distance
    }

    /// The length of all the streets that [share a part](Snap::shares_part) with `snap`. Of two
    /// snaps with no route between them, the one with less is the one that is cut off.
    pub fn part_length(&self, snap: &Snap) -> f64 {
        self.graph().part_length(snap.part)
    }

    /// Whether a [`path`](Self::path) exists. The answer takes about as long as to find its cost.
    pub fn connected(&self, from: &Snap, to: &Snap) -> bool {
        self.costs(&[*from], &[*to], Weight::Distance)[0][0].is_finite()
    }

    /// The route of least `weight`, or `None` if there is no route. It obeys one-way streets,
    /// barriers, turn restrictions and access, may set off in any open direction, and is the same
    /// on every run.
    pub fn path(&self, from: &Snap, to: &Snap, weight: Weight) -> Option<Path> {
        self.path_under(from, to, weight, f64::INFINITY)
    }

    /// The same if it costs less than `limit`.
    #[doc(hidden)]
    pub fn path_under(&self, from: &Snap, to: &Snap, weight: Weight, limit: f64) -> Option<Path> {
        Some(self.router(weight).path(&self.traveller, [&[*from], &[*to]], limit)?.0)
    }

    /// The cost of the best [`path`](Self::path) from each of `sources` to each of `targets`, in a row
    /// for each source, or infinity. It takes about one search for each snap.
    pub fn costs(&self, sources: &[Snap], targets: &[Snap], weight: Weight) -> Vec<Vec<f64>> {
        let (router, mut rows) = (self.router(weight), vec![Vec::new(); sources.len()]);
        for to in targets {
            for (row, from) in rows.iter_mut().zip(sources) {
                let sites = [from.anchor.alone(), to.anchor.alone()];
                let cost = router.cost(sites, router.bound(sites, TO));
                row.push(cost.map_or(f64::INFINITY, |cost| cost as f64));
            }
        }
        rows
    }

    /// The corridor of the trips from `start` to `end` that cost at most `horizon`, which may be
    /// infinite. To choose a horizon by the [`direct`](Corridor::direct) cost, pass zero and then
    /// [`widen`](Corridor::widen).
    pub fn corridor(&self, start: &Snap, end: &Snap, weight: Weight, horizon: f64) -> Corridor {
        self.corridor_for_any_stops(start, Some(&[*end]), weight, horizon)
    }

    /// The corridor of the trips from `start` that end wherever their last stop is. In its tables,
    /// the end costs nothing to reach from any site.
    pub fn corridor_from(&self, start: &Snap, weight: Weight, horizon: f64) -> Corridor {
        self.corridor_for_any_stops(start, None, weight, horizon)
    }

    /// A stop with no door can save the cost of a turn, so unless the metric with turn costs is at
    /// hand, the corridor leaves them out.
    fn corridor_for_any_stops(
        &self,
        start: &Snap,
        end: Option<&[Snap]>,
        weight: Weight,
        horizon: f64,
    ) -> Corridor {
        let costing = self.costing(weight);
        let relaxed = if self.hierarchy.is_prepared() {
            costing.clone()
        } else {
            costing.clone().without_turn_costs()
        };
        let router = Router::new(costing, self.hierarchy.metric(&relaxed));
        let mut corridor = Corridor::new(
            self.traveller.clone(),
            Arc::clone(&self.hierarchy),
            router,
            &[*start],
            end,
        );
        corridor.widen(horizon);
        corridor
    }

    /// A corridor with a horizon of 0, for stops that have doors, and ends with one door or more. A
    /// leg takes whichever makes it cheapest.
    #[doc(hidden)]
    pub fn corridor_between(
        &self,
        start: &[Snap],
        end: Option<&[Snap]>,
        weight: Weight,
    ) -> Corridor {
        Corridor::new(
            self.traveller.clone(),
            Arc::clone(&self.hierarchy),
            self.router(weight),
            start,
            end,
        )
    }

    /// The graph in which every state is a node, for a test or a benchmark to search by its own means.
    #[doc(hidden)]
    pub fn plain(&self, weight: Weight) -> Plain {
        Plain(self.costing(weight))
    }

    fn graph(&self) -> &Arc<Graph> {
        &self.traveller.graph
    }

    fn costing(&self, weight: Weight) -> Costing {
        Costing::new(self.graph(), self.traveller.preferences.clone(), weight)
    }

    fn router(&self, weight: Weight) -> Router {
        let costing = self.costing(weight);
        let metric = self.hierarchy.metric(&costing);
        Router::new(costing, metric)
    }
}
