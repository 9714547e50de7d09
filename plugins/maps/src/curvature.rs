//! The surface of least curvature through some points (Briggs, 1974), broken at faults.

mod dissection;

use std::collections::BTreeMap;

use sondeo_numerics::{least_squares, mean};
use sondeo_sdk::model::seismic::Steps;
use sondeo_sdk::model::{Error, Result};

use self::dissection::System;
use crate::barriers::Barriers;
use crate::points::Points;

/// The Cholesky factor of a larger grid would need gigabytes.
pub(crate) const MAX_NODES: usize = 600_000;
/// The weight of a data point, relative to that of the curvature at a node.
const POINT_WEIGHT: f64 = 1e6;
/// Just enough tension to hold a sliver between faults, which could otherwise swing freely.
const TENSION: f64 = 1e-9;
/// Points that lie closer than this to one line do not fix a slope across it.
const MIN_SPREAD_CELLS: f64 = 0.05;

/// The value at each node, row after row. A fault block without three non-collinear points gets NaN. It fails if no
/// block has them, or the system is singular.
pub(crate) fn surface(points: &Points, axes: [Steps; 2], barriers: &Barriers) -> Result<Vec<f64>> {
    let (blocks, picks) = (barriers.blocks(), picks(points, axes, barriers));
    let mut by_block = BTreeMap::<usize, Vec<[f64; 3]>>::new();
    picks.iter().for_each(|(node, pick)| by_block.entry(blocks[*node]).or_default().push(*pick));
    let planes: BTreeMap<usize, [f64; 3]> =
        by_block.into_iter().filter_map(|(block, picks)| Some((block, plane(&picks)?))).collect();
    if planes.is_empty() {
        return Err(Error::new(match barriers.cuts_any() {
            true => "no fault block has three points that are off one line, and in different cells",
            false => {
                "minimum curvature needs three points that are off one line, and in different cells"
            }
        })
        .remedy("use a smaller --cell, or --method kriging or idw"));
    }
    // A plane has no curvature, so it is taken out first and comes back exactly.
    let trend = |node: usize, [x, y]: [f64; 2]| {
        planes.get(&blocks[node]).map_or(f64::NAN, |[a, b, c]| a + b * x + c * y)
    };
    let mut system = System::new(axes.map(|axis| axis.count));
    for (node, block) in blocks.iter().enumerate() {
        if !planes.contains_key(block) {
            system.add(&[(node, 1.0)], 0.0, 1.0);
            continue;
        }
        for (axis, next) in (0..2).filter_map(|axis| Some((axis, barriers.next(node, axis, true)?)))
        {
            system.add(&[(node, 1.0), (next, -1.0)], 0.0, TENSION);
            if let Some(last) = barriers.next(node, axis, false) {
                system.add(&[(last, 1.0), (node, -2.0), (next, 1.0)], 0.0, 1.0);
            }
        }
        if let Some([a, b, c, d]) = barriers.whole_cell(node) {
            system.add(&[(a, 1.0), (b, -1.0), (c, -1.0), (d, 1.0)], 0.0, 2.0);
        }
    }
    for (node, [x, y, value]) in
        picks.into_iter().filter(|(node, _)| planes.contains_key(&blocks[*node]))
    {
        let weights =
            barriers.weights([x, y]).filter(|weights| blocks[weights[0].0] == blocks[node]);
        system.add(
            &weights.unwrap_or(vec![(node, 1.0)]),
            value - trend(node, [x, y]),
            POINT_WEIGHT,
        );
    }
    let rest = system.solve().ok_or_else(|| {
        Error::new("the points do not fix a surface on so fine a grid")
            .remedy("use a larger --cell")
    })?;
    Ok(rest
        .into_iter()
        .enumerate()
        .map(|(node, rest)| {
            rest + trend(node, barriers.column_and_row(node).map(|index| index as f64))
        })
        .collect())
}

/// For each node that is the nearest to any points, their mean position in cells and their mean value.
fn picks(points: &Points, axes: [Steps; 2], barriers: &Barriers) -> Vec<(usize, [f64; 3])> {
    let mut sums = BTreeMap::<usize, [f64; 4]>::new();
    for (position, &value) in points.positions.iter().zip(&points.values) {
        let [x, y] = [0, 1].map(|axis| axes[axis].place(position[axis]));
        if let Some(weights) = barriers.weights([x, y]) {
            sums.entry(weights[0].0)
                .or_default()
                .iter_mut()
                .zip([x, y, value, 1.0])
                .for_each(|(sum, part)| *sum += part);
        }
    }
    sums.into_iter()
        .map(|(node, [x, y, value, count])| (node, [x, y, value].map(|sum| sum / count)))
        .collect()
}

/// The intercept and two slopes of the least-squares plane, or `None` if the picks are nearly collinear.
fn plane(picks: &[[f64; 3]]) -> Option<[f64; 3]> {
    let [x, y, values] =
        [0, 1, 2].map(|part| picks.iter().map(|pick| pick[part]).collect::<Vec<f64>>());
    let is_spread = |along: &[f64], across: &[f64]| {
        let centre = mean(across);
        let squares = least_squares(&[along], across).map_or_else(
            || across.iter().map(|value| (value - centre).powi(2)).sum(),
            |fit| fit.squared_error,
        );
        (squares / picks.len() as f64).sqrt() > MIN_SPREAD_CELLS
    };
    let fit =
        least_squares(&[&x, &y], &values).filter(|_| is_spread(&x, &y) && is_spread(&y, &x))?;
    Some([fit.intercept, fit.slopes[0], fit.slopes[1]])
}
