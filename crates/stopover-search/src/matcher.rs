//! A query, prepared against an index, that yields hits for any region.

use std::borrow::Cow;
use std::ops::{ControlFlow, Range};

use stopover_geo::PlaceId;

use crate::constraint::Check;
use crate::corpus::Corpus;
use crate::document::fact;
use crate::error::Error;
use crate::hours::{Clock, Hours, LocalTime};
use crate::interpret::interpret;
use crate::note::Note;
use crate::plan::Plan;
use crate::query::Query;
use crate::words::{amount, phrase_key};

/// How a query is matched and scored.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct Options {
    score_by: Option<String>,
    loose: bool,
    open_at: Option<LocalTime>,
}

impl Options {
    /// Kinds are matched strictly, scores come from BM25, and opening hours are ignored.
    pub fn new() -> Self {
        Self::default()
    }

    /// Scores by a numeric attribute: as it is if none of its values is above 1, else divided by
    /// the largest. A place without a positive number there scores 0.
    pub fn score_by(mut self, attribute: impl Into<String>) -> Self {
        self.score_by = Some(attribute.into());
        self
    }

    /// Also takes, at lower scores, places that only mention the kind that a keyword names.
    pub fn loose(mut self, loose: bool) -> Self {
        self.loose = loose;
        self
    }

    /// Leaves out the places that are known to be closed at that time.
    pub fn open_at(mut self, time: LocalTime) -> Self {
        self.open_at = Some(time);
        self
    }
}

/// A place that matches a query.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Hit {
    /// The place.
    pub place: PlaceId,
    /// From 0 to 1, and comparable between queries.
    pub score: f64,
}

/// A query whose meaning and scores are settled over the whole data, so that any region's hits
/// are exactly the overall hits that lie in it. Made by [`Index::prepare`](crate::Index::prepare).
#[derive(Debug)]
pub struct Matcher<'a> {
    corpus: &'a Corpus,
    plan: Plan,
    checks: Vec<Check<'a>>,
    /// The attribute to score by, and its divisor.
    score_by: Option<(&'a str, f64)>,
    clock: Option<Clock>,
    notes: Vec<Note>,
}

impl<'a> Matcher<'a> {
    pub(crate) fn new(corpus: &'a Corpus, query: &Query, options: &Options) -> Result<Self, Error> {
        let checks = query.constraints.iter().map(|constraint| Check::new(corpus, constraint));
        let checks = checks.collect::<Result<Vec<_>, _>>()?;
        let score_by =
            options.score_by.as_deref().map(|name| match corpus.attribute(name.trim())? {
                (_, stats) if stats.numbers == 0 => {
                    Err(Error::NotNumeric { name: name.to_owned() })
                }
                (key, stats) if stats.least < 0.0 && stats.largest > 0.0 => {
                    Ok((key, stats.largest))
                }
                (key, stats) => Ok((key, stats.largest.max(1.0))),
            });
        let score_by = score_by.transpose()?;

        let (mut notes, mut seen, mut keywords) = (Vec::new(), Vec::new(), Vec::new());
        for keyword in &query.keywords {
            let key = phrase_key(keyword);
            if !seen.contains(&key) {
                seen.push(key);
                keywords.push(interpret(corpus, keyword, options.loose, &mut notes));
            }
        }
        let scored = if keywords.is_empty() { Plan::Everything } else { Plan::Several(keywords) };
        let filters = checks.iter().map(|check| (0.0, check.candidates()));
        let unwanted = [fact::DISUSED, fact::PRIVATE]
            .into_iter()
            .filter(|flag| !checks.iter().any(|check| check.asks_for(flag)));
        let plan = Plan::All([(1.0, scored)].into_iter().chain(filters).collect())
            .without(Plan::Best(unwanted.map(Plan::fact).collect()));
        let mut matcher = Self { corpus, plan, checks, score_by, clock: None, notes };
        if let Some(time) = options.open_at {
            let matches_any = !matcher.is_empty();
            matcher.clock = Some(Clock::new(time));
            if matches_any && matcher.is_empty() {
                matcher.notes.push(Note::AllClosed { query: query.to_string(), time });
            }
        }
        if let Some((key, _)) = score_by.filter(|(key, _)| matcher.all_lack(key)) {
            matcher.notes.push(Note::NoScores { query: query.to_string(), attribute: key.into() });
        }
        Ok(matcher)
    }

    /// The hits among the places whose positions lie in any of `ranges`, in ascending order.
    /// The cost follows the ranges' hits, not the size of the data.
    pub fn fetch(&self, ranges: &[Range<u32>]) -> Vec<Hit> {
        let mut hits = Vec::new();
        let _ = self.each(&ordered(ranges), |place, mut score| {
            if let Some((key, divisor)) = self.score_by {
                let value = self.amount(place, key);
                score = value.filter(|value| *value > 0.0).map_or(0.0, |value| value / divisor);
            }
            hits.push(Hit { place, score: score.min(1.0) });
            ControlFlow::Continue(())
        });
        hits
    }

    /// All hits, in ascending order of place.
    pub fn all(&self) -> Vec<Hit> {
        self.fetch(&self.corpus.whole())
    }

    /// The number of hits in the whole data. It visits each of them.
    pub fn count(&self) -> usize {
        let mut count = 0;
        let _ = self.each(&self.corpus.whole(), |_, _| {
            count += 1;
            ControlFlow::Continue(())
        });
        count
    }

    /// Whether the whole data has no hit. It stops at the first.
    pub fn is_empty(&self) -> bool {
        self.each(&self.corpus.whole(), |_, _| ControlFlow::Break(())).is_continue()
    }

    /// What the user should know about how the query was read.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// What a place's hours say about the time of [`Options::open_at`], if one was given.
    ///
    /// # Panics
    /// If there is no such place.
    pub fn hours(&self, place: PlaceId) -> Option<Hours> {
        self.clock.as_ref().map(|clock| clock.hours(self.corpus.places.get(place)))
    }

    fn amount(&self, place: PlaceId, key: &str) -> Option<f64> {
        self.corpus.places.get(place).attribute(key).and_then(amount)
    }

    /// Whether there are hits, and none of them has a number as `key`.
    fn all_lack(&self, key: &str) -> bool {
        let has = |place, _| {
            self.amount(place, key).map_or(ControlFlow::Continue(()), |_| ControlFlow::Break(()))
        };
        self.each(&self.corpus.whole(), has).is_continue() && !self.is_empty()
    }

    fn each(
        &self,
        ranges: &[Range<u32>],
        mut visit: impl FnMut(PlaceId, f64) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        self.corpus.walk(&self.plan, ranges, |place, score| {
            let passes = self.checks.iter().all(|check| check.holds(self.corpus.places.get(place)))
                && self.hours(place) != Some(Hours::Closed);
            if passes { visit(place, score) } else { ControlFlow::Continue(()) }
        })
    }
}

/// The same positions as ascending, disjoint ranges.
fn ordered(ranges: &[Range<u32>]) -> Cow<'_, [Range<u32>]> {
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
