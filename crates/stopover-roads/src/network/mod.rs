//! The streets as one way of travelling can use them.

mod snapping;

use std::io;
use std::sync::Arc;
use std::sync::atomic::Ordering;

use stopover_geo::store::{Sections, Writer};
use stopover_geo::{Ellipse, Space};

use crate::costing::{Costing, Preferences};
use crate::doors::Doors;
use crate::graph::{Flags, Graph, file};
use crate::hierarchy::{Hierarchy, Metric, Reach, Side};
use crate::moment::Moment;
use crate::plain::Plain;
use crate::potential::ROUNDING;
use crate::queue::UNREACHED;
use crate::reachable::may_reach;
use crate::search::{Found, search};
use crate::snap::pairs;
use crate::units::WALKING_SPEED;
use crate::{Avoid, Corridor, Path, Profile, Snap, Streets, Weight, derive, trace};

/// The most junctions in a leaf of a hierarchy.
const LEAF_SIZE: usize = 96;

/// Ends that are fewer average edges apart are joined sooner without a hierarchy.
const NEAR: f64 = 8.0;

/// The graph that one [`Profile`] can travel. It is cheap to clone and can be shared by threads.
///
/// A *cost* is a length or a duration times the network's [`scale`](Self::scale). Costs are whole
/// numbers, held in `f64` so that they can be infinite. Their sums and ties are exact.
#[derive(Clone, Debug)]
pub struct Network {
    graph: Arc<Graph>,
    footways: Option<Arc<Graph>>,
    hierarchy: Option<Hierarchy>,
    preferences: Preferences,
}

impl Network {
    /// Names the layout of this release's network files. It changes whenever they do.
    pub const LAYOUT: u32 = file::LAYOUT;

    /// Derives the graph of what `profile` may use. It is empty if the streets do not know it.
    pub fn new(streets: &Streets, profile: Profile) -> Self {
        Self::of(derive::derive(streets, profile))
    }

    fn of(graph: Graph) -> Self {
        Self {
            graph: Arc::new(graph),
            footways: None,
            hierarchy: None,
            preferences: Preferences::default(),
        }
    }

    /// This network with a hierarchy, by which long paths, corridors and tables are found much sooner,
    /// at the same costs. Making one takes some ten times as long as deriving the network.
    ///
    /// It is not used by someone [faster](Self::faster_by) or slower, nor for an
    /// [open end](Self::corridor_from).
    #[must_use]
    pub fn prepared(self) -> Self {
        self.prepared_with(LEAF_SIZE)
    }

    /// The same with leaves of at most so many junctions, which lets a test have many of them.
    #[doc(hidden)]
    #[must_use]
    pub fn prepared_with(self, leaf_size: usize) -> Self {
        Self { hierarchy: Some(Hierarchy::new(&self.graph, leaf_size.max(1))), ..self }
    }

    /// Writes a new file, with the graph and its hierarchy alone. Unlike that of [`Streets`], a later release may
    /// refuse it.
    ///
    /// # Errors
    /// When the file exists or cannot be written.
    pub fn write(&self, path: impl AsRef<std::path::Path>) -> io::Result<()> {
        let mut file = Writer::create(path.as_ref())?;
        file::write(&self.graph, &mut file)?;
        self.hierarchy.iter().try_for_each(|hierarchy| hierarchy.write(&mut file))?;
        file.finish()
    }

    /// Maps a file made by [`write`](Self::write), in constant time. The file must not change
    /// while it is open. Its structure is checked, but not each of its values.
    ///
    /// # Errors
    /// When the file cannot be read or is cut short. The kind is [`io::ErrorKind::Unsupported`] if
    /// it has another [layout](Self::LAYOUT): derive the network again with [`new`](Self::new).
    pub fn open(path: impl AsRef<std::path::Path>) -> io::Result<Self> {
        let file = Sections::open(path.as_ref())?;
        let network = Self::of(file::open(&file)?);
        Ok(Self { hierarchy: Hierarchy::open(&file, &network.graph)?, ..network })
    }

    /// This network without a kind of street. It takes no time, and snaps stay valid.
    #[must_use]
    pub fn avoiding(mut self, avoid: Avoid) -> Self {
        self.preferences.avoided |= avoid.into();
        self
    }

    /// This network for someone who is `factor` times as fast as its streets say, from 0.01 to 100.
    /// Ferries, pushing and a rider's walk to a door take as long as before. It takes no time, and
    /// snaps stay valid, but the [`scale`](Self::scale) may change.
    #[must_use]
    pub fn faster_by(mut self, factor: f64) -> Self {
        let factor = if factor.is_nan() { 1.0 } else { factor.clamp(0.01, 100.0) };
        self.preferences.paces = [(1.0 / factor).min(1.0), factor.min(1.0)];
        self
    }

    /// This network as it is at one moment. Where a street is [closed](crate::Street::closed_when)
    /// or a turn [restricted](crate::StreetsBuilder::when) on some condition, `holds` is asked once
    /// about its words. Without this, no condition holds. It takes no time, and snaps stay valid.
    #[must_use]
    pub fn when(mut self, holds: impl Fn(&str) -> bool + Send + Sync + 'static) -> Self {
        self.preferences.moment = Moment::new(Box::new(holds));
        self
    }

    /// This vehicle's network, with the last bit to a [door](crate::Spot::door) walked along `footways`
    /// where the vehicle cannot come near. Both must be derived from the same streets.
    #[must_use]
    pub fn walking_on(self, footways: &Self) -> Self {
        Self { footways: Some(Arc::clone(&footways.graph)), ..self }
    }

    /// What the coordinates mean.
    pub fn space(&self) -> Space {
        self.graph.space
    }

    /// Who travels here.
    pub fn profile(&self) -> Profile {
        self.graph.profile
    }

    /// Whether the profile can use no street at all.
    pub fn is_empty(&self) -> bool {
        self.graph.edges.is_empty()
    }

    /// The number of points where edges meet or end.
    pub fn junction_count(&self) -> usize {
        self.graph.positions.len()
    }

    /// The number of stretches between junctions.
    pub fn edge_count(&self) -> usize {
        self.graph.edges.len()
    }

    /// The cost of one metre, planar unit or second: 1000 on the Earth, and on a plane a power of
    /// ten that suits the data's extent.
    pub fn scale(&self, weight: Weight) -> f64 {
        self.preferences.scale(&self.graph, weight)
    }

    /// The greatest straight-line distance between two snapped points that `cost` can cover.
    /// A trip through several stops keeps the sum of its legs' distances within this, give or take
    /// two units of cost for each further leg.
    pub fn reach(&self, weight: Weight, cost: f64) -> f64 {
        (cost + 2.0 * ROUNDING as f64) / self.preferences.pace(&self.graph, weight)
    }

    /// The least cost of a metre or a planar unit, along the streets or to a door.
    #[doc(hidden)]
    pub fn pace(&self, weight: Weight) -> f64 {
        let [own, fixed] = self.preferences.paces;
        let walking = self.graph.measures.scale[1] / WALKING_SPEED * own.min(fixed);
        let streets = self.preferences.pace(&self.graph, weight);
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
        let length = (cost + 8.0 * ROUNDING as f64) / self.pace(weight) + 2.0 * margin;
        Ellipse::new(space, foci[0], foci[1], length + spread(0) + spread(1))
    }

    /// How far from a street a point may be: [`MAX_SNAP_DISTANCE`](crate::MAX_SNAP_DISTANCE) on the
    /// Earth. On a plane it is five average edges or a twentieth of the streets' diagonal, whichever
    /// is more.
    pub fn max_snap_distance(&self) -> f64 {
        self.graph.measures.snap_distance
    }

    /// The length of all the streets that [share a part](Snap::shares_part) with `snap`. Of two
    /// snaps with no route between them, the one with less is the one that is cut off.
    pub fn part_length(&self, snap: &Snap) -> f64 {
        self.graph.part_length(snap.part)
    }

    /// Whether a [`path`](Self::path) exists. The answer takes constant time for snaps on public
    /// streets that [share a part](Snap::shares_part), if nothing is avoided or closed, and for those that no
    /// street joins. Otherwise it takes a search.
    pub fn connected(&self, from: &Snap, to: &Snap) -> bool {
        let ends = [from, to].map(Snap::alone);
        let costing = self.costing(Weight::Distance, ends);
        let is_public = |snap: &Snap| self.graph.edge(snap.edge).flags.level() == 0;
        let Preferences { avoided, moment, .. } = &self.preferences;
        let may_be_closed = moment.is_given() && !self.graph.texts.is_empty();
        let is_usual =
            *avoided == Flags::default() && !may_be_closed && is_public(from) && is_public(to);
        is_usual && from.shares_part(to) && !costing.has_zones()
            || self.search(&costing, ends, UNREACHED).is_some()
    }

    /// The route of least `weight`, or `None` if there is no route. It obeys one-way streets,
    /// barriers, turn restrictions and access, may set off in any open direction, and is the same
    /// on every run.
    pub fn path(&self, from: &Snap, to: &Snap, weight: Weight) -> Option<Path> {
        Some(self.path_between([from, to].map(Snap::alone), weight, f64::INFINITY)?.0)
    }

    /// The best [`path`](Self::path) from any door of one site to any of another, with those two
    /// doors, if it costs less than `limit`.
    #[doc(hidden)]
    pub fn path_between(
        &self,
        sites: [&[Snap]; 2],
        weight: Weight,
        limit: f64,
    ) -> Option<(Path, [Snap; 2])> {
        let costing = self.costing(weight, sites);
        if let Some([door, _]) = pairs(sites).find(|[from, to]| from.has_door_of(to)) {
            return Some((trace::begin(&costing, door.origin()), [*door; 2]));
        }
        let found = self.search(&costing, sites, (limit as u64).min(UNREACHED))?;
        let [from, to] = [0, 1].map(|end| &sites[end][found.doors[end]]);
        let mut path = self.doors().way(from, &costing);
        trace::trace(&costing, &mut path, [from, to], &found.halves);
        let last = self.doors().way(to, &costing).reversed();
        path.append(&last);
        path.costs = std::array::from_fn(|weight| path.costs[weight] + last.costs[weight]);
        path.settled = found.settled;
        debug_assert_eq!(
            path.costs[weight as usize], found.cost,
            "a path costs what its search found"
        );
        Some((path, [*from, *to]))
    }

    /// The cost of the best [`path`](Self::path) from each of `sources` to each of `targets`, in a row
    /// for each source, or infinity. On a [prepared](Self::prepared) network, it takes about one
    /// search for each snap. Otherwise it takes one for each pair.
    pub fn costs(&self, sources: &[Snap], targets: &[Snap], weight: Weight) -> Vec<Vec<f64>> {
        let mut rows = vec![Vec::with_capacity(targets.len()); sources.len()];
        for to in targets {
            let reach = self.metric(weight);
            let reach =
                reach.map(|metric| Reach::new(metric, [*to].into(), Side::To, &Arc::default()));
            for (row, from) in rows.iter_mut().zip(sources) {
                let ends = [from, to].map(Snap::alone);
                let costing = self.costing(weight, ends);
                let cost = match reach.as_ref().map(|reach| (reach, reach.cost(from))) {
                    _ if from.has_door_of(to) => Some(0),
                    Some((_, label)) if !label.is_marked() && !costing.avoids() => label.cost(),
                    Some((reach, _)) => {
                        reach.search(&costing, ends[0], UNREACHED).map(|it| it.cost)
                    }
                    None => self.search(&costing, ends, UNREACHED).map(|it| it.cost),
                };
                row.push(cost.map_or(f64::INFINITY, |cost| cost as f64));
            }
        }
        rows
    }

    /// The corridor of the trips from `start` to `end` that cost at most `horizon`, which may be
    /// infinite. To choose a horizon by the [`direct`](Corridor::direct) cost, pass zero and then
    /// [`widen`](Corridor::widen).
    pub fn corridor(&self, start: &Snap, end: &Snap, weight: Weight, horizon: f64) -> Corridor {
        self.corridor_between(start.alone(), Some(end.alone()), weight, horizon)
    }

    /// The corridor of the trips from `start` that end wherever their last stop is. In its tables,
    /// the end costs nothing to reach from any site.
    pub fn corridor_from(&self, start: &Snap, weight: Weight, horizon: f64) -> Corridor {
        self.corridor_between(start.alone(), None, weight, horizon)
    }

    /// Either corridor, for ends with one door or more. A leg takes whichever makes it cheapest.
    #[doc(hidden)]
    pub fn corridor_between(
        &self,
        start: &[Snap],
        end: Option<&[Snap]>,
        weight: Weight,
        horizon: f64,
    ) -> Corridor {
        let costing = self.costing(weight, [start, end.unwrap_or(start)]);
        Corridor::new(costing, self.metric(weight), (start.into(), end.map(Into::into)), horizon)
    }

    /// The number of nodes of the plain graph in which every state is a node. This and the next four
    /// methods let a benchmark search that graph by its own means.
    #[doc(hidden)]
    pub fn node_count(&self) -> usize {
        self.plain(Weight::Time).node_count()
    }

    /// The heads and costs of the arcs out of `node`.
    #[doc(hidden)]
    pub fn arcs(&self, node: u32, weight: Weight) -> impl Iterator<Item = (u32, u64)> {
        self.plain(weight).arcs(node).into_iter()
    }

    /// The first nodes that `snap` leads to, with their costs.
    #[doc(hidden)]
    pub fn exits(&self, snap: &Snap, weight: Weight) -> impl Iterator<Item = (u32, u64)> {
        self.plain(weight).exits(snap).into_iter()
    }

    /// The last nodes that lead to `snap`, with their costs.
    #[doc(hidden)]
    pub fn entries(&self, snap: &Snap, weight: Weight) -> impl Iterator<Item = (u32, u64)> {
        self.plain(weight).entries(snap).into_iter()
    }

    /// The cost from one snap to another on the same edge, without passing a node.
    #[doc(hidden)]
    pub fn along_edge(&self, from: &Snap, to: &Snap, weight: Weight) -> Option<u64> {
        let ends = [from, to].map(Snap::alone);
        self.costing(weight, ends).along_any_edge(ends)
    }

    fn metric(&self, weight: Weight) -> Option<&Arc<Metric>> {
        let has_usual_costs = weight == Weight::Distance || self.preferences.paces == [1.0; 2];
        self.hierarchy.as_ref().filter(|_| has_usual_costs)?.metric(weight)
    }

    fn search(
        &self,
        costing: &Costing,
        ends @ [from, to]: [&[Snap]; 2],
        limit: u64,
    ) -> Option<Found> {
        may_reach(costing, ends).then_some(())?;
        let edge = self.graph.measures.mean[0] as f64 / self.graph.measures.scale[0];
        let is_far = |_: &_| self.space().distance(from[0].point, to[0].point) > NEAR * edge;
        let Some(metric) = self.metric(costing.weight).filter(is_far) else {
            return search(costing, ends, limit);
        };
        let settled = Arc::default();
        let found =
            Reach::new(metric, to.into(), Side::To, &settled).search(costing, from, limit)?;
        Some(Found { settled: found.settled + settled.load(Ordering::Relaxed), ..found })
    }

    fn plain(&self, weight: Weight) -> Plain {
        Plain(Costing::up_to(&self.graph, self.preferences.clone(), weight, [2; 2]))
    }

    fn costing(&self, weight: Weight, ends: [&[Snap]; 2]) -> Costing {
        Costing::new(&self.graph, self.preferences.clone(), weight, ends)
    }

    fn doors(&self) -> Doors<'_> {
        Doors {
            graph: &self.graph,
            footways: self.footways.as_ref(),
            avoided: self.preferences.avoided,
            moment: &self.preferences.moment,
        }
    }
}
