//! Who may use a way or pass a node, how fast and how gladly, after the OpenStreetMap wiki.
//!
//! What all modes share is in `road`, `access` and `nodes`. Each mode's own rules are in its file.

mod access;
mod bike;
mod car;
mod direction;
mod foot;
mod mode;
pub(super) mod nodes;
mod road;
mod units;

use stopover_roads::{Access, Class, Street};

use self::access::{Verdict, permission};
pub(super) use self::car::TURN_TIME;
use self::direction::Direction;
pub(super) use self::mode::Mode;
use self::mode::{DANGEROUS, Going};
use self::road::Road;
pub(super) use self::road::class;
use super::element::Kind;
use super::tags::Tags;

pub(super) const MODES: [&Mode; 3] = [&foot::MODE, &bike::MODE, &car::MODE];

/// In km/h, for a ferry with no `duration`.
const FERRY_SPEED: f64 = 10.0;

/// Whether a closed way or a relation is an open area that people walk across.
pub(super) fn is_square(tags: &Tags, kind: Kind) -> bool {
    let is_area =
        if kind == Kind::Relation { tags.is("type", &["multipolygon"]) } else { tags.has("area") };
    is_area && tags.is("highway", &["pedestrian", "footway", "path"])
}

/// Whether a way stands in the way of someone who crosses a square.
pub(super) fn is_obstacle(tags: &Tags) -> bool {
    let is_elsewhere =
        tags.is("location", &["underground"]) || tags.has("layer") && !tags.is("layer", &["0"]);
    let is_building = tags.has("building") && !tags.is("building", &["roof", "bridge"]);
    let is_water = tags.is("natural", &["water"]) || tags.is("amenity", &["fountain"]);
    (is_building || is_water || nodes::is_wall(tags)) && !is_elsewhere
}

/// How each mode goes along a way. `length` gives its metres, if all of it is in the file.
pub(super) fn street(tags: &Tags, class: Class, length: impl FnOnce() -> Option<f64>) -> Street {
    let Some(kind) = road::kind(tags) else { return Street::closed(class) };
    let length = (class == Class::Ferry || tags.has("tunnel")).then(length).flatten();
    let road = Road { tags, kind, length };
    let is_gone = ["impassable", "disused", "abandoned"].iter().any(|key| tags.is(key, &["yes"]));
    let modes = MODES.into_iter().filter(|mode| !is_gone && (mode.fits)(tags));
    modes.fold(road.street(class), |street, mode| {
        let goings = [Direction::Forward, Direction::Backward].map(|way| going(&road, mode, way));
        // A line has one manner. Of two, the other direction's speed is kept.
        let Some(going) = goings.into_iter().flatten().min_by_key(|it| (it.access, it.is_pushed))
        else {
            return street;
        };
        let is_as_free = |other: &Going| other.access <= going.access.max(Access::Destination);
        let [forward, backward] =
            goings.map(|it| it.filter(is_as_free).map_or(0.0, |it| it.speed / 3.6));
        let profile = mode.profile;
        let mut street = street.speed(profile, forward, backward).access(profile, going.access);
        street = street.discomfort(profile, going.discomfort);
        street = if going.discomfort >= DANGEROUS { street.dangerous(profile) } else { street };
        street = if going.is_pushed { street.pushed(profile) } else { street };
        for (directions, times) in access::closures(tags, mode.keys) {
            street = street.closed_when(profile, directions, times);
        }
        if going.may_turn_round { street } else { street.no_u_turn(profile) }
    })
}

fn going(road: &Road, mode: &Mode, direction: Direction) -> Option<Going> {
    let (tags, permission) = (road.tags, permission(road.tags, mode.keys, Some(direction)));
    (mode.may_go)(tags, direction).then_some(())?;
    if road.kind != "ferry" {
        return (mode.going)(road, permission, direction);
    }
    let timed = || Some(3.6 * road.length? / units::seconds(tags.get("duration")?)?);
    let boards =
        permission.is_granted() || permission.verdict != Verdict::Denied && (mode.boards)(tags);
    boards.then(|| {
        Going::at(timed().map_or(FERRY_SPEED, |speed| speed.clamp(0.5, 100.0)), permission)
    })
}
