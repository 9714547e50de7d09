//! Attributes of the complex trace.

use std::f32::consts::{PI, TAU};

use multiversion::multiversion;
use sondeo_numerics::{Hilbert, MovingMean};

use crate::conditioning::Conditioned;
use crate::phase::angle;

/// Q and sweetness would be endless where bandwidth or frequency is zero.
const LEAST_DIVISOR_HZ: f32 = 1.0;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Attribute {
    Envelope,
    Quadrature,
    Perigram,
    Derivative,
    SecondDerivative,
    ApparentPolarity,
    SignedEnvelope,
    Phase,
    CosinePhase,
    UnwrappedPhase,
    Bandwidth,
    Frequency,
    PhaseAcceleration,
    Q,
    ResponseFrequency,
    Sweetness,
}

/// One trace at a time, and what its attributes share.
#[derive(Clone)]
pub(crate) struct Plan {
    pub(crate) hilbert: Hilbert,
    pub(crate) interval_s: f32,
    /// The samples in the perigram's running mean.
    pub(crate) mean_samples: usize,
}

pub(crate) struct ComplexTrace {
    plan: Plan,
    real: Conditioned,
    quadrature: Vec<f32>,
    envelope: Vec<f32>,
    /// Each is empty until it is needed.
    phase: Vec<f32>,
    frequency: Vec<f32>,
    spare: Vec<f32>,
    mean: MovingMean,
}

impl ComplexTrace {
    pub(crate) fn new(plan: Plan) -> Self {
        let (real, mean, [quadrature, envelope, phase, frequency, spare]) = Default::default();
        Self { plan, real, quadrature, envelope, phase, frequency, spare, mean }
    }

    pub(crate) fn load(&mut self, trace: &[f32]) {
        self.real.load(trace);
        self.real.bridge();
        self.plan.hilbert.quadrature(&self.real.samples).clone_into(&mut self.quadrature);
        self.real.blank(0, &mut self.quadrature);
        self.envelope.resize(trace.len(), 0.0);
        envelope(&self.real.samples, &self.quadrature, &mut self.envelope);
        self.phase.clear();
        self.frequency.clear();
    }

    pub(crate) fn write(&mut self, attribute: Attribute, out: &mut [f32]) {
        use Attribute::*;
        match attribute {
            Phase | CosinePhase | UnwrappedPhase | Bandwidth => self.need_phase(),
            Frequency | PhaseAcceleration | Q | ResponseFrequency | Sweetness => {
                self.need_frequency()
            }
            _ => {}
        }
        let Self { plan, real, quadrature, envelope, phase, frequency, spare, mean } = self;
        let (scale, interval_s) = (real.scale, plan.interval_s);
        match attribute {
            Envelope => fill(out, |n| envelope[n] * scale),
            Quadrature => fill(out, |n| quadrature[n] * scale),
            Phase => out.copy_from_slice(phase),
            Frequency => out.copy_from_slice(frequency),
            CosinePhase => {
                fill(
                    out,
                    |n| if phase[n].is_nan() { f32::NAN } else { real.samples[n] / envelope[n] },
                )
            }
            UnwrappedPhase => unwrap(phase, out),
            PhaseAcceleration => differences(frequency, TAU / interval_s, |change| change, out),
            Derivative | SecondDerivative => {
                spare.clone_from(&real.samples);
                real.blank(0, spare);
                if attribute == SecondDerivative {
                    differences(spare, 1.0 / interval_s, |change| change, out);
                    spare.copy_from_slice(out);
                }
                differences(spare, scale / interval_s, |change| change, out);
            }
            Perigram => {
                out.copy_from_slice(envelope);
                mean.smooth(out, plan.mean_samples);
                out.iter_mut()
                    .zip(envelope)
                    .for_each(|(out, envelope)| *out = (*envelope - *out) * scale);
            }
            Bandwidth | Q => {
                differences(envelope, 1.0 / (TAU * interval_s), |change| change, out);
                for (n, out) in out.iter_mut().enumerate() {
                    let bandwidth =
                        if phase[n].is_nan() { f32::NAN } else { out.abs() / envelope[n] };
                    *out = match attribute {
                        Q => frequency[n] / (2.0 * bandwidth.clamp(LEAST_DIVISOR_HZ, f32::MAX)),
                        _ => bandwidth,
                    };
                }
            }
            Sweetness => fill(out, |n| {
                envelope[n] * scale / frequency[n].clamp(LEAST_DIVISOR_HZ, f32::MAX).sqrt()
            }),
            ResponseFrequency => hold_peaks(envelope, |peak| frequency[peak], out),
            ApparentPolarity | SignedEnvelope => {
                let sign = |value: f32| if value == 0.0 { f32::NAN } else { value.signum() };
                let size = |peak: usize| {
                    if attribute == SignedEnvelope { envelope[peak] * scale } else { 1.0 }
                };
                hold_peaks(envelope, |peak| sign(real.samples[peak]) * size(peak), out);
            }
        }
    }

    fn need_phase(&mut self) {
        if self.phase.is_empty() {
            self.phase.resize(self.envelope.len(), 0.0);
            let least = self.real.silence();
            phase(&self.real.samples, &self.quadrature, &self.envelope, least, &mut self.phase);
        }
    }

    fn need_frequency(&mut self) {
        self.need_phase();
        if self.frequency.is_empty() {
            self.frequency.resize(self.phase.len(), 0.0);
            differences(
                &self.phase,
                1.0 / (TAU * self.plan.interval_s),
                short_way,
                &mut self.frequency,
            );
        }
    }
}

fn fill(out: &mut [f32], value: impl Fn(usize) -> f32) {
    out.iter_mut().enumerate().for_each(|(n, out)| *out = value(n));
}

#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn envelope(real: &[f32], quadrature: &[f32], out: &mut [f32]) {
    for (out, (x, q)) in out.iter_mut().zip(real.iter().zip(quadrature)) {
        *out = (x * x + q * q).sqrt();
    }
}

#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn phase(real: &[f32], quadrature: &[f32], envelope: &[f32], least: f32, out: &mut [f32]) {
    for ((out, size), (&x, &q)) in out.iter_mut().zip(envelope).zip(real.iter().zip(quadrature)) {
        *out = if *size > least { angle(x, q) } else { f32::NAN };
    }
}

/// The difference of two angles, the short way round.
fn short_way(change: f32) -> f32 {
    change - if change.abs() > PI { TAU.copysign(change) } else { 0.0 }
}

/// Central differences, one-sided at the ends, times a factor. `step` corrects each single difference.
fn differences(values: &[f32], factor: f32, step: impl Fn(f32) -> f32, out: &mut [f32]) {
    let &[.., before_last, last] = values else { return out.fill(f32::NAN) };
    for (out, ((above, current), below)) in
        out[1..].iter_mut().zip(values.iter().zip(&values[1..]).zip(&values[2..]))
    {
        *out = (step(current - above) + step(below - current)) * (factor / 2.0);
    }
    out[0] = step(values[1] - values[0]) * factor;
    out[values.len() - 1] = step(last - before_last) * factor;
}

/// Whole turns cannot be counted across a gap, so the phase goes on from where it was.
fn unwrap(phase: &[f32], out: &mut [f32]) {
    let (mut turns, mut last) = (0.0, f32::NAN);
    for (out, &phase) in out.iter_mut().zip(phase) {
        if (phase - last).abs() > PI {
            turns -= (phase - last).signum();
        }
        *out = phase + turns * TAU;
        last = if phase.is_nan() { last } else { phase };
    }
}

/// Gives each lobe of the envelope, from one minimum to the next, a value from its peak.
fn hold_peaks(envelope: &[f32], value_at: impl Fn(usize) -> f32, out: &mut [f32]) {
    let mut start = 0;
    while start < envelope.len() {
        let run = |from: usize, goes_on: fn(f32, f32) -> bool| {
            from + envelope[from..].windows(2).take_while(|pair| goes_on(pair[0], pair[1])).count()
        };
        let peak = run(start, |current, next| next >= current);
        let end = run(peak, |current, next| next <= current) + 1;
        out[start..end].fill(if envelope[peak].is_nan() { f32::NAN } else { value_at(peak) });
        start = end;
    }
}
