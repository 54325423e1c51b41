//! The indexed places, and the look-ups that every reading of a text is built from.

use std::fmt;
use std::ops::{ControlFlow, Range};

use stopover_geo::{PlaceId, Places};
use tantivy::TERMINATED;

use crate::catalog::{AttributeStats, Catalog};
use crate::document::{Field, kind};
use crate::error::Error;
use crate::plan::Plan;
use crate::score::{Scorer, rarity};
use crate::segment::Segment;
use crate::vocabulary::Meaning;
use crate::words;

pub(crate) struct Corpus {
    pub(crate) places: Places,
    pub(crate) segments: Vec<Segment>,
    pub(crate) catalog: Catalog,
    scorer: Scorer,
}

impl Corpus {
    pub(crate) fn new(places: &Places, segments: Vec<Segment>, catalog: Catalog) -> Self {
        let average = |field: Field| catalog.lengths[field as usize].average();
        let scorer = Scorer::new(average(Field::Name), average(Field::Text));
        Self { places: places.clone(), segments, catalog, scorer }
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
        let joined = |key: &str| words::fold(key).replace([' ', '_', '-'], "");
        let (folded, unspaced) = (words::fold(name), joined(name));
        (self.attribute_stats().find(|(key, _)| *key == name))
            .or_else(|| self.attribute_stats().find(|(key, _)| words::fold(key) == folded))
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

    /// The places of the kind that the words name, if the data has any.
    pub(crate) fn of_kind(&self, words: &[String], meaning: Option<Meaning>) -> Option<Plan> {
        let term = |term: String| {
            self.contains(Field::Kind, &term).then_some(Plan::Term(Field::Kind, term))
        };
        let terms = words.iter().flat_map(|word| words::terms(word));
        let parts: Option<Vec<_>> =
            terms.map(|word| Some((1.0, term([kind::WORD, &word].concat())?))).collect();
        let category = parts.and_then(|parts| match parts.len() {
            1 => Some(Plan::mean(parts)),
            _ => self.inhabited(Plan::mean(parts)),
        });
        // A table that uses the word itself may well mean something else by its synonyms.
        let prefixes: &[_] = match (&category, words) {
            (Some(_), [_]) => &[kind::TAGGED],
            _ => &[kind::TAGGED, kind::NAMED],
        };
        let kinds = meaning.into_iter().flat_map(Meaning::kinds);
        let terms = kinds.flat_map(|kind| prefixes.iter().map(move |&at| [at, kind.0].concat()));
        let parts: Vec<_> = terms.filter_map(term).chain(category).collect();
        (!parts.is_empty()).then_some(Plan::Best(parts))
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
        mut visit: impl FnMut(PlaceId, f64) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        for segment in &self.segments {
            let Range { start, end } = segment.places;
            let ranges = &ranges[ranges.partition_point(|range| range.end <= start)..];
            let ranges = &ranges[..ranges.partition_point(|range| range.start < end)];
            let Some(mut cursor) = ranges.first().and_then(|_| plan.open(segment)) else {
                continue;
            };
            let mut doc = 0;
            for range in ranges {
                doc = cursor.seek(doc.max(range.start.saturating_sub(start)));
                if doc == TERMINATED {
                    break;
                }
                while doc < range.end.min(end) - start {
                    visit(PlaceId::new(start + doc), cursor.score(doc, segment, &self.scorer))?;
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
