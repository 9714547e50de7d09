//! A well's elastic logs at the seismic's interval, and its way through the survey.

use sondeo_numerics::{Filter, fill_gaps, interpolate, low_pass};
use sondeo_sdk::model::seismic::Steps;

/// Logs are averaged at this part of the interval, before they are filtered against aliasing.
const FINER: usize = 4;
/// A gap in a log is bridged if it is no longer than this.
const BRIDGED_MS: f64 = 20.0;

/// The inline and crossline numbers of a bore against two-way time.
pub(crate) struct Path {
    /// Two-way times, in increasing order.
    pub(crate) times_ms: Vec<f64>,
    /// Inline and crossline numbers, which need be neither whole nor on the survey.
    pub(crate) numbers: [Vec<f64>; 2],
}

impl Path {
    pub(crate) fn at(&self, time_ms: f64) -> [f64; 2] {
        self.numbers.each_ref().map(|numbers| interpolate(&self.times_ms, numbers, time_ms))
    }
}

/// One file's elastic logs and trajectory, resampled to the seismic's interval.
pub(crate) struct Bore {
    pub(crate) name: String,
    pub(crate) times_ms: Steps,
    /// The logarithms of Zp, Zs and density; NaN where not logged.
    pub(crate) logs: [Vec<f64>; 3],
    /// The inline and crossline numbers of the bore at each of those times.
    pub(crate) numbers: Vec<[f64; 2]>,
}

/// The steps of the same grid that span these times.
pub(crate) fn spanning(grid: Steps, times_ms: &[f64]) -> Steps {
    let [top, base] =
        [f64::min, f64::max].map(|end| times_ms.iter().copied().fold(f64::NAN, end) - grid.first);
    let from_grid_start = Steps::spanning(top, base, grid.step);
    Steps::new(from_grid_start.first + grid.first, from_grid_start.step, from_grid_start.count)
}

/// The mean of the readings nearest to each step; NaN where there are none.
pub(crate) fn averaged(steps: Steps, times_ms: &[f64], values: &[f64]) -> Vec<f64> {
    let mut sums = vec![[0.0; 2]; steps.count];
    for (&time_ms, value) in
        times_ms.iter().zip(values).filter(|(time_ms, value)| (*time_ms + *value).is_finite())
    {
        if (-0.5..steps.count as f64 - 0.5).contains(&steps.place(time_ms)) {
            let [sum, count] = &mut sums[steps.nearest(time_ms)];
            (*sum, *count) = (*sum + value, *count + 1.0);
        }
    }
    sums.iter().map(|[sum, count]| sum / count).collect()
}

/// A log at these steps, without aliasing.
fn resampled(steps: Steps, times_ms: &[f64], values: &[f64]) -> Vec<f64> {
    let fine = Steps::new(steps.first, steps.step / FINER as f64, FINER * steps.count);
    let mut means = averaged(fine, times_ms, values);
    let (whole, mut first) = (fill_gaps(&means), 0);
    for run in means.clone().chunk_by(|a, b| a.is_nan() == b.is_nan()) {
        let end = first + run.len();
        if first > 0 && end < fine.count && run.len() as f64 * fine.step <= BRIDGED_MS {
            means[first..end].copy_from_slice(&whole[first..end]);
        }
        first = end;
    }
    let nyquist_hz = 500.0 / steps.step;
    Filter::new(fine.count, fine.step, |hertz| low_pass([0.7 * nyquist_hz, nyquist_hz], hertz))
        .of_log(&means)
        .into_iter()
        .step_by(FINER)
        .collect()
}

impl Bore {
    /// How many values the three logs of a well take while they are resampled.
    pub(crate) fn size(grid: Steps, rows_ms: &[f64]) -> f64 {
        3.0 * FINER as f64 * spanning(grid, rows_ms).count as f64
    }

    /// `logs` are logarithms, with a time for each row.
    pub(crate) fn new(
        name: &str,
        grid: Steps,
        rows_ms: &[f64],
        logs: [Vec<f64>; 3],
        path: &Path,
    ) -> Self {
        let times_ms = spanning(grid, rows_ms);
        let (logs, numbers) = (
            logs.map(|log| resampled(times_ms, rows_ms, &log)),
            times_ms.values().map(|time_ms| path.at(time_ms)).collect(),
        );
        Self { name: name.to_owned(), times_ms, logs, numbers }
    }

    pub(crate) fn numbers_at(&self, time_ms: f64) -> [f64; 2] {
        self.numbers[self.times_ms.nearest(time_ms)]
    }

    /// A property's logarithm at a time, by linear interpolation; NaN where it was not logged.
    pub(crate) fn value(&self, property: usize, time_ms: f64) -> f64 {
        let position = self.times_ms.place(time_ms) + 1e-7;
        let (at, share) = (
            |sample: usize| {
                self.logs[property]
                    .get(sample)
                    .copied()
                    .filter(|_| position >= 0.0)
                    .unwrap_or(f64::NAN)
            },
            position - (position as usize) as f64,
        );
        let above = at(position as usize);
        if share < 1e-6 { above } else { above + share * (at(position as usize + 1) - above) }
    }
}
