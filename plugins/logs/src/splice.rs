//! `logs.splice`

use serde::Serialize;
use sondeo_numerics::Depths;
use sondeo_sdk::model::plot::{Figure, Plot, Track, Tracks};
use sondeo_sdk::model::{Aliases, Curve, Error, Result};
use sondeo_sdk::{
    Folds, Input, Job, Operation, Output, Parameter, ParameterKind, Score, WellInput,
};

use crate::common::{WELL, WELLS, as_edited, in_unit_of, on_matrix_of, sampled_at, values};

const PLOTTED_CURVES: usize = 5;

const DESCRIPTION: &str = "\
Files with one well name are its runs. Where they overlap, the earlier on the command line wins, and \
later ones fill its nulls; with --at, the runs take over from each other at those depths, from the top \
down. The rows are the first run's, and those of each other beyond the runs before it. Curves are \
matched by name, or by family where each run has just one of it, and converted to the first one's \
unit. The report compares the runs where they overlap: a large bias there will show as a step.";

/// The part that one run plays in one curve.
#[derive(Serialize)]
struct Join<'a> {
    well: &'a str,
    curve: String,
    run: usize,
    name: String,
    taken: usize,
    overlap: usize,
    bias: f64,
    rmse: f64,
}

pub(crate) fn declaration() -> Operation {
    Operation::new("splice", "Join the runs of a well into one file")
        .described(DESCRIPTION)
        .input(Input::all_wells(WELLS, "The runs, the most trusted first").depth("m").all_curves())
        .parameter(
            Parameter::number("at", "m", "The depths at which each run gives way to the next")
                .list()
                .optional(),
        )
        .parameter(Parameter::new(
            ParameterKind::Switch,
            "one-well",
            "",
            "Take all the files as one well, whatever their names",
        ))
        .output(Output::curves(WELL, "Each well, under its first run's name and headers"))
        .figure("taken", "", "Values that come from this run")
        .figure("overlap", "", "Rows where both it and an earlier run have a reading")
        .figure("bias", "", "The mean there of it minus the earlier, in the curve's unit")
        .figure("rmse", "", "The root of their mean squared difference")
        .example(
            "Two wells joined as if they were runs",
            "DEMO-1.las DEMO-5.las --one-well --at 2200m -o spliced.las",
        )
}

pub(crate) fn run(job: &Job) -> Result<()> {
    let files = job.wells(WELLS);
    let groups = match job.switch("one-well") {
        true => Folds::by_key(files.iter().map(|_| ())),
        false => Folds::by_well(files.iter().map(WellInput::id)),
    };
    let runs_of = |well| groups.blind(well).into_iter().map(|file| files[file]).collect::<Vec<_>>();
    let (wells, single): (Vec<_>, Vec<_>) =
        (0..groups.well_count()).map(runs_of).partition(|runs| runs.len() > 1);
    if wells.is_empty() {
        return Err(Error::new("no well has two runs here")
            .remedy("if their well names differ, add --one-well"));
    }
    single
        .iter()
        .for_each(|runs| job.warn(format!("{} has one run, and is left out", runs[0].name())));
    let mut joins = Vec::new();
    wells.iter().try_for_each(|runs| splice(job, runs, &mut joins))?;
    job.report_records("joins", &joins)
}

fn splice<'a>(job: &Job, runs: &[WellInput<'a>], joins: &mut Vec<Join<'a>>) -> Result<()> {
    let (mut runs, at) = (runs.to_vec(), job.numbers("at"));
    let (first, index, aliases) = (runs[0], runs[0].index()?, runs[0].aliases()?);
    if !at.is_empty() && (at.len() + 1 != runs.len() || !at.is_sorted()) {
        return Err(Error::usage(format!("{} has {} runs", first.name(), runs.len()))
            .remedy(format!("give --at {} depths, from the top down", runs.len() - 1)));
    }
    if !at.is_empty() {
        let top = |run: &WellInput<'_>| {
            run.measured_depth().unwrap_or_default().iter().copied().fold(f64::NAN, f64::min)
        };
        runs.sort_by(|a, b| top(a).total_cmp(&top(b)));
    }
    let may_serve = |run: usize, depth_m: f64| {
        at.is_empty() || at.partition_point(|&join| join <= depth_m + 1e-9) == run
    };
    let depths =
        runs.iter().map(|run| run.measured_depth().map(Depths::new)).collect::<Result<Vec<_>>>()?;
    if let Some(idle) = depths
        .iter()
        .enumerate()
        .position(|(run, run_depths)| !run_depths.sorted.iter().any(|&depth| may_serve(run, depth)))
    {
        return Err(Error::new(format!(
            "run {} of {} has no rows in its share of the depths",
            idle + 1,
            first.name()
        ))
        .remedy("check --at, and write its unit"));
    }
    let rows_m = joined_rows(&depths, may_serve);
    let new_index = Curve::numeric(&index.name, "m", rows_m.clone()).described(&index.description);
    let new_index = new_index.converted_to(&index.unit).unwrap_or(new_index);

    let (mut curves, mut tracks): (Vec<Curve>, Vec<Track>) = (Vec::new(), Vec::new());
    for (number, (run, depths)) in runs.iter().zip(&depths).enumerate() {
        let run_curves = run.all_curves();
        for curve in &run_curves {
            let mut sampled = sampled_at(job, curve, depths, &rows_m);
            let partner = partner_of(curve, &run_curves, &curves, &aliases);
            let converted =
                partner.and_then(|partner_index| comparable(&sampled, &curves[partner_index]));
            let serves = |row: usize| may_serve(number, rows_m[row]);
            let (Some(partner_index), Some(converted)) = (partner, converted) else {
                if curves.iter().any(|other| other.name.eq_ignore_ascii_case(&curve.name)) {
                    sampled.name = format!("{}_{}", curve.name, number + 1);
                    job.warn(format!("{} of run {} does not convert to the earlier one's unit, and is kept as {}", curve.name, number + 1, sampled.name));
                }
                tracks.push(Track::of([sampled.clone()]));
                curves.push(
                    sampled.rows(
                        &(0..rows_m.len())
                            .map(|row| if serves(row) { row } else { usize::MAX })
                            .collect::<Vec<_>>(),
                    ),
                );
                continue;
            };
            let whose = format!("run {}", number + 1);
            let converted = on_matrix_of(job, converted, &curves[partner_index], &whose);
            let Score { samples, bias, rmse, .. } =
                Score::of(values(&tracks[partner_index].lines[0].curve), values(&converted));
            let taken = fill_from(&mut curves[partner_index], &converted, serves);
            joins.push(Join {
                well: first.name(),
                curve: curves[partner_index].name.clone(),
                run: number + 1,
                name: curve.name.clone(),
                taken,
                overlap: samples,
                bias,
                rmse,
            });
            tracks[partner_index].lines.extend(Track::of([converted]).lines);
        }
    }
    tracks.retain(|track| track.lines.len() > 1);
    tracks.truncate(PLOTTED_CURVES);
    job.emit_plot(Plot::new(
        "runs",
        format!("{}: the runs", first.name()),
        Figure::Tracks(Tracks::new(new_index.clone(), tracks)),
    ))?;
    curves.insert(0, new_index);
    job.emit_well(WELL, &first, &curves)
}

/// Each run's depths where it may serve, and no earlier run has rows.
fn joined_rows(runs: &[Depths], may_serve: impl Fn(usize, f64) -> bool) -> Vec<f64> {
    let mut rows = Vec::new();
    for (number, run) in runs.iter().enumerate() {
        let is_covered = |depth: f64| {
            let covers = |(earlier, run): (usize, &Depths)| {
                let below = run.sorted.partition_point(|&other| other < depth);
                let mut around = below.saturating_sub(1)..(below + 1).min(run.sorted.len());
                may_serve(earlier, depth)
                    && around
                        .any(|rank| (run.sorted[rank] - depth).abs() <= 0.75 * run.step_at(rank))
            };
            runs[..number].iter().enumerate().any(covers)
        };
        rows.extend(
            run.sorted
                .iter()
                .copied()
                .filter(|&depth| may_serve(number, depth) && !is_covered(depth)),
        );
    }
    rows.sort_by(f64::total_cmp);
    rows
}

/// The index of the joined curve that a run's curve continues: by name, or else as the only one of its family.
fn partner_of(curve: &Curve, run: &[Curve], joined: &[Curve], aliases: &Aliases) -> Option<usize> {
    joined.iter().position(|other| other.name.eq_ignore_ascii_case(&curve.name)).or_else(|| {
        // Density porosities of different names are usually on different matrices.
        let family = aliases.family_of(curve).filter(|family| family.name != "density-porosity")?;
        let is_kin = |other: &Curve| {
            aliases.family_of(other) == Some(family)
                && other.is_stand_in() == curve.is_stand_in()
                && other.is_sparse() == curve.is_sparse()
        };
        let only_one = |curves: &[Curve]| {
            let mut kin: Vec<usize> =
                (0..curves.len()).filter(|&other| is_kin(&curves[other])).collect();
            if kin.len() > 1 {
                kin.retain(|&other| !aliases.is_fallback(&curves[other]));
            }
            kin.first().copied().filter(|_| kin.len() == 1)
        };
        only_one(run).filter(|&only| run[only].name == curve.name).and(only_one(joined))
    })
}

fn comparable(curve: &Curve, joined: &Curve) -> Option<Curve> {
    (curve.texts().is_some() == joined.texts().is_some()).then(|| in_unit_of(curve, joined))?
}

/// Fills the empty rows in which a run serves, and counts them.
fn fill_from(joined: &mut Curve, run: &Curve, serves: impl Fn(usize) -> bool) -> usize {
    let is_empty = |curve: &Curve, row: usize| {
        curve.texts().map_or_else(|| values(curve)[row].is_nan(), |texts| texts[row].is_empty())
    };
    let takes: Vec<bool> = (0..run.len())
        .map(|row| serves(row) && is_empty(joined, row) && !is_empty(run, row))
        .collect();
    fn merged<T: Clone>(takes: &[bool], old: &[T], new: &[T]) -> Vec<T> {
        takes
            .iter()
            .enumerate()
            .map(|(row, &takes)| if takes { &new[row] } else { &old[row] }.clone())
            .collect()
    }
    *joined = match joined.texts().zip(run.texts()) {
        Some((old, new)) => Curve::text(&joined.name, &joined.unit, merged(&takes, old, new))
            .described(&joined.description)
            .with_lineage(joined.lineage())
            .with_measurement(joined.measurement()),
        None => joined.with_numbers(merged(&takes, values(joined), values(run))),
    };
    let taken = takes.iter().filter(|&&takes| takes).count();
    if taken > 0 {
        let mut measurement = joined.measurement();
        measurement.sparse &= run.is_sparse();
        let spliced = as_edited(joined.clone()).with_measurement(measurement).computed_from([run]);
        *joined = if run.is_stand_in() { spliced.predicted() } else { spliced };
    }
    taken
}
