//! `tie.avo`

use serde::Serialize;
use sondeo_numerics::{mean, root};
use sondeo_physics::{Interface, avo_class};
use sondeo_sdk::model::plot::{Axis, Crossplot, Figure, Plot, Series};
use sondeo_sdk::model::{Curve, Result, Table};
use sondeo_sdk::{Job, Kind, Operation, Output, Parameter};

use super::layers;
use crate::synthetic::METHODS;

pub(crate) fn declaration() -> Operation {
    layers::on_layers("avo", "Reflection against angle at each boundary of some layers, with its class", ["3297,3807", "1612,2315", "2.56,2.1"])
        .described(
            "zoeppritz is the real part of the exact coefficient, which past the critical angle also has an imaginary one. The \
             linear forms fail as they near that angle. With a negative gradient, the class is I, II or III as the intercept lies \
             above, within or below the threshold about zero; IV has a negative intercept and a positive gradient. The rocks \
             by default are a shale over a gas sand.",
        )
        .parameters(layers::angle_parameters("0..45"))
        .parameter(Parameter::number("threshold", "", "Of the intercept, for class II").default("0.02").within(0.0, 1.0))
        .output(Output::new(Kind::Table, "avo", "boundary, angle and each method's coefficient"))
        .figure("critical_angle", "deg", "Past which no P wave gets through")
        .figure("reversal", "deg", "Where Aki and Richards' coefficient first changes sign")
        .figure("stack", "", "Its mean over the angles")
        .example("Shale over a stiff sand", "--vp 3048,3918 --vs 1455,2205 --density 2.37,2.48 -o avo.csv")
}

#[derive(Serialize)]
struct Boundary {
    boundary: usize,
    class: Option<&'static str>,
    intercept: f64,
    gradient: f64,
    curvature: f64,
    critical_angle: Option<f64>,
    reversal: Option<f64>,
    stack: f64,
}

pub(crate) fn run(job: &Job<'_>) -> Result<()> {
    let (rocks, angles, threshold) =
        (layers::rocks(job)?, layers::angles(job)?, job.number("threshold")?);
    let boundaries: Vec<Interface> =
        rocks.windows(2).map(|pair| Interface::new(pair[0], pair[1])).collect();
    let (degrees, mut rows) = (angles.values().collect::<Vec<f64>>(), Vec::new());
    for (boundary, number) in boundaries.iter().zip(1..) {
        let ([intercept, gradient, curvature], critical_angle) =
            (boundary.shuey_terms(), boundary.critical_angle_deg());
        let class = avo_class(intercept, gradient, threshold);
        if let Some(critical_deg) =
            critical_angle.filter(|critical_deg| angles.last() > critical_deg - 10.0)
        {
            job.warn(format!("boundary {number} is critical at {critical_deg:.1}°, and near that only zoeppritz holds"));
        }
        let linear = |angle_deg| boundary.aki_richards(angle_deg);
        let reversal = degrees
            .windows(2)
            .find(|pair| linear(pair[0]) * linear(pair[1]) < 0.0)
            .and_then(|pair| root(pair[0], pair[1], linear));
        let stack = mean(&angles.values().map(linear).collect::<Vec<_>>());
        rows.push(Boundary {
            boundary: number,
            class,
            intercept,
            gradient,
            curvature,
            critical_angle,
            reversal,
            stack,
        });
        let curve = |values| Curve::numeric("", "", values);
        let series = METHODS.map(|(name, method)| {
            Series::line(
                name,
                curve(degrees.clone()),
                curve(angles.values().map(|angle_deg| method(boundary, angle_deg)[0]).collect()),
            )
        });
        let figure = Figure::Crossplot(Crossplot::new(
            Axis::linear("angle (deg)"),
            Axis::linear("reflection coefficient"),
            series.into(),
        ));
        job.emit_plot(Plot::new(
            "avo",
            format!(
                "Boundary {number}: {}",
                class.map_or("no class".to_owned(), |class| format!("class {class}"))
            ),
            figure,
        ))?;
    }
    job.report_records("boundaries", &rows)?;
    let column = |name: &str, unit, value: &dyn Fn(usize, f64) -> f64| {
        Curve::numeric(
            name.replace('-', "_"),
            unit,
            (0..boundaries.len())
                .flat_map(|boundary_index| {
                    angles.values().map(move |angle_deg| value(boundary_index, angle_deg))
                })
                .collect(),
        )
    };
    let mut columns = vec![
        column("boundary", "", &|boundary_index, _| boundary_index as f64 + 1.0),
        column("angle", "deg", &|_, angle_deg| angle_deg),
    ];
    columns.extend(METHODS.map(|(name, method)| {
        column(name, "", &|boundary_index, angle_deg| {
            method(&boundaries[boundary_index], angle_deg)[0]
        })
    }));
    columns.push(column("zoeppritz_imaginary", "", &|boundary_index, angle_deg| {
        boundaries[boundary_index].zoeppritz(angle_deg)[1] + 0.0
    }));
    job.emit_table("avo", &Table::new(columns)?)
}
