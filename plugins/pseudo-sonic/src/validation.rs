//! Recipes compared by their error in wells left out of the fit.

use sondeo_numerics::mean;
use sondeo_sdk::Job;
use sondeo_sdk::model::{Error, Result};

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

fn fold(well: &Well<'_>) -> usize {
    well.identity % MOST_FOLDS
}

impl Trial {
    fn of(field: &Field<'_>, recipe: Recipe<'_>, has_rivals: bool) -> Self {
        let (prepared, wells, mut failure) = (field.prepare(recipe), &field.wells, None);
        let mut left_out = vec![f64::INFINITY; wells.len()];
        for (place, well) in wells.iter().enumerate() {
            match prepared.fit(|other| other.identity != well.identity) {
                Ok((laws, _)) => left_out[place] = well.rms(&well.predicted(&laws, true)),
                Err(error) => {
                    failure = failure.or(Some(Error::new(format!(
                        "without {}, {}",
                        well.logs.well.name(),
                        error.cause()
                    ))))
                }
            }
        }
        let folds = field.identities.min(MOST_FOLDS);
        let mut errors = vec![Vec::new(); folds];
        for pair in (0..folds)
            .flat_map(|first| (0..first).map(move |second| [first, second]))
            .filter(|_| has_rivals && folds > 2)
        {
            let laws = prepared.fit(|well| !pair.contains(&fold(well)));
            for well in wells.iter().filter(|well| pair.contains(&fold(well))) {
                let rms = laws
                    .as_ref()
                    .map_or(f64::INFINITY, |(laws, _)| well.rms(&well.predicted(laws, true)));
                errors[pair[0] + pair[1] - fold(well)].push(rms);
            }
        }
        Self {
            left_out,
            without_fold: errors.iter().map(|errors| mean(errors).min(f64::INFINITY)).collect(),
            failure,
        }
    }
}

impl<'a> Comparison<'a> {
    pub(crate) fn of(
        job: &Job<'_>,
        field: &'a Field<'a>,
        recipes: Vec<Recipe<'a>>,
    ) -> Result<Self> {
        let trials = job.in_parallel("leaving out each well", &recipes, |&recipe| {
            Ok(Trial::of(field, recipe, recipes.len() > 1))
        })?;
        Ok(Self { field, recipes, trials })
    }

    fn outcome(&self, among: std::ops::Range<usize>) -> Outcome {
        let least = |error: &dyn Fn(&Trial) -> f64| {
            among
                .clone()
                .min_by(|&a, &b| error(&self.trials[a]).total_cmp(&error(&self.trials[b])))
                .unwrap_or(0)
        };
        let chosen = |(place, well): (usize, &Well<'_>)| {
            let recipe = least(&|trial| trial.without_fold[fold(well)]);
            (recipe, self.trials[recipe].left_out[place])
        };
        let by_well: Vec<(usize, f64)> = self.field.wells.iter().enumerate().map(chosen).collect();
        let rms = mean(&by_well.iter().map(|(_, rms)| *rms).collect::<Vec<_>>());
        Outcome { by_well, recipe: least(&|trial| mean(&trial.left_out)), rms }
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
            .filter(|outcome| self.field.identities > 2 && outcome.rms.is_finite())
    }

    pub(crate) fn failure(&self, recipe: usize) -> Option<&Error> {
        self.trials[recipe].failure.as_ref()
    }

    /// For each well: its prediction when left out, by zone and by the law for everywhere.
    pub(crate) fn blind(&self, job: &Job<'_>, outcome: &Outcome) -> Result<Vec<[Vec<f64>; 2]>> {
        let wells: Vec<_> = self.field.wells.iter().zip(&outcome.by_well).collect();
        job.in_parallel("finding the band", &wells, |&(well, &(recipe, _))| {
            let (laws, _) = self
                .field
                .prepare(self.recipes[recipe])
                .fit(|other| other.identity != well.identity)?;
            Ok([true, false].map(|by_zone| well.predicted(&laws, by_zone)))
        })
    }
}
