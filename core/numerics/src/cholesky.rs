//! Dense Cholesky factors, worked on sixteen right-hand sides at a time.

use pulp::{Arch, Simd, WithSimd};

pub(crate) const LANES: usize = 16;
/// With two vectors each, these sums fill the registers of AVX2.
const ROWS_AT_ONCE: usize = 6;

/// One value for each of several right-hand sides.
pub(crate) type Lanes = [f64; LANES];

/// A symmetric matrix whose first unknowns, the pivots, have been eliminated.
#[derive(Debug, Clone)]
pub struct Cholesky {
    /// Row after row, `pivots` long.
    lower: Vec<f64>,
    pivots: usize,
}

impl Cholesky {
    /// Eliminates the first `pivots` of `size` unknowns from a matrix, of which only the lower
    /// triangle is read, row after row. That of the others is left holding their Schur complement.
    /// `None` where a pivot keeps no more than `least_share` of its size.
    pub fn new(matrix: &mut [f64], size: usize, pivots: usize, least_share: f64) -> Option<Self> {
        let mut block = Vec::with_capacity(size);
        for first in (0..size).step_by(LANES) {
            let rows = first..size.min(first + LANES);
            block.clear();
            block.resize(rows.end, [0.0; LANES]);
            for (lane, row) in rows.clone().enumerate() {
                block
                    .iter_mut()
                    .zip(&matrix[row * size..][..=row])
                    .for_each(|(lanes, value)| lanes[lane] = *value);
            }
            let known = first.min(pivots);
            Arch::new().dispatch(Substitution {
                lower: matrix,
                stride: size,
                pivots: known,
                block: &mut block[..first],
            });
            for (lane, row) in rows.clone().enumerate() {
                matrix[row * size..][..first]
                    .iter_mut()
                    .zip(&block)
                    .for_each(|(value, lanes)| *value = lanes[lane]);
            }
            let (above, corner) = block.split_at_mut(first);
            Arch::new().dispatch(Update {
                lower: &matrix[first * size..],
                stride: size,
                solved: &above[..known],
                rest: corner,
            });
            for (lane, row) in rows.enumerate() {
                for column in first..=row {
                    let shared = first..column.min(pivots).max(first);
                    let taken: f64 =
                        shared.map(|k| matrix[row * size + k] * matrix[column * size + k]).sum();
                    let rest = corner[column - first][lane] - taken;
                    matrix[row * size + column] = match column {
                        _ if column >= pivots => rest,
                        _ if column < row => rest / matrix[column * size + column],
                        _ if rest > least_share * matrix[row * size + row] => rest.sqrt(),
                        _ => return None,
                    };
                }
            }
        }
        let rows = (0..size).flat_map(|row| &matrix[row * size..][..pivots]);
        Some(Self { lower: rows.copied().collect(), pivots })
    }

    /// The factor's part in the pivots' columns of one row.
    #[inline]
    pub fn row(&self, row: usize) -> &[f64] {
        &self.lower[row * self.pivots..][..self.pivots]
    }

    /// Solves L x = b, where b is `values`.
    pub(crate) fn forward(&self, values: &mut [f64]) {
        for row in 0..self.pivots {
            let lower = self.row(row);
            let taken: f64 = lower[..row].iter().zip(&*values).map(|(l, x)| l * x).sum();
            values[row] = (values[row] - taken) / lower[row];
        }
    }

    /// The same for each lane.
    pub(crate) fn forward_lanes(&self, block: &mut [Lanes]) {
        Arch::new().dispatch(Substitution {
            lower: &self.lower,
            stride: self.pivots,
            pivots: self.pivots,
            block,
        });
    }

    /// Solves Lᵀ x = b for the pivots, where `values` holds b for them and then x for any others.
    pub fn backward(&self, values: &mut [f64]) {
        for row in (0..values.len()).rev() {
            let lower = self.row(row);
            values[row] /= lower.get(row).unwrap_or(&1.0);
            let (earlier, solved) = values.split_at_mut(row);
            earlier.iter_mut().zip(lower).for_each(|(value, l)| *value -= l * solved[0]);
        }
    }
}

/// Forward substitution. Rows past the pivots only have the pivots' part taken out.
struct Substitution<'a> {
    lower: &'a [f64],
    stride: usize,
    pivots: usize,
    block: &'a mut [Lanes],
}

impl WithSimd for Substitution<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Self { lower, stride, pivots, block } = self;
        for first in (0..block.len()).step_by(ROWS_AT_ONCE) {
            let (known, end) = (first.min(pivots), block.len().min(first + ROWS_AT_ONCE));
            let (solved, rest) = block.split_at_mut(first);
            subtract(
                simd,
                &lower[first * stride..],
                stride,
                &solved[..known],
                &mut rest[..end - first],
            );
            for row in first..end.min(pivots + ROWS_AT_ONCE) {
                let mut lanes = block[row];
                for k in known..row.min(pivots) {
                    let factor = lower[row * stride + k];
                    lanes.iter_mut().zip(block[k]).for_each(|(value, x)| *value -= factor * x);
                }
                let scale = if row < pivots { 1.0 / lower[row * stride + row] } else { 1.0 };
                block[row] = lanes.map(|value| value * scale);
            }
        }
    }
}

/// Takes the part of the `solved` rows out of the `rest`.
struct Update<'a> {
    lower: &'a [f64],
    stride: usize,
    solved: &'a [Lanes],
    rest: &'a mut [Lanes],
}

impl WithSimd for Update<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        for (number, rest) in self.rest.chunks_mut(ROWS_AT_ONCE).enumerate() {
            subtract(
                simd,
                &self.lower[number * ROWS_AT_ONCE * self.stride..],
                self.stride,
                self.solved,
                rest,
            );
        }
    }
}

/// From each of a few rows, the `solved` ones times that row of `lower`.
#[inline(always)]
fn subtract<S: Simd>(simd: S, lower: &[f64], stride: usize, solved: &[Lanes], rows: &mut [Lanes]) {
    let (count, across) = (solved.len(), LANES / S::F64_LANES);
    let mut factors = [&lower[..count]; ROWS_AT_ONCE];
    for (row, factors) in factors.iter_mut().enumerate().take(rows.len()) {
        *factors = &lower[row * stride..][..count];
    }
    let (solved, _) = S::as_simd_f64s(solved.as_flattened());
    let (rows, _) = S::as_mut_simd_f64s(rows.as_flattened_mut());
    for pair in (0..across).step_by(2) {
        let mut sums = [[simd.splat_f64s(0.0); 2]; ROWS_AT_ONCE];
        for (k, lanes) in solved.chunks_exact(across).enumerate().take(count) {
            for (sums, factors) in sums.iter_mut().zip(factors) {
                let factor = simd.splat_f64s(factors[k]);
                sums[0] = simd.mul_add_e_f64s(factor, lanes[pair], sums[0]);
                sums[1] = simd.mul_add_e_f64s(factor, lanes[pair + 1], sums[1]);
            }
        }
        for (lanes, sums) in rows.chunks_exact_mut(across).zip(sums) {
            lanes[pair] = simd.sub_f64s(lanes[pair], sums[0]);
            lanes[pair + 1] = simd.sub_f64s(lanes[pair + 1], sums[1]);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The covariance of a random walk, min(i, j) + 1, whose factor is all ones.
    fn walk(size: usize) -> Vec<f64> {
        (0..size * size).map(|entry| ((entry / size).min(entry % size) + 1) as f64).collect()
    }

    #[test]
    fn a_random_walk_starts_afresh_after_any_number_of_pivots() {
        for (size, pivots) in (1..45).flat_map(|size| (0..=size).map(move |pivots| (size, pivots)))
        {
            let mut matrix = walk(size);
            Cholesky::new(&mut matrix, size, pivots, 0.0).unwrap();
            for (row, column) in
                (0..size).flat_map(|row| (0..=row).map(move |column| (row, column)))
            {
                let expected = (column + 1).saturating_sub(pivots).max(1) as f64;
                assert_eq!(matrix[row * size + column], expected, "{size} {pivots} {row} {column}");
            }
        }
    }

    #[test]
    fn a_singular_matrix_is_refused() {
        assert!(Cholesky::new(&mut [1.0; 4], 2, 2, 1e-12).is_none());
    }
}
