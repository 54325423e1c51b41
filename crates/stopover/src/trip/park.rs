//! Where a trip leaves its car or bike.

use stopover_geo::Place;

use super::stops::Wish;
use super::want::{Matching, Want};
use crate::request::{Aim, parse_stay};
use crate::terms::units::Units;
use crate::{By, Error, Notice, Request, Where};

/// The values of `access` that let anyone park.
const PUBLIC: [&str; 6] = ["yes", "public", "permissive", "designated", "destination", "unknown"];

/// A car park whose door is farther than this from a street for cars, in metres, may have no way in.
const FAR: f64 = 50.0;

#[derive(Debug)]
pub(crate) struct Park {
    /// As it was typed.
    pub(crate) text: String,
    /// Its position among the trip's wishes, which is after those of the stops.
    pub(crate) wish: usize,
    /// The seconds that parking and leaving take together.
    pub(crate) time: f64,
    /// The attributes that say who may park, the most telling first. There are none if the request
    /// has settled that.
    barriers: &'static [&'static str],
    /// Whether the request names this very place.
    is_named: bool,
    /// Whether its opening hours count.
    pub(crate) keeps_hours: bool,
}

impl Park {
    /// Refuses the keys that do not go with `park`, or that need it.
    pub(super) fn check(request: &Request, by: By) -> Result<(), Error> {
        let (field, problem) = match (&request.park, by) {
            (None, _) if request.park_time.is_some() => {
                ("park_time", "`park_time` needs `park`; say where to park, such as \"parking\"")
            }
            (Some(_), By::Foot | By::Straight) => {
                ("by", "`park` leaves a vehicle, so `by` must be car or bike")
            }
            (Some(_), _) if request.open_end => (
                "open_end",
                "with `park` the walk comes back to the vehicle, so it cannot have an `open_end`; drop one of them",
            ),
            _ => return Ok(()),
        };
        Err(Error::invalid(field, problem))
    }

    /// Adds the wish that its places meet to those of the stops.
    pub(super) fn new<'a>(
        (place, time): (&Where, Option<&str>),
        by: By,
        matching: &mut Matching<'a, '_>,
        wishes: &mut Vec<Wish<'a>>,
        notes: &mut Vec<Notice>,
    ) -> Result<Self, Error> {
        let time = time.map_or(Ok(0.0), |text| {
            let message = format!("{text:?} is not a time such as 5min");
            parse_stay(text).map_err(|_| Error::invalid("park_time", message))
        })?;
        let mut text = place.typed();
        let keyword = text.split(',').next().unwrap_or_default().trim();
        if by == By::Bike && keyword.eq_ignore_ascii_case("parking") {
            text = format!("bicycle {}", text.trim());
        }
        let aim = if let Where::Text(_) = place {
            Aim::Query(text.clone())
        } else {
            Aim::At(place.clone())
        };
        let mut own = Vec::new();
        let source = Want::new(matching.data, &aim, None, &mut own)
            .and_then(|want| matching.supply(&want, &text, &mut own))
            .map_err(|error| error.in_field("park"))?;
        notes.extend(own.into_iter().map(|notice| notice.in_field("park")));
        let (is_named, wish) = (source.is_certain(), wishes.len());
        let barriers: &[&str] = match by {
            _ if is_named || text.to_lowercase().contains("access") && text.contains('=') => &[],
            By::Bike => &["bicycle", "vehicle", "access"],
            _ => &["motorcar", "motor_vehicle", "vehicle", "access"],
        };
        wishes.push(Wish { source, stop: usize::MAX });
        Ok(Self { text, wish, time, barriers, is_named, keeps_hours: true })
    }

    /// Whether a match may be chosen for `stays` of so many seconds: one for staff, residents or
    /// somewhere's customers may not, nor one that allows less.
    pub(crate) fn admits(&self, place: Place<'_>, stays: f64) -> bool {
        let is_short = |most| most < stays && place.attribute("maxstay:conditional").is_none();
        if !self.is_named && stays > 0.0 && max_stay(place).is_some_and(is_short) {
            return false;
        }
        let who = self.barriers.iter().find_map(|key| place.attribute(key));
        let is_public = |who: &str| PUBLIC.iter().any(|word| who.trim().eq_ignore_ascii_case(word));
        who.is_none_or(|who| who.split(';').any(is_public))
    }

    /// What to know of leaving a vehicle at `place` for `stay` seconds, a `gap` away from the street.
    pub(crate) fn notes(
        place: Place<'_>,
        stay: f64,
        gap: Option<f64>,
        units: Units,
    ) -> Vec<Notice> {
        let (id, mut notes) = (place.id(), Vec::new());
        if let Some(most) = max_stay(place).filter(|&most| most < stay) {
            let [most, stay] = [most, stay].map(|seconds| units.duration(seconds));
            let message = format!(
                "the place to park allows {most}, and the trip stays for {stay}; exclude {id} to get another"
            );
            notes.push(Notice::new("max_stay", message).with("most", most).with("stay", stay));
        }
        if let Some(gap) = gap.filter(|&gap| gap > FAR).map(|gap| units.length(gap)) {
            let message = format!(
                "the map has no street for the last {gap} to the place to park, so they are timed as a walk; exclude {id} to get another"
            );
            notes.push(Notice::new("no_way_in", message).with("length", gap));
        }
        notes.into_iter().map(|notice| notice.in_field("park").with("id", id)).collect()
    }
}

fn max_stay(place: Place<'_>) -> Option<f64> {
    parse_stay(place.attribute("maxstay")?).ok().filter(|&most| most > 0.0)
}
