//! Which of several namesakes is the one that was meant.

use std::cmp::Reverse;

use stopover_geo::{PlaceId, Point};

use crate::corpus::Corpus;
use crate::corpus::describe::{Description, PURPOSES};
use crate::corpus::document::fact;
use crate::corpus::plan::Plan;

/// Namesakes this many metres apart are parts of one thing, such as a museum and its entrance.
pub(crate) const SAME_SPOT: f64 = 400.0;

/// The entries of one station lie as far apart as its trains and its passages are long.
const SAME_STATION: f64 = 1000.0;

/// The exits of one junction lie so far apart.
const SAME_JUNCTION: f64 = 2000.0;

/// The pieces of a street are one street while each lies this close to another.
const SAME_STREET: f64 = 1500.0;

/// A station this close to an institution of its name is named after it.
const NAMED_AFTER: f64 = 2000.0;

/// Bounds the work for words that half the map mentions.
pub(crate) const MAX_CANDIDATES: usize = 2000;

/// How many places a refusal lists.
const MAX_CHOICES: usize = 10;

type Tags = [(&'static str, &'static [&'static str])];

const STATIONS: &Tags = &[
    ("railway", &["station", "halt"]),
    ("public_transport", &["station"]),
    ("building", &["train_station"]),
];

/// Stops, entrances, car parks, railway land and boundaries are named after what they are near.
const NAMESAKES: &Tags = &[
    ("public_transport", &["platform", "stop_position", "stop_area"]),
    ("highway", &["bus_stop"]),
    ("railway", &["tram_stop", "subway_entrance", "platform", "stop"]),
    ("amenity", &["parking", "parking_entrance", "bicycle_rental", "bicycle_parking", "taxi"]),
    ("landuse", &["railway"]),
    ("boundary", &["administrative"]),
];

/// What stations are named after. Shops and hotels are named after the station.
const INSTITUTIONS: &Tags = &[
    ("amenity", &["hospital", "university", "college", "townhall", "theatre", "place_of_worship"]),
    ("healthcare", &["hospital"]),
    ("tourism", &["museum", "zoo", "theme_park", "attraction"]),
    ("leisure", &["stadium"]),
    ("aeroway", &["aerodrome"]),
];

fn has_any(place: &Description, tags: &Tags) -> bool {
    tags.iter().any(|(key, values)| place.get(key).is_some_and(|value| values.contains(&value)))
}

/// How well known a place is likely to be, least first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Standing {
    Gone,
    Namesake,
    Structure,
    Ordinary,
    Landmark,
}

impl Standing {
    pub(crate) fn of(place: &Description) -> Self {
        let has = |key| place.get(key).is_some();
        if place.is_disused {
            Self::Gone
        } else if has_any(place, STATIONS) {
            Self::Landmark
        } else if has_any(place, NAMESAKES) {
            Self::Namesake
        } else if !place.has_purpose() {
            Self::Structure
        } else if has("wikidata")
            || has("wikipedia")
            || has_any(place, &[("place", &["city", "town", "suburb"])])
        {
            Self::Landmark
        } else {
            Self::Ordinary
        }
    }

    /// Whether it is somewhere to go, and not a street, a building or a stop named after one.
    pub(crate) fn is_destination(self) -> bool {
        self >= Self::Ordinary
    }
}

/// The streets, and the places that are named after what they are near.
pub(crate) fn namesakes() -> Plan {
    let tags = NAMESAKES.iter().flat_map(|(key, all)| all.iter().map(|at| fact::equals(key, at)));
    Plan::Best(tags.chain([fact::STREET.to_owned()]).map(Plan::fact).collect())
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Shape {
    Street,
    Station,
    Junction,
    Institution,
    Other,
}

#[derive(Clone)]
pub(crate) struct Candidate {
    pub(crate) place: PlaceId,
    pub(super) point: Point,
    pub(super) shape: Shape,
    /// Candidates are parts of one thing only if this is equal.
    pub(crate) identity: String,
    pub(crate) standing: Standing,
    /// Decides among the parts of one thing.
    pub(crate) detail: usize,
    /// Whether it was found by its address, and so stands for the house and not for itself.
    pub(crate) is_house: bool,
    /// Whether it was found among only some of the places that might fit.
    pub(crate) is_sampled: bool,
    /// Whether it is a house whose number is not the typed one, letter for letter.
    pub(crate) is_inexact: bool,
    /// Whether it is one of the houses of a typed range.
    pub(crate) is_twin: bool,
}

impl Candidate {
    pub(super) fn is_street(&self) -> bool {
        self.shape == Shape::Street
    }
}

/// The plan's places that `judge` lets pass, if there are any.
pub(crate) fn gather(
    corpus: &Corpus,
    plan: &Plan,
    judge: impl Fn(&Description, Candidate) -> Option<Candidate>,
) -> Option<Vec<Candidate>> {
    gather_up_to(corpus, plan, usize::MAX, judge)
}

/// The same among the first [`MAX_CANDIDATES`], for a plan that may hold half the map.
pub(crate) fn sample(
    corpus: &Corpus,
    plan: &Plan,
    judge: impl Fn(&Description, Candidate) -> Option<Candidate>,
) -> Option<Vec<Candidate>> {
    gather_up_to(corpus, plan, MAX_CANDIDATES, judge)
}

fn gather_up_to(
    corpus: &Corpus,
    plan: &Plan,
    limit: usize,
    judge: impl Fn(&Description, Candidate) -> Option<Candidate>,
) -> Option<Vec<Candidate>> {
    let places = corpus.first(plan, limit);
    let is_sampled = places.len() == limit;
    let found = places.into_iter().filter_map(|id| {
        let place = Description::of(corpus.places.get(id));
        let shape = match () {
            () if has_any(&place, STATIONS) => Shape::Station,
            () if has_any(&place, INSTITUTIONS) => Shape::Institution,
            () if place.get("highway") == Some("motorway_junction") => Shape::Junction,
            () if place.is_street() => Shape::Street,
            () => Shape::Other,
        };
        let (point, identity) = (corpus.places.get(id).point(), String::new());
        let (standing, detail) = (Standing::of(&place), place.attributes.len());
        let (is_house, is_inexact, is_twin) = Default::default();
        judge(
            &place,
            Candidate {
                place: id,
                point,
                shape,
                identity,
                standing,
                detail,
                is_house,
                is_sampled,
                is_inexact,
                is_twin,
            },
        )
    });
    Some(found.collect::<Vec<_>>()).filter(|found| !found.is_empty())
}

fn within(corpus: &Corpus, [a, b]: [&Candidate; 2], metres: f64) -> bool {
    corpus.places.space().distance(a.point, b.point) <= metres * corpus.metre()
}

/// All that stand highest, the most detailed first.
pub(crate) fn leaders(corpus: &Corpus, mut all: Vec<Candidate>) -> Vec<Candidate> {
    let is_institution = |at: &&Candidate| at.shape == Shape::Institution;
    let institutions: Vec<_> = all
        .iter()
        .filter(is_institution)
        .filter(|at| at.standing.is_destination())
        .cloned()
        .collect();
    let is_origin = |a: &Candidate, b: &Candidate| {
        (a.shape, b.shape) == (Shape::Institution, Shape::Station)
            && a.identity == b.identity
            && within(corpus, [a, b], NAMED_AFTER)
    };
    // An institution takes over the standing of the station that is named after it.
    let mut origins = Vec::new();
    all.retain(|other| {
        let origin = institutions.iter().find(|at| is_origin(at, other));
        origins.extend(origin.map(|at| at.place));
        origin.is_none()
    });
    for origin in all.iter_mut().filter(|at| origins.contains(&at.place)) {
        origin.standing = Standing::Landmark;
    }

    all.sort_by_key(|candidate| Reverse((candidate.standing, candidate.detail)));
    let highest = all.first().map(|first| first.standing);
    all.retain(|candidate| Some(candidate.standing) == highest);
    all
}

/// One of the [`leaders`] for each of the first few things that they are parts of. That is one in
/// all if they leave no doubt.
pub(crate) fn choices(corpus: &Corpus, leaders: &[Candidate]) -> Vec<Candidate> {
    let within = |a: &Candidate, b: &Candidate, metres| within(corpus, [a, b], metres);
    let joins = |a: &Candidate, b: &Candidate| match (a.shape, b.shape, a.identity == b.identity) {
        (Shape::Street, Shape::Street, true) => within(a, b, SAME_STREET),
        (Shape::Junction, Shape::Junction, true) => within(a, b, SAME_JUNCTION),
        (Shape::Station, Shape::Station, true) => within(a, b, SAME_STATION),
        (Shape::Station, Shape::Station, false) | (_, _, true) => within(a, b, SAME_SPOT),
        _ => false,
    };
    let (mut all, mut things) = (leaders.to_vec(), Vec::new());
    while !all.is_empty() && things.len() < MAX_CHOICES {
        let mut parts = vec![all.remove(0)];
        things.push(parts[0].clone());
        while let Some(part) = parts.pop() {
            // Only streets chain: the branches of a shop along a road stay different places.
            let joined = all.extract_if(.., |other| joins(&part, other));
            parts.extend(joined.filter(|other| other.shape == Shape::Street));
        }
    }
    things
}

/// If the [`leaders`] are one thing with several equal points, such as the exits of a junction or
/// the stops on both sides of a road, all of those. Any of them will do.
pub(crate) fn twins(corpus: &Corpus, leaders: &[Candidate]) -> Vec<PlaceId> {
    let [first, _, ..] = leaders else { return Vec::new() };
    let sort = |at: &Candidate| {
        let place = Description::of(corpus.places.get(at.place));
        let is_one = PURPOSES.iter().chain(&["place"]).any(|key| place.get(key).is_some());
        let is_point = matches!(at.shape, Shape::Junction | Shape::Other) && !at.is_house;
        place.label().filter(|_| is_point && !is_one && place.categories.is_empty())
    };
    let own = sort(first);
    let is_twin = |at: &&Candidate| at.is_twin || (own.is_some() && sort(at) == own);
    let all: Vec<_> = leaders.iter().filter(is_twin).map(|at| at.place).collect();
    if all.len() > 1 { all } else { Vec::new() }
}

pub(crate) fn ids(candidates: &[Candidate]) -> Vec<PlaceId> {
    candidates.iter().map(|candidate| candidate.place).collect()
}
