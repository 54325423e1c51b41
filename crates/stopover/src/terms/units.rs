//! Lengths, times and points, in words for people.

use stopover_geo::{Point, Space};

use crate::Minimize;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Units(Space);

impl Units {
    pub(crate) fn of(space: Space) -> Self {
        Self(space)
    }

    /// A point as it would be typed.
    pub(crate) fn point(self, point: Point) -> String {
        match self.0 {
            Space::Sphere => format!("{},{}", decimal(point.lat(), 6), decimal(point.lon(), 6)),
            Space::Plane => format!("{},{}", point.x(), point.y()),
        }
    }

    pub(crate) fn length(self, length: f64) -> String {
        self.amount(Minimize::Distance, length, 0)
    }

    pub(crate) fn duration(self, seconds: f64) -> String {
        self.amount(Minimize::Time, seconds, 0)
    }

    /// Two amounts, with enough digits to tell them apart.
    pub(crate) fn apart(self, measure: Minimize, amounts: [f64; 2]) -> [String; 2] {
        let with = |digits| amounts.map(|amount| self.amount(measure, amount, digits));
        (0..10).map(with).find(|[a, b]| a != b).unwrap_or_else(|| with(0))
    }

    /// An amount with `more` decimals than are usually worth reading.
    pub(crate) fn amount(self, measure: Minimize, amount: f64, more: usize) -> String {
        match (measure, self.0) {
            (Minimize::Time | Minimize::Effort, _) if amount < 59.5 => {
                format!("{} s", decimal(amount, more))
            }
            (Minimize::Time | Minimize::Effort, _) if amount < 7170.0 || more > 0 => {
                format!("{} min", decimal(amount / 60.0, more))
            }
            (Minimize::Time | Minimize::Effort, _) => {
                let minutes = (amount / 60.0).round();
                format!("{} h {} min", (minutes / 60.0).floor(), minutes % 60.0)
            }
            (_, Space::Sphere) if amount < 999.5 => format!("{} m", decimal(amount, more)),
            (_, Space::Sphere) => format!("{} km", decimal(amount / 1000.0, 2 + more)),
            // The unit is unknown, so small amounts keep four digits.
            (_, Space::Plane) => {
                decimal(amount, (3.0 - amount.log10().floor()).clamp(1.0, 12.0) as usize + more)
            }
        }
    }
}

/// `number` to at most so many decimals.
fn decimal(number: f64, decimals: usize) -> String {
    let text = format!("{number:.decimals$}");
    if decimals == 0 { text } else { text.trim_end_matches('0').trim_end_matches('.').to_owned() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn amounts_read_well() {
        let (earth, plane) = (Units::of(Space::Sphere), Units::of(Space::Plane));
        assert_eq!([0.0, 999.6, 3400.0].map(|m| earth.length(m)), ["0 m", "1 km", "3.4 km"]);
        assert_eq!(
            [0.0, 0.012_345_6, 2528.69].map(|l| plane.length(l)),
            ["0", "0.01235", "2528.7"]
        );
        assert_eq!(
            [42.0, 2700.0, 7199.0].map(|s| earth.duration(s)),
            ["42 s", "45 min", "2 h 0 min"]
        );
        assert_eq!(earth.apart(Minimize::Distance, [3001.0, 3000.0]), ["3.001 km", "3 km"]);
    }
}
