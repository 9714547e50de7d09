//! `logs.bad-hole`

use serde::Serialize;
use sondeo_sdk::model::plot::Track;
use sondeo_sdk::model::{Curve, Error, Result};
use sondeo_sdk::{Input, Job, Operation, Output, Parameter};

use crate::common::WELL;

const FLAG: &str = "BADHOLE_FLAG";
const CALIPER: &str = "caliper";
const BIT_SIZE: &str = "bit-size";
const CORRECTION: &str = "density-correction";

const DESCRIPTION: &str = "\
The flag is 1 where the hole is washed out or the density correction is large, 0 where each test that \
can be made passes, and null where none can. The bit size comes from --bit-size, or else the well's \
curve, or else its header. To drop the spoilt readings, use logs.calculate with \
RHOB=if(BADHOLE_FLAG,null,RHOB).";

#[derive(Serialize)]
struct Report {
    flagged: usize,
    washed_out: usize,
    overcorrected: usize,
    untested: usize,
}

pub(crate) fn declaration() -> Operation {
    let input = Input::each_well(WELL, "Wells with a caliper or a density correction");
    Operation::new("bad-hole", "Flag where the hole spoils the pad logs")
        .described(DESCRIPTION)
        .input(
            input
                .optional_curve(CALIPER, "in")
                .optional_curve(BIT_SIZE, "in")
                .optional_curve(CORRECTION, "g/cm3"),
        )
        .parameter(
            Parameter::number("washout", "in", "The most that the hole may exceed the bit")
                .default("1.5")
                .above(0.0)
                .by_zone(),
        )
        .parameter(
            Parameter::number(
                "correction",
                "g/cm3",
                "The largest trusted correction, of either sign",
            )
            .default("0.1")
            .above(0.0)
            .by_zone(),
        )
        .parameter(
            Parameter::number(BIT_SIZE, "in", "The size of the bit")
                .optional()
                .above(0.0)
                .by_zone(),
        )
        .output(Output::curves(WELL, "The well with the flag").curve(FLAG, ""))
        .figure("flagged", "", "Rows that fail either test")
        .figure("washed_out", "", "Rows that fail the caliper's")
        .figure("overcorrected", "", "Rows that fail the correction's")
        .figure("untested", "", "Rows where neither can be made")
        .example("With the usual limits", "DEMO-3.las -o flagged.las")
}

pub(crate) fn run(job: &Job) -> Result<()> {
    let well = job.well(WELL)?;
    let [washout, correction, bit] =
        ["washout", "correction", BIT_SIZE].map(|name| job.number_by_zone(name, &well));
    let reading =
        |family, row: usize| well.optional_curve(family).map_or(f64::NAN, |values| values[row]);
    let in_header = well
        .header_number(&["BS", "BIT"], "in")
        .filter(|_| well.optional_curve(BIT_SIZE).is_none());
    let tests = |row: usize| {
        let bit = [bit.at(row), reading(BIT_SIZE, row)]
            .into_iter()
            .chain(in_header)
            .find(|size| *size > 0.0);
        let excesses = [
            reading(CALIPER, row) - bit.unwrap_or(f64::NAN) - washout.at(row),
            reading(CORRECTION, row).abs() - correction.at(row),
        ];
        excesses.map(|excess| if excess.is_nan() { excess } else { f64::from(excess > 1e-9) })
    };
    let failures: Vec<[f64; 2]> = (0..well.rows()).map(tests).collect();
    let flag: Vec<f64> = failures.iter().map(|[hole, density]| hole.max(*density)).collect();
    let untested = flag.iter().filter(|flag| flag.is_nan()).count();
    if untested == flag.len() {
        return Err(Error::new(
            "the well has neither a caliper with a bit size, nor a density correction",
        )
        .remedy("give --bit-size, or name the curves with --curve"));
    }
    if well.optional_curve(CALIPER).is_some() && failures.iter().all(|[hole, _]| hole.is_nan()) {
        job.warn("the caliper is not used, for want of a bit size; give --bit-size");
    }
    let [washed_out, overcorrected] =
        [0, 1].map(|test| failures.iter().filter(|failed| failed[test] == 1.0).count());
    job.report(&Report {
        flagged: flag.iter().filter(|&&flag| flag == 1.0).count(),
        washed_out,
        overcorrected,
        untested,
    })?;
    let flag = Curve::numeric(FLAG, "", flag).described("1 where the hole spoils the pad logs");
    job.emit_curves(WELL, &well, std::slice::from_ref(&flag))?;
    let logs = [&[BIT_SIZE, CALIPER][..], &[CORRECTION]]
        .map(|families| Track::of(families.iter().flat_map(|family| well.labelled_curve(family))));
    job.emit_tracks(
        &well,
        "bad hole",
        logs.into_iter()
            .filter(|track| !track.lines.is_empty())
            .chain([Track::of([flag])])
            .collect(),
    )
}
