//! Training a network by cycles of simulated annealing and conjugate gradients, after Mata (2002).

use sondeo_numerics::Random;
use sondeo_sdk::model::Result;

use super::Listener;
use super::adam::Loss;
use super::conjugate::{Evaluation, Point, minimise};
use super::network::{Activation, Network, Workspace};
use crate::samples::Samples;

const LAST_TEMPERATURE: f64 = 0.01;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Annealing {
    pub(crate) cycles: usize,
    pub(crate) perturbations: usize,
    pub(crate) iterations: usize,
}

/// The number of hidden units, by the rule of Mata (2002).
pub(super) fn hidden_units(columns: usize) -> usize {
    (2 * columns / 3).max(1)
}

impl Annealing {
    pub(super) fn train(
        self,
        (sizes, activation): (Vec<usize>, Activation),
        samples: &Samples,
        random: &mut Random,
        on_progress: Listener<'_>,
    ) -> Result<Network> {
        let mut network = Network::new(sizes, activation, |_, _| random.uniform() - 0.5);
        let (mut trial, mut work) = (network.clone(), Workspace::default());
        let count = samples.y.iter().filter(|value| !value.is_nan()).count() as f64;
        let mut error_at = |point: &Point, gradient: Option<&mut [f32]>| {
            trial.weights.iter_mut().zip(point).for_each(|(weight, &new)| *weight = new as f32);
            trial.error(samples.x.view(), samples.y.view(), &mut work, gradient) / count
        };
        let start: Point = network.weights.iter().map(|&weight| f64::from(weight)).collect();
        let mut best = (error_at(&start, None), start);
        for _ in 0..self.cycles {
            let mut current = best.clone();
            for step in 0..self.perturbations {
                let cooled = step as f64 / (self.perturbations - 1).max(1) as f64;
                let temperature = LAST_TEMPERATURE.powf(cooled);
                let point = current.1.mapv(|weight| weight + temperature * random.normal());
                let error = error_at(&point, None);
                if random.uniform() < ((current.0 - error) / temperature).exp() {
                    current = (error, point);
                }
            }
            let evaluate = |point: Point| {
                let mut gradient = vec![0.0; point.len()];
                let value = error_at(&point, Some(&mut gradient));
                let gradient = gradient.iter().map(|&slope| f64::from(slope) / count).collect();
                Evaluation { point, value, gradient }
            };
            let report_loss = |error: f64| {
                on_progress(Loss { training: 2.0 * error.min(best.0), held_back: f64::NAN })
            };
            let found = minimise(current.1, (self.iterations, 0.0), evaluate, report_loss)?;
            if found.value < best.0 {
                best = (found.value, found.point);
            }
        }
        network.weights = best.1.iter().map(|&weight| weight as f32).collect();
        Ok(network)
    }
}

#[cfg(test)]
mod tests {
    use ndarray::Array2;

    use super::*;

    #[test]
    fn hidden_sizes_are_matas() {
        assert_eq!([3, 5, 3 * 5, 5 * 5, 5 * 10].map(hidden_units), [2, 3, 10, 16, 33]);
    }

    #[test]
    fn five_units_learn_a_sine_from_any_seed() {
        let x = Array2::from_shape_fn((41, 1), |(row, _)| row as f32 / 20.0 - 1.0);
        let y = x.mapv(|x| (std::f32::consts::PI * x).sin());
        let samples = Samples::of(x.clone(), y.clone());
        for seed in 0..5 {
            let annealing = Annealing { cycles: 10, perturbations: 50, iterations: 100 };
            let shape = (vec![1, 5, 1], Activation::Logistic);
            let network = annealing.train(shape, &samples, &mut Random::new(seed), &mut |_| Ok(()));
            let errors = network.unwrap().predict(x.view()) - &y;
            assert!(errors.pow2().mean().unwrap().sqrt() < 0.02, "seed {seed}");
        }
    }
}
