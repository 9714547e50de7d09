//! Converts any kind of sheet to a table with standard column names and units.

use sondeo_model::{Curve, Error, Result, Table, standard_unit};

use super::horizons::{self, Several};
use super::role::{self, ColumnRole, EASTING, NORTHING};
use super::survey_columns::SurveyColumns;
use super::{
    Content, Head, Sheet, check_shots, depth, heads, lines, map, positions, title_axes, tops,
};
use crate::Loaded;

/// Returns the sheet with the standard column names of its content, led by `well` if it names
/// wells.
///
/// A depth keeps its unit, which is empty where the file gives none. A column whose meaning is in
/// doubt is an error that gives the flag to settle it, and so is a horizon's file that holds several.
pub fn standard(sheet: &Sheet, content: Content) -> Result<Loaded<Table>> {
    let horizons = if content == Content::Horizon { Horizons::One } else { Horizons::All };
    convert(sheet, content, horizons)
}

/// As [`standard()`], but several horizons are kept, under their names in a `horizon` column,
/// and so are a horizon's other columns.
pub fn standard_with_all_horizons(sheet: &Sheet, content: Content) -> Result<Loaded<Table>> {
    convert(sheet, content, Horizons::All)
}

/// As [`standard()`], but points too are refused if they name several horizons.
pub fn standard_with_one_horizon(sheet: &Sheet, content: Content) -> Result<Loaded<Table>> {
    convert(sheet, content, Horizons::One)
}

/// How many horizons the caller can use.
#[derive(Clone, Copy, PartialEq)]
enum Horizons {
    One,
    All,
}

fn convert(sheet: &Sheet, content: Content, wanted: Horizons) -> Result<Loaded<Table>> {
    let mut warnings = Vec::new();
    let is_on_map =
        matches!(content, Content::Horizon | Content::Faults | Content::Polygons | Content::Points);
    let chosen = is_on_map.then(|| horizons::chosen(sheet, &mut warnings)).transpose()?;
    let sheet = chosen.as_deref().unwrap_or(sheet);
    let mut others = Vec::new();
    let mut columns = match content {
        Content::Logs | Content::Core | Content::Other => {
            return Ok(Loaded { value: sheet.table.clone(), warnings });
        }
        Content::Tops => return tops::zone_table(sheet, &[]),
        Content::Heads => return head_table(sheet),
        Content::CheckShots => check_shots::columns(sheet, &mut warnings)?,
        Content::Deviation => stations(sheet, &mut warnings)?,
        Content::Horizon if map::STICK.is_in(sheet) => {
            return Err(Error::new("it holds fault sticks, not a horizon")
                .remedy("give a horizon's file here"));
        }
        Content::Horizon => {
            let (standard, rest) = map::horizon(sheet, &mut warnings)?;
            others = rest;
            standard
        }
        Content::Faults => map::faults(sheet, &mut warnings)?,
        Content::Polygons => lines::columns(sheet)?,
        Content::Points => map::points(sheet)?,
    };
    if is_on_map {
        positions::check(sheet, &mut warnings)?;
        title_axes::apply(sheet, &mut columns);
    }
    let several = match (content, wanted) {
        (Content::Horizon, _) => horizons::several(sheet, &columns, &mut warnings),
        (Content::Points, Horizons::One) => horizons::named(sheet),
        _ => None,
    };
    if wanted == Horizons::All && !others.is_empty() {
        let labels = match &several {
            Some(Several::Named(labels)) => Some(labels.clone()),
            _ => horizons::labels(sheet),
        };
        append_others(sheet, &others, labels.as_deref(), &mut columns)?;
    }
    match several {
        Some(several) if wanted == Horizons::One => return Err(several.into_error()),
        Some(Several::Named(labels)) => {
            let names = labels.iter().map(|name| name.trim().to_owned()).collect();
            columns.insert(0, Curve::text("horizon", "", names));
        }
        Some(Several::Unnamed(error)) => warnings.push(error.on_one_line()),
        None => {}
    }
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

/// Appends a horizon's other columns, except those that name its wells or hold these `labels`.
fn append_others(
    sheet: &Sheet,
    others: &[&Curve],
    labels: Option<&[&str]>,
    columns: &mut Vec<Curve>,
) -> Result<()> {
    let wells = role::well_position(sheet)?;
    for (at, column) in sheet.table.columns().iter().enumerate() {
        let is_labels = || labels.is_some() && sheet.original_text(at).as_deref() == labels;
        if others.iter().all(|other| other.name != column.name) || wells == Some(at) || is_labels()
        {
            continue;
        }
        let mut column = column.clone();
        let names = || columns.iter().map(|kept| kept.name.as_str()).chain(["well", "horizon"]);
        while names().any(|name| name.eq_ignore_ascii_case(&column.name)) {
            column.name.insert_str(0, "other_");
        }
        columns.push(column);
    }
    Ok(())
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
    let mut columns = vec![depth::standardised(sheet, &survey.md, "md", warnings)?];
    if let Some((inclination, azimuth)) = &survey.angles_deg {
        columns.push(depth::renamed(inclination, "inclination", "deg"));
        columns.push(depth::renamed(azimuth, "azimuth", "deg"));
    }
    for (column, name) in [(survey.tvd.as_ref(), "tvd"), (survey.tvdss.as_ref(), "tvdss")] {
        columns.extend(column.map(|c| depth::standardised(sheet, c, name, warnings)).transpose()?);
    }
    for (column, name) in survey.position.into_iter().zip(["x", "y"]) {
        columns.extend(column.map(|column| map::as_named(column, name)));
    }
    Ok(columns)
}
