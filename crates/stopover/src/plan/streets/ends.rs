//! The network as one trip may use it, and where that trip's ends join it.

use stopover_roads::{Network, Snap, Spot};

use crate::data::joined::doors;
use crate::data::loaded::Data;
use crate::locate::{coordinates, swap_hint};
use crate::terms::units::Units;
use crate::trip::Trip;
use crate::{By, Error, ErrorCode};

/// The metres a second that the streets' own times are for, on foot and by bike.
const USUAL_SPEEDS: [f64; 2] = [5.0 / 3.6, 15.0 / 3.6];

pub(super) fn network(usual: &Network, trip: &Trip<'_>) -> Network {
    let network =
        trip.avoid.iter().fold(usual.clone(), |network, &avoid| network.avoiding(avoid.into()));
    let factor = trip.speed.map(|speed| speed / USUAL_SPEEDS[usize::from(trip.by == By::Bike)]);
    factor.into_iter().fold(network, Network::faster_by)
}

/// The snaps of the start's doors and of the end's. Each has one at least.
pub(super) fn snap(
    data: &Data,
    network: &Network,
    trip: &Trip<'_>,
) -> Result<[Vec<Snap>; 2], Error> {
    let points = trip.points();
    let [from, to] = [0, 1].map(|end| match trip.ends[end].place {
        Some(place) => doors(data.places().get(place)).collect(),
        None => vec![Spot::from(points[end])],
    });
    let refuse = |end: usize| {
        let (at, hint) = (coordinates(data, points[end]), swap_hint(data, points[end]));
        let hint = if hint.is_empty() { "; choose a nearer point, or go straight" } else { &hint };
        let far = Units::of(data.space()).length(network.max_snap_distance());
        let message =
            format!("{at} is more than {far} from any street to go by {}{hint}", trip.way());
        Error::new(ErrorCode::OffNetwork, message).in_field(["from", "to"][end])
    };
    let ends = network.snap_doors([&from, &to], !trip.stops.is_empty());
    ends.iter().position(Vec::is_empty).map_or(Ok(ends), |end| Err(refuse(end)))
}
