//! Plus codes, by the Open Location Code specification.

use stopover_geo::Point;

const DIGITS: &str = "23456789CFGHJMPQRVWX";

/// A full code has this many digits before its plus sign.
const FULL: usize = 8;

/// These digits come in pairs of latitude and longitude, and each later one parts a cell 5 by 4.
const PAIRED: usize = 10;
const MOST: usize = 15;

/// A code, which may lack its first digits.
#[derive(Debug)]
pub(super) struct PlusCode {
    digits: Vec<usize>,
    /// How many digits it lacks.
    left_out: usize,
}

impl PlusCode {
    /// The code that a text begins or ends with, and the rest, which names a town.
    pub(super) fn find(text: &str) -> Option<(Self, &str)> {
        text.contains('+').then_some(())?;
        let (text, gaps) = (text.trim(), [' ', ',']);
        let first = text.split_once(gaps).unwrap_or((text, ""));
        let last = text.rsplit_once(gaps).map(|(town, code)| (code, town));
        let mut pairs = [first].into_iter().chain(last);
        pairs.find_map(|(code, town)| Some((Self::parse(code)?, town.trim_matches(gaps))))
    }

    fn parse(code: &str) -> Option<Self> {
        let (before, after) = code.split_once('+')?;
        let digit = |letter: char| DIGITS.find(letter.to_ascii_uppercase());
        let digits: Vec<_> =
            before.chars().chain(after.chars()).map(digit).collect::<Option<_>>()?;
        let left_out = FULL.checked_sub(before.len()).filter(|count| [0, 2, 4].contains(count))?;
        let is_on_earth = left_out > 0 || (digits[0] < 9 && digits[1] < 18);
        let is_fine = after.len() > 1 || (after.is_empty() && left_out == 0);
        (is_on_earth && is_fine && FULL + after.len() <= MOST).then_some(Self { digits, left_out })
    }

    /// The degrees after which the cells of a short code repeat.
    pub(super) fn period(&self) -> Option<f64> {
        (self.left_out > 0).then(|| 400.0 / 20_f64.powi(self.left_out as i32 / 2))
    }

    /// The middle of its cell. Of a short code's cells, that nearest to `near`.
    pub(super) fn point(&self, near: Point) -> Point {
        let (mut corner, mut size) = ([0.0; 2], [self.period().unwrap_or(400.0); 2]);
        for (at, &digit) in (self.left_out..).zip(&self.digits) {
            let steps = match at {
                PAIRED.. => [(5.0, digit / 4), (4.0, digit % 4)],
                _ if at % 2 == 0 => [(20.0, digit), (1.0, 0)],
                _ => [(1.0, 0), (20.0, digit)],
            };
            for (axis, (parts, step)) in steps.into_iter().enumerate() {
                size[axis] /= parts;
                corner[axis] += size[axis] * step as f64;
            }
        }
        let [lat, lon] =
            [(0, 90.0, near.lat()), (1, 180.0, near.lon())].map(|(axis, half, near)| {
                let own = corner[axis] + size[axis] / 2.0 - half;
                self.period().map_or(own, |period| own + ((near - own) / period).round() * period)
            });
        let period = self.period().unwrap_or(0.0);
        let lat = if lat.abs() > 90.0 { lat - period.copysign(lat) } else { lat };
        Point::lat_lon(lat, (lon + 180.0).rem_euclid(360.0) - 180.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_code_is_the_middle_of_its_cell() {
        for (text, near, [lat, lon]) in [
            ("8FVC9G8F+6X", [0.0, 0.0], [47.365_562_5, 8.524_937_5]),
            ("8fvc9g8f+6xq", [0.0, 0.0], [47.365_587_5, 8.524_984_375]),
            ("9G8F+6X Zurich", [47.4, 8.6], [47.365_562_5, 8.524_937_5]),
            ("Zurich, 9G8F+6X", [46.9, 9.0], [47.365_562_5, 8.524_937_5]),
            ("VC9G8F+6X", [45.0, 10.0], [47.365_562_5, 8.524_937_5]),
            ("2222+22", [0.0, 179.9], [0.000_062_5, -179.999_937_5]),
        ] {
            let point = PlusCode::find(text).unwrap().0.point(Point::lat_lon(near[0], near[1]));
            assert!((point.lat() - lat).hypot(point.lon() - lon) < 1e-9, "{text}: {point:?}");
        }
        for text in ["C+C", "9G8F+6", "9G8F+", "XXVC9G8F+6X", "8FVC9G8+6X", "Fish+Chip", "+"] {
            assert!(PlusCode::find(text).is_none(), "{text}");
        }
    }
}
