//! The parts of an address, however it is written. After a change, do as `words` says.

use super::forms::{is_optional, loose_word};
use super::words::words;

/// What stands before the number of a flat, an office or a floor.
#[rustfmt::skip]
const FLATS: &[&str] = &[
    "apartment", "apt", "flat", "floor", "room", "ste", "suite", "unit", "appartement",
    "app", "apto", "apartamento", "sala", "piso", "puerta", "as", "top", "tur",
    "stiege", "whg", "wohnung", "kv", "кв", "квартира", "оф", "офис", "этаж",
    "под", "подъезд", "пом",
];

/// What may stand before the number of a house.
#[rustfmt::skip]
const SIGNS: &[&str] = &[
    "no", "nr", "nro", "num", "numero", "number", "nummer", "hausnummer", "dom",
    "д", "дом", "буд", "будинок", "αρ",
];

/// What stands before a house's letter, and the words that count as one.
const BEFORE_LETTER: &[&str] = &["lit", "litera", "лит", "литер", "литера"];
const AS_LETTERS: &[&str] = &["bis", "ter", "quater"];

fn is_digits(word: &str) -> bool {
    word.starts_with(|letter: char| letter.is_ascii_digit())
}

/// For a word that stands before the number of a block or a building, the letter that maps use.
fn block(word: &str) -> Option<&'static str> {
    match word {
        "k" | "korp" | "korpus" | "к" | "кор" | "корп" | "корпус" => Some("k"),
        "c" | "s" | "str" | "stroenie" | "с" | "стр" | "строение" => Some("c"),
        _ => None,
    }
}

/// Whether a word is a number such as "12" or "12b", and not a street's "5th".
fn is_number(word: &str) -> bool {
    let rest = word.trim_start_matches(|c: char| c.is_ascii_digit());
    rest.len() < word.len() && !matches!(rest, "st" | "nd" | "rd" | "th" | "er" | "eme")
}

/// Whether a text begins with a block or a building, which belongs to the number before it.
pub(crate) fn begins_with_block(text: &str) -> bool {
    matches!(&pieces(text)[..], [word, next, ..] if block(word).is_some() && is_digits(next)
        && (word.len() > 1 || !text.starts_with(&format!("{} ", word.to_uppercase()))))
}

/// The words, with the digits and the letters of "5к2" and "к2" apart. An empty piece stands
/// before letters that were written right after digits.
fn pieces(text: &str) -> Vec<String> {
    let mut all = Vec::new();
    for word in words(text) {
        let start = word.trim_end_matches(|c: char| c.is_ascii_digit());
        let is_joined = is_number(&word) || (start.len() < word.len() && block(start).is_some());
        if !is_joined || start.is_empty() {
            all.push(word);
            continue;
        }
        let letters: Vec<_> = word.chars().collect();
        let runs = letters.chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
        for run in runs.map(String::from_iter) {
            let is_attached = !is_digits(&run) && !word.starts_with(&run);
            all.extend(is_attached.then(String::new).into_iter().chain([run]));
        }
    }
    all
}

/// A house's letter, in Latin where a Cyrillic or Greek one looks the same.
fn look_alike(letter: char) -> char {
    let pairs = "авекмнорстхαβεκ".chars().zip("abekmhopctxabek".chars());
    pairs.into_iter().find(|(own, _)| *own == letter).map_or(letter, |(_, latin)| latin)
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Address {
    pub(crate) street: Vec<String>,
    /// Each with its letter or its block, as in `12b` and `5k2`. They may be a street's own.
    pub(crate) numbers: Vec<String>,
    /// Whether the last number stood before the street.
    pub(crate) is_number_first: bool,
    /// The numbers of flats and floors, with their words.
    pub(crate) indoors: Vec<String>,
}

impl Address {
    /// The same for "Main Street 12 B" and "12b Main Street".
    pub(crate) fn new(text: &str) -> Self {
        let (pieces, mut this, mut leading) = (pieces(text), Self::default(), Vec::new());
        let (mut rest, mut is_after_number) = (&pieces[..], false);
        while let [word, after @ ..] = rest {
            let is_attached = word.is_empty();
            let (word, after) = if is_attached { (&after[0], &after[1..]) } else { (word, after) };
            let (word, next) = (word.as_str(), after.first().map_or("", String::as_str));
            let has_street = !this.street.is_empty();
            let numbers = if has_street { &mut this.numbers } else { &mut leading };
            let last = numbers.last_mut().filter(|_| is_after_number);
            // In "4 W Main St" and "4 R. Augusta" the letter belongs to the street.
            let is_compass =
                !has_street && !next.is_empty() && matches!(word, "n" | "s" | "e" | "w" | "r");
            let is_letter = is_attached
                || (word.chars().count() == 1 && !is_compass)
                || AS_LETTERS.contains(&word);
            (rest, is_after_number) = (after, true);
            match (last, block(word).filter(|_| is_number(next) && (has_street || is_attached))) {
                _ if is_number(word) => numbers.push(word.trim_start_matches('0').to_owned()),
                (Some(last), Some(letter)) => {
                    last.extend([letter, next]);
                    rest = &after[1..];
                }
                (Some(last), _) if is_letter => last.extend(word.chars().map(look_alike)),
                (Some(_), _) if BEFORE_LETTER.contains(&word) => {}
                _ if FLATS.contains(&word) && (is_number(next) || next.chars().count() == 1) => {
                    let length = if after.get(1).is_some_and(String::is_empty) { 3 } else { 1 };
                    this.indoors.push(format!("{word} {}", after[..length].concat()));
                    (rest, is_after_number) = (&after[length..], false);
                }
                _ => {
                    let is_sign =
                        SIGNS.contains(&word) || (has_street && matches!(word, "n" | "d"));
                    this.street.extend((!is_sign || !is_number(next)).then(|| word.to_owned()));
                    is_after_number = false;
                }
            }
        }
        this.is_number_first = !leading.is_empty();
        this.numbers.append(&mut leading);
        this
    }

    pub(crate) fn has_number(&self) -> bool {
        !self.numbers.is_empty()
    }

    /// Whether it has both a street and a number.
    pub(crate) fn is_whole(&self) -> bool {
        self.has_number() && !self.street.is_empty()
    }

    /// The form that all ways to write its street share.
    pub(crate) fn street_key(&self) -> String {
        let street = self.street.iter().enumerate().filter(|(at, word)| !is_optional(word, *at));
        street.map(|(_, word)| loose_word(word)).collect()
    }

    /// The same with each number after a `#`.
    pub(crate) fn key(&self) -> String {
        let mut key = self.street_key();
        key.extend(self.numbers.iter().flat_map(|number| ["#", number]));
        key
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_ways_to_write_an_address_have_one_key() {
        for (key, texts) in [
            ("mainst#12b", "Main Street 12 B/12b Main St/Main St. No. 12b/Flat 3a, 12B Main St"),
            ("wmainst#4", "4 W Main St/4 West Main Street Suite 12/4 W Main St, Apt B"),
            (
                "улрябинина#5k2",
                "улица Рябинина 5к2/ул. Рябинина, д. 5, корп. 2/ул Рябинина 5 к2, кв. 7",
            ),
            ("улрябинина#14c2", "ул. Рябинина 14с2/ул. Рябинина, дом 14 строение 2"),
            ("улрябинина#8a", "ул. Рябинина 8А/ул. Рябинина 8 A/ул. Рябинина 8 лит. А"),
            ("rdejulho#14#200", "Rua 14 de Julho, nº 200/200 R. 14 de Julho/Rua 14 de Julho 0200"),
            ("5thav#350", "350 5th Avenue/350 Fifth Ave"),
            ("rblanche#3bis", "3 bis rue Blanche/3bis rue Blanche"),
        ] {
            texts.split('/').for_each(|text| assert_eq!(Address::new(text).key(), key, "{text}"));
        }
    }

    #[test]
    fn any_text_is_an_address() {
        let parts = ["5", "к", "k", "a", " ", " ", "flat", "str", "Main", "0", "th", ",", "語"];
        let mut rng = fastrand::Rng::with_seed(0);
        for _ in 0..20_000 {
            let text: String = (0..7).map(|_| parts[rng.usize(..parts.len())]).collect();
            assert!(Address::new(&text).street.iter().all(|word| !word.is_empty()), "{text}");
        }
    }
}
