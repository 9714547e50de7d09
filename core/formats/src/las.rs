//! Log ASCII Standard files: versions 1.2, 2.0 and 3.0 are read, and 2.0 is written.
//!
//! ```
//! let file = b"~Well\nWELL. A-1 :\nNULL. -999.25 :\n~Curve\nDEPT.m :\nGR.gAPI :\n~A\n10 45.5\n11 -999.25\n";
//! let well = sondeo_formats::las::read(file)?.value;
//! assert_eq!((well.name.as_str(), well.rows()), ("A-1", 2));
//! assert_eq!(well.curve("GR").unwrap().summary().non_null, 1);
//! # Ok::<(), sondeo_model::Error>(())
//! ```

mod cells;
mod columns;
mod data;
mod ending;
mod header;
mod index;
mod item;
mod lines;
mod names;
mod nulls;
mod number;
mod plain;
mod repair;
mod rows;
mod sections;
mod tables;
mod write;

use sondeo_model::{Result, Well};

use crate::warnings::Warnings;
use crate::{Loaded, text};
use header::Header;
use tables::Table;
pub use write::write;

/// The most curves in one table.
const MAX_CURVES: usize = 20_000;

/// The file's log, or else its first table. A warning names any other tables.
///
/// The well's name is the header's `WELL`, `UWI` or `API`, and empty where it has none.
pub fn read(bytes: &[u8]) -> Result<Loaded<Well>> {
    read_chosen(bytes, None)
}

/// One data section of a file that has several, by its name or its number from 1.
pub fn read_table(bytes: &[u8], table: &str) -> Result<Loaded<Well>> {
    read_chosen(bytes, Some(table))
}

/// Whether the first few kilobytes of a file are those of a LAS file.
pub fn looks_like(head: &[u8]) -> bool {
    text::decode(head).is_ok_and(|decoded| sections::has_header_title(&decoded.value))
}

fn read_chosen(bytes: &[u8], wanted: Option<&str>) -> Result<Loaded<Well>> {
    lines::refuse_lidar(bytes)?;
    let decoded = text::decode(bytes)?;
    let mut warnings = Warnings::starting_with(decoded.warnings);
    let text = lines::normalised(&decoded.value)?;
    let sections = sections::split(&text, &mut warnings)?;
    let table = Table::choose(&sections, wanted, &mut warnings)?;
    let header = Header::read(&table, &mut warnings)?;
    let mut curves = data::read(&table, &header, &mut warnings)?;
    names::settle(&mut curves, &mut warnings);
    index::check(&mut curves[0], &header, table.is_main_log, &mut warnings);
    for curve in &mut curves[1..] {
        nulls::find_undeclared(curve, header.null.is_some(), &mut warnings);
    }
    let mut well = Well::new(header.well_name(), curves)?;
    well.headers = header.kept;
    Ok(Loaded { value: well, warnings: warnings.finish() })
}
