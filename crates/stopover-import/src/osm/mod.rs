//! OpenStreetMap files, read once and in any order of their elements.
//!
//! `pbf` and `xml` turn a file into [`Batch`]es, which keep every node's location, every way's
//! nodes, and the tags that matter. Those then become places and streets.

mod area;
mod batch;
mod convert;
mod pbf;
mod places;
mod profiles;
mod proto;
mod restrictions;
mod street_names;
mod tags;
mod xml;

use stopover_geo::Space;

use crate::Error;
use crate::sink::Sink;
use crate::source::Source;
use batch::{Batch, Extract};

const CREDIT: &str = "© OpenStreetMap contributors, ODbL";

/// The share of the work that is done once the file has been read.
const READING: f64 = 0.6;

pub(crate) fn read(source: &Source, sink: &mut Sink) -> Result<(), Error> {
    sink.set_space(Space::Sphere)?;
    sink.credit(CREDIT);
    let mut extract = Extract::default();
    let mut keep = |batch: Batch| {
        batch.misplaced.iter().for_each(|&line| sink.skip("node without a valid location", line));
        sink.progress(READING * source.fraction_read());
        extract.add(batch);
    };
    match xml::encoding(&source.head(4096)?) {
        Some(encoding) => xml::read(source, encoding, &mut keep)?,
        None => pbf::read(source, &mut keep)?,
    }
    convert::convert(extract, sink).map_err(|error| source.invalid(None, error.to_string()))
}
