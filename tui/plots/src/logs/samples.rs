//! A curve's values, with block statistics so that any range is summarised quickly.

use std::ops::Range;

use sondeo_model::Curve;

const BLOCK: usize = 64;

/// The statistics of a range of samples. Its extremes are NaN if it has no values.
#[derive(Clone, Copy)]
pub(crate) struct RangeStats {
    pub(crate) low: f64,
    pub(crate) high: f64,
    sum: f64,
    count: usize,
}

impl RangeStats {
    const EMPTY: Self = Self { low: f64::NAN, high: f64::NAN, sum: 0.0, count: 0 };

    fn of(values: &[f64]) -> Self {
        let present = values.iter().filter(|value| !value.is_nan());
        let single = |&value: &f64| Self { low: value, high: value, sum: value, count: 1 };
        present.map(single).fold(Self::EMPTY, Self::merged)
    }

    fn merged(self, other: Self) -> Self {
        Self {
            low: self.low.min(other.low),
            high: self.high.max(other.high),
            sum: self.sum + other.sum,
            count: self.count + other.count,
        }
    }

    pub(crate) fn mean(self) -> f64 {
        self.sum / self.count as f64
    }
}

/// One sample for each of a plot's depths, in their order.
pub(crate) struct Samples {
    pub(crate) curve: Curve,
    blocks: Vec<RangeStats>,
}

impl Samples {
    pub(super) fn new(curve: Curve) -> Self {
        let blocks =
            curve.numbers().unwrap_or_default().chunks_exact(BLOCK).map(RangeStats::of).collect();
        Self { curve, blocks }
    }

    /// Builds a flag that is 1 where the curve is present and not zero, and 0 elsewhere.
    pub(super) fn of_flag(curve: &Curve) -> Self {
        let raised = |value: &f64| f64::from(!value.is_nan() && *value != 0.0);
        Self::new(
            curve.with_numbers(curve.numbers().unwrap_or_default().iter().map(raised).collect()),
        )
    }

    pub(crate) fn values(&self) -> &[f64] {
        self.curve.numbers().unwrap_or_default()
    }

    pub(crate) fn over(&self, rows: Range<usize>) -> RangeStats {
        let (values, blocks) = (self.values(), rows.start.div_ceil(BLOCK)..rows.end / BLOCK);
        if blocks.is_empty() || rows.end > values.len() {
            return RangeStats::of(values.get(rows).unwrap_or_default());
        }
        let partial_blocks = RangeStats::of(&values[rows.start..blocks.start * BLOCK])
            .merged(RangeStats::of(&values[blocks.end * BLOCK..rows.end]));
        self.blocks[blocks].iter().copied().fold(partial_blocks, RangeStats::merged)
    }
}
