//! The least and greatest value of any run of samples, without reading them all.

use std::ops::Range;

const BLOCK: usize = 64;

/// The extremes of each whole block of samples.
pub(super) struct Extremes(Vec<(f64, f64)>);

fn widest(ranges: impl Iterator<Item = (f64, f64)>) -> (f64, f64) {
    ranges.fold((f64::NAN, f64::NAN), |(low, high), (min, max)| (low.min(min), high.max(max)))
}

fn singly(values: &[f64]) -> impl Iterator<Item = (f64, f64)> {
    values.iter().map(|&value| (value, value))
}

impl Extremes {
    pub(super) fn new(values: &[f64]) -> Self {
        Self(values.chunks_exact(BLOCK).map(|block| widest(singly(block))).collect())
    }

    /// NaN where the run has no values.
    pub(super) fn over(&self, values: &[f64], run: Range<usize>) -> (f64, f64) {
        let blocks = run.start.div_ceil(BLOCK)..run.end / BLOCK;
        if blocks.is_empty() {
            return widest(singly(values.get(run).unwrap_or_default()));
        }
        let ragged = singly(&values[run.start..blocks.start * BLOCK])
            .chain(singly(&values[blocks.end * BLOCK..run.end]));
        widest(ragged.chain(self.0[blocks].iter().copied()))
    }
}
