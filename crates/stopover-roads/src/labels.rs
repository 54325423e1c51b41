//! A search's values for the junctions it has seen, in space and time that follow their number.

use rustc_hash::FxHashMap;

/// Junctions are in Hilbert order, so a search fills most of each page that it touches.
const PAGE: usize = 64;

#[derive(Clone, Debug)]
pub(crate) struct Labels<T> {
    starts: FxHashMap<u32, u32>,
    pages: Vec<u32>,
    blank: T,
    /// Indexed by slot.
    pub(crate) values: Vec<T>,
}

impl<T: Copy> Labels<T> {
    pub(crate) fn new(blank: T) -> Self {
        Self { starts: FxHashMap::default(), pages: Vec::new(), blank, values: Vec::new() }
    }

    /// The slot of `id`, which is made if need be.
    #[inline]
    pub(crate) fn slot(&mut self, id: u32) -> usize {
        self.find(id).unwrap_or_else(|| self.add_page(id))
    }

    #[inline]
    pub(crate) fn find(&self, id: u32) -> Option<usize> {
        let start = self.starts.get(&(id / PAGE as u32))?;
        Some(*start as usize + id as usize % PAGE)
    }

    #[inline]
    pub(crate) fn id(&self, slot: usize) -> u32 {
        self.pages[slot / PAGE] * PAGE as u32 + (slot % PAGE) as u32
    }

    #[cold]
    fn add_page(&mut self, id: u32) -> usize {
        let (page, start) = (id / PAGE as u32, self.values.len());
        self.starts.insert(page, start as u32);
        self.pages.push(page);
        self.values.resize(start + PAGE, self.blank);
        start + id as usize % PAGE
    }
}
