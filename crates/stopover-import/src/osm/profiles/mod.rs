//! Who may use a way or pass a node, how fast and how gladly, after the OpenStreetMap wiki.
//!
//! What all modes share is in `road`, `access` and `nodes`. Each mode's own rules are in its file.

mod access;
mod bike;
mod car;
mod country;
mod direction;
mod foot;
mod mode;
pub(super) mod nodes;
mod road;
mod timed;
mod units;

use std::ops::RangeInclusive;

use stopover_geo::Point;
use stopover_roads::{Access, Class, Obstacle, Profile, Street};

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
/// A `duration` beyond these is a slip, as of hours for minutes.
const FERRY_SPEEDS: RangeInclusive<f64> = 0.01..=100.0;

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

/// What a way or a multipolygon is to a walker off the streets. One that runs over or under the
/// ground is nothing.
pub(super) fn divide(tags: &Tags) -> Option<Obstacle> {
    let obstacle = tags.0.iter().find_map(|&tag| match tag {
        ("waterway", "river" | "canal") | ("highway", "motorway") => Some(Obstacle::Divide),
        ("waterway", "riverbank") | ("water", "river" | "canal") => Some(Obstacle::Bank),
        _ => None,
    })?;
    let is_elsewhere = ["tunnel", "bridge", "covered"].iter().any(|key| tags.has(key));
    (!is_elsewhere && !tags.is("location", &["underground"])).then_some(obstacle)
}

/// Whether a relation is the route of a ferry.
pub(super) fn is_ferry_route(tags: &Tags) -> bool {
    tags.is("type", &["route"]) && class(tags) == Some(Class::Ferry)
}

/// How each mode goes along a way that passes `at`. `length` gives its metres, if all of it is in the file.
pub(super) fn street(
    tags: &Tags,
    class: Class,
    at: Option<Point>,
    length: impl FnOnce() -> Option<f64>,
) -> Street {
    let Some(kind) = road::kind(tags) else { return Street::closed(class) };
    let length = (class == Class::Ferry || tags.has("tunnel")).then(length).flatten();
    let road = Road { tags, kind, length, custom: country::custom(kind, at) };
    let is_gone = ["impassable", "disused", "abandoned"].iter().any(|key| tags.is(key, &["yes"]));
    let modes = MODES.into_iter().filter(|mode| !is_gone && (mode.fits)(tags));
    let after_hours = timed::after_hours(tags);
    modes.fold(road.street(class), |street, mode| {
        let street = with_mode(street, &road, mode);
        after_hours
            .iter()
            .fold(street, |street, it| street.closed_when(mode.profile, [true; 2], it))
    })
}

/// How a mode goes in each direction.
type Goings = [Option<Going>; 2];

/// Adds how a mode goes, usually and on each condition.
fn with_mode(street: Street, road: &Road, mode: &Mode) -> Street {
    let both =
        |road: &Road| [Direction::Forward, Direction::Backward].map(|way| going(road, mode, way));
    let (usual, mut cases) = (both(road), Vec::new());
    for case in timed::cases(road.tags, mode) {
        let goings = both(&Road { tags: &case.tags, ..*road });
        // A rule that leaves a way as usual matters only where it beats another.
        if goings != usual || !cases.is_empty() && !case.is_limit {
            cases.push((case, goings));
        }
    }
    // A line has one access. One that is shut or private, but opens at times, has the access of those times.
    let least = |goings: &Goings| goings.iter().flatten().map(|going| going.access).min();
    let opened = || cases.iter().filter_map(|case| least(&case.1)).min();
    let access = least(&usual).filter(|&it| it < Access::Private).or_else(opened).or(least(&usual));
    let Some(access) = access else { return street };
    let usual = with_goings(street, mode.profile, usual, access.max(Access::Destination));
    cases.iter().fold(usual.access(mode.profile, access), |street, (case, goings)| {
        let other = with_goings(Street::closed(Class::Local), mode.profile, *goings, access);
        street.when(mode.profile, case.directions, case.times, &other)
    })
}

/// Opens the directions whose access is no stricter than `strictest`.
fn with_goings(street: Street, profile: Profile, goings: Goings, strictest: Access) -> Street {
    let goings = goings.map(|going| going.filter(|going| going.access <= strictest));
    // A line has one manner. Of two, the other direction's speed is kept.
    let Some(going) = goings.into_iter().flatten().min_by_key(|it| (it.access, it.is_pushed))
    else {
        return street;
    };
    let [forward, backward] = goings.map(|it| it.map_or(0.0, |it| it.speed / 3.6));
    let mut street = street.speed(profile, forward, backward).discomfort(profile, going.discomfort);
    street = if going.discomfort >= DANGEROUS { street.dangerous(profile) } else { street };
    street = if going.is_pushed { street.pushed(profile) } else { street };
    if going.may_turn_round { street } else { street.no_u_turn(profile) }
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
        Going::at(
            timed().map_or(FERRY_SPEED, |speed| {
                speed.clamp(*FERRY_SPEEDS.start(), *FERRY_SPEEDS.end())
            }),
            permission,
        )
    })
}
