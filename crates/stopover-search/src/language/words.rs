//! Splits text into words, and removes the differences that must not matter.
//!
//! The vocabulary's keys and the index's terms are both made here, so after a change run
//! `cargo xtask vocabulary` and raise `index::REVISION`.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// Lower case, without accents or differences of width.
pub(crate) fn fold(text: &str) -> String {
    if text.is_ascii() {
        return text.to_ascii_lowercase();
    }
    let mut folded = String::with_capacity(text.len());
    for letter in text.nfkd().flat_map(char::to_lowercase) {
        match letter {
            // Accents and vowel points. In other scripts a mark makes a different letter.
            '\u{300}'..='\u{36f}' | '\u{591}'..='\u{5bd}' | '\u{5bf}'..='\u{5c7}' => {}
            '\u{64b}'..='\u{65f}' | '\u{640}' | '\u{ad}' | '\u{200c}'..='\u{200f}' => {}
            'ß' => folded.push_str("ss"),
            'æ' => folded.push_str("ae"),
            'œ' => folded.push_str("oe"),
            'ø' => folded.push('o'),
            'ł' => folded.push('l'),
            'đ' | 'ð' => folded.push('d'),
            'ı' => folded.push('i'),
            'ς' => folded.push('σ'),
            // Hiragana and katakana spell the same sounds.
            'ぁ'..='ゖ' => folded.extend(char::from_u32(u32::from(letter) + 0x60)),
            _ => folded.push(letter),
        }
    }
    folded.nfc().collect()
}

/// Text as constraints compare it.
pub(crate) fn comparable(text: &str) -> String {
    let folded = fold(text);
    match &*folded {
        // As spreadsheets write a tick box.
        "true" => "yes".to_owned(),
        "false" => "no".to_owned(),
        _ if !folded.contains(char::is_whitespace) => folded,
        _ => folded.split_whitespace().collect::<Vec<_>>().join(" "),
    }
}

/// Calls `take` with each folded word. A run of a script without spaces is one word.
pub(crate) fn each_word(text: &str, take: impl FnMut(&str)) {
    // Most queries and most tags' values need no folding.
    if text.bytes().all(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b' ')) {
        text.split_ascii_whitespace().for_each(take);
    } else {
        each_folded_word(text, take);
    }
}

fn each_folded_word(text: &str, mut take: impl FnMut(&str)) {
    let mut folded = fold(text);
    folded.retain(|letter| !matches!(letter, '\'' | '’' | 'ʼ' | '`' | '׳' | '״'));
    let in_word = |c: char| c.is_alphanumeric() || (!c.is_ascii() && is_combining_mark(c));
    for mut rest in folded.split(|letter| !in_word(letter)) {
        while let Some(first) = rest.chars().next() {
            let end = rest.find(|letter| is_unspaced(letter) != is_unspaced(first));
            let (word, after) = rest.split_at(end.unwrap_or(rest.len()));
            take(word);
            rest = after;
        }
    }
}

pub(crate) fn words(text: &str) -> Vec<String> {
    let mut words = Vec::new();
    each_word(text, |word| words.push(word.to_owned()));
    words
}

/// Thai, Lao, Burmese, Khmer, Japanese, Chinese, and Korean, which writes compounds as one word.
pub(crate) fn is_unspaced(letter: char) -> bool {
    matches!(u32::from(letter), 0xe00..=0xeff | 0x1000..=0x109f | 0x1780..=0x17ff
        | 0x3005..=0x30ff | 0x3400..=0x9fff | 0xac00..=0xd7af | 0x20000..=0x323af)
}

/// Appends a form that a word shares with its plural in `-s`. It need not be a word itself.
fn push_stem(word: &str, out: &mut String) {
    let is_plural = word.len() > 3 && !word.ends_with("ss") && !word.ends_with("us");
    let word = word.strip_suffix('s').filter(|_| is_plural).unwrap_or(word);
    let hissing = ["sse", "che", "she", "xe", "use"];
    match word.strip_suffix("ie") {
        Some(start) if start.len() > 1 => out.extend([start, "y"]),
        _ if word.len() > 3 && hissing.iter().any(|ending| word.ends_with(ending)) => {
            out.push_str(&word[..word.len() - 1]);
        }
        _ => out.push_str(word),
    }
}

/// The form under which the vocabulary lists a phrase: "Book Stores" is "bookstore".
#[doc(hidden)]
pub fn phrase_key(text: &str) -> String {
    let mut key = String::with_capacity(text.len());
    each_word(text, |word| push_stem(word, &mut key));
    key
}

/// The index terms that a place must all have to contain this word.
pub(crate) fn terms(word: &str) -> Vec<String> {
    if word.starts_with(is_unspaced) && word.chars().nth(1).is_some() {
        let letters: Vec<_> = word.chars().collect();
        return letters.windows(2).map(String::from_iter).collect();
    }
    let mut stem = String::new();
    push_stem(word, &mut stem);
    vec![stem]
}

/// Appends the index terms of a text, each between `prefix` and a space. An unspaced script gives
/// its letters and their pairs, so that any part of a run can be found.
pub(crate) fn push_terms(text: &str, prefix: &str, out: &mut String) {
    each_word(text, |word| {
        if !word.starts_with(is_unspaced) {
            out.push_str(prefix);
            push_stem(word, out);
            return out.push(' ');
        }
        let mut before = None;
        for letter in word.chars() {
            out.extend(prefix.chars().chain([letter, ' ']));
            if let Some(before) = before.replace(letter) {
                out.extend(prefix.chars().chain([before, letter, ' ']));
            }
        }
    });
}

/// A whole name without case, accents, spaces or punctuation.
#[doc(hidden)]
pub fn name_key(text: &str) -> String {
    let mut key = String::with_capacity(text.len());
    each_word(text, |word| key.push_str(word));
    key
}

/// The text as a finite number. Words such as `inf` and `nan` are not numbers.
pub(crate) fn number(text: &str) -> Option<f64> {
    short_decimal(text).or_else(|| text.trim().parse().ok().filter(|value: &f64| value.is_finite()))
}

/// A number such as `4.5`, which scoring by an attribute reads for every hit. With at most 15
/// digits both sides of the division are exact, so it rounds as `str::parse` does.
fn short_decimal(text: &str) -> Option<f64> {
    (text.len() <= 15 && text.as_bytes().first()?.is_ascii_digit()).then_some(())?;
    let (mut digits, mut divisor) = (0, None);
    for byte in text.bytes() {
        (digits, divisor) = match (byte, divisor) {
            (b'0'..=b'9', _) => (10 * digits + i64::from(byte - b'0'), divisor.map(|it| 10 * it)),
            (b'.', None) => (digits, Some(1_i64)),
            _ => return None,
        };
    }
    Some(digits as f64 / divisor.unwrap_or(1) as f64)
}

/// The number in a value such as `4`, `4S`, `$12` or `2.5 m`.
pub(crate) fn amount(value: &str) -> Option<f64> {
    number(value).or_else(|| {
        let value = value.trim_start_matches(['$', '€', '£', '¥', '₪', ' ']);
        value.starts_with(|c: char| c.is_ascii_digit() || c == '-' || c == '.').then_some(())?;
        let digits = value.trim_end_matches(|c: char| !c.is_ascii_digit());
        // A comma before three digits may part thousands, and is not guessed at.
        let is_decimal = digits.split_once(',').is_some_and(|(_, fraction)| fraction.len() < 3);
        if is_decimal { number(&digits.replace(',', ".")) } else { number(digits) }
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn texts(letters: &str, longest: usize) -> impl Iterator<Item = String> {
        let (mut rng, letters) = (fastrand::Rng::with_seed(0), Vec::from_iter(letters.chars()));
        (0..50_000).map(move |_| {
            (0..rng.usize(..=longest)).map(|_| letters[rng.usize(..letters.len())]).collect()
        })
    }

    #[test]
    fn short_decimals_are_read_as_by_parse() {
        for text in texts("01234567890123456789..- e", 18) {
            let parsed = text.trim().parse().ok().filter(|value: &f64| value.is_finite());
            assert_eq!(number(&text).map(f64::to_bits), parsed.map(f64::to_bits), "{text:?}");
        }
    }

    #[test]
    fn plain_text_has_the_words_that_folding_gives() {
        for text in texts("az09  A'-é", 6) {
            let mut folded = Vec::new();
            each_folded_word(&text, |word| folded.push(word.to_owned()));
            assert_eq!(words(&text), folded, "{text:?}");
        }
    }
}
