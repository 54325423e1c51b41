//! Finds the one place that a name or an address stands for.

use std::cmp::Reverse;

use stopover_geo::{PlaceId, Point, Space};

use crate::corpus::Corpus;
use crate::describe::{Description, Role, role};
use crate::document::{fact, push_address_terms};
use crate::plan::Plan;
use crate::spelling::respelled_name;
use crate::words::{self, name_key};

/// Namesakes this many metres apart are parts of one thing, such as a station and its entrance.
const SAME_SPOT: f64 = 400.0;

/// The pieces of a street are one street while each lies this close to another.
const SAME_STREET: f64 = 1500.0;

/// Bounds the work for a text that fits half the map.
const MAX_CANDIDATES: usize = 2000;

const MAX_CHOICES: usize = 10;
const MAX_TEXT_BYTES: usize = 1000;

/// Words for streets as addresses shorten them.
const ABBREVIATIONS: [(&str, &str); 12] = [
    ("st", "street"),
    ("rd", "road"),
    ("ave", "avenue"),
    ("av", "avenue"),
    ("bd", "boulevard"),
    ("blvd", "boulevard"),
    ("dr", "drive"),
    ("ln", "lane"),
    ("sq", "square"),
    ("pl", "place"),
    ("avda", "avenida"),
    ("ул", "улица"),
];

/// What a name or an address stands for. Made by [`Index::locate`](crate::Index::locate).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Located {
    /// One place.
    Place(PlaceId),
    /// Several places fit equally well. These are up to ten of them, the most prominent first.
    Ambiguous(Vec<PlaceId>),
    /// No place fits.
    Nowhere,
}

/// How well known a place is likely to be, least first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Standing {
    Gone,
    /// Stops, entrances and car parks are named after what they are near.
    Namesake,
    Structure,
    Ordinary,
    Landmark,
}

struct Candidate {
    place: PlaceId,
    point: Point,
    /// Candidates are parts of one thing only if this is equal.
    identity: String,
    standing: Standing,
    is_street: bool,
    /// Decides among the parts of one thing.
    detail: usize,
}

/// The words with their abbreviations in full, if they have any.
fn written_out(words: &[String]) -> Option<Vec<String>> {
    let in_full = |word: &String| match ABBREVIATIONS.iter().find(|(short, _)| short == word) {
        Some((_, full)) => (*full).to_owned(),
        None if word.ends_with("str") => format!("{word}asse"),
        None => word.clone(),
    };
    let full = words::words(&words.iter().map(in_full).collect::<Vec<_>>().join(" "));
    (full != words).then_some(full)
}

/// Whether a place is somewhere to go, and not a street, a building or a stop named after one.
pub(crate) fn is_destination(place: &Description) -> bool {
    standing(place) >= Standing::Ordinary
}

fn standing(place: &Description) -> Standing {
    let is = |key, values: &[&str]| place.get(key).is_some_and(|value| values.contains(&value));
    let has = |key| place.get(key).is_some();
    if place.is_disused {
        Standing::Gone
    } else if is("railway", &["station"]) || is("public_transport", &["station"]) {
        Standing::Landmark
    } else if has("public_transport")
        || is("highway", &["bus_stop"])
        || is("railway", &["tram_stop", "subway_entrance", "platform", "stop"])
        || is("amenity", &["parking", "parking_entrance", "bicycle_rental", "taxi"])
    {
        Standing::Namesake
    } else if !place.has_purpose() {
        Standing::Structure
    } else if has("wikidata") || has("wikipedia") || is("place", &["city", "town", "suburb"]) {
        Standing::Landmark
    } else {
        Standing::Ordinary
    }
}

pub(crate) fn locate(corpus: &Corpus, text: &str) -> Located {
    let words = words::words(text);
    if words.is_empty() || text.len() > MAX_TEXT_BYTES {
        return Located::Nowhere;
    }
    // What follows a comma is often a town that the places do not state.
    let head = text.split_once(',').map(|(head, _)| words::words(head));
    let head = head.filter(|head| !head.is_empty());
    let found = (candidates(corpus, &words))
        .or_else(|| candidates(corpus, head.as_ref()?))
        .or_else(|| candidates(corpus, &written_out(head.as_ref().unwrap_or(&words))?))
        .or_else(|| candidates(corpus, &respelled_name(corpus, &words)?.words));
    found.map_or(Located::Nowhere, |candidates| choose(corpus, candidates))
}

fn candidates(corpus: &Corpus, words: &[String]) -> Option<Vec<Candidate>> {
    let text = words.join(" ");
    let gather = |plan: Plan, judge: &dyn Fn(&Description, Candidate) -> Option<Candidate>| {
        let found = corpus.first(&plan, MAX_CANDIDATES).into_iter().filter_map(|id| {
            let place = Description::of(corpus.places.get(id));
            let candidate = Candidate {
                place: id,
                point: corpus.places.get(id).point(),
                identity: String::new(),
                standing: standing(&place),
                is_street: place.is_street(),
                detail: place.attributes.len(),
            };
            judge(&place, candidate)
        });
        Some(found.collect::<Vec<_>>()).filter(|found| !found.is_empty())
    };
    // An address means the house rather than a tenant, however famous.
    let as_house = |place: &Description, candidate| {
        let detail = usize::from(!place.has_purpose());
        Candidate { standing: Standing::Ordinary, detail, ..candidate }
    };
    let terms: Vec<_> = words.iter().flat_map(|word| words::terms(word)).collect();
    let covers = |place: &Description, roles: &[Role]| {
        let mut own = String::new();
        for (_, value) in place.attributes.iter().filter(|(key, _)| roles.contains(&role(key))) {
            push_address_terms(value, &mut own);
        }
        terms.iter().all(|term| own.split(' ').any(|own| own == term))
    };
    let by_own_name = |place: &Description, candidate| Candidate {
        identity: name_key(place.name().unwrap_or_default()),
        ..candidate
    };
    let with_kind = [Role::Name, Role::Address, Role::Category, Role::Detail];

    gather(Plan::fact(fact::name(&text)), &|_, candidate| Some(candidate))
        .or_else(|| gather(Plan::fact(fact::address(&text)), &|at, c| Some(as_house(at, c))))
        .or_else(|| {
            let judge = |at: &Description, c| covers(at, &[Role::Name]).then(|| by_own_name(at, c));
            gather(corpus.text(words), &judge)
        })
        .or_else(|| {
            // With a town added, house 10 must still beat house 10 a.
            let is_whole = |at: &Description| {
                at.address().is_some_and(|own| words::words(&own).iter().all(|w| words.contains(w)))
            };
            let judge = |at: &Description, c| {
                let standing = if is_whole(at) { Standing::Ordinary } else { Standing::Structure };
                covers(at, &[Role::Address]).then(|| Candidate { standing, ..as_house(at, c) })
            };
            gather(corpus.text(words), &judge)
        })
        .or_else(|| {
            // "Stockmann Aleksanterinkatu" and "Kamppi station" add something to a name.
            let in_name = |at: &Description| {
                at.name().is_some_and(|name| words::words(name).iter().any(|w| words.contains(w)))
            };
            let judge = |at: &Description, c| {
                (in_name(at) && covers(at, &with_kind)).then(|| by_own_name(at, c))
            };
            gather(corpus.text(words), &judge)
        })
}

fn choose(corpus: &Corpus, mut candidates: Vec<Candidate>) -> Located {
    let space = corpus.places.space();
    // A plane has no known unit, so there only the very same point is the same spot.
    let metre = if space == Space::Sphere { 1.0 } else { 0.0 };
    let joins = |a: &Candidate, b: &Candidate| {
        let reach = if a.is_street && b.is_street { SAME_STREET } else { SAME_SPOT };
        a.identity == b.identity && space.distance(a.point, b.point) <= reach * metre
    };
    candidates.sort_by_key(|candidate| Reverse((candidate.standing, candidate.detail)));
    let best = candidates[0].standing;
    candidates.retain(|candidate| candidate.standing == best);

    let mut choices = Vec::new();
    while !candidates.is_empty() && choices.len() < MAX_CHOICES {
        let mut parts = vec![candidates.remove(0)];
        choices.push(parts[0].place);
        while let Some(part) = parts.pop() {
            // Only streets chain: the branches of a shop along a road stay different places.
            let joined = candidates.extract_if(.., |other| joins(&part, other));
            parts.extend(joined.filter(|other| other.is_street));
        }
    }
    if let [only] = choices[..] { Located::Place(only) } else { Located::Ambiguous(choices) }
}
