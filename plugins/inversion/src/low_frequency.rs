//! The low-frequency model: wells spread along horizons, weighted by distance, and smoothed in time.

use sondeo_numerics::{Filter, fill_gaps, interpolate, low_pass};
use sondeo_sdk::model::seismic::{Bin, Steps};

use crate::bore::Bore;
use crate::layering::Layering;

/// A well's weight grows over this from each end of its log, so that its coming in makes no step.
const TAPER_MS: f64 = 50.0;

struct ModelWell<'a> {
    bore: &'a Bore,
    /// The time at which the bore meets each horizon.
    horizons_ms: Vec<f64>,
    /// The times of the top and base of each property's log.
    ends_ms: [[f64; 2]; 3],
}

pub(crate) struct LowFrequencyModel<'a> {
    layering: &'a Layering,
    wells: Vec<ModelWell<'a>>,
    times_ms: Steps,
    filter: Filter,
}

impl<'a> LowFrequencyModel<'a> {
    pub(crate) fn new(
        layering: &'a Layering,
        wells: impl IntoIterator<Item = &'a Bore>,
        times_ms: Steps,
        cut_hz: [f64; 2],
    ) -> Self {
        let with_horizons = |well: &'a Bore| {
            let ends = |log: &Vec<f64>| {
                [f64::min, f64::max].map(|end| {
                    well.times_ms
                        .values()
                        .zip(log)
                        .filter(|(_, value)| !value.is_nan())
                        .map(|(time_ms, _)| time_ms)
                        .fold(f64::NAN, end)
                })
            };
            ModelWell {
                bore: well,
                horizons_ms: layering.times_along(|time_ms| well.numbers_at(time_ms)),
                ends_ms: well.logs.each_ref().map(ends),
            }
        };
        Self {
            layering,
            wells: wells.into_iter().map(with_horizons).collect(),
            times_ms,
            filter: Filter::new(times_ms.count, times_ms.step, |hertz| low_pass(cut_hz, hertz)),
        }
    }

    /// The logarithm of each property, down the bin that each sample lies in. Values are held for
    /// `extend_ms` above and below where any well has one, and NaN beyond.
    pub(crate) fn along(&self, bin_at: impl Fn(usize) -> Bin, extend_ms: f64) -> [Vec<f64>; 3] {
        let (mut sums, squared_distance) = (
            [(); 3].map(|()| vec![[0.0; 2]; self.times_ms.count]),
            self.layering.squared_distance(),
        );
        let samples: Vec<(usize, Bin)> =
            (0..self.times_ms.count).map(|sample| (sample, bin_at(sample))).collect();
        for run in samples.chunk_by(|a, b| a.1 == b.1) {
            let bin_horizons_ms = self.layering.times_ms(run[0].1.map(f64::from));
            for ModelWell { bore: well, horizons_ms: well_horizons_ms, ends_ms: ends } in
                &self.wells
            {
                // A delay that is straight between horizons keeps each sample's share of the way between them.
                let delays: Vec<f64> = well_horizons_ms
                    .iter()
                    .zip(&bin_horizons_ms)
                    .map(|(at_well, at_bin)| at_well - at_bin)
                    .collect();
                for &(sample, bin) in run {
                    let sample_ms = self.times_ms.at(sample);
                    let time_ms = sample_ms
                        + if bin_horizons_ms.is_empty() {
                            0.0
                        } else {
                            interpolate(&bin_horizons_ms, &delays, sample_ms)
                        };
                    let weight = 1.0 / (squared_distance(bin, well.numbers_at(time_ms)) + 1e-6);
                    for (property, [top, base]) in ends.iter().enumerate() {
                        let (value, [sum, total]) =
                            (well.value(property, time_ms), &mut sums[property][sample]);
                        if !value.is_nan() {
                            let weight = weight
                                * ((time_ms - top).min(base - time_ms) / TAPER_MS).clamp(0.02, 1.0);
                            (*sum, *total) = (*sum + weight * value, *total + weight);
                        }
                    }
                }
            }
        }
        sums.map(|sums| {
            let smooth = self
                .filter
                .of_log(&sums.iter().map(|[sum, total]| sum / total).collect::<Vec<f64>>());
            let (is_present, reach) =
                (|value: &f64| !value.is_nan(), (extend_ms / self.times_ms.step) as usize);
            let kept = smooth.iter().position(is_present).unwrap_or(0).saturating_sub(reach)
                ..=smooth.iter().rposition(is_present).unwrap_or(0).saturating_add(reach);
            fill_gaps(&smooth)
                .into_iter()
                .enumerate()
                .map(|(sample, value)| if kept.contains(&sample) { value } else { f64::NAN })
                .collect()
        })
    }
}
