//! The low-cut filter of a model's update, and its shrinkage by regression on the wells.

use multiversion::multiversion;

use crate::band::{Band, Factor};
use crate::forward::Forward;
use crate::lanes::{LANES, Lanes};
use crate::relative::difference_gain;

/// A real wavelet is least sure where a small error moves impedance most, so those frequencies are left to the low-frequency model.
pub(crate) struct LowCut {
    properties: usize,
    /// For each sample, its row of the smoother's Cholesky factor: two back, one back, and one over the pivot.
    rows: Vec<[f64; 3]>,
}

impl LowCut {
    /// Whittaker's smoother, which keeps 1 / (1 + (f / cut)⁴) of each frequency. `None` for a cut of next to nothing.
    pub(crate) fn new(forward: &Forward, interval_ms: f64, cut_hz: f64) -> Option<Self> {
        let weight =
            Some(difference_gain(cut_hz, interval_ms).powi(-4)).filter(|weight| *weight < 1e10)?;
        let curvature =
            Band::new(forward.samples, [0, 2], |row, column| [1.0, -2.0, 1.0][column - row])
                .gram(|row| row + 2 < forward.samples);
        let factor = Factor::new(Band::new(forward.samples, [2, 0], |row, column| {
            f64::from(row == column) + weight * curvature.at(row, column)
        }))?;
        let row = |row: usize| {
            let [far, near, pivot] = [2, 1, 0].map(|lag| factor.at(row, row.wrapping_sub(lag)));
            [far, near, 1.0 / pivot]
        };
        Some(Self { properties: forward.properties, rows: (0..forward.samples).map(row).collect() })
    }

    pub(crate) fn apply(&self, change: &mut [Lanes], spare: &mut Vec<Lanes>) {
        spare.resize(change.len(), Lanes::default());
        take_out_smooth(&self.rows, self.properties, change, spare);
    }
}

/// Solves for the smooth part of each property, down and then up, and takes it away as it is found.
#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn take_out_smooth(rows: &[[f64; 3]], count: usize, change: &mut [Lanes], smooth: &mut [Lanes]) {
    let nothing = Lanes::default();
    for (sample, &[far, near, scale]) in rows.iter().enumerate() {
        for (unknown, change) in (sample * count..).zip(&change[sample * count..][..count]) {
            let (earlier, unsolved) = smooth.split_at_mut(unknown);
            let two_back = earlier.get(unknown.wrapping_sub(2 * count)).unwrap_or(&nothing);
            let one_back = earlier.get(unknown.wrapping_sub(count)).unwrap_or(&nothing);
            for lane in 0..LANES {
                unsolved[0].0[lane] =
                    (change.0[lane] - far * two_back.0[lane] - near * one_back.0[lane]) * scale;
            }
        }
    }
    for (sample, &[.., scale]) in rows.iter().enumerate().rev() {
        let far = rows.get(sample + 2).map_or(0.0, |row| row[0]);
        let near = rows.get(sample + 1).map_or(0.0, |row| row[1]);
        for (unknown, change) in (sample * count..).zip(&mut change[sample * count..][..count]) {
            let (unsolved, later) = smooth.split_at_mut(unknown + 1);
            let two_on = later.get(2 * count - 1).unwrap_or(&nothing);
            let one_on = later.get(count - 1).unwrap_or(&nothing);
            for lane in 0..LANES {
                let low =
                    (unsolved[unknown].0[lane] - far * two_on.0[lane] - near * one_on.0[lane])
                        * scale;
                unsolved[unknown].0[lane] = low;
                change.0[lane] -= low;
            }
        }
    }
}

/// Keeps these shares of the change in ln Zp, and of the other two's departures from their trends.
pub(crate) fn shrink(change: &mut [Lanes], properties: usize, shares: [f64; 3], trends: [f64; 2]) {
    for sample in change.chunks_mut(properties).filter(|_| shares != [1.0; 3]) {
        let zp_change = sample[0];
        for ((value, share), slope) in
            sample.iter_mut().zip(shares).zip([1.0, trends[0], trends[1]])
        {
            value.update(&zp_change, |value, zp_change| {
                share * (value - slope * zp_change) + slope * shares[0] * zp_change
            });
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lanes;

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
