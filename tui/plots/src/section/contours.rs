//! Computes contours by marching squares.

use super::resample::Grid;
use crate::scale::round_values;

const USUAL_LEVELS: usize = 12;
const MAX_LEVELS: f64 = 200.0;

pub(crate) struct Contour {
    pub(crate) level: f64,
    /// The segments, with their ends in axes coordinates.
    pub(crate) segments: Vec<[[f64; 2]; 2]>,
}

/// Returns the interval and the contours at its multiples. One that gives too many is replaced.
pub(crate) fn contours(grid: &Grid, interval: Option<f64>) -> (f64, Vec<Contour>) {
    let [low, high] =
        [f32::min, f32::max].map(|end| f64::from(grid.values.iter().copied().fold(f32::NAN, end)));
    // What varies only in the last digits of single precision has no shape to show.
    let round = if high - low > 1e-5 * low.abs().max(high.abs()) {
        round_values(low, high, USUAL_LEVELS)
    } else {
        Vec::new()
    };
    let [first, second, ..] = round[..] else { return (f64::NAN, Vec::new()) };
    let interval =
        interval.filter(|&interval| interval > (high - low) / MAX_LEVELS).unwrap_or(second - first);
    let (lowest, [columns, rows]) = ((low / interval).ceil(), grid.size);
    let levels =
        (0..).map(|step| (lowest + f64::from(step)) * interval).take_while(|&level| level <= high);
    let mut contours: Vec<Contour> =
        levels.map(|level| Contour { level, segments: Vec::new() }).collect();
    for (column, row) in (1..columns).flat_map(|column| (1..rows).map(move |row| (column, row))) {
        let corners = [[column - 1, row - 1], [column, row - 1], [column, row], [column - 1, row]];
        let values = corners.map(|[column, row]| f64::from(grid.column(column)[row]));
        let (middle, least) =
            (values.iter().sum::<f64>() / 4.0, values.into_iter().fold(f64::NAN, f64::min));
        let crossed = contours.iter_mut().skip((least / interval - lowest) as usize);
        for contour in crossed.take_while(|contour| {
            !middle.is_nan() && values.iter().any(|&value| value >= contour.level)
        }) {
            let is_above = |corner: usize| values[corner % 4] >= contour.level;
            let crossing = |side: usize| {
                let (share, [from, to]) = (
                    (contour.level - values[side]) / (values[(side + 1) % 4] - values[side]),
                    [corners[side], corners[(side + 1) % 4]],
                );
                let [x, y] = [0, 1].map(|axis| {
                    (from[axis] as f64 + share * (to[axis] as f64 - from[axis] as f64) + 0.5)
                        / grid.size[axis] as f64
                });
                [x, 1.0 - y]
            };
            let mut ends: Vec<[f64; 2]> =
                (0..4).filter(|&side| is_above(side) != is_above(side + 1)).map(crossing).collect();
            // At a saddle, the middle of the cell says which corners are joined.
            if ends.len() == 4 && is_above(0) != (middle >= contour.level) {
                ends.rotate_left(1);
            }
            contour.segments.extend(ends.as_chunks().0);
        }
    }
    (interval, contours)
}

impl Contour {
    /// Picks a position for the label, as far as possible from the frame and from those taken.
    pub(crate) fn label_position(&self, taken: &[[f64; 2]]) -> Option<[f64; 2]> {
        let clearance = |[x, y]: [f64; 2]| {
            let from_edge = 2.0 * x.min(y).min(1.0 - x).min(1.0 - y);
            taken.iter().map(|other| (other[0] - x).hypot(other[1] - y)).fold(from_edge, f64::min)
        };
        let positions =
            self.segments.iter().step_by(self.segments.len() / 200 + 1).map(|segment| segment[0]);
        positions
            .max_by(|&a, &b| clearance(a).total_cmp(&clearance(b)))
            .filter(|&position| clearance(position) > 0.05)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cone_has_circles_and_a_gap_has_no_contours() {
        let radius = |[x, y]: [f64; 2]| (100.0 * x - 50.0).hypot(100.0 * y - 30.0);
        let node = |node: u32| {
            [(f64::from(node / 100) + 0.5) / 100.0, 1.0 - (f64::from(node % 100) + 0.5) / 100.0]
        };
        let values = (0..10_000)
            .map(node)
            .map(|at| if at[0] > 0.9 { f32::NAN } else { radius(at) as f32 })
            .collect();
        let (interval, found) = contours(&Grid { size: [100; 2], values }, Some(20.0));
        assert_eq!(
            (interval, found.iter().map(|contour| contour.level).collect()),
            (20.0, vec![20.0, 40.0, 60.0, 80.0])
        );
        for Contour { level, segments } in &found {
            assert!(
                segments
                    .as_flattened()
                    .iter()
                    .all(|&end| (radius(end) - level).abs() < 0.02 && end[0] < 0.9)
            );
        }
        let length: f64 =
            found[0].segments.iter().map(|[a, b]| 100.0 * (a[0] - b[0]).hypot(a[1] - b[1])).sum();
        assert!((length - 40.0 * std::f64::consts::PI).abs() < 0.1, "{length}");
    }
}
