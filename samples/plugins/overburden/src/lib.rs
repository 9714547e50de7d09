//! An example of a well plugin: the weight of the rock above each row.

use sondeo_sdk::model::plot::Track;
use sondeo_sdk::model::{Curve, Error, Result};
use sondeo_sdk::{Input, Job, Operation, Output, Parameter, Plugin};

const MPA_A_METRE_AT_UNIT_DENSITY: f64 = 0.009_806_65;

sondeo_sdk::export_plugin!(plugin);

fn plugin() -> Plugin {
    let stress = Operation::new("stress", "Vertical stress, by summing density downward")
        .input(
            Input::each_well("well", "Wells with a density log")
                .curve("density", "g/cm3")
                .depth("m"),
        )
        .parameter(
            Parameter::number("above", "g/cm3", "The density above the log, and in its gaps")
                .default("2")
                .within(1.0, 3.0),
        )
        .output(Output::curves("well", "The well with SV").curve("SV", "MPa"))
        .example("Below the seabed", "DEMO-1.las --datum seabed -o stress.las");
    Plugin::new("overburden", env!("CARGO_PKG_VERSION"), "An example").operation(stress, run)
}

fn run(job: &Job) -> Result<()> {
    let (well, above) = (job.well("well")?, job.number("above")?);
    if !well.measured_depth()?.is_sorted() {
        return Err(
            Error::new("its depths do not rise").remedy("put them in order with logs.resample")
        );
    }
    let (mut top_m, mut stress, mut density_above) = (0.0, 0.0, above);
    let rows =
        well.vertical_depth()?.iter().zip(well.curve("density")?).map(|(&depth_m, &density)| {
            stress += MPA_A_METRE_AT_UNIT_DENSITY * density_above * (depth_m - top_m);
            (top_m, density_above) = (depth_m, if density.is_nan() { above } else { density });
            stress
        });
    let curve = Curve::numeric("SV", "MPa", rows.collect());
    job.emit_curves("well", &well, std::slice::from_ref(&curve))?;
    job.emit_tracks(&well, "vertical stress", vec![Track::of([curve])])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_kilometre_of_each_of_two_rocks() -> Result<()> {
        let depths = ["index", "measured-depth", "vertical-depth"]
            .map(|name| Curve::numeric(name, "m", vec![1000.0, 2000.0]));
        let curves = [&depths[..], &[Curve::numeric("density", "g/cm3", vec![2.5, 2.6])]].concat();
        let results = sondeo_sdk::testing::Trial::new(sondeo_entry, "stress")
            .well("well", "A", curves)
            .run()?;
        assert!(results.curve("SV").is_some_and(|stress| (stress[1] - 44.13).abs() < 0.01));
        Ok(())
    }
}
