//! A search's values for the junctions it has seen, in space and time that follow their number.

use rustc_hash::FxHashMap;

use crate::ids::NONE;

/// Junctions are in Hilbert order, so a search fills most of each page that it touches.
const PAGE: usize = 64;

/// Pages that are found without hashing, by the low bits of their numbers.
const FRONT: usize = 512;

#[derive(Clone, Debug)]
pub(crate) struct Labels<T> {
    /// A page's number and its first slot, for the first page that came with those low bits.
    front: Box<[(u32, u32); FRONT]>,
    /// The first slots of all other pages.
    starts: FxHashMap<u32, u32>,
    pages: Vec<u32>,
    blank: T,
    /// Indexed by slot.
    pub(crate) values: Vec<T>,
}

impl<T: Copy> Labels<T> {
    pub(crate) fn new(blank: T) -> Self {
        Self {
            front: Box::new([(NONE, 0); FRONT]),
            starts: FxHashMap::default(),
            pages: Vec::new(),
            blank,
            values: Vec::with_capacity(16 * PAGE),
        }
    }

    /// The slot of `id`, which is made if need be.
    #[inline]
    pub(crate) fn slot(&mut self, id: u32) -> usize {
        self.find(id).unwrap_or_else(|| self.add_page(id))
    }

    #[inline]
    pub(crate) fn find(&self, id: u32) -> Option<usize> {
        let page = id / PAGE as u32;
        let start = match self.front[page as usize % FRONT] {
            (first, start) if first == page => start,
            (NONE, _) => return None,
            _ => *self.starts.get(&page)?,
        };
        Some(start as usize + id as usize % PAGE)
    }

    #[inline]
    pub(crate) fn id(&self, slot: usize) -> u32 {
        self.pages[slot / PAGE] * PAGE as u32 + (slot % PAGE) as u32
    }

    #[cold]
    fn add_page(&mut self, id: u32) -> usize {
        let (page, start) = (id / PAGE as u32, self.values.len());
        match &mut self.front[page as usize % FRONT] {
            free @ (NONE, _) => *free = (page, start as u32),
            _ => _ = self.starts.insert(page, start as u32),
        }
        self.pages.push(page);
        self.values.resize(start + PAGE, self.blank);
        start + id as usize % PAGE
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ids_keep_their_slots_when_pages_collide() {
        let ids = (0..5).flat_map(|lap| [3, 70].map(|id| id + lap * (PAGE * FRONT) as u32));
        let mut labels = Labels::new(0);
        for id in ids.clone() {
            assert_eq!(labels.find(id), None);
            let slot = labels.slot(id);
            labels.values[slot] = id;
        }
        for (id, slot) in ids.map(|id| (id, labels.find(id).unwrap())) {
            assert_eq!((labels.id(slot), labels.values[slot]), (id, id));
        }
    }
}
