//! Reads polygons, and faults drawn as lines on a map.

use sondeo_model::{Curve, Error, Result};

use super::depth::values;
use super::map::{FAULT, STICK, Z_VALUE, as_named, coordinates};
use super::role::{self, ColumnRole};
use super::{Content, Sheet, unnamed};

pub(super) const POLYGON: ColumnRole = ColumnRole {
    label: "polygon",
    names: "polygon polygonname polygonid polygonno polygonnumber poly polyid polyno",
};
const NAME: ColumnRole = ColumnRole {
    label: "line's name",
    names: "polygon polygonname polygonid polygonno polygonnumber poly polyid polyno fault faultname \
        faultid name body id line lineid shapeid featureid",
};
const PART: ColumnRole = ColumnRole {
    label: "line's part",
    names: "ring part segment segmentid segid stick stickno stickid sticknumber",
};
const HORIZON: ColumnRole = ColumnRole { label: "horizon", names: "horizon surface zone" };

/// Returns `horizon` if there is one, `name`, `part`, `x`, `y`, and `z` if there is one. Sticks
/// have `stick` for `part`.
///
/// A part ends at a row of 999s, and where any of its labels changes. With neither such rows nor a
/// column of parts, it ends where it returns to its start. A blank line or a row with no position ends one too, but not within a named polygon.
pub(super) fn columns(sheet: &Sheet) -> Result<Vec<Curve>> {
    if role::is_unnamed(sheet) {
        return Err(unnamed::error(sheet, Content::Polygons));
    }
    let [x, y] = coordinates(sheet, "X,Y")?;
    let labels = |role: ColumnRole| role.position(sheet).map(|at| sheet.original_text(at?));
    let (horizons, names, part_labels) = (labels(HORIZON)?, labels(NAME)?, labels(PART)?);
    let position = |row: usize| [values(x)[row], values(y)[row]];
    let is_double_spaced = sheet.lines.windows(2).all(|pair| pair[1] > pair[0] + 1);
    let is_spare_text = |&at: &usize| {
        sheet.table.columns()[at].texts().is_some()
            && ![&HORIZON, &PART].iter().any(|role| role.is_name(&sheet.table.columns()[at].name))
    };
    let names = names
        .or_else(|| sheet.original_text((0..sheet.table.columns().len()).find(is_spare_text)?));
    let names = names.filter(|names| names.iter().any(|name| !name.trim().is_empty()));
    if let Some(row) =
        (0..sheet.table.rows()).find(|&row| values(x)[row].is_nan() != values(y)[row].is_nan())
    {
        return Err(Error::new("the point has only one coordinate")
            .at_line(sheet.lines[row])
            .remedy("mend the row, or remove it"));
    }
    let blank_ends_part = !is_double_spaced && (names.is_none() || FAULT.is_in(sheet));
    let is_delimited = part_labels.is_some() || sheet.has_several_lines();
    let (mut parts, mut start) = (Vec::<f64>::new(), 0);
    for row in 0..sheet.table.rows() {
        let starts_part = row > 0 && {
            let is_relabelled = [&horizons, &names, &part_labels]
                .into_iter()
                .flatten()
                .any(|texts| texts[row] != texts[row - 1]);
            let follows_blank = sheet.lines[row] > sheet.lines[row - 1] + 1 && blank_ends_part;
            let has_closed = row > start + 3 && position(row - 1) == position(start);
            is_relabelled
                || sheet.follows_line_end(row)
                || blank_ends_part && values(x)[row - 1].is_nan()
                || !is_delimited && (follows_blank || has_closed)
        };
        start = if starts_part { row } else { start };
        parts.push(parts.last().unwrap_or(&1.0) + f64::from(starts_part));
    }
    let trimmed = |texts: Vec<&str>| texts.into_iter().map(|text| text.trim().to_owned()).collect();
    let names = names.map_or_else(|| parts.iter().map(f64::to_string).collect(), trimmed);
    let z = match Z_VALUE.numeric_column(sheet) {
        Err(_) if !STICK.is_in(sheet) => None,
        found => found?,
    };
    let are_sticks = STICK.is_in(sheet) && z.is_some();
    let mut columns =
        Vec::from_iter(horizons.map(|horizons| Curve::text("horizon", "", trimmed(horizons))));
    let parts = Curve::numeric(if are_sticks { "stick" } else { "part" }, "", parts);
    columns.extend([Curve::text("name", "", names), parts, as_named(x, "x"), as_named(y, "y")]);
    columns.extend(z.map(|z| as_named(z, "z")));
    Ok(columns)
}
