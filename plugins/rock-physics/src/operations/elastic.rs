//! `rock-physics.elastic`

use std::f64::consts::SQRT_2;

use serde::Serialize;
use sondeo_physics::Medium;
use sondeo_sdk::model::plot::{Axis, Series, Track};
use sondeo_sdk::model::{Curve, Result};
use sondeo_sdk::{Input, Job, Operation, Output, WellInput};

use crate::common::*;
use crate::predictors::MIN_VPVS;

const LAME_UNIT: &str = "GPa.g/cm3";

/// A curve, the logs that it needs, and its value from Vp, Vs, density and the factor of Poisson impedance.
type Property =
    (&'static str, &'static str, &'static str, &'static [&'static str], fn([f64; 4]) -> f64);

fn medium([vp, vs, density, _]: [f64; 4]) -> Medium {
    Medium::from_velocities(vp, vs, density)
}

#[rustfmt::skip]
const PROPERTIES: [Property; 15] = [
    ("VP", "m/s", "P velocity", &[VP], |[vp, ..]| M_PER_KM * vp),
    ("VS", "m/s", "S velocity", &[VS], |[_, vs, ..]| M_PER_KM * vs),
    ("ZP", IMPEDANCE_UNIT, "P impedance", &[VP, DENSITY], |[vp, _, density, _]| M_PER_KM * vp * density),
    ("ZS", IMPEDANCE_UNIT, "S impedance", &[VS, DENSITY], |[_, vs, density, _]| M_PER_KM * vs * density),
    ("VPVS", "", "Vp over Vs", &[VP, VS], |[vp, vs, ..]| vp / vs),
    ("POISSON", "", "Poisson's ratio", &[VP, VS], |[vp, vs, ..]| medium([vp, vs, 1.0, 0.0]).poisson()),
    ("K", "GPa", "Bulk modulus", &[VP, VS, DENSITY], |logs| medium(logs).bulk),
    ("MU", "GPa", "Shear modulus", &[VS, DENSITY], |logs| medium(logs).shear),
    ("E", "GPa", "Young's modulus", &[VP, VS, DENSITY], |logs| 2.0 * medium(logs).shear * (1.0 + medium(logs).poisson())),
    ("M", "GPa", "P-wave modulus", &[VP, DENSITY], |[vp, _, density, _]| density * vp * vp),
    ("LAMBDA", "GPa", "Lame's first constant", &[VP, VS, DENSITY], |[vp, vs, density, _]| density * (vp * vp - 2.0 * vs * vs)),
    ("LAMBDA_MU", "", "Lambda over mu", &[VP, VS], |[vp, vs, ..]| (vp / vs).powi(2) - 2.0),
    ("LAMBDA_RHO", LAME_UNIT, "Lambda times density", &[VP, VS, DENSITY], |[vp, vs, density, _]| density * density * (vp * vp - 2.0 * vs * vs)),
    ("MU_RHO", LAME_UNIT, "Mu times density", &[VS, DENSITY], |[_, vs, density, _]| (density * vs).powi(2)),
    ("POISSON_IMP", IMPEDANCE_UNIT, "Poisson impedance, ZP - c ZS", &[VP, VS, DENSITY], |[vp, vs, density, c]| M_PER_KM * density * (vp - c * vs)),
];

const DESCRIPTION: &str = "\
Each curve is written where the well has the logs for it. Where Vp/Vs is 1.155 or less, no rock fits \
the logs: the shear log is rejected there, and what needs it is null. Curves that come from a \
predicted log are marked as predictions.";

#[derive(Serialize)]
struct Report {
    samples: usize,
    rejected: usize,
    doubtful: usize,
}

pub(crate) fn declaration() -> Operation {
    let wells = Input::each_well(WELL, "Wells with a sonic").curve(VP, "m/s").or_predicted();
    Operation::new("elastic", "Velocities, impedances and moduli")
        .described(DESCRIPTION)
        .input(
            wells
                .optional_curve(VS, "m/s")
                .or_predicted()
                .optional_curve(DENSITY, "g/cm3")
                .or_predicted(),
        )
        .parameter(
            zoned("poisson-c", "", "The c of Poisson impedance, ZP - c ZS", &SQRT_2.to_string())
                .above(0.0),
        )
        .output(PROPERTIES.iter().fold(
            Output::curves(WELL, "The well with its elastic logs"),
            |output, (name, unit, ..)| output.curve(name, unit),
        ))
        .figure("samples", "", "Rows with Vp, Vs and density")
        .figure("rejected", "", "Rows with a Vp/Vs of 1.155 or less")
        .figure("doubtful", "", "Other rows with one below 1.414: a negative Poisson's ratio")
        .example("From both sonics and density", "DEMO-1.las -o elastic.las")
}

pub(crate) fn run(job: &Job) -> Result<()> {
    let well = job.well(WELL)?;
    let rows = 0..well.rows();
    let [vp, logged_vs, density] = [VP, VS, DENSITY].map(|family| positive(&well, family));
    let c = job.number_by_zone("poisson-c", &well);
    let is_rejected = |row: usize| vp(row) <= MIN_VPVS * logged_vs(row);
    let vs = |row: usize| if is_rejected(row) { f64::NAN } else { logged_vs(row) };
    let rejected = rows.clone().filter(|&row| is_rejected(row)).count();
    let doubtful = rows.clone().filter(|&row| vp(row) < SQRT_2 * vs(row)).count();
    if rejected > 0 {
        job.warn(format!("Vp/Vs is impossible in {rejected} rows, which are left null"));
    }
    if doubtful > 0 {
        job.warn(format!("Vp/Vs is below 1.414 in {doubtful} rows, which is rare in rock"));
    }
    for (family, remedy) in [(VS, "shear"), (DENSITY, "gardner")]
        .into_iter()
        .filter(|(family, _)| well.optional_curve(family).is_none())
    {
        job.warn(format!(
            "there is no {family}, so what needs it is left out; rock-physics.{remedy} predicts one"
        ));
    }
    job.report(&Report {
        samples: rows.clone().filter(|&row| !(vp(row) + vs(row) + density(row)).is_nan()).count(),
        rejected,
        doubtful,
    })?;
    let possible = PROPERTIES
        .iter()
        .filter(|(.., needs, _)| needs.iter().all(|family| well.optional_curve(family).is_some()));
    let curve = |&(name, unit, description, needs, value): &Property| {
        let curve = new_curve(
            name,
            unit,
            rows.clone().map(|row| value([vp(row), vs(row), density(row), c.at(row)])),
        );
        let source = needs
            .first()
            .filter(|_| needs.len() == 1)
            .and_then(|family| well.labelled_curve(family).ok());
        let curve = match source {
            Some(source) => curve.copy_of(&source.name),
            None => curve.described(description),
        };
        derived_from(curve, &well, needs)
    };
    let curves: Vec<Curve> = possible.map(curve).collect();
    job.emit_curves(WELL, &well, &curves)?;
    plot(job, &well, &curves)
}

fn plot(job: &Job, well: &WellInput<'_>, curves: &[Curve]) -> Result<()> {
    let named = |name: &str| curves.iter().find(|curve| curve.name == name).cloned();
    let tracks = [&["VP", "VS"][..], &["ZP", "ZS"], &["VPVS"], &["K", "MU"]]
        .map(|names| Track::of(names.iter().filter_map(|name| named(name))));
    job.emit_tracks(
        well,
        "elastic logs",
        tracks.into_iter().filter(|track| !track.lines.is_empty()).collect(),
    )?;
    for (name, x, y) in
        [("velocities", "VP", "VS"), ("impedance", "ZP", "VPVS"), ("lame", "LAMBDA_RHO", "MU_RHO")]
    {
        let Some((across, up)) = named(x).zip(named(y)) else { continue };
        let (mut plot, index) = (crossplot(vec![Series::points("", across, up)]), well.index()?);
        (plot.shade, plot.series[0].shades) = (Some(Axis::of(&index)), Some(index));
        emit_crossplot(job, name, format!("{}: {y} against {x}", well.name()), plot)?;
    }
    Ok(())
}
