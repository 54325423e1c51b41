//! The walk of a plan through tantivy's posting lists.
//!
//! tantivy's own queries gather statistics from every segment for each search, and its unions
//! score thousands of documents ahead. Seeking in the lists costs only what the ranges hold.

use std::fmt;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use tantivy::postings::{Postings, SegmentPostings};
use tantivy::{DocSet, TERMINATED};

use super::document::Field;
use super::plan::{Plan, touching};
use super::score::Scorer;
use super::segment::Segment;

/// An open list takes over a kilobyte, so a plan with more terms opens them for each walk.
const MAX_KEPT_TERMS: usize = 64;

/// A [`Plan`] in one segment, with posting lists for its terms.
#[derive(Clone)]
pub(crate) enum Cursor {
    Everything,
    Term(Field, Box<SegmentPostings>),
    Within(Arc<[Range<u32>]>),
    Best(Vec<Self>),
    Several(Vec<Self>),
    All(Vec<(f64, Self)>),
    Without(Box<Difference>),
}

#[derive(Clone)]
pub(crate) struct Difference {
    kept: Cursor,
    dropped: Cursor,
    /// The document that was last found. `dropped` cannot tell of those before it any more.
    doc: u32,
    /// Nothing is dropped from `doc` up to here, so most documents need no second seek.
    clear_to: u32,
}

impl Cursor {
    /// `None` if the segment plainly has no such place.
    pub(crate) fn open(plan: &Plan, segment: &Segment) -> Option<Self> {
        let open = |part: &Plan| Self::open(part, segment);
        let any = |parts: &[Plan], join: fn(Vec<Self>) -> Self| {
            if let [only] = parts {
                return open(only);
            }
            let mut parts: Vec<_> = parts.iter().filter_map(open).collect();
            if parts.len() > 1 { Some(join(parts)) } else { parts.pop() }
        };
        match plan {
            Plan::Everything => Some(Self::Everything),
            Plan::Term(field, term) => match segment.flagged(*field, term) {
                Some(ranges) => (!ranges.is_empty()).then(|| Self::Within(ranges.clone())),
                None => Some(Self::Term(*field, Box::new(segment.postings(*field, term)?))),
            },
            Plan::Within(ranges) => {
                let Range { start, end } = segment.places;
                let own = |at: &Range<u32>| at.start.max(start) - start..at.end.min(end) - start;
                let own: Arc<[_]> = touching(ranges, &segment.places).iter().map(own).collect();
                (!own.is_empty()).then_some(Self::Within(own))
            }
            Plan::Best(parts) => any(parts, Self::Best),
            Plan::Several(parts) => any(parts, Self::Several),
            Plan::All(parts) => match &parts[..] {
                [(1.0, only)] => open(only),
                _ => (parts.iter().map(|(weight, part)| Some((*weight, open(part)?))))
                    .collect::<Option<_>>()
                    .map(Self::All),
            },
            Plan::Without(parts) => Some(match (open(&parts[0])?, open(&parts[1])) {
                (kept, Some(dropped)) => {
                    Self::Without(Box::new(Difference { kept, dropped, doc: 0, clear_to: 0 }))
                }
                (kept, None) => kept,
            }),
        }
    }

    /// The first document from `target` on. Targets must not decrease.
    ///
    /// Most plans are one term less a few places. This much is inlined, and serves them.
    #[inline(always)]
    pub(crate) fn seek(&mut self, target: u32) -> u32 {
        match self {
            Self::Term(_, list) if list.doc() >= target => list.doc(),
            Self::Term(_, list) => list.seek(target),
            Self::Without(difference) => difference.seek(target),
            _ => self.seek_in_parts(target),
        }
    }

    fn seek_in_parts(&mut self, mut target: u32) -> u32 {
        match self {
            Self::Everything => target,
            Self::Within(ranges) => {
                let next = ranges.get(ranges.partition_point(|range| range.end <= target));
                next.map_or(TERMINATED, |range| range.start.max(target))
            }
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
            Self::Term(..) | Self::Without(_) => self.seek(target),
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
            Self::Without(difference) => difference.kept.score(doc, segment, scorer),
        }
    }
}

impl Difference {
    fn seek(&mut self, target: u32) -> u32 {
        self.doc = self.kept.seek(target.max(self.doc));
        while self.doc >= self.clear_to && self.doc != TERMINATED {
            self.clear_to = self.dropped.seek(self.doc);
            if self.clear_to == self.doc {
                self.doc = self.kept.seek(self.doc + 1);
            }
        }
        self.doc
    }
}

/// A plan that is walked many times. Copying an unused cursor costs far less than finding its
/// terms and decoding their first blocks again.
pub(crate) struct Rewound {
    plan: Plan,
    /// One for each segment, or none if the plan is too large.
    cursors: Box<[OnceLock<Option<Cursor>>]>,
}

impl Rewound {
    pub(crate) fn new(plan: Plan, segments: usize) -> Self {
        let kept = if plan.terms() <= MAX_KEPT_TERMS { segments } else { 0 };
        Self { plan, cursors: (0..kept).map(|_| OnceLock::new()).collect() }
    }

    pub(crate) fn plan(&self) -> &Plan {
        &self.plan
    }

    /// As [`Cursor::open`], for the segment at position `at`.
    pub(crate) fn open(&self, at: usize, segment: &Segment) -> Option<Cursor> {
        let open = || Cursor::open(&self.plan, segment);
        self.cursors.get(at).map_or_else(open, |cursor| cursor.get_or_init(open).clone())
    }
}

impl fmt::Debug for Rewound {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.plan.fmt(f)
    }
}
