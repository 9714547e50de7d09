//! Counting distinct numbers in bounded memory.

use std::collections::HashMap;

const PAGE_WORDS: usize = 8;
const PAGE_BITS: u64 = 64 * PAGE_WORDS as u64;
/// About 20 MB: a hundred million neighbouring numbers, or this many scattered ones.
const MAX_PAGES: usize = 220_000;

/// A sparse bitset.
#[derive(Default)]
pub(super) struct Distinct {
    page_indices: HashMap<u64, usize>,
    pages: Vec<[u64; PAGE_WORDS]>,
    /// The page last used and its place, which spares most look-ups.
    recent: Option<(u64, usize)>,
    pub(super) count: usize,
    /// Whether numbers were left out, so that the count is too low.
    pub(super) overflowed: bool,
}

impl Distinct {
    pub(super) fn insert(&mut self, number: u64) {
        let page = number / PAGE_BITS;
        let recent = self.recent.filter(|recent| recent.0 == page).map(|recent| recent.1);
        let page_index = match recent.or_else(|| self.page_indices.get(&page).copied()) {
            Some(page_index) => page_index,
            None if self.pages.len() == MAX_PAGES => {
                self.overflowed = true;
                return;
            }
            None => {
                self.page_indices.insert(page, self.pages.len());
                self.pages.push([0; PAGE_WORDS]);
                self.pages.len() - 1
            }
        };
        self.recent = Some((page, page_index));
        let word = &mut self.pages[page_index][(number % PAGE_BITS / 64) as usize];
        let bit = 1 << (number % 64);
        self.count += usize::from(*word & bit == 0);
        *word |= bit;
    }
}
