//! The network as one trip may use it, and where that trip's ends join it.

use stopover_roads::{Network, Snap, Spot};

use crate::data::Data;
use crate::joined::doors;
use crate::locate::{coordinates, swap_hint};
use crate::trip::Trip;
use crate::units::Units;
use crate::{By, Error, ErrorCode};

/// The metres a second that the streets' own times are for, on foot and by bike.
const USUAL_SPEEDS: [f64; 2] = [5.0 / 3.6, 15.0 / 3.6];

/// The metres a second of a car on mixed roads.
const DRIVING: f64 = 50.0 / 3.6;

/// A guess at the trip's metres a second.
pub(super) fn usual_speed(trip: &Trip) -> f64 {
    let usual =
        if trip.by == By::Car { DRIVING } else { USUAL_SPEEDS[usize::from(trip.by == By::Bike)] };
    trip.speed.unwrap_or(usual)
}

pub(super) fn network(usual: &Network, trip: &Trip) -> Network {
    let network =
        trip.avoid.iter().fold(usual.clone(), |network, &avoid| network.avoiding(avoid.into()));
    let factor = trip.speed.map(|speed| speed / USUAL_SPEEDS[usize::from(trip.by == By::Bike)]);
    factor.into_iter().fold(network, Network::faster_by)
}

pub(super) fn snap(data: &Data, network: &Network, trip: &Trip) -> Result<[Snap; 2], Error> {
    let points = trip.points();
    // Of a place's doors, an end takes the one that faces the other end.
    let spots = [0, 1].map(|end| {
        let doors =
            trip.ends[end].place.into_iter().flat_map(|place| doors(data.places().get(place)));
        let away = |door: &Spot| data.space().distance(door.point(), points[1 - end]);
        doors.min_by(|a, b| away(a).total_cmp(&away(b))).unwrap_or(points[end].into())
    });
    let refuse = |end: usize| {
        let (at, hint) = (coordinates(data, points[end]), swap_hint(data, points[end]));
        let hint = if hint.is_empty() { "; choose a nearer point, or go straight" } else { &hint };
        let far = Units::of(data.space()).length(network.max_snap_distance());
        let message =
            format!("{at} is more than {far} from any street to go by {}{hint}", trip.way());
        Error::new(ErrorCode::OffNetwork, message).in_field(["from", "to"][end])
    };
    let [start, end] = network.snap_ends(spots, !trip.stops.is_empty());
    Ok([start.ok_or_else(|| refuse(0))?, end.ok_or_else(|| refuse(1))?])
}
