//! Numbers as spreadsheets write them in any country.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;

use crate::DecimalMark;

/// Rewrites `1.234,5` or `1 234,5` as `1234.5`, if it is a number under that decimal mark.
pub(super) fn plain(cell: &str, mark: DecimalMark) -> Option<Cow<'_, str>> {
    let (decimal, grouping) = match mark {
        DecimalMark::Point => ('.', ','),
        DecimalMark::Comma => (',', '.'),
    };
    let is_number = |text: &str| text.parse::<f64>().is_ok_and(f64::is_finite);
    if !cell.contains(grouping) && is_number(cell) {
        return Some(cell.into());
    }
    let cell = cell.replace('\u{2212}', "-");
    let (whole, fraction) = match cell.split_once(decimal) {
        Some((whole, fraction)) => (whole, format!(".{fraction}")),
        None => (&*cell, String::new()),
    };
    // An ordinary space is left out: it parts the groups of telephone numbers and postcodes.
    let groups: Vec<_> = whole.split([grouping, '\u{a0}', '\u{202f}', '\'', '’']).collect();
    if let [first, rest @ ..] = &groups[..]
        && !rest.is_empty()
    {
        let first = first.trim_start_matches(['-', '+']);
        let leads = (1..=3).contains(&first.len()) && !first.starts_with('0');
        if !leads || rest.iter().any(|group| group.len() != 3) {
            return None;
        }
    }
    let text = groups.concat() + &fraction;
    is_number(&text).then_some(text.into())
}

/// As [`plain`], but with room for a currency sign: `1 234,50 €` becomes `1234.50 €`.
pub(super) fn amount(cell: &str, mark: DecimalMark) -> Option<Cow<'_, str>> {
    const SIGNS: [char; 5] = ['$', '€', '£', '¥', '₪'];
    let digits = cell.trim_matches(SIGNS).trim();
    if digits.len() == cell.len() {
        return plain(cell, mark);
    }
    Some(
        cell.replacen(digits, &plain(&digits.replace(' ', "\u{a0}"), mark)?, 1)
            .replace('\u{a0}', " ")
            .into(),
    )
}

/// The decimal mark under which alone the cell is a number.
pub(super) fn mark_shown(cell: &str) -> Option<DecimalMark> {
    match (amount(cell, DecimalMark::Point), amount(cell, DecimalMark::Comma)) {
        (Some(_), None) => Some(DecimalMark::Point),
        (None, Some(_)) => Some(DecimalMark::Comma),
        _ => None,
    }
}

/// The decimal mark that most of the telling cells show.
pub(super) fn commonest_mark<'a>(cells: impl Iterator<Item = &'a str>) -> Option<DecimalMark> {
    let vote = |mark| if mark == DecimalMark::Point { 1 } else { -1 };
    match cells.filter_map(mark_shown).map(vote).sum::<i64>() {
        0 => None,
        1.. => Some(DecimalMark::Point),
        _ => Some(DecimalMark::Comma),
    }
}

/// A planar coordinate. One that is no number under the file's mark may be under the other.
pub(super) fn coordinate(cell: &str, mark: DecimalMark) -> Option<f64> {
    if mark == DecimalMark::Point
        && let Ok(value) = cell.parse::<f64>()
    {
        return value.is_finite().then_some(value);
    }
    let cell: String = cell.nfkc().filter(|&c| c != ' ').collect();
    plain(&cell, mark).or_else(|| plain(&cell, mark_shown(&cell)?))?.parse().ok()
}

/// Degrees, as `-60.17`, `60,17`, `S 60.17°`, `60°10'12"S` or `60 10 12 S`. `sides` are the letters
/// for the positive and the negative side. Degrees have no thousands, so either mark is a decimal
/// mark.
pub fn degrees(cell: &str, sides: [char; 2]) -> Option<f64> {
    if let Ok(value) = cell.parse::<f64>() {
        return value.is_finite().then_some(value);
    }
    let cell = cell.replace(['º', '˚'], "°").nfkc().collect::<String>().to_uppercase();
    let cell = cell.replace(',', ".").replace(['\u{2212}', '\u{2013}'], "-");
    let cell = cell.trim();
    let sided = cell.strip_prefix(sides).or_else(|| cell.strip_suffix(sides));
    let signed = sided.unwrap_or(cell).trim();
    let is_negative = signed.starts_with('-') || sided.is_some() && cell.contains(sides[1]);
    // Without a side, `10-12` is more likely a range.
    let parts = signed.strip_prefix('-').unwrap_or(signed).split(|c: char| {
        c.is_whitespace() || "°'\"′’”:".contains(c) || c == '-' && sided.is_some()
    });
    let mut parts = parts.filter(|part| !part.is_empty());
    let mut last = parts.next()?;
    let mut value = last.parse::<f64>().ok().filter(|value| *value >= 0.0)?;
    let mut units = [60.0, 3600.0].into_iter();
    for part in parts {
        // Only the last part may have a fraction: `60.17 24.94` is two numbers.
        std::mem::replace(&mut last, part).parse::<f64>().ok().filter(|it| it.fract() == 0.0)?;
        value +=
            part.parse::<f64>().ok().filter(|part| (0.0..60.0).contains(part))? / units.next()?;
    }
    value.is_finite().then_some(if is_negative { -value } else { value })
}
