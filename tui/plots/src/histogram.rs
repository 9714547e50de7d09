//! A histogram, prepared for drawing.

use sondeo_model::plot::{Colour, Histogram, Scale};
use sondeo_model::short_number;
use sondeo_numerics::{mean, quantile, standard_deviation};

use crate::conventions::SERIES_COLOURS;
use crate::scale::{Ruler, round_values};
use crate::scatter::ruler_for;

/// The headings of the statistics. `sd` is the sample standard deviation, and P10 is the low value.
pub(crate) const HEADINGS: [&str; 9] =
    ["n", "mean", "sd", "min", "P10", "P50", "P90", "max", "off axis"];
/// Keeps a value that lies on an edge from being rounded into the bin before.
const EDGE_TOLERANCE: f64 = 1e-9;

/// A histogram with its statistics.
pub struct HistogramPlot {
    pub(crate) axis: (String, Ruler),
    pub(crate) sets: Vec<Set>,
    stacked: bool,
}

pub(crate) struct Set {
    pub(crate) label: String,
    pub(crate) colour: Colour,
    /// One statistic for each of [`HEADINGS`], over all the values.
    pub(crate) statistics: [String; 9],
    /// The values as sorted axis fractions, so that any bin is counted by binary search.
    fractions: Vec<f64>,
}

/// The bars of every set at one size.
pub(crate) struct Bars {
    pub(crate) ruler: Ruler,
    /// The height of each set's bins, from 0 to 1. A stacked set includes those before it.
    pub(crate) heights: Vec<Vec<f64>>,
}

impl HistogramPlot {
    /// Prepares a histogram.
    pub fn new(histogram: &Histogram) -> Self {
        let present = |set: usize| {
            let values = histogram.sets[set].1.numbers().unwrap_or_default();
            values.iter().copied().filter(|value| value.is_finite())
        };
        let ruler = ruler_for(&histogram.axis, (0..histogram.sets.len()).flat_map(present));
        let sets = histogram.sets.iter().enumerate().map(|(number, (label, _))| {
            let mut values: Vec<f64> = present(number).collect();
            let mut fractions: Vec<f64> =
                values.iter().map(|&value| ruler.fraction_of(value)).collect();
            fractions.sort_unstable_by(f64::total_cmp);
            let on_axis = -EDGE_TOLERANCE..=1.0 + EDGE_TOLERANCE;
            let off_axis = fractions.iter().filter(|&fraction| !on_axis.contains(fraction)).count();
            let colour = SERIES_COLOURS[number % SERIES_COLOURS.len()];
            Set {
                label: label.clone(),
                colour,
                statistics: statistics(&mut values, off_axis),
                fractions,
            }
        });
        Self {
            sets: sets.collect(),
            stacked: histogram.stacked,
            axis: (histogram.axis.label.clone(), ruler),
        }
    }

    /// Returns the label of the vertical axis.
    pub(crate) fn height_label(&self) -> &'static str {
        if self.is_overlaid() { "% of each set" } else { "samples" }
    }

    pub(crate) fn is_overlaid(&self) -> bool {
        self.sets.len() > 1 && !self.stacked
    }

    /// Counts the values in at most `max_bins` bins, with round edges if the axis allows.
    pub(crate) fn bars(&self, max_bins: usize) -> Bars {
        let largest = self.sets.iter().map(|set| set.fractions.len()).max().unwrap_or(0);
        let most = ((2.0 * (largest as f64).sqrt()) as usize).clamp(10, 100).min(max_bins.max(1));
        let Scale { start, end, logarithmic, .. } = self.axis.1.scale;
        let bins = match round_values(0.0, (end - start).abs(), most)[..] {
            [_, step, ..] if !logarithmic => {
                (((end - start).abs() / step).round() as usize).clamp(1, most)
            }
            _ => most,
        };
        let amounts = |set: &Set| -> Vec<f64> {
            let weight =
                if self.is_overlaid() { 100.0 / set.fractions.len().max(1) as f64 } else { 1.0 };
            let before = |edge: usize| set.count_before(edge as f64 / bins as f64);
            (0..bins).map(|bin| (before(bin + 1) - before(bin)) as f64 * weight).collect()
        };
        let mut heights: Vec<Vec<f64>> = self.sets.iter().map(amounts).collect();
        for set in (1..heights.len()).filter(|_| !self.is_overlaid()) {
            heights[set] = heights[set]
                .iter()
                .zip(&heights[set - 1])
                .map(|(height, below)| height + below)
                .collect();
        }
        let tallest = heights.iter().flatten().copied().fold(1.0, f64::max);
        let ruler = Ruler::fitting(&[&[0.0, tallest]], false);
        heights.iter_mut().flatten().for_each(|height| *height = ruler.fraction_of(*height));
        Bars { ruler, heights }
    }

    /// Returns the cumulative distribution at `steps` + 1 points, in axes coordinates. There is a
    /// line for each set if they are overlaid, and otherwise one for all.
    pub(crate) fn cumulative(&self, steps: usize) -> Vec<(Colour, Vec<[f64; 2]>)> {
        let scale = self.axis.1.scale;
        let line = |sets: &[Set]| {
            let all: usize = sets.iter().map(|set| set.fractions.len()).sum();
            let point = |step: usize| {
                let fraction = step as f64 / steps as f64;
                let share = sets.iter().map(|set| set.count_before(fraction)).sum::<usize>() as f64
                    / all as f64;
                [fraction, if scale.start < scale.end { share } else { 1.0 - share }]
            };
            (
                if self.is_overlaid() { sets[0].colour } else { Colour::Ink },
                (0..=steps).map(point).collect(),
            )
        };
        self.sets.chunks(if self.is_overlaid() { 1 } else { usize::MAX }).map(line).collect()
    }
}

impl Set {
    /// Counts the values before an axis fraction. The far end of the axis belongs to the last bin.
    fn count_before(&self, fraction: f64) -> usize {
        let edge =
            if fraction < 1.0 { fraction - EDGE_TOLERANCE } else { fraction + EDGE_TOLERANCE };
        self.fractions.partition_point(|&value| value < edge)
    }
}

fn statistics(values: &mut [f64], off_axis: usize) -> [String; 9] {
    let (average, deviation) = (mean(values), standard_deviation(values));
    let [min, p10, p50, p90, max] = [0.0, 0.1, 0.5, 0.9, 1.0].map(|share| quantile(values, share));
    let [average, deviation, min, p10, p50, p90, max] =
        [average, deviation, min, p10, p50, p90, max].map(|value| short_number(value, 4));
    [values.len().to_string(), average, deviation, min, p10, p50, p90, max, off_axis.to_string()]
}
