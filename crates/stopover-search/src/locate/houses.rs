//! The houses at an address. A number is never passed over, nor taken for another without a note.

use super::candidates::{BEARERS_TRIED, Candidates, covers, mentions};
use super::standing::{Candidate, MAX_CANDIDATES, Standing, gather, sample};
use crate::corpus::Corpus;
use crate::corpus::describe::{Description, Role, names};
use crate::corpus::document::{Field, fact};
use crate::corpus::plan::Plan;
use crate::language::address::Address;
use crate::language::forms::{loose_word, loose_words};
use crate::language::words::name_key;
use crate::note::Note;

/// How many of a street's numbers are looked at, and how many a refusal lists.
const MAX_NUMBERS: usize = 20_000;
const MAX_NEAREST: usize = 4;

/// How many streets a part of a name may stand for.
const MAX_STREETS: usize = 32;

/// Two numbers that lie further apart are a house and a flat, unless a tag says that they span.
const MAX_RANGE: u32 = 20;

/// The tag of a house whose numbers span a range, and of a point that was reckoned along a line.
const INTERPOLATION: &str = "addr:interpolation";

pub(super) const POSTCODES: [&str; 4] = ["addr:postcode", "postcode", "postal_code", "zip"];

const DASHES: [char; 3] = ['-', '–', '—'];

/// The digits that a number begins with.
fn value(number: &str) -> Option<u32> {
    number.split(|letter: char| !letter.is_ascii_digit()).next()?.parse().ok()
}

/// The ends of a range such as 12-16.
fn span(numbers: &[String]) -> Option<[u32; 2]> {
    let [first, last] = numbers else { return None };
    Some([first.parse().ok()?, last.parse().ok()?]).filter(|[first, last]| first < last)
}

fn is_interpolated(place: &Description) -> bool {
    place.get(INTERPOLATION).is_some() && place.id.contains('#')
}

/// Whether its number is written as a range, which the index does not tell from "12/14".
fn is_range(place: &Description) -> bool {
    place.address().is_some_and(|own| own.contains(DASHES))
}

/// An address means the house rather than a tenant, however famous, and a house that is mapped
/// rather than a point on a line.
fn as_house(place: &Description, mut house: Candidate) -> Candidate {
    house.standing = Standing::Ordinary;
    house.detail = usize::from(!is_interpolated(place)) * (1 + usize::from(!place.has_purpose()));
    house.is_house = true;
    house
}

/// An address in one street of the data.
struct Sought<'a> {
    corpus: &'a Corpus,
    /// The street's key, with the numbers of its name.
    street: Address,
    numbers: Vec<String>,
}

impl<'a> Sought<'a> {
    /// `None` unless `typed` has the numbers in the street's `name`, and more.
    fn new(corpus: &'a Corpus, name: &str, typed: &Address) -> Option<Self> {
        let (street, mut numbers) = (Address::new(name), typed.numbers.clone());
        for own in &street.numbers {
            numbers.remove(numbers.iter().position(|number| number == own)?);
        }
        (!numbers.is_empty()).then_some(Self { corpus, street, numbers })
    }

    fn term(&self, numbers: &[String]) -> String {
        let own = &self.street.numbers[..];
        let parts = if self.street.is_number_first { [numbers, own] } else { [own, numbers] };
        fact::address(&Address { numbers: parts.concat(), ..self.street.clone() })
    }

    fn at(&self, numbers: &[String]) -> Vec<Candidate> {
        let plan = Plan::fact(self.term(numbers));
        gather(self.corpus, &plan, |place, found| Some(as_house(place, found))).unwrap_or_default()
    }

    /// The numbers of each of the street's houses.
    fn all(&self) -> Vec<Vec<String>> {
        let start = fact::address(&Address { numbers: Vec::new(), ..self.street.clone() }) + "#";
        let terms = self.corpus.terms_from(Field::Fact, &start, MAX_NUMBERS);
        let numbers = |term: &String| {
            let all: Vec<_> = term[start.len()..].split('#').map(str::to_owned).collect();
            let own = &self.street.numbers[..];
            let rest = if self.street.is_number_first {
                all.strip_suffix(own)
            } else {
                all.strip_prefix(own)
            };
            rest.filter(|rest| !rest.is_empty()).map(<[_]>::to_vec)
        };
        terms.iter().filter_map(numbers).collect()
    }

    /// The houses of a typed range that are mapped one by one. Both its ends must be there.
    fn in_range(&self) -> Vec<Candidate> {
        let range = span(&self.numbers).filter(|[first, last]| last - first <= MAX_RANGE);
        let range = range.filter(|[first, last]| (last - first) % 2 == 0 || last - first == 1);
        let Some([first, last]) = range else { return Vec::new() };
        let numbers = (first..=last).step_by(2.min(last - first) as usize);
        let houses: Vec<_> = numbers.map(|number| self.at(&[number.to_string()])).collect();
        let has_ends = !houses[0].is_empty() && !houses[houses.len() - 1].is_empty();
        let twin = |house| Candidate { is_twin: true, ..house };
        houses.into_iter().flatten().filter(|_| has_ends).map(twin).collect()
    }

    /// The houses that have the number among theirs, as 20-28 has 24, or else the only one that
    /// has it with a letter.
    fn sharing(&self) -> Vec<Candidate> {
        let [number] = &self.numbers[..] else { return Vec::new() };
        let all = self.all();
        let place = |house: &Candidate| Description::of(self.corpus.places.get(house.place));
        let spans = |house: &Candidate, [first, last]: [u32; 2], number: u32| {
            let place = place(house);
            let step = match place.get(INTERPOLATION) {
                _ if !is_range(&place) => return false,
                Some("even" | "odd") => 2,
                Some(step) => step.parse().unwrap_or(1).max(1),
                None if last - first <= MAX_RANGE && (last - first) % 2 == 0 => 2,
                None => return false,
            };
            (number - first).is_multiple_of(step)
        };
        let mut found = Vec::new();
        for numbers in all.iter().filter(|numbers| numbers.len() > 1) {
            let range = span(numbers).zip(number.parse().ok());
            if numbers.contains(number) {
                found.extend(self.at(numbers));
            } else if let Some((ends, at)) = range.filter(|([a, b], at)| (a..=b).contains(&at)) {
                found.extend(self.at(numbers).into_iter().filter(|house| spans(house, ends, at)));
            }
        }
        // "32 a-c" is written `32ac`.
        let has_letter = |own: &&Vec<String>| {
            matches!((own[0].as_bytes(), number.as_bytes()), ([stem @ .., first, last], [same @ .., letter])
                if stem == same && first.is_ascii_alphabetic() && (first..=last).contains(&letter))
        };
        let lettered = all.iter().filter(has_letter).flat_map(|own| self.at(own));
        found.extend(lettered.filter(|house| is_range(&place(house))));
        let is_lettered = |own: &&Vec<String>| {
            own[0].strip_prefix(number).is_some_and(|rest| rest.starts_with(char::is_alphabetic))
        };
        match &Vec::from_iter(all.iter().filter(is_lettered))[..] {
            [only] if found.is_empty() => self.at(only),
            _ => found,
        }
    }

    /// The house of "53/4" or "3/310 Main Street", whose other numbers are of a flat.
    fn without_flat(&self, is_number_first: bool) -> Vec<Candidate> {
        let house = match &self.numbers[..] {
            [_, house] if is_number_first => Some(house),
            // "8 1/2" is a house of its own.
            _ if is_number_first => None,
            all => all.first(),
        };
        house.map(|house| self.at(std::slice::from_ref(house))).unwrap_or_default()
    }
}

/// The houses that `text` means in any of `streets`, by the surest reading that has some.
fn houses(streets: &[Sought], text: &str, typed: &Address) -> Candidates {
    let in_any = |find: &dyn Fn(&Sought) -> Vec<Candidate>| {
        Some(streets.iter().flat_map(find).collect::<Vec<_>>()).filter(|all| !all.is_empty())
    };
    let has = |signs: &[char]| {
        let is_between = |(at, sign): (usize, &str)| {
            let after = text[at + sign.len()..].trim_start();
            after.starts_with(|letter: char| letter.is_ascii_digit())
        };
        text.match_indices(signs).any(is_between)
    };
    in_any(&|street| street.at(&street.numbers)).or_else(|| {
        let found = (has(&DASHES).then(|| in_any(&|at| at.in_range())).flatten())
            .or_else(|| in_any(&|at| at.sharing()))
            .or_else(|| {
                has(&['/']).then(|| in_any(&|at| at.without_flat(typed.is_number_first)))?
            })?;
        Some(found.into_iter().map(|house| Candidate { is_inexact: true, ..house }).collect())
    })
}

/// The street that an address names in full, under its names in all languages.
fn whole_streets<'a>(corpus: &'a Corpus, typed: &Address) -> Vec<Sought<'a>> {
    let name = typed.street.join(" ");
    let mapped = corpus.bearers(&name).among(Plan::fact(fact::STREET));
    let mapped = corpus.first(&mapped, BEARERS_TRIED);
    let mut names: Vec<_> =
        mapped.iter().flat_map(|&id| names(corpus.places.get(id))).chain([&*name]).collect();
    names.sort_unstable();
    names.dedup();
    let mut streets: Vec<_> =
        names.iter().filter_map(|at| Sought::new(corpus, at, typed)).collect();
    streets.sort_by_cached_key(|at| at.street.key());
    streets.dedup_by_key(|at| at.street.key());
    streets
}

/// The streets that have all the words of an address's street, in any order and among others.
fn partial_streets<'a>(corpus: &'a Corpus, typed: &Address) -> Vec<Sought<'a>> {
    let plan = mentions(corpus, &typed.street.join(" "));
    let mapped = corpus.first(&plan.clone().among(Plan::fact(fact::STREET)), MAX_CANDIDATES);
    let stated = corpus.first(&plan, MAX_CANDIDATES).into_iter().filter_map(|id| {
        let place = corpus.places.get(id);
        ["addr:street", "addr:place", "street"].iter().find_map(|key| place.attribute(key))
    });
    let mut names: Vec<_> =
        mapped.iter().flat_map(|&id| names(corpus.places.get(id))).chain(stated).collect();
    names.sort_unstable();
    names.dedup();
    names.retain(|name| {
        let own = loose_words(name);
        typed.street.iter().all(|word| own.iter().any(|own| *own == loose_word(word)))
    });
    let streets = names.iter().filter_map(|name| Sought::new(corpus, name, typed));
    Some(streets.collect::<Vec<_>>()).filter(|all| all.len() <= MAX_STREETS).unwrap_or_default()
}

pub(crate) fn whole_address(corpus: &Corpus, text: &str) -> Candidates {
    let typed = Address::new(text);
    typed.street.first()?;
    let plan = Plan::fact(fact::address(&typed));
    gather(corpus, &plan, |place, found| Some(as_house(place, found))).or_else(|| {
        typed.has_number().then(|| houses(&whole_streets(corpus, &typed), text, &typed))?
    })
}

/// The houses in a street that is named in part, or whose address has all the words.
pub(crate) fn part_of_address(corpus: &Corpus, text: &str) -> Candidates {
    let typed = Address::new(text);
    let is_other = typed.is_whole() && !is_street(corpus, text);
    let in_streets = is_other.then(|| houses(&partial_streets(corpus, &typed), text, &typed));
    // Number 10 of East 5th Street is not that of West 5th Street, however near.
    let apart = |house: Candidate| {
        let own = Description::of(corpus.places.get(house.place)).address().unwrap_or_default();
        Candidate { identity: Address::new(&own).street_key(), ..house }
    };
    in_streets.flatten().map(|all| all.into_iter().map(apart).collect()).or_else(|| {
        sample(corpus, &mentions(corpus, text), |place, found| {
            let Address { numbers: own, street, .. } =
                Address::new(&place.address().unwrap_or_default());
            let postcode = postcode(place).map(name_key).unwrap_or_default();
            let has_number = |number: &String| own.contains(number) || postcode.contains(number);
            let is_whole = !own.is_empty()
                && own.iter().all(|at| typed.numbers.contains(at))
                && street
                    .iter()
                    .any(|word| typed.street.iter().any(|at| loose_word(at) == loose_word(word)));
            let mut house = as_house(place, found);
            house.standing = if is_whole { house.standing } else { Standing::Structure };
            let fits = typed.numbers.iter().all(has_number)
                && (is_whole || !typed.is_whole() || typed.numbers.iter().all(|at| at.len() > 3));
            (fits && covers(place, &[Role::Address], text)).then_some(house)
        })
    })
}

fn postcode<'a>(place: &Description<'a>) -> Option<&'a str> {
    POSTCODES.iter().find_map(|key| place.get(key))
}

/// The houses with this postcode, with or without its space.
pub(crate) fn at_postcode(corpus: &Corpus, text: &str) -> Candidates {
    let key = Some(name_key(text)).filter(|key| key.is_ascii() && (4..=10).contains(&key.len()))?;
    key.contains(|letter: char| letter.is_ascii_digit()).then_some(())?;
    let spaced =
        (1..=key.len()).map(|at| mentions(corpus, &format!("{} {}", &key[..at], &key[at..])));
    sample(corpus, &Plan::Best(spaced.collect()), |place, found| {
        (name_key(postcode(place)?) == key).then(|| as_house(place, found))
    })
}

/// Whether the text names a street of the data, or one that an address is in.
pub(crate) fn is_street(corpus: &Corpus, text: &str) -> bool {
    let street = Address { numbers: Vec::new(), ..Address::new(text) };
    let mapped = corpus.bearers(&street.street.join(" ")).among(Plan::fact(fact::STREET));
    let houses = || corpus.terms_from(Field::Fact, &(fact::address(&street) + "#"), 1);
    !street.street.is_empty() && (corpus.inhabited(mapped).is_some() || !houses().is_empty())
}

/// Whether the text is a number in such a street, be there such a house or not.
pub(crate) fn is_address(corpus: &Corpus, text: &str) -> bool {
    Address::new(text).has_number() && is_street(corpus, text)
}

/// If the text is a number in a street of the data that has no such house, what it has near that.
pub(crate) fn lacking(corpus: &Corpus, text: &str) -> Option<Note> {
    let typed = Some(Address::new(text)).filter(Address::is_whole)?;
    whole_address(corpus, text).is_none().then_some(())?;
    let mut streets = partial_streets(corpus, &typed);
    if is_street(corpus, text) {
        streets.retain(|at| at.street.street_key() == typed.street_key() && at.street.has_number());
        if streets.is_empty() {
            streets = whole_streets(corpus, &typed);
        }
    }
    let wanted = value(&streets.first()?.numbers[0])?;
    let all =
        streets.iter().flat_map(|street| street.all().into_iter().map(move |at| (street, at)));
    let mut all: Vec<_> = all.filter_map(|(at, own)| Some((value(&own[0])?, own, at))).collect();
    all.sort_by_key(|(value, ..)| value.abs_diff(wanted));
    all.truncate(MAX_NEAREST);
    all.sort_by(|a, b| (a.0, &a.1).cmp(&(b.0, &b.1)));
    let written = |(_, numbers, street): &(u32, Vec<String>, &Sought)| {
        let house = street.at(numbers).first().map(|house| corpus.places.get(house.place));
        let own =
            house.and_then(|at| at.attribute("addr:housenumber").or(at.attribute("housenumber")));
        own.map_or_else(|| numbers.join("-"), str::to_owned)
    };
    let mut nearest: Vec<_> = all.iter().map(written).collect();
    nearest.dedup();
    Some(Note::NoSuchHouse { typed: text.to_owned(), nearest })
}

/// What the user should know of the houses that were `found` for a text.
pub(crate) fn remarks(corpus: &Corpus, text: &str, found: &mut Vec<Candidate>) -> Vec<Note> {
    let mut notes = Vec::new();
    if !found.iter().all(|at| at.is_house) {
        return notes;
    }
    let place = |at: &Candidate| Description::of(corpus.places.get(at.place));
    for indoors in Address::new(text).indoors {
        let number = indoors.rsplit(' ').next().unwrap_or_default();
        let is_flat =
            |at: &Candidate| place(at).get("addr:unit").is_some_and(|at| name_key(at) == number);
        match found.iter().any(is_flat) {
            true => found.retain(is_flat),
            false => notes.push(Note::PassedOver { text: indoors }),
        }
    }
    let mut taken: Vec<_> =
        found.iter().filter(|at| at.is_inexact).filter_map(|at| place(at).address()).collect();
    taken.dedup();
    if !taken.is_empty() {
        notes.push(Note::OtherHouse { typed: text.to_owned(), taken: taken.join(" or ") });
    } else if found.iter().all(|at| is_interpolated(&place(at))) {
        notes.push(Note::Interpolated { typed: text.to_owned() });
    }
    notes
}

/// The streets with this name, or else with these words in their name.
pub(crate) fn streets_called(corpus: &Corpus, name: &str) -> Candidates {
    let streets = |plan: Plan| plan.among(Plan::fact(fact::STREET));
    gather(corpus, &streets(corpus.bearers(name)), |_, found| Some(found)).or_else(|| {
        let is_called =
            |place: &Description, found| covers(place, &[Role::Name], name).then_some(found);
        sample(corpus, &streets(mentions(corpus, name)), is_called)
    })
}
