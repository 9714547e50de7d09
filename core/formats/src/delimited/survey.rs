//! Reads deviation surveys, and builds well trajectories from them.

use sondeo_model::{Conversion, Curve, Error, Result, Station, Trajectory, short_number};

use super::depth::{length_unit, stated_unit};
use super::survey_columns::SurveyColumns;
use super::{Sheet, Tally, role, title_elevation};
use crate::Loaded;
use crate::elevation::length::TypedLength;
use crate::elevation::{agree, in_metres};

/// An uncertainty in vertical depth smaller than this is not worth a warning.
const TOLERANCE_M: f64 = 0.5;
/// A bore that is vertical at a station this shallow is vertical above it.
const NEAR_THE_HEAD_M: f64 = 50.0;

/// The stations of one well, as its file gives them.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Survey {
    /// The well's name, where the table has a column for it.
    pub well: Option<String>,
    depth_unit: Option<&'static str>,
    tvd_unit: Option<&'static str>,
    tvdss_unit: Option<&'static str>,
    has_angles: bool,
    is_md_from_sea_level: bool,
    /// The elevation of the zero of measured depth, as a title gives it.
    title_elevation: Option<TypedLength>,
    rows: Vec<Row>,
}

/// A survey station. Depths are in the file's units until converted. A missing value is NaN.
#[derive(Debug, Clone, Copy)]
struct Row {
    line: usize,
    md: f64,
    tvd: f64,
    tvdss: f64,
    inclination_deg: f64,
    azimuth_deg: f64,
}

/// Returns one survey for each well in the sheet, in the order of first mention.
///
/// Fails unless the sheet has measured depth, and either inclination and azimuth or true vertical
/// depth. TVDSS serves if the elevation of the well head is known. Faults in one well's stations are
/// reported by its [`Survey::trajectory`], and do not affect the other wells.
pub fn surveys(sheet: &Sheet) -> Result<Loaded<Vec<Survey>>> {
    let mut warnings = Vec::new();
    if sheet.table.rows() == 0 {
        return Err(Error::new("the survey has no stations"));
    }
    let SurveyColumns { md, is_md_from_sea_level, angles_deg: angles, tvd, tvdss, .. } =
        SurveyColumns::find(sheet, &mut warnings)?;
    let (md, tvd, tvdss) = (&md, tvd.as_ref(), tvdss.as_ref());
    let tvd_unit = tvd.map(length_unit).transpose()?.flatten();
    // Beside angles or TVD the path does not depend on TVDSS, so a fault in it does not stop it.
    let (tvdss, tvdss_unit) = match tvdss.map(length_unit).transpose() {
        Err(error) if tvd.is_none() && angles.is_none() => return Err(error),
        Err(_) => (None, None),
        Ok(unit) => (tvdss, unit.flatten()),
    };
    let depth_unit = match length_unit(md)?.or(tvd_unit).or(tvdss_unit) {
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
        tvdss: value(tvdss, row),
        inclination_deg: value(angles.as_ref().map(|angles| &angles.0), row),
        azimuth_deg: value(angles.as_ref().map(|angles| &angles.1), row),
    };
    let wells = role::rows_by_well(sheet, &mut warnings)?;
    let title_elevation = title_elevation::stated(sheet).filter(|_| wells.len() == 1);
    let surveys = wells.into_iter().map(|well| {
        let rows: Vec<Row> = well.rows.iter().map(row).collect();
        let has_angles = rows.iter().any(|row| !row.inclination_deg.is_nan());
        Survey {
            well: well.name,
            depth_unit,
            tvd_unit,
            tvdss_unit,
            has_angles,
            is_md_from_sea_level,
            title_elevation,
            rows,
        }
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
        self.trajectory_below(depth_unit_if_unstated, None)
    }

    /// The same, given the elevation of the well head, which a survey in TVDSS may lack.
    #[doc(hidden)]
    pub fn trajectory_below(
        &self,
        depth_unit_if_unstated: &str,
        elevation_m: Option<f64>,
    ) -> Result<Loaded<Trajectory>> {
        let mut warnings = Vec::new();
        let mut rows = self.rows_in_metres(depth_unit_if_unstated, &mut warnings)?;
        if !self.has_angles && rows[0].tvd.is_nan() {
            let stated_m = self.stated_elevation_m(depth_unit_if_unstated);
            let elevation_m = self.elevation_by_stations_m(&rows).or(stated_m).or(elevation_m);
            let elevation_m = elevation_m.ok_or_else(|| {
                Error::new(
                    "the survey gives TVDSS, but no station at the well head to give its elevation",
                )
                .at_line(rows[0].line)
                .remedy(
                    "add a station at measured depth 0, a TVD column, or inclination and azimuth",
                )
            })?;
            rows.iter_mut().for_each(|row| row.tvd = row.tvdss + elevation_m);
        }
        let value = match self.has_angles {
            true => from_angles(&rows, &mut warnings)?,
            false => from_vertical_depths(&rows, &mut warnings)?,
        };
        Ok(Loaded { value, warnings })
    }

    /// Whether it gives an elevation, or depths below sea level.
    #[doc(hidden)]
    pub fn refers_to_sea_level(&self) -> bool {
        self.is_md_from_sea_level
            || self.title_elevation.is_some()
            || self.rows.iter().any(|row| !row.tvdss.is_nan())
    }

    /// Whether its measured depth is zero at sea level, and not on the rig.
    #[doc(hidden)]
    pub fn is_measured_from_sea_level(&self) -> bool {
        self.is_md_from_sea_level
    }

    /// The height above sea level at which its measured depth is zero, by its TVDSS or else a title.
    /// Exporters write 0 for an elevation that they lack, so that is none.
    #[doc(hidden)]
    pub fn elevation_m(&self, depth_unit_if_unstated: &str) -> Option<Loaded<f64>> {
        let is_known = |elevation_m: &f64| elevation_m.abs() > TOLERANCE_M;
        let rows = self.rows_in_metres(depth_unit_if_unstated, &mut Vec::new()).ok()?;
        let by_stations_m = self.elevation_by_stations_m(&rows).filter(is_known);
        let stated_m = self.stated_elevation_m(depth_unit_if_unstated).filter(is_known);
        let contradiction = by_stations_m.zip(stated_m).filter(|&(a, b)| !agree(a, b));
        let warning = contradiction.map(|(by_stations_m, stated_m)| {
            format!(
                "a title puts its zero at {} above sea level, but its stations put it at {}; the stations were used",
                in_metres(stated_m),
                in_metres(by_stations_m)
            )
        });
        Some(Loaded::new(by_stations_m.or(stated_m)?, warning.into_iter().collect()))
    }

    fn stated_elevation_m(&self, unstated: &str) -> Option<f64> {
        let stated = self.title_elevation?;
        let unit = stated.unit.or(self.depth_unit).unwrap_or(unstated);
        Some(Conversion::between(unit, "m")?.apply(stated.value))
    }

    /// TVD less TVDSS, at a station that gives both or that lies straight below the well head.
    fn elevation_by_stations_m(&self, rows: &[Row]) -> Option<f64> {
        let first = rows[0];
        let is_vertical = match self.has_angles {
            true => first.tie_in_uncertainty_m() <= TOLERANCE_M,
            false => rows.get(1).is_some_and(|next| {
                first.md <= NEAR_THE_HEAD_M
                    && (next.md - first.md) - (next.tvdss - first.tvdss) <= TOLERANCE_M
            }),
        };
        let is_below_head = is_vertical || first.md.abs() <= TOLERANCE_M;
        let by_tvd = rows.iter().map(|row| row.tvd - row.tvdss);
        by_tvd.chain(is_below_head.then_some(first.md - first.tvdss)).find(|m| m.is_finite())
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
        let tvdss_to_m = to_metres(self.tvdss_unit.unwrap_or(unit))?;
        let has_tvd = self.rows.iter().any(|row| !row.tvd.is_nan());
        let mut rows = Vec::with_capacity(self.rows.len());
        let mut incomplete = Tally::default();
        for &(mut row) in &self.rows {
            // A vertical bore has no azimuth, and surveys often leave it out.
            if row.inclination_deg == 0.0 {
                row.azimuth_deg = 0.0;
            }
            let needed = match (self.has_angles, has_tvd) {
                (true, _) => row.inclination_deg + row.azimuth_deg,
                (false, true) => row.tvd,
                (false, false) => row.tvdss,
            };
            match (row.md + needed).is_nan() {
                true => incomplete
                    .add(row.line, || "the station lacks a value and was left out".to_owned()),
                false => rows.push(Row {
                    md: md_to_m.apply(row.md),
                    tvd: tvd_to_m.apply(row.tvd),
                    tvdss: tvdss_to_m.apply(row.tvdss),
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
            false => a.md == b.md && (a.tvd == b.tvd || (!has_tvd && a.tvdss == b.tvdss)),
        });
        if let Some(pair) = rows.windows(2).find(|pair| pair[1].md <= pair[0].md) {
            return Err(Error::new(format!("the station is not below the one on line {}", pair[0].line))
                .at_line(pair[1].line)
                .remedy("list each measured depth once, from the top down; for several wells, add a WELL column"));
        }
        let first = *rows.first().ok_or_else(|| {
            Error::new("the survey has no complete station")
                .remedy("give each station all its values")
        })?;
        // Only a depth below sea level is other than zero at the well head.
        if first.md.abs() <= TOLERANCE_M && first.md - first.tvd > TOLERANCE_M {
            warnings.push(format!(
                "line {}: TVD is not 0 at the well head, so it was taken as a depth below sea level",
                first.line
            ));
            rows.iter_mut().for_each(|row| (row.tvdss, row.tvd) = (row.tvd, f64::NAN));
        }
        Ok(rows)
    }
}

impl Row {
    /// Above the first station the bore may be anything from vertical to as inclined as it is there.
    fn tie_in_uncertainty_m(&self) -> f64 {
        self.md * (1.0 - self.inclination_deg.to_radians().cos())
    }

    fn station(&self) -> Station {
        Station {
            depth_m: self.md,
            inclination_deg: self.inclination_deg,
            azimuth_deg: self.azimuth_deg,
        }
    }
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
    let uncertainty_m = first.tie_in_uncertainty_m();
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
        return Err(Error::new("the vertical depths are negative")
            .at_line(last.line)
            .remedy("if they count from sea level, name that column TVDSS with --columns"));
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
