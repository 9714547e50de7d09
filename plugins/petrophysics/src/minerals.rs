//! `petrophysics.minerals`

use serde::Serialize;
use sondeo_numerics::{percentile, proportions};
use sondeo_physics::{Material, Materials};
use sondeo_sdk::model::plot::{Scale, Track};
use sondeo_sdk::model::{Curve, Error, NeutronMatrix, Result};
use sondeo_sdk::{Input, Job, Operation, Output, Parameter, ParameterKind};

use crate::common::*;

const PEF: &str = "photoelectric";
/// A misfit above this many standard deviations says that the rock has something else in it.
const POOR_MISFIT: f64 = 3.0;

struct Log {
    family: &'static str,
    unit: &'static str,
    /// The usual error of its equation. The photoelectric factor's is that of its product with density.
    sd: &'static str,
    response: fn(&Material) -> f64,
}

const LOGS: [Log; 5] = [
    Log {
        family: DENSITY,
        unit: "g/cm3",
        sd: "0.025",
        response: |material| material.medium.density,
    },
    Log { family: NEUTRON, unit: "v/v", sd: "0.025", response: |material| material.neutron },
    Log { family: SONIC, unit: "us/ft", sd: "10", response: |material| material.sonic_us_ft },
    Log { family: GAMMA_RAY, unit: "gAPI", sd: "15", response: |material| material.gamma_ray },
    Log {
        family: PEF,
        unit: "b/e",
        sd: "1.5",
        response: |material| material.photoelectric * material.medium.density,
    },
];

const DESCRIPTION: &str = "\
In each row, the volumes of the minerals and the fluid are those, none negative and all summing to 1, \
that best give the logs, each weighted by its error. Every log mixes linearly, the photoelectric factor \
as its product with density. A row needs as many logs as there are minerals. MISFIT is the root mean \
square of the errors in standard deviations; with no log to spare, it cannot show a wrong model.

The clay of the table is only a starting point: read its responses in a shale, and give them with \
--materials. It includes its bound water, so PHI_MIN is nearer to effective than total porosity.";

#[derive(Serialize)]
struct Report {
    solved: usize,
    unsolved: usize,
    poor: usize,
    median_misfit: f64,
}

pub(crate) fn declaration() -> Operation {
    let families = LOGS.map(|log| log.family);
    let input =
        LOGS.iter().fold(Input::each_well(WELL, "Wells with several logs"), |input, log| {
            input.optional_curve(log.family, log.unit).when("logs", &[log.family])
        });
    let error = |log: &Log| {
        zoned(&format!("{}-sd", log.family), log.unit, "That log's error")
            .default(log.sd)
            .above(0.0)
            .when("logs", &[log.family])
    };
    Operation::new("minerals", "Solve for the volumes of several minerals")
        .described(DESCRIPTION)
        .input(input)
        .input(materials_input())
        .parameter(
            Parameter::new(
                ParameterKind::Text,
                "minerals",
                "",
                "The minerals; each gives a curve V_NAME",
            )
            .list()
            .default("quartz,clay,calcite"),
        )
        .parameter(
            Parameter::new(ParameterKind::Text, "fluid", "", "What the logs see in the pores")
                .default("brine")
                .by_zone(),
        )
        .parameter(
            Parameter::choice("logs", &families, "The logs to use, where the well has them")
                .list()
                .default(&families.join(",")),
        )
        .parameters(LOGS.iter().map(error))
        .output(
            Output::curves(WELL, "The well with the volumes")
                .curve("PHI_MIN", "v/v")
                .curve("MISFIT", ""),
        )
        .figure("unsolved", "", "Rows with too few logs to tell the minerals apart")
        .figure("poor", "", "Rows with a misfit above 3")
        .example("Sand, shale and limestone", "DEMO-2.las -o minerals.las")
}

pub(crate) fn run(job: &Job) -> Result<()> {
    let (well, materials) = (job.well(WELL)?, Materials::with(&job.optional_columns(MATERIALS))?);
    let minerals = job
        .texts("minerals")
        .into_iter()
        .map(|name| materials.mineral(name))
        .collect::<Result<Vec<_>>>()?;
    let (fluid, density) = (job.text_by_zone("fluid", &well), reader(&well, DENSITY));
    let logs = LOGS.iter().filter(|log| well.optional_curve(log.family).is_some());
    let logs: Vec<_> = logs
        .map(|log| {
            (
                log,
                reader(&well, log.family),
                job.number_by_zone(&format!("{}-sd", log.family), &well),
            )
        })
        .collect();
    warn_of_impossible_readings(job, &well);
    let (neutron, mut solutions) = (neutron_reader(&well), Vec::new());
    for row in 0..well.rows() {
        let parts: Vec<&Material> =
            minerals.iter().copied().chain([materials.fluid(fluid.at(row))?]).collect();
        let (mut responses, mut readings) = (vec![Vec::new(); parts.len()], Vec::new());
        for (log, read, sd) in &logs {
            if let Some(unknown) = parts.iter().find(|part| (log.response)(part).is_nan()) {
                return Err(Error::new(format!("{} has no {} response", unknown.name, log.family))
                    .remedy("give it with --materials, or leave that log out of --logs"));
            }
            let reading = match log.family {
                PEF => read(row) * density(row),
                NEUTRON => neutron(row, NeutronMatrix::Limestone),
                _ => read(row),
            };
            if !reading.is_nan() {
                readings.push(reading / sd.at(row));
                responses.iter_mut().zip(&parts).for_each(|(part_responses, part)| {
                    part_responses.push((log.response)(part) / sd.at(row))
                });
            }
        }
        solutions.push(
            (readings.len() >= minerals.len()).then(|| solution(&responses, &readings)).flatten(),
        );
    }
    let column = |part_index: usize| {
        solutions
            .iter()
            .map(move |solution| solution.as_ref().map_or(f64::NAN, |values| values[part_index]))
    };
    let (solved, misfits) = (solutions.iter().flatten().count(), column(minerals.len() + 1));
    if solved == 0 {
        return Err(Error::new(format!(
            "no row has the logs to tell {} minerals apart",
            minerals.len()
        ))
        .remedy("name fewer, or more unlike ones"));
    }
    let poor = misfits.clone().filter(|&misfit| misfit > POOR_MISFIT).count();
    if poor * 10 > solved {
        job.warn(format!(
            "these minerals do not give the logs in {poor} of {solved} rows; check their responses"
        ));
    }
    job.report(&Report {
        solved,
        unsolved: well.rows() - solved,
        poor,
        median_misfit: percentile(misfits.clone(), 50.0),
    })?;
    let mnemonic = |name: &str| {
        format!(
            "V_{}",
            name.to_uppercase().replace(|letter: char| !letter.is_ascii_alphanumeric(), "_")
        )
    };
    let mut curves: Vec<Curve> = minerals
        .iter()
        .enumerate()
        .map(|(part_index, mineral)| {
            new_curve(
                &mnemonic(&mineral.name),
                "v/v",
                "Share of the whole rock",
                column(part_index),
            )
        })
        .collect();
    curves.push(new_curve(
        "PHI_MIN",
        "v/v",
        "Porosity, from the mineral solve",
        column(minerals.len()),
    ));
    let mut volumes = Track::of(curves.clone());
    volumes.lines.iter_mut().for_each(|line| line.scale = Some(Scale::linear(0.0, 1.0)));
    let misfit = new_curve("MISFIT", "", "Of the mineral solve, in standard deviations", misfits);
    curves.push(misfit.clone());
    job.emit_curves(WELL, &well, &curves)?;
    job.emit_tracks(
        &well,
        "minerals",
        [
            input_tracks(&well, &[&[GAMMA_RAY], &[NEUTRON, DENSITY]]),
            vec![volumes, Track::of([misfit])],
        ]
        .concat(),
    )
}

/// The volumes, and then the misfit.
fn solution(responses: &[Vec<f64>], readings: &[f64]) -> Option<Vec<f64>> {
    let mut values = proportions(responses, readings)?;
    let error = |(log, reading): (usize, &f64)| {
        responses.iter().zip(&values).map(|(part, volume)| part[log] * volume).sum::<f64>()
            - reading
    };
    let squares: f64 = readings.iter().enumerate().map(|reading| error(reading).powi(2)).sum();
    values.push((squares / readings.len() as f64).sqrt());
    Some(values)
}
