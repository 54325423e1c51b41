//! What an import ends in.

use stopover_geo::Places;
use stopover_geo::ground::Ground;
use stopover_roads::Streets;

use crate::Report;

/// Everything that an [`Importer`](crate::Importer) read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Imported {
    /// The places of all files.
    pub places: Places,
    /// The street network, if any file had streets.
    pub streets: Option<Streets>,
    /// What there is to draw under a route, if that was asked for.
    #[doc(hidden)]
    pub ground: Ground,
    /// What was read and skipped.
    pub report: Report,
    /// The notices that the data's licences ask to be shown.
    pub credits: Vec<String>,
}
