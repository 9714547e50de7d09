//! From the logarithms of Zp, Zs and density to a trace at each angle, and the adjoint.
//!
//! A model has each sample's properties in turn: all three, or after stack only the first.

use multiversion::multiversion;
use sondeo_physics::{Signal, fatti_weights};
use sondeo_sdk::model::seismic::Steps;

use crate::band::Band;
use crate::lanes::Lanes;

/// A wavelet is cut off where it stays under this share of its peak.
const NEGLIGIBLE: f64 = 1e-4;

/// For each angle, whether each sample was recorded.
pub(crate) type Live = Vec<Vec<bool>>;

pub(crate) struct Forward {
    pub(crate) samples: usize,
    pub(crate) properties: usize,
    angles: Vec<Angle>,
}

struct Angle {
    /// What the step in each logarithm counts for.
    weights: [f64; 3],
    /// The difference, and then the wavelet.
    operator: Band,
    adjoint: Band,
}

/// An odd number of a wavelet's samples, about the time of a reflection that is so late.
pub(crate) fn taps(wavelet: &Signal, interval_ms: f64, delay_ms: f64) -> Vec<f64> {
    let lags = Steps::spanning(-wavelet.reach_ms(), wavelet.reach_ms(), interval_ms);
    let all: Vec<f64> = lags.values().map(|lag_ms| wavelet.at(lag_ms - delay_ms)).collect();
    let least = NEGLIGIBLE * all.iter().fold(0.0, |peak: f64, value| peak.max(value.abs()));
    let ends = all.iter().zip(all.iter().rev());
    let spare = ends.take(all.len() / 2).take_while(|(a, b)| a.abs().max(b.abs()) < least).count();
    all[spare..all.len() - spare].to_vec()
}

impl Forward {
    /// Each angle has its wavelet's taps. The step from one sample to the next reflects at the first.
    pub(crate) fn new(
        samples: usize,
        properties: usize,
        gamma: f64,
        angles_deg: &[(f64, Vec<f64>)],
    ) -> Self {
        let angle = |(angle_deg, taps): &(f64, Vec<f64>)| {
            let half = taps.len() / 2;
            let wavelet = |row: usize, step: usize| {
                taps.get((row + half).wrapping_sub(step))
                    .filter(|_| step < samples - 1)
                    .copied()
                    .unwrap_or(0.0)
            };
            let operator = Band::new(samples, [half, half + 1], |row, column| {
                wavelet(row, column.wrapping_sub(1)) - wavelet(row, column)
            });
            let [p, s, density] = fatti_weights(*angle_deg, gamma);
            Angle { weights: [p / 2.0, s / 2.0, density], adjoint: operator.transposed(), operator }
        };
        Self { samples, properties, angles: angles_deg.iter().map(angle).collect() }
    }

    pub(crate) fn unknowns(&self) -> usize {
        self.samples * self.properties
    }

    pub(crate) fn apply(
        &self,
        angle: usize,
        model: &[Lanes],
        spare: &mut Vec<Lanes>,
        trace: &mut Vec<Lanes>,
    ) {
        trace.resize(self.samples, Lanes::default());
        self.merge_into(trace, angle, model, spare, |_, synthetic| synthetic);
    }

    /// Sets each sample of a trace from itself and what the model gives there.
    pub(crate) fn merge_into(
        &self,
        trace: &mut [Lanes],
        angle: usize,
        model: &[Lanes],
        spare: &mut Vec<Lanes>,
        new: impl Fn(f64, f64) -> f64,
    ) {
        let Angle { weights, operator, .. } = &self.angles[angle];
        spare.resize(self.samples, Lanes::default());
        mix(&weights[..self.properties], model, spare);
        operator.each_product(
            spare,
            #[inline(always)]
            |sample, synthetic| trace[sample].update(synthetic, &new),
        );
    }

    pub(crate) fn add_adjoint(&self, angle: usize, trace: &[Lanes], model: &mut [Lanes]) {
        self.adjoint_onto(angle, trace, model, |sum, term| sum + term);
    }

    /// The adjoint of a trace at each angle, whatever the model held.
    pub(crate) fn adjoint(&self, traces: &[Vec<Lanes>], model: &mut Vec<Lanes>) {
        model.resize(self.unknowns(), Lanes::default());
        for (angle, trace) in traces.iter().enumerate() {
            match angle {
                0 => self.adjoint_onto(angle, trace, model, |_, term| term),
                _ => self.add_adjoint(angle, trace, model),
            }
        }
    }

    fn adjoint_onto(
        &self,
        angle: usize,
        trace: &[Lanes],
        model: &mut [Lanes],
        new: impl Fn(f64, f64) -> f64,
    ) {
        let (Angle { weights, adjoint, .. }, count) = (&self.angles[angle], self.properties);
        adjoint.each_product(
            trace,
            #[inline(always)]
            |sample, wavelet_adjoint| {
                for (property, &weight) in model[sample * count..][..count].iter_mut().zip(weights)
                {
                    property.update(wavelet_adjoint, |sum, value| new(sum, weight * value));
                }
            },
        );
    }

    /// The adjoint of one angle's difference and wavelet alone.
    pub(crate) fn wavelet_adjoint(&self, angle: usize, trace: &[Lanes]) -> Vec<Lanes> {
        let mut wavelet_adjoint = Vec::new();
        self.angles[angle].adjoint.multiply(trace, &mut wavelet_adjoint);
        wavelet_adjoint
    }

    /// The energy in [`Self::wavelet_adjoint`] of white noise of variance 1 at one sample.
    pub(crate) fn energy(&self, angle: usize, sample: usize) -> f64 {
        self.angles[angle].operator.row(sample).iter().map(|value| value * value).sum()
    }

    /// The lower half of the adjoint times the operator, over the live samples.
    pub(crate) fn gram(&self, live: &Live) -> Band {
        let count = self.properties;
        let grams: Vec<Band> = self
            .angles
            .iter()
            .zip(live)
            .map(|(angle, live)| angle.operator.gram(|row| live[row]))
            .collect();
        let reach = grams.iter().map(|gram| gram.reach[0]).max().unwrap_or(0);
        Band::new(self.unknowns(), [count * (reach + 1) - 1, 0], |row, column| {
            let ([late, early], [a, b]) =
                ([row / count, column / count], [row % count, column % count]);
            self.angles
                .iter()
                .zip(&grams)
                .map(|(angle, gram)| angle.weights[a] * angle.weights[b] * gram.at(late, early))
                .sum()
        })
    }
}

#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn mix(weights: &[f64], model: &[Lanes], mixed: &mut [Lanes]) {
    for (mixed, sample) in mixed.iter_mut().zip(model.chunks_exact(weights.len())) {
        let mut sum = Lanes::default();
        for (weight, property) in weights.iter().zip(sample) {
            sum.update(property, |sum, value| sum + weight * value);
        }
        *mixed = sum;
    }
}

#[cfg(test)]
mod tests {
    use sondeo_numerics::Random;

    use super::*;
    use crate::assert_close;
    use crate::lanes::{broadcast, dot};

    #[test]
    fn the_operator_passes_the_dot_test_with_lopsided_wavelets() {
        let mut random = Random::new(2);
        for (samples, properties) in [(3, 1), (40, 1), (4, 3), (40, 3)] {
            let angles = [(0.0, 5), (33.0, 11)].map(|(angle_deg, count)| {
                (angle_deg, (0..count).map(|_| random.normal()).collect())
            });
            let forward = Forward::new(samples, properties, 0.45, &angles);
            let [model, trace] = [forward.unknowns(), samples]
                .map(|rows| (0..rows).map(|_| Lanes::of(|_| random.normal())).collect::<Vec<_>>());
            for angle in 0..2 {
                let (mut synthetic, mut adjoint) =
                    (Vec::new(), vec![Lanes::default(); model.len()]);
                forward.apply(angle, &model, &mut Vec::new(), &mut synthetic);
                forward.add_adjoint(angle, &trace, &mut adjoint);
                assert_close(dot(&synthetic, &trace).0, &dot(&model, &adjoint).0, 1e-11);
            }
        }
    }

    #[test]
    fn steps_along_and_off_the_trends_reflect_by_the_reference_weights() {
        let forward = Forward::new(2, 3, 0.5, &[(30.0, vec![1.0])]);
        let reflection = |step: [f64; 3]| {
            let mut trace = Vec::new();
            forward.apply(0, &broadcast([[0.0; 3], step].concat()), &mut Vec::new(), &mut trace);
            trace[0].0[0]
        };
        assert_close(
            [[1.0, 1.3, 0.15], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]].map(reflection),
            &[0.335_417, -0.25, -0.041_667],
            1e-6,
        );
    }
}
