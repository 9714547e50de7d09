//! The names that the operations share.

use std::ops::RangeInclusive;

use sondeo_sdk::model::plot::Track;
use sondeo_sdk::model::{Curve, NeutronMatrix};
use sondeo_sdk::{Input, Job, Kind, Parameter, WellInput};

pub(crate) const WELL: &str = "well";
pub(crate) const WELLS: &str = "wells";
pub(crate) const MATERIALS: &str = "materials";

pub(crate) const GAMMA_RAY: &str = "gamma-ray";
pub(crate) const SP: &str = "spontaneous-potential";
pub(crate) const RESISTIVITY: &str = "deep-resistivity";
pub(crate) const DENSITY: &str = "density";
pub(crate) const NEUTRON: &str = "neutron";
pub(crate) const SONIC: &str = "sonic";
pub(crate) const SHALE: &str = "shale-volume";
pub(crate) const TOTAL_POROSITY: &str = "total-porosity";
pub(crate) const EFFECTIVE_POROSITY: &str = "effective-porosity";
pub(crate) const SATURATION: &str = "water-saturation";
pub(crate) const TEMPERATURE: &str = "temperature";

pub(crate) fn materials_input() -> Input {
    Input::new(
        Kind::Table,
        MATERIALS,
        "Minerals and fluids to change or add: see rock-physics.materials",
    )
    .optional()
}

/// A number that may differ by zone.
pub(crate) fn zoned(name: &str, unit: &str, help: &str) -> Parameter {
    Parameter::number(name, unit, help).by_zone()
}

pub(crate) fn fraction(name: &str, help: &str, default: &str) -> Parameter {
    zoned(name, "v/v", help).default(default).within(0.0, 1.0)
}

pub(crate) fn exponents() -> [Parameter; 2] {
    [("m", "The cementation exponent"), ("n", "The saturation exponent")]
        .map(|(name, help)| zoned(name, "", help).default("2").within(1.0, 10.0))
}

/// What a log can read in any rock. Clamping would pass a reading beyond this off as a volume.
fn possible(family: &str) -> RangeInclusive<f64> {
    match family {
        DENSITY => 0.9..=5.5,
        NEUTRON => -0.2..=1.0,
        SHALE | TOTAL_POROSITY | EFFECTIVE_POROSITY => -0.2..=1.2,
        SATURATION => -0.2..=f64::MAX,
        GAMMA_RAY => 0.0..=f64::MAX,
        SONIC | RESISTIVITY => f64::MIN_POSITIVE..=f64::MAX,
        _ => f64::MIN..=f64::MAX,
    }
}

/// A curve's value in any row; NaN where the well has none that is possible.
pub(crate) fn reader<'a>(
    well: &WellInput<'a>,
    family: &str,
) -> impl Fn(usize) -> f64 + Copy + use<'a> {
    let (values, (least, most)) =
        (well.optional_curve(family).unwrap_or_default(), possible(family).into_inner());
    move |row| {
        values.get(row).copied().filter(|value| (least..=most).contains(value)).unwrap_or(f64::NAN)
    }
}

/// The neutron porosity in any row, on any matrix. One whose own matrix is unknown is as logged.
pub(crate) fn neutron_reader<'a>(
    well: &WellInput<'a>,
) -> impl Fn(usize, NeutronMatrix) -> f64 + Copy + use<'a> {
    let read = reader(well, NEUTRON);
    let logged = well.labelled_curve(NEUTRON).ok().and_then(|curve| curve.neutron_matrix());
    move |row, matrix| logged.unwrap_or(matrix).convert(read(row), matrix)
}

pub(crate) fn warn_of_impossible_readings(job: &Job, well: &WellInput<'_>) {
    for family in [
        GAMMA_RAY,
        RESISTIVITY,
        DENSITY,
        NEUTRON,
        SONIC,
        SHALE,
        TOTAL_POROSITY,
        EFFECTIVE_POROSITY,
        SATURATION,
    ] {
        let readings =
            well.optional_curve(family).unwrap_or_default().iter().filter(|value| !value.is_nan());
        let count = readings.filter(|value| !possible(family).contains(value)).count();
        if count > 0 {
            job.warn(format!("{count} readings of {family} are impossible, and are taken as null"));
        }
    }
}

/// A track for each group of families that the well has any of.
pub(crate) fn input_tracks(well: &WellInput<'_>, groups: &[&[&str]]) -> Vec<Track> {
    let track = |families: &&[&str]| {
        Track::of(families.iter().flat_map(|family| well.labelled_curve(family)))
    };
    groups.iter().map(track).filter(|track| !track.lines.is_empty()).collect()
}

pub(crate) fn new_curve(
    name: &str,
    unit: &str,
    description: &str,
    values: impl IntoIterator<Item = f64>,
) -> Curve {
    Curve::numeric(name, unit, values.into_iter().collect()).described(description)
}
