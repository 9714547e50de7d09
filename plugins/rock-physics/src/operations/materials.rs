//! `rock-physics.materials`

use sondeo_physics::{Materials, Medium};
use sondeo_sdk::model::{Curve, Result};
use sondeo_sdk::{Input, Job, Kind, Operation, Output};

use crate::common::new_curve;
use crate::fluids::{self, BRINE, MATERIALS};

const DESCRIPTION: &str = "\
Every step of petrophysics and rock physics takes its minerals and fluids from this table. Write it \
out, edit it, and give it to them with --materials. A known name changes the cells that are filled. A \
new name needs k, mu and density; a fluid has a mu of 0. The other columns are the logs' responses, \
with the neutron in limestone units.";

pub(crate) fn declaration() -> Operation {
    let parameters = fluids::source_parameters().into_iter().map(|mut parameter| {
        parameter.by_zone = false;
        parameter
    });
    Operation::new(MATERIALS, "List the minerals and fluids")
        .described(DESCRIPTION)
        .input(Input::new(Kind::Table, "own", "Your own, to lay over the built-in ones").optional())
        .parameters(parameters)
        .output(Output::new(Kind::Table, MATERIALS, "The table"))
        .figure("k", "GPa", "The bulk modulus")
        .figure("mu", "GPa", "The shear modulus")
        .figure("density", "g/cm3", "The density")
        .example(
            "With the fluids of one reservoir",
            "--fluids batzle-wang --temperature 80 --pressure 30 --gor 100 -o materials.csv",
        )
}

pub(crate) fn run(job: &Job) -> Result<()> {
    let mut table = Materials::with(&job.optional_columns("own"))?;
    if let Some(conditions) = fluids::conditions(job) {
        fluids::gor_warning(conditions).into_iter().for_each(|warning| job.warn(warning));
        let names = [BRINE, "oil", "gas"];
        let media: Vec<Medium> = names
            .iter()
            .filter_map(|name| fluids::at_conditions(name, conditions))
            .collect::<Result<_>>()?;
        let column = |name, of: fn(&Medium) -> f64| new_curve(name, "", media.iter().map(of));
        table = table.changed(&[
            Curve::text("name", "", names.map(str::to_owned).to_vec()),
            column("k", |fluid| fluid.bulk),
            column("density", |fluid| fluid.density),
        ])?;
    }
    job.report_table(MATERIALS, &table.to_table()?)?;
    job.emit_table(MATERIALS, &table.to_table()?)
}
