//! The terms under which a place is indexed.

use std::collections::HashMap;

use stopover_geo::ground::OUTLINE;

use super::describe::{self, Description, Role, is_hours_key, items};
use crate::language::address::Address;
use crate::language::forms;
use crate::language::latin::{is_cyrillic_or_greek, sound};
use crate::language::vocabulary::{self, Kind};
use crate::language::words::{self, number, phrase_key};

/// The fields of the index. A change to them or to their terms raises `index::REVISION`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Field {
    /// What the place is. A term's frequency counts the signs that it is so.
    Kind,
    /// The words of its main name.
    Name,
    /// The words of all its attributes.
    Text,
    /// Exact facts, for constraints and for finding a place by its whole name.
    Fact,
}

impl Field {
    pub(crate) const ALL: [Self; 4] = [Self::Kind, Self::Name, Self::Text, Self::Fact];
}

/// Prefixes of the terms in [`Field::Kind`].
pub(crate) mod kind {
    /// A vocabulary kind that the tags give.
    pub(crate) const TAGGED: &str = "k:";
    /// A vocabulary kind that a table's category names.
    pub(crate) const NAMED: &str = "t:";
    /// A word of a table's category.
    pub(crate) const WORD: &str = "c:";
}

/// The terms in [`Field::Fact`].
pub(crate) mod fact {
    use crate::corpus::describe::{Role, role};
    use crate::language::address::Address;
    use crate::language::words;

    pub(crate) const DISUSED: &str = "disused";
    pub(crate) const PRIVATE: &str = "private";
    pub(crate) const STREET: &str = "street";
    /// Its address names a town or a district.
    pub(crate) const IN_TOWN: &str = "town";

    /// Ids share this many terms. A term for each would be most of the index's dictionary.
    const ID_BUCKETS: u32 = 1 << 12;

    /// A length that any index takes. What a longer term finds is checked against the place.
    const MAX_BYTES: usize = 120;

    fn term(parts: &[&str]) -> String {
        let mut term = parts.concat();
        term.truncate(term.floor_char_boundary(MAX_BYTES));
        if term.contains(char::is_whitespace) {
            term.replace(char::is_whitespace, "_")
        } else {
            term
        }
    }

    pub(crate) fn has(key: &str) -> String {
        term(&["h:", key])
    }

    /// A term of every place whose attribute has this item. Links and codes get none of their own,
    /// since they are nearly all different and seldom asked for.
    pub(crate) fn equals(key: &str, item: &str) -> String {
        match role(key) {
            Role::Name => name(item),
            Role::Technical => has(key),
            _ => says(key, &words::comparable(item)),
        }
    }

    /// The same for a value that is comparable as it is.
    pub(crate) fn says(key: &str, value: &str) -> String {
        saying(key)(value)
    }

    /// [`says`] for many values of one key. A table may write a tag's key otherwise.
    pub(crate) fn saying(key: &str) -> impl Fn(&str) -> String + use<> {
        let letters = key.chars().filter(|at| !matches!(at, ' ' | '_' | '-'));
        let key: String = letters.take(MAX_BYTES).map(|at| at.to_ascii_lowercase()).collect();
        move |value| term(&["e:", &key, "=", value])
    }

    /// A term of every place with this id in any case, and of a few others.
    pub(crate) fn id(id: &str) -> String {
        let hash = |hash: u32, byte: u8| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193);
        let hash = words::comparable(id).bytes().fold(0x811c_9dc5, hash);
        format!("i:{:x}", (hash ^ (hash >> 16)) % ID_BUCKETS)
    }

    /// A term of the settlements whose loose name begins with this word, and of addresses in them.
    pub(crate) fn town(first_word: &str) -> String {
        term(&["t:", first_word])
    }

    /// A name's loose key, where that is not its plain one.
    pub(crate) fn loose_name(key: &str) -> String {
        term(&["l:", key])
    }

    pub(crate) fn name_by_key(key: &str) -> String {
        term(&["n:", key])
    }

    pub(crate) fn name(name: &str) -> String {
        name_by_key(&words::name_key(name))
    }

    /// A Cyrillic or Greek word of a name or an address, under its sound in Latin letters.
    pub(crate) fn sounding(sound: &str, word: &str) -> String {
        term(&["y:", sound, "=", word])
    }

    pub(crate) fn address(address: &Address) -> String {
        term(&["a:", &address.key()])
    }
}

/// How many distinct categories are remembered; a real table has far fewer.
const MAX_CACHED_CATEGORIES: usize = 10_000;

/// Turns one place after another into the space-separated terms of each field.
#[derive(Default)]
pub(crate) struct Analyser<'a> {
    fields: [String; 4],
    category_terms: HashMap<&'a str, String>,
}

impl<'a> Analyser<'a> {
    /// The terms, in the order of [`Field::ALL`].
    pub(crate) fn analyse(&mut self, place: &Description<'a>) -> &[String; 4] {
        self.fields.iter_mut().for_each(String::clear);
        let [kinds, name, text, facts] = &mut self.fields;

        for tagged in &place.kinds {
            kinds.extend([kind::TAGGED, tagged.kind.0, " "]);
        }
        if self.category_terms.len() > MAX_CACHED_CATEGORIES {
            self.category_terms.clear();
        }
        for &category in &place.categories {
            let terms = self.category_terms.entry(category);
            kinds.push_str(terms.or_insert_with(|| category_terms(category)));
        }
        if let Some(main_name) = place.name() {
            words::push_terms(main_name, "", name);
            add_name_signs(name, kinds);
        }

        let mut add_fact = |fact: &str| facts.extend([fact, " "]);
        add_fact(&fact::id(place.id));
        let is_settlement = place.get("place").or_else(|| place.get(OUTLINE)).is_some();
        for &(key, value) in &place.attributes {
            add_fact(&fact::has(key));
            let is_number = number(value).is_some();
            let role = describe::role(key);
            if role == Role::Name {
                items(value).for_each(|name| add_name_facts(name, is_settlement, &mut add_fact));
            } else if role != Role::Technical && !is_number {
                let says = fact::saying(key);
                items(value).for_each(|item| add_fact(&says(&words::comparable(item))));
            }
            add_plain_facts(key, value, role, &mut add_fact);
            if matches!(role, Role::Name | Role::Address) && value.contains(is_cyrillic_or_greek) {
                words::each_word(value, |word| {
                    if word.starts_with(is_cyrillic_or_greek) {
                        add_fact(&fact::sounding(&sound(word), word));
                    }
                });
            }
            match role {
                Role::Technical => {}
                Role::Name => words::push_terms(value, "", text),
                Role::Address => push_address_terms(value, text),
                Role::Detail if describe::is_lifecycle(key) && !place.is_disused => {}
                // Who may enter is no offer: `access:dog=yes` sells no dog food.
                Role::Detail if key.starts_with("access:") => {}
                Role::Detail if describe::affirms(value) => words::push_terms(key, "", text),
                _ if is_number || describe::denies(value) || value.contains("://") => {}
                Role::Detail | Role::Category => words::push_terms(value, "", text),
            }
        }
        for address in place.addresses() {
            add_fact(&fact::address(&Address::new(&address)));
        }
        let flags = [
            (place.is_disused, fact::DISUSED),
            (place.is_private(), fact::PRIVATE),
            (place.is_street(), fact::STREET),
        ];
        flags.iter().filter(|(holds, _)| *holds).for_each(|(_, flag)| add_fact(flag));
        &self.fields
    }
}

fn add_name_facts(name: &str, is_settlement: bool, add: &mut impl FnMut(&str)) {
    let (key, loose) = forms::keys(name);
    add(&fact::name_by_key(&key));
    if loose != key {
        add(&fact::loose_name(&loose));
    }
    if is_settlement && let Some(first) = forms::loose_words(name).first() {
        add(&fact::town(first));
    }
}

/// What an attribute says in the plain form that qualifiers and towns are looked up by.
fn add_plain_facts(key: &str, value: &str, role: Role, add: &mut impl FnMut(&str)) {
    for (town, _) in describe::towns_stated(key, value) {
        add(fact::IN_TOWN);
        forms::loose_words(town).iter().take(1).for_each(|first| add(&fact::town(first)));
    }
    let is_all_hours = || {
        let days = value.trim_start_matches("Mo-Su").trim_start_matches(",PH").trim();
        matches!(days, "24/7" | "00:00-24:00" | "00:00-00:00" | "0:00-24:00")
    };
    match role {
        Role::Technical if is_hours_key(key) && is_all_hours() => {
            add(&fact::says("opening_hours", "24/7"));
        }
        Role::Detail if key.eq_ignore_ascii_case("stars") => {
            words::amount(value)
                .iter()
                .for_each(|at| add(&fact::says(key, &at.floor().to_string())));
        }
        Role::Detail if matches!(value, "yes" | "no") => {}
        Role::Detail if describe::denies(value) || (key, value) == ("fee", "free") => {
            add(&fact::says(key, "no"))
        }
        Role::Detail if describe::affirms(value) => add(&fact::says(key, "yes")),
        _ => {}
    }
}

/// The words of an address, with "12" as well for "12b".
pub(crate) fn push_address_terms(value: &str, terms: &mut String) {
    words::push_terms(value, "", terms);
    if let Some(end @ 1..) = value.find(|c: char| !c.is_ascii_digit()) {
        terms.extend([&value[..end], " "]);
    }
}

fn category_terms(category: &str) -> String {
    let mut terms = String::new();
    words::push_terms(category, kind::WORD, &mut terms);
    let mut kinds: Vec<Kind> = Vec::new();
    for item in category.split([';', ',', '/', '|']) {
        match vocabulary::meaning(&phrase_key(item)) {
            Some(meaning) => kinds.extend(meaning.kinds()),
            None => words::each_word(item, |word| kinds.extend(kinds_named(&phrase_key(word)))),
        }
    }
    terms.extend(kinds.iter().flat_map(|named| [kind::NAMED, named.0, " "]));
    terms
}

fn kinds_named(key: &str) -> impl Iterator<Item = Kind> + use<> {
    let meaning = vocabulary::meaning(key).filter(|meaning| meaning.is_name);
    meaning.into_iter().flat_map(|meaning| meaning.kinds())
}

/// Having a name is a sign for each of a place's kinds, and a name that says the kind is another.
fn add_name_signs(name_terms: &str, kind_terms: &mut String) {
    let mut own: Vec<_> = kind_terms.split_whitespace().collect();
    if own.is_empty() {
        return;
    }
    own.sort_unstable();
    own.dedup();
    let mut words: Vec<_> = name_terms.split_whitespace().collect();
    words.sort_unstable();
    words.dedup();
    let mut said: Vec<_> = words.iter().copied().flat_map(kinds_named).map(|kind| kind.0).collect();
    said.sort_unstable();
    let mut signs = String::new();
    for term in own {
        let is_said = match term.split_at(kind::WORD.len()) {
            (kind::WORD, word) => words.binary_search(&word).is_ok(),
            (_, number) => said.binary_search(&number).is_ok(),
        };
        (0..=u8::from(is_said)).for_each(|_| signs.extend([term, " "]));
    }
    kind_terms.push_str(&signs);
}
