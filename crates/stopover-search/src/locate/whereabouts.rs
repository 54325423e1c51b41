//! What goes with a name or an address to say where it is: a town, a postcode, a street.

use stopover_geo::Place;

use super::candidates::{ANY_ROLE, covers};
use super::houses;
use super::standing::Candidate;
use super::town::{Town, postal_town};
use crate::corpus::Corpus;
use crate::corpus::describe::Description;
use crate::language::address::{Address, begins_with_block};
use crate::language::forms::loose_key;
use crate::language::words::{self, name_key};

/// Bounds the ways to part a long text.
const MAX_TRAILING_WORDS: usize = 8;

const MIN_POSTCODE: usize = 4;

/// What may stand before the name of a town or of its part.
const TITLES: &str = "ot ortsteil г гор город с село п пос поселок д дер деревня м";

/// These end addresses, and tell nothing within one map. Others are taken for unknown towns.
const COUNTRIES: &str = "argentina australia austria belgie belgique belgium brasil brazil canada \
    cesko china czechia czechrepublic danmark denmark deutschland england espana finland france \
    germany greatbritain greece hungary india ireland israel italia italy japan liechtenstein \
    luxembourg magyarorszag mexico monaco nederland netherlands newzealand norge norway osterreich \
    poland polska portugal russia schweiz scotland southafrica spain suisse suomi sverige sweden \
    switzerland turkey turkiye ukraine unitedkingdom unitedstates usa wales россия украина ישראל 日本";

/// A text, parted into what is sought and where it is.
pub(crate) struct Split {
    pub(crate) head: String,
    pub(crate) parts: Vec<String>,
    /// Whether commas part the head from the rest, so that the rest may be passed over.
    pub(crate) is_clean: bool,
}

/// The ways to part a text, longest head first.
pub(crate) fn splits(text: &str) -> Vec<Split> {
    let parts: Vec<_> = text.split(',').map(str::trim).filter(|part| !part.is_empty()).collect();
    let tokens = parts.iter().enumerate();
    let tokens: Vec<_> =
        tokens.flat_map(|(at, part)| part.split_whitespace().map(move |word| (at, word))).collect();
    let joined = |tokens: &[(usize, &str)]| {
        tokens.iter().map(|(_, word)| *word).collect::<Vec<_>>().join(" ")
    };
    let grouped = |tokens: &[(usize, &str)]| -> Vec<_> {
        tokens.chunk_by(|a, b| a.0 == b.0).map(joined).collect()
    };
    let ends = |start: usize| {
        let ends = (start + 1..=tokens.len()).rev().take(MAX_TRAILING_WORDS + 1);
        ends.filter(|&end| !begins_with_block(&joined(&tokens[end..])))
    };
    let mut all = Vec::new();
    for end in ends(0).filter(|&end| end < tokens.len()) {
        let is_clean = tokens[end - 1].0 != tokens[end].0;
        all.push(Split { head: joined(&tokens[..end]), parts: grouped(&tokens[end..]), is_clean });
    }
    // Some countries put the postcode and the town first, and letters put a name before the address.
    for start in 1..tokens.len().min(MAX_TRAILING_WORDS) {
        for end in ends(start) {
            let head = joined(&tokens[start..end]);
            let (before, after) = (grouped(&tokens[..start]), grouped(&tokens[end..]));
            if Address::new(&head).is_whole() && !before.iter().any(|at| has_house_number(at)) {
                let is_cut = |at: usize| tokens.get(at).is_none_or(|it| it.0 != tokens[at - 1].0);
                let is_clean = is_cut(start) && is_cut(end);
                all.push(Split { head, parts: [before, after].concat(), is_clean });
            }
        }
    }
    all
}

/// Whether a text has a number that is too short for a postcode.
pub(crate) fn has_house_number(text: &str) -> bool {
    let Address { numbers, indoors, .. } = Address::new(text);
    let digits = |text: &str| text.matches(char::is_numeric).count();
    !numbers.is_empty() && digits(text) < MIN_POSTCODE + digits(&indoors.concat())
}

/// How a split's head agrees with its other parts.
pub(crate) enum Fit {
    /// These candidates fit all parts but the listed ones, of which the data knows nothing.
    Agrees(Vec<Candidate>, Vec<String>),
    /// No candidate lies in `asked`. They may state where they `are`.
    Elsewhere { asked: String, are: Vec<String> },
}

fn postcode(place: Place<'_>) -> Option<&str> {
    houses::POSTCODES.iter().find_map(|key| place.attribute(key))
}

/// The words with digits and the other words, as in "00100 Helsinki" and "London SW1A 1AA".
fn code_and_name(part: &str) -> (String, String) {
    let (code, name): (Vec<_>, Vec<_>) =
        part.split_whitespace().partition(|word| word.contains(|c: char| c.is_ascii_digit()));
    (code.join(" "), name.join(" "))
}

/// Whether a text could be no town's name: a country, a state's letters, a staircase.
pub(crate) fn is_no_town(text: &str) -> bool {
    let key = name_key(text);
    key.len() <= 2 || COUNTRIES.split(' ').any(|country| country == key)
}

/// The town that a text names, or the town and its part, as in "Marktsolz-Oberfelden".
fn towns(corpus: &Corpus, text: &str) -> Vec<Town> {
    let mut words = words::words(text);
    words.retain(|word| !TITLES.split(' ').any(|title| title == word));
    let find = |words: &[String]| Town::find(corpus, &words.join(" "));
    let both = |at| Some(vec![find(&words[..at])?, find(&words[at..])?]);
    (Town::find(corpus, text).or_else(|| find(&words)).map(|town| vec![town]))
        .or_else(|| (1..words.len().min(MAX_TRAILING_WORDS)).find_map(both))
        .unwrap_or_default()
}

/// A part without a postcode of `found` that it begins or ends with, and that postcode.
fn take_postcode<'a>(part: &str, found: impl Iterator<Item = &'a str>) -> Option<(String, String)> {
    let (words, codes) =
        (Vec::from_iter(part.split_whitespace()), Vec::from_iter(found.map(name_key)));
    let (start, end) = (words.split_at_checked(2)?, words.split_at(words.len() - 2));
    let mut pairs = [start, (end.1, end.0)].into_iter();
    let (code, name) = pairs.find(|(code, _)| codes.contains(&name_key(&code.concat())))?;
    Some((code.join(" "), name.join(" ")))
}

/// Keeps the candidates that lie where the split says.
pub(crate) fn narrow(corpus: &Corpus, mut found: Vec<Candidate>, split: &Split) -> Fit {
    let place = |candidate: &Candidate| corpus.places.get(candidate.place);
    let keep = |found: &mut Vec<Candidate>, test: &dyn Fn(Place) -> bool| {
        let any = found.iter().any(|candidate| test(place(candidate)));
        found.retain(|candidate| !any || test(place(candidate)));
        any
    };
    let elsewhere = |asked: &str, found: &[Candidate], stated: fn(Place<'_>) -> Option<&str>| {
        let mut are: Vec<_> = found.iter().filter_map(|at| stated(place(at))).collect();
        are.sort_unstable();
        are.dedup();
        Fit::Elsewhere { asked: asked.to_owned(), are: are.into_iter().map(Into::into).collect() }
    };
    let is_house = Address::new(&split.head).has_number();
    let (mut codes, mut unknown, mut has_town) = (Vec::new(), Vec::new(), false);
    for part in &split.parts {
        let own = found.iter().filter_map(|at| postcode(place(at)));
        let (code, name) = take_postcode(part, own).unwrap_or_else(|| code_and_name(part));
        let states = |at: Place, text: &str| covers(&Description::of(at), &ANY_ROLE, text);
        let towns = towns(corpus, &name);
        if !towns.is_empty() {
            let lies_in = |town: &Town| {
                // Of two houses with one address, that which states the town is the one.
                (is_house && keep(&mut found, &|at| town.is_stated_by(at).is_some()))
                    || keep(&mut found, &|at| town.holds(corpus, at))
            };
            if !(towns.iter().all(lies_in) || (has_town && is_no_town(&name))) {
                return elsewhere(&name, &found, postal_town);
            }
            has_town = true;
        } else if !name.is_empty() && keep(&mut found, &|at| states(at, part)) {
            continue;
        } else if !code.is_empty() && name_key(&code).len() < MIN_POSTCODE {
            unknown.push(part.clone());
            continue;
        } else if !words::words(&name).is_empty() {
            unknown.push(name);
        }
        codes.extend(Some(code).filter(|code| !code.is_empty()));
    }
    for code in codes {
        let typed = loose_key(&code);
        let is_same = |own: String| own.starts_with(&typed) || typed.starts_with(&own);
        if typed.len() >= 3
            && keep(&mut found, &|at| postcode(at).map(loose_key).is_some_and(is_same))
        {
            has_town = true;
        } else if !is_house || typed.len() < MIN_POSTCODE {
            unknown.push(code);
        } else if !keep(&mut found, &|at| postcode(at).is_none()) && !has_town {
            return elsewhere(&code, &found, postcode);
        } else {
            unknown.push(code);
        }
    }
    // A town that the data lacks is still not the town that the house states.
    let town = unknown.iter().find(|at| !is_no_town(at) && code_and_name(at).0.is_empty());
    match town.filter(|_| is_house && !has_town && split.is_clean) {
        Some(town) if !keep(&mut found, &|at| postal_town(at).is_none()) => {
            elsewhere(town, &found, postal_town)
        }
        _ => Fit::Agrees(found, unknown),
    }
}
