//! A parameter's value in each row of a well, where it differs by zone.

use sondeo_model::{Curve, Error, ErrorKind, Result, Zone};
use sondeo_sdk::ParameterKind;
use sondeo_sdk::host::{Override, Place, Setting, Value};

use super::{Binder, BoundWell};

/// A misspelt zone must not pass for one that a well happens to lack.
pub(super) fn check_zones(binder: &Binder<'_>, setting: &Setting<'_>) -> Result<()> {
    let (zones, flag) = (binder.tables.all_zones(), format!("--{}", setting.parameter.name));
    let mut unknown = None;
    for rule in &setting.overrides {
        if let Place::Zone(typed) = &rule.place {
            let name = Zone::full_name(typed, zones)
                .map_err(|error| error.with_kind(ErrorKind::Usage).at(&flag))?;
            unknown =
                unknown.or((!zones.iter().any(|zone| zone.is_called(&name))).then_some(typed));
        }
    }
    let Some(name) = unknown else { return Ok(()) };
    let mut known: Vec<&str> = zones.iter().map(|zone| zone.name.as_str()).collect();
    known.sort_unstable();
    known.dedup();
    let remedy = if known.is_empty() {
        "add --tops FILE".to_owned()
    } else {
        format!("one of {}", known.join(", "))
    };
    Err(Error::usage(format!("no well has a zone {name}")).at(flag).remedy(remedy))
}

/// Whether any override needs the well's measured depth.
pub(super) fn needs_depth(setting: &Setting<'_>) -> bool {
    setting.overrides.iter().any(|rule| rule.place != Place::Everywhere)
}

/// The parameter's value in each row. The thinnest interval wins; of equal ones, that which names
/// the well, and then the last.
pub(super) fn column(
    binder: &Binder<'_>,
    bound: &mut BoundWell,
    setting: &Setting<'_>,
    measured: &Curve,
) -> Result<Curve> {
    let id = bound.subject().id();
    let is_for_well = |rule: &&Override| rule.well.as_ref().is_none_or(|well| id.answers_to(well));
    let named = || setting.overrides.iter().filter(|rule| rule.well.is_some());
    if named().next().is_some() && !named().any(|rule| is_for_well(&rule)) {
        bound.warnings.push(format!(
            "--{} has values for other wells, and none for {}",
            setting.parameter.name, id.name
        ));
    }
    let mut spans = Vec::new();
    for rule in setting.overrides.iter().filter(is_for_well) {
        match &rule.place {
            Place::Everywhere => spans.push((f64::NEG_INFINITY, f64::INFINITY, rule)),
            Place::Zone(typed) => {
                let name = Zone::full_name(typed, binder.tables.all_zones())?;
                let zones = bound.zones.iter().filter(|zone| zone.is_called(&name));
                // Of two open zones, that with the deeper top must come out thinner.
                spans.extend(zones.map(|zone| (zone.top, zone.base.min(1e9).next_down(), rule)));
            }
            Place::Interval(range) => {
                // An end given in another unit must not lose its own row to rounding.
                let (top, base) = range.ends_in(&measured.unit)?;
                spans.push((top.max(-1e8) - 1e-9, base.min(1e8) + 1e-9, rule));
            }
        }
    }
    spans.sort_by(|a, b| {
        (b.1 - b.0).total_cmp(&(a.1 - a.0)).then(a.2.well.is_some().cmp(&b.2.well.is_some()))
    });
    let depths = measured.numbers().unwrap_or_default();
    // A zone for every well may well be absent from this one, and so may anything from selected rows.
    let expected = setting.overrides.iter().filter(is_for_well).filter(|rule| {
        bound.rows.is_none() && (rule.well.is_some() || matches!(rule.place, Place::Interval(_)))
    });
    let reaches = |rule: &Override| {
        spans.iter().any(|&(top, base, spanned)| {
            spanned == rule && depths.iter().any(|depth| (top..=base).contains(depth))
        })
    };
    let idle = expected.filter(|rule| rule.place != Place::Everywhere && !reaches(rule)).count();
    if idle > 0 {
        bound.warnings.push(format!(
            "{idle} of the places in --{} have no row of this well; bare depths are in {}",
            setting.parameter.name, measured.unit
        ));
    }
    let value_at = |row: usize| {
        let covers = |&&(top, base, rule): &&(f64, f64, &Override)| {
            rule.place == Place::Everywhere
                || depths.get(row).is_some_and(|depth| (top..=base).contains(depth))
        };
        spans.iter().rfind(covers).map_or(&setting.value, |(.., rule)| &rule.value)
    };
    let values = (0..measured.len()).map(value_at);
    let number = |value: &Value| {
        if let Value::Numbers(numbers) = value { numbers.first().copied() } else { None }
    };
    let text =
        |value: &Value| if let Value::Texts(texts) = value { texts.first().cloned() } else { None };
    Ok(match setting.parameter.kind {
        ParameterKind::Number => Curve::numeric(
            "",
            &setting.parameter.unit,
            values.map(|value| number(value).unwrap_or(f64::NAN)).collect(),
        ),
        _ => Curve::text("", "", values.map(|value| text(value).unwrap_or_default()).collect()),
    })
}
