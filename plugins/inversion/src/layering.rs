//! Horizons over a whole survey, with their gaps filled and their crossings mended.

use std::collections::VecDeque;

use sondeo_sdk::model::seismic::{Bin, Horizon, Survey};

/// Passes of smoothing over what was filled in.
const RELAXATIONS: usize = 50;

pub(crate) struct Layering {
    pub(crate) survey: Survey,
    /// From the top down: the time at each node.
    horizons: Vec<Vec<f32>>,
    /// The share of all nodes that had no pick, and that lay above the horizon before.
    pub(crate) filled: f64,
    pub(crate) crossed: f64,
}

impl Layering {
    /// Each horizon must have a pick on the survey.
    pub(crate) fn new(survey: &Survey, picked: &[Horizon]) -> Self {
        let mut horizons: Vec<Vec<f32>> =
            picked.iter().map(|horizon| filled(survey, horizon)).collect();
        let sum = |times: &Vec<f32>| times.iter().map(|&time| f64::from(time)).sum::<f64>();
        horizons.sort_by(|a, b| sum(a).total_cmp(&sum(b)));
        let (nodes, mut crossed) =
            (horizons.iter().map(Vec::len).sum::<usize>().max(1) as f64, 0.0);
        for lower in 1..horizons.len() {
            let (above, below) = horizons.split_at_mut(lower);
            for (time_ms, &upper) in below[0]
                .iter_mut()
                .zip(&above[lower - 1])
                .filter(|(time_ms, upper)| **time_ms < **upper)
            {
                (*time_ms, crossed) = (upper, crossed + 1.0);
            }
        }
        let filled = horizons.iter().map(Vec::len).sum::<usize>()
            - picked.iter().map(|horizon| horizon.picks.len()).sum::<usize>();
        Self {
            survey: survey.clone(),
            horizons,
            filled: filled as f64 / nodes,
            crossed: crossed / nodes,
        }
    }

    /// The time of each horizon at the bin nearest to these line numbers.
    pub(crate) fn times_ms(&self, numbers: [f64; 2]) -> Vec<f64> {
        let [inlines, crosslines] = self.survey.lines();
        let node = inlines.nearest(numbers[0]) * crosslines.count + crosslines.nearest(numbers[1]);
        self.horizons.iter().map(|times| times[node].into()).collect()
    }

    /// The time in ms at which a bore meets each horizon.
    pub(crate) fn times_along(&self, numbers_at: impl Fn(f64) -> [f64; 2]) -> Vec<f64> {
        let met = |horizon: usize| {
            (0..8).fold(0.0, |time_ms, _| self.times_ms(numbers_at(time_ms))[horizon])
        };
        (0..self.horizons.len())
            .map(met)
            .scan(f64::MIN, |above, time_ms| {
                *above = above.max(time_ms);
                Some(*above)
            })
            .collect()
    }

    /// The squared distance from a bin to a point, in the map's unit or, without a map, in bins.
    pub(crate) fn squared_distance(&self) -> impl Fn(Bin, [f64; 2]) -> f64 + use<> {
        let (spacing, lines) = (self.survey.spacing().unwrap_or([1.0; 2]), self.survey.lines());
        let sizes = [0, 1].map(|axis| spacing[axis] / lines[axis].step);
        move |bin, numbers| {
            (0..2).map(|axis| (sizes[axis] * (f64::from(bin[axis]) - numbers[axis])).powi(2)).sum()
        }
    }
}

/// Gaps take the nearest pick, and are then smoothed.
fn filled(survey: &Survey, horizon: &Horizon) -> Vec<f32> {
    let [rows, across] = survey.lines().map(|lines| lines.count);
    let (mut times, mut front, mut gaps) =
        (vec![f32::NAN; rows * across], VecDeque::new(), Vec::new());
    for (&bin, &time_ms) in &horizon.picks {
        if let Some([row, column]) = survey.indices(bin) {
            times[row * across + column] = time_ms as f32;
            front.push_back(row * across + column);
        }
    }
    let beside = |node: usize| {
        let sides = [
            (node >= across, node.wrapping_sub(across)),
            (node / across + 1 < rows, node + across),
            (!node.is_multiple_of(across), node.wrapping_sub(1)),
            (node % across + 1 < across, node + 1),
        ];
        sides.into_iter().filter_map(|(is_on_grid, other)| is_on_grid.then_some(other))
    };
    while let Some(node) = front.pop_front() {
        for other in beside(node) {
            if times[other].is_nan() {
                times[other] = times[node];
                front.push_back(other);
                gaps.push(other);
            }
        }
    }
    for &node in (0..RELAXATIONS).flat_map(|_| &gaps) {
        times[node] =
            beside(node).map(|other| times[other]).sum::<f32>() / beside(node).count() as f32;
    }
    times
}

#[cfg(test)]
mod tests {
    use sondeo_sdk::model::seismic::{Numbering, Steps};

    use super::*;

    #[test]
    fn a_gap_in_a_plane_is_filled_by_it_and_a_crossing_is_mended() {
        let survey = Survey::new(
            [Steps::new(1.0, 1.0, 1), Steps::new(0.0, 1.0, 9)],
            Numbering::Crossline,
            &[],
        );
        let horizon = |picks: &[(i32, f64)]| {
            let mut horizon = Horizon::default();
            horizon
                .picks
                .extend(picks.iter().map(|&(crossline, time_ms)| ([1, crossline], time_ms)));
            horizon
        };
        let layering = Layering::new(
            &survey,
            &[horizon(&[(0, 90.0), (4, 130.0), (8, 170.0)]), horizon(&[(3, 100.0)])],
        );
        crate::assert_close(
            [0.0, 2.0, 7.0].map(|crossline| layering.times_ms([1.0, crossline])).concat(),
            &[100.0, 100.0, 100.0, 110.0, 100.0, 160.0],
            1e-3,
        );
    }
}
