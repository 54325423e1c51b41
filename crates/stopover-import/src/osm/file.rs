//! Reading an OpenStreetMap file in either format.

use super::batch::Batch;
use super::{pbf, xml};
use crate::Error;
use crate::source::Source;

pub(super) fn read_batches(source: &Source, keep: &mut impl FnMut(Batch)) -> Result<(), Error> {
    match xml::encoding(&source.head(4096)?) {
        Some(encoding) => xml::read(source, encoding, keep),
        None => pbf::read(source, keep),
    }
}
