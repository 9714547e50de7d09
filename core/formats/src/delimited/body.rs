//! Collects the rows into columns, sets notes aside, and aligns or refuses ragged rows.

use sondeo_model::{Error, Result};

use super::cells::Cells;
use super::layout::Layout;
use super::number::{Reading, is_number, looks_numeric};
use super::record::{Record, Separator};
use super::shape::CellCounts;
use super::{Tally, excerpt, null, side_by_side};

const SUMMARY_LABELS: [&str; 7] =
    ["total", "totals", "grand total", "sum", "mean", "average", "count"];

#[derive(Default)]
pub(super) struct Body {
    pub(super) columns: Vec<Cells>,
    pub(super) lines: Vec<usize>,
    pub(super) comments: Vec<String>,
    /// The lines that hold a row of 999s.
    pub(super) line_ends: Vec<usize>,
}

struct Reader<'a> {
    layout: &'a Layout<'a>,
    body: Body,
    /// The number of columns in one record, which is less than the width if records share a line.
    record_width: usize,
    /// The index and the cell count of each row that stops early.
    short_rows: Vec<(usize, usize)>,
    /// The error to give if more data follow the notes just read, which are then not a footer.
    pending_error: Option<Error>,
    skipped: Tally,
    doubtful: Tally,
}

pub(super) fn is_summary_label(cell: &str) -> bool {
    SUMMARY_LABELS.iter().any(|label| label.eq_ignore_ascii_case(cell.trim_end_matches(':')))
}

/// Reads all the rows. Fails on a row that does not fit the columns, or on a second table.
pub(super) fn read(layout: &Layout, warnings: &mut Vec<String>) -> Result<Body> {
    let width = layout.headings.len();
    let mut reader = Reader {
        layout,
        body: Body { columns: vec![Cells::default(); width], ..Body::default() },
        record_width: side_by_side::record_width(&layout.headings).unwrap_or(width),
        short_rows: Vec::new(),
        pending_error: None,
        skipped: Tally::default(),
        doubtful: Tally::default(),
    };
    let (mut records, mut row) = (layout.records.clone(), Record::default());
    // Short rows under a wide header would otherwise fill memory with empty cells.
    let max_cells = 8 * records.bytes_left() + 1_000_000;
    while records.next_into(&mut row)? {
        reader.add_record(&mut row)?;
        if reader.body.lines.len() * width > max_cells {
            return Err(reader.row_error(row.line, row.cells.len()));
        }
    }
    reader.check_short_rows(warnings)?;
    reader.skipped.report(warnings);
    reader.doubtful.report(warnings);
    Ok(reader.body)
}

impl Reader<'_> {
    fn add_record(&mut self, row: &mut Record) -> Result<()> {
        let Layout { header, units, first_line, shape, line_ends, .. } = self.layout;
        let mut headers = header.iter().chain(units);
        if row.line < *first_line {
            if header.is_none() && !row.is_comment && shape.count(row).numbers > 0 {
                self.skip(row);
            } else if headers.all(|header| header.line != row.line) {
                self.keep_as_comment(row);
            }
        } else if row.is_comment {
            if row.cells.len() == shape.usual_cells && shape.count(row).numbers > 0 {
                self.skip(row);
            } else {
                self.keep_as_comment(row);
            }
        } else if line_ends.as_ref().is_some_and(|ends| ends.is_end(row)) {
            self.body.line_ends.push(row.line);
        } else if !self.is_note(row) {
            self.pending_error.take().map_or(Ok(()), Err)?;
            self.fit_to_columns(row)?;
            let mut cells = row.cells.iter();
            for column in &mut self.body.columns {
                column.push(cells.next().map_or("", |cell| &cell.text));
            }
            self.body.lines.push(row.line);
        } else if !headers.any(|header| header.texts().eq(row.texts())) {
            self.skip(row);
            let numeric = shape.numeric.iter().filter(|&&numeric| numeric).count();
            if row.cells.len() == self.body.columns.len()
                && shape.count(row).words >= numeric.max(2)
            {
                let error = Error::new(format!("`{}` starts another table", excerpt(row.text)));
                self.pending_error.get_or_insert(
                    error.at_line(row.line).remedy("save each table in a file of its own"),
                );
            } else if row.texts().filter(|cell| is_number(cell)).count() >= numeric.max(1) {
                let error = self.row_error(row.line, row.cells.len());
                self.pending_error.get_or_insert(error);
            }
        }
        Ok(())
    }

    /// Whether the line is text among the rows, such as a footer or a repeated header.
    fn is_note(&self, row: &Record) -> bool {
        let Layout { shape, separator, .. } = self.layout;
        let Some(first_numeric) = shape.numeric.iter().position(|&numeric| numeric) else {
            return false;
        };
        let is_full = row.cells.len() == self.body.columns.len();
        let Some(first) = row.cells.iter().find(|cell| !cell.text.is_empty()) else {
            return false;
        };
        if is_summary_label(&first.text) && !row.is_quoted(first) {
            return true;
        }
        if is_full && is_number(&row.cells[first_numeric].text) && separator.is_mark() {
            return false;
        }
        let CellCounts { numbers, words } = shape.count(row);
        match (numbers, words) {
            (0, 0) => row.filled() == 1 && !is_full && !looks_numeric(&first.text),
            (0, 1) if is_full && row.filled() > 1 => {
                self.layout.header.as_ref().is_some_and(|header| header.texts().eq(row.texts()))
            }
            (0, _) => true,
            _ => (words > numbers && !separator.is_mark()) || (words >= numbers && !is_full),
        }
    }

    /// Assigns the row's cells to columns. Fails if the row's width leaves that in doubt.
    fn fit_to_columns(&mut self, row: &mut Record) -> Result<()> {
        let Layout { shape, separator, .. } = self.layout;
        let (width, line) = (self.body.columns.len(), row.line);
        if let Separator::Mark(mark) = *separator {
            let holds_rows = |cell: &str| {
                cell.contains('\n') && cell.matches(char::from(mark)).count() + 1 >= width.max(2)
            };
            if row.text.contains('\n') && row.texts().any(holds_rows) {
                self.doubtful
                    .add(line, || "a quoted value runs over what look like rows".to_owned());
            }
            if row.cells.len() > width && row.filled_length() > width {
                return Err(self.row_error(line, row.filled_length()));
            } else if row.cells.len() > width + 1 && row.cells.len() != shape.usual_cells
                || row.cells.len() == width + 1 && shape.usual_cells <= width
            {
                self.doubtful.add(line, || "the row ends in a separator too many".to_owned());
            } else if row.cells.len() < width && !row.cells.len().is_multiple_of(self.record_width)
            {
                self.short_rows.push((self.body.lines.len(), row.cells.len()));
            }
            return Ok(());
        }
        if row.cells.get(width).is_some_and(|cell| cell.text.starts_with('#')) {
            row.cells.truncate(width);
        }
        let count = row.cells.len();
        if count == width {
            return Ok(());
        }
        if let Some(aligned) = shape.alignment.as_ref().and_then(|columns| columns.align_cells(row))
        {
            row.cells = aligned;
            return Ok(());
        }
        let last_is_text = !shape.numeric[width - 1] && shape.count(row).words == 0;
        if count > width && last_is_text && !is_number(&row.cells[width - 1].text) {
            let rest = row.text[row.cells[width - 1].span.start..].trim_end();
            row.cells[width - 1].text = rest.into();
        } else if count + 1 == width && last_is_text {
            self.short_rows.push((self.body.lines.len(), count));
        } else if count > width || !count.is_multiple_of(self.record_width) {
            return Err(self.row_error(line, count));
        }
        Ok(())
    }

    /// Fails on a short row unless the table suggests that its last cells were empty, and its last
    /// value fits the range of its column better than that of the next.
    fn check_short_rows(&self, warnings: &mut Vec<String>) -> Result<()> {
        if self.short_rows.is_empty() {
            return Ok(());
        }
        let Body { columns, lines, .. } = &self.body;
        let mut is_full = vec![true; lines.len()];
        self.short_rows.iter().for_each(|&(row, _)| is_full[row] = false);
        let full_row_cells = |column: usize| {
            columns[column].iter().zip(&is_full).filter(|(_, full)| **full).map(|(cell, _)| cell)
        };
        let ranges: Vec<Option<(f64, f64)>> = (0..columns.len())
            .map(|column| {
                full_row_cells(column)
                    .filter_map(Reading::of)
                    .map(Reading::provisional)
                    .filter(|&value| !null::is_marker(value))
                    .map(|value| (value, value))
                    .reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
            })
            .collect();
        let last = columns.len() - 1;
        let is_common = self.layout.separator.is_mark() && self.short_rows.len() > 1;
        let may_be_empty =
            is_common || ranges[last].is_none() || full_row_cells(last).any(str::is_empty);
        let mut padded = Tally::default();
        for &(row, count) in &self.short_rows {
            let value = Reading::of(columns[count - 1].get(row)).map(Reading::provisional);
            let distance = |column: usize| {
                value
                    .zip(ranges[column])
                    .map(|(value, (low, high))| (low - value).max(value - high).max(0.0))
            };
            let is_shifted = count > 1
                && distance(count)
                    .zip(distance(count - 1))
                    .is_some_and(|(to_next, to_current)| to_next <= to_current);
            if !may_be_empty || is_shifted {
                return Err(self.row_error(lines[row], count));
            }
            if self.layout.headings[count..].iter().any(|heading| !heading.name.is_empty())
                || ranges[count].is_some()
            {
                padded.add(lines[row], || {
                    "the row stops early; its last values were taken as missing".to_owned()
                });
            }
        }
        padded.report(warnings);
        Ok(())
    }

    fn row_error(&self, line: usize, count: usize) -> Error {
        let width = self.body.columns.len();
        let remedy = match (count < width, self.layout.separator.is_mark()) {
            (true, true) => {
                "keep a separator for each missing value; if the file was cut short, copy it again"
            }
            (true, false) => {
                "write NaN for each missing value; if the file was cut short, copy it again"
            }
            (false, _) => {
                "remove the extra value, or put quotes round a value that holds the separator"
            }
        };
        let cause = match count == width {
            true => "the row has words where the others have numbers".to_owned(),
            false if count == 1 => format!("the row has 1 value for {width} columns"),
            false => format!("the row has {count} values for {width} columns"),
        };
        Error::new(cause).at_line(line).remedy(remedy)
    }

    fn skip(&mut self, row: &Record) {
        self.skipped.add(row.line, || format!("`{}` was not read as a row", excerpt(row.text)));
        self.keep_as_comment(row);
    }

    fn keep_as_comment(&mut self, row: &Record) {
        let is_padding = |c: char| {
            c.is_whitespace() || self.layout.separator == Separator::Mark(c as u8) && c.is_ascii()
        };
        self.body.comments.push(row.text.trim_matches(is_padding).to_owned());
    }
}
