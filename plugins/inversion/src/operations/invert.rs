//! `inversion.post-stack` and `inversion.simultaneous`

mod at_well;
mod checks;
mod declaration;
mod equations;
mod fit;
mod inverter;
mod plots;
mod problem;
mod sources;
mod stacks;
mod wells;

use serde_json::json;
use sondeo_sdk::Job;
use sondeo_sdk::model::seismic::Measure;
use sondeo_sdk::model::{Error, Result};

pub(crate) use self::declaration::{post_stack_declaration, simultaneous_declaration};
use self::fit::Fit;
use self::inverter::{Inverter, Work};
use self::problem::Problem;
use self::wells::CalibrationWells;
use super::volumes::{self, PROPERTIES};

pub(crate) fn post_stack(job: &Job<'_>) -> Result<()> {
    run(&Problem::new(job, 1)?)
}

pub(crate) fn simultaneous(job: &Job<'_>) -> Result<()> {
    run(&Problem::new(job, PROPERTIES.len())?)
}

fn run(problem: &Problem<'_>) -> Result<()> {
    let (job, wells) = (problem.job, CalibrationWells::read(problem)?);
    let bores = wells.all_bores();
    let fit = Fit::of(problem, &wells.ties(&bores), wells.background_errors(problem, &bores))?;
    fit.report(problem)?;
    let inverter =
        Inverter::new(problem, &fit, &problem.usual, &problem.gram, job.switch("percentiles"))?;
    if !problem.is_relative() {
        let mut work = Work::default();
        inverter.invert(&problem.sampled, true, &mut work);
        problem.report_data_fit(&work)?;
    }
    wells.check(problem, &fit)?;
    stream(problem, &inverter)
}

fn stream(problem: &Problem<'_>, inverter: &Inverter<'_>) -> Result<()> {
    let (job, sources) = (problem.job, &problem.sources);
    let (with_residuals, times, offsets) =
        (job.switch("residuals"), sources.aligned.samples(), sources.angles.offsets());
    let measures: Vec<Measure> = problem.measures();
    let edges = ["p10", "p90"].iter().flat_map(|edge| {
        measures
            .iter()
            .map(move |measure| Measure::new(format!("{}-{edge}", measure.name), &measure.unit))
    });
    let measures: Vec<Measure> = measures.iter().cloned().chain(edges).collect();
    let works = sources.aligned.stream(Work::default, |work, block, stations| {
        inverter.invert(&sources.sites(stations)?, with_residuals, work);
        let emit = |angles: &[i32], measure: &Measure, samples: &[f32]| {
            volumes::emit(
                job,
                (&sources.aligned.volumes()[0], block),
                angles,
                measure,
                times,
                samples,
            )
        };
        measures
            .iter()
            .zip(&work.results)
            .try_for_each(|(measure, samples)| emit(&[], measure, samples))?;
        match &work.residuals[..] {
            [] => Ok(()),
            [only] => emit(&[], &Measure::new("residual", ""), only),
            each if offsets.is_empty() => (1..).zip(each).try_for_each(|(number, residual)| {
                emit(&[], &Measure::new(format!("residual-{number}"), ""), residual)
            }),
            each => {
                let gathers = (0..stations.len()).flat_map(|bin| {
                    each.iter()
                        .flat_map(move |residual| &residual[bin * times.count..][..times.count])
                });
                emit(&offsets, &Measure::new("residual", ""), &gathers.copied().collect::<Vec<_>>())
            }
        }
    })?;
    let sum = |count: fn(&Work) -> usize| works.iter().map(count).sum::<usize>();
    let (bins, wild) = (sum(|work| work.bins), sum(|work| work.wild));
    if works.iter().any(Work::is_unsettled) {
        return Err(Error::new("the equations of some muted traces did not settle")
            .remedy("raise --noise or --damping"));
    }
    if wild > 0 {
        job.warn(format!("in {wild} of {bins} bins, some samples would lie over seven times from the start model, and are left missing; look for spikes"));
    }
    job.report(&json!({"bins": bins, "dead_bins": sum(|work| work.dead)}))
}
