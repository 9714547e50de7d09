//! A law's constants, by weighted least squares.

use sondeo_numerics::{NormalEquations, dot, minimise};
use sondeo_sdk::model::{Error, Result};

use crate::law::{self, Law, US_PER_SECOND};
use crate::moments::Moments;

/// The search range of Kim and Rudman's c. Beyond it the curve is in effect a step, or a straight line in ln R.
pub(crate) const KIM_RUDMAN_C: (f64, f64) = (0.2, 100.0);
/// The search for c uses about this many evenly spaced samples.
const SEARCHED_SAMPLES: usize = 4000;

const DEPTH: [f64; 3] = [1.0, 0.0, 0.0];
const RESISTIVITY: [f64; 3] = [0.0, 1.0, 0.0];
const RESPONSE: [f64; 3] = [0.0, 0.0, 1.0];

/// The natural logarithms of depth in ft, resistivity in ohm·m and velocity in ft/s.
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

    fn check_count(self, samples: usize) -> Result<()> {
        let constants = if self.is_power_law() { 1 + self.regressors().len() } else { 3 };
        (samples > constants).then_some(()).ok_or_else(|| {
            Error::new(format!(
                "{samples} samples have both logs, and this fit needs more than {constants}"
            ))
            .remedy("widen --depth, or add wells")
        })
    }

    /// Fits the terms of ln V = scale + β ln Z + ν ln R, shrunk toward `start` as if `prior_weight` samples obeyed that
    /// law. It returns `None` where the regressors are constant or collinear.
    pub(crate) fn powers(
        self,
        moments: &Moments,
        start: [f64; 3],
        prior_weight: f64,
    ) -> Option<[f64; 3]> {
        let residual = [-start[1], -start[2], 1.0];
        let change = match *self.regressors() {
            ref all if prior_weight == 0.0 && !all.iter().all(|&x| moments.varies(x)) => {
                return None;
            }
            [x, y] => {
                let terms = [x, y, residual];
                let equations =
                    NormalEquations::from_products(2, |i, j| moments.product(terms[i], terms[j]));
                let slopes = equations.solve(|_| prior_weight)?;
                [slopes[0], slopes[1], 0.0]
            }
            ref one => {
                let square = moments.product(one[0], one[0]) + prior_weight;
                one[0].map(|part| part * moments.product(one[0], residual) / square)
            }
        };
        let level = (dot(&residual, &moments.means) - start[0]) * moments.weight
            / (moments.weight + prior_weight);
        Some([
            start[0] + level - dot(&change, &moments.means),
            start[1] + change[0],
            start[2] + change[1],
        ])
    }

    /// Fits the same terms without shrinkage, and without checking that they are physical.
    pub(crate) fn free_powers(self, moments: &Moments) -> Option<[f64; 3]> {
        self.powers(moments, [0.0, self.beta.unwrap_or(0.0), 0.0], 0.0)
    }

    /// Fits a power law. It fails with too few samples, with constant regressors, or if velocity falls with
    /// resistivity.
    pub(crate) fn fit(self, moments: &Moments) -> Result<Fitted> {
        self.check_count(moments.count)?;
        let powers @ [scale, beta, nu] = self.free_powers(moments).ok_or_else(no_variation)?;
        if self.law != law::DELAPLANCHE && !(nu > 0.0 && moments.varies(RESPONSE)) {
            return Err(wrong_slope());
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

    /// Fits Kim and Rudman's law, and fails as `fit` does. The law is linear in a and b, so only c is searched for.
    pub(crate) fn fit_kim_rudman(self, weighted: &[(f64, Point)]) -> Result<Fitted> {
        self.check_count(weighted.len())?;
        let rows: Vec<[f64; 3]> = weighted
            .iter()
            .map(|&(weight, [_, r, v])| [weight, r, US_PER_SECOND * (-v).exp()])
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
        let [a, _, b] = self.free_powers(&moments).ok_or_else(no_variation)?;
        let fitted = Fitted {
            law: Law::KimRudman { a, b, c },
            cc: moments.correlation(RESISTIVITY, RESPONSE),
        };
        if b > 0.0 && moments.varies(RESPONSE) { Ok(fitted) } else { Err(wrong_slope()) }
    }
}

fn no_variation() -> Error {
    Error::new("resistivity and depth do not vary enough to fit the law")
        .remedy("widen --depth, or add wells")
}

fn wrong_slope() -> Error {
    Error::new("velocity does not rise with resistivity here, so the law does not hold")
        .remedy("leave out hydrocarbons, coal and salt with --depth, or try another --law")
}
