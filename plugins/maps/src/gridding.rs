//! Kriging and inverse distance, from all the points or from each target's neighbours.

use rstar::RTree;
use rstar::primitives::GeomWithData;
use sondeo_numerics::{Kriging, Variogram, inverse_distance_weights};
use sondeo_sdk::model::{Error, Result};

use crate::points::{Points, distance, picked};

/// With more points than this, each estimate takes only its neighbours.
pub(crate) const MOST_POINTS_AT_ONCE: usize = 1500;
pub(crate) const USUAL_NEIGHBOURS: usize = 32;
const LEAST_SILL: f64 = 1e-100;
/// Nuggets to try, as shares of the sill, where a system cannot be solved without one.
const STEADYING_NUGGETS: [f64; 3] = [1e-8, 1e-6, 1e-4];

#[derive(Debug, Clone, Copy)]
pub(crate) enum Weights {
    Ordinary(Variogram),
    /// For values of mean zero.
    Simple(Variogram),
    /// With the power. Of the variogram, only the anisotropy counts.
    InverseDistance(f64, Variogram),
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Neighbourhood {
    pub(crate) count: Option<usize>,
    /// Along the azimuth of any anisotropy.
    pub(crate) radius: Option<f64>,
}

/// Some points, made ready to estimate from.
pub(crate) struct Estimator<'a> {
    points: &'a Points,
    weights: Weights,
    near: Option<Near>,
    /// Of all the points, where every estimate takes them all.
    whole: Option<Kriging>,
    /// Any nugget that had to be added.
    pub(crate) steadied_by: f64,
}

struct Near {
    tree: RTree<GeomWithData<[f64; 2], usize>>,
    count: usize,
    /// In ranges.
    radius: f64,
}

impl Weights {
    fn variogram(&self) -> Variogram {
        let (Self::Ordinary(variogram)
        | Self::Simple(variogram)
        | Self::InverseDistance(_, variogram)) = self;
        *variogram
    }

    /// With any nugget that had to be added; no system where the method needs none.
    fn system(&self, points: &Points) -> Result<(Option<Kriging>, f64)> {
        let (variogram, new): (_, fn(_, &_, &_) -> _) = match *self {
            Self::Ordinary(variogram) => (variogram, Kriging::ordinary),
            Self::Simple(variogram) => (variogram, Kriging::simple),
            Self::InverseDistance(..) => return Ok((None, 0.0)),
        };
        // Values that are all alike have no sill, and any weights give them back.
        let sill = (variogram.sill + variogram.nugget).max(LEAST_SILL);
        let with_nugget = |added: f64| {
            let mut steadied = variogram;
            steadied.nugget += added;
            Some((
                Some(new(steadied, &points.positions[..], &points.errors[..])?),
                if sill > LEAST_SILL { added } else { 0.0 },
            ))
        };
        [0.0]
            .into_iter()
            .chain(STEADYING_NUGGETS.map(|share| share * sill))
            .find_map(with_nugget)
            .ok_or_else(|| {
                Error::new("the variogram is too smooth for points this close together")
                    .remedy("give a --nugget, or a shorter --range")
            })
    }
}

impl<'a> Estimator<'a> {
    pub(crate) fn new(
        points: &'a Points,
        weights: Weights,
        Neighbourhood { count, radius }: Neighbourhood,
    ) -> Result<Self> {
        let count = count
            .or((points.len() > MOST_POINTS_AT_ONCE).then_some(USUAL_NEIGHBOURS))
            .unwrap_or(points.len());
        if count >= points.len() && radius.is_none() {
            let (whole, steadied_by) = weights.system(points)?;
            return Ok(Self { points, weights, near: None, whole, steadied_by });
        }
        let in_ranges = weights.variogram().in_ranges();
        let placed = points
            .positions
            .iter()
            .enumerate()
            .map(|(row, &at)| GeomWithData::new(in_ranges(at), row));
        let radius = radius.map_or(f64::INFINITY, |radius| radius / weights.variogram().range);
        let near = Near { tree: RTree::bulk_load(placed.collect()), count, radius };
        Ok(Self { points, weights, near: Some(near), whole: None, steadied_by: 0.0 })
    }

    /// The most points that an estimate takes.
    pub(crate) fn neighbours(&self) -> usize {
        self.near.as_ref().map_or(usize::MAX, |near| near.count).min(self.points.len())
    }

    /// The estimate at each target, and its variance where the method has one. NaN with no point in reach.
    pub(crate) fn at(&self, targets: &[[f64; 2]]) -> Result<Vec<[f64; 2]>> {
        let Some(near) = &self.near else {
            return Ok(self.from(self.points, self.whole.as_ref(), targets));
        };
        let in_ranges = self.weights.variogram().in_ranges();
        let rows_near = |&target: &[f64; 2]| {
            let nearest = near.tree.nearest_neighbor_iter_with_distance_2(&in_ranges(target));
            let in_reach =
                nearest.take(near.count).take_while(|(_, square)| square.sqrt() <= near.radius);
            let mut rows: Vec<usize> = in_reach.map(|(point, _)| point.data).collect();
            rows.sort_unstable();
            rows
        };
        let (rows, mut found): (Vec<Vec<usize>>, _) =
            (targets.iter().map(rows_near).collect(), Vec::new());
        for run in rows.chunk_by(|a, b| a == b) {
            let (all, rows, targets) = (self.points, &run[0], &targets[found.len()..][..run.len()]);
            let (positions, values, errors) = (
                picked(&all.positions, rows),
                picked(&all.values, rows),
                picked(&all.errors, rows),
            );
            let own = Points { names: Vec::new(), positions, values, errors };
            found.extend(match rows.is_empty() {
                true => vec![[f64::NAN; 2]; targets.len()],
                false => self.from(&own, self.weights.system(&own)?.0.as_ref(), targets),
            });
        }
        Ok(found)
    }

    fn from(
        &self,
        points: &Points,
        system: Option<&Kriging>,
        targets: &[[f64; 2]],
    ) -> Vec<[f64; 2]> {
        let Weights::InverseDistance(power, variogram) = self.weights else {
            return system
                .map(|system| system.estimates(&points.values, targets))
                .unwrap_or_default();
        };
        let in_ranges = variogram.in_ranges();
        let placed: Vec<[f64; 2]> = points.positions.iter().map(|&at| in_ranges(at)).collect();
        let estimate = |target: [f64; 2]| {
            let distances: Vec<f64> = placed.iter().map(|&point| distance(point, target)).collect();
            inverse_distance_weights(&distances, power)
                .iter()
                .zip(&points.values)
                .map(|(weight, value)| weight * value)
                .sum()
        };
        targets.iter().map(|&target| [estimate(in_ranges(target)), f64::NAN]).collect()
    }
}
