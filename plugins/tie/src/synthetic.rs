//! Reflections in time, and the traces that a wavelet makes of them.

use sondeo_physics::{Interface, Medium, Signal};
use sondeo_sdk::model::seismic::Steps;

/// A log's reflections are gathered at this interval, which no seismic wavelet resolves.
const GATHERED_MS: f64 = 0.5;

/// A way to find the real and imaginary parts of a coefficient at an angle.
pub(crate) type Method = fn(&Interface, f64) -> [f64; 2];

pub(crate) const FATTI: Method = |boundary, angle_deg| [boundary.fatti(angle_deg), 0.0];
pub(crate) const METHODS: [(&str, Method); 5] = [
    ("zoeppritz", Interface::zoeppritz),
    ("aki-richards", |boundary, angle_deg| [boundary.aki_richards(angle_deg), 0.0]),
    ("shuey-2", |boundary, angle_deg| [boundary.shuey(angle_deg)[0], 0.0]),
    ("shuey", |boundary, angle_deg| [boundary.shuey(angle_deg)[1], 0.0]),
    ("fatti", FATTI),
];

/// The two-way time in ms and the complex coefficient of each reflection.
pub(crate) struct Reflections(pub(crate) Vec<(f64, [f64; 2])>);

impl Reflections {
    /// The reflection between each rock and the next, at these times, as a mean over these angles.
    pub(crate) fn of(
        rocks: &[Medium],
        times_ms: impl IntoIterator<Item = f64>,
        method: Method,
        angles_deg: &[f64],
    ) -> Self {
        let mean = |pair: &[Medium]| {
            let each = angles_deg
                .iter()
                .map(|&angle_deg| method(&Interface::new(pair[0], pair[1]), angle_deg));
            each.fold([0.0; 2], |sum, coefficient| {
                [0, 1].map(|part| sum[part] + coefficient[part] / angles_deg.len() as f64)
            })
        };
        Self(times_ms.into_iter().zip(rocks.windows(2).map(mean)).collect())
    }

    /// The reflections of a log, whose rows each have a time. Each is shared between the two nearest
    /// multiples of [`GATHERED_MS`].
    pub(crate) fn of_log(
        rocks: &[Medium],
        times_ms: &[f64],
        method: Method,
        angles_deg: &[f64],
    ) -> Self {
        let mut gathered = std::collections::BTreeMap::<i64, [f64; 2]>::new();
        for (time_ms, coefficient) in Self::of(
            rocks,
            times_ms.windows(2).map(|pair| pair[0].midpoint(pair[1])),
            method,
            angles_deg,
        )
        .0
        {
            let (position, below) = (time_ms / GATHERED_MS, (time_ms / GATHERED_MS).floor());
            for (step, share) in
                [(below, 1.0 - (position - below)), (below + 1.0, position - below)]
            {
                gathered
                    .entry(step as i64)
                    .or_default()
                    .iter_mut()
                    .zip(coefficient)
                    .for_each(|(sum, part)| *sum += share * part);
            }
        }
        Self(
            gathered
                .into_iter()
                .map(|(step, coefficient)| (step as f64 * GATHERED_MS, coefficient))
                .collect(),
        )
    }

    /// The synthetic trace at these times. A complex coefficient rotates the wavelet's phase.
    pub(crate) fn trace(&self, wavelet: &Signal, times_ms: Steps) -> Vec<f64> {
        let quadrature = self
            .0
            .iter()
            .any(|(_, [_, imaginary])| *imaginary != 0.0)
            .then(|| wavelet.quadrature());
        let mut trace = vec![0.0; times_ms.count];
        for (part, wavelet) in
            [Some(wavelet), quadrature.as_ref()].into_iter().flatten().enumerate()
        {
            for &(time_ms, coefficient) in
                self.0.iter().filter(|(_, coefficient)| coefficient[part] != 0.0)
            {
                for sample in
                    times_ms.within(time_ms - wavelet.reach_ms(), time_ms + wavelet.reach_ms())
                {
                    trace[sample] += coefficient[part] * wavelet.at(times_ms.at(sample) - time_ms);
                }
            }
        }
        trace
    }

    /// Their trace as a function of time, from the first of these times to the second.
    pub(crate) fn signal(&self, wavelet: &Signal, [first_ms, last_ms]: [f64; 2]) -> Signal {
        let times_ms = Steps::spanning(first_ms - 20.0, last_ms + 20.0, 1.0);
        Signal::new(times_ms.first, times_ms.step, &self.trace(wavelet, times_ms))
    }
}
