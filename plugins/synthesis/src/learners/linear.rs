//! Multilinear regression with a slight ridge penalty.

use ndarray::{ArrayView1, ArrayView2, Axis, concatenate};
use serde::{Deserialize, Serialize};
use sondeo_numerics::NormalEquations;
use sondeo_sdk::model::{Error, Result};

use crate::samples::Samples;

/// The ridge penalty for each row: just enough to make collinear columns solvable.
const RIDGE: f64 = 1e-8;

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Linear {
    weights: Vec<f32>,
    intercept: f32,
}

pub(super) fn failed(error: impl std::fmt::Display) -> Error {
    Error::new(format!("the fit failed: {error}")).remedy("give more rows, or fewer inputs")
}

impl Linear {
    pub(super) fn fit(samples: &Samples) -> Result<Self> {
        let (rows, columns) = samples.x.dim();
        let mut centred = concatenate![Axis(1), samples.x, samples.y].mapv(f64::from);
        let means = centred.sum_axis(Axis(0)) / rows as f64;
        centred -= &means;
        let products = centred.t().dot(&centred);
        let weights = NormalEquations::from_products(columns, |i, j| products[[i, j]])
            .solve(|_| RIDGE * rows as f64)
            .ok_or_else(|| failed("the inputs do not determine a linear fit"))?;
        // The intercept makes up for the rounding of the weights to single precision.
        let weights: Vec<f32> = weights.into_iter().map(|weight| weight as f32).collect();
        let explained: f64 = weights.iter().zip(&means).map(|(&w, mean)| f64::from(w) * mean).sum();
        Ok(Self { weights, intercept: (means[columns] - explained) as f32 })
    }

    pub(super) fn is_valid(&self, columns: usize) -> bool {
        self.weights.len() == columns
    }

    pub(super) fn predict(&self, x: ArrayView2<'_, f32>) -> Vec<f32> {
        let weights = ArrayView1::from(&self.weights);
        x.axis_iter(Axis(0)).map(|row| row.dot(&weights) + self.intercept).collect()
    }
}
