//! The probabilistic network: a mean of stored targets, weighted by a Gaussian with a width for each column.

use std::ops::Range;

use multiversion::multiversion;
use ndarray::ArrayView2;
use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use sondeo_numerics::quick_exp;
use sondeo_sdk::model::Result;

use super::Listener;
use super::adam::Loss;
use super::conjugate::{Evaluation, Point, minimise};
use super::lanes::{LANES, Lanes};
use crate::samples::Samples;

const SHARED_WIDTHS: usize = 25;
/// A weight below e to this power counts as zero.
const MIN_EXPONENT: f32 = -25.0;
/// The limit on ln width, either way. Beyond it a width changes nothing, and distances would overflow.
const MAX_LOG_WIDTH: f64 = 9.0;
/// The fit ends once an iteration gains less than this share.
const TOLERANCE: f64 = 1e-4;
/// The rows in one parallel task. The number is fixed, so that sums do not depend on the number of threads.
const CHUNK_ROWS: usize = 64;

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Kernel {
    widths: Vec<f32>,
    /// The stored training rows, as a list of values for each column.
    centres: Vec<Vec<f32>>,
    targets: Vec<f32>,
}

/// The centres divided by the widths, in blocks of [`LANES`] centres. Each block holds every column in turn.
struct Packed<'a> {
    kernel: &'a Kernel,
    blocks: Vec<Lanes>,
    targets: Vec<Lanes>,
}

impl Kernel {
    fn of(samples: &Samples, widths: Vec<f32>) -> Self {
        let centres = samples.x.columns().into_iter().map(|column| column.to_vec()).collect();
        Self { widths, centres, targets: samples.y.column(0).to_vec() }
    }

    /// Fits one shared width, and then a width for each column. Each centre is predicted without its well or block.
    pub(super) fn fit(
        samples: &Samples,
        iterations: usize,
        on_progress: Listener<'_>,
    ) -> Result<Self> {
        let (columns, rows) = (samples.x.ncols(), samples.rows());
        let excluded = samples.neighbours();
        let mut report_loss =
            |error: f64| on_progress(Loss { training: f64::NAN, held_back: error / rows as f64 });
        let mut best = (f64::INFINITY, 1.0);
        for step in 0..SHARED_WIDTHS {
            let width = 0.1 + 2.9 * step as f64 / (SHARED_WIDTHS - 1) as f64;
            let kernel = Self::of(samples, vec![width as f32; columns]);
            let (error, _) = kernel.left_out_error(samples.x.view(), &excluded, false);
            if error < best.0 {
                best = (error, width);
            }
            report_loss(best.0)?;
        }
        let at = |logs: &Point| {
            let widths =
                logs.iter().map(|log| log.clamp(-MAX_LOG_WIDTH, MAX_LOG_WIDTH).exp() as f32);
            Self::of(samples, widths.collect())
        };
        let evaluate = |point: Point| {
            let (value, gradient) = at(&point).left_out_error(samples.x.view(), &excluded, true);
            Evaluation { point, value, gradient }
        };
        let start = Point::from_elem(columns, best.1.ln());
        Ok(at(&minimise(start, (iterations, TOLERANCE), evaluate, report_loss)?.point))
    }

    pub(super) fn is_valid(&self, columns: usize) -> bool {
        [self.widths.len(), self.centres.len()] == [columns; 2]
            && self.widths.iter().all(|&width| width > 0.0)
            && !self.targets.is_empty()
            && self.centres.iter().all(|column| column.len() == self.targets.len())
    }

    fn packed(&self) -> Packed<'_> {
        let blocks = || 0..self.targets.len().div_ceil(LANES);
        let centres = |block: usize| {
            self.centres.iter().zip(&self.widths).map(move |(column, width)| {
                // Padding lies too far away to have any weight.
                Lanes::of(|lane| column.get(block * LANES + lane).map_or(1e15, |x| x / width))
            })
        };
        let targets = |block| {
            Lanes::of(|lane| self.targets.get(block * LANES + lane).copied().unwrap_or(0.0))
        };
        Packed {
            kernel: self,
            blocks: blocks().flat_map(centres).collect(),
            targets: blocks().map(targets).collect(),
        }
    }

    pub(super) fn predict(&self, x: ArrayView2<'_, f32>) -> Vec<f32> {
        let packed = self.packed();
        let scaled = |centre: usize| {
            self.centres.iter().zip(&self.widths).map(move |(column, width)| column[centre] / width)
        };
        let centres: Vec<f32> = (0..self.targets.len()).flat_map(scaled).collect();
        let of_block = |first: usize| {
            let rows = first..x.nrows().min(first + LANES);
            let of_column = |(column, width): (usize, &f32)| {
                Lanes::of(|lane| x[[(first + lane).min(rows.end - 1), column]] / width)
            };
            let points: Vec<Lanes> = self.widths.iter().enumerate().map(of_column).collect();
            let (means, packed) = (means(&centres, &self.targets, &points), &packed);
            rows.zip(means).map(move |(row, mean)| {
                mean.unwrap_or_else(|| {
                    packed.mean(&packed.scaled(x, row), 0..0, &mut packed.targets.clone()).0
                })
            })
        };
        (0..x.nrows()).into_par_iter().step_by(LANES).flat_map_iter(of_block).collect()
    }

    /// The sum of squared errors at the centres `x`, each predicted without its `excluded` ones, and
    /// its gradient in the logarithms of the widths.
    fn left_out_error(
        &self,
        x: ArrayView2<'_, f32>,
        excluded: &[Range<usize>],
        wants_gradient: bool,
    ) -> (f64, Point) {
        let (packed, nothing) = (self.packed(), || (0.0, Point::zeros(x.ncols())));
        let of_chunk = |(chunk, excluded): (usize, &[Range<usize>])| {
            let ((mut squares, mut gradient), mut weights) = (nothing(), packed.targets.clone());
            for (row, excluded) in (chunk * CHUNK_ROWS..).zip(excluded) {
                let point = packed.scaled(x, row);
                let (mean, total) = packed.mean(&point, excluded.clone(), &mut weights);
                let error = f64::from(mean - self.targets[row]);
                squares += error * error;
                if wants_gradient {
                    let width_gradient =
                        width_gradient(&packed.blocks, &point, &weights, &packed.targets, mean);
                    gradient.scaled_add(4.0 * error / f64::from(total), &width_gradient);
                }
            }
            (squares, gradient)
        };
        let parts: Vec<_> = excluded.par_chunks(CHUNK_ROWS).enumerate().map(of_chunk).collect();
        parts.into_iter().fold(nothing(), |sums, part| (sums.0 + part.0, sums.1 + part.1))
    }
}

impl Packed<'_> {
    fn scaled(&self, x: ArrayView2<'_, f32>, row: usize) -> Vec<f32> {
        x.row(row).iter().zip(&self.kernel.widths).map(|(x, width)| x / width).collect()
    }

    /// The weighted mean, and the sum of the weights, which are left in `weights`.
    fn mean(&self, point: &[f32], excluded: Range<usize>, weights: &mut [Lanes]) -> (f32, f32) {
        let (weighted, total) = weigh(&self.blocks, point, excluded, &self.targets, weights);
        (weighted / total, total)
    }
}

#[multiversion(targets("x86_64+avx512f", "x86_64+avx2+fma"))]
fn weigh(
    blocks: &[Lanes],
    point: &[f32],
    excluded: Range<usize>,
    targets: &[Lanes],
    weights: &mut [Lanes],
) -> (f32, f32) {
    let mut nearest = [f32::INFINITY; LANES];
    for (index, (out, block)) in
        weights.iter_mut().zip(blocks.chunks_exact(point.len())).enumerate()
    {
        *out = Lanes(distances(point, block));
        let first = index * LANES;
        if excluded.start < first + LANES && excluded.end > first {
            out.0[excluded.start.saturating_sub(first)..LANES.min(excluded.end - first)]
                .fill(f32::INFINITY);
        }
        for (least, &distance) in nearest.iter_mut().zip(&out.0) {
            *least = if distance < *least { distance } else { *least };
        }
    }
    let nearest = nearest.into_iter().fold(f32::INFINITY, f32::min);
    let (mut totals, mut sums) = ([0.0; LANES], [0.0; LANES]);
    for (Lanes(weights), Lanes(targets)) in weights.iter_mut().zip(targets) {
        // Neighbouring centres are alike, so whole blocks are often too far away to count.
        if !weights.iter().fold(false, |any, &distance| any | (nearest - distance > MIN_EXPONENT)) {
            *weights = [0.0; LANES];
            continue;
        }
        for lane in 0..LANES {
            weights[lane] = quick_exp(nearest - weights[lane]);
            totals[lane] += weights[lane];
            sums[lane] = weights[lane].mul_add(targets[lane], sums[lane]);
        }
    }
    (sums.iter().sum(), totals.iter().sum())
}

/// The squared distances from one point to a lane of points.
#[inline(always)]
fn distances(one: &[f32], many: &[Lanes]) -> [f32; LANES] {
    let mut distances = [0.0; LANES];
    for (Lanes(column), x) in many.iter().zip(one) {
        for lane in 0..LANES {
            let difference = column[lane] - x;
            distances[lane] = difference.mul_add(difference, distances[lane]);
        }
    }
    distances
}

/// The weighted means at a lane of points, in one pass over the centres, which lie one after another.
/// Weights are relative to the nearest of a few centres; there is no mean where others are far nearer.
#[multiversion(targets("x86_64+avx512f", "x86_64+avx2+fma"))]
fn means(centres: &[f32], targets: &[f32], points: &[Lanes]) -> [Option<f32>; LANES] {
    const MAX_EXPONENT: f32 = 60.0;
    let (centres, mut near) = (centres.chunks_exact(points.len()), [f32::INFINITY; LANES]);
    for centre in centres.clone().step_by(16) {
        let distances = distances(centre, points);
        for lane in 0..LANES {
            near[lane] = if distances[lane] < near[lane] { distances[lane] } else { near[lane] };
        }
    }
    let (mut totals, mut sums) = ([0.0; LANES], [0.0; LANES]);
    for (centre, &target) in centres.zip(targets) {
        let mut powers = distances(centre, points);
        for lane in 0..LANES {
            powers[lane] = near[lane] - powers[lane];
        }
        if powers.iter().fold(false, |any, &power| any | (power > MIN_EXPONENT)) {
            for lane in 0..LANES {
                let weight = quick_exp(if powers[lane] < MAX_EXPONENT {
                    powers[lane]
                } else {
                    MAX_EXPONENT
                });
                totals[lane] += weight;
                sums[lane] = weight.mul_add(target, sums[lane]);
            }
        }
    }
    std::array::from_fn(|lane| {
        (totals[lane] < quick_exp(MAX_EXPONENT - 1.0)).then(|| sums[lane] / totals[lane])
    })
}

/// For each column, the sum over the centres of weight × (target − mean) × squared distance.
#[multiversion(targets("x86_64+avx512f", "x86_64+avx2+fma"))]
fn width_gradient(
    blocks: &[Lanes],
    point: &[f32],
    weights: &[Lanes],
    targets: &[Lanes],
    mean: f32,
) -> Point {
    let mut sums = vec![Lanes([0.0; LANES]); point.len()];
    for (block, (Lanes(weights), Lanes(targets))) in
        blocks.chunks_exact(point.len()).zip(weights.iter().zip(targets))
    {
        let mut weighted_errors = [0.0; LANES];
        (0..LANES).for_each(|lane| weighted_errors[lane] = weights[lane] * (targets[lane] - mean));
        for ((Lanes(sums), Lanes(centres)), x) in sums.iter_mut().zip(block).zip(point) {
            let mut added = *sums;
            for lane in 0..LANES {
                added[lane] += weighted_errors[lane] * (centres[lane] - x) * (centres[lane] - x);
            }
            *sums = added;
        }
    }
    sums.iter().map(|lanes| f64::from(lanes.0.iter().sum::<f32>())).collect()
}

#[cfg(test)]
mod tests {
    use ndarray::{Array2, array};
    use sondeo_numerics::Random;

    use super::*;
    use crate::assert_close;

    #[test]
    fn the_reference_rows_hold() {
        let x = array![[0.0, 0.0], [1.0, 0.0], [0.0, 1.0], [1.0, 1.0]];
        let samples = Samples::of(x.clone(), array![[10.0], [20.0], [30.0], [50.0]]);
        let kernel = Kernel::of(&samples, vec![1.0, 0.5]);
        assert_close(
            kernel.predict(array![[0.25, 0.5], [100.0, 100.0]].view()),
            &[25.663110, 50.0],
        );
        let (packed, alone) = (kernel.packed(), [0..1, 1..2, 2..3, 3..4]);
        let without = |row| {
            packed.mean(&packed.scaled(x.view(), row), row..row + 1, &mut packed.targets.clone()).0
        };
        assert_close([0, 1, 2, 3].map(without), &[20.980561, 12.207461, 47.621060, 29.190917]);
        let (error, gradient) = kernel.left_out_error(x.view(), &alone, true);
        assert_close([error, gradient[0], gradient[1]], &[924.816069, 124.386665, -472.131200]);
        let by_well = Samples { groups: vec![0, 0, 1, 1], ..samples }.neighbours();
        assert_close([kernel.left_out_error(x.view(), &by_well, false).0], &[2618.541204]);
    }

    /// Three wells, whose target follows the first column alone.
    fn wells() -> Samples {
        let mut random = Random::new(2);
        let x = Array2::from_shape_fn((150, 3), |_| random.normal() as f32);
        let y = Array2::from_shape_fn((150, 1), |(row, _)| (2.0 * x[[row, 0]]).sin());
        Samples { groups: (0..150).map(|row| row / 50).collect(), ..Samples::of(x, y) }
    }

    #[test]
    fn the_gradient_matches_finite_differences() {
        let (samples, widths) = (wells(), [0.4, 1.0, 2.0]);
        let at = |widths: [f32; 3]| {
            let kernel = Kernel::of(&samples, widths.to_vec());
            kernel.left_out_error(samples.x.view(), &samples.neighbours(), true)
        };
        for (column, found) in at(widths).1.iter().enumerate() {
            let [above, below] = [0.01_f32, -0.01].map(|step| {
                let mut widths = widths;
                widths[column] *= step.exp();
                at(widths).0
            });
            assert!(((above - below) / 0.02 / found - 1.0).abs() < 2e-3, "{column}");
        }
    }

    #[test]
    fn predictions_match_the_definition_for_wide_and_narrow_kernels() {
        let samples = wells();
        let points = &samples.x * 1.3_f32 + 0.1;
        for width in [2.0, 0.5, 0.1] {
            let found = Kernel::of(&samples, vec![width; 3]).predict(points.view());
            for (point, found) in points.rows().into_iter().zip(found) {
                let distances = ((&samples.x - &point) / width)
                    .mapv(f64::from)
                    .pow2()
                    .sum_axis(ndarray::Axis(1));
                let weights = (distances.fold(f64::INFINITY, |a, &b| a.min(b)) - distances).exp();
                let expected = weights.dot(&samples.y.column(0).mapv(f64::from)) / weights.sum();
                assert!(
                    (f64::from(found) - expected).abs() < 1e-4,
                    "{width}: {found}, not {expected}"
                );
            }
        }
    }

    #[test]
    fn idle_columns_get_wide_kernels() {
        let widths = Kernel::fit(&wells(), 100, &mut |_| Ok(())).unwrap().widths;
        assert!(widths[0] < 0.2 && widths[1].min(widths[2]) > 2.0, "{widths:?}");
    }
}
