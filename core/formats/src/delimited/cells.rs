//! A column's text, and the apostrophe that keeps a cell from being read as something else.

use super::{null, number};

/// The cells of one column, in one allocation.
#[derive(Debug, Clone, Default)]
pub(super) struct Cells {
    text: String,
    ends: Vec<u32>,
}

impl Cells {
    pub(super) fn push(&mut self, cell: &str) {
        self.text.push_str(cell);
        self.ends.push(self.text.len() as u32);
    }

    pub(super) fn get(&self, row: usize) -> &str {
        let start = row.checked_sub(1).map_or(0, |previous| self.ends[previous]);
        &self.text[start as usize..self.ends[row] as usize]
    }

    pub(super) fn iter(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        (0..self.ends.len()).map(|row| self.get(row))
    }

    pub(super) fn first_filled(&self) -> Option<usize> {
        self.ends.iter().position(|&end| end > 0)
    }
}

/// Whether bare text would pass for a formula, a number or a null. Apostrophes already in front
/// are looked through, so that adding one can always be undone.
pub(super) fn needs_guard(text: &str) -> bool {
    let text = text.trim_start_matches('\'');
    let bare = text.trim();
    text.starts_with(['\t', '\r'])
        || bare.starts_with(['=', '+', '-', '@'])
        || (!text.is_empty() && (null::is_word(bare) || number::looks_numeric(bare)))
}

pub(super) fn unguarded(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|rest| needs_guard(rest)).unwrap_or(cell)
}
