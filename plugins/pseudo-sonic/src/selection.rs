//! The selection and robust weighting of a well's samples, which never depend on another well.

use sondeo_numerics::percentile;
use sondeo_sdk::model::Polygon;

use crate::calibration::{Method, Point};
use crate::moments::Moments;

const DENSITY_BINS: usize = 48;
/// Huber's limit in robust standard deviations, at which the fit loses 5% of its efficiency on normal errors.
const HUBER_LIMIT: f64 = 1.345;
const MAD_TO_SIGMA: f64 = 1.4826;
const HUBER_ITERATIONS: usize = 12;

/// The samples that are fitted, chosen on the crossplot of ln V against ln(Z·R).
pub(crate) enum Selection {
    All,
    /// This share of the samples, where the crossplot is densest.
    Dense(f64),
    Within(Polygon),
}

impl Selection {
    /// Whether each point is kept.
    pub(crate) fn kept(&self, points: &[Point]) -> Vec<bool> {
        let plotted = || points.iter().map(|[z, r, v]| [z + r, *v]);
        match self {
            Self::All => vec![true; points.len()],
            Self::Within(polygon) => {
                plotted().map(|point| polygon.contains(point.map(f64::exp))).collect()
            }
            Self::Dense(share) => {
                let densities = densities(&plotted().collect::<Vec<_>>());
                let min_density = percentile(densities.iter().copied(), 100.0 * (1.0 - share));
                densities.into_iter().map(|density| density >= min_density).collect()
            }
        }
    }
}

/// The density of the crossplot at each point, from a histogram smoothed by a triangular kernel five bins wide.
/// Outliers beyond the histogram get 0.
fn densities(points: &[[f64; 2]]) -> Vec<f64> {
    let bins = ((points.len() as f64).sqrt() as usize).clamp(4, DENSITY_BINS);
    let ends = [0, 1].map(|axis| {
        [0.5, 99.5].map(|percent| percentile(points.iter().map(|point| point[axis]), percent))
    });
    let bin = |point: &[f64; 2]| {
        let shares = [0, 1].map(|axis| {
            (point[axis] - ends[axis][0]) / (ends[axis][1] - ends[axis][0]).max(f64::MIN_POSITIVE)
        });
        shares
            .iter()
            .all(|share| (0.0..=1.0).contains(share))
            .then(|| shares.map(|share| (share * (bins - 1) as f64).round() as usize))
    };
    let mut counts = vec![vec![0.0; bins + 4]; bins + 4];
    for [x, y] in points.iter().filter_map(bin) {
        for (across, up) in (0..5_usize).flat_map(|across| (0..5_usize).map(move |up| (across, up)))
        {
            counts[x + across][y + up] += ((3 - across.abs_diff(2)) * (3 - up.abs_diff(2))) as f64;
        }
    }
    points.iter().map(|point| bin(point).map_or(0.0, |[x, y]| counts[x + 2][y + 2])).collect()
}

/// Sets Huber's weights by iteratively reweighted least squares. For Kim and Rudman's law, the residuals are Smith's.
pub(crate) fn apply_huber_weights(weighted: &mut [(f64, Point)], method: Method) {
    for _ in 0..HUBER_ITERATIONS {
        let Some([scale, beta, nu]) = method.free_powers(&Moments::of(weighted.iter().copied()))
        else {
            return;
        };
        let residual = |[z, r, v]: Point| (v - scale - beta * z - nu * r).abs();
        let limit = (HUBER_LIMIT
            * MAD_TO_SIGMA
            * percentile(weighted.iter().map(|&(_, point)| residual(point)), 50.0))
        .max(1e-9);
        weighted
            .iter_mut()
            .for_each(|(weight, point)| *weight = (limit / residual(*point)).min(1.0));
    }
}
