//! Finds the columns of a deviation survey.

use sondeo_model::{Curve, Error, Result, standard_unit};

use super::Sheet;
use super::depth::{self, values, wrong_unit};
use super::map::is_coordinate;
use super::role::{self, ColumnRole, EASTING, MEASURED_DEPTH, NORTHING, VERTICAL_DEPTH};

pub(super) const INCLINATION: ColumnRole = ColumnRole {
    label: "inclination",
    names: "inclination inc incl inclin deviation dev devi hdev drift driftangle holeangle angle",
};
pub(super) const AZIMUTH: ColumnRole = ColumnRole {
    label: "azimuth",
    names: "azimuth azi azim az azm hazi azimgn azigrid azimgrid azimuthgrid gridazimuth azimtn \
        azitrue azimtrue azimuthtrue trueazimuth bearing direction",
};
const COLUMNS_EXAMPLE: &str = "MD,INC,AZI";

/// Measured depth, with at least one of: the two angles, TVD and TVDSS.
pub(super) struct SurveyColumns<'a> {
    pub(super) md: &'a Curve,
    /// Inclination and azimuth.
    pub(super) angles_deg: Option<(Curve, Curve)>,
    pub(super) tvd: Option<&'a Curve>,
    /// Depth below sea level, positive down.
    pub(super) tvdss: Option<Curve>,
    pub(super) position: [Option<&'a Curve>; 2],
}

impl<'a> SurveyColumns<'a> {
    pub(super) fn find(sheet: &'a Sheet, warnings: &mut Vec<String>) -> Result<Self> {
        let [depth, inclination, azimuth, tvd, tvdss, x, y] = if let Some(
            [depth, inclination, azimuth],
        ) = unnamed_columns(sheet)?
        {
            warnings.push("the three unnamed columns were taken as measured depth, inclination and azimuth; --columns overrides this".to_owned());
            [Some(depth), Some(inclination), Some(azimuth), None, None, None, None]
        } else if let Some([x, y, tvdss, depth]) = unnamed_track(sheet) {
            warnings.push("the four unnamed columns were taken as X, Y, TVDSS and measured depth; --columns overrides this".to_owned());
            [Some(depth), None, None, None, Some(tvdss), Some(x), Some(y)]
        } else if role::is_unnamed(sheet) {
            let is_track = is_coordinate(&sheet.table.columns()[0]);
            let names: &[&str] = match sheet.table.columns().len() {
                2 => &["MD", "TVD"],
                _ if is_track => &["X", "Y", "TVDSS", "MD"],
                _ => &["MD", "INC", "AZI"],
            };
            return Err(role::unnamed_error(sheet, &["WELL"], names));
        } else {
            [
                MEASURED_DEPTH.numeric_column(sheet)?,
                INCLINATION.numeric_column(sheet)?,
                AZIMUTH.numeric_column(sheet)?,
                VERTICAL_DEPTH.numeric_column(sheet)?,
                depth::subsea_column(sheet)?,
                // The path does not depend on these, so a fault in them does not stop it.
                EASTING.numeric_column(sheet).ok().flatten(),
                NORTHING.numeric_column(sheet).ok().flatten(),
            ]
        };
        let depth = depth.ok_or_else(|| MEASURED_DEPTH.missing_from(sheet, COLUMNS_EXAMPLE))?;
        let angles_deg = match inclination.zip(azimuth) {
            Some((inclination, azimuth)) => Some((in_degrees(inclination)?, in_degrees(azimuth)?)),
            None if tvd.or(tvdss).is_some() => None,
            None if inclination.is_some() => {
                return Err(AZIMUTH.missing_from(sheet, COLUMNS_EXAMPLE));
            }
            None => return Err(INCLINATION.missing_from(sheet, "MD,INC,AZI or --columns MD,TVD")),
        };
        let tvdss = tvdss.map(|column| depth::positive_down(column, values(depth), warnings));
        Ok(Self { md: depth, angles_deg, tvd, tvdss, position: [x, y] })
    }
}

/// Returns four unnamed columns, if their values can be X, Y, TVDSS and measured depth from zero.
fn unnamed_track(sheet: &Sheet) -> Option<[&Curve; 4]> {
    const ROUNDING: f64 = 0.5;
    let [x, y, tvdss, depth] = sheet.table.columns() else { return None };
    let (tvdss_values, md_values) = (tvdss.numbers()?, depth.numbers()?);
    let is_leg = |row: usize| {
        let length = md_values[row] - md_values[row - 1];
        length > 0.0 && (tvdss_values[row] - tvdss_values[row - 1]).abs() <= length + ROUNDING
    };
    let fits = md_values.len() > 1 && md_values[0] == 0.0 && (1..md_values.len()).all(is_leg);
    (fits && role::is_unnamed(sheet) && is_coordinate(x) && is_coordinate(y))
        .then_some([x, y, tvdss, depth])
}

/// Takes three unnamed columns as measured depth, inclination and azimuth. Fails if they cannot be.
fn unnamed_columns(sheet: &Sheet) -> Result<Option<[&Curve; 3]>> {
    const MAX_INCLINATION_DEG: f64 = 120.0;
    // No well builds this fast per metre or foot, but an azimuth mistaken for inclination can.
    const MAX_BUILD_DEG_PER_UNIT: f64 = 1.0;
    let [first, second, third] = sheet.table.columns() else { return Ok(None) };
    let columns = [first, second, third];
    let (true, [Some(depths), Some(inclinations), Some(azimuths)]) =
        (role::is_unnamed(sheet), columns.map(Curve::numbers))
    else {
        return Ok(None);
    };
    let is_implausible = |&row: &usize| {
        let previous = row.saturating_sub(1);
        let step = depths[row] - depths[previous];
        step < 0.0
            || inclinations[row] < 0.0
            || inclinations[row] > MAX_INCLINATION_DEG
            || azimuths[row].abs() > 360.0
            || (inclinations[row] - inclinations[previous]).abs()
                > 1.0 + MAX_BUILD_DEG_PER_UNIT * step
    };
    match (0..depths.len()).find(is_implausible) {
        Some(row) => Err(Error::new("the columns have no names, and their values are not measured depth, inclination and azimuth")
            .at_line(sheet.lines[row])
            .remedy(format!("name them in their order, as in --columns {COLUMNS_EXAMPLE}"))),
        None => Ok(Some(columns)),
    }
}

fn in_degrees(column: &Curve) -> Result<Curve> {
    match standard_unit(&column.unit) {
        Some("") => Ok(column.clone()),
        _ => column.converted_to("deg").ok_or_else(|| wrong_unit(column, "an angle", "deg")),
    }
}
