//! Faults as barriers: the links between grid nodes that they cut.

use sondeo_sdk::model::seismic::Steps;

/// Faults are moved by these parts of a cell, so that none passes exactly through a node.
const NUDGE: [f64; 2] = [1.3e-7, 0.7e-7];

/// The faults on a grid. Coordinates are in cells from the first node.
pub(crate) struct Barriers {
    size: [usize; 2],
    segments: Vec<[[f64; 2]; 2]>,
    /// For each node: whether the step east from it is cut, and the step north.
    cut: Vec<[bool; 2]>,
}

impl Barriers {
    pub(crate) fn new(faults: &[Vec<[f64; 2]>], axes: [Steps; 2]) -> Self {
        let size = axes.map(|axis| axis.count);
        let in_cells = |at: [f64; 2]| [0, 1].map(|axis| axes[axis].place(at[axis]) + NUDGE[axis]);
        let segments: Vec<_> = faults
            .iter()
            .flat_map(|fault| fault.windows(2))
            .map(|pair| [in_cells(pair[0]), in_cells(pair[1])])
            .collect();
        let mut cut = vec![[false; 2]; size[0] * size[1]];
        for ([from, to], (along, across)) in
            segments.iter().flat_map(|segment| [(segment, (0, 1)), (segment, (1, 0))])
        {
            let lines = Steps::new(0.0, 1.0, size[across]);
            // A fault that ends on a line of nodes, as at the map's edge, cuts it.
            for line in lines.within(from[across].min(to[across]), from[across].max(to[across])) {
                let share = (line as f64 - from[across]) / (to[across] - from[across]);
                let crossing = from[along] + share.clamp(0.0, 1.0) * (to[along] - from[along]);
                if share.is_finite() && (0.0..size[along] as f64).contains(&crossing) {
                    let mut node = [line; 2];
                    node[along] = crossing as usize;
                    cut[node[1] * size[0] + node[0]][along] = true;
                }
            }
        }
        Self { size, segments, cut }
    }

    pub(crate) fn cuts_any(&self) -> bool {
        self.cut.as_flattened().contains(&true)
    }

    pub(crate) fn column_and_row(&self, node: usize) -> [usize; 2] {
        [node % self.size[0], node / self.size[0]]
    }

    /// The next node along an axis, forward or back, unless a fault or the edge is in the way.
    pub(crate) fn next(&self, node: usize, axis: usize, forward: bool) -> Option<usize> {
        let (index, stride) = (self.column_and_row(node)[axis], [1, self.size[0]][axis]);
        match forward {
            true => (index + 1 < self.size[axis] && !self.cut[node][axis]).then_some(node + stride),
            false => (index > 0 && !self.cut[node - stride][axis]).then(|| node - stride),
        }
    }

    /// The corners of the cell north-east of a node, in the order of the nodes, if no fault cuts its sides.
    pub(crate) fn whole_cell(&self, node: usize) -> Option<[usize; 4]> {
        let (east, north) = (self.next(node, 0, true)?, self.next(node, 1, true)?);
        Some([node, east, north, self.next(east, 1, true).and(self.next(north, 0, true))?])
    }

    /// The nodes and weights that interpolate the surface at a position, the nearest node first. They are bilinear, or
    /// beside a fault, those of the plane at the nearest node on the same side. Off the grid it is `None`.
    pub(crate) fn weights(&self, at: [f64; 2]) -> Option<Vec<(usize, f64)>> {
        if (0..2).any(|axis| !(-1e-6..=self.size[axis] as f64 - 1.0 + 1e-6).contains(&at[axis])) {
            return None;
        }
        let [column, row] = [0, 1].map(|axis| (at[axis] as usize).min(self.size[axis] - 2));
        let first = row * self.size[0] + column;
        let [x, y] = [at[0] - column as f64, at[1] - row as f64];
        let nodes = [first, first + 1, first + self.size[0], first + self.size[0] + 1];
        let mut corners: Vec<_> = nodes
            .into_iter()
            .zip([(1.0 - x) * (1.0 - y), x * (1.0 - y), (1.0 - x) * y, x * y])
            .collect();
        corners.sort_by(|a, b| b.1.total_cmp(&a.1));
        if self.whole_cell(first).is_some() {
            return Some(corners);
        }
        let position = |node: usize| self.column_and_row(node).map(|index| index as f64);
        let (node, _) = corners.into_iter().find(|&(node, _)| {
            !self.segments.iter().any(|&fault| cross(fault, [at, position(node)]))
        })?;
        let mut weights = vec![(node, 1.0)];
        for (axis, coordinate) in at.into_iter().enumerate() {
            let offset = coordinate - position(node)[axis];
            if let Some(next) =
                self.next(node, axis, offset > 0.0).or(self.next(node, axis, offset <= 0.0))
            {
                let weight = offset / (position(next)[axis] - position(node)[axis]);
                weights[0].1 -= weight;
                weights.push((next, weight));
            }
        }
        Some(weights)
    }

    /// Labels each node with the first node of its fault block.
    pub(crate) fn blocks(&self) -> Vec<usize> {
        let mut blocks = vec![usize::MAX; self.cut.len()];
        for first in 0..blocks.len() {
            let mut waiting = vec![first];
            while let Some(node) = waiting.pop() {
                if blocks[node] == usize::MAX {
                    blocks[node] = first;
                    waiting.extend(
                        [(0, true), (0, false), (1, true), (1, false)]
                            .into_iter()
                            .filter_map(|(axis, forward)| self.next(node, axis, forward)),
                    );
                }
            }
        }
        blocks
    }
}

fn cross(first: [[f64; 2]; 2], second: [[f64; 2]; 2]) -> bool {
    let straddles = |[a, b]: [[f64; 2]; 2], ends: [[f64; 2]; 2]| {
        let [left, right] =
            ends.map(|end| (b[0] - a[0]) * (end[1] - a[1]) - (b[1] - a[1]) * (end[0] - a[0]));
        left * right < 0.0
    };
    straddles(first, second) && straddles(second, first)
}
