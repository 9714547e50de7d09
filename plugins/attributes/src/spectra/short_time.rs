//! The peak and moments of short-time spectra, a vector of samples at a time.
//!
//! Two symmetries quarter the work. Samples either side of the middle share a weight; and a
//! frequency shares its sums over even and over odd lags with its mirror about half of Nyquist.

use std::ops::Range;

use pulp::{Arch, Simd, WithSimd};
use sondeo_numerics::ShortTime;

use super::Sums;

/// Pairs of frequencies whose sums are kept in registers together, where there are 32.
const GROUP: usize = 4;
/// Frequencies this close to adding up to Nyquist are mirrors, in cycles a sample.
const MIRROR_TOLERANCE: f64 = 1e-9;

/// A frequency and its mirror. One that is not wanted has no gain.
#[derive(Clone, Copy, Default)]
struct Pair {
    cycles: [f32; 2],
    power_gains: [f32; 2],
}

#[derive(Clone)]
pub(super) struct Table {
    half: usize,
    /// The weight of the middle sample, at any frequency.
    middle: f32,
    pairs: Vec<[Pair; GROUP]>,
    /// For each group, odd lag and pair: the two weights of that lag, and of the next.
    weights: Vec<[[f32; 4]; GROUP]>,
}

impl Table {
    /// The frequencies must rise.
    pub(super) fn new(filters: &[ShortTime], cycles: &[f64], gains: &[f32], half: usize) -> Self {
        let mut is_mirror = vec![false; cycles.len()];
        let mut found = Vec::new();
        for (frequency, &low) in cycles.iter().enumerate() {
            let other = cycles.partition_point(|&high| low + high < 0.5 - MIRROR_TOLERANCE);
            let mirrors = other > frequency
                && cycles.get(other).is_some_and(|high| low + high < 0.5 + MIRROR_TOLERANCE);
            if !is_mirror[frequency] {
                let mut pair = Pair {
                    cycles: [low as f32, 0.0],
                    power_gains: [gains[frequency].powi(2), 0.0],
                };
                if mirrors {
                    (pair.cycles[1], pair.power_gains[1], is_mirror[other]) =
                        (cycles[other] as f32, gains[other].powi(2), true);
                }
                found.push((pair, filters[frequency].weights()));
            }
        }
        let mut table = Self { half, middle: 0.0, pairs: Vec::new(), weights: Vec::new() };
        for group in found.chunks(GROUP) {
            table.middle = 2.0 * group[0].1[0][0];
            table.pairs.push(std::array::from_fn(|member| {
                group.get(member).map_or(Pair::default(), |found| found.0)
            }));
            table.weights.extend((1..=half).step_by(2).map(|odd| {
                std::array::from_fn(|member| {
                    let weight = |lag: usize| {
                        group
                            .get(member)
                            .and_then(|found| found.1.get(lag))
                            .copied()
                            .unwrap_or_default()
                    };
                    let ([a, b], [c, d]) = (weight(odd), weight(odd + 1));
                    [a, b, c, d]
                })
            }));
        }
        table
    }

    /// Leaves `sums` as they are where the window runs off the trace or holds a NaN.
    pub(super) fn summarise(
        &self,
        trace: &[f32],
        window: Range<usize>,
        with_moments: bool,
        sums: &mut Sums,
    ) {
        Arch::new().dispatch(Summary { table: self, trace, window, with_moments, sums });
    }
}

struct Summary<'a> {
    table: &'a Table,
    trace: &'a [f32],
    window: Range<usize>,
    with_moments: bool,
    sums: &'a mut Sums,
}

/// What the frequencies so far add up to: peaks for the lower of each pair, and for the mirror.
struct Running<S: Simd> {
    peak_power: [S::f32s; 2],
    peak_cycles: [S::f32s; 2],
    moments: [S::f32s; 3],
}

impl WithSimd for Summary<'_> {
    type Output = ();

    // All below is inlined and has no closures, or it would not get the chosen instructions.
    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        match (S::REGISTER_COUNT >= 32, self.with_moments) {
            (true, true) => self.run::<S, GROUP, true>(simd),
            (true, false) => self.run::<S, GROUP, false>(simd),
            (false, true) => self.run::<S, 2, true>(simd),
            (false, false) => self.run::<S, 2, false>(simd),
        }
    }
}

impl Summary<'_> {
    #[inline(always)]
    fn run<S: Simd, const TOGETHER: usize, const MOMENTS: bool>(self, simd: S) {
        let Self { table, trace, window, sums, .. } = self;
        let (half, zero) = (table.half, simd.splat_f32s(0.0));
        let whole = window.start.max(half)..window.end.min(trace.len().saturating_sub(half));
        let mut folded = vec![[zero; 4]; half.div_ceil(2)];
        for middle in whole.clone().step_by(S::F32_LANES) {
            let count = S::F32_LANES.min(whole.end - middle);
            for lag in 1..=half {
                let later = simd.partial_load_f32s(&trace[middle + lag..][..count]);
                let earlier = simd.partial_load_f32s(&trace[middle - lag..][..count]);
                let (four, slot) = (&mut folded[(lag - 1) / 2], (lag - 1) % 2 * 2);
                (four[slot], four[slot + 1]) =
                    (simd.add_f32s(later, earlier), simd.sub_f32s(later, earlier));
            }
            let centre = simd.mul_f32s(
                simd.partial_load_f32s(&trace[middle..][..count]),
                simd.splat_f32s(table.middle),
            );
            let mut running = Running::<S> {
                peak_power: [simd.splat_f32s(-1.0); 2],
                peak_cycles: [zero; 2],
                moments: [zero; 3],
            };
            for (group, pairs) in table.pairs.iter().enumerate() {
                let weights = &table.weights[group * folded.len()..][..folded.len()];
                for from in 0..GROUP / TOGETHER {
                    let mut parts = [[zero, zero, centre, zero]; TOGETHER];
                    for (samples, weights) in folded.iter().zip(weights) {
                        for pair in 0..TOGETHER {
                            for part in 0..4 {
                                let weight = simd.splat_f32s(weights[from * TOGETHER + pair][part]);
                                parts[pair][part] =
                                    simd.mul_add_e_f32s(weight, samples[part], parts[pair][part]);
                            }
                        }
                    }
                    for pair in 0..TOGETHER {
                        running.add::<MOMENTS>(simd, parts[pair], &pairs[from * TOGETHER + pair]);
                    }
                }
            }
            let first = middle - window.start;
            running.store(simd, sums, first..first + count);
        }
    }
}

impl<S: Simd> Running<S> {
    #[inline(always)]
    fn add<const MOMENTS: bool>(&mut self, simd: S, parts: [S::f32s; 4], pair: &Pair) {
        let [odd_real, odd_imaginary, even_real, even_imaginary] = parts;
        let both = [
            [simd.add_f32s(even_real, odd_real), simd.add_f32s(even_imaginary, odd_imaginary)],
            [simd.sub_f32s(even_real, odd_real), simd.sub_f32s(even_imaginary, odd_imaginary)],
        ];
        for (side, [real, imaginary]) in both.into_iter().enumerate() {
            let power = simd.mul_add_e_f32s(real, real, simd.mul_f32s(imaginary, imaginary));
            let power = simd.mul_f32s(power, simd.splat_f32s(pair.power_gains[side]));
            let (cycles, peak) = (simd.splat_f32s(pair.cycles[side]), self.peak_power[side]);
            // Ties go to the higher frequency, and mirrors come in falling order.
            let is_peak = match side {
                0 => simd.greater_than_or_equal_f32s(power, peak),
                _ => simd.greater_than_f32s(power, peak),
            };
            self.peak_power[side] = simd.select_f32s(is_peak, power, peak);
            self.peak_cycles[side] = simd.select_f32s(is_peak, cycles, self.peak_cycles[side]);
            if MOMENTS {
                let ([total, first, second], weighted) =
                    (self.moments, simd.mul_f32s(power, cycles));
                self.moments = [
                    simd.add_f32s(total, power),
                    simd.add_f32s(first, weighted),
                    simd.mul_add_e_f32s(weighted, cycles, second),
                ];
            }
        }
    }

    #[inline(always)]
    fn store(self, simd: S, sums: &mut Sums, samples: Range<usize>) {
        let ([low, high], [low_cycles, high_cycles]) = (self.peak_power, self.peak_cycles);
        let tied = simd.max_f32s(low_cycles, high_cycles);
        let cycles = simd.select_f32s(simd.greater_than_f32s(high, low), high_cycles, tied);
        let cycles = simd.select_f32s(simd.greater_than_f32s(low, high), low_cycles, cycles);
        simd.partial_store_f32s(&mut sums.peak_cycles[samples.clone()], cycles);
        simd.partial_store_f32s(&mut sums.peak_power[samples.clone()], simd.max_f32s(low, high));
        for (moments, moment) in sums.moments.iter_mut().zip(self.moments) {
            simd.partial_store_f32s(&mut moments[samples.clone()], moment);
        }
    }
}
