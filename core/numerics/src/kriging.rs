//! Ordinary and simple kriging from one set of points.
//!
//! Both work on each value's difference from a reference: the first point's value, or the known
//! mean, which acts as a point out of range. Those differences have a positive definite covariance
//! under any variogram, so a Cholesky factor serves.

use crate::Cholesky;
use crate::cholesky::{LANES, Lanes};
use crate::variogram::{Variogram, between};

/// A pivot that keeps less than this share of its size is mostly rounding error.
const LEAST_PIVOT_SHARE: f64 = 1e-11;

/// The factored system of some points.
#[derive(Debug, Clone)]
pub struct Kriging {
    variogram: Variogram,
    origin: [f64; 2],
    /// From the origin, in ranges.
    points: Vec<[f64; 2]>,
    /// The error variance of the first point, where that is the reference.
    reference_error: Option<f64>,
    /// The variogram from the reference to each of the other points.
    from_reference: Vec<f64>,
    factor: Cholesky,
}

impl Kriging {
    /// For an unknown mean. `errors` are the variances of the values' own errors; it may be empty.
    /// `None` for no points, or for some so alike that they cannot be told apart.
    pub fn ordinary(variogram: Variogram, positions: &[[f64; 2]], errors: &[f64]) -> Option<Self> {
        Self::new(variogram, positions, errors, Some(errors.first().copied().unwrap_or(0.0)))
    }

    /// Likewise for values whose mean is zero. The variogram must have a sill.
    pub fn simple(variogram: Variogram, positions: &[[f64; 2]], errors: &[f64]) -> Option<Self> {
        Self::new(variogram, positions, errors, None)
    }

    fn new(
        variogram: Variogram,
        positions: &[[f64; 2]],
        errors: &[f64],
        reference_error: Option<f64>,
    ) -> Option<Self> {
        let (origin, in_ranges) = (*positions.first()?, variogram.in_ranges());
        let points =
            positions.iter().map(|at| in_ranges([at[0] - origin[0], at[1] - origin[1]])).collect();
        let skipped = usize::from(reference_error.is_some());
        let from_reference = positions[skipped..].iter().map(|at| match reference_error {
            Some(_) => variogram.at([at[0] - origin[0], at[1] - origin[1]]),
            None => (variogram.nugget + variogram.sill) / 2.0,
        });
        let (from_reference, factor) =
            (from_reference.collect(), Cholesky::new(&mut [], 0, 0, 0.0)?);
        let mut kriging =
            Self { variogram, origin, points, reference_error, from_reference, factor };
        let (size, mut block) = (positions.len() - skipped, vec![[0.0; LANES]; positions.len()]);
        let mut matrix = vec![0.0; size * size];
        for (number, targets) in positions[skipped..].chunks(LANES).enumerate() {
            let (_, covariances) = kriging.covariances(targets, &mut block);
            for (lane, row) in (number * LANES..).take(targets.len()).enumerate() {
                matrix[row * size..][..=row]
                    .iter_mut()
                    .zip(&*covariances)
                    .for_each(|(value, lanes)| *value = lanes[lane]);
                matrix[row * size + row] += errors.get(skipped + row).unwrap_or(&0.0);
            }
        }
        kriging.factor = Cholesky::new(&mut matrix, size, size, LEAST_PIVOT_SHARE)?;
        Some(kriging)
    }

    /// Of each target's difference from the reference: its variance, and its covariance with each point's.
    fn covariances<'a>(
        &self,
        targets: &[[f64; 2]],
        block: &'a mut [Lanes],
    ) -> (Lanes, &'a mut [Lanes]) {
        let (in_ranges, mut scaled_targets) = (self.variogram.in_ranges(), [[0.0; LANES]; 2]);
        for (lane, at) in targets.iter().enumerate() {
            [scaled_targets[0][lane], scaled_targets[1][lane]] =
                in_ranges([at[0] - self.origin[0], at[1] - self.origin[1]]);
        }
        between(&self.variogram, &self.points, &scaled_targets, block);
        let (to_reference, error, others) = match self.reference_error {
            Some(error) => (block[0], error, &mut block[1..]),
            None => ([(self.variogram.nugget + self.variogram.sill) / 2.0; LANES], 0.0, block),
        };
        for (lanes, from_reference) in others.iter_mut().zip(&self.from_reference) {
            lanes.iter_mut().zip(to_reference).for_each(|(value, to_reference)| {
                *value = from_reference + error + to_reference - *value
            });
        }
        (to_reference.map(|to_reference| 2.0 * to_reference + error), others)
    }

    /// The weight of each point in the estimate at a map position.
    pub fn weights(&self, at: [f64; 2]) -> Vec<f64> {
        let mut block = vec![[0.0; LANES]; self.points.len()];
        let mut weights: Vec<f64> =
            self.covariances(&[at], &mut block).1.iter().map(|lanes| lanes[0]).collect();
        self.factor.forward(&mut weights);
        self.factor.backward(&mut weights);
        let of_reference = self.reference_error.map(|_| 1.0 - weights.iter().sum::<f64>());
        of_reference.into_iter().chain(weights).collect()
    }

    /// The estimate and its variance at each target, from a value at each point.
    pub fn estimates(&self, values: &[f64], targets: &[[f64; 2]]) -> Vec<[f64; 2]> {
        let (reference, others) =
            if self.reference_error.is_some() { (values[0], &values[1..]) } else { (0.0, values) };
        let mut whitened: Vec<f64> = others.iter().map(|value| value - reference).collect();
        self.factor.forward(&mut whitened);
        let (mut block, mut found) =
            (vec![[0.0; LANES]; self.points.len()], Vec::with_capacity(targets.len()));
        for targets in targets.chunks(LANES) {
            let (mut variances, covariances) = self.covariances(targets, &mut block);
            self.factor.forward_lanes(covariances);
            let mut estimates = [reference; LANES];
            for (lanes, value) in covariances.iter().zip(&whitened) {
                for lane in 0..LANES {
                    estimates[lane] += lanes[lane] * value;
                    variances[lane] -= lanes[lane] * lanes[lane];
                }
            }
            found
                .extend((0..targets.len()).map(|lane| [estimates[lane], variances[lane].max(0.0)]));
        }
        found
    }
}

/// Weights that fall with a power of each distance and sum to 1. Points at no distance share them all.
pub fn inverse_distance_weights(distances: &[f64], power: f64) -> Vec<f64> {
    let nearest = distances.iter().copied().fold(f64::INFINITY, f64::min);
    let weight = |&distance: &f64| match distance {
        _ if distance == nearest => 1.0,
        _ if power == 2.0 => (nearest / distance).powi(2),
        _ => (nearest / distance).powf(power),
    };
    let mut weights: Vec<f64> = distances.iter().map(weight).collect();
    let sum: f64 = weights.iter().sum();
    weights.iter_mut().for_each(|weight| *weight /= sum);
    weights
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Random, Shape};

    const WELLS: [[f64; 2]; 3] = [[0.0, 0.0], [2000.0, 0.0], [0.0, 3000.0]];

    fn exponential() -> Variogram {
        Variogram::new(Shape::Exponential, 2100.0, 1.0, 0.0)
    }

    #[test]
    fn the_reference_weights_estimate_and_variance() {
        let kriging = Kriging::ordinary(exponential(), &WELLS, &[]).unwrap();
        let found = [
            kriging.weights([500.0; 2]),
            kriging.estimates(&[9.0, 10.0, 8.5], &[[500.0; 2]]).concat(),
        ]
        .concat();
        let expected = [0.62197, 0.23965, 0.13838, 9.17046, 0.43536];
        assert!(
            found.iter().zip(expected).all(|(found, expected)| (found - expected).abs() < 1e-5),
            "{found:?}"
        );
    }

    #[test]
    fn two_readings_of_one_place_weigh_inversely_to_their_errors() {
        assert!(Kriging::ordinary(exponential(), &[[1.0; 2]; 2], &[]).is_none());
        let [estimate, variance] = Kriging::ordinary(exponential(), &[[1.0; 2]; 2], &[1.0, 3.0])
            .unwrap()
            .estimates(&[0.0, 4.0], &[[1.0; 2]])[0];
        assert!((estimate - 1.0).abs() < 1e-12 && (variance - 0.75).abs() < 1e-12);
    }

    #[test]
    fn any_points_are_honoured_and_their_order_does_not_matter() {
        let mut random = Random::new(1);
        for count in 1..60 {
            let shape = [Shape::Spherical, Shape::Exponential, Shape::Gaussian, Shape::Power(1.7)]
                [count % 4];
            let variogram = Variogram {
                azimuth_deg: 70.0,
                ratio: 0.4,
                ..Variogram::new(shape, 300.0, 2.0, 0.1)
            };
            let mut points: Vec<[f64; 2]> = (0..count)
                .map(|_| [5e5, 6e6].map(|corner| corner + 1e3 * random.uniform()))
                .collect();
            let mut values: Vec<f64> = points.iter().map(|_| random.normal()).collect();
            let targets = [points.clone(), vec![[500_400.0, 6_000_300.0]]].concat();
            let found =
                Kriging::ordinary(variogram, &points, &[]).unwrap().estimates(&values, &targets);
            assert!(found.iter().zip(&values).all(|([estimate, variance], value)| (estimate - value).abs() + variance < 1e-9));
            points.reverse();
            values.reverse();
            let again =
                Kriging::ordinary(variogram, &points, &[]).unwrap().estimates(&values, &targets);
            assert!((0..2).all(|part| (again[count][part] - found[count][part]).abs() < 1e-9));
        }
    }

    #[test]
    fn inverse_distances_by_hand() {
        assert_eq!(inverse_distance_weights(&[1.0, 2.0], 2.0), [0.8, 0.2]);
        assert_eq!(inverse_distance_weights(&[0.0, 2.0, 0.0], 1.0), [0.5, 0.0, 0.5]);
    }
}
