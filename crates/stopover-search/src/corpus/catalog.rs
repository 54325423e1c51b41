//! Statistics over all places, gathered while indexing so that no query has to scan for them.

use std::borrow::Cow;
use std::collections::{BTreeMap, HashMap};
use std::io;
use std::path::Path;

use bytemuck::{Pod, Zeroable};
use stopover_geo::Places;
use stopover_geo::store::{Column, Sections, Writer, damaged};

use super::describe::{Description, items};
use super::document::Field;
use crate::language::vocabulary::Kind;
use crate::language::words::amount;

/// A column with more distinct values than this in one segment does not hold kinds.
const MAX_CATEGORIES: usize = 10_000;

#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct AttributeStats {
    pub(crate) places: u64,
    pub(crate) numbers: u64,
    /// The extremes of the numbers and zero.
    pub(crate) least: f64,
    pub(crate) largest: f64,
}

impl AttributeStats {
    fn add(&mut self, other: Self) {
        self.places += other.places;
        self.numbers += other.numbers;
        self.least = self.least.min(other.least);
        self.largest = self.largest.max(other.largest);
    }
}

/// The lengths of one field, over the places that have it.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Lengths {
    places: u64,
    terms: u64,
}

impl Lengths {
    pub(crate) fn average(self) -> f32 {
        (self.terms.max(1) as f64 / self.places.max(1) as f64) as f32
    }
}

/// The statistics of one segment.
#[derive(Default)]
pub(crate) struct Tally<'a> {
    attributes: HashMap<&'a str, AttributeStats>,
    kinds: HashMap<Kind, u64>,
    categories: HashMap<&'a str, u64>,
    lengths: [Lengths; 4],
}

impl<'a> Tally<'a> {
    pub(crate) fn add(&mut self, place: &Description<'a>, terms: &[String; 4]) {
        for &(key, value) in &place.attributes {
            let (numbers, value) = amount(value).map_or((0, 0.0), |value| (1, value));
            let one = AttributeStats { places: 1, numbers, least: value, largest: value };
            self.attributes.entry(key).or_default().add(one);
        }
        for field in [Field::Name as usize, Field::Text as usize] {
            self.lengths[field].places += u64::from(!terms[field].is_empty());
            self.lengths[field].terms += terms[field].bytes().filter(|&b| b == b' ').count() as u64;
        }
        if place.is_disused || place.is_private() {
            return;
        }
        // Kinds of building and the catch-all "shop" would crowd out what people look for.
        let listed = place.kinds.iter().filter(|tagged| !matches!(tagged.aptness, 1 | 2));
        let mut kinds: Vec<_> = listed.map(|tagged| tagged.kind).collect();
        kinds.sort_unstable();
        kinds.dedup();
        kinds.into_iter().for_each(|kind| *self.kinds.entry(kind).or_default() += 1);
        for category in place.categories.iter().flat_map(|category| items(category)) {
            if self.categories.len() < MAX_CATEGORIES || self.categories.contains_key(category) {
                *self.categories.entry(category).or_default() += 1;
            }
        }
    }
}

pub(crate) struct Catalog {
    /// In the order of `Places::keys`.
    pub(crate) attributes: Column<AttributeStats>,
    /// In the order of `Field::ALL`.
    pub(crate) lengths: Column<Lengths>,
    /// Lines of a label, a tab and a count, commonest first.
    kinds: Column<u8>,
}

impl Catalog {
    pub(crate) fn sum(places: &Places, tallies: &[Tally]) -> Self {
        let mut attributes = vec![AttributeStats::default(); places.keys().len()];
        let mut lengths = vec![Lengths::default(); Field::ALL.len()];
        let mut kinds = BTreeMap::<Cow<str>, u64>::new();
        for tally in tallies {
            for (sum, key) in attributes.iter_mut().zip(places.keys()) {
                sum.add(tally.attributes.get(key).copied().unwrap_or_default());
            }
            for (sum, part) in lengths.iter_mut().zip(tally.lengths) {
                (sum.places, sum.terms) = (sum.places + part.places, sum.terms + part.terms);
            }
            for (kind, count) in &tally.kinds {
                if let Some(label) = kind.label() {
                    *kinds.entry(label.into()).or_default() += count;
                }
            }
            for (category, count) in &tally.categories {
                let label = category.to_lowercase().replace(char::is_control, " ");
                *kinds.entry(label.into()).or_default() += count;
            }
        }
        let mut kinds = Vec::from_iter(kinds);
        kinds.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
        let lines =
            kinds.iter().flat_map(|(label, count)| format!("{label}\t{count}\n").into_bytes());
        let kinds = Vec::from_iter(lines).into();
        Self { attributes: attributes.into(), lengths: lengths.into(), kinds }
    }

    pub(crate) fn kinds(&self) -> impl Iterator<Item = (&str, usize)> {
        str::from_utf8(&self.kinds).unwrap_or_default().lines().filter_map(|line| {
            let (label, count) = line.split_once('\t')?;
            Some((label, count.parse().ok()?))
        })
    }

    /// `owner` names the layout and the places that the index is for.
    pub(crate) fn write(&self, path: &Path, owner: &str) -> io::Result<()> {
        let mut file = Writer::create(path)?;
        file.section("owner", owner.as_bytes())?;
        file.section("attributes", &self.attributes)?;
        file.section("lengths", &self.lengths)?;
        file.section("kinds", &self.kinds)?;
        file.finish()
    }

    pub(crate) fn open(path: &Path, owner: &str) -> io::Result<Self> {
        let file = Sections::open(path)?;
        let lengths = file.column("lengths")?;
        if *file.column::<u8>("owner")? != *owner.as_bytes() || lengths.len() != Field::ALL.len() {
            return Err(damaged("it was built by another release or for other places"));
        }
        Ok(Self { attributes: file.column("attributes")?, lengths, kinds: file.column("kinds")? })
    }
}
