//! Arrays with a number for each cell, in memory that follows the cells that are used.

use crate::ids::CellId;

/// Cells are in preorder, so those that a search meets share few pages.
const PAGE: usize = 128;

/// Any number of such arrays. Each begins as zeros.
#[derive(Debug)]
pub(super) struct Pages {
    /// For each array in turn, where each of its pages begins.
    directory: Vec<u32>,
    /// The first page stays blank, and stands for all that were never written.
    numbers: Vec<u32>,
}

impl Default for Pages {
    fn default() -> Self {
        Self { directory: Vec::new(), numbers: vec![0; PAGE] }
    }
}

impl Pages {
    pub(super) fn clear(&mut self) {
        self.directory.clear();
        self.numbers.truncate(PAGE);
    }

    pub(super) fn bytes(&self) -> usize {
        4 * (self.directory.len() + self.numbers.len())
    }

    /// Adds an array for so many cells, and gives its handle.
    pub(super) fn add(&mut self, cells: usize) -> u32 {
        let array = self.directory.len();
        self.directory.resize(array + cells.div_ceil(PAGE), 0);
        array as u32
    }

    #[inline(always)]
    pub(super) fn get(&self, array: u32, cell: CellId) -> u32 {
        let page = self.directory[array as usize + cell.index() / PAGE];
        self.numbers[page as usize + cell.index() % PAGE]
    }

    #[inline(always)]
    pub(super) fn set(&mut self, array: u32, cell: CellId, number: u32) {
        let page = &mut self.directory[array as usize + cell.index() / PAGE];
        if *page == 0 {
            *page = self.numbers.len() as u32;
            self.numbers.extend_from_slice(&[0; PAGE]);
        }
        self.numbers[*page as usize + cell.index() % PAGE] = number;
    }
}
