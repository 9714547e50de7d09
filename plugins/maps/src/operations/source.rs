//! The table of points that an operation starts from, and other tables brought to its map unit.

use sondeo_numerics::percentile;
use sondeo_sdk::model::map::{self, Line};
use sondeo_sdk::model::{Conversion, Curve, Error, Result, Table, WellId, short_number};
use sondeo_sdk::{Folds, Input, Job, Kind, Operation, Parameter, ParameterKind, TableInput};

use super::layers;
use crate::points::{Points, distance};

/// A point is an outlier at this multiple of the upper quartile of the points' distances from their median position.
const STRAY_DISTANCES: f64 = 50.0;

/// Leaving out one of fewer wells leaves too little to grid.
const MIN_VALIDATION_WELLS: usize = 3;

pub(super) struct Source {
    pub(super) points: Points,
    /// The values' name and unit.
    pub(super) column: Curve,
    /// The unit of eastings and northings. It is empty if the table gives none, which is taken as metres.
    pub(super) unit: String,
    /// Whether the points' names come from a column of wells.
    has_wells: bool,
}

pub(super) fn text(name: &str, help: &str) -> Parameter {
    Parameter::new(ParameterKind::Text, name, "", help).optional()
}

pub(super) fn length(name: &str, help: &str) -> Parameter {
    Parameter::number(name, "m", help).optional().above(0.0)
}

pub(super) fn error_parameter() -> Parameter {
    text("error", "A column with each value's own standard error, so that poor ones weigh less")
}

/// An operation on one column of a table of points.
pub(super) fn on_points(name: &str, summary: &str) -> Operation {
    Operation::new(name, summary)
        .input(Input::new(Kind::Grid, "points", "A table of x, y and values"))
        .parameter(text("value", "The column of values, where there are several"))
        .parameter(text("where", "Only the rows that have these, as in zone=Duna").list())
        .figure("points", "", "Distinct positions that have a value")
}

/// A function that prefixes an error with the name of its input.
pub(super) fn about(input: &TableInput<'_>) -> impl Fn(Error) -> Error + use<> {
    let name = input.name().to_owned();
    move |error| {
        let named = Error::new(format!("{name}: {}", error.cause()));
        error.advice().into_iter().fold(named, Error::remedy)
    }
}

/// The unit of a table's eastings, or an empty string if that is not a length.
pub(super) fn map_unit(input: &TableInput<'_>) -> String {
    let x = input.columns().into_iter().find(|column| column.name == "x");
    x.map(|x| x.unit).filter(|unit| Conversion::between(unit, "m").is_some()).unwrap_or_default()
}

/// A table with its coordinates converted to this unit; no unit means metres. It fails if they are not lengths.
pub(super) fn table_in(input: &TableInput<'_>, unit: &str) -> Result<Table> {
    let mut columns = input.columns();
    let stated = columns
        .iter()
        .find(|column| column.name == "x")
        .map(|x| x.unit.clone())
        .unwrap_or_default();
    for column in columns.iter_mut().filter(|column| ["x", "y"].contains(&column.name.as_str())) {
        let [from, to] = [[column.unit.as_str(), &stated], [unit; 2]]
            .map(|units| units.into_iter().find(|unit| !unit.is_empty()).unwrap_or("m"));
        let conversion = Conversion::between(from, to).ok_or_else(|| {
            Error::new(format!(
                "{}: the coordinates are in {from}, not in a unit of length",
                input.name()
            ))
            .remedy("project them onto a map grid")
        })?;
        *column = Curve::numeric(
            &column.name,
            unit,
            column
                .numbers()
                .unwrap_or_default()
                .iter()
                .map(|&value| conversion.apply(value))
                .collect(),
        );
    }
    Table::new(columns)
}

/// The well or other name of each row; empty where the table has none.
pub(super) fn names(table: &Table) -> Vec<String> {
    let named = ["well", "name"].into_iter().find_map(|name| table.column(name)?.texts());
    named.map_or_else(|| vec![String::new(); table.rows()], <[String]>::to_vec)
}

impl Source {
    /// Reads the points, averaging those that share a position. It fails if fewer than `least` remain.
    pub(super) fn read(job: &Job<'_>, least: usize) -> Result<Self> {
        let input = job.table("points")?;
        let unit = map_unit(&input);
        Self::of(job, &table_in(&input, &unit)?, unit, least).map_err(about(&input))
    }

    fn of(job: &Job<'_>, table: &Table, unit: String, least: usize) -> Result<Self> {
        let column = map::value_column(table, job.text("value").ok())?;
        let errors = match job.text("error") {
            Ok(name) => map::value_column(table, Some(name))
                .map_err(|error| error.remedy("correct --error"))?
                .numbers(),
            Err(_) => None,
        };
        let all = Points {
            names: names(table),
            positions: map::positions(table),
            values: column.numbers().unwrap_or_default().to_vec(),
            errors: (0..table.rows())
                .map(|row| errors.map_or(0.0, |errors| errors[row].powi(2).max(0.0)))
                .collect(),
        };
        let mut rows = layers::chosen_rows(table, &job.texts("where"))?;
        let chosen = rows.len();
        rows.retain(|&row| {
            (all.positions[row][0] + all.positions[row][1] + all.values[row]).is_finite()
        });
        if rows.len() < chosen {
            job.warn(format!(
                "{} of {chosen} rows lack a position or a {}, and are left out",
                chosen - rows.len(),
                column.name
            ));
        }
        layers::refuse_several(table, &all, &rows)?;
        let (points, widest) = all.rows(&rows).merged();
        if points.len() < rows.len() {
            job.warn(format!(
                "{} rows repeat another's position, and their values are averaged; they differ by up to {}",
                rows.len() - points.len(),
                short_number(widest, 4)
            ));
        }
        if points.len() < least {
            return Err(Error::new(format!(
                "{} distinct positions have a {}, and this needs {least}",
                points.len(),
                column.name
            ))
            .remedy("add points"));
        }
        if matches!(column.unit.as_str(), "deg" | "rad") {
            job.warn(
                "the values are angles, and are treated as plain numbers: 359° lies far from 1°",
            );
        }
        warn_of_stray(job, &points.positions, "the point");
        job.report(&serde_json::json!({"points": points.len()}))?;
        let has_wells = table.column("well").and_then(Curve::texts).is_some();
        Ok(Self { points, column: column.with_numbers(Vec::new()), unit, has_wells })
    }

    /// Groups the points for cross-validation: those of one well are left out together.
    ///
    /// A point with no well is left out alone. So is every point where the wells are too few to map.
    pub(super) fn folds(&self) -> Folds {
        let names = &self.points.names;
        let named: Vec<usize> =
            (0..names.len()).filter(|&row| self.has_wells && !names[row].is_empty()).collect();
        let wells = Folds::by_well(named.iter().map(|&row| WellId::named(&names[row])));
        let by_well = Folds::by_key((0..names.len()).map(|row| {
            named.binary_search(&row).map(|index| wells.well_of(index)).map_err(|_| row)
        }));
        if by_well.well_count() < MIN_VALIDATION_WELLS {
            Folds::by_key(0..names.len())
        } else {
            by_well
        }
    }

    /// Converts a length in metres to the map's unit.
    pub(super) fn on_map(&self, metres: f64) -> f64 {
        let converted = Conversion::between("m", &self.unit)
            .map_or(metres, |conversion| conversion.apply(metres));
        format!("{converted:.11e}").parse().unwrap_or(converted)
    }

    pub(super) fn in_metres(&self, length: f64) -> f64 {
        length / self.on_map(1.0)
    }

    pub(super) fn length(&self, job: &Job<'_>, name: &str) -> Option<f64> {
        job.optional_number(name).map(|metres| self.on_map(metres))
    }

    /// The fault traces. Each fault stick is reduced to its point at the level of the nearest data value.
    pub(super) fn faults(&self, job: &Job<'_>) -> Result<Vec<Vec<[f64; 2]>>> {
        let level = |at: [f64; 2]| {
            let rows = self
                .points
                .positions
                .iter()
                .map(|&position| distance(position, at))
                .zip(&self.points.values);
            rows.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(f64::NAN, |(_, value)| *value)
        };
        let mut parts = Vec::new();
        for input in job.tables("faults") {
            let segments: Vec<_> = Line::all(&table_in(&input, &self.unit)?, level)
                .into_iter()
                .flat_map(|line| line.parts)
                .collect();
            if segments.iter().all(|part| part.len() < 2) {
                return Err(about(&input)(
                    Error::new("no fault has two points on the map")
                        .remedy("pick a stick on two lines or more"),
                ));
            }
            parts.extend(segments);
        }
        Ok(parts)
    }
}

/// Warns of the first position that lies far from the others. `noun` says what it is.
pub(super) fn warn_of_stray(job: &Job<'_>, positions: &[[f64; 2]], noun: &str) {
    let middle = [0, 1].map(|axis| percentile(positions.iter().map(|at| at[axis]), 50.0));
    let distances = || positions.iter().map(|&at| distance(at, middle));
    let limit = STRAY_DISTANCES * percentile(distances(), 75.0);
    if let Some(row) = distances().position(|away| away > limit) {
        let [x, y] = positions[row];
        job.warn(format!("{noun} at {x}, {y} lies far from the rest; check its coordinates"));
    }
}
