//! A query as a tree of index terms.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use stopover_geo::PlaceId;

use super::document::Field;

/// A set of scored places.
#[derive(Clone, Debug)]
pub(crate) enum Plan {
    /// Every place, with a score of 1.
    Everything,
    Term(Field, String),
    /// The places in ascending, disjoint ranges, with a score of 1.
    Within(Arc<[Range<u32>]>),
    /// The places in any part, at their best score. With no parts, no place.
    Best(Vec<Self>),
    /// The places in any part. Each part closes its share of the gap between the score and 1.
    Several(Vec<Self>),
    /// The places in all parts, at the weighted sum of their scores.
    All(Vec<(f64, Self)>),
    /// The places in the first part that are not in the second.
    Without(Box<[Self; 2]>),
}

impl Plan {
    pub(crate) const NOTHING: Self = Self::Best(Vec::new());

    pub(crate) fn fact(term: impl Into<String>) -> Self {
        Self::Term(Field::Fact, term.into())
    }

    /// The places in all parts, at the weighted mean of their scores. With no parts, no place.
    pub(crate) fn mean(mut parts: Vec<(f64, Self)>) -> Self {
        let total: f64 = parts.iter().map(|(weight, _)| weight).sum();
        parts.iter_mut().for_each(|(weight, _)| *weight /= total);
        if parts.is_empty() { Self::NOTHING } else { Self::All(parts) }
    }

    /// [`Plan::Best`], with no node around a single part, which each copy would allocate.
    pub(crate) fn best(parts: Vec<Self>) -> Self {
        <[Self; 1]>::try_from(parts).map_or_else(Self::Best, |[only]| only)
    }

    pub(crate) fn scaled(self, factor: f64) -> Self {
        Self::All(vec![(factor, self)])
    }

    /// The places in any of the ranges, which may come in any order.
    pub(crate) fn within(ranges: &[Range<u32>]) -> Self {
        Self::Within(ordered(ranges).into())
    }

    pub(crate) fn only(places: impl IntoIterator<Item = PlaceId>) -> Self {
        let range = |place: PlaceId| place.get()..place.get().saturating_add(1);
        Self::within(&Vec::from_iter(places.into_iter().map(range)))
    }

    /// The places that are in `other` too, at their own scores.
    pub(crate) fn among(self, other: Self) -> Self {
        Self::All(vec![(1.0, self), (0.0, other)])
    }

    /// The same places at their scores in `other`, which holds them all.
    pub(crate) fn scored_by(self, other: Self) -> Self {
        Self::All(vec![(0.0, self), (1.0, other)])
    }

    pub(crate) fn without(self, other: Self) -> Self {
        Self::Without(Box::new([self, other]))
    }

    /// How many terms it has.
    pub(crate) fn terms(&self) -> usize {
        self.sum(|node| usize::from(matches!(node, Self::Term(..))))
    }

    /// Roughly the memory that it takes.
    pub(crate) fn bytes(&self) -> usize {
        self.sum(|node| match node {
            Self::Term(_, term) => size_of::<Self>() + term.len(),
            Self::Within(ranges) => size_of::<Self>() + size_of_val(&**ranges),
            _ => size_of::<Self>(),
        })
    }

    /// Adds up a measure of each node of the tree.
    fn sum(&self, measure: fn(&Self) -> usize) -> usize {
        let below = match self {
            Self::Everything | Self::Term(..) | Self::Within(_) => 0,
            Self::Best(parts) | Self::Several(parts) => {
                parts.iter().map(|it| it.sum(measure)).sum()
            }
            Self::All(parts) => parts.iter().map(|(_, part)| part.sum(measure)).sum(),
            Self::Without(parts) => parts[0].sum(measure) + parts[1].sum(measure),
        };
        measure(self) + below
    }
}

/// Those of the ascending, disjoint `ranges` that have a position in `run`.
pub(crate) fn touching<'a>(ranges: &'a [Range<u32>], run: &Range<u32>) -> &'a [Range<u32>] {
    let ranges = &ranges[ranges.partition_point(|range| range.end <= run.start)..];
    &ranges[..ranges.partition_point(|range| range.start < run.end)]
}

/// The same positions as ascending, disjoint ranges.
pub(crate) fn ordered(ranges: &[Range<u32>]) -> Cow<'_, [Range<u32>]> {
    if ranges.iter().flat_map(|range| [range.start, range.end]).is_sorted() {
        return ranges.into();
    }
    let mut sorted = ranges.to_vec();
    sorted.sort_by_key(|range| range.start);
    let mut covered = 0;
    sorted.retain_mut(|range| {
        range.start = range.start.max(covered);
        covered = covered.max(range.end);
        range.start < range.end
    });
    sorted.into()
}
