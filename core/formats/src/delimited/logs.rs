//! Reads log and core tables as wells.

use sondeo_model::{Aliases, Curve, Error, Result, Well};

use super::role::{self, ColumnRole, MEASURED_DEPTH};
use super::{Sheet, depth};
use crate::Loaded;

const SAMPLE_DEPTH: ColumnRole =
    ColumnRole { label: "depth", names: "coredepth sampledepth plugdepth" };

/// Returns each well that the sheet names, or a single well with an empty name.
///
/// The depth column comes first. If there is none, `ROW` counts each well's rows from 1. Fails if
/// the depths are text or there are no curves.
pub fn wells(sheet: &Sheet) -> Result<Loaded<Vec<Well>>> {
    let mut warnings = Vec::new();
    let (well_column, depth_column) = (role::well_position(sheet)?, depth_position(sheet)?);
    let columns = sheet.table.columns();
    let mut index = depth_column.map(|at| columns[at].clone());
    if let Some(index) = &mut index {
        role::require_numbers(sheet, index, MEASURED_DEPTH.label)?;
        // A unit that is not a length is kept as written, for the user to see.
        if let Ok(Some(unit)) = depth::stated_unit(sheet, index, &mut warnings) {
            unit.clone_into(&mut index.unit);
        }
    }
    let others: Vec<&Curve> = (0..columns.len())
        .filter(|&at| ![well_column, depth_column].contains(&Some(at)))
        .map(|at| &columns[at])
        .collect();
    if index.is_none() && others.is_empty() {
        return Err(Error::new("the table has no curves").remedy("check that it holds logs"));
    }
    let wells = role::rows_by_well(sheet, &mut warnings)?.into_iter().map(|well| {
        let first = match &index {
            Some(depth) => depth.rows(&well.rows),
            None => Curve::numeric("ROW", "", (1..=well.rows.len()).map(|n| n as f64).collect()),
        };
        let mut curves = vec![first];
        curves.extend(others.iter().map(|column| column.rows(&well.rows)));
        Well::new(well.name.unwrap_or_default(), curves)
    });
    Ok(Loaded { value: wells.collect::<Result<_>>()?, warnings })
}

/// Finds the index column: a measured depth, or a `ROW` column that replaced one.
pub(super) fn depth_position(sheet: &Sheet) -> Result<Option<usize>> {
    let (columns, aliases) = (sheet.table.columns(), Aliases::default());
    let is_depth = |column| aliases.family_of(column).is_some_and(|family| family.name == "depth");
    Ok(MEASURED_DEPTH
        .position(sheet)?
        .or(SAMPLE_DEPTH.position(sheet)?)
        .or_else(|| columns.iter().position(is_depth))
        .or_else(|| columns.iter().position(|column| column.name == "ROW")))
}
