//! Sums and means in a moving window.

use multiversion::multiversion;

/// Writes the sum of the `length` values centred on each, cut short at the ends. An even window
/// has its extra value earlier. A running total would let one huge value spoil all that follow.
#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
pub fn moving_sum(values: &[f32], length: usize, sums: &mut [f32]) {
    sums.copy_from_slice(values);
    for lag in 1..=(length / 2).min(values.len()) {
        sums[lag..].iter_mut().zip(values).for_each(|(sum, earlier)| *sum += earlier);
        if 2 * lag < length {
            sums.iter_mut().zip(&values[lag..]).for_each(|(sum, later)| *sum += later);
        }
    }
}

/// A moving average that leaves missing values out. It keeps its buffers from one trace to the next.
#[derive(Default)]
pub struct MovingMean {
    parts: Vec<f32>,
    counts: Vec<f32>,
}

impl MovingMean {
    /// Replaces each value by the mean around it. One that is missing stays so.
    pub fn smooth(&mut self, values: &mut [f32], length: usize) {
        let Self { parts, counts } = self;
        parts.clear();
        parts.extend(values.iter().map(|value| f32::from(!value.is_nan())));
        counts.resize(values.len(), 0.0);
        moving_sum(parts, length, counts);
        for ((part, count), value) in parts.iter_mut().zip(counts.iter_mut()).zip(values.iter()) {
            (*part, *count) = if value.is_nan() { (0.0, f32::NAN) } else { (*value, *count) };
        }
        moving_sum(parts, length, values);
        values.iter_mut().zip(counts).for_each(|(sum, count)| *sum /= *count);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_even_window_leans_earlier_and_the_ends_and_gaps_use_what_there_is() {
        let mut values = [1.0, 3.0, 5.0, f32::NAN, 9.0];
        MovingMean::default().smooth(&mut values, 2);
        assert_eq!(format!("{values:?}"), "[1.0, 2.0, 4.0, NaN, 9.0]");
    }
}
