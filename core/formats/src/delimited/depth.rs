//! Works out the unit and the sign of a column of depths.

use sondeo_model::{Conversion, Curve, Error, Result, standard_unit};

use super::role::{SUBSEA_DEPTH, VERTICAL_DEPTH, words};
use super::{Sheet, excerpt};

/// Returns a depth's unit without its datum (`m` for `mRKB`), if any. Fails if it is not a length.
pub(super) fn length_unit(column: &Curve) -> Result<Option<&'static str>> {
    let spelt = column.unit.to_lowercase();
    let mut unit = spelt.as_str();
    let endings: &[&str] = match &column.name {
        name if SUBSEA_DEPTH.is_name(name) => &["msl", "ss", "tvd"],
        name if VERTICAL_DEPTH.is_name(name) => &["brt", "rkb", "kb", "rt", "df", "md", "tvd"],
        _ => &["brt", "rkb", "kb", "rt", "df", "md"],
    };
    for ending in endings {
        unit = unit.strip_suffix(ending).unwrap_or(unit).trim_end_matches([' ', ',', '_', '-']);
    }
    match standard_unit(unit) {
        Some("") => Ok(None),
        Some(unit) if Conversion::between(unit, "m").is_some() => Ok(Some(unit)),
        _ => Err(wrong_unit(column, "a depth along or below the well head", "m")),
    }
}

pub(super) fn wrong_unit(column: &Curve, kind: &str, example: &str) -> Error {
    let (name, unit) = (excerpt(&column.name), excerpt(&column.unit));
    Error::new(format!("{name} is in `{unit}`, which is not a unit of {kind}"))
        .remedy(format!("give its unit in the header or in --columns, as in `{name} ({example})`"))
}

/// Returns the column's unit, or else the one that a title line gives for all depths.
pub(super) fn stated_unit(
    sheet: &Sheet,
    column: &Curve,
    warnings: &mut Vec<String>,
) -> Result<Option<&'static str>> {
    if let Some(unit) = length_unit(column)? {
        return Ok(Some(unit));
    }
    let mut units = sheet.comments.iter().filter_map(|title| unit_for_depths(title));
    let unit = units.next().filter(|&first| units.all(|other| other == first));
    if let Some(unit) = unit {
        warnings.push(format!("{} was taken in {unit}, as a title says", excerpt(&column.name)));
    }
    Ok(unit)
}

/// Finds a unit for all depths, as in `Depths in feet`. A title like `Water depth 90 m` gives none.
fn unit_for_depths(title: &str) -> Option<&'static str> {
    let words = words(title);
    let has = |any: &[&str]| words.iter().any(|word| any.contains(&word.as_str()));
    let is_general = has(&["depth", "depths"])
        && has(&["unit", "units", "in"])
        && !has(&["water", "total"])
        && !title.contains(char::is_numeric);
    match (has(&["m", "metre", "metres", "meter", "meters"]), has(&["ft", "feet"])) {
        (true, false) if is_general => Some("m"),
        (false, true) if is_general => Some("ft"),
        _ => None,
    }
}

/// Copies the column under a standard name, with its stated unit in Sondeo's spelling.
pub(super) fn standardised(
    sheet: &Sheet,
    column: &Curve,
    name: &str,
    warnings: &mut Vec<String>,
) -> Result<Curve> {
    Ok(renamed(column, name, stated_unit(sheet, column, warnings)?.unwrap_or_default()))
}

pub(super) fn renamed(column: &Curve, name: &str, unit: &str) -> Curve {
    let mut column = column.clone();
    (column.name, column.unit) = (name.to_owned(), unit.to_owned());
    column
}

pub(super) fn values(column: &Curve) -> &[f64] {
    column.numbers().unwrap_or_default()
}

/// Negates the column if it falls as `reference`, a depth or time, rises. The sign alone would
/// mislead on land, where a whole well can be above sea level.
pub(super) fn positive_down(
    column: &Curve,
    reference: &[f64],
    warnings: &mut Vec<String>,
) -> Curve {
    let pairs = || reference.iter().zip(values(column)).filter(|(a, b)| !(*a + *b).is_nan());
    let [shallowest, deepest] =
        [pairs().min_by(|a, b| a.0.total_cmp(b.0)), pairs().max_by(|a, b| a.0.total_cmp(b.0))];
    let is_upward =
        shallowest.zip(deepest).is_some_and(
            |((_, first), (_, last))| {
                if first == last { *last < 0.0 } else { last < first }
            },
        );
    if !is_upward {
        return column.clone();
    }
    warnings.push(format!("{} is negative downward; its sign was turned", excerpt(&column.name)));
    column.with_numbers(values(column).iter().map(|value| 0.0 - value).collect())
}

/// Finds TVDSS: a column named so, or a mostly negative `Z`, which is an elevation.
pub(super) fn subsea_column(sheet: &Sheet) -> Result<Option<&Curve>> {
    let elevation = sheet.table.column("z").filter(|z| z.summary().sum < 0.0);
    Ok(SUBSEA_DEPTH.numeric_column(sheet)?.or(elevation))
}
