//! What is taken back from a solved change: its lowest frequencies, and the share that wells do not bear out.

use crate::band::{Band, Factor};
use crate::forward::Forward;
use crate::lanes::{self, Lanes};
use crate::relative::difference_gain;

/// A real wavelet is least sure where a small error moves impedance most, so those frequencies are left to the start model.
pub(crate) struct LowCut(Factor);

impl LowCut {
    /// Whittaker's smoother, which keeps 1 / (1 + (f / cut)⁴) of each frequency. `None` for a cut of next to nothing.
    pub(crate) fn new(forward: &Forward, interval_ms: f64, cut_hz: f64) -> Option<Self> {
        let (count, weight) = (
            forward.properties,
            Some(difference_gain(cut_hz, interval_ms).powi(-4)).filter(|weight| *weight < 1e10)?,
        );
        let curvature =
            Band::new(forward.samples, [0, 2], |row, column| [1.0, -2.0, 1.0][column - row])
                .gram(|row| row + 2 < forward.samples);
        let value = |row: usize, column: usize| {
            f64::from(row == column)
                + if row % count == column % count {
                    weight * curvature.at(row / count, column / count)
                } else {
                    0.0
                }
        };
        Factor::new(Band::new(forward.unknowns(), [2 * count, 0], value)).map(Self)
    }

    pub(crate) fn apply(&self, change: &mut [Lanes], spare: &mut Vec<Lanes>) {
        change.clone_into(spare);
        self.0.solve(spare);
        lanes::update(change, spare, |all, low| all - low);
    }
}

/// Keeps these shares of the change in ln Zp, and of the other two's departures from their trends.
pub(crate) fn shrink(change: &mut [Lanes], properties: usize, shares: [f64; 3], trends: [f64; 2]) {
    for sample in change.chunks_mut(properties).filter(|_| shares != [1.0; 3]) {
        let own = sample[0];
        for ((value, share), slope) in
            sample.iter_mut().zip(shares).zip([1.0, trends[0], trends[1]])
        {
            value
                .update(&own, |value, own| share * (value - slope * own) + slope * shares[0] * own);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_low_cut_halves_its_own_frequency_and_takes_a_straight_line_away() {
        let waves = |sample: usize| {
            [5.0, 25.0].map(|hertz| (8e-3 * std::f64::consts::PI * hertz * sample as f64).cos())
        };
        let mut change = lanes::broadcast(
            (0..500).flat_map(|sample| [waves(sample)[0], waves(sample)[1], sample as f64]),
        );
        LowCut::new(&Forward::new(500, 3, 0.5, &[]), 4.0, 5.0)
            .unwrap()
            .apply(&mut change, &mut Vec::new());
        crate::assert_close(lanes::first(&change[750..753]), &[0.5, 625.0 / 626.0, 0.0], 1e-3);
    }
}
