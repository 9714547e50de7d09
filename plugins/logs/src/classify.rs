//! `logs.classify`: a class curve from a polygon on a crossplot.

use serde::Serialize;
use sondeo_sdk::model::plot::{Axis, Crossplot, Figure, Plot, Series, Track};
use sondeo_sdk::model::{Curve, Error, Polygon, Result};
use sondeo_sdk::{Input, Job, Operation, Output, Parameter, ParameterKind};

use crate::common::{WELL, check_name};

const INSIDE: f64 = 1.0;
const OUTSIDE: f64 = 0.0;

const DESCRIPTION: &str = "\
The class is 1 inside the polygon, 0 outside it, and null where either curve is missing. Edges are \
straight on the crossplot's axes, so --log changes the outline; a value that is not positive on a \
logarithmic axis is outside. Corners are in each well's own units: where wells differ, name the \
unit, as in --y RHOB:g/cm3.";

#[derive(Serialize)]
struct Counts {
    inside: usize,
    outside: usize,
    missing: usize,
}

pub(crate) fn declaration() -> Operation {
    let parameter = |kind, name, help| Parameter::new(kind, name, "", help);
    Operation::new("classify", "Mark the samples inside a polygon on a crossplot")
        .described(DESCRIPTION)
        .input(Input::each_well(WELL, "Wells with both curves"))
        .parameter(parameter(ParameterKind::Curve, "x", "The curve across, as NAME or NAME:unit"))
        .parameter(parameter(ParameterKind::Curve, "y", "The curve upwards, as NAME or NAME:unit"))
        .parameter(parameter(ParameterKind::Polygon, "polygon", "The corners, as x1:y1,x2:y2,x3:y3"))
        .parameter(Parameter::choice("log", &["none", "x", "y", "both"], "The logarithmic axes").default("none"))
        .parameter(parameter(ParameterKind::Text, "name", "The new curve's mnemonic").default("CLASS"))
        .output(Output::curves(WELL, "The well with the class curve"))
        .figure("inside", "", "Samples inside the polygon")
        .figure("outside", "", "Samples outside it")
        .figure("missing", "", "Samples that lack either curve")
        .example(
            "Clean, porous rock",
            "DEMO-2.las --x GR --y RHOB:g/cm3 --polygon 0:1.9,60:1.9,60:2.4,0:2.4 --name SAND -o sand.las",
        )
}

pub(crate) fn run(job: &Job) -> Result<()> {
    let (well, name, log) = (job.well(WELL)?, job.text("name")?, job.text("log")?);
    let logarithmic = ["x", "y"].map(|axis| log == axis || log == "both");
    let (corners, _) = job.numbers("polygon").as_chunks::<2>();
    let depth = well.index()?;
    check_name(name, &depth)?;
    check_corners(corners, logarithmic)?;

    let classes = classify(well.curve("x")?, well.curve("y")?, &Polygon::new(corners, logarithmic));
    let count = |class| classes.iter().filter(|&&found| found == class).count();
    let (inside, outside) = (count(INSIDE), count(OUTSIDE));
    job.report(&Counts { inside, outside, missing: classes.len() - inside - outside })?;

    let curves = [well.labelled_curve("x")?, well.labelled_curve("y")?];
    let pair = format!("{} against {}", curves[1].name, curves[0].name);
    if inside + outside == 0 {
        job.warn(format!("no sample has both values of {pair}, so {name} is empty"));
    }
    let points = crossplot(&curves, &classes, corners, logarithmic);
    let class =
        Curve::numeric(name, "", classes).described(format!("1 inside a polygon on {pair}"));
    job.emit_curves(WELL, &well, std::slice::from_ref(&class))?;
    let tracks = curves.into_iter().chain([class]).map(|curve| Track::of([curve])).collect();
    job.emit_tracks(&well, name, tracks)?;
    job.emit_plot(Plot::new(
        "crossplot",
        format!("{}: {pair}", well.name()),
        Figure::Crossplot(points),
    ))
}

fn classify(xs: &[f64], ys: &[f64], polygon: &Polygon) -> Vec<f64> {
    let class = |(&x, &y): (&f64, &f64)| match polygon.contains([x, y]) {
        _ if x.is_nan() || y.is_nan() => f64::NAN,
        true => INSIDE,
        false => OUTSIDE,
    };
    xs.iter().zip(ys).map(class).collect()
}

fn check_corners(corners: &[[f64; 2]], logarithmic: [bool; 2]) -> Result<()> {
    let is_off_axis =
        |corner: &&[f64; 2]| (0..2).any(|axis| logarithmic[axis] && corner[axis] <= 0.0);
    corners.iter().find(is_off_axis).map_or(Ok(()), |[x, y]| {
        Err(Error::usage(format!("the corner {x}:{y} is not positive on a logarithmic axis"))
            .remedy("move the corner, or change --log"))
    })
}

fn crossplot(
    curves: &[Curve; 2],
    classes: &[f64],
    corners: &[[f64; 2]],
    logarithmic: [bool; 2],
) -> Crossplot {
    let points = |label, class| {
        let rows: Vec<usize> = (0..classes.len()).filter(|&row| classes[row] == class).collect();
        Series::points(label, curves[0].rows(&rows), curves[1].rows(&rows))
    };
    let closed = || corners.iter().chain(corners.first());
    let edge =
        |axis: usize| curves[axis].with_numbers(closed().map(|corner| corner[axis]).collect());
    let [x, y] = [0, 1].map(|axis| {
        let mut along = Axis::of(&curves[axis]);
        along.logarithmic = logarithmic[axis];
        along
    });
    let outline = Series::line("polygon", edge(0), edge(1));
    Crossplot::new(x, y, vec![points("outside", OUTSIDE), points("inside", INSIDE), outline])
}
