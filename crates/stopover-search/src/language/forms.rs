//! The ways to write one name or address: "Sankt Veit" and "St. Veit", "Kärntner Straße" and
//! "Kaerntnerstr.". After a change, do as `words` says.

use std::borrow::Cow;

use super::words::{each_word, words};

/// The shortest form of a word, with its others. "Saint" and "street" fall together, since "St"
/// does not say which it is.
fn short_form(word: &str) -> Option<&'static [&'static str]> {
    macro_rules! among {
        ($($short:literal $($long:literal)*),* $(,)?) => {
            match word {
                $($short $(| $long)* => Some(&[$short $(, $long)*]),)*
                _ => None,
            }
        };
    }
    among!(
        "st" "street" "saint" "sankt" "sint", "ste" "sainte", "sta" "santa", "ft" "fort",
        "mt" "mount", "rd" "road", "av" "ave" "avenue" "avenida" "avda",
        "bd" "blvd" "bvd" "boulevard", "dr" "drive" "doctor" "doktor" "doutor", "ln" "lane",
        "sq" "square", "pl" "place", "ct" "court", "hwy" "highway", "pkwy" "parkway",
        "ter" "terrace", "cres" "crescent", "r" "rua" "rue", "prof" "professor",
        "trav" "travessa", "al" "alameda" "aleja", "rod" "rodovia", "estr" "estrada",
        "cl" "calle", "pza" "plaza", "cso" "corso", "chem" "chemin", "imp" "impasse",
        "ул" "улица" "ul" "ulica" "ulitsa", "вул" "вулиця", "пер" "переулок", "пл" "площадь",
        "пр" "просп" "проспект", "бул" "бульв" "бульвар", "наб" "набережная", "ш" "шоссе",
        "туп" "тупик", "мкр" "мкрн" "микрораион", "пров" "провулок", "λεωφ" "λεωφοροσ",
        "n" "north", "s" "south", "e" "east", "w" "west",
        "ne" "northeast", "nw" "northwest", "se" "southeast", "sw" "southwest",
        "1st" "first", "2nd" "second", "3rd" "third", "4th" "fourth", "5th" "fifth",
        "6th" "sixth", "7th" "seventh", "8th" "eighth", "9th" "ninth", "10th" "tenth",
    )
}

/// The form that all ways to write a folded word share.
pub(crate) fn loose_word(word: &str) -> Cow<'_, str> {
    if let Some(forms) = short_form(word) {
        return forms[0].into();
    }
    let word = word.strip_suffix("asse").filter(|start| start.ends_with("str")).unwrap_or(word);
    if word.as_bytes().windows(2).any(|pair| matches!(pair, [b'a' | b'o' | b'u', b'e'])) {
        word.replace("ae", "a").replace("oe", "o").replace("ue", "u").into()
    } else {
        word.into()
    }
}

/// The ways in which the data may write a folded word.
pub(crate) fn spellings(word: &str) -> Vec<String> {
    if let Some(forms) = short_form(word) {
        return forms.iter().map(|&form| form.to_owned()).collect();
    }
    let loose = loose_word(word).into_owned();
    let in_full = [word, &loose].map(|form| form.ends_with("str").then(|| format!("{form}asse")));
    let short = word.strip_suffix("strasse").map(|start| format!("{start}str"));
    let mut all = vec![word.to_owned(), loose];
    all.extend(in_full.into_iter().chain([short]).flatten());
    all.sort_unstable();
    all.dedup();
    all
}

/// The text with its umlauts in two letters, if it has any.
pub(crate) fn without_umlauts(text: &str) -> Option<String> {
    let lower = text.to_lowercase();
    Some(lower.replace('ä', "ae").replace('ö', "oe").replace('ü', "ue")).filter(|new| *new != lower)
}

/// Whether a name may as well lack the word, which stands at `position` in it.
pub(crate) fn is_optional(word: &str, position: usize) -> bool {
    if position == 0 { word == "the" } else { matches!(word, "and" | "und") }
}

pub(crate) fn loose_words(text: &str) -> Vec<String> {
    let words = words(text).into_iter().enumerate().filter(|(at, word)| !is_optional(word, *at));
    words.map(|(_, word)| loose_word(&word).into_owned()).collect()
}

/// A whole name's `name_key` and its `loose_key`.
pub(crate) fn keys(text: &str) -> (String, String) {
    let (mut plain, mut loose, mut position) = (String::new(), String::new(), 0);
    each_word(text, |word| {
        plain.push_str(word);
        if !is_optional(word, position) {
            loose.push_str(&loose_word(word));
        }
        position += 1;
    });
    (plain, loose)
}

/// The form that all ways to write a whole name share.
#[doc(hidden)]
pub fn loose_key(text: &str) -> String {
    keys(text).1
}
