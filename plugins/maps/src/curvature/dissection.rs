//! Least squares on a grid, solved directly by nested dissection (George, 1973).
//!
//! No equation reaches further than two nodes, so two lines of nodes part a box into halves that
//! know nothing of each other. The halves are eliminated first, and then those lines.

use std::collections::HashMap;
use std::ops::Range;

use sondeo_numerics::Cholesky;

const REACH: usize = 2;
const WINDOW: usize = 2 * REACH + 1;
/// A box whose sides are no longer than this is eliminated whole.
const LEAF_SIDE: usize = 7;

/// The columns and the rows of a box of nodes.
type Area = [Range<usize>; 2];

/// The normal equations.
pub(super) struct System {
    size: [usize; 2],
    /// The normal matrix's entries for each node with the nodes in the window around it.
    products: Vec<[f64; WINDOW * WINDOW]>,
    right: Vec<f64>,
}

/// One elimination. Its factor has a row for each node, and then one for the right-hand side.
struct Front {
    /// The nodes that it eliminates, followed by those around its box.
    nodes: Vec<usize>,
    factor: Cholesky,
}

/// The Schur complement that an elimination leaves for the nodes around its box.
struct Remainder {
    nodes: Vec<usize>,
    /// A lower triangle, row after row, the right-hand side last.
    triangle: Vec<f64>,
}

impl System {
    pub(super) fn new(size: [usize; 2]) -> Self {
        Self {
            size,
            products: vec![[0.0; WINDOW * WINDOW]; size[0] * size[1]],
            right: vec![0.0; size[0] * size[1]],
        }
    }

    fn slot(&self, node: usize, other: usize) -> usize {
        let columns = self.size[0];
        (other / columns + REACH - node / columns) * WINDOW + other % columns + REACH
            - node % columns
    }

    /// Adds the equation that these nodes, times these factors, sum to `value`.
    pub(super) fn add(&mut self, terms: &[(usize, f64)], value: f64, weight: f64) {
        for &(node, factor) in terms {
            self.right[node] += weight * factor * value;
            for &(other, other_factor) in terms {
                let slot = self.slot(node, other);
                self.products[node][slot] += weight * factor * other_factor;
            }
        }
    }

    /// The value at each node, or `None` if the equations do not determine them all.
    pub(super) fn solve(&self) -> Option<Vec<f64>> {
        let (mut fronts, mut solution) = (Vec::new(), vec![0.0; self.right.len()]);
        self.eliminate(self.size.map(|count| 0..count), &mut fronts)?;
        for Front { nodes, factor } in fronts.into_iter().rev() {
            let right = factor.row(nodes.len());
            let mut values: Vec<f64> = right
                .iter()
                .copied()
                .chain(nodes[right.len()..].iter().map(|&node| solution[node]))
                .collect();
            factor.backward(&mut values);
            nodes.iter().zip(values).for_each(|(&node, value)| solution[node] = value);
        }
        Some(solution)
    }

    fn nodes(&self, [columns, rows]: Area) -> impl Iterator<Item = usize> + use<> {
        let width = self.size[0];
        rows.flat_map(move |row| columns.clone().map(move |column| row * width + column))
    }

    fn around(&self, area: &Area) -> impl Iterator<Item = usize> + use<> {
        self.nodes([0, 1].map(|axis| {
            area[axis].start.saturating_sub(REACH)..self.size[axis].min(area[axis].end + REACH)
        }))
    }

    fn eliminate(&self, area: Area, fronts: &mut Vec<Front>) -> Option<Remainder> {
        let (axis, width) = (usize::from(area[1].len() > area[0].len()), self.size[0]);
        let (mut separator, mut halves) = (area.clone(), Vec::new());
        if area[axis].len() > LEAF_SIDE {
            let middle = area[axis].start + (area[axis].len() - REACH) / 2;
            separator[axis] = middle..middle + REACH;
            for part in [area[axis].start..middle, middle + REACH..area[axis].end] {
                let mut half = area.clone();
                half[axis] = part;
                halves.push(self.eliminate(half, fronts)?);
            }
        }
        let outside = self.around(&area).filter(|node| {
            !(area[0].contains(&(node % width)) && area[1].contains(&(node / width)))
        });
        let (pivots, nodes): (_, Vec<usize>) = (
            separator[0].len() * separator[1].len(),
            self.nodes(separator).chain(outside).collect(),
        );
        let (row_of_node, size): (HashMap<usize, usize>, _) =
            (nodes.iter().copied().zip(0..).collect(), nodes.len() + 1);
        let mut matrix = vec![0.0; size * size];
        for (column, &node) in nodes[..pivots].iter().enumerate() {
            matrix[nodes.len() * size + column] = self.right[node];
            for other in self.around(&[node % width, node / width].map(|index| index..index + 1)) {
                let product = self.products[node][self.slot(node, other)];
                if product != 0.0
                    && let Some(&row) = row_of_node.get(&other).filter(|&&row| row >= column)
                {
                    matrix[row * size + column] = product;
                }
            }
        }
        for half in halves {
            let rows: Vec<usize> =
                half.nodes.iter().map(|node| row_of_node[node]).chain([nodes.len()]).collect();
            let cells = (0..rows.len()).flat_map(|row| {
                rows[..=row].iter().map({
                    let front_row = rows[row];
                    move |&other| front_row.max(other) * size + front_row.min(other)
                })
            });
            cells.zip(half.triangle).for_each(|(cell, value)| matrix[cell] += value);
        }
        let factor = Cholesky::new(&mut matrix, size, pivots, 0.0)?;
        let triangle =
            (pivots..size).flat_map(|row| &matrix[row * size..][pivots..=row]).copied().collect();
        let remainder = Remainder { nodes: nodes[pivots..].to_vec(), triangle };
        fronts.push(Front { nodes, factor });
        Some(remainder)
    }
}
