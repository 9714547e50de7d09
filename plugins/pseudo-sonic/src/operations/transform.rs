//! `pseudo-sonic.transform`: a published law, with its own constants or the user's.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use sondeo_sdk::model::Result;
use sondeo_sdk::{Job, Operation, Parameter};

use super::{WELL, apply, applying, well_input, well_output};
use crate::comparison;
use crate::law::{self, DELAPLANCHE, FAUST, KIM_RUDMAN, Law, SMITH};
use crate::logs::Logs;

/// The depths at which Urbina (2001) held Faust's law against measured sonics.
const FAUST_TESTED_FT: RangeInclusive<f64> = 7482.0..=14_500.0;

const FAUST_1951: &str = "faust-1951";

const DESCRIPTION: &str = "\
With Z in ft, R in ohm.m, V in ft/s and DT = 1e6/V in us/ft, whatever units the file has:
  faust        V = a (Z R)^(1/m)           Faust (1953)
  faust-1951   V = 125.3 (Z years)^(1/6)   Faust (1951)
  delaplanche  V = alpha Z^beta R^nu       Delaplanche (1963)
  kim-rudman   DT = a + b R^(-1/c)         Kim (1964), Rudman (1982)
  smith        DT = k R^(-exponent)        Smith et al. (1979)
The laws suit compacted, water-bearing sand and shale. Hydrocarbons and fresh water raise R but \
not V, so they come out too fast; carbonates, coal and salt need other models. Constants that are \
local have no default: pseudo-sonic.fit finds them. Smith's law with an exponent of 1/6 and --checkshots is the method of Acosta and Da Silva (1996).";

pub(crate) fn declaration() -> Operation {
    let constant = |law, name, unit, help| Parameter::number(name, unit, help).when("law", &[law]);
    let operation =
        Operation::new("transform", "Predict a sonic from resistivity by a published law")
            .described(DESCRIPTION)
            .input(well_input())
            .output(well_output())
            .parameter(
                Parameter::choice(
                    "law",
                    &[&law::NAMES[..], &[FAUST_1951]].concat(),
                    "The transform",
                )
                .default(FAUST),
            )
            .parameter(
                constant(FAUST_1951, "age", "", "The rock's age, in millions of years")
                    .above(0.0)
                    .within(0.0, 4600.0),
            )
            .parameter(constant(FAUST, "a", "", "Scale, for feet").above(0.0).default("1948"))
            .parameter(constant(FAUST, "m", "", "Inverse exponent").above(0.0).default("6"))
            .parameter(
                constant(DELAPLANCHE, "alpha", "", "Scale, for feet; local, see pseudo-sonic.fit")
                    .above(0.0),
            )
            .parameter(constant(
                DELAPLANCHE,
                "beta",
                "",
                "Depth exponent; published as 0.064 to 0.27",
            ))
            .parameter(constant(DELAPLANCHE, "nu", "", "Resistivity exponent").default("0.3"))
            .parameter(constant(
                KIM_RUDMAN,
                "a",
                "us/ft",
                "Slowness at infinite resistivity; local, see pseudo-sonic.fit",
            ))
            .parameter(constant(KIM_RUDMAN, "b", "us/ft", "Further slowness at 1 ohm.m").above(0.0))
            .parameter(constant(KIM_RUDMAN, "c", "", "Inverse exponent").above(0.0))
            .parameter(
                constant(SMITH, "k", "us/ft", "Slowness at 1 ohm.m").above(0.0).default("94.2"),
            )
            .parameter(
                constant(SMITH, "exponent", "", "Resistivity exponent, without its minus sign")
                    .above(0.0)
                    .default("0.15"),
            );
    applying(operation)
        .figure(
            "extrapolated",
            "",
            "Faust: samples outside 7482 to 14500 ft, where Urbina (2001) tested it",
        )
        .example(
            "Faust's law, scored against the measured sonic",
            "DEMO-2.las --law faust -o faust.las",
        )
        .example(
            "Local constants, in a deviated well",
            "DEMO-6.las --a 2200 --m 6.1 --deviation deviation.csv -o local.las",
        )
}

pub(crate) fn run(job: &Job) -> Result<()> {
    let constant = |name| job.number(name);
    let law = match job.text("law")? {
        FAUST => Law::Faust { a: constant("a")?, m: constant("m")? },
        DELAPLANCHE => Law::Delaplanche {
            alpha: constant("alpha")?,
            beta: constant("beta")?,
            nu: constant("nu")?,
        },
        FAUST_1951 => Law::Delaplanche {
            alpha: 125.3 * (1e6 * constant("age")?).powf(1.0 / 6.0),
            beta: 1.0 / 6.0,
            nu: 0.0,
        },
        KIM_RUDMAN => Law::KimRudman { a: constant("a")?, b: constant("b")?, c: constant("c")? },
        _ => Law::Smith { k: constant("k")?, exponent: constant("exponent")? },
    };
    let logs = Logs::of(job.well(WELL)?)?;
    let predicted = logs.predict(law);
    job.report(&law)?;
    apply(job, logs, &law.to_string(), predicted.clone(), |_| Vec::new())?;
    if logs.samples().nth(1).is_some() {
        job.emit_plot(comparison::fit(&[(logs, Vec::new())], law))?;
    }
    if matches!(law, Law::Faust { .. }) {
        let untested = |&(slowness, depth_ft): &(&f64, &f64)| {
            !slowness.is_nan() && !FAUST_TESTED_FT.contains(depth_ft)
        };
        let extrapolated = predicted.iter().zip(logs.depth_ft).filter(untested).count();
        job.report(&BTreeMap::from([("extrapolated", extrapolated)]))?;
    }
    if logs.sonic_us_ft.is_empty() {
        job.warn("the well has no sonic, so the error of these constants is unknown; pseudo-sonic.fit on nearby wells estimates it");
    }
    Ok(())
}
