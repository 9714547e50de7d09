//! A well's measured depth, the rows that the user selected, and vertical depth.

use sondeo_model::{Conversion, Curve, Error, Family, Result, short_number};

use super::{Binder, BoundWell, Unfit, curves};
use crate::Options;

fn family(name: &str) -> Result<&'static Family> {
    Family::named(name).ok_or_else(|| Error::new(format!("there is no curve family `{name}`")))
}

/// The curve that `--curve depth=NAME` names, or the index if it is a depth, or a curve that is.
pub(super) fn measured(binder: &Binder<'_>, bound: &mut BoundWell) -> Result<Curve> {
    let (depth, well) = (family("depth")?, &bound.well);
    let index = well.index();
    let is_depth = match binder.aliases.family_of(index) {
        Some(family) => family.name.ends_with("depth"),
        None => index.numbers().is_some() && Conversion::between(&index.unit, "m").is_some(),
    };
    let unnamed = || {
        is_depth
            .then_some(index)
            .or(binder.aliases.candidates(well.curves(), depth).first().copied())
            .cloned()
    };
    let curve = curves::named(binder, well, depth)?
        .or_else(unnamed)
        .ok_or_else(|| curves::absent(well, depth))?;
    curves::accept(bound, curve, depth, depth, &[])
}

/// The rows within `--depth`; `None` where all are wanted.
pub(super) fn selected_rows(
    options: &Options,
    depth: &Curve,
) -> std::result::Result<Option<Vec<usize>>, Unfit> {
    let Some(range) = &options.depth else { return Ok(None) };
    let (top, base) = range.ends_in(&depth.unit)?;
    // An end given in another unit must not lose its own row to rounding.
    let within = top - 1e-9 * top.abs()..=base + 1e-9 * base.abs();
    let depths = depth.numbers().unwrap_or_default();
    let rows: Vec<usize> = (0..depths.len()).filter(|&row| within.contains(&depths[row])).collect();
    if rows.is_empty() {
        let logged = depth.summary();
        let (min, max) = (short_number(logged.min, 6), short_number(logged.max, 6));
        let error = Error::new(format!(
            "no rows lie within --depth; the well runs from {min} to {max} {}",
            depth.unit
        ));
        return Err(Unfit::Lacking(error.remedy("choose an interval inside that")));
    }
    Ok(Some(rows))
}

/// Vertical depth below the datum for the selected rows, in the unit of `measured`.
pub(super) fn vertical(
    binder: &Binder<'_>,
    bound: &mut BoundWell,
    measured: &Curve,
    alone: bool,
) -> Result<Curve> {
    let vertical_depth = family("vertical-depth")?;
    let already_vertical =
        binder.aliases.family_of(measured).is_some_and(|family| family.name != "depth");
    let named = curves::named(binder, &bound.well, vertical_depth)?;
    if (already_vertical || named.is_some()) && !binder.options.deviations.is_empty() {
        let name = &named.as_ref().unwrap_or(measured).name;
        return Err(Error::new(format!("{name} is a vertical depth already"))
            .remedy("leave --deviation out"));
    }
    let found = match named {
        Some(curve) => {
            let curve = curves::accept(bound, curve, vertical_depth, vertical_depth, &[])?;
            Some(bound.selected(&curve))
        }
        None => binder.surveys.vertical_depth(bound, measured, alone)?,
    };
    bound.basis.deviation = found.is_some() || already_vertical;
    let vertical = curves::converted(found.as_ref().unwrap_or(measured), &measured.unit)?;
    let Some(datum) = &binder.options.datum else { return Ok(vertical) };
    bound.basis.datum = true;
    let datum = datum.value_in(&measured.unit)?;
    Ok(vertical.with_numbers(
        vertical.numbers().unwrap_or_default().iter().map(|depth| depth - datum).collect(),
    ))
}
