//! `maps.sample`, and the grids of attributes that other operations read too.

use serde_json::json;
use sondeo_sdk::model::map::{self, Grid};
use sondeo_sdk::model::{Curve, Error, Result};
use sondeo_sdk::{Input, Job, Kind, Operation, Output, Parameter};

use super::source::{about, map_unit, table_in, text};

/// The columns of a grid that describe how it was made, and are not attributes.
const BOOKKEEPING: [&str; 2] = ["samples", "variance"];

/// One column of one grid.
pub(super) struct Attribute {
    /// The column's name, prefixed by its file's if there are several files.
    pub(super) name: String,
    pub(super) grid: Grid,
}

pub(super) fn attributes_input() -> Input {
    Input::new(Kind::Grid, "grids", "Maps, or values along a horizon; may be repeated").several()
}

pub(super) fn attribute_parameter() -> Parameter {
    text("attribute", "Only these columns of the grids, as COLUMN or FILE:COLUMN").list()
}

/// Reads the columns that `--attribute` names, or else all that hold values. It fails if a table is not a grid.
pub(super) fn attributes(job: &Job<'_>, unit: &str) -> Result<Vec<Attribute>> {
    let (inputs, wanted) = (job.tables("grids"), job.texts("attribute"));
    let (mut attributes, mut offered, mut used) =
        (Vec::new(), Vec::new(), vec![false; wanted.len()]);
    for input in &inputs {
        let table = table_in(input, unit)?;
        let stem = input.name().rsplit_once('.').map_or(input.name(), |(stem, _)| stem);
        for column in map::value_columns(&table) {
            let long = format!("{stem}:{}", column.name);
            let is_named = |typed: &&str| {
                [&long, &column.name].iter().any(|name| name.eq_ignore_ascii_case(typed))
            };
            used.iter_mut().zip(&wanted).for_each(|(used, typed)| *used |= is_named(typed));
            let name = if inputs.len() > 1 { long.clone() } else { column.name.clone() };
            offered.push(name.clone());
            if wanted.iter().any(is_named)
                || wanted.is_empty() && !BOOKKEEPING.contains(&column.name.as_str())
            {
                let scattered = || {
                    about(input)(
                        Error::new("its points do not lie on a grid")
                            .remedy("grid them with maps.grid"),
                    )
                };
                attributes.push(Attribute {
                    name,
                    grid: Grid::of(&table, column).ok_or_else(scattered)?,
                });
            }
        }
    }
    match wanted.iter().zip(used).find(|(_, used)| !used) {
        Some((typed, _)) => Err(Error::usage(format!("no grid has a column {typed}"))
            .remedy(format!("one of {}", offered.join(", ")))),
        None if attributes.is_empty() => Err(Error::new("the grids have no columns of values")),
        None => Ok(attributes),
    }
}

pub(super) fn off_the_grids() -> Error {
    Error::new("the points lie where the grids have no values")
        .remedy("check that both are on one map grid, in one unit")
}

pub(crate) fn declaration() -> Operation {
    Operation::new("sample", "The values of grids at wells or other points")
        .described("Bilinear between nodes; an angle takes the nearest node's. A point off a grid, or beside an empty node, gets no value.")
        .input(Input::new(Kind::Grid, "points", "A table with x and y, such as well heads or zone averages"))
        .input(attributes_input())
        .parameter(attribute_parameter())
        .output(Output::new(Kind::Table, "samples", "The points, with a column for each attribute"))
        .figure("missing", "", "Points that lack some value")
        .example("The reservoir's time at each well", "heads.csv --grids horizons/duna.csv -o times.csv")
}

pub(crate) fn run(job: &Job<'_>) -> Result<()> {
    let input = job.table("points")?;
    let unit = map_unit(&input);
    let mut table = table_in(&input, &unit)?;
    let (positions, input_columns) = (map::positions(&table), table.columns().len());
    for Attribute { mut name, grid } in attributes(job, &unit)? {
        while table.column(&name).is_some() {
            name += "_sampled";
        }
        table.push(Curve::numeric(
            name,
            &grid.values().unit,
            positions.iter().map(|&at| grid.at(at)).collect(),
        ))?;
    }
    let sampled = &table.columns()[input_columns..];
    if !sampled.iter().any(Curve::has_readings) {
        return Err(off_the_grids());
    }
    let missing = (0..table.rows())
        .filter(|&row| sampled.iter().filter_map(Curve::numbers).any(|values| values[row].is_nan()))
        .count();
    if missing > 0 {
        job.warn(format!(
            "{missing} of {} points lie off a grid, or beside an empty node",
            table.rows()
        ));
    }
    job.report(&json!({"missing": missing}))?;
    if table.rows() <= 100 {
        job.report_table("samples", &table)?;
    }
    job.emit_table("samples", &table)
}
