//! Reads deviation surveys, and builds well trajectories from them.

use sondeo_model::{Conversion, Curve, Error, Result, Station, Trajectory, short_number};

use super::depth::{length_unit, stated_unit};
use super::survey_columns::SurveyColumns;
use super::{Sheet, Tally, role};
use crate::Loaded;

/// An uncertainty in vertical depth smaller than this is not worth a warning.
const TOLERANCE_M: f64 = 0.5;

/// The stations of one well, as its file gives them.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Survey {
    /// The well's name, where the table has a column for it.
    pub well: Option<String>,
    depth_unit: Option<&'static str>,
    tvd_unit: Option<&'static str>,
    has_angles: bool,
    /// Whether vertical depths count from sea level, not from the well head.
    is_subsea: bool,
    rows: Vec<Row>,
}

/// A survey station. Depths are in the file's units until converted. A missing value is NaN.
#[derive(Debug, Clone, Copy)]
struct Row {
    line: usize,
    md: f64,
    tvd: f64,
    inclination_deg: f64,
    azimuth_deg: f64,
}

/// Returns one survey for each well in the sheet, in the order of first mention.
///
/// Fails unless the sheet has measured depth, and either inclination and azimuth or true vertical
/// depth. TVDSS serves if the first station is at the well head. Faults in one well's stations are
/// reported by its [`Survey::trajectory`], and do not affect the other wells.
pub fn surveys(sheet: &Sheet) -> Result<Loaded<Vec<Survey>>> {
    let mut warnings = Vec::new();
    if sheet.table.rows() == 0 {
        return Err(Error::new("the survey has no stations"));
    }
    let SurveyColumns { md, angles_deg: angles, tvd, tvdss, .. } =
        SurveyColumns::find(sheet, &mut warnings)?;
    let is_subsea = tvd.is_none() && angles.is_none();
    let tvd = if is_subsea { tvdss.as_ref() } else { tvd };
    let tvd_unit = tvd.map(length_unit).transpose()?.flatten();
    let depth_unit = match length_unit(md)?.or(tvd_unit) {
        None => stated_unit(sheet, md, &mut warnings)?,
        unit => unit,
    };
    let value = |column: Option<&Curve>, row: usize| {
        column.and_then(Curve::numbers).map_or(f64::NAN, |all| all[row])
    };
    let row = |&row: &usize| Row {
        line: sheet.lines[row],
        md: value(Some(md), row),
        tvd: value(tvd, row),
        inclination_deg: value(angles.as_ref().map(|angles| &angles.0), row),
        azimuth_deg: value(angles.as_ref().map(|angles| &angles.1), row),
    };
    let surveys = role::rows_by_well(sheet, &mut warnings)?.into_iter().map(|well| {
        let rows: Vec<Row> = well.rows.iter().map(row).collect();
        let has_angles = rows.iter().any(|row| !row.inclination_deg.is_nan());
        Survey { well: well.name, depth_unit, tvd_unit, has_angles, is_subsea, rows }
    });
    Ok(Loaded { value: surveys.collect(), warnings })
}

impl Survey {
    /// The unit of measured depth; `None` where the file does not say.
    pub fn depth_unit(&self) -> Option<&str> {
        self.depth_unit
    }

    /// Builds the well path by minimum curvature if there are angles, and otherwise by linear
    /// interpolation of vertical depth. A path tied to a vertical depth has no east and north
    /// offsets. Fails if the depth unit is unknown, or the stations are out of order or impossible.
    pub fn trajectory(&self, depth_unit_if_unstated: &str) -> Result<Loaded<Trajectory>> {
        let mut warnings = Vec::new();
        let rows = self.rows_in_metres(depth_unit_if_unstated, &mut warnings)?;
        let value = match self.has_angles {
            true => from_angles(&rows, &mut warnings)?,
            false if self.is_subsea => from_vertical_depths(&tvdss_to_tvd(rows)?, &mut warnings)?,
            false => from_vertical_depths(&rows, &mut warnings)?,
        };
        Ok(Loaded { value, warnings })
    }

    /// Returns the complete stations in metres, from the top down, with repeats removed.
    fn rows_in_metres(&self, unstated: &str, warnings: &mut Vec<String>) -> Result<Vec<Row>> {
        let to_metres = |unit: &str| {
            Conversion::between(unit, "m").ok_or_else(|| {
                Error::new(format!("the survey gives no depth unit, and `{unit}` is not one"))
                    .remedy("put the unit in the survey's header, as in `MD (m)`")
            })
        };
        let unit = self.depth_unit.unwrap_or(unstated);
        let (md_to_m, tvd_to_m) = (to_metres(unit)?, to_metres(self.tvd_unit.unwrap_or(unit))?);
        let mut rows = Vec::with_capacity(self.rows.len());
        let mut incomplete = Tally::default();
        for &(mut row) in &self.rows {
            // A vertical bore has no azimuth, and surveys often leave it out.
            if row.inclination_deg == 0.0 {
                row.azimuth_deg = 0.0;
            }
            let needed =
                if self.has_angles { row.inclination_deg + row.azimuth_deg } else { row.tvd };
            match (row.md + needed).is_nan() {
                true => incomplete
                    .add(row.line, || "the station lacks a value and was left out".to_owned()),
                false => rows.push(Row {
                    md: md_to_m.apply(row.md),
                    tvd: tvd_to_m.apply(row.tvd),
                    ..row
                }),
            }
        }
        incomplete.report(warnings);
        if rows.is_sorted_by(|a, b| a.md >= b.md) {
            rows.reverse();
        }
        rows.dedup_by(|a, b| match self.has_angles {
            true => a.station() == b.station(),
            false => (a.md, a.tvd) == (b.md, b.tvd),
        });
        if let Some(pair) = rows.windows(2).find(|pair| pair[1].md <= pair[0].md) {
            return Err(Error::new(format!("the station is not below the one on line {}", pair[0].line))
                .at_line(pair[1].line)
                .remedy("list each measured depth once, from the top down; for several wells, add a WELL column"));
        }
        match rows.last() {
            None => Err(Error::new("the survey has no complete station")
                .remedy("give each station all its values")),
            Some(last) if last.md <= 0.0 && rows.len() > 1 => {
                Err(negative_depths("measured", last.line))
            }
            Some(_) => Ok(rows),
        }
    }
}

impl Row {
    fn station(&self) -> Station {
        Station {
            depth_m: self.md,
            inclination_deg: self.inclination_deg,
            azimuth_deg: self.azimuth_deg,
        }
    }
}

/// Converts TVDSS to TVD. Fails unless the first station is at the well head, the datum of TVD.
fn tvdss_to_tvd(mut rows: Vec<Row>) -> Result<Vec<Row>> {
    let first = rows[0];
    if first.md.abs() > TOLERANCE_M {
        return Err(Error::new(
            "the survey gives TVDSS, but no station at the well head to give its elevation",
        )
        .at_line(first.line)
        .remedy("add a station at measured depth 0, a TVD column, or inclination and azimuth"));
    }
    rows.iter_mut().for_each(|row| row.tvd = row.tvd - first.tvd + first.md);
    Ok(rows)
}

fn negative_depths(kind: &str, line: usize) -> Error {
    Error::new(format!("the {kind} depths are negative"))
        .at_line(line)
        .remedy("give depths as positive downward from the well head")
}

/// Builds a path, and names the line of the first station with which that fails.
fn build_or_locate_error<T>(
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
    let mut path = build_or_locate_error(rows, &stations, Trajectory::from_stations)?;
    let first = rows[0];
    // Above the first station the bore may be anything from vertical to as inclined as it is there.
    let uncertainty_m = first.md * (1.0 - first.inclination_deg.to_radians().cos());
    if uncertainty_m > TOLERANCE_M {
        let start = format!(
            "line {}: the survey starts at {} m, already inclined {}°",
            first.line,
            short_number(first.md, 6),
            short_number(first.inclination_deg, 4)
        );
        if first.tvd > 0.0 && first.tvd <= first.md + TOLERANCE_M {
            path = tied_to_first_vertical_depth(&path, rows)?;
            warnings.push(format!("{start}; it was tied to the vertical depth given there, and depths above it are a guess"));
        } else {
            let uncertainty = short_number(uncertainty_m, 2);
            warnings.push(format!("{start}; the tie-in is a guess, so vertical depths may be off by about {uncertainty} m: add the stations above, or a TVD column"));
        }
    }
    let misfit_m = |row: &Row| (path.position_m(row.md)[2] - row.tvd).abs();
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

/// Shifts the path to the first station's TVD, resampling it finely enough to keep its arcs.
fn tied_to_first_vertical_depth(path: &Trajectory, rows: &[Row]) -> Result<Trajectory> {
    const STEPS_PER_LEG: u8 = 16;
    let shift_m = rows[0].tvd - path.position_m(rows[0].md)[2];
    let within = rows.windows(2).flat_map(|pair| {
        let step_m = (pair[1].md - pair[0].md) / f64::from(STEPS_PER_LEG);
        (0..STEPS_PER_LEG).map(move |step| pair[0].md + step_m * f64::from(step))
    });
    let depths_m = within.chain([path.last_station_m()]);
    let mut points = vec![(0.0, (rows[0].tvd - rows[0].md).max(0.0))];
    points.extend(depths_m.map(|depth_m| (depth_m, path.position_m(depth_m)[2] + shift_m)));
    Trajectory::from_depths(&points)
}

fn from_vertical_depths(rows: &[Row], warnings: &mut Vec<String>) -> Result<Trajectory> {
    let (first, last) = (rows[0], rows[rows.len() - 1]);
    if last.tvd < 0.0 {
        return Err(negative_depths("vertical", last.line));
    }
    if (first.md - first.tvd).abs() > TOLERANCE_M {
        warnings.push(format!(
            "line {}: measured and vertical depth already differ at the first station; depths above it are a guess",
            first.line
        ));
    }
    let points: Vec<(f64, f64)> = rows.iter().map(|row| (row.md, row.tvd)).collect();
    build_or_locate_error(rows, &points, Trajectory::from_depths)
}
