//! A query as a tree of index terms, and its walk through tantivy's posting lists.
//!
//! tantivy's own queries gather statistics from every segment for each search, and its unions
//! score thousands of documents ahead. Seeking in the lists costs only what the ranges hold.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use stopover_geo::PlaceId;
use tantivy::postings::{Postings, SegmentPostings};
use tantivy::{DocSet, TERMINATED};

use super::document::Field;
use super::score::Scorer;
use super::segment::Segment;

/// A set of scored places. Its leaves are terms in a [`Plan`] and posting lists in a cursor.
#[derive(Clone, Debug)]
pub(crate) enum Tree<Leaf> {
    /// Every place, with a score of 1.
    Everything,
    Term(Field, Leaf),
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

pub(crate) type Plan = Tree<String>;
pub(crate) type Cursor = Tree<Box<SegmentPostings>>;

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

    /// `None` if the segment plainly has no such place.
    pub(crate) fn open(&self, segment: &Segment) -> Option<Cursor> {
        let any = |parts: &[Self], join: fn(Vec<Cursor>) -> Cursor| {
            let mut parts: Vec<_> = parts.iter().filter_map(|part| part.open(segment)).collect();
            if parts.len() > 1 { Some(join(parts)) } else { parts.pop() }
        };
        match self {
            Self::Everything => Some(Tree::Everything),
            Self::Term(field, term) => {
                Some(Tree::Term(*field, Box::new(segment.postings(*field, term)?)))
            }
            Self::Within(ranges) => {
                let Range { start, end } = segment.places;
                let own = |at: &Range<u32>| at.start.max(start) - start..at.end.min(end) - start;
                let own: Arc<[_]> = touching(ranges, &segment.places).iter().map(own).collect();
                (!own.is_empty()).then_some(Tree::Within(own))
            }
            Self::Best(parts) => any(parts, Tree::Best),
            Self::Several(parts) => any(parts, Tree::Several),
            Self::All(parts) => match &parts[..] {
                [(1.0, only)] => only.open(segment),
                _ => (parts.iter().map(|(weight, part)| Some((*weight, part.open(segment)?))))
                    .collect::<Option<_>>()
                    .map(Tree::All),
            },
            Self::Without(parts) => Some(match (parts[0].open(segment)?, parts[1].open(segment)) {
                (kept, Some(dropped)) => Tree::Without(Box::new([kept, dropped])),
                (kept, None) => kept,
            }),
        }
    }
}

impl Cursor {
    /// The first document from `target` on. Targets must not decrease.
    pub(crate) fn seek(&mut self, mut target: u32) -> u32 {
        match self {
            Self::Everything => target,
            Self::Within(ranges) => {
                let next = ranges.get(ranges.partition_point(|range| range.end <= target));
                next.map_or(TERMINATED, |range| range.start.max(target))
            }
            Self::Term(_, list) if list.doc() >= target => list.doc(),
            Self::Term(_, list) => list.seek(target),
            Self::Best(parts) | Self::Several(parts) => {
                parts.iter_mut().map(|part| part.seek(target)).min().unwrap_or(TERMINATED)
            }
            Self::All(parts) => loop {
                let reached = parts.iter_mut().fold(target, |doc, (_, part)| part.seek(doc));
                if reached == target || reached == TERMINATED {
                    return reached;
                }
                target = reached;
            },
            Self::Without(parts) => loop {
                let doc = parts[0].seek(target);
                if doc == TERMINATED || parts[1].seek(doc) != doc {
                    return doc;
                }
                target = doc + 1;
            },
        }
    }

    /// The score of the document that `seek` just returned.
    pub(crate) fn score(&mut self, doc: u32, segment: &Segment, scorer: &Scorer) -> f64 {
        let if_present = |part: &mut Self| {
            if part.seek(doc) == doc { part.score(doc, segment, scorer) } else { 0.0 }
        };
        match self {
            Self::Everything | Self::Within(_) => 1.0,
            Self::Term(field, list) => scorer.score(segment, *field, doc, list.term_freq()),
            Self::Best(parts) => parts.iter_mut().map(if_present).fold(0.0, f64::max),
            Self::Several(parts) => {
                parts.iter_mut().map(if_present).fold(0.0, |sum, score| sum + (1.0 - sum) * score)
            }
            Self::All(parts) => (parts.iter_mut().filter(|(weight, _)| *weight > 0.0))
                .map(|(weight, part)| *weight * part.score(doc, segment, scorer))
                .sum(),
            Self::Without(parts) => parts[0].score(doc, segment, scorer),
        }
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
