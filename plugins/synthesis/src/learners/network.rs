//! A multilayer perceptron with linear outputs, and its gradient.

use multiversion::multiversion;
use ndarray::linalg::general_mat_mul;
use ndarray::{Array2, ArrayView2, ArrayViewMut2, Axis};
use serde::{Deserialize, Serialize};

use super::lanes::sum_of_products;

/// The rows that are processed at once: few enough for a layer's values to stay in the cache.
const CHUNK_ROWS: usize = 256;

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Activation {
    Relu,
    Logistic,
    Tanh,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Network {
    /// The number of units in the input layer, each hidden layer, and the output layer.
    pub(super) sizes: Vec<usize>,
    pub(super) activation: Activation,
    /// Layer by layer: each unit's weights in turn, and then the biases.
    pub(super) weights: Vec<f32>,
}

/// Each layer's activations, unit after unit. Backpropagation overwrites them with their gradients.
#[derive(Default)]
pub(super) struct Workspace {
    layers: Vec<Vec<f32>>,
    backpropagated: Vec<f32>,
}

fn view(values: &[f32], rows: usize) -> ArrayView2<'_, f32> {
    ArrayView2::from_shape((rows, values.len() / rows), values).expect("rows divide the length")
}

fn view_mut(values: &mut [f32], rows: usize) -> ArrayViewMut2<'_, f32> {
    ArrayViewMut2::from_shape((rows, values.len() / rows), values).expect("rows divide the length")
}

impl Network {
    /// `draw` gives each weight from the sizes of its layer's inputs and outputs.
    pub(super) fn new(
        sizes: Vec<usize>,
        activation: Activation,
        mut draw: impl FnMut(usize, usize) -> f64,
    ) -> Self {
        let mut weights = Vec::new();
        for pair in sizes.windows(2) {
            weights.extend((0..(pair[0] + 1) * pair[1]).map(|_| draw(pair[0], pair[1]) as f32));
        }
        Self { sizes, activation, weights }
    }

    pub(super) fn is_valid(&self, columns: usize, targets: usize) -> bool {
        let count: f64 =
            self.sizes.windows(2).map(|pair| (pair[0] as f64 + 1.0) * pair[1] as f64).sum();
        matches!(self.sizes[..], [first, .., last] if first == columns && last == targets)
            && !self.sizes.contains(&0)
            && count == self.weights.len() as f64
    }

    fn forward(&self, x: ArrayView2<'_, f32>, work: &mut Workspace) {
        work.layers.resize(self.sizes.len() - 1, Vec::new());
        let mut rest = &self.weights[..];
        for (layer, pair) in self.sizes.windows(2).enumerate() {
            let (weights, biases);
            (weights, rest) = rest.split_at(pair[0] * pair[1]);
            (biases, rest) = rest.split_at(pair[1]);
            let (earlier, later) = work.layers.split_at_mut(layer);
            let inputs = earlier.last().map_or(x.t(), |values| view(values, pair[0]));
            let values = &mut later[0];
            values.resize(pair[1] * x.nrows(), 0.0);
            let weights = view(weights, pair[1]);
            general_mat_mul(1.0, &weights, &inputs, 0.0, &mut view_mut(values, pair[1]));
            activate(values, biases, (!rest.is_empty()).then_some(self.activation));
        }
    }

    /// A row of outputs for each row of `x`.
    pub(super) fn predict(&self, x: ArrayView2<'_, f32>) -> Array2<f32> {
        let (targets, mut work) = (self.sizes[self.sizes.len() - 1], Workspace::default());
        let mut all = Array2::zeros((x.nrows(), targets));
        let chunks = all.axis_chunks_iter_mut(Axis(0), CHUNK_ROWS);
        for (x, mut outputs) in x.axis_chunks_iter(Axis(0), CHUNK_ROWS).zip(chunks) {
            self.forward(x, &mut work);
            outputs.assign(&view(&work.layers[self.sizes.len() - 2], targets).t());
        }
        all
    }

    /// Half the sum of squared errors over the targets that are present, and its gradient if wanted.
    pub(super) fn error(
        &self,
        x: ArrayView2<'_, f32>,
        y: ArrayView2<'_, f32>,
        work: &mut Workspace,
        mut gradient: Option<&mut [f32]>,
    ) -> f64 {
        gradient.iter_mut().for_each(|gradient| gradient.fill(0.0));
        let mut squares = 0.0;
        let targets = y.axis_chunks_iter(Axis(0), CHUNK_ROWS);
        for (x, y) in x.axis_chunks_iter(Axis(0), CHUNK_ROWS).zip(targets) {
            self.forward(x, work);
            let outputs = &mut work.layers[self.sizes.len() - 2];
            view_mut(outputs, y.ncols()).zip_mut_with(&y.t(), |output, &target| {
                *output = if target.is_nan() { 0.0 } else { *output - target };
            });
            squares += f64::from(sum_of_products(outputs, outputs));
            if let Some(gradient) = &mut gradient {
                self.backward(x, work, gradient);
            }
        }
        squares / 2.0
    }

    fn backward(&self, x: ArrayView2<'_, f32>, work: &mut Workspace, gradient: &mut [f32]) {
        let mut end = self.weights.len();
        for (layer, pair) in self.sizes.windows(2).enumerate().rev() {
            let start = end - (pair[0] + 1) * pair[1];
            let (of_weights, of_biases) = gradient[start..end].split_at_mut(pair[0] * pair[1]);
            let (earlier, later) = work.layers.split_at_mut(layer);
            let errors = view(&later[0], pair[1]);
            let inputs =
                earlier.last().map_or(x.view(), |values| view(values, pair[0]).reversed_axes());
            general_mat_mul(1.0, &errors, &inputs, 1.0, &mut view_mut(of_weights, pair[1]));
            of_biases.iter_mut().zip(errors.rows()).for_each(|(sum, unit)| *sum += unit.sum());
            if let Some(values) = earlier.last_mut() {
                let weights = view(&self.weights[start..start + pair[0] * pair[1]], pair[1]);
                work.backpropagated.resize(work.backpropagated.len().max(values.len()), 0.0);
                let backpropagated = &mut work.backpropagated[..values.len()];
                general_mat_mul(
                    1.0,
                    &weights.t(),
                    &errors,
                    0.0,
                    &mut view_mut(backpropagated, pair[0]),
                );
                differentiate(values, backpropagated, self.activation);
            }
            end = start;
        }
    }
}

#[inline(always)]
fn logistic(value: f32) -> f32 {
    1.0 / (1.0 + sondeo_numerics::quick_exp(if value > -30.0 { -value } else { 30.0 }))
}

#[multiversion(targets("x86_64+avx512f", "x86_64+avx2+fma"))]
fn activate(values: &mut [f32], biases: &[f32], activation: Option<Activation>) {
    let rows = values.len() / biases.len();
    for (unit, &bias) in values.chunks_exact_mut(rows).zip(biases) {
        let unit = unit.iter_mut();
        match activation {
            None => unit.for_each(|value| *value += bias),
            Some(Activation::Relu) => unit.for_each(|value| *value = (*value + bias).max(0.0)),
            Some(Activation::Logistic) => unit.for_each(|value| *value = logistic(*value + bias)),
            Some(Activation::Tanh) => {
                unit.for_each(|value| *value = 2.0 * logistic(2.0 * (*value + bias)) - 1.0);
            }
        }
    }
}

/// Replaces each activation by the gradient at the unit's weighted sum, given the gradient at its output.
#[multiversion(targets("x86_64+avx512f", "x86_64+avx2+fma"))]
fn differentiate(values: &mut [f32], backpropagated: &[f32], activation: Activation) {
    let pairs = values.iter_mut().zip(backpropagated);
    match activation {
        Activation::Relu => {
            pairs.for_each(|(value, &backpropagated)| {
                *value = if *value > 0.0 { backpropagated } else { 0.0 }
            });
        }
        Activation::Logistic => {
            pairs.for_each(|(value, backpropagated)| *value *= backpropagated * (1.0 - *value))
        }
        Activation::Tanh => {
            pairs.for_each(|(value, backpropagated)| {
                *value = backpropagated * (1.0 - *value * *value)
            });
        }
    }
}

#[cfg(test)]
mod tests {
    use ndarray::array;
    use sondeo_numerics::Random;

    use super::*;
    use crate::assert_close;

    #[test]
    fn the_reference_network_has_its_output_error_and_gradient() {
        // A bias is minus a threshold.
        let weights = vec![0.5, -0.25, -1.0, 0.5, -0.1, 0.2, 2.0, -1.0, 0.5];
        let network = Network { sizes: vec![2, 2, 1], activation: Activation::Logistic, weights };
        let (x, mut work, mut gradient) = (array![[1.0, -1.0]], Workspace::default(), [0.0; 9]);
        network.forward(x.view(), &mut work);
        assert_close(work.layers.concat(), &[0.657010, 0.214165, 1.599856]);
        let error = network.error(x.view(), array![[1.0]].view(), &mut work, Some(&mut gradient));
        assert_close([error], &[0.179914]);
        assert_close(
            [6, 7, 0, 2].map(|at| gradient[at]),
            &[0.394112, 0.128468, 0.270352, -0.100955],
        );
    }

    /// The same error from the definition, in double precision.
    fn plain_error(network: &Network, weights: &[f64], x: &Array2<f32>, y: &Array2<f32>) -> f64 {
        let of_row = |row| {
            let mut values = x.row(row).mapv(f64::from).to_vec();
            let mut weights = weights.iter();
            for &units in &network.sizes[1..] {
                let mut weigh = |_| values.iter().zip(&mut weights).map(|(x, w)| x * w).sum();
                let sums: Vec<f64> = (0..units).map(&mut weigh).collect();
                values = sums.iter().zip(&mut weights).map(|(sum, bias)| sum + bias).collect();
                for value in values.iter_mut().filter(|_| weights.len() > 0) {
                    *value = match network.activation {
                        Activation::Relu => value.max(0.0),
                        Activation::Logistic => 1.0 / (1.0 + (-*value).exp()),
                        Activation::Tanh => value.tanh(),
                    };
                }
            }
            let squares = values.iter().zip(y.row(row)).map(|(p, &y)| (p - f64::from(y)).powi(2));
            squares.filter(|square| !square.is_nan()).sum::<f64>() / 2.0
        };
        (0..x.nrows()).map(of_row).sum()
    }

    #[test]
    fn gradients_match_finite_differences_with_missing_targets_and_several_chunks() {
        let mut random = Random::new(1);
        for activation in [Activation::Relu, Activation::Logistic, Activation::Tanh] {
            let network = Network::new(vec![3, 5, 4, 2], activation, |_, _| 0.6 * random.normal());
            let x = Array2::from_shape_fn((300, 3), |_| random.normal() as f32);
            let mut y = Array2::from_shape_fn((300, 2), |_| random.normal() as f32);
            y.iter_mut().step_by(7).for_each(|target| *target = f32::NAN);
            let mut gradient = vec![0.0; network.weights.len()];
            network.error(x.view(), y.view(), &mut Workspace::default(), Some(&mut gradient));
            for (index, &found) in gradient.iter().enumerate() {
                let [above, below] = [1e-7, -1e-7].map(|step| {
                    let mut weights: Vec<f64> = network.weights.iter().map(|&w| w.into()).collect();
                    weights[index] += step;
                    plain_error(&network, &weights, &x, &y)
                });
                let expected = (above - below) / 2e-7;
                let difference = (f64::from(found) - expected).abs();
                assert!(difference < 1e-4 * (1.0 + expected.abs()), "{activation:?} {index}");
            }
        }
    }
}
