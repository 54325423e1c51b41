//! A query as a tree of index terms, and its walk through tantivy's posting lists.
//!
//! tantivy's own queries gather statistics from every segment for each search, and its unions
//! score thousands of documents ahead. Seeking in the lists costs only what the ranges hold.

use tantivy::postings::{Postings, SegmentPostings};
use tantivy::{DocSet, TERMINATED};

use crate::document::Field;
use crate::score::Scorer;
use crate::segment::Segment;

/// A set of scored places. Its leaves are terms in a [`Plan`] and posting lists in a cursor.
#[derive(Clone, Debug)]
pub(crate) enum Tree<Leaf> {
    /// Every place, with a score of 1.
    Everything,
    Term(Field, Leaf),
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
            Self::Everything => 1.0,
            Self::Term(field, list) => scorer.score(segment, *field, doc, list.term_freq()),
            Self::Best(parts) => parts.iter_mut().map(if_present).fold(0.0, f64::max),
            Self::Several(parts) => {
                parts.iter_mut().map(if_present).fold(0.0, |sum, score| sum + (1.0 - sum) * score)
            }
            Self::All(parts) => (parts.iter_mut())
                .map(|(weight, part)| *weight * part.score(doc, segment, scorer))
                .sum(),
            Self::Without(parts) => parts[0].score(doc, segment, scorer),
        }
    }
}
