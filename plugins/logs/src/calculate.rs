//! `logs.calculate`

use serde::Serialize;
use sondeo_sdk::model::plot::Track;
use sondeo_sdk::model::{Curve, Result, Summary};
use sondeo_sdk::{Input, Job, Operation, Output, Parameter, ParameterKind};

use crate::common::{WELL, check_name};
use crate::formula::{self, Scope};

const PLOTTED_INPUTS: usize = 3;

const DESCRIPTION: &str = "\
A formula is NAME = EXPRESSION, or NAME[unit] = EXPRESSION; `;` separates several, and each can use \
those before it. A curve is found by name, or else by family; RHOB[kg/m3] converts it, and \"GR:1\" \
quotes an odd name. Without a unit, a curve is as its file has it.

Operators, the loosest first: or, and, not, < <= == != >= >, + -, * / %, a sign, ^. So -2^2 is -4. \
True is 1 and false 0. Anything computed from a null is null, but if() needs only the branch it takes.

Functions: abs sqrt exp ln log10 sin cos tan asin acos atan (in radians) floor ceil round sign pow \
min max clamp(x,low,high) if(test,then,else) isnull(x) coalesce(x,y,...) zone('NAME'), and, over the \
selected rows and by thickness, mean(x) and percentile(x,p). Constants: pi, null.";

#[derive(Serialize)]
struct Made<'a> {
    curve: &'a str,
    samples: usize,
    min: f64,
    max: f64,
}

pub(crate) fn declaration() -> Operation {
    Operation::new("calculate", "Make curves from formulas")
        .described(DESCRIPTION)
        .input(Input::each_well(WELL, "Wells").all_curves())
        .parameter(Parameter::new(
            ParameterKind::Text,
            "formula",
            "",
            "As in PHID[v/v] = (2.65 - RHOB[g/cm3]) / 1.6",
        ))
        .output(Output::curves(WELL, "The well with the new curves"))
        .example(
            "Density porosity in clean rock",
            "DEMO-1.las --formula 'PHID[v/v]=if(GR<75,(2.65-RHOB[g/cm3])/1.6,null)' -o phid.las",
        )
}

pub(crate) fn run(job: &Job) -> Result<()> {
    let well = job.well(WELL)?;
    let index = well.index()?;
    let curves = [vec![index.clone()], well.all_curves()].concat();
    let outcome = formula::evaluate(
        job.text("formula")?,
        Scope {
            curves,
            aliases: well.aliases()?,
            has_zones: !well.zones()?.is_empty(),
            zones_called: &|name| well.zones_called(name),
        },
    )?;
    outcome.made.iter().try_for_each(|curve| check_name(&curve.name, &index))?;
    outcome.warnings.iter().for_each(|warning| job.warn(warning));
    let summary = |curve: &Curve| {
        let Summary { non_null, min, max, .. } = curve.summary();
        (non_null, min, max)
    };
    let made = outcome
        .made
        .iter()
        .map(|curve| (curve, summary(curve)))
        .map(|(curve, (samples, min, max))| Made { curve: &curve.name, samples, min, max });
    job.report_records("curves", &made.collect::<Vec<_>>())?;
    job.emit_edits(WELL, &well, &outcome.made)?;
    let read =
        outcome.read.into_iter().filter(|curve| curve.name != index.name).take(PLOTTED_INPUTS);
    job.emit_tracks(
        &well,
        "calculated",
        read.chain(outcome.made).map(|curve| Track::of([curve])).collect(),
    )
}
