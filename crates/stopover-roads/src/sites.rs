//! The places between which a table has costs.

use crate::Snap;
use crate::snap::End;

pub(crate) const START: usize = 0;
pub(crate) const END: usize = 1;

/// A trip's two ends, and then its stops, which have one door each.
#[derive(Debug)]
pub(crate) struct Sites {
    ends: [End; 2],
    stops: Vec<Snap>,
}

impl Sites {
    pub(crate) fn new(ends: [&End; 2], stops: &[Snap]) -> Self {
        Self { ends: ends.map(End::clone), stops: stops.to_vec() }
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.ends.len() + self.stops.len()
    }

    #[inline]
    pub(crate) fn doors(&self, site: usize) -> &[Snap] {
        match site.checked_sub(self.ends.len()) {
            Some(stop) => self.stops[stop].alone(),
            None => &self.ends[site],
        }
    }

    /// The doors of each site.
    pub(crate) fn iter(&self) -> impl Iterator<Item = &[Snap]> {
        self.ends.iter().map(|end| &**end).chain(self.stops.chunks_exact(1))
    }
}
