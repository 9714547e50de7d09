//! Converts any kind of sheet to a table with standard column names and units.

use sondeo_model::{Curve, Result, Table, Zone, standard_unit};

use super::role::{self, ColumnRole, EASTING, NORTHING};
use super::survey_columns::SurveyColumns;
use super::{Content, Head, Sheet, check_shots, depth, heads, lines, map, tops};
use crate::Loaded;

/// Returns the sheet with the standard column names of its content, led by `well` if it names
/// wells.
///
/// A depth keeps its unit, which is empty where the file gives none. A column whose meaning is in
/// doubt is an error that gives the flag to settle it.
pub fn standard(sheet: &Sheet, content: Content) -> Result<Loaded<Table>> {
    let mut warnings = Vec::new();
    let mut columns = match content {
        Content::Logs | Content::Core | Content::Other => {
            return Ok(Loaded { value: sheet.table.clone(), warnings });
        }
        Content::Tops => return zone_table(sheet),
        Content::Heads => return head_table(sheet),
        Content::CheckShots => check_shots::columns(sheet, &mut warnings)?,
        Content::Deviation => stations(sheet, &mut warnings)?,
        Content::Horizon => map::horizon(sheet, &mut warnings)?,
        Content::Faults => map::faults(sheet, &mut warnings)?,
        Content::Polygons => lines::columns(sheet)?,
        Content::Points => map::points(sheet)?,
    };
    let wells = role::rows_by_well(sheet, &mut warnings)?;
    if wells.iter().any(|well| well.name.is_some()) {
        let mut names = vec![String::new(); sheet.table.rows()];
        for well in wells {
            well.rows.iter().for_each(|&row| names[row] = well.name.clone().unwrap_or_default());
        }
        columns.insert(0, Curve::text("well", "", names));
    }
    Ok(Loaded { value: Table::new(columns)?, warnings })
}

fn zone_table(sheet: &Sheet) -> Result<Loaded<Table>> {
    let Loaded { value: all, warnings } = tops(sheet)?;
    let unit = all.iter().find_map(|tops| tops.depth_unit()).unwrap_or_default();
    let zones = || all.iter().flat_map(|tops| tops.zones());
    let wells: Option<Vec<String>> =
        all.iter().flat_map(|tops| tops.zones().iter().map(|_| tops.well.clone())).collect();
    let closed_base = |zone: &Zone| if zone.base.is_finite() { zone.base } else { f64::NAN };
    let mut columns = Vec::from_iter(wells.map(|wells| Curve::text("well", "", wells)));
    columns.extend([
        Curve::text("name", "", zones().map(|zone| zone.name.clone()).collect()),
        Curve::text("level", "", zones().map(|zone| zone.level.clone()).collect()),
        Curve::numeric("top", unit, zones().map(|zone| zone.top).collect()),
        Curve::numeric("base", unit, zones().map(closed_base).collect()),
    ]);
    Ok(Loaded { value: Table::new(columns)?, warnings })
}

fn head_table(sheet: &Sheet) -> Result<Loaded<Table>> {
    let Loaded { value: heads, warnings } = heads(sheet)?;
    let column = |name: &str, unit: &str, field: fn(&Head) -> Option<f64>| {
        Curve::numeric(name, unit, heads.iter().map(|h| field(h).unwrap_or(f64::NAN)).collect())
    };
    let unit_of = |role: ColumnRole| {
        let column = role.numeric_column(sheet).ok().flatten();
        column.map_or("", |column| standard_unit(&column.unit).unwrap_or(&column.unit))
    };
    let value = Table::new(vec![
        Curve::text("well", "", heads.iter().map(|head| head.well.clone()).collect()),
        column("easting", unit_of(EASTING), |head| head.easting),
        column("northing", unit_of(NORTHING), |head| head.northing),
        column("kb_m", "m", |head| head.kb_m),
        column("water_depth_m", "m", |head| head.water_depth_m),
        column("ground_m", "m", |head| head.ground_m),
    ])?;
    Ok(Loaded { value, warnings })
}

fn stations(sheet: &Sheet, warnings: &mut Vec<String>) -> Result<Vec<Curve>> {
    let survey = SurveyColumns::find(sheet, warnings)?;
    let mut columns = vec![depth::standardised(sheet, survey.md, "md", warnings)?];
    if let Some((inclination, azimuth)) = &survey.angles_deg {
        columns.push(depth::renamed(inclination, "inclination", "deg"));
        columns.push(depth::renamed(azimuth, "azimuth", "deg"));
    }
    for (column, name) in [(survey.tvd, "tvd"), (survey.tvdss.as_ref(), "tvdss")] {
        columns.extend(column.map(|c| depth::standardised(sheet, c, name, warnings)).transpose()?);
    }
    for (column, name) in survey.position.into_iter().zip(["x", "y"]) {
        columns.extend(column.map(|column| map::as_named(column, name)));
    }
    Ok(columns)
}
