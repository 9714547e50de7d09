//! `petrophysics.pickett`

use serde::Serialize;
use sondeo_numerics::{correlation, least_squares, mean, percentile, standard_deviation};
use sondeo_sdk::model::plot::{Axis, Colour, Crossplot, Figure, Plot, Series};
use sondeo_sdk::model::{Curve, Error, Result};
use sondeo_sdk::{Folds, Input, Job, Kind, Operation, Output, Parameter, Score};

use crate::common::*;

const FIT: &str = "fit";
const USUAL_M: std::ops::RangeInclusive<f64> = 1.3..=3.0;

const DESCRIPTION: &str = "\
In clean rock full of water, log Rt = log(a Rw) - m log PHIE. The line is fitted by least squares of \
log Rt, so select a water leg with --zone or --depth: hydrocarbons raise Rw. Noise in a narrow range \
of porosity flattens the line; then hold --m. rw_p10 and rw_p90 show how the samples scatter about it.";

#[derive(Serialize)]
struct Fit {
    samples: usize,
    a: f64,
    m: f64,
    rw: f64,
    rw_p10: f64,
    rw_p90: f64,
    correlation: f64,
}

pub(crate) fn declaration() -> Operation {
    let wells = Input::all_wells(WELLS, "Evaluated wells with one formation water");
    Operation::new("pickett", "Fit m and Rw on a Pickett plot")
        .described(DESCRIPTION)
        .input(
            wells
                .curve(RESISTIVITY, "ohm.m")
                .curve(EFFECTIVE_POROSITY, "v/v")
                .optional_curve(SHALE, "v/v"),
        )
        .parameter(Parameter::number("a", "", "The tortuosity factor").default("1").above(0.0))
        .parameter(
            Parameter::number("m", "", "Hold the cementation exponent")
                .optional()
                .within(1.0, 10.0),
        )
        .parameter(
            Parameter::number("n", "", "The saturation exponent of the drawn lines")
                .default("2")
                .within(1.0, 10.0),
        )
        .parameter(fraction("max-shale", "The most shale in a sample that is used", "0.2"))
        .parameter(fraction("min-porosity", "The least porosity in one", "0.05").above(0.0))
        .output(Output::new(Kind::Table, FIT, "The fit"))
        .figure("rw", "ohm.m", "At formation temperature")
        .figure("rw_p10", "ohm.m", "The 10th percentile of the samples' apparent Rw")
        .figure("rw_p90", "ohm.m", "The 90th")
        .figure("correlation", "", "Of the two logarithms: near -1 in a good fit")
        .validation_rmse("decades")
        .example(
            "A water leg",
            "evaluated/DEMO-2.las --tops tops.csv --zone 'Duna Sandstone' --m 2 -o pickett.csv",
        )
}

/// The intercept and m of log Rt = intercept - m log PHIE; `None` where the samples fix no line.
fn water_line([log_phi, log_rt]: &[Vec<f64>; 2], held_m: Option<f64>) -> Option<[f64; 2]> {
    let m = held_m.or_else(|| Some(-least_squares(&[log_phi], log_rt)?.slopes[0]))?;
    (!log_rt.is_empty()).then(|| [mean(log_rt) + m * mean(log_phi), m])
}

pub(crate) fn run(job: &Job) -> Result<()> {
    let (wells, mut series, mut by_file) = (job.wells(WELLS), Vec::new(), Vec::new());
    for well in &wells {
        let [rt, phi, shale] =
            [RESISTIVITY, EFFECTIVE_POROSITY, SHALE].map(|family| reader(well, family));
        let [max_shale, min_porosity] =
            ["max-shale", "min-porosity"].map(|name| job.number_by_zone(name, well));
        let has_shale = well.optional_curve(SHALE).is_some();
        let is_used = |&row: &usize| {
            !rt(row).is_nan()
                && phi(row) >= min_porosity.at(row)
                && (!has_shale || shale(row) <= max_shale.at(row))
        };
        let rows: Vec<usize> = (0..well.rows()).filter(is_used).collect();
        by_file.push(
            [phi, rt].map(|log| rows.iter().map(|&row| log(row).log10()).collect::<Vec<_>>()),
        );
        series.push(Series::points(
            well.name(),
            well.labelled_curve(RESISTIVITY)?.rows(&rows),
            well.labelled_curve(EFFECTIVE_POROSITY)?.rows(&rows),
        ));
    }
    let (a, n, held) = (job.number("a")?, job.number("n")?, job.optional_number("m"));
    let folds = Folds::by_well(wells.iter().map(|well| well.id()));
    let pooled = |files: &[usize]| {
        [0, 1].map(|log| {
            files.iter().flat_map(|&file| &by_file[file][log]).copied().collect::<Vec<_>>()
        })
    };
    let samples = pooled(&folds.training(&[]));
    let [_, m] = water_line(&samples, held).ok_or_else(|| {
        Error::new(format!("{} clean, porous samples do not fix a line", samples[0].len()))
            .remedy("select more rows, loosen --max-shale or --min-porosity, or hold --m")
    })?;
    let [log_phi, log_rt] = samples;
    if m <= 0.0 {
        return Err(Error::new(format!(
            "resistivity rises with porosity here (m is {m:.2}), as it does in hydrocarbons"
        ))
        .remedy("select a water leg, or hold --m"));
    }
    let log_rwa: Vec<f64> =
        log_rt.iter().zip(&log_phi).map(|(rt, phi)| rt + m * phi - a.log10()).collect();
    let [rw, rw_p10, rw_p90] = [
        mean(&log_rwa),
        percentile(log_rwa.iter().copied(), 10.0),
        percentile(log_rwa.iter().copied(), 90.0),
    ]
    .map(|log| 10_f64.powf(log));
    if !USUAL_M.contains(&m) {
        job.warn(format!(
            "an m of {m:.2} is not that of a water sand; select a water leg, or hold --m"
        ));
    }
    if standard_deviation(&log_rwa) > 0.2 {
        job.warn(
            "the samples scatter widely about the line: some may hold hydrocarbons or other water",
        );
    }
    let ends =
        [0.0, 100.0].map(|percent| 10_f64.powf(percentile(log_phi.iter().copied(), percent)));
    let [x, y] = [&series[0].x, &series[0].y].map(|curve| Axis::logarithmic(Axis::of(curve).label));
    for (saturation, colour) in [(1.0_f64, Colour::Ink), (0.5, Colour::Grey), (0.25, Colour::Grey)]
    {
        let resistivities = ends.map(|phi| a * rw / (phi.powf(m) * saturation.powf(n)));
        let line = Series::line(
            format!("Sw {saturation}"),
            Curve::numeric("", "", resistivities.to_vec()),
            Curve::numeric("", "", ends.to_vec()),
        );
        series.push(line.coloured(colour));
    }
    job.emit_plot(Plot::new(
        "pickett",
        format!("Pickett plot: a {a}, m {m:.2}, Rw {rw:.4}"),
        Figure::Crossplot(Crossplot::new(x, y, series)),
    ))?;
    let fit = Fit {
        samples: log_rt.len(),
        a,
        m,
        rw,
        rw_p10,
        rw_p90,
        correlation: correlation(&log_phi, &log_rt),
    };
    job.report(&fit)?;
    let blind_scores = folds.cross_validate(
        job,
        |training| Ok(water_line(&pooled(training), held).unwrap_or([f64::NAN; 2])),
        |[intercept, m], blind| {
            let [log_phi, log_rt] = &by_file[blind];
            Ok(Score::of(
                log_rt,
                &log_phi.iter().map(|phi| intercept - m * phi).collect::<Vec<_>>(),
            ))
        },
    )?;
    job.report_validation_rmse(folds.validation_rmse(blind_scores))?;
    job.emit_table(FIT, &sondeo_sdk::table_of_records(&[fit])?)
}
