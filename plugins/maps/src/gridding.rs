//! Kriging and inverse distance, from all the points or from each target's neighbours.

use rstar::RTree;
use rstar::primitives::GeomWithData;
use sondeo_numerics::{Kriging, Variogram, inverse_distance_weights};
use sondeo_sdk::model::{Error, Result};

use crate::points::{Points, distance, select_rows};

/// With more points than this, each estimate uses a moving neighbourhood.
pub(crate) const MAX_GLOBAL_POINTS: usize = 1500;
pub(crate) const DEFAULT_NEIGHBOURS: usize = 32;
const MIN_SILL: f64 = 1e-100;
/// Nuggets to try, as shares of the sill, where a system cannot be solved without one.
const REGULARISING_NUGGETS: [f64; 3] = [1e-8, 1e-6, 1e-4];

#[derive(Debug, Clone, Copy)]
pub(crate) enum Weights {
    Ordinary(Variogram),
    /// Simple kriging, for values whose mean is zero.
    Simple(Variogram),
    /// Inverse distance weighting with this power. Only the variogram's anisotropy is used.
    InverseDistance(f64, Variogram),
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Neighbourhood {
    pub(crate) count: Option<usize>,
    /// The search radius in the map's unit, along the azimuth of any anisotropy.
    pub(crate) radius: Option<f64>,
}

/// Points prepared for estimation at any targets.
pub(crate) struct Estimator<'a> {
    points: &'a Points,
    weights: Weights,
    near: Option<NeighbourSearch>,
    /// The kriging system of all the points, if the neighbourhood is global.
    whole: Option<Kriging>,
    /// The nugget that was added to make the system solvable, or 0.
    pub(crate) added_nugget: f64,
}

struct NeighbourSearch {
    tree: RTree<GeomWithData<[f64; 2], usize>>,
    count: usize,
    /// The search radius, in units of the variogram's range.
    radius: f64,
}

impl Weights {
    fn variogram(&self) -> Variogram {
        let (Self::Ordinary(variogram)
        | Self::Simple(variogram)
        | Self::InverseDistance(_, variogram)) = self;
        *variogram
    }

    /// The kriging system, if the method has one, and any nugget that was added. It fails if the system stays singular.
    fn system(&self, points: &Points) -> Result<(Option<Kriging>, f64)> {
        let (variogram, new): (_, fn(_, &_, &_) -> _) = match *self {
            Self::Ordinary(variogram) => (variogram, Kriging::ordinary),
            Self::Simple(variogram) => (variogram, Kriging::simple),
            Self::InverseDistance(..) => return Ok((None, 0.0)),
        };
        // Values that are all alike have no sill, and any weights give them back.
        let sill = (variogram.sill + variogram.nugget).max(MIN_SILL);
        let with_nugget = |added: f64| {
            let mut regularised = variogram;
            regularised.nugget += added;
            Some((
                Some(new(regularised, &points.positions[..], &points.errors[..])?),
                if sill > MIN_SILL { added } else { 0.0 },
            ))
        };
        [0.0]
            .into_iter()
            .chain(REGULARISING_NUGGETS.map(|share| share * sill))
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
            .or((points.len() > MAX_GLOBAL_POINTS).then_some(DEFAULT_NEIGHBOURS))
            .unwrap_or(points.len());
        if count >= points.len() && radius.is_none() {
            let (whole, added_nugget) = weights.system(points)?;
            return Ok(Self { points, weights, near: None, whole, added_nugget });
        }
        let in_ranges = weights.variogram().in_ranges();
        let scaled = points
            .positions
            .iter()
            .enumerate()
            .map(|(row, &at)| GeomWithData::new(in_ranges(at), row));
        let radius = radius.map_or(f64::INFINITY, |radius| radius / weights.variogram().range);
        let near = NeighbourSearch { tree: RTree::bulk_load(scaled.collect()), count, radius };
        Ok(Self { points, weights, near: Some(near), whole: None, added_nugget: 0.0 })
    }

    /// The greatest number of points in one estimate.
    pub(crate) fn neighbours(&self) -> usize {
        self.near.as_ref().map_or(usize::MAX, |near| near.count).min(self.points.len())
    }

    /// The estimate at each target, and its kriging variance or NaN. Both are NaN where the neighbourhood is empty.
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
        let (rows, mut estimates): (Vec<Vec<usize>>, _) =
            (targets.iter().map(rows_near).collect(), Vec::new());
        for run in rows.chunk_by(|a, b| a == b) {
            let (all, rows, targets) =
                (self.points, &run[0], &targets[estimates.len()..][..run.len()]);
            let positions = select_rows(&all.positions, rows);
            let values = select_rows(&all.values, rows);
            let errors = select_rows(&all.errors, rows);
            let neighbours = Points { names: Vec::new(), positions, values, errors };
            estimates.extend(match rows.is_empty() {
                true => vec![[f64::NAN; 2]; targets.len()],
                false => {
                    self.from(&neighbours, self.weights.system(&neighbours)?.0.as_ref(), targets)
                }
            });
        }
        Ok(estimates)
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
        let scaled: Vec<[f64; 2]> = points.positions.iter().map(|&at| in_ranges(at)).collect();
        let estimate = |target: [f64; 2]| {
            let distances: Vec<f64> = scaled.iter().map(|&point| distance(point, target)).collect();
            inverse_distance_weights(&distances, power)
                .iter()
                .zip(&points.values)
                .map(|(weight, value)| weight * value)
                .sum()
        };
        targets.iter().map(|&target| [estimate(in_ranges(target)), f64::NAN]).collect()
    }
}
