//! What is expected of the earth before the data are seen.

use crate::band::Band;
use crate::forward::Forward;

/// How the earth is expected to depart from the low-frequency model.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Prior {
    /// The slopes of ln Zs and ln density against ln Zp.
    pub(crate) trends: [f64; 2],
    /// The standard deviations of ln Zp, and of the other two about their trends.
    pub(crate) scatter: [f64; 3],
    /// The correlation between one sample and the next.
    pub(crate) continuity: f64,
}

impl Prior {
    /// The prior covariance of two unknowns, in a model with `count` properties at each sample.
    pub(crate) fn covariance(&self, count: usize, [row, column]: [usize; 2]) -> f64 {
        let ([a, b], slopes) =
            ([row % count, column % count], [1.0, self.trends[0], self.trends[1]]);
        let off_trend_variance = if a == b && a > 0 { self.scatter[a].powi(2) } else { 0.0 };
        (slopes[a] * slopes[b] * self.scatter[0].powi(2) + off_trend_variance)
            * self.continuity.powi((row / count).abs_diff(column / count) as i32)
    }

    /// The Tikhonov matrix: the inverse of the prior covariance, times the variance of the noise.
    pub(crate) fn damping(&self, forward: &Forward, noise: f64) -> Band {
        let (count, last, link) = (forward.properties, forward.samples - 1, self.continuity);
        let departures =
            [[1.0, 0.0, 0.0], [-self.trends[0], 1.0, 0.0], [-self.trends[1], 0.0, 1.0]];
        Band::new(forward.unknowns(), [2 * count - 1; 2], |row, column| {
            let in_time = match (row / count).abs_diff(column / count) {
                0 if row / count == 0 || row / count == last => 1.0,
                0 => 1.0 + link * link,
                1 => -link,
                _ => 0.0,
            };
            let each = departures.iter().zip(self.scatter).take(count);
            let together: f64 = each
                .map(|(weights, scatter)| {
                    weights[row % count] * weights[column % count] * (noise / scatter).powi(2)
                })
                .sum();
            together * in_time / (1.0 - link * link)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::assert_close;
    use crate::lanes::Lanes;
    use crate::system::tests::PRIOR;

    #[test]
    fn the_damping_is_the_inverse_of_the_covariance() {
        let (forward, prior) = (Forward::new(7, 3, 0.5, &[]), Prior { continuity: 0.6, ..PRIOR });
        let (covariance, mut product) = (
            (0..21)
                .map(|row| Lanes::of(|lane| prior.covariance(3, [row, lane])))
                .collect::<Vec<_>>(),
            Vec::new(),
        );
        prior.damping(&forward, 1.0).multiply(&covariance, &mut product);
        (0..21).for_each(|row| {
            assert_close(
                product[row].0[..21].to_vec(),
                &Lanes::of(|lane| f64::from(lane == row)).0[..21],
                1e-10,
            )
        });
    }
}
