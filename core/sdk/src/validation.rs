//! Cross-validation by well: each well is predicted by a fit that has seen none of its files.

use std::borrow::Borrow;
use std::collections::{HashMap, HashSet};
use std::hash::Hash;

use sondeo_model::{Result, WellId};

use crate::{Job, Operation, Score};

/// The inputs of a fit, grouped by well for leave-one-well-out cross-validation.
///
/// An input is a file, a logging run or a pick, and is known by its index in the caller's list. All
/// the inputs of one well are left out together, because each would otherwise predict the others.
/// Wells are numbered from 0, in the order in which they first appear.
///
/// ```
/// use sondeo_sdk::model::{Curve, Result};
/// use sondeo_sdk::{Folds, Input, Job, Operation, Plugin, Score, testing::Trial};
///
/// fn plugin() -> Plugin {
///     let fit = Operation::new("fit", "A constant density for the field")
///         .input(Input::all_wells("wells", "Calibration wells").curve("density", "g/cm3"))
///         .validation_rmse("g/cm3");
///     Plugin::new("house", "1.0.0", "Our own methods").operation(fit, run)
/// }
///
/// fn run(job: &Job) -> Result<()> {
///     let wells = job.wells("wells");
///     let logs = wells.iter().map(|well| well.curve("density")).collect::<Result<Vec<_>>>()?;
///     let folds = Folds::by_well(wells.iter().map(|well| well.id()));
///     let scores = folds.cross_validate(
///         job,
///         |training| {
///             let samples: Vec<f64> = training.iter().flat_map(|&i| logs[i]).copied().collect();
///             Ok(samples.iter().sum::<f64>() / samples.len() as f64)
///         },
///         |&mean, blind| Ok(Score::of(logs[blind], &vec![mean; logs[blind].len()])),
///     )?;
///     job.report_validation_rmse(folds.validation_rmse(&scores))
/// }
///
/// sondeo_sdk::export_plugin!(plugin);
///
/// # fn main() -> Result<()> {
/// let density = |value| vec![Curve::numeric("density", "g/cm3", vec![value])];
/// let results = Trial::new(sondeo_entry, "fit")
///     .well("wells", "A-1", density(2.25))
///     .well("wells", "a 01", density(2.25)) // A second file of the same well.
///     .well("wells", "B-2", density(2.5))
///     .run()?;
/// assert_eq!(results.figure("validation_rmse"), Some(0.25));
/// # Ok(())
/// # }
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Folds {
    well_of_input: Vec<usize>,
    wells: usize,
    max_folds: usize,
}

impl Folds {
    /// Makes one fold for each well, from the identity of each input.
    ///
    /// Two inputs that each match a third are left out together, even if they do not match each other.
    pub fn by_well(ids: impl IntoIterator<Item = WellId>) -> Self {
        let ids: Vec<WellId> = ids.into_iter().collect();
        let mut folds = Self::by_key(ids.iter().map(|id| id.names().collect::<Vec<_>>()));
        // A table may have thousands of rows, so only ids that share a key are compared.
        let (mut seen, mut inputs_by_key) = (HashSet::new(), HashMap::<_, Vec<usize>>::new());
        let firsts: Vec<usize> =
            (0..ids.len()).filter(|&input| seen.insert(folds.well_of(input))).collect();
        for input in firsts {
            for key in ids[input].keys() {
                let earlier = inputs_by_key.entry(key).or_default();
                for &other in earlier.iter().filter(|&&other| ids[other].is_same_well(&ids[input]))
                {
                    folds.join(other, input);
                }
                earlier.push(input);
            }
        }
        folds
    }

    /// Makes one fold for each distinct key, for inputs that are grouped by something other than a
    /// [`WellId`], such as a platform or a fault block. Each key then counts as one well.
    pub fn by_key<K: Hash + Eq>(keys: impl IntoIterator<Item = K>) -> Self {
        let mut numbers = HashMap::new();
        let number = |key| {
            let next = numbers.len();
            *numbers.entry(key).or_insert(next)
        };
        let well_of_input = keys.into_iter().map(number).collect();
        Self { well_of_input, wells: numbers.len(), max_folds: usize::MAX }
    }

    /// Takes the wells of two inputs as one, as when a file turns out to be a renamed copy of another.
    /// It panics if there is no such input.
    pub fn join(&mut self, first: usize, second: usize) {
        let wells = [first, second].map(|input| self.well_of(input));
        let (kept, dropped) = (wells[0].min(wells[1]), wells[0].max(wells[1]));
        if kept != dropped {
            for well in &mut self.well_of_input {
                *well = if *well == dropped { kept } else { *well - usize::from(*well > dropped) };
            }
            self.wells -= 1;
        }
    }

    /// Deals the wells in turn into at most this many folds, so that a costly fit is repeated less
    /// often (grouped k-fold cross-validation). A limit under 2 counts as 2.
    #[must_use]
    pub fn at_most(self, folds: usize) -> Self {
        Self { max_folds: folds.max(2), ..self }
    }

    /// The number of different wells. With fewer than two there is no blind well.
    pub fn well_count(&self) -> usize {
        self.wells
    }

    /// The number of folds, which is that of the wells unless [`at_most`](Self::at_most) limits it.
    pub fn fold_count(&self) -> usize {
        self.wells.min(self.max_folds)
    }

    /// The number of the well that an input belongs to. It panics if there is no such input.
    pub fn well_of(&self, input: usize) -> usize {
        self.well_of_input[input]
    }

    /// The number of the fold that leaves an input out. It panics if there is no such input.
    pub fn fold_of(&self, input: usize) -> usize {
        self.well_of(input) % self.max_folds
    }

    /// The inputs that a fold leaves out, in order.
    pub fn blind(&self, fold: usize) -> Vec<usize> {
        (0..self.well_of_input.len()).filter(|&input| self.fold_of(input) == fold).collect()
    }

    /// The inputs that are in none of these folds, in order. Nested cross-validation leaves out two.
    pub fn training(&self, left_out: &[usize]) -> Vec<usize> {
        let inputs = 0..self.well_of_input.len();
        inputs.filter(|&input| !left_out.contains(&self.fold_of(input))).collect()
    }

    /// Calls `fit` once for each fold with its training inputs, and then `predict` with that model for
    /// each of its blind inputs. The folds run on the job's threads, with progress shown.
    ///
    /// It returns what `predict` gave for each input, in the order of the inputs. With fewer than two
    /// wells, nothing is fitted and the list is empty. It fails with the first error of either
    /// function, or when the user cancels the job.
    pub fn cross_validate<Model, T: Send>(
        &self,
        job: &Job<'_>,
        fit: impl Fn(&[usize]) -> Result<Model> + Sync,
        predict: impl Fn(&Model, usize) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        let folds: Vec<usize> = (0..self.fold_count()).filter(|_| self.wells > 1).collect();
        let by_fold = job.in_parallel("leaving out each well", &folds, |&fold| {
            let model = fit(&self.training(&[fold]))?;
            let blind = self.blind(fold).into_iter();
            blind.map(|input| Ok((input, predict(&model, input)?))).collect::<Result<Vec<_>>>()
        })?;
        let mut results: Vec<(usize, T)> = by_fold.into_iter().flatten().collect();
        results.sort_by_key(|(input, _)| *input);
        Ok(results.into_iter().map(|(_, result)| result).collect())
    }

    /// The mean over wells of each blind well's RMSE, from a score for each input, in the scores' unit.
    ///
    /// A well's inputs are pooled sample by sample, so the well counts once however many files it has.
    /// Wells without samples are skipped. It is NaN if none is left.
    pub fn validation_rmse(&self, scores: impl IntoIterator<Item = impl Borrow<Score>>) -> f64 {
        let squares = scores
            .into_iter()
            .map(|score| *score.borrow())
            .map(|score| (score.samples as f64, score.rmse.powi(2)));
        self.mean_of_weighted_means(squares, f64::sqrt)
    }

    /// The mean over wells of any figure, from its value for each input. A well counts once, with the
    /// mean of its inputs. NaN values are skipped, and the result is NaN if none is left.
    pub fn mean_over_wells(&self, values: impl IntoIterator<Item = f64>) -> f64 {
        self.mean_of_weighted_means(values.into_iter().map(|value| (1.0, value)), |mean| mean)
    }

    fn mean_of_weighted_means(
        &self,
        weighted: impl Iterator<Item = (f64, f64)>,
        transform: fn(f64) -> f64,
    ) -> f64 {
        let mut by_well = vec![Vec::new(); self.wells];
        for (&well, (weight, value)) in self.well_of_input.iter().zip(weighted) {
            by_well[well].extend((!value.is_nan()).then_some((weight, value)));
        }
        by_well.retain(|inputs| !inputs.is_empty());
        let of_well = |inputs: &Vec<(f64, f64)>| {
            let total: f64 = inputs.iter().map(|(weight, _)| weight).sum();
            transform(inputs.iter().map(|(weight, value)| weight / total * value).sum())
        };
        by_well.iter().map(of_well).sum::<f64>() / by_well.len() as f64
    }
}

/// The key under which every fit reports its error in blind wells.
pub const VALIDATION_RMSE: &str = "validation_rmse";

impl Operation {
    /// Declares the figure `validation_rmse`, which every fit reports, in the unit of what is predicted.
    #[must_use]
    pub fn validation_rmse(self, unit: &str) -> Self {
        let help = "The mean over wells of the RMSE when that well is left out of the fit";
        self.figure(VALIDATION_RMSE, unit, help)
    }
}

impl Job<'_> {
    /// Reports the figure `validation_rmse`. NaN, where there is no blind well, is reported as null.
    pub fn report_validation_rmse(&self, rmse: f64) -> Result<()> {
        self.report(&HashMap::from([(VALIDATION_RMSE, rmse)]))
    }

    /// Warns of each predicted log of these families that a fit is about to learn from. The host
    /// warns of a curve that is computed from a prediction, but not of one that `--curve` names.
    #[doc(hidden)]
    pub fn warn_of_fitting_predictions(&self, well: &crate::WellInput<'_>, families: &[&str]) {
        let logs = families.iter().flat_map(|family| well.labelled_curve(family));
        for log in logs.filter(|log| log.is_stand_in()) {
            self.warn(format!(
                "in {}, {} is itself a prediction, whose errors no score counts",
                well.name(),
                log.name
            ));
        }
    }
}
