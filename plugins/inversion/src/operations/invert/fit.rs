//! The scale, trends and damping of one inversion: as the user says, or from wells, or from the data.

use serde_json::json;
use sondeo_sdk::model::{Error, Result, short_number};

use super::declaration::METHODS;
use super::equations::Equations;
use super::problem::Problem;
use crate::calibration::{self, LEAST_NOISE, Tie, USUAL_SCATTER, WellMisfit, expected_signal};
use crate::lanes::LANES;
use crate::operations::volumes::PROPERTIES;
use crate::prior::Prior;
use crate::relative::{PowerLaw, difference_gain};
use crate::system::{Batch, System};

const USUAL_CONTINUITY_MS: f64 = 2.0;
const USUAL_EXPONENT: f64 = -0.7;
/// The scatter of ln Zp that the data imply is possible within the first two, and usual within the others.
const SCATTERS: [[f64; 2]; 2] = [[0.003, 0.8], [0.012, 0.2]];
/// Wells that tie no better than this say nothing of the wavelet's scale.
const LEAST_TIE: f64 = 0.2;
/// At wells, the least noise is doubled up to so many times.
const NOISE_DOUBLINGS: i32 = 6;

pub(super) struct Fit {
    pub(super) scale: f64,
    /// The RMS of the noise, in amplitudes divided by the scale.
    pub(super) noise: f64,
    pub(super) prior: Prior,
    /// For each property: how far the low-frequency model's logarithm is off, away from its wells.
    pub(super) background_errors: [f64; 3],
    /// How the result stands at the wells, if there are any.
    pub(super) well_misfit: Option<WellMisfit>,
    /// The earth's impedance spectrum, which only coloured inversion needs.
    pub(super) earth: Option<PowerLaw>,
    pub(super) tie_correlation: Option<f64>,
    /// The scatter that the size of the data implies, where the scale was not fitted.
    implied_scatter: Option<f64>,
}

fn listed<const N: usize>(
    problem: &Problem<'_>,
    flag: &str,
    example: &str,
) -> Result<Option<[f64; N]>> {
    let given = Some(problem.job.numbers(flag)).filter(|given| !given.is_empty());
    given
        .map(|given| {
            given.try_into().map_err(|_| {
                Error::usage(format!("--{flag} has {} values", given.len()))
                    .remedy(format!("give {example}"))
            })
        })
        .transpose()
}

/// The `--damping` of each of the three properties. It fails beside `--noise`, or with a wrong count.
fn damping(problem: &Problem<'_>) -> Result<Option<[f64; 3]>> {
    let job = problem.job;
    match job.numbers("damping") {
        [_, ..] if job.optional_number("noise").is_some() => {
            Err(Error::usage("--noise and --damping each set the damping").remedy("give just one"))
        }
        [only] => Ok(Some(USUAL_SCATTER.map(|usual| only * (USUAL_SCATTER[0] / usual).powi(2)))),
        _ if problem.forward.properties == 1 => {
            listed::<1>(problem, "damping", "one").map(|_| None)
        }
        _ => listed(problem, "damping", "one, or three as in 0.01,0.04,0.25"),
    }
}

impl Fit {
    pub(super) fn of(
        problem: &Problem<'_>,
        ties: &[Tie<'_>],
        background_errors: [f64; 3],
    ) -> Result<Self> {
        let Problem { job, forward, gram, usual, sampled, .. } = problem;
        let (slopes, damping) =
            (listed(problem, "trends", "two, as in 1.3,0.15")?, damping(problem)?);
        let link = |time_ms: f64| (-problem.times_ms().step / time_ms).exp();
        let mut prior = match ties {
            [] => Prior { trends: slopes.unwrap_or_else(|| calibration::trends_of_background(sampled)), scatter: USUAL_SCATTER, continuity: link(USUAL_CONTINUITY_MS) },
            _ => calibration::prior_of_wells(ties, forward.properties, slopes).ok_or_else(|| {
                Error::new("the wells have too little sonic and density where there are data and a start model").remedy("check --time and the wells' times")
            })?,
        };
        prior.continuity = job
            .optional_number("continuity")
            .or(damping.map(|_| 0.0))
            .map_or(prior.continuity, link);
        let tied = (!ties.is_empty() && problem.wavelet.is_some())
            .then(|| calibration::scale_of_wells(forward, ties, prior.trends));
        let given_scale = job.optional_number("scale");
        let scale = match (given_scale, tied) {
            (Some(0.0), _) => {
                return Err(Error::usage("--scale is zero")
                    .remedy("give what the wavelet is to be multiplied by"));
            }
            (Some(scale), _) => scale,
            (None, Some([scale, correlation])) if correlation >= LEAST_TIE => scale,
            (None, Some([_, correlation])) => {
                return Err(Error::new(format!("the wells' synthetics correlate with the data at {correlation:.2}, so they give no scale"))
                    .remedy("tie them with tie.well, and take the wavelet from tie.extract; or give --scale, negative if the polarity is reversed"));
            }
            (None, None) => 1.0,
        };
        let (size, signal) =
            (problem.size / scale.abs(), expected_signal(gram, forward.properties, usual, &prior));
        let implied_scatter = (problem.wavelet.is_some()
            && (given_scale.is_some() || tied.is_none()))
        .then_some(prior.scatter[0] * size / signal);
        if let Some(implied) =
            implied_scatter.filter(|implied| !(SCATTERS[0][0]..SCATTERS[0][1]).contains(implied))
        {
            return Err(Error::new(format!("the wavelet's scale cannot fit the data: it would take changes of {}% in ln Zp, where rock has about 10%", short_number(100.0 * implied, 2)))
                .remedy(format!("give --wells and no --scale, or a wavelet from tie.extract. --scale {} would make it 10%, but only a well gives the true scale", short_number(scale * implied / USUAL_SCATTER[0], 2))));
        }
        let (earth, tie_correlation) = (
            (problem.method == METHODS[3]).then(|| earth(problem, ties, scale)).transpose()?,
            tied.map(|[_, correlation]| correlation * scale.signum()),
        );
        let mut fit = Self {
            scale,
            noise: LEAST_NOISE * size,
            prior,
            background_errors,
            well_misfit: None,
            earth,
            tie_correlation,
            implied_scatter,
        };
        if problem.is_relative() {
            return Ok(fit);
        }
        if ties.is_empty() {
            fit.take_from_data(problem, size, signal);
        }
        let given = job
            .optional_number("noise")
            .map(|percent| size * percent / 100.0)
            .or(damping.map(|damping| fit.prior.scatter[0] * damping[0].sqrt()));
        fit.noise = given.unwrap_or(fit.noise);
        fit.prior.scatter = damping
            .map_or(fit.prior.scatter, |damping| damping.map(|weight| fit.noise / weight.sqrt()));
        if !ties.is_empty() {
            fit.try_at_wells(problem, ties, given.is_none())?;
        }
        Ok(fit)
    }

    /// `size` is the RMS of the data, and `signal` that which the prior gives as it stands.
    fn take_from_data(&mut self, problem: &Problem<'_>, size: f64, signal: f64) {
        let Problem { forward, gram, usual, sampled, .. } = problem;
        let ratio = calibration::likeliest_noise_ratio(
            forward,
            (gram, usual),
            &self.prior,
            sampled,
            self.scale,
        );
        self.noise = size * ratio / ratio.hypot(1.0);
        self.prior.scatter =
            self.prior.scatter.map(|usual| usual * size / ratio.hypot(1.0) / signal);
        if let Some(system) = System::new(gram, self.prior.damping(forward, self.noise)) {
            let (mut batch, some) = (
                Batch::default(),
                sampled.iter().step_by(sampled.len().div_ceil(LANES)).cloned().collect::<Vec<_>>(),
            );
            batch.load(forward, usual, &some, self.scale);
            batch.conform(forward, usual);
            system.solve(forward, &mut batch);
            batch.explain(forward);
            batch.conform(forward, usual);
            self.noise = self.noise.max(calibration::unexplained_noise(forward, usual, &batch));
        }
    }

    /// Scores the result at the wells. If it is free to, it takes the noise and the shares that bring it closest.
    fn try_at_wells(
        &mut self,
        problem: &Problem<'_>,
        ties: &[Tie<'_>],
        is_free: bool,
    ) -> Result<()> {
        let (sites, least, mut best) = (
            ties.iter().map(|tie| tie.site.clone()).collect::<Vec<_>>(),
            self.noise,
            None::<(f64, WellMisfit)>,
        );
        let (count, mut batch) = (problem.forward.properties, Batch::default());
        for doublings in 0..=if is_free { NOISE_DOUBLINGS } else { 0 } {
            self.noise = least * 2_f64.powi(doublings);
            let (equations, mut changes) =
                (Equations::new(problem, self, &problem.gram)?, vec![Vec::new(); count]);
            for sites in sites.chunks(LANES) {
                equations.solve(problem, &problem.usual, sites, &mut batch);
                for (property, all) in changes.iter_mut().enumerate() {
                    all.extend((0..sites.len()).flat_map(|lane| {
                        batch.change[property..].iter().step_by(count).map(move |row| row.0[lane])
                    }));
                }
            }
            let well_misfit = WellMisfit::of(ties, &changes, self.prior.trends, is_free);
            best = best
                .filter(|(_, best)| best.error() < well_misfit.error())
                .or(Some((self.noise, well_misfit)));
        }
        (self.noise, self.well_misfit) =
            best.map_or((least, None), |(noise, well_misfit)| (noise, Some(well_misfit)));
        Ok(())
    }

    pub(super) fn report(&self, problem: &Problem<'_>) -> Result<()> {
        let (job, Prior { trends, scatter, continuity }) = (problem.job, self.prior);
        if let Some(implied) = self
            .implied_scatter
            .filter(|implied| !(SCATTERS[1][0]..SCATTERS[1][1]).contains(implied))
        {
            job.warn(format!("the data imply changes of {}% in ln Zp, where rock has about 10%; check the wavelet's scale, or give --wells to hold the result to", short_number(100.0 * implied, 2)));
        }
        if job.switch("percentiles") && self.background_errors[0] == 0.0 {
            job.warn("P10 and P90 are not checked at wells left out, and take the start model to be right; give two --wells or more");
        }
        job.report(&json!({"scale": self.scale, "timing": if problem.is_centred { "centred" } else { "forward" }}))?;
        self.tie_correlation
            .iter()
            .try_for_each(|correlation| job.report(&json!({"tie_correlation": correlation})))?;
        self.earth.iter().try_for_each(|earth| job.report(&json!({"exponent": earth.exponent})))?;
        if !problem.is_relative() {
            let (noise, damping) = (
                100.0 * self.noise * self.scale.abs() / problem.size,
                (self.noise / scatter[0]).powi(2),
            );
            job.report(&json!({"noise": noise, "scatter": 100.0 * scatter[0], "damping": damping, "continuity": 0.0 - problem.times_ms().step / continuity.ln()}))?;
        }
        for ((name, _), share) in PROPERTIES
            .iter()
            .zip(self.well_misfit.iter().flat_map(|well_misfit| well_misfit.shares))
            .take(problem.forward.properties)
        {
            job.report(&json!({format!("{name}_kept"): 100.0 * share}))?;
        }
        if problem.forward.properties > 1 {
            if self.well_misfit.is_some_and(|well_misfit| well_misfit.shares[1] < 0.05) {
                job.warn("the wells bear out none of the change in Zs, so Zs and Vp/Vs only follow Zp and the start model");
            }
            let [zs, rho] = [1, 2].map(|property| (self.noise / scatter[property]).powi(2));
            job.report(&json!({"zs_damping": zs, "rho_damping": rho, "zs_trend": trends[0], "rho_trend": trends[1], "gamma": problem.gamma}))?;
        }
        Ok(())
    }
}

/// What the wavelet, once scaled, multiplies reflections by at a frequency.
pub(super) fn gain(problem: &Problem<'_>, scale: f64, hertz: f64) -> Option<f64> {
    Some(scale * 1e3 * problem.wavelet.as_ref()?.spectrum(hertz)[0] / problem.times_ms().step)
}

/// The wells' spectrum. Without wells, its level is the one that the wavelet implies at the data's peak.
fn earth(problem: &Problem<'_>, ties: &[Tie<'_>], scale: f64) -> Result<PowerLaw> {
    let (seismic, given, interval_ms) =
        (problem.spectrum(), problem.job.optional_number("exponent"), problem.times_ms().step);
    let (peak_hz, logs) =
        (seismic.peak_hz(), ties.iter().map(|tie| &tie.logs[0][..]).collect::<Vec<_>>());
    let gain = gain(problem, scale, peak_hz);
    if let Some(law) = PowerLaw::fitted(&logs, interval_ms, &seismic, given) {
        return Ok(PowerLaw { level: law.level * gain.unwrap_or(scale).signum(), ..law });
    }
    if gain.is_none() && problem.sources.has_background() {
        return Err(Error::usage(
            "the data's scale is unknown, so they cannot be added to a start model",
        )
        .remedy("give --wells or --wavelet, or leave --start out"));
    }
    let (exponent, gain) = (given.unwrap_or(USUAL_EXPONENT), gain.unwrap_or(scale));
    Ok(PowerLaw {
        level: 2.0 * seismic.at(peak_hz)
            / (gain * difference_gain(peak_hz, interval_ms) * peak_hz.powf(exponent)),
        exponent,
    })
}
