//! Small shifts that line one trace up with another, changing slowly down it.

use sondeo_numerics::interpolate;

/// How a trace lies against a pilot, at knots half a window apart.
pub(crate) struct Lags {
    knots: Vec<f64>,
    /// How many samples later the trace is.
    pub(crate) lags: Vec<f64>,
    correlations: Vec<f64>,
}

impl Lags {
    /// Windows that correlate at under `least` are not moved.
    pub(crate) fn of(trace: &[f32], pilot: &[f32], window: usize, most: f64, least: f64) -> Self {
        let (half, reach) = ((window / 2).max(2), most.ceil() as isize + 1);
        let best = |knot: usize| {
            let correlation = |lag: isize| {
                let pairs = (knot.saturating_sub(half)..trace.len().min(knot + half + 1))
                    .filter_map(|sample| {
                        Some((
                            f64::from(pilot[sample]),
                            f64::from(*trace.get(sample.checked_add_signed(lag)?)?),
                        ))
                    });
                let [ab, aa, bb] = pairs
                    .filter(|(a, b)| !(a + b).is_nan())
                    .fold([0.0; 3], |[ab, aa, bb], (a, b)| [ab + a * b, aa + a * a, bb + b * b]);
                if aa * bb > 0.0 { ab / (aa * bb).sqrt() } else { 0.0 }
            };
            let all: Vec<f64> = (-reach..=reach).map(correlation).collect();
            let peak = (1..all.len() - 1).max_by(|&a, &b| all[a].total_cmp(&all[b])).unwrap_or(1);
            let (before, at_peak, after) = (all[peak - 1], all[peak], all[peak + 1]);
            let between = if before + after < 2.0 * at_peak {
                (after - before) / (4.0 * at_peak - 2.0 * (before + after))
            } else {
                0.0
            };
            (
                if at_peak >= least {
                    (peak as f64 - reach as f64 + between).clamp(-most, most)
                } else {
                    0.0
                },
                at_peak,
            )
        };
        let knots = (0..trace.len()).step_by(half);
        let (lags, correlations) = knots.clone().map(best).unzip();
        Self { knots: knots.map(|knot| knot as f64).collect(), lags, correlations }
    }

    pub(crate) fn correlation(&self, sample: usize) -> f64 {
        interpolate(&self.knots, &self.correlations, sample as f64)
    }

    /// The trace moved onto the pilot. What was missing stays so.
    pub(crate) fn moved(&self, trace: &[f32]) -> Vec<f32> {
        let value = |(sample, amplitude): (usize, &f32)| {
            if amplitude.is_nan() {
                *amplitude
            } else {
                between(trace, sample as f64 + interpolate(&self.knots, &self.lags, sample as f64))
            }
        };
        trace.iter().enumerate().map(value).collect()
    }
}

/// By a polynomial through six samples or, beside a gap or an end, through as many as there are.
fn between(trace: &[f32], position: f64) -> f32 {
    let (below, at) = (position.floor() as isize, |sample: isize| {
        trace.get(sample as usize).map_or(f64::NAN, |&value| value.into())
    });
    let through = |reach: isize| {
        let (nodes, x) = (1 - reach..=reach, position - below as f64);
        let weight = |node: isize| {
            nodes
                .clone()
                .filter(|&other| other != node)
                .map(|other| (x - other as f64) / (node - other) as f64)
                .product::<f64>()
        };
        nodes.clone().map(|node| weight(node) * at(below + node)).sum::<f64>()
    };
    [3, 2, 1]
        .into_iter()
        .map(through)
        .find(|value| !value.is_nan())
        .unwrap_or_else(|| at(position.round() as isize)) as f32
}

/// The mean at each sample of the traces that are live there; NaN where none is.
pub(crate) fn stack<T: AsRef<[f32]>>(
    traces: impl IntoIterator<Item = T>,
    length: usize,
) -> Vec<f32> {
    let (mut sums, mut counts) = (vec![0.0; length], vec![0.0_f32; length]);
    for trace in traces {
        for ((sum, count), value) in sums.iter_mut().zip(&mut counts).zip(trace.as_ref()) {
            (*sum, *count) =
                if value.is_nan() { (*sum, *count) } else { (*sum + value, *count + 1.0) };
        }
    }
    sums.iter().zip(counts).map(|(sum, count)| sum / count).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_shift_that_grows_down_the_trace_is_found_and_undone() {
        let wave = |stretch: f64| {
            (0..200)
                .map(|sample| f64::from(sample) * (1.0 - stretch))
                .map(|x| ((0.6 * x).sin() + (0.37 * x).cos()) as f32)
                .collect::<Vec<f32>>()
        };
        let (pilot, trace) = (wave(0.0), wave(0.008));
        let lags = Lags::of(&trace, &pilot, 40, 2.0, 0.3);
        crate::assert_close([lags.lags[3], lags.lags[7]], &[0.48, 1.13], 0.06);
        crate::assert_close(
            crate::site::to_f64(&lags.moved(&trace)[20..180]),
            &crate::site::to_f64(&pilot[20..180]),
            0.06,
        );
    }
}
