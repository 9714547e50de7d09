//! Square banded matrices and their Cholesky factors, applied to many vectors at once.

use std::ops::Range;

use multiversion::multiversion;
use pulp::{Arch, Simd, WithSimd};

use crate::lanes::{LANES, Lanes};

#[derive(Debug, Clone)]
pub(crate) struct Band {
    pub(crate) size: usize,
    /// How many diagonals lie below the main one, and above it.
    pub(crate) reach: [usize; 2],
    values: Vec<f64>,
}

impl Band {
    /// `value` takes a row and a column within the band.
    pub(crate) fn new(size: usize, reach: [usize; 2], value: impl Fn(usize, usize) -> f64) -> Self {
        let reach = reach.map(|reach| reach.min(size - 1));
        let mut band = Self { size, reach, values: vec![0.0; size * (reach[0] + 1 + reach[1])] };
        for row in 0..size {
            band.columns(row)
                .zip(band.row_mut(row))
                .for_each(|(column, entry)| *entry = value(row, column));
        }
        band
    }

    #[inline(always)]
    pub(crate) fn columns(&self, row: usize) -> Range<usize> {
        row.saturating_sub(self.reach[0])..self.size.min(row + self.reach[1] + 1)
    }

    #[inline(always)]
    fn stored(&self, row: usize) -> Range<usize> {
        let (columns, start) = (self.columns(row), row * (self.reach[0] + 1 + self.reach[1]));
        start..start + columns.len()
    }

    /// The values in [`Self::columns`].
    #[inline(always)]
    pub(crate) fn row(&self, row: usize) -> &[f64] {
        &self.values[self.stored(row)]
    }

    pub(crate) fn row_mut(&mut self, row: usize) -> &mut [f64] {
        let stored = self.stored(row);
        &mut self.values[stored]
    }

    pub(crate) fn at(&self, row: usize, column: usize) -> f64 {
        self.row(row).get(column.wrapping_sub(self.columns(row).start)).copied().unwrap_or(0.0)
    }

    pub(crate) fn transposed(&self) -> Self {
        Self::new(self.size, [self.reach[1], self.reach[0]], |row, column| self.at(column, row))
    }

    /// The lower half of its transpose times itself, with only the rows that are kept.
    pub(crate) fn gram(&self, is_kept: impl Fn(usize) -> bool) -> Self {
        let mut gram = Self::new(self.size, [self.reach[0] + self.reach[1], 0], |_, _| 0.0);
        for row in (0..self.size).filter(|&row| is_kept(row)) {
            for (offset, column) in self.columns(row).enumerate() {
                let (leading, sums) = (&self.row(row)[..=offset], gram.row_mut(column));
                let from = sums.len() - leading.len();
                sums[from..]
                    .iter_mut()
                    .zip(leading)
                    .for_each(|(sum, value)| *sum += value * leading[offset]);
            }
        }
        gram
    }

    pub(crate) fn multiply(&self, vectors: &[Lanes], out: &mut Vec<Lanes>) {
        out.resize(self.size, Lanes::default());
        self.each_product(
            vectors,
            #[inline(always)]
            |row, product| out[row] = *product,
        );
    }

    /// Hands over each row of the product while it is still in registers, which saves a pass through memory.
    pub(crate) fn each_product(&self, vectors: &[Lanes], take: impl FnMut(usize, &Lanes)) {
        Arch::new().dispatch(Product { band: self, vectors, take });
    }
}

/// L Lᵀ, with each half stored by rows.
pub(crate) struct Factor {
    lower: Band,
    upper: Band,
}

impl Factor {
    /// Of the symmetric matrix with this lower half. `None` unless that is positive definite, with digits to spare.
    pub(crate) fn new(mut lower: Band) -> Option<Self> {
        for row in 0..lower.size {
            let (first, mut factor_row) = (lower.columns(row).start, lower.row(row).to_vec());
            let last = factor_row.len() - 1;
            for offset in 0..last {
                let (pivot, earlier) = lower.row(first + offset).split_last()?;
                factor_row[offset] = (factor_row[offset]
                    - scalar_product(&factor_row[..offset], &earlier[earlier.len() - offset..]))
                    / pivot;
            }
            let rest = factor_row[last] - scalar_product(&factor_row[..last], &factor_row[..last]);
            factor_row[last] = (rest > 1e-12 * factor_row[last]).then(|| rest.sqrt())?;
            lower.row_mut(row).copy_from_slice(&factor_row);
        }
        Some(Self { upper: lower.transposed(), lower })
    }

    pub(crate) fn solve(&self, vectors: &mut [Lanes]) {
        Arch::new().dispatch(Substitution { factor: self, vectors });
    }

    /// Of L; 0 outside its band.
    pub(crate) fn at(&self, row: usize, column: usize) -> f64 {
        self.lower.at(row, column)
    }

    pub(crate) fn ln_determinant(&self) -> f64 {
        (0..self.upper.size).map(|row| 2.0 * self.upper.row(row)[0].ln()).sum()
    }

    /// The upper half of the inverse, as far as the band goes, by Takahashi's recurrence.
    pub(crate) fn inverse(&self) -> Band {
        let mut inverse = self.upper.clone();
        for row in (0..inverse.size).rev() {
            let (pivot, later) = (self.upper.row(row)[0], &self.upper.row(row)[1..]);
            let mut sums = vec![0.0; later.len()];
            for (offset, factor) in later.iter().enumerate() {
                let known = &inverse.row(row + 1 + offset)[..later.len() - offset];
                sums[offset] += scalar_product(known, &later[offset..]);
                sums[offset + 1..]
                    .iter_mut()
                    .zip(&known[1..])
                    .for_each(|(sum, value)| *sum += factor * value);
            }
            let inverse_row = inverse.row_mut(row);
            inverse_row[0] = (1.0 + scalar_product(&sums, later)) / (pivot * pivot);
            inverse_row[1..].iter_mut().zip(sums).for_each(|(value, sum)| *value = -sum / pivot);
        }
        inverse
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn scalar_product(first: &[f64], second: &[f64]) -> f64 {
    let ((a, a_rest), (b, b_rest), mut sums) =
        (first.as_chunks::<8>(), second.as_chunks::<8>(), [0.0; 8]);
    for (a, b) in a.iter().zip(b) {
        (0..8).for_each(|part| sums[part] += a[part] * b[part]);
    }
    sums.iter().sum::<f64>() + a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum::<f64>()
}

#[inline(always)]
fn combination<'a, S: Simd>(simd: S, terms: impl Iterator<Item = (&'a f64, &'a Lanes)>) -> Lanes {
    let mut out = Lanes::default();
    let (sums, _) = S::as_mut_simd_f64s(&mut out.0);
    for (&factor, lanes) in terms {
        let (factor, (vectors, _)) = (simd.splat_f64s(factor), S::as_simd_f64s(&lanes.0));
        for part in 0..LANES / S::F64_LANES {
            sums[part] = simd.mul_add_e_f64s(factor, vectors[part], sums[part]);
        }
    }
    out
}

struct Product<'a, F> {
    band: &'a Band,
    vectors: &'a [Lanes],
    take: F,
}

impl<F: FnMut(usize, &Lanes)> WithSimd for Product<'_, F> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(mut self, simd: S) {
        for row in 0..self.band.size {
            let terms = self.band.row(row).iter().zip(&self.vectors[self.band.columns(row)]);
            (self.take)(row, &combination(simd, terms));
        }
    }
}

struct Substitution<'a> {
    factor: &'a Factor,
    vectors: &'a mut [Lanes],
}

impl WithSimd for Substitution<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Self { factor: Factor { lower, upper }, vectors } = self;
        for row in 0..lower.size {
            let taken = combination(
                simd,
                lower.row(row).iter().zip(&vectors[lower.columns(row).start..row]),
            );
            let scale = 1.0 / upper.row(row)[0];
            vectors[row].update(&taken, |value, taken| (value - taken) * scale);
        }
        for row in (0..upper.size).rev() {
            // The row that was solved last is used last, so that nothing waits for it.
            let later = upper.row(row)[1..].iter().zip(&vectors[row + 1..upper.columns(row).end]);
            let (taken, scale) = (combination(simd, later.rev()), 1.0 / upper.row(row)[0]);
            vectors[row].update(&taken, |value, taken| (value - taken) * scale);
        }
    }
}

#[cfg(test)]
mod tests {
    use sondeo_numerics::Random;

    use super::*;
    use crate::lanes::dot;

    #[test]
    fn random_bands_pass_the_dot_test_and_their_normal_equations_are_solved_and_inverted() {
        let mut random = Random::new(1);
        for (size, below, above) in [(1, 0, 0), (2, 3, 3), (9, 0, 2), (23, 4, 1), (30, 9, 12)] {
            let values: Vec<f64> = (0..size * size).map(|_| random.normal()).collect();
            let band = Band::new(size, [below, above], |row, column| {
                values[row * size + column] + 9.0 * f64::from(row == column)
            });
            let [x, y] = [(); 2]
                .map(|()| (0..size).map(|_| Lanes::of(|_| random.normal())).collect::<Vec<_>>());
            let (mut forward, mut adjoint) = Default::default();
            band.multiply(&x, &mut forward);
            band.transposed().multiply(&y, &mut adjoint);
            crate::assert_close(dot(&forward, &y).0, &dot(&x, &adjoint).0, 1e-10);

            let factor = Factor::new(band.gram(|_| true)).unwrap();
            band.transposed().multiply(&forward, &mut adjoint);
            factor.solve(&mut adjoint);
            adjoint
                .iter()
                .zip(&x)
                .for_each(|(found, expected)| crate::assert_close(found.0, &expected.0, 1e-10));

            let (mut unit, inverse) = (
                (0..size).map(|row| Lanes::of(|lane| f64::from(lane == row))).collect::<Vec<_>>(),
                factor.inverse(),
            );
            factor.solve(&mut unit);
            (0..size).for_each(|row| {
                crate::assert_close(
                    inverse.row(row).to_vec(),
                    &unit[row].0[inverse.columns(row)],
                    1e-12,
                )
            });
        }
    }

    #[test]
    fn a_chain_of_springs_has_its_known_determinant_and_a_loose_one_is_refused() {
        let chain = |ends: f64| {
            Band::new(9, [1, 0], |row, column| {
                if row != column {
                    -1.0
                } else if row % 8 == 0 {
                    ends
                } else {
                    2.0
                }
            })
        };
        crate::assert_close(
            [Factor::new(chain(2.0)).unwrap().ln_determinant().exp()],
            &[10.0],
            1e-9,
        );
        assert!(Factor::new(chain(1.0)).is_none());
    }
}
