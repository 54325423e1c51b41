//! Opening hours as people write them, in the strict form that the parser reads rightly.

use chrono::Weekday;

const SUN: [&str; 4] = ["sunrise", "sunset", "dawn", "dusk"];
const DAYS: [&str; 9] = ["Mo", "Tu", "We", "Th", "Fr", "Sa", "Su", "PH", "SH"];
const STATES: [&str; 4] = ["open", "off", "closed", "unknown"];

/// Mends the spaces around commas, dashes and days, and makes a rule with only a comment unknown.
pub(crate) fn strict(text: &str) -> String {
    let mut strict = String::with_capacity(text.len() + 8);
    // Where the present rule begins in `strict`.
    let mut rule = 0;
    let mut rest = text.trim().trim_end_matches([';', ',', ' ']);
    while let Some(next) = rest.chars().next() {
        rest = &rest[next.len_utf8()..];
        match next {
            '"' => {
                let (comment, after) = rest.split_at(rest.find('"').map_or(0, |end| end + 1));
                trim_end(&mut strict, rule);
                if strict.len() > rule {
                    strict.push(' ');
                }
                if !after.starts_with(':') && !has_any(&strict[rule..], &STATES) {
                    strict += "unknown ";
                }
                strict.extend(["\"", comment]);
                rest = after;
            }
            ',' => {
                trim_end(&mut strict, rule);
                rest = rest.trim_start();
                // After days alone it goes on with their list, and before a time with theirs.
                if is_past_days(&strict[rule..]) && !begins_with_time(rest) {
                    strict += ", ";
                    rule = strict.len();
                } else {
                    strict.push(',');
                }
            }
            ';' | '|' => {
                trim_end(&mut strict, rule);
                strict += if next == ';' { "; " } else { " || " };
                (rule, rest) = (strict.len(), rest.trim_start_matches([next, ' ']));
            }
            '-' | '\u{2013}' | '\u{2014}' if !is_day_offset(rest) => {
                trim_end(&mut strict, rule);
                strict.push('-');
                rest = rest.trim_start();
            }
            _ if next.is_whitespace() => {
                strict.push(' ');
                rest = rest.trim_start();
            }
            _ if next.is_ascii_digit() && ends_with_day(&strict) => strict.extend([' ', next]),
            _ => strict.push(next),
        }
    }
    strict
}

fn trim_end(text: &mut String, keep: usize) {
    text.truncate(text.trim_end().len().max(keep));
}

fn ends_with_day(text: &str) -> bool {
    text.get(text.len().saturating_sub(2)..).is_some_and(|end| has_any(end, &DAYS))
}

fn has_any(text: &str, words: &[&str]) -> bool {
    let mut own = text.split(|c: char| !c.is_ascii_alphabetic());
    own.any(|own| words.iter().any(|word| own.eq_ignore_ascii_case(word)))
}

fn is_past_days(rule: &str) -> bool {
    let is_time = |w: &[u8]| w[0].is_ascii_digit() && w[1] == b':' && w[2].is_ascii_digit();
    rule.as_bytes().windows(3).any(is_time)
        || rule.contains("24/7")
        || has_any(rule, &SUN)
        || has_any(rule, &STATES)
}

fn begins_with_time(text: &str) -> bool {
    let first = text.split(['-', '+', ' ']).next().unwrap_or_default();
    has_any(first, &SUN) || first.find(':').is_some_and(|colon| colon <= 2)
}

/// Whether a minus that `text` follows is that of `PH -1 day`, which needs the space before it.
fn is_day_offset(text: &str) -> bool {
    text.trim_start_matches(|c: char| c.is_ascii_digit()).starts_with(" day")
}

/// Reads a value such as `Mon-Fri 9am-6pm Sat 10-14`, which has only weekdays and times. With
/// dates or other words, a bare number could be anything.
pub(crate) fn from_everyday(text: &str) -> Option<String> {
    // In `1-5pm`, the half of the day goes for both times, so there must be one for each or none.
    let lower = text.to_ascii_lowercase();
    let halves = lower.matches("am").count() + lower.matches("pm").count();
    let times = text.split(|c: char| !is_of_time(c)).filter(|part| part.contains(char::is_numeric));
    (halves == 0 || halves == times.count()).then_some(())?;
    let (mut value, mut rest, mut follows_time) = (String::new(), text, false);
    while let Some(next) = rest.chars().next() {
        if next.is_ascii_digit() {
            let (time, after) = everyday_time(rest)?;
            (value, rest, follows_time) = (value + &time, after, true);
        } else if next.is_alphabetic() {
            let (word, after) =
                rest.split_at(rest.find(|c: char| !c.is_alphabetic()).unwrap_or(rest.len()));
            let day = word.parse::<Weekday>().ok().map(|day| day.to_string()[..2].to_owned());
            let day = day.or_else(|| has_any(word, &DAYS).then(|| word.to_owned()));
            if day.is_some() && follows_time {
                value += "; ";
            }
            value += &day.or_else(|| has_any(word, &STATES).then(|| word.to_owned()))?;
            (rest, follows_time) = (after, false);
        } else {
            value.push(if next == ':' { ' ' } else { next });
            follows_time &= next.is_whitespace();
            rest = &rest[next.len_utf8()..];
        }
    }
    Some(value)
}

fn is_of_time(c: char) -> bool {
    c.is_ascii_digit() || c == ':' || c == '.'
}

/// Reads `9`, `9.30`, `09:30` or `6 pm`, and returns it as `09:30` with what follows it.
fn everyday_time(text: &str) -> Option<(String, &str)> {
    let (clock, rest) = text.split_at(text.find(|c| !is_of_time(c)).unwrap_or(text.len()));
    let (hour, minute) = clock.split_once([':', '.']).unwrap_or((clock, "00"));
    let (hour, word) = (hour.parse::<u8>().ok()?, rest.trim_start());
    let (hour, rest) = match word.get(..2).map(str::to_ascii_lowercase).as_deref() {
        Some("am") => (hour % 12, &word[2..]),
        Some("pm") => (hour % 12 + 12, &word[2..]),
        // The 5 of `9-5` is no hour of the morning, so such a value stays unknown.
        _ if clock.len() == 1 && !word.starts_with(['-', '\u{2013}']) => return None,
        _ => (hour, rest),
    };
    Some((format!("{hour:02}:{minute}"), rest))
}
