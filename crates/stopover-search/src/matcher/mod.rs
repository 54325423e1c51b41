//! A query, prepared against an index, that yields hits for any region.

mod constraint;
mod fame;
#[cfg(feature = "hours")]
mod hours;
mod sieve;

use std::ops::{ControlFlow, Range};

use stopover_geo::PlaceId;

use self::constraint::Check;
use self::fame::fame;
use self::sieve::Sieve;
use crate::corpus::cursor::Rewound;
use crate::corpus::document::fact;
use crate::corpus::plan::{Plan, ordered};
use crate::corpus::{Corpus, Score};
use crate::error::Error;
use crate::language::words::amount;
use crate::note::Note;
use crate::query::Query;
use crate::read::near::Near;
use crate::read::recent::Recent;
use crate::read::sense::Context;
use crate::read::{Reading, anywhere};

/// How many places are looked at to say what would match.
const EXAMPLES: usize = 200;

/// A sight's parts of one name lie within so many metres of each other.
const TWINS: f64 = 150.0;

/// A fetch begins with room for so many hits, which is enough for most in a town.
const USUAL_HITS: usize = 64;

/// How a query is matched and scored.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct Options {
    score_by: Option<String>,
    loose: bool,
    certain: bool,
    excluded: Vec<PlaceId>,
    #[cfg(feature = "hours")]
    open_at: Option<stopover_hours::LocalTime>,
    known_hours: bool,
}

impl Options {
    /// Kinds are matched strictly, scores come from BM25, and opening hours are ignored.
    pub fn new() -> Self {
        Self::default()
    }

    /// Scores by a numeric attribute: as it is if none of its values is above 1, else divided by
    /// the largest. A place without a positive number there scores 0. Unless the data has such an
    /// attribute, `fame` scores by how well known the tags show a place to be.
    pub fn score_by(mut self, attribute: impl Into<String>) -> Self {
        self.score_by = Some(attribute.into());
        self
    }

    /// Lets any one keyword be enough, and also takes, at lower scores, places that only mention
    /// the kind that a keyword names.
    pub fn loose(mut self, loose: bool) -> Self {
        self.loose = loose;
        self
    }

    /// Reads the query as a stop of a route, where one stray match is one too many: an address,
    /// an id or a whole name means the place that [`Index::locate`](crate::Index::locate) would
    /// give, at a score of 1. Such a place is taken even if its hours are unknown, and an address
    /// has no hours. A chain's name still means any branch.
    pub fn certain(mut self, certain: bool) -> Self {
        self.certain = certain;
        self
    }

    /// Leaves out these places, besides those of earlier calls.
    pub fn exclude(mut self, places: impl IntoIterator<Item = PlaceId>) -> Self {
        self.excluded.extend(places);
        self
    }
}

/// A place that matches a query.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Hit {
    /// The place.
    pub place: PlaceId,
    /// From 0 to 1, and comparable between queries.
    pub score: f64,
}

/// What scores come from, if not from the text.
#[derive(Clone, Copy, Debug)]
enum Scoring<'a> {
    /// An attribute, and what its values are divided by.
    Attribute(&'a str, f64),
    Fame,
}

/// A query whose meaning and scores are settled over the whole data, so that any region's hits
/// are exactly the overall hits that lie in it. Made by [`Index::prepare`](crate::Index::prepare).
#[derive(Debug)]
pub struct Matcher<'a> {
    corpus: &'a Corpus,
    /// The places that match the keywords, and what those were taken for.
    wanted: Plan,
    subject: String,
    /// Why the keywords match nothing, if they do not.
    miss: Option<String>,
    sieves: Vec<Sieve<'a>>,
    /// `wanted`, narrowed by the sieves.
    plan: Rewound,
    score_by: Option<Scoring<'a>>,
    #[cfg(feature = "hours")]
    open_at: Option<stopover_hours::HoursAt<'a>>,
    known_hours: bool,
    /// Whether the query means one certain place.
    is_one: bool,
    /// Whether a place that is mapped several times is a hit only once.
    is_once: bool,
    /// If it is a certain address, the place that marks the house.
    house: Option<PlaceId>,
    notes: Vec<Note>,
}

impl<'a> Matcher<'a> {
    pub(crate) fn new(
        corpus: &'a Corpus,
        recent: &Recent,
        query: &Query,
        options: &Options,
    ) -> Result<Self, Error> {
        let checks = query.constraints.iter().map(|constraint| Check::new(corpus, constraint));
        let checks = checks.collect::<Result<Vec<_>, _>>()?;
        let score_by = options.score_by.as_deref().map(|name| scoring(corpus, name)).transpose()?;
        let flags = [fact::DISUSED, fact::PRIVATE].into_iter();
        let flags = flags.filter(|flag| !checks.iter().any(|check| check.asks_for(flag)));
        let unused = Plan::Best(flags.map(Plan::fact).collect());
        let Options { loose, certain, .. } = *options;
        let cx = Context { corpus, loose, certain, unused: &unused, towns: &[] };
        let mut reading = recent.read(cx, query)?;
        if reading.wanted.as_ref().is_some_and(|wanted| wanted.house.is_some()) {
            // What holds for a shop in the house does not hold for the house.
            return Ok(Self::sifting(corpus, reading, [], &Options::new()));
        }
        let near = std::mem::take(&mut reading.near);
        if !near.is_empty() || !checks.is_empty() || !reading.towns.is_empty() {
            reading.wanted.get_or_insert_with(anywhere);
        }
        let written = query.constraints.iter().map(ToString::to_string);
        let checks =
            checks.into_iter().zip(written).map(|(check, text)| Sieve::Constraint(check, text));
        let is_one = reading.wanted.as_ref().is_some_and(|wanted| wanted.is_one);
        let unused = if is_one { Plan::fact(fact::DISUSED) } else { unused };
        let in_use = (!reading.is_exact).then_some(Sieve::InUse(unused));
        let mut matcher = Self::sifting(corpus, reading, in_use.into_iter().chain(checks), options);
        matcher.score_by = score_by;
        matcher.sift_by_hours(query, options);
        near.into_iter().for_each(|near| matcher.keep_near(near));
        if let Some(Scoring::Attribute(key, _)) = score_by
            && matcher.all_lack(key)
        {
            matcher.notes.push(Note::NoScores { query: query.to_string(), attribute: key.into() });
        }
        Ok(matcher)
    }

    pub(crate) fn of_place(corpus: &'a Corpus, place: PlaceId, options: &Options) -> Self {
        let mut matcher = Self::sifting(corpus, Reading::of_place(corpus, place), [], options);
        matcher.keep_open(options);
        matcher
    }

    /// The matcher without hours, nearness or scores by an attribute.
    fn sifting(
        corpus: &'a Corpus,
        reading: Reading,
        sieves: impl IntoIterator<Item = Sieve<'a>>,
        options: &Options,
    ) -> Self {
        let nothing =
            || anywhere().missing("the query only says what to leave out; add a kind".into());
        let wanted = reading.wanted.unwrap_or_else(nothing);
        let unwanted = reading.unwanted.into_iter().map(|at| Sieve::Not(at.plan, at.reading));
        let towns = reading.towns.into_iter().map(Sieve::In);
        let mut sieves: Vec<_> = towns.chain(unwanted).chain(sieves).collect();
        if !options.excluded.is_empty() {
            sieves.push(Sieve::Excluded(Plan::only(options.excluded.iter().copied())));
        }
        let plan = sieves.iter().fold(wanted.plan.clone(), |plan, sieve| sieve.narrow(plan));
        Self {
            corpus,
            plan: Rewound::new(plan, corpus.segments.len()),
            wanted: wanted.plan,
            subject: wanted.reading,
            miss: wanted.miss,
            sieves,
            score_by: None,
            #[cfg(feature = "hours")]
            open_at: None,
            known_hours: false,
            is_one: wanted.is_one,
            is_once: wanted.is_once,
            house: wanted.house,
            notes: [wanted.notes, reading.notes].concat(),
        }
    }

    /// This comes last, since what is near depends on what else is left.
    fn keep_near(&mut self, near: Near) {
        let (places, closest) = near.select(self.corpus, |region| {
            let mut found = Vec::new();
            let plan = self.plan.plan().clone().among(region);
            let _ = self.corpus.walk(&plan, &self.corpus.whole(), |place, _| {
                found.extend(self.passes(place).then_some(place));
                ControlFlow::Continue(())
            });
            found
        });
        if let Some(closest) = closest {
            self.notes
                .push(Note::NoneNear { place: near.name.clone(), metres: closest.round() as u64 });
        }
        let sieve = Sieve::Near(places, near.name);
        let plan = sieve.narrow(self.plan.plan().clone());
        self.plan = Rewound::new(plan, self.corpus.segments.len());
        self.sieves.push(sieve);
    }
}

impl Matcher<'_> {
    /// The hits among the places whose positions lie in any of `ranges`, in ascending order.
    /// The cost follows the ranges' hits, not the size of the data.
    pub fn fetch(&self, ranges: &[Range<u32>]) -> Vec<Hit> {
        let mut hits = Vec::with_capacity(USUAL_HITS);
        let _ = self.each(&ordered(ranges), |place, score| {
            let score = match self.score_by {
                Some(Scoring::Fame) => fame(self.corpus.places.get(place)),
                Some(Scoring::Attribute(key, divisor)) => {
                    let value = self.amount(place, key);
                    value.filter(|value| *value > 0.0).map_or(0.0, |value| value / divisor)
                }
                None => score.get(),
            };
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

    /// Whether the query means one [certain](Options::certain) place, by its id or its name.
    #[doc(hidden)]
    pub fn is_one_place(&self) -> bool {
        self.is_one
    }

    /// If the query is a [certain](Options::certain) address, the place that marks the house.
    #[doc(hidden)]
    pub fn house(&self) -> Option<PlaceId> {
        self.house
    }

    /// What the query was taken to mean, in a few English words such as "hotel with wifi".
    pub fn reading(&self) -> String {
        self.reading_of(&self.sieves)
    }

    fn reading_of(&self, sieves: &[Sieve]) -> String {
        sieves.iter().fold(self.subject.clone(), |reading, sieve| reading + &sieve.reading())
    }

    /// If there is no hit: which part of the query matched nothing, and what would.
    pub fn why_empty(&self) -> Option<String> {
        if !self.is_empty() {
            return None;
        } else if self.miss.is_some() {
            return self.miss.clone();
        }
        let passing = |sieves: &[Sieve]| {
            let plan = sieves.iter().fold(self.wanted.clone(), |plan, sieve| sieve.narrow(plan));
            let mut found = Vec::new();
            let _ = self.corpus.walk(&plan, &self.corpus.whole(), |place, _| {
                let place = self.corpus.places.get(place);
                let passes = sieves.iter().all(|sieve| sieve.holds(self.corpus, place));
                found.extend(passes.then_some(place));
                if found.len() < EXAMPLES {
                    ControlFlow::Continue(())
                } else {
                    ControlFlow::Break(())
                }
            });
            found
        };
        let mut before = passing(&[]);
        if before.is_empty() {
            return Some("the data has no places".to_owned());
        }
        // Nearness empties nothing that the hours had not emptied.
        let sieves = self.sieves.iter().take_while(|sieve| !matches!(sieve, Sieve::Near(..)));
        for (at, sieve) in sieves.enumerate() {
            let after = passing(&self.sieves[..=at]);
            if after.is_empty() {
                return Some(sieve.objection(&self.reading_of(&self.sieves[..at]), &before));
            }
            before = after;
        }
        let why = match (self.known_hours, self.has_time()) {
            (true, false) => "has unknown hours; allow those",
            (true, true) => "is closed then or has unknown hours; try another time",
            (false, _) => "is closed then; try another time",
        };
        Some(format!("every match of {:?} {why}", self.reading()))
    }

    /// What the user should know about how the query was read.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    fn amount(&self, place: PlaceId, key: &str) -> Option<f64> {
        self.corpus.places.get(place).attribute(key).and_then(amount)
    }

    /// Whether there are hits, and none of them has a number as `key`.
    fn all_lack(&self, key: &str) -> bool {
        let has = |place, _: Score| {
            self.amount(place, key).map_or(ControlFlow::Continue(()), |_| ControlFlow::Break(()))
        };
        self.each(&self.corpus.whole(), has).is_continue() && !self.is_empty()
    }

    fn each(
        &self,
        ranges: &[Range<u32>],
        mut visit: impl FnMut(PlaceId, Score) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let is_exact = self.sieves.iter().all(Sieve::is_exact)
            && !self.has_time()
            && !self.known_hours
            && !self.is_once;
        let open = |at, segment: &_| self.plan.open(at, segment);
        self.corpus.walk_from(open, ranges, |place, score| {
            if is_exact || self.passes(place) {
                visit(place, score)
            } else {
                ControlFlow::Continue(())
            }
        })
    }

    /// Whether a place of the plan is a hit.
    fn passes(&self, place: PlaceId) -> bool {
        self.suits(place) && !(self.is_once && self.is_outshone(place))
    }

    /// Whether a better known match of the same name stands beside it.
    fn is_outshone(&self, id: PlaceId) -> bool {
        let places = &self.corpus.places;
        let place = places.get(id);
        let Some(name) = place.name() else { return false };
        let (rank, reach) = ((fame(place), id), TWINS * self.corpus.metre());
        let around = places.ranges_near(&[(place.point(), reach)]);
        let mut better = Vec::new();
        let _ = self.corpus.walk(&self.corpus.bearers(name), &ordered(&around), |other, _| {
            let twin = places.get(other);
            let is_near = places.space().distance(twin.point(), place.point()) <= reach;
            better.extend((other != id && is_near && (fame(twin), other) > rank).then_some(other));
            ControlFlow::Continue(())
        });
        better.retain(|&other| self.suits(other));
        !better.is_empty()
            && self.corpus.inhabited(self.plan.plan().clone().among(Plan::only(better))).is_some()
    }

    fn suits(&self, place: PlaceId) -> bool {
        self.sieves.iter().all(|sieve| sieve.holds(self.corpus, self.corpus.places.get(place)))
            && self.suits_hours(place)
    }
}

/// Without the feature, no option asks about hours.
#[cfg(not(feature = "hours"))]
impl Matcher<'_> {
    fn keep_open(&mut self, _: &Options) {}

    fn sift_by_hours(&mut self, _: &Query, _: &Options) {}

    fn has_time(&self) -> bool {
        false
    }

    fn suits_hours(&self, _: PlaceId) -> bool {
        true
    }
}

fn scoring<'a>(corpus: &'a Corpus, name: &str) -> Result<Scoring<'a>, Error> {
    if name.trim().eq_ignore_ascii_case("fame") && corpus.find_attribute("fame").is_none() {
        return Ok(Scoring::Fame);
    }
    match corpus.attribute(name.trim())? {
        (_, stats) if stats.numbers == 0 => Err(Error::NotNumeric { name: name.to_owned() }),
        (key, stats) if stats.least < 0.0 && stats.largest > 0.0 => {
            Ok(Scoring::Attribute(key, stats.largest))
        }
        (key, stats) => Ok(Scoring::Attribute(key, stats.largest.max(1.0))),
    }
}
