//! Cross-validation of a recipe: its predictions of rows that played no part in the fit.

use ndarray::Array2;
use rayon::prelude::*;
use sondeo_numerics::Random;
use sondeo_sdk::model::{Error, Result};
use sondeo_sdk::{Folds, Score};

use crate::band::Band;
use crate::blend::{blended, prior, products, shares};
use crate::fit::Fitted;
use crate::folds::{BlindInterval, Fold};
use crate::monitor::Monitor;
use crate::recipe::Recipe;
use crate::samples::{Samples, evenly_spaced, random_index, rows_of};
use crate::score::pairs;
use crate::study::Study;

/// Permutation importance is measured on at most this many rows of each well.
const IMPORTANCE_ROWS: usize = 1000;

/// The prediction of one target in one blind well or block, on the model's scale.
pub(crate) struct BlindPrediction<'a> {
    fold: usize,
    target: usize,
    pub(crate) part: &'a BlindInterval,
    /// The rows of the interval that have the target.
    pub(crate) rows: Vec<usize>,
    pub(crate) measured: Vec<f64>,
    /// The prediction of each method.
    by_method: Vec<Vec<f64>>,
    /// The mean products of the methods' errors on a subset of rows: first as they are, and then with each input in
    /// turn replaced by that of random training rows.
    shuffled: Vec<Array2<f64>>,
    /// The blend of the methods, with weights that were fitted on the other folds.
    pub(crate) predicted: Vec<f64>,
    shares: Vec<f64>,
}

/// The blind predictions of one target.
pub(crate) struct Validation<'a> {
    pub(crate) predictions: Vec<BlindPrediction<'a>>,
    /// Which predictions are of one blind well. Where blocks are left out, each block counts as a well.
    pub(crate) by_well: Folds,
    /// The weight of each method, fitted on all the folds.
    pub(crate) shares: Vec<f64>,
}

/// Cross-validates a recipe for each target. It fails if a fit does, or if a target has too few rows to leave any out.
pub(crate) fn validate<'a>(
    study: &Study,
    recipe: &Recipe,
    folds: &'a [Fold],
    monitor: &Monitor<'_>,
    wants_importance: bool,
) -> Result<Vec<Validation<'a>>> {
    let of_fold = |(number, fold): (usize, &'a Fold)| {
        let (fitted, samples) =
            Fitted::of(study, recipe, &fold.training, &monitor.task(&fold.name))?;
        let (mut predictions, mut random) = (Vec::new(), Random::new(recipe.seed));
        for part in &fold.parts {
            for &target in fold.targets.iter().filter(|&&target| samples.has_enough(target)) {
                let donors = wants_importance.then_some((&samples, &mut random));
                predictions.extend(BlindPrediction::of(
                    study,
                    &fitted,
                    (number, part, target),
                    donors,
                ));
            }
        }
        Ok(predictions)
    };
    let predictions =
        folds.par_iter().enumerate().with_max_len(1).map(of_fold).collect::<Result<Vec<_>>>()?;
    let mut predictions: Vec<BlindPrediction> = predictions.into_iter().flatten().collect();
    predictions.sort_by_key(|blind| (blind.part.well, blind.fold));
    let of_target = |target: usize| {
        let of_target: Vec<BlindPrediction> =
            predictions.extract_if(.., |blind| blind.target == target).collect();
        if of_target.is_empty() {
            let cause =
                format!("too few rows have {} to leave any out", study.targets[target].name);
            return Err(
                Error::new(cause).remedy("give more rows or fewer --inputs, or shorten any window")
            );
        }
        Ok(Validation::of(study, of_target, &prior(&recipe.methods)))
    };
    (0..study.targets.len()).map(of_target).collect()
}

impl<'a> BlindPrediction<'a> {
    fn of(
        study: &Study,
        fitted: &Fitted,
        (fold, part, target): (usize, &'a BlindInterval, usize),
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
            let subset: Vec<usize> = evenly_spaced(rows.len(), IMPORTANCE_ROWS)
                .into_iter()
                .map(|index| rows[index])
                .collect();
            let inputs =
                (0..study.input_names().len()).map(|input| fitted.layout.columns_of(input));
            for columns in [Vec::new()].into_iter().chain(inputs) {
                let mut x = rows_of(&matrix, &subset);
                for mut row in x.rows_mut() {
                    let donor = samples.x.row(random_index(random, samples.rows()));
                    columns.iter().for_each(|&column| row[column] = donor[column]);
                }
                shuffled.push(products(&measured_at(&subset), &predict(&x, &subset)));
            }
        }
        let (measured, by_method) = (measured_at(&rows), predict(&rows_of(&matrix, &rows), &rows));
        Some(Self {
            fold,
            target,
            part,
            rows,
            measured,
            by_method,
            shuffled,
            predicted: Vec::new(),
            shares: Vec::new(),
        })
    }

    pub(crate) fn score(&self) -> Score {
        Score::of(&self.measured, &self.predicted)
    }
}

impl<'a> Validation<'a> {
    fn of(study: &Study, mut predictions: Vec<BlindPrediction<'a>>, prior: &[f64]) -> Self {
        let errors: Vec<_> = predictions
            .iter()
            .map(|blind| (blind.fold, products(&blind.measured, &blind.by_method)))
            .collect();
        let without = |fold: Option<usize>| {
            let others = errors.iter().filter(|(other, _)| Some(*other) != fold);
            shares(&others.map(|(_, products)| products).collect::<Vec<_>>(), prior)
        };
        for blind in &mut predictions {
            blind.shares = without(Some(blind.fold));
            blind.predicted = blended(&blind.shares, &blind.by_method);
        }
        let wells =
            predictions.iter().map(|blind| (blind.fold, study.by_well.well_of(blind.part.well)));
        Self { by_well: Folds::by_key(wells), predictions, shares: without(None) }
    }

    /// The validation RMSE of the blend, in the unit of the target's errors.
    pub(crate) fn rmse(&self) -> f64 {
        self.by_well.validation_rmse(self.predictions.iter().map(BlindPrediction::score))
    }

    /// The validation RMSE of one method alone, in the same unit.
    pub(crate) fn rmse_of_method(&self, method: usize) -> f64 {
        let scores = self
            .predictions
            .iter()
            .map(|blind| Score::of(&blind.measured, &blind.by_method[method]));
        self.by_well.validation_rmse(scores)
    }

    /// The band calibrated on every blind prediction, or on those outside the fold of `without`.
    pub(crate) fn band(&self, without: Option<&BlindPrediction<'_>>) -> Band {
        let others = self
            .predictions
            .iter()
            .filter(|blind| without.is_none_or(|excluded| excluded.fold != blind.fold));
        Band::calibrated(others.flat_map(|blind| pairs(&blind.measured, &blind.predicted)))
    }

    /// The permutation importance of an input: the rise in the mean RMSE over wells when it is shuffled.
    pub(crate) fn importance(&self, input: usize) -> f64 {
        self.by_well.mean_over_wells(self.predictions.iter().map(|blind| {
            let shares = ndarray::ArrayView1::from(&blind.shares);
            let rmse = |products: &Array2<f64>| shares.dot(&products.dot(&shares)).max(0.0).sqrt();
            rmse(&blind.shuffled[input + 1]) - rmse(&blind.shuffled[0])
        }))
    }
}
