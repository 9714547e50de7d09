//! Writing wells and tables, in the format that a path's extension names.

use sondeo_formats::{delimited, las, zmap};
use sondeo_model::map::{self, Grid};
use sondeo_model::{Error, Result, Table, Well};

use super::extension;
use crate::Destination;
use crate::output::Staged;

/// The usual one first.
pub(crate) const WELL_EXTENSIONS: &[&str] = &["las", "csv"];
pub(crate) const GRID_EXTENSIONS: &[&str] = &["csv", "zmap", "zmp", "dat"];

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

/// Writes a table as CSV, or as a ZMAP+ grid where the path ends so.
pub fn write_table(table: &Table, destination: &Destination) -> Result<()> {
    stage_table(table, destination)?.commit().map(drop)
}

pub(crate) fn stage_table(table: &Table, destination: &Destination) -> Result<Staged> {
    if !GRID_EXTENSIONS[1..].contains(&extension(destination.path()).as_str()) {
        return destination.stage(|out| delimited::write(table, out));
    }
    let grid = Grid::of(table, map::value_column(table, None)?).ok_or_else(|| {
        Error::new("ZMAP+ holds a grid, and these points lie on none")
            .remedy("write them as .csv, or grid them first")
    })?;
    destination.stage(|out| zmap::write(&grid, out))
}
