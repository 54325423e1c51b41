//! What follows a name or an address to say where it is: a town, a postcode, a street.

use stopover_geo::Place;

use super::candidates::{ANY_ROLE, covers};
use super::standing::Candidate;
use super::town::{Town, postal_town};
use crate::corpus::Corpus;
use crate::corpus::describe::Description;
use crate::language::forms::{Address, loose_key};
use crate::language::words::{self, name_key};

/// Bounds the ways to part a long text.
const MAX_TRAILING_WORDS: usize = 8;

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
    /// Whether the head begins the text and ends at a comma, so that what follows
    /// may be passed over.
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
    let mut all = Vec::new();
    for end in (1..tokens.len()).rev().take(MAX_TRAILING_WORDS) {
        let is_clean = tokens[end - 1].0 != tokens[end].0;
        all.push(Split { head: joined(&tokens[..end]), parts: grouped(&tokens[end..]), is_clean });
    }
    // Some countries put the town first, and letters put a name before the address.
    for at in 1..parts.len().min(3) {
        let others = parts.iter().enumerate().filter(|(other, _)| *other != at);
        let address = Address::new(parts[at]);
        if !address.house.is_empty() && !address.street.is_empty() {
            let others = others.map(|(_, part)| (*part).to_owned()).collect();
            all.push(Split { head: parts[at].to_owned(), parts: others, is_clean: false });
        }
    }
    all
}

/// How a split's head agrees with its other parts.
pub(crate) enum Fit {
    /// These candidates fit all parts but the listed ones, of which the data knows nothing.
    Agrees(Vec<Candidate>, Vec<String>),
    /// No candidate lies in `asked`. They may state where they `are`.
    Elsewhere { asked: String, are: Vec<String> },
}

fn postcode(place: Place<'_>) -> Option<&str> {
    ["addr:postcode", "postcode", "postal_code", "zip"].iter().find_map(|key| place.attribute(key))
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
    let is_house = !Address::new(&split.head).house.is_empty();
    let (mut codes, mut unknown, mut has_town) = (Vec::new(), Vec::new(), false);
    for part in &split.parts {
        let (code, name) = code_and_name(part);
        let states = |at: Place, text: &str| covers(&Description::of(at), &ANY_ROLE, text);
        if let Some(town) = Town::find(corpus, &name) {
            if !(keep(&mut found, &|at| town.holds(corpus, at)) || (has_town && is_no_town(&name)))
            {
                return elsewhere(&name, &found, postal_town);
            }
            has_town = true;
        } else if !name.is_empty() && keep(&mut found, &|at| states(at, part)) {
            continue;
        } else if !code.is_empty() && name_key(&code).len() < 4 {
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
        } else if !is_house || typed.len() < 4 {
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
