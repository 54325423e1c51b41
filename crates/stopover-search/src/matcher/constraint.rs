//! Checks a constraint against a place.

use std::cmp::Ordering;

use stopover_geo::Place;

use crate::corpus::Corpus;
use crate::corpus::describe::{is_lifecycle, items};
use crate::corpus::document::fact;
use crate::corpus::plan::Plan;
use crate::error::Error;
use crate::language::words::{amount, comparable, number};
use crate::query::{Comparison, Constraint};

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
    pub(crate) fn new(corpus: &'a Corpus, constraint: &Constraint) -> Result<Self, Error> {
        let (key, is_numeric) = match corpus.attribute(&constraint.attribute) {
            Ok((key, stats)) => (Some(key), 2 * stats.numbers > stats.places),
            Err(_) if constraint.attribute.eq_ignore_ascii_case("id") => (None, false),
            Err(error) => return Err(error),
        };
        let (comparison, text) = (constraint.comparison, comparable(&constraint.value));
        let number = match comparison {
            // The ids `007` and `7` are different.
            Comparison::Equal | Comparison::NotEqual => number(&text).filter(|_| key.is_some()),
            _ if is_numeric && !text.contains(|c: char| c.is_ascii_digit()) => {
                let (name, value) = (constraint.attribute.clone(), constraint.value.clone());
                return Err(Error::ComparedWithWord { name, value });
            }
            _ => amount(&text),
        };
        Ok(Self { key, comparison, number, text })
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

    /// What the place has as the attribute.
    pub(crate) fn value<'p>(&self, place: Place<'p>) -> Option<&'p str> {
        self.key.map_or_else(|| Some(place.id()), |key| place.attribute(key))
    }

    pub(crate) fn holds(&self, place: Place) -> bool {
        let Some(value) = self.value(place) else { return false };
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
            (Some(wanted), _) => amount(item).or_else(|| year(item))?.partial_cmp(&wanted),
            (None, _) => Some(comparable(item).cmp(&self.text)),
        }
    }
}

/// The year of a date such as `2024-05-01` or `2024-05`.
fn year(date: &str) -> Option<f64> {
    let (year, rest) = date.split_once('-')?;
    let is_month = rest.split('-').next()?.parse().is_ok_and(|month: u8| (1..=12).contains(&month));
    number(year).filter(|_| year.len() == 4 && is_month)
}
