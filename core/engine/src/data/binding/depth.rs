//! A well's measured and vertical depth.

use sondeo_model::{Conversion, Curve, Error, Family, Result, VerticalAxis};

use super::{Binder, BoundWell, curves};
use crate::data::options::Datum;

fn family(name: &str) -> Result<&'static Family> {
    Family::named(name).ok_or_else(|| Error::new(format!("there is no curve family `{name}`")))
}

/// The curve that `--curve depth=NAME` names, or the index if it is a depth, or a curve that is.
pub(super) fn measured(binder: &Binder<'_>, bound: &mut BoundWell) -> Result<Curve> {
    let (depth, well) = (family("depth")?, &bound.well);
    let index = well.index();
    let is_depth = VerticalAxis::of_log(index, binder.aliases).is_depth();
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

/// True vertical depth for the selected rows, in the unit of `measured`: which it is, without a
/// survey or a curve.
fn true_vertical(binder: &Binder<'_>, bound: &mut BoundWell, measured: &Curve) -> Result<Curve> {
    let vertical_depth = family("vertical-depth")?;
    let named = curves::named(binder, &bound.well, vertical_depth)?;
    let (given, surveyed) =
        (named.is_some() || binder.is_vertical(measured), !binder.options.deviations.is_empty());
    bound.basis.deviation = given || surveyed;
    if given && surveyed {
        let name = &named.as_ref().unwrap_or(measured).name;
        return Err(Error::new(format!("{name} is a vertical depth already"))
            .remedy("leave --deviation out"));
    }
    if let Some(curve) = named {
        let curve = curves::accept(bound, curve, vertical_depth, vertical_depth, &[])?;
        return curves::converted(&bound.selected(&curve), &measured.unit);
    }
    if !surveyed {
        if let Some(strayed_m) = bound.subject().strayed_m(measured).filter(|_| !given) {
            bound.warnings.push(format!("by its coordinate curves the bore runs {strayed_m:.0} m sideways, but with no --deviation it is taken as vertical"));
        }
        return Ok(measured.clone());
    }
    let Some(vertical) = binder.tables.vertical_depth(bound.subject(), measured)? else {
        // Among many wells, the vertical ones often have none.
        let absence = binder.tables.no_survey(bound.subject());
        if bound.subject().is_alone() {
            return Err(absence);
        }
        bound.warnings.push(format!("taken as vertical: {}", absence.on_one_line()));
        bound.basis.deviation = false;
        return Ok(measured.clone());
    };
    bound.warnings.extend(vertical.warnings);
    Ok(vertical.value)
}

/// Vertical depth below the datum.
pub(super) fn vertical(
    binder: &Binder<'_>,
    bound: &mut BoundWell,
    measured: &Curve,
) -> Result<Curve> {
    let vertical = true_vertical(binder, bound, measured)?;
    let Some(datum) = &binder.options.datum else { return Ok(vertical) };
    (bound.basis.datum, bound.basis.sea_level) = (true, matches!(datum, Datum::SeaLevel));
    below(binder, bound, &vertical, datum)
}

/// `TVD` where there is a survey, and `TVDSS` where the elevation is known.
pub(super) fn vertical_curves(
    binder: &Binder<'_>,
    bound: &mut BoundWell,
    measured: &Curve,
) -> Result<Vec<Curve>> {
    let vertical = true_vertical(binder, bound, measured)?;
    let surveyed = bound.basis.deviation && !binder.options.deviations.is_empty();
    let mut curves: Vec<Curve> = surveyed.then(|| vertical.clone()).into_iter().collect();
    match below(binder, bound, &vertical, &Datum::SeaLevel) {
        Ok(mut subsea) => {
            subsea.name = "TVDSS".to_owned();
            curves.push(subsea.described("True vertical depth below sea level"));
            bound.warnings.extend(
                (!bound.basis.deviation)
                    .then(|| "with no --deviation, TVDSS takes the well as vertical".to_owned()),
            );
        }
        Err(error) => bound.warnings.push(format!("no TVDSS: {}", error.on_one_line())),
    }
    Ok(curves)
}

fn below(
    binder: &Binder<'_>,
    bound: &mut BoundWell,
    vertical: &Curve,
    datum: &Datum,
) -> Result<Curve> {
    let (subject, unit) = (bound.subject(), &vertical.unit);
    let is_subsea =
        VerticalAxis::of_log(vertical, binder.aliases).datum == sondeo_model::Datum::SeaLevel;
    let (known_m, needed) = match datum {
        Datum::Depth(depth) => return Ok(less(vertical, depth.value_in(unit)?)),
        Datum::SeaLevel if is_subsea => return Ok(vertical.clone()),
        Datum::Surface if is_subsea => {
            return Err(Error::new(format!("{} counts from sea level", vertical.name))
                .remedy("give the water depth as --datum"));
        }
        Datum::SeaLevel => {
            (binder.tables.sea_level_m(subject, unit)?, "the elevation of its depth reference")
        }
        Datum::Surface => (
            binder.tables.surface_m(subject, unit)?,
            "both its elevation and its water depth or ground level",
        ),
    };
    let known_m = known_m.ok_or_else(|| {
        Error::new(format!("neither the header nor --heads gives {} {needed}", bound.well.name))
            .remedy("give --heads FILE, or --datum as a depth")
    })?;
    bound.warnings.extend(known_m.warnings);
    Ok(less(
        vertical,
        Conversion::between("m", unit)
            .map_or(f64::NAN, |conversion| conversion.apply(known_m.value)),
    ))
}

fn less(depths: &Curve, datum: f64) -> Curve {
    depths.with_numbers(
        depths.numbers().unwrap_or_default().iter().map(|depth| depth - datum).collect(),
    )
}
