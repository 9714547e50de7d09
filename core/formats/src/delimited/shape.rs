//! Detects which columns hold numbers, and from that which rows are data.

use super::aligned::Alignment;
use super::null;
use super::number::looks_numeric;
use super::record::{Record, Separator};
use super::separator::commonest;

/// The types and the number of the columns, as the first rows show them.
pub(super) struct Shape {
    /// Whether each column holds numbers.
    pub(super) numeric: Vec<bool>,
    /// The commonest number of cells in a row.
    pub(super) usual_cells: usize,
    pub(super) alignment: Option<Alignment>,
}

/// How many numbers and how many words a row has in the numeric columns.
pub(super) struct CellCounts {
    pub(super) numbers: usize,
    pub(super) words: usize,
}

impl Shape {
    pub(super) fn of(sample: &[Record], separator: Separator) -> Self {
        let rows = || sample.iter().filter(|row| !row.is_comment);
        let numbers = |row: &Record| row.texts().filter(|cell| looks_numeric(cell)).count();
        let usual_cells = commonest(rows().map(|row| (row.cells.len(), numbers(row)))).unwrap_or(0);
        let mut votes = vec![(0, 0); usual_cells];
        let counts = |row: &&Record| {
            row.cells.len() == usual_cells || (separator.is_mark() && row.cells.len() > usual_cells)
        };
        for row in rows().filter(counts).filter(|row| numbers(row) > 0) {
            for ((numbers, words), cell) in votes.iter_mut().zip(row.texts()) {
                match looks_numeric(cell) {
                    true => *numbers += 1,
                    false => *words += usize::from(!null::is_word(cell)),
                }
            }
        }
        let mut numeric: Vec<bool> =
            votes.iter().map(|&(numbers, words)| numbers > 0 && numbers >= words).collect();
        // Split at its spaces, a last name such as `Unit 3` leaves numbers among words.
        let is_mixed = |&(numbers, words): &(usize, usize)| words * 3 > numbers;
        let name_start = votes.iter().rposition(|votes| !is_mixed(votes)).map(|last| last + 1);
        if let Some(start) =
            name_start.filter(|&start| !separator.is_mark() && numeric.get(start) == Some(&false))
        {
            numeric[start..].fill(false);
        }
        Self { numeric, usual_cells, alignment: None }
    }

    pub(super) fn count(&self, row: &Record) -> CellCounts {
        let mut counts = CellCounts { numbers: 0, words: 0 };
        for (cell, &is_numeric) in row.texts().zip(&self.numeric) {
            if is_numeric && !null::is_word(cell) {
                match looks_numeric(cell) {
                    true => counts.numbers += 1,
                    false => counts.words += 1,
                }
            }
        }
        counts
    }

    /// Whether the row has words, and no numbers, where numbers belong.
    pub(super) fn has_only_words(&self, row: &Record) -> bool {
        matches!(self.count(row), CellCounts { numbers: 0, words: 1.. })
    }

    /// Whether the row can be a header. Names after the first may be numbers, such as angles.
    pub(super) fn can_be_header(&self, row: &Record) -> bool {
        let CellCounts { numbers, words } = self.count(row);
        words > numbers && (numbers == 0 || !row.texts().next().is_some_and(looks_numeric))
    }

    /// Whether the line shares a text value, such as a well's name, with the first of these rows.
    pub(super) fn repeats_text_of(&self, line: &Record, rows: &[Record]) -> bool {
        let mut pairs = line.texts().zip(rows[0].texts()).zip(&self.numeric);
        pairs.any(|((cell, below), numeric)| !numeric && !cell.is_empty() && cell == below)
    }

    /// Whether the last of `width` columns would be text that follows a number.
    pub(super) fn ends_in_text_at(&self, width: usize) -> bool {
        width >= 2 && self.numeric.get(width - 2..width) == Some(&[true, false])
    }

    /// Returns the index in the sample of the first row of data.
    pub(super) fn first_row(&self, sample: &[Record]) -> Option<usize> {
        let (mut first, mut fullest) = (None, 0);
        let mut has_header = false;
        let mut rows = sample.iter().enumerate().filter(|(_, row)| !row.is_comment).peekable();
        while let Some((at, row)) = rows.next() {
            let CellCounts { numbers, words } = self.count(row);
            let is_label = row.texts().next().is_some_and(|cell| cell.ends_with([':', '=']));
            // A lone number above wider rows is a count or a version.
            let is_count = row.cells.len() == 1 && self.usual_cells > 2 && !has_header;
            // A name before numbers, above rows that start with a number, heads a well or a line.
            let is_heading = !has_header
                && self.numeric.first() == Some(&true)
                && row.texts().next().is_some_and(|cell| {
                    cell.starts_with(char::is_alphabetic) && !null::is_word(cell)
                });
            if numbers > words && !((is_label || is_count || is_heading) && first.is_none()) {
                first.get_or_insert(at);
                fullest = fullest.max(row.filled());
            } else if numbers == 0 && words > 0 && row.cells.len() >= self.usual_cells {
                // Lines such as `KB,25` pass for data until a fuller row of names follows them.
                let leads_data = rows.peek().is_some_and(|(_, next)| next.filled() > fullest);
                if row.filled() > fullest && leads_data && !(has_header && first.is_some()) {
                    (first, fullest) = (None, 0);
                }
                has_header |= row.filled() >= self.usual_cells;
            }
        }
        // Where every row has a stray word, the first with a number will do.
        first.or_else(|| {
            sample.iter().position(|row| !row.is_comment && self.count(row).numbers > 0)
        })
    }
}
