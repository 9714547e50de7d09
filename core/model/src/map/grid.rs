//! Values at evenly spaced nodes.

use super::{bounds, positions};
use crate::seismic::{Numbering, Steps, Survey};
use crate::{Curve, Table};

/// A table that fills fewer of the nodes than one in so many is scattered points.
const MOST_NODES_A_ROW: usize = 20;
/// A place this near to a node, in cells, is on it: files round their coordinates.
const ON_NODE: f64 = 1e-3;

/// Values at evenly spaced nodes, whose rows need not run east.
#[derive(Debug, Clone)]
pub struct Grid {
    /// Row after row; NaN at a node that has none.
    values: Curve,
    /// The columns and the rows.
    size: [usize; 2],
    origin: [f64; 2],
    /// From one column to the next, and from one row to the next.
    moves: [[f64; 2]; 2],
}

impl Grid {
    /// A value for each node at these eastings and northings, row after row from the south.
    pub fn new([x, y]: [Steps; 2], values: impl FnOnce(&[[f64; 2]]) -> Curve) -> Self {
        let values = values(&Self::nodes([x, y]));
        Self {
            values,
            size: [x.count, y.count],
            origin: [x.first, y.first],
            moves: [[x.step, 0.0], [0.0, y.step]],
        }
    }

    /// The nodes at these eastings and northings, in that order.
    pub fn nodes([x, y]: [Steps; 2]) -> Vec<[f64; 2]> {
        y.values().flat_map(|y| x.values().map(move |x| [x, y])).collect()
    }

    /// One column of a table whose `x` and `y`, or else `inline` and `crossline`, lie on a grid.
    pub fn of(table: &Table, values: &Curve) -> Option<Self> {
        let positions = positions(table);
        let along = |axis: usize| Steps::of_nodes(positions.iter().map(|at| at[axis]));
        let (size, origin, moves) = match along(0).zip(along(1)) {
            Some((x, y)) => {
                ([x.count, y.count], [x.first, y.first], [[x.step, 0.0], [0.0, y.step]])
            }
            None => {
                let [inlines, crosslines] =
                    ["inline", "crossline"].map(|name| table.column(name)?.numbers());
                let bins = inlines?
                    .iter()
                    .zip(crosslines?)
                    .map(|(&inline, &crossline)| [inline as i32, crossline as i32]);
                let known: Vec<_> = bins.zip(positions.iter().copied()).collect();
                let lines =
                    [0, 1].map(|axis| Steps::covering(known.iter().map(|(bin, _)| bin[axis])));
                let survey = Survey::new(lines, Numbering::Crossline, &known);
                let [up, across] = survey.moves()?;
                (
                    [lines[1].count, lines[0].count],
                    survey.position(lines.map(|lines| lines.first))?,
                    [across, up],
                )
            }
        };
        let nodes = size[0]
            .checked_mul(size[1])
            .filter(|&nodes| nodes <= MOST_NODES_A_ROW * positions.len());
        let mut numbers =
            vec![f64::NAN; nodes.filter(|_| size[0].min(size[1]) > 1 && positions.len() > 3)?];
        let mut grid = Self { values: values.with_numbers(Vec::new()), size, origin, moves };
        for (&at, &value) in
            positions.iter().zip(values.numbers()?).filter(|([x, y], _)| (x + y).is_finite())
        {
            let [column, row] = grid.node_index(at).map(|node_index| node_index.round() as usize);
            let node = numbers.get_mut(row * size[0] + column)?;
            if !std::mem::replace(node, value).is_nan() {
                return None;
            }
        }
        grid.values = values.with_numbers(numbers);
        Some(grid)
    }

    /// The values, row after row, under their name and unit.
    pub fn values(&self) -> &Curve {
        &self.values
    }

    /// The eastings and northings of its nodes, if its rows run east.
    pub fn axes(&self) -> Option<[Steps; 2]> {
        let [[east, slant], [lean, north]] = self.moves;
        (slant == 0.0 && lean == 0.0 && east > 0.0 && north > 0.0).then(|| {
            [0, 1]
                .map(|axis| Steps::new(self.origin[axis], self.moves[axis][axis], self.size[axis]))
        })
    }

    /// Its own [axes](Self::axes), or else ones as fine that cover it.
    pub fn covering_axes(&self) -> [Steps; 2] {
        self.axes().unwrap_or_else(|| {
            let cell = self
                .moves
                .map(|[east, north]| east.hypot(north))
                .into_iter()
                .fold(f64::INFINITY, f64::min);
            let cell = format!("{cell:.2e}").parse().unwrap_or(cell);
            let corner = |[column, row]: [usize; 2]| {
                let steps = [column * (self.size[0] - 1), row * (self.size[1] - 1)]
                    .map(|steps| steps as f64);
                [0, 1].map(|axis| {
                    self.origin[axis]
                        + steps[0] * self.moves[0][axis]
                        + steps[1] * self.moves[1][axis]
                })
            };
            let ends = bounds([[0, 0], [0, 1], [1, 0], [1, 1]].map(corner)).unwrap_or_default();
            ends.map(|[low, high]| Steps::spanning(low, high, cell))
        })
    }

    /// Its values on other nodes.
    #[must_use]
    pub fn on(&self, axes: [Steps; 2]) -> Self {
        let like = self.values.with_numbers(Vec::new());
        Self::new(axes, |nodes| {
            like.with_numbers(nodes.iter().map(|&node| self.at(node)).collect())
        })
    }

    fn node_index(&self, at: [f64; 2]) -> [f64; 2] {
        let ([[a, b], [c, d]], [x, y]) =
            (self.moves, [at[0] - self.origin[0], at[1] - self.origin[1]]);
        [x * d - y * c, y * a - x * b].map(|area| area / (a * d - b * c))
    }

    /// The value at a position, bilinear between nodes, or the nearest node's if it is an angle.
    /// NaN off the grid, and beside a node that has none.
    pub fn at(&self, position: [f64; 2]) -> f64 {
        let reach = if matches!(self.values.unit.as_str(), "deg" | "rad") { 1.0 } else { ON_NODE };
        let node_index = self.node_index(position).map(|node_index| {
            if (node_index - node_index.round()).abs() < reach {
                node_index.round()
            } else {
                node_index
            }
        });
        if (0..2).any(|axis| !(0.0..=self.size[axis] as f64 - 1.0).contains(&node_index[axis])) {
            return f64::NAN;
        }
        let [columns, rows] = node_index.map(|node_index| {
            [
                (node_index as usize, 1.0 - node_index.fract()),
                (node_index as usize + 1, node_index.fract()),
            ]
        });
        let numbers = self.values.numbers().unwrap_or_default();
        let corners = rows.into_iter().flat_map(|(row, up)| {
            columns.map(|(column, across)| (row * self.size[0] + column, up * across))
        });
        corners
            .filter(|(_, weight)| *weight > 0.0)
            .map(|(node, weight)| weight * numbers.get(node).unwrap_or(&f64::NAN))
            .sum()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A plane on 4 by 3 bins, turned by so many degrees.
    fn plane(turn_deg: f64) -> Table {
        let (sin, cos) = turn_deg.to_radians().sin_cos();
        let rows = (0..12).map(|node| {
            let [inline, crossline] = [node / 4, node % 4].map(f64::from);
            let [x, y] = [
                5e5 + 25.0 * (crossline * cos - inline * sin),
                6e6 + 25.0 * (crossline * sin + inline * cos),
            ];
            [inline, crossline, x, y, 2.0 * (x - 5e5) + (y - 6e6)]
        });
        let names = ["inline", "crossline", "x", "y", "value"].into_iter().enumerate();
        Table::new(
            names
                .map(|(axis, name)| {
                    Curve::numeric(name, "", rows.clone().map(|row| row[axis]).collect())
                })
                .collect(),
        )
        .unwrap()
    }

    #[test]
    fn a_plane_is_sampled_exactly_at_any_turn_and_not_beyond_its_edge() {
        for turn_deg in [0.0, 1.0, 30.0] {
            let table = plane(turn_deg);
            let grid = Grid::of(&table, &table.columns()[4]).unwrap();
            assert!((grid.at([500_020.0, 6_000_030.0]) - 70.0).abs() < 1e-6, "{turn_deg}");
            assert!(grid.at([500_020.0, 5_999_999.0]).is_nan());
            assert_eq!(grid.axes().is_some(), turn_deg == 0.0);
        }
    }

    #[test]
    fn scattered_or_repeated_points_are_no_grid() {
        for x in [vec![0.0, 13.0, 41.0, 100.0, 7.0], vec![0.0, 1.0, 0.0, 1.0, 0.0]] {
            let columns = vec![
                Curve::numeric("x", "", x),
                Curve::numeric("y", "", vec![0.0, 0.0, 1.0, 1.0, 0.0]),
            ];
            let table = Table::new(columns).unwrap();
            assert!(Grid::of(&table, &table.columns()[0]).is_none());
        }
    }
}
