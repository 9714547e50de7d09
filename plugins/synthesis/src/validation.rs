//! Predicting rows that played no part in the fit, and what that says of a recipe.

use ndarray::Array2;
use rayon::prelude::*;
use sondeo_numerics::Random;
use sondeo_sdk::model::{Error, Result};
use sondeo_sdk::{Folds, Score};

use crate::band::Band;
use crate::blend::{blended, prior, products, shares};
use crate::fit::Fitted;
use crate::folds::{Fold, Part};
use crate::monitor::Monitor;
use crate::recipe::Recipe;
use crate::samples::{Samples, below, evenly, rows_of};
use crate::score::pairs;
use crate::study::Study;

/// The most rows of a well on which each input's importance is measured.
const IMPORTANCE_ROWS: usize = 1000;

/// One target in one left-out well or block.
pub(crate) struct Trial<'a> {
    fold: usize,
    target: usize,
    pub(crate) part: &'a Part,
    /// Those of the part's rows that have the target.
    pub(crate) rows: Vec<usize>,
    pub(crate) measured: Vec<f64>,
    /// By each method.
    each: Vec<Vec<f64>>,
    /// The mean products of the methods' errors on some rows: first as they are, and then with each
    /// input in turn taken from training rows at random.
    shuffled: Vec<Array2<f64>>,
    /// The methods blended as the other folds advise.
    pub(crate) predicted: Vec<f64>,
    shares: Vec<f64>,
}

/// The trials of one target.
pub(crate) struct Outcome<'a> {
    pub(crate) trials: Vec<Trial<'a>>,
    /// Which trials are of one blind well. Where blocks are left out, each block counts as a well.
    pub(crate) by_well: Folds,
    /// Of each method, as all the folds advise.
    pub(crate) shares: Vec<f64>,
}

/// An outcome for each target.
pub(crate) fn validate<'a>(
    study: &Study,
    recipe: &Recipe,
    folds: &'a [Fold],
    monitor: &Monitor<'_>,
    wants_importance: bool,
) -> Result<Vec<Outcome<'a>>> {
    let of_fold = |(number, fold): (usize, &'a Fold)| {
        let (fitted, samples) =
            Fitted::of(study, recipe, &fold.training, &monitor.task(&fold.name))?;
        let (mut trials, mut random) = (Vec::new(), Random::new(recipe.seed));
        for part in &fold.parts {
            for &target in fold.targets.iter().filter(|&&target| samples.has_enough(target)) {
                let donors = wants_importance.then_some((&samples, &mut random));
                trials.extend(Trial::of(study, &fitted, (number, part, target), donors));
            }
        }
        Ok(trials)
    };
    let trials =
        folds.par_iter().enumerate().with_max_len(1).map(of_fold).collect::<Result<Vec<_>>>()?;
    let mut trials: Vec<Trial> = trials.into_iter().flatten().collect();
    trials.sort_by_key(|trial| (trial.part.well, trial.fold));
    let of_target = |target: usize| {
        let own: Vec<Trial> = trials.extract_if(.., |trial| trial.target == target).collect();
        if own.is_empty() {
            let cause =
                format!("too few rows have {} to leave any out", study.targets[target].name);
            return Err(
                Error::new(cause).remedy("give more rows, fewer --inputs or a shorter --window")
            );
        }
        Ok(Outcome::of(study, own, &prior(&recipe.methods)))
    };
    (0..study.targets.len()).map(of_target).collect()
}

impl<'a> Trial<'a> {
    fn of(
        study: &Study,
        fitted: &Fitted,
        (fold, part, target): (usize, &'a Part, usize),
        donors: Option<(&Samples, &mut Random)>,
    ) -> Option<Self> {
        let logs = &study.wells[part.well];
        let rows: Vec<usize> =
            part.rows.iter().copied().filter(|&row| logs.has(target, row)).collect();
        rows.first()?;
        let matrix = fitted.layout.matrix(logs);
        let measured_at =
            |rows: &[usize]| rows.iter().map(|&row| logs.targets[target][row]).collect::<Vec<_>>();
        let predict = |x: &Array2<f32>, rows: &[usize]| {
            let zones: Vec<String> =
                rows.iter().filter_map(|&row| logs.zones.get(row).cloned()).collect();
            fitted.predict(x, &zones).swap_remove(target)
        };
        let mut shuffled = Vec::new();
        if let Some((samples, random)) = donors {
            let few: Vec<usize> =
                evenly(rows.len(), IMPORTANCE_ROWS).into_iter().map(|place| rows[place]).collect();
            let inputs =
                (0..study.input_names().len()).map(|input| fitted.layout.columns_of(input));
            for columns in [Vec::new()].into_iter().chain(inputs) {
                let mut x = rows_of(&matrix, &few);
                for mut row in x.rows_mut() {
                    let donor = samples.x.row(below(random, samples.rows()));
                    columns.iter().for_each(|&column| row[column] = donor[column]);
                }
                shuffled.push(products(&measured_at(&few), &predict(&x, &few)));
            }
        }
        let (measured, each) = (measured_at(&rows), predict(&rows_of(&matrix, &rows), &rows));
        Some(Self {
            fold,
            target,
            part,
            rows,
            measured,
            each,
            shuffled,
            predicted: Vec::new(),
            shares: Vec::new(),
        })
    }

    pub(crate) fn score(&self) -> Score {
        Score::of(&self.measured, &self.predicted)
    }
}

impl<'a> Outcome<'a> {
    fn of(study: &Study, mut trials: Vec<Trial<'a>>, prior: &[f64]) -> Self {
        let errors: Vec<_> = trials
            .iter()
            .map(|trial| (trial.fold, products(&trial.measured, &trial.each)))
            .collect();
        let without = |fold: Option<usize>| {
            let others = errors.iter().filter(|(own, _)| Some(*own) != fold);
            shares(&others.map(|(_, products)| products).collect::<Vec<_>>(), prior)
        };
        for trial in &mut trials {
            trial.shares = without(Some(trial.fold));
            trial.predicted = blended(&trial.shares, &trial.each);
        }
        let wells = trials.iter().map(|trial| (trial.fold, study.by_well.well_of(trial.part.well)));
        Self { by_well: Folds::by_key(wells), trials, shares: without(None) }
    }

    /// The validation RMSE of the blend, in the unit of the target's errors.
    pub(crate) fn rmse(&self) -> f64 {
        self.by_well.validation_rmse(self.trials.iter().map(Trial::score))
    }

    /// The validation RMSE of one method alone, in the same unit.
    pub(crate) fn rmse_of_method(&self, method: usize) -> f64 {
        let scores =
            self.trials.iter().map(|trial| Score::of(&trial.measured, &trial.each[method]));
        self.by_well.validation_rmse(scores)
    }

    /// Calibrated on every trial, or on those outside one's fold.
    pub(crate) fn band(&self, without: Option<&Trial<'_>>) -> Band {
        let others =
            self.trials.iter().filter(|trial| without.is_none_or(|own| own.fold != trial.fold));
        Band::calibrated(others.flat_map(|trial| pairs(&trial.measured, &trial.predicted)))
    }

    /// How much the mean error over wells rises when an input is shuffled.
    pub(crate) fn importance(&self, input: usize) -> f64 {
        self.by_well.mean_over_wells(self.trials.iter().map(|trial| {
            let shares = ndarray::ArrayView1::from(&trial.shares);
            let rmse = |products: &Array2<f64>| shares.dot(&products.dot(&shares)).max(0.0).sqrt();
            rmse(&trial.shuffled[input + 1]) - rmse(&trial.shuffled[0])
        }))
    }
}
