//! Works out the unit and the sign of a column of depths.

use sondeo_model::{Conversion, Curve, Error, Result, standard_unit};

use super::role::{ColumnRole, SUBSEA_DEPTH, VERTICAL_DEPTH, words};
use super::{Sheet, excerpt};

/// A vertical position that may count up or down, and from any level.
const LEVEL: ColumnRole = ColumnRole { label: "elevation", names: "z elevation elev" };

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
        _ => {
            let error = wrong_unit(column, "a depth along or below the well head", "m");
            // Dropping the datum from the unit would have the depth misread.
            Err(match (is_in_unit(column, &["ss", "msl"]), is_in_unit(column, &["tvd"])) {
                (false, false) => error,
                _ => error.remedy("with --columns, name it `TVDSS (m)` if it is a depth below sea level, or `TVD (m)` if it is a vertical depth below the well head"),
            })
        }
    }
}

/// Whether the column's unit has any of these marks, as `m TVDSS` has `ss`.
fn is_in_unit(column: &Curve, marks: &[&str]) -> bool {
    let unit = column.unit.to_lowercase();
    marks.iter().any(|mark| unit.contains(mark))
}

/// The column as `TVDSS` or `TVD`, if its unit says that it is one: `Depth (m TVDSS)`, `TVD (m MSL)`.
pub(super) fn vertical_by_unit(column: &Curve) -> Option<Curve> {
    let name = match (is_in_unit(column, &["ss", "msl"]), is_in_unit(column, &["tvd"])) {
        (true, _) => "TVDSS",
        (false, true) => "TVD",
        (false, false) => return None,
    };
    Some(renamed(column, name, &column.unit))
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
    // Petrel's own statements of the unit leave nothing to guess.
    let is_petrels = |title: &String| title.contains("Unit in depth") || title.contains("-UNITS");
    if let Some(unit) = unit.filter(|_| !sheet.comments.iter().any(is_petrels)) {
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
    let Some(((_, first), (_, last))) = shallowest.zip(deepest) else { return column.clone() };
    if first == last && *last < 0.0 {
        let name = excerpt(&column.name);
        warnings.push(format!("{name} has just one value, which was taken as negative downward"));
    } else if last >= first {
        return column.clone();
    }
    negated(column)
}

/// Negates a measured depth, a TVD or a time that is mostly negative, as Petrel counts it. None of
/// them starts far above its zero.
pub(super) fn positive_from_zero(column: &Curve) -> Curve {
    let range = column.summary();
    if -range.min > range.max { negated(column) } else { column.clone() }
}

fn negated(column: &Curve) -> Curve {
    column.with_numbers(values(column).iter().map(|value| 0.0 - value).collect())
}

/// Finds TVDSS beside a `reference` depth or time that rises down the well: a column named so, or
/// a `Z` or an `Elevation` that falls or passes below zero. Any other `Z` could as well be TVD.
pub(super) fn subsea_beside<'a>(sheet: &'a Sheet, reference: &[f64]) -> Result<Option<&'a Curve>> {
    let level = LEVEL.numeric_column(sheet).ok().flatten().filter(|level| {
        let range = level.summary();
        let falls = || positive_down(level, reference, &mut Vec::new()).summary().max != range.max;
        // An elevation that is the same in every row is the rig's.
        (range.min < range.max || range.non_null == 1) && (range.min < 0.0 || falls())
    });
    let named = SUBSEA_DEPTH.numeric_column(sheet)?;
    Ok(named.filter(|named| named.has_readings()).or(level).or(named))
}
