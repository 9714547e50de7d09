//! Bins points on a grid, so that drawing costs the same however many there are.

use super::{PlottedSeries, is_inside};
use crate::scale::cell_index;

/// A 2D histogram whose bins each have two dots across and four down, as braille cells do.
pub(crate) struct Bins {
    /// Columns and rows.
    pub(crate) size: (usize, usize),
    /// The bins, row by row from the top.
    pub(crate) grid: Vec<Bin>,
    /// The count of the fullest bin.
    pub(crate) most: usize,
    /// Each dot that a joined series passes through: across, down, and the series.
    pub(crate) line_dots: Vec<(usize, usize, usize)>,
}

#[derive(Clone, Default)]
pub(crate) struct Bin {
    /// A bit for each dot that holds a point, row by row.
    pub(crate) dots: u8,
    pub(crate) count: usize,
    /// The series with the most points here.
    pub(crate) series: usize,
    series_count: usize,
    /// The series being counted, and its count so far.
    running: (usize, usize),
    position_sum: [f64; 2],
    shade_sum: f64,
    shaded: usize,
}

impl Bin {
    /// Returns the mean position of the points, in axes coordinates.
    pub(crate) fn centroid(&self) -> [f64; 2] {
        self.position_sum.map(|sum| sum / self.count as f64)
    }

    /// Returns the mean fraction of the colour bar, over the points that have one.
    pub(crate) fn shade(&self) -> Option<f64> {
        (self.shaded > 0).then(|| self.shade_sum / self.shaded as f64)
    }
}

impl Bins {
    /// The grid must have a column and a row.
    pub(crate) fn new(all: &[PlottedSeries], size: (usize, usize)) -> Self {
        let dots = (2 * size.0, 4 * size.1);
        let mut grid = vec![Bin::default(); size.0 * size.1];
        let mut lines = vec![None; dots.0 * dots.1];
        for (number, series) in all.iter().enumerate() {
            let mut previous = [f64::NAN; 2];
            for (row, point) in series.points.iter().enumerate() {
                let position = point.map(f64::from);
                if series.joined {
                    let from =
                        if previous.iter().all(|at| at.is_finite()) { previous } else { position };
                    rasterise([from, position], dots, |x, y| lines[y * dots.0 + x] = Some(number));
                    previous = position;
                } else if is_inside(position) {
                    let (x, y) = dot_at(position, dots);
                    let bin = &mut grid[y / 4 * size.0 + x / 2];
                    bin.dots |= 1 << (y % 4 * 2 + x % 2);
                    bin.count += 1;
                    bin.position_sum =
                        [bin.position_sum[0] + position[0], bin.position_sum[1] + position[1]];
                    bin.running =
                        (number, if bin.running.0 == number { bin.running.1 + 1 } else { 1 });
                    if bin.running.1 >= bin.series_count {
                        (bin.series, bin.series_count) = bin.running;
                    }
                    if let Some(&shade) = series.shades.get(row).filter(|shade| !shade.is_nan()) {
                        bin.shade_sum += f64::from(shade);
                        bin.shaded += 1;
                    }
                }
            }
        }
        let most = grid.iter().map(|bin| bin.count).max().unwrap_or(0);
        let line_dots = lines.iter().enumerate();
        let line_dots =
            line_dots.filter_map(|(n, &series)| Some((n % dots.0, n / dots.0, series?)));
        Self { size, grid, most, line_dots: line_dots.collect() }
    }

    /// Returns the bin's log density, from 0 for a single point to 1 for the fullest bin.
    pub(crate) fn log_density(&self, bin: &Bin) -> f64 {
        (bin.count as f64).ln() / (self.most.max(2) as f64).ln()
    }
}

/// Returns the column and row, in a grid of this size, that hold a position in axes coordinates.
pub(crate) fn dot_at([x, y]: [f64; 2], (across, down): (usize, usize)) -> (usize, usize) {
    (cell_index(x, across), cell_index(1.0 - y, down))
}

/// Clips a segment to the axes, by the Liang-Barsky method. Returns `None` if it lies outside.
pub(crate) fn clipped([from, to]: [[f64; 2]; 2]) -> Option<[[f64; 2]; 2]> {
    let (mut enter, mut leave) = (0.0_f64, 1.0_f64);
    for (start, delta) in [0, 1].map(|axis| (from[axis], to[axis] - from[axis])) {
        if !delta.is_finite() || (delta == 0.0 && !is_inside([start; 2])) {
            return None;
        }
        if delta != 0.0 {
            let (first, second) = (-start / delta, (1.0 - start) / delta);
            (enter, leave) = (enter.max(first.min(second)), leave.min(first.max(second)));
        }
    }
    let at = |share: f64| [0, 1].map(|n| (from[n] + share * (to[n] - from[n])).clamp(0.0, 1.0));
    (enter <= leave).then(|| [at(enter), at(leave)])
}

/// Visits each dot along a segment whose ends are in axes coordinates.
pub(crate) fn rasterise(
    segment: [[f64; 2]; 2],
    dots: (usize, usize),
    mut visit: impl FnMut(usize, usize),
) {
    let Some([from, to]) = clipped(segment) else { return };
    let (from, to) = (dot_at(from, dots), dot_at(to, dots));
    let steps = from.0.abs_diff(to.0).max(from.1.abs_diff(to.1)).max(1);
    for step in 0..=steps {
        let between = |a: usize, b: usize| (a * (steps - step) + b * step + steps / 2) / steps;
        visit(between(from.0, to.0), between(from.1, to.1));
    }
}
