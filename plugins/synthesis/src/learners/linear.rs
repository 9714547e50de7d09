//! Least squares, through smartcore.

use ndarray::{ArrayView1, ArrayView2, Axis};
use serde::{Deserialize, Serialize};
use smartcore::linalg::basic::arrays::Array;
use smartcore::linalg::basic::matrix::DenseMatrix;
use smartcore::linear::ridge_regression::{RidgeRegression, RidgeRegressionParameters};
use sondeo_sdk::model::{Error, Result};

use crate::samples::Samples;

/// A penalty for each row, just enough to settle columns that follow from one another.
const RIDGE: f64 = 1e-8;

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Linear {
    weights: Vec<f32>,
    intercept: f32,
}

pub(super) fn failed(error: impl std::fmt::Display) -> Error {
    Error::new(format!("the fit failed: {error}")).remedy("give more rows, or fewer inputs")
}

/// A column after another.
pub(super) fn by_columns(x: ArrayView2<'_, f32>) -> Vec<f64> {
    x.columns().into_iter().flat_map(|column| column.mapv(f64::from)).collect()
}

impl Linear {
    pub(super) fn fit(samples: &Samples) -> Result<Self> {
        let (rows, columns) = samples.x.dim();
        let mut values = by_columns(samples.x.view());
        let mut y = by_columns(samples.y.view());
        let centre = |column: &mut [f64]| {
            let mean = sondeo_numerics::mean(column);
            column.iter_mut().for_each(|value| *value -= mean);
            mean
        };
        let (level, means) =
            (centre(&mut y), values.chunks_mut(rows).map(centre).collect::<Vec<_>>());
        let x = DenseMatrix::new(rows, columns, values, true).map_err(failed)?;
        let parameters = RidgeRegressionParameters::default()
            .with_normalize(false)
            .with_alpha(RIDGE * rows as f64);
        let fitted = RidgeRegression::fit(&x, &y, parameters).map_err(failed)?;
        let weights = fitted.coefficients().iterator(0);
        let weights: Vec<f32> = weights.map(|&weight| weight as f32).collect();
        let explained: f64 = weights.iter().zip(means).map(|(&w, mean)| f64::from(w) * mean).sum();
        Ok(Self { weights, intercept: (level - explained) as f32 })
    }

    pub(super) fn is_sound(&self, columns: usize) -> bool {
        self.weights.len() == columns
    }

    pub(super) fn predict(&self, x: ArrayView2<'_, f32>) -> Vec<f32> {
        let weights = ArrayView1::from(&self.weights);
        x.axis_iter(Axis(0)).map(|row| row.dot(&weights) + self.intercept).collect()
    }
}
