//! Joining points, doors and the ends of trips to a network.

use stopover_geo::Point;

use super::Network;
use crate::costing::Preferences;
use crate::graph::{Anchor, Flags};
use crate::ids::NONE;
use crate::snap::{LONGEST_WALK, snap_ends};
use crate::units::MAX_SNAP_DISTANCE;
use crate::{Snap, Spot};

impl Network {
    /// The nearest point of any usable street, however stranded that street is.
    pub fn snap_nearest(&self, point: Point) -> Option<Snap> {
        self.traveller.snapper(point.into(), Flags::PRIVATE).nearest_of_all()
    }

    /// Joins `point` to its nearest usable street, or gives `None` if none is within
    /// [`max_snap_distance`](Self::max_snap_distance). A motorway, a ferry, a bridge or a tunnel
    /// counts only if the point is on it, a street behind an [obstacle](crate::Obstacle) only if there is
    /// no other, and a private street not at all.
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
        self.traveller.join(spot, self.traveller.snapper(spot, Flags::PRIVATE).snap(start), start)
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
        [0, 1].map(|end| self.traveller.join(spots[end], ends[end], ends[1 - end].as_ref()))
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
        let is_private =
            |snap: &Snap| self.graph().edge(snap.anchor.edge).flags.meets(Flags::PRIVATE);
        let mut start = None;
        [0, 1].map(|end| {
            let other = streets[1 - end];
            let mut snaps =
                Vec::from_iter(self.traveller.join(facing[end], streets[end], other.as_ref()));
            for &door in doors[end].iter().filter(|door| door.is_door) {
                let part = start.as_ref().or(other.as_ref());
                let own = self.traveller.snapper(door, Flags::default()).snap(start.as_ref());
                if door != facing[end] || own != streets[end] {
                    snaps.extend(self.traveller.join(door, own, part));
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

    /// The snap of `spot` that has this anchor.
    #[doc(hidden)]
    pub fn snap_at(&self, anchor: Anchor, spot: Spot) -> Snap {
        Snap::new(self.graph(), anchor, spot)
    }

    /// `snap` as the start of a trip in the longest part, wherever it lies.
    #[doc(hidden)]
    pub fn in_main_part(&self, snap: Snap) -> Snap {
        Snap { part: self.graph().measures.main_part, ..snap }
    }

    /// The anchor that a stop at `door` has on most trips, which are those in the longest part.
    #[doc(hidden)]
    pub fn usual_anchor(&self, door: Spot) -> Anchor {
        let Some(snap) = self.snap_stop(door, None) else { return Anchor::NOWHERE };
        let start = self.in_main_part(snap);
        let moved = (!snap.shares_part(&start)).then(|| self.snap_stop(door, Some(&start)));
        moved.flatten().unwrap_or(snap).anchor
    }

    /// Whether a stop has its `usual` anchor on a trip from `start`, with these preferences.
    #[doc(hidden)]
    #[inline]
    pub fn keeps(&self, usual: &Anchor, start: &Snap) -> bool {
        let (edge, moment) = (self.graph().edge(usual.edge), &self.traveller.preferences.moment);
        [edge.part, self.graph().measures.main_part].contains(&start.part)
            && start.part != NONE
            && !edge.flags.meets(self.traveller.preferences.avoided)
            && !moment.shuts(self.graph(), usual.edge)
            && (usual.kerb == NONE || !self.doubts(usual).meets(self.unusual()))
    }

    /// All that could keep a trip from using one of some `usual` anchors, as bits.
    #[doc(hidden)]
    pub fn all_doubts(&self, usual: &[Anchor]) -> u16 {
        let anchors = usual.iter().filter(|&&anchor| anchor != Anchor::NOWHERE);
        bytemuck::cast(anchors.fold(Flags::NONE, |all, anchor| all | self.doubts(anchor)))
    }

    /// Whether a trip from `start` [keeps](Self::keeps) all anchors that have these `doubts`.
    #[doc(hidden)]
    pub fn keeps_all(&self, doubts: u16, start: &Snap) -> bool {
        let is_usual = start.part == self.graph().measures.main_part && start.part != NONE;
        is_usual && !self.unusual().meets(bytemuck::cast(doubts))
    }

    /// The codes of both ends of an anchor's edge in the nested dissection.
    #[doc(hidden)]
    pub fn codes(&self, anchor: &Anchor) -> [u32; 2] {
        self.graph().edge(anchor.edge).ends.map(|end| self.graph().codes[end.index()])
    }

    /// No door is farther from its snap in a straight line.
    #[doc(hidden)]
    pub fn farthest_door(&self) -> f64 {
        let walk = if self.traveller.footways.is_some() { LONGEST_WALK } else { 0.0 };
        (MAX_SNAP_DISTANCE + walk) * self.graph().metre()
    }

    /// The flags of the streets on which an anchor may depend. A walk may have led along any.
    fn doubts(&self, anchor: &Anchor) -> Flags {
        let footways = self.traveller.footways.iter().filter(|_| anchor.kerb != NONE);
        let walked = footways.map(|footways| footways.measures.flags | self.graph().measures.flags);
        walked.fold(self.graph().edge(anchor.edge).flags, |all, flags| all | flags)
    }

    /// The flags of the streets that may be closed to this traveller alone.
    fn unusual(&self) -> Flags {
        let Preferences { avoided, moment, .. } = &self.traveller.preferences;
        *avoided | Flags::CONDITIONAL.when(moment.is_given())
    }

    /// Where two ends meet the streets, without the ways to their doors.
    fn streets_of_ends(&self, spots: [Spot; 2], has_stops: bool) -> [Option<Snap>; 2] {
        let snappers = spots.map(|spot| self.traveller.snapper(spot, Flags::default()));
        snap_ends(snappers, has_stops, |a, b| a.shares_part(b) || self.connected(a, b))
    }
}
