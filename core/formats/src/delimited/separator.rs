//! Detects which separator a file uses.

use std::collections::BTreeMap;

use sondeo_model::Result;

use super::Decimal;
use super::number::{is_number, looks_numeric};
use super::record::{COMMA, Record, Records, SEMICOLON, Separator, TAB, cells_of};

/// The start of a file, split by one separator.
struct Candidate<'a> {
    separator: Separator,
    rows: Vec<Record<'a>>,
    /// How many cells of each row are numbers.
    numbers: Vec<usize>,
}

pub(super) fn detect(records: &Records, decimal: Option<Decimal>) -> Result<Separator> {
    let candidate = |separator| Candidate::new(records, separator);
    // The last candidate wins a tie. A comma comes first, as it is the likeliest to be in a value.
    let mut marks = Vec::new();
    for separator in [COMMA, Separator::Mark(b'|'), SEMICOLON, TAB] {
        marks.push(candidate(separator)?);
    }
    let ranked = marks.into_iter().filter(|mark| mark.rows.iter().any(|row| row.cells.len() > 1));
    let mark = ranked.max_by_key(|mark| {
        let is_plain = mark.is_plain_table();
        (is_plain, is_plain && !mark.cuts_quotes(), mark.score(), mark.split_rows())
    });
    if let Some(mark) = mark.as_ref().filter(|mark| mark.is_plain_table() && mark.separator != TAB)
    {
        return Ok(mark.separator);
    }
    let (blanks, gaps) = (candidate(Separator::Blanks)?, candidate(Separator::Gaps)?);
    let starts_with_number = |cell: &str| cell.split(' ').next().is_some_and(is_number);
    let blank = match gaps.score() > 0
        && gaps.regularity() >= blanks.regularity()
        && !gaps.merges_cells(starts_with_number)
    {
        true => &gaps,
        false => &blanks,
    };
    let Some(mark) = mark else {
        return Ok(if blanks.usual_cells() > Some(1) { blank.separator } else { COMMA });
    };
    let only_numbers = |cell: &str| cell.split_whitespace().all(is_number);
    let is_incidental = match mark.separator {
        TAB if mark.merges_cells(only_numbers) => true,
        _ if mark.is_plain_table() => false,
        TAB if blank.regularity() > mark.regularity() && !mark.has_header_for_widest_row() => true,
        COMMA if mark.commas_are_in_numbers(decimal) => true,
        _ => {
            mark.score() * 2 < blanks.score()
                && mark.numeric_rows().count() * 2 < blanks.numeric_rows().count()
        }
    };
    Ok(if is_incidental { blank.separator } else { mark.separator })
}

/// Returns the value with the greatest total weight. The largest value wins a tie.
pub(super) fn commonest(weighted: impl Iterator<Item = (usize, usize)>) -> Option<usize> {
    let mut totals = BTreeMap::new();
    for (value, weight) in weighted {
        *totals.entry(value).or_insert(0) += weight;
    }
    totals.into_iter().max_by_key(|&(_, total)| total).map(|(value, _)| value)
}

impl<'a> Candidate<'a> {
    fn new(records: &Records<'a>, separator: Separator) -> Result<Self> {
        let mut rows = records.split_by(separator).sample()?;
        rows.retain(|row| !row.is_comment);
        let numbers =
            rows.iter().map(|row| row.texts().filter(|cell| looks_numeric(cell)).count()).collect();
        Ok(Self { separator, rows, numbers })
    }

    fn numeric_rows(&self) -> impl Iterator<Item = &Record<'a>> {
        self.rows.iter().zip(&self.numbers).filter(|(_, numbers)| **numbers > 0).map(|(row, _)| row)
    }

    fn split_rows(&self) -> usize {
        self.rows.iter().filter(|row| row.cells.len() > 1).count()
    }

    /// Counts the numeric cells in the rows that the separator splits.
    fn score(&self) -> usize {
        self.rows
            .iter()
            .zip(&self.numbers)
            .filter(|(row, _)| row.cells.len() > 1)
            .map(|(_, numbers)| numbers)
            .sum()
    }

    /// Whether names come first, and every row has as many cells.
    fn is_plain_table(&self) -> bool {
        let Some(first) = self.rows.first() else { return false };
        self.numbers[0] == 0
            && first.filled() > 1
            && self.rows.iter().all(|row| row.cells.len() == first.cells.len())
    }

    fn cuts_quotes(&self) -> bool {
        let is_cut = |row: &Record| {
            row.cells.iter().any(|cell| cell.text.contains('"') && !row.is_quoted(cell))
        };
        self.rows.iter().any(is_cut)
    }

    fn usual_cells(&self) -> Option<usize> {
        commonest(self.numeric_rows().map(|row| (row.cells.len(), 1)))
    }

    /// How many rows with numbers share the commonest number of cells.
    fn regularity(&self) -> usize {
        let width = self.usual_cells();
        self.numeric_rows().filter(|row| Some(row.cells.len()) == width).count()
    }

    /// Whether over a quarter of the rows have a cell of several words that `should_split` accepts.
    fn merges_cells(&self, should_split: impl Fn(&str) -> bool) -> bool {
        let is_joined =
            |cell: &str| cell.contains(' ') && !looks_numeric(cell) && should_split(cell);
        self.rows.iter().filter(|row| row.texts().any(is_joined)).count() * 4 > self.rows.len()
    }

    /// The rows above the first that holds a number, nearest first.
    fn rows_above(&self) -> impl Iterator<Item = &Record<'a>> {
        let count = self.numbers.iter().take_while(|&&numbers| numbers == 0).count();
        self.rows[..count].iter().rev()
    }

    /// Whether the header names more cells than any row fills, so two tabs enclose an empty cell.
    fn has_header_for_widest_row(&self) -> bool {
        let most_filled = self.numeric_rows().map(Record::filled).max().unwrap_or(0);
        self.rows_above().take(2).any(|row| row.filled() > most_filled)
    }

    /// Whether the rows are like `1,5 2,5`, or `1,5` alone under one name.
    fn commas_are_in_numbers(&self, decimal: Option<Decimal>) -> bool {
        let width = self.usual_cells();
        let above = self.rows_above().next();
        if above.is_some_and(|row| row.cells.len() > 1 && Some(row.cells.len()) == width) {
            return false;
        }
        let may_be_one_column = match decimal {
            Some(decimal) => decimal == Decimal::Comma,
            None => above.is_some_and(|row| row.cells.len() == 1 && !row.text.contains(' ')),
        };
        let fits = |row: &&Record| {
            let words = cells_of(row.text, Separator::Blanks);
            words.iter().all(|word| !word.text.contains(',') || is_number(&word.text))
                && (words.len() > 1 || (may_be_one_column && row.cells.len() <= 2))
        };
        self.numeric_rows().filter(fits).count() * 2 > self.numeric_rows().count()
    }
}
