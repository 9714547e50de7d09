//! A well's measured and vertical depth.

use sondeo_formats::Loaded;
use sondeo_formats::elevation::{agree, in_metres};
use sondeo_model::{Conversion, Curve, Domain, Error, Family, Result, VerticalAxis};
use sondeo_sdk::Input;

use super::{Binder, BoundWell, curves};
use crate::data::options::Datum;
use crate::data::side_tables::{HEADS_REMEDY, is_mostly_negative, positive_from_zero};

const SURFACE_REMEDY: &str =
    "give --heads FILE, with the columns `well`, `KB (m)`, and `Water depth (m)` or `GL (m)`";

fn family(name: &str) -> Result<&'static Family> {
    Family::named(name).ok_or_else(|| Error::new(format!("there is no curve family `{name}`")))
}

/// Adds the warnings that the well does not have yet. Its elevation is looked up more than once.
pub(super) fn tell(bound: &mut BoundWell, warnings: Vec<String>) {
    for warning in warnings {
        if !bound.warnings.contains(&warning) {
            bound.warnings.push(warning);
        }
    }
}

/// The curve that `--curve depth=NAME` names, or the index if it is a depth, or a curve that is.
/// It is positive downward, whichever way its file counts.
pub(super) fn measured(binder: &Binder<'_>, bound: &mut BoundWell) -> Result<Curve> {
    let (depth, well) = (family("depth")?, &bound.well);
    let index = well.index();
    let is_depth = VerticalAxis::of_log(index, binder.aliases).is_depth();
    let first_of =
        |name| binder.aliases.candidates(well.curves(), Family::named(name)?).first().copied();
    let unnamed = || {
        let others = || ["depth", "vertical-depth", "subsea-depth"].into_iter().find_map(first_of);
        is_depth.then_some(index).or_else(others).cloned()
    };
    let curve = curves::named(binder, well, depth)?
        .or_else(unnamed)
        .ok_or_else(|| curves::absent(well, depth))?;
    let curve = curves::accept(bound, curve, depth, depth, &[])?;
    let is_bare_depth = ["DEPT", "DEPTH"].iter().any(|name| curve.name.eq_ignore_ascii_case(name));
    let needs_zero = binder.options.datum.is_some() || !binder.options.side_files().is_empty();
    if is_bare_depth && needs_zero && is_mostly_negative(&curve) {
        let name = &curve.name;
        tell(
            bound,
            vec![format!(
                "{name} is negative downward, and is taken as measured depth; a depth below sea level must be named TVDSS"
            )],
        );
    }
    Ok(downward(binder, bound, &curve))
}

fn downward(binder: &Binder<'_>, bound: &mut BoundWell, curve: &Curve) -> Curve {
    let turned = binder.tables.downward(bound.subject(), curve, binder.aliases);
    tell(bound, turned.warnings);
    turned.value
}

/// A seismic time counted positive downward, for an operation that places the well in time.
pub(super) fn time_downward(input: &Input, curve: Curve) -> Curve {
    let is_time = input.check_shots && curve.time_domain() != Domain::Unknown;
    if is_time { positive_from_zero(curve) } else { curve }
}

/// The ends of `--depth`, which may be typed as the file counts where that is negative downward.
pub(super) fn range_downward(bound: &BoundWell, measured: &Curve, ends: (f64, f64)) -> (f64, f64) {
    let as_filed = bound.well.curve(&measured.name).unwrap_or(bound.well.index());
    let is_turned = is_mostly_negative(as_filed) && !is_mostly_negative(measured);
    let typed = [ends.0, ends.1].into_iter().filter(|end| end.abs() < f64::MAX);
    if is_turned && typed.sum::<f64>() < 0.0 { (-ends.1, -ends.0) } else { ends }
}

fn is_subsea(binder: &Binder<'_>, depth: &Curve) -> bool {
    VerticalAxis::of_log(depth, binder.aliases).datum == sondeo_model::Datum::SeaLevel
}

/// How far sea level, and the seabed or the ground, lie below the zero of the well's vertical depth.
pub(super) fn sea_level_and_surface_m(
    binder: &Binder<'_>,
    bound: &BoundWell,
    measured: &Curve,
) -> Result<[Option<Loaded<f64>>; 2]> {
    let named = curves::named(binder, &bound.well, family("vertical-depth")?)?;
    let (subject, unit) = (bound.subject(), &measured.unit);
    if is_subsea(binder, named.as_ref().unwrap_or(measured)) {
        let surface_m = binder.tables.surface_below_sea_level_m(subject, unit)?;
        return Ok([Some(Loaded::new(0.0, Vec::new())), surface_m]);
    }
    Ok([binder.tables.sea_level_m(subject, unit)?, binder.tables.surface_m(subject, unit)?])
}

/// True vertical depth for the selected rows, in the unit of `measured`: which it is, without a
/// survey or a curve. `given_zero_m` is the elevation of the log's zero, where the user typed it.
fn true_vertical(
    binder: &Binder<'_>,
    bound: &mut BoundWell,
    measured: &Curve,
    given_zero_m: Option<f64>,
) -> Result<Curve> {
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
        let curve = downward(binder, bound, &curve);
        return curves::converted(&bound.selected(&curve), &measured.unit);
    }
    if !surveyed {
        if let Some(strayed_m) = bound.subject().strayed_m(measured).filter(|_| !given) {
            bound.warnings.push(format!("by its coordinate curves the bore runs {strayed_m:.0} m sideways, but with no --deviation it is taken as vertical"));
        }
        return Ok(measured.clone());
    }
    let Some(vertical) =
        binder.tables.vertical_depth_below(bound.subject(), measured, given_zero_m)?
    else {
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
    let vertical = true_vertical(binder, bound, measured, None)?;
    let Some(datum) = &binder.options.datum else { return Ok(vertical) };
    (bound.basis.datum, bound.basis.sea_level) = (true, matches!(datum, Datum::SeaLevel));
    below(binder, bound, &vertical, datum)
}

/// `TVD` where there is a survey, `TVDSS` where the elevation is known or `--datum` gives it, and
/// `TVDBML` where `--datum` is the seabed or the ground.
pub(super) fn vertical_curves(
    binder: &Binder<'_>,
    bound: &mut BoundWell,
    measured: &Curve,
) -> Result<Vec<Curve>> {
    let named = |mut curve: Curve, name: &str, description: &str| {
        name.clone_into(&mut curve.name);
        curve.described(description)
    };
    let datum = binder.options.datum.as_ref();
    let given_zero_m = match datum {
        Some(Datum::Depth(depth)) => Conversion::between(&measured.unit, "m")
            .zip(Some(depth.value_in(&measured.unit)?))
            .map(|(to_metres, depth)| to_metres.apply(depth)),
        _ => None,
    };
    let vertical = true_vertical(binder, bound, measured, given_zero_m)?;
    let surveyed = bound.basis.deviation && !binder.options.deviations.is_empty();
    let mut curves: Vec<Curve> = surveyed.then(|| vertical.clone()).into_iter().collect();
    if let Some(given_m) = given_zero_m {
        check_given_zero(binder, bound, &vertical, given_m)?;
    }
    let sea_level = datum.filter(|_| given_zero_m.is_some()).unwrap_or(&Datum::SeaLevel);
    match below(binder, bound, &vertical, sea_level) {
        Ok(subsea) => curves.push(named(subsea, "TVDSS", "True vertical depth below sea level")),
        Err(error) if matches!(datum, Some(Datum::SeaLevel)) => return Err(error),
        Err(_) if datum.is_some() => {}
        Err(error) => bound.warnings.push(format!("no TVDSS: {}", error.on_one_line())),
    }
    if let Some(surface @ Datum::Surface) = datum {
        // Here a depth as --datum would be that of sea level.
        let buried = below(binder, bound, &vertical, surface)
            .map_err(|error| error.remedy(SURFACE_REMEDY))?;
        curves.push(named(buried, "TVDBML", "True vertical depth below the seabed or the ground"));
    }
    if let Some(first) = curves.first().filter(|_| !bound.basis.deviation) {
        bound
            .warnings
            .push(format!("with no --deviation, {} takes the well as vertical", first.name));
    }
    Ok(curves)
}

/// Checks the depth of sea level that `--datum` gives against what the files say.
fn check_given_zero(
    binder: &Binder<'_>,
    bound: &mut BoundWell,
    vertical: &Curve,
    given_m: f64,
) -> Result<()> {
    if is_subsea(binder, vertical) {
        return Err(Error::usage(format!("{} counts from sea level already", vertical.name))
            .remedy("leave --datum out"));
    }
    let known_m = binder.tables.sea_level_m(bound.subject(), &vertical.unit)?;
    if let Some(known_m) = known_m.filter(|known_m| !agree(known_m.value, given_m)) {
        bound.warnings.push(format!(
            "TVDSS counts from --datum, {} below the log's zero, but the well's files put sea level {} below it",
            in_metres(given_m),
            in_metres(known_m.value)
        ));
    }
    Ok(())
}

fn below(
    binder: &Binder<'_>,
    bound: &mut BoundWell,
    vertical: &Curve,
    datum: &Datum,
) -> Result<Curve> {
    let (subject, unit, tables) = (bound.subject(), &vertical.unit, &binder.tables);
    let (known_m, needed) = match (datum, is_subsea(binder, vertical)) {
        (Datum::Depth(depth), _) => return Ok(less(vertical, depth.value_in(unit)?)),
        (Datum::SeaLevel, true) => return Ok(vertical.clone()),
        (Datum::SeaLevel, false) => {
            (tables.sea_level_m(subject, unit)?, "the elevation of its depth reference")
        }
        (Datum::Surface, true) => {
            (tables.surface_below_sea_level_m(subject, unit)?, "its water depth or ground level")
        }
        (Datum::Surface, false) => (
            tables.surface_m(subject, unit)?,
            "both its elevation and its water depth or ground level",
        ),
    };
    let known_m = known_m.ok_or_else(|| {
        let (heads, level) = match datum {
            Datum::Surface => (SURFACE_REMEDY, "the seabed or the ground"),
            _ => (HEADS_REMEDY, "sea level"),
        };
        Error::new(format!("neither the header nor --heads gives {} {needed}", bound.well.name))
            .remedy(format!(
                "{heads}; or give the depth of {level} below the log's zero as --datum"
            ))
    })?;
    tell(bound, known_m.warnings);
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
