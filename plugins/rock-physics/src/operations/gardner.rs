//! `rock-physics.gardner`

use serde::Serialize;
use sondeo_numerics::least_squares;
use sondeo_sdk::model::Result;
use sondeo_sdk::{Input, Job, Operation, Output};

use crate::common::*;

const CURVE: &str = "RHOB_PRED";

const DESCRIPTION: &str = "\
Density in g/cm3 is a Vp^b, with Vp in m/s (Gardner, Gardner and Gregory, 1974). It is a mean over \
brine-filled sedimentary rocks, and fails in salt, coal and gas sand. Where the well has a density log, \
the prediction is scored against it, and the report gives the a and b that would fit this well.";

#[derive(Serialize)]
struct Fit {
    fitted_a: f64,
    fitted_b: f64,
}

pub(crate) fn declaration() -> Operation {
    let operation = Operation::new("gardner", "Predict density from P velocity")
        .described(DESCRIPTION)
        .input(
            Input::each_well(WELL, "Wells with a sonic")
                .curve(VP, "m/s")
                .or_predicted()
                .optional_curve(DENSITY, "g/cm3"),
        )
        .parameter(zoned("a", "", "The factor, for m/s", "0.31").above(0.0))
        .parameter(zoned("b", "", "The exponent", "0.25").above(0.0).within(0.0, 1.0))
        .output(
            Output::curves(WELL, "The well with the prediction").predicted_curve(CURVE, "g/cm3"),
        )
        .figure("fitted_a", "", "By least squares of the logarithms; it is not applied")
        .example("To bridge a gap in the density", "DEMO-4.las -o gardner.las");
    with_score_figures(operation, "g/cm3")
}

pub(crate) fn run(job: &Job) -> Result<()> {
    let well = job.well(WELL)?;
    let [vp, density] = [VP, DENSITY].map(|family| positive(&well, family));
    let [a, b] = ["a", "b"].map(|name| job.number_by_zone(name, &well));
    let curve = new_curve(
        CURVE,
        "g/cm3",
        (0..well.rows()).map(|row| a.at(row) * (M_PER_KM * vp(row)).powf(b.at(row))),
    );
    let curve = well.computed_from(curve.described("Density by Gardner's relation"), &[VP]);
    let logarithms = (0..well.rows()).map(|row| ((M_PER_KM * vp(row)).ln(), density(row).ln()));
    let (x, y): (Vec<f64>, Vec<f64>) = logarithms.filter(|(x, y)| (x + y).is_finite()).unzip();
    job.emit_curves(WELL, &well, std::slice::from_ref(&curve))?;
    job.emit_tracks(&well, "Gardner's density", overlays(&well, [(DENSITY, &curve)]))?;
    compare(job, &well, DENSITY, &curve)?;
    least_squares(&[&x], &y).map_or(Ok(()), |fit| {
        job.report(&Fit { fitted_a: fit.intercept.exp(), fitted_b: fit.slopes[0] })
    })
}
