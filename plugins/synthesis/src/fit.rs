//! One fit to a set of training rows: ranges, scaling, feature selection, and each method's model.

use std::collections::BTreeMap;

use ndarray::{Array2, ArrayView2};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use sondeo_numerics::quantile;
use sondeo_sdk::model::{Error, Result};

use crate::columns::{Feature, Layout, Scaling};
use crate::folds::Rows;
use crate::imputation::impute;
use crate::learners::{Learner, Method};
use crate::logs::Logs;
use crate::monitor::Task;
use crate::recipe::Recipe;
use crate::samples::{Jitter, Samples, rows_of};
use crate::score::range;
use crate::stepwise;
use crate::study::Study;
use crate::transform::Transform;

/// Conditioning clips this share of each input at either end.
const CLIPPED: f64 = 0.002;
/// The jitter of an input of no known family, in its standard deviations.
const UNKNOWN_JITTER: f64 = 0.05;
/// A run of this many equal readings is taken to come from a stuck tool.
const FLAT_ROWS: usize = 20;
/// A zone with fewer rows of a target takes the general model.
const ZONE_ROWS: usize = 100;
/// Stepwise selection uses at most this many evenly spaced rows.
const STEPWISE_ROWS: usize = 20_000;

#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Fitted {
    pub(crate) layout: Layout,
    /// The standardisation of each target.
    pub(crate) scalings: Vec<Scaling>,
    /// The zones of the training rows, where zones play a part.
    pub(crate) zones: Vec<String>,
    /// The minimum and maximum of each input in each zone that has a model of its own.
    #[serde(default)]
    pub(crate) zone_ranges: BTreeMap<String, Vec<[f64; 2]>>,
    pub(crate) members: Vec<Member>,
    #[serde(skip)]
    pub(crate) selection: Vec<Selected>,
}

#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Member {
    pub(crate) method: String,
    pub(crate) general: Learner,
    /// The zones that have a model of their own.
    pub(crate) zones: Vec<(String, Learner)>,
}

/// A step of stepwise selection. Errors are in the target's unit or, of several, in standard deviations.
#[derive(Debug, Serialize)]
pub(crate) struct Selected {
    pub(crate) step: usize,
    pub(crate) input: String,
    pub(crate) training_rmse: f64,
    pub(crate) validation_rmse: f64,
    pub(crate) kept: bool,
}

/// The training rows of one fit, with what is needed to prepare them.
struct Training<'a> {
    study: &'a Study,
    recipe: &'a Recipe,
    rows: &'a Rows,
}

impl Training<'_> {
    fn gather<'a, T: 'a>(
        &'a self,
        of_well: impl Fn(usize) -> &'a [T] + 'a,
    ) -> impl Iterator<Item = &'a T> {
        self.rows.iter().enumerate().flat_map(move |(well, rows)| {
            let all = of_well(well);
            rows.iter().filter_map(|&row| all.get(row))
        })
    }

    fn input(&self, input: usize) -> Vec<f64> {
        self.gather(move |well| &self.study.wells[well].inputs[input]).copied().collect()
    }

    fn zones(&self) -> Vec<&String> {
        self.gather(|well| &self.study.wells[well].zones).collect()
    }

    fn feature(&self, input: usize, transform: Transform, lowest: f64) -> Feature {
        let mut values = self.input(input);
        let conditioning =
            self.recipe.conditioning.as_ref().filter(|_| !self.study.inputs[input].is_position());
        let clip = conditioning
            .map(|_| [CLIPPED, 1.0 - CLIPPED].map(|share| quantile(&mut values, share)));
        let details_m = conditioning.map(|settings| settings.details_m.clone()).unwrap_or_default();
        let feature = Feature { input, clip, transform, scaling: Scaling::of([]), details_m };
        Feature {
            scaling: Scaling::of(values.iter().map(|&value| feature.unscaled(value, lowest))),
            ..feature
        }
    }

    /// Lays out the features; with stepwise selection, every candidate. It fails if a chosen transform is undefined.
    fn layout(&self, zones: &[String]) -> Result<Layout> {
        let (mut ranges, mut features) = (Vec::new(), Vec::new());
        for (input, channel) in self.study.inputs.iter().enumerate() {
            let [low, high] = range(self.input(input).into_iter());
            ranges.push([low, high]);
            let given = self.recipe.transforms.iter().find(|(index, _)| *index == input);
            let transforms = match given {
                _ if self.recipe.dropped == Some(input) => Vec::new(),
                Some(&(_, transform)) if transform.is_defined_at(low) => vec![transform],
                Some(&(_, transform)) => {
                    let cause = format!("{} is undefined at {low}", transform.label(&channel.name));
                    return Err(Error::new(cause).remedy("give another --transform"));
                }
                None if self.recipe.stepwise => Transform::ALL
                    .iter()
                    .map(|(_, transform)| *transform)
                    .filter(|transform| transform.is_defined_at(low))
                    .collect(),
                None => vec![Transform::usual(channel, low)],
            };
            features.extend(
                transforms.into_iter().map(|transform| self.feature(input, transform, low)),
            );
        }
        let zones = if self.study.zone_is_input { zones.to_vec() } else { Vec::new() };
        Ok(Layout { ranges, features, window: self.recipe.window, zones })
    }

    fn jitters(&self, layout: &Layout) -> Vec<Jitter> {
        let Some(conditioning) = &self.recipe.conditioning else { return Vec::new() };
        let of_input = |input: usize| {
            let (channel, lowest) = (&self.study.inputs[input], layout.ranges[input][0]);
            let usual = Transform::usual(channel, lowest);
            let offset = channel
                .offset_between_wells()
                .filter(|_| channel.is_logarithmic() == (usual == Transform::Log));
            let size = offset.map_or(UNKNOWN_JITTER, |offset| {
                offset / self.feature(input, usual, lowest).scaling.deviation
            });
            let spans = layout.spans().filter(|(feature, _)| feature.input == input);
            Jitter {
                columns: spans.flat_map(|(_, span)| span.take(layout.window)).collect(),
                size: (conditioning.jitter * size) as f32,
            }
        };
        (0..self.study.inputs.len()).map(of_input).collect()
    }

    fn samples(&self, layout: &Layout, scalings: &[Scaling]) -> Samples {
        let count = self.rows.iter().map(Vec::len).sum();
        let mut x = Array2::zeros((0, layout.width()));
        let mut y = Array2::zeros((count, scalings.len()));
        let mut groups = Vec::new();
        for (well, rows) in self.rows.iter().enumerate().filter(|(_, rows)| !rows.is_empty()) {
            let logs = &self.study.wells[well];
            x.append(ndarray::Axis(0), rows_of(&layout.matrix(logs), rows).view())
                .expect("the widths agree");
            for (target, scaling) in scalings.iter().enumerate() {
                let is_log = self.recipe.conditioning.is_some()
                    && self.study.targets[target].is_measured_by_a_tool();
                let values = if is_log {
                    &without_flats(&logs.targets[target])
                } else {
                    &logs.targets[target]
                };
                for (sample, &row) in (groups.len()..).zip(rows) {
                    y[[sample, target]] = scaling.apply(values[row]) as f32;
                }
            }
            groups.resize(groups.len() + rows.len(), self.study.by_well.well_of(well));
        }
        Samples { x, y, groups, jitters: self.jitters(layout) }
    }

    /// Reduces the layout to the features that lower the validation error, and returns the steps.
    fn select(&self, layout: &mut Layout, scalings: &[Scaling]) -> Vec<Selected> {
        let mut levels = layout.clone();
        levels.features.iter_mut().for_each(|feature| feature.details_m.clear());
        let spans: Vec<_> = levels.spans().map(|(_, span)| span).collect();
        let samples = self.samples(&levels, scalings);
        let zones = levels.columns_of(levels.ranges.len());
        let steps = stepwise::rank(&samples.thinned(STEPWISE_ROWS), &spans, &zones);
        let count = stepwise::best_count(&steps);
        let unit = if let [only] = scalings { only.deviation } else { 1.0 };
        layout.features =
            steps[..count].iter().map(|step| layout.features[step.candidate].clone()).collect();
        let describe = |(index, step): (usize, &stepwise::Step)| {
            let Feature { input, transform, .. } = levels.features[step.candidate];
            Selected {
                step: index + 1,
                input: transform.label(&self.study.inputs[input].name),
                training_rmse: step.training * unit,
                validation_rmse: step.validation * unit,
                kept: index < count,
            }
        };
        steps.iter().enumerate().map(describe).collect()
    }
}

/// Sets the readings of a stuck tool to null, unless most of the curve is blocky.
fn without_flats(values: &[f64]) -> Vec<f64> {
    let blank =
        |run: &[f64]| vec![if run.len() >= FLAT_ROWS { f64::NAN } else { run[0] }; run.len()];
    let kept: Vec<f64> = values.chunk_by(|a, b| a == b).flat_map(blank).collect();
    let present = |values: &[f64]| values.iter().filter(|value| !value.is_nan()).count();
    if 2 * present(&kept) > present(values) { kept } else { values.to_vec() }
}

impl Fitted {
    /// Fits every method, and also returns the standardised training rows. It fails if a method does, or on
    /// cancellation.
    pub(crate) fn of(
        study: &Study,
        recipe: &Recipe,
        rows: &Rows,
        task: &Task<'_>,
    ) -> Result<(Self, Samples)> {
        let training = Training { study, recipe, rows };
        let zones_of_rows = training.zones();
        let mut zones = zones_of_rows.clone();
        zones.sort();
        zones.dedup();
        let zones: Vec<String> = zones.into_iter().cloned().collect();
        let scaling = |target: usize| {
            Scaling::of(training.gather(move |well| &study.wells[well].targets[target]).copied())
        };
        let scalings: Vec<Scaling> = (0..study.targets.len()).map(scaling).collect();
        let mut layout = training.layout(&zones)?;
        let selection =
            if recipe.stepwise { training.select(&mut layout, &scalings) } else { Vec::new() };
        let mut samples = training.samples(&layout, &scalings);
        if recipe.conditioning.is_some() && scalings.len() > 1 {
            let levels: Vec<usize> =
                layout.spans().map(|(_, span)| span.start + layout.window / 2).collect();
            impute(&mut samples, &levels);
        }

        let in_zone = |zone: &String| {
            let rows: Vec<usize> =
                (0..samples.rows()).filter(|&row| zones_of_rows[row] == zone).collect();
            let zone_samples = samples.take(&rows);
            let is_enough = |target: usize| {
                zone_samples.has_enough(target)
                    && zone_samples.of_target(target).rows() >= ZONE_ROWS
                    || !samples.has_enough(target)
            };
            (0..scalings.len()).all(is_enough).then(|| (zone.clone(), zone_samples))
        };
        let by_zone: Vec<_> = zones
            .iter()
            .filter(|zone| recipe.per_zone && !zone.is_empty())
            .filter_map(in_zone)
            .collect();
        let member = |method: &Method| {
            let of_zone = |(zone, zone_samples): &(String, Samples)| {
                Ok((zone.clone(), method.fit(zone_samples, recipe.seed, &task.within(zone))?))
            };
            let general = method.fit(&samples, recipe.seed, task)?;
            let zones = by_zone.par_iter().map(of_zone).collect::<Result<_>>()?;
            task.finish(method.name())?;
            Ok(Member { method: method.name().to_owned(), general, zones })
        };
        let members = recipe.methods.par_iter().map(member).collect::<Result<_>>()?;
        let ranges_in = |zone: &String| {
            let within = |input| {
                training
                    .input(input)
                    .into_iter()
                    .zip(&zones_of_rows)
                    .filter(|(_, row_zone)| **row_zone == zone)
            };
            (0..study.inputs.len())
                .map(|input| range(within(input).map(|(value, _)| value)))
                .collect()
        };
        let zone_ranges = by_zone.iter().map(|(zone, _)| (zone.clone(), ranges_in(zone))).collect();
        Ok((Self { layout, scalings, zones, zone_ranges, members, selection }, samples))
    }

    /// The inputs in use whose value at a row lies outside the training range of that row's model.
    pub(crate) fn outside(&self, logs: &Logs, row: usize) -> impl Iterator<Item = usize> {
        let of_zone = logs.zones.get(row).and_then(|zone| self.zone_ranges.get(zone));
        let ranges = of_zone.unwrap_or(&self.layout.ranges).iter().zip(&logs.inputs).enumerate();
        ranges.filter_map(move |(input, (&[low, high], values))| {
            // A unit's conversion must not push the ends themselves outside.
            let slack = 1e-9 * low.abs().max(high.abs());
            let is_used = self.layout.features.iter().any(|feature| feature.input == input);
            (is_used && !(low - slack..=high + slack).contains(&values[row])).then_some(input)
        })
    }

    /// Each member's predictions of each target, on the model's scale. `zones` has each row's zone, or is empty.
    pub(crate) fn predict(&self, x: &Array2<f32>, zones: &[String]) -> Vec<Vec<Vec<f64>>> {
        let of_member = |member: &Member| {
            let mut all = member.general.predict(x.view());
            for (zone, learner) in &member.zones {
                let rows: Vec<usize> =
                    (0..zones.len()).filter(|&row| zones[row] == *zone).collect();
                let predicted = learner.predict(rows_of(x, &rows).view());
                rows.iter()
                    .zip(predicted.rows())
                    .for_each(|(&row, values)| all.row_mut(row).assign(&values));
            }
            all
        };
        let scaled: Vec<Array2<f32>> = self.members.par_iter().map(of_member).collect();
        let of_target = |(target, scaling): (usize, &Scaling)| {
            let undone = |all: ArrayView2<'_, f32>| {
                all.column(target).iter().map(|&value| scaling.undo(value)).collect()
            };
            scaled.iter().map(|all| undone(all.view())).collect()
        };
        self.scalings.iter().enumerate().map(of_target).collect()
    }
}
