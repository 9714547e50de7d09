//! Finds columns by character position, for blank-separated rows that have empty cells.

use std::ops::Range;

use super::number::looks_numeric;
use super::record::{Cell, Record};

/// The range of character positions that each column covers.
#[derive(Debug, Clone)]
pub(super) struct Alignment {
    spans: Vec<Range<usize>>,
}

impl Alignment {
    /// Measures the columns of rows of equal width. `None` if they overlap or are not padded.
    pub(super) fn of<'a>(full_rows: impl Iterator<Item = &'a Record<'a>>) -> Option<Self> {
        let mut spans: Vec<Range<usize>> = Vec::new();
        let mut is_padded = false;
        for row in full_rows {
            let found = character_spans(row.text, &row.cells)?;
            is_padded |= row.text.trim().contains("  ");
            if spans.is_empty() {
                spans.clone_from(&found);
            }
            for (span, cell) in spans.iter_mut().zip(found) {
                *span = span.start.min(cell.start)..span.end.max(cell.end);
            }
        }
        let are_apart = spans.windows(2).all(|pair| pair[0].end < pair[1].start);
        (is_padded && are_apart).then_some(Self { spans })
    }

    /// Measures the columns of the numeric rows that have `width` cells.
    pub(super) fn of_data(rows: &[Record], width: usize) -> Option<Self> {
        Self::of(rows.iter().filter(|row| {
            !row.is_comment && row.cells.len() == width && row.texts().any(looks_numeric)
        }))
    }

    /// Returns the row with an empty cell in each gap. `None` if a cell fits no single column.
    pub(super) fn align_cells<'a>(&self, row: &Record<'a>) -> Option<Vec<Cell<'a>>> {
        let mut aligned = Vec::with_capacity(self.spans.len());
        for (cell, span) in row.cells.iter().zip(character_spans(row.text, &row.cells)?) {
            let overlapped = self.overlapped(&span);
            if overlapped.len() != 1 || overlapped.start < aligned.len() {
                return None;
            }
            aligned.resize(overlapped.start, Cell::default());
            aligned.push(cell.clone());
        }
        aligned.resize(self.spans.len(), Cell::default());
        Some(aligned)
    }

    /// Joins a header's words by the column that each is nearest. `None` if a word spans two.
    pub(super) fn join_by_column(&self, text: &str, words: &[Cell]) -> Option<Vec<String>> {
        let mut names = vec![String::new(); self.spans.len()];
        let spans = character_spans(text, words)?;
        let share_edge = |edge: fn(&Range<usize>) -> usize| {
            self.spans.iter().all(|column| spans.binary_search_by_key(&edge(column), edge).is_ok())
        };
        let (flush_left, flush_right) =
            (share_edge(|span| span.start), share_edge(|span| span.end));
        for (word, span) in words.iter().zip(&spans) {
            let Range { start, end } = self.overlapped(span);
            let column = match end.saturating_sub(start) {
                0 if start == names.len() => start - 1,
                0 if start > 0 && flush_left != flush_right => start - usize::from(flush_left),
                0 if start > 0
                    && span.start - self.spans[start - 1].end
                        <= self.spans[start].start - span.end =>
                {
                    start - 1
                }
                0 | 1 => start,
                _ => return None,
            };
            if !names[column].is_empty() {
                names[column].push(' ');
            }
            names[column].push_str(&word.text);
        }
        Some(names)
    }

    fn overlapped(&self, cell: &Range<usize>) -> Range<usize> {
        self.spans.partition_point(|span| span.end <= cell.start)
            ..self.spans.partition_point(|span| span.start < cell.end)
    }
}

/// Returns each cell's character positions, or `None` if a tab makes them depend on the viewer.
fn character_spans(text: &str, cells: &[Cell]) -> Option<Vec<Range<usize>>> {
    let (mut byte, mut character) = (0, 0);
    let mut count_to = |end: usize| {
        character += text[byte..end].chars().count();
        byte = end;
        character
    };
    let span = |cell: &Cell| count_to(cell.span.start)..count_to(cell.span.end);
    (!text.contains('\t')).then(|| cells.iter().map(span).collect())
}
