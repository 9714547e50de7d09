//! Dry frames of sand as a pack of grains (Dvorkin and Nur, 1996; Avseth and others, 2000).

use std::f64::consts::PI;

use sondeo_physics::{Materials, Medium, hashin_shtrikman};
use sondeo_sdk::model::{Error, Result};
use sondeo_sdk::{Job, Parameter, WellInput};

use crate::common::zoned;
use crate::rock::material;

const FRAMES: [&str; 4] = ["soft-sand", "stiff-sand", "contact-cement", "constant-cement"];
const NUMBERS: [&str; 5] = ["critical-porosity", "contacts", "stress", "slip", "cement-volume"];

pub(crate) fn parameters() -> Vec<Parameter> {
    vec![
        Parameter::choice("dry-frame", &FRAMES, "The model of the dry rock")
            .default(FRAMES[0])
            .by_zone(),
        zoned(NUMBERS[0], "v/v", "The porosity of the loose pack", "0.4").within(0.1, 0.9),
        zoned(NUMBERS[1], "", "How many others each grain touches", "8.6").within(3.0, 20.0),
        zoned(NUMBERS[2], "MPa", "The effective pressure", "20")
            .above(0.0)
            .within(0.0, 200.0)
            .when("dry-frame", &FRAMES[..2]),
        zoned(NUMBERS[3], "", "The share of the contacts that have no friction", "0")
            .within(0.0, 1.0)
            .when("dry-frame", &FRAMES[..2]),
        material("cement", "The mineral that coats the grains", "quartz")
            .when("dry-frame", &FRAMES[2..]),
        zoned(NUMBERS[4], "v/v", "The cement's share of the rock", "0.02")
            .within(0.001, 0.09)
            .when("dry-frame", &FRAMES[3..]),
    ]
}

#[derive(Clone, Copy)]
pub(crate) struct GrainPack<'a> {
    pub(crate) frame: &'a str,
    pub(crate) critical_porosity: f64,
    contacts: f64,
    stress_mpa: f64,
    slip: f64,
    cement: Medium,
    cement_volume: f64,
}

/// The grain pack of each row. It fails if the cement is not a known mineral.
pub(crate) fn packs<'a>(
    job: &'a Job,
    well: &WellInput<'a>,
    materials: &Materials,
) -> Result<Vec<GrainPack<'a>>> {
    let [frame, cement] = ["dry-frame", "cement"].map(|name| job.text_by_zone(name, well));
    let numbers = NUMBERS.map(|name| job.number_by_zone(name, well));
    let at = |row: usize| {
        let [critical_porosity, contacts, stress_mpa, slip, cement_volume] =
            numbers.each_ref().map(|number| number.at(row));
        let cement = if cement.at(row).is_empty() {
            Medium::VACUUM
        } else {
            materials.mineral(cement.at(row))?.medium
        };
        Ok::<_, Error>(GrainPack {
            frame: frame.at(row),
            critical_porosity,
            contacts,
            stress_mpa,
            slip,
            cement,
            cement_volume,
        })
    };
    (0..well.rows()).map(at).collect()
}

impl GrainPack<'_> {
    /// The greatest porosity, in v/v, that the model holds for.
    pub(crate) fn max_porosity(self) -> f64 {
        self.critical_porosity - if self.frame == FRAMES[3] { self.cement_volume } else { 0.0 }
    }

    /// The dry frame at a porosity in v/v. It is `None` above the maximum porosity or the upper Hashin-Shtrikman bound.
    pub(crate) fn dry_frame(self, mineral: Medium, porosity: f64) -> Option<Medium> {
        let share = porosity / self.max_porosity();
        let towards_mineral = |end: Medium, shell: Medium| {
            hashin_shtrikman(&[(share, end), (1.0 - share, mineral)], shell)
        };
        let frame = match self.frame {
            "contact-cement" => self.cemented(mineral, porosity),
            "constant-cement" => {
                let end = self.cemented(mineral, self.max_porosity());
                towards_mineral(end, end)
            }
            "stiff-sand" => towards_mineral(self.hertz_mindlin(mineral), mineral),
            _ => towards_mineral(self.hertz_mindlin(mineral), self.hertz_mindlin(mineral)),
        };
        let upper =
            hashin_shtrikman(&[(porosity, Medium::VACUUM), (1.0 - porosity, mineral)], mineral);
        let is_possible = share <= 1.0 + 1e-12
            && frame.bulk <= upper.bulk + 1e-9
            && frame.shear <= upper.shear + 1e-9;
        is_possible.then_some(Medium { density: upper.density, ..frame })
    }

    fn hertz_mindlin(self, mineral: Medium) -> Medium {
        let (nu, no_slip_share) = (mineral.poisson(), 1.0 - self.slip);
        let load = (self.contacts * (1.0 - self.critical_porosity) * mineral.shear
            / (PI * (1.0 - nu)))
            .powi(2)
            * 1e-3
            * self.stress_mpa;
        let shear = (2.0 + 3.0 * no_slip_share - nu * (1.0 + 3.0 * no_slip_share))
            / (5.0 * (2.0 - nu))
            * (1.5 * load).cbrt();
        Medium { bulk: (load / 18.0).cbrt(), shear, density: 0.0 }
    }

    /// Dvorkin and Nur's contact-cement model, with the cement spread evenly over the grains.
    fn cemented(self, mineral: Medium, porosity: f64) -> Medium {
        let (nu, cement_nu, solid) =
            (mineral.poisson(), self.cement.poisson(), 1.0 - self.critical_porosity);
        let radius = (2.0 * (self.critical_porosity - porosity).max(0.0) / (3.0 * solid)).sqrt();
        let tangential = self.cement.shear / (PI * mineral.shear);
        let normal = 2.0 * tangential * (1.0 - nu) * (1.0 - cement_nu) / (1.0 - 2.0 * cement_nu);
        let quadratic = |[a, b, c]: [f64; 3], x: f64| (a * x + b) * x + c;
        let normal_stiffness = quadratic(
            [
                -0.024153 * normal.powf(-1.3646),
                0.20405 * normal.powf(-0.89008),
                0.00024649 * normal.powf(-1.9864),
            ],
            radius,
        );
        let fitted = |scale: f64, factor, exponent| {
            scale * quadratic(factor, nu) * tangential.powf(quadratic(exponent, nu))
        };
        let terms = [
            fitted(-1e-2, [2.26, 2.07, 2.3], [0.079, 0.1754, -1.342]),
            fitted(1.0, [0.0573, 0.0937, 0.202], [0.0274, 0.0529, -0.8765]),
            fitted(1e-4, [9.654, 4.945, 3.1], [0.01867, 0.4011, -1.8186]),
        ];
        let bulk = self.contacts * solid * self.cement.p_modulus() * normal_stiffness / 6.0;
        Medium {
            bulk,
            shear: 0.6 * bulk
                + 0.15 * self.contacts * solid * self.cement.shear * quadratic(terms, radius),
            density: 0.0,
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    const QUARTZ: Medium = Medium { bulk: 36.6, shear: 45.0, density: 2.65 };

    fn frame(frame: &str, slip: f64, porosity: f64) -> Option<Medium> {
        GrainPack {
            frame,
            critical_porosity: 0.4,
            contacts: 8.6,
            stress_mpa: 20.0,
            slip,
            cement: QUARTZ,
            cement_volume: 0.03,
        }
        .dry_frame(QUARTZ, porosity)
    }

    #[test]
    fn each_model_has_the_moduli_of_rockphypy() {
        for (name, slip, porosity, bulk, shear) in [
            ("soft-sand", 0.0, 0.25, 4.5931, 5.4357),
            ("soft-sand", 1.0, 0.25, 3.6839, 2.4371),
            ("stiff-sand", 0.0, 0.25, 11.5416, 12.6664),
            ("contact-cement", 0.0, 0.35, 5.7921, 7.9960),
            ("constant-cement", 0.0, 0.25, 8.4162, 10.1970),
        ] {
            let found = frame(name, slip, porosity).unwrap();
            assert!(
                (found.bulk - bulk).abs() < 1e-4 && (found.shear - shear).abs() < 1e-4,
                "{name}: {found:?}"
            );
        }
        assert!(FRAMES.iter().all(|name| frame(name, 0.0, 0.41).is_none()));
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: proptest::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

        #[test]
        fn every_model_lies_inside_the_bounds(porosity in 0.0..0.37, slip in 0.0..1.0) {
            let [soft, stiff, contact, constant] = FRAMES.map(|name| frame(name, slip, porosity).unwrap());
            prop_assert!(soft.bulk <= stiff.bulk + 1e-9 && soft.shear <= stiff.shear + 1e-9);
            for model in [soft, stiff, contact, constant] {
                prop_assert!(model.shear > 0.0 && model.bulk > 0.0 && model.bulk <= (1.0 - porosity) * QUARTZ.bulk + 1e-9);
            }
        }
    }
}
