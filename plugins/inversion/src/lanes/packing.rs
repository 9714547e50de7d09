//! From traces to lanes and back.

use super::{LANES, Lanes};

/// Puts each trace in a lane of every `stride`th row.
pub(crate) fn pack(traces: &[&[f32]; LANES], rows: &mut [Lanes], stride: usize) {
    #[cfg(target_arch = "x86_64")]
    let done = squares::pack(traces, rows, stride);
    #[cfg(not(target_arch = "x86_64"))]
    let done = 0;
    for sample in done..traces[0].len() {
        rows[sample * stride] = Lanes::of(|lane| traces[lane][sample].into());
    }
}

/// The reverse, into as many traces of this length as lie one after another.
pub(crate) fn unpack(rows: &[Lanes], stride: usize, traces: &mut [f32], length: usize) {
    #[cfg(target_arch = "x86_64")]
    let done = squares::unpack(rows, stride, traces, length);
    #[cfg(not(target_arch = "x86_64"))]
    let done = 0;
    for (lane, trace) in traces.chunks_exact_mut(length).take(LANES).enumerate() {
        (done..length).for_each(|sample| trace[sample] = rows[sample * stride].0[lane] as f32);
    }
}

/// Four samples of four traces at a time, which is over twice as quick as what the compiler finds.
/// Each function returns how many samples it did.
#[cfg(target_arch = "x86_64")]
mod squares {
    use std::arch::x86_64::__m128;
    use std::array::from_fn;

    use multiversion::multiversion;
    use pulp::cast;
    use pulp::x86::V3;

    use super::{LANES, Lanes};

    #[inline(always)]
    fn transposed(V3 { sse, .. }: V3, [a, b, c, d]: [__m128; 4]) -> [__m128; 4] {
        let low = [sse._mm_unpacklo_ps(a, b), sse._mm_unpacklo_ps(c, d)];
        let high = [sse._mm_unpackhi_ps(a, b), sse._mm_unpackhi_ps(c, d)];
        [
            sse._mm_movelh_ps(low[0], low[1]),
            sse._mm_movehl_ps(low[1], low[0]),
            sse._mm_movelh_ps(high[0], high[1]),
            sse._mm_movehl_ps(high[1], high[0]),
        ]
    }

    #[multiversion(targets("x86_64+avx2"))]
    pub(super) fn pack(traces: &[&[f32]; LANES], rows: &mut [Lanes], stride: usize) -> usize {
        let Some(simd) = V3::try_new() else { return 0 };
        let count = traces[0].len() / 4;
        let traces = traces.map(|trace| &trace.as_chunks::<4>().0[..count]);

        for square in 0..count {
            let rows = &mut rows[4 * square * stride..][..=3 * stride];
            for (group, [a, b, c, d]) in traces.as_chunks::<4>().0.iter().enumerate() {
                let loaded = cast([a[square], b[square], c[square], d[square]]);
                for (row, values) in transposed(simd, loaded).into_iter().enumerate() {
                    rows[row * stride].0.as_chunks_mut::<4>().0[group] =
                        cast(simd.avx._mm256_cvtps_pd(values));
                }
            }
        }
        4 * count
    }

    #[multiversion(targets("x86_64+avx2"))]
    pub(super) fn unpack(
        rows: &[Lanes],
        stride: usize,
        traces: &mut [f32],
        length: usize,
    ) -> usize {
        let (Some(simd), Some(traces)) = (V3::try_new(), traces.get_mut(..LANES * length)) else {
            return 0;
        };

        for first in (0..length / 4).map(|square| 4 * square) {
            let [a, b, c, d] = from_fn(|row| rows[(first + row) * stride].0.as_chunks::<4>().0);
            for group in 0..LANES / 4 {
                let narrowed = [
                    simd.avx._mm256_cvtpd_ps(cast(a[group])),
                    simd.avx._mm256_cvtpd_ps(cast(b[group])),
                    simd.avx._mm256_cvtpd_ps(cast(c[group])),
                    simd.avx._mm256_cvtpd_ps(cast(d[group])),
                ];
                let values: [[f32; 4]; 4] = cast(transposed(simd, narrowed));
                for (lane, values) in (4 * group..).zip(&values) {
                    traces[lane * length + first..][..4].copy_from_slice(values);
                }
            }
        }
        length / 4 * 4
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_sample_reaches_its_lane_and_comes_back_at_any_length() {
        for (length, stride, kept) in [(1, 1, LANES), (8, 3, LANES), (11, 3, LANES), (11, 1, 5)] {
            let samples: Vec<f32> = (0..LANES * length).map(|index| index as f32).collect();
            let mut rows = vec![Lanes::default(); (length - 1) * stride + 1];
            pack(
                &std::array::from_fn(|lane| &samples[lane * length..][..length]),
                &mut rows,
                stride,
            );
            for (index, &value) in samples.iter().enumerate() {
                assert_eq!(rows[index % length * stride].0[index / length], f64::from(value));
            }
            let mut unpacked = vec![f32::NAN; kept * length];
            unpack(&rows, stride, &mut unpacked, length);
            assert_eq!(unpacked, samples[..kept * length]);
        }
    }
}
