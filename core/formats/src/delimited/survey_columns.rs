//! Finds the columns of a deviation survey.

use sondeo_model::{Curve, Error, Result, standard_unit};

use super::depth::{self, values, wrong_unit};
use super::map::is_coordinate;
use super::role::{
    self, ColumnRole, EASTING, MEASURED_DEPTH, NORTHING, SUBSEA_DEPTH, VERTICAL_DEPTH,
};
use super::{Sheet, vertical_datum};

pub(super) const INCLINATION: ColumnRole = ColumnRole {
    label: "inclination",
    names: "inclination inc incl inclin deviation dev devi hdev drift driftangle holeangle angle",
};
pub(super) const AZIMUTH: ColumnRole = ColumnRole {
    label: "azimuth",
    names: "azimuth azi azim az azm hazi azimgn azigrid azimgrid azimuthgrid gridazimuth azimtn \
        azitrue azimtrue azimuthtrue trueazimuth bearing direction",
};
/// The inclination in some surveys, but in mining the angle below the horizontal.
const DIP: ColumnRole = ColumnRole { label: "inclination", names: "dip" };
/// Measured depth that is zero at sea level, as reservoir models count it.
const MEASURED_FROM_SEA_LEVEL: ColumnRole =
    ColumnRole { label: "measured depth", names: "mdmsl mdss" };
const COLUMNS_EXAMPLE: &str = "MD,INC,AZI";
const NAMING_REMEDY: &str = "name every column in its order with --columns; a survey needs MD, \
    and either INC and AZI, or TVD, or TVDSS";
const MAX_INCLINATION_DEG: f64 = 120.0;

/// Measured depth, with at least one of: the two angles, TVD and TVDSS.
pub(super) struct SurveyColumns<'a> {
    /// Positive down, as the vertical depths are.
    pub(super) md: Curve,
    pub(super) is_md_from_sea_level: bool,
    /// Inclination and azimuth.
    pub(super) angles_deg: Option<(Curve, Curve)>,
    pub(super) tvd: Option<Curve>,
    /// Depth below sea level, positive down.
    pub(super) tvdss: Option<Curve>,
    pub(super) position: [Option<&'a Curve>; 2],
}

impl<'a> SurveyColumns<'a> {
    pub(super) fn find(sheet: &'a Sheet, warnings: &mut Vec<String>) -> Result<Self> {
        let mut is_md_from_sea_level = false;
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
            return Err(unnamed_error(sheet));
        } else {
            let mut depth = MEASURED_DEPTH.numeric_column(sheet)?;
            if depth.is_none() {
                depth = MEASURED_FROM_SEA_LEVEL.numeric_column(sheet)?;
                is_md_from_sea_level = true;
            }
            let downward = depth.map(depth::positive_from_zero);
            [
                depth,
                INCLINATION.numeric_column(sheet)?.or_else(|| dip_from_vertical(sheet)),
                AZIMUTH.numeric_column(sheet)?,
                VERTICAL_DEPTH.numeric_column(sheet)?,
                depth::subsea_beside(sheet, downward.as_ref().map_or(&[], values))?,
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
        let md = depth::positive_from_zero(depth);
        let (mut tvd, mut tvdss) = (tvd.cloned(), tvdss.cloned());
        let by_unit = tvd.as_ref().and_then(depth::vertical_by_unit);
        if let Some(subsea) = by_unit.filter(|column| SUBSEA_DEPTH.is_name(&column.name)) {
            (tvd, tvdss) = (None, tvdss.or(Some(subsea)));
        }
        if let (Some(plain), None) = (&tvd, &tvdss)
            && !is_md_from_sea_level
            && let Some(subsea) =
                vertical_datum::subsea_by_title(sheet, plain, Some(&md), values(&md), warnings)?
        {
            (tvd, tvdss) = (None, Some(subsea));
        }
        let tvd = tvd.map(|column| depth::positive_down(&column, values(&md), warnings));
        let tvdss = tvdss.map(|column| depth::positive_down(&column, values(&md), warnings));
        Ok(Self { md, is_md_from_sea_level, angles_deg, tvd, tvdss, position: [x, y] })
    }
}

/// Whether the columns' names are those of a survey and of nothing else.
pub(super) fn is_survey(sheet: &Sheet) -> bool {
    let has_depth = MEASURED_DEPTH.is_in(sheet);
    let has_dip = VERTICAL_DEPTH.is_in(sheet) && dip_from_vertical(sheet).is_some();
    (has_depth && AZIMUTH.is_in(sheet) && (INCLINATION.is_in(sheet) || has_dip))
        || (!has_depth && MEASURED_FROM_SEA_LEVEL.is_in(sheet) && has_path(sheet))
}

/// Whether the sheet has both angles or a vertical depth.
pub(super) fn has_path(sheet: &Sheet) -> bool {
    (INCLINATION.is_in(sheet) && AZIMUTH.is_in(sheet))
        || VERTICAL_DEPTH.is_in(sheet)
        || SUBSEA_DEPTH.is_in(sheet)
}

/// A `Dip` column that starts near zero, as only an angle from the vertical does.
fn dip_from_vertical(sheet: &Sheet) -> Option<&Curve> {
    const NEARLY_VERTICAL_DEG: f64 = 3.0;
    let dip = DIP.numeric_column(sheet).ok()??;
    let first = values(dip).iter().find(|dip| !dip.is_nan())?;
    (*first <= NEARLY_VERTICAL_DEG && dip.summary().min >= 0.0).then_some(dip)
}

/// Builds the error for unnamed columns, with a flag only where their values fit its names.
fn unnamed_error(sheet: &Sheet) -> Error {
    let numeric = sheet.table.columns().iter().filter(|column| column.numbers().is_some());
    let numeric: Vec<&Curve> = numeric.collect();
    let largest = |column: &Curve| column.summary().max.max(-column.summary().min);
    let names: &[&str] = match numeric[..] {
        [first, second] if largest(first) >= largest(second) => &["MD", "TVD"],
        [_, _] => &["TVD", "MD"],
        [x, y, z, md] if is_coordinate(x) && is_coordinate(y) && largest(md) >= largest(z) => {
            &["X", "Y", "TVDSS", "MD"]
        }
        [md, inclination, azimuth, ..]
            if !is_coordinate(md)
                && (0.0..=MAX_INCLINATION_DEG).contains(&inclination.summary().max)
                && largest(azimuth) <= 360.0 =>
        {
            &["MD", "INC", "AZI"]
        }
        _ => {
            return Error::new(
                "the columns have no names, and their values do not settle which is which",
            )
            .remedy(NAMING_REMEDY);
        }
    };
    role::unnamed_error(sheet, &["WELL"], names)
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
        let step = depths[row].abs() - depths[previous].abs();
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
            .remedy(NAMING_REMEDY)),
        None => Ok(Some(columns)),
    }
}

fn in_degrees(column: &Curve) -> Result<Curve> {
    match standard_unit(&column.unit) {
        Some("") => Ok(column.clone()),
        _ => column.converted_to("deg").ok_or_else(|| wrong_unit(column, "an angle", "deg")),
    }
}
