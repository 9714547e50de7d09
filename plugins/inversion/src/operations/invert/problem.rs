//! All that one inversion is given, checked, with a sample of its bins.

use sondeo_numerics::{percentile, root_mean_square};
use sondeo_physics::Signal;
use sondeo_sdk::model::seismic::{Measure, Steps};
use sondeo_sdk::model::{Error, Result, check_result_size, short_number};
use sondeo_sdk::{Aligned, Job, VolumeInput};

use super::declaration::METHODS;
use super::sources::Sources;
use crate::band::Band;
use crate::forward::{Forward, Live, taps};
use crate::operations::angle_set::AngleSet;
use crate::operations::volumes::{
    self, PLAUSIBLE, PROPERTIES, SAMPLED_BINS, SEISMIC, SURELY_METRIC_ZP,
};
use crate::operations::wells::WELLS;
use crate::restraint::LowCut;
use crate::site::{Site, to_f64};
use crate::spectrum::Spectrum;

const USUAL_LOW_CUT_HZ: f64 = 5.0;
const LEAST_SAMPLES: usize = 8;
/// The band of the normal equations has at most so many numbers.
const LARGEST_SYSTEM: usize = 1 << 27;
/// Beyond this, Fatti's form is far off at any strong boundary.
const LINEAR_UP_TO_DEG: f64 = 45.0;

pub(super) struct Problem<'a> {
    pub(super) job: &'a Job<'a>,
    pub(super) sources: Sources<'a>,
    pub(super) method: &'a str,
    pub(super) is_centred: bool,
    pub(super) gamma: f64,
    pub(super) forward: Forward,
    pub(super) low_cut: Option<LowCut>,
    /// The wavelet of the first angle.
    pub(super) wavelet: Option<Signal>,
    /// Live sites from all over the survey, the samples that they usually have, and the Gram matrix of those.
    pub(super) sampled: Vec<Site<'static>>,
    pub(super) usual: Live,
    pub(super) gram: Band,
    /// The RMS of their data, and the median of each property of their background.
    pub(super) size: f64,
    medians: Vec<f64>,
}

fn background_volumes<'a>(job: &'a Job<'_>, properties: usize) -> Result<Vec<VolumeInput<'a>>> {
    let mut given = job.volumes("start")?;
    match &given[..] {
        [only] if properties == 1 => {
            let name = &only.outline().measure.name;
            if ["zs", "rho"].contains(&name.as_str()) {
                return Err(Error::new(format!("{} holds {name}, not zp", only.name()))
                    .remedy("give zp.sgy as --start"));
            }
            only.require_stack().map(|()| given)
        }
        [] => Ok(given),
        _ => PROPERTIES[..properties]
            .iter()
            .map(|(name, _)| volumes::take_named(&mut given, name))
            .collect(),
    }
}

fn sample(sources: &Sources<'_>) -> Result<Vec<Site<'static>>> {
    let mut has_data = false;
    for count in SAMPLED_BINS {
        let mut live = Vec::new();
        for bins in sources.survey().scattered(count).chunks(SAMPLED_BINS[0]) {
            let sites = sources.read(bins)?;
            has_data |= sites
                .iter()
                .flat_map(|site| &site.seismic)
                .any(|trace| trace.iter().any(|value| !value.is_nan()));
            live.extend(sites.into_iter().filter(Site::is_live));
            live = if live.len() > 4 * SAMPLED_BINS[0] {
                live.into_iter().step_by(2).collect()
            } else {
                live
            };
        }
        if 4 * live.len() >= SAMPLED_BINS[0] || count == SAMPLED_BINS[1] && !live.is_empty() {
            let stride = live.len().div_ceil(SAMPLED_BINS[0]);
            return Ok(live.into_iter().step_by(stride).collect());
        }
    }
    Err(match has_data {
        true => Error::new("the start model has no positive value where there are traces")
            .remedy("check --start and --time"),
        false => Error::new("the traces are all dead").remedy("check the files, and --time"),
    })
}

impl<'a> Problem<'a> {
    pub(super) fn new(job: &'a Job<'a>, properties: usize) -> Result<Self> {
        let (method, seismic) = (job.text("method").unwrap_or(METHODS[0]), job.volumes(SEISMIC)?);
        if let Some(flag) = ["start", "wavelet"]
            .into_iter()
            .find(|flag| method != METHODS[3] && !job.has_input(flag))
        {
            return Err(Error::usage(format!("{method} inversion needs --{flag}"))
                .remedy("give --start zp.sgy and --wavelet ricker:25, or a file"));
        }
        volumes::require_time(&seismic[0])?;
        let wavelets = match job.table("wavelet") {
            Ok(table) => Signal::all_in(
                table.numbers("time")?,
                table.numbers("amplitude")?,
                table.numbers("angle").unwrap_or_default(),
            ),
            Err(_) => Vec::new(),
        };
        let (interval_ms, count) = (seismic[0].outline().samples.step, seismic.len());
        let reach_ms = wavelets.iter().map(|(_, wavelet)| wavelet.reach_ms()).fold(0.0, f64::max);
        check_result_size("the wavelet", 2.0 * reach_ms / interval_ms)
            .map_err(|error| error.remedy("check the seismic's sample interval"))?;
        let is_centred =
            job.text("timing").map_or(job.has_input(WELLS), |timing| timing == "centred");
        let taps_at = |angle_deg: f64| match wavelets.is_empty() {
            true => vec![1.0],
            false => taps(
                Signal::nearest(&wavelets, angle_deg),
                interval_ms,
                if is_centred { interval_ms / 2.0 } else { 0.0 },
            ),
        };
        let longest = wavelets
            .iter()
            .map(|(angle_deg, _)| taps_at(angle_deg.unwrap_or(0.0)).len())
            .max()
            .unwrap_or(0);
        let aligned = Aligned::new(
            seismic.into_iter().chain(background_volumes(job, properties)?).collect(),
            longest,
        )?;
        let (samples, first) = (aligned.samples().count, &aligned.volumes()[0]);
        if samples < LEAST_SAMPLES {
            return Err(Error::new(format!("{samples} samples are too few to invert"))
                .remedy("widen --time"));
        }
        if samples * longest.min(samples) * properties * properties > LARGEST_SYSTEM {
            return Err(Error::new(format!(
                "{samples} samples under a wavelet of {longest} take too much memory"
            ))
            .remedy("narrow --time, or shorten the wavelet"));
        }
        let angles = if properties == 1 {
            first.require_stack().map(|()| AngleSet::stack())?
        } else {
            AngleSet::of(job, &aligned, count)?
        };
        if angles.degrees.iter().any(|&angle_deg| angle_deg > LINEAR_UP_TO_DEG) {
            job.warn(format!("angles over {LINEAR_UP_TO_DEG}° may be near the critical one, where the linear form fails; see --max-angle"));
        }
        let sources = Sources { aligned, angles, reach: job.number("smooth")? as usize };
        let sampled = sample(&sources)?;
        let medians: Vec<f64> = (0..properties)
            .map(|property| {
                percentile(sampled.iter().flat_map(|site| to_f64(&site.background[property])), 50.0)
            })
            .collect();
        check_background(&sources, &sampled)?;
        let gamma = if properties == 1 { 0.0 } else { gamma(job, &sampled)? };
        let forward = Forward::new(
            samples,
            properties,
            gamma,
            &sources
                .angles
                .degrees
                .iter()
                .map(|&angle_deg| (angle_deg, taps_at(angle_deg)))
                .collect::<Vec<_>>(),
        );
        let (usual, wavelet) = (
            Site::usual(&sampled),
            (!wavelets.is_empty())
                .then(|| Signal::nearest(&wavelets, sources.angles.degrees[0]).clone()),
        );
        // The median of the sites', which a spike does not move.
        let size = percentile(
            sampled
                .iter()
                .map(|site| root_mean_square(site.seismic.iter().flat_map(|trace| to_f64(trace)))),
            50.0,
        );
        let is_plain = method == METHODS[0]
            && job.numbers("damping").is_empty()
            && job.numbers("bound").is_empty();
        let low_cut = LowCut::new(
            &forward,
            interval_ms,
            job.optional_number("low-cut").unwrap_or(if is_plain { USUAL_LOW_CUT_HZ } else { 0.0 }),
        );
        Ok(Self {
            low_cut,
            job,
            method,
            is_centred,
            gamma,
            gram: forward.gram(&usual),
            forward,
            wavelet,
            sampled,
            usual,
            size,
            medians,
            sources,
        })
    }

    pub(super) fn times_ms(&self) -> Steps {
        self.sources.aligned.samples()
    }

    /// Whether it filters the trace, and solves nothing.
    pub(super) fn is_relative(&self) -> bool {
        METHODS[2..].contains(&self.method)
    }

    pub(super) fn spectrum(&self) -> Spectrum {
        Spectrum::of(
            &self.sampled.iter().map(|site| to_f64(&site.seismic[0])).collect::<Vec<_>>(),
            self.times_ms().step,
        )
    }

    /// Whether a property of the low-frequency model is in its usual unit.
    pub(super) fn has_usual_unit(&self, property: usize) -> bool {
        (PLAUSIBLE[property][0]..PLAUSIBLE[property][1]).contains(&self.medians[property])
    }

    /// Results have the low-frequency model's units, which are named where they are the usual ones.
    pub(super) fn measures(&self) -> Vec<Measure> {
        let each = PROPERTIES[..self.forward.properties].iter().enumerate();
        let background = self.sources.aligned.volumes().get(self.sources.angles.volumes);
        let is_sure = self.medians[0] <= SURELY_METRIC_ZP
            || background
                .is_some_and(|background| background.outline().measure.unit == PROPERTIES[0].1);
        match self.sources.has_background() {
            true => each
                .map(|(property, (name, unit))| {
                    Measure::new(
                        *name,
                        if is_sure && self.has_usual_unit(property) { unit } else { "" },
                    )
                })
                .collect(),
            false => vec![Measure::new("relative-zp", "")],
        }
    }
}

/// Seismic that is given as a low-frequency model by mistake is half negative.
fn check_background(sources: &Sources<'_>, sampled: &[Site<'_>]) -> Result<()> {
    for (property, volume) in sources.aligned.volumes()[sources.angles.volumes..].iter().enumerate()
    {
        let steps = sampled.iter().flat_map(|site| {
            site.background[property].windows(2).map(|pair| f64::from(pair[1] / pair[0]).ln().abs())
        });
        if percentile(steps, 75.0) > 0.3 {
            return Err(Error::new(format!(
                "{} swings like seismic, not like a property of rock",
                volume.name()
            ))
            .remedy("make a start model with inversion.start-model"));
        }
    }
    Ok(())
}

fn gamma(job: &Job<'_>, sampled: &[Site<'_>]) -> Result<f64> {
    let ratios = sampled.iter().flat_map(|site| {
        site.background[1].iter().zip(&*site.background[0]).map(|(zs, zp)| f64::from(zs / zp))
    });
    match root_mean_square(ratios) {
        vs_over_vp if (0.05..0.866).contains(&vs_over_vp) => {
            Ok(job.optional_number("gamma").unwrap_or(vs_over_vp))
        }
        vs_over_vp => Err(Error::new(format!(
            "in the start model, Zs is {} times Zp, which no rock has",
            short_number(vs_over_vp, 3)
        ))
        .remedy("check that zp.sgy and zs.sgy are not swapped, and have one unit")),
    }
}
