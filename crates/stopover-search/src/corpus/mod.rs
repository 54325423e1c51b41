//! The indexed places: their terms, how those are stored and scored, and the look-ups that every
//! reading of a text is built from.

pub(crate) mod catalog;
pub(crate) mod cursor;
pub(crate) mod describe;
pub(crate) mod document;
pub(crate) mod plan;
pub(crate) mod score;
pub(crate) mod segment;
pub(crate) mod spelling;

use std::collections::BTreeSet;
use std::fmt;
use std::ops::{ControlFlow, Range};

use stopover_geo::{Ellipse, PlaceId, Places, Point, Space};
use tantivy::TERMINATED;

use self::catalog::{AttributeStats, Catalog};
use self::cursor::Cursor;
use self::document::{Field, fact, kind};
use self::plan::{Plan, touching};
use self::score::{Scorer, rarity};
use self::segment::Segment;
use crate::error::Error;
use crate::language::vocabulary::{Kind, Meaning};
use crate::language::{forms, words};

pub(crate) struct Corpus {
    pub(crate) places: Places,
    pub(crate) segments: Vec<Segment>,
    pub(crate) catalog: Catalog,
    #[cfg(feature = "hours")]
    pub(crate) hours: stopover_hours::Shelf,
    scorer: Scorer,
}

/// The score of the place that a walk has come to. Many walks never ask for it.
pub(crate) struct Score<'a> {
    cursor: &'a mut Cursor,
    doc: u32,
    segment: &'a Segment,
    scorer: &'a Scorer,
}

impl Score<'_> {
    #[inline]
    pub(crate) fn get(self) -> f64 {
        self.cursor.score(self.doc, self.segment, self.scorer)
    }
}

impl Corpus {
    pub(crate) fn new(places: &Places, segments: Vec<Segment>, catalog: Catalog) -> Self {
        let average = |field: Field| catalog.lengths[field as usize].average();
        let scorer = Scorer::new(average(Field::Name), average(Field::Text));
        Self {
            places: places.clone(),
            segments,
            catalog,
            #[cfg(feature = "hours")]
            hours: stopover_hours::Shelf::new(|place| {
                let mut attributes = place.attributes();
                attributes
                    .find(|(key, _)| crate::corpus::describe::is_hours_key(key))
                    .map(|(_, text)| text)
            }),
            scorer,
        }
    }

    /// The attributes with their numbers of places, commonest first.
    pub(crate) fn attributes(&self) -> Vec<(&str, usize)> {
        let counted = self.attribute_stats().map(|(key, stats)| (key, stats.places as usize));
        let mut attributes: Vec<_> = counted.collect();
        attributes.sort_by_key(|&(key, count)| (std::cmp::Reverse(count), key));
        attributes
    }

    fn attribute_stats(&self) -> impl Iterator<Item = (&str, &AttributeStats)> {
        self.places.keys().zip(self.catalog.attributes.iter())
    }

    /// The attribute that `name` stands for, in the data's own spelling.
    pub(crate) fn find_attribute(&self, name: &str) -> Option<(&str, &AttributeStats)> {
        if let Some(exact) = self.attribute_stats().find(|(key, _)| *key == name) {
            return Some(exact);
        }
        let joined = |key: &str| words::fold(key).replace([' ', '_', '-'], "");
        let (folded, unspaced) = (words::fold(name), joined(name));
        (self.attribute_stats().find(|(key, _)| words::fold(key) == folded))
            .or_else(|| self.attribute_stats().find(|(key, _)| joined(key) == unspaced))
    }

    /// The same, or else an error that names the closest attribute.
    pub(crate) fn attribute(&self, name: &str) -> Result<(&str, &AttributeStats), Error> {
        self.find_attribute(name).ok_or_else(|| {
            let (folded, last_word) = (words::fold(name), name.rsplit(' ').next());
            let likeness = |key: &str| {
                strsim::jaro_winkler(&words::fold(key), &folded) + f64::from(Some(key) == last_word)
            };
            // Of equally close keys, `max_by` takes the last, which is then the commonest.
            let keys = self.attributes().into_iter().rev().map(|(key, _)| (likeness(key), key));
            let closest = keys.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, key)| key.into());
            Error::UnknownAttribute { name: name.to_owned(), closest }
        })
    }

    /// How many places have the term.
    pub(crate) fn frequency(&self, field: Field, term: &str) -> u64 {
        self.segments.iter().map(|segment| u64::from(segment.frequency(field, term))).sum()
    }

    pub(crate) fn contains(&self, field: Field, term: &str) -> bool {
        self.segments.iter().any(|segment| segment.frequency(field, term) > 0)
    }

    /// The first terms that begin with `start`, at most `limit` of them.
    pub(crate) fn terms_from(&self, field: Field, start: &str, limit: usize) -> Vec<String> {
        let mut terms = BTreeSet::new();
        for segment in &self.segments {
            let Ok(mut stream) = segment.terms(field).range().ge(start).into_stream() else {
                continue;
            };
            for _ in 0..limit {
                if !stream.advance() || !stream.key().starts_with(start.as_bytes()) {
                    break;
                }
                terms.insert(String::from_utf8_lossy(stream.key()).into_owned());
            }
        }
        terms.into_iter().take(limit).collect()
    }

    fn kind_term(&self, prefix: &str, name: &str) -> Option<Plan> {
        let term = [prefix, name].concat();
        self.contains(Field::Kind, &term).then_some(Plan::Term(Field::Kind, term))
    }

    /// The places of any of the kinds, if the data has such.
    pub(crate) fn of_kinds(&self, kinds: impl IntoIterator<Item = Kind>) -> Option<Plan> {
        let terms =
            |at: Kind| [kind::TAGGED, kind::NAMED].map(|prefix| self.kind_term(prefix, at.0));
        let parts: Vec<_> = kinds.into_iter().flat_map(terms).flatten().collect();
        (!parts.is_empty()).then(|| Plan::best(parts))
    }

    /// If a table's categories have the words: those rows, and the places of their `meaning`.
    pub(crate) fn of_category(&self, words: &[String], meaning: Option<Meaning>) -> Option<Plan> {
        let terms = words.iter().flat_map(|word| words::terms(word));
        let parts = terms.map(|word| Some((1.0, self.kind_term(kind::WORD, &word)?)));
        let category = match parts.collect::<Option<Vec<_>>>()? {
            parts if parts.len() == 1 => Plan::mean(parts),
            parts => self.inhabited(Plan::mean(parts))?,
        };
        let kinds = meaning.into_iter().flat_map(Meaning::kinds);
        // A table that uses the word itself may well mean something else by its synonyms.
        let others = match words {
            [_] => kinds.filter_map(|at| self.kind_term(kind::TAGGED, at.0)).collect(),
            _ => Vec::from_iter(self.of_kinds(kinds)),
        };
        Some(Plan::Best(others.into_iter().chain([category]).collect()))
    }

    /// The places with this whole name, in any language and however it is written.
    pub(crate) fn bearers(&self, name: &str) -> Plan {
        let (key, loose) = forms::keys(name);
        let mut terms =
            vec![fact::name_by_key(&key), fact::name_by_key(&loose), fact::loose_name(&loose)];
        terms.dedup();
        // A name of signs alone has no key to go by.
        terms.retain(|term| term.len() > 2);
        Plan::Best(terms.into_iter().map(Plan::fact).collect())
    }

    pub(crate) fn with_id(&self, id: &str) -> Vec<PlaceId> {
        let mut places = self.first(&Plan::fact(fact::id(id)), usize::MAX);
        places.retain(|&place| self.places.get(place).id() == id);
        places
    }

    /// A metre in the places' space. A plane has no known unit, so there nothing is near.
    pub(crate) fn metre(&self) -> f64 {
        if self.places.space() == Space::Sphere { 1.0 } else { 0.0 }
    }

    /// A set that holds every place within a radius of any of the points.
    pub(crate) fn around(&self, circles: impl IntoIterator<Item = (Point, f64)>) -> Plan {
        let circle =
            |(at, radius): (_, f64)| Ellipse::new(self.places.space(), at, at, 2.0 * radius);
        let ranges = circles.into_iter().flat_map(|at| self.places.ranges(&circle(at)));
        Plan::within(&ranges.collect::<Vec<_>>())
    }

    /// The places that have all the words, in any attributes.
    pub(crate) fn text(&self, words: &[String]) -> Plan {
        let part = |term: String| {
            let weight = rarity(self.frequency(Field::Text, &term), self.places.len() as u64);
            let in_name = Plan::Term(Field::Name, term.clone());
            (weight, Plan::Best(vec![in_name, Plan::Term(Field::Text, term)]))
        };
        Plan::mean(words.iter().flat_map(|word| words::terms(word)).map(part).collect())
    }

    pub(crate) fn whole(&self) -> [Range<u32>; 1] {
        [Range { start: 0, end: self.places.len() as u32 }]
    }

    /// Visits the plan's places within ascending, disjoint `ranges`, in order, with their scores.
    pub(crate) fn walk(
        &self,
        plan: &Plan,
        ranges: &[Range<u32>],
        visit: impl FnMut(PlaceId, Score) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        self.walk_from(|_, segment| Cursor::open(plan, segment), ranges, visit)
    }

    /// The same, with the cursor that `open` gives for each segment and its position.
    pub(crate) fn walk_from(
        &self,
        open: impl Fn(usize, &Segment) -> Option<Cursor>,
        ranges: &[Range<u32>],
        mut visit: impl FnMut(PlaceId, Score) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        for (at, segment) in self.segments.iter().enumerate() {
            let Range { start, end } = segment.places;
            let ranges = touching(ranges, &segment.places);
            let Some(mut cursor) = ranges.first().and_then(|_| open(at, segment)) else {
                continue;
            };
            let mut doc = 0;
            for range in ranges {
                doc = cursor.seek(doc.max(range.start.saturating_sub(start)));
                if doc == TERMINATED {
                    break;
                }
                while doc < range.end.min(end) - start {
                    let score = Score { cursor: &mut cursor, doc, segment, scorer: &self.scorer };
                    visit(PlaceId::new(start + doc), score)?;
                    doc = cursor.seek(doc + 1);
                }
            }
        }
        ControlFlow::Continue(())
    }

    /// The plan's first places, at most `limit` of them.
    pub(crate) fn first(&self, plan: &Plan, limit: usize) -> Vec<PlaceId> {
        let mut found = Vec::new();
        let _ = self.walk(plan, &self.whole(), |place, _| {
            found.push(place);
            if found.len() < limit { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
        found
    }

    /// The plan, if any place matches it.
    pub(crate) fn inhabited(&self, plan: Plan) -> Option<Plan> {
        self.walk(&plan, &self.whole(), |_, _| ControlFlow::Break(())).is_break().then_some(plan)
    }
}

impl fmt::Debug for Corpus {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Corpus").field("places", &self.places.len()).finish_non_exhaustive()
    }
}
