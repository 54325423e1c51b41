//! Where the candidates for one of a trip's wishes come from.

use std::collections::BTreeMap;

use stopover_geo::PlaceId;
use stopover_search::{Hours, Matcher};

use super::target::{Hit, Target};
use crate::data::loaded::Data;
use crate::locate::coordinates;
use crate::{Place, Position, search};

#[derive(Debug)]
pub(crate) enum Supply<'a> {
    Places(Box<Matcher<'a>>),
    Listed(List),
}

/// Candidates that a request names one by one.
#[derive(Debug)]
pub(crate) struct List {
    pub(crate) items: Vec<Item>,
    pub(super) reading: String,
    /// Whether it is one address or point that was given with no list around it.
    pub(super) is_certain: bool,
    /// Whether a query had a say in them.
    pub(super) is_matched: bool,
}

#[derive(Debug)]
pub(crate) struct Item {
    pub(crate) hit: Hit,
    pub(super) position: Position,
    pub(super) hours: Option<Hours>,
    /// As it was typed.
    pub(super) text: String,
}

impl Supply<'_> {
    /// Whether the request named one spot, and left no choice.
    pub(crate) fn is_certain(&self) -> bool {
        match self {
            Self::Places(matcher) => matcher.is_one_place(),
            Self::Listed(list) => list.is_certain,
        }
    }

    /// Whether its places were named, and so are taken even while their hours are unknown.
    pub(crate) fn is_named(&self) -> bool {
        if let Self::Listed(list) = self { !list.is_matched } else { self.is_certain() }
    }

    /// The place that was named, unless that is an address.
    pub(crate) fn certain_place(&self) -> Option<PlaceId> {
        match self {
            Self::Places(matcher) if matcher.is_one_place() => Some(matcher.all().first()?.place),
            _ => None,
        }
    }

    /// Why there is no candidate at all, if there is none.
    pub(crate) fn why_empty(&self) -> Option<String> {
        match self {
            Self::Places(matcher) => matcher.why_empty(),
            Self::Listed(list) if !list.items.is_empty() => None,
            Self::Listed(List { is_matched: true, .. }) => {
                Some("none of the places that it lists is a match of its query".to_owned())
            }
            Self::Listed(_) => Some("each place that it lists is excluded or closed".to_owned()),
        }
    }

    pub(crate) fn count(&self) -> usize {
        match self {
            Self::Places(matcher) => matcher.count(),
            Self::Listed(list) => list.items.len(),
        }
    }

    pub(crate) fn reading(&self) -> String {
        match self {
            Self::Places(matcher) => matcher.reading(),
            Self::Listed(list) => list.reading.clone(),
        }
    }

    fn item(&self, target: Target) -> Option<&Item> {
        let Self::Listed(list) = self else { return None };
        list.items.iter().find(|item| item.hit.target == target)
    }

    /// The text that names a house, since its id would name the place that marks it.
    pub(crate) fn address(&self, target: Target) -> Option<String> {
        matches!(target, Target::Address(_)).then_some(())?;
        Some(self.item(target)?.text.clone())
    }

    /// A candidate as answers show it.
    pub(crate) fn describe(&self, data: &Data, Hit { target, score }: Hit) -> Option<Place> {
        Some(match (self, target.place()) {
            (Self::Places(matcher), place) => {
                search::describe(data, place?, score, matcher.hours(place?))
            }
            (_, Some(place)) => search::describe(data, place, score, self.item(target)?.hours),
            (_, None) => {
                let position = self.item(target)?.position;
                Place {
                    id: coordinates(data, position.point()),
                    name: None,
                    kind: None,
                    address: None,
                    position,
                    score,
                    hours: None,
                    attributes: BTreeMap::new(),
                }
            }
        })
    }
}
