//! Recipes compared by their error in wells left out of the fit.

use sondeo_sdk::model::{Error, Result};
use sondeo_sdk::{Folds, Job, Score};

use crate::field::{Field, Laws, Recipe, Well};

/// A choice for a well is made without its fold, of which there are at most so many.
const MOST_FOLDS: usize = 10;

/// One recipe's errors. They are infinite where it cannot be fitted.
struct Trial {
    /// In each well, with that left out.
    left_out: Vec<f64>,
    /// For each fold: the mean of such errors, in a field that lacks the fold altogether.
    without_fold: Vec<f64>,
    failure: Option<Error>,
}

/// Recipes, each with the same recipe under other caps next to it.
pub(crate) struct Comparison<'a> {
    field: &'a Field<'a>,
    /// The folds of the nested cross-validation.
    inner: Folds,
    pub(crate) recipes: Vec<Recipe<'a>>,
    trials: Vec<Trial>,
}

/// Some recipes, among which each left-out well had its own choice.
pub(crate) struct Outcome {
    /// For each well: the recipe chosen without it, and the error of that.
    pub(crate) by_well: Vec<(usize, f64)>,
    /// The recipe that is best over all the wells.
    pub(crate) recipe: usize,
    pub(crate) rms: f64,
}

impl Well<'_> {
    /// The prediction in each row that has a sample, by all the zones' laws or by that for everywhere.
    pub(crate) fn predicted(&self, laws: &Laws, by_zone: bool) -> Vec<f64> {
        let (local, mut predicted) =
            (laws.at(self.position_m), vec![f64::NAN; self.logs.depth_ft.len()]);
        for part in &self.parts {
            let slowness =
                local.slowness_within(if by_zone { &part.zones } else { &part.zones[..1] });
            part.rows
                .iter()
                .zip(&part.points)
                .for_each(|(&row, point)| predicted[row] = slowness(point[0], point[1]));
        }
        predicted
    }

    /// Infinite unless every sample is predicted.
    pub(crate) fn rms(&self, predicted: &[f64]) -> f64 {
        let rows = || self.parts.iter().flat_map(|part| &part.rows);
        let squares: f64 =
            rows().map(|&row| (predicted[row] - self.logs.sonic_us_ft[row]).powi(2)).sum();
        (squares / (rows().count() - 1) as f64).sqrt().min(f64::INFINITY)
    }
}

impl Trial {
    /// `inner` are the folds without which a recipe is chosen. That is skipped if it has no rivals.
    fn of(field: &Field<'_>, inner: &Folds, recipe: Recipe<'_>, has_rivals: bool) -> Self {
        let (prepared, wells, mut failure) = (field.prepare(recipe), &field.wells, None);
        let rms = |fitted: &Result<(Laws, f64)>, well: usize| {
            fitted.as_ref().map_or(f64::INFINITY, |(laws, _)| {
                wells[well].rms(&wells[well].predicted(laws, true))
            })
        };
        let mut left_out = vec![f64::INFINITY; wells.len()];
        for fold in 0..field.folds.fold_count() {
            let (fitted, blind) =
                (prepared.fit(&field.folds.training(&[fold])), field.folds.blind(fold));
            blind.iter().for_each(|&well| left_out[well] = rms(&fitted, well));
            if let (Err(error), None) = (fitted, &failure) {
                let name = wells[blind[0]].logs.well.name();
                failure = Some(Error::new(format!("without {name}, {}", error.cause())));
            }
        }
        // One fit without two folds serves the inner validation of each.
        let count = inner.fold_count();
        let pairs = (0..count).flat_map(|first| (0..first).map(move |second| [first, second]));
        let mut errors = vec![vec![f64::NAN; wells.len()]; count];
        for [first, second] in pairs.filter(|_| has_rivals && count > 2) {
            let fitted = prepared.fit(&inner.training(&[first, second]));
            for (absent, scored) in [(first, second), (second, first)] {
                inner
                    .blind(scored)
                    .into_iter()
                    .for_each(|well| errors[absent][well] = rms(&fitted, well));
            }
        }
        let mean = |errors: Vec<f64>| field.folds.mean_over_wells(errors).min(f64::INFINITY);
        Self { left_out, without_fold: errors.into_iter().map(mean).collect(), failure }
    }
}

impl<'a> Comparison<'a> {
    pub(crate) fn of(
        job: &Job<'_>,
        field: &'a Field<'a>,
        recipes: Vec<Recipe<'a>>,
    ) -> Result<Self> {
        let inner = field.folds.clone().at_most(MOST_FOLDS);
        let trials = job.in_parallel("leaving out each well", &recipes, |&recipe| {
            Ok(Trial::of(field, &inner, recipe, recipes.len() > 1))
        })?;
        Ok(Self { field, inner, recipes, trials })
    }

    fn outcome(&self, among: std::ops::Range<usize>) -> Outcome {
        let least = |error: &dyn Fn(&Trial) -> f64| {
            among
                .clone()
                .min_by(|&a, &b| error(&self.trials[a]).total_cmp(&error(&self.trials[b])))
                .unwrap_or(0)
        };
        let chosen = |well: usize| {
            let recipe = least(&|trial| trial.without_fold[self.inner.fold_of(well)]);
            (recipe, self.trials[recipe].left_out[well])
        };
        let by_well: Vec<(usize, f64)> = (0..self.field.wells.len()).map(chosen).collect();
        let folds = &self.field.folds;
        let rms = folds.mean_over_wells(by_well.iter().map(|(_, rms)| *rms));
        Outcome {
            by_well,
            recipe: least(&|trial| folds.mean_over_wells(trial.left_out.iter().copied())),
            rms,
        }
    }

    /// For each recipe with its cap left open, the best first.
    pub(crate) fn ranking(&self) -> Vec<Outcome> {
        let uncapped = |recipe: &Recipe<'a>| Recipe { cap_ohm_m: None, ..*recipe };
        let (mut ranking, mut first) = (Vec::new(), 0);
        for run in self.recipes.chunk_by(|a, b| uncapped(a) == uncapped(b)) {
            ranking.push(self.outcome(first..first + run.len()));
            first += run.len();
        }
        ranking.sort_by(|a, b| a.rms.total_cmp(&b.rms));
        ranking
    }

    /// With everything left open. It takes three wells to choose without one.
    pub(crate) fn reselected(&self) -> Option<Outcome> {
        Some(self.outcome(0..self.recipes.len()))
            .filter(|outcome| self.field.folds.well_count() > 2 && outcome.rms.is_finite())
    }

    pub(crate) fn failure(&self, recipe: usize) -> Option<&Error> {
        self.trials[recipe].failure.as_ref()
    }

    /// For each well: its prediction when left out, by zone and by the law for everywhere.
    pub(crate) fn blind(&self, job: &Job<'_>, outcome: &Outcome) -> Result<Vec<[Vec<f64>; 2]>> {
        let (field, folds) = (self.field, &self.field.folds);
        job.in_parallel("finding the band", &folds.training(&[]), |&well| {
            let prepared = field.prepare(self.recipes[outcome.by_well[well].0]);
            let (laws, _) = prepared.fit(&folds.training(&[folds.fold_of(well)]))?;
            Ok([true, false].map(|by_zone| field.wells[well].predicted(&laws, by_zone)))
        })
    }

    /// The mean over wells of the blind RMSE, in µs/ft. It is NaN if some well cannot be left out.
    pub(crate) fn validation_rmse(&self, job: &Job<'_>, outcome: &Outcome) -> Result<f64> {
        if !outcome.rms.is_finite() {
            return Ok(f64::NAN);
        }
        let wells = self.field.wells.iter().zip(self.blind(job, outcome)?);
        let scores = wells.map(|(well, [zoned, _])| Score::of(well.logs.sonic_us_ft, &zoned));
        Ok(self.field.folds.validation_rmse(scores))
    }
}
