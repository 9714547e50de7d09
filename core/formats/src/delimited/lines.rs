//! Polygons, and faults as lines on a map.

use sondeo_model::{Curve, Error, Result};

use super::Sheet;
use super::depth::values;
use super::map::{FAULT, HEIGHT, STICK, as_named, coordinates};
use super::meaning::{self, Meaning};

pub(super) const POLYGON: Meaning =
    Meaning { label: "polygon", names: "polygon polygonname polygonid poly polyid" };
const NAME: Meaning = Meaning {
    label: "line's name",
    names: "polygon polygonname polygonid poly polyid fault faultname faultid name body id line lineid",
};
const PART: Meaning = Meaning {
    label: "line's part",
    names: "ring part segment segmentid segid stick stickno stickid sticknumber",
};
const HORIZON: Meaning = Meaning { label: "horizon", names: "horizon surface zone" };

/// `horizon` if the sheet has one, `name`, `part`, `x` and `y`. Sticks have `stick` and `z` for `part`.
///
/// A part ends where any of its labels changes and, without a column of parts, where it returns to
/// its start. A blank line or a row with no position ends one too, but not within a named polygon.
pub(super) fn columns(sheet: &Sheet) -> Result<Vec<Curve>> {
    if meaning::is_unnamed(sheet) {
        return Err(meaning::unnamed(sheet, &["NAME"], &["X", "Y", "PART"]));
    }
    let [x, y] = coordinates(sheet, "X,Y,NAME")?;
    let labels = |meaning: Meaning| meaning.position(sheet).map(|at| sheet.original_text(at?));
    let (horizons, names, own_parts) = (labels(HORIZON)?, labels(NAME)?, labels(PART)?);
    let position = |row: usize| [values(x)[row], values(y)[row]];
    let is_spaced = sheet.lines.windows(2).all(|pair| pair[1] > pair[0] + 1);
    let is_spare_text = |&at: &usize| {
        sheet.table.columns()[at].texts().is_some()
            && ![&HORIZON, &PART]
                .iter()
                .any(|meaning| meaning.is_name(&sheet.table.columns()[at].name))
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
    let blanks_part = !is_spaced && (names.is_none() || FAULT.is_in(sheet));
    let (mut parts, mut start) = (Vec::<f64>::new(), 0);
    for row in 0..sheet.table.rows() {
        let is_new = row > 0 && {
            let is_relabelled = [&horizons, &names, &own_parts]
                .into_iter()
                .flatten()
                .any(|texts| texts[row] != texts[row - 1]);
            let follows_blank = sheet.lines[row] > sheet.lines[row - 1] + 1 && blanks_part;
            let has_closed = row > start + 3 && position(row - 1) == position(start);
            is_relabelled
                || blanks_part && values(x)[row - 1].is_nan()
                || own_parts.is_none() && (follows_blank || has_closed)
        };
        start = if is_new { row } else { start };
        parts.push(parts.last().unwrap_or(&1.0) + f64::from(is_new));
    }
    let owned = |texts: Vec<&str>| texts.into_iter().map(|text| text.trim().to_owned()).collect();
    let names = names.map_or_else(|| parts.iter().map(f64::to_string).collect(), owned);
    let z = if STICK.is_in(sheet) { HEIGHT.numeric_column(sheet)? } else { None };
    let mut columns =
        Vec::from_iter(horizons.map(|horizons| Curve::text("horizon", "", owned(horizons))));
    let parts = Curve::numeric(if z.is_some() { "stick" } else { "part" }, "", parts);
    columns.extend([Curve::text("name", "", names), parts, as_named(x, "x"), as_named(y, "y")]);
    columns.extend(z.map(|z| as_named(z, "z")));
    Ok(columns)
}
