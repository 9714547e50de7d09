//! Experimental variograms, and models fitted to them.

use sondeo_numerics::{LineSums, Shape, Variogram, mean, minimise};
use sondeo_sdk::model::{Error, Result};

use crate::points::{Points, distance};

/// At most this many points are paired.
const MAX_PAIRED: usize = 3000;
/// Fewer points than this cannot tell a nugget from a short range, or one direction from another.
pub(crate) const ENOUGH_POINTS: usize = 30;
pub(crate) const DEFAULT_LAGS: usize = 15;
const SCANNED_DIRECTIONS: usize = 12;
const MIN_RATIO: f64 = 0.1;

/// The pairs within one bin of distance.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Lag {
    /// The mean separation of the pairs, in the map's unit.
    pub(crate) distance: f64,
    pub(crate) gamma: f64,
    pub(crate) pairs: usize,
    pub(crate) azimuth_deg: f64,
}

/// The pairs that enter an experimental variogram. Lengths are in the map's unit.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Search {
    /// The lag spacing. Bins are centred on its multiples.
    pub(crate) lag: f64,
    pub(crate) max_distance: f64,
    pub(crate) azimuth_deg: f64,
    pub(crate) tolerance_deg: f64,
    /// The furthest that a pair may lie to the side of the direction.
    pub(crate) bandwidth: f64,
}

impl Search {
    /// The default search: omnidirectional, over half the map's diagonal, or over all of it if the points are few.
    pub(crate) fn usual(points: &Points) -> Self {
        let max_distance = points.diagonal() / if points.len() < ENOUGH_POINTS { 1.0 } else { 2.0 };
        let lag = max_distance / points.len().min(DEFAULT_LAGS) as f64;
        Self { lag, max_distance, azimuth_deg: 0.0, tolerance_deg: 90.0, bandwidth: f64::INFINITY }
    }

    pub(crate) fn toward(self, azimuth_deg: f64, tolerance_deg: f64) -> Self {
        Self { azimuth_deg, tolerance_deg, ..self }
    }

    /// The experimental variogram, without its empty bins.
    pub(crate) fn lags(&self, points: &Points) -> Vec<Lag> {
        let rows = points.spread_rows(MAX_PAIRED);
        let (sin, cos) = self.azimuth_deg.to_radians().sin_cos();
        let least_cos = self.tolerance_deg.to_radians().cos() - 1e-12;
        let mut bins = vec![Lag::default(); (self.max_distance / self.lag + 1.5) as usize];
        for (done, &first) in rows.iter().enumerate() {
            for &second in &rows[..done] {
                let [a, b] = [first, second].map(|row| points.positions[row]);
                let (apart, [east, north]) = (distance(a, b), [a[0] - b[0], a[1] - b[1]]);
                if apart <= self.max_distance * (1.0 + 1e-12)
                    && (east * sin + north * cos).abs() >= least_cos * apart
                    && (east * cos - north * sin).abs() <= self.bandwidth
                    && let Some(bin) = bins.get_mut((apart / self.lag + 0.5) as usize)
                {
                    bin.gamma += (points.values[first] - points.values[second]).powi(2) / 2.0;
                    (bin.distance, bin.pairs) = (bin.distance + apart, bin.pairs + 1);
                }
            }
        }
        let mean = |Lag { distance, gamma, pairs, .. }| Lag {
            distance: distance / pairs as f64,
            gamma: gamma / pairs as f64,
            pairs,
            azimuth_deg: self.azimuth_deg,
        };
        bins.into_iter().filter(|bin| bin.pairs > 0).map(mean).collect()
    }
}

/// The lags up to the last that has half as many pairs as there are points; all, if that leaves under three.
pub(crate) fn reliable_lags<'a>(lags: &'a [Lag], points: &Points) -> &'a [Lag] {
    let last = lags.iter().rposition(|lag| 2 * lag.pairs >= points.len().min(MAX_PAIRED));
    last.filter(|&last| last >= 2).map_or(lags, |last| &lags[..=last])
}

/// Whether neighbouring values differ about as much as any two do.
///
/// The semivariance of nearest neighbours over the variance is Geary's C, which is 1 for uncorrelated values. The
/// margin is about two of its standard errors. Too few points cannot show either way.
pub(crate) fn lacks_spatial_correlation(points: &Points) -> bool {
    const LEAST_POINTS: usize = 15;
    const MAX_PROBED: usize = 256;
    const NEIGHBOURS: usize = 3;
    if points.len() < LEAST_POINTS {
        return false;
    }
    let probed = points.spread_rows(MAX_PROBED);
    let squared_differences = |&row: &usize| {
        let mut nearest = [(f64::INFINITY, row); NEIGHBOURS];
        for (other, &position) in points.positions.iter().enumerate() {
            let apart = distance(position, points.positions[row]);
            if apart < nearest[NEIGHBOURS - 1].0 && other != row {
                nearest[NEIGHBOURS - 1] = (apart, other);
                nearest.sort_by(|a, b| a.0.total_cmp(&b.0));
            }
        }
        nearest.map(|(_, other)| (points.values[row] - points.values[other]).powi(2))
    };
    let semivariance = mean(&probed.iter().flat_map(squared_differences).collect::<Vec<_>>()) / 2.0;
    let margin = (2.5 / (probed.len() as f64).sqrt()).min(0.3);
    semivariance > (1.0 - margin) * points.moments()[1].powi(2)
}

/// A variogram model as far as the user has specified it. What is `None` is fitted.
#[derive(Debug, Clone, Copy)]
pub(crate) struct VariogramSpec {
    pub(crate) shape: Shape,
    pub(crate) range: Option<f64>,
    pub(crate) sill: Option<f64>,
    pub(crate) nugget: Option<f64>,
    pub(crate) azimuth_deg: Option<f64>,
    pub(crate) ratio: Option<f64>,
    /// Whether an azimuth or a ratio that is not given is fitted.
    pub(crate) anisotropic: bool,
}

impl VariogramSpec {
    fn seeks_directions(&self) -> bool {
        (self.anisotropic || self.azimuth_deg.is_some())
            && self.azimuth_deg.zip(self.ratio).is_none()
    }

    pub(crate) fn is_whole(&self) -> bool {
        self.range.zip(self.sill).is_some() && !self.seeks_directions()
    }

    /// Fits what the user left open to the points. It fails with fewer than three points, or with no pair in the
    /// search.
    pub(crate) fn fitted(&self, points: &Points, search: Search) -> Result<Variogram> {
        if self.is_whole() {
            return Ok(self.best_for(&[], 0.0, 0.0, 1.0, true).0);
        }
        if points.len() < 3 {
            return Err(Error::new(format!(
                "{} points are too few to fit a variogram",
                points.len()
            ))
            .remedy("give --range and --sill"));
        }
        let lags: Vec<Lag> =
            match self.seeks_directions() || self.ratio.is_some_and(|ratio| ratio != 1.0) {
                true => {
                    let step_deg = 180.0 / SCANNED_DIRECTIONS as f64;
                    (0..SCANNED_DIRECTIONS)
                        .flat_map(|turn| {
                            search.toward(turn as f64 * step_deg, step_deg / 2.0).lags(points)
                        })
                        .collect()
                }
                false => reliable_lags(&search.lags(points), points).to_vec(),
            };
        self.fitted_to(&lags, points)
    }

    /// Fits the model to these lags by least squares, each weighted by its pairs over its distance squared.
    pub(crate) fn fitted_to(&self, lags: &[Lag], points: &Points) -> Result<Variogram> {
        let [nearest, furthest] =
            [f64::min, f64::max].map(|end| lags.iter().map(|lag| lag.distance).fold(f64::NAN, end));
        if lags.is_empty() {
            return Err(Error::new("no two points lie within the search")
                .remedy("widen it, or give --range and --sill"));
        }
        let holds_nugget = points.len() < ENOUGH_POINTS || self.range.zip(self.sill).is_some();
        let along = |azimuth_deg: f64, ratio: f64| {
            let fit_range = |ln_range: f64| {
                self.best_for(lags, ln_range.exp(), azimuth_deg, ratio, holds_nugget)
            };
            // A range far under the nearest lag would only mimic a nugget.
            fit_range(minimise((nearest / 2.0).ln(), (4.0 * furthest).ln(), |ln_range| {
                fit_range(ln_range).1
            }))
        };
        if !self.seeks_directions() {
            return Ok(along(0.0, 1.0).0);
        }
        let (mut azimuth_deg, mut ratio) = (0.0, 0.5);
        for _ in 0..3 {
            azimuth_deg =
                minimise(-10.0, 190.0, |azimuth_deg| along(azimuth_deg, ratio).1).rem_euclid(180.0);
            ratio = minimise(MIN_RATIO, 1.0, |ratio| along(azimuth_deg, ratio).1);
        }
        Ok(along(azimuth_deg, ratio).0)
    }

    /// The model of this range and direction whose sill and nugget fit best, and its misfit.
    fn best_for(
        &self,
        lags: &[Lag],
        range: f64,
        azimuth_deg: f64,
        ratio: f64,
        holds_nugget: bool,
    ) -> (Variogram, f64) {
        let mut model = Variogram::new(self.shape, self.range.unwrap_or(range), 1.0, 0.0);
        (model.azimuth_deg, model.ratio) =
            (self.azimuth_deg.unwrap_or(azimuth_deg), self.ratio.unwrap_or(ratio));
        let rows: Vec<[f64; 3]> =
            lags.iter().map(|lag| [lag.weight(), model.at(lag.apart()), lag.gamma]).collect();
        let mut sums = LineSums::default();
        rows.iter().for_each(|&[weight, rise, gamma]| sums.add(weight, rise, gamma));
        let nugget = self.nugget.or(holds_nugget.then_some(0.0)).unwrap_or_else(|| {
            let free_sill = sums.line().map_or(0.0, |[_, slope]| slope.max(0.0));
            ((sums.y - self.sill.unwrap_or(free_sill) * sums.x) / sums.weight).max(0.0)
        });
        let sill = self.sill.unwrap_or(((sums.xy - nugget * sums.x) / sums.xx).max(0.0));
        (model.sill, model.nugget) = (sill, nugget);
        let misfit =
            |[weight, rise, gamma]: [f64; 3]| weight * (nugget + sill * rise - gamma).powi(2);
        (model, rows.into_iter().map(misfit).sum())
    }
}

impl Lag {
    pub(crate) fn apart(&self) -> [f64; 2] {
        let (sin, cos) = self.azimuth_deg.to_radians().sin_cos();
        [self.distance * sin, self.distance * cos]
    }

    fn weight(&self) -> f64 {
        self.pairs as f64 / self.distance.powi(2)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_model_is_recovered_from_its_own_values_in_every_direction() {
        let mut truth = Variogram::new(Shape::Spherical, 800.0, 5.0, 1.0);
        (truth.azimuth_deg, truth.ratio) = (160.0, 0.4);
        let lag = |number: u32| {
            let lag = Lag {
                distance: f64::from(number / 12 + 1) * 80.0,
                azimuth_deg: f64::from(number % 12) * 15.0,
                pairs: 9,
                gamma: 0.0,
            };
            Lag { gamma: truth.at(lag.apart()), ..lag }
        };
        let free = VariogramSpec {
            shape: truth.shape,
            range: None,
            sill: None,
            nugget: None,
            azimuth_deg: None,
            ratio: None,
            anisotropic: true,
        };
        let points = Points { values: vec![0.0; 100], ..Points::default() };
        let found = free.fitted_to(&(0..180).map(lag).collect::<Vec<_>>(), &points).unwrap();
        let parts = |model: Variogram| {
            [model.range, model.sill, model.nugget, model.azimuth_deg, model.ratio]
        };
        assert!(
            parts(found)
                .iter()
                .zip(parts(truth))
                .all(|(found, truth)| (found / truth - 1.0).abs() < 0.01),
            "{found:?}"
        );
    }
}
