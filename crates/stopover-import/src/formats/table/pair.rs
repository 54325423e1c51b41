//! Both degrees in one cell, as web maps copy them: `60.17, 24.94`.

use stopover_geo::Point;

use super::number::degrees;

/// Which of the two comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum First {
    Latitude,
    Longitude,
}

const LATITUDE: [char; 2] = ['N', 'S'];
const LONGITUDE: [char; 2] = ['E', 'W'];

/// `first` is what the heading says. The error is a reason to skip the row.
pub(super) fn parse(cell: &str, first: Option<First>) -> Result<Point, &'static str> {
    // Socrata writes the lines of an address before the pair.
    let last = cell.rfind('(').filter(|_| cell.ends_with(')'));
    let is_after_words =
        |at: &usize| cell[..*at].contains(char::is_numeric) || cell[..*at].contains('\n');
    let cell = &cell[last.filter(is_after_words).unwrap_or(0)..];
    let text =
        cell.strip_prefix("geo:").map_or(cell, |uri| uri.split([';', '?']).next().unwrap_or(uri));
    let text =
        text.trim_start_matches(['(', '[']).trim_end_matches([')', ']']).trim().to_uppercase();
    let point = |lat, lon| Some(Point::lat_lon(degrees(lat, LATITUDE)?, degrees(lon, LONGITUDE)?));
    let (a, b) =
        by_separator(&text).or_else(|| by_sides(&text)).ok_or("location is not a number")?;
    // Letters for the sides rule out one of the two orders.
    match (point(a, b), point(b, a), first) {
        (Some(_), Some(point), Some(First::Longitude)) | (None, Some(point), _) => Ok(point),
        // GeoJSON puts the longitude first in such a list, and web maps the latitude.
        (Some(_), Some(_), None) if cell.starts_with('[') => {
            Err("a list does not tell which number is the latitude: name it latlon or lonlat")
        }
        (point, ..) => point.ok_or("location is not a number"),
    }
}

/// Splits two numbers, and passes over a height after them.
fn by_separator(text: &str) -> Option<(&str, &str)> {
    let separator = match () {
        () if text.contains(';') => ";",
        // Without its points, `60,17` would be one number.
        () if text.contains('.') && text.contains(',') => ",",
        () if text.contains(", ") => ", ",
        () if text.contains(LATITUDE) || !text.contains(['.', ',']) => return None,
        () if text.contains('/') => "/",
        () => " ",
    };
    let mut parts =
        text.split(separator).map(str::trim).filter(|it| separator != " " || !it.is_empty());
    let pair = (parts.next()?, parts.next()?);
    let is_height =
        |part: &str| part.trim_end_matches([' ', 'M']).replace(',', ".").parse::<f64>().is_ok();
    // `60 10.2` is a single angle.
    let is_whole = separator == " " && !pair.0.contains(['.', ',']);
    (!is_whole && parts.next().is_none_or(is_height) && parts.next().is_none()).then_some(pair)
}

/// Splits `60°10'N 24°56'E` or `N60 10 E24 56`.
fn by_sides(text: &str) -> Option<(&str, &str)> {
    let (lat, lon) = (text.find(LATITUDE)?, text.find(LONGITUDE)?);
    let (a, b) = text.split_at(if lat.min(lon) == 0 { lat.max(lon) } else { lat.min(lon) + 1 });
    Some((a.trim_end_matches([' ', ',', '/']), b.trim_start_matches([' ', ',', '/'])))
}
