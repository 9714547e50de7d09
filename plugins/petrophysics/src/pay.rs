//! `petrophysics.pay`

mod sums;
mod table;

use sondeo_numerics::{Random, row_thicknesses};
use sondeo_sdk::model::plot::{Axis, Crossplot, Figure, Histogram, Listing, Plot, Series, Track};
use sondeo_sdk::model::{Curve, Error, Result, Zone, check_result_size};
use sondeo_sdk::{Folds, Input, Job, Kind, Operation, Output, Parameter, ParameterKind, WellInput};

use self::sums::{ERRORS, Errors, Sample, Sums};
use self::table::Row;
use crate::common::*;

const SUMMARY: &str = "summary";
const CUTOFFS: [&str; 3] = ["max-shale", "min-porosity", "max-sw"];
/// The flag for each of [`ERRORS`].
const SDS: [&str; 6] = ["shale-sd", "shale-sd", "porosity-sd", "rw-sd", "m-sd", "n-sd"];
/// How many standard deviations P10 and P90 lie from the middle.
const DECILE_SDS: f64 = 1.2816;
const CUTOFF_STEPS: usize = 40;

const DESCRIPTION: &str = "\
Net is sand; pay is net that passes the porosity and saturation cut-offs; hcpt is the sum of thickness \
x PHIE x (1 - SW) over the pay. Thicknesses are of the logged rows, and vertical with --deviation. \
Rows that a null leaves undecided count as unknown, never as net or pay. Means are by thickness over \
the net, or over the whole zone if it has none.

Each Monte Carlo trial draws one error for each baseline, porosity, Rw, m and n, and applies it to \
every row of every well, as linear shale and Archie's law would pass it on. Set the --*-sd flags to \
what you believe: the defaults are only typical. A wrong model or cut-off is not in the spread. P10 is \
the low case.";

pub(crate) fn declaration() -> Operation {
    let wells = Input::all_wells(WELLS, "Evaluated wells")
        .curve(SHALE, "v/v")
        .curve(EFFECTIVE_POROSITY, "v/v");
    let whole = |name, help, default| {
        Parameter::new(ParameterKind::Integer, name, "", help).default(default)
    };
    let sd = |name, help, default| zoned(name, "", help).default(default).within(0.0, 1.0);
    let operation =
        Operation::new("pay", "Gross, net and pay by well and zone, with their uncertainty")
            .described(DESCRIPTION)
            .input(wells.optional_curve(SATURATION, "v/v").depth("m"))
            .parameter(fraction(CUTOFFS[0], "The most shale in net sand", "0.4"))
            .parameter(
                Parameter::new(
                    ParameterKind::Curve,
                    "facies",
                    "",
                    "Take as net where this curve is 1 instead, as in FACIES",
                )
                .optional(),
            )
            .parameter(fraction(CUTOFFS[1], "The least porosity in pay", "0.1"))
            .parameter(fraction(CUTOFFS[2], "The most water in pay", "0.5"))
            .parameters(exponents())
            .parameter(sd(
                SDS[0],
                "The error of each baseline, as a share of the span between them",
                "0.05",
            ))
            .parameter(fraction(SDS[2], "The error of total porosity", "0.015"))
            .parameter(sd(SDS[3], "The error of ln Rw: 0.2 is about 20%", "0.2"))
            .parameter(sd(SDS[4], "The error of m", "0.1"))
            .parameter(sd(SDS[5], "The error of n", "0.1"))
            .parameter(whole("trials", "How many to draw", "500").within(0.0, 100_000.0))
            .parameter(
                whole("seed", "The stream of random numbers", "1").within(0.0, f64::INFINITY),
            )
            .output(Output::new(Kind::Table, SUMMARY, "A row for each well and zone"))
            .example("By formation", "evaluated/ --tops tops.csv -o pay.csv");
    let thicknesses = [
        ("gross", "The logged thickness"),
        ("unknown", "Of that, undecided"),
        ("net", "Sand"),
        ("pay", "Pay"),
        ("hcpt", "Hydrocarbon pore thickness"),
    ];
    let operation = thicknesses
        .iter()
        .fold(operation, |operation, (name, help)| operation.figure(name, "m", help));
    let spreads = thicknesses[2..].iter().flat_map(|(name, _)| {
        [10, 50, 90].map(|percent| {
            (format!("{name}_p{percent}"), format!("{percent}% of the trials give less"))
        })
    });
    let operation =
        spreads.fold(operation, |operation, (name, help)| operation.figure(&name, "m", &help));
    ["vsh", "phie", "sw"]
        .iter()
        .fold(operation, |operation, name| operation.figure(name, "v/v", "The mean"))
}

pub(crate) fn run(job: &Job) -> Result<()> {
    let (wells, mut random) = (job.wells(WELLS), Random::new(job.number("seed")? as u64));
    let trials: Vec<Errors> =
        (0..job.number("trials")? as usize).map(|_| sums::draw(&mut random)).collect();
    let (mut table, mut everything, mut tracks) = (Vec::new(), Vec::new(), Vec::new());
    let (folds, mut well_of_row) = (Folds::by_well(wells.iter().map(WellInput::id)), Vec::new());
    for (done, well) in wells.iter().enumerate() {
        let samples = samples_of(job, well)?;
        let zones =
            [vec![("all".to_owned(), (0..well.rows()).collect())], well.rows_by_zone()?].concat();
        // Each trial keeps four sums for every zone of every well.
        check_result_size("the trials", 4.0 * (trials.len() * (table.len() + zones.len())) as f64)
            .map_err(|error| error.remedy("ask for fewer --trials"))?;
        let mut outcomes = vec![Vec::new(); zones.len()];
        for (trial, errors) in trials.iter().enumerate() {
            job.progress(
                (done as f64 + trial as f64 / trials.len() as f64) / wells.len() as f64,
                well.name(),
            )?;
            let perturbed: Vec<Sample> =
                samples.iter().map(|sample| sample.perturbed(errors)).collect();
            zones.iter().zip(&mut outcomes).for_each(|((_, rows), outcomes)| {
                outcomes.push(Sums::of(rows.iter().map(|&row| perturbed[row])))
            });
        }
        for ((zone, rows), outcomes) in zones.iter().zip(outcomes) {
            well_of_row.push(folds.well_of(done));
            table.push(Row::of(
                well.name(),
                zone,
                &rows.iter().map(|&row| samples[row]).collect::<Vec<_>>(),
                outcomes,
            ));
        }
        let flag = |name, is: fn(&Sample) -> bool| {
            new_curve(name, "", "", samples.iter().map(|sample| f64::from(is(sample))))
        };
        let flags = [flag("NET_FLAG", Sample::is_net), flag("PAY_FLAG", Sample::is_pay)]
            .map(|flag| Track::of([flag]));
        tracks.push(
            [input_tracks(well, &[&[SHALE], &[EFFECTIVE_POROSITY], &[SATURATION]]), flags.to_vec()]
                .concat(),
        );
        everything.extend(samples);
    }
    // Wells whose tops came from different tables may spell one zone differently.
    let is_same = |first: &str, second: &str| {
        Zone::level_in(first) == Zone::level_in(second) && Zone::names_agree(first, second)
    };
    let of_zone =
        |zone: &str| table.iter().filter(|row| is_same(&row.zone, zone)).collect::<Vec<_>>();
    let firsts = table
        .iter()
        .map(|row| (row, of_zone(&row.zone)))
        .filter(|(row, alike)| alike.len() > 1 && std::ptr::eq(*row, alike[0]));
    // The files of a well are averaged first, so that the well counts once.
    let mean_of_wells = |zone: &str| {
        let of_well = |number: usize| {
            let rows = table
                .iter()
                .zip(&well_of_row)
                .filter(|(row, well)| **well == number && is_same(&row.zone, zone));
            let files: Vec<_> = rows.map(|(row, _)| row).collect();
            (!files.is_empty()).then(|| Row::of_wells(&files))
        };
        let means: Vec<_> = (0..folds.well_count()).filter_map(of_well).collect();
        Row::of_wells(&means.iter().collect::<Vec<_>>())
    };
    let field: Vec<Row<'_>> = firsts.map(|(row, _)| mean_of_wells(&row.zone)).collect();
    plot_spread(job, &of_zone("all"))?;
    plot_sensitivities(job, &everything)?;
    wells
        .iter()
        .zip(tracks)
        .try_for_each(|(well, tracks)| job.emit_tracks(well, "net and pay", tracks))?;
    job.emit_records(SUMMARY, &[table, field].concat())
}

fn samples_of(job: &Job, well: &WellInput<'_>) -> Result<Vec<Sample>> {
    let thicknesses = row_thicknesses(well.measured_depth()?, well.vertical_depth()?);
    if thicknesses.iter().all(|&thickness| thickness == 0.0) {
        return Err(Error::new(format!(
            "{} has no thickness: it needs rows at two depths or more",
            well.name()
        )));
    }
    if well.optional_curve(SATURATION).is_none() {
        job.warn(format!(
            "{} has no water saturation, so its porous sand is unknown, and none is pay",
            well.name()
        ));
    }
    let [shale, porosity, water, facies] =
        [SHALE, EFFECTIVE_POROSITY, SATURATION, "facies"].map(|family| reader(well, family));
    warn_of_impossible_readings(job, well);
    let by_zone = |name| job.number_by_zone(name, well);
    let (cutoffs, sds, [m, n]) = (CUTOFFS.map(by_zone), SDS.map(by_zone), ["m", "n"].map(by_zone));
    let sample = |(row, &thickness_m): (usize, &f64)| Sample {
        thickness_m,
        shale: shale(row).clamp(0.0, 1.0),
        porosity: porosity(row).clamp(0.0, 1.0),
        water: water(row).clamp(0.0, 1.0),
        is_sand: (!facies(row).is_nan()).then(|| facies(row) == 1.0),
        // A value on its cut-off passes, whatever rounding its unit's conversion left.
        cutoffs: [(0, 1e-12), (1, -1e-12), (2, 1e-12)]
            .map(|(cutoff_index, slack)| cutoffs[cutoff_index].at(row) + slack),
        m: m.at(row),
        n: n.at(row),
        sds: sds.each_ref().map(|sd| sd.at(row)),
    };
    Ok(thicknesses.iter().enumerate().map(sample).collect())
}

fn plot_spread(job: &Job, wells: &[&Row<'_>]) -> Result<()> {
    let totals = (0..wells[0].trials.len())
        .map(|trial| wells.iter().map(|row| row.trials[trial].hydrocarbon).sum());
    let histogram = Histogram::new(
        Axis::linear("hydrocarbon pore thickness (m)"),
        vec![("trials".to_owned(), new_curve("", "m", "", totals))],
    );
    job.emit_plot(Plot::new(
        "trials",
        "Monte Carlo trials, summed over the wells",
        Figure::Histogram(histogram),
    ))
}

/// What each error does alone, and what each cut-off does over its whole range.
fn plot_sensitivities(job: &Job, samples: &[Sample]) -> Result<()> {
    let with_error = |error_index: usize, sds: f64| {
        let errors = std::array::from_fn(|other| if other == error_index { sds } else { 0.0 });
        (Sums::of(samples.iter().map(|sample| sample.perturbed(&errors))).hydrocarbon * 1e3).round()
            / 1e3
    };
    let mut swings: Vec<_> = (0..ERRORS.len())
        .map(|error_index| {
            (
                ERRORS[error_index],
                [-DECILE_SDS, 0.0, DECILE_SDS].map(|sds| with_error(error_index, sds)),
            )
        })
        .collect();
    swings.sort_by(|(_, a), (_, b)| (b[2] - b[0]).abs().total_cmp(&(a[2] - a[0]).abs()));
    let cases =
        ["at its P10", "as given", "at its P90"].into_iter().enumerate().map(|(case, name)| {
            new_curve(name, "m", "", swings.iter().map(|(_, values)| values[case]))
        });
    let names =
        Curve::text("uncertain", "", swings.iter().map(|(name, _)| (*name).to_owned()).collect());
    job.emit_plot(Plot::new(
        "sensitivity",
        "Hydrocarbon pore thickness, one error at a time",
        Figure::Table(Listing::new([names].into_iter().chain(cases).collect())),
    ))?;

    let values = (0..=CUTOFF_STEPS).map(|step| step as f64 / CUTOFF_STEPS as f64);
    let line = |(cutoff_index, name): (usize, &str)| {
        let with_cutoff = |mut sample: Sample, value: f64| {
            sample.cutoffs[cutoff_index] = value;
            sample
        };
        let pay = values
            .clone()
            .map(|value| Sums::of(samples.iter().map(|&sample| with_cutoff(sample, value))).pay);
        Series::line(name, new_curve("", "", "", values.clone()), new_curve("", "", "", pay))
    };
    let plot = Crossplot::new(
        Axis::linear("cut-off (v/v)"),
        Axis::linear("pay (m)"),
        CUTOFFS.into_iter().enumerate().map(line).collect(),
    );
    job.emit_plot(Plot::new(
        "cutoffs",
        "Pay against each cut-off, summed over the wells",
        Figure::Crossplot(plot),
    ))
}
