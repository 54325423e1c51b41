//! Building and opening the index, and what it knows of the data as a whole.

#[cfg(test)]
mod reference_tests;
pub(crate) mod suggest;

use std::borrow::Cow;
use std::hash::Hash;
use std::ops::Range;
use std::path::Path;
use std::sync::{Mutex, PoisonError};
use std::{fmt, fs, io};

use rayon::prelude::*;
use stopover_geo::{PlaceId, Places};
#[cfg(feature = "hours")]
use stopover_hours::{Diary, LocalTime, Zone};

use self::suggest::{Suggestion, suggest};
use crate::corpus::Corpus;
use crate::corpus::catalog::Catalog;
use crate::corpus::describe::{Description, address};
use crate::corpus::segment::Segment;
use crate::error::Error;
use crate::language::{vocabulary, words};
use crate::locate::standing::{choices, ids, twins};
use crate::locate::{Finding, Located, locate, streets};
use crate::matcher::{Matcher, Options};
use crate::note::Note;
use crate::query::Query;
use crate::read::recent::Recent;

/// Raised whenever the same places would give other terms or other files.
const REVISION: u32 = 5;

const CATALOG: &str = "catalog";

/// Bounds the memory of a build, whatever the number of cores.
const SEGMENTS_AT_ONCE: usize = 8;

/// A search index over [`Places`].
pub struct Index {
    corpus: Corpus,
    recent: Recent,
}

/// The runs of places that form the segments. Small segments keep all cores busy and seeks short,
/// since tantivy's skip lists are linear; few segments open quickly.
fn runs(places: &Places) -> Vec<Range<u32>> {
    runs_of(places.len().div_ceil(SEGMENTS_AT_ONCE).clamp(1 << 16, 1 << 19), places)
}

pub(crate) fn runs_of(size: usize, places: &Places) -> Vec<Range<u32>> {
    let run = |start: usize| start as u32..places.len().min(start + size) as u32;
    (0..places.len()).step_by(size).map(run).collect()
}

fn set<T: Ord>(items: impl Iterator<Item = T>) -> Vec<T> {
    let mut items: Vec<_> = items.collect();
    items.sort_unstable();
    items.dedup();
    items
}

fn owner(places: &Places) -> String {
    format!("{} {} {}", Index::layout(), places.len(), places.keys().len())
}

impl Index {
    /// Indexes the places in memory.
    ///
    /// # Errors
    /// If the underlying index fails, which no data is known to cause.
    pub fn build(places: &Places) -> Result<Self, Error> {
        // No stored layout binds this form, so even a small map is shared among the cores.
        let share = places.len().div_ceil(rayon::current_num_threads());
        let runs = runs_of(share.clamp(1 << 10, 1 << 17), places);
        Ok(Self::build_runs(places, &runs, None, &|_| {})?)
    }

    /// Indexes the places on all cores into `folder`, which must be new or empty, for
    /// [`Index::open`]. `progress` is called now and then with the number of places done so far.
    ///
    /// # Errors
    /// If the files cannot be written, or are there already.
    pub fn build_in(
        places: &Places,
        folder: impl AsRef<Path>,
        progress: impl Fn(usize) + Sync,
    ) -> Result<Self, Error> {
        let folder = folder.as_ref();
        fs::create_dir_all(folder)?;
        let done = Mutex::new(0);
        let advance = |count| {
            let mut done = done.lock().unwrap_or_else(PoisonError::into_inner);
            *done += count;
            progress(*done);
        };
        let index = Self::build_runs(places, &runs(places), Some(folder), &advance)?;
        index.corpus.catalog.write(&folder.join(CATALOG), &owner(places))?;
        Ok(index)
    }

    pub(crate) fn build_runs(
        places: &Places,
        runs: &[Range<u32>],
        folder: Option<&Path>,
        advance: &(dyn Fn(usize) + Sync),
    ) -> io::Result<Self> {
        let build = |run: &Range<u32>| {
            let folder = folder.map(|folder| folder.join(run.start.to_string()));
            Segment::build(places, run.clone(), folder.as_deref(), advance)
        };
        let mut built = Vec::new();
        for batch in runs.chunks(SEGMENTS_AT_ONCE) {
            built.extend(batch.par_iter().map(build).collect::<io::Result<Vec<_>>>()?);
        }
        let (segments, tallies): (_, Vec<_>) = built.into_iter().unzip();
        Ok(Self::of(Corpus::new(places, segments, Catalog::sum(places, &tallies))))
    }

    /// Maps the files that [`Index::build_in`] wrote for these same places. It writes nothing.
    ///
    /// # Errors
    /// If files are missing or cut short, or have another [`Index::layout`].
    pub fn open(places: &Places, folder: impl AsRef<Path>) -> Result<Self, Error> {
        let folder = folder.as_ref();
        let catalog = Catalog::open(&folder.join(CATALOG), &owner(places))?;
        let open = |run: Range<u32>| Segment::open(&folder.join(run.start.to_string()), run);
        let segments = runs(places).into_iter().map(open).collect::<io::Result<_>>()?;
        Ok(Self::of(Corpus::new(places, segments, catalog)))
    }

    fn of(corpus: Corpus) -> Self {
        Self { corpus, recent: Recent::default() }
    }

    #[cfg(test)]
    pub(crate) fn recent(&self) -> &Recent {
        &self.recent
    }

    /// A tag for the form of the stored files, fit for a file name. Files that were written under
    /// another tag must be built again.
    pub fn layout() -> String {
        let (tantivy, vocabulary) = (tantivy::INDEX_FORMAT_VERSION, vocabulary::FINGERPRINT);
        format!("{REVISION}-{tantivy}-{vocabulary}")
    }

    /// The places that are indexed.
    pub fn places(&self) -> &Places {
        &self.corpus.places
    }

    /// Settles what a query means in this data.
    ///
    /// # Errors
    /// If a constraint or the score names an attribute that no place has, if the attribute to
    /// score by is never a number, or if a [certain](Options::certain) address is ambiguous.
    pub fn prepare(&self, query: &Query, options: &Options) -> Result<Matcher<'_>, Error> {
        Matcher::new(&self.corpus, &self.recent, query, options)
    }

    /// A matcher whose only hit is this place, with a score of 1, unless the options exclude it or
    /// it is closed.
    ///
    /// # Panics
    /// If there is no such place.
    pub fn prepare_place(&self, place: PlaceId, options: &Options) -> Matcher<'_> {
        Matcher::of_place(&self.corpus, place, options)
    }

    /// Finds a place by its id, its name or its street address, with the number before or after
    /// and with any town or postcode.
    ///
    /// A whole name or address is preferred to part of one, and that to a near spelling. Show the
    /// user which place was taken.
    pub fn locate(&self, text: &str) -> Located {
        self.locate_with_notes(text).0
    }

    /// The same, with what the user should know: a mended spelling, a part that was passed over,
    /// or that the address is in another town.
    pub fn locate_with_notes(&self, text: &str) -> (Located, Vec<Note>) {
        let found = self.find(text);
        (found.located, found.notes)
    }

    /// The same, with what a route needs to know of the place.
    #[doc(hidden)]
    pub fn find(&self, text: &str) -> Finding {
        let mut notes = Vec::new();
        let all = locate(&self.corpus, text, &mut notes);
        let (located, twins) = match &choices(&self.corpus, &all)[..] {
            [] => (Located::Nowhere, Vec::new()),
            [only] => (Located::Place(only.place), twins(&self.corpus, &all)),
            several => (Located::Ambiguous(ids(several)), Vec::new()),
        };
        Finding { located, notes, is_house: all.first().is_some_and(|first| first.is_house), twins }
    }

    /// The streets that have this name or these words in it, and lie in `town` unless that is empty.
    #[doc(hidden)]
    pub fn streets(&self, name: &str, town: &str) -> Vec<PlaceId> {
        streets(&self.corpus, name, town)
    }

    /// The places with exactly this id. Only merged files give one id to several.
    pub fn with_id(&self, id: &str) -> Vec<PlaceId> {
        self.corpus.with_id(id)
    }

    /// The places' opening hours over some `seconds` before and after `time`, in `zone`.
    #[cfg(feature = "hours")]
    pub fn diary(&self, zone: &Zone, time: LocalTime, seconds: Range<f64>) -> Diary<'_> {
        Diary::new(&self.corpus.hours, &self.corpus.places, zone, time, seconds)
    }

    /// Up to `limit` completions of `prefix`: kinds, commonest first, and then names.
    /// An empty prefix gives the commonest kinds.
    pub fn suggest(&self, prefix: &str, limit: usize) -> Vec<Suggestion> {
        suggest(&self.corpus, prefix, limit)
    }

    /// A short English label such as "pharmacy", or a table's own word for the kind.
    ///
    /// # Panics
    /// If there is no such place.
    pub fn kind(&self, place: PlaceId) -> Option<Cow<'_, str>> {
        Description::of(self.corpus.places.get(place)).label()
    }

    /// The street and the house number, as far as the place states them.
    ///
    /// # Panics
    /// If there is no such place.
    pub fn address(&self, place: PlaceId) -> Option<String> {
        let place = self.corpus.places.get(place);
        address(|key| place.attribute(key))
            .or_else(|| place.attribute("addr:street").map(Into::into))
    }

    /// The kinds in the data with their numbers of places, commonest first. A place counts under
    /// each of its kinds, unless it is disused or private.
    pub fn kinds(&self) -> Vec<(&str, usize)> {
        self.corpus.catalog.kinds().collect()
    }

    /// The attributes in the data with their numbers of places, commonest first.
    pub fn attributes(&self) -> Vec<(&str, usize)> {
        self.corpus.attributes()
    }

    /// A key that is equal for queries that differ only in case, accents, spacing or the order of
    /// their parts. Names of attributes count as different if the data has both.
    pub fn query_key(&self, query: &Query) -> impl Eq + Hash + use<> {
        let keywords = set(query.keywords.iter().map(|word| words::fold(word)));
        let constraints = query.constraints.iter().map(|constraint| {
            let known =
                self.corpus.find_attribute(&constraint.attribute).map(|(key, _)| key.to_owned());
            let attribute = known.unwrap_or_else(|| words::fold(&constraint.attribute));
            (attribute, constraint.comparison, words::fold(&constraint.value))
        });
        (keywords, set(constraints))
    }
}

impl fmt::Debug for Index {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Index").field("places", &self.corpus.places.len()).finish_non_exhaustive()
    }
}
