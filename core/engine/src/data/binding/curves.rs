//! Finding the curve for a family, and settling its unit.

use sondeo_formats::delimited;
use sondeo_model::{Conversion, Curve, Error, Family, NeutronMatrix, Result, Well, standard_unit};
use sondeo_sdk::Parameter;

use super::{Binder, BoundWell, CurveChoice, Unfit};

/// The curve that `--curve` names, or else the most trusted measured one that has readings in the
/// selected rows.
pub(super) fn choose(
    binder: &Binder<'_>,
    bound: &mut BoundWell,
    family: &'static Family,
    or_predicted: bool,
) -> std::result::Result<Curve, Unfit> {
    let has_readings = |curve: &Curve| bound.selected(curve).summary().non_null > 0;
    let mut known = binder.aliases.candidates(bound.well.curves(), family);
    let has_measurement = known.iter().any(|curve| !curve.is_stand_in() && has_readings(curve));
    let is_band_edge = |curve: &Curve| curve.name.ends_with("_P10") || curve.name.ends_with("_P90");
    known.retain(|curve| {
        !curve.is_stand_in() || or_predicted && !has_measurement && !is_band_edge(curve)
    });
    let usable: Vec<Curve> =
        known.iter().copied().filter(|curve| has_readings(curve)).cloned().collect();
    let (curve, alternatives) = match (named(binder, &bound.well, family)?, usable.split_first()) {
        (Some(curve), _) if has_readings(&curve) => (curve, &[][..]),
        (Some(curve), _) => return Err(Unfit::Lacking(empty(bound, &curve, family))),
        (None, Some((first, others))) => {
            if first.is_stand_in() {
                bound.warnings.push(format!(
                    "there is no measured {}, so the prediction {} is used",
                    family.name, first.name
                ));
            }
            (first.clone(), others)
        }
        (None, None) => {
            let error = known
                .first()
                .map_or_else(|| absent(&bound.well, family), |curve| empty(bound, curve, family));
            return Err(Unfit::Lacking(error));
        }
    };
    if family.name == "neutron" && curve.neutron_matrix().is_none() {
        let stated = NeutronMatrix::stated(&curve, &bound.well.headers);
        let names: Vec<&str> = stated.into_iter().map(NeutronMatrix::name).collect();
        bound.warnings.extend((names.len() > 1).then(|| {
            format!(
                "the file gives the matrix of {} as both {}, so it is used as logged; which is it?",
                curve.name,
                names.join(" and ")
            )
        }));
    }
    let logged_as = binder
        .aliases
        .family_of(&curve)
        .filter(|logged_as| Conversion::between(logged_as.unit, family.unit).is_some());
    Ok(accept(bound, curve, family, logged_as.unwrap_or(family), alternatives)?)
}

/// The selected rows of the curve that a parameter names, as `NAME` or `NAME:unit`.
pub(super) fn for_parameter(
    binder: &Binder<'_>,
    bound: &mut BoundWell,
    parameter: &Parameter,
    typed: &str,
) -> std::result::Result<Curve, Unfit> {
    let (flag, well) = (&parameter.name, &bound.well);
    // A curve's own name may hold a colon.
    let (name, unit) = match typed.rsplit_once(':').filter(|_| well.curve(typed).is_none()) {
        Some((name, unit)) => (name.trim(), unit.trim()),
        None => (typed, ""),
    };
    let another = format!("pick another with --{flag} NAME");
    let Some(found) = binder.aliases.find(well.curves(), name) else {
        let cause = format!("there is no curve {name}; the curves are {}", listed(well));
        return Err(Unfit::Lacking(Error::new(cause).remedy(another)));
    };
    if found.numbers().is_none() {
        return Err(Error::new(format!("{} holds text, not numbers", found.name))
            .remedy(another)
            .into());
    }
    let mut curve = bound.selected(found);
    for unit in [unit, &parameter.unit].into_iter().filter(|unit| !unit.is_empty()) {
        curve = converted(&curve, unit).map_err(|error| {
            error.remedy(format!(
                "ask for another unit, or give the curve's own with {}",
                delimited::flag("unit", &format!("{}=UNIT", found.name))
            ))
        })?;
    }
    let choice = CurveChoice {
        well: well.name.clone(),
        family: flag.clone(),
        name: found.name.clone(),
        unit: found.unit.clone(),
        alternatives: Vec::new(),
        predicted: found.is_predicted(),
    };
    bound.choices.push(choice);
    Ok(curve)
}

/// The first curve that `--curve` names for the family and the well has.
pub(super) fn named(binder: &Binder<'_>, well: &Well, family: &Family) -> Result<Option<Curve>> {
    let names: Vec<&str> = binder
        .options
        .curves
        .iter()
        .filter(|(named, _)| family.is_served_by(named))
        .map(|(_, name)| name.as_str())
        .collect();
    match names.iter().find_map(|name| well.curve(name)) {
        Some(curve) if curve.numbers().is_none() => {
            Err(Error::new(format!("{} holds text, not numbers", curve.name))
                .remedy(format!("pick another with --curve {}=NAME", family.name)))
        }
        None if !names.is_empty() => Err(Error::new(format!(
            "there is no curve {}; the curves are {}",
            names.join(" or "),
            listed(well)
        ))
        .remedy(format!("pick one of those with --curve {}=NAME", family.name))),
        found => Ok(found.cloned()),
    }
}

/// Settles the curve's unit by what its own family's values look like, and records the choice.
pub(super) fn accept(
    bound: &mut BoundWell,
    mut curve: Curve,
    family: &Family,
    logged_as: &Family,
    alternatives: &[Curve],
) -> Result<Curve> {
    let (name, values) = (&curve.name, curve.numbers().unwrap_or_default());
    let fitting = logged_as.units_that_fit(values);
    let flags = |units: &[&str]| {
        units
            .iter()
            .map(|unit| delimited::flag("unit", &format!("{name}={unit}")))
            .collect::<Vec<_>>()
            .join(" or ")
    };
    let remedy =
        format!("say which with {}", flags(if fitting.is_empty() { &["UNIT"] } else { &fitting }));
    if standard_unit(&curve.unit) == Some("") {
        let &[unit] = &fitting[..] else {
            let fit =
                if fitting.is_empty() { "no usual one".to_owned() } else { fitting.join(" and ") };
            return Err(
                Error::new(format!("{name} has no unit, and its values fit {fit}")).remedy(remedy)
            );
        };
        // The photoelectric factor is a pure number, which most vendors give no unit.
        bound.warnings.extend((family.name != "photoelectric").then(|| {
            format!(
                "{name} has no unit; it is taken as {unit}, the only usual one that its values fit"
            )
        }));
        unit.clone_into(&mut curve.unit);
    } else if Conversion::between(&curve.unit, family.unit).is_none() {
        let cause =
            format!("{name} is in `{}`, which is not a known unit of {}", curve.unit, family.name);
        return Err(Error::new(cause).remedy(format!("if the file is wrong, {remedy}")));
    } else if !logged_as.is_plausible(values, &curve.unit) {
        let unit = &curve.unit;
        bound.warnings.push(format!(
            "{name} does not look like {} in {unit}; if its unit is another, {remedy}",
            family.name
        ));
    }
    bound.choices.push(CurveChoice {
        well: bound.well.name.clone(),
        family: family.name.to_owned(),
        name: curve.name.clone(),
        unit: curve.unit.clone(),
        alternatives: alternatives.iter().map(|other| other.name.clone()).collect(),
        predicted: curve.is_predicted(),
    });
    Ok(curve)
}

pub(super) fn converted(curve: &Curve, unit: &str) -> Result<Curve> {
    curve.converted_to(unit).ok_or_else(|| {
        Error::new(format!("{} does not convert from `{}` to {unit}", curve.name, curve.unit))
    })
}

pub(super) fn absent(well: &Well, family: &Family) -> Error {
    Error::new(format!(
        "no {} curve was found; the curves are {}",
        family.name.replace('-', " "),
        listed(well)
    ))
    .remedy(format!("pick one with --curve {}=NAME", family.name))
}

fn empty(bound: &BoundWell, curve: &Curve, family: &Family) -> Error {
    let within = if bound.rows.is_some() { " at the selected depths" } else { "" };
    Error::new(format!(
        "{} has no readings{within}; the curves are {}",
        curve.name,
        listed(&bound.well)
    ))
    .remedy(format!("pick another with --curve {}=NAME", family.name))
}

fn listed(well: &Well) -> String {
    const MOST: usize = 200;
    let names: Vec<&str> =
        well.curves().iter().take(MOST).map(|curve| curve.name.as_str()).collect();
    names.join(", ") + if well.curves().len() > MOST { " and more" } else { "" }
}
