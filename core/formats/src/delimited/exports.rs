//! Reads tables whose program, and not a row of names, says what each column holds.

mod charisma;
mod openworks;
mod rms_points;
mod wavelets;
mod zmap_lines;

use sondeo_model::{Error, Result};

use super::body::Body;
use super::cells::Cells;
use super::heading::Heading;
use super::{MAX_COLUMNS, excerpt};
use crate::text::numbered_lines;

/// How many lines at the start of a file may tell its program.
const HEAD_LINES: usize = 100;

/// The columns of a program's export.
pub(super) struct Export {
    pub(super) headings: Vec<Heading>,
    pub(super) body: Body,
}

/// Whether a file that starts with these lines is of one format, and how that format is read.
type Format = (fn(&[&str]) -> bool, fn(&str) -> Result<Export>);

const FORMATS: [Format; 7] = [
    (charisma::is_horizon, charisma::horizon),
    (charisma::is_faults, charisma::faults),
    (openworks::is_horizon, openworks::horizon),
    (rms_points::is_points, rms_points::points),
    (wavelets::is_petrel, wavelets::petrel),
    (wavelets::is_hampson_russell, wavelets::hampson_russell),
    (zmap_lines::is_lines, zmap_lines::lines),
];

/// Returns the first lines that are not blank, trimmed.
pub(super) fn head(text: &str) -> Vec<&str> {
    numbered_lines(text).map(|(_, line)| line.trim()).take(HEAD_LINES).collect()
}

/// Reads the text if it is a known program's export. Fails on a row that does not fit that format.
pub(super) fn read(text: &str, head: &[&str]) -> Option<Result<Export>> {
    FORMATS.iter().find(|(recognises, _)| recognises(head)).map(|(_, read)| read(text))
}

impl Export {
    /// Starts a table with these names, each of which may end in a bracketed unit.
    fn new(names: &[impl AsRef<str>]) -> Result<Self> {
        if names.len() > MAX_COLUMNS {
            return Err(Error::new(format!("the header lists more than {MAX_COLUMNS} columns"))
                .remedy("export fewer attributes"));
        }
        Ok(Self {
            headings: names.iter().map(|name| Heading::parse(name.as_ref())).collect(),
            body: Body { columns: vec![Cells::default(); names.len()], ..Body::default() },
        })
    }

    /// Adds a row, which has one cell for each column.
    fn push(&mut self, line: usize, cells: &[&str]) {
        self.body.columns.iter_mut().zip(cells).for_each(|(column, cell)| column.push(cell));
        self.body.lines.push(line);
    }

    fn push_title(&mut self, text: &str) {
        self.body.comments.push(text.trim().trim_start_matches(['#', '!']).trim().to_owned());
    }

    fn drop_first_columns(&mut self, count: usize) {
        self.headings.drain(..count);
        self.body.columns.drain(..count);
    }
}

/// Builds the error for a line that is not the row that its format has.
fn misfit(line: usize, text: &str, expected: &str) -> Error {
    Error::new(format!("`{}` is not {expected}", excerpt(text)))
        .at_line(line)
        .remedy("mend that line; if the file was cut short, copy it again")
}
