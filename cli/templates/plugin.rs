//! A Sondeo plugin.

use sondeo_sdk::model::{Curve, Result};
use sondeo_sdk::{Input, Job, Operation, Output, Parameter, Plugin};

sondeo_sdk::export_plugin!(plugin);

fn plugin() -> Plugin {
    let porosity = Operation::new("porosity", "Porosity from bulk density")
        .input(Input::each_well("well", "Wells with a density log").curve("density", "g/cm3"))
        .parameter(Parameter::number("matrix", "g/cm3", "Grain density").default("2.65").above(1.0))
        .output(Output::curves("well", "The well with PHID").curve("PHID", "v/v"))
        .example("In sandstone", "DEMO-1.las -o porosity.las");
    Plugin::new("@NAME@", env!("CARGO_PKG_VERSION"), "Our own methods").operation(porosity, run)
}

fn run(job: &Job) -> Result<()> {
    let (well, matrix) = (job.well("well")?, job.number("matrix")?);
    let porosity = well.curve("density")?.iter().map(|bulk| (matrix - bulk) / (matrix - 1.0));
    job.emit_curves("well", &well, &[Curve::numeric("PHID", "v/v", porosity.collect())])
}

#[cfg(test)]
mod tests {
    use sondeo_sdk::testing::Trial;

    use super::*;

    #[test]
    fn a_fifth_of_water_in_quartz() -> Result<()> {
        let density = Curve::numeric("density", "g/cm3", vec![2.32]);
        let results = Trial::new(sondeo_entry, "porosity").well("well", "A", vec![density]).run()?;
        assert!(results.curve("PHID").is_some_and(|porosity| (porosity[0] - 0.2).abs() < 1e-12));
        Ok(())
    }
}
