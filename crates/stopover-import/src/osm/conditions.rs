//! The values of `:conditional` tags.

use super::tags::Tags;

/// The values of `key:conditional`, each with the times at which it holds. Those that depend on the
/// vehicle, such as its weight, are passed over.
pub(super) fn timed<'a>(tags: &Tags<'a>, key: &str) -> Vec<(&'a str, &'a str)> {
    let Some(all) = tags.sub(key, "conditional") else { return Vec::new() };
    let mut depth = 0;
    let rules = all.split(|letter| {
        depth += i32::from(letter == '(') - i32::from(letter == ')');
        letter == ';' && depth <= 0
    });
    let parts = rules.filter_map(|rule| rule.split_once('@')).map(|(value, condition)| {
        let condition = condition.trim();
        let bare = condition.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
        (value.trim(), bare.unwrap_or(condition).trim())
    });
    parts.filter(|(_, times)| !times.is_empty() && !times.contains(['<', '>', '='])).collect()
}

/// Whether a condition names a time, as opposed to the weather or the like.
pub(super) fn is_about_time(condition: &str) -> bool {
    const WORDS: &str = "mo tu we th fr sa su ph sh jan feb mar apr may jun jul aug sep oct nov dec \
                         easter dawn sunrise sunset dusk";
    condition.split(" AND ").all(|part| {
        let mut words = part.split(|letter: char| !letter.is_alphabetic());
        part.contains(|letter: char| letter.is_ascii_digit())
            || words.any(|word| WORDS.split(' ').any(|known| known.eq_ignore_ascii_case(word)))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rules_part_at_semicolons_outside_brackets() {
        let value =
            "no @ (Mo-Fr 07:00-19:00; Sa 08:00-12:00);private@22:00-06:00; no @ (weight>7.5); no @";
        assert_eq!(
            timed(&Tags(vec![("access:conditional", value)]), "access"),
            [("no", "Mo-Fr 07:00-19:00; Sa 08:00-12:00"), ("private", "22:00-06:00")]
        );
    }
}
