//! The shift, phase, scale and stretch that bring a synthetic nearest to a trace.

use sondeo_numerics::{correlation, dot, interpolate, least_squares, minimise};
use sondeo_physics::Signal;
use sondeo_sdk::model::seismic::Steps;

const SHIFT_STEP_MS: f64 = 0.5;
const KNOT_SPACING_MS: f64 = 100.0;
/// The most that stretching may change a velocity by.
const STEEPEST_STRETCH: f64 = 0.1;
const STRETCH_ROUNDS: usize = 6;

/// Live samples of a trace.
pub(crate) struct LiveSamples {
    pub(crate) times_ms: Vec<f64>,
    pub(crate) values: Vec<f64>,
}

impl LiveSamples {
    /// The values at even steps from the first to the last, with NaN back in the gaps between them.
    pub(crate) fn with_gaps(&self, interval_ms: f64) -> Vec<f64> {
        let mut trace = Vec::new();
        for (time_ms, &value) in self.times_ms.iter().zip(&self.values) {
            trace.resize(((time_ms - self.times_ms[0]) / interval_ms).round() as usize, f64::NAN);
            trace.push(value);
        }
        trace
    }
}

/// A synthetic, and that of the wavelet's quadrature. Between them they give every phase.
pub(crate) struct SyntheticPair(pub(crate) [Signal; 2]);

#[derive(Debug, Clone)]
pub(crate) struct Alignment {
    pub(crate) shift_ms: f64,
    pub(crate) phase_deg: f64,
    pub(crate) scale: f64,
    pub(crate) correlation: f64,
    /// Seismic times, and the further shift at each.
    pub(crate) knots: [Vec<f64>; 2],
}

/// The phase in degrees, the scale and the correlation of the best mixture of a synthetic and its
/// quadrature. With `held_deg`, only the scale is fitted.
pub(crate) fn best_phase(
    [in_phase, quadrature]: &[Vec<f64>; 2],
    recorded: &[f64],
    held_deg: Option<f64>,
) -> [f64; 3] {
    let fitted = || {
        least_squares(&[in_phase, quadrature], recorded)
            .map(|fit| (-fit.slopes[1]).atan2(fit.slopes[0]).to_degrees())
    };
    let phase_deg = held_deg.or_else(fitted).unwrap_or(0.0);
    let (sin, cos) = phase_deg.to_radians().sin_cos();
    let rotated: Vec<f64> = in_phase
        .iter()
        .zip(quadrature)
        .map(|(in_phase, quadrature)| cos * in_phase - sin * quadrature)
        .collect();
    // What does not correlate at all ranks last.
    [
        phase_deg,
        dot(&rotated, recorded) / dot(&rotated, &rotated),
        correlation(&rotated, recorded).max(-1.0),
    ]
}

impl Alignment {
    /// The time in the well that a seismic time shows.
    pub(crate) fn well_time_ms(&self, time_ms: f64) -> f64 {
        time_ms
            - self.shift_ms
            - if self.knots[0].is_empty() {
                0.0
            } else {
                interpolate(&self.knots[0], &self.knots[1], time_ms)
            }
    }

    /// The seismic time that shows a time in the well. Stretch is gentle, so a few iterations settle it.
    pub(crate) fn seismic_time_ms(&self, well_ms: f64) -> f64 {
        (0..12).fold(well_ms, |time_ms, _| time_ms + well_ms - self.well_time_ms(time_ms))
    }
}

impl SyntheticPair {
    pub(crate) fn at(&self, alignment: &Alignment, time_ms: f64) -> f64 {
        let ((sin, cos), well_ms) =
            (alignment.phase_deg.to_radians().sin_cos(), alignment.well_time_ms(time_ms));
        alignment.scale * (cos * self.0[0].at(well_ms) - sin * self.0[1].at(well_ms))
    }

    fn scored(
        &self,
        recorded: &LiveSamples,
        mut alignment: Alignment,
        held_deg: Option<f64>,
    ) -> Alignment {
        let sampled = self.0.each_ref().map(|signal| {
            recorded
                .times_ms
                .iter()
                .map(|&time_ms| signal.at(alignment.well_time_ms(time_ms)))
                .collect()
        });
        [alignment.phase_deg, alignment.scale, alignment.correlation] =
            best_phase(&sampled, &recorded.values, held_deg);
        alignment
    }

    /// The best alignment at each shift from `earliest_ms` to `latest_ms`.
    pub(crate) fn scan(
        &self,
        recorded: &LiveSamples,
        [earliest_ms, latest_ms]: [f64; 2],
        held_deg: Option<f64>,
    ) -> Vec<Alignment> {
        let shifts = Steps {
            first: earliest_ms,
            ..Steps::spanning(0.0, latest_ms - earliest_ms, SHIFT_STEP_MS)
        };
        let plain = |shift_ms| Alignment {
            shift_ms,
            phase_deg: 0.0,
            scale: 0.0,
            correlation: 0.0,
            knots: Default::default(),
        };
        shifts.values().map(|shift_ms| self.scored(recorded, plain(shift_ms), held_deg)).collect()
    }

    /// The alignment after stretch and squeeze, with knots that each move by up to `most_ms`. The phase stays.
    pub(crate) fn stretched(
        &self,
        recorded: &LiveSamples,
        mut best: Alignment,
        most_ms: f64,
    ) -> Alignment {
        let (first_ms, last_ms) =
            (recorded.times_ms[0], recorded.times_ms[recorded.times_ms.len() - 1]);
        let spans = ((last_ms - first_ms) / KNOT_SPACING_MS).round().max(1.0);
        let knots = Steps::new(first_ms, (last_ms - first_ms) / spans, spans as usize + 1);
        best.knots = [knots.values().collect(), vec![0.0; knots.count]];
        for knot in (0..STRETCH_ROUNDS).flat_map(|_| 0..knots.count) {
            let neighbours = || {
                [knot.wrapping_sub(1), knot + 1]
                    .into_iter()
                    .filter_map(|other| best.knots[1].get(other))
            };
            let leeway_ms = STEEPEST_STRETCH * knots.step;
            let (low, high) = (
                neighbours().map(|shift| shift - leeway_ms).fold(-most_ms, f64::max),
                neighbours().map(|shift| shift + leeway_ms).fold(most_ms, f64::min),
            );
            let moved = |shift_ms: f64| {
                let mut trial = best.clone();
                trial.knots[1][knot] = shift_ms;
                self.scored(recorded, trial, Some(best.phase_deg))
            };
            let trial = moved(minimise(low, high, |shift_ms| -moved(shift_ms).correlation));
            best = if trial.correlation > best.correlation { trial } else { best };
        }
        best
    }
}

pub(crate) fn best(alignments: &[Alignment]) -> Option<&Alignment> {
    alignments.iter().max_by(|a, b| a.correlation.total_cmp(&b.correlation))
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_gap_keeps_its_length() {
        let recorded =
            super::LiveSamples { times_ms: vec![8.0, 12.0, 24.0], values: vec![1.0, 2.0, 3.0] };
        assert_eq!(format!("{:?}", recorded.with_gaps(4.0)), "[1.0, 2.0, NaN, NaN, 3.0]");
    }
}
