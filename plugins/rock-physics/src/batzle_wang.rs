//! Pore fluids at reservoir conditions, by Batzle and Wang (1992, Geophysics 57, 1396–1408).

use sondeo_physics::Medium;

/// Pure water's velocity in m/s: the coefficient of Tⁱ Pʲ.
#[rustfmt::skip]
const WATER_VELOCITY: [[f64; 4]; 5] = [
    [1402.85,    1.524,     3.437e-3, -1.197e-5],
    [4.871,     -0.0111,    1.739e-4, -1.628e-6],
    [-0.04783,   2.747e-4, -2.135e-6,  1.237e-8],
    [1.487e-4,  -6.503e-7, -1.455e-8,  1.327e-10],
    [-2.197e-7,  7.987e-10, 5.230e-11, -4.614e-13],
];
const GAS_CONSTANT: f64 = 8.3145;
const AIR_G_PER_MOL: f64 = 28.8;

/// The formation temperature in °C, and the pore pressure in MPa.
#[derive(Clone, Copy)]
pub(crate) struct Conditions {
    pub(crate) temperature: f64,
    pub(crate) pressure: f64,
}

fn fluid(velocity_m_s: f64, density: f64) -> Medium {
    Medium::from_velocities(
        if velocity_m_s > 0.0 { velocity_m_s / 1e3 } else { f64::NAN },
        0.0,
        density,
    )
}

impl Conditions {
    /// Brine whose salinity `s` is the weight fraction of NaCl.
    pub(crate) fn brine(self, s: f64) -> Medium {
        let Self { temperature: t, pressure: p } = self;
        let water = 1.0
            + 1e-6
                * (-80.0 * t - 3.3 * t * t + 0.00175 * t.powi(3) + 489.0 * p - 2.0 * t * p
                    + 0.016 * t * t * p
                    - 1.3e-5 * t.powi(3) * p
                    - 0.333 * p * p
                    - 0.002 * t * p * p);
        let salt = 0.668
            + 0.44 * s
            + 1e-6
                * (300.0 * p - 2400.0 * p * s
                    + t * (80.0 + 3.0 * t - 3300.0 * s - 13.0 * p + 47.0 * p * s));
        let in_pressure =
            |row: &[f64; 4]| row.iter().rev().fold(0.0, |sum, coefficient| sum * p + coefficient);
        let velocity = WATER_VELOCITY.iter().rev().fold(0.0, |sum, row| sum * t + in_pressure(row))
            + s * (1170.0 - 9.6 * t + 0.055 * t * t - 8.5e-5 * t.powi(3) + 2.6 * p
                - 0.0029 * t * p
                - 0.0476 * p * p)
            + s.powf(1.5) * (780.0 - 10.0 * p + 0.16 * p * p)
            - 820.0 * s * s;
        fluid(velocity, water + s * salt)
    }

    /// Oil of this API gravity, with `gor` litres of dissolved gas of this gravity in each litre. A `gor` of 0 is dead
    /// oil.
    pub(crate) fn oil(self, api: f64, gor: f64, gas_gravity: f64) -> Medium {
        let (Self { temperature: t, pressure: p }, at_surface) = (self, 141.5 / (api + 131.5));
        let compressed = |density: f64| {
            density + (0.00277 * p - 1.71e-7 * p.powi(3)) * (density - 1.15).powi(2) + 3.49e-4 * p
        };
        let velocity = |density: f64| {
            2096.0 * (density / (2.6 - density)).sqrt() - 3.7 * t
                + 4.64 * p
                + 0.0115 * (4.12 * (1.08 / density - 1.0).sqrt() - 1.0) * t * p
        };
        if gor == 0.0 {
            return fluid(
                velocity(at_surface),
                compressed(at_surface) / (0.972 + 3.81e-4 * (t + 17.78).powf(1.175)),
            );
        }
        let volume_factor = 0.972
            + 0.00038 * (2.4 * gor * (gas_gravity / at_surface).sqrt() + t + 17.8).powf(1.175);
        fluid(
            velocity(at_surface / volume_factor / (1.0 + 0.001 * gor)),
            compressed((at_surface + 0.0012 * gas_gravity * gor) / volume_factor),
        )
    }

    /// The gas-oil ratio at the bubble point, in litres of gas per litre of oil.
    pub(crate) fn max_gor(self, api: f64, gas_gravity: f64) -> f64 {
        2.03 * gas_gravity
            * (self.pressure * (0.02878 * api - 0.00377 * self.temperature).exp()).powf(1.205)
    }

    /// A real gas, with its adiabatic modulus.
    pub(crate) fn gas(self, gravity: f64) -> Medium {
        let kelvin = self.temperature + 273.15;
        let pr = self.pressure / (4.892 - 0.4048 * gravity);
        let tr = kelvin / (94.72 + 170.75 * gravity);
        let slope = 0.03 + 0.00527 * (3.5 - tr).powi(3);
        let decay = (0.45 + 8.0 * (0.56 - 1.0 / tr).powi(2)) / tr;
        let e_term = 0.109 * (3.85 - tr).powi(2) * (-decay * pr.powf(1.2)).exp();
        let z = slope * pr + 0.642 * tr - 0.007 * tr.powi(4) - 0.52 + e_term;
        let z_slope = slope - 1.2 * decay * pr.powf(0.2) * e_term;
        let heat_ratio =
            0.85 + 5.6 / (pr + 2.0) + 27.1 / (pr + 3.5).powi(2) - 8.7 * (-0.65 * (pr + 1.0)).exp();
        Medium {
            bulk: 1e-3 * self.pressure * heat_ratio / (1.0 - pr / z * z_slope),
            shear: 0.0,
            density: AIR_G_PER_MOL * gravity * self.pressure / (z * GAS_CONSTANT * kelvin),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const RESERVOIR: Conditions = Conditions { temperature: 80.0, pressure: 30.0 };

    #[test]
    fn brine_has_the_reference_values() {
        let brine = RESERVOIR.brine(0.05);
        assert!(
            (brine.density - 1.01979).abs() < 1e-5
                && (brine.vp() - 1.65639).abs() < 1e-5
                && (brine.bulk - 2.7979).abs() < 1e-4,
            "{brine:?}"
        );
    }

    /// rockphypy gives live oil the same velocity, but leaves out the correction of its density for
    /// pressure: by hand, that turns its 0.763807 into 0.785982.
    #[test]
    fn oil_and_gas_are_those_of_rockphypy() {
        let found =
            [RESERVOIR.oil(32.0, 0.0, 0.6), RESERVOIR.oil(32.0, 64.0, 0.6), RESERVOIR.gas(0.6)];
        for (fluid, (density, bulk)) in found.into_iter().zip([
            (0.836214, 1.530206),
            (0.785982, 1.013414 * 0.785982 / 0.763807),
            (0.182949, 0.068520),
        ]) {
            assert!(
                (fluid.density / density - 1.0).abs() < 1e-4
                    && (fluid.bulk / bulk - 1.0).abs() < 1e-4,
                "{fluid:?}"
            );
        }
    }
}
