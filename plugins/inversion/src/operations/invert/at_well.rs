//! The inversion of the traces along one well, and how closely an inversion fits its data.

use std::ops::Range;

use sondeo_numerics::root_mean_square;
use sondeo_sdk::Score;
use sondeo_sdk::model::Result;

use super::fit::Fit;
use super::inverter::{Inverter, Work};
use super::problem::Problem;
use crate::site::{Site, to_f64};

/// The correlation of data and synthetic, and the RMS of their difference over that of the data,
/// at some angles.
/// `work` holds the inversion of `sites`, with its residuals.
pub(super) fn data_fit(sites: &[Site<'_>], work: &Work, angles: Range<usize>) -> [f64; 2] {
    let data: Vec<f64> = angles
        .clone()
        .flat_map(|angle| sites.iter().flat_map(move |site| to_f64(&site.seismic[angle])))
        .collect();
    let synthetic: Vec<f64> = data
        .iter()
        .zip(work.residuals[angles].concat())
        .map(|(datum, residual)| datum - f64::from(residual))
        .collect();
    let score = Score::of(&data, &synthetic);
    [score.correlation, score.rmse / root_mean_square(data)]
}

/// An inversion along one bore.
pub(super) struct WellInversion {
    pub(super) site: Site<'static>,
    pub(super) work: Work,
    /// See [`data_fit`]; NaN for a method that has no synthetic, and where a stack is empty.
    pub(super) data_fit: [f64; 2],
}

impl WellInversion {
    /// Fails if the fit's damping is too weak to solve with.
    pub(super) fn new(problem: &Problem<'_>, fit: &Fit, site: Site<'static>) -> Result<Self> {
        let (sites, mut work) = (std::slice::from_ref(&site), Work::default());
        let (usual, with_residuals) = (Site::usual(sites), !problem.is_relative());
        let inverter = Inverter::new(problem, fit, &usual, &problem.forward.gram(&usual), true)?;
        inverter.invert(sites, with_residuals, &mut work);
        let data_fit = if with_residuals && !problem.has_empty_stack() {
            data_fit(sites, &work, 0..usual.len())
        } else {
            [f64::NAN; 2]
        };
        Ok(Self { site, work, data_fit })
    }
}
