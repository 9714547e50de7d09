//! A law's constants, by least squares on measured samples.

use sondeo_numerics::{LinearFit, correlation, least_squares, minimise};
use sondeo_sdk::model::{Error, Result};

use crate::law::{self, Law, MICROSECONDS_A_SECOND};
use crate::logs::Sample;

/// Beyond these, Kim and Rudman's curve is as good as a step, or a straight line in ln R.
pub(crate) const KIM_RUDMAN_C: (f64, f64) = (0.2, 100.0);

/// Which law to fit, and how.
#[derive(Clone, Copy)]
pub(crate) struct Method<'a> {
    pub(crate) law: &'a str,
    /// Delaplanche's depth exponent, where the user holds it fixed.
    pub(crate) beta: Option<f64>,
}

/// A fitted law, with the correlation in the space where its fit is linear.
pub(crate) struct Fitted {
    pub(crate) law: Law,
    pub(crate) cc: f64,
}

impl Method<'_> {
    pub(crate) fn fit(self, samples: &[Sample]) -> Result<Fitted> {
        let constants = if self.law == law::KIM_RUDMAN
            || (self.law == law::DELAPLANCHE && self.beta.is_none())
        {
            3
        } else {
            2
        };
        if samples.len() <= constants {
            let found = samples.len();
            return Err(Error::new(format!(
                "{found} samples have both logs, and this fit needs more than {constants}"
            ))
            .remedy("widen --depth, or add wells"));
        }
        let column = |value: fn(&Sample) -> f64| samples.iter().map(value).collect::<Vec<f64>>();
        let ln_r = column(|sample| sample.resistivity_ohm_m.ln());
        let ln_v = column(|sample| (MICROSECONDS_A_SECOND / sample.sonic_us_ft).ln());
        match self.law {
            law::FAUST => {
                let (scale, slope, cc) =
                    rising_line(&column(|s| (s.depth_ft * s.resistivity_ohm_m).ln()), &ln_v)?;
                Ok(Fitted { law: Law::Faust { a: scale, m: 1.0 / slope }, cc })
            }
            law::SMITH => {
                let (scale, exponent, cc) = rising_line(&ln_r, &ln_v)?;
                Ok(Fitted { law: Law::Smith { k: MICROSECONDS_A_SECOND / scale, exponent }, cc })
            }
            law::DELAPLANCHE => {
                delaplanche(&column(|sample| sample.depth_ft.ln()), &ln_r, &ln_v, self.beta)
            }
            _ => kim_rudman(&ln_r, &column(|sample| sample.sonic_us_ft)),
        }
    }
}

fn solve(regressors: &[&[f64]], y: &[f64]) -> Result<LinearFit> {
    least_squares(regressors, y).ok_or_else(|| {
        Error::new("resistivity and depth do not vary enough to fit the law")
            .remedy("widen --depth, or add wells")
    })
}

fn contrary() -> Error {
    Error::new("velocity does not rise with resistivity here, so the law does not hold")
        .remedy("leave out hydrocarbons, coal and salt with --depth, or try another --law")
}

/// Scale, exponent and correlation of V = scale·X^exponent, from logarithms.
fn rising_line(ln_x: &[f64], ln_v: &[f64]) -> Result<(f64, f64, f64)> {
    let (fit, cc) = (solve(&[ln_x], ln_v)?, correlation(ln_x, ln_v));
    if cc > 0.0 { Ok((fit.intercept.exp(), fit.slopes[0], cc)) } else { Err(contrary()) }
}

fn delaplanche(ln_z: &[f64], ln_r: &[f64], ln_v: &[f64], held_beta: Option<f64>) -> Result<Fitted> {
    let (ln_alpha, beta, nu) = match held_beta {
        Some(beta) => {
            let fit = solve(
                &[ln_r],
                &ln_v.iter().zip(ln_z).map(|(v, z)| v - beta * z).collect::<Vec<_>>(),
            )?;
            (fit.intercept, beta, fit.slopes[0])
        }
        None => {
            solve(&[ln_z, ln_r], ln_v).map(|fit| (fit.intercept, fit.slopes[0], fit.slopes[1]))?
        }
    };
    if !ln_alpha.exp().is_normal() {
        return Err(Error::new("the interval is too short to fit a depth exponent")
            .remedy("hold it with --beta"));
    }
    let trend: Vec<f64> = ln_z.iter().zip(ln_r).map(|(z, r)| beta * z + nu * r).collect();
    Ok(Fitted {
        law: Law::Delaplanche { alpha: ln_alpha.exp(), beta, nu },
        cc: correlation(&trend, ln_v),
    })
}

/// For any c the law is linear in a and b, so only c is searched for.
fn kim_rudman(ln_r: &[f64], slowness: &[f64]) -> Result<Fitted> {
    let powers = |c: f64| ln_r.iter().map(|ln_r| (-ln_r / c).exp()).collect::<Vec<f64>>();
    // A step that follows a few gas readings can beat every curve that slopes the right way.
    let cost = |ln_c: f64| {
        let fit = least_squares(&[&powers(ln_c.exp())], slowness).filter(|fit| fit.slopes[0] > 0.0);
        fit.map_or(f64::INFINITY, |fit| fit.squared_error)
    };
    let c = minimise(KIM_RUDMAN_C.0.ln(), KIM_RUDMAN_C.1.ln(), cost).exp();
    let x = powers(c);
    let (fit, cc) = (solve(&[&x], slowness)?, correlation(&x, slowness));
    if cc > 0.0 {
        Ok(Fitted { law: Law::KimRudman { a: fit.intercept, b: fit.slopes[0], c }, cc })
    } else {
        Err(contrary())
    }
}
