//! Checks a constraint against a place.

use std::cmp::Ordering;

use stopover_geo::Place;

use crate::describe::{is_lifecycle, items};
use crate::document::fact;
use crate::plan::Plan;
use crate::query::{Comparison, Constraint};
use crate::words::{fold, number};
use crate::{Error, Index};

/// Text as constraints compare it.
pub(crate) fn comparable(text: &str) -> String {
    let folded = fold(text);
    if !folded.contains(char::is_whitespace) {
        return folded;
    }
    folded.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// The number in a value such as `4`, `4S`, `$12` or `2.5 m`.
fn amount(value: &str) -> Option<f64> {
    number(value).or_else(|| {
        let value = value.trim_start_matches(['$', '€', '£', '¥', '₪', ' ']);
        let digits = value.trim_end_matches(|c: char| !c.is_ascii_digit());
        // A comma before three digits may part thousands, and is not guessed at.
        let is_decimal = digits.split_once(',').is_some_and(|(_, fraction)| fraction.len() < 3);
        if is_decimal { number(&digits.replace(',', ".")) } else { number(digits) }
    })
}

/// A constraint, bound to an attribute of the data.
#[derive(Debug)]
pub(crate) struct Check<'a> {
    /// `None` stands for the place's id.
    key: Option<&'a str>,
    comparison: Comparison,
    text: String,
    number: Option<f64>,
}

impl<'a> Check<'a> {
    pub(crate) fn new(index: &'a Index, constraint: &Constraint) -> Result<Self, Error> {
        let key = match index.attribute(&constraint.attribute) {
            Ok((key, _)) => Some(key),
            Err(_) if constraint.attribute.eq_ignore_ascii_case("id") => None,
            Err(error) => return Err(error),
        };
        let (comparison, text) = (constraint.comparison, comparable(&constraint.value));
        // The ids `007` and `7` are different.
        let is_exact =
            key.is_none() && matches!(comparison, Comparison::Equal | Comparison::NotEqual);
        Ok(Self { key, comparison, number: number(&text).filter(|_| !is_exact), text })
    }

    /// A set that holds every place that passes.
    pub(crate) fn candidates(&self) -> Plan {
        let is_one_text = self.number.is_none() && !self.text.contains(';');
        match (self.key, self.comparison) {
            (None, _) => Plan::Everything,
            (Some(key), Comparison::Equal) if is_one_text => {
                Plan::fact(fact::equals(key, &self.text))
            }
            (Some(key), _) => Plan::fact(fact::has(key)),
        }
    }

    /// Whether this asks for the places that carry `flag`, which are otherwise left out.
    pub(crate) fn asks_for(&self, flag: &str) -> bool {
        let Some(key) = self.key else { return true };
        match (flag, self.comparison) {
            (fact::PRIVATE, Comparison::Equal) => key == "access",
            (fact::DISUSED, _) if is_lifecycle(key) => true,
            (fact::DISUSED, Comparison::Equal) => {
                matches!(&*self.text, "vacant" | "closed" | "off")
            }
            _ => false,
        }
    }

    pub(crate) fn holds(&self, place: Place) -> bool {
        let Some(value) = self.key.map_or_else(|| Some(place.id()), |key| place.attribute(key))
        else {
            return false;
        };
        let any = |test: fn(Ordering) -> bool| {
            let whole = self.text.contains(';').then_some(value);
            items(value).chain(whole).filter_map(|item| self.compare(item)).any(test)
        };
        match self.comparison {
            Comparison::Equal => any(Ordering::is_eq),
            Comparison::NotEqual => !any(Ordering::is_eq),
            Comparison::Less => any(Ordering::is_lt),
            Comparison::AtMost => any(Ordering::is_le),
            Comparison::Greater => any(Ordering::is_gt),
            Comparison::AtLeast => any(Ordering::is_ge),
        }
    }

    fn compare(&self, item: &str) -> Option<Ordering> {
        match (self.number, self.comparison) {
            // House 12b is not house 12.
            (Some(wanted), Comparison::Equal | Comparison::NotEqual) => {
                number(item)?.partial_cmp(&wanted)
            }
            (Some(wanted), _) => amount(item)?.partial_cmp(&wanted),
            (None, _) => Some(comparable(item).cmp(&self.text)),
        }
    }
}
