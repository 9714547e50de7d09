//! Reads horizons, faults and map points.

use sondeo_model::{Curve, Domain, Error, Result, VerticalAxis, standard_unit};

use super::check_shots::ONE_WAY_TIME;
use super::depth::{renamed, values};
use super::role::{self, ColumnRole, EASTING, NORTHING};
use super::{Content, Sheet, excerpt, unnamed};

pub(super) const INLINE: ColumnRole =
    ColumnRole { label: "inline", names: "inline il iline inl inlineno inlinenumber" };
pub(super) const CROSSLINE: ColumnRole =
    ColumnRole { label: "crossline", names: "crossline xline xl crl xlineno crosslineno" };
pub(super) const FAULT: ColumnRole =
    ColumnRole { label: "fault", names: "fault faultname faultid" };
pub(super) const STICK: ColumnRole =
    ColumnRole { label: "stick", names: "stick stickno stickid sticknumber" };
pub(super) const Z_VALUE: ColumnRole = ColumnRole {
    label: "horizon's time or depth",
    names: "z twt twowaytime time depth tvdss ztvdss tvd elevation value",
};

/// Larger values are too large for depths, times or line numbers.
pub(super) const MIN_COORDINATE: f64 = 50_000.0;

/// Whether the values are too large for anything but map coordinates.
pub(super) fn is_coordinate(column: &Curve) -> bool {
    let summary = column.summary();
    summary.min > MIN_COORDINATE || summary.max < -MIN_COORDINATE
}

fn domain_of(column: &Curve) -> Domain {
    let words = format!("{} {}", column.name, column.description);
    VerticalAxis::of_surface(&Curve::numeric("", &column.unit, Vec::new()).described(words)).domain
}

/// Finds the column of a horizon's times, or of its depths, by the most trusted name.
pub(super) fn levels_in(sheet: &Sheet, domain: Domain) -> Option<&Curve> {
    let names = Z_VALUE.names.split(' ').filter(|name| *name != "value");
    names.chain(ONE_WAY_TIME.names.split(' ')).find_map(|name| {
        sheet.table.columns().iter().find(|column| {
            column.numbers().is_some()
                && role::key(&column.name) == name
                && domain_of(column) == domain
        })
    })
}

/// Returns `inline`, `crossline`, `x` and `y`, whichever the sheet has, and `z`. OWT becomes TWT.
/// The second list has the sheet's other columns, as they stand.
pub(super) fn horizon<'a>(
    sheet: &'a Sheet,
    warnings: &mut Vec<String>,
) -> Result<(Vec<Curve>, Vec<&'a Curve>)> {
    let all = sheet.table.columns();
    if role::is_unnamed(sheet) {
        return Err(unnamed::error(sheet, Content::Horizon));
    }
    let locations = location_columns(sheet)?;
    let is_unused = |column: &&Curve| {
        column.numbers().is_some() && locations.iter().all(|(used, _)| used.name != column.name)
    };
    let unused: Vec<&Curve> = all.iter().filter(is_unused).collect();
    let height = match unused[..] {
        [only] => Some(only),
        _ if sheet.volume_domain != Domain::Unknown => levels_in(sheet, sheet.volume_domain),
        _ => Z_VALUE.numeric_column(sheet)?,
    };
    let height = height.ok_or_else(|| Z_VALUE.missing_from(sheet, "X,Y,Z"))?;
    let mut z = as_named(height, "z").described(&height.name);
    let is_z = height.name.eq_ignore_ascii_case("z");
    let has_domain = |words: &str| Domain::named_by(words) != Domain::Unknown;
    // The record of a converted or gridded horizon keeps the heading that told its domain.
    if (is_z || height.name == "value") && has_domain(&height.description) {
        z.description = format!("{} ({})", height.name, height.description);
    }
    let has_rival = z.unit.is_empty() && unused.iter().any(|column| has_domain(&column.name));
    if unused.len() > 1 && (!is_z || has_rival) {
        warnings.push(format!("{} was taken as the horizon", excerpt(&height.name)));
    }
    if ONE_WAY_TIME.is_name(&height.name) {
        z = z.with_numbers(values(height).iter().map(|time| 2.0 * time).collect()).described("TWT");
    }
    let is_other = |column: &&Curve| {
        column.name != height.name && locations.iter().all(|(used, _)| used.name != column.name)
    };
    let others = all.iter().filter(is_other).collect();
    let positions = locations.into_iter().map(|(column, name)| as_named(column, name));
    Ok((positions.chain([z]).collect(), others))
}

/// Finds the line number and coordinate columns, with their standard names. Fails with under two.
fn location_columns(sheet: &Sheet) -> Result<Vec<(&Curve, &'static str)>> {
    let mut found = Vec::new();
    for (role, name) in
        [(INLINE, "inline"), (CROSSLINE, "crossline"), (EASTING, "x"), (NORTHING, "y")]
    {
        found.extend(role.numeric_column(sheet)?.map(|column| (column, name)));
    }
    match found.len() {
        0 | 1 => Err(EASTING.missing_from(sheet, "X,Y,Z or --columns INLINE,CROSSLINE,Z")),
        _ => Ok(found),
    }
}

/// Returns `fault` and `stick`, if present, and then a horizon's columns. Map lines have no `z`.
pub(super) fn faults(sheet: &Sheet, warnings: &mut Vec<String>) -> Result<Vec<Curve>> {
    if role::is_unnamed(sheet) {
        return Err(unnamed::error(sheet, Content::Faults));
    }
    let named = |role: ColumnRole| {
        let column = sheet.table.columns().iter().find(|column| role.is_name(&column.name))?;
        let mut column = column.clone();
        role.label.clone_into(&mut column.name);
        Some(column)
    };
    let rest = match Z_VALUE.is_in(sheet) {
        true => horizon(sheet, warnings)?.0,
        false => location_columns(sheet)?
            .into_iter()
            .map(|(column, name)| as_named(column, name))
            .collect(),
    };
    // In the IRAP format, a row of 999s ends each stick.
    let numbered = || {
        let numbers = (0..sheet.table.rows()).scan(1.0, |number, row| {
            *number += f64::from(sheet.follows_line_end(row));
            Some(*number)
        });
        sheet.has_several_lines().then(|| Curve::numeric("stick", "", numbers.collect()))
    };
    Ok([named(FAULT), named(STICK).or_else(numbered)].into_iter().flatten().chain(rest).collect())
}

/// Finds the easting and northing columns, or fails with `example` as a value for `--columns`.
pub(super) fn coordinates<'a>(sheet: &'a Sheet, example: &str) -> Result<[&'a Curve; 2]> {
    const LONGITUDE: ColumnRole = ColumnRole { label: "longitude", names: "longitude long lon" };
    let required = |role: ColumnRole| {
        role.numeric_column(sheet)?.ok_or_else(|| match LONGITUDE.is_in(sheet) {
            true => Error::new("its positions are longitudes and latitudes")
                .remedy("project them onto a map grid, as columns X and Y"),
            false => role.missing_from(sheet, example),
        })
    };
    Ok([required(EASTING)?, required(NORTHING)?])
}

/// Returns `x`, `y`, and every other column except the well name.
pub(super) fn points(sheet: &Sheet) -> Result<Vec<Curve>> {
    if role::is_unnamed(sheet) {
        return Err(unnamed::error(sheet, Content::Points));
    }
    let ([x, y], well_column) = (coordinates(sheet, "X,Y")?, role::well_position(sheet)?);
    let standard = |column: &Curve| match [INLINE, CROSSLINE]
        .into_iter()
        .find(|lines| lines.is_name(&column.name))
    {
        Some(lines) => as_named(column, lines.label),
        None => column.clone(),
    };
    let others = (sheet.table.columns().iter().enumerate())
        .filter(|(at, column)| {
            Some(*at) != well_column && ![&x.name, &y.name].contains(&&column.name)
        })
        .map(|(_, column)| standard(column));
    Ok([as_named(x, "x"), as_named(y, "y")].into_iter().chain(others).collect())
}

pub(super) fn as_named(column: &Curve, name: &str) -> Curve {
    renamed(column, name, standard_unit(&column.unit).unwrap_or(&column.unit))
}
