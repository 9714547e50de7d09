//! The points of a waveform that a horizon can follow.

/// A point of a waveform.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event {
    /// A maximum.
    Peak,
    /// A minimum.
    Trough,
    /// A crossing from positive to negative, going down.
    Falling,
    /// A crossing from negative to positive.
    Rising,
}

impl Event {
    /// Each event, with the word for it.
    pub const NAMED: [(&str, Self); 4] = [
        ("peak", Self::Peak),
        ("trough", Self::Trough),
        ("falling-zero", Self::Falling),
        ("rising-zero", Self::Rising),
    ];

    /// The word for it.
    pub fn name(self) -> &'static str {
        Self::NAMED[self as usize].0
    }

    /// The place, between samples, of such an event that is nearest to `place` and within `reach`.
    pub fn nearest(self, trace: &[f32], position: f64, reach: f64) -> Option<f64> {
        let sign = if matches!(self, Self::Peak | Self::Falling) { 1.0 } else { -1.0 };
        let at = |index: usize| Some(sign * f64::from(*trace.get(index)?));
        let found = |index: usize| {
            let (here, below) = (at(index)?, at(index + 1)?);
            let past = match self {
                Self::Peak | Self::Trough => {
                    let above = at(index.checked_sub(1)?)?;
                    // The vertex of the parabola through the three.
                    (here > above && here >= below)
                        .then(|| (below - above) / (2.0 * (2.0 * here - above - below)))?
                }
                _ => (here > 0.0 && below <= 0.0).then(|| here / (here - below))?,
            };
            Some(index as f64 + past).filter(|found| (found - position).abs() <= reach)
        };
        let near =
            (position - reach) as usize..((position + reach + 2.0) as usize).min(trace.len());
        near.filter_map(found).min_by(|a, b| (a - position).abs().total_cmp(&(b - position).abs()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_event_of_a_cosine_is_found_between_samples() {
        let trace: Vec<f32> =
            (0..40).map(|n| (std::f32::consts::TAU * (n as f32 - 20.3) / 16.0).cos()).collect();
        for ((_, event), expected) in Event::NAMED.into_iter().zip([20.3, 28.3, 24.3, 16.3]) {
            assert!(
                (event.nearest(&trace, 22.0, 7.0).unwrap() - expected).abs() < 0.01,
                "{event:?}"
            );
            assert_eq!(event.nearest(&trace, 22.0, 1.0), None);
        }
    }
}
