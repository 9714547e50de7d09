//! The differential effective medium of Xu and White (1995), for dry spheroidal pores.

use sondeo_physics::Medium;

/// The logarithm of a modulus falls by at most this much in one integration step.
const MAX_LOG_CHANGE: f64 = 0.2;
const MAX_STEPS: f64 = 500.0;

/// An oblate spheroid, described by the two functions of its aspect ratio that Berryman's factors depend on.
#[derive(Clone, Copy)]
pub(crate) struct Pore {
    t: f64,
    f: f64,
}

impl Pore {
    /// A pore whose aspect ratio is between 0 and 1.
    pub(crate) fn new(aspect: f64) -> Self {
        let eccentricity_squared = 1.0 - aspect * aspect;
        let t = aspect * (aspect.acos() - aspect * eccentricity_squared.sqrt())
            / eccentricity_squared.powf(1.5);
        Self { t, f: aspect * aspect * (3.0 * t - 2.0) / eccentricity_squared }
    }

    /// Berryman's P and Q, in a host whose shear modulus is `r` times its P-wave modulus.
    fn geometric_factors(self, r: f64) -> [f64; 2] {
        let Self { t, f } = self;
        let f1 = 1.0 - 1.5 * (f + t) + r * (1.5 * f + 2.5 * t - 4.0 / 3.0);
        let f2 = -1.5 * (f + t)
            + r * (1.5 * f + 2.5 * t)
            + (1.5 - 2.0 * r) * (f + t - r * (f - t + 2.0 * t * t));
        let f3 = f + 1.5 * t - r * (f + t);
        let f4 = 1.0 - (f + 3.0 * t - r * (f - t)) / 4.0;
        let f5 = f - r * (f + t - 4.0 / 3.0);
        let f6 = r * (f + t) - f;
        let f7 = 2.0 - (3.0 * f + 9.0 * t - r * (3.0 * f + 5.0 * t)) / 4.0;
        let f8 = 2.0 * r - 1.0 - f * (r - 1.0) / 2.0 - t * (5.0 * r - 3.0) / 2.0;
        let f9 = r * t - (r - 1.0) * f;
        [f1 / f2, (2.0 / f3 + 1.0 / f4 + (f4 * f5 + f6 * f7 - f8 * f9) / (f2 * f4)) / 5.0]
    }
}

/// The dry frame with these shares of its porosity in each kind of pore. Against −ln(1 − φ), the
/// logarithms of the moduli are nearly straight, so that few Runge-Kutta steps are needed.
pub(crate) fn dry_frame(mineral: Medium, porosity: f64, pores: [(f64, Pore); 2]) -> Medium {
    let decay_rates = |[bulk, shear]: [f64; 2]| {
        let r = 1.0 / ((bulk - shear).exp() + 4.0 / 3.0);
        let [first, second] =
            pores.map(|(share, pore)| pore.geometric_factors(r).map(|factor| share * factor));
        [first[0] + second[0], first[1] + second[1]]
    };
    let (mut logs, length) = ([mineral.bulk.ln(), mineral.shear.ln()], -(-porosity).ln_1p());
    let steps = (length * decay_rates(logs).into_iter().fold(0.0, f64::max) / MAX_LOG_CHANGE)
        .ceil()
        .clamp(1.0, MAX_STEPS);
    let step = length / steps;
    for _ in 0..steps as usize {
        let after = |rates: [f64; 2], share: f64| {
            decay_rates([0, 1].map(|which| logs[which] - share * step * rates[which]))
        };
        let first = decay_rates(logs);
        let second = after(first, 0.5);
        let third = after(second, 0.5);
        let fourth = after(third, 1.0);
        logs = [0, 1].map(|which| {
            logs[which]
                - step * (first[which] + 2.0 * (second[which] + third[which]) + fourth[which]) / 6.0
        });
    }
    Medium {
        bulk: logs[0].exp(),
        shear: logs[1].exp(),
        density: (1.0 - porosity) * mineral.density,
    }
}

/// Mixes the solids by the time average of their velocities, as Xu and White do.
pub(crate) fn time_average(solids: [(f64, Medium); 2]) -> Medium {
    let mean =
        |of: fn(Medium) -> f64| solids.iter().map(|&(share, solid)| share * of(solid)).sum::<f64>();
    Medium::from_velocities(
        mean(|solid| solid.vp().recip()).recip(),
        mean(|solid| solid.vs().recip()).recip(),
        mean(|solid| solid.density),
    )
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use sondeo_physics::hashin_shtrikman;

    use super::*;

    const QUARTZ: Medium = Medium { bulk: 36.6, shear: 45.0, density: 2.65 };

    #[test]
    fn pores_in_quartz_have_the_reference_softness() {
        let found = [0.12, 0.03]
            .map(|aspect| Pore::new(aspect).geometric_factors(QUARTZ.shear / QUARTZ.p_modulus()))
            .concat();
        assert!(
            found.iter().zip([4.3751, 4.6011, 16.3447, 14.6672]).all(|(a, b)| (a - b).abs() < 1e-4),
            "{found:?}"
        );
    }

    #[test]
    fn a_shaly_sand_has_the_reference_moduli() {
        let clay = 0.2 / 0.83;
        let mineral = time_average([
            (1.0 - clay, QUARTZ),
            (clay, Medium { bulk: 21.0, shear: 7.0, density: 2.58 }),
        ]);
        let frame =
            dry_frame(mineral, 0.17, [(1.0 - clay, Pore::new(0.12)), (clay, Pore::new(0.03))]);
        let wet =
            frame.saturated(mineral.bulk, 0.17, Medium { bulk: 2.8, shear: 0.0, density: 1.05 });
        let found =
            [mineral.bulk, mineral.shear, frame.bulk, frame.shear, wet.density, wet.vp(), wet.vs()];
        assert!(
            found
                .iter()
                .zip([36.403, 24.108, 6.734, 7.082, 2.364, 3.229, 1.731])
                .all(|(a, b)| (a - b).abs() < 1e-3),
            "{found:?}"
        );
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: proptest::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

        #[test]
        fn the_frame_lies_inside_the_bounds(porosity in 0.0..0.6, aspect in 0.002..0.95) {
            let frame = dry_frame(QUARTZ, porosity, [(0.5, Pore::new(aspect)); 2]);
            let upper = hashin_shtrikman(&[(1.0 - porosity, QUARTZ), (porosity, Medium::VACUUM)], QUARTZ);
            prop_assert!((0.0..=upper.bulk + 1e-9).contains(&frame.bulk) && (0.0..=upper.shear + 1e-9).contains(&frame.shear));
        }
    }
}
