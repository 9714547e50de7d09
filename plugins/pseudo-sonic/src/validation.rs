//! Model selection: recipes compared by nested leave-one-well-out cross-validation.

use sondeo_sdk::model::{Error, Result};
use sondeo_sdk::{Folds, Job, Score};

use crate::field::{Field, Laws, Recipe, Well};

/// A well's recipe is chosen without its inner fold. There are at most this many such folds.
const MAX_INNER_FOLDS: usize = 10;

/// One recipe's RMS errors in µs/ft. They are infinite where the recipe cannot be fitted.
struct Candidate {
    /// The error in each well when it is blind.
    left_out: Vec<f64>,
    /// For each inner fold, the mean blind-well error in a field that lacks that fold altogether.
    without_fold: Vec<f64>,
    failure: Option<Error>,
}

/// The recipes and their errors. Recipes that differ only in their cap lie together.
pub(crate) struct ModelSelection<'a> {
    field: &'a Field<'a>,
    /// The folds of the nested cross-validation.
    inner: Folds,
    pub(crate) recipes: Vec<Recipe<'a>>,
    candidates: Vec<Candidate>,
}

/// The result of choosing among some recipes, separately for each blind well.
pub(crate) struct Choice {
    /// For each well, the recipe that was chosen without it, and that recipe's blind error there in µs/ft.
    pub(crate) by_well: Vec<(usize, f64)>,
    /// The recipe that is best over all the wells.
    pub(crate) recipe: usize,
    pub(crate) rms: f64,
}

impl Well<'_> {
    /// The predicted slowness in µs/ft at each usable row, by the zones' laws or by the root zone's alone.
    pub(crate) fn predicted(&self, laws: &Laws, by_zone: bool) -> Vec<f64> {
        let local = laws.at(self.position_m);
        let mut predicted = vec![f64::NAN; self.logs.depth_ft.len()];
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

    /// The criterion of selection: the RMS error in µs/ft, over N − 1. It is infinite unless every sample is predicted.
    pub(crate) fn rms(&self, predicted: &[f64]) -> f64 {
        let rows = || self.parts.iter().flat_map(|part| &part.rows);
        let squares: f64 =
            rows().map(|&row| (predicted[row] - self.logs.sonic_us_ft[row]).powi(2)).sum();
        (squares / (rows().count() - 1) as f64).sqrt().min(f64::INFINITY)
    }
}

impl Candidate {
    /// `inner` are the folds without which a recipe is chosen. That is skipped if it has no rivals.
    fn of(field: &Field<'_>, inner: &Folds, recipe: Recipe<'_>, needs_choice: bool) -> Self {
        let (prepared, wells, mut failure) = (field.prepare(recipe), &field.wells, None);
        let rms = |fitted: &Result<(Laws, f64)>, well: usize| {
            fitted.as_ref().map_or(f64::INFINITY, |(laws, _)| {
                wells[well].rms(&wells[well].predicted(laws, true))
            })
        };
        let mut left_out = vec![f64::INFINITY; wells.len()];
        for fold in 0..field.folds.fold_count() {
            let fitted = prepared.fit(&field.folds.training(&[fold]));
            let blind = field.folds.blind(fold);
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
        for [first, second] in pairs.filter(|_| needs_choice && count > 2) {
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

impl<'a> ModelSelection<'a> {
    pub(crate) fn of(
        job: &Job<'_>,
        field: &'a Field<'a>,
        recipes: Vec<Recipe<'a>>,
    ) -> Result<Self> {
        let inner = field.folds.clone().at_most(MAX_INNER_FOLDS);
        let candidates = job.in_parallel("leaving out each well", &recipes, |&recipe| {
            Ok(Candidate::of(field, &inner, recipe, recipes.len() > 1))
        })?;
        Ok(Self { field, inner, recipes, candidates })
    }

    fn choice(&self, among: std::ops::Range<usize>) -> Choice {
        let best_by = |error: &dyn Fn(&Candidate) -> f64| {
            among
                .clone()
                .min_by(|&a, &b| error(&self.candidates[a]).total_cmp(&error(&self.candidates[b])))
                .unwrap_or(0)
        };
        let chosen = |well: usize| {
            let recipe = best_by(&|candidate| candidate.without_fold[self.inner.fold_of(well)]);
            (recipe, self.candidates[recipe].left_out[well])
        };
        let by_well: Vec<(usize, f64)> = (0..self.field.wells.len()).map(chosen).collect();
        let folds = &self.field.folds;
        let rms = folds.mean_over_wells(by_well.iter().map(|(_, rms)| *rms));
        Choice {
            by_well,
            recipe: best_by(&|candidate| folds.mean_over_wells(candidate.left_out.iter().copied())),
            rms,
        }
    }

    /// A choice of cap for each combination of the other settings, the best first.
    pub(crate) fn ranking(&self) -> Vec<Choice> {
        let uncapped = |recipe: &Recipe<'a>| Recipe { cap_ohm_m: None, ..*recipe };
        let (mut ranking, mut first) = (Vec::new(), 0);
        for run in self.recipes.chunk_by(|a, b| uncapped(a) == uncapped(b)) {
            ranking.push(self.choice(first..first + run.len()));
            first += run.len();
        }
        ranking.sort_by(|a, b| a.rms.total_cmp(&b.rms));
        ranking
    }

    /// The choice among all the recipes. It is `None` with fewer than three wells, or if some well cannot be predicted.
    pub(crate) fn reselected(&self) -> Option<Choice> {
        Some(self.choice(0..self.recipes.len()))
            .filter(|choice| self.field.folds.well_count() > 2 && choice.rms.is_finite())
    }

    pub(crate) fn failure(&self, recipe: usize) -> Option<&Error> {
        self.candidates[recipe].failure.as_ref()
    }

    /// Each well's blind prediction in µs/ft: first by the zones' laws, and then by the root zone's alone.
    pub(crate) fn blind(&self, job: &Job<'_>, choice: &Choice) -> Result<Vec<[Vec<f64>; 2]>> {
        let (field, folds) = (self.field, &self.field.folds);
        job.in_parallel("finding the band", &folds.training(&[]), |&well| {
            let prepared = field.prepare(self.recipes[choice.by_well[well].0]);
            let (laws, _) = prepared.fit(&folds.training(&[folds.fold_of(well)]))?;
            Ok([true, false].map(|by_zone| field.wells[well].predicted(&laws, by_zone)))
        })
    }

    /// The mean over wells of the blind RMSE, in µs/ft. It is NaN if some well cannot be left out.
    pub(crate) fn validation_rmse(&self, job: &Job<'_>, choice: &Choice) -> Result<f64> {
        if !choice.rms.is_finite() {
            return Ok(f64::NAN);
        }
        let wells = self.field.wells.iter().zip(self.blind(job, choice)?);
        let scores = wells.map(|(well, [zoned, _])| Score::of(well.logs.sonic_us_ft, &zoned));
        Ok(self.field.folds.validation_rmse(scores))
    }
}
