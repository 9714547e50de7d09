//! The warning that a parameter was given without a unit, where the well suggests another unit
//! than the parameter's own.

use sondeo_model::{Conversion, Curve, Family, standard_unit};
use sondeo_sdk::host::Setting;
use sondeo_sdk::{Parameter, ParameterKind};

use super::{Binder, BoundWell};

/// Header lines in which a unit of `F` is Fahrenheit, and not feet.
const TEMPERATURE_LINES: [&str; 7] = ["BHT", "MRT", "TMAX", "RMT", "RMFT", "RMCT", "MFST"];

/// A unit that the user may have had in mind, and what in the well is in it.
struct Rival {
    unit: &'static str,
    evidence: String,
    /// The family whose range can show that a number is not in this unit.
    family: Option<&'static Family>,
}

impl Binder<'_> {
    /// Notes the unit in which a well takes `--depth`, if that is bare.
    pub(super) fn note_depth_unit(&self, depth: &Curve) {
        if self.options.depth.as_ref().is_some_and(|range| !range.has_unit())
            && let Ok(mut units) = self.bare_depth_units.lock()
        {
            units.extend(standard_unit(&depth.unit));
        }
    }

    /// The warning that one bare `--depth` has meant different depths in the wells of a run.
    pub(crate) fn mixed_depth_warning(&self) -> Option<String> {
        let units = Vec::from_iter(self.bare_depth_units.lock().ok()?.iter().copied());
        (units.len() > 1).then(|| {
            format!(
                "--depth has no unit, so it is taken in {}; write the unit after it, to choose the same depths in all",
                units.join(" in some wells and in ") + " in others"
            )
        })
    }
}

pub(super) fn warn(binder: &Binder<'_>, bound: &mut BoundWell, depth: &Curve) {
    for setting in binder.settings {
        let Parameter { name, unit, .. } = setting.parameter;
        let numbers = bare_numbers(setting);
        let Some(rival) = numbers.first().and_then(|_| rival(binder, bound, depth, unit)) else {
            continue;
        };
        if let Some((bare, _)) =
            numbers.iter().find(|(_, value)| rival.fits(*value, setting.parameter))
        {
            let (taken, other) = (if unit == "m" { "metres" } else { unit }, rival.unit);
            bound.warnings.push(format!(
                "--{name} {bare} is taken in {taken}, and {}; write the unit, as in {bare}{unit} or {bare}{other}",
                rival.evidence
            ));
        }
    }
}

/// Each value that was typed without a unit, as text and as a number. A range gives its last end.
fn bare_numbers<'a>(setting: &'a Setting<'_>) -> Vec<(&'a str, f64)> {
    let Parameter { kind, default, .. } = setting.parameter;
    if !matches!(kind, ParameterKind::Number | ParameterKind::Range)
        || default.as_ref() == Some(&setting.typed)
    {
        return Vec::new();
    }
    let values = setting.typed.split(',').filter_map(|item| item.rsplit('=').next()).map(str::trim);
    let number = |text: &'a str| {
        let ends = text.split("..").filter(|end| !end.is_empty()).map(|end| end.parse().ok());
        Some((text, *ends.collect::<Option<Vec<f64>>>()?.last()?))
    };
    values.filter(|value| Some(*value) != default.as_deref()).filter_map(number).collect()
}

fn rival(binder: &Binder<'_>, bound: &BoundWell, depth: &Curve, unit: &str) -> Option<Rival> {
    let of_depth = || {
        let evidence = format!("the well is in {}", depth.unit);
        Some(Rival { unit: other_unit(&depth.unit, "m")?, evidence, family: None })
    };
    let of_curves = |family: &str| {
        let family = Family::named(family)?;
        let curve = *binder.aliases.candidates(bound.well.curves(), family).first()?;
        let evidence = format!("the well's {} is in {}", curve.name, curve.unit);
        Some(Rival { unit: other_unit(&curve.unit, family.unit)?, evidence, family: Some(family) })
    };
    let of_temperatures = || {
        let headers = &bound.well.headers;
        let in_header = headers.well.iter().chain(&headers.parameters).find(|item| {
            let is_listed =
                TEMPERATURE_LINES.iter().any(|name| item.name.eq_ignore_ascii_case(name));
            item.value.parse().is_ok_and(|value: f64| value > 0.0)
                && (standard_unit(&item.unit) == Some("degF")
                    || is_listed && other_unit(&item.unit, "degC") == Some("degF"))
        });
        let in_header = in_header.map(|item| Rival {
            unit: "degF",
            evidence: format!("the well's {} is in {}", item.name, item.unit),
            family: None,
        });
        of_curves("temperature").or(in_header)
    };
    match unit {
        "m" => of_depth(),
        "degC" => of_temperatures(),
        "degC/km" => of_temperatures().filter(|rival| rival.unit == "degF").map(|rival| Rival {
            unit: "degF/100ft",
            family: None,
            ..rival
        }),
        "in" => of_curves("caliper").or_else(|| of_curves("bit-size")),
        "g/cm3" => of_curves("density"),
        "us/ft" => of_curves("sonic"),
        "m/s" => of_curves("p-velocity").or_else(|| {
            let in_feet = of_depth().filter(|rival| rival.unit == "ft")?;
            Some(Rival { unit: "ft/s", family: Family::named("p-velocity"), ..in_feet })
        }),
        _ => None,
    }
}

/// The standard spelling of a well's unit, if it measures the same thing as `unit` on another scale.
fn other_unit(spelling: &str, unit: &str) -> Option<&'static str> {
    let conversion = Conversion::between(spelling, unit)?;
    match standard_unit(spelling)? {
        _ if conversion.is_identity() || conversion.is_reciprocal() => None,
        "ft" if unit == "degC" => Some("degF"),
        // Those who log in tenths of an inch think in feet.
        "0.1in" if unit == "m" => Some("ft"),
        "0.5mm" if unit == "m" => None,
        standard => Some(standard),
    }
}

impl Rival {
    /// Whether the number makes sense in this unit: as a reading of a log, or as nearer to the
    /// parameter's default. So a density of 2.65 is not in doubt in a well that has kg/m³.
    fn fits(&self, value: f64, parameter: &Parameter) -> bool {
        let Some(converted) =
            Conversion::between(self.unit, &parameter.unit).map(|to| to.apply(value))
        else {
            return false;
        };
        let is_nearer =
            |default: f64| (converted / default).ln().abs() < (value / default).ln().abs();
        let default = parameter.default.as_ref().and_then(|default| default.parse().ok());
        converted != value
            && self.family.is_none_or(|family| {
                family.is_plausible(&[value], self.unit) || default.is_some_and(is_nearer)
            })
    }
}
