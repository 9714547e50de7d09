//! Training a network by Adam (Kingma and Ba, 2015), with early stopping.

use multiversion::multiversion;
use ndarray::{Array2, s};
use sondeo_numerics::Random;
use sondeo_sdk::model::Result;

use super::Listener;
use super::network::{Activation, Network, Workspace};
use crate::samples::{Samples, random_index};

const MEAN_DECAY: f32 = 0.9;
const SQUARE_DECAY: f32 = 0.999;
/// Early stopping holds back every tenth of this many blocks of neighbouring rows.
const BLOCKS: usize = 40;
/// A small training set gets more epochs, so that there are at least this many steps.
const MIN_STEPS: usize = 2000;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Schedule {
    /// A constant learning rate, stopping once the holdout loss has not improved for `patience` epochs; 0 never stops
    /// early.
    Epochs { most: usize, patience: usize },
    /// About this many rows in all, with a learning rate that decays to zero along a cosine.
    Rows(usize),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Adam {
    pub(crate) length: Schedule,
    pub(crate) batch: usize,
    pub(crate) rate: f64,
}

/// Mean squared errors of the scaled targets.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Loss {
    pub(crate) training: f64,
    /// The loss on the holdout rows, or NaN if there are none.
    pub(crate) held_back: f64,
}

impl Adam {
    fn epochs(self, rows: usize) -> usize {
        match self.length {
            Schedule::Epochs { most, .. } => most,
            Schedule::Rows(all) => (all / rows).clamp(1, 60.max(MIN_STEPS * self.batch / rows)),
        }
    }

    pub(super) fn train(
        self,
        (sizes, activation): (Vec<usize>, Activation),
        samples: &Samples,
        random: &mut Random,
        on_progress: Listener<'_>,
    ) -> Result<Network> {
        let mut network = Network::new(sizes, activation, |inputs, outputs| {
            (2.0 * random.uniform() - 1.0) * (6.0 / (inputs + outputs) as f64).sqrt()
        });
        let patience = match self.length {
            Schedule::Epochs { patience, .. } if samples.rows() >= BLOCKS => patience,
            _ => 0,
        };
        let holdout_block = random_index(random, 10);
        let (holdout, mut order): (Vec<usize>, Vec<usize>) = (0..samples.rows())
            .partition(|row| patience > 0 && row * BLOCKS / samples.rows() % 10 == holdout_block);
        let holdout = samples.take(&holdout);
        let (epochs, batch) = (self.epochs(order.len()), self.batch.min(order.len()));
        let steps = epochs * order.len().div_ceil(batch);

        let mut x = Array2::zeros((batch, samples.x.ncols()));
        let mut y = Array2::zeros((batch, samples.y.ncols()));
        let [mut gradient, mut means, mut squares] =
            [(); 3].map(|()| vec![0.0; network.weights.len()]);
        let (mut work, mut step) = (Workspace::default(), 0.0);
        let mut best = (f64::INFINITY, 0, network.clone());
        let present = |y: &Array2<f32>| y.iter().filter(|value| !value.is_nan()).count() as f64;
        let holdout_count = present(&holdout.y);
        let count = present(&samples.y) - present(&holdout.y);
        for epoch in 0..epochs {
            (1..order.len())
                .rev()
                .for_each(|index| order.swap(index, random_index(random, index + 1)));
            let mut error = 0.0;
            for rows in order.chunks(batch) {
                samples.draw(rows, random, &mut x, &mut y);
                let (x, y) = (x.slice(s![..rows.len(), ..]), y.slice(s![..rows.len(), ..]));
                error += network.error(x, y, &mut work, Some(&mut gradient));
                let rate_decay = match self.length {
                    Schedule::Epochs { .. } => 1.0,
                    Schedule::Rows(_) => {
                        0.5 + 0.5 * (std::f64::consts::PI * step / steps as f64).cos()
                    }
                };
                step += 1.0;
                let bias_correction = |decay: f32| 1.0 - f64::from(decay).powf(step);
                let rate = self.rate * rate_decay * bias_correction(SQUARE_DECAY).sqrt()
                    / bias_correction(MEAN_DECAY);
                update(&mut network.weights, &gradient, &mut means, &mut squares, rate as f32);
            }
            let held_back = 2.0
                * network.error(holdout.x.view(), holdout.y.view(), &mut work, None)
                / holdout_count;
            on_progress(Loss { training: 2.0 * error / count, held_back })?;
            if held_back < best.0 {
                best = (held_back, epoch, network.clone());
            } else if patience > 0 && epoch >= best.1 + patience {
                break;
            }
        }
        Ok(if best.0.is_finite() { best.2 } else { network })
    }
}

#[multiversion(targets("x86_64+avx512f", "x86_64+avx2+fma"))]
fn update(
    weights: &mut [f32],
    gradient: &[f32],
    means: &mut [f32],
    squares: &mut [f32],
    rate: f32,
) {
    let moments = means.iter_mut().zip(squares);
    for ((weight, slope), (mean, square)) in weights.iter_mut().zip(gradient).zip(moments) {
        // The tiny terms keep an idle unit's moments from decaying into slow subnormal numbers.
        *mean = MEAN_DECAY * *mean + (1.0 - MEAN_DECAY) * slope + 1e-25;
        *square = SQUARE_DECAY * *square + (1.0 - SQUARE_DECAY) * slope * slope + 1e-25;
        *weight -= rate * *mean / (square.sqrt() + 1e-6);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn noise_stops_training_early_and_the_best_epoch_is_kept() {
        let mut random = Random::new(3);
        let mut noise = |columns| Array2::from_shape_fn((200, columns), |_| random.normal() as f32);
        let samples = Samples::of(noise(8), noise(1));
        let train = |most| {
            let adam =
                Adam { length: Schedule::Epochs { most, patience: 5 }, batch: 20, rate: 0.01 };
            let (mut losses, shape) = (Vec::new(), (vec![8, 32, 1], Activation::Relu));
            let mut on_progress = |loss: Loss| {
                losses.push(loss.held_back);
                Ok(())
            };
            (adam.train(shape, &samples, &mut Random::new(1), &mut on_progress).unwrap(), losses)
        };
        let (network, losses) = train(500);
        let best = losses.len() - 6;
        assert!(losses.len() < 100 && losses.iter().all(|&loss| loss >= losses[best]));
        assert_eq!(network.weights, train(best + 1).0.weights);
    }
}
