//! The fluids in each row, from the table or from the reservoir's conditions, and how they mix.

use std::cell::Cell;

use sondeo_physics::{Materials, Medium, reuss, voigt};
use sondeo_sdk::model::{Error, Result};
use sondeo_sdk::{ByZone, Input, Job, Kind, Parameter, WellInput};

use crate::batzle_wang::Conditions;
use crate::common::zoned;

pub(crate) const MATERIALS: &str = "materials";
pub(crate) const BRINE: &str = "brine";
const BATZLE_WANG: &str = "batzle-wang";
const CONDITIONS: [&str; 6] = ["temperature", "pressure", "salinity", "api", "gor", "gas-gravity"];

pub(crate) fn materials_input() -> Input {
    Input::new(
        Kind::Table,
        MATERIALS,
        "Minerals and fluids to change or add: see rock-physics.materials",
    )
    .optional()
}

pub(crate) fn source_parameters() -> Vec<Parameter> {
    let required = |name, unit, help| Parameter::number(name, unit, help).by_zone();
    let conditions = [
        required(CONDITIONS[0], "degC", "The formation's").within(0.0, 350.0),
        required(CONDITIONS[1], "MPa", "The pore pressure").within(0.1, 150.0),
        zoned(CONDITIONS[2], "ppm", "NaCl in the brine, by weight", "35000").within(0.0, 350_000.0),
        zoned(CONDITIONS[3], "", "The oil's API gravity", "32").within(5.0, 100.0),
        zoned(CONDITIONS[4], "", "The gas in the oil, in m3/m3", "0").within(0.0, 1000.0),
        zoned(CONDITIONS[5], "", "The gas's density over air's", "0.6").within(0.55, 1.8),
    ];
    let source =
        Parameter::choice("fluids", &["table", BATZLE_WANG], "Where brine, oil and gas come from")
            .default("table");
    [source]
        .into_iter()
        .chain(conditions.map(|parameter| parameter.when("fluids", &[BATZLE_WANG])))
        .collect()
}

pub(crate) fn mixing_parameters() -> [Parameter; 2] {
    [
        Parameter::choice(
            "mixing",
            &["uniform", "patchy"],
            "How brine and hydrocarbon share the pores: by Wood or by Brie",
        )
        .default("uniform")
        .by_zone(),
        zoned("brie", "", "Brie's exponent: 1 is the stiffest", "3")
            .within(1.0, 100.0)
            .when("mixing", &["patchy"]),
    ]
}

/// Brine and a hydrocarbon, to be mixed at any saturation.
#[derive(Clone, Copy)]
pub(crate) struct FluidPair {
    pub(crate) brine: Medium,
    pub(crate) hydrocarbon: Medium,
    /// Brie's exponent for patchy saturation, or `None` for uniform saturation.
    exponent: Option<f64>,
}

impl FluidPair {
    /// The effective fluid at this water saturation in v/v, by Wood's law or Brie's.
    pub(crate) fn mixed(self, water: f64) -> Medium {
        let uniform = reuss(&[(water, self.brine), (1.0 - water, self.hydrocarbon)]);
        // Brie's law is made for gas. With oil it can fall below Wood's, which no mixture does.
        let patchy = self
            .exponent
            .map(|exponent| water.powf(exponent))
            .map(|share| voigt(&[(share, self.brine), (1.0 - share, self.hydrocarbon)]).bulk);
        Medium { bulk: patchy.map_or(uniform.bulk, |bulk| bulk.max(uniform.bulk)), ..uniform }
    }
}

pub(crate) struct Fluids<'a> {
    job: &'a Job<'a>,
    pub(crate) materials: Materials,
    conditions: Option<[ByZone<f64>; 6]>,
    mixing: ByZone<&'a str>,
    brie: ByZone<f64>,
    warned_of_gor: Cell<bool>,
}

impl<'a> Fluids<'a> {
    pub(crate) fn new(job: &'a Job<'a>, well: &WellInput<'a>) -> Result<Self> {
        let conditions = job
            .text("fluids")
            .is_ok_and(|source| source == BATZLE_WANG)
            .then(|| CONDITIONS.map(|name| job.number_by_zone(name, well)));
        let materials = Materials::with(&job.optional_columns(MATERIALS))?;
        let mixing = job.text_by_zone("mixing", well);
        let brie = job.number_by_zone("brie", well);
        Ok(Self { job, materials, conditions, mixing, brie, warned_of_gor: Cell::new(false) })
    }

    pub(crate) fn pair(&self, hydrocarbon: &str, row: usize) -> Result<FluidPair> {
        let exponent = (self.mixing.at(row) == "patchy").then(|| self.brie.at(row));
        Ok(FluidPair {
            brine: self.named(BRINE, row)?,
            hydrocarbon: self.named(hydrocarbon, row)?,
            exponent,
        })
    }

    fn named(&self, name: &str, row: usize) -> Result<Medium> {
        let tabled = self.materials.fluid(name)?;
        let Some(values) =
            self.conditions.as_ref().map(|all| all.each_ref().map(|value| value.at(row)))
        else {
            return Ok(tabled.medium);
        };
        if tabled.name == "oil"
            && !self.warned_of_gor.get()
            && let Some(warning) = gor_warning(values)
        {
            self.job.warn(warning);
            self.warned_of_gor.set(true);
        }
        at_conditions(&tabled.name, values).unwrap_or(Ok(tabled.medium))
    }
}

/// The values of [`CONDITIONS`] in a job that has no well, if it asks for Batzle and Wang's fluids.
pub(crate) fn conditions(job: &Job) -> Option<[f64; 6]> {
    job.optional_number(CONDITIONS[0])
        .map(|_| CONDITIONS.map(|name| job.optional_number(name).unwrap_or(f64::NAN)))
}

pub(crate) fn gor_warning(
    [temperature, pressure, _, api, gor, gravity]: [f64; 6],
) -> Option<String> {
    let max_gor = Conditions { temperature, pressure }.max_gor(api, gravity);
    (gor > max_gor).then(|| {
        format!(
            "at this pressure the oil holds a --gor of only {max_gor:.0}; the rest would be free gas"
        )
    })
}

/// Brine, oil or gas by Batzle and Wang, or `None` for another fluid. It fails outside the range of their equations.
pub(crate) fn at_conditions(
    name: &str,
    [temperature, pressure, salinity, api, gor, gravity]: [f64; 6],
) -> Option<Result<Medium>> {
    let conditions = Conditions { temperature, pressure };
    let fluid = match name {
        BRINE => conditions.brine(1e-6 * salinity),
        "oil" => conditions.oil(api, gor, gravity),
        "gas" => conditions.gas(gravity),
        _ => return None,
    };
    let beyond = || {
        Error::new(format!(
            "{name} at {temperature} degC and {pressure} MPa is beyond Batzle and Wang's equations"
        ))
        .remedy("give its properties with --materials")
    };
    Some((fluid.bulk > 0.0 && fluid.density > 0.0).then_some(fluid).ok_or_else(beyond))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_patchy_mixture_follows_brie_and_is_never_softer_than_a_uniform_one() {
        let table = Materials::default();
        let pair = |hydrocarbon, exponent| FluidPair {
            brine: table.fluid(BRINE).unwrap().medium,
            hydrocarbon: table.fluid(hydrocarbon).unwrap().medium,
            exponent,
        };
        assert!((pair("gas", Some(3.0)).mixed(0.5).bulk - (2.73 / 8.0 + 0.07)).abs() < 1e-12);
        assert_eq!(pair("oil", Some(3.0)).mixed(0.2), pair("oil", None).mixed(0.2));
    }
}
