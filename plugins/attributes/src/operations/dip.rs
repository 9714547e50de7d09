//! `attributes.dip`

use serde_json::json;
use sondeo_numerics::percentile;
use sondeo_sdk::model::seismic::{Bin, Horizon, Numbering, Outline, Steps, Survey};
use sondeo_sdk::model::{Curve, Error, Result, Table};
use sondeo_sdk::{Input, Job, Kind, Operation, Output, TableInput};

use super::maps::{self, horizon_input, sample_value};
use crate::slopes::{Slope, slope};

pub(crate) fn declaration() -> Operation {
    Operation::new("dip", "A horizon's dip, azimuth and edges")
        .described(
            "Dip is the size of the gradient for each kilometre, as in ms/km; coordinates with no unit are taken as \
             metres. Azimuth is the way that the horizon deepens, clockwise from grid north. Edge is the size of \
             the Sobel gradient over 3 by 3 bins, in the horizon's unit. The horizon must lie on a grid: of line \
             numbers, or of eastings and northings.",
        )
        .input(horizon_input("horizon", "A horizon with a pick in every bin that matters"))
        .input(Input::new(Kind::Volume, "seismic", "Seismic whose grid to use, for a horizon with no coordinates").optional())
        .output(Output::new(Kind::Grid, "dip", "Each bin, its z, dip, azimuth and edge"))
        .figure("bins", "", "Bins on the horizon")
        .figure("median_dip", "", "In the unit of the dip")
        .example("The fault is an edge", "horizons/duna.csv -o duna-dip.csv")
}

pub(crate) fn run(job: &Job<'_>) -> Result<()> {
    let table = job.table("horizon")?;
    let (outline, horizon) = match job.volume("seismic") {
        Ok(volume) => (volume.outline().clone(), volume.horizon(&table)?),
        Err(_) => grid_of_horizon(&table)?,
    };
    let (survey, moves_m) = (&outline.survey, outline.moves_m());
    let (per, factor) = if moves_m.is_some() { ("km", 1000.0) } else { ("line", 1.0) };
    if per == "line" {
        job.warn("there are no coordinates, so dip is from one line to the next and azimuth is missing; --seismic gives them");
    }
    let slopes: Vec<Slope> =
        horizon.picks.keys().map(|&bin| slope(&horizon, survey, moves_m, bin)).collect();
    let column = |name, unit: &str, value: &dyn Fn(&Slope) -> f64| {
        Curve::numeric(name, unit, slopes.iter().map(value).map(sample_value).collect())
    };
    let median_dip = factor * percentile(slopes.iter().map(|slope| slope.dip), 50.0);
    if median_dip.is_nan() {
        return Err(Error::new(format!("no pick of {} has neighbours both ways", table.name()))
            .remedy("track or grid it first"));
    }
    job.report(&json!({"bins": slopes.len(), "median_dip": median_dip}))?;
    let unit = if outline.unit.is_empty() { "1" } else { &outline.unit };
    let columns = vec![
        column("dip", &format!("{unit}/{per}"), &|slope| factor * slope.dip),
        column("azimuth", "deg", &|slope| slope.azimuth_deg),
        column("edge", &outline.unit, &|slope| slope.edge),
    ];
    maps::emit(job, "dip", table.name(), (&outline, &horizon), columns, &["dip", "azimuth", "edge"])
}

/// The grid that a horizon's own line numbers give, or else its coordinates.
fn grid_of_horizon(input: &TableInput<'_>) -> Result<(Outline, Horizon)> {
    let (z, table) = (input.numbers("z")?, Table::new(input.columns())?);
    // The map must lie where the horizon does, so it keeps the units that a survey can have.
    let reference = input.map_reference();
    let keeps_unit = reference.is_in_degrees() || reference.unit.as_deref() == Some("ft");
    let coordinates = |name| {
        let column = table.column(name)?;
        let in_metres = column.converted_to("m").filter(|_| !keeps_unit);
        Some(in_metres.as_ref().unwrap_or(column).numbers()?.to_vec())
    };
    let positions = coordinates("x").zip(coordinates("y"));
    let numbers = match (
        input.numbers("inline").and_then(|inlines| Ok((inlines, input.numbers("crossline")?))),
        &positions,
    ) {
        (Ok((inlines, crosslines)), _) => Some((inlines.to_vec(), crosslines.to_vec())),
        (_, Some((x, y))) => node_numbers(y).zip(node_numbers(x)),
        _ => None,
    };
    let off_grid = || {
        Error::new(format!("{} does not lie on a grid of its own", input.name()))
            .remedy("give its seismic as --seismic, or grid it first")
    };
    let (inlines, crosslines) = numbers.ok_or_else(off_grid)?;
    let rows = (0..z.len()).filter(|&row| (inlines[row] + crosslines[row] + z[row]).is_finite());
    let bin =
        |row: usize| -> Bin { [inlines[row], crosslines[row]].map(|number| number.round() as i32) };
    let known: Vec<_> = positions
        .iter()
        .flat_map(|(x, y)| rows.clone().map(|row| (bin(row), [x[row], y[row]])))
        .collect();
    let lines = [0, 1].map(|axis| Steps::covering(rows.clone().map(|row| bin(row)[axis])));
    let mut horizon = Horizon::default();
    horizon.picks.extend(rows.map(|row| (bin(row), z[row])));
    let unit = table.column("z").map_or("", |z| &z.unit);
    let survey = Survey::new(lines, Numbering::Crossline, &known);
    let mut outline = Outline::new(0, Steps::new(0.0, 1.0, 0), unit, survey, 1);
    if keeps_unit {
        outline.map_reference = reference;
    }
    Ok((outline, horizon))
}

/// The number, from 1, of each coordinate among evenly spaced ones.
fn node_numbers(values: &[f64]) -> Option<Vec<f64>> {
    let nodes = Steps::of_nodes(values.iter().copied())?;
    Some(values.iter().map(|&value| nodes.place(value) + 1.0).collect())
}
