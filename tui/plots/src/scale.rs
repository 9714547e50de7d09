//! Maps values to fractions of an axis, and chooses round tick values.

use sondeo_model::plot::Scale;

/// The number of values from which percentiles are estimated.
const SAMPLED_VALUES: usize = 20_000;

/// A linear or logarithmic scale, prepared for mapping many values to axis fractions.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Ruler {
    pub(crate) scale: Scale,
    origin: f64,
    per_unit: f64,
}

impl Ruler {
    /// Returns `None` if the ends are equal or not finite, or a logarithmic one is not positive.
    pub(crate) fn new(scale: Scale) -> Option<Self> {
        let [origin, end] =
            [scale.start, scale.end].map(|end| if scale.logarithmic { end.log10() } else { end });
        let per_unit = 1.0 / (end - origin);
        (origin.is_finite() && per_unit.is_normal()).then_some(Self { scale, origin, per_unit })
    }

    /// Fits round ends around nearly all the values, so that outliers do not flatten the rest.
    pub(crate) fn fitting(series: &[&[f64]], logarithmic: bool) -> Self {
        let stride = series.iter().map(|values| values.len()).sum::<usize>() / SAMPLED_VALUES + 1;
        let usable = |value: &f64| value.is_finite() && (*value > 0.0 || !logarithmic);
        let mut sample: Vec<f64> = series
            .iter()
            .flat_map(|values| values.iter().copied().filter(usable).step_by(stride))
            .collect();
        sample.sort_by(f64::total_cmp);
        let fallback =
            if logarithmic { Scale::logarithmic(1.0, 10.0) } else { Scale::linear(0.0, 1.0) };
        let fallback = Self { scale: fallback, origin: 0.0, per_unit: 1.0 };
        let (Some(&least), Some(&most)) = (sample.first(), sample.last()) else { return fallback };
        let outliers = sample.len() / 500;
        let (mut low, mut high) = (sample[outliers], sample[sample.len() - 1 - outliers]);
        let tolerance = (high - low) / 4.0;
        if !logarithmic {
            low = if least >= low - tolerance || tolerance == 0.0 { least } else { low };
            high = if most <= high + tolerance || tolerance == 0.0 { most } else { high };
        }
        if low == high {
            let margin = if low == 0.0 { 1.0 } else { low.abs() / 10.0 };
            (low, high) = (low - margin, high + margin);
        }
        let scale = if logarithmic {
            let leading = |value: f64| 10_f64.powf(value.log10().floor());
            Scale::logarithmic(
                (low / leading(low)).floor() * leading(low),
                (high / leading(high)).ceil() * leading(high),
            )
        } else {
            let step = round_step((high - low) / 10.0);
            Scale::linear((low / step).floor() * step, (high / step).ceil() * step)
        };
        Self::new(scale).unwrap_or(fallback)
    }

    /// Maps a value to 0 at the scale's start and 1 at its end, without clamping. NaN stays NaN.
    pub(crate) fn fraction_of(self, value: f64) -> f64 {
        let value = match self.scale.logarithmic {
            true if value <= 0.0 => f64::NEG_INFINITY,
            true => value.log10(),
            false => value,
        };
        (value - self.origin) * self.per_unit
    }

    /// Returns the value at a fraction of the axis: the inverse of [`Self::fraction_of`].
    pub(crate) fn value_at(self, fraction: f64) -> f64 {
        let value = self.origin + fraction / self.per_unit;
        if self.scale.logarithmic { 10_f64.powf(value) } else { value }
    }

    /// Returns round values on the scale, no more than about `most`.
    pub(crate) fn ticks(self, most: usize) -> Vec<f64> {
        let (low, high) =
            (self.scale.start.min(self.scale.end), self.scale.start.max(self.scale.end));
        if !self.scale.logarithmic || high < 4.0 * low {
            return round_values(low, high, most);
        }
        let within = |digits: &[u8]| -> Vec<f64> {
            let all = self
                .log_grid()
                .filter_map(|(digit, value)| digits.contains(&digit).then_some(value));
            all.filter(|&value| value >= low * 0.999 && value <= high * 1.001).collect()
        };
        let fine = within(&[1, 2, 5]);
        let ticks = if fine.len() <= most { fine } else { within(&[1]) };
        ticks.iter().copied().step_by(ticks.len().div_ceil(most.max(1)).max(1)).collect()
    }

    /// Returns 1 to 9 times each power of ten around a logarithmic scale, with that leading digit.
    pub(crate) fn log_grid(self) -> impl Iterator<Item = (u8, f64)> {
        let [start, end] = [self.scale.start, self.scale.end].map(f64::log10);
        (start.min(end).floor() as i32..=start.max(end).ceil() as i32).flat_map(|decade| {
            (1..10).map(move |digit| (digit, f64::from(digit) * 10_f64.powi(decade)))
        })
    }
}

/// Returns which of `count` equal cells holds a fraction from 0 to 1, clamped to the ends.
pub(crate) fn cell_index(fraction: f64, count: usize) -> usize {
    ((fraction * count as f64) as usize).min(count.saturating_sub(1))
}

/// Returns the smallest of 1, 2 and 5 times a power of ten that is at least `rough`.
fn round_step(rough: f64) -> f64 {
    let decade = 10_f64.powf(rough.log10().floor());
    [1.0, 2.0, 5.0]
        .into_iter()
        .map(|lead| lead * decade)
        .find(|&step| step >= rough * (1.0 - 1e-9))
        .unwrap_or(10.0 * decade)
}

/// Returns the multiples of a round step from `low` to `high`, no more than `most` + 1.
pub(crate) fn round_values(low: f64, high: f64, most: usize) -> Vec<f64> {
    let step = round_step((high - low) / most.max(1) as f64);
    let first = (low / step - 1e-9).ceil();
    (0..=most)
        .map(|n| (first + n as f64) * step)
        .take_while(|&value| value <= high + 1e-9 * step)
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_fall_where_a_log_print_has_them() {
        let fraction = |scale, value| Ruler::new(scale).unwrap().fraction_of(value);
        assert!((fraction(Scale::logarithmic(0.2, 2000.0), 20.0) - 0.5).abs() < 1e-12);
        assert_eq!(fraction(Scale::linear(140.0, 40.0), 65.0), 0.75);
        assert!(fraction(Scale::logarithmic(0.2, 2000.0), 0.0) < 0.0);
        assert!(
            Ruler::new(Scale::logarithmic(0.0, 1.0)).is_none()
                && Ruler::new(Scale::linear(1.0, 1.0)).is_none()
        );
    }

    #[test]
    fn a_fitted_scale_is_round_and_ignores_a_wild_value() {
        let mut values: Vec<f64> = (0..1000).map(|n| 53.0 + f64::from(n) * 0.09).collect();
        values.extend([1e9, f64::NAN]);
        assert_eq!(Ruler::fitting(&[&values], false).scale, Scale::linear(50.0, 150.0));
        assert_eq!(Ruler::fitting(&[&[f64::MAX, f64::MIN]], false).scale, Scale::linear(0.0, 1.0));
    }

    #[test]
    fn ticks_are_round_and_few() {
        assert_eq!(round_values(353.0, 1667.0, 4), [500.0, 1000.0, 1500.0]);
        assert_eq!(
            Ruler::new(Scale::logarithmic(0.2, 2000.0)).unwrap().ticks(5),
            [1.0, 10.0, 100.0, 1000.0]
        );
        assert!(round_values(5.0, 5.0, 4).len() <= 1);
    }
}
