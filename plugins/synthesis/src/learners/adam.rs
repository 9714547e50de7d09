//! Training a network by Adam (Kingma and Ba, 2015), with early stopping.

use multiversion::multiversion;
use ndarray::{Array2, s};
use sondeo_numerics::Random;
use sondeo_sdk::model::Result;

use super::Listener;
use super::network::{Activation, Network, Workspace};
use crate::samples::{Samples, below};

const MEAN_DECAY: f32 = 0.9;
const SQUARE_DECAY: f32 = 0.999;
/// Early stopping holds back every tenth of this many blocks of neighbouring rows.
const BLOCKS: usize = 40;
/// A small set is passed over more often, so that the weights have time to settle.
const FEWEST_STEPS: usize = 2000;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Length {
    /// At a steady rate, ending once held-back rows have not improved for `patience` epochs; 0 never ends early.
    Epochs { most: usize, patience: usize },
    /// About this many rows in all, at a rate that falls to nothing.
    Rows(usize),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Adam {
    pub(crate) length: Length,
    pub(crate) batch: usize,
    pub(crate) rate: f64,
}

/// Mean squared errors of the scaled targets.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Loss {
    pub(crate) training: f64,
    /// NaN where nothing is held back.
    pub(crate) held_back: f64,
}

impl Adam {
    fn epochs(self, rows: usize) -> usize {
        match self.length {
            Length::Epochs { most, .. } => most,
            Length::Rows(all) => (all / rows).clamp(1, 60.max(FEWEST_STEPS * self.batch / rows)),
        }
    }

    pub(super) fn train(
        self,
        (sizes, activation): (Vec<usize>, Activation),
        samples: &Samples,
        random: &mut Random,
        listen: Listener<'_>,
    ) -> Result<Network> {
        let mut network = Network::new(sizes, activation, |inputs, outputs| {
            (2.0 * random.uniform() - 1.0) * (6.0 / (inputs + outputs) as f64).sqrt()
        });
        let patience = match self.length {
            Length::Epochs { patience, .. } if samples.rows() >= BLOCKS => patience,
            _ => 0,
        };
        let held_block = below(random, 10);
        let (held, mut order): (Vec<usize>, Vec<usize>) = (0..samples.rows())
            .partition(|row| patience > 0 && row * BLOCKS / samples.rows() % 10 == held_block);
        let held = samples.take(&held);
        let (epochs, batch) = (self.epochs(order.len()), self.batch.min(order.len()));
        let steps = epochs * order.len().div_ceil(batch);

        let mut x = Array2::zeros((batch, samples.x.ncols()));
        let mut y = Array2::zeros((batch, samples.y.ncols()));
        let [mut gradient, mut means, mut squares] =
            [(); 3].map(|()| vec![0.0; network.weights.len()]);
        let (mut work, mut step) = (Workspace::default(), 0.0);
        let mut best = (f64::INFINITY, 0, network.clone());
        let present = |y: &Array2<f32>| y.iter().filter(|value| !value.is_nan()).count() as f64;
        let (held_count, count) = (present(&held.y), present(&samples.y) - present(&held.y));
        for epoch in 0..epochs {
            (1..order.len()).rev().for_each(|place| order.swap(place, below(random, place + 1)));
            let mut error = 0.0;
            for rows in order.chunks(batch) {
                samples.draw(rows, random, &mut x, &mut y);
                let (x, y) = (x.slice(s![..rows.len(), ..]), y.slice(s![..rows.len(), ..]));
                error += network.error(x, y, &mut work, Some(&mut gradient));
                let fall = match self.length {
                    Length::Epochs { .. } => 1.0,
                    Length::Rows(_) => {
                        0.5 + 0.5 * (std::f64::consts::PI * step / steps as f64).cos()
                    }
                };
                step += 1.0;
                let unbias = |decay: f32| 1.0 - f64::from(decay).powf(step);
                let rate = self.rate * fall * unbias(SQUARE_DECAY).sqrt() / unbias(MEAN_DECAY);
                update(&mut network.weights, &gradient, &mut means, &mut squares, rate as f32);
            }
            let held_back =
                2.0 * network.error(held.x.view(), held.y.view(), &mut work, None) / held_count;
            listen(Loss { training: 2.0 * error / count, held_back })?;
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
            let adam = Adam { length: Length::Epochs { most, patience: 5 }, batch: 20, rate: 0.01 };
            let (mut losses, shape) = (Vec::new(), (vec![8, 32, 1], Activation::Relu));
            let mut listen = |loss: Loss| {
                losses.push(loss.held_back);
                Ok(())
            };
            (adam.train(shape, &samples, &mut Random::new(1), &mut listen).unwrap(), losses)
        };
        let (network, losses) = train(500);
        let best = losses.len() - 6;
        assert!(losses.len() < 100 && losses.iter().all(|&loss| loss >= losses[best]));
        assert_eq!(network.weights, train(best + 1).0.weights);
    }
}
