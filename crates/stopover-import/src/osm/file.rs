//! Reading an OpenStreetMap file in any of its formats.

use super::batch::Batch;
use super::{json, pbf, xml};
use crate::Error;
use crate::input::source::SourceFile;

pub(super) fn read_batches(source: &SourceFile, keep: &mut impl FnMut(Batch)) -> Result<(), Error> {
    let head = source.head(4096)?;
    match crate::syntax::xml::encoding(&head) {
        Some(_) => xml::read(source, keep),
        None if json::is_json(&head) => json::read(source, keep),
        None => pbf::read(source, keep),
    }
}
