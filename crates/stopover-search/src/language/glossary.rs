//! Puts the words of a sentence into the English that needs are listed in.
//!
//! Each language has a glossary of its words, which are also found by their stems and as parts of
//! compounds. That of English has idioms, and words that mean the same.

use rust_stemmers::{Algorithm, Stemmer};

use super::vocabulary::{self, Filler};
use super::words::{self, phrase_key};

/// The most words in an entry.
const MAX_ENTRY_WORDS: usize = 4;

/// What a letter counts in a language's own word, and in one that any language may borrow.
const OWN: usize = 2;
const BORROWED: usize = 1;

/// The fewest letters in a part of a compound, and in its last part if the rest is unknown.
const MIN_PART: usize = 3;
const MIN_HEAD: usize = 4;

/// A longer word is no compound that anyone types.
const MAX_COMPOUND: usize = 40;

/// A stem that is shorter than this stands only for words with a short ending.
const SURE_STEM: usize = 5;
const SHORT_ENDING: usize = 2;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Language {
    code: &'static str,
    stems: Algorithm,
    /// If it writes compounds as one word, what may stand between their parts.
    links: &'static [&'static str],
}

impl Language {
    pub(crate) const ENGLISH: Self = Self { code: "en", stems: Algorithm::English, links: &[] };

    pub(crate) const ALL: [Self; 6] = [
        Self::ENGLISH,
        Self { code: "de", stems: Algorithm::German, links: &["", "s", "n", "e", "en", "er"] },
        Self { code: "fr", stems: Algorithm::French, links: &[] },
        Self { code: "es", stems: Algorithm::Spanish, links: &[] },
        Self { code: "pt", stems: Algorithm::Portuguese, links: &[] },
        Self { code: "fi", stems: Algorithm::Finnish, links: &["", "n"] },
    ];

    /// Whether the last of several nouns says what they are, as in "apple pie".
    pub(crate) fn is_head_last(self) -> bool {
        self == Self::ENGLISH || !self.links.is_empty()
    }

    /// The folded words of a text. Outside English an apostrophe parts two, as in "l'argent".
    fn words(self, text: &str) -> Vec<String> {
        match self == Self::ENGLISH {
            true => words::words(text),
            false => text.split(['\'', '’']).flat_map(words::words).collect(),
        }
    }

    pub(super) fn stem(self, word: &str) -> String {
        let stem = Stemmer::create(self.stems).stem(word);
        // The stemmers go by accents, which folding has removed, and so leave some vowels.
        let bare = stem.trim_end_matches(['a', 'e', 'i', 'o']);
        if self == Self::ENGLISH || bare.len() < MIN_PART { &stem } else { bare }.to_owned()
    }

    fn key(self, sign: &str, words: &[String]) -> String {
        [self.code, sign, &words.join(" ")].concat()
    }

    /// The English for some words, as they stand or by their stems.
    fn look_up(self, words: &[String]) -> Option<&'static str> {
        vocabulary::gloss(&self.key(" ", words)).or_else(|| {
            let stems: Vec<_> = words.iter().map(|word| self.stem(word)).collect();
            let (short, long) = (stems.concat().len(), words.concat().len());
            let is_sure = short >= SURE_STEM || long <= short + SHORT_ENDING;
            // Finnish has long endings on short words.
            let is_sure = is_sure || (self.stems == Algorithm::Finnish && short + 1 == SURE_STEM);
            is_sure.then(|| vocabulary::gloss(&self.key("~", &stems)))?
        })
    }

    /// The English for each part of a word, if all of them are known. The last is the longest.
    fn parts(self, word: &str, most: usize) -> Option<Vec<&'static str>> {
        let part = |part: &str| {
            let english = (part.len() >= MIN_PART).then(|| self.look_up(&[part.to_owned()]))?;
            english.filter(|english| matches!(Role::of(english), Role::Content | Role::Wish))
        };
        let split = |(at, _)| {
            let (start, end) = word.split_at(at);
            let last = part(end)?;
            let starts = self.links.iter().filter_map(|link| start.strip_suffix(link));
            let mut parts = starts.into_iter().find_map(|start| self.parts(start, most - 1))?;
            parts.push(last);
            Some(parts)
        };
        let cuts = word.char_indices().skip(MIN_PART).take_while(|_| most > 1);
        part(word).map(|whole| vec![whole]).or_else(|| cuts.into_iter().find_map(split))
    }

    /// What a word that is not listed is made of, as far as that is known.
    fn compound(self, word: &str) -> Option<Vec<Word>> {
        (!self.links.is_empty() && word.len() <= MAX_COMPOUND).then_some(())?;
        if let Some(parts) = self.parts(word, 3) {
            return Some(parts.into_iter().flat_map(|english| Word::all(english, word)).collect());
        }
        // "Gebührenfreier" has nothing to do with eggs.
        vocabulary::requirement_in(word).is_none().then_some(())?;
        word.char_indices().skip(MIN_HEAD).find_map(|(at, _)| {
            let (start, head) = word.split_at(at);
            let english = vocabulary::gloss(&self.key(" ", &[head.to_owned()]))?;
            (head.len() >= MIN_HEAD && Role::of(english) == Role::Content)
                .then(|| {
                    [Word { role: Role::Wish, ..Word::unknown(start) }]
                        .into_iter()
                        .chain(Word::all(english, head))
                })
                .map(Iterator::collect)
        })
    }

    /// The text's words in English, and a measure of how much of it is in this language.
    pub(crate) fn gloss(self, text: &str) -> (Vec<Word>, usize) {
        let (mut all, mut letters) = (Vec::new(), 0);
        for clause in text.split([',', ';', '.', '!', '?']) {
            let words = self.words(clause);
            let mut rest = &words[..];
            while !rest.is_empty() {
                let (length, known) = self.next(rest);
                let (taken, after) = rest.split_at(length);
                match known {
                    Some((words, weight)) => {
                        letters += weight * taken.concat().len();
                        all.extend(words);
                    }
                    None => all.push(Word::unknown(&taken[0])),
                }
                rest = after;
            }
            all.push(Word { role: Role::Pause, ..Word::unknown(",") });
        }
        (all, letters)
    }

    /// How many of `words` the first entry takes, its English, and what each letter counts.
    fn next(self, words: &[String]) -> (usize, Option<(Vec<Word>, usize)>) {
        let is_english = self == Self::ENGLISH;
        let plain = |words: &[String]| words.iter().map(|word| Word::plain(word, word)).collect();
        for length in (1..=words.len().min(MAX_ENTRY_WORDS)).rev() {
            let (span, typed) = (&words[..length], words[..length].join(" "));
            if is_english && length == 1 {
                let weight = match () {
                    () if is_english_word(&typed) => Some(OWN),
                    () if is_listed(&typed) => Some(BORROWED),
                    () => (typed.len() < 3).then_some(0),
                };
                return (1, weight.map(|weight| (plain(span), weight)));
            } else if let Some(english) = self.look_up(span) {
                return (length, Some((Word::all(english, &typed).collect(), OWN)));
            } else if is_english && vocabulary::filler(&span.concat()).is_some() {
                return (length, Some((Word::all("-", &typed).collect(), OWN)));
            } else if !is_english && typed.len() > MIN_PART && is_listed(&typed) {
                // A borrowed word, or a kind that the map editor has translated.
                let is_small = |word: &String| {
                    let english = self.look_up(std::slice::from_ref(word));
                    english.is_some_and(|english| Role::of(english) != Role::Content)
                };
                if !is_small(&span[0]) && !is_small(&span[length - 1]) {
                    let word = Word { role: Role::Content, ..Word::plain(&typed, &typed) };
                    return (length, Some((vec![word], BORROWED)));
                }
            }
        }
        (1, self.compound(&words[0]).map(|parts| (parts, OWN)))
    }
}

fn is_english_word(word: &str) -> bool {
    vocabulary::is_english(&phrase_key(word))
        || vocabulary::filler(word).is_some()
        || same_as(word).is_some()
}

fn is_listed(text: &str) -> bool {
    let key = phrase_key(text);
    vocabulary::meaning(&key).is_some_and(|meaning| meaning.is_name)
        || vocabulary::need(text).is_some()
        || vocabulary::qualifier(&key).is_some()
}

/// The English word that stands for all that mean the same as this one.
fn same_as(word: &str) -> Option<&'static str> {
    Language::ENGLISH.look_up(&[word.to_owned()])
}

/// Whether an English text speaks of someone, as a request does and a kind or a name seldom.
pub(crate) fn is_personal(text: &str) -> bool {
    let mut is_personal = false;
    words::each_word(text, |word| {
        is_personal |= matches!(word, "i" | "im" | "ive" | "my" | "we" | "our");
    });
    is_personal
}

/// What a word does in its sentence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Content,
    Unknown,
    /// An article, or another word that says nothing.
    Small,
    /// "I", "where" or "somewhere", which make a sentence of the words around them.
    Asking,
    /// "Need" or "buy": what follows is what is sought.
    Seeking,
    /// "My": what follows is owned already.
    Owning,
    /// "For" or "before": what follows is the occasion.
    Aside,
    /// "Cosy" or "cheap", which no tag says.
    Wish,
    And,
    Or,
    With,
    Not,
    In,
    Near,
    Pause,
}

impl Role {
    fn of(english: &str) -> Self {
        match english {
            "-" => Self::Small,
            "i" => Self::Asking,
            "need" | "buy" => Self::Seeking,
            "my" => Self::Owning,
            "for" => Self::Aside,
            "wish" => Self::Wish,
            "and" => Self::And,
            "or" => Self::Or,
            "with" => Self::With,
            "not" => Self::Not,
            "in" => Self::In,
            "near" => Self::Near,
            _ => match vocabulary::filler(english) {
                Some(Filler::Joiner) => Self::Small,
                Some(Filler::Other) => Self::Seeking,
                None => Self::Content,
            },
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Word {
    pub(crate) english: String,
    /// What it stands for in the text.
    pub(crate) typed: String,
    /// The form that it has in cues.
    pub(crate) cue: String,
    pub(crate) role: Role,
}

impl Word {
    fn plain(english: &str, typed: &str) -> Self {
        let usual = same_as(english).unwrap_or(english);
        let (cue, role) = (Language::ENGLISH.stem(usual), Role::of(usual));
        Self { english: english.to_owned(), typed: typed.to_owned(), cue, role }
    }

    fn all(english: &'static str, typed: &str) -> impl Iterator<Item = Self> {
        english.split(' ').map(|english| Self::plain(english, typed))
    }

    fn unknown(typed: &str) -> Self {
        let (english, typed) = (typed.to_owned(), typed.to_owned());
        Self { english, typed, cue: String::new(), role: Role::Unknown }
    }
}

/// The keys under which a language's glossary lists a phrase: as it stands, and by its stems.
#[doc(hidden)]
pub fn glossary_keys(code: &str, phrase: &str) -> Option<[String; 2]> {
    let language = Language::ALL.into_iter().find(|language| language.code == code)?;
    let words = language.words(phrase);
    let stems: Vec<_> = words.iter().map(|word| language.stem(word)).collect();
    let keys = [language.key(" ", &words), language.key("~", &stems)];
    (1..=MAX_ENTRY_WORDS).contains(&words.len()).then_some(keys)
}
