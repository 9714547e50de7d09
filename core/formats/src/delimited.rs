//! Reads and writes delimited tables: CSV, tab-separated and space-aligned text.
//!
//! [`read`] gives a [`Sheet`] and knows nothing of what its columns mean. Readers of particular
//! tables, such as [`surveys`], start from that sheet; [`content()`] tells which one applies.
//!
//! ```
//! use sondeo_formats::delimited::{Options, read, surveys};
//!
//! let text = "Well A-1\nMD (ft);Inc;Azi\n0;0;0\n1000,5;0;0\n";
//! let sheet = read(text.as_bytes(), &Options::default())?.value;
//! assert_eq!(sheet.table.columns()[0].numbers(), Some(&[0.0, 1000.5][..]));
//!
//! let survey = &surveys(&sheet)?.value[0];
//! assert_eq!(survey.depth_unit(), Some("ft"));
//! assert_eq!(survey.trajectory("m")?.value.position_m(100.0)[2], 100.0);
//! # Ok::<(), sondeo_model::Error>(())
//! ```

mod aligned;
mod body;
mod cells;
mod check_shots;
mod column;
mod content;
mod depth;
mod dialect;
mod exports;
mod foreign;
mod heading;
mod heads;
mod horizons;
mod layout;
mod line_ends;
mod lines;
mod logs;
mod map;
mod names;
mod null;
mod number;
mod of_las;
mod positions;
mod record;
mod remedies;
mod role;
mod separator;
mod shape;
mod shot_suggestion;
mod side_by_side;
mod standard;
mod survey;
mod survey_columns;
mod title_axes;
mod title_elevation;
mod titles;
mod tops;
mod unnamed;
mod vertical_datum;
mod write;

use std::str::FromStr;

use sondeo_model::{Domain, Error, Result, Table};

use self::body::Body;
use self::cells::Cells;
pub use self::check_shots::{CheckShots, check_shots};
pub use self::content::{Content, content};
use self::heading::Heading;
pub use self::heads::{Head, heads};
use self::layout::Layout;
pub use self::logs::wells;
#[doc(hidden)]
pub use self::of_las::sheet_of_las;
use self::record::{COMMA, Separator};
#[doc(hidden)]
pub use self::remedies::flag;
pub use self::standard::standard;
#[doc(hidden)]
pub use self::standard::{standard_with_all_horizons, standard_with_one_horizon};
pub use self::survey::{Survey, surveys};
pub use self::tops::{Tops, tops};
#[doc(hidden)]
pub use self::tops::{TopsAxis, tops_on_any_axis, zone_table};
pub use self::write::write;
use crate::Loaded;

const MAX_COLUMNS: usize = 20_000;
const MAX_LINE_BYTES: usize = 4 << 20;
/// Small enough for 32-bit offsets into the text, which decoding can make three times longer.
const MAX_FILE_BYTES: usize = 1 << 30;

/// The character between a number's whole part and its fraction.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Decimal {
    /// `1,234.5`
    Point,
    /// `1.234,5`
    Comma,
}

impl FromStr for Decimal {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.to_ascii_lowercase().as_str() {
            "point" => Ok(Self::Point),
            "comma" => Ok(Self::Comma),
            _ => {
                Err(Error::usage(format!("`{text}` is not a decimal mark")).remedy(DECIMAL_REMEDY))
            }
        }
    }
}

const DECIMAL_REMEDY: &str = "give the decimal mark with --decimal point or --decimal comma";
const COLUMNS_REMEDY: &str = "name every column with --columns A,B,C";

/// The options with which the user resolves an ambiguous file.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Options {
    /// `--decimal`: the decimal mark.
    pub decimal: Option<Decimal>,
    /// `--columns`: a name for every column, such as `MD (ft)`, in place of any that the file has.
    pub columns: Vec<String>,
    /// `--null`: the one number that means "missing". NaN says that no number does.
    pub null: Option<f64>,
    /// `--horizon-name`: the one horizon that [`standard()`] keeps, of several in the file.
    #[doc(hidden)]
    pub horizon_name: Option<String>,
    /// The file's name, with which a suggested flag is limited to this file.
    #[doc(hidden)]
    pub file_name: String,
}

/// A table, and where in its file each part came from.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Sheet {
    /// The columns, with distinct names.
    pub table: Table,
    /// Whether the file has a row of column names.
    pub has_header: bool,
    /// The line on which each row starts, counted from 1.
    pub lines: Vec<usize>,
    /// Title, comment and footer lines, in order.
    pub comments: Vec<String>,
    cells: Vec<Cells>,
    /// The lines that hold a row of 999s, which ends a polygon or a set of points.
    line_ends: Vec<usize>,
    /// Whether `--columns` gave the names.
    is_renamed: bool,
    horizon_name: Option<String>,
    /// That of the volume on which a horizon will be placed.
    volume_domain: Domain,
    file_name: String,
}

/// The cells of a file, before their types are known.
struct Parsed {
    headings: Vec<Heading>,
    body: Body,
    separator: Separator,
    has_header: bool,
}

impl Sheet {
    /// Wraps a numeric table that was read from a file of another format.
    pub fn of_numbers(table: Table) -> Self {
        Self {
            lines: (1..=table.rows()).collect(),
            table,
            has_header: true,
            comments: Vec::new(),
            cells: Vec::new(),
            line_ends: Vec::new(),
            is_renamed: false,
            horizon_name: None,
            volume_domain: Domain::Unknown,
            file_name: String::new(),
        }
    }

    /// Picks the horizon that [`standard()`] keeps, in place of any that the options named.
    #[doc(hidden)]
    pub fn pick_horizon(&mut self, name: &str) {
        self.horizon_name = Some(name.to_owned());
    }

    /// Makes [`standard()`] take a horizon's times or its depths, whichever suit a volume. `domain`
    /// is called only if the sheet has both.
    #[doc(hidden)]
    pub fn suit_volume(&mut self, domain: impl FnOnce() -> Domain) {
        let domains = [Domain::TwoWayTime, Domain::VerticalDepth];
        if domains.iter().all(|&domain| map::levels_in(self, domain).is_some()) {
            self.volume_domain = domain();
        }
    }

    fn with_rows(&self, rows: &[usize]) -> Result<Self> {
        Ok(Self {
            table: Table::new(self.table.columns().iter().map(|all| all.rows(rows)).collect())?,
            lines: rows.iter().map(|&row| self.lines[row]).collect(),
            cells: self.cells.iter().map(|cells| cells.rows(rows)).collect(),
            comments: self.comments.clone(),
            line_ends: self.line_ends.clone(),
            horizon_name: None,
            file_name: self.file_name.clone(),
            ..*self
        })
    }

    /// Whether a row of 999s stands between this row and the one before it.
    fn follows_line_end(&self, row: usize) -> bool {
        let ends_above = |row: usize| self.line_ends.partition_point(|&end| end < self.lines[row]);
        row > 0 && ends_above(row) > ends_above(row - 1)
    }

    /// Whether rows of 999s divide the rows into two lines or more.
    fn has_several_lines(&self) -> bool {
        !self.line_ends.is_empty() && (0..self.lines.len()).any(|row| self.follows_line_end(row))
    }

    /// Returns a column's cells as the file spells them: `007`, where the table holds 7. Returns
    /// `None` if there is no such column, or the sheet came from [`Sheet::of_numbers`].
    pub fn original_text(&self, column: usize) -> Option<Vec<&str>> {
        match self.cells.get(column) {
            Some(cells) => Some(cells.iter().map(cells::unguarded).collect()),
            None => Some(
                self.table.columns().get(column)?.texts()?.iter().map(String::as_str).collect(),
            ),
        }
    }
}

/// Reads a table, detecting its encoding, separator, header, units, decimal mark and nulls.
///
/// Fails if the file holds no table or is of another known format, if a row does not fit the
/// columns, or if the decimal mark is ambiguous.
pub fn read(bytes: &[u8], options: &Options) -> Result<Loaded<Sheet>> {
    if bytes.len() > MAX_FILE_BYTES {
        return Err(Error::new(format!("the table is larger than {} GiB", MAX_FILE_BYTES >> 30))
            .remedy("split it into several files"));
    }
    let Loaded { value: text, mut warnings } = crate::text::decode(bytes)?;
    let Parsed { mut headings, mut body, separator, has_header } =
        parse(&text, options, &mut warnings)?;
    side_by_side::stack(&mut headings, &mut body.columns, &mut body.lines, &mut warnings);

    let (mut headings, cells): (Vec<_>, Vec<_>) = (headings.into_iter().zip(body.columns))
        .filter(|(heading, cells)| !heading.name.is_empty() || cells.first_filled().is_some())
        .unzip();
    if cells.is_empty() {
        return Err(layout::no_table());
    }
    if !options.columns.is_empty() {
        rename(&mut headings, &options.columns)?;
    } else if has_header {
        for (heading, cells) in headings.iter().zip(&cells).skip(1) {
            if let Some(row) = cells.first_filled().filter(|_| heading.name.is_empty()) {
                let (line, cell) = (body.lines[row], excerpt(cells.get(row)));
                warnings.push(format!("line {line}: `{cell}` is in a column with no name"));
            }
        }
    }
    if body.lines.is_empty() {
        warnings.push("the table has no rows".to_owned());
    }
    heading::make_distinct(&mut headings, &mut warnings);

    let source = column::Source { lines: &body.lines, separator, options };
    let table = Table::new(column::curves(headings, &cells, &source, &mut warnings)?)?;
    let sheet = Sheet {
        table,
        has_header,
        lines: body.lines,
        comments: body.comments,
        cells,
        line_ends: body.line_ends,
        is_renamed: !options.columns.is_empty(),
        horizon_name: options.horizon_name.clone(),
        volume_domain: Domain::Unknown,
        file_name: options.file_name.clone(),
    };
    Ok(Loaded { value: sheet, warnings })
}

fn parse(text: &str, options: &Options, warnings: &mut Vec<String>) -> Result<Parsed> {
    let head = exports::head(text);
    foreign::refuse(&head)?;
    // `--columns` may name every word of an export's rows, labels included, as in a plain table.
    let given = options.columns.len();
    match exports::read(text, &head) {
        Some(Ok(exports::Export { headings, body })) if [0, headings.len()].contains(&given) => {
            return Ok(Parsed { headings, body, separator: COMMA, has_header: true });
        }
        Some(Err(error)) if given == 0 => return Err(error),
        _ => {}
    }
    let plain = dialect::plain(text);
    let layout = Layout::find(plain.as_deref().unwrap_or(text), options, warnings)?;
    let body = body::read(&layout, warnings)?;
    let mut headings = layout.headings;
    let is_unnamed = headings.iter().all(|heading| heading.name.is_empty());
    // Rows of 999s mark the IRAP format, whose columns are always these.
    let is_irap = is_unnamed
        && headings.len() <= 3
        && !body.line_ends.is_empty()
        && layout.line_ends.is_some_and(|ends| ends.position == [0, 1]);
    if is_irap {
        headings = ["X", "Y", "Z"][..headings.len()].iter().map(|n| Heading::parse(n)).collect();
    }
    let has_header = layout.header.is_some() || !is_unnamed || is_irap;
    Ok(Parsed { headings, body, separator: layout.separator, has_header })
}

/// Applies `--columns`. A new name with no unit keeps the unit that the file gives.
fn rename(headings: &mut [Heading], names: &[String]) -> Result<()> {
    if names.len() != headings.len() {
        let (given, found) = (names.len(), headings.len());
        return Err(Error::new(format!("--columns gives {given} names for {found} columns"))
            .remedy(COLUMNS_REMEDY));
    }
    for (heading, name) in headings.iter_mut().zip(names) {
        let given = Heading::parse(name.trim());
        heading.name = given.name;
        if !given.unit.is_empty() {
            heading.unit = given.unit;
        }
    }
    Ok(())
}

/// Shortens a file's text and makes it printable, for a message.
fn excerpt(text: &str) -> String {
    const SHOWN_CHARACTERS: usize = 40;
    let text = text.trim();
    match text.char_indices().nth(SHOWN_CHARACTERS) {
        Some((end, _)) => format!("{}…", sondeo_model::printable(&text[..end])),
        None => sondeo_model::printable(text).into_owned(),
    }
}

/// Gathers the cases of one fault into one warning, however many there are.
#[derive(Default)]
struct Tally {
    first: Option<String>,
    count: usize,
}

impl Tally {
    fn add(&mut self, line: usize, describe: impl FnOnce() -> String) {
        self.first.get_or_insert_with(|| format!("line {line}: {}", describe()));
        self.count += 1;
    }

    fn report(self, warnings: &mut Vec<String>) {
        warnings.extend(self.first.map(|first| match self.count {
            1 => first,
            count => format!("{first} (and {} more like it)", count - 1),
        }));
    }
}
