//! Horizons, faults and map points.

use sondeo_model::{Curve, Error, Result, standard_unit};

use super::check_shots::ONE_WAY_TIME;
use super::depth::{renamed, values};
use super::meaning::{self, EASTING, Meaning, NORTHING};
use super::{Sheet, excerpt};

pub(super) const INLINE: Meaning =
    Meaning { label: "inline", names: "inline il iline inl inlineno inlinenumber" };
pub(super) const CROSSLINE: Meaning =
    Meaning { label: "crossline", names: "crossline xline xl crl xlineno crosslineno" };
pub(super) const FAULT: Meaning = Meaning { label: "fault", names: "fault faultname faultid" };
pub(super) const STICK: Meaning =
    Meaning { label: "stick", names: "stick stickno stickid sticknumber" };
pub(super) const HEIGHT: Meaning = Meaning {
    label: "horizon's time or depth",
    names: "z twt twowaytime time depth tvdss tvd elevation value",
};

/// Whether the values are too large for depths, times or line numbers.
pub(super) fn is_coordinate(column: &Curve) -> bool {
    const SMALLEST: f64 = 50_000.0;
    let summary = column.summary();
    summary.min > SMALLEST || summary.max < -SMALLEST
}

/// `inline`, `crossline`, `x` and `y`, whichever the sheet has, and `z`.
pub(super) fn horizon(sheet: &Sheet, warnings: &mut Vec<String>) -> Result<Vec<Curve>> {
    let all = sheet.table.columns();
    if meaning::is_unnamed(sheet) {
        let names: &[&str] = match (all.len() >= 5, is_coordinate(&all[0])) {
            (true, true) => &["X", "Y", "INLINE", "CROSSLINE", "Z"],
            (true, false) => &["INLINE", "CROSSLINE", "X", "Y", "Z"],
            (false, true) => &["X", "Y", "Z"],
            (false, false) => &["INLINE", "CROSSLINE", "Z"],
        };
        return Err(meaning::unnamed(sheet, &[], names));
    }
    let found = places(sheet)?;
    let is_spare = |column: &&Curve| {
        column.numbers().is_some() && found.iter().all(|(used, _)| used.name != column.name)
    };
    let spare: Vec<&Curve> = all.iter().filter(is_spare).collect();
    let height = match spare[..] {
        [only] => Some(only),
        _ => HEIGHT.numeric_column(sheet)?,
    };
    let height = height.ok_or_else(|| HEIGHT.missing_from(sheet, "X,Y,Z"))?;
    let mut z = as_named(height, "z").described(&height.name);
    if spare.len() > 1 && height.name != "z" {
        warnings.push(format!("{} was taken as the horizon", excerpt(&height.name)));
    }
    if ONE_WAY_TIME.is_name(&height.name) {
        z = z.with_numbers(values(height).iter().map(|time| 2.0 * time).collect()).described("TWT");
    }
    Ok(found.into_iter().map(|(column, name)| as_named(column, name)).chain([z]).collect())
}

/// The columns of line numbers and coordinates, with their standard names.
fn places(sheet: &Sheet) -> Result<Vec<(&Curve, &'static str)>> {
    let mut found = Vec::new();
    for (meaning, name) in
        [(INLINE, "inline"), (CROSSLINE, "crossline"), (EASTING, "x"), (NORTHING, "y")]
    {
        found.extend(meaning.numeric_column(sheet)?.map(|column| (column, name)));
    }
    match found.len() {
        0 | 1 => Err(EASTING.missing_from(sheet, "X,Y,Z or --columns INLINE,CROSSLINE,Z")),
        _ => Ok(found),
    }
}

/// `fault` and `stick`, whichever the sheet has, then a horizon's columns. Lines on a map lack `z`.
pub(super) fn faults(sheet: &Sheet, warnings: &mut Vec<String>) -> Result<Vec<Curve>> {
    if meaning::is_unnamed(sheet) {
        return Err(meaning::unnamed(sheet, &["FAULT"], &["X", "Y", "Z", "STICK"]));
    }
    let named = |meaning: Meaning| {
        let column = sheet.table.columns().iter().find(|column| meaning.is_name(&column.name))?;
        let mut column = column.clone();
        meaning.label.clone_into(&mut column.name);
        Some(column)
    };
    let rest = match HEIGHT.is_in(sheet) {
        true => horizon(sheet, warnings)?,
        false => places(sheet)?.into_iter().map(|(column, name)| as_named(column, name)).collect(),
    };
    Ok([FAULT, STICK].into_iter().filter_map(named).chain(rest).collect())
}

/// The easting and the northing. `example` is a value for `--columns`.
pub(super) fn coordinates<'a>(sheet: &'a Sheet, example: &str) -> Result<[&'a Curve; 2]> {
    const LONGITUDE: Meaning = Meaning { label: "longitude", names: "longitude long lon" };
    let required = |meaning: Meaning| {
        meaning.numeric_column(sheet)?.ok_or_else(|| match LONGITUDE.is_in(sheet) {
            true => Error::new("its positions are longitudes and latitudes")
                .remedy("project them onto a map grid, as columns X and Y"),
            false => meaning.missing_from(sheet, example),
        })
    };
    Ok([required(EASTING)?, required(NORTHING)?])
}

/// `x`, `y`, and the other columns but the well's.
pub(super) fn points(sheet: &Sheet) -> Result<Vec<Curve>> {
    if meaning::is_unnamed(sheet) {
        return Err(meaning::unnamed(sheet, &["NAME"], &["X", "Y", "Z"]));
    }
    let ([x, y], well_at) = (coordinates(sheet, "X,Y,Z")?, meaning::well_position(sheet)?);
    let standard = |column: &Curve| match [INLINE, CROSSLINE]
        .into_iter()
        .find(|lines| lines.is_name(&column.name))
    {
        Some(lines) => as_named(column, lines.label),
        None => column.clone(),
    };
    let others = (sheet.table.columns().iter().enumerate())
        .filter(|(at, column)| Some(*at) != well_at && ![&x.name, &y.name].contains(&&column.name))
        .map(|(_, column)| standard(column));
    Ok([as_named(x, "x"), as_named(y, "y")].into_iter().chain(others).collect())
}

pub(super) fn as_named(column: &Curve, name: &str) -> Curve {
    renamed(column, name, standard_unit(&column.unit).unwrap_or(&column.unit))
}
