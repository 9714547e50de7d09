//! `inversion.sample`

use sondeo_sdk::model::plot::{Figure, Plot, Track, Tracks};
use sondeo_sdk::model::seismic::Bin;
use sondeo_sdk::model::{Curve, Error, Result};
use sondeo_sdk::{Aligned, Input, Job, Operation, Output};

use super::{volumes, wells};
use crate::bore::averaged;

const WELL: &str = "well";
const MOST_TRACKS: usize = 7;

pub(crate) fn declaration() -> Operation {
    Operation::new("sample", "Volumes along tied wells, beside their logs, at the seismic's interval")
        .described(
            "Each row is one seismic sample, with the mean of each log over it. A volume's curve is named after what it holds, \
             such as ZP or ENVELOPE, or after its file; a log of that name gets _LOG. synthesis.train learns from these wells, and synthesis.volume applies the model.",
        )
        .input(wells::in_time(Input::each_well(WELL, "Tied wells")))
        .input(volumes::input("volumes", "Stacks, attributes or impedances of one survey").several())
        .output(Output::curves(WELL, "The well against TWT"))
        .figure("samples", "", "Rows written")
        .example("Impedances beside the logs", "DEMO-1.las DEMO-2.las DEMO-4.las --checkshots checkshots.csv --volumes inverted --volumes derived/vpvs.sgy -o sampled")
}

pub(crate) fn run(job: &Job<'_>) -> Result<()> {
    let (well, given) = (job.well(WELL)?, job.volumes("volumes")?);
    given
        .iter()
        .try_for_each(|volume| volumes::require_time(volume).and(volume.require_stack()))?;
    let aligned = Aligned::new(given, 0)?;
    let (survey, rows_ms) = (&aligned.volumes()[0].outline().survey, wells::times_ms(job, &well)?);
    let (path, [top_ms, base_ms]) = (
        wells::path(job, &well, &rows_ms, aligned.volumes()[0].outline())?,
        [f64::min, f64::max].map(|end| rows_ms.iter().copied().fold(f64::NAN, end)),
    );
    let range = aligned.samples().within(top_ms, base_ms);
    let times = aligned.samples().part(range.clone(), 1);
    let bins: Vec<Option<Bin>> =
        times.values().map(|time_ms| survey.nearest_along(path.at(time_ms))).collect();
    let visited = survey.around(bins.iter().flatten().copied(), 0);
    if visited.is_empty() {
        return Err(Error::new(format!("it lies off the survey, or its times of {top_ms:.0} to {base_ms:.0} ms miss the samples")).remedy("check its coordinates, and --time"));
    }
    let sampled: Vec<Curve> = aligned.read(&visited, |stations| {
        let curve = |(volume_index, volume): (usize, &sondeo_sdk::VolumeInput<'_>)| {
            let value = |(sample, bin): (usize, &Option<Bin>)| {
                Some(f64::from(
                    stations[visited.binary_search(bin.as_ref()?).ok()?].trace(volume_index)?
                        [sample],
                ))
            };
            let (measure, values) = (
                &volume.outline().measure,
                range.clone().zip(&bins).map(|at| value(at).unwrap_or(f64::NAN)),
            );
            Curve::numeric(measure.mnemonic(volume.name()), &measure.unit, values.collect())
                .described(format!("{} along the bore", volume.name()))
        };
        Ok(aligned.volumes().iter().enumerate().map(curve).collect())
    })?;
    if let Some(twin) = sampled.iter().enumerate().find_map(|(curve_index, curve)| {
        sampled[..curve_index].iter().find(|other| other.name == curve.name)
    }) {
        return Err(Error::usage(format!("two of the volumes would both be {}", twin.name))
            .remedy("give just one of them"));
    }
    let in_time = |log: Curve| {
        let mut log = log.with_numbers(averaged(
            times,
            &rows_ms,
            log.numbers().filter(|_| !log.name.eq_ignore_ascii_case("TWT"))?,
        ));
        log.name += if sampled.iter().any(|curve| curve.name.eq_ignore_ascii_case(&log.name)) {
            "_LOG"
        } else {
            ""
        };
        Some(log)
    };
    let index = Curve::numeric("TWT", "ms", times.values().collect());
    let shown = well
        .find_curve("gamma-ray")?
        .and_then(in_time)
        .into_iter()
        .chain(sampled.iter().cloned())
        .take(MOST_TRACKS);
    job.emit_plot(Plot::new(
        "tracks",
        format!("{}: volumes along the bore", well.name()),
        Figure::Tracks(Tracks::new(index.clone(), shown.map(|curve| Track::of([curve])).collect())),
    ))?;
    job.report(&serde_json::json!({"samples": times.count}))?;
    let logs: Vec<Curve> =
        [well.index()?].into_iter().chain(well.all_curves()).filter_map(in_time).collect();
    job.emit_well(WELL, &well, &[vec![index], logs, sampled].concat())
}
