//! Stores a column's text, and handles the apostrophe that marks a cell as text.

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

    pub(super) fn rows(&self, rows: &[usize]) -> Self {
        let mut selected = Self::default();
        rows.iter().for_each(|&row| selected.push(self.get(row)));
        selected
    }

    pub(super) fn first_filled(&self) -> Option<usize> {
        self.ends.iter().position(|&end| end > 0)
    }
}

/// Whether the text would be read as a formula, a number or a null without a leading apostrophe.
/// Apostrophes already there are ignored, so that adding one can always be undone.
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
