//! Points counted on a grid, so that drawing costs the same however many there are.

use super::{Placed, is_inside};

/// A grid whose spots each have two dots across and four down, as braille does.
pub(crate) struct Bins {
    /// Columns and rows.
    pub(crate) size: (usize, usize),
    /// Row by row, from the top.
    pub(crate) spots: Vec<Spot>,
    /// The count of the most crowded spot.
    pub(crate) most: usize,
    /// Each dot that a joined series passes through: across, down, and the series.
    pub(crate) line_dots: Vec<(usize, usize, usize)>,
}

#[derive(Clone, Default)]
pub(crate) struct Spot {
    /// A bit for each dot that holds a point, row by row.
    pub(crate) dots: u8,
    pub(crate) count: usize,
    /// The series with the most points here.
    pub(crate) series: usize,
    lead: usize,
    /// The series being counted, and its count so far.
    running: (usize, usize),
    place_sum: [f64; 2],
    shade_sum: f64,
    shaded: usize,
}

impl Spot {
    /// The mean place of the points.
    pub(crate) fn place(&self) -> [f64; 2] {
        self.place_sum.map(|sum| sum / self.count as f64)
    }

    /// The mean place on the colour bar, of the points that have one.
    pub(crate) fn shade(&self) -> Option<f64> {
        (self.shaded > 0).then(|| self.shade_sum / self.shaded as f64)
    }
}

impl Bins {
    /// The grid must have a column and a row.
    pub(crate) fn new(all: &[Placed], size: (usize, usize)) -> Self {
        let dots = (2 * size.0, 4 * size.1);
        let mut spots = vec![Spot::default(); size.0 * size.1];
        let mut lines = vec![None; dots.0 * dots.1];
        for (number, series) in all.iter().enumerate() {
            let mut previous = [f64::NAN; 2];
            for (row, point) in series.points.iter().enumerate() {
                let place = point.map(f64::from);
                if series.joined {
                    let from =
                        if previous.iter().all(|at| at.is_finite()) { previous } else { place };
                    trace([from, place], dots, |x, y| lines[y * dots.0 + x] = Some(number));
                    previous = place;
                } else if is_inside(place) {
                    let (x, y) = dot_at(place, dots);
                    let spot = &mut spots[y / 4 * size.0 + x / 2];
                    spot.dots |= 1 << (y % 4 * 2 + x % 2);
                    spot.count += 1;
                    spot.place_sum = [spot.place_sum[0] + place[0], spot.place_sum[1] + place[1]];
                    spot.running =
                        (number, if spot.running.0 == number { spot.running.1 + 1 } else { 1 });
                    if spot.running.1 >= spot.lead {
                        (spot.series, spot.lead) = spot.running;
                    }
                    if let Some(&shade) = series.shades.get(row).filter(|shade| !shade.is_nan()) {
                        spot.shade_sum += f64::from(shade);
                        spot.shaded += 1;
                    }
                }
            }
        }
        let most = spots.iter().map(|spot| spot.count).max().unwrap_or(0);
        let line_dots = lines.iter().enumerate();
        let line_dots =
            line_dots.filter_map(|(n, &series)| Some((n % dots.0, n / dots.0, series?)));
        Self { size, spots, most, line_dots: line_dots.collect() }
    }

    /// From 0 for a lone point to 1 for the most crowded spot, by ratio.
    pub(crate) fn crowding(&self, spot: &Spot) -> f64 {
        (spot.count as f64).ln() / (self.most.max(2) as f64).ln()
    }
}

/// The step across and down, of a grid this size, that holds a place.
pub(crate) fn dot_at([x, y]: [f64; 2], (across, down): (usize, usize)) -> (usize, usize) {
    let step =
        |place: f64, count: usize| ((place * count as f64) as usize).min(count.saturating_sub(1));
    (step(x, across), step(1.0 - y, down))
}

/// The part of a segment that lies on the axes.
pub(crate) fn clipped([from, to]: [[f64; 2]; 2]) -> Option<[[f64; 2]; 2]> {
    let (mut enter, mut leave) = (0.0_f64, 1.0_f64);
    for (start, run) in [0, 1].map(|axis| (from[axis], to[axis] - from[axis])) {
        if !run.is_finite() || (run == 0.0 && !is_inside([start; 2])) {
            return None;
        }
        if run != 0.0 {
            let (first, second) = (-start / run, (1.0 - start) / run);
            (enter, leave) = (enter.max(first.min(second)), leave.min(first.max(second)));
        }
    }
    let at = |share: f64| [0, 1].map(|n| (from[n] + share * (to[n] - from[n])).clamp(0.0, 1.0));
    (enter <= leave).then(|| [at(enter), at(leave)])
}

/// Visits each dot along a segment between two places.
pub(crate) fn trace(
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
