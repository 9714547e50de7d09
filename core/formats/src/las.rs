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
mod measurements;
mod names;
mod nulls;
mod number;
mod origins;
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
pub(crate) use tables::section_holding;
pub use write::write;

/// The largest number of curves that one table may have.
const MAX_CURVES: usize = 20_000;
const TRUNCATED_REMEDY: &str = "check that the file is whole, or export it again";

/// Reads the file's log, or its first table if it has no log. A warning names any other tables.
///
/// The well's name is the header's `WELL`, `UWI` or `API`, and is empty if there is none. Nulls
/// become NaN. Fails if the file is not LAS, lists no curves, or has many rows that do not match
/// them.
pub fn read(bytes: &[u8]) -> Result<Loaded<Well>> {
    read_with(bytes, None, None)
}

/// Reads one data section, chosen by name or by number from 1. Fails as [`read`] does, and if no
/// section or several match.
pub fn read_table(bytes: &[u8], table: &str) -> Result<Loaded<Well>> {
    read_with(bytes, Some(table), None)
}

/// Whether the first few kilobytes of a file are those of a LAS file.
pub fn looks_like(head: &[u8]) -> bool {
    text::decode(head).is_ok_and(|decoded| sections::has_header_title(&decoded.value))
}

/// Reads as [`read`] or [`read_table`] does. `null` is missing as well as the header's NULL, and NaN
/// says that no other number is.
#[doc(hidden)]
pub fn read_with(bytes: &[u8], wanted: Option<&str>, null: Option<f64>) -> Result<Loaded<Well>> {
    lines::refuse_lidar(bytes)?;
    let decoded = text::decode(bytes)?;
    let mut warnings = Warnings::starting_with(decoded.warnings);
    let text = lines::normalised(&decoded.value)?;
    let sections = sections::split(&text, &mut warnings)?;
    let table = Table::choose(&sections, wanted, &mut warnings)?;
    let mut header = Header::read(&table, &mut warnings)?;
    let mut curves = data::read(&table, &header, &mut warnings)?;
    names::make_distinct(&mut curves, &mut warnings);
    index::clear_nulls(&mut curves[0], null, &mut warnings);
    table.leave_out_log_range(&mut header.items);
    index::check(&mut curves[0], &header, table.is_main_log, &mut warnings);
    for curve in &mut curves[1..] {
        nulls::handle_undeclared(curve, header.null.is_some(), null, &mut warnings);
    }
    origins::restore(&mut curves, &mut header.items.notes);
    measurements::restore(&mut curves, &mut header.items.notes);
    let mut well = Well::new(header.well_name(), curves)?;
    well.headers = header.items;
    Ok(Loaded { value: well, warnings: warnings.finish() })
}
