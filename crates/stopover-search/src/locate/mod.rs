//! Finds the one place that a name, an address or an id stands for.

pub(crate) mod candidates;
pub(crate) mod houses;
pub(crate) mod link;
mod outline;
pub(crate) mod standing;
pub(crate) mod town;
pub(crate) mod whereabouts;

use stopover_geo::PlaceId;

use self::candidates::{Candidates, kind_and_more, name_and_more, part_of_name, whole_name};
use self::houses::{
    at_postcode, is_address, lacking, part_of_address, remarks, streets_called, whole_address,
};
use self::link::Link;
use self::standing::{Candidate, Standing, gather, ids, leaders};
use self::whereabouts::{Fit, Split, has_house_number, is_no_town, narrow, splits};
use crate::corpus::Corpus;
use crate::corpus::plan::Plan;
use crate::corpus::spelling::{in_own_script, respelled_names};
use crate::language::address::Address;
use crate::language::words;
use crate::note::Note;

const MAX_TEXT_BYTES: usize = 1000;

/// What a name or an address stands for. Made by [`Index::locate`](crate::Index::locate).
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
#[non_exhaustive]
pub enum Located {
    /// One place.
    Place(PlaceId),
    /// Several places fit equally well. These are up to ten of them, the most prominent first.
    Ambiguous(Vec<PlaceId>),
    /// No place fits.
    Nowhere,
}

/// All that is known of what a text stands for.
#[doc(hidden)]
#[derive(Debug)]
pub struct Finding {
    pub located: Located,
    pub notes: Vec<Note>,
    /// Whether the text is an address. The place then only marks the house.
    pub is_house: bool,
    /// If several places will do as well, all of them.
    pub twins: Vec<PlaceId>,
}

type Reading = fn(&Corpus, &str) -> Candidates;

const PARTLY: [Reading; 2] = [part_of_name, part_of_address];
const WITH_MORE: [Reading; 2] = [name_and_more, kind_and_more];

/// A house beats the bus stop that is named after it.
fn name_or_address(corpus: &Corpus, text: &str) -> Candidates {
    match whole_name(corpus, text) {
        Some(named) if named.iter().any(|at| at.standing != Standing::Namesake) => Some(named),
        named => whole_address(corpus, text).or(named),
    }
}

pub(crate) fn streets(corpus: &Corpus, name: &str, town: &str) -> Vec<PlaceId> {
    let native = || in_own_script(corpus, name).iter().find_map(|at| streets_called(corpus, at));
    let found = streets_called(corpus, name).or_else(native);
    let parts = town.split(',').map(|part| part.trim().to_owned()).collect();
    match found
        .map(|found| narrow(corpus, found, &Split { head: String::new(), parts, is_clean: true }))
    {
        Some(Fit::Agrees(found, _)) => ids(&found),
        _ => Vec::new(),
    }
}

/// All the places that fit best, with what the user should know in `notes`.
pub(crate) fn locate(corpus: &Corpus, text: &str, notes: &mut Vec<Note>) -> Vec<Candidate> {
    if text.len() > MAX_TEXT_BYTES {
        return Vec::new();
    }
    let found = by_id(corpus, text).or_else(|| as_spelled(corpus, text, notes)).or_else(|| {
        // A house in another town is spelled well.
        let spellings = notes.is_empty().then(|| respelled_names(corpus, text))?;
        spellings.into_iter().find_map(|taken| {
            let found = as_spelled(corpus, &taken, notes)?;
            notes.push(Note::NearSpelling { typed: text.to_owned(), taken });
            Some(found)
        })
    });
    leaders(corpus, found.unwrap_or_default())
}

/// The places with this id, or with the id in this link.
pub(crate) fn by_id(corpus: &Corpus, text: &str) -> Candidates {
    let places = match Link::parse(text) {
        Some(Link::Element(id)) => corpus.with_id(&id),
        _ => corpus.with_id(text.trim()),
    };
    // Rows that share an id are not parts of one thing, and none of them is likelier to be meant.
    gather(corpus, &Plan::only(places), |_, mut candidate| {
        candidate.identity = format!("{:?}", corpus.places.get(candidate.place).point());
        candidate.standing = Standing::Ordinary;
        Some(candidate)
    })
}

/// The surest reading whose candidates agree with all of the text, or else with most of it.
pub(crate) fn as_spelled(corpus: &Corpus, text: &str, notes: &mut Vec<Note>) -> Candidates {
    let mut found = surest(corpus, text, notes)?;
    notes.extend(remarks(corpus, text, &mut found));
    Some(found)
}

fn surest(corpus: &Corpus, text: &str, notes: &mut Vec<Note>) -> Candidates {
    words::words(text).first()?;
    let read = |readings: &[Reading], text: &str| readings.iter().find_map(|at| at(corpus, text));
    if let Some(found) = read(&[name_or_address, at_postcode], text) {
        return Some(found);
    }
    let splits = splits(text);
    let mut doubts = Doubts::default();
    let narrowed = |readings: &[Reading], doubts: &mut Doubts| {
        splits.iter().find_map(|split| {
            doubts.weigh(split, narrow(corpus, read(readings, &split.head)?, split))
        })
    };
    if let Some(found) = narrowed(&[name_or_address], &mut doubts) {
        return Some(found);
    }
    let heads = || [text].into_iter().chain(splits.iter().map(|split| split.head.as_str()));
    // The longest head would have a postcode among its numbers.
    let fewest = |head: &&str| Address::new(head).numbers.len();
    let address = heads().filter(|head| is_address(corpus, head)).min_by_key(fewest);
    let found = match address {
        Some(_) if doubts.unknown.is_some() => None,
        Some(_) => read(&[part_of_name, name_and_more], text),
        None => (read(&PARTLY, text).or_else(|| read(&WITH_MORE, text)))
            .or_else(|| narrowed(&PARTLY, &mut doubts)),
    };
    found.or_else(|| doubts.settle(notes)).or_else(|| {
        let lacks = || address.into_iter().chain(heads()).find_map(|head| lacking(corpus, head));
        let note = notes.is_empty().then(lacks).flatten();
        notes.extend(note);
        None
    })
}

/// Whether a part that follows the name of `found`, and that is still `unknown`, is a house number.
fn is_number(found: &[Candidate], part: &str, unknown: &[String]) -> bool {
    let is_bare = || !part.contains(char::is_alphabetic) && found.iter().all(Candidate::is_street);
    unknown.iter().any(|text| part.contains(text.as_str()) && (has_house_number(text) || is_bare()))
}

/// What came of the readings that did not agree with the whole text.
#[derive(Default)]
struct Doubts {
    elsewhere: Option<Note>,
    unknown: Option<(Vec<Candidate>, Vec<String>)>,
}

impl Doubts {
    fn weigh(&mut self, split: &Split, fit: Fit) -> Candidates {
        let is_house = Address::new(&split.head).has_number();
        match fit {
            Fit::Agrees(found, unknown) if unknown.is_empty() => return Some(found),
            // A number after a street is its house's, unless a town follows it as a postcode's does.
            Fit::Agrees(found, unknown)
                if !is_house
                    && split.parts.iter().any(|part| is_number(&found, part, &unknown)) => {}
            // Without a comma, a word that fits nothing may well be a part of the name.
            Fit::Agrees(found, unknown) => {
                let is_aside = |part: &String| {
                    let address = Address::new(part);
                    is_no_town(part) || address.street.iter().all(|word| word.chars().count() < 2)
                };
                if split.is_clean || (is_house && unknown.iter().all(is_aside)) {
                    self.unknown.get_or_insert((found, unknown));
                }
            }
            Fit::Elsewhere { asked, are } if split.is_clean || is_house => {
                let place = split.head.clone();
                self.elsewhere.get_or_insert(Note::Elsewhere { place, asked, towns: are });
            }
            Fit::Elsewhere { .. } => {}
        }
        None
    }

    fn settle(self, notes: &mut Vec<Note>) -> Candidates {
        if let Some(note) = self.elsewhere {
            notes.push(note);
            return None;
        }
        let (found, unknown) = self.unknown?;
        notes.push(Note::PassedOver { text: unknown.join(", ") });
        Some(found)
    }
}
