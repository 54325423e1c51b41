//! Finds the one place that a name, an address or an id stands for.

pub(crate) mod candidates;
pub(crate) mod link;
pub(crate) mod standing;
pub(crate) mod town;
pub(crate) mod whereabouts;

use stopover_geo::PlaceId;

use self::candidates::{
    Candidates, kind_and_more, name_and_more, part_of_address, part_of_name, whole_address,
    whole_name,
};
use self::link::Link;
use self::standing::{Candidate, Standing, gather, leaders};
use self::whereabouts::{Fit, Split, is_no_town, narrow, splits};
use crate::corpus::Corpus;
use crate::corpus::plan::Plan;
use crate::corpus::spelling::respelled_names;
use crate::language::forms::Address;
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

type Reading = fn(&Corpus, &str) -> Candidates;

const WHOLE: [Reading; 2] = [whole_name, whole_address];
const PARTLY: [Reading; 2] = [part_of_name, part_of_address];
const WITH_MORE: [Reading; 2] = [name_and_more, kind_and_more];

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
    words::words(text).first()?;
    let read = |readings: [Reading; 2], text: &str| readings.iter().find_map(|at| at(corpus, text));
    if let Some(found) = read(WHOLE, text) {
        return Some(found);
    }
    let splits = splits(text);
    let mut doubts = Doubts::default();
    let mut narrowed = |readings| {
        splits.iter().find_map(|split| {
            doubts.weigh(split, narrow(corpus, read(readings, &split.head)?, split))
        })
    };
    let found = (narrowed(WHOLE).or_else(|| read(PARTLY, text)))
        .or_else(|| read(WITH_MORE, text))
        .or_else(|| narrowed(PARTLY));
    found.or_else(|| doubts.settle(notes))
}

/// What came of the readings that did not agree with the whole text.
#[derive(Default)]
struct Doubts {
    elsewhere: Option<Note>,
    unknown: Option<(Vec<Candidate>, Vec<String>)>,
}

impl Doubts {
    fn weigh(&mut self, split: &Split, fit: Fit) -> Candidates {
        let is_house = !Address::new(&split.head).house.is_empty();
        match fit {
            Fit::Agrees(found, unknown) if unknown.is_empty() => return Some(found),
            // Without a comma, a word that fits nothing may well be a part of the name.
            Fit::Agrees(found, unknown) => {
                let is_aside =
                    |part: &String| is_no_town(part) || !part.contains(char::is_alphabetic);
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
