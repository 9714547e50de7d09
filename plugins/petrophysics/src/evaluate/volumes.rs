//! Shale and porosity, row by row.

use std::cell::LazyCell;

use sondeo_numerics::Layers;
use sondeo_physics::{BASELINE_PERCENTILES, Material, Materials, volume_between};
use sondeo_sdk::model::{Error, NeutronMatrix, Result};

use super::Setup;
use crate::common::*;
use crate::equations::{larionov, raymer, stieber};

/// The grain densities, in g/cm³, from which a rock counts as limestone and as dolomite.
const LIMESTONE_FROM: f64 = 2.69;
const DOLOMITE_FROM: f64 = 2.79;

/// What the logs would read in the grains alone, and in the fluid alone.
pub(super) struct EndPoints {
    density: [f64; 2],
    slowness: [f64; 2],
    matrix_neutron: f64,
}

impl EndPoints {
    fn density_porosity(&self, density: f64) -> f64 {
        (self.density[0] - density) / (self.density[0] - self.density[1])
    }

    /// The neutron's scale that goes with density porosity. It follows the grain density, which users
    /// often give without naming the mineral.
    fn neutron_matrix(&self) -> NeutronMatrix {
        match self.density[0] {
            grains if grains < LIMESTONE_FROM => NeutronMatrix::Sandstone,
            grains if grains < DOLOMITE_FROM => NeutronMatrix::Limestone,
            _ => NeutronMatrix::Dolomite,
        }
    }
}

pub(super) fn end_points(setup: &Setup<'_>) -> Result<Vec<EndPoints>> {
    let materials = Materials::with(&setup.job.optional_columns(MATERIALS))?;
    let [matrix, fluid] = ["matrix", "fluid"].map(|name| setup.job.text_by_zone(name, &setup.well));
    let given = ["rho-matrix", "rho-fluid", "dt-matrix", "dt-fluid"].map(|name| setup.number(name));
    let at = |row: usize| {
        let (matrix, fluid) = (materials.mineral(matrix.at(row))?, materials.fluid(fluid.at(row))?);
        let pair = |first: usize, of: fn(&Material) -> f64| {
            [(first, matrix), (first + 1, fluid)].map(|(parameter_index, material)| {
                Some(given[parameter_index].at(row))
                    .filter(|value| !value.is_nan())
                    .unwrap_or(of(material))
            })
        };
        let (density, slowness) =
            (pair(0, |material| material.medium.density), pair(2, |material| material.sonic_us_ft));
        if density[0] <= density[1] || slowness[0] >= slowness[1] {
            return Err(Error::usage("the grains must be denser and faster than the fluid")
                .remedy("check --rho-matrix, --rho-fluid, --dt-matrix and --dt-fluid"));
        }
        Ok(EndPoints { density, slowness, matrix_neutron: matrix.neutron })
    };
    (0..setup.well.rows()).map(at).collect()
}

pub(super) fn shale(setup: &mut Setup<'_>, ends: &[EndPoints]) -> Result<Vec<f64>> {
    let (well, layers, rows) = (setup.well, setup.layers, 0..setup.well.rows());
    let [gamma, sp, density, logged_shale] =
        [GAMMA_RAY, SP, DENSITY, SHALE].map(|family| reader(&well, family));
    let neutron = neutron_reader(&well);
    let separation = |row: usize| {
        neutron(row, NeutronMatrix::Limestone)
            - ends[row].matrix_neutron
            - ends[row].density_porosity(density(row))
    };
    let model = setup.job.text_by_zone("shale", &well);
    let mut baseline = |name, log: &dyn Fn(usize) -> f64, side: usize| {
        setup.number_or(name, || {
            layers.weigh(rows.clone(), log).percentile(BASELINE_PERCENTILES[side])
        })
    };
    let (gr_sand, gr_shale) = (baseline("gr-sand", &gamma, 0), baseline("gr-shale", &gamma, 1));
    let (sp_sand, sp_shale) = (baseline("sp-sand", &sp, 0), baseline("sp-shale", &sp, 1));
    let uses_separation = rows.clone().any(|row| model.at(row) == "neutron-density");
    let in_shale =
        baseline("separation", &|row| if uses_separation { separation(row) } else { f64::NAN }, 1);
    let ([k, rt_sand], rt) =
        (["stieber", "rt-sand"].map(|name| setup.number(name)), reader(&well, RESISTIVITY));
    let rt_shale = LazyCell::new(|| setup.number("rt-shale"));
    let at = |row: usize| {
        let refuse =
            |cause: String, flags: &str| Err(Error::new(cause).remedy(format!("give {flags}")));
        let index = volume_between(gamma(row), gr_sand.at(row), gr_shale.at(row));
        Ok(match model.at(row) {
            "curve" => logged_shale(row).clamp(0.0, 1.0),
            "sp" if sp_sand.at(row) == sp_shale.at(row) => {
                return refuse(
                    "the SP of sand and shale are equal".into(),
                    "--sp-sand and --sp-shale",
                );
            }
            "sp" => volume_between(sp(row), sp_sand.at(row), sp_shale.at(row)),
            "neutron-density" if in_shale.at(row).max(0.0) == 0.0 => {
                return refuse(
                    "neutron and density do not separate as in shale".into(),
                    "--separation",
                );
            }
            "neutron-density" => volume_between(separation(row), 0.0, in_shale.at(row)),
            "resistivity"
                if rt_shale.at(row).is_nan() || well.optional_curve(RESISTIVITY).is_none() =>
            {
                return refuse(
                    "this model needs a resistivity log, and its reading in shale".into(),
                    "--rt-shale",
                );
            }
            "resistivity" => {
                volume_between(rt(row).recip(), rt_sand.at(row).recip(), rt_shale.at(row).recip())
            }
            _ if gr_shale.at(row) <= gr_sand.at(row) => {
                return refuse(
                    format!(
                        "the gamma ray of shale, {}, is not above that of sand, {}",
                        gr_shale.at(row),
                        gr_sand.at(row)
                    ),
                    "--gr-sand and a greater --gr-shale",
                );
            }
            "larionov-old" => larionov(index, 2.0),
            "larionov-tertiary" => larionov(index, 3.7),
            "stieber" => stieber(index, k.at(row)),
            _ => index,
        })
    };
    rows.clone().map(at).collect()
}

pub(super) fn total_porosity(setup: &Setup<'_>, ends: &[EndPoints]) -> Vec<f64> {
    let [density, sonic, logged_porosity] =
        [DENSITY, SONIC, TOTAL_POROSITY].map(|family| reader(&setup.well, family));
    let neutron = neutron_reader(&setup.well);
    let model = setup.job.text_by_zone("porosity", &setup.well);
    let at = |(row, ends): (usize, &EndPoints)| {
        let (density, slowness, neutron) =
            (density(row), sonic(row), neutron(row, ends.neutron_matrix()));
        let (from_density, [matrix, fluid]) = (ends.density_porosity(density), ends.slowness);
        let porosity = match model.at(row) {
            "neutron-density" => from_density.midpoint(neutron),
            "neutron-density-gas" => {
                from_density.clamp(0.0, 1.0).hypot(neutron.clamp(0.0, 1.0))
                    / std::f64::consts::SQRT_2
            }
            "sonic" => volume_between(slowness, matrix, fluid),
            "raymer" => raymer(slowness, matrix, fluid),
            "curve" => logged_porosity(row),
            _ => from_density,
        };
        porosity.clamp(0.0, 1.0) + 0.0
    };
    ends.iter().enumerate().map(at).collect()
}

pub(super) fn effective_porosity(
    setup: &mut Setup<'_>,
    ends: &[EndPoints],
    shale: &[f64],
    total: &[f64],
) -> Vec<f64> {
    let (model, rho_shale, given) = (
        setup.job.text_by_zone("effective", &setup.well),
        setup.number("rho-shale"),
        setup.number("phi-shale"),
    );
    let known = |row: usize| {
        [given.at(row), ends[row].density_porosity(rho_shale.at(row))]
            .into_iter()
            .find(|value| !value.is_nan())
    };
    let needs_estimate =
        (0..total.len()).any(|row| model.at(row) == "subtract" && known(row).is_none());
    let layers = setup.layers;
    let estimate = setup.number_or("phi-shale", || {
        if needs_estimate { in_shale(layers, shale, |row| total[row]) } else { f64::NAN }
    });
    let at = |row: usize| match model.at(row) {
        "subtract" => (total[row]
            - shale[row] * known(row).unwrap_or(estimate.at(row)).clamp(0.0, 1.0))
        .clamp(0.0, 1.0),
        _ => total[row] * (1.0 - shale[row]),
    };
    (0..total.len()).map(at).collect()
}

/// A log's median in the shaliest tenth of the thickness.
pub(super) fn in_shale(layers: &Layers, shale: &[f64], log: impl Fn(usize) -> f64) -> f64 {
    let least = layers.weigh_all(shale).percentile(90.0);
    layers.weigh((0..shale.len()).filter(|&row| shale[row] >= least), log).percentile(50.0)
}
