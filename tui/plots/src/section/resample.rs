//! Resamples a grid to another size, with an anti-alias filter.

use std::f32::consts::{PI, TAU};

/// Lanczos' kernel has this many lobes on each side.
const LOBES: f32 = 3.0;
/// The kernel halves amplitude at its cut-off, which is this factor below the output's Nyquist.
const GUARD: f64 = 1.25;

/// Values, one column after another.
#[derive(Debug, Clone)]
pub(crate) struct Grid {
    /// Columns and rows.
    pub(crate) size: [usize; 2],
    pub(crate) values: Vec<f32>,
}

/// The kind of value, which decides how it is interpolated.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Quantity {
    Plain,
    /// Seismic amplitude. It is band-limited down a trace, so sinc interpolation suits it.
    Amplitude {
        along_rows: bool,
    },
    Angle {
        least: f32,
        period: f32,
    },
}

/// The weights of some neighbouring inputs in one output.
struct Taps {
    first: usize,
    weights: Vec<f32>,
}

/// Returns each output's weights: Lanczos if `sharp`, for less aliasing, or else triangular.
fn taps(inputs: usize, outputs: usize, sharp: bool) -> Vec<Taps> {
    let ratio = inputs as f64 / outputs as f64;
    let stretch = if sharp { ratio * ratio.min(GUARD) } else { ratio }.max(1.0);
    let half_width = stretch * if sharp { LOBES.into() } else { 1.0 };
    let sinc = |x: f32| if x == 0.0 { 1.0 } else { (PI * x).sin() / (PI * x) };
    let of = |output: usize| {
        let middle = (output as f64 + 0.5) * ratio - 0.5;
        let span =
            (middle - half_width).ceil() as usize..((middle + half_width) as usize + 1).min(inputs);
        let offsets = span.clone().map(|input| ((input as f64 - middle) / stretch) as f32);
        let weights: Vec<f32> = offsets
            .map(|x| if sharp { sinc(x) * sinc(x / LOBES) } else { (1.0 - x.abs()).max(0.0) })
            .collect();
        let total: f32 = weights.iter().sum();
        Taps { first: span.start, weights: weights.iter().map(|weight| weight / total).collect() }
    };
    (0..outputs).map(of).collect()
}

/// Returns the weighted value and its weight, which are both zero if the value is missing.
fn weighted(value: f32, weight: f32) -> (f32, f32) {
    if value.is_nan() { (0.0, 0.0) } else { (value * weight, weight) }
}

/// Returns the weighted mean, or NaN if most of the weight is missing.
fn mean(sum: f32, weight: f32) -> f32 {
    if weight >= 0.5 { sum / weight } else { f32::NAN }
}

impl Grid {
    pub(crate) fn column(&self, column: usize) -> &[f32] {
        &self.values[column * self.size[1]..][..self.size[1]]
    }

    pub(crate) fn map(&self, change: impl Fn(f32) -> f32) -> Self {
        Self { size: self.size, values: self.values.iter().map(|&value| change(value)).collect() }
    }

    pub(crate) fn resized(&self, size: [usize; 2], quantity: Quantity) -> Self {
        match quantity {
            Quantity::Plain => self.filtered(size, [false; 2]),
            Quantity::Amplitude { along_rows } => {
                self.filtered(size, [size[0] < self.size[0], along_rows || size[1] < self.size[1]])
            }
            Quantity::Angle { least, period } => {
                let [mut angles, cosines] = [f32::sin, f32::cos].map(|part| {
                    self.map(|angle| part(angle * TAU / period)).filtered(size, [false; 2])
                });
                for (sine, cosine) in angles.values.iter_mut().zip(cosines.values) {
                    *sine = (sine.atan2(cosine) * period / TAU - least).rem_euclid(period) + least;
                }
                angles
            }
        }
    }

    /// Returns the local RMS amplitude at another size.
    pub(crate) fn rms(&self, size: [usize; 2]) -> Self {
        let largest =
            self.values.iter().fold(f32::MIN_POSITIVE, |largest, value| largest.max(value.abs()));
        self.map(|value| (value / largest).powi(2))
            .filtered(size, [false; 2])
            .map(|square| square.sqrt() * largest)
    }

    pub(crate) fn mean_square(&self) -> f64 {
        let present = self.values.iter().filter(|value| !value.is_nan());
        let (sum, count) = present
            .fold((0.0, 0.0), |(sum, count), &value| (sum + f64::from(value).powi(2), count + 1.0));
        sum / count
    }

    fn filtered(&self, size: [usize; 2], sharp: [bool; 2]) -> Self {
        let [across, down] = [0, 1].map(|side| taps(self.size[side], size[side], sharp[side]));
        let (mut sums, mut weights, mut values) = (
            vec![0.0; self.size[1]],
            vec![0.0; self.size[1]],
            Vec::with_capacity(size[0] * size[1]),
        );
        for taps in across {
            sums.fill(0.0);
            weights.fill(0.0);
            for (column, &weight) in (taps.first..).zip(&taps.weights) {
                for ((sum, total), &value) in
                    sums.iter_mut().zip(&mut weights).zip(self.column(column))
                {
                    let (value, weight) = weighted(value, weight);
                    (*sum, *total) = (*sum + value, *total + weight);
                }
            }
            sums.iter_mut().zip(&weights).for_each(|(sum, &weight)| *sum = mean(*sum, weight));
            values.extend(down.iter().map(|taps| {
                let terms = sums[taps.first..]
                    .iter()
                    .zip(&taps.weights)
                    .map(|(&value, &weight)| weighted(value, weight));
                let (sum, weight) = terms.fold((0.0, 0.0), |(sum, total), (value, weight)| {
                    (sum + value, total + weight)
                });
                mean(sum, weight)
            }));
        }
        Self { size, values }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const WAVE: Quantity = Quantity::Amplitude { along_rows: true };

    fn cosine(cycles: f32, size: [usize; 2]) -> Grid {
        Grid { size, values: (0..1000).map(|n| (TAU * cycles * n as f32).cos()).collect() }
    }

    /// Every tenth sample of the quick cosine would look just like the slow one.
    #[test]
    fn a_wave_too_fine_for_the_size_vanishes_either_way_and_a_slow_one_stays() {
        for (from, to) in [([1, 1000], [1, 100]), ([1000, 1], [100, 1])] {
            let [slow, quick] =
                [0.01, 0.11].map(|cycles| cosine(cycles, from).resized(to, WAVE).values);
            for n in 4..96 {
                assert!((slow[n] - (TAU * 0.01 * (10.0 * n as f32 + 4.5)).cos()).abs() < 0.01);
                assert!(quick[n].abs() < 0.01);
            }
            assert!((cosine(0.11, from).rms(to).values[50] - 0.5_f32.sqrt()).abs() < 0.01);
        }
    }

    #[test]
    fn a_gap_keeps_its_width_and_angles_go_the_short_way_round() {
        let wider = Grid { size: [3, 1], values: vec![1.0, f32::NAN, 3.0] }.resized([6, 1], WAVE);
        assert_eq!(format!("{:?}", wider.values), "[1.0, 1.0, NaN, NaN, 3.0, 3.0]");
        let angles = Grid { size: [1, 2], values: vec![350.0, 20.0] };
        assert!(
            (angles.resized([1, 1], Quantity::Angle { least: 0.0, period: 360.0 }).values[0] - 5.0)
                .abs()
                < 1e-3
        );
    }
}
