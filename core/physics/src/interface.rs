//! The reflection of a P wave at a welded boundary, against its angle.

use num_complex::Complex64;

use crate::{Medium, reflection_coefficient};

/// A boundary between two rocks. Angles are those of incidence, in degrees.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Interface {
    /// Vp, Vs and density, above and below.
    sides: [[f64; 3]; 2],
}

/// What the P, S and density reflectivities count for in Fatti's form, where `gamma` is Vs/Vp.
#[inline]
pub fn fatti_weights(angle_deg: f64, gamma: f64) -> [f64; 3] {
    let (sin2, tan2) = (angle_deg.to_radians().sin().powi(2), angle_deg.to_radians().tan().powi(2));
    [1.0 + tan2, -8.0 * gamma * gamma * sin2, 2.0 * gamma * gamma * sin2 - 0.5 * tan2]
}

impl Interface {
    /// The boundary under `upper`.
    #[inline]
    pub fn new(upper: Medium, lower: Medium) -> Self {
        Self { sides: [upper, lower].map(|rock| [rock.vp(), rock.vs(), rock.density]) }
    }

    /// The change of Vp, Vs and density, each over its mean; and the mean Vs over the mean Vp.
    fn contrasts(&self) -> ([f64; 3], f64) {
        let [upper, lower] = self.sides;
        let contrast = |part: usize| {
            if upper[part] == lower[part] {
                0.0
            } else {
                2.0 * reflection_coefficient(upper[part], lower[part])
            }
        };
        ([0, 1, 2].map(contrast), (upper[1] + lower[1]) / (upper[0] + lower[0]))
    }

    /// Beyond this angle no P wave gets through; `None` where the lower rock is not faster.
    pub fn critical_angle_deg(&self) -> Option<f64> {
        Some(self.sides[0][0] / self.sides[1][0])
            .filter(|&sine| sine < 1.0)
            .map(|sine| sine.asin().to_degrees())
    }

    /// The real and imaginary parts of the exact coefficient, for waves that go as exp(−iωt).
    pub fn zoeppritz(&self, angle_deg: f64) -> [f64; 2] {
        // A fluid is the limit of a very soft solid.
        let [[vp1, vs1, rho1], [vp2, vs2, rho2]] =
            self.sides.map(|[vp, vs, density]| [vp, vs.max(1e-9 * vp), density]);
        let p2 = (angle_deg.to_radians().sin() / vp1).powi(2);
        let [down1, down2, shear1, shear2] =
            [vp1, vp2, vs1, vs2].map(|speed| Complex64::from(speed.powi(-2) - p2).sqrt());
        let d = 2.0 * (rho2 * vs2 * vs2 - rho1 * vs1 * vs1);
        let (a, b, c) = (rho2 - rho1 - d * p2, rho2 - d * p2, rho1 + d * p2);
        let (e, f) = (b * down1 + c * down2, b * shear1 + c * shear2);
        let (g, h) = (a - d * down1 * shear2, a - d * down2 * shear1);
        let coefficient = ((b * down1 - c * down2) * f - (a + d * down1 * shear2) * h * p2)
            / (e * f + g * h * p2);
        [coefficient.re, coefficient.im]
    }

    /// Aki and Richards' form, at the mean of the incident and transmitted angles. NaN past the critical one.
    #[inline]
    pub fn aki_richards(&self, angle_deg: f64) -> f64 {
        let (([vp, vs, density], gamma), incident) = (self.contrasts(), angle_deg.to_radians());
        let mean = incident.midpoint((incident.sin() * self.sides[1][0] / self.sides[0][0]).asin());
        let k = 4.0 * (gamma * mean.sin()).powi(2);
        vp / (2.0 * mean.cos().powi(2)) - k * vs + (1.0 - k) * density / 2.0
    }

    /// Shuey's intercept, gradient and curvature.
    #[inline]
    pub fn shuey_terms(&self) -> [f64; 3] {
        let ([vp, vs, density], gamma) = self.contrasts();
        [(vp + density) / 2.0, vp / 2.0 - 2.0 * gamma * gamma * (density + 2.0 * vs), vp / 2.0]
    }

    /// Shuey's form with two terms, and with three.
    #[inline]
    pub fn shuey(&self, angle_deg: f64) -> [f64; 2] {
        let ([a, b, c], sin2) = (self.shuey_terms(), angle_deg.to_radians().sin().powi(2));
        [a + b * sin2, a + b * sin2 + c * (angle_deg.to_radians().tan().powi(2) - sin2)]
    }

    /// The form of Fatti and others (1994).
    #[inline]
    pub fn fatti(&self, angle_deg: f64) -> f64 {
        let ([upper, lower], ([_, _, density], gamma)) = (self.sides, self.contrasts());
        let of = |speed: usize| {
            if upper[speed] + lower[speed] > 0.0 {
                reflection_coefficient(upper[speed] * upper[2], lower[speed] * lower[2])
            } else {
                0.0
            }
        };
        fatti_weights(angle_deg, gamma)
            .iter()
            .zip([of(0), of(1), density])
            .map(|(weight, reflectivity)| weight * reflectivity)
            .sum()
    }
}

/// Rutherford and Williams' class, from `I` to `IV`. An intercept within `threshold` of zero is class II.
pub fn avo_class(intercept: f64, gradient: f64, threshold: f64) -> Option<&'static str> {
    match intercept {
        _ if gradient >= 0.0 => (intercept < 0.0).then_some("IV"),
        _ if intercept.abs() <= threshold => Some("II"),
        _ => Some(if intercept > 0.0 { "I" } else { "III" }),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_reference_weights() {
        assert!(
            fatti_weights(30.0, 0.5)
                .iter()
                .zip([1.333_333, -0.5, -0.041_667])
                .all(|(found, expected)| (found - expected).abs() < 1e-6)
        );
    }

    #[test]
    fn two_fluids_obey_rayleigh_and_reflect_everything_past_the_critical_angle() {
        let boundary = Interface::new(
            Medium::from_velocities(1.5, 0.0, 1.0),
            Medium::from_velocities(2.0, 0.0, 1.8),
        );
        let [above, below] =
            [1.5 / 30_f64.to_radians().cos(), 3.6 / (1.0 - (2.0_f64 / 3.0).powi(2)).sqrt()];
        assert!((boundary.zoeppritz(30.0)[0] - (below - above) / (below + above)).abs() < 1e-6);
        let [real, imaginary] = boundary.zoeppritz(70.0);
        assert!(
            (real.hypot(imaginary) - 1.0).abs() < 1e-6
                && imaginary < 0.0
                && boundary.aki_richards(70.0).is_nan()
        );
    }
}
