//! Cyrillic and Greek words in Latin letters. After a change, do as `words` says.

/// Letters that transliterations disagree on, each with what stands for all its spellings.
#[rustfmt::skip]
const SPELLINGS: [(&str, &str); 26] = [
    ("shch", "sh"), ("sch", "sh"), ("kh", "h"), ("ch", "h"), ("ph", "f"), ("ts", "c"), ("tz", "c"),
    ("x", "ks"), ("ou", "u"), ("au", "av"), ("eu", "ev"), ("y", "i"), ("j", "i"), ("ie", "e"),
    ("ei", "i"), ("oi", "i"), ("ai", "e"), ("io", "e"), ("mp", "b"), ("mb", "b"), ("nt", "d"),
    ("nd", "d"), ("gk", "g"), ("b", "v"), ("w", "v"), ("f", "v"),
];

/// Greek pairs of vowels, which are not read letter by letter.
const PAIRS: [(&str, &str); 3] = [("ου", "u"), ("αυ", "av"), ("ευ", "ev")];

pub(crate) fn is_cyrillic_or_greek(letter: char) -> bool {
    matches!(letter, '\u{370}'..='\u{52f}')
}

/// What a folded word has in common with its usual spellings in Latin letters.
pub(crate) fn sound(word: &str) -> String {
    let replace = |word: String, (old, new): &(&str, &str)| match word.contains(old) {
        true => word.replace(old, new),
        false => word,
    };
    let mut latin = any_ascii::any_ascii(&PAIRS.iter().fold(word.to_owned(), replace));
    latin.retain(|letter| letter.is_ascii_alphanumeric());
    let mut letters = SPELLINGS.iter().fold(latin, replace).into_bytes();
    letters.dedup();
    letters.into_iter().map(char::from).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::language::words::fold;

    #[test]
    fn a_word_sounds_as_its_usual_spellings_do() {
        for (word, spellings) in [
            ("Рябинина", "Ryabinina Riabinina Rjabinina"),
            ("Кленовый", "Klenovyy Klenovy Klenovyj Klyonoviy"),
            ("Чехова", "Chekhova Chehova"),
            ("площадь", "ploshchad ploschad"),
            ("Ермолаева", "Ermolaeva Yermolayeva"),
            ("Σύνταγμα", "Syntagma Sintagma"),
            ("Ερμού", "Ermou"),
            ("Ελευθερίας", "Eleftherias Eleutherias"),
            ("Μπενάκη", "Benaki Mpenaki"),
        ] {
            for latin in spellings.split(' ') {
                assert_eq!(sound(&fold(latin)), sound(&fold(word)), "{latin}");
            }
        }
        assert_ne!(sound("lenina"), sound("лунина"));
    }
}
