//! A tantivy index over a run of consecutive places, in which a document's number is its place's
//! offset in the run.

use std::io::Write;
use std::ops::Range;
use std::path::Path;
use std::sync::{Arc, OnceLock};
use std::{fs, io};

use stopover_geo::store::{damaged, sync};
use stopover_geo::{PlaceId, Places};
use tantivy::directory::{Directory, RamDirectory};
use tantivy::fieldnorm::FieldNormReader;
use tantivy::postings::SegmentPostings;
use tantivy::schema::{IndexRecordOption, Schema, TextFieldIndexing, TextOptions};
use tantivy::store::Compressor;
use tantivy::termdict::TermDictionary;
use tantivy::{
    DocSet, IndexSettings, InvertedIndexReader, SegmentReader, TERMINATED, TantivyDocument,
};

use super::catalog::Tally;
use super::describe::Description;
use super::document::{Analyser, Field, fact};

/// This only sizes the writer's first hash table, which grows as needed.
const WRITER_BYTES_PER_PLACE: usize = 100;
const MIN_WRITER_BYTES: usize = 1 << 20;

const PLACES_BETWEEN_REPORTS: usize = 1 << 14;

/// The facts that nearly every query leaves out.
const FLAGS: [&str; 2] = [fact::DISUSED, fact::PRIVATE];

pub(crate) struct Segment {
    pub(crate) places: Range<u32>,
    fields: Vec<Arc<InvertedIndexReader>>,
    pub(crate) name_lengths: FieldNormReader,
    pub(crate) text_lengths: FieldNormReader,
    /// The documents with each of the [`FLAGS`], decoded at their first use.
    flagged: [OnceLock<Arc<[Range<u32>]>>; 2],
}

fn handle(field: Field) -> tantivy::schema::Field {
    tantivy::schema::Field::from_field_id(field as u32)
}

fn record_option(field: Field) -> IndexRecordOption {
    if field == Field::Fact { IndexRecordOption::Basic } else { IndexRecordOption::WithFreqs }
}

fn schema() -> Schema {
    let mut schema = Schema::builder();
    for field in Field::ALL {
        let indexing = TextFieldIndexing::default()
            .set_tokenizer("whitespace")
            .set_index_option(record_option(field))
            .set_fieldnorms(matches!(field, Field::Name | Field::Text));
        let options = TextOptions::default().set_indexing_options(indexing);
        schema.add_text_field(&format!("{field:?}").to_lowercase(), options);
    }
    schema.build()
}

/// Writes an index that is in memory as plain files. tantivy's own writing would add a hidden one,
/// leave another readable by its owner alone, and fail where the file system cannot sync.
fn save(index: &tantivy::Index, memory: &RamDirectory, folder: &Path) -> io::Result<()> {
    fs::create_dir(folder)?;
    for name in index.directory().list_managed_files() {
        let bytes = memory.open_read(&name).map_err(io::Error::other)?.read_bytes()?;
        let mut file = fs::File::create_new(folder.join(name))?;
        file.write_all(&bytes)?;
        sync(&file)?;
    }
    Ok(())
}

impl Segment {
    /// Indexes a run of places into `folder`, or into memory. `advance` hears of places done.
    pub(crate) fn build<'a>(
        places: &'a Places,
        run: Range<u32>,
        folder: Option<&Path>,
        advance: &(dyn Fn(usize) + Sync),
    ) -> io::Result<(Self, Tally<'a>)> {
        let settings = IndexSettings {
            // The default depends on the features that other crates of the program give tantivy.
            docstore_compression: Compressor::None,
            docstore_compress_dedicated_thread: false,
            ..IndexSettings::default()
        };
        let memory = RamDirectory::create();
        let budget = MIN_WRITER_BYTES.max(run.len() * WRITER_BYTES_PER_PLACE);
        // Unlike the usual writer, this one keeps documents in order and never merges them.
        let mut writer = (tantivy::Index::builder().schema(schema()).settings(settings))
            .single_segment_index_writer(memory.clone(), budget)
            .map_err(io::Error::other)?;
        let (mut analyser, mut tally) = (Analyser::default(), Tally::default());
        for (done, at) in (1_usize..).zip(run.clone()) {
            let place = Description::of(places.get(PlaceId::new(at)));
            let terms = analyser.analyse(&place);
            tally.add(&place, terms);
            let mut document = TantivyDocument::new();
            for (field, terms) in Field::ALL.into_iter().zip(terms) {
                if !terms.is_empty() {
                    document.add_text(handle(field), terms);
                }
            }
            writer.add_document(document).map_err(io::Error::other)?;
            if done.is_multiple_of(PLACES_BETWEEN_REPORTS) {
                advance(PLACES_BETWEEN_REPORTS);
            }
        }
        let index = writer.finalize().map_err(io::Error::other)?;
        advance(run.len() % PLACES_BETWEEN_REPORTS);
        let Some(folder) = folder else { return Ok((Self::read(&index, run)?, tally)) };
        save(&index, &memory, folder)?;
        Ok((Self::open(folder, run)?, tally))
    }

    pub(crate) fn open(folder: &Path, run: Range<u32>) -> io::Result<Self> {
        Self::read(&tantivy::Index::open_in_dir(folder).map_err(io::Error::other)?, run)
    }

    /// Goes past tantivy's `IndexReader`, which would write a lock file.
    fn read(index: &tantivy::Index, places: Range<u32>) -> io::Result<Self> {
        let segments = index.searchable_segments().map_err(io::Error::other)?;
        let [segment] = &segments[..] else { return Err(damaged("a segment is missing")) };
        if index.schema() != schema() || segment.meta().max_doc() as usize != places.len() {
            return Err(damaged("a segment belongs to another index"));
        }
        let read = || {
            let reader = SegmentReader::open(segment)?;
            let fields = Field::ALL.iter().map(|&field| reader.inverted_index(handle(field)));
            tantivy::Result::Ok(Self {
                places,
                fields: fields.collect::<Result<_, _>>()?,
                name_lengths: reader.get_fieldnorms_reader(handle(Field::Name))?,
                text_lengths: reader.get_fieldnorms_reader(handle(Field::Text))?,
                flagged: Default::default(),
            })
        };
        read().map_err(io::Error::other)
    }

    pub(crate) fn terms(&self, field: Field) -> &TermDictionary {
        self.fields[field as usize].terms()
    }

    // Reading mapped memory cannot fail, so below an error is the same as an absent term.

    pub(crate) fn frequency(&self, field: Field, term: &str) -> u32 {
        self.terms(field).get(term).ok().flatten().map_or(0, |info| info.doc_freq)
    }

    pub(crate) fn postings(&self, field: Field, term: &str) -> Option<SegmentPostings> {
        let info = self.terms(field).get(term).ok()??;
        self.fields[field as usize].read_postings_from_terminfo(&info, record_option(field)).ok()
    }

    /// If the term is one of the [`FLAGS`], its documents as ascending, disjoint ranges.
    pub(crate) fn flagged(&self, field: Field, term: &str) -> Option<&Arc<[Range<u32>]>> {
        let flag = FLAGS.iter().position(|flag| field == Field::Fact && *flag == term)?;
        Some(self.flagged[flag].get_or_init(|| {
            let Some(mut list) = self.postings(field, term) else { return Arc::default() };
            let docs = std::iter::successors(Some(list.doc()), |&doc| {
                (doc != TERMINATED).then(|| list.advance())
            });
            docs.filter(|&doc| doc != TERMINATED).map(|doc| doc..doc + 1).collect()
        }))
    }
}
