//! Writing wells and tables, in the format that a path's extension names.

use serde_json::Value;
use sondeo_formats::{delimited, las, zmap};
use sondeo_model::map::{self, Grid};
use sondeo_model::{Error, Result, Table, Well};

use crate::data::output::{Destination, Staged};
use crate::data::paths::extension;
use crate::data::record::{self, Facts};

/// The usual one first.
pub(crate) const WELL_EXTENSIONS: &[&str] = &["las", "csv"];
pub(crate) const GRID_EXTENSIONS: &[&str] = &["csv", "zmap", "zmp", "dat"];

/// What the record beside a result says, besides what the data themselves know.
#[derive(Clone, Copy, Default)]
pub(crate) struct Recorded<'a> {
    pub(crate) made_by: Option<&'a Value>,
    pub(crate) quality_columns: &'a [String],
}

/// Writes a well as LAS or, where the path ends so, as CSV with its header in a record beside it.
pub fn write_well(well: &Well, destination: &Destination) -> Result<()> {
    stage_well(well, destination, Recorded::default())?.commit().map(drop)
}

pub(crate) fn stage_well(
    well: &Well,
    destination: &Destination,
    recorded: Recorded<'_>,
) -> Result<Staged> {
    match extension(destination.path()).as_str() {
        "csv" => stage_csv(&Table::new(well.curves().to_vec())?, Some(well), destination, recorded),
        _ => destination.stage(|out| las::write(well, out)),
    }
}

/// Writes a table as CSV, or as a ZMAP+ grid where the path ends so.
pub fn write_table(table: &Table, destination: &Destination) -> Result<()> {
    stage_table(table, destination, Recorded::default())?.commit().map(drop)
}

pub(crate) fn stage_table(
    table: &Table,
    destination: &Destination,
    recorded: Recorded<'_>,
) -> Result<Staged> {
    if !GRID_EXTENSIONS[1..].contains(&extension(destination.path()).as_str()) {
        return stage_csv(table, None, destination, recorded);
    }
    let horizons = ["horizon", "surface"].iter().find_map(|name| table.column(name)?.texts());
    let horizons = horizons.unwrap_or_default();
    if horizons.iter().any(|name| *name != horizons[0]) {
        let flag = delimited::flag("horizon-name", &horizons[0]);
        return Err(Error::new("ZMAP+ holds one horizon, and these rows are of several")
            .remedy(format!("pick one, as in {flag}")));
    }
    // The --value that the usual remedy names is a flag of `convert`, not of every operation.
    let values = map::value_column(table, None).map_err(|error| match recorded.made_by {
        Some(_) => {
            error.remedy("write it as .csv, and pick a column with `sondeo convert --value`")
        }
        None => error,
    })?;
    let grid = Grid::of(table, values).ok_or_else(|| {
        Error::new("ZMAP+ holds a grid, and these points lie on none")
            .remedy("write them as .csv, or grid them first")
    })?;
    let map_unit = table.column("x").map_or("", |x| &x.unit);
    let file = destination.stage(|out| zmap::write_in_unit(&grid, map_unit, out))?;
    with_record(file, destination, recorded.made_by, None)
}

fn stage_csv(
    table: &Table,
    well: Option<&Well>,
    destination: &Destination,
    recorded: Recorded<'_>,
) -> Result<Staged> {
    let mut bytes = Vec::new();
    let file = destination
        .stage(|out| delimited::write(table, &mut bytes).and_then(|()| out.write_all(&bytes)))?;
    let facts = Some(Facts::new(&bytes, table, well, recorded.quality_columns))
        .filter(|facts| !facts.is_empty());
    with_record(file, destination, recorded.made_by, facts.as_ref())
}

fn with_record(
    file: Staged,
    destination: &Destination,
    made_by: Option<&Value>,
    facts: Option<&Facts>,
) -> Result<Staged> {
    // An earlier file's record must not pass for this one's.
    let is_needed = made_by.is_some() || facts.is_some() || record::is_there_for(destination);
    let record = is_needed.then(|| record::stage(destination, made_by, facts));
    Ok(file.with_companions(record.transpose()?))
}
