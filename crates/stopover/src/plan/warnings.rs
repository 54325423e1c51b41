//! Notes on where a route leaves the streets or the heights.

use stopover_roads::{Snap, Space};

use super::itinerary::Itinerary;
use crate::terms::units::Units;
use crate::trip::Trip;
use crate::{Leg, Notice};

/// A straight way of more metres than this may well cross a fence.
const FAR: f64 = 100.0;

/// A note for each end and call that is far from where the route meets the streets.
pub(super) fn gaps(trip: &Trip<'_>, itinerary: &Itinerary, snaps: &[Snap]) -> Vec<Notice> {
    let units = Units::of(Space::Sphere);
    let note = |(at, snap): (usize, &Snap)| {
        let gap = if snap.is_walked_to() { snap.unmapped_length() } else { snap.offset() };
        let length = (gap > FAR).then(|| units.length(gap))?;
        let call = at.checked_sub(1).map(|call| itinerary.calls.get(call).map(|call| call.stop));
        let (name, field) = match call {
            None => ("the start".to_owned(), "from"),
            Some(None) => ("the end".to_owned(), "to"),
            Some(Some(None)) => ("the place to park".to_owned(), "park"),
            Some(Some(Some(stop))) => (trip.name(stop), "via"),
        };
        let notice = if snap.is_walked_to() {
            let message = format!(
                "{length} of the way to {name} is a straight line, since the map has no public path there; check that it can be walked"
            );
            Notice::new("unmapped_way", message)
        } else {
            let message = format!(
                "{name} was moved {length} to the nearest street that can serve it, and that way is not in the route"
            );
            Notice::new("moved_end", message)
        };
        let notice = notice.in_field(field).with("length", length);
        Some(call.flatten().flatten().into_iter().fold(notice, Notice::of_stop))
    };
    let is_round_trip = snaps.len() == itinerary.calls.len() + 2 && snaps.first() == snaps.last();
    snaps[..snaps.len() - usize::from(is_round_trip)].iter().enumerate().filter_map(note).collect()
}

/// The note for a route that is in part beyond the heights.
pub(super) fn flat(legs: &[Leg]) -> Option<Notice> {
    let segments = legs.iter().flat_map(|leg| {
        leg.heights
            .iter()
            .flat_map(|heights| leg.geometry.array_windows().zip(heights.array_windows()))
    });
    let unknown = segments.filter(|(_, [a, b])| a.is_none() || b.is_none());
    let length: f64 = unknown.map(|(&[a, b], _)| Space::Sphere.distance(a.into(), b.into())).sum();
    let length = (length >= 1.0).then(|| Units::of(Space::Sphere).length(length))?;
    let message = format!("{length} of this route has no heights, and counts as flat");
    Some(Notice::new("flat_way", message).with("length", length))
}
