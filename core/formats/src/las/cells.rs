//! One data line into cells.

use super::{MAX_CURVES, number};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Delimiter {
    Blanks,
    Mark(char),
}

impl Delimiter {
    pub(super) const TAB: Self = Self::Mark('\t');

    /// The delimiter that DLM names.
    pub(super) fn named(name: &str) -> Self {
        match name {
            "COMMA" => Self::Mark(','),
            "TAB" => Self::TAB,
            _ => Self::Blanks,
        }
    }

    /// The delimiter under which the most lines have `width` cells, and then the most numbers.
    pub(super) fn best_for(self, lines: &[&str], width: usize) -> Self {
        let score = |delimiter: &Self| {
            let (mut whole, mut numbers) = (0, 0);
            for cells in lines.iter().map(|line| delimiter.split(line, width)) {
                let is_sham = *delimiter != self && cells.iter().any(|c| delimiter.has_torn(c));
                if cells.len() == width && !is_sham {
                    whole += 1;
                    numbers += cells.iter().filter_map(|cell| number::lenient(cell)).count();
                }
            }
            (whole, numbers)
        };
        // Of equals, the last wins.
        let all = [Self::Mark(','), Self::Mark(';'), Self::TAB, Self::Blanks, self];
        all.into_iter().max_by_key(score).unwrap_or(self)
    }

    /// Whether the cell shows that the mark was a decimal comma, or lay within quotes.
    fn has_torn(self, cell: &str) -> bool {
        let is_bare = self != Self::Blanks && unquoted(cell).is_none();
        is_bare
            && (cell.ends_with(['"', '\''])
                || self == Self::Mark(',') && cell.contains([' ', '\t', ';']))
    }

    /// The cells, trimmed but still in their quotes. Empty ones past `width` are dropped.
    pub(super) fn split(self, line: &str, width: usize) -> Vec<&str> {
        let divides = |c: char| match self {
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
            let end = rest[quoted..].find(divides).map_or(rest.len(), |end| quoted + end);
            cells.push(rest[..end].trim_end());
            match rest[end..].strip_prefix(divides) {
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

/// The length of the quotation that starts the text, or 0. A quote within a word closes none.
fn quoted_length(text: &str) -> usize {
    let Some(quote) = text.chars().next().filter(|c| matches!(c, '"' | '\'')) else { return 0 };
    let end = text[1..].find(quote).map_or(0, |close| close + 2);
    if text[end..].starts_with(char::is_alphanumeric) { 0 } else { end }
}

/// What lies within the cell's quotes, if it has them.
pub(super) fn unquoted(cell: &str) -> Option<&str> {
    ['"', '\''].into_iter().find_map(|quote| cell.strip_prefix(quote)?.strip_suffix(quote))
}

/// Where in `line` a cell cut from it ends.
pub(super) fn end_in(line: &str, cell: &str) -> usize {
    cell.as_ptr().addr() - line.as_ptr().addr() + cell.len()
}
