//! `petrophysics.rw-from-sp`

use serde::Serialize;
use sondeo_numerics::percentile;
use sondeo_physics::BASELINE_PERCENTILES;
use sondeo_sdk::model::plot::Track;
use sondeo_sdk::model::{Error, Result};
use sondeo_sdk::{Input, Job, Operation, Output};

use crate::common::*;
use crate::equations::{arps, equivalent_rw, rw_from_equivalent};

const DESCRIPTION: &str = "\
In each row, Rwe = Rmfe 10^(SSP/K) with K = 61 + 0.133 T in degF, and Rw follows by the fits of \
Bateman and Konen, which jump where Rwe is 0.12. Without --ssp, it is the SP's 5th percentile less its \
95th, which holds only for fresh mud, a level baseline and a thick, clean water sand: choose one with \
--zone or --depth. petrophysics.evaluate takes the RW curve when it has no --rw.";

#[derive(Serialize)]
struct Report {
    ssp: f64,
    temperature: f64,
    rmf: f64,
    rwe: f64,
    rw: f64,
}

pub(crate) fn declaration() -> Operation {
    Operation::new("rw-from-sp", "Water resistivity from the static SP")
        .described(DESCRIPTION)
        .input(
            Input::each_well(WELL, "Wells drilled with water-based mud")
                .optional_curve(SP, "mV")
                .optional_curve(TEMPERATURE, "degC"),
        )
        .parameter(
            zoned("ssp", "mV", "SP in clean sand, less the shale baseline")
                .optional()
                .within(-300.0, 300.0),
        )
        .parameter(
            zoned("rmf", "ohm.m", "The mud filtrate's resistivity; without it, the header's RMF")
                .optional()
                .above(0.0),
        )
        .parameter(
            zoned(
                "rmf-temperature",
                "degC",
                "That sample's temperature; without it, the header's MFT",
            )
            .optional()
            .within(-5.0, 400.0),
        )
        .parameter(
            zoned(TEMPERATURE, "degC", "The formation's; without it, the well's curve")
                .optional()
                .within(-5.0, 400.0),
        )
        .output(Output::curves(WELL, "The well with Rw").curve("RW", "ohm.m"))
        .figure("ssp", "mV", "The median over the rows, as are the others")
        .figure(TEMPERATURE, "degC", "The formation's")
        .figure("rmf", "ohm.m", "At that temperature")
        .figure("rwe", "ohm.m", "The water's equivalent resistivity")
        .figure("rw", "ohm.m", "The water's resistivity")
        .example("In a water sand", "DEMO-2.las --depth 2200..2600 --temperature 82 -o rw.las")
}

pub(crate) fn run(job: &Job) -> Result<()> {
    let well = job.well(WELL)?;
    let (rows, [sp, logged]) =
        (0..well.rows(), [SP, TEMPERATURE].map(|family| reader(&well, family)));
    let completed = |name: &str, fallback: Option<f64>, source: &str| {
        let given = job.number_by_zone(name, &well).or(fallback.unwrap_or(f64::NAN));
        (!given.has_gaps()).then_some(given).ok_or_else(|| {
            Error::new(format!("the well has no {source}")).remedy(format!("give --{name}"))
        })
    };
    let [sand, shale] =
        BASELINE_PERCENTILES.map(|percent| percentile(rows.clone().map(sp), percent));
    let ssp = completed("ssp", Some(sand - shale), "SP")?;
    if job.number_by_zone("ssp", &well).has_gaps() {
        job.warn(format!(
            "estimated from this well's logs, so check it: --ssp {:.1}",
            sand - shale
        ));
    }
    let sample = completed(
        "rmf",
        well.header_number(&["RMF", "RMFS"], "ohm.m"),
        "RMF with a unit in its header",
    )?;
    let sampled_at = completed(
        "rmf-temperature",
        well.header_number(&["MFT", "RMFT", "MFST"], "degC"),
        "MFT with a unit in its header",
    )?;
    let given = job.number_by_zone(TEMPERATURE, &well);
    if given.has_gaps() && well.optional_curve(TEMPERATURE).is_none() {
        return Err(Error::new("the well has no temperature")
            .remedy("give --temperature, or run petrophysics.temperature first"));
    }
    let temperature = |row: usize| if given.at(row).is_nan() { logged(row) } else { given.at(row) };
    let rmf = |row: usize| arps(sample.at(row), sampled_at.at(row), temperature(row));
    let rwe = |row: usize| equivalent_rw(ssp.at(row), rmf(row), temperature(row));
    let rw = |row: usize| rw_from_equivalent(rwe(row));
    let median = |of: &dyn Fn(usize) -> f64| percentile(rows.clone().map(of), 50.0);
    if median(&rw).is_nan() {
        return Err(Error::new("the mud is too salty for the SP's chart")
            .remedy("take Rw from petrophysics.pickett"));
    }
    if median(&rwe) > 1.0 {
        job.warn("the water is fresher than the chart's fit is good for");
    }
    job.report(&Report {
        ssp: median(&|row| ssp.at(row)),
        temperature: median(&temperature),
        rmf: median(&rmf),
        rwe: median(&rwe),
        rw: median(&rw),
    })?;
    let curve = new_curve("RW", "ohm.m", "Water resistivity, from the SP", rows.clone().map(rw));
    job.emit_curves(WELL, &well, std::slice::from_ref(&curve))?;
    job.emit_tracks(
        &well,
        "Rw from the SP",
        [input_tracks(&well, &[&[SP], &[TEMPERATURE]]), vec![Track::of([curve])]].concat(),
    )
}
