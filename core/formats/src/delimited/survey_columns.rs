//! Which columns of a sheet make a deviation survey.

use sondeo_model::{Curve, Error, Result, standard_unit};

use super::depth::{self, values, wrong_unit};
use super::map::is_coordinate;
use super::meaning::{self, EASTING, MEASURED_DEPTH, Meaning, NORTHING, VERTICAL_DEPTH};
use super::{Sheet, heading};

pub(super) const INCLINATION: Meaning = Meaning {
    label: "inclination",
    names: "inclination inc incl inclin deviation dev devi hdev drift driftangle holeangle angle",
};
pub(super) const AZIMUTH: Meaning = Meaning {
    label: "azimuth",
    names: "azimuth azi azim az azm hazi azimgn azigrid azimgrid azimuthgrid gridazimuth azimtn \
        azitrue azimtrue azimuthtrue trueazimuth bearing direction",
};
const COLUMNS_EXAMPLE: &str = "MD,INC,AZI";

/// Measured depth, and at least one of the angles and the two vertical depths.
pub(super) struct SurveyColumns<'a> {
    pub(super) depth: &'a Curve,
    /// Inclination and azimuth.
    pub(super) angles_deg: Option<(Curve, Curve)>,
    pub(super) vertical: Option<&'a Curve>,
    /// Positive down.
    pub(super) subsea: Option<Curve>,
    pub(super) position: [Option<&'a Curve>; 2],
}

impl<'a> SurveyColumns<'a> {
    pub(super) fn find(sheet: &'a Sheet, warnings: &mut Vec<String>) -> Result<Self> {
        let [depth, inclination, azimuth, vertical, subsea, x, y] = if let Some(
            [depth, inclination, azimuth],
        ) = unnamed_columns(sheet)?
        {
            warnings.push("the three unnamed columns were taken as measured depth, inclination and azimuth; --columns overrides this".to_owned());
            [Some(depth), Some(inclination), Some(azimuth), None, None, None, None]
        } else if let Some([x, y, subsea, depth]) = unnamed_track(sheet) {
            warnings.push("the four unnamed columns were taken as X, Y, TVDSS and measured depth; --columns overrides this".to_owned());
            [Some(depth), None, None, None, Some(subsea), Some(x), Some(y)]
        } else if meaning::is_unnamed(sheet) {
            let is_track = is_coordinate(&sheet.table.columns()[0]);
            let names: &[&str] = match sheet.table.columns().len() {
                2 => &["MD", "TVD"],
                _ if is_track => &["X", "Y", "TVDSS", "MD"],
                _ => &["MD", "INC", "AZI"],
            };
            return Err(meaning::unnamed(sheet, &["WELL"], names));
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
            None if vertical.or(subsea).is_some() => None,
            None if inclination.is_some() => {
                return Err(AZIMUTH.missing_from(sheet, COLUMNS_EXAMPLE));
            }
            None => return Err(INCLINATION.missing_from(sheet, "MD,INC,AZI or --columns MD,TVD")),
        };
        let subsea = subsea.map(|column| depth::positive_down(column, values(depth), warnings));
        Ok(Self { depth, angles_deg, vertical, subsea, position: [x, y] })
    }
}

/// Four unnamed columns, where their values can be X, Y, TVDSS and measured depth from zero.
fn unnamed_track(sheet: &Sheet) -> Option<[&Curve; 4]> {
    const ROUNDING: f64 = 0.5;
    let [x, y, subsea, depth] = sheet.table.columns() else { return None };
    let (down, along) = (subsea.numbers()?, depth.numbers()?);
    let is_leg = |row: usize| {
        let length = along[row] - along[row - 1];
        length > 0.0 && (down[row] - down[row - 1]).abs() <= length + ROUNDING
    };
    let fits = along.len() > 1 && along[0] == 0.0 && (1..along.len()).all(is_leg);
    (fits && meaning::is_unnamed(sheet) && is_coordinate(x) && is_coordinate(y))
        .then_some([x, y, subsea, depth])
}

/// Three unnamed columns, where their values can be measured depth, inclination and azimuth.
fn unnamed_columns(sheet: &Sheet) -> Result<Option<[&Curve; 3]>> {
    const STEEPEST_DEG: f64 = 120.0;
    // Far sharper than any bore bends, in metres or feet, but not than an azimuth wanders.
    const SHARPEST_BUILD_DEG_PER_UNIT: f64 = 1.0;
    let [first, second, third] = sheet.table.columns() else { return Ok(None) };
    let columns = [first, second, third];
    let is_unnamed = (0..3).all(|at| columns[at].name == heading::placeholder(at));
    let (true, [Some(depths), Some(tilts), Some(bearings)]) =
        (is_unnamed, columns.map(Curve::numbers))
    else {
        return Ok(None);
    };
    let misfits = |&row: &usize| {
        let previous = row.saturating_sub(1);
        let step = depths[row] - depths[previous];
        step < 0.0
            || tilts[row] < 0.0
            || tilts[row] > STEEPEST_DEG
            || bearings[row].abs() > 360.0
            || (tilts[row] - tilts[previous]).abs() > 1.0 + SHARPEST_BUILD_DEG_PER_UNIT * step
    };
    match (0..depths.len()).find(misfits) {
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
