//! Sites in, properties out, by whichever method.

use multiversion::multiversion;
use sondeo_numerics::{Filter, fill_gaps, low_pass, quick_exp};
use sondeo_sdk::model::{Error, Result};

use super::equations::Equations;
use super::fit::{Fit, gain};
use super::problem::Problem;
use crate::band::Band;
use crate::forward::Live;
use crate::lanes::{self, LANES};
use crate::operations::spread;
use crate::relative::{Relative, merged};
use crate::site::{Site, is_whole, logarithms, to_f64};
use crate::system::Batch;

/// No logarithm truly lies further from its background.
const WILDEST: f32 = 2.0;

enum Engine {
    Equations(Equations),
    /// With the filters that take out the wavelet's phase, and that keep the low-frequency model's frequencies.
    Relative(Relative, [Filter; 2]),
}

pub(super) struct Inverter<'a> {
    problem: &'a Problem<'a>,
    usual: &'a Live,
    scale: f64,
    engine: Engine,
    /// P90 over the result, for each property and sample. Empty unless percentiles are wanted.
    spreads: Vec<Vec<[f32; 2]>>,
}

/// The results for the sites last inverted, one trace after another; and counts over all so far.
#[derive(Default)]
pub(super) struct Work {
    /// Each property, and then any P10 of each, and P90 of each.
    pub(super) results: Vec<Vec<f32>>,
    /// For each angle, the data minus the synthetic.
    pub(super) residuals: Vec<Vec<f32>>,
    pub(super) bins: usize,
    pub(super) dead: usize,
    pub(super) wild: usize,
    batch: Batch,
}

impl Work {
    pub(super) fn is_unsettled(&self) -> bool {
        self.batch.is_unsettled
    }
}

/// Turns changes of the logarithm into values, and says whether any was wild.
#[multiversion(targets("x86_64+avx512f+fma", "x86_64+avx2+fma"))]
fn apply_changes(changes: &mut [f32], background: &[f32]) -> bool {
    let mut are_tame = true;
    for (change, background) in changes.iter_mut().zip(background) {
        let is_tame = change.abs() <= WILDEST;
        *change = background * if is_tame { quick_exp(*change) } else { f32::NAN };
        are_tame &= is_tame;
    }
    !are_tame
}

impl<'a> Inverter<'a> {
    /// `gram` is that of the `usual` samples.
    pub(super) fn new(
        problem: &'a Problem<'a>,
        fit: &Fit,
        usual: &'a Live,
        gram: &Band,
        percentiles: bool,
    ) -> Result<Self> {
        let engine = match problem.is_relative() {
            true => relative(problem, fit)?,
            false => Engine::Equations(Equations::new(problem, fit, gram)?),
        };
        let spreads = match &engine {
            Engine::Equations(plain) if percentiles && plain.is_linear() => {
                plain.spreads(fit, problem.forward.properties)
            }
            _ if problem.job.switch("percentiles") => {
                return Err(Error::usage("a bounded inversion has no percentiles")
                    .remedy("leave out --percentiles, or the bound"));
            }
            _ => Vec::new(),
        };
        Ok(Self { problem, usual, scale: fit.scale, engine, spreads })
    }

    pub(super) fn invert(&self, sites: &[Site<'_>], with_residuals: bool, work: &mut Work) {
        let (length, count) = (self.problem.forward.samples, self.problem.forward.properties);
        work.results.resize(count + 2 * self.spreads.len(), Vec::new());
        work.residuals.resize(if with_residuals { self.usual.len() } else { 0 }, Vec::new());
        work.results
            .iter_mut()
            .chain(&mut work.residuals)
            .for_each(|samples| samples.resize(sites.len() * length, 0.0));
        self.find_changes(sites, work);
        for (number, site) in sites.iter().enumerate() {
            let (trace_span, is_live) = (number * length..(number + 1) * length, site.is_live());
            let mut is_wild = false;
            for (result, background) in work.results.iter_mut().zip(&site.background) {
                match is_live {
                    false => result[trace_span.clone()].fill(f32::NAN),
                    true if self.problem.sources.has_background() => {
                        is_wild |= apply_changes(&mut result[trace_span.clone()], background)
                    }
                    true => {}
                }
            }
            (work.bins, work.dead, work.wild) = (
                work.bins + 1,
                work.dead + usize::from(!is_live),
                work.wild + usize::from(is_wild),
            );
            for (residual, trace) in work.residuals.iter_mut().zip(&site.seismic) {
                let pairs = residual[trace_span.clone()].iter_mut().zip(trace.iter());
                pairs.for_each(|(rest, datum)| {
                    *rest = if datum.is_nan() || !is_live {
                        f32::NAN
                    } else {
                        *rest * self.scale as f32
                    }
                });
            }
            let are_whole =
                self.spreads.is_empty() || site.seismic.iter().all(|trace| is_whole(trace));
            let lacks = |sample: usize| {
                !are_whole
                    && site
                        .seismic
                        .iter()
                        .zip(self.usual)
                        .any(|(trace, usual)| usual[sample] && trace[sample].is_nan())
            };
            for (property, spreads) in self.spreads.iter().enumerate() {
                for (sample, index) in trace_span.clone().enumerate() {
                    let (value, spread) = (
                        work.results[property][index],
                        spreads[sample][usize::from(lacks(sample))],
                    );
                    (
                        work.results[count + property][index],
                        work.results[2 * count + property][index],
                    ) = (value / spread, value * spread);
                }
            }
        }
    }

    /// Leaves the change of each logarithm in the results.
    fn find_changes(&self, sites: &[Site<'_>], work: &mut Work) {
        let (forward, Work { results, residuals, batch, .. }) = (&self.problem.forward, work);
        let (length, count) = (forward.samples, forward.properties);
        match &self.engine {
            Engine::Equations(equations) => {
                for (number, sites) in sites.chunks(LANES).enumerate() {
                    equations.solve(self.problem, self.usual, sites, batch);
                    let first = number * LANES * length;
                    (0..count).for_each(|property| {
                        lanes::unpack(
                            &batch.change[property..],
                            count,
                            &mut results[property][first..],
                            length,
                        )
                    });
                    if !residuals.is_empty() {
                        batch.explain(forward);
                        batch.residuals.iter().zip(residuals.iter_mut()).for_each(|(rows, out)| {
                            lanes::unpack(rows, 1, &mut out[first..], length)
                        });
                    }
                }
            }
            Engine::Relative(relative, [turn, low]) => {
                for (site, out) in sites.iter().zip(results[0].chunks_mut(length)) {
                    let (mut changes, background) = (
                        relative.of(&turn.of_trace(&to_f64(&site.seismic[0]))),
                        fill_gaps(&logarithms(&site.background[0])),
                    );
                    if self.problem.sources.has_background() {
                        changes = merged(low, &background, &changes)
                            .iter()
                            .zip(&background)
                            .map(
                                |(new, background)| {
                                    if new.is_nan() { 0.0 } else { new - background }
                                },
                            )
                            .collect();
                    }
                    out.iter_mut().zip(changes).for_each(|(out, change)| *out = change as f32);
                }
            }
        }
    }
}

fn relative(problem: &Problem<'_>, fit: &Fit) -> Result<Engine> {
    let (times_ms, seismic, is_centred, cut_hz) =
        (problem.times_ms(), problem.spectrum(), problem.is_centred, spread::cut_hz(problem.job)?);
    let relative = match fit.earth {
        Some(earth) => Relative::coloured(times_ms, &seismic, earth, is_centred),
        None => {
            // The scale fits synthetic to trace. This fits trace to synthetic.
            let scale = fit.scale
                / fit.tie_correlation.map_or(1.0, |correlation| correlation * correlation);
            Relative::BandLimited {
                gain: gain(problem, scale, seismic.peak_hz()).unwrap_or(scale),
                is_centred,
            }
        }
    };
    let phase_deg =
        problem.wavelet.as_ref().map_or(0.0, |wavelet| wavelet.spectrum(seismic.peak_hz())[1]);
    Ok(Engine::Relative(
        relative,
        [
            Filter::phase_rotation(times_ms.count, -phase_deg),
            Filter::new(times_ms.count, times_ms.step, |hertz| low_pass(cut_hz, hertz)),
        ],
    ))
}
