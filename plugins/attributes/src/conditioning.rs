//! A trace made safe to transform.

use std::ops::Range;

use multiversion::multiversion;

const INFINITY_BITS: u32 = 0x7F80_0000;
/// Below this share of a trace's largest sample there is only rounding noise.
pub(crate) const SILENT_SHARE: f32 = 1e-6;

/// A trace scaled by a power of two so that its squares neither overflow nor vanish.
#[derive(Default)]
pub(crate) struct Conditioned {
    /// The largest is at least 1 and under 4, unless all are next to nothing. A gap is NaN.
    pub(crate) samples: Vec<f32>,
    /// What to multiply them by, to undo that.
    pub(crate) scale: f32,
    /// The largest magnitude among them.
    pub(crate) largest: f32,
    gaps: Vec<Range<usize>>,
}

impl Conditioned {
    pub(crate) fn load(&mut self, trace: &[f32]) {
        self.gaps.clear();
        let mut largest = largest_bits(trace);
        if largest >= INFINITY_BITS {
            let mut start = 0;
            for run in trace.chunk_by(|a, b| a.is_finite() == b.is_finite()) {
                self.gaps.extend((!run[0].is_finite()).then_some(start..start + run.len()));
                start += run.len();
            }
            largest = trace
                .iter()
                .filter(|value| value.is_finite())
                .map(|value| value.abs().to_bits())
                .max()
                .unwrap_or(0);
        }
        self.scale = f32::from_bits((largest >> 23).clamp(1, 253) << 23);
        let inverse = 1.0 / self.scale;
        self.largest = f32::from_bits(largest) * inverse;
        self.samples.clear();
        self.samples.extend(trace.iter().map(|value| value * inverse));
        blank(&self.gaps, 0, &mut self.samples);
    }

    /// Fills the gaps, for a transform that takes the whole trace. Zeros would ring far around them.
    pub(crate) fn bridge(&mut self) {
        let samples = &mut self.samples;
        for gap in &self.gaps {
            let known =
                |index: Option<usize>| samples.get(index?).copied().filter(|value| !value.is_nan());
            let [far_above, above, below, far_below] = [
                gap.start.checked_sub(2),
                gap.start.checked_sub(1),
                Some(gap.end),
                Some(gap.end + 1),
            ]
            .map(known);
            match (above.zip(below), far_above.zip(far_below)) {
                (Some((a, b)), Some((far_a, far_b))) if gap.len() == 1 => {
                    samples[gap.start] = (4.0 * (a + b) - far_a - far_b) / 6.0
                }
                (Some((a, b)), _) => {
                    let slope = (b - a) / (gap.len() + 1) as f32;
                    (1..)
                        .zip(&mut samples[gap.clone()])
                        .for_each(|(step, value)| *value = a + slope * step as f32);
                }
                _ => samples[gap.clone()].fill(0.0),
            }
        }
    }

    /// The size up to which a sample, an envelope or a magnitude is no signal.
    pub(crate) fn silence(&self) -> f32 {
        SILENT_SHARE * self.largest
    }

    /// Puts the gaps back, in results that start at sample `first`.
    pub(crate) fn blank(&self, first: usize, results: &mut [f32]) {
        blank(&self.gaps, first, results);
    }
}

fn blank(gaps: &[Range<usize>], first: usize, results: &mut [f32]) {
    for gap in gaps {
        let [start, end] =
            [gap.start, gap.end].map(|index| index.saturating_sub(first).min(results.len()));
        results[start..end].fill(f32::NAN);
    }
}

/// As integers, magnitudes keep their order and NaN comes last.
#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn largest_bits(trace: &[f32]) -> u32 {
    trace.iter().fold(0, |largest, value| largest.max(value.abs().to_bits()))
}
