//! Splits a data line into cells.

use super::{MAX_CURVES, number};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Delimiter {
    Blanks,
    Mark(char),
}

impl Delimiter {
    pub(super) const TAB: Self = Self::Mark('\t');

    /// Parses the value of the header's DLM item. Any other value means blanks.
    pub(super) fn named(name: &str) -> Self {
        match name {
            "COMMA" => Self::Mark(','),
            "TAB" => Self::TAB,
            _ => Self::Blanks,
        }
    }

    /// Picks the delimiter that gives the most lines of `width` cells, and then the most numbers.
    pub(super) fn best_for(self, lines: &[&str], width: usize) -> Self {
        let score = |delimiter: &Self| {
            let (mut full_rows, mut numbers) = (0, 0);
            for cells in lines.iter().map(|line| delimiter.split(line, width)) {
                let is_missplit =
                    *delimiter != self && cells.iter().any(|c| delimiter.cut_a_value(c));
                if cells.len() == width && !is_missplit {
                    full_rows += 1;
                    numbers += cells.iter().filter_map(|cell| number::lenient(cell)).count();
                }
            }
            (full_rows, numbers)
        };
        // `max_by_key` keeps the last of equals, so the declared delimiter wins a tie.
        let all = [Self::Mark(','), Self::Mark(';'), Self::TAB, Self::Blanks, self];
        all.into_iter().max_by_key(score).unwrap_or(self)
    }

    /// Whether splitting cut through a value: at a decimal comma, or inside quotes.
    fn cut_a_value(self, cell: &str) -> bool {
        let is_bare = self != Self::Blanks && unquoted(cell).is_none();
        is_bare
            && (cell.ends_with(['"', '\''])
                || self == Self::Mark(',') && cell.contains([' ', '\t', ';']))
    }

    /// Returns the cells, trimmed but still in their quotes. Empty cells past `width` are dropped.
    pub(super) fn split(self, line: &str, width: usize) -> Vec<&str> {
        let is_delimiter = |c: char| match self {
            Self::Blanks => c.is_whitespace(),
            Self::Mark(mark) => c == mark,
        };
        let is_padding = |c: char| c.is_whitespace() && self != Self::Mark(c);
        let mut cells = Vec::with_capacity(width.min(line.len()));
        let mut rest = line;
        while cells.len() <= MAX_CURVES {
            rest = rest.trim_start_matches(is_padding);
            if rest.is_empty() && self == Self::Blanks {
                break;
            }
            let quoted = quoted_length(rest);
            let end = rest[quoted..].find(is_delimiter).map_or(rest.len(), |end| quoted + end);
            cells.push(rest[..end].trim_end());
            match rest[end..].strip_prefix(is_delimiter) {
                Some(after) => rest = after,
                None => break,
            }
        }
        while cells.len() > width && cells.last() == Some(&"") {
            cells.pop();
        }
        cells
    }
}

/// Returns the byte length of a leading quoted string, or 0. Quotes inside words are text.
fn quoted_length(text: &str) -> usize {
    let Some(quote) = text.chars().next().filter(|c| matches!(c, '"' | '\'')) else { return 0 };
    let end = text[1..].find(quote).map_or(0, |close| close + 2);
    if text[end..].starts_with(char::is_alphanumeric) { 0 } else { end }
}

/// Returns the text inside the cell's quotes, or `None` if it is not quoted.
pub(super) fn unquoted(cell: &str) -> Option<&str> {
    ['"', '\''].into_iter().find_map(|quote| cell.strip_prefix(quote)?.strip_suffix(quote))
}

/// Returns the byte offset in `line` at which `cell` ends. `cell` must be a slice of `line`.
pub(super) fn end_in(line: &str, cell: &str) -> usize {
    cell.as_ptr().addr() - line.as_ptr().addr() + cell.len()
}
