//! Joining points, doors and the ends of trips to a network.

use stopover_geo::Point;

use super::Network;
use crate::costing::Preferences;
use crate::graph::Flags;
use crate::hierarchy::Hierarchy;
use crate::ids::NONE;
use crate::snapper::{Snapper, snap_ends};
use crate::{Snap, Spot};

impl Network {
    /// The nearest point of any usable street, however stranded that street is.
    pub fn snap_nearest(&self, point: Point) -> Option<Snap> {
        self.snapper(point.into(), Flags::PRIVATE).nearest_of_all()
    }

    /// Joins `point` to its nearest usable street, or gives `None` if none is within
    /// [`max_snap_distance`](Self::max_snap_distance). A motorway, a ferry, a bridge or a tunnel
    /// counts only if the point is on it, and a private street not at all.
    ///
    /// A small stranded part, such as a footbridge or the stub of a one-way street, is passed over
    /// for a much larger one that is at most 100 m farther or that is on the same land, which is to
    /// say that some line other than a ferry joins the two.
    pub fn snap(&self, point: Point) -> Option<Snap> {
        self.snap_stop(point.into(), None)
    }

    /// Snaps a stop of a trip from `start`. This is [`snap`](Self::snap) whenever that
    /// [shares a part](Snap::shares_part) with the start, so only other points need it. Those join
    /// the start's part if it is about as near as their nearest street.
    pub fn snap_for(&self, point: Point, start: &Snap) -> Option<Snap> {
        self.snap_stop(point.into(), Some(start))
    }

    /// [`snap`](Self::snap), or with a `start` [`snap_for`](Self::snap_for), for any [`Spot`].
    pub fn snap_stop(&self, spot: Spot, start: Option<&Snap>) -> Option<Snap> {
        self.join(spot, self.snapper(spot, Flags::PRIVATE).snap(start), start)
    }

    /// Snaps the two ends of a trip so that a route joins them, where that is reasonable. An end is
    /// `None` if no street is near it. Unlike a stop, it may be on a private street.
    ///
    /// Two distinct points stay on a small part that they share, unless a larger one is as near.
    /// An end that is cut off from the other moves to the other's part if that is near.
    pub fn snap_trip(&self, from: Point, to: Point) -> (Option<Snap>, Option<Snap>) {
        self.snap_ends([from.into(), to.into()], false).into()
    }

    /// [`snap_trip`](Self::snap_trip) for any [`Spot`]s. A trip that `has_stops` does not stay on a
    /// small part when a larger one serves both ends.
    pub fn snap_ends(&self, spots: [Spot; 2], has_stops: bool) -> [Option<Snap>; 2] {
        let ends = self.streets_of_ends(spots, has_stops);
        [0, 1].map(|end| self.join(spots[end], ends[end], ends[1 - end].as_ref()))
    }

    /// [`snap_ends`](Self::snap_ends) for ends with one door or more. Since the way to a door is
    /// paid for, a door also has the snap that it would have as a stop. One in the largest part
    /// comes first.
    #[doc(hidden)]
    pub fn snap_doors(&self, doors: [&[Spot]; 2], has_stops: bool) -> [Vec<Snap>; 2] {
        let apart = |[a, b]: &[Spot; 2]| self.space().distance(a.point, b.point);
        let all = doors[0].iter().flat_map(|&from| doors[1].iter().map(move |&to| [from, to]));
        let Some(facing) = all.min_by(|a, b| apart(a).total_cmp(&apart(b))) else {
            return Default::default();
        };
        let streets = self.streets_of_ends(facing, has_stops);
        let is_private = |snap: &Snap| self.graph.edge(snap.edge).flags.meets(Flags::PRIVATE);
        let mut start = None;
        [0, 1].map(|end| {
            let other = streets[1 - end];
            let mut snaps = Vec::from_iter(self.join(facing[end], streets[end], other.as_ref()));
            for &door in doors[end].iter().filter(|door| door.is_door) {
                let part = start.as_ref().or(other.as_ref());
                let own = self.snapper(door, Flags::default()).snap(start.as_ref());
                if door != facing[end] || own != streets[end] {
                    snaps.extend(self.join(door, own, part));
                }
                if own.as_ref().is_some_and(is_private) {
                    snaps.extend(self.snap_stop(door, start.as_ref()));
                }
            }
            snaps.sort_by(|a, b| self.part_length(b).total_cmp(&self.part_length(a)));
            start = snaps.first().copied();
            snaps
        })
    }

    /// Whether `snap` is as good for this network as for one that avoids nothing, at no moment.
    #[doc(hidden)]
    pub fn keeps(&self, snap: &Snap) -> bool {
        let (Preferences { avoided, moment, .. }, edge) =
            (&self.preferences, || self.graph.edge(snap.edge));
        let is_walked = snap.door.is_some_and(|door| door.kerb != NONE);
        let may_differ = *avoided != Flags::default() || moment.is_given();
        !(may_differ
            && (is_walked || edge().flags.meets(*avoided) || moment.shuts(&self.graph, edge())))
    }

    /// Whether it is plain that it [`keeps`](Self::keeps) `snap`, without asking about a condition.
    #[doc(hidden)]
    pub fn always_keeps(&self, snap: &Snap) -> bool {
        let doubtful = self.preferences.avoided | Flags::CONDITIONAL;
        snap.door.is_none_or(|door| door.kerb == NONE)
            && !self.graph.edge(snap.edge).flags.meets(doubtful)
    }

    /// Where two ends meet the streets, without the ways to their doors.
    fn streets_of_ends(&self, spots: [Spot; 2], has_stops: bool) -> [Option<Snap>; 2] {
        let snappers = spots.map(|spot| self.snapper(spot, Flags::default()));
        snap_ends(snappers, has_stops, |a, b| a.shares_part(b) || self.connected(a, b))
    }

    fn join(&self, spot: Spot, nearest: Option<Snap>, start: Option<&Snap>) -> Option<Snap> {
        let snap = self.doors().join(spot, nearest, start)?;
        let leaves = |hierarchy: &Hierarchy| hierarchy.leaves(self.graph.edge(snap.edge));
        Some(Snap { leaves: self.hierarchy.as_ref().map_or(snap.leaves, leaves), ..snap })
    }

    fn snapper(&self, spot: Spot, closed: Flags) -> Snapper<'_> {
        Snapper::new(&self.graph, self.preferences.avoided | closed, &self.preferences.moment, spot)
    }
}
