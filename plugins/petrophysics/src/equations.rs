//! Petrophysics for one sample. Volumes are fractions, resistivities ohm·m and temperatures °C.

use sondeo_numerics::root;

/// Arps's 6.77 °F, as degrees Celsius above where water would stop conducting.
const ARPS_OFFSET_C: f64 = (32.0 + 6.77) / 1.8;

/// Larionov (1969), with a steepness of 2 for old rocks and 3.7 for Tertiary ones.
pub(crate) fn larionov(index: f64, steepness: f64) -> f64 {
    ((steepness * index).exp2() - 1.0) / (steepness.exp2() - 1.0)
}

pub(crate) fn stieber(index: f64, k: f64) -> f64 {
    index / (k - (k - 1.0) * index)
}

/// Raymer, Hunt and Gardner (1980): V = (1 − φ)² Vmatrix + φ Vfluid. NaN where no porosity is that slow.
pub(crate) fn raymer(slowness: f64, matrix: f64, fluid: f64) -> f64 {
    let half = 1.0 - matrix / (2.0 * fluid);
    (half - (half * half + matrix / slowness - 1.0).sqrt()).clamp(0.0, 1.0)
}

/// A water's resistivity at another temperature.
pub(crate) fn arps(resistivity: f64, from_c: f64, to_c: f64) -> f64 {
    Some(resistivity * (from_c + ARPS_OFFSET_C) / (to_c + ARPS_OFFSET_C))
        .filter(|&result| result > 0.0)
        .unwrap_or(f64::NAN)
}

/// The equivalent resistivity of the water, from the static SP and the mud filtrate at that temperature.
pub(crate) fn equivalent_rw(ssp_mv: f64, rmf: f64, temperature_c: f64) -> f64 {
    let equivalent_rmf =
        if rmf > 0.1 { 0.85 * rmf } else { (146.0 * rmf - 5.0) / (337.0 * rmf + 77.0) };
    let rwe = equivalent_rmf * 10_f64.powf(ssp_mv / (61.0 + 0.133 * (1.8 * temperature_c + 32.0)));
    if rwe > 0.0 { rwe } else { f64::NAN }
}

/// Bateman and Konen's (1977) fit to the chart. It jumps at 0.12.
pub(crate) fn rw_from_equivalent(rwe: f64) -> f64 {
    if rwe > 0.12 {
        10_f64.powf(0.69 * rwe - 0.24) - 0.58
    } else {
        (77.0 * rwe + 5.0) / (146.0 - 337.0 * rwe)
    }
}

/// Timur (1968), in mD.
pub(crate) fn timur(porosity: f64, irreducible_saturation: f64) -> f64 {
    8581.0 * porosity.powf(4.4) / irreducible_saturation.powi(2)
}

/// What a rock's resistivity depends on, beside its saturation. Each model gives 1 where there are no pores.
#[derive(Clone, Copy)]
pub(crate) struct Conduction {
    pub(crate) a: f64,
    pub(crate) m: f64,
    pub(crate) n: f64,
    pub(crate) rw: f64,
    pub(crate) porosity: f64,
    pub(crate) shale: f64,
    pub(crate) shale_resistivity: f64,
}

impl Conduction {
    /// The conductivity of the clean rock when full of water.
    fn clean(self) -> f64 {
        self.porosity.powf(self.m) / (self.a * self.rw)
    }

    pub(crate) fn apparent_rw(self, rt: f64) -> f64 {
        rt * self.porosity.powf(self.m) / self.a
    }

    pub(crate) fn archie(self, rt: f64) -> f64 {
        (rt * self.clean()).powf(-1.0 / self.n).clamp(0.0, 1.0)
    }

    pub(crate) fn simandoux(self, rt: f64) -> f64 {
        let (clean, shaly) = (self.clean(), self.shale / self.shale_resistivity);
        let excess =
            |saturation: f64| rt * (clean * saturation.powf(self.n) + shaly * saturation) - 1.0;
        if excess(1.0) <= 0.0 || clean == 0.0 && !excess(1.0).is_nan() {
            1.0
        } else {
            root(0.0, 1.0, excess).unwrap_or(f64::NAN)
        }
    }

    /// Poupon and Leveaux (1971).
    pub(crate) fn indonesia(self, rt: f64) -> f64 {
        let shaly = self.shale.powf(1.0 - self.shale / 2.0) / self.shale_resistivity.sqrt();
        let saturation = (rt.sqrt() * (shaly + self.clean().sqrt())).powf(-2.0 / self.n);
        saturation.clamp(f64::from(self.porosity == 0.0), 1.0)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    const fn celsius(fahrenheit: f64) -> f64 {
        (fahrenheit - 32.0) / 1.8
    }

    #[test]
    fn the_sp_chain_gives_the_reference_values() {
        let rmf = arps(1.2, celsius(80.0), celsius(174.0));
        let found = [
            rmf,
            equivalent_rw(0.0, rmf, celsius(174.0)),
            equivalent_rw(-80.0, rmf, celsius(174.0)),
            rw_from_equivalent(0.05),
        ];
        assert!(
            found
                .iter()
                .zip([0.576_003, 0.489_602, 0.054_836, 0.068_525])
                .all(|(a, b)| (a - b).abs() < 1e-6),
            "{found:?}"
        );
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: proptest::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

        #[test]
        fn each_saturation_model_undoes_its_own_resistivity(sw in 0.02..1.0_f64, porosity in 0.01..0.4_f64, shale in 0.0..1.0_f64, m in 1.5..2.5, n in 1.2..3.0) {
            let rock = Conduction { a: 0.8, m, n, rw: 0.05, porosity, shale, shale_resistivity: 3.0 };
            let clean = porosity.powf(m) / 0.04;
            let found = [
                rock.archie(1.0 / (clean * sw.powf(n))),
                rock.simandoux(1.0 / (clean * sw.powf(n) + shale * sw / 3.0)),
                rock.indonesia(1.0 / ((shale.powf(2.0 - shale) / 3.0).sqrt() + clean.sqrt()).powi(2) / sw.powf(n)),
            ];
            prop_assert!(found.iter().all(|found| (found - sw).abs() < 1e-8), "{found:?}");
        }

        #[test]
        fn raymer_undoes_its_velocity(porosity in 0.0..0.4_f64) {
            let slowness = 1.0 / ((1.0 - porosity).powi(2) / 55.5 + porosity / 189.0);
            prop_assert!((raymer(slowness, 55.5, 189.0) - porosity).abs() < 1e-12);
        }
    }
}
