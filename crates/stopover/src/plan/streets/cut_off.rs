//! Why the streets do not lead to an end or a stop, in words.

use stopover_roads::Snap;

use super::direct::StreetOracle;
use super::going::spot;
use crate::terms::units::Units;

/// Streets that come closer than this many metres meet.
const TOUCHING: f64 = 0.5;

impl StreetOracle<'_> {
    /// What parts the start from the nearest place for a `stop`, or else from the end.
    pub(super) fn what_parts(&self, stop: Option<usize>) -> Option<String> {
        let Self { trip, hits, going, .. } = self;
        let (network, space) = (&going.mode.unnoted, hits.places.space());
        let ([start, end], units) = (going.ends.each_ref().map(|end| &end[0]), Units::of(space));
        let Some(stop) = stop else { return Some(self.gap(start, end)) };

        let all = Vec::from_iter(Some(0..hits.places.len() as u32));
        let targets = hits.of(trip.stops[stop].wish, &all).map(|hit| hit.target);
        let away = |&target: &_| space.distance(start.point(), hits.point(target));
        let nearest = targets.min_by(|a, b| away(a).total_cmp(&away(b)))?;
        let name = nearest.keeper().and_then(|place| hits.places.get(place).name());
        let name = name.map(|name| format!("{name} ")).unwrap_or_default();
        let why = match network.snap_stop(spot(hits, nearest, 0)?, Some(start)) {
            Some(snap) => format!("is cut off: {}", self.gap(start, &snap)),
            None => {
                let far = units.length(network.max_snap_distance());
                format!("has no street within {far} that can serve it")
            }
        };
        Some(format!("the nearest, {name}at {}, {why}", units.point(hits.point(nearest))))
    }

    fn gap(&self, start: &Snap, other: &Snap) -> String {
        let network = &self.going.mode.unnoted;
        let (space, units) = (network.space(), Units::of(network.space()));
        match network
            .narrowest_gap(start, other)
            .map(|[a, b]| (units.point(a), space.distance(a, b)))
        {
            Some((at, width)) if width < TOUCHING => {
                format!(
                    "the streets meet at {at}, but a gate, a one-way street or another rule is in the way"
                )
            }
            Some((at, width)) => {
                format!(
                    "the gap in the map is narrowest at {at}, where it is {} wide",
                    units.length(width)
                )
            }
            None if start.shares_part(other) => {
                "every way there is avoided, closed or forbidden".to_owned()
            }
            None => "the map has no way that joins the two".to_owned(),
        }
    }
}
