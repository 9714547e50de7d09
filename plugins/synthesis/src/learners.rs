//! The methods, from scaled columns to scaled targets.

mod adam;
mod annealing;
mod conjugate;
mod kernel;
mod lanes;
mod linear;
mod network;
mod trees;

use ndarray::{Array2, ArrayView1, ArrayView2};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use sondeo_numerics::Random;
use sondeo_sdk::model::{Error, Result, check_result_size};

pub(crate) use self::adam::{Adam, Loss, Schedule};
pub(crate) use self::annealing::Annealing;
use self::kernel::Kernel;
use self::linear::Linear;
pub(crate) use self::network::Activation;
use self::network::Network;
pub(crate) use self::trees::TreeSettings;
use self::trees::Trees;
use crate::monitor::Task;
use crate::samples::Samples;

/// The share of the usual jitter that a low-jitter network is trained with.
const LOW_JITTER_SHARE: f32 = 0.25;

/// Receives the loss of each epoch or iteration. It fails once the user has cancelled.
type Listener<'a> = &'a mut dyn FnMut(Loss) -> Result<()>;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Trainer {
    Adam(Adam),
    Annealing(Annealing),
}

/// A method and its hyperparameters. Each `rows` is the maximum number of training rows, taken evenly spaced.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Method {
    /// A multilayer perceptron. If `layers` is empty, it has one hidden layer of Mata's size.
    Mlp {
        layers: Vec<usize>,
        activation: Activation,
        trainer: Trainer,
        members: usize,
        rows: usize,
    },
    Pnn {
        iterations: usize,
        rows: usize,
    },
    Linear,
    Forest {
        settings: TreeSettings,
        rows: usize,
    },
    Boost {
        settings: TreeSettings,
        rate: f64,
        rows: usize,
    },
    /// A network with little jitter, as suits wells whose tools agree.
    LowJitter(Box<Method>),
}

/// A trained model of one method.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Learner {
    /// An ensemble whose outputs are averaged. Each network predicts every target.
    Networks(Vec<Network>),
    /// A regressor for each target, or `None` for a target that had too few rows.
    Regressors(Vec<Option<Regressor>>),
}

#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Regressor {
    Kernel(Kernel),
    Linear(Linear),
    Trees(Trees),
}

impl Method {
    pub(crate) fn name(&self) -> &'static str {
        match self {
            Self::LowJitter(_) => "mlp-trusting",
            Self::Mlp { .. } => "mlp",
            Self::Pnn { .. } => "pnn",
            Self::Linear => "linear",
            Self::Forest { .. } => "forest",
            Self::Boost { .. } => "boost",
        }
    }

    pub(crate) fn fit(&self, samples: &Samples, seed: u64, task: &Task<'_>) -> Result<Learner> {
        let Self::LowJitter(method) = self else {
            return self.fit_as(self.name(), samples, seed, task);
        };
        let mut samples = samples.clone();
        samples.jitters.iter_mut().for_each(|jitter| jitter.size *= LOW_JITTER_SHARE);
        method.fit_as(self.name(), &samples, seed ^ 1 << 32, task)
    }

    fn fit_as(
        &self,
        name: &'static str,
        samples: &Samples,
        seed: u64,
        task: &Task<'_>,
    ) -> Result<Learner> {
        let Self::Mlp { layers, activation, trainer, members, rows } = self else {
            let fit = |target| {
                let samples = samples.of_target(target);
                let fitted = || self.regressor(&samples, seed, task, target);
                samples.has_enough(0).then(fitted).transpose()
            };
            let targets = (0..samples.y.ncols()).into_par_iter();
            return targets.map(fit).collect::<Result<_>>().map(Learner::Regressors);
        };
        let (columns, samples) = (samples.x.ncols(), samples.thinned(*rows));
        let hidden =
            if layers.is_empty() { &vec![annealing::hidden_units(columns)] } else { layers };
        let sizes = [&[columns], &hidden[..], &[samples.y.ncols()]].concat();
        let weights: usize = sizes.windows(2).map(|pair| (pair[0] + 1) * pair[1]).sum();
        check_result_size("the networks", weights as f64 * *members as f64).map_err(|error| {
            error.remedy("ask for fewer or smaller --layers, or a smaller --ensemble")
        })?;
        let train = |member: usize| {
            let mut random = Random::new(seed ^ ((member as u64) << 40));
            let (shape, mut recorder) = ((sizes.clone(), *activation), task.recorder(name, member));
            let on_progress = &mut |loss| recorder.record(loss);
            let network = match trainer {
                Trainer::Adam(adam) => adam.train(shape, &samples, &mut random, on_progress)?,
                Trainer::Annealing(annealing) => {
                    let samples = samples.jittered(&mut random);
                    annealing.train(shape, &samples, &mut random, on_progress)?
                }
            };
            let is_finite = network.weights.iter().all(|weight| weight.is_finite());
            is_finite.then_some(network).ok_or_else(|| {
                Error::new("the network diverged").remedy("train it with a lower learning rate")
            })
        };
        (0..*members).into_par_iter().map(train).collect::<Result<_>>().map(Learner::Networks)
    }

    fn regressor(
        &self,
        samples: &Samples,
        seed: u64,
        task: &Task<'_>,
        target: usize,
    ) -> Result<Regressor> {
        let mut random = Random::new(seed);
        let mut jittered = |rows| samples.thinned(rows).jittered(&mut random);
        match *self {
            Self::Pnn { iterations, rows } => {
                let mut recorder = task.recorder(self.name(), target);
                Kernel::fit(&samples.thinned(rows), iterations, &mut |loss| recorder.record(loss))
                    .map(Regressor::Kernel)
            }
            Self::Forest { settings, rows } => {
                Trees::forest(&jittered(rows), settings, seed).map(Regressor::Trees)
            }
            Self::Boost { settings, rate, rows } => {
                Trees::boosted(&jittered(rows), settings, rate, seed).map(Regressor::Trees)
            }
            Self::Linear | Self::Mlp { .. } | Self::LowJitter(_) => {
                Linear::fit(&jittered(usize::MAX)).map(Regressor::Linear)
            }
        }
    }
}

impl Learner {
    /// A row of targets for each row of `x`.
    pub(crate) fn predict(&self, x: ArrayView2<'_, f32>) -> Array2<f32> {
        match self {
            Self::Networks(networks) => {
                let each: Vec<_> = networks.par_iter().map(|network| network.predict(x)).collect();
                each.into_iter().reduce(|sum, more| sum + more).unwrap_or_default()
                    / networks.len() as f32
            }
            Self::Regressors(regressors) => {
                let mut all = Array2::from_elem((x.nrows(), regressors.len()), f32::NAN);
                for (mut column, regressor) in all.columns_mut().into_iter().zip(regressors) {
                    column.assign(&ArrayView1::from(&match regressor {
                        Some(Regressor::Kernel(kernel)) => kernel.predict(x),
                        Some(Regressor::Linear(linear)) => linear.predict(x),
                        Some(Regressor::Trees(trees)) => trees.predict(x),
                        None => continue,
                    }));
                }
                all
            }
        }
    }

    /// Whether a model read from a file has the right shape for these numbers of columns and targets.
    pub(crate) fn is_valid(&self, columns: usize, targets: usize) -> bool {
        match self {
            Self::Networks(networks) => {
                !networks.is_empty() && networks.iter().all(|one| one.is_valid(columns, targets))
            }
            Self::Regressors(regressors) => {
                regressors.len() == targets
                    && regressors.iter().all(|regressor| match regressor {
                        None => false,
                        Some(Regressor::Kernel(kernel)) => kernel.is_valid(columns),
                        Some(Regressor::Linear(linear)) => linear.is_valid(columns),
                        Some(Regressor::Trees(trees)) => trees.is_valid(columns),
                    })
            }
        }
    }
}
