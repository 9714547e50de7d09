//! Finds where the table starts, how wide it is, and which lines name its columns.

use sondeo_model::{Error, Result};

use super::aligned::Alignment;
use super::heading::{self, Heading};
use super::line_ends::LineEnds;
use super::record::{Record, Records, Separator, cells_of};
use super::separator::{self, commonest};
use super::shape::Shape;
use super::{COLUMNS_REMEDY, Options, excerpt, names, titles};

/// How many comment lines above the data are searched for the header.
const MAX_COMMENTS_SEARCHED: usize = 20;

pub(super) struct Layout<'a> {
    /// A cursor at the start of the file.
    pub(super) records: Records<'a>,
    pub(super) separator: Separator,
    pub(super) shape: Shape,
    /// The heading of each column. A name may be empty.
    pub(super) headings: Vec<Heading>,
    pub(super) header: Option<Record<'a>>,
    pub(super) units: Option<Record<'a>>,
    /// The number of the first line that may hold data.
    pub(super) first_line: usize,
    /// What tells a row of 999s from a point, if the table has map positions.
    pub(super) line_ends: Option<LineEnds>,
}

pub(super) fn no_table() -> Error {
    Error::new("the file holds no table").remedy("check that it was saved or copied whole")
}

impl<'a> Layout<'a> {
    pub(super) fn find(
        text: &'a str,
        options: &Options,
        warnings: &mut Vec<String>,
    ) -> Result<Self> {
        // DOS programs end a file with Ctrl-Z.
        let mut records = Records::new(text.trim_end_matches(['\u{1a}', '\0']));
        let separator = match records.declared_separator() {
            Some(declared) => declared,
            None => separator::detect(&records, options.decimal)?,
        };
        let records = records.split_by(separator);
        let sample = records.clone().sample()?;
        let shape = Shape::of(&sample, separator);
        let mut layout = Self {
            records,
            separator,
            shape,
            headings: Vec::new(),
            header: None,
            units: None,
            first_line: 0,
            line_ends: None,
        };
        match layout.shape.first_row(&sample) {
            Some(start) => layout.find_header(&sample, start, options, warnings)?,
            None => layout.take_first_row_as_header(&sample)?,
        }
        let width = layout.headings.len();
        layout.shape.numeric.resize(width, false);
        let rows: Vec<&Record> =
            sample.iter().filter(|row| row.line >= layout.first_line && !row.is_comment).collect();
        let given: Vec<Heading> = options.columns.iter().map(|name| Heading::parse(name)).collect();
        let headings = if given.len() == width { &given } else { &layout.headings };
        layout.line_ends = LineEnds::find(headings, &rows);
        if !separator.is_mark() {
            let rows = (rows.into_iter())
                .filter(|row| layout.shape.count(row).numbers > 0)
                .chain(layout.header.iter().filter(|row| !row.is_comment));
            layout.shape.alignment = Alignment::of(rows.filter(|row| row.cells.len() == width));
        }
        Ok(layout)
    }

    /// With no numbers to go by, the header is the first row that is mostly filled.
    fn take_first_row_as_header(&mut self, sample: &[Record<'a>]) -> Result<()> {
        let rows = || sample.iter().filter(|row| !row.is_comment);
        let widest = rows().map(Record::filled).max().unwrap_or(0);
        let header = rows().find(|row| row.filled() * 2 > widest).ok_or_else(no_table)?;
        self.headings = header.texts().map(Heading::parse).collect();
        self.first_line = header.line + 1;
        self.header = Some(header.clone());
        self.shape.numeric.clear();
        Ok(())
    }

    fn find_header(
        &mut self,
        sample: &[Record<'a>],
        start: usize,
        options: &Options,
        warnings: &mut Vec<String>,
    ) -> Result<()> {
        let (above, rows) = sample.split_at(start);
        let names_in = |line: &Record| names::of(line, rows, &self.shape, self.separator);
        // A plain line is likelier to be the header than a comment is.
        let plain = above.iter().enumerate().rev().filter(|(_, row)| !row.is_comment);
        let commented = above.iter().enumerate().rev().filter(|(_, row)| row.is_comment);
        let mut candidates = plain
            .take(Self::max_lines_searched(self.separator))
            .chain(commented.take(MAX_COMMENTS_SEARCHED));
        let found = candidates.find_map(|(index, row)| Some((index, names_in(row)?)));
        let Some((mut header_index, mut names)) = found else {
            let width = self.width_without_header(rows, options);
            // A separator at the end of each row leaves a column that no list names.
            let filled = rows.iter().filter(|row| !row.is_comment).map(Record::filled_length).max();
            let numeric = &self.shape.numeric;
            let numeric = &numeric[..filled.unwrap_or(0).min(width).min(numeric.len())];
            let names = titles::listed_names(above, numeric).unwrap_or_default();
            self.headings = names.iter().map(|name| Heading::parse(name)).collect();
            self.headings.resize(width, Heading::default());
            self.first_line = rows[0].line;
            return Ok(());
        };
        let names_above = |index: usize, up: usize| {
            index.checked_sub(up).and_then(|index| Some((index, names_in(&above[index])?)))
        };
        let mut units = None;
        if heading::are_units(names.iter().map(String::as_str))
            && let Some(header) =
                names_above(header_index, 1).or_else(|| names_above(header_index, 2))
        {
            units = Some(&above[header_index]);
            (header_index, names) = header;
        }
        if self.separator.is_mark()
            && let Some((higher, words)) =
                names_above(header_index, 1).filter(|(index, _)| !above[*index].is_comment)
        {
            let (line, higher_line) = (above[header_index].line, above[higher].line);
            if units.is_none() && self.shape.repeats_text_of(&above[header_index], rows) {
                (header_index, names) = (higher, words);
            } else if words.len() == names.len()
                && above[higher].filled() > above[header_index].filled()
            {
                // A name too long for its cell goes on in the next row, and a short one does not.
                names =
                    words.iter().zip(names).map(|(start, end)| format!("{start} {end}")).collect();
            } else {
                warnings.push(format!(
                    "line {line} was taken as the header, and line {higher_line} as a title"
                ));
            }
        }
        let header = &above[header_index];
        if options.columns.is_empty() && units.is_none() && titles::may_be_title(header, &names) {
            warnings.push(format!(
                "line {}: the comment `{}` was taken as the header; if it is a title, {COLUMNS_REMEDY}",
                header.line,
                excerpt(header.text)
            ));
        }
        self.first_line = if header.is_comment { rows[0].line } else { header.line + 1 };
        let filled = commonest(
            rows.iter().filter(|row| !row.is_comment).map(|row| (row.filled_length(), 1)),
        );
        if let Some(filled) =
            filled.filter(|&filled| self.separator.is_mark() && filled > names.len())
        {
            if options.columns.is_empty() {
                return Err(Error::new(format!(
                    "the header has {} names, but the rows have {filled} values",
                    names.len()
                ))
                .at_line(header.line)
                .remedy(format!(
                    "put quotes round values that hold the separator, or {COLUMNS_REMEDY}"
                )));
            }
            names = vec![String::new(); filled];
        }
        self.headings = names.iter().map(|name| Heading::parse(name)).collect();
        self.header = Some(header.clone());
        let is_units = |row: &&Record| {
            (self.shape.has_only_words(row) || row.texts().all(|cell| ["", "-"].contains(&cell)))
                && heading::are_units(row.texts())
        };
        if let Some(row) = units.or(above.get(header_index + 1).filter(is_units)) {
            self.take_units(row, rows)?;
        }
        Ok(())
    }

    /// How many lines to search. Few for blanks, where any title may have one word for each column.
    fn max_lines_searched(separator: Separator) -> usize {
        if separator.is_mark() { usize::MAX } else { 3 }
    }

    fn take_units(&mut self, row: &Record<'a>, rows: &[Record]) -> Result<()> {
        let width = self.headings.len();
        let mut units: Vec<String> = row.texts().map(str::to_owned).collect();
        if self.separator.is_mark() && row.is_comment && units.len() > width {
            units.drain(..usize::from(units[0].is_empty()));
        } else if !self.separator.is_mark() && units.len() != width {
            let words = cells_of(row.text, Separator::Blanks);
            let numeric = &self.shape.numeric;
            let mut next = words.iter().map(|word| word.text.to_string());
            let by_column = if words.len() == width {
                Some(next.collect())
            } else if words.len() == numeric.iter().filter(|&&numeric| numeric).count() {
                Some(
                    numeric
                        .iter()
                        .map(|&numeric| numeric.then(|| next.next()).flatten().unwrap_or_default())
                        .collect(),
                )
            } else {
                Alignment::of_data(rows, width)
                    .and_then(|columns| columns.join_by_column(row.text, &words))
            };
            units = by_column.ok_or_else(|| {
                Error::new(format!("`{}` does not show which unit is whose", excerpt(row.text)))
                    .at_line(row.line)
                    .remedy("write - for each column that has no unit")
            })?;
        }
        self.headings.iter_mut().zip(units).for_each(|(heading, unit)| heading.set_unit(&unit));
        self.first_line = self.first_line.max(row.line + 1);
        self.units = Some(row.clone());
        Ok(())
    }

    fn width_without_header(&self, rows: &[Record], options: &Options) -> usize {
        let (numeric, given) = (&self.shape.numeric, options.columns.len());
        if self.separator.is_mark() {
            return numeric.len();
        }
        if self.shape.ends_in_text_at(given) {
            return given;
        }
        // Rows of varying length after a run of numbers are one name with spaces in it.
        let lengths = || {
            rows.iter()
                .filter(|row| !row.is_comment && self.shape.count(row).numbers > 0)
                .map(|row| row.cells.len())
        };
        let leading = numeric.iter().take_while(|&&numeric| numeric).count();
        let through_numbers =
            numeric.iter().rposition(|&numeric| numeric).map_or(0, |last| last + 1);
        match lengths().min() != lengths().max() {
            true if leading > 0 && leading < numeric.len() => leading + 1,
            true => numeric.len().min(through_numbers + 1),
            false => numeric.len(),
        }
    }
}
