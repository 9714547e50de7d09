//! A law's constants, by weighted least squares.

use sondeo_numerics::minimise;
use sondeo_sdk::model::{Error, Result};

use crate::law::{self, Law, MICROSECONDS_A_SECOND};
use crate::moments::{Moments, dot};

/// Beyond these, Kim and Rudman's curve is as good as a step, or a straight line in ln R.
pub(crate) const KIM_RUDMAN_C: (f64, f64) = (0.2, 100.0);
/// The search for c tries about this many samples.
const SEARCHED_SAMPLES: usize = 4000;

const DEPTH: [f64; 3] = [1.0, 0.0, 0.0];
const RESISTIVITY: [f64; 3] = [0.0, 1.0, 0.0];
const RESPONSE: [f64; 3] = [0.0, 0.0, 1.0];

/// The logarithms of depth, resistivity and velocity.
pub(crate) type Point = [f64; 3];

/// Which law to fit, and how.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Method {
    pub(crate) law: &'static str,
    /// Delaplanche's depth exponent, where the user holds it fixed.
    pub(crate) beta: Option<f64>,
}

/// A fitted law, with the correlation in the space where its fit is linear.
#[derive(Clone, Copy)]
pub(crate) struct Fitted {
    pub(crate) law: Law,
    pub(crate) cc: f64,
}

impl Method {
    pub(crate) const FAUST: Self = Self { law: law::FAUST, beta: None };

    /// Whether ln V is linear in the logarithms, so that laws can be blended.
    pub(crate) fn is_power_law(self) -> bool {
        self.law != law::KIM_RUDMAN
    }

    /// The combinations of ln Z and ln R that have an exponent to fit.
    fn regressors(self) -> &'static [[f64; 3]] {
        match (self.law, self.beta) {
            (law::FAUST, _) => &[[1.0, 1.0, 0.0]],
            (law::DELAPLANCHE, None) => &[DEPTH, RESISTIVITY],
            _ => &[RESISTIVITY],
        }
    }

    fn check_count(self, found: usize) -> Result<()> {
        let constants = if self.is_power_law() { 1 + self.regressors().len() } else { 3 };
        (found > constants).then_some(()).ok_or_else(|| {
            Error::new(format!(
                "{found} samples have both logs, and this fit needs more than {constants}"
            ))
            .remedy("widen --depth, or add wells")
        })
    }

    /// The terms of a power law that fit best, held back toward `start` as if so many samples obeyed that.
    pub(crate) fn powers(self, moments: &Moments, start: [f64; 3], pull: f64) -> Option<[f64; 3]> {
        let residual = [-start[1], -start[2], 1.0];
        let (square, with_residual) =
            (|x| moments.product(x, x) + pull, |x| moments.product(x, residual));
        let change = match *self.regressors() {
            ref all if pull == 0.0 && !all.iter().all(|&x| moments.varies(x)) => return None,
            [x, y] => {
                let shared = moments.product(x, y);
                let determinant = Some(square(x) * square(y) - shared * shared)
                    .filter(|&value| value > 1e-12 * square(x) * square(y))?;
                let slope = |own, other| {
                    (square(other) * with_residual(own) - shared * with_residual(other))
                        / determinant
                };
                [slope(x, y), slope(y, x), 0.0]
            }
            ref one => one[0].map(|part| part * with_residual(one[0]) / square(one[0])),
        };
        let level =
            (dot(residual, moments.means) - start[0]) * moments.weight / (moments.weight + pull);
        Some([
            start[0] + level - dot(change, moments.means),
            start[1] + change[0],
            start[2] + change[1],
        ])
    }

    /// With no regard for whether the result makes sense.
    pub(crate) fn free_powers(self, moments: &Moments) -> Option<[f64; 3]> {
        self.powers(moments, [0.0, self.beta.unwrap_or(0.0), 0.0], 0.0)
    }

    /// Of a power law.
    pub(crate) fn fit(self, moments: &Moments) -> Result<Fitted> {
        self.check_count(moments.count)?;
        let powers @ [scale, beta, nu] = self.free_powers(moments).ok_or_else(unvaried)?;
        if self.law != law::DELAPLANCHE && !(nu > 0.0 && moments.varies(RESPONSE)) {
            return Err(contrary());
        }
        if !scale.exp().is_normal() {
            return Err(Error::new("the interval is too short to fit a depth exponent")
                .remedy("hold it with --beta"));
        }
        Ok(Fitted {
            law: Law::of_powers(self.law, powers),
            cc: moments.correlation([beta, nu, 0.0], RESPONSE),
        })
    }

    /// Of Kim and Rudman's law. For any c it is linear in a and b, so only c is searched for.
    pub(crate) fn fit_kim_rudman(self, weighted: &[(f64, Point)]) -> Result<Fitted> {
        self.check_count(weighted.len())?;
        let rows: Vec<[f64; 3]> = weighted
            .iter()
            .map(|&(weight, [_, r, v])| [weight, r, MICROSECONDS_A_SECOND * (-v).exp()])
            .collect();
        let moments = |c: f64, stride| {
            Moments::of(
                rows.iter()
                    .step_by(stride)
                    .map(|&[weight, r, slowness]| (weight, [0.0, (-r / c).exp(), slowness])),
            )
        };
        // A step that follows a few gas readings can beat every curve that slopes the right way.
        let cost = |ln_c: f64| {
            let moments = moments(ln_c.exp(), rows.len().div_ceil(SEARCHED_SAMPLES));
            Some(moments.correlation(RESISTIVITY, RESPONSE))
                .filter(|&cc| cc > 0.0)
                .map_or(f64::INFINITY, |cc| -cc)
        };
        let c = minimise(KIM_RUDMAN_C.0.ln(), KIM_RUDMAN_C.1.ln(), cost).exp();
        let moments = moments(c, 1);
        let [a, _, b] = self.free_powers(&moments).ok_or_else(unvaried)?;
        let fitted = Fitted {
            law: Law::KimRudman { a, b, c },
            cc: moments.correlation(RESISTIVITY, RESPONSE),
        };
        if b > 0.0 && moments.varies(RESPONSE) { Ok(fitted) } else { Err(contrary()) }
    }
}

fn unvaried() -> Error {
    Error::new("resistivity and depth do not vary enough to fit the law")
        .remedy("widen --depth, or add wells")
}

fn contrary() -> Error {
    Error::new("velocity does not rise with resistivity here, so the law does not hold")
        .remedy("leave out hydrocarbons, coal and salt with --depth, or try another --law")
}
