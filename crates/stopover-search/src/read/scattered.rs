//! Needs whose words stand apart, in another order or inflected: "get my suit cleaned".

use crate::language::vocabulary;
use crate::language::words::name_key;

/// With more words to choose among, some would make a need by chance.
const MAX_CHOICES: usize = 6;

/// The most words of a need that are looked for.
const MAX_WORDS: usize = 3;

/// The word that leads from a need to what it is for.
pub(super) const PURPOSE: &str = "for";

fn is_participle(word: &str) -> bool {
    word == "broken" || forms(word).len() > 1
}

/// The word, and for a participle the forms that its verb may have. Not all are words.
fn forms(word: &str) -> Vec<String> {
    let stem = word.strip_suffix("ed").or_else(|| word.strip_suffix("ing"));
    let Some(stem) = stem.filter(|stem| stem.is_ascii() && stem.len() >= 3) else {
        return vec![word.to_owned()];
    };
    let mut all = vec![word.to_owned(), stem.to_owned(), format!("{stem}e"), format!("{stem}ing")];
    match stem.as_bytes() {
        [.., a, b] if a == b => all.push(stem[..stem.len() - 1].to_owned()),
        [.., b'i'] => all.push(format!("{}y", &stem[..stem.len() - 1])),
        _ => {}
    }
    all
}

/// A need that `count` of the words make, with their positions. Those that are `taken` stay out.
pub(crate) fn need(words: &[String], taken: &[bool], count: usize) -> Option<(String, Vec<usize>)> {
    let is_filler = |word: &String| vocabulary::filler(word).is_some();
    let free: Vec<_> =
        (0..words.len()).filter(|&at| !taken[at] && !is_filler(&words[at])).collect();
    // Bare nouns mean what their order says.
    let is_sentence = words.iter().any(|word| is_filler(word) || is_participle(word));
    if !is_sentence || !(2..=MAX_WORDS).contains(&count) || free.len() > MAX_CHOICES {
        return None;
    }
    let mut phrases = vec![(String::new(), Vec::new())];
    for _ in 0..count {
        let mut longer = Vec::new();
        for (text, used) in &phrases {
            for &at in free.iter().filter(|at| !used.contains(*at)) {
                let with = |form| (format!("{text} {form}"), [&used[..], &[at]].concat());
                longer.extend(forms(&words[at]).into_iter().map(with));
            }
        }
        phrases = longer;
    }
    let (text, used) = phrases.into_iter().find(|(text, used)| {
        // A "battery for my watch" is a watch battery.
        let is_purpose = || words[used[1]..used[0]].iter().any(|word| word == PURPOSE);
        let is_verb = |&at: &usize| is_participle(&words[at]);
        // A "bar that serves chocolate" is no chocolate bar, and a "car for my pet" no carpet.
        (count > 2 || used.is_sorted() || used.iter().any(is_verb) || is_purpose())
            && vocabulary::need(text).is_some()
            && !vocabulary::is_english(&name_key(text))
    })?;
    Some((text.trim_start().to_owned(), used))
}
