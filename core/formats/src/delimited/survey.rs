//! Deviation surveys.

use sondeo_model::{Conversion, Curve, Error, Result, Station, Trajectory, short_number};

use super::depth::{length_unit, stated_unit};
use super::survey_columns::SurveyColumns;
use super::{Sheet, Tally, meaning};
use crate::Loaded;

/// A doubt in vertical depth smaller than this is not worth a warning.
const TOLERANCE_M: f64 = 0.5;

/// The stations of one well, as its file gives them.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Survey {
    /// The well's name, where the table has a column for it.
    pub well: Option<String>,
    depth_unit: Option<&'static str>,
    vertical_unit: Option<&'static str>,
    has_angles: bool,
    /// Whether vertical depths count from sea level, not from the well head.
    is_subsea: bool,
    rows: Vec<Row>,
}

/// Depths are in the file's units; what is absent is NaN.
#[derive(Debug, Clone, Copy)]
struct Row {
    line: usize,
    depth: f64,
    vertical: f64,
    inclination_deg: f64,
    azimuth_deg: f64,
}

/// One survey for each well in the sheet, in the order of first mention.
///
/// The sheet needs measured depth, and either inclination and azimuth or true vertical depth.
/// TVDSS serves where the first station is at the well head.
/// Faults in one well's stations are reported by its [`Survey::trajectory`] and spare the others.
pub fn surveys(sheet: &Sheet) -> Result<Loaded<Vec<Survey>>> {
    let mut warnings = Vec::new();
    if sheet.table.rows() == 0 {
        return Err(Error::new("the survey has no stations"));
    }
    let SurveyColumns { depth, angles_deg: angles, vertical, subsea, .. } =
        SurveyColumns::find(sheet, &mut warnings)?;
    let is_subsea = vertical.is_none() && angles.is_none();
    let vertical = if is_subsea { subsea.as_ref() } else { vertical };
    let vertical_unit = vertical.map(length_unit).transpose()?.flatten();
    let depth_unit = match length_unit(depth)?.or(vertical_unit) {
        None => stated_unit(sheet, depth, &mut warnings)?,
        unit => unit,
    };
    let value = |column: Option<&Curve>, row: usize| {
        column.and_then(Curve::numbers).map_or(f64::NAN, |all| all[row])
    };
    let row = |&row: &usize| Row {
        line: sheet.lines[row],
        depth: value(Some(depth), row),
        vertical: value(vertical, row),
        inclination_deg: value(angles.as_ref().map(|angles| &angles.0), row),
        azimuth_deg: value(angles.as_ref().map(|angles| &angles.1), row),
    };
    let surveys = meaning::rows_by_well(sheet, &mut warnings)?.into_iter().map(|well| {
        let rows: Vec<Row> = well.rows.iter().map(row).collect();
        let has_angles = rows.iter().any(|row| !row.inclination_deg.is_nan());
        Survey { well: well.name, depth_unit, vertical_unit, has_angles, is_subsea, rows }
    });
    Ok(Loaded { value: surveys.collect(), warnings })
}

impl Survey {
    /// The unit of measured depth; `None` where the file does not say.
    pub fn depth_unit(&self) -> Option<&str> {
        self.depth_unit
    }

    /// The path of the bore: by minimum curvature where there are angles, and otherwise straight
    /// between vertical depths. A path tied to a vertical depth has no east and north.
    pub fn trajectory(&self, depth_unit_if_unstated: &str) -> Result<Loaded<Trajectory>> {
        let mut warnings = Vec::new();
        let rows = self.rows_in_metres(depth_unit_if_unstated, &mut warnings)?;
        let value = match self.has_angles {
            true => from_angles(&rows, &mut warnings)?,
            false if self.is_subsea => from_vertical_depths(&below_head(rows)?, &mut warnings)?,
            false => from_vertical_depths(&rows, &mut warnings)?,
        };
        Ok(Loaded { value, warnings })
    }

    /// The complete stations, from the top down, each depth once.
    fn rows_in_metres(&self, unstated: &str, warnings: &mut Vec<String>) -> Result<Vec<Row>> {
        let to_metres = |unit: &str| {
            Conversion::between(unit, "m").ok_or_else(|| {
                Error::new(format!("the survey gives no depth unit, and `{unit}` is not one"))
                    .remedy("put the unit in the survey's header, as in `MD (m)`")
            })
        };
        let unit = self.depth_unit.unwrap_or(unstated);
        let (along, down) = (to_metres(unit)?, to_metres(self.vertical_unit.unwrap_or(unit))?);
        let mut rows = Vec::with_capacity(self.rows.len());
        let mut incomplete = Tally::default();
        for &(mut row) in &self.rows {
            // A vertical bore has no azimuth, and surveys often leave it out.
            if row.inclination_deg == 0.0 {
                row.azimuth_deg = 0.0;
            }
            let needed =
                if self.has_angles { row.inclination_deg + row.azimuth_deg } else { row.vertical };
            match (row.depth + needed).is_nan() {
                true => incomplete
                    .add(row.line, || "the station lacks a value and was left out".to_owned()),
                false => rows.push(Row {
                    depth: along.apply(row.depth),
                    vertical: down.apply(row.vertical),
                    ..row
                }),
            }
        }
        incomplete.report(warnings);
        if rows.is_sorted_by(|a, b| a.depth >= b.depth) {
            rows.reverse();
        }
        rows.dedup_by(|a, b| match self.has_angles {
            true => a.station() == b.station(),
            false => (a.depth, a.vertical) == (b.depth, b.vertical),
        });
        if let Some(pair) = rows.windows(2).find(|pair| pair[1].depth <= pair[0].depth) {
            return Err(Error::new(format!("the station is not below the one on line {}", pair[0].line))
                .at_line(pair[1].line)
                .remedy("list each measured depth once, from the top down; for several wells, add a WELL column"));
        }
        match rows.last() {
            None => Err(Error::new("the survey has no complete station")
                .remedy("give each station all its values")),
            Some(last) if last.depth <= 0.0 && rows.len() > 1 => Err(upward("measured", last.line)),
            Some(_) => Ok(rows),
        }
    }
}

impl Row {
    fn station(&self) -> Station {
        Station {
            depth_m: self.depth,
            inclination_deg: self.inclination_deg,
            azimuth_deg: self.azimuth_deg,
        }
    }
}

/// Subsea depths as depths below the well head, whose elevation a station at the top gives.
fn below_head(mut rows: Vec<Row>) -> Result<Vec<Row>> {
    let first = rows[0];
    if first.depth.abs() > TOLERANCE_M {
        return Err(Error::new(
            "the survey gives TVDSS, but no station at the well head to give its elevation",
        )
        .at_line(first.line)
        .remedy("add a station at measured depth 0, a TVD column, or inclination and azimuth"));
    }
    rows.iter_mut().for_each(|row| row.vertical = row.vertical - first.vertical + first.depth);
    Ok(rows)
}

fn upward(kind: &str, line: usize) -> Error {
    Error::new(format!("the {kind} depths are negative"))
        .at_line(line)
        .remedy("give depths as positive downward from the well head")
}

/// Builds a path, and names the line of the first station with which that fails.
fn located<T>(
    rows: &[Row],
    items: &[T],
    build: fn(&[T]) -> Result<Trajectory>,
) -> Result<Trajectory> {
    build(items).map_err(|error| {
        let counts: Vec<usize> = (1..items.len()).collect();
        error.at_line(rows[counts.partition_point(|&count| build(&items[..count]).is_ok())].line)
    })
}

fn from_angles(rows: &[Row], warnings: &mut Vec<String>) -> Result<Trajectory> {
    let stations: Vec<Station> = rows.iter().map(Row::station).collect();
    let mut path = located(rows, &stations, Trajectory::from_stations)?;
    let first = rows[0];
    // Above the first station the bore may be anything from vertical to as inclined as it is there.
    let doubt_m = first.depth * (1.0 - first.inclination_deg.to_radians().cos());
    if doubt_m > TOLERANCE_M {
        let start = format!(
            "line {}: the survey starts at {} m, already inclined {}°",
            first.line,
            short_number(first.depth, 6),
            short_number(first.inclination_deg, 4)
        );
        if first.vertical > 0.0 && first.vertical <= first.depth + TOLERANCE_M {
            path = tied_to_first_vertical_depth(&path, rows)?;
            warnings.push(format!("{start}; it was tied to the vertical depth given there, and depths above it are a guess"));
        } else {
            let doubt = short_number(doubt_m, 2);
            warnings.push(format!("{start}; the tie-in is a guess, so vertical depths may be off by about {doubt} m: add the stations above, or a TVD column"));
        }
    }
    let misfit_m = |row: &Row| (path.position_m(row.depth)[2] - row.vertical).abs();
    let worst = rows
        .iter()
        .filter(|row| misfit_m(row) > TOLERANCE_M)
        .max_by(|a, b| misfit_m(a).total_cmp(&misfit_m(b)));
    if let Some(row) = worst {
        let (line, misfit) = (row.line, short_number(misfit_m(row), 3));
        warnings.push(format!("line {line}: the TVD column is {misfit} m from what the angles give; the angles were used"));
    }
    Ok(path)
}

/// The same curve moved up or down, in steps short enough to keep its arcs.
fn tied_to_first_vertical_depth(path: &Trajectory, rows: &[Row]) -> Result<Trajectory> {
    const STEPS_PER_LEG: u8 = 16;
    let shift_m = rows[0].vertical - path.position_m(rows[0].depth)[2];
    let within = rows.windows(2).flat_map(|pair| {
        let step_m = (pair[1].depth - pair[0].depth) / f64::from(STEPS_PER_LEG);
        (0..STEPS_PER_LEG).map(move |step| pair[0].depth + step_m * f64::from(step))
    });
    let depths_m = within.chain([path.last_station_m()]);
    let mut points = vec![(0.0, (rows[0].vertical - rows[0].depth).max(0.0))];
    points.extend(depths_m.map(|depth_m| (depth_m, path.position_m(depth_m)[2] + shift_m)));
    Trajectory::from_depths(&points)
}

fn from_vertical_depths(rows: &[Row], warnings: &mut Vec<String>) -> Result<Trajectory> {
    let (first, last) = (rows[0], rows[rows.len() - 1]);
    if last.vertical < 0.0 {
        return Err(upward("vertical", last.line));
    }
    if (first.depth - first.vertical).abs() > TOLERANCE_M {
        warnings.push(format!(
            "line {}: measured and vertical depth already differ at the first station; depths above it are a guess",
            first.line
        ));
    }
    let points: Vec<(f64, f64)> = rows.iter().map(|row| (row.depth, row.vertical)).collect();
    located(rows, &points, Trajectory::from_depths)
}
