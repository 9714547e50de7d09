//! Several traces side by side, so that one vector instruction serves them all.

mod packing;

use multiversion::multiversion;

pub(crate) use self::packing::{pack, unpack};

/// With AVX2 these fill half the registers, which hides the delay of each multiplication.
pub(crate) const LANES: usize = 32;

/// One sample of each trace.
#[derive(Debug, Clone, Copy, Default)]
#[repr(align(64))]
pub(crate) struct Lanes(pub(crate) [f64; LANES]);

impl Lanes {
    #[inline(always)]
    pub(crate) fn all(value: f64) -> Self {
        Self([value; LANES])
    }

    #[inline(always)]
    pub(crate) fn of(value: impl FnMut(usize) -> f64) -> Self {
        Self(std::array::from_fn(value))
    }

    #[inline(always)]
    pub(crate) fn update(&mut self, other: &Self, new: impl Fn(f64, f64) -> f64) {
        for lane in 0..LANES {
            self.0[lane] = new(self.0[lane], other.0[lane]);
        }
    }
}

/// Sets each value from itself and the one at the same index in `others`.
#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
pub(crate) fn update<F: Fn(f64, f64) -> f64>(rows: &mut [Lanes], others: &[Lanes], new: F) {
    rows.iter_mut().zip(others).for_each(|(row, other)| row.update(other, &new));
}

/// Adds `others` times each lane's factor.
#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
pub(crate) fn add_scaled(rows: &mut [Lanes], factors: &Lanes, others: &[Lanes]) {
    for (row, other) in rows.iter_mut().zip(others) {
        (0..LANES).for_each(|lane| row.0[lane] += factors.0[lane] * other.0[lane]);
    }
}

/// The scalar product in each lane.
#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
pub(crate) fn dot(first: &[Lanes], second: &[Lanes]) -> Lanes {
    let mut sums = Lanes::default();
    for (a, b) in first.iter().zip(second) {
        (0..LANES).for_each(|lane| sums.0[lane] += a.0[lane] * b.0[lane]);
    }
    sums
}

/// The same values in every lane.
pub(crate) fn broadcast(values: impl IntoIterator<Item = f64>) -> Vec<Lanes> {
    values.into_iter().map(Lanes::all).collect()
}

/// The values of the first lane.
#[cfg(test)]
pub(crate) fn first(rows: &[Lanes]) -> Vec<f64> {
    rows.iter().map(|row| row.0[0]).collect()
}
