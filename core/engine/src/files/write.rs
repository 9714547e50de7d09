//! Writing wells and tables, in the format that a path's extension names.

use sondeo_formats::{delimited, las};
use sondeo_model::{Result, Table, Well};

use super::extension;
use crate::Destination;
use crate::output::Staged;

/// The usual one first.
pub(crate) const WELL_EXTENSIONS: &[&str] = &["las", "csv"];

/// Writes a well as CSV where the path ends so, and otherwise as LAS.
pub fn write_well(well: &Well, destination: &Destination) -> Result<()> {
    stage_well(well, destination)?.commit().map(drop)
}

pub(crate) fn stage_well(well: &Well, destination: &Destination) -> Result<Staged> {
    match extension(destination.path()).as_str() {
        "csv" => stage_table(&Table::new(well.curves().to_vec())?, destination),
        _ => destination.stage(|out| las::write(well, out)),
    }
}

/// Writes a table as CSV.
pub fn write_table(table: &Table, destination: &Destination) -> Result<()> {
    stage_table(table, destination)?.commit().map(drop)
}

pub(crate) fn stage_table(table: &Table, destination: &Destination) -> Result<Staged> {
    destination.stage(|out| delimited::write(table, out))
}
