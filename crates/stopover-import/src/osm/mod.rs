//! OpenStreetMap files, read once and in any order of their elements.
//!
//! `pbf`, `xml` and `json` turn a file into [`Batch`]es, which keep every node's location, every
//! way's nodes, and the tags that matter. Those then become places and streets.

mod addresses;
mod answer;
mod area;
mod batch;
mod boundaries;
mod coast;
mod conditions;
mod convert;
mod element;
mod entrances;
mod extract;
mod ferries;
mod file;
mod ground;
mod json;
mod layers;
mod obstacles;
mod pbf;
mod places;
mod profiles;
mod proto;
mod restrictions;
mod seen;
mod squares;
mod street_names;
mod tags;
pub(crate) mod ways;
mod xml;

use stopover_geo::Space;

use crate::gather::sink::Sink;
use crate::input::source::SourceFile;
use crate::{Error, FileReport};
use batch::Batch;
use convert::READING;
use extract::Extract;
use file::read_batches;

const CREDIT: &str = "© OpenStreetMap contributors, ODbL";

/// The maps read so far. They become places and streets only at the end, since a later file may
/// repeat their elements, or hold the rest of a way or a turn restriction that was clipped.
#[derive(Debug, Default)]
pub(crate) struct Maps(Vec<(FileReport, Extract)>);

impl Maps {
    pub(crate) fn read(&mut self, source: &SourceFile, sink: &mut Sink) -> Result<(), Error> {
        sink.set_space(Space::Sphere)?;
        sink.credit(CREDIT);
        let (mut nodes, mut batches) = (Vec::new(), Vec::new());
        let mut keep = |mut batch: Batch| {
            for &line in &batch.misplaced {
                sink.skip("node without a valid location", line);
            }
            sink.progress(READING * source.fraction_read());
            nodes.extend(std::mem::take(&mut batch.locations));
            batch.shrink();
            batches.push(batch);
        };
        read_batches(source, &mut keep)?;
        let (file, extract) = (sink.suspend_file(), Extract::new(nodes, batches));
        match self.0.iter_mut().find(|(_, known)| known.shares_ids_with(&extract)) {
            Some((files, known)) => {
                files.absorb(file);
                known.absorb(extract);
            }
            None => self.0.push((file, extract)),
        }
        Ok(())
    }

    pub(crate) fn convert(self, sink: &mut Sink) -> Result<(), Error> {
        self.0.into_iter().try_for_each(|(file, extract)| {
            sink.resume_file(file);
            convert::convert(extract, sink).map_err(|error| sink.invalid(error.to_string()))?;
            sink.end_file()
        })
    }
}
