//! `inversion.derive`

use std::f64::consts::SQRT_2;

use serde_json::json;
use sondeo_numerics::percentile;
use sondeo_physics::Medium;
use sondeo_sdk::model::seismic::Measure;
use sondeo_sdk::model::{Error, Result};
use sondeo_sdk::{Aligned, Job, Operation, Parameter, Station};

use super::volumes::{self, IMPEDANCE_UNIT, PLAUSIBLE, PROPERTIES, SAMPLED_BINS, SURELY_METRIC_ZP};
use crate::site::{positive, to_f64};

const LAME_UNIT: &str = "GPa.g/cm3";
/// What may bring a property to its usual unit.
const FACTORS: [f64; 3] = [1.0, 1e-3, 1e3];

#[derive(Clone, Copy)]
struct Constants {
    poisson_c: f64,
    angle_deg: f64,
    chi_deg: f64,
    /// Vp, Vs and density, and the square of Vs/Vp.
    reference: [f64; 3],
    k: f64,
}

impl Constants {
    fn impedance(&self, [zp, zs, density]: [f64; 3], exponents: [f64; 3]) -> f64 {
        let ratios =
            [zp / density, zs / density, density].into_iter().zip(self.reference).zip(exponents);
        self.reference[0]
            * self.reference[2]
            * ratios
                .map(|((value, usual), exponent)| (value / usual).powf(exponent))
                .product::<f64>()
    }
}

/// Its name and unit, whether it needs density, and its value from Zp, Zs and density.
type Attribute = (&'static str, &'static str, bool, fn([f64; 3], &Constants) -> f64);

#[rustfmt::skip]
const ATTRIBUTES: [Attribute; 9] = [
    ("vpvs", "", false, |[zp, zs, _], _| zp / zs),
    ("lambda-rho", LAME_UNIT, false, |[zp, zs, _], _| 1e-6 * (zp * zp - 2.0 * zs * zs)),
    ("mu-rho", LAME_UNIT, false, |[_, zs, _], _| 1e-6 * zs * zs),
    ("poisson-impedance", IMPEDANCE_UNIT, false, |[zp, zs, _], given| zp - given.poisson_c * zs),
    ("poisson", "", false, |[zp, zs, _], _| Medium::from_velocities(zp, zs, 1.0).poisson()),
    ("vp", "m/s", true, |[zp, _, density], _| zp / density),
    ("vs", "m/s", true, |[_, zs, density], _| zs / density),
    ("elastic-impedance", IMPEDANCE_UNIT, true, |rock, given| {
        let (angle, k) = (given.angle_deg.to_radians(), given.k);
        given.impedance(rock, [1.0 + angle.tan().powi(2), -8.0 * k * angle.sin().powi(2), 1.0 - 4.0 * k * angle.sin().powi(2)])
    }),
    ("extended-impedance", IMPEDANCE_UNIT, true, |rock, given| {
        let ((sin, cos), k) = (given.chi_deg.to_radians().sin_cos(), given.k);
        given.impedance(rock, [cos + sin, -8.0 * k * sin, cos - 4.0 * k * sin])
    }),
];

pub(crate) fn declaration() -> Operation {
    let output = volumes::output("SEG-Y; a folder for several attributes")
        .matching_log("vpvs", "VPVS")
        .matching_log("lambda-rho", "LAMBDA_RHO")
        .matching_log("mu-rho", "MU_RHO")
        .matching_log("poisson-impedance", "POISSON_IMP");
    Operation::new("derive", "Vp/Vs, lambda-rho, mu-rho and other volumes from inverted impedances")
        .described(
            "Poisson impedance is Zp − c Zs. With the default c it says the same as lambda-rho, and a high value does not \
             prove oil. The elastic and extended elastic impedances are normalised by --reference, by default the model's medians.",
        )
        .input(volumes::input("model", "A folder with zp.sgy, zs.sgy and rho.sgy").several())
        .parameter(Parameter::choice("attribute", &ATTRIBUTES.map(|(name, ..)| name), "What to compute; several take one pass").list().default("vpvs,lambda-rho,mu-rho,poisson-impedance"))
        .parameter(Parameter::number("poisson-c", "", "The c of Poisson impedance").default(&SQRT_2.to_string()).above(0.0))
        .parameter(Parameter::number("angle", "deg", "Of elastic impedance").default("30").within(0.0, 60.0))
        .parameter(Parameter::number("chi", "deg", "Of extended elastic impedance").default("20").within(-90.0, 90.0))
        .parameter(Parameter::number("reference", "", "Vp and Vs in m/s, and density in g/cm3, as in 3000,1500,2.4").list().optional().above(0.0))
        .output(output)
        .figure("impossible", "", "Samples with a Vp/Vs of 1.155 or less, which are left missing")
        .example("The usual four", "inverted -o derived")
}

fn rocks(station: &Station<'_>, count: usize, length: usize) -> Vec<Vec<f64>> {
    (0..count)
        .map(|property| {
            station.trace(property).map_or(vec![f64::NAN; length], |trace| to_f64(&positive(trace)))
        })
        .collect()
}

/// What brings each property to its usual unit, and its median there. Zs takes the unit of Zp.
fn units(aligned: &Aligned<'_>) -> Result<Vec<[f64; 2]>> {
    let (volumes, mut found) = (aligned.volumes(), Vec::<[f64; 2]>::new());
    let bins = volumes[0].outline().survey.scattered(4 * SAMPLED_BINS[0]);
    let sampled: Vec<_> = aligned.read(&bins, |stations| {
        Ok(stations
            .iter()
            .map(|station| rocks(station, volumes.len(), aligned.samples().count))
            .collect())
    })?;
    for (property, (volume, [low, high])) in volumes.iter().zip(PLAUSIBLE).enumerate() {
        let median =
            percentile(sampled.iter().flat_map(|bin_logs| bin_logs[property].clone()), 50.0);
        let factor = FACTORS.iter().find(|&&factor| {
            (low..high).contains(&(factor * median)) && (property != 1 || factor == found[0][0])
        });
        let factor = factor.ok_or_else(|| {
            Error::new(format!(
                "{} has a median of {median}, which fits no unit of {}",
                volume.name(),
                PROPERTIES[property].0
            ))
            .remedy("give impedances in (m/s)(g/cm3), and density in g/cm3")
        })?;
        found.push([*factor, factor * median]);
    }
    Ok(found)
}

pub(crate) fn run(job: &Job<'_>) -> Result<()> {
    let (names, mut given) = (job.texts("attribute"), job.volumes("model")?);
    let chosen: Vec<&Attribute> =
        ATTRIBUTES.iter().filter(|(name, ..)| names.contains(name)).collect();
    let count = 2 + usize::from(chosen.iter().any(|(_, _, needs_density, _)| *needs_density));
    let aligned = Aligned::new(
        PROPERTIES[..count]
            .iter()
            .map(|(name, _)| volumes::take_named(&mut given, name))
            .collect::<Result<_>>()?,
        0,
    )?;
    let (units, times) = (units(&aligned)?, aligned.samples());
    if units.iter().any(|[factor, _]| *factor != 1.0) {
        job.warn("the model is not in (m/s)(g/cm3) and g/cm3, and is converted by the size of its values");
    }
    if units[0][1] > SURELY_METRIC_ZP && aligned.volumes()[0].outline().measure.unit.is_empty() {
        job.warn(format!("Zp has no unit, and its median of {:.0} is taken to be in (m/s)(g/cm3); in (ft/s)(g/cm3), only the ratios would be right", units[0][1]));
    }
    let density = units.get(2).map_or(f64::NAN, |[_, median]| *median);
    let reference = match *job.numbers("reference") {
        [] => [units[0][1] / density, units[1][1] / density, density],
        [vp, vs, density] if vs < vp => [vp, vs, density],
        _ => {
            return Err(Error::usage("--reference is not Vp, Vs and density")
                .remedy("write it like 3000,1500,2.4"));
        }
    };
    let constants = Constants {
        poisson_c: job.number("poisson-c")?,
        angle_deg: job.number("angle")?,
        chi_deg: job.number("chi")?,
        reference,
        k: (reference[1] / reference[0]).powi(2),
    };
    let impossible = aligned.stream(
        || 0,
        |impossible, block, stations| {
            let mut all = Vec::with_capacity(stations.len() * times.count);
            for logs in stations.iter().map(|station| rocks(station, count, times.count)) {
                all.extend((0..times.count).map(|sample| {
                    [0, 1, 2].map(|property| {
                        logs.get(property).map_or(f64::NAN, |log| units[property][0] * log[sample])
                    })
                }));
            }
            for rock in all.iter_mut().filter(|[zp, zs, _]| 3.0 * zp * zp <= 4.0 * zs * zs) {
                (*rock, *impossible) = ([f64::NAN; 3], *impossible + 1);
            }
            chosen.iter().try_for_each(|(name, unit, _, value)| {
                volumes::emit_alike(
                    job,
                    block,
                    &Measure::new(*name, *unit),
                    times,
                    &all.iter().map(|&rock| value(rock, &constants) as f32).collect::<Vec<_>>(),
                )
            })
        },
    )?;
    if chosen
        .iter()
        .any(|(name, _, needs_density, _)| *needs_density && name.ends_with("impedance"))
    {
        job.report(&json!({"reference_vp": reference[0], "reference_vs": reference[1], "reference_density": reference[2]}))?;
    }
    job.report(&json!({"impossible": impossible.iter().sum::<usize>()}))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::assert_close;

    const GIVEN: Constants = Constants {
        poisson_c: SQRT_2,
        angle_deg: 30.0,
        chi_deg: 0.0,
        reference: [3000.0, 1500.0, 2.4],
        k: 0.25,
    };

    #[test]
    fn the_reference_rocks() {
        for [zp, zs, vpvs, poisson, lambda_rho, mu_rho, impedance] in [
            [7232.03, 3452.19, 2.0949, 0.3524, 28.467, 11.918, 2349.9],
            [12998.0, 6988.11, 1.8600, 0.2967, 71.281, 48.834, 3115.3],
            [9513.18, 5356.11, 1.7761, 0.2679, 33.125, 28.688, 1938.5],
            [11024.0, 5181.0, 2.1278, 0.3583, 67.843, 26.843, 3697.0],
            [9701.91, 5459.95, 1.7769, 0.2682, 34.505, 29.811, 1980.4],
        ] {
            for (attribute, (expected, tolerance)) in ATTRIBUTES.iter().zip([
                (vpvs, 1e-4),
                (lambda_rho, 1e-3),
                (mu_rho, 1e-3),
                (impedance, 0.1),
                (poisson, 1e-4),
            ]) {
                assert_close([attribute.3([zp, zs, f64::NAN], &GIVEN)], &[expected], tolerance);
            }
        }
    }

    #[test]
    fn the_reference_elastic_impedances() {
        let found = [(7, 0.0), (8, 0.0), (8, 20.0), (8, 90.0)].map(|(attribute, chi_deg)| {
            ATTRIBUTES[attribute].3([9750.0, 5500.0, 2.5], &Constants { chi_deg, ..GIVEN })
        });
        assert_close(found, &[8697.37, 9750.0, 7946.83, 4177.19], 0.01);
    }
}
