//! Blocky and bounded post-stack inversion, by alternating the shared solve with a simple step (ADMM).

use crate::band::Band;
use crate::forward::Forward;
use crate::lanes::{self, Lanes};
use crate::prior::Prior;
use crate::system::{Batch, System};

const ITERATIONS: usize = 100;
/// Beside the penalty on steps, the pull toward the low-frequency model keeps this share of its strength.
const SPARSE_PULL: f64 = 0.05;
/// How stiffly a bound holds, against the damping.
const BOUND_STIFFNESS: f64 = 10.0;

#[derive(Debug, Clone, Copy)]
pub(crate) enum Rule {
    /// Steps in the change cost their size, times this.
    Sparse(f64),
    /// Impedance stays within this share of the background's mean from the background.
    Bounded(f64),
}

pub(crate) struct Constraint {
    rule: Rule,
    /// What the rule is about: the steps or the values.
    operator: Band,
    stiffness: f64,
    /// Steps under this size are taken away.
    threshold: f64,
}

impl Constraint {
    pub(crate) fn new(rule: Rule, samples: usize, prior: &Prior, noise: f64) -> Self {
        // The mean size of steps that have the prior's variance, and Laplace's distribution.
        let step = prior.scatter[0] * (1.0 - prior.continuity).sqrt();
        let (operator, stiffness) = match rule {
            Rule::Sparse(weight) => {
                let difference = |row: usize, column: usize| {
                    if row + 1 == samples {
                        0.0
                    } else if column > row {
                        1.0
                    } else {
                        -1.0
                    }
                };
                (Band::new(samples, [0, 1], difference), weight * (noise / step).powi(2) * 4.0)
            }
            Rule::Bounded(_) => (
                Band::new(samples, [0, 0], |_, _| 1.0),
                BOUND_STIFFNESS * (noise / prior.scatter[0]).powi(2),
            ),
        };
        Self { rule, operator, stiffness, threshold: step / 4.0 }
    }

    /// The damping matrix that ADMM needs, in place of the `plain` Tikhonov one.
    pub(crate) fn damping(&self, plain: &Band) -> Band {
        let (gram, pull) = (
            self.operator.gram(|_| true),
            if matches!(self.rule, Rule::Sparse(_)) { SPARSE_PULL } else { 1.0 },
        );
        Band::new(plain.size, [1, 1], |row, column| {
            pull * plain.at(row, column)
                + self.stiffness * gram.at(row.max(column), row.min(column))
        })
    }

    pub(crate) fn solve(&self, system: &System, forward: &Forward, batch: &mut Batch) {
        let (right, adjoint) = (batch.change.clone(), self.operator.transposed());
        // The range of steps that come to nothing, or of the values that are allowed.
        let [low, high] = [-1.0, 1.0].map(|side| match self.rule {
            Rule::Sparse(_) => vec![Lanes::all(side * self.threshold); right.len()],
            Rule::Bounded(share) => {
                let mean = Lanes::of(|lane| {
                    batch.background.iter().map(|row| row.0[lane].exp()).sum::<f64>()
                        / right.len() as f64
                });
                let edge = |row: &Lanes| {
                    Lanes::of(|lane| {
                        (1.0 + side * share * mean.0[lane] / row.0[lane].exp()).max(1e-3).ln()
                    })
                };
                batch.background.iter().map(edge).collect()
            }
        });
        let held = |values: &mut [Lanes]| {
            lanes::update(values, &low, |value, low| if value < low { low } else { value });
            lanes::update(values, &high, |value, high| if value > high { high } else { value });
        };
        let [mut target, mut owed, mut wanted, mut pulled] =
            [(); 4].map(|()| vec![Lanes::default(); right.len()]);
        for _ in 0..ITERATIONS {
            lanes::update(&mut target, &owed, |target, owed| target - owed);
            adjoint.multiply(&target, &mut pulled);
            batch.change.copy_from_slice(&right);
            lanes::add_scaled(&mut batch.change, &Lanes::all(self.stiffness), &pulled);
            system.solve(forward, batch);
            self.operator.multiply(&batch.change, &mut wanted);
            lanes::update(&mut wanted, &owed, |value, owed| value + owed);
            target.copy_from_slice(&wanted);
            held(&mut target);
            if let Rule::Sparse(_) = self.rule {
                // Soft thresholding keeps what lies beyond the range.
                lanes::update(&mut target, &wanted, |held, wanted| wanted - held);
            }
            owed.copy_from_slice(&wanted);
            lanes::update(&mut owed, &target, |wanted, target| wanted - target);
        }
        if let Rule::Bounded(_) = self.rule {
            held(&mut batch.change);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::system::tests::{PRIOR, layer};

    fn impedances(rule: Rule) -> Vec<f64> {
        let ((forward, site), all, mut batch) =
            (layer(&[0.0], 1), vec![vec![true; 101]], Batch::default());
        let constraint = Constraint::new(rule, 101, &PRIOR, 0.01);
        let system =
            System::new(&forward.gram(&all), constraint.damping(&PRIOR.damping(&forward, 0.01)))
                .unwrap();
        batch.load(&forward, &all, &[site], 1.0);
        constraint.solve(&system, &forward, &mut batch);
        lanes::first(&batch.change).iter().map(|change| 7200.0 * change.exp()).collect()
    }

    #[test]
    fn sparse_steps_give_back_a_layers_whole_contrast_and_a_bound_holds() {
        let blocky = impedances(Rule::Sparse(1.0));
        crate::assert_close(
            [46, 50, 53, 56, 20].map(|sample| blocky[sample] / blocky[42]),
            &[1.354, 1.354, 1.354, 1.0, 1.0],
            0.03,
        );
        let bounded = impedances(Rule::Bounded(0.1));
        crate::assert_close(
            [f64::min, f64::max].map(|end| bounded.iter().copied().fold(7200.0, end)),
            &[6480.0, 7920.0],
            0.1,
        );
    }
}
