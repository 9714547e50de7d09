//! Several traces side by side, so that one vector instruction serves them all.

use multiversion::multiversion;

/// With AVX2 these fill half the registers, which hides the delay of each multiplication.
pub(crate) const LANES: usize = 32;
/// So many rows stay in the first cache while each lane is copied.
const ROWS_A_TILE: usize = 16;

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

/// Sets each value from itself and the one at the same place in `others`.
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

/// Puts each trace in a lane of every `stride`th row.
#[multiversion(targets("x86_64+avx2"))]
pub(crate) fn pack(traces: &[&[f32]; LANES], rows: &mut [Lanes], stride: usize) {
    // With more traces at a time, their addresses would not stay in registers.
    for (group, traces) in traces.as_chunks::<8>().0.iter().enumerate() {
        let length = traces[0].len();
        let traces: [&[f32]; 8] = std::array::from_fn(|lane| &traces[lane][..length]);
        for (sample, row) in (0..length).zip(rows.iter_mut().step_by(stride)) {
            row.0.as_chunks_mut::<8>().0[group] =
                std::array::from_fn(|lane| traces[lane][sample].into());
        }
    }
}

/// The reverse, into traces of this length that lie one after another.
pub(crate) fn unpack(rows: &[Lanes], stride: usize, traces: &mut [f32], length: usize) {
    for (tile, rows) in rows.chunks(ROWS_A_TILE * stride).enumerate() {
        for (lane, trace) in traces.chunks_mut(length).enumerate().take(LANES) {
            for (row, value) in rows.chunks(stride).zip(&mut trace[tile * ROWS_A_TILE..]) {
                *value = row[0].0[lane] as f32;
            }
        }
    }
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
