//! Where a trip's ends join the streets.

use stopover_roads::{Network, Snap, Spot};

use crate::data::joined::doors;
use crate::data::loaded::Data;
use crate::locate::{coordinates, swap_hint};
use crate::terms::units::Units;
use crate::trip::Trip;
use crate::{Error, ErrorCode};

/// The snaps of the start's doors and of the end's. Each has one at least.
pub(super) fn snap(
    data: &Data,
    network: &Network,
    trip: &Trip<'_>,
) -> Result<[Vec<Snap>; 2], Error> {
    let points = trip.points();
    let [from, to] = [0, 1].map(|end| match trip.ends[end].place {
        Some(_) if !trip.ends[end].twins.is_empty() => {
            trip.ends[end].twins.iter().flat_map(|&twin| doors(data.places().get(twin))).collect()
        }
        Some(place) => doors(data.places().get(place)).collect(),
        None => vec![Spot::from(points[end])],
    });
    let refuse = |end: usize| {
        let (at, hint) = (coordinates(data, points[end]), swap_hint(data, points[end]));
        let hint = if hint.is_empty() { "; choose a nearer point, or go straight" } else { &hint };
        let far = Units::of(data.space()).length(network.max_snap_distance());
        let is_parted = network.snap_nearest(points[end]).is_some();
        let near = if is_parted { " that can serve it" } else { "" };
        let way = trip.way(trip.by);
        let message = format!("{at} is more than {far} from any street to go by {way}{near}{hint}");
        Error::new(ErrorCode::OffNetwork, message).in_field(["from", "to"][end])
    };
    let ends = network.snap_doors([&from, &to], !trip.wishes.is_empty());
    ends.iter().position(Vec::is_empty).map_or(Ok(ends), |end| Err(refuse(end)))
}
